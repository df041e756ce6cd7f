"""What an import would do to each entry, field by field, in the reader's words and units."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from catalog.fields import TEST_POINT_LABELS
from catalog.models import Entry
from catalog.ratings import DUTY, row_fields
from catalog.upsert import Outcome
from catalog.wording import figure_text, unit_of
from ductnoise.web.language import current_language

_NOTHING = "–"


class _Field(NamedTuple):
    name: str
    label: str


def label_of(model: type[Entry], name: str) -> str:
    return next((str(field.verbose_name) for field in model._meta.fields if field.name == name), name)


def described(outcome: Outcome) -> dict[str, Any]:
    """`fields` are those that change, and `kept` those that stay although the table does not give them so."""
    entry, model = outcome.entry, type(outcome.entry)
    about = {"title": entry.title(current_language()), "change": outcome.change}
    if outcome.stored is None:
        return about | {"fields": [], "kept": []}
    before, after = (dict(_flat(model, each.written_values())) for each in (outcome.stored, entry))
    given = dict(_flat(model, outcome.given))
    fields = [
        {"field": field.name, "label": field.label}
        | {"before": _text(before.get(field), field), "after": _text(after.get(field), field)}
        for field in before | after
        if before.get(field) != after.get(field)
    ]
    kept = [
        {"field": field.name, "label": field.label, "value": _text(value, field)}
        for field, value in after.items()
        if value == before.get(field) != given.get(field) and (field in given or field.name != "source")
    ]
    return about | {"fields": fields, "kept": kept}


def _flat(model: type[Entry], values: dict[str, Any]) -> Iterator[tuple[_Field, Any]]:
    """Each value that is given, with a test point's as fields of their own."""
    for name, value in values.items():
        if name == "test_points":
            for point in value or ():
                yield from _of_point(point)
        elif name == "ratings":
            for rating in value or ():
                yield from _of_rating(model.kind, rating)
        elif value not in (None, "") and value is not False:
            choices = (
                dict(getattr(model._meta.get_field(name), "flatchoices", ())) if name != "weighting" else {}
            )
            yield _Field(name, label_of(model, name)), str(choices[value]) if choices else value


def _of_point(point: dict[str, Any]) -> Iterator[tuple[_Field, Any]]:
    velocity = point.get("velocity_m_s")
    condition = "" if velocity is None else f" ({figure_text(velocity, 'm/s')})"
    for name, label in TEST_POINT_LABELS.items():
        if name != "velocity_m_s" and point.get(name) is not None:
            yield _Field(name, f"{label}{condition}"), point[name]


def _of_rating(kind: str, rating: dict[str, Any]) -> Iterator[tuple[_Field, Any]]:
    duty = ", ".join(_text(rating[name], _Field(name, "")) for name in DUTY if rating.get(name))
    for field in row_fields(kind):
        if field["name"] not in DUTY and (value := rating.get(field["name"])) is not None:
            yield _Field(field["name"], f"{field['label']} ({duty})" if duty else field["label"]), value


def _text(value: Any, field: _Field) -> str:
    if isinstance(value, list):
        return ", ".join(_NOTHING if band is None else f"{round(band, 2):g}" for band in value)
    if value is True:
        return _("Yes")
    if isinstance(value, int | float):
        return figure_text(value, unit_of(field.name))
    return _NOTHING if value is None else str(value)

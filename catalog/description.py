"""Each kind's fields in the shape that the browser's forms and tables take."""

from typing import Any, cast

from django.db import models
from django.utils.translation import gettext as _

from catalog.fields import TEST_POINT_LABELS, TEST_POINT_LIMITS, Bands, Between
from catalog.models import KINDS, Entry
from catalog.ratings import row_fields
from catalog.wording import in_current_units, unit_of
from ductnoise.accounts.models import Team

Description = dict[str, Any]
_SHOWN_WHEN = {
    "fan_discharge_lw_db": {"field": "box_type", "values": ["parallel"]},
    "fan_radiated_lw_db": {"field": "box_type", "values": ["parallel"]},
    "mounting": {"field": "machine_type", "values": ["fan_coil"]},
    "rated_by": {"field": "ratings", "values": ["*"]},
}


def describe_kinds(team: Team) -> list[Description]:
    return [
        {
            "kind": kind,
            "label": str(model._meta.verbose_name),
            "plural_label": str(model._meta.verbose_name_plural),
            "count": model.visible_to(team).count(),
            "fields": _fields(model),
        }
        for kind, model in KINDS.items()
    ]


def _fields(model: type[Entry]) -> list[Description]:
    by_name = {field.name: field for field in model._meta.fields}
    return [_model_field(by_name[name]) for name in model.writable_names()]


def _field(name: str, label: str, limits: Between | None, **rest: Any) -> Description:
    plain_type = "spectrum" if isinstance(limits, Bands) else "number" if limits else "text"
    return {
        "name": name,
        "label": label,
        "help": "",
        "type": plain_type,
        "unit": unit_of(name),
        "required": False,
        "default": None,
        "min": limits.low if limits else None,
        "max": limits.high if limits else None,
        "choices": [],
        "refers": None,
        "components": [],
        "group": "",
        "advanced": False,
        "fields": [],
        "item": None,
        "when": _SHOWN_WHEN.get(name),
    } | rest


def _model_field(field: "models.Field[Any, Any]") -> Description:
    limits = next((check for check in field.validators if isinstance(check, Between)), None)
    described = _field(
        field.name,
        in_current_units(str(field.verbose_name)),
        limits,
        help=str(field.help_text),
        required=not (field.blank or field.has_default()),
        default=field.get_default() if field.has_default() else None,
    )
    if field.flatchoices:
        choices = [{"value": value, "label": str(label)} for value, label in field.flatchoices]
        return described | {"type": "choice", "choices": choices}
    if isinstance(field, models.BooleanField):
        return described | {"type": "boolean"}
    if field.name == "test_points":
        return described | {"type": "list", "item": "object", "fields": _test_point()}
    if field.name == "ratings":
        rows = row_fields(cast(type[Entry], field.model).kind)
        return described | {"type": "list", "item": "object", "fields": rows}
    return described


def _test_point() -> list[Description]:
    helps = {"velocity_m_s": _("Negative for reverse flow, where the air moves against the sound.")}
    return [
        _field(
            name,
            str(TEST_POINT_LABELS[name]),
            limits,
            required=name == "attenuation_db",
            help=helps.get(name, ""),
        )
        for name, limits in TEST_POINT_LIMITS.items()
    ]

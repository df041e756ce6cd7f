"""A changed field as a person reads it: named by its labels, with its values in the reader's units."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from ductnoise import engine
from ductnoise.engine.read.fields import Model
from ductnoise.engine.read.forms import describe_fields
from ductnoise.engine.read.measurements import Adjustment, Measurement
from ductnoise.engine.read.walk import items
from ductnoise.web.language import current_language, current_units
from projects.revisions import rating_tables
from projects.revisions.differences import CATALOG_LINKS, Difference, Record
from projects.revisions.plan_shapes import SHAPES, shapes_told_apart
from projects.revisions.values import told_apart

_FORMS_BY_KIND = {"elements": "elements", "paths": "paths", "sources": "machines"}
_BY_ID = {"number_by_room", "number_by_part"}


class Caption(TypedDict):
    label: str
    unit: str
    """That of the design file."""
    choices: dict[str, str]
    before_text: str
    """In the reader's units, as is `after_text`."""
    after_text: str


class Captions:
    """`parts` are by id, each with its collection. `findings` are those that acknowledgements name by code."""

    def __init__(
        self,
        parts: Mapping[str, tuple[str, Record]],
        findings: Iterable[Record] = (),
        names: Mapping[str, Mapping[str, str]] | None = None,
    ) -> None:
        """`names` are those of the cases and the storeys, by id, under "case" and "storey"."""
        self._names = names or {}
        self._forms = engine.describe_forms(current_language(), current_units())
        self._parts = parts
        self._findings = {finding["code"]: finding["title"] for finding in findings}

    def name(self, key: str) -> str:
        """Of the part with that id, or the id itself."""
        if key in self._parts:
            return str(self._parts[key][1].get("name") or key)
        return _("Outdoors") if key == "outside" else key

    def form_of(self, key: str) -> Record:
        return self.form(*self._parts[key]) if key in self._parts else {"label": "", "fields": []}

    def form(self, collection: str, part: Record) -> Record:
        """The editor's form for a part, with the fields that no form shows."""
        if collection == "design":
            return {"label": _("Project"), "fields": self._design_fields()}
        if collection == "cases":
            return {"label": _("Operating case"), "fields": _case_fields()}
        by_kind = self._forms[_FORMS_BY_KIND[collection]] if collection in _FORMS_BY_KIND else {}
        plain = self._forms["parts"].get(collection[:-1])
        form = (
            by_kind.get(str(part.get("kind"))) or plain or {"label": str(part.get("kind", "")), "fields": []}
        )
        kinds = [{"value": kind, "label": each["label"]} for kind, each in by_kind.items()]
        unshown = [
            _field("kind", _("Kind"), choices=kinds),
            _field("after", _("Comes after"), refers="element"),
            _field("system", _("System"), refers="system"),
            _field("sheet_mm", _("Sheet thickness"), unit="mm"),
            _field("assumed_bands_hz", _("Bands filled in"), unit="Hz", type="by_field"),
            _field("measurements", _("Measurement"), type="list", fields=self._measurement_fields),
        ]
        # A part whose kind was changed has lost fields that only its former kind has.
        others = [field for each in [*by_kind.values(), plain or form] for field in each["fields"]]
        return {"label": form["label"], "fields": [*form["fields"], *unshown, *others]}

    @cached_property
    def _measurement_fields(self) -> list[Record]:
        return [
            each | {"refers": "case"} if each["name"] == "case" else each for each in _fields_of(Measurement)
        ]

    def _design_fields(self) -> list[Record]:
        settings, site = self._forms["parts"]["settings"], self._forms["parts"]["site"]
        drawing = [
            _field("file", _("File")),
            _field("origin_m", _("Lower left corner"), unit="m"),
            _field("width_m", _("Width"), unit="m"),
            _field("height_m", _("Height"), unit="m"),
            _field("opacity", _("Opacity")),
        ]
        findings = [{"value": code, "label": title} for code, title in self._findings.items()]
        acknowledgement = [
            _field("code", _("Finding"), choices=findings, is_code=True),
            _field("at", _("Place"), refers="part"),
            _field("reason", _("Reason")),
        ]
        adjustment = [
            each | {"refers": "part"} if each["name"] == "at" else each for each in _fields_of(Adjustment)
        ]
        background = _field("drawing", _("Background drawing"), fields=drawing)
        return [
            _field("name", _("Project name")),
            _field("note", _("Note")),
            _field("settings", settings["label"], fields=settings["fields"]),
            _field("site", site["label"], fields=[*site["fields"], background]),
            _field("acknowledgements", _("Acknowledgements"), type="list", fields=acknowledgement),
            _field("adjustments", _("Adjustment to measurements"), type="list", fields=adjustment),
        ]

    def of(self, form: Record, difference: Difference, part: Record | None = None) -> Caption:
        """The `part` gives its measurements their names, since their ids are made up."""
        path, before, after, row = difference
        shown = (
            (path[0], _measurement_name(part, path[1]), *path[2:])
            if path[0] == "measurements" and path[1:]
            else path
        )
        label, field = self._label(form, shown, row)
        choices = {str(choice["value"]): choice["label"] for choice in field.get("choices", [])}
        listed = [
            each for value in (before, after) for each in (value if isinstance(value, list) else [value])
        ]
        values = [value for value in listed if isinstance(value, str)]
        if field.get("refers") in ("case", "storey"):
            names = self._names.get(field["refers"], {})
            choices |= {key: names.get(key, key) for key in values}
        elif path[-2:] == ("sheet", "drawing"):  # its file's name is listed too, if that has changed
            choices |= {key: _("File %(digest)s…") % {"digest": key[:8]} for key in values}
        elif field.get("refers") not in (None, "speed"):
            choices |= {key: self.name(key) for key in values}
        if field.get("is_code"):
            choices = {code: code.replace("_", " ").capitalize() for code in values} | choices
        unit = field.get("unit", "")
        was, now = told_apart(before, after, unit, choices)
        if path[-1] == "ratings":
            was, now = _tables_told_apart(before, after, was, now)
        elif path[-1] in SHAPES and before != after:
            was, now = shapes_told_apart(path[-1], before, after)
        return {"label": label, "unit": unit, "choices": choices, "before_text": was, "after_text": now}

    def _label(self, form: Record, path: tuple[str, ...], row: Record | None = None) -> tuple[str, Record]:
        """Such as "Test points 2 › Insertion loss", and the field at the path's end."""
        labels: list[str] = []
        field, holds = form, None
        for key in path:
            if holds == "list":  # the key is an item's number or id
                duty = rating_tables.duty_text(row) if row else ""
                labels[-1] += f" ({duty})" if duty else f" {key}"
            elif holds in _BY_ID:
                labels.append(self.name(key))
            elif holds == "by_field":
                steps = (str(int(step) + 1) if step.isdecimal() else step for step in key.split("."))
                labels.append(self._label(form, tuple(steps))[0])
            else:
                unknown = _field(key, _("Catalog") if key in CATALOG_LINKS else key)
                field = next((each for each in field.get("fields", []) if each["name"] == key), unknown)
                labels.append(field["label"])
                holds = field.get("type")
                continue
            holds = None
        return " › ".join(labels), field


def _field(name: str, label: str, **more: Any) -> Record:
    return {"name": name, "label": label, **more}


def _measurement_name(part: Record | None, key: str) -> str:
    named = (each for each in items(part, "measurements") if isinstance(each, dict) and each.get("id") == key)
    return str(next(named, {}).get("name") or key)


def _fields_of(model: type[Model]) -> list[Record]:
    return list(map(dict, describe_fields(model, current_language(), current_units())))


def _case_fields() -> list[Record]:
    return [
        _field("name", _("Name")),
        _field("flow_ratio", _("Airflow ratio"), type="number_by_part"),
        _field("pressure_share", _("Share of the pressure held"), type="number_by_part"),
        _field("off", _("Switched off"), refers="part"),
        _field("set", _("Overrides"), type="number_by_part"),
    ]


def _tables_told_apart(before: Any, after: Any, was: str, now: str) -> tuple[str, str]:
    """`was` and `now` serve for whatever is not a table."""
    if rating_tables.is_table(before):
        was = rating_tables.summary(before)
    if rating_tables.is_table(after):
        now = rating_tables.summary(after)
        if rating_tables.is_table(before):
            now += f". {rating_tables.change_text(before, after)}"
    return was, now

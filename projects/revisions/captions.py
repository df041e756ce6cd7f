"""A changed field as a person reads it: named by its labels, with its values in the reader's units."""

import math
from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from ductnoise import engine
from ductnoise.units import format_value, to_display, with_unit
from ductnoise.web.language import current_language, current_units
from projects.parts import Part

Record = dict[str, Any]
CATALOG_LINKS = {"catalog", "lagging_catalog"}
_NOTHING = "–"
_USUAL_FIGURES, _TYPED_FIGURES, _MOST_FIGURES = 2, 4, 12


class Caption(TypedDict):
    label: str
    unit: str
    """That of the design file."""
    choices: dict[str, str]
    before_text: str
    """In the reader's units, as is `after_text`."""
    after_text: str


class Captions:
    """`names` are the parts' by id, and `findings` those of both designs, which acknowledgements name by code."""

    def __init__(self, names: dict[str | None, str], findings: Iterable[Record]) -> None:
        self._forms = engine.describe_forms(current_language(), current_units())
        self._names = names | {"outside": _("Outdoors")}
        self._findings = {finding["code"]: finding["title"] for finding in findings}

    def form(self, collection: str, part: Part) -> Record:
        """The editor's form for a part, with the fields that no form shows."""
        if collection == "design":
            return {"label": _("Project"), "fields": self._design_fields()}
        by_kind = collection in {"elements", "paths"}
        forms = self._forms[collection if by_kind else "parts"]
        form = forms.get(str(part.get("kind")) if by_kind else collection[:-1])
        form = form or {"label": str(part.get("kind", "")), "fields": []}
        kinds = [{"value": kind, "label": each["label"]} for kind, each in forms.items()]
        unshown = [
            _field("kind", _("Kind"), choices=kinds),
            _field("after", _("Comes after"), refers="element"),
            _field("system", _("System"), refers="system"),
            _field("sheet_mm", _("Sheet thickness"), unit="mm"),
        ]
        # A part whose kind was changed has lost fields that only its former kind has.
        others = [field for each in forms.values() for field in each["fields"]] if by_kind else []
        return {"label": form["label"], "fields": [*form["fields"], *unshown, *others]}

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
        background = _field("drawing", _("Background drawing"), fields=drawing)
        return [
            _field("name", _("Project name")),
            _field("note", _("Note")),
            _field("settings", settings["label"], fields=settings["fields"]),
            _field("site", site["label"], fields=[*site["fields"], background]),
            _field("acknowledgements", _("Acknowledgements"), type="list", fields=acknowledgement),
        ]

    def of(self, form: Record, path: tuple[str, ...], before: Any, after: Any) -> Caption:
        label, field = self._label(form, path)
        choices = {str(choice["value"]): choice["label"] for choice in field.get("choices", [])}
        values = [value for value in (before, after) if isinstance(value, str)]
        if field.get("refers"):
            choices |= {key: self._names[key] for key in values if self._names.get(key)}
        if field.get("is_code"):
            choices = {code: code.replace("_", " ").capitalize() for code in values} | choices
        unit = field.get("unit", "")
        was, now = _told_apart(before, after, unit, choices)
        return {"label": label, "unit": unit, "choices": choices, "before_text": was, "after_text": now}

    def _label(self, form: Record, path: tuple[str, ...]) -> tuple[str, Record]:
        """Such as "Test points 2 › Insertion loss", and the field at the path's end."""
        labels: list[str] = []
        field, in_list = form, False
        for key in path:
            if in_list:  # the key is an item's number or id
                labels[-1] += f" {key}"
                in_list = False
                continue
            unknown = _field(key, _("Catalog") if key in CATALOG_LINKS else key)
            field = next((each for each in field.get("fields", []) if each["name"] == key), unknown)
            labels.append(field["label"])
            in_list = field.get("type") == "list"
        return " › ".join(labels), field


def _field(name: str, label: str, **more: Any) -> Record:
    return {"name": name, "label": label, **more}


def _told_apart(before: Any, after: Any, unit: str, choices: dict[str, str]) -> tuple[str, str]:
    """Both values, with as few figures as show that they differ."""
    for figures in range(_USUAL_FIGURES, _MOST_FIGURES):
        was, now = (_text(value, unit, choices, figures) for value in (before, after))
        if was != now:
            return was, now
    return _text(before, unit, choices, _USUAL_FIGURES), _text(after, unit, choices, _USUAL_FIGURES)


def _text(value: Any, unit: str, choices: dict[str, str], figures: int) -> str:
    if value is None or value in ([], {}):
        return _NOTHING
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if str(value) in choices:
        return choices[str(value)]
    text = _bare(value, unit, figures)
    return with_unit(text, unit, current_units()) if isinstance(value, int | float | list) else text


def _bare(value: Any, unit: str, figures: int) -> str:
    """A draft's value may be of any type."""
    if isinstance(value, list):
        items = [(_bare(item, unit, figures), isinstance(item, list | dict)) for item in value]
        return ", ".join(f"({text})" if is_nested else text for text, is_nested in items)
    if isinstance(value, dict):
        return ", ".join(f"{key}: {_bare(item, '', figures)}" for key, item in value.items())
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15:
        return _number(value, unit, figures).replace("-", "−")
    return _NOTHING if value is None else str(value)


def _number(stored: float, unit: str, figures: int) -> str:
    """A figure that is short in the reader's units was typed so, and is not rounded: 12.5 Pa stays 12.5."""
    shown = to_display(stored, unit, current_units())
    if math.isclose(shown, float(f"{shown:.{_TYPED_FIGURES}g}"), rel_tol=1e-6):
        figures = max(figures, _TYPED_FIGURES)
    # Decibels are otherwise held to one decimal.
    unit = "" if unit == "dB" and figures > _USUAL_FIGURES else unit
    return format_value(stored, unit, current_units(), figures=figures)

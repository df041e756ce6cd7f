"""A field's value as text, in the reader's units."""

import math
from typing import Any

from django.utils.translation import gettext as _

from ductnoise.units import format_value, to_display, with_unit
from ductnoise.web.language import current_units

NOTHING = "–"
_USUAL_FIGURES, _TYPED_FIGURES, _MOST_FIGURES = 2, 4, 12


def told_apart(before: Any, after: Any, unit: str, choices: dict[str, str]) -> tuple[str, str]:
    """Both values, with as few figures as show that they differ."""
    for figures in range(_USUAL_FIGURES, _MOST_FIGURES):
        was, now = (_text(value, unit, choices, figures) for value in (before, after))
        if was != now:
            return was, now
    return _text(before, unit, choices, _USUAL_FIGURES), _text(after, unit, choices, _USUAL_FIGURES)


def plain_text(value: Any, unit: str) -> str:
    return _text(value, unit, {}, _USUAL_FIGURES)


def _text(value: Any, unit: str, choices: dict[str, str], figures: int) -> str:
    if value is None or value in ([], {}):
        return NOTHING
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if str(value) in choices:
        return choices[str(value)]
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return ", ".join(str(choices.get(item, item)) for item in value)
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
    return NOTHING if value is None else str(value)


def _number(stored: float, unit: str, figures: int) -> str:
    """A figure that is short in the reader's units was typed so, and is not rounded: 12.5 Pa stays 12.5."""
    shown = to_display(stored, unit, current_units())
    if math.isclose(shown, float(f"{shown:.{_TYPED_FIGURES}g}"), rel_tol=1e-6):
        figures = max(figures, _TYPED_FIGURES)
    # Decibels are otherwise held to one decimal.
    unit = "" if unit == "dB" and figures > _USUAL_FIGURES else unit
    return format_value(stored, unit, current_units(), figures=figures)

"""Wording what the declarations and the built-in tables hold: a field by its labels, a name in any units."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ductnoise.units import CONVERSIONS, format_value, with_unit

_BANDS = ("63", "125", "250", "500", "1k", "2k", "4k", "8k")
_NUMBER = r"\d+(?:[ ,]\d{3}(?!\d))*(?:\.\d+)?"
_UNITS = sorted({unit for converted in CONVERSIONS.values() for unit in converted}, key=len, reverse=True)
# The 2 of "2 × 16 mm gypsum board" counts layers: no side of a duct has a single digit.
_FIGURES = re.compile(
    rf"(?<![\d.])(?!\d × \d+ mm)(?P<figures>{_NUMBER}(?:(?: ?× ?| ?[-–〜～] ?| to |から){_NUMBER})*)"
    rf" (?P<unit>{'|'.join(map(re.escape, _UNITS))})(?![A-Za-z/²³·])"
    r"|(?<=φ)(?P<diameter>\d+)(?![\d.]| mm)"
)


def convert_figures(text: str, units: str) -> str:
    """One of our own texts, such as a row's name in a built-in table, with its figures in a system of units.

    Never pass it a user's text or a formula.

    >>> convert_figures("300 × 300 mm, 0.5 mm sheet, 4 m long", "us")
    '11.8 × 11.8 in, 0.02 in sheet, 13.1 ft long'
    """

    def converted(found: re.Match[str]) -> str:
        unit = found["unit"] or "mm"
        if unit not in CONVERSIONS[units]:
            return found[0]
        figures = re.sub(
            _NUMBER,
            lambda number: format_value(float(re.sub("[ ,]", "", number[0])), unit, units),
            found["figures"] or found["diameter"],
        )
        return with_unit(figures, unit, units)

    return _FIGURES.sub(converted, text) if CONVERSIONS[units] else text


def field_label(fields: Sequence[Mapping[str, Any]], path: str) -> str:
    """The labels along a dotted path, such as "Panels 1 › Area". `fields` are those of one described form.

    A key that the form does not declare is the user's own, and stays as they wrote it.
    """
    labels: list[str] = []
    field: Mapping[str, Any] = {}
    for key in filter(None, path.split(".")):
        if labels and key.isdecimal():
            labels[-1] += f" {_place_label(field, int(key))}"
            continue
        if labels and not fields:
            break
        field = next((each for each in fields if each["name"] == key), {})
        labels.append(field.get("label", key))
        fields = field.get("fields", [])
    return " › ".join(labels)


def _place_label(field: Mapping[str, Any], place: int) -> str:
    if field.get("type") in ("spectrum", "number_or_spectrum") and place < len(_BANDS):
        return f"{_BANDS[place]} Hz"
    components = field.get("components", []) if field.get("type") == "vector" else []
    return str(components[place] if place < len(components) else place + 1)

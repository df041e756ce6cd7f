"""The catalog's figures in the reader's units."""

import re

from ductnoise.files.stored_units import unit_suffix
from ductnoise.units import display_unit, format_quantity, format_value, with_unit
from ductnoise.web.language import current_units

_FIGURE = re.compile(r"\d+(?:\.\d+)?")
# "50 mm", "300 × 300 mm", "300 to 450 mm" and "24 kg/m³". Japanese writes a diameter as "φ200", in mm.
_MEASURE = re.compile(
    rf"(?P<figures>{_FIGURE.pattern}(?:(?: × | to |〜){_FIGURE.pattern})?) (?P<unit>mm|kg/m[²³]|m)(?![a-zA-Z²³/])"
    rf"|(?<=φ)(?P<diameter>{_FIGURE.pattern})(?: mm)?"
)


def unit_of(field: str) -> str:
    """The stored unit, which a field's name ends in."""
    return unit_suffix(field)[1]


def figure_text(value: float, unit: str) -> str:
    return format_quantity(value, unit, current_units()) if unit else f"{value:,.10g}"


def in_current_units(text: str) -> str:
    """One of our own names or notes, with its sizes converted. Never pass it a user's text."""
    units = current_units()

    def converted(match: re.Match[str]) -> str:
        unit = match["unit"] or "mm"
        if display_unit(unit, units).label == unit:
            return match[0]
        figures = match["figures"] or match["diameter"]
        return with_unit(_FIGURE.sub(lambda m: format_value(float(m[0]), unit, units), figures), unit, units)

    return _MEASURE.sub(converted, text)

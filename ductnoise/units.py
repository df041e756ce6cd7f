"""The units that people read. Designs and results hold SI; a figure is converted and rounded when it is shown.

This is the only table of display units: the browser's is generated from it.
"""

import math
from typing import NamedTuple

UNIT_SYSTEMS = ("si", "si_ls", "jp", "us")

METRES_PER_FOOT = 0.3048
MM_PER_INCH = 25.4
M3H_PER_CFM = METRES_PER_FOOT**3 * 60
PA_PER_MM_WATER = 9.80665
PA_PER_INCH_WATER = PA_PER_MM_WATER * MM_PER_INCH
_KG_PER_POUND = 0.45359237
_PA_PER_PSI = _KG_PER_POUND * PA_PER_MM_WATER / (MM_PER_INCH / 1000) ** 2
_MOST_DECIMALS = 6
_WRITTEN_CLOSE = ("", "°")


class DisplayUnit(NamedTuple):
    """stored = shown × factor + offset. `decimals` is what an engineer writes of a calculated value."""

    label: str
    factor: float
    decimals: int
    offset: float = 0.0


#: For each system, the stored units that it shows otherwise.
CONVERSIONS: dict[str, dict[str, DisplayUnit]] = {
    "si": {},
    "si_ls": {"m³/h": DisplayUnit("L/s", 3.6, 0)},
    "jp": {"m³/h": DisplayUnit("CMH", 1, 0), "Pa": DisplayUnit("mmAq", PA_PER_MM_WATER, 1)},
    "us": {
        "m³/h": DisplayUnit("cfm", M3H_PER_CFM, 0),
        "Pa": DisplayUnit("in. w.g.", PA_PER_INCH_WATER, 2),
        "mm": DisplayUnit("in", MM_PER_INCH, 1),
        "m": DisplayUnit("ft", METRES_PER_FOOT, 1),
        "m²": DisplayUnit("ft²", METRES_PER_FOOT**2, 1),
        "m³": DisplayUnit("ft³", METRES_PER_FOOT**3, 0),
        "m/s": DisplayUnit("fpm", METRES_PER_FOOT / 60, 0),
        "°C": DisplayUnit("°F", 5 / 9, 0, -160 / 9),
        "kg/m²": DisplayUnit("lb/ft²", _KG_PER_POUND / METRES_PER_FOOT**2, 2),
        "kg/m³": DisplayUnit("lb/ft³", _KG_PER_POUND / METRES_PER_FOOT**3, 1),
        "GPa": DisplayUnit("ksi", _PA_PER_PSI / 1e6, 0),
        "dB/km": DisplayUnit("dB/1000 ft", 1 / METRES_PER_FOOT, 2),
        # American practice quotes the ground's flow resistivity in cgs rayls, which is the same number.
        "kPa·s/m²": DisplayUnit("cgs rayl", 1, 0),
    },
}
#: The decimals of a unit that is shown as it is stored; any other has `USUAL_DECIMALS`.
DECIMALS = {"mm": 0, "m³/h": 0, "Pa": 0, "rpm": 0, "Hz": 0, "m/s": 1, "m³": 1, "dB": 1, "%": 0}
USUAL_DECIMALS = 2


def display_unit(unit: str, units: str) -> DisplayUnit:
    """How a stored unit ("mm", "m³/h", "Pa" …) is shown in a system of units."""
    return CONVERSIONS[units].get(unit) or DisplayUnit(unit, 1, DECIMALS.get(unit, USUAL_DECIMALS))


def to_display(stored: float, unit: str, units: str) -> float:
    shown = display_unit(unit, units)
    return (stored - shown.offset) / shown.factor


def from_display(value: float, unit: str, units: str) -> float:
    shown = display_unit(unit, units)
    return value * shown.factor + shown.offset


def format_value(stored: float, unit: str, units: str, *, figures: int = 2) -> str:
    """A value without its unit. A small one keeps `figures` significant figures, so it never reads 0.

    >>> format_value(4077.6259, "m³/h", "us"), format_value(3.492, "m/s", "si"), format_value(0.8, "mm", "us")
    ('2,400', '3.5', '0.031')
    """
    value, decimals = to_display(stored, unit, units), display_unit(unit, units).decimals
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞" if value > 0 else "-∞"
    if value and unit != "dB":
        decimals = max(decimals, min(_MOST_DECIMALS, figures - 1 - math.floor(math.log10(abs(value)))))
    text = f"{value * (1 + 1e-12):,.{decimals}f}"  # a half goes away from zero, as in the browser
    text = text.rstrip("0").rstrip(".") if decimals else text
    return "0" if text == "-0" else text


def with_unit(text: str, unit: str, units: str) -> str:
    label = display_unit(unit, units).label
    return f"{text}{label}" if label in _WRITTEN_CLOSE else f"{text} {label}"


def format_quantity(stored: float, unit: str, units: str) -> str:
    """A value with its unit.

    >>> format_quantity(609.6, "mm", "us")
    '24 in'
    """
    return with_unit(format_value(stored, unit, units), unit, units)

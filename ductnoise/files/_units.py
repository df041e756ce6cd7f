"""The units that sizes, flows and pressures come in."""

import re
from typing import NamedTuple

from ductnoise.files._grid import fold
from ductnoise.units import (
    CONVERSIONS,
    M3H_PER_CFM,
    METRES_PER_FOOT,
    MM_PER_INCH,
    PA_PER_INCH_WATER,
    PA_PER_MM_WATER,
    DisplayUnit,
    display_unit,
)


class Unit(NamedTuple):
    factor: float  # to the unit that the property's name states
    spellings: str


_LENGTHS = {
    "mm": Unit(1, r"mm|millimet\w+"),
    "cm": Unit(10, "cm"),
    "m": Unit(1000, "m|met(er|re)s?"),
    "in": Unit(MM_PER_INCH, r"in(?! (mm|cm|m|ft|feet|met\w+)\b)|inch(es)?|[\"”]|′′|''"),
    "ft": Unit(1000 * METRES_PER_FOOT, "ft|feet|foot|'|′"),
}
_PRESSURES = {
    "mmAq": Unit(PA_PER_MM_WATER, r"mm ?(aq|h2o|w\.? ?[gcs]\.?|c\.?a\.?)"),
    "kPa": Unit(1000, "kpa"),
    "hPa": Unit(100, "hpa|mbar"),
    "daPa": Unit(10, "dapa"),
    "Pa": Unit(1, "pa|n/m2"),
    "in. w.g.": Unit(PA_PER_INCH_WATER, r"in(ch|ches)?|(in)?\.? ?(w\.? ?[gc]|h2o)|iw[gc]|\""),
}
UNITS: dict[str, dict[str, Unit]] = {
    **dict.fromkeys(
        ("length_mm", "width_mm", "height_mm", "diameter_mm", "size_mm", "thickness_mm"), _LENGTHS
    ),
    "distance_m": {name: unit._replace(factor=unit.factor / 1000) for name, unit in _LENGTHS.items()},
    "flow_m3h": {
        "m³/h": Unit(1, r"m\^?3 ?/? ?hr?|cmh"),
        "m³/min": Unit(60, r"m\^?3 ?/? ?min|cmm"),
        "m³/s": Unit(3600, r"m\^?3 ?/? ?s(ec)?"),
        "L/s": Unit(3.6, "l ?[/ ] ?s(ec)?|lps|ls"),
        "cfm": Unit(M3H_PER_CFM, r"[sa]?cfm|ft\^?3 ?/ ?min"),
    },
    "velocity_m_s": {
        "m/s": Unit(1, "m ?/? ?s(ec)?|mps"),
        "fpm": Unit(display_unit("m/s", "us").factor, "fpm|ft ?/ ?min"),
    },
    "pressure_pa": _PRESSURES,
    "pressure_drop_pa": _PRESSURES,
    "surface_mass_kg_m2": {
        "kg/m²": Unit(1, "kg ?/? ?m2"),
        "lb/ft²": Unit(display_unit("kg/m²", "us").factor, "psf|lbs? ?/? ?ft2"),
    },
}
US_UNITS = frozenset({"in", "ft", "cfm", "fpm", "in. w.g.", "lb/ft²"})
_MULTIPLIERS = {
    r"[(\[] ?[x×] ?10(?![\d,^])": 10,
    r"(?<![\da-z])[x×] ?(100|10\^?2)(?![\d,])": 100,
    r"(?<![\da-z])[x×] ?1,?000(?![\d,])|(?<!\d)10\^?3(?!\d)|[(\[]1,?000 ?(m3|cfm)|千円|thousands?\b"
    r"|\bk ?([$€£¥]|yen|jpy|eur|usd|gbp)": 1000,
    "(?<![百千])万円": 10_000,
}


def multiplier_in(heading: str) -> int:
    """The factor that a heading such as "Airflow (×1000 m³/h)" or "価格(千円)" puts on its figures."""
    return next((factor for words, factor in _MULTIPLIERS.items() if re.search(words, fold(heading))), 1)


def _family(unit: str) -> dict[str, Unit]:
    return next((units for units in UNITS.values() if unit in units), {})


def unit_in(text: str, *, like: str) -> str | None:
    """The unit that a text names, of those that measure the same as the unit `like`."""
    folded = fold(text)
    for name, unit in _family(like).items():
        if re.search(rf"(?<![a-z/])(?:{unit.spellings})(?![a-z/\d])", folded):
            return name
    return next((label for label in _shown_for(like) if fold(label) == folded), None)


def _shown_for(stored: str) -> dict[str, DisplayUnit]:
    """The units in which we ourselves write a stored unit, by label."""
    return {system[stored].label: system[stored] for system in CONVERSIONS.values() if stored in system}


def convert(value: float, unit: str, to: str) -> float | None:
    """A value in a stored unit, if the two units measure the same."""
    if unit == to:
        return value
    if shown := _shown_for(to).get(unit):
        return round(value * shown.factor + shown.offset, 6) if shown.factor != 1 else value
    family = _family(to)
    return round(value * family[unit].factor / family[to].factor, 6) if unit in family else None


def evident_unit(use: str, typical: float, *, among_us_units: bool) -> str | None:
    """The only unit in which a column's typical figure makes sense for ductwork, if there is just one."""
    if use == "thickness_mm":
        return None if among_us_units else "mm"
    if UNITS[use] is _LENGTHS:
        if among_us_units:
            return "in" if 12 <= typical < 150 else None
        return "mm" if typical >= (80 if use == "diameter_mm" else 150) else None
    if use == "velocity_m_s":
        return "fpm" if typical >= 100 else "m/s"
    if UNITS[use] is _PRESSURES:
        if among_us_units:
            return "in. w.g." if typical < 10 else None
        return "Pa" if typical >= 10 else None
    return None

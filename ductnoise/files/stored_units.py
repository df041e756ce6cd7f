"""The unit that a field's name ends in."""

_SUFFIXES = {
    "_mm": "mm",
    "_m": "m",
    "_m3h": "m³/h",
    "_pa": "Pa",
    "_m_s": "m/s",
    "_db": "dB",
    "_pct": "%",
    "_kg_m2": "kg/m²",
    "_m2": "m²",
}


def unit_suffix(field: str) -> tuple[str, str]:
    """The ending and its unit; both are empty for a field without one.

    >>> unit_suffix("surface_mass_kg_m2")
    ('_kg_m2', 'kg/m²')
    """
    return next((pair for pair in _SUFFIXES.items() if field.endswith(pair[0])), ("", ""))

"""The catalog's figures in the reader's units."""

from ductnoise.files.stored_units import unit_suffix
from ductnoise.units import format_quantity
from ductnoise.web.language import current_units
from ductnoise.wording import convert_figures


def unit_of(field: str) -> str:
    """The stored unit, which a field's name ends in."""
    return unit_suffix(field)[1]


def figure_text(value: float, unit: str) -> str:
    return format_quantity(value, unit, current_units()) if unit else f"{value:,.10g}"


def in_current_units(text: str) -> str:
    """One of our own names or notes, with its sizes converted. Never pass it a user's text."""
    return convert_figures(text, current_units())

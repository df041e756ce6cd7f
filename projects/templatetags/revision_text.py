"""Numbers and values as the revision pages print them."""

from django import template

register = template.Library()
_NOTHING = "–"


@register.filter
def decibels(value: float | None) -> str:
    return _NOTHING if value is None else f"{value:z.1f}".replace("-", "−")


@register.filter
def signed(value: float | None) -> str:
    """The sign stays on a figure that rounds to zero: a margin of −0.0 is a failure."""
    if value is None:
        return _NOTHING
    return "0.0" if abs(value) < 1e-9 else f"{value:+.1f}".replace("-", "−")


@register.filter
def pairs(mapping: dict[str, str]) -> list[tuple[str, str]]:
    """In a template, `mapping.items` would find a part whose id is "items"."""
    return list(mapping.items())

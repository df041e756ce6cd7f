"""A spectrum's figures in columns, within one table cell.

For a browser, each figure is a box of fixed width. WeasyPrint's time goes with the number of boxes, and the
example's submittal would take 1.8 times as long. For it the figures are one run of text, aligned by spaces
as wide as a digit or a point, which browsers do not all set so.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import template
from django.template import Context
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from projects.submittal._filters import citation, fixed

register = template.Library()

HEADS = ("63", "125", "250", "500", "1k", "2k", "4k", "8k")
_DIGIT_SPACE, _POINT_SPACE, _HAIR_SPACE = "\u2007", "\u2008", "\u200a"
_COLUMN_DIGITS = 6


def _columns(context: Context, texts: Iterable[str]) -> SafeString:
    if context.get("for_browser"):
        return mark_safe("".join(f"<span> {escape(text)}</span>" for text in texts))
    return escape("".join(map(_padded, texts)))


def _padded(text: str) -> str:
    digits = len(text.replace(".", ""))
    padding = _DIGIT_SPACE * max(1, _COLUMN_DIGITS - digits) + _POINT_SPACE * ("." not in text)
    return padding + text.replace("*", f"{_HAIR_SPACE}*")  # together as wide as a digit


@register.simple_tag(takes_context=True)
def lead(context: Context, symbol: str = "") -> SafeString:
    """A narrow column before the figures, for what they are: Lw, Lp or IL."""
    before, after = ('<span class="lead">', "</span>") if context.get("for_browser") else ("", "&#9;")
    return mark_safe(before + escape(symbol) + after)


@register.simple_tag(takes_context=True)
def bands(
    context: Context,
    values: Sequence[float | None],
    dba: float | None = None,
    decimals: int = 1,
    marked: Sequence[int] = (),
) -> SafeString:
    """A spectrum and its dBA. `marked` bands get an asterisk."""
    texts = ["*" * (band in marked) + fixed(value, decimals) for band, value in enumerate(values)]
    return _columns(context, texts if dba is None else [*texts, fixed(dba)])


@register.simple_tag(takes_context=True)
def scheduled(context: Context, values: Sequence[float | None], estimated: bool) -> SafeString:
    """A spectrum of the schedule: an estimate in whole decibels, and no figure for a level below 0 dB."""
    decimals = 0 if estimated else 1
    return _columns(context, ("<0" if value and value < 0 else fixed(value, decimals) for value in values))


@register.simple_tag(takes_context=True)
def band_heads(context: Context, *more: str) -> SafeString:
    return _columns(context, (*HEADS, *more))


@register.simple_tag(takes_context=True)
def cited(context: Context, row: Mapping[str, Any]) -> SafeString:
    """What follows a row's `bands`: its method's number, in a column of its own."""
    if not row["method"]:
        return SafeString()
    no_dba = _columns(context, [""] * (row["dba"] is None))
    return no_dba + escape(_DIGIT_SPACE * 2 + citation(row["method"]))

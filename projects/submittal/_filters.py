"""How the submittal's templates print numbers, names and spectra."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from ductnoise.drawings.text import shortened
from ductnoise.units import display_unit, format_value, with_unit
from ductnoise.web.language import current_units

register = template.Library()
register.filter("shortened", lambda text, limit_em: shortened(str(text), limit_em))

NOTHING = "–"
_NO_BREAK = "\u00a0"
_WITHIN_A_FIGURE = re.compile(r"(?<=\d) (?=×|(?:mm|m|in|ft)\b)|(?<=×) (?=\d)")
_EXPONENT = re.compile(r"\^(?:\(((?:[^()]|\([^()]*\))*)\)|(−?\d+(?:\.\d+)?|\w+))")


@register.filter
def fixed(value: float | None, decimals: int = 1) -> str:
    if not isinstance(value, int | float):
        return NOTHING
    return f"{value:z.{decimals}f}".replace("-", "−")


@register.filter
def signed(value: float | None) -> str:
    return "+" * bool(value and value > 0) + fixed(value)


@register.filter
def figure(value: float | None) -> str:
    """Three significant digits, or four if the first is 1: enough to work a level to 0.1 dB. Never an exponent."""
    if not value:
        return fixed(value, 0)
    text = fixed(value, max(0, 2 - math.floor(math.log10(abs(value) / 2))))
    return text.rstrip("0").rstrip(".") if "." in text else text


@register.filter
def percent(fraction: float) -> str:
    return "< 0.1 %" if 0 < fraction < 0.0005 else f"{100 * fraction:.1f} %"


@register.filter
def listed(values: Sequence[Any]) -> str:
    return _(", ").join(map(str, values))


@register.filter
def unbroken(text: str) -> str:
    """So that no line ends within a size, or between a figure and its unit."""
    return _WITHIN_A_FIGURE.sub(_NO_BREAK, text)


@register.filter
def bare(stored: float | None, unit: str) -> str:
    """A stored value in the submittal's units, without the unit."""
    if stored is None:
        return NOTHING
    figures = 1 if unit == "Pa" else 2  # of a small value; a negligible pressure drop needs no second one
    return format_value(stored, unit, current_units(), figures=figures).replace("-", "−")


@register.filter
def quantity(stored: float | None, unit: str) -> str:
    if stored is None:
        return NOTHING
    return with_unit(bare(stored, unit), unit, current_units()).replace(" ", _NO_BREAK)


@register.filter
def shown_as(unit: str) -> str:
    """The unit in which the submittal shows a stored one."""
    return display_unit(unit, current_units()).label


@register.filter
def position(values_m: Sequence[float]) -> str:
    return ", ".join(bare(round(value, 4), "m").replace(",", "") for value in values_m)


@register.filter
def facts(given: Sequence[Mapping[str, Any]]) -> str:
    """An element's size and duty, in the submittal's units."""
    return _single_values(given, lambda value, unit: quantity(value, unit) if unit else figure(value))


@register.filter
def inputs(given: Sequence[Mapping[str, Any]]) -> str:
    """The single values among a row's inputs, in the units that its formula takes."""
    return _single_values(
        given, lambda value, unit: with_unit(figure(value), unit, "si").replace(" ", _NO_BREAK)
    )


def _single_values(given: Sequence[Mapping[str, Any]], write: Callable[[float, str], str]) -> str:
    texts = []
    for each in given:
        if not isinstance(value := each["value"], list):
            amount = value if isinstance(value, str) else write(value, each["unit"])
            name = f"{each['symbol']}{_NO_BREAK}={_NO_BREAK}" if each["symbol"] else f"{each['label']}: "
            texts.append(name + amount)
    return "; ".join(texts)


@register.filter
def citation(method: Mapping[str, Any]) -> str:
    return f"[{method['number']}{'e' * method['estimate']}]"


@register.filter
def formula(text: str) -> SafeString:
    """An equation a line, with its exponents raised."""
    lines = (_EXPONENT.sub(r"<sup>\1\2</sup>", escape(line)) for line in text.split("; "))
    return mark_safe("<br>".join(lines))


@register.filter
def band_inputs(given: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """The spectra among a row's inputs, each with as many decimals as a column holds.

    Small values are given in thousandths or millionths, so that none is printed as 0.000.
    """
    spectra = []
    for each in given:
        if isinstance(each["value"], list):
            sizes = [abs(value) for value in each["value"] if value] or [1]
            power = 0
            if each["unit"] != "dB" and min(sizes) < 0.01:
                power = max(0, 3 * math.floor(math.log10(9999 / max(sizes)) / 3))
            values = [value and value * 10**power for value in each["value"]]
            decimals = 1 if each["unit"] == "dB" else max(0, 4 - len(str(int(max(sizes) * 10**power))))
            spectra.append({**each, "value": values, "decimals": decimals, "power": power})
    return spectra

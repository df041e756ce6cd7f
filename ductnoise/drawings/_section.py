"""The vertical section from an outdoor source to a receiver."""

from collections.abc import Mapping
from typing import Any

from ductnoise.drawings._canvas import MUTED, RULE, Canvas, box, line
from ductnoise.drawings._symbols import draw_symbol
from ductnoise.i18n import Message, Quantity
from ductnoise.units import format_quantity

_WIDTH, _HEIGHT = 500, 118
_LEFT, _RIGHT, _TOP, _GROUND = 48, 452, 22, 98


def site_section(section: Mapping[str, Any], language: str = "en", units: str = "si") -> str:
    """Draws what `ductnoise.engine.outdoors.site_section` gives. Heights have a scale of their own."""
    source, receiver, distance_m = section["source"], section["receiver"], section["distance_m"]
    highest_m = max(1, *(thing["height_m"] for thing in (source, receiver, *section["barriers"])))

    def at(x_m: float, z_m: float) -> tuple[float, float]:
        along = min(max(x_m / distance_m, 0), 1) if distance_m else 0
        return _LEFT + (_RIGHT - _LEFT) * along, _GROUND - (_GROUND - _TOP) * z_m / highest_m

    def length(metres: float) -> str:
        return format_quantity(metres, "m", units).replace("-", "−")

    canvas = Canvas()
    for barrier in section["barriers"]:
        (left, top), (right, _) = at(barrier["from_m"], barrier["height_m"]), at(barrier["to_m"], 0)
        canvas.path(box(left - 1, top, right - left + 2, _GROUND - top), fill=RULE)
        if barrier["governs"]:
            text = f"h = {length(barrier['height_m'])}, δ = {length(barrier['path_difference_m'])}"
            canvas.text((left + right) / 2, _TOP - 13, text)
    canvas.path(line([(_LEFT - 30, _GROUND), (_RIGHT + 30, _GROUND)]), width=1.2)
    ends = at(0, source["height_m"]), at(distance_m, receiver["height_m"])
    canvas.path(line(ends), stroke=MUTED, width=0.5, dash="2 2")
    canvas.path(line(at(*point) for point in section["ray_m"]), width=1)
    for (x, y), thing, symbol, side in zip(
        ends, (source, receiver), ("source", "receiver"), (-1, 1), strict=True
    ):
        canvas.path(line([(x, y), (x, _GROUND)]), stroke=RULE, width=0.5)
        draw_symbol(canvas, symbol, x, y, 0.45)
        canvas.text(x + 9 * side, y - 2, length(thing["height_m"]), anchor="end" if side < 0 else "start")
    caption = Message(
        "{distance} apart; heights are not to the same scale", distance=Quantity(distance_m, "m")
    )
    canvas.text(_WIDTH / 2, _GROUND + 12, caption.render(language, units), fill=MUTED)
    return canvas.svg(_WIDTH, _HEIGHT, f"{source['name']} → {receiver['name']}")

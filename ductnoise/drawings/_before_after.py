"""Every place's margin before and after, on one chart."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ductnoise.drawings._canvas import INK, MUTED, PAPER, TINT, Canvas, box, circle, line, round_step
from ductnoise.drawings.text import shortened, width_em
from ductnoise.i18n import N_, translate

Json = Mapping[str, Any]

_WIDTH, _LEFT, _RIGHT, _TOP, _ROW = 500, 150, 380, 26, 13
_SIZE = 7.5


def margins_chart(places: Sequence[Json], among: Sequence[Json], language: str = "en") -> str:
    """Each place has a name, a rating_label, a margin_db and the same `before`. The scale suits all `among`."""
    margins = [0.0, *(m for each in among for m in _margins(each) if m is not None)]
    step = round_step(max(1, (max(margins) - min(margins)) / 8))
    first, last = math.floor(min(margins) / step - 0.2), math.ceil(max(margins) / step + 0.2)
    canvas, bottom = Canvas(), _TOP + _ROW * len(places)

    def x(margin_db: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * (margin_db / step - first) / (last - first)

    canvas.path(box(_LEFT, _TOP, x(0) - _LEFT, bottom - _TOP), fill="#eee", stroke="none")
    for tick in range(first, last + 1):
        at = x(tick * step)
        canvas.path(line([(at, _TOP), (at, bottom)]), stroke=TINT if tick else INK, width=0.4 if tick else 1)
        canvas.text(at, _TOP - 4, f"{tick * step:+g}".replace("-", "−") if tick else "0")
    canvas.text((_LEFT + _RIGHT) / 2, 9, translate(N_("Margin in dB; the shaded side fails"), language))
    legend = float(_RIGHT + 18)
    for label, fill in ((N_("Before", "treatment"), PAPER), (N_("After", "treatment"), INK)):
        text = translate(label, language)
        canvas.path(circle(legend, _TOP - 6.3, 2.6), fill=fill, width=0.9)
        canvas.text(legend + 5, _TOP - 4, text, anchor="start")
        legend += 16 + 6.5 * width_em(text)
    for row, place in enumerate(places):
        y = _TOP + _ROW * (row + 0.5)
        canvas.text(_LEFT - 6, y + 2.6, shortened(place["name"], 18.5), anchor="end", size=_SIZE)
        points = [(x(margin), y) for margin in _margins(place) if margin is not None]
        canvas.path(line(points), stroke=MUTED, width=0.9)
        for margin, fill in zip(_margins(place), (PAPER, INK), strict=True):
            if margin is not None:
                canvas.path(circle(x(margin), y, 2.6), fill=fill, width=0.9)
        labels = [(each or {}).get("rating_label") or "–" for each in (place["before"], place)]
        canvas.text(_RIGHT + 15, y + 2.4, " → ".join(labels), anchor="start")
    return canvas.svg(_WIDTH, bottom + 4, translate(N_("Before and after"), language))


def _margins(place: Json) -> tuple[float | None, float | None]:
    return (place["before"] or {}).get("margin_db"), place["margin_db"]

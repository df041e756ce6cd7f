"""The symbol of each kind of part: an outline and the strokes on it, within 40 × 28 about the origin."""

import json
from pathlib import Path

from ductnoise.drawings._canvas import PAPER, TINT, Canvas

# The browser draws from the same file. The duct runs along y = 0.
_SYMBOLS = json.loads(Path(__file__).with_name("symbols.json").read_text(encoding="utf-8"))
_SHADED = {"fan", "silencer", "source"}


def draw_symbol(canvas: Canvas, symbol: str, x: float, y: float, scale: float) -> None:
    """`symbol` is a kind, or a kind and a variant ("duct lined"). One without a drawing is a plain box."""
    kind, _, variant = symbol.partition(" ")
    shape = _SYMBOLS.get(symbol) or _SYMBOLS.get(kind, _SYMBOLS["box"])
    width, place = round(0.7 / scale, 2), f"translate({x:.1f} {y:.1f}) scale({scale:g})"
    fill, dash = TINT if symbol in _SHADED else PAPER, "3 2" if variant == "empty" else ""
    canvas.path(shape["outline"], width=width, fill=fill, dash=dash, transform=place)
    canvas.path(shape["detail"], width=width, transform=place)

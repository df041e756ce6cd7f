"""Keeping a drawing's labels off one another, and off its symbols."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ductnoise.drawings._canvas import INK, MUTED, PAPER, Canvas, Point, box
from ductnoise.drawings.text import width_em

Ink = NDArray[np.float32]

_ORDER_WEIGHT = 0.02  # the last place is taken for the first if that much less of it is ink
_BESIDE: list[tuple[float, float]]
_BESIDE = [(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1.8), (0, -1.8)]
_BESIDE += [(1.4, 0), (-1.4, 0)]


class Labels:
    """`ink` is how dark a picture under the whole canvas is, from 0 to 1. Labels then prefer its blank places."""

    def __init__(self, canvas: Canvas, width: float, height: float, ink: Ink | None = None) -> None:
        self._ink = (
            None if ink is None else np.pad(ink.cumsum(axis=0, dtype=float).cumsum(axis=1), [(1, 0), (1, 0)])
        )
        self._canvas, self._width, self._height = canvas, width, height
        self._taken: list[tuple[float, float, float, float]] = []

    def reserve(self, x: float, y: float, half_width: float, half_height: float) -> None:
        self._taken.append((x, y, half_width, half_height))

    def free(self, places: Sequence[Point], half_width: float, half_height: float) -> Point | None:
        """The first of the places where a box of that size would cover nothing."""
        for x, y in self._blank_first(places, half_width, half_height):
            if (
                half_width <= x <= self._width - half_width
                and half_height <= y <= self._height
                and all(
                    abs(x - u) > half_width + w or abs(y - v) > half_height + h for u, v, w, h in self._taken
                )
            ):
                return x, y
        return None

    def _blank_first(self, places: Sequence[Point], half_width: float, half_height: float) -> Sequence[Point]:
        if self._ink is None or not places:
            return places
        last = np.array(self._ink.shape[::-1]) - 1
        (left, top), (right, bottom) = (
            np.clip((np.array(places) + side) * last[0] / self._width, 0, last).round().astype(int).T
            for side in ((-half_width, -half_height), (half_width, half_height))
        )
        covered = (
            self._ink[bottom, right] - self._ink[top, right] - self._ink[bottom, left] + self._ink[top, left]
        )
        share = covered / np.maximum((right - left) * (bottom - top), 1)
        return [places[index] for index in np.argsort(share + _ORDER_WEIGHT * np.linspace(0, 1, len(places)))]

    def write(self, places: Sequence[Point], text: str, *, bold: bool = False, needed: bool = False) -> None:
        """At the first of the places that is free; if none is, only a `needed` label is written."""
        half_width, half_height = 3.2 * width_em(text) + 0.5, 3.6
        if place := self.free(places, half_width, half_height) or (places[0] if needed else None):
            x, y = place
            self.reserve(x, y, half_width, half_height)
            ground = box(x - half_width, y - half_height, 2 * half_width, 2 * half_height)
            self._canvas.path(ground, fill=PAPER, stroke="none")
            self._canvas.text(x, y + 2.2, text, size=6, bold=bold, fill=INK if bold else MUTED)

    def beside(
        self, point: Point, text: str, *, bold: bool = True, needed: bool = False, clear: float = 0
    ) -> None:
        """`clear` is extra room for a large symbol."""
        (x, y), aside = point, 3.2 * width_em(text) + 8 + clear
        self.write(
            [(x + i * aside, y + j * (10.5 + clear)) for i, j in _BESIDE], text, bold=bold, needed=needed
        )

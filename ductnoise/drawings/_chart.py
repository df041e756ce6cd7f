"""A receiver's spectrum on its family of rating curves."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from typing import Any

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.acoustics.levels import dba, dbc
from ductnoise.drawings._canvas import INK, MUTED, PAPER, RULE, TINT, Canvas, Point, box, circle, line
from ductnoise.drawings.text import shortened, width_em
from ductnoise.engine.build.paths.privacy import TEST_LEVEL_DB
from ductnoise.i18n import N_, translate

Spectrum = Sequence[float | None]

_WIDTH, _BELOW = 270, 32
_LEFT, _RIGHT, _TOP, _BOTTOM = 22, 246, 14, 188
_LIMIT_DASH, _SOURCE_DASH = "5 2.5", "1 1.6"
_WIDEST_RANGE_DB = 120
_HEADROOM_DB = 5
_PAIRED_SCALE, _PAIRED_BOTTOM = 0.9, 146  # two fit across a page, and three rows under the chart of margins
_TOTALS = {"dBA": dba, "dBC": dbc}
_LIMIT_ON_TOTAL = re.compile(r"(-?[0-9.]+) dB(A|C| LAeq)")


class _Axes:
    def __init__(self, spectra: Sequence[Spectrum], bottom: int = _BOTTOM) -> None:
        self.bottom = bottom
        levels = [level for spectrum in spectra for level in spectrum if level is not None]
        self.high = max(70, 10 * math.ceil((max(levels, default=0) + _HEADROOM_DB) / 10))
        self.low = max(0, self.high - _WIDEST_RANGE_DB)

    def x(self, band: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * band / 7

    def y(self, level: float) -> float:
        return self.bottom - (self.bottom - _TOP) * (level - self.low) / (self.high - self.low)

    def points(self, spectrum: Spectrum) -> list[Point]:
        return [
            (self.x(band), self.y(level))
            for band, level in enumerate(spectrum)
            if level is not None and self.low <= level <= self.high
        ]

    def edge(self, spectrum: Spectrum) -> list[Point]:
        """Of a shaded area, which ends at the frame."""
        return self.points([level if level is None else max(level, self.low) for level in spectrum])

    def trace(self, spectrum: Spectrum) -> str:
        """Cut where it leaves the frame, so that a level off the scale is never drawn as one on it."""
        segments: list[tuple[Point, Point] | None] = []
        for band, (start, end) in enumerate(pairwise(spectrum)):
            if start is None or end is None or max(start, end) < self.low or min(start, end) > self.high:
                segments.append(None)
                continue
            ends = []
            for at, level in enumerate((start, end)):
                held = min(max(level, self.low), self.high)
                ends.append(
                    (self.x(band + (at if held == level else (held - start) / (end - start))), self.y(held))
                )
            segments.append((ends[0], ends[1]))
        runs = (list(filter(None, run)) for drawn, run in groupby(segments, bool) if drawn)
        return "".join(line(dict.fromkeys(point for segment in run for point in segment)) for run in runs)


def spectrum_chart(detail: Mapping[str, Any]) -> str:
    """The level, the criterion and the largest source of one of `Result.details`."""
    symbol = "Lp"
    if detail.get("kind") == "crosstalk" and detail["nc_label"] is None:
        symbol, detail = "D", _as_level_difference(detail)
    lp_db = detail["lp_db"]
    canvas, axes, legend = _criterion_chart(detail, [(lp_db, INK)], _BOTTOM)
    legend.insert(0, (symbol, 1.5, ""))
    if len(detail["shares"]) > 1:
        canvas.path(axes.trace(detail["shares"][0]["lp_db"]), width=0.9, dash=_SOURCE_DASH)
        legend.append((shortened(detail["shares"][0]["name"], 22), 0.9, _SOURCE_DASH))
    canvas.path(axes.trace(lp_db), width=1.5)
    canvas.path("".join(circle(x, y, 1.9) for x, y in axes.points(lp_db)), fill=INK)
    governing = [
        level if band == detail["governing_band_hz"] else None
        for band, level in zip(BANDS_HZ, lp_db, strict=True)
    ]
    canvas.path("".join(circle(x, y, 4.6) for x, y in axes.points(governing)), width=0.8)
    _legend(canvas, axes, legend)
    return canvas.svg(_WIDTH, _BOTTOM + _BELOW, f"{detail['name']}: {detail['rating_label'] or ''}")


def _as_level_difference(detail: Mapping[str, Any]) -> Mapping[str, Any]:
    """Its levels follow from a test level that nobody hears, so the chart shows the difference from that."""
    differences = {
        key: [None if level is None else TEST_LEVEL_DB - level for level in detail[key]]
        for key in ("lp_db", "limit_db")
    }
    return {**detail, **differences, "curves": [], "shares": []}


def before_after_chart(detail: Mapping[str, Any], before_db: Spectrum, language: str = "en") -> str:
    """A receiver's level and criterion, with its level before. Without one, `before_db` is empty."""
    lp_db = detail["lp_db"]
    canvas, axes, limit = _criterion_chart(detail, [(before_db, PAPER), (lp_db, INK)], _PAIRED_BOTTOM)
    legend = []
    for spectrum, label, width, dash, fill in (
        (before_db, N_("Before", "treatment"), 0.9, _SOURCE_DASH, PAPER),
        (lp_db, N_("After", "treatment"), 1.5, "", INK),
    ):
        if spectrum:
            canvas.path(axes.trace(spectrum), width=width, dash=dash)
            canvas.path("".join(circle(x, y, 1.9) for x, y in axes.points(spectrum)), fill=fill)
            legend.append((translate(label, language), width, dash))
    _legend(canvas, axes, legend + limit)
    return canvas.svg(
        _WIDTH, _PAIRED_BOTTOM + _BELOW, f"{detail['name']}: {detail['rating_label'] or ''}", _PAIRED_SCALE
    )


def _criterion_chart(
    detail: Mapping[str, Any], spectra: Sequence[tuple[Spectrum, str]], bottom: int
) -> tuple[Canvas, _Axes, list[tuple[str, float, str]]]:
    """The frame and the criterion, and its entry in the legend. Each spectrum comes with the fill of its points.

    A limit on the total has no family of curves. It stands to the right of the bands, with each spectrum's total.
    """
    canvas, limit_db, criterion = Canvas(), detail["limit_db"] or [], detail.get("criterion")
    on_total = _LIMIT_ON_TOTAL.match(criterion or "")
    scheme = "dBC" if on_total and on_total[2] == "C" else "dBA"
    limits = [float(on_total[1])] if on_total else []
    totals = [
        (float(_TOTALS[scheme]([-math.inf if level is None else level for level in spectrum])), fill)
        for spectrum, fill in spectra
        if on_total and any(level is not None for level in spectrum)
    ]
    low_db, high_db = detail.get("spread") or ([], [])
    axes = _Axes(
        [limit_db, limits, high_db, [total for total, _ in totals], *(each for each, _ in spectra)], bottom
    )
    _frame(canvas, axes, scheme if on_total else "Hz")
    canvas.path(line(axes.edge(high_db) + axes.edge(low_db)[::-1], closed=True), stroke="none", fill=TINT)
    if on_total:
        x = _RIGHT + 13
        canvas.path(line([(x, _TOP), (x, bottom)]), stroke=RULE, width=0.5)
        for y in (axes.y(limit) for limit in limits if limit >= axes.low):
            canvas.path(line([(x - 10, y), (x + 10, y)]), width=1.3, dash=_LIMIT_DASH)
        for total, fill in totals:
            canvas.path(circle(x, axes.y(total), 2.4) if total >= axes.low else "", fill=fill)
    else:
        _curves(canvas, axes, detail["curves"])
        canvas.path(axes.trace(limit_db), width=1.3, dash=_LIMIT_DASH)
    return canvas, axes, [(detail["criterion"], 1.3, _LIMIT_DASH)] if limits or limit_db else []


def _frame(canvas: Canvas, axes: _Axes, after_bands: str) -> None:
    levels = range(axes.low, axes.high + 1, 10)
    rules = [line([(_LEFT, axes.y(level)), (_RIGHT, axes.y(level))]) for level in levels]
    rules += [line([(axes.x(band), _TOP), (axes.x(band), axes.bottom)]) for band in range(8)]
    canvas.path("".join(rules[1 : len(levels) - 1] + rules[len(levels) + 1 : -1]), stroke=TINT, width=0.4)
    canvas.path(box(_LEFT, _TOP, _RIGHT - _LEFT, axes.bottom - _TOP))
    for level in levels:
        canvas.text(_LEFT - 6, axes.y(level) + 2.3, str(level), anchor="end")
    for band, hertz in enumerate(BANDS_HZ):
        canvas.text(axes.x(band), axes.bottom + 12, str(hertz).replace("000", "k"))
    canvas.text(_LEFT, 9, "dB", anchor="start")
    canvas.text(_RIGHT + 14, axes.bottom + 12, after_bands)


def _curves(canvas: Canvas, axes: _Axes, curves: Sequence[Mapping[str, Any]]) -> None:
    canvas.path("".join(axes.trace(curve["values"]) for curve in curves), stroke=RULE, width=0.5)
    for curve in curves:
        last = next(level for level in reversed(curve["values"]) if level is not None)
        if axes.low <= last <= axes.high:
            x, y = axes.points(curve["values"])[-1]
            canvas.text(x + 6, y + 2, curve["label"].partition("-")[2], anchor="start", fill=MUTED)
    if curves:
        canvas.text(_RIGHT + 6, 9, curves[0]["label"].partition("-")[0], anchor="start", fill=MUTED)


def _legend(canvas: Canvas, axes: _Axes, entries: Sequence[tuple[str, float, str]]) -> None:
    x, y = float(_LEFT), axes.bottom + 24
    for label, width, dash in entries:
        canvas.path(line([(x, y), (x + 13, y)]), width=width, dash=dash)
        canvas.text(x + 16, y + 2.3, label, anchor="start")
        x += 24 + 6.5 * width_em(label)

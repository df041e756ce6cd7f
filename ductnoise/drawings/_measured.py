"""A measured spectrum on its prediction."""

from collections.abc import Mapping
from typing import Any

from ductnoise.drawings._canvas import INK, PAPER, TINT, circle, line
from ductnoise.drawings._chart import (
    _BELOW,
    _LIMIT_DASH,
    _PAIRED_BOTTOM,
    _SOURCE_DASH,
    _WIDTH,
    _criterion_chart,
    _legend,
)
from ductnoise.i18n import N_, translate


def measured_chart(measurement: Mapping[str, Any], language: str = "en") -> str:
    """One of the measurements of `Result.commissioning`. A bar spans the tolerance about each predicted band."""
    measured_db, predicted_db = measurement["compared_db"], measurement["predicted_db"]
    # The criterion is for the standardised level, which this is not.
    unrated = {"limit_db": None, "criterion": None} if measurement["rated_db"] != measured_db else {}
    limit_db = None if unrated else measurement["limit_db"]
    spectra = [(predicted_db, PAPER), (measured_db, INK)]
    canvas, axes, limit = _criterion_chart({**measurement, "curves": [], **unrated}, spectra, _PAIRED_BOTTOM)
    for band, (level, tolerance) in enumerate(zip(predicted_db, measurement["tolerance_db"], strict=True)):
        if level is not None and tolerance is not None and level + tolerance > axes.low:
            ends = (max(level - tolerance, axes.low), min(level + tolerance, axes.high))
            canvas.path(line([(axes.x(band), axes.y(end)) for end in ends]), stroke=TINT, width=6)
    canvas.path(axes.trace(limit_db or []), width=1.3, dash=_LIMIT_DASH)  # again, over the bars
    canvas.path(axes.trace(predicted_db), width=0.9, dash=_SOURCE_DASH)
    canvas.path("".join(circle(x, y, 1.9) for x, y in axes.points(predicted_db)), fill=PAPER)
    canvas.path(axes.trace(measured_db), width=1.5)
    levels, limits = (
        axes.points(
            [
                level if is_limit == wanted else None
                for level, is_limit in zip(measured_db, measurement["upper_limit"], strict=True)
            ]
        )
        for wanted in (False, True)
    )
    canvas.path("".join(circle(x, y, 1.9) for x, y in levels), fill=INK)
    canvas.path("".join(line([(x - 3, y), (x + 3, y), (x, y + 5.5)]) + "Z" for x, y in limits), fill=INK)
    names = [
        (translate(N_("Measured"), language), 1.5, ""),
        (translate(N_("Predicted"), language), 0.9, _SOURCE_DASH),
    ]
    _legend(canvas, axes, names + limit)
    title = f"{measurement['receiver_name']}: {measurement['rating_label'] or ''}"
    return canvas.svg(_WIDTH, _PAIRED_BOTTOM + _BELOW, title, 0.9)

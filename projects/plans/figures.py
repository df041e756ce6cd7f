"""The marked-up plan as a figure on a picture of its sheet, for the report and the review page."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ductnoise.drawings.placement import Placement
from ductnoise.drawings.plan_pages import Wording, plan_figure
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.plans import reading
from ductnoise.files.plans.records import Document, Window
from projects.plans.marking import StoreyPlan

Paint = Callable[[Document, Window], bytes]

# In points. The wide one leaves room for a heading and the key on a turned page of Letter.
_UPRIGHT, _WIDE = (500, 560), (700, 350)
_LEGIBLE_PT_PER_M = 14  # about 1:200. At a smaller scale, the page is turned if that helps
_LARGEST_PT_PER_M = 57  # about 1:50
_PICTURE_DPI = 240
_MARGIN, _LEAST_MARGIN_M = 0.04, 1.2


def paint_backdrop(document: Document, window: Window) -> bytes:
    return reading.paint(document, window, grey=True)


def figure_of(plan: StoreyPlan, say: Wording, paint: Paint = paint_backdrop) -> dict[str, Any]:
    """Plain data for `submittal/plans.html`. It shows the traced part of the sheet, as large as will fit."""
    placement = plan.backdrop.placement if plan.backdrop else Placement(1, (0, 0), 0)
    points = placement.on_sheet(plan.marks.points_m)
    low, high = points.min(axis=0), points.max(axis=0)
    margin = max(_MARGIN * (high - low).max(), _LEAST_MARGIN_M / placement.metres_per_unit)
    upright, wide = ((np.array(frame) / (high - low + 2 * margin)).min() for frame in (_UPRIGHT, _WIDE))
    is_wide = wide > 1.1 * upright and upright / placement.metres_per_unit < _LEGIBLE_PT_PER_M
    zoom, width = (wide, _WIDE[0]) if is_wide else (upright, _UPRIGHT[0])
    zoom = min(zoom, _LARGEST_PT_PER_M * placement.metres_per_unit)
    height = max(round(zoom * (high[1] - low[1] + 2 * margin)), 40)
    left, bottom = (low + high) / 2 - np.array([width, height]) / zoom / 2

    def at(points_m: Any) -> NDArray[np.float64]:
        found: NDArray[np.float64] = (placement.on_sheet(points_m) - (left, bottom)) * (zoom, -zoom) + (
            0,
            height,
        )
        return found

    png, remarks = b"", list(plan.remarks)
    if plan.backdrop:
        shown = left, bottom, left + width / zoom, bottom + height / zoom
        window = Window.of(plan.backdrop.page, shown, round(max(width, height) * _PICTURE_DPI / 72))
        try:
            png = paint(plan.backdrop.document, window)
        except UnreadableFile as error:
            remarks.append(error.render(*say))
    return {
        "name": plan.name,
        "is_wide": is_wide,
        "svg": plan_figure(plan.marks, at, (width, height), png, plan.name, say),
        "remarks": remarks,
        "rooms": [room._asdict() for room in plan.marks.rooms],
        "silencers": [part._asdict() for part in plan.marks.silencers],
    }

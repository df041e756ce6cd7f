"""What is read from a drawing. Coordinates are [u, v] from the lower left of the page as it is displayed."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from typing_extensions import TypedDict

from ductnoise.drawings.placement import Placement
from ductnoise.i18n import N_

Kind = Literal["pdf", "dxf", "image"]
METRES_PER_POINT = 0.0254 / 72

NOTES = {
    "lines_cut": N_("The page has too many lines to snap to them all, so the shortest are left out."),
    "texts_cut": N_("The page has too much text to read it all, so some names and sizes may not be offered."),
    "no_lines": N_("The page is a picture, so it has no lines to snap to."),
    "strays": N_("Some objects lie far from the rest of the drawing and are left out."),
    "skipped": N_("Some objects could not be drawn. Check the picture against the original."),
    "references": N_("The drawing refers to other files, which are not shown. Bind them in the CAD program."),
}


class PageSize(TypedDict):
    page: int
    """Counted from 1."""
    label: str
    """The PDF's own name for the page, if it has one."""
    width: float
    height: float


class SheetText(TypedDict):
    text: str
    box: list[float]
    height: float
    angle_deg: float


class StatedScale(TypedDict):
    label: str
    metres_per_unit: float
    source: Literal["text", "viewport", "units"]
    box: list[float] | None
    """Where it is written, or the part of the page for which it holds."""


class DrawingPage(PageSize):
    line_count: int
    texts: list[SheetText]
    scales: list[StatedScale]
    """The likeliest first."""
    metres_per_unit_at_full_size: float | None
    """Times N, it gives the scale 1:N. Null where the file has no size on paper."""
    notes: list[str]


class ReadPage(NamedTuple):
    record: DrawingPage  # its notes are keys of NOTES
    lines: bytes  # gzipped; see `_lines.packed`


class Reading(NamedTuple):
    kind: Kind
    pdf: bytes  # empty if the file is one itself
    pages: list[PageSize]
    read: list[ReadPage]  # the first page, and as many more as were quick to read


class Document(NamedTuple):
    """A drawing as a PDF. `load` is called only if the child process does not hold it already."""

    digest: str
    load: Callable[[], bytes]


class Window(NamedTuple):
    """A picture of a page. `matrix` is a, b, c, d, e, f: x = a u + c v + e, and y = b u + d v + f, downward."""

    page: PageSize
    matrix: tuple[float, ...]
    width_px: int
    height_px: int

    @classmethod
    def of(cls, page: PageSize, box: tuple[float, float, float, float], longest_px: int) -> "Window":
        left, bottom, right, top = box
        zoom = longest_px / max(right - left, top - bottom)
        size = (max(round(side * zoom), 1) for side in (right - left, top - bottom))
        return cls(page, (zoom, 0, 0, -zoom, -zoom * left, zoom * top), *size)

    @classmethod
    def whole(cls, page: PageSize, longest_px: int) -> "Window":
        return cls.of(page, (0, 0, page["width"], page["height"]), longest_px)


class Placed(NamedTuple):
    page: PageSize
    placement: Placement


class ChangedRegion(TypedDict):
    box: list[float]
    """On the new sheet."""
    change: Literal["added", "removed", "changed"]


class Comparison(NamedTuple):
    placement: Placement  # of the new sheet
    regions: list[ChangedRegion]
    cells: list[list[list[float]]]  # for each region, the boxes within it where the changes lie
    overlay: bytes  # a PNG of the whole new page, transparent where nothing changed


class Paper(NamedTuple):
    """A page as it is displayed."""

    width_pt: float
    height_pt: float
    user_unit: float  # the true size of its point, which only a very large page makes more than 1
    ink: NDArray[np.float32]  # how dark it is, from 0 to 1, with the top row first


class MarkedPage(NamedTuple):
    number: int
    title: str
    zoom: float  # the page's points to one of its layer's
    width_pt: float  # more than the page's, if the legend lies beside it

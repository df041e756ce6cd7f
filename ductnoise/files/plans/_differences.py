"""What differs between two sheets. They are compared as pictures, so a PDF can follow a DXF or a scan."""

import math
from io import BytesIO
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from pypdfium2 import raw
from scipy import fft, ndimage

from ductnoise.drawings.placement import XY
from ductnoise.files.plans._documents import OpenPdf, box_around, matrix_of, moved
from ductnoise.files.plans._painting import Greys, Mask, greys, grown
from ductnoise.files.plans.records import ChangedRegion, Comparison, Placed, Window

_COMPARED_PX = 4096  # along the new page: 0.2 mm of an A1 sheet
_ALIGNED_PX = 1280
_INK, _FAINT_INK = 190, 235  # a thin line is paler where it falls between two pixels
_SLACK_PX, _SCAN_SLACK_PX = 1, 3
_AROUND, _NEAR = 0.08, 0.02  # shares of the page, beyond the tracing
_CELL_PX = 8
_JOINING_CELLS = 3
_LEAST_PIXELS = 12
_MOST_REGIONS = 200
_RIVALS = 5
_CLEARLY_BETTER = 0.6
_PALETTE = [255, 255, 255, 0, 92, 230, 220, 30, 30]  # unchanged, added, removed


def compare(pdfs: list[OpenPdf], old: Placed, new: Placed, align_m: list[XY] | None) -> Comparison:
    (old_pdf, new_pdf), unmoved = pdfs, new
    if align_m is not None:
        new = _aligned(old_pdf, new_pdf, old, new, align_m)
    window = Window.whole(new.page, _COMPARED_PX)
    before, after = greys(old_pdf, _old_window(window, old, new)), greys(new_pdf, window)
    slack = _SCAN_SLACK_PX if _is_scan(old_pdf, old) or _is_scan(new_pdf, new) else _SLACK_PX
    added, removed = _only_in(after, before, slack), _only_in(before, after, slack)
    if align_m and new != unmoved:
        # Away from the tracing, what stayed put on the page is no change: it is the frame, or a note.
        is_near = _around(align_m, new, window, _NEAR)
        added &= is_near | _only_in(after, greys(old_pdf, _old_window(window, old, unmoved)), slack)
        removed &= is_near | _only_in(before, greys(new_pdf, _old_window(window, unmoved, new)), slack)
    regions, cells = _regions(added, removed, np.linalg.inv(matrix_of(*window.matrix)))
    overlay = Image.fromarray(np.maximum(grown(added, 1), grown(removed, 1) * np.uint8(2)))
    overlay.putpalette(_PALETTE)
    overlay.save(encoded := BytesIO(), "PNG", transparency=0, bits=2)
    return Comparison(new.placement, regions, cells, encoded.getvalue())


def _old_window(window: Window, old: Placed, new: Placed) -> Window:
    """The same piece of the storey, on the old sheet."""
    matrix = old.placement.to_storey @ np.linalg.inv(new.placement.to_storey) @ matrix_of(*window.matrix)
    return window._replace(page=old.page, matrix=tuple(matrix[:, :2].ravel().tolist()))


def _around(points_m: list[XY], sheet: Placed, window: Window, margin: float) -> Mask:
    pixels = moved(sheet.placement.on_sheet(points_m), matrix_of(*window.matrix))
    reach = margin * max(window.width_px, window.height_px)
    low, high = pixels.min(axis=0) - reach, pixels.max(axis=0) + reach
    rows, columns = np.ogrid[: window.height_px, : window.width_px]
    is_near: Mask = (low[0] < columns) & (columns < high[0]) & (low[1] < rows) & (rows < high[1])
    return is_near


def _is_scan(pdf: OpenPdf, sheet: Placed) -> bool:
    kinds = (each.type for each in pdf.page(sheet.page["page"]).get_objects())
    return raw.FPDF_PAGEOBJ_PATH not in kinds


def _only_in(one: Greys, other: Greys, slack: int = _SLACK_PX) -> Mask:
    return (one < _INK) & ~grown(other < _FAINT_INK, slack)


def _aligned(old_pdf: OpenPdf, new_pdf: OpenPdf, old: Placed, new: Placed, points_m: list[XY]) -> Placed:
    """Moved so that it lies on the old sheet, if a move makes them agree clearly better than they do.

    Only the old sheet around the points counts, because the frame and notes stay put when the building moves.
    """

    def pictures(sheet: Placed, longest_px: int) -> tuple[Greys, Greys, Window]:
        window = Window.whole(sheet.page, longest_px)
        before = greys(old_pdf, _old_window(window, old, sheet))
        if points_m:
            before = np.where(_around(points_m, sheet, window, _AROUND), before, np.uint8(255))
        return before, greys(new_pdf, window), window

    before, after, window = pictures(new, _ALIGNED_PX)
    rows, columns = np.nonzero(before < _INK)
    has_ink = np.pad(grown(after < _FAINT_INK, _SLACK_PX), 1)

    def unexplained(shift: tuple[int, int]) -> int:
        at = (
            np.clip(rows + shift[0] + 1, 0, len(has_ink) - 1),
            np.clip(columns + shift[1] + 1, 0, has_ink.shape[1] - 1),
        )
        return len(rows) - int(np.count_nonzero(has_ink[at]))

    if not (still := unexplained((0, 0))):
        return new
    shift = min(_likely_shifts(255 - before, 255 - after), key=unexplained)
    if unexplained(shift) > _CLEARLY_BETTER * still:
        return new
    new = _shifted(new, shift, window)
    before, after, window = pictures(new, _COMPARED_PX)  # again, to a fraction of a finer pixel
    return _shifted(new, _nearby_shift(255 - before, 255 - after), window)


def _likely_shifts(before: Greys, after: Greys) -> list[tuple[int, int]]:
    """Down and right, by the peaks of the phase correlation."""
    shape = [fft.next_fast_len(2 * side, real=True) for side in before.shape]
    cross = fft.rfft2(after.astype(np.float32), shape) * fft.rfft2(before.astype(np.float32), shape).conj()
    surface = fft.irfft2(cross / np.sqrt(np.abs(cross) + 1), shape)
    shifts = []
    for _ in range(_RIVALS):
        row, column = map(int, np.unravel_index(surface.argmax(), surface.shape))
        surface[
            np.ix_(np.arange(row - 4, row + 5) % shape[0], np.arange(column - 4, column + 5) % shape[1])
        ] = 0
        shifts.append((row - shape[0] * (row > shape[0] / 2), column - shape[1] * (column > shape[1] / 2)))
    return shifts


def _nearby_shift(before: Greys, after: Greys, reach: int = 5) -> tuple[float, float]:
    rows, columns = np.nonzero(before > 255 - _FAINT_INK)
    weights, padded, steps = before[rows, columns].astype(float), np.pad(after, reach), range(2 * reach + 1)
    fit = np.array([[weights @ padded[rows + down, columns + right] for right in steps] for down in steps])
    down, right = np.clip(np.unravel_index(fit.argmax(), fit.shape), 1, 2 * reach - 1)

    def summit(low: float, middle: float, high: float) -> float:
        """Of the parabola through three neighbours."""
        bend = 2 * middle - low - high
        return min(max((high - low) / (2 * bend), -1), 1) if bend > 0 else 0

    return (
        down - reach + summit(*fit[down - 1 : down + 2, right]),
        right - reach + summit(*fit[down, right - 1 : right + 2]),
    )


def _shifted(sheet: Placed, shift: tuple[float, float], window: Window) -> Placed:
    (u, v), zoom = sheet.placement.origin, window.matrix[0]
    origin = float(u + shift[1] / zoom), float(v - shift[0] / zoom)
    return sheet._replace(placement=sheet.placement._replace(origin=origin))


def _per_cell(mask: Mask) -> NDArray[Any]:
    padded = np.pad(mask, [(0, -side % _CELL_PX) for side in mask.shape])
    counts: NDArray[Any] = padded.reshape(-1, _CELL_PX, padded.shape[1]).sum(axis=1, dtype=np.uint8)
    return np.asarray(counts.reshape(len(counts), -1, _CELL_PX).sum(axis=2))


def _regions(
    added: Mask, removed: Mask, to_sheet: Any
) -> tuple[list[ChangedRegion], list[list[list[float]]]]:
    """Changes near one another are one region. Specks are dropped, and erased from the masks."""
    gained, lost = _per_cell(added), _per_cell(removed)
    is_changed, reach = gained + lost > 0, _JOINING_CELLS
    while True:
        labels, count = ndimage.label(grown(is_changed, reach))
        sizes = np.bincount(labels.ravel(), (gained + lost).ravel(), count + 1)
        is_changed &= sizes[labels] >= _LEAST_PIXELS
        if np.count_nonzero(sizes >= _LEAST_PIXELS) <= _MOST_REGIONS:
            break
        reach = math.ceil(1.5 * reach)
    is_kept = is_changed.repeat(_CELL_PX, 0).repeat(_CELL_PX, 1)[: added.shape[0], : added.shape[1]]
    added &= is_kept
    removed &= is_kept
    regions, cells = [], []
    for label in np.flatnonzero(sizes >= _LEAST_PIXELS):
        own = is_changed & (labels == label)
        # Each run of changed cells along a row is one box.
        rows, edges = np.nonzero(np.diff(np.pad(own, [(0, 0), (1, 1)]), axis=1))
        corners = moved(
            np.column_stack([edges[::2], rows[::2] + 1, edges[1::2], rows[::2]]) * _CELL_PX, to_sheet
        )
        change: Literal["added", "removed", "changed"]
        change = "removed" if not gained[own].any() else "changed" if lost[own].any() else "added"
        regions.append(ChangedRegion(box=box_around(corners), change=change))
        cells.append(corners.reshape(-1, 4).tolist())
    return regions, cells

"""The straight pieces of all that a page draws, for snapping."""

import ctypes
import gzip
from array import array
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pypdfium2 import raw

from ductnoise.files.plans._documents import Matrix, OpenPdf, matrix_of, moved, to_sheet
from ductnoise.files.plans._painting import greys, grown
from ductnoise.files.plans.records import PageSize, Window

Lines = NDArray[np.float64]  # a row of u1, v1, u2, v2 for each

_DEEPEST_FORM = 20
_PIECES_OF_A_CURVE = 4  # a quarter circle is then within 2 % of its radius
_PROOF_PX = 2000
_PROBES = (0, 0.13, 0.29, 0.5, 0.62, 0.83, 1)  # uneven, so that they do not all fall in a dashed line's gaps


def lines_of(pdf: OpenPdf, size: PageSize, most_objects: int | None = None) -> Lines:
    """In the sheet's units, the longest first, each once."""
    page = pdf.page(size["page"])
    count = raw.FPDFPage_CountObjects(page) if most_objects is None else most_objects
    handles = (raw.FPDFPage_GetObject(page, index) for index in range(count))
    unit = size["width"] / page.get_width()
    in_points = np.unique(_segments(_paths(handles, to_sheet(page))).round(3), axis=0)
    lines = _visible(in_points * unit, pdf, size)
    lengths = np.hypot(*(lines[:, 2:] - lines[:, :2]).T)
    return lines[np.argsort(-lengths, kind="stable")[: np.count_nonzero(lengths)]]


def packed(lines: Lines) -> bytes:
    """Four little-endian 32-bit floats for each, gzipped."""
    return gzip.compress(lines.astype("<f4").tobytes(), 1, mtime=0)


def _paths(handles: Iterator[Any], outer: Matrix, depth: int = 0) -> Iterator[tuple[Any, Matrix]]:
    own = raw.FS_MATRIX()
    for handle in handles:
        kind = raw.FPDFPageObj_GetType(handle)
        if kind in {raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_FORM} and raw.FPDFPageObj_GetMatrix(handle, own):
            matrix = matrix_of(own.a, own.b, own.c, own.d, own.e, own.f) @ outer
            if kind == raw.FPDF_PAGEOBJ_PATH:
                yield handle, matrix
            elif depth < _DEEPEST_FORM:
                count = raw.FPDFFormObj_CountObjects(handle)
                inner = [raw.FPDFFormObj_GetObject(handle, index) for index in range(count)]
                yield from _paths(iter(inner), matrix, depth + 1)


def _segments(paths: Iterator[tuple[Any, Matrix]]) -> Lines:
    """PDFium repeats the first point of a figure that is closed, so closing needs no segment of ours."""
    x, y = ctypes.c_float(), ctypes.c_float()
    at_x, at_y = ctypes.byref(x), ctypes.byref(y)
    coordinates, steps, matrices, counts = array("d"), array("b"), array("d"), []
    for handle, matrix in paths:
        count = max(raw.FPDFPath_CountSegments(handle), 0)
        for index in range(count):
            step = raw.FPDFPath_GetPathSegment(handle, index)
            raw.FPDFPathSegment_GetPoint(step, at_x, at_y)
            coordinates.extend((x.value, y.value))
            steps.append(raw.FPDFPathSegment_GetType(step) if index else raw.FPDF_SEGMENT_MOVETO)
        matrices.frombytes(matrix[:, :2].tobytes())
        counts.append(count)
    own, kinds = np.asarray(coordinates).reshape(-1, 2), np.asarray(steps)
    each = np.repeat(np.asarray(matrices).reshape(-1, 3, 2), counts, axis=0)
    points = own[:, :1] * each[:, 0] + own[:, 1:] * each[:, 1] + each[:, 2]
    ends = np.flatnonzero(kinds == raw.FPDF_SEGMENT_LINETO)
    straight = np.hstack([points[ends - 1], points[ends]])
    lines = np.vstack(
        [straight, _flattened(points, np.flatnonzero(kinds == raw.FPDF_SEGMENT_BEZIERTO)[2::3])]
    )
    lines = lines[np.isfinite(lines).all(axis=1)]
    is_backward = (lines[:, 0] > lines[:, 2]) | ((lines[:, 0] == lines[:, 2]) & (lines[:, 1] > lines[:, 3]))
    forward: Lines = np.where(is_backward[:, None], lines[:, [2, 3, 0, 1]], lines)
    return forward


def _flattened(points: NDArray[np.float64], ends: NDArray[np.intp]) -> Lines:
    """The cubic Bézier curves that end at those points."""
    t = np.linspace(0, 1, _PIECES_OF_A_CURVE + 1)[:, None]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    along = weights @ points[ends[:, None] + np.arange(-3, 1)]
    pieces: Lines = np.concatenate([along[:, :-1], along[:, 1:]], axis=2).reshape(-1, 4)
    return pieces


def _visible(lines: Lines, pdf: OpenPdf, size: PageSize) -> Lines:
    """Those that leave ink. The rest are clipped away, masked, white, off the page or on a hidden layer."""
    window = Window.whole(size, _PROOF_PX)
    near_ink = grown(np.pad(greys(pdf, window) < 250, 2), 1)
    hits = np.zeros(len(lines), dtype=int)
    for share in _PROBES:
        pixels = moved(lines[:, :2] * (1 - share) + lines[:, 2:] * share, matrix_of(*window.matrix)) + 2
        columns, rows = np.clip(pixels, 0, np.array(near_ink.shape[::-1]) - 1).astype(int).T
        # A hidden line often ends on one that shows, so its two ends alone do not prove it.
        hits += near_ink[rows, columns] * (1 if share in {0, 1} else 2)
    return lines[hits > 2]

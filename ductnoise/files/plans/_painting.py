"""Pictures of any part of a page, at any size, from its vectors."""

from io import BytesIO

import numpy as np
import pypdfium2
from numpy.typing import NDArray
from PIL import Image
from pypdfium2 import raw

from ductnoise.files.plans._documents import OpenPdf, matrix_of
from ductnoise.files.plans.records import Window

Greys = NDArray[np.uint8]
Mask = NDArray[np.bool_]


def picture(pdf: OpenPdf, window: Window) -> Image.Image:
    page = pdf.page(window.page["page"])
    # PDFium starts from points with y downward; the window starts from the sheet's units.
    unit = window.page["width"] / page.get_width()
    matrix = matrix_of(unit, 0, 0, -unit, 0, window.page["height"]) @ matrix_of(*window.matrix)
    size = window.width_px, window.height_px
    bitmap = pypdfium2.PdfBitmap.new_native(*size, raw.FPDFBitmap_BGRx)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
    corners = np.array([[0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1]]) * [*page.get_size(), 1] @ matrix
    # What lies past the page's edge is cropped, as in any viewer.
    left, top = np.clip(corners[:, :2].min(axis=0), 0, size)
    right, bottom = np.clip(corners[:, :2].max(axis=0), 0, size)
    raw.FPDF_RenderPageBitmapWithMatrix(
        bitmap,
        page,
        raw.FS_MATRIX(*matrix[:, :2].ravel()),
        raw.FS_RECTF(left, top, right, bottom),
        raw.FPDF_ANNOT,
    )
    return Image.frombytes("RGB", size, bitmap.buffer, "raw", "BGRX")


def greys(pdf: OpenPdf, window: Window) -> Greys:
    return np.asarray(picture(pdf, window).convert("L"))


def grown(mask: Mask, steps: int) -> Mask:
    """By that many pixels on every side."""
    mask = mask.copy()
    for view in [mask, mask.T] * steps:
        view[1:] |= view[:-1]
        view[:-1] |= view[1:]
    return mask


def png(pdfs: list[OpenPdf], window: Window, grey: bool) -> bytes:
    image = picture(pdfs[0], window)
    red, green, blue = (band.tobytes() for band in image.split())
    encoded = BytesIO()
    (image.convert("L") if grey or red == green == blue else image).save(encoded, "PNG", compress_level=3)
    return encoded.getvalue()

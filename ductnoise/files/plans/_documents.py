"""Open PDFs. The latest few stay open, because parsing a page takes longer than painting a tile of it."""

from collections import OrderedDict
from functools import cached_property
from io import BytesIO
from pkgutil import resolve_name
from typing import Any

import numpy as np
import pypdfium2
from numpy.typing import NDArray

from ductnoise.files.errors import UnreadableFile
from ductnoise.files.plans.refusals import damaged
from ductnoise.i18n import Message

Matrix = NDArray[np.float64]  # 3 × 3, which multiplies a row [x, y, 1] from the right, as in PDF

_DOCUMENTS_HELD, _BYTES_HELD, _PAGES_HELD = 8, 200_000_000, 2
_LOCKED = {pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY}


def matrix_of(a: float, b: float, c: float, d: float, e: float, f: float) -> Matrix:
    return np.array([[a, b, 0], [c, d, 0], [e, f, 1]], dtype=np.float64)


def moved(points: Any, matrix: Matrix) -> NDArray[np.float64]:
    return np.asarray(points, dtype=np.float64).reshape(-1, 2) @ matrix[:2, :2] + matrix[2, :2]


def box_around(points: NDArray[np.float64]) -> list[float]:
    return [float(f"{side:.7g}") for side in (*points.min(axis=0), *points.max(axis=0))]


def listed_in(entries: Any, key: str) -> list[Any]:
    """An array in one of pypdf's dictionaries, whose `get` would not follow a reference to it."""
    return list(entries[key]) if key in entries and isinstance(entries[key], list) else []


def to_sheet(page: Any) -> Matrix:
    """From the PDF's own coordinates to those of the page as it is displayed."""
    left, bottom, right, top = page.get_bbox()
    return matrix_of(
        *{
            0: (1, 0, 0, 1, -left, -bottom),
            90: (0, -1, 1, 0, -bottom, right),
            180: (-1, 0, 0, -1, right, top),
            270: (0, 1, -1, 0, top, -left),
        }[page.get_rotation()]
    )


class OpenPdf:
    def __init__(self, content: bytes) -> None:
        self.content = content
        self._pages: OrderedDict[int, Any] = OrderedDict()
        try:
            self.pdfium = pypdfium2.PdfDocument(content)
        except pypdfium2.PdfiumError as error:
            if error.err_code not in _LOCKED:
                raise damaged() from None
            locked = Message("The PDF is protected by a password. Open it, and save a copy without one.")
            raise UnreadableFile(locked) from None

    def page(self, number: int) -> Any:
        self._pages[number] = self._pages.pop(number, None) or self.pdfium[number - 1]
        if len(self._pages) > _PAGES_HELD:
            self._pages.popitem(last=False)[1].close()
        return self._pages[number]

    @cached_property
    def objects(self) -> Any:
        """The file through pypdf, for the dictionaries that PDFium does not show."""
        from pypdf import PdfReader

        return PdfReader(BytesIO(self.content))


_held: OrderedDict[str, OpenPdf] = OrderedDict()


def call(
    function: str, digests: list[str], sent: dict[str, bytes], arguments: tuple[object, ...]
) -> tuple[list[str], object]:
    """The digests of the documents that must be sent first, or else the function's result."""
    if lacking := [digest for digest in digests if digest not in _held and digest not in sent]:
        return lacking, None
    for digest in digests:
        _held[digest] = _held.pop(digest) if digest in _held else OpenPdf(sent[digest])
    while len(_held) > len(set(digests)) and (
        len(_held) > _DOCUMENTS_HELD or sum(len(each.content) for each in _held.values()) > _BYTES_HELD
    ):
        _held.popitem(last=False)[1].pdfium.close()
    return [], resolve_name(function)([_held[digest] for digest in digests], *arguments)

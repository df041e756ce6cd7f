"""A PDF set: the size of each page, and a page's lines, text and stated scales."""

import ctypes
import math
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from pypdfium2 import raw

from ductnoise.drawings.text import printable
from ductnoise.files.errors import FileTooLarge
from ductnoise.files.plans import limits, scales
from ductnoise.files.plans._documents import Matrix, OpenPdf, box_around, listed_in, moved, to_sheet
from ductnoise.files.plans._lines import Lines, lines_of, packed
from ductnoise.files.plans._texts import Piece, labels
from ductnoise.files.plans.records import (
    METRES_PER_POINT,
    DrawingPage,
    PageSize,
    Reading,
    ReadPage,
    SheetText,
    StatedScale,
)
from ductnoise.files.plans.refusals import damaged
from ductnoise.i18n import Message

_READ_AHEAD_S = 0.5  # further pages are read at once while it has taken less than this
_CAPITAL_EM = 0.72
_METRES = {"mm": 0.001, "cm": 0.01, "m": 1, "in": 0.0254, '"': 0.0254, "ft": 0.3048, "'": 0.3048}


def read(content: bytes) -> Reading:
    started = time.process_time()
    # PDFium would show the half of a file that it finds, and say nothing of the rest.
    if b"%%EOF" not in content[-max(len(content) // 20, 64) :]:
        raise damaged()
    pdf = OpenPdf(content)
    sizes = _sizes(pdf.pdfium)
    pages = [_page(pdf, sizes[0])]
    with suppress(Exception):  # a later page's fault is told when that page is asked for
        while len(pages) < len(sizes) and time.process_time() - started < _READ_AHEAD_S:
            pages.append(_page(pdf, sizes[len(pages)]))
    return Reading("pdf", b"", sizes, pages)


def _sizes(document: Any) -> list[PageSize]:
    if len(document) > limits.MAX_PAGES:
        raise FileTooLarge(
            Message(
                "The PDF has {count:,} pages, and the limit is {limit:,}. Save the floor plans alone.",
                count=len(document),
                limit=limits.MAX_PAGES,
            )
        )
    bookmarks = {}
    with suppress(Exception):  # labels are a convenience
        for mark in document.get_toc():
            if target := mark.get_dest():
                bookmarks[target.get_index()] = mark.get_title()
    sizes = []
    for index in range(len(document)):
        width, height = document.get_page_size(index)
        if not (min(width, height) >= 1 and max(width, height) < 1e6):
            raise damaged()
        label = bookmarks.get(index, "")
        with suppress(UnicodeError):
            label = label or document.get_page_label(index)
        label = "" if label == str(index + 1) else printable(label).strip()[:200]
        sizes.append(PageSize(page=index + 1, label=label, width=width, height=height))
    return sizes


def read_held_page(pdfs: list[OpenPdf], size: PageSize) -> ReadPage:
    return _page(pdfs[0], size)


def _page(pdf: OpenPdf, size: PageSize) -> ReadPage:
    page = pdf.page(size["page"])
    matrix, letters = to_sheet(page), page.get_textpage()
    texts = labels(_letters(letters, matrix))
    notes = ["texts_cut"] if letters.count_chars() > limits.MAX_LETTERS else []
    letters.close()
    paper_m, measured = METRES_PER_POINT, []
    with suppress(Exception):  # pypdf is stricter than PDFium, and the page is usable without these
        entries = pdf.objects.pages[size["page"] - 1]
        paper_m *= entries.user_unit if 0 < entries.user_unit < 1e5 else 1
        texts += _stroked_texts(entries, matrix)
        measured = list(_viewports(entries, matrix, paper_m))
    texts = [each for each in texts if _is_on_page(each["box"], size)]
    written = scales.stated_in(texts, paper_m, max(size["width"], size["height"]))
    return page_of(size, lines_of(pdf, size), texts, scales.distinct(measured + written), paper_m, notes)


def page_of(
    size: PageSize,
    lines: Lines,
    texts: list[SheetText],
    stated: list[StatedScale],
    paper_m: float | None,
    notes: list[str],
) -> ReadPage:
    kept = lines[: limits.MAX_LINES]
    record = DrawingPage(
        **size,
        line_count=len(kept),
        texts=texts,
        scales=stated,
        metres_per_unit_at_full_size=paper_m,
        notes=notes + ["lines_cut"] * (len(kept) < len(lines)) + ["no_lines"] * (not len(lines)),
    )
    return ReadPage(record, packed(kept))


def _is_on_page(box: list[float], size: PageSize) -> bool:
    is_finite = all(map(math.isfinite, box))
    return is_finite and box[2] > 0 and box[3] > 0 and box[0] < size["width"] and box[1] < size["height"]


def _letters(letters: Any, matrix: Matrix) -> Iterator[Piece]:
    x, y, own, cell = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX(), raw.FS_RECTF()
    (a, b), (c, d), (e, f) = matrix[:, :2].tolist()
    for index in range(min(letters.count_chars(), limits.MAX_LETTERS)):
        code = raw.FPDFText_GetUnicode(letters, index)
        if raw.FPDFText_IsGenerated(letters, index) or not 0 < code <= 0x10FFFF:
            continue
        raw.FPDFText_GetCharOrigin(letters, index, x, y)
        raw.FPDFText_GetMatrix(letters, index, own)
        raw.FPDFText_GetLooseCharBox(letters, index, cell)
        height = abs(raw.FPDFText_GetFontSize(letters, index)) * math.hypot(own.c, own.d) * _CAPITAL_EM
        turn = math.atan2(own.b, own.a)
        # The middle of a letter's cell is half its width along the baseline, however it is turned.
        to_middle = (cell.left + cell.right) / 2 - x.value, (cell.top + cell.bottom) / 2 - y.value
        length = 2 * (to_middle[0] * math.cos(turn) + to_middle[1] * math.sin(turn))
        u, v = a * x.value + c * y.value + e, b * x.value + d * y.value + f
        # PDFium gives a hyphen at the end of a line as 2.
        yield Piece("-" if code == 2 else chr(code), u, v, turn + math.atan2(b, a), max(length, 0), height)


def _listed(entries: Any, key: str) -> list[Any]:
    return [each.get_object() for each in listed_in(entries, key)]


def _stroked_texts(entries: Any, matrix: Matrix) -> Iterator[SheetText]:
    """AutoCAD plots text in its own fonts as strokes, and puts the words in a comment over them."""
    for note in _listed(entries, "/Annots"):
        if note.get("/T") == "AutoCAD SHX Text" and (
            text := printable(str(note.get("/Contents", ""))).strip()
        ):
            left, bottom, right, top = box = box_around(moved(note["/Rect"], matrix))
            is_upright = right - left >= top - bottom or len(text) < 3
            height = top - bottom if is_upright else right - left
            yield SheetText(text=text, box=box, height=height, angle_deg=0 if is_upright else 90)


def _viewports(entries: Any, matrix: Matrix, paper_m: float) -> Iterator[StatedScale]:
    """ISO 32000-1, 12.9: the first number format of X converts the page's units to its own. The largest first."""
    found = []
    for viewport in _listed(entries, "/VP"):
        formats = _listed(viewport["/Measure"], "/X") if "/Measure" in viewport else []
        if formats and (unit_m := _METRES.get(str(formats[0].get("/U", "")).strip().lower())):
            metres = float(formats[0]["/C"]) * unit_m
            left, bottom, right, top = box = box_around(moved(viewport["/BBox"], matrix))
            label = f"1:{round(metres / paper_m, 1):g}"
            scale = StatedScale(label=label, metres_per_unit=metres, source="viewport", box=box)
            if metres > 1.01 * paper_m and all(
                map(math.isfinite, box)
            ):  # the paper itself is often listed too
                found.append(((right - left) * (top - bottom), scale))
    return (scale for _area, scale in sorted(found, key=lambda pair: -pair[0]))

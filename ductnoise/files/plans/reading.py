"""Reading and painting drawings. Each function raises `UnreadableFile`, and may be called from any thread."""

import atexit
import re
from itertools import pairwise
from pathlib import Path
from typing import Any

from ductnoise.drawings.placement import XY
from ductnoise.files.apart import Child, ParserFailed
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.limits import check_file_size
from ductnoise.files.plans import limits
from ductnoise.files.plans.records import (
    Comparison,
    Document,
    Kind,
    MarkedPage,
    PageSize,
    Paper,
    Placed,
    Reading,
    ReadPage,
    Window,
)
from ductnoise.files.plans.refusals import refusal_for
from ductnoise.i18n import Message

TILE_PX = 512
DEEPEST_LEVEL = 12
_HEAD_BYTES = 65_536  # enough to tell a file's kind

_PACKAGE = "ductnoise.files.plans"
_child = Child(limits.MAX_MEMORY_MB)
atexit.register(_child.stop)


def kind_of(head: bytes) -> Kind:
    """By what the file starts with, whatever its name."""
    if head.startswith((b"\x89PNG\r\n", b"\xff\xd8\xff")):
        return "image"
    if b"%PDF-" in head[:1024]:
        return "pdf"
    if re.match(rb"AC10\d\d", head):
        raise UnreadableFile(Message("This is a DWG file. Save it as DXF, or plot it to PDF."))
    starts = [line.strip() for line in head[:_HEAD_BYTES].removeprefix(b"\xef\xbb\xbf").splitlines()]
    if head.startswith(b"AutoCAD Binary DXF") or (b"0", b"SECTION") in pairwise(starts):
        return "dxf"
    raise UnreadableFile(Message("This is not a PDF, DXF, PNG or JPEG file."))


def read_drawing(content: bytes, font: Path) -> Reading:
    """`font` is the TrueType file in which a DXF's text is drawn."""
    check_file_size(len(content), limits.MAX_BYTES)
    kind = kind_of(content)
    arguments = (content, font) if kind == "dxf" else (content,)
    reading: Reading = _call(f"_{kind}:read", *arguments, seconds=limits.READING_TIME_S)
    return reading


def read_page(document: Document, page: PageSize) -> ReadPage:
    """A page of a PDF set that `read_drawing` left for later."""
    read: ReadPage = _on_documents("_pdf:read_held_page", [document], page, seconds=limits.READING_TIME_S)
    return read


def paint(document: Document, window: Window, *, grey: bool = False) -> bytes:
    """As PNG."""
    png: bytes = _on_documents("_painting:png", [document], window, grey, seconds=limits.PAINTING_TIME_S)
    return png


def paint_page(document: Document, number: int, longest_px: int) -> bytes | None:
    """A whole page of any PDF, as PNG. None if there is no such page."""
    png: bytes | None = _on_documents(
        "_whole_page:whole_page", [document], number, longest_px, seconds=limits.PAINTING_TIME_S
    )
    return png


def compare(
    old: Document, new: Document, sheets: tuple[Placed, Placed], align_m: list[XY] | None
) -> Comparison:
    """What differs between two sheets, old and new, as their placements lay them over one another.

    With `align_m`, the new one is first moved to match the old one around those points of the storey, or all over.
    """
    found: Comparison = _on_documents(
        "_differences:compare", [old, new], *sheets, align_m, seconds=limits.READING_TIME_S
    )
    return found


def paper(document: Document, page: PageSize) -> Paper:
    found: Paper = _on_documents("_marking:paper", [document], page, seconds=limits.READING_TIME_S)
    return found


def bind(documents: list[Document], pages: list[MarkedPage], layers: bytes, about: dict[str, str]) -> bytes:
    """A PDF of a page from each document, under the same page of `layers`. `about` is its metadata."""
    pdf: bytes = _on_documents(
        "_marking:bound", documents, pages, layers, about, seconds=limits.READING_TIME_S
    )
    return pdf


def tile(page: PageSize, level: int, column: int, row: int) -> Window | None:
    """At each level the page's longer side spans 2^level tiles, counted from its lower left. None off the page."""
    if level > DEEPEST_LEVEL or max(column, row) >= 2**level:
        return None
    side = max(page["width"], page["height"]) / 2**level
    left, bottom = column * side, row * side
    if left >= page["width"] or bottom >= page["height"]:
        return None
    return Window.of(page, (left, bottom, left + side, bottom + side), TILE_PX)


def _on_documents(function: str, documents: list[Document], *arguments: object, seconds: float) -> Any:
    """Call "module:name" of this package in the child process, with the documents opened, then `arguments`."""
    sent: dict[str, bytes] = {}
    digests = [each.digest for each in documents]
    while True:
        lacking, value = _call(
            "_documents:call", f"{_PACKAGE}.{function}", digests, sent, arguments, seconds=seconds
        )
        if not lacking:
            return value
        sent |= {digest: documents[digests.index(digest)].load() for digest in set(lacking)}


def _call(function: str, *arguments: object, seconds: float) -> Any:
    try:
        return _child.call(f"{_PACKAGE}.{function}", *arguments, seconds=seconds)
    except ParserFailed as failure:
        raise refusal_for(failure, seconds) from failure

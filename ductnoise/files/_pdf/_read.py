"""Searching a PDF, and cutting the pages that are found into cells."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Any, NamedTuple

from ductnoise.files._grid import Box, Cell, Sheet, filled_rows
from ductnoise.files._pdf._cells import PageRow, loose_row, rows_of
from ductnoise.files._pdf._columns import Block, find_blocks
from ductnoise.files._pdf._lines import lines_of
from ductnoise.files._pdf._marks import Frame, Rules, Word, is_invisible, rules_of, turned, words_of
from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.limits import MAX_PAGES, MAX_TABLE_PAGES, check_table_size
from ductnoise.i18n import Message

_FEWEST_CHARACTERS = 20  # a scan may have a stamp or a page number as text
_KEPT_LINES = 60  # of a page that is only searched: enough for a model and its duty
_PARAGRAPH_GAP = 2  # heights of a line; a wider step leaves an empty row
_ROW_OF_FIGURES = re.compile(r"(?:\d[\d.,]*\s+(?:[-–]\s+)*){4}\d")


class PageSearch(NamedTuple):
    """Which pages to cut into cells: those whose text has the pattern, and those that go on with their tables."""

    pattern: str = ""
    # Parts of pages, in fractions of their size. Each gives one more sheet, after those of the pages.
    areas: tuple[tuple[int, Box], ...] = ()


EVERY_PAGE = PageSearch()


def read_pdf(data: bytes, clean: Callable[[str], str], search: PageSearch) -> list[Sheet]:
    """A sheet for each page. Call it apart: PDFium is not thread-safe."""
    with closing(_opened(data)) as document:
        if len(document) > MAX_PAGES:
            raise FileTooLarge(
                Message("The PDF has more than {limit:,} pages. Split it into parts.", limit=MAX_PAGES)
            )
        sheets = [_searched(document, number, clean, search) for number in range(1, len(document) + 1)]
        if all(sheet.content == "scan" for sheet in sheets):
            raise UnreadableFile(
                Message(
                    "The PDF has no text: it is a scan, or its letters are drawn as shapes. "
                    "Ask for the original file, or type the figures."
                )
            )
        _check_pages(sum(sheet.content == "tables" for sheet in sheets))
        cutter = _Cutter(document, clean)
        for index, sheet in enumerate(sheets):
            goes_on = cutter.ended_on == sheet.page - 1 and any(
                _ROW_OF_FIGURES.search(row.text()) for row in sheet.rows[:12]
            )
            if sheet.content == "tables" or goes_on:
                sheets[index] = cutter.cut(sheet.page)
        areas = [_Cutter(document, clean).cut(page, box) for page, box in search.areas if page <= len(sheets)]
    return sheets + areas


def _opened(data: bytes) -> Any:
    import pypdfium2

    try:
        return pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD:
            raise UnreadableFile(Message("The file has a password. Save a copy without one.")) from None
        raise


def _check_pages(count: int) -> None:
    if count > MAX_TABLE_PAGES:
        raise FileTooLarge(
            Message(
                "More than {limit} pages of the PDF have tables to read. Split it into parts.",
                limit=MAX_TABLE_PAGES,
            )
        )


def _searched(document: Any, number: int, clean: Callable[[str], str], search: PageSearch) -> Sheet:
    with closing(document[number - 1]) as page, closing(page.get_textpage()) as text_page:
        text = text_page.get_text_range(errors="replace")
    lines = enumerate(text.splitlines()[:_KEPT_LINES], 1)
    sheet = Sheet("", filled_rows((n, [clean(line[:300])]) for n, line in lines), page=number, content="text")
    if len(text.strip()) < _FEWEST_CHARACTERS:
        sheet.content = "scan"
    elif re.search(search.pattern, unicodedata.normalize("NFKC", text)):
        sheet.content = "tables"
    return sheet


class _Cutter:
    def __init__(self, document: Any, clean: Callable[[str], str]) -> None:
        self._document, self._clean = document, clean
        self.ended_on = -1  # the last page that was cut and had a table
        self._last: Block | None = None  # that page's last table
        self._last_number = self._blocks = self._pages = self._rows = 0

    def cut(self, number: int, area: Box | None = None) -> Sheet:
        with closing(self._document[number - 1]) as page, closing(page.get_textpage()) as text_page:
            words, frame = words_of(page, text_page)
            rules, quarters = rules_of(page, frame), page.get_rotation() // 90 - frame.quarters
            sheet = Sheet("", [], page=number, content="recognised" if is_invisible(text_page) else "tables")
        words = [w for w in words if not area or area.holds_centre_of(_as_displayed(w.box, frame, quarters))]
        numbers: dict[PageRow, int] = {}
        rows: list[tuple[int, list[Cell]]] = []
        for row_number, row, block in self._numbered_rows(words, rules, number):
            numbers[row] = row_number
            rows.append(
                (
                    row_number,
                    [self._clean(row.text(c)) if c in row.cells else "" for c in range(max(row.cells) + 1)],
                )
            )
            sheet.boxes |= {(row_number, c): _as_displayed(row.box(c), frame, quarters) for c in row.cells}
            sheet.spans |= {(row_number, column): last for column, last in row.spans.items()}
            sheet.merged |= {
                (row_number, c): self._clean(top.text(c)) for c, top in row.merged.items() if c in top.cells
            }
            if block:
                sheet.blocks[row_number] = block
        sheet.rows = filled_rows(rows)
        self._pages, self._rows = self._pages + 1, self._rows + len(rows)
        _check_pages(self._pages)
        check_table_size(rows=self._rows)
        return sheet

    def _numbered_rows(
        self, words: list[Word], rules: Rules, page: int
    ) -> Iterator[tuple[int, PageRow, int]]:
        """Each row with its number and its block's, or 0. A gap on the page leaves a gap in the numbers."""
        before, number = (self._last if self.ended_on == page - 1 else None), -1
        before_number = self._last_number
        for lines in lines_of(words, rules):
            rows: list[tuple[PageRow, int]] = []
            blocks = sorted(find_blocks(lines, rules, before), key=lambda each: each.lines[0].y)
            for block in blocks:
                self._blocks += 1
                block_number = before_number if block.continues else self._blocks
                rows += [(row, block_number) for row in rows_of(block, rules)]
                if len(block.columns) > 3:  # fewer may be the page's header or footer
                    before, self._last, self._last_number, self.ended_on = None, block, block_number, page
            rows += [(loose_row(line), 0) for line in lines if not any(line in b.rows for b in blocks)]
            above: PageRow | None = None
            for row, block_number in sorted(rows, key=lambda each: each[0].y):
                is_next = above and (
                    row.y - above.y < _PARAGRAPH_GAP * max(row.height, above.height)
                    or (row.is_full and above.is_full)
                )
                number, above = number + (1 if is_next else 2), row
                yield number, row, block_number


def _as_displayed(box: Box, frame: Frame, quarters: int) -> Box:
    width, height = frame.size
    fractions = Box(box.left / width, box.top / height, box.right / width, box.bottom / height)
    return Box(*(round(edge, 4) for edge in turned(fractions, quarters, 1, 1)))

"""Finding the tables on a sheet, and each column's heading through all its rows."""

import re
from dataclasses import dataclass

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.files._grid import Cell, Row, Sheet, cell_text, tidy
from ductnoise.files._numbers import is_blank, parse_number
from ductnoise.files.design_workbook import field_key
from ductnoise.files.merging import Tags
from ductnoise.files.schedule import _words
from ductnoise.files.schedule._words import bare

_MOST_HEADING_ROWS = 4
_LONGEST_HEADING = 120
_ROWS_TO_SEARCH = 30
_LEAST_BANDS = 4
_WIDEST_GROUP = 50


@dataclass
class Table:
    sheet: Sheet
    title: str
    number: int  # of its first heading row
    headings: list[tuple[str, ...]]  # for each column, from the top row down
    body: list[Row]

    def cell(self, row: Row, column: int) -> Cell:
        cell = self.sheet.merged.get((row.number, column), row.at(column))
        return tidy(cell) if isinstance(cell, str) else cell

    def texts(self, column: int, rows: int = 200) -> list[str]:
        """The first of a column's values."""
        cells = (self.cell(row, column) for row in self.body[:rows])
        return [cell_text(cell) for cell in cells if not is_blank(cell)]


def _filled(row: Row) -> dict[int, str]:
    return {index: text for index, cell in enumerate(row.cells) if (text := tidy(cell_text(cell)))}


def _known(texts: dict[int, str]) -> list[str]:
    short = (text for text in texts.values() if len(text) <= _LONGEST_HEADING and not text.endswith(":"))
    return [text for text in short if _words.is_known_heading(bare(text)) or field_key(text)]


def _has_figures(texts: dict[int, str]) -> bool:
    """Other than those that head octave bands, by frequency or by number."""
    figures = [number.readings[-1] for text in texts.values() if (number := parse_number(text))]
    are_bands = len(figures) >= _LEAST_BANDS and (
        set(figures) <= {31.5, 62.5, *BANDS_HZ, 1, 2, 4, 8} or set(figures) <= set(range(1, 9))
    )
    return bool(figures) and not (are_bands and len(set(figures)) >= _LEAST_BANDS)


def _heads_a_table(row: Row, *, is_first: bool) -> bool:
    first = next((cell for cell in row.cells if cell != ""), 0.0)
    if not isinstance(first, str) or (not is_first and re.search(r"\d", first)):
        return False
    texts = _filled(row)
    known = [bare(text) for text in _known(texts)]
    has_tags = any(
        _words.tag_rank(words) is not None
        or _words.ROOM_NUMBER.fullmatch(words)
        or _words.ROOM_NAME.fullmatch(words)
        for words in known
    )
    if _has_figures(texts):
        return is_first and len(known) >= 3
    if is_first:
        return len(known) >= 2 or (has_tags and len(texts) >= 2 and bare(first) in known)
    return has_tags and len(known) >= 2 and (len(known) > 2 or bare(first) in known)


def count_known_headings(sheet: Sheet) -> int:
    """In the row that has most."""
    return max((len(_known(_filled(row))) for row in sheet.rows), default=0)


def find_tables(sheet: Sheet, tags: Tags) -> list[Table]:
    rows = sheet.rows
    blocks: list[tuple[int, int]] = []  # the first heading row, and the first row after the heading
    for index, row in enumerate(rows):
        floor = blocks[-1][1] if blocks else 0
        if index >= floor and _heads_a_table(row, is_first=not blocks):
            start, end = _block(rows, index, floor)
            if blocks and start == floor and rows[start].number == rows[start - 1].number + 1:
                start = blocks.pop()[0]  # no table came between, so it is the same heading
            blocks.append((max(start, end - _MOST_HEADING_ROWS), end))
    if not blocks and (above := _unknown_heading(rows, tags)) is not None:
        blocks.append(_block(rows, above, 0))
    tables: list[Table] = []
    for number, (start, end) in enumerate(blocks):
        stop = blocks[number + 1][0] if number + 1 < len(blocks) else len(rows)
        lines = [row.text() for row in rows[max(start - 3, 0) : start] if len(_filled(row)) <= 2]
        title = next((line for line in reversed(lines) if _words.TITLE.search(bare(line))), "")
        headings = _headings(sheet, rows[start:end])
        if tables and tables[-1].headings == headings and title in ("", tables[-1].title):
            tables[-1].body += rows[end:stop]  # its heading, repeated on a new page
        else:
            tables.append(Table(sheet, title, rows[start].number, headings, rows[end:stop]))
    return [table for table in tables if table.body]


def _unknown_heading(rows: list[Row], tags: Tags) -> int | None:
    """Headings in words that we do not know stand above the first row with a known tag, or else with a figure."""
    head = [_filled(row) for row in rows[:_ROWS_TO_SEARCH]]
    wide = [index for index, texts in enumerate(head) if len(texts) > 1]
    tagged = [index for index in wide if any(map(tags.find, head[index].values()))]
    for first in tagged[:1] or [index for index in wide if _has_figures(head[index])]:
        if above := [index for index in wide if index < first and not _has_figures(head[index])]:
            return above[-1]
    return None


def _block(rows: list[Row], anchor: int, floor: int) -> tuple[int, int]:
    start, end = anchor, anchor + 1
    first_column = min(_filled(rows[anchor]))
    while start > floor and end - start < _MOST_HEADING_ROWS and _is_group_row(rows[start - 1], rows[start]):
        start -= 1
    while end < len(rows) and end - anchor < _MOST_HEADING_ROWS and _is_subheading(rows[end], first_column):
        end += 1
    return start, end


def _is_group_row(row: Row, below: Row) -> bool:
    texts = _filled(row)
    if (
        not texts
        or row.number != below.number - 1
        or _has_figures(texts)
        or _words.TITLE.search(bare(row.text()))
    ):
        return False
    if any(text.endswith(":") or re.search(r"\d\d|-\d", text) for text in texts.values()):
        return False  # a title block, or the last row of the table above
    starts_the_row = min(texts) <= min(_filled(below))
    return not starts_the_row or (len(texts) > 1 and bool(_known(texts)))


def _is_subheading(row: Row, first_column: int) -> bool:
    texts = {index: text for index, text in _filled(row).items() if not is_blank(text)}
    if not texts or _has_figures(texts):
        return False
    if first_column not in texts:
        return not any(
            re.search(r"[a-z][- ]?\d+$", text, re.I) and not _words.is_unit(text) for text in texts.values()
        )
    units = sum(map(_words.is_unit, texts.values()))
    first = texts[first_column]
    continues = _words.is_known_heading(bare(first)) or bare(first) in ("units", "単位") or field_key(first)
    return bool(continues) and (units > 0 or len(_known(texts)) > max(1, len(texts) // 2))


def _headings(sheet: Sheet, rows: list[Row]) -> list[tuple[str, ...]]:
    grid = [_filled(row) for row in rows]
    starts: set[int] = set()
    for level, (row, texts) in enumerate(zip(rows, grid, strict=True)):
        starts |= texts.keys()
        lower = {index for below in grid[level + 1 :] for index in below}
        for index, text in list(texts.items()):
            if (last := sheet.spans.get((row.number, index))) is None:
                # Text keeps no merged cells: a heading then covers the empty ones after it that have their own below.
                last = index
                while not sheet.spans and last in lower and last + 1 in lower and last + 1 not in starts:
                    last += 1
            for covered in range(index + 1, min(last, index + _WIDEST_GROUP) + 1):
                if (
                    sheet.page and covered not in lower
                ):  # a page has no merged cells, only text that overhangs
                    break
                texts.setdefault(covered, text)
    width = max(max(texts, default=0) for texts in grid) + 1
    return [
        tuple(dict.fromkeys(texts[index][:_LONGEST_HEADING] for texts in grid if index in texts))
        for index in range(width)
    ]

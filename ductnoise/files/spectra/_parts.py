"""Rearranging sheets so that every table's bands run across, and each table lies below the one before."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ductnoise.files._grid import Row, Sheet, cell_text, filled_rows, fold
from ductnoise.files._numbers import plain_number
from ductnoise.files.spectra._bands import heading_bands, numbered_bands
from ductnoise.files.spectra._turning import turn_tables
from ductnoise.files.spectra._words import FREQUENCY, heading_use

_NAMES = ("model", "tag", "title", "type", "size_mm", "diameter_mm", "serial")


def parts_of(sheets: list[Sheet]) -> list[Sheet]:
    return [
        part for sheet in _join_pages(sheets) for turned in turn_tables(sheet) for part in _halves(turned)
    ]


def _join_pages(sheets: list[Sheet]) -> list[Sheet]:
    """A table that goes on overleaf without its heading takes that page in."""
    joined: list[Sheet] = []
    for sheet in sheets:
        before = joined[-1] if joined and sheet.page else Sheet("", [])
        shared = set(before.blocks.values()) & set(sheet.blocks.values())
        rows = [row for row in sheet.rows if sheet.blocks.get(row.number) in shared]
        first = next((row for row in rows if sum(map(bool, map(plain_number, row.cells))) > 2), None)
        if first and not heading_bands(first) and not numbered_bands(first):
            joined[-1] = _with_page(before, sheet, rows[0])
        else:
            joined.append(sheet)
    return joined


def _with_page(sheet: Sheet, page: Sheet, first: Row) -> Sheet:
    """Without the foot of the one page and the head of the other."""
    last = max(number for number, block in sheet.blocks.items() if block == page.blocks[first.number])
    added = last + 1 - first.number
    rows = [Row(row.number + added, row.cells) for row in page.rows if row.number >= first.number]

    return replace(
        sheet,
        rows=[row for row in sheet.rows if row.number <= last] + rows,
        blocks={number: block for number, block in sheet.blocks.items() if number <= last}
        | {number + added: block for number, block in page.blocks.items() if number >= first.number},
        merged=sheet.merged
        | {(n + added, c): cell for (n, c), cell in page.merged.items() if n >= first.number},
        overleaf=sheet.overleaf | {row.number: (page, row.number - added) for row in rows},
        sources=[*(sheet.sources or [sheet]), page],
    )


def _halves(sheet: Sheet) -> Iterator[Sheet]:
    """Two tables side by side each have their own names, which must not be read as one row."""
    has_two = (row for row in sheet.rows if len(row.cells) > 9 and not re.search(r"\d", cell_text(row.at(0))))
    found = next(((row, c) for row in has_two if (c := _second_table(row, sheet))), None)
    if found is None:
        yield sheet
        return
    header, column = found
    # Tables further down that span both halves stay whole.
    is_wide = (
        row.number
        for row in sheet.rows
        if row.number > header.number and {column - 1, column} <= heading_bands(row).keys()
    )
    end = next(is_wide, sheet.rows[-1].number + 1)
    start = max(
        (
            row.number
            for row in sheet.rows
            if row.number < header.number and sum(map(bool, map(plain_number, row.cells))) > 2
        ),
        default=0,
    )
    split = [row for row in sheet.rows if start < row.number < end]
    left = ((r.number, r.cells[: column if start < r.number < end else None]) for r in sheet.rows)
    yield replace(sheet, rows=filled_rows(left), sources=sheet.sources or [sheet])
    width = max(len(row.cells) for row in split)
    yield from _halves(
        replace(
            sheet,
            rows=filled_rows((row.number, row.cells[column:]) for row in split),
            merged={(n, c - column): cell for (n, c), cell in sheet.merged.items() if c >= column},
            uncalculated={(n, c - column) for n, c in sheet.uncalculated if c >= column},
            columns=[sheet.source_column(c) for c in range(column, width)],
            sources=sheet.sources or [sheet],
        )
    )


def _second_table(row: Row, sheet: Sheet) -> int:
    """The column at which the heading of the names comes again, between two sets of bands; else 0."""
    bands = sorted(heading_bands(row))
    if not bands or bands[-1] - bands[0] < len(bands):
        return 0
    rows = [each for each in sheet.rows if 0 <= row.number - each.number <= 2]

    def heading(column: int) -> str:
        return fold(" ".join(cell_text(each.at(column)) for each in rows if len(each.cells) > bands[0]))

    first = {text for column in range(bands[0]) if heading_use(text := heading(column)) in _NAMES}
    between = (column for before, after in pairwise(bands) for column in range(before + 1, after))
    own = {fold(cell_text(cell)) for cell in row.cells[: bands[0]] if heading_use(cell_text(cell)) in _NAMES}
    own |= {fold(cell_text(row.at(0)))} if FREQUENCY.fullmatch(fold(cell_text(row.at(0)))) else set()
    body = [
        each for each in sheet.rows if 0 < each.number - row.number <= 4 and plain_number(each.at(bands[1]))
    ]

    def repeats_labels(column: int) -> bool:
        """As "Inlet" and "Outlet" stand before each table's figures, whatever heads them."""
        is_same = all(each.at(0) == each.at(column) != "" and not plain_number(each.at(0)) for each in body)
        return bool(body) and is_same and row.at(0) == row.at(column)

    return next(
        (c for c in between if heading(c) in first or fold(cell_text(row.at(c))) in own or repeats_labels(c)),
        0,
    )

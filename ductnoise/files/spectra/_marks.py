"""Ranges that the user points out, saying what they are.

The answer `mark.2.B14:J14=outlet` marks cells of the second sheet. `mark.3.0.1,0.42,0.9,0.45=table` marks a box on a
PDF's third page: its left, top, right and bottom, in fractions of the page's size.
"""

import re
from dataclasses import replace
from typing import NamedTuple

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.files._grid import Box, Cell, Row, Sheet, cell_text, column_index, filled_rows
from ductnoise.files._numbers import is_blank, plain_number
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.spectra._bands import heading_bands, numbered_bands
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import ROLES, Text
from ductnoise.files.spectra._turning import turn_tables
from ductnoise.i18n import Message

MAX_MARKS = 50
_CELLS = re.compile(r"mark\.(\d{1,4})\.([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})", re.A)
_BOX = re.compile(r"mark\.(\d{1,4})\." + ",".join([r"([01](?:\.\d{1,20})?)"] * 4), re.A)
_FEWEST_FIGURES = 3


class Mark(NamedTuple):
    key: str
    sheet: int  # or page, from 1
    area: Box  # for cells: the first and last column's index and row's number
    is_box: bool
    meaning: str  # a role, "table" or "skip"


def marks_in(log: Log, roles: tuple[str, ...]) -> list[Mark]:
    options: dict[str, Text] = {
        "table": Message("A table with its headings"),
        **{role: Message(ROLES[role]) for role in roles},
        "skip": Message("Leave it out"),
    }
    keys = [key for key in log.answers if key.startswith("mark.")]
    if len(keys) > MAX_MARKS:
        raise UnreadableFile(Message("Mark at most {limit} ranges.", limit=MAX_MARKS))
    marks = []
    for key in keys:
        if match := _CELLS.fullmatch(key):
            edges: list[float] = [
                column_index(match[2]),
                int(match[3]),
                column_index(match[4]),
                int(match[5]),
            ]
        elif match := _BOX.fullmatch(key):
            edges = [float(edge) for edge in match.groups()[1:]]
        else:
            raise _no_such_range(key)
        (left, right), (top, bottom) = sorted(edges[::2]), sorted(edges[1::2])
        choice = log.choose(key, Message("A marked range"), options, None)
        log.reading.choices.append(choice)
        marks.append(
            Mark(key, int(match[1]), Box(left, top, right, bottom), match.re is _BOX, choice.value or "")
        )
    return marks


def _no_such_range(key: str) -> UnreadableFile:
    return UnreadableFile(
        Message(
            "“{key}” is no range of this file. Write mark.1.B14:J14 for cells of the first sheet, or "
            "mark.3.0.1,0.4,0.9,0.5 for a box on the third page of a PDF.",
            key=key[:60],
        )
    )


def take_marked(
    marks: list[Mark], sheets: list[Sheet], boxed: list[Sheet], log: Log
) -> tuple[list[Sheet], list[Sheet]]:
    """The sheets without the marked cells, and a table for each mark. `boxed` has the cells of each box."""
    rest, tables, boxes = list(sheets), [], iter(boxed)
    for number, mark in enumerate(marks, 1):
        if not 0 < mark.sheet <= len(sheets) or mark.is_box != bool(sheets[0].page):
            raise _no_such_range(mark.key)
        source = sheets[mark.sheet - 1]
        rest[mark.sheet - 1] = _without(mark, rest[mark.sheet - 1])
        sheet = replace(next(boxes), index=source.index) if mark.is_box else _cut_out(mark, source)
        if mark.meaning == "skip" or not sheet.rows:
            text = (
                Message("The range is left out, as you chose.")
                if sheet.rows
                else Message("The marked range is empty.")
            )
            log.skip("mark", source.place(int(mark.area.top)), text)
            continue
        sheet = replace(sheet, sources=[source], blocks={}, unsplit={}, hidden=False, role=mark.meaning)
        parts = turn_tables(sheet)
        if not any(heading_bands(row) or numbered_bands(row) for part in parts for row in part.rows):
            parts = _headed(sheet, mark, number, log)
        tables += parts
    return rest, tables


def _holds(mark: Mark, sheet: Sheet, number: int, column: int) -> bool:
    box = sheet.boxes.get((number, column)) if mark.is_box else Box(column, number, column, number)
    return box is not None and mark.area.holds_centre_of(box)


def _without(mark: Mark, sheet: Sheet) -> Sheet:
    """A row that loses all its figures goes whole. A marked heading stays for the rows that are not marked."""
    rows = []
    for row in sheet.rows:
        cells = ["" if _holds(mark, sheet, row.number, c) else cell for c, cell in enumerate(row.cells)]
        if cells == row.cells or heading_bands(row) or not re.search(r"\d", row.text()):
            rows.append((row.number, list(row.cells)))
        elif sum(1 for cell in cells if plain_number(cell)) >= _FEWEST_FIGURES:
            rows.append((row.number, cells))
    return replace(sheet, rows=filled_rows(rows), sources=sheet.sources or [sheet])


def _cut_out(mark: Mark, sheet: Sheet) -> Sheet:
    """With the rows' names, if those stand to the left of the range."""
    left, top, right, bottom = map(int, mark.area)

    def cells(row: Row) -> list[Cell]:
        names = ["" if plain_number(cell) else cell for cell in row.cells[:left]]
        return [*names, *row.cells[left : right + 1]]

    rows = (
        row
        for row in sheet.rows
        if top <= row.number <= bottom and any(c != "" for c in row.cells[left : right + 1])
    )
    return replace(sheet, rows=filled_rows((row.number, cells(row)) for row in rows))


def _headed(sheet: Sheet, mark: Mark, number: int, log: Log) -> list[Sheet]:
    """Figures without a heading take the one above them, or else are counted as octaves."""
    sheet = _as_rows(sheet)
    columns = sorted({c for row in sheet.rows for c, cell in enumerate(row.cells) if plain_number(cell)})
    if len(columns) < _FEWEST_FIGURES:
        log.skip_data(
            "mark",
            sheet.place(sheet.rows[0].number),
            Message("The marked range has too few figures for a spectrum."),
        )
        return []
    above = _heading_above(sheet, mark)
    bands = heading_bands(above)
    if (
        not sheet.transposed
        and not sheet.columns
        and not mark.is_box
        and bands
        and {*columns} <= {*range(len(above.cells))}
        and len(bands.keys() & {*columns}) >= _FEWEST_FIGURES
    ):
        return [replace(sheet, rows=[Row(0, list(above.cells)), *sheet.rows])]
    columns = list(range(columns[0], columns[-1] + 1))
    names: list[Cell] = [above.at(column) for column in sorted(bands)]
    if len(names) != len(columns):
        names = _counted_bands(len(columns), number, sheet, log)
    return [replace(sheet, rows=[Row(0, [*[""] * columns[0], *names]), *sheet.rows])]


def _as_rows(sheet: Sheet) -> Sheet:
    """One column of figures is one spectrum. So is one cell of figures with spaces between them."""
    figures = [
        (row.number, c) for row in sheet.rows for c, cell in enumerate(row.cells) if plain_number(cell)
    ]
    if len(figures) > 1 and len({column for _, column in figures}) == 1:
        column = figures[0][1]
        rows = [row for row in sheet.rows if figures[0][0] <= row.number <= figures[-1][0]]
        turned = Row(column + 1, [row.at(column) for row in rows])
        return replace(sheet, rows=[turned], transposed=True, columns=[row.number for row in rows], merged={})
    if len(figures) >= _FEWEST_FIGURES:
        return sheet
    rows = []
    for row in sheet.rows:
        words, cells = row.text().split(), list[Cell]()
        while words and (plain_number(words[-1]) or is_blank(words[-1])):
            cells.insert(0, words.pop())
        rows.append(Row(row.number, [" ".join(words), *cells]))
    first = next(column for column, cell in enumerate(sheet.rows[0].cells) if cell_text(cell))
    return replace(sheet, rows=rows, columns=[first] * max(len(row.cells) for row in rows))


def _heading_above(sheet: Sheet, mark: Mark) -> Row:
    [source] = sheet.sources

    def top(row: Row) -> float:
        return source.row_box(row.number).top if mark.is_box else row.number

    above = (row for row in reversed(source.rows) if heading_bands(row) and top(row) < mark.area.top)
    return next(above, Row(0, []))


def _counted_bands(count: int, number: int, sheet: Sheet, log: Log) -> list[Cell]:
    """A heading for each of the figures. One after 8 kHz is checked as their total."""
    key, octaves = f"first_band.{number}", [str(hz) for hz in BANDS_HZ]
    if count == len(octaves) and key not in log.answers:
        log.assume(
            "eight_bands", Message("Eight marked figures were taken as the octaves from 63 Hz to 8 kHz.")
        )
        return [*octaves]
    question = Message("The marked figures have no headings. Which octave band is the first of them?")
    options: dict[str, Text] = {hz: f"{hz} Hz" for hz in octaves[:4]}
    if count > len(octaves):
        options["last"] = Message("The last eight are 63 Hz to 8 kHz")
    answer = log.ask(key, question, options, code="first_band", at=sheet.place(sheet.rows[0].number))
    first = answer or ("last" if count > len(octaves) + 1 else octaves[0])
    if first == "last":
        return [*[""] * (count - len(octaves)), *octaves]
    return [*[*octaves[octaves.index(first) :], "Total"][:count]]

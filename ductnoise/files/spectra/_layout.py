"""Finding the tables in a sheet: their headings, titles and rows."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ductnoise.files._grid import Row, Sheet, cell_text, fold
from ductnoise.files._numbers import is_blank, plain_number
from ductnoise.files._units import UNITS
from ductnoise.files.limits import MAX_COLUMNS
from ductnoise.files.spectra._bands import (
    OCTAVES_HZ,
    Band,
    band_of,
    heading_bands,
    lone_bands,
    numbered_bands,
    octave_run,
)
from ductnoise.files.spectra._surroundings import (
    end_of_table,
    heads_columns,
    is_prose,
    is_text,
    own_notes,
    own_titles,
    speaking,
)
from ductnoise.files.spectra._words import (
    A_WEIGHTED,
    BAND_WORDS,
    C_WEIGHTED,
    FREQUENCY,
    POWER,
    PRESSURE,
    heading_use,
    role_in,
)

_TITLE_ROWS = 4
_SERIES = ("size_mm", "diameter_mm", "width_mm", "height_mm", "length_mm", "flow_m3h")
_HEADING_ROWS = 2  # on each side of the bands' row


@dataclass
class Table:
    sheet: Sheet
    header: Row
    bands: dict[int, Band]
    above: list[Row]  # the heading's upper rows, nearest first
    below: list[Row]  # its rows of units
    titles: list[Row]
    body: list[Row] = field(default_factory=list)
    has_numbered_bands: bool = False
    own_titles: list[Row] = field(default_factory=list)  # those of `titles` that surely speak of this table
    notes: list[Row] = field(default_factory=list)  # likewise, of the rows after its last figures
    beyond: list[Row] = field(default_factory=list)  # what follows its end, such as a table of dimensions
    nearby: tuple[str, ...] = ()  # the other text of its sheet or page

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in (self.header, *self.above, *self.below, *self.body))

    def has_figures(self, row: Row) -> bool:
        return any(map(plain_number, map(row.at, self.bands)))

    def count_figures(self) -> int:
        return sum(1 for row in self.body for column in self.bands if plain_number(row.at(column)))

    def heading(self, column: int) -> str:
        """A column's own heading, with the unit beneath it."""
        return " ".join(filter(None, (cell_text(row.at(column)) for row in (self.header, *self.below))))

    def heading_above(self, column: int, *, spanning: bool = False) -> str:
        """The text over a column; with `spanning`, also that of a merged cell that begins to its left."""
        texts = []
        for row in self.above:
            start = column
            while spanning and start > 0 and row.at(start) == "" and start - 1 not in self.bands:
                start -= 1
            texts.append(cell_text(row.at(start)))
        return " ".join(filter(None, reversed(texts)))

    def repeats(self, other: "Table") -> bool:
        """Whether this is the other's heading again, as after a page break."""
        said, said_before = (_evidence(table.own_titles) for table in (self, other))
        if not all(map(is_prose, self.titles)):  # it has a duty of its own
            return False
        # A title of its own, or a note between the two, may make its figures something else.
        if other.sheet.blocks or (self.titles and said != said_before) or _evidence(other.notes):
            return False
        return all(
            [row.cells for row in mine] == [row.cells for row in theirs]
            for mine, theirs in (
                ([self.header], [other.header]),
                (self.below, other.below),
                (self.above, other.above),
            )
        )


def _evidence(rows: list[Row]) -> set[str]:
    text = fold(" ".join(row.text() for row in rows))
    cues = [cue.pattern for cue in (POWER, PRESSURE, A_WEIGHTED, C_WEIGHTED) if cue.search(text)]
    return set(filter(None, [*cues, role_in(text, "silencers", is_label=False)]))


def find_tables(sheet: Sheet, header_number: int | None = None) -> list[Table]:
    """The tables of a sheet in which the bands run across."""
    if header_number is not None:
        chosen = [(i, row) for i, row in enumerate(sheet.rows) if row.number == header_number]
        return _tables(sheet, [(i, _any_bands(row)) for i, row in chosen])
    if tables := _headed_by(heading_bands, sheet):
        return tables
    if any(BAND_WORDS.search(fold(row.text())) for row in sheet.rows[: None if sheet.blocks else 30]):
        tables = [
            replace(table, has_numbered_bands=True) for table in _headed_by(numbered_bands, sheet, first=True)
        ]
    return [table for table in tables or _headed_by(lone_bands, sheet) if table.count_figures()]


def _any_bands(row: Row) -> dict[int, Band]:
    return {column: band for column, cell in enumerate(row.cells) if (band := band_of(cell))}


def _headed_by(
    bands_of: Callable[[Row], dict[int, Band]], sheet: Sheet, *, first: bool = False
) -> list[Table]:
    headers = [(index, bands) for index, row in enumerate(sheet.rows) if (bands := bands_of(row))]
    headers = [(index, bands) for index, bands in headers if not heads_sizes(sheet, index, bands)]
    if first:  # a row of small losses can look like band numbers
        headers = [
            (i, bands) for i, bands in headers if sheet.rows[i].cells == sheet.rows[headers[0][0]].cells
        ]
    # A row that gives only its sizes, 250, 500 and 1000, has them outside the table's band columns.
    top = headers[0][1] if headers else {}
    return _tables(sheet, [(i, bands) for i, bands in headers if len(bands) > 4 or bands.keys() & top.keys()])


def heads_sizes(sheet: Sheet, index: int, bands: dict[int, Band]) -> bool:
    """Whether a row such as "Diameter 100 125 160 200 250 315" only looks like frequencies."""
    centres = {band.hz for band in bands.values()}
    around = fold(" ".join(row.text() for row in sheet.rows[max(index - 2, 0) : index + 2]))
    if octave_run(bands) or max(centres) > 2500 or FREQUENCY.search(around) or BAND_WORDS.search(around):
        return False
    use = heading_use(sheet.rows[index].text(0, min(bands))) if min(bands) == 1 else None
    if centres <= OCTAVES_HZ:
        return min(centres) > 125 and (bool(sheet.blocks) or use in _SERIES)
    return bool(sheet.blocks) or use in _SERIES


def _tables(sheet: Sheet, headers: list[tuple[int, dict[int, Band]]]) -> list[Table]:
    found: list[Table] = []
    before = sheet.rows[: headers[0][0]] if headers else []
    for (index, bands), (end, _) in pairwise([*headers, (len(sheet.rows), {})]):
        table = Table(sheet, sheet.rows[index], bands, [], [], [], sheet.rows[index + 1 : end])
        while table.body and len(table.below) < _HEADING_ROWS and _is_units_row(table.body[0], table):
            table.below.append(table.body.pop(0))
        _take_rows_above(table, before, found[-1] if found else None)
        _release_velocities(table)
        _spread_merged_bands(table)
        _make_room_for_names(table)
        found.append(table)
        before = table.body
    tables: list[Table] = []
    for table in found:
        _find_end(table)
        if tables and table.repeats(last := tables[-1]):
            last.body += last.notes + table.titles + table.body
            last.notes, last.beyond = table.notes, last.beyond + table.beyond
        else:
            tables.append(table)
    return tables


def _find_end(table: Table) -> None:
    rows = table.body
    end = end_of_table(table.sheet, table.header, table.bands, rows)
    while end and _follows_the_figures(rows[end - 1], table):
        end -= 1
    table.body, table.notes = rows[:end], own_notes(rows[end:])
    table.beyond = rows[end + len(table.notes) :]


def _follows_the_figures(row: Row, table: Table) -> bool:
    """A note or a fact, and not a row that failed to give a spectrum."""
    sheet = table.sheet
    if row.number in sheet.unsplit or any(
        (row.number, column) in sheet.uncalculated for column in table.bands
    ):
        return False
    return (
        is_text(row) and sum(cell != "" for cell in row.cells) < 3 and (is_prose(row) or len(table.bands) > 2)
    )


def _is_units_row(row: Row, table: Table) -> bool:
    if _numbers_the_bands(row, table) and not table.has_figures(table.header):
        return True
    if any(plain_number(cell) for cell in row.cells):
        return _numbers_the_bands(row, table) and bool(row.at(0) == "" or BAND_WORDS.search(fold(row.text())))
    if min(c for c, cell in enumerate(row.cells) if cell != "") > max(table.bands, default=MAX_COLUMNS):
        return True  # it heads the columns after the bands
    labels = [column for column in table.bands if not is_blank(row.at(column))]
    if labels and row.at(0) == "" and heading_use(row.text(0, min(table.bands))) in UNITS:
        return True  # "Face velocity, fpm" beside "Insertion loss, dB"
    units = sum(
        bool(re.fullmatch(r"[(\[].{1,10}[)\]]|mm|pa|cfm|m3/h|[\d.,]+ ?(m/s|fpm)", fold(cell_text(cell))))
        for cell in row.cells
    )
    return len(labels) > len(table.bands) / 2 or (units > 0 and row.at(0) == "") or units > 1


def _numbers_the_bands(row: Row, table: Table) -> bool:
    return len(table.bands) > 4 and {c: b.hz for c, b in numbered_bands(row).items()} == {
        column: band.hz for column, band in table.bands.items()
    }


def _take_rows_above(table: Table, before: list[Row], last: Table | None) -> None:
    """Move the rows that belong to this table's heading and title out of those that precede it."""
    blocks = table.sheet.blocks

    def is_heading(row: Row) -> bool:
        is_apart = blocks.get(row.number) != blocks.get(table.header.number) or (
            table.sheet.transposed and row.number < 0
        )
        return not (is_apart or any(map(plain_number, row.cells)) or row.number in table.sheet.unsplit)

    first_band = min(table.bands, default=0)
    if len({band.hz for band in table.bands.values()}) < len(table.bands):
        # Repeated bands need their labels, even from above a note.
        for back, row in enumerate(reversed(before[-_TITLE_ROWS:]), 1):
            if len(row.cells) > 1:
                if is_heading(row):
                    before.append(before.pop(-back))
                break
    while before and len(table.above) < _HEADING_ROWS * (2 if table.sheet.page else 1):
        row = before[-1]
        if _numbers_the_bands(row, table):
            table.above.append(
                Row(row.number, ["" if c in table.bands else v for c, v in enumerate(row.cells)])
            )
            before.pop()
        elif is_heading(row) and _is_upper_heading(row, table, first_band):
            table.above.append(before.pop())
        else:
            break
    own = own_titles(before, min(row.number for row in (table.header, *table.above)))
    table.own_titles = speaking(own)
    start = 0
    if last and blocks:  # in a document, whatever stands between two tables
        start = end_of_table(table.sheet, last.header, last.bands, before)
        start += len(own_notes(before[start : len(before) - len(own)]))
    elif last:
        start = len(before)
    start = min(start, len(before) - len(own))
    table.titles, before[start:] = before[start:], []


def _is_upper_heading(row: Row, table: Table, first_band: int) -> bool:
    below = [table.header, *table.above][-1]
    step = table.body[0].number - [table.header, *table.below][-1].number if table.body else 1
    has_row_between = table.above and below.at(0) != "" and not heading_use(cell_text(below.at(0)))
    if heads_columns(row) and (has_row_between or below.number - row.number > step):
        return False  # it is another table's
    if len(row.cells) > max(first_band, 1):
        return True
    filled = [column for column, cell in enumerate(row.cells) if cell != ""]
    # The first line of a wrapped heading.
    if filled[0] and (table.sheet.blocks or cell_text(table.header.at(filled[0])).startswith(("(", "["))):
        return True
    return len(filled) > 1 and any(
        table.header.at(column) == "" and heading_use(cell_text(row.at(column))) for column in filled
    )


def _release_velocities(table: Table) -> None:
    """Under "Pressure drop", 500, 1000 and 2000 are feet per minute."""
    octaves = octave_run(table.bands)
    for row in table.above if octaves else []:
        is_drop = False
        for column, cell in enumerate(table.header.cells):
            if row.at(column) != "":
                is_drop = heading_use(cell_text(row.at(column))) == "pressure_drop_pa"
            is_drop = is_drop and column not in octaves and bool(plain_number(cell))
            if is_drop:
                table.bands.pop(column, None)


def _spread_merged_bands(table: Table) -> None:
    """One band over two columns, such as "63" over "in" and "out"."""
    columns = sorted(table.bands)
    if table.below and len(columns) > 2 and len(steps := {b - a for a, b in pairwise(columns)}) == 1:
        for offset in range(1, steps.pop()):
            if all(
                table.header.at(c + offset) == "" and table.below[0].at(c + offset) != "" for c in columns
            ):
                table.bands.update({column + offset: table.bands[column] for column in columns})


def _make_room_for_names(table: Table) -> None:
    """A heading copied without its empty first cell stands one column to the left of its figures."""
    rows = [row for row in table.body[:20] if table.has_figures(row)]
    if (
        0 in table.bands
        and rows
        and all(
            len(row.cells) > len(table.header.cells) and not plain_number(row.at(0)) and row.at(0) != ""
            for row in rows
        )
    ):
        table.bands = {column + 1: band for column, band in table.bands.items()}
        table.header = Row(table.header.number, ["", *table.header.cells])
        table.below = [Row(row.number, ["", *row.cells]) for row in table.below]

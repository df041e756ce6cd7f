"""From a table's rows to series: the rows that make one measurement, without those that cannot be used."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ductnoise.engine.read.measurements import HIGHEST_READING_DB, LOWEST_READING_DB, MAX_READINGS
from ductnoise.files._grid import Row, cell_text, fold
from ductnoise.files._numbers import is_blank, plain_number
from ductnoise.files.meters import _words as words
from ductnoise.files.meters._tables import Run, Table
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Text
from ductnoise.files.spectra._spectrum import Figures
from ductnoise.i18n import Message

_ROWS_ARE: dict[str, Text] = {
    "mean": Message("Intervals of one measurement, to be averaged"),
    "each": Message("Separate measurements"),
}
_SURPLUS_CELLS = 3  # a row this much longer than its heading has slipped, as decimal commas make it do in CSV
_LONGEST_DURATION = 1e9


@dataclass
class Series:
    table: Table
    run: Run
    name: str
    weighting: str | None  # as the file states it
    is_named_leq: bool
    is_background: bool
    rows: list[Row] = field(default_factory=list)
    figures: list[Figures] = field(default_factory=list)
    totals_dba: list[float] = field(default_factory=list)  # the meter's own LAeq

    @property
    def durations(self) -> list[float] | None:
        """Of the rows, if the file states every one and they differ."""
        column = _column_headed(self.table, words.DURATION)
        found = [] if column is None else [words.duration(row.at(column)) or 0 for row in self.rows]
        return found if len(set(found)) > 1 and 0 < min(found) <= max(found) < _LONGEST_DURATION else None


def read_series(table: Table, number: int, log: Log) -> Iterator[Series]:
    runs = _mean_level_runs(table)
    if not runs:
        message = Message("These bands are maxima, minima or percentiles. A measurement needs Leq.")
        log.skip_data("not_leq", table.sheet.place(table.heading[-1].number), message)
        return
    rows = _usable_rows(table, [column for run in runs for column in run.columns.values()], log)
    names, total = _names(table, rows, number, log), _column_headed(table, words.TOTAL_LAEQ)
    backgrounds = _backgrounds(table, rows)
    for run in runs:
        found: dict[tuple[str | int, str | None, bool], Series] = {}
        odd: list[int] = []
        over_table = _weighting_of_table(table, rows)
        for row, name, is_background in zip(rows, names, backgrounds, strict=True):
            label = fold(_label(table, row))
            weighting = words.weighting_in(run.words) or words.weighting_in(label) or over_table
            figures = _figures(row, run, odd)
            if not figures:
                continue
            key = fold(name).rstrip(".") if isinstance(name, str) else name, weighting, is_background
            if key not in found:
                is_leq = any(words.EQUIVALENT.search(text) for text in (run.words, label, _corner(table)))
                shown = name if isinstance(name, str) else words.without_quantity(_label(table, row))
                found[key] = Series(table, run, shown, weighting, is_leq, is_background)
            series = found[key]
            series.rows.append(row)
            series.figures.append(figures)
            if total is not None and (stated := plain_number(row.at(total))):
                series.totals_dba.append(stated.readings[0])
        if odd:
            message = Message("Cells that hold no possible level were left out: {count}.", count=len(odd))
            log.warn("not_a_level", table.sheet.place(odd[0]), message)
        yield from found.values()


def _mean_level_runs(table: Table) -> list[Run]:
    """Of a meter's several spectra the best: named Leq, of each interval alone, in thirds, and unweighted."""

    def merit(run: Run) -> tuple[bool, ...]:
        is_leq = words.EQUIVALENT.search(run.words) is not None
        return is_leq, "eq dt" in run.words, run.in_thirds, words.weighting_in(run.words) == "Z"

    runs = [run for run in table.runs if merit(run)[0] or not words.OTHER_QUANTITY.search(run.words)]
    if not any(merit(run)[0] for run in runs) and any(map(words.is_other_quantity, _corner_cells(table))):
        return []
    best = max(map(merit, runs), default=None)
    return [run for run in runs if merit(run) == best]


def _usable_rows(table: Table, columns: list[int], log: Log) -> list[Row]:
    flags = [column for column in table.beside if any(map(words.OVERLOAD.search, table.headings(column)))]
    width, place = max(len(row.cells) for row in table.heading), table.sheet.place
    kept: list[Row] = []
    overloaded: list[Row] = []
    others: list[Row] = []
    slipped: list[Row] = []
    idle: list[Row] = []
    for row in table.rows:
        if row.number in table.sheet.unsplit:
            slipped.append(row)
        elif sum(plain_number(row.at(column)) is not None for column in columns) < 2:
            continue  # an event, a note or a row without levels
        elif len(row.cells) >= width + _SURPLUS_CELLS:
            slipped.append(row)
        elif any(words.is_other_quantity(row.at(column)) for column in table.beside if column < min(columns)):
            others.append(row)
        elif any(words.is_set(row.at(column)) for column in flags) or _is_marked(table, row):
            overloaded.append(row)
        elif any(words.is_set_aside(row.at(column)) for column in table.beside) or _is_zeros(row, columns):
            idle.append(row)
        else:
            kept.append(row)
    summaries = [row for row in kept if any(words.is_summary(row.at(column)) for column in table.beside[:6])]
    if 0 < len(summaries) < len(kept):
        numbers = {row.number for row in summaries}
        kept = [row for row in kept if row.number not in numbers]
        log.skip(
            "summary", place(summaries[0].number), Message("A total or a mean of other rows is left out.")
        )
    if overloaded:
        message = Message(
            "Rows that the meter marks as overloaded or invalid were dropped: {count}.", count=len(overloaded)
        )
        log.skip_data("overloaded", place(overloaded[0].number), message)
    if idle:
        message = Message(
            "Rows that are paused, excluded, for calibration or all zeros were dropped: {count}.",
            count=len(idle),
        )
        log.skip_data("set_aside", place(idle[0].number), message)
    if slipped:
        message = Message(
            "Rows whose cells do not match the headings were dropped: {count}.", count=len(slipped)
        )
        log.skip_data("misaligned", place(slipped[0].number), message)
    if others:
        labels = ", ".join(list(dict.fromkeys(_label(table, row) for row in others))[:12])
        log.skip(
            "not_leq", place(others[0].number), Message("Only Leq is read, and not {labels}.", labels=labels)
        )
    return kept


def _is_zeros(row: Row, columns: list[int]) -> bool:
    return not any(number.readings[0] for column in columns if (number := plain_number(row.at(column))))


def _backgrounds(table: Table, rows: list[Row]) -> list[bool]:
    """For each row, whether it was taken with the plant off. Such rows are never averaged with the others."""
    states = [c for c in table.beside if any(map(words.PLANT_STATE.search, table.headings(c)))]
    return [
        any(words.is_background(row.at(column)) for column in table.beside)
        or any(words.is_off(row.at(column)) for column in states)
        for row in rows
    ]


def _is_marked(table: Table, row: Row) -> bool:
    past_heading = range(max(len(each.cells) for each in table.heading), len(row.cells))
    return any(words.marks_overload(row.at(column)) for column in (*table.beside, *past_heading))


def _names(table: Table, rows: list[Row], number: int, log: Log) -> list[str | int]:
    """Rows of one name are averaged. A number stands for a row that is a measurement by itself."""
    named = [c for c in table.beside if any(map(words.NAME.fullmatch, table.headings(c)))]
    named = named or [column for column in table.beside[:3] if _holds_names(table, rows, column)][:1]
    is_timed = any(words.TIME.search(text) for column in table.beside for text in table.headings(column))
    is_timed |= any(words.is_clock(row.at(column)) for row in rows[:1] for column in table.beside)
    is_labelled = not named and any(_is_place(row.at(c)) for row in rows[:1] for c in table.beside[:1])
    usual = "mean" if (is_timed and not is_labelled) or len(rows) > MAX_READINGS else "each"
    choice = log.choose(f"rows.{number}", Message("The rows are"), _ROWS_ARE, usual)
    if len(rows) > 1:
        log.reading.choices.append(choice)
    if choice.value == "each":
        return [row.number for row in rows]
    return [" ".join(cell_text(row.at(column)) for column in named).strip()[:200] for row in rows]


def _holds_names(table: Table, rows: list[Row], column: int) -> bool:
    """Words in every row, and not always the same, under a heading that says nothing else of them."""
    headings, cells = " | ".join(table.headings(column)), {row.at(column) for row in rows}
    if any(each.search(headings) for each in (words.TIME, words.NO_NAME, words.OVERLOAD)):
        return False
    return len(cells) > 1 and all(
        isinstance(cell, str) and cell[:1].isalpha() and not words.is_clock(cell) for cell in cells
    )


def _is_place(cell: str | float) -> bool:
    """Words with a figure or a space, as "Pos 1" has and a meter's "Run" has not."""
    return isinstance(cell, str) and cell[:1].isalpha() and not cell.isalpha() and not words.is_clock(cell)


def _label(table: Table, row: Row) -> str:
    first_band = min(column for run in table.runs for column in run.columns.values())
    cells = (row.at(column) for column in table.beside[:6] if column < first_band)
    return " ".join(cell for cell in cells if isinstance(cell, str) and cell and not plain_number(cell))[:200]


def _corner_cells(table: Table) -> list[str]:
    """What stands before the bands in a table with a single column of labels, and in a title over it."""
    if len(table.beside) <= 1:
        return [text for column in table.beside for text in table.headings(column)]
    return [fold(row.text()) for row in table.heading if sum(cell != "" for cell in row.cells) == 1]


def _corner(table: Table) -> str:
    return " | ".join(_corner_cells(table))


def _weighting_of_table(table: Table, rows: list[Row]) -> str | None:
    """A heading that is only "LAeq", or that stands over figures, may be that of a column of totals."""
    if len(table.beside) == 1 and any(plain_number(row.at(table.beside[0])) for row in rows[:1]):
        titles = [row for row in table.heading if sum(cell != "" for cell in row.cells) == 1]
        return words.weighting_in(" | ".join(fold(row.text()) for row in titles))
    texts = [text for text in _corner_cells(table) if not words.TOTAL_LAEQ.fullmatch(text)]
    return words.weighting_in(" | ".join(texts))


def _column_headed(table: Table, heading: re.Pattern[str]) -> int | None:
    return next((c for c in table.beside if any(map(heading.fullmatch, table.headings(c)))), None)


def _figures(row: Row, run: Run, odd: list[int]) -> Figures:
    """`odd` gathers the row's number for each cell that is neither a level nor blank."""
    figures = {}
    for hz, column in run.columns.items():
        number = plain_number(cell := row.at(column))
        # No level has a thousands separator, so of two readings the smaller is meant.
        is_plain = number is not None and not number.is_bound and not str(cell).startswith("(")
        if number and is_plain and LOWEST_READING_DB <= number.readings[0] <= HIGHEST_READING_DB:
            figures[hz] = number.readings[0]
        elif not is_blank(cell) and 50 <= hz <= 10_000:
            odd.append(row.number)
    return figures

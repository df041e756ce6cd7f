"""Finding the runs of bands in a sheet, and what stands over each."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ductnoise.files._grid import Cell, Row, Sheet, cell_text, fold
from ductnoise.files._numbers import parse_number, plain_number
from ductnoise.files.limits import MAX_COLUMNS
from ductnoise.files.spectra._bands import OCTAVES_HZ, Band, band_of

_FEWEST_BANDS = 5
_ROWS_ABOVE = 2  # that may belong to a heading
_ABOVE_ANY_LEVEL_HZ = 200  # a figure of this size is a frequency, and never a level
_MOST_TRANSPOSED_ROWS = 200


@dataclass
class Run:
    """The columns of one spectrum."""

    columns: dict[float, int]  # by frequency
    words: str  # all that the heading says of it but the frequencies, folded

    @property
    def in_thirds(self) -> bool:
        return not OCTAVES_HZ.issuperset(self.columns)


@dataclass
class Table:
    sheet: Sheet
    heading: list[Row]
    runs: list[Run]
    rows: list[Row]
    beside: list[int]  # the columns that hold no band

    def headings(self, column: int) -> list[str]:
        return [fold(cell_text(cell)) for row in self.heading if (cell := row.at(column)) != ""]


def find_tables(sheet: Sheet) -> list[Table]:
    """With the bands across the page, or failing that down it."""
    return list(_across(sheet)) or list(_across(_transposed(sheet)))


def _transposed(sheet: Sheet) -> Sheet:
    """From the row over the first frequency down, so that a preamble does not become columns."""
    is_band = [any(map(band_of, row.cells[:3])) for row in sheet.rows[:_MOST_TRANSPOSED_ROWS]]
    first = next((k for k in range(len(is_band)) if all(is_band[k : k + _FEWEST_BANDS])), 0)
    while first and _is_low_band(next((cell for cell in sheet.rows[first - 1].cells if cell != ""), "")):
        first -= 1
    rows = sheet.rows[max(first - _ROWS_ABOVE, 0) : _MOST_TRANSPOSED_ROWS]
    rows = [row for row in rows if len(row.cells) > 1]
    width = min(max((len(row.cells) for row in rows), default=0), MAX_COLUMNS)
    columns = [Row(column + 1, [row.at(column) for row in rows]) for column in range(width)]
    return Sheet(sheet.name, columns, sheet.hidden, transposed=True)


def _across(sheet: Sheet) -> Iterator[Table]:
    rows = sheet.rows
    found = [(k, runs) for k, row in enumerate(rows) if (runs := _runs_of(row, rows[k - 1] if k else None))]
    for (k, runs), end in zip(found, [*(k for k, _ in found[1:]), len(rows)], strict=False):
        columns = [column for run in runs for column in run.values()]
        above = [row for row in rows[max(k - _ROWS_ABOVE, 0) : k] if not _has_levels(row, columns)]
        below = [row for row in rows[k + 1 : min(k + 2, end)] if _is_row_of_words(row, columns)]
        heading = [*above, rows[k], *below]
        width = max(len(row.cells) for row in heading)
        beside = [column for column in range(width) if not _is_band_column(rows[k].at(column))]
        described = [Run(run, _words_over(run, rows[k], [*above, *below])) for run in runs]
        yield Table(sheet, heading, described, rows[k + 1 + len(below) : end], beside)


def _has_levels(row: Row, columns: list[int]) -> bool:
    return sum(plain_number(row.at(column)) is not None for column in columns) > len(columns) / 2


def _is_row_of_words(row: Row, columns: list[int]) -> bool:
    """Units or quantities under the frequencies."""
    cells = [cell_text(cell) for column in columns if (cell := row.at(column)) != ""]
    return bool(cells) and all(cell.lstrip("[(")[:1].isalpha() for cell in cells)


def _is_band_column(cell: Cell) -> bool:
    return band_of(cell) is not None or _is_low_band(cell)


def _is_low_band(cell: Cell) -> bool:
    """6.3 to 10 Hz, which meters have and the list of bands lacks."""
    number = parse_number(cell)
    return number is not None and number.readings[0] in (6.3, 8, 10)


def _runs_of(row: Row, above: Row | None) -> list[dict[float, int]]:
    if len(row.cells) < _FEWEST_BANDS:
        return []
    bands = {column: band for column, band in enumerate(map(band_of, row.cells)) if band}
    if sum(band.hz >= _ABOVE_ANY_LEVEL_HZ for band in bands.values()) < 3:
        return []
    # Some meters give every quantity of one band before the next band, and name the quantities in the row above.
    alternates = any(first == second for first, second in pairwise(bands.values()))
    by_label: dict[tuple[str, Cell], dict[int, Band]] = defaultdict(dict)
    for column, band in bands.items():
        by_label[band.label, above.at(column) if above and alternates else ""][column] = band
    runs = [run for some in by_label.values() for run in _split_at_repeats(some)]
    return [run for run in runs if len(run) >= _FEWEST_BANDS and max(run) >= 1000]


def _split_at_repeats(bands: dict[int, Band]) -> list[dict[float, int]]:
    """Where frequencies repeat, a new spectrum starts wherever they fall. Otherwise their order is free."""
    repeats = len({band.hz for band in bands.values()}) < len(bands)
    runs: list[dict[float, int]] = [{}]
    for column, band in bands.items():
        if repeats and runs[-1] and band.hz <= max(runs[-1]):
            runs.append({})
        runs[-1][band.hz] = column
    return runs


def _words_over(run: dict[float, int], frequencies: Row, others: list[Row]) -> str:
    columns = sorted(run.values())
    while _is_low_band(frequencies.at(columns[0] - 1)):  # a merged heading stands over the first band
        columns.insert(0, columns[0] - 1)
    labels = [band.label for column in columns if (band := band_of(frequencies.at(column)))]
    texts = [*labels, *(cell_text(row.at(column)) for row in others for column in columns)]
    return " | ".join(dict.fromkeys(fold(text) for text in texts if text))

"""Some PDF viewers copy each cell onto a line of its own. Such a table gets its rows back."""

import re
from itertools import pairwise, takewhile

from ductnoise.files._grid import fold, tidy
from ductnoise.files._numbers import plain_number
from ductnoise.files.spectra._aligned._heading import NUMERIC_USES
from ductnoise.files.spectra._aligned._pieces import is_figure, runs
from ductnoise.files.spectra._bands import band_of
from ductnoise.files.spectra._words import heading_use

_FEWEST_BANDS = 5
_LONGEST_HEADING = 30
_UNIT = re.compile(r"[(\[]?(db.{0,4}|k?hz|mm|pa)[)\]]?", re.I)
_Cell = tuple[int, str]  # a line's index and its text


def unstacked(lines: list[str]) -> list[str]:
    """Each row is gathered on the line of its first cell and the others are emptied, so line numbers hold."""
    short = [len(line) < 12 and _frequency(tidy(line)) > 0 for line in lines]
    if sum(short) < _FEWEST_BANDS:
        return lines
    cells = [(index, text) for index, line in enumerate(lines) if (text := tidy(line))]
    headings = [_with_other_columns(bands, cells) for bands in _band_runs(cells)]
    gathered = list(lines)
    for heading, following in pairwise([*headings, range(len(cells), len(cells))]):
        width = sum(
            bool(_frequency(text)) or heading_use(text) in NUMERIC_USES
            for _, text in cells[heading.start : heading.stop]
        )
        for row in (
            cells[heading.start : heading.stop],
            *_rows(cells[heading.stop : following.start], width),
        ):
            for index, _ in row:
                gathered[index] = ""
            gathered[row[0][0]] = " ".join(text for _, text in row)
    return gathered


def _frequency(text: str) -> float:
    band = band_of(text)
    return band.hz if band and not band.label else 0


def _band_runs(cells: list[_Cell]) -> list[range]:
    """Frequencies that rise. A row of levels may be 63, 50, 40, 32, 25."""
    centres = [_frequency(text) for _, text in cells]
    rising = runs(0 < before < after for before, after in pairwise(centres))
    found: list[range] = []
    for run in (run for run in rising if len(run) >= _FEWEST_BANDS - 1 and centres[run.stop] >= 500):
        is_second = found and found[-1].stop == run.start  # the bands of another spectrum, side by side
        found.append(range(found.pop().start if is_second else run.start, run.stop + 1))
    return found


def _with_other_columns(bands: range, cells: list[_Cell]) -> range:
    """With the numeric columns before the bands, the names' column before those, and the headings after."""

    def use(text: str) -> str | None:
        return heading_use(text) if len(text) < _LONGEST_HEADING and not re.search(r"\d\d", text) else None

    def is_after(cell: _Cell) -> bool:
        is_row_name = fold(cell[1]) in ("lw", "lp", "lwa") and _is_followed_by_figures(cell, cells)
        return bool(use(cell[1]) in NUMERIC_USES or _UNIT.fullmatch(cell[1])) and not is_row_name

    start = bands.start
    while start and use(cells[start - 1][1]) in NUMERIC_USES - {"total"}:
        start -= 1
    if 0 < start < bands.start and use(cells[start - 1][1]):
        start -= 1
    return range(start, bands.stop + len(list(takewhile(is_after, cells[bands.stop : bands.stop + 40]))))


def _is_followed_by_figures(cell: _Cell, cells: list[_Cell]) -> bool:
    following = cells[cells.index(cell) + 1 :][:1]
    return bool(following and plain_number(following[0][1]))


def _rows(cells: list[_Cell], width: int) -> list[list[_Cell]]:
    """The text just before a run of figures names it. Text before that, such as a model, keeps its own line."""
    rows: list[list[_Cell]] = []
    done = 0
    for run in runs(is_figure(text) for _, text in cells):
        start = max(run.start - 1, done)
        while start > done and (cells[start][1][0].islower() or _UNIT.fullmatch(cells[start][1])):
            start -= 1  # a name wrapped over two lines, or followed by its unit
        # Where the names are figures too, only the count parts the rows.
        step = next(
            (n for n in (width + 1, width) if start == run.start and n and len(run) % n == 0), len(run)
        )
        ends = range(run.start + step, run.stop + 1, step)
        rows += [cells[first:stop] for first, stop in pairwise([start, *ends])]
        done = run.stop
    return rows

"""Tables whose bands run down the page, turned so that they run across."""

from dataclasses import replace
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from ductnoise.files._grid import Cell, Row, Sheet, cell_text, filled_rows, fold
from ductnoise.files._numbers import is_blank, plain_number
from ductnoise.files.limits import MAX_COLUMNS
from ductnoise.files.spectra._bands import OCTAVES_HZ, band_of, heading_bands, octave_run
from ductnoise.files.spectra._surroundings import is_text, own_titles
from ductnoise.files.spectra._words import FREQUENCY, heading_use

_LAST_BAND_COLUMN = 8  # how far to the right the frequencies may stand
_FEWEST_BANDS = 3
_FEWEST_BARE_BANDS = 6  # where nothing calls them frequencies, and other tables are near
_MOST_HEADING_ROWS = 12
_NOT_FREQUENCIES = ("size_mm", "diameter_mm", "width_mm", "height_mm", "length_mm", "flow_m3h", "pressure_pa")


class _Run(NamedTuple):
    """Rising frequencies down one column."""

    column: int
    start: int  # indexes of the sheet's rows
    stop: int


def turn_tables(sheet: Sheet) -> list[Sheet]:
    """What is left of the sheet, and a sheet for each table that is turned."""
    runs = _find_runs(sheet)
    if not runs:
        return [sheet]
    rows, done = sheet.rows, 0
    turned: list[Sheet] = []
    kept: list[Row] = []
    tables = _tables(runs, rows)
    for own, following in zip(tables, [*tables[1:], None], strict=True):
        start = _top_of_heading(own[0], sheet, done)
        end = _top_of_heading(following[0], sheet, own[-1].stop) if following else len(rows)
        stop = own[-1].stop + len(list(takewhile(partial(_is_total, run=own[-1]), rows[own[-1].stop : end])))
        before = rows[done:start]
        titles = (
            before
            if not turned and not any(map(heading_bands, before))
            else own_titles(rows[max(done - 1, 0) : start], rows[start].number)
        )
        notes = list(takewhile(is_text, rows[stop:end]))
        if len(notes) < len(rows) - stop:  # more figures follow, which the last lines may head
            heading = rows[stop + len(notes)].number
            notes = notes[: len(notes) - len(own_titles(rows[stop - 1 : stop + len(notes)], heading))]
        turned.append(_turned(sheet, titles, rows[start:stop], notes, own))
        kept += before[: len(before) - len(titles)]
        done = stop
    kept += rows[done + len(notes) :]
    rest = replace(sheet, rows=kept, sources=sheet.sources or [sheet])
    return [rest, *turned] if any(map(heading_bands, kept)) else turned


def _find_runs(sheet: Sheet) -> list[_Run]:
    rows = sheet.rows
    for column in range(_LAST_BAND_COLUMN):
        cells = [row.at(column) for row in rows]
        centres = {cell: band.hz for cell in set(cells) if (band := band_of(cell))}
        runs, start, last_hz = [], 0, 0.0
        for index, hz in enumerate([centres.get(cell, 0) for cell in (*cells, "")] if centres else ()):
            if not last_hz < hz < 4.1 * last_hz:
                if last_hz and index - start >= _FEWEST_BANDS:
                    runs.append(_Run(column, start, index))
                start = index
            last_hz = hz
        has_others = bool(runs) and (bool(sheet.blocks) or any(map(heading_bands, rows)))
        runs = [_with_first_band(run, sheet) for run in runs]
        if runs := [run for run in runs if _is_of_frequencies(run, runs[0], rows, has_others)]:
            return runs
    return []


def _with_first_band(run: _Run, sheet: Sheet) -> _Run:
    """A label merged down beside the bands is copied onto the first one's line alone, and pushes it to the right."""
    above, first = sheet.rows[run.start - 1], sheet.rows[run.start]
    band, following = band_of(above.at(run.column + 1)), band_of(first.at(run.column))
    is_pushed = (
        run.start and len(above.cells) == len(first.cells) + 1 and not plain_number(above.at(run.column))
    )
    if not (is_pushed and band and following and 1 < following.hz / band.hz < 2.1):
        return run
    above.cells[run.column : run.column + 2] = [above.text(run.column, run.column + 2)]
    return run._replace(start=run.start - 1) if band_of(above.at(run.column)) else run


def _is_of_frequencies(run: _Run, first: _Run, rows: list[Row], has_others: bool) -> bool:
    """Ducts' diameters and fans' sizes are 100, 125, 160, 200 too."""
    own = rows[run.start : run.stop]
    bands = heading_bands(Row(0, [row.at(run.column) for row in own]))
    if not bands or not any(plain_number(cell) for row in own for cell in row.cells[run.column + 1 :]):
        return False
    above = rows[max(run.start - 3, 0) : run.start]
    if run != first and own[0].at(run.column) == rows[first.start].at(
        run.column
    ):  # it may share that heading
        above = rows[max(first.start - 3, 0) : first.start] + above
    texts = [cell_text(row.at(run.column)) for row in (*above, own[0])]
    if above and heading_bands(above[-1]):
        return False
    if any(FREQUENCY.search(fold(text)) for text in texts) and not any(map(heading_bands, above)):
        return True
    is_octaves = bool(octave_run(bands)) and {band.hz for band in bands.values()} <= OCTAVES_HZ
    if has_others:
        return is_octaves and len(bands) >= _FEWEST_BARE_BANDS
    is_other = len(texts) > 1 and heading_use(texts[-2]) in _NOT_FREQUENCIES
    return is_octaves or not is_other or max(band.hz for band in bands.values()) > 2000


def _tables(runs: list[_Run], rows: list[Row]) -> list[list[_Run]]:
    """Runs with no heading of their own, such as "Inlet" and "Outlet", stand under that of the first."""
    tables = [[runs[0]]]
    for run in runs[1:]:
        last = tables[-1][-1]
        between = [row for row in rows[last.stop : run.start] if len(row.cells) > run.column + 1]
        is_same = all(_is_total(row, last) for row in between)
        if is_same and run.stop - tables[-1][0].start < MAX_COLUMNS // 2:
            tables[-1].append(run)
        else:
            tables.append([run])
    return tables


def _is_total(row: Row, run: _Run) -> bool:
    """Or another row of figures after the bands, such as a price."""
    figures = row.cells[run.column + 1 :]
    label = row.text(0, run.column + 1)
    is_heading = heading_use(label) in ("model", "type", "size_mm") or FREQUENCY.search(fold(label))
    has_figures = any(map(plain_number, figures)) and all(is_blank(c) or plain_number(c) for c in figures)
    return has_figures and not is_heading and not heading_bands(row)


def _top_of_heading(run: _Run, sheet: Sheet, earliest: int) -> int:
    """The rows above the bands that have a cell over the figures. One label may stand between."""
    rows, start = sheet.rows, run.start
    last_column = max(len(row.cells) for row in rows[run.start : run.stop]) - 1
    for index in range(run.start - 1, max(earliest, run.start - _MOST_HEADING_ROWS) - 1, -1):
        row, below = rows[index], rows[index + 1]
        is_apart = sheet.blocks.get(row.number) != sheet.blocks.get(below.number) or (
            start < run.start
            and below.number - row.number > rows[run.start + 1].number - rows[run.start].number
        )
        follows_bands = index == earliest > 0 and heading_use(row.text(0, run.column + 1)) == "total"
        if is_apart or follows_bands or heading_bands(row) or len(row.cells) > last_column + 3:
            break
        # "Model, KD-450" over several columns of figures is a title.
        is_title = len(row.cells) == run.column + 2 <= last_column and row.at(run.column) != ""
        if len(row.cells) > run.column + 1 and not is_title:
            start = index
        elif index < run.start - 1:
            break
    return start


def _turned(sheet: Sheet, titles: list[Row], rows: list[Row], notes: list[Row], runs: list[_Run]) -> Sheet:
    """Its rows have the numbers of the columns that they were. Titles and notes stay lines."""
    column = runs[0].column
    firsts = {sheet.rows[run.start].number: sheet.rows[run.start - 1] for run in runs if run.start}
    labels = {number: row for number, row in firsts.items() if len(row.cells) <= column + 1 and row in rows}
    rows = [row for row in rows if row not in labels.values()]
    in_runs = {row.number for run in runs for row in sheet.rows[run.start : run.stop]}
    lines: list[list[Cell]] = [[] for _ in range(max(len(row.cells) for row in rows))]
    over: list[Cell] = []
    for row in rows:
        cells = [row.at(index) for index in range(len(lines))]
        if row.number not in in_runs:  # its label may be in any column before the figures
            cells[: column + 1] = [*[""] * column, row.text(0, column + 1)]
            for index in range(column + 1, len(cells)):
                last = sheet.spans.get((row.number, index), index)
                cells[index : last + 1] = [cells[index]] * len(cells[index : last + 1])
        over.append(labels[row.number].text() if row.number in labels else "")
        for line, cell in zip(lines, cells, strict=True):
            line.append(cell)
    numbered = [(index, [*row.cells]) for index, row in enumerate(titles, -len(titles))]
    numbered += [(0, over), *enumerate(lines, 1)]
    numbered += [(index, [row.text()]) for index, row in enumerate(notes, len(lines) + 1)]
    texts = zip(
        [*range(-len(titles), 0), *range(len(lines) + 1, len(numbered) - len(titles))],
        [*titles, *notes],
        strict=True,
    )
    positions = {row.number: index for index, row in enumerate(rows)}
    return replace(
        sheet,
        rows=filled_rows(numbered),
        transposed=True,
        columns=list(positions),
        sources=sheet.sources or [sheet],
        places={number: sheet.place(row.number) for number, row in texts},
        uncalculated={(c + 1, positions[n]) for n, c in sheet.uncalculated if n in positions},
        merged={},
        unsplit={},
        blocks={},
        spans={},
    )

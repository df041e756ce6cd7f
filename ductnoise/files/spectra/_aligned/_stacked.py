"""Some PDF viewers copy each cell onto a line of its own. Such a table gets its rows back."""

from ductnoise.files._grid import tidy
from ductnoise.files._numbers import plain_number
from ductnoise.files.limits import MAX_COLUMNS
from ductnoise.files.spectra._aligned._pieces import is_figure, runs
from ductnoise.files.spectra._bands import band_of

_FEWEST_BANDS = 5


def unstacked(lines: list[str]) -> list[str]:
    """Each row is gathered on the line of its first cell and the others are emptied, so line numbers hold."""
    if len(lines) > MAX_COLUMNS:
        return lines
    cells = [(index, text) for index, line in enumerate(lines) if (text := tidy(line))]
    band_runs = runs(_is_bare_band(text) for _, text in cells)
    bands = next((run for run in band_runs if len(run) >= _FEWEST_BANDS), None)
    if bands is None:
        return lines
    heading_line = row_line = cells[bands.start][0]
    gathered = lines[:heading_line] + [""] * (len(lines) - heading_line)
    for place in range(bands.start, len(cells)):
        (index, text), (_, following) = cells[place], cells[min(place + 1, len(cells) - 1)]
        is_text = place >= bands.stop and not is_figure(text)
        follows_figures = row_line != heading_line and gathered[row_line][-1:].isdigit()
        if is_text and (follows_figures or plain_number(following)):  # it is the next row's name
            row_line = index
        gathered[row_line] += f" {text}"
    return gathered


def _is_bare_band(text: str) -> bool:
    band = band_of(text)
    return band is not None and not band.label

"""Matching a line's figures to the headings by their number, where single spaces show no columns.

A line is a name, a run of figures, and perhaps remarks. Since a name may end in a figure, the bands are counted
back from the end of the run. Under "Model Length 63 125 250 dBA":

    Fan 2   900   71 68 64   66   on request
            lead  bands      total
        [----- figures -------]
"""

import math
import re

from ductnoise.files._grid import Cell
from ductnoise.files._numbers import plain_number
from ductnoise.files.spectra._aligned._heading import NUMERIC_USES, Heading, holds_numbers
from ductnoise.files.spectra._aligned._pieces import Piece, joined, phrases_of, runs, texts_of
from ductnoise.files.spectra._bands import band_of
from ductnoise.files.spectra._spectrum import a_weighted_total
from ductnoise.files.spectra._velocities import SIGNED
from ductnoise.files.spectra._words import heading_use

_BARE_WORD = re.compile(r"(?<!\S)[^\W\d]")  # the start of a word that is no figure and no unit in brackets
# Our own bounds on how far a band lies from the next: in dB, and as a coefficient.
_LEVEL_STEP, _COEFFICIENT_STEP = 15, 0.5
_LARGEST_COEFFICIENT = 1.5
_LARGEST_LEVEL = 999  # keeps a sum of energies finite
_TOTAL_TOLERANCE_DB = 1


def counted_cells(words: list[Piece], heading: Heading) -> list[Cell] | None:
    """None unless the line has a figure for every band and for each numeric column after them."""
    figures = max(runs(word.is_figure for word in words), key=len)
    trailing = _numeric_after_bands(heading)
    band_span = heading.bands[-1] - heading.bands[0] + 1
    first_band = figures.stop - len(trailing) - band_span
    if first_band < figures.start:
        return None
    values, remarks = words[first_band : figures.stop], words[figures.stop :]

    # "LwA dBA Sones" may head one column or three. If three, the count from the end has begun too late.
    from_start = figures.start + sum(map(holds_numbers, heading.before_bands[1:]))
    hidden_columns = sum(len(_BARE_WORD.findall(column.text)) - 1 for column in trailing)
    if 0 < first_band - from_start <= hidden_columns and _could_be_band(words, from_start):
        first_band = from_start
        values, remarks = words[first_band : first_band + len(heading.bands) + 1], []
    elif first_band == figures.start + 1 and not trailing and _ends_in_total(words, figures, heading):
        first_band = figures.start
        values = words[first_band : figures.stop]

    leading = _leading_cells(words, first_band, figures, heading)
    return None if leading is None else [*leading, *texts_of(values), *texts_of(phrases_of(remarks))]


def _numeric_after_bands(heading: Heading) -> list[Piece]:
    """The columns after the bands, up to the first that is known to hold text."""
    columns = []
    for column in heading.after_bands:
        if heading_use(column.text) not in (*NUMERIC_USES, "ignore", None):
            break
        columns.append(column)
    return columns


def _leading_cells(words: list[Piece], first_band: int, figures: range, heading: Heading) -> list[str] | None:
    """The cells before the bands. Numeric columns take a word each, from the right; the rest is the name."""
    columns, left = heading.before_bands, words[:first_band]
    if len(phrases := phrases_of(left)) == len(columns) > 1:
        return texts_of(phrases)
    cells = [""] * len(columns)
    for index in reversed(range(1, len(columns))):
        if holds_numbers(columns[index]) and _can_spare_a_word(left, columns[index], heading):
            cells[index] = left.pop().text
    # A figure left over may end the name, as in "Fan 2", or be a band, if the row has one figure too many.
    ends_in_figure = len(left) > max(figures.start, 1)
    if ends_in_figure and _are_alike(left[-1], words[first_band]):
        return None
    cells[0] = joined(left).text if left else ""
    return cells


def _can_spare_a_word(left: list[Piece], column: Piece, heading: Heading) -> bool:
    """The last word that is left is the name, unless it cannot be one."""
    if len(left) != 1:
        return bool(left)
    is_signed_velocity = heading_use(column.text) == "velocity_m_s" and SIGNED.fullmatch(left[0].text)
    # Without names, a short row lacks its first cells, which were merged with those above.
    has_no_names = holds_numbers(heading.columns[0])
    return bool(is_signed_velocity or (has_no_names and left[0].is_figure))


def _value(word: Piece) -> float:
    number = plain_number(word.text)
    return min(max(number.readings[0], -_LARGEST_LEVEL), _LARGEST_LEVEL) if number else math.nan


def _could_be_band(words: list[Piece], index: int) -> bool:
    return _are_alike(words[index], words[index + 1])


def _are_alike(word: Piece, following: Piece) -> bool:
    """Whether two figures could be neighbouring bands."""
    step = _LEVEL_STEP if abs(_value(following)) > _LARGEST_COEFFICIENT else _COEFFICIENT_STEP
    return abs(_value(word) - _value(following)) < step and word.is_close_to(following)


def _ends_in_total(words: list[Piece], figures: range, heading: Heading) -> bool:
    """Whether the last figure, which has no heading, is the A-weighted sum of the others."""
    *bands, total = (_value(words[index]) for index in figures)
    centres = [band.hz for index in heading.bands if (band := band_of(heading.columns[index].text))]
    levels = dict(zip(centres, [*bands, total], strict=False))
    return len(levels) == len(bands) and abs(a_weighted_total(levels) - total) < _TOTAL_TOLERANCE_DB

"""Columns in text that has only spaces between them, as a PDF gives when a table is copied.

A line that names bands is a heading (`_heading`). Each line beneath it is cut into that heading's columns
(`_cells`), by counting its figures if nothing else shows them (`_counting`).
"""

import re

from ductnoise.files._grid import Cell, Sheet, filled_rows
from ductnoise.files._numbers import plain_number
from ductnoise.files.spectra._aligned._cells import figure_cells, has_figures, label_cells, plain_cells
from ductnoise.files.spectra._aligned._heading import Heading, heading_in
from ductnoise.files.spectra._aligned._pieces import Piece, joined, phrases_of, texts_of, words_of
from ductnoise.files.spectra._aligned._stacked import unstacked
from ductnoise.files.spectra._bands import band_of
from ductnoise.i18n import Message

_MOST_NUMBERS_IN_A_LABEL = 2  # "Table 3: losses at 5 m/s"
_FEWEST_BAND_NUMBERS = 5  # of a heading such as "1 2 3 4 5 6 7 8"


def split_aligned(lines: list[str]) -> Sheet:
    splitter = _Splitter()
    for number, line in enumerate(unstacked(lines), 1):
        splitter.add(number, line)
    splitter.sheet.rows = filled_rows(splitter.rows)
    return splitter.sheet


class _Splitter:
    def __init__(self) -> None:
        self.sheet = Sheet("", [])
        self.rows: list[tuple[int, list[Cell]]] = []
        self._heading: Heading | None = None
        # The last row's words, if it is a label: it may turn out to be the top of the next heading.
        self._label: list[Piece] = []

    def add(self, number: int, line: str) -> None:
        if self._heading and (cells := plain_cells(line, self._heading)):
            self._add_row(number, cells)
            return
        words = words_of(line)
        if not words or not re.search(r"\w", line):  # empty, or a rule
            return
        numbers = sum(1 for word in words if plain_number(word.text))
        may_be_heading = numbers >= _FEWEST_BAND_NUMBERS or any(band_of(word.text) for word in words)
        if may_be_heading and (heading := heading_in(words)):
            self._start_table(number, heading)
            return
        cells = self._cells(number, words, numbers)
        is_label = numbers <= _MOST_NUMBERS_IN_A_LABEL and not (
            self._heading and has_figures(cells, self._heading)
        )
        self._add_row(number, cells, label=words if is_label else None)

    def _add_row(self, number: int, cells: list[Cell], label: list[Piece] | None = None) -> None:
        self.rows.append((number, cells))
        self._label = label or []

    def _start_table(self, number: int, heading: Heading) -> None:
        self._heading = heading
        if self._label:
            label_number, _ = self.rows.pop()
            self.rows.append((label_number, label_cells(self._label, heading)))
        self._add_row(number, [*texts_of(heading.columns)])

    def _cells(self, number: int, words: list[Piece], numbers: int) -> list[Cell]:
        if self._heading is None:
            phrases = phrases_of(words)
            return [*texts_of(words if len(phrases) == 1 and numbers > 1 else phrases)]
        if numbers and (cells := figure_cells(words, self._heading)):
            return cells
        if numbers <= _MOST_NUMBERS_IN_A_LABEL:
            return label_cells(words, self._heading)
        text = joined(words).text
        self.sheet.unsplit[number] = Message(
            "The figures of “{text}” do not match the headings. Write a dash for each missing figure, "
            "or put two spaces between the columns.",
            text=text[:80],
        )
        return [text]

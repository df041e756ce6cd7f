"""The line that heads a table: its columns, and which of them are bands."""

import re
from typing import NamedTuple

from ductnoise.files._grid import Row
from ductnoise.files._units import UNITS
from ductnoise.files.spectra._aligned._pieces import COLUMN_GAP, Piece, joined, phrases_of, texts_of
from ductnoise.files.spectra._bands import heading_bands, lone_bands, numbered_bands
from ductnoise.files.spectra._velocities import VELOCITY
from ductnoise.files.spectra._words import heading_use

NUMERIC_USES = {*UNITS, "total", "price", "quantity", "free_area_pct"}
_UNIT = re.compile(r"[(\[].*|db.{0,3}|pa|cfm|fpm|\S+/\S+", re.I)


class Heading(NamedTuple):
    """The first column is never a band: the rows' names stand there, with a heading or without."""

    columns: list[Piece]
    bands: list[int]  # indexes of `columns`, in order

    @property
    def before_bands(self) -> list[Piece]:
        return self.columns[: self.bands[0]]

    @property
    def after_bands(self) -> list[Piece]:
        return self.columns[self.bands[-1] + 1 :]

    def place(self, pieces: list[Piece]) -> list[list[Piece]]:
        """For each column, the pieces that overlap its heading more than any other's."""
        cells: list[list[Piece]] = [[] for _ in self.columns]
        for piece in pieces:
            overlaps = [min(piece.end, c.end) - max(piece.start, c.start) for c in self.columns]
            cells[overlaps.index(max(overlaps))].append(piece)
        return cells


def holds_numbers(column: Piece) -> bool:
    return heading_use(column.text) in NUMERIC_USES


def heading_in(words: list[Piece]) -> Heading | None:
    """None if the line names no bands."""
    phrases = phrases_of(words)
    band_words, band_phrases = _bands_among(words), _bands_among(phrases)
    if len(band_words) > len(band_phrases):  # only single spaces part the bands
        columns, bands = _columns_of_words(words, band_words)
    elif band_phrases or len(phrases) <= 2:
        columns, bands = phrases, band_phrases
    else:
        columns, bands = phrases, sorted(lone_bands(Row(0, [*texts_of(phrases)])))
    if not bands:
        return None
    if bands[0] > 0:
        return Heading(columns, bands)
    names = Piece("", 0, max(columns[0].start - COLUMN_GAP, 0))
    return Heading([names, *columns], [band + 1 for band in bands])


def _bands_among(pieces: list[Piece]) -> list[int]:
    row = Row(0, [*texts_of(pieces)])
    return sorted(heading_bands(row) or numbered_bands(row))


def _columns_of_words(words: list[Piece], band_words: list[int]) -> tuple[list[Piece], list[int]]:
    """Each band is a column. The other words are grouped by what they mean."""
    columns: list[Piece] = []
    bands = []
    for index, word in enumerate(words):
        if index in band_words:
            bands.append(len(columns))
        elif columns and index - 1 not in band_words and _continues(columns[-1], word):
            word = joined([columns.pop(), word])
        columns.append(word)
    return columns, bands


def _continues(column: Piece, word: Piece) -> bool:
    """Whether a word belongs to the heading before it, as "(mm)" does to "Length"."""
    are_two_velocities = VELOCITY.search(column.text) and VELOCITY.search(word.text)
    if not column.is_close_to(word) or are_two_velocities:
        return False
    use, use_so_far = heading_use(word.text), heading_use(column.text)
    is_second_total = use == use_so_far == "total" and word.text.lower().startswith("l")  # "Lw LwA"
    return (
        bool(_UNIT.fullmatch(word.text))
        or use is None
        or (use == use_so_far and not is_second_total)
        or (use_so_far is None and use not in NUMERIC_USES)
    )

"""A line as words and phrases, each with its place on the page."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from ductnoise._text_width import text_width
from ductnoise.files._grid import tidy
from ductnoise.files._numbers import is_blank, plain_number

_HERTZ = re.compile(r"[(\[]?k?hz[)\]]?|k", re.I)
_TAB_STOP = 8
COLUMN_GAP = 2  # spaces; a single one may be within a cell


class Piece(NamedTuple):
    """A word or several. `start` and `end` count the character cells of a fixed-width font."""

    text: str
    start: int
    end: int

    @property
    def is_figure(self) -> bool:
        return is_figure(self.text)

    def is_close_to(self, following: "Piece") -> bool:
        return following.start - self.end < COLUMN_GAP


def is_figure(text: str) -> bool:
    """A number, or a dash or the like in a number's place."""
    return plain_number(text) is not None or is_blank(text)


def joined(pieces: list[Piece]) -> Piece:
    return Piece(" ".join(texts_of(pieces)), pieces[0].start, pieces[-1].end)


def texts_of(pieces: Iterable[Piece]) -> list[str]:
    return [piece.text for piece in pieces]


def words_of(line: str) -> list[Piece]:
    """A frequency and its unit, as in "63 Hz" or "1 k", are one word."""
    words: list[Piece] = []
    position = 0
    for gap, text in re.findall(r"(\s*)(\S+)", line.rstrip()):
        for space in gap:
            position += _width_of_space(space, position)
        word = Piece(tidy(text), position, position + text_width(text))
        position = word.end
        if words and words[-1].text[-1:].isdigit() and _HERTZ.fullmatch(word.text):
            words[-1] = joined([words[-1], word])
        elif word.text and word.text != "|":
            words.append(word)
    return words


def _width_of_space(space: str, position: int) -> int:
    if space == "\t":  # it always parts two cells
        return max(COLUMN_GAP, _TAB_STOP - position % _TAB_STOP)
    return 2 if space == "\N{IDEOGRAPHIC SPACE}" else 1


def phrases_of(words: list[Piece]) -> list[Piece]:
    """Words joined across single spaces."""
    phrases: list[list[Piece]] = []
    for word in words:
        if phrases and phrases[-1][-1].is_close_to(word):
            phrases[-1].append(word)
        else:
            phrases.append([word])
    return [joined(phrase) for phrase in phrases]


def runs(flags: Iterable[bool]) -> Iterator[range]:
    """The indexes of each unbroken run of true flags.

    >>> list(runs([False, True, True, False, True]))
    [range(1, 3), range(4, 5)]
    """
    start = 0
    for is_true, group in groupby(flags):
        stop = start + len(list(group))
        if is_true:
            yield range(start, stop)
        start = stop

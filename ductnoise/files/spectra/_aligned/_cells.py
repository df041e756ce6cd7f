"""The cells of a line under a heading."""

import re

from ductnoise.files._grid import Cell, Row, tidy
from ductnoise.files._numbers import is_blank, plain_number
from ductnoise.files.spectra._aligned._counting import counted_cells
from ductnoise.files.spectra._aligned._heading import Heading
from ductnoise.files.spectra._aligned._pieces import Piece, phrases_of, texts_of
from ductnoise.files.spectra._bands import heading_bands

_WIDE_GAP = re.compile(r"\s{2,}|[\t\u3000]")
_DECIBELS = re.compile(r"db(\(a\)|a)?", re.I)
_DECIBELS_IN_A_HEADING = re.compile(r"[(\[]?db.{0,4}", re.I)


def plain_cells(line: str, heading: Heading) -> list[Cell] | None:
    """The usual line, quickly: wide gaps part it into one cell for each column."""
    cells: list[Cell] = list(map(tidy, _WIDE_GAP.split(line.strip())))
    if len(cells) != len(heading.columns) or not all(plain_number(cells[band]) for band in heading.bands):
        return None
    return None if heading_bands(Row(0, cells)) else cells


def figure_cells(words: list[Piece], heading: Heading) -> list[Cell] | None:
    """A line that has figures: by its wide gaps, else by what stands under each heading, else by counting."""
    words = _without_decibels(words, heading)
    phrases = phrases_of(words)
    cells: list[Cell] | None
    if len(phrases) == len(heading.columns) and all(phrases[band].is_figure for band in heading.bands):
        cells = [*texts_of(phrases)]
    else:
        cells = _lined_up_cells(words, heading) or counted_cells(words, heading)
    return cells if cells and has_figures(cells, heading) else None


def label_cells(words: list[Piece], heading: Heading) -> list[Cell]:
    """A title, a section's name or a row of units."""
    units = [word for word in words if _DECIBELS_IN_A_HEADING.fullmatch(word.text)]
    if len(heading.bands) <= len(units) <= len(heading.columns) - len(heading.before_bands):
        label = " ".join(word.text for word in words if word not in units)
        return [label, *("" for _ in heading.before_bands[1:]), *texts_of(units)]
    phrases = phrases_of(words)
    return _texts(heading.place(phrases)) if len(phrases) > 1 else [phrases[0].text]


def has_figures(cells: list[Cell], heading: Heading) -> bool:
    """Whether most of the bands that are not blank hold numbers."""
    given = [cells[band] for band in heading.bands if band < len(cells) and not is_blank(cells[band])]
    return sum(1 for cell in given if plain_number(cell)) > len(given) / 2


def _without_decibels(words: list[Piece], heading: Heading) -> list[Piece]:
    """Some printouts repeat the unit after each row's bands: "… 66 60 dB 81 dB(A)"."""
    units = [i for i in range(2, len(words)) if _DECIBELS.fullmatch(words[i].text) and words[i - 1].is_figure]
    if units and sum(word.is_figure for word in words[: units[0]]) >= len(heading.bands) > 4:
        return [word for index, word in enumerate(words) if index not in units]
    return words


def _lined_up_cells(words: list[Piece], heading: Heading) -> list[Cell] | None:
    """None unless each figure stands under a heading of its own."""
    if len(phrases_of(words)) < 3 and len(phrases_of(heading.columns)) < 3:
        return None  # single spaces throughout, so a word's place means nothing
    cells = heading.place(words)
    if not all(_stands_alone_under(cells[band], heading.columns[band]) for band in heading.bands):
        return None
    is_crowded = any(len(phrases := phrases_of(cell)) > 1 and phrases[-1].is_figure for cell in cells)
    return None if is_crowded else _texts(cells)


def _stands_alone_under(cell: list[Piece], column: Piece) -> bool:
    """An empty cell does too. A figure may be a space to either side of its heading."""
    return len(cell) <= 1 and all(p.start <= column.end + 1 and p.end >= column.start - 1 for p in cell)


def _texts(cells: list[list[Piece]]) -> list[Cell]:
    return [" ".join(texts_of(cell)) for cell in cells]

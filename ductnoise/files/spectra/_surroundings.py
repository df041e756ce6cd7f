"""Where a table ends, and which of the text around it is its own.

What changes a figure by decibels is decided only by a table's headings, its own title and its own notes. Other text
on its sheet or page can only raise a question. Another table's headings and rows count for nothing.
"""

import re
from collections.abc import Collection
from itertools import pairwise, takewhile

from ductnoise.files._grid import Row, Sheet, cell_text, fold
from ductnoise.files._numbers import is_blank, plain_number
from ductnoise.files._vocabulary import term, terms
from ductnoise.files.spectra._bands import heading_bands
from ductnoise.files.spectra._evidence import is_evidence
from ductnoise.files.spectra._words import heading_use

_MOST_TITLE_ROWS = 6
_MOST_NOTE_ROWS = 12
_LONGEST_TITLE = 160  # characters; more is a paragraph
_NOTE = re.compile(rf"[*†※¹²³]\S* |[†※]|\(?\d\) ?\D|{term('row.note').pattern}", re.I)
_NUMBERED = re.compile(r"\d\. ")
_MOST_WORDS_IN_A_TITLE = 5  # unless it speaks of the figures
_OF_THE_FIGURES = re.compile(
    r"\d ?(m\b|m/s|ft|fpm|m2|sq|pw|w\b|watt|[x×])|flow|"
    + "|".join(each.pattern for group in ("level", "weighting", "quantity") for each in terms(group).values())
)
_SENTENCE = term("row.sentence")
_UNIT = re.compile(r"\b(rpm|kw|kg)\b|db ?\(?a\)?$")
_FACTS = ("flow_m3h", "pressure_pa", "pressure_drop_pa", "velocity_m_s")


def is_text(row: Row) -> bool:
    """A title, a note or a heading; or one fact with its label, as in "Airflow (l/s), 1500"."""
    cells = [cell for cell in row.cells if cell != ""]
    figures = sum(1 for cell in cells if plain_number(cell))
    label = cell_text(cells[0]) if cells else ""
    is_fact = figures == 1 and len(cells) < 4 and (heading_use(label) in _FACTS or _UNIT.search(fold(label)))
    return not figures or bool(is_fact)


def is_prose(row: Row) -> bool:
    return not any(map(plain_number, row.cells))


def heads_columns(row: Row) -> bool:
    """As "Tag, Level dB(A), Note" does."""
    uses = [heading_use(cell_text(cell)) for cell in row.cells if cell != ""]
    return any(uses[:1]) and any(uses[1:])


def speaking(rows: list[Row]) -> list[Row]:
    """Those of a table's titles that can say what its bands are. "Sound level dB(A), 61" speaks only of the 61."""
    titles = (row for row in rows if is_prose(row) and not is_description(row.text()))
    return [row for row in titles if not (len(row.cells) > 2 and heads_columns(row))]


def is_description(text: str) -> bool:
    """A line such as "The casing is made of galvanised steel", which names no spectrum."""
    return len(text.split()) > _MOST_WORDS_IN_A_TITLE and not _OF_THE_FIGURES.search(fold(text))


def end_of_table(sheet: Sheet, header: Row, bands: Collection[int], below: list[Row]) -> int:
    """How many of the rows below a heading are its table's, before a table of something else begins."""
    if sheet.blocks:
        block = sheet.blocks.get(header.number)
        below = list(takewhile(lambda row: sheet.blocks.get(row.number) == block, below))
    has_begun = False
    for index, (row, following) in enumerate(pairwise(below)):
        if any(plain_number(row.at(column)) for column in bands):
            has_begun = True
        elif has_begun and _heads_other_figures(row, following, bands):
            return index
    return len(below)


def _heads_other_figures(row: Row, following: Row, bands: Collection[int]) -> bool:
    """As "Width, Height, Weight" does, in the columns of the bands."""
    texts = {column: cell_text(row.at(column)) for column in bands if not is_blank(row.at(column))}
    figures = {column for column in bands if plain_number(following.at(column))}
    is_known = any(heading_use(text) not in (None, "total") for text in texts.values())
    return bool(figures) and figures <= texts.keys() and (is_known or len(set(texts.values())) > 2)


def own_titles(above: list[Row], header_number: int) -> list[Row]:
    """Of the rows between a heading and the last table's heading, those that are surely this table's title."""
    run = list(takewhile(is_text, reversed(above)))[::-1]
    if len(run) < len(above):  # they follow other figures, whose notes they may be
        run = _after_notes(run, above[-len(run) - 1], header_number)
    short = takewhile(lambda row: len(row.text()) <= _LONGEST_TITLE, reversed(run[-_MOST_TITLE_ROWS:]))
    return list(short)[::-1]


def _after_notes(run: list[Row], figures: Row, header_number: int) -> list[Row]:
    numbers = [figures.number, *(row.number for row in run), header_number]
    steps = [after - before for before, after in pairwise(numbers)]
    if max(steps) > min(steps):  # the widest gap parts the two tables
        run = run[steps.index(max(steps)) :]
    # A numbered line is a section's title if it is the last, and otherwise one of a list of notes.
    remarks = [
        i for i, row in enumerate(run, 1) if _is_remark(row) or (i < len(run) and _NUMBERED.match(row.text()))
    ]
    return run[max(remarks, default=0) :]


def _is_remark(row: Row) -> bool:
    return bool(_NOTE.match(row.text()) or _SENTENCE.search(fold(row.text())))


def own_notes(below: list[Row]) -> list[Row]:
    """Of the rows between a table's last figures and the next table's title, those before any other figures."""
    return list(takewhile(lambda row: is_text(row) and len(row.cells) < 8, below[:_MOST_NOTE_ROWS]))


def evidence_around(sheets: list[Sheet]) -> list[tuple[str, ...]]:
    """For each sheet, the lines that could bear on a table, from the sheets or pages that it was made from."""
    sources = {id(source): source for sheet in sheets for source in sheet.sources or [sheet]}
    lines = {key: _evidence_in(source) for key, source in sources.items()}
    return [
        tuple(text for source in sheet.sources or [sheet] for text in lines[id(source)]) for sheet in sheets
    ]


def _evidence_in(sheet: Sheet) -> list[str]:
    prose = (
        row.text()
        for row, below in pairwise([*sheet.rows, Row(0, [])])
        if len(row.cells) < 12 and is_prose(row) and not _heads_figures(row, below)
    )
    return list(dict.fromkeys(filter(is_evidence, prose)))


def _heads_figures(row: Row, below: Row) -> bool:
    over_figures = (
        column and cell != "" and plain_number(below.at(column)) for column, cell in enumerate(row.cells)
    )
    return any(over_figures) and heads_columns(row) and not heading_bands(below)

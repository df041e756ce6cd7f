"""Cells in rows: what a workbook and a text file have in common."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple

from ductnoise.files.limits import MAX_CELLS, MAX_ROWS, check_table_size
from ductnoise.i18n import Message

Cell = str | float  # a float is a workbook's own number; an empty cell is ""

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_OTHER_WIDTH = re.compile("[\uff00-\uffef]+")
_RAISED = str.maketrans("0123456789+-−–()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁽⁾")


class Box(NamedTuple):
    """Part of a page as it is displayed, from its upper left corner."""

    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def around(boxes: Iterable["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    def holds_centre_of(self, other: "Box") -> bool:
        x, y = (other.left + other.right) / 2, (other.top + other.bottom) / 2
        return self.left <= x <= self.right and self.top <= y <= self.bottom


class Row(NamedTuple):
    number: int  # as the user's editor or spreadsheet shows it
    cells: list[Cell]

    def at(self, column: int) -> Cell:
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    def text(self, start: int = 0, stop: int | None = None) -> str:
        return " ".join(cell_text(cell) for cell in self.cells[start:stop] if cell != "")


@dataclass
class Sheet:
    name: str
    rows: list[Row]  # without the empty ones
    hidden: bool = False
    # By (row number, column index): the cells that a merged cell above them covers, and formulas never calculated.
    merged: dict[tuple[int, int], Cell] = field(default_factory=dict)
    uncalculated: set[tuple[int, int]] = field(default_factory=set)
    # By row number: why a line of text could not be matched to the columns.
    unsplit: dict[int, Message] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)  # by number; they are among `rows`
    hidden_columns: set[int] = field(default_factory=set)
    # By (row number, column index): the last column of a cell that is merged across.
    spans: dict[tuple[int, int], int] = field(default_factory=dict)
    # In a PDF or a Word document, by row number: which of its tables a row is in. Each has its own columns.
    blocks: dict[int, int] = field(default_factory=dict)
    places: dict[int, Message] = field(default_factory=dict)  # where a row's number means nothing to the user
    page: int = 0  # of a PDF, from 1
    # By (row number, column index): where a cell is on the page, in fractions of its width and height.
    boxes: dict[tuple[int, int], Box] = field(default_factory=dict)
    # What a page is: "tables"; "text", searched but not cut into cells; "scan", without text; or
    # "recognised", a scan with the text that a program made out.
    content: Literal["tables", "text", "scan", "recognised"] = "tables"

    index: int = 0  # among the file's sheets or pages
    # The rest is for a sheet that was turned, cut out of another, or joined to the next page.
    sources: list["Sheet"] = field(default_factory=list, repr=False)
    transposed: bool = False  # each row was a column, and has that column's index + 1 as its number
    columns: list[int] = field(default_factory=list)  # the column, or if transposed the row, that each was
    overleaf: dict[int, tuple["Sheet", int]] = field(
        default_factory=dict
    )  # a row's page, and its number there
    role: str = ""  # what the user says that it holds

    def place(self, number: int) -> Message:
        if self.page:
            return Message("page {page}", page=self.overleaf.get(number, (self,))[0].page)
        if number in self.places:
            return self.places[number]
        if self.transposed:
            place = Message("column {column}", column=column_letter(max(number, 1) - 1))
        else:
            place = Message("row {row}", row=number or self.rows[1].number)  # 0 is a heading of our own
        return Message("{sheet}, {place}", sheet=self.name, place=place) if self.name else place

    def source_column(self, column: int) -> int:
        if column < len(self.columns) or not self.columns:
            return self.columns[column] if self.columns else column
        return self.columns[-1] + column - len(self.columns) + 1

    def source_cell(self, number: int, column: int) -> tuple[int, int]:
        """A cell's row number and column index as the file has it."""
        return (
            (self.source_column(column), number - 1)
            if self.transposed
            else (number, self.source_column(column))
        )

    def column_label(self, column: int) -> str:
        return (str if self.transposed else column_letter)(self.source_column(column))

    def row_box(self, number: int) -> Box:
        return Box.around(box for (row, _), box in self.boxes.items() if row == number)


def column_index(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def column_letter(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def raised(text: str) -> str:
    """Superscript, so that a footnote's mark does not join the figure before it: 71¹ is not 711."""
    return text.translate(_RAISED)


def tidy(text: str) -> str:
    """One spelling for texts that look alike: width of characters, composed accents, kinds of space."""
    if text.isascii() and text.isalnum():
        return text
    if not (text.isascii() and text.isprintable()):
        text = _OTHER_WIDTH.sub(lambda run: unicodedata.normalize("NFKC", run[0]), _INVISIBLE.sub("", text))
        text = unicodedata.normalize("NFC", text)
    return " ".join(text.split())


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower case without accents, with words apart: "Airflow_CFM" and "airflowCfm" become "airflow cfm"."""
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z])", " ", text[:500])
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return " ".join(unicodedata.normalize("NFC", text).lower().replace("_", " ").split()).strip("*#: ")


def filled_rows(rows: Iterable[tuple[int, list[Cell]]]) -> list[Row]:
    """The rows that hold something, without their trailing empty cells."""
    kept: list[Row] = []
    count = 0
    for number, cells in rows:
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            kept.append(Row(number, cells))
            count += len(cells)
            check_table_size(rows=len(kept), columns=len(cells), cells=count)
    return kept


def mark_merged_cells(sheet: Sheet, areas: Iterable[tuple[int, int, int, int]]) -> None:
    """Each area is its first row's number, its first column, and its last of each."""
    rows = {row.number: row for row in sheet.rows}
    covered = 0
    for first, column, last, last_column in areas:
        top, below = rows.get(first), range(first + 1, min(last, first + MAX_ROWS) + 1)
        covered += len(below)
        if top and top.at(column) != "" and covered < MAX_CELLS:
            sheet.merged.update({(number, column): top.at(column) for number in below if number in rows})
            if last_column > column:
                sheet.spans[first, column] = last_column

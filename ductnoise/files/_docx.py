"""Reading a Word document (ECMA-376, part 1, chapter 17) as one sheet: its paragraphs and its tables' rows, in order.

python-docx would leave out text boxes and tracked insertions, and has no bound on what a file unpacks to.
"""

import re
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

from ductnoise.files._grid import Cell, Sheet, filled_rows, raised
from ductnoise.files._package import Package
from ductnoise.files.limits import check_table_size
from ductnoise.i18n import Message

_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Tracked deletions, phonetic guides, and the copy of a text box that is kept for older programs.
_NOT_SHOWN = ("del", "moveFrom", "rt", "Fallback", "pPr")
_OFF = ("0", "false", "off")


def read_docx(package: Package, clean: Callable[[str], str]) -> list[Sheet]:
    reader = _Reader(clean)
    headers = sorted(name for name in package.names if re.fullmatch(r"word/header\d*\.xml", name))
    for path in (*headers[:3], package.related("")["officeDocument"]):  # a page's header often has the model
        reader.add_blocks(package.tree(path))
        reader.number += 1
    reader.sheet.rows = filled_rows(reader.rows)
    return [reader.sheet]


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _within(parent: Element, *names: str) -> Iterator[Element]:
    """The outermost elements of those names that are shown, in order."""
    for child in parent:
        if _name(child) in names:
            yield child
        elif _name(child) not in _NOT_SHOWN:
            yield from _within(child, *names)


def _setting(element: Element, group: str, name: str) -> str | None:
    """A property's value; "" if it is set without one."""
    found = element.find(f"{{*}}{group}/{{*}}{name}")
    if found is None:
        return None
    return next((value for key, value in found.items() if key.endswith("val")), "")


def _text(paragraph: Element) -> str:
    texts = []
    for run in _within(paragraph, "r"):
        if _setting(run, "rPr", "vanish") not in (None, *_OFF):
            continue
        text = "".join(
            (part.text or "") if _name(part) == "t" else _CHARACTERS.get(_name(part), "") for part in run
        )
        text += "".join(map(_text, run.findall("{*}ruby")))
        is_lifted = re.match("[1-9]", _setting(run, "rPr", "position") or "")
        texts.append(
            raised(text) if is_lifted or _setting(run, "rPr", "vertAlign") == "superscript" else text
        )
    return "".join(texts)


class _Reader:
    def __init__(self, clean: Callable[[str], str]) -> None:
        self.sheet = Sheet("", [])
        self.rows: list[tuple[int, list[Cell]]] = []
        self.number = 0
        self._clean = clean
        self._tables = self._cells = 0

    def add_blocks(self, parent: Element) -> None:
        for block in _within(parent, "p", "tbl"):
            if _name(block) == "tbl":
                self._add_table(block)
                continue
            for line in _text(block).split("\n"):
                self._add_row([self._clean(part) for part in re.split("\t+", line.strip("\t"))])
            for box in _within(block, "txbxContent"):
                self.add_blocks(box)

    def _add_row(self, cells: list[Cell]) -> None:
        self.number += 1
        self._cells += len(cells)
        self.rows.append((self.number, cells))
        check_table_size(rows=len(self.rows) // 2, cells=self._cells)

    def _add_table(self, table: Element) -> None:
        rows = [row for row in _within(table, "tr") if _setting(row, "trPr", "del") is None]
        if next(_within(table, "tbl"), None) is not None:  # it only arranges the page
            for cell in (cell for row in rows for cell in _within(row, "tc")):
                self.add_blocks(cell)
            return
        self._tables += 1
        above: dict[int, Cell] = {}
        for index, row in enumerate(rows, 1):
            self._add_row(self._cells_of(row, self.number + 1, above))
            self.sheet.blocks[self.number] = self._tables
            self.sheet.places[self.number] = Message(
                "table {table}, row {row}", table=self._tables, row=index
            )

    def _cells_of(self, row: Element, number: int, above: dict[int, Cell]) -> list[Cell]:
        """`above` has each column's last cell that was not merged with the one over it."""
        check_table_size(columns=(skipped := int(_setting(row, "trPr", "gridBefore") or 0)))
        cells: list[Cell] = [""] * skipped
        for cell in _within(row, "tc"):
            column, span = len(cells), max(int(_setting(cell, "tcPr", "gridSpan") or 1), 1)
            check_table_size(columns=column + span)
            cells += [""] * span
            if _setting(cell, "tcPr", "vMerge") in ("", "continue"):
                if above.get(column):
                    self.sheet.merged[number, column] = above[column]
                continue
            cells[column] = above[column] = self._clean(" ".join(map(_text, _within(cell, "p"))).strip())
            if span > 1 and cells[column]:
                self.sheet.spans[number, column] = column + span - 1
        return cells

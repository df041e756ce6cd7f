"""Reading the cells of an OpenDocument spreadsheet (OpenDocument 1.3, part 3, chapter 9)."""

import math
import re
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

from ductnoise.files._formats import number_format, unambiguous
from ductnoise.files._grid import Cell, Sheet, filled_rows, mark_merged_cells, raised
from ductnoise.files._package import Package
from ductnoise.files.limits import MAX_COLUMNS, check_table_size

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_PARTS = {f"{_OFFICE}automatic-styles", f"{_TABLE}table-column", f"{_TABLE}table-row", f"{_TABLE}table"}


def read_ods(package: Package, clean: Callable[[str], str]) -> list[Sheet]:
    reader = _Reader(clean)
    if "styles.xml" in package.names:
        reader.add_styles(package.tree("styles.xml"))
    for element in package.streamed("content.xml", _PARTS):
        if element.tag == f"{_OFFICE}automatic-styles":
            reader.add_styles(element)
        elif element.tag == f"{_TABLE}table-column":
            reader.add_column(element)
        elif element.tag == f"{_TABLE}table-row":
            reader.add_row(element)
        else:
            reader.end_sheet(element)
    return reader.sheets


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _format_code(style: Element) -> str:
    """A number style, as the code that Excel has for it."""
    return "".join(
        "0" * min(int(part.get(f"{_NUMBER}min-integer-digits") or 1) or 1, 20)
        if part.tag == f"{_NUMBER}number"
        else f'"{part.text}"'
        for part in style
        if part.tag == f"{_NUMBER}number" or (part.tag == f"{_NUMBER}text" and part.text)
    ).replace('"""', '\\"')


class _Reader:
    def __init__(self, clean: Callable[[str], str]) -> None:
        self.sheets: list[Sheet] = []
        self._clean = clean
        self._styles: dict[str | None, Element] = {}
        self._filled_rows = self._filled_cells = 0
        self._start_sheet()

    def _start_sheet(self) -> None:
        self._sheet = Sheet("", [])
        self._rows: list[tuple[int, list[Cell]]] = []
        self._merges: list[tuple[int, int, int, int]] = []
        self._column_styles: list[str | None] = []
        self._number = 1

    def add_styles(self, parent: Element) -> None:
        self._styles |= {name: each for each in parent.iter() if (name := each.get(f"{_STYLE}name"))}

    def add_column(self, element: Element) -> None:
        first = len(self._column_styles)
        count = min(_count(element, "columns-repeated"), MAX_COLUMNS - first)
        self._column_styles += [element.get(f"{_TABLE}default-cell-style-name")] * count
        self._sheet.hidden_columns.update(range(first, first + count) if _is_hidden(element) else ())

    def add_row(self, element: Element) -> None:
        cells, count = self._cells(element), _count(element, "rows-repeated")
        if cells:  # an empty row is repeated to the sheet's end
            self._filled_rows += count
            self._filled_cells += count * len(cells)
            check_table_size(rows=self._filled_rows, cells=self._filled_cells)
            numbers = range(self._number, self._number + count)
            self._rows += [(number, list(cells)) for number in numbers]
            self._sheet.hidden_rows.update(numbers if _is_hidden(element) else ())
        self._number += count

    def end_sheet(self, element: Element) -> None:
        sheet, style = self._sheet, self._styles.get(element.get(f"{_TABLE}style-name"), ())
        sheet.name, sheet.rows = element.attrib[f"{_TABLE}name"], filled_rows(self._rows)
        sheet.hidden = any(part.get(f"{_TABLE}display") == "false" for part in style)
        mark_merged_cells(sheet, self._merges)
        self.sheets.append(sheet)
        self._start_sheet()

    def _cells(self, row: Element) -> list[Cell]:
        cells: list[Cell] = []
        column = 0
        for cell in (cell for cell in row if cell.tag in _CELLS):
            count = _count(cell, "columns-repeated")
            # What a merged cell covers is not shown.
            if cell.tag == _CELLS[0] and (value := self._value(cell, column)) != "":
                check_table_size(columns=column + count)
                cells += [*[""] * (column - len(cells)), *[value] * count]
                down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                if down * across > 1:
                    self._merges.append((self._number, column, self._number + down - 1, column + across - 1))
            elif cell.get(f"{_TABLE}formula") and not len(cell):
                self._sheet.uncalculated.add((self._number, column))
            column += count
        return cells

    def _value(self, cell: Element, column: int) -> Cell:
        kind = cell.get(f"{_OFFICE}value-type")
        text = "\n".join("".join(self._texts(line)) for line in cell.findall(f"{_TEXT}p"))
        if kind == "date":
            return cell.get(f"{_OFFICE}date-value", "")[:10]
        if kind not in ("float", "percentage", "currency") or re.match("#[A-Z]|Err:", text):
            return self._clean(text)
        if not math.isfinite(number := float(cell.attrib[f"{_OFFICE}value"])):
            return self._clean(text)
        if kind == "percentage":
            return f"{unambiguous(100 * number)}%"
        name = cell.get(f"{_TABLE}style-name") or next(iter(self._column_styles[column : column + 1]), None)
        show = number_format(self._code_of(name))
        return show(number) if show else number

    def _code_of(self, cell_style: str | None) -> str:
        """A cell's style names a number style, or inherits one."""
        for _ in range(4):
            if (style := self._styles.get(cell_style)) is None:
                break
            if (numbers := self._styles.get(style.get(f"{_STYLE}data-style-name"))) is not None:
                positive = numbers.find(f"{_STYLE}map")  # with several parts, its own is for the last case
                name = None if positive is None else positive.get(f"{_STYLE}apply-style-name")
                return _format_code(self._styles.get(name, numbers))
            cell_style = style.get(f"{_STYLE}parent-style-name")
        return ""

    def _texts(self, element: Element) -> Iterator[str]:
        style = self._styles.get(element.get(f"{_TEXT}style-name"), ())
        is_raised = any(re.match("super|[1-9]", part.get(f"{_STYLE}text-position", "")) for part in style)
        yield (raised if is_raised else str)(element.text or "")
        for child in element:
            if child.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
                yield " "
            else:
                yield from self._texts(child)
            yield child.tail or ""

"""Reading a workbook's cells (ECMA-376, part 1), within the limits.

openpyxl is too slow for a large catalog, and when it streams it reports neither merged cells nor formulas
that have no value.
"""

import math
import re
from collections.abc import Callable, Iterator
from functools import cache
from xml.etree.ElementTree import Element

from ductnoise.files._formats import BUILT_IN_FORMATS, number_format
from ductnoise.files._grid import Cell, Sheet, column_index, filled_rows, mark_merged_cells, raised
from ductnoise.files._package import Package
from ductnoise.files.limits import MAX_COLUMNS, check_table_size
from ductnoise.i18n import Message

UNCALCULATED = Message(
    "A formula has no calculated value. Open the workbook in a spreadsheet and save it again."
)

_AREA = re.compile(r"([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})")
_ESCAPE = re.compile("_x(0[0-9A-F]{3})_")
_TRUE = ("1", "true")


def read_xlsx(package: Package, clean: Callable[[str], str]) -> list[Sheet]:
    """Every worksheet, with formulas as their last calculated values and texts passed through `clean`."""
    sheets = _Workbook(package, clean).sheets()
    check_table_size(rows=sum(len(sheet.rows) for sheet in sheets))
    return sheets


@cache
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return column_index(letters)


class _Workbook:
    def __init__(self, package: Package, clean: Callable[[str], str]) -> None:
        self._package, self._clean = package, clean
        main = package.related("")["officeDocument"]
        self._book, self._parts = package.tree(main), package.related(main)
        # The strict and the transitional format differ in their namespace.
        self._space = self._book.tag.removesuffix("workbook")
        self._value_tag = f"{self._space}v"
        self._texts = [self._text(item) for item in self._streamed(self._parts.get("sharedStrings"), "si")]
        self._formats = self._formats_by_style()
        # A program that cannot calculate stores 0 for each formula, and asks the spreadsheet to do it on opening.
        settings = self._book.iter(f"{self._space}calcPr")
        self._awaits_calculation = any(each.get("fullCalcOnLoad") in _TRUE for each in settings)

    def _streamed(self, path: str | None, *names: str) -> Iterator[Element]:
        return self._package.streamed(path, {self._space + name for name in names}) if path else iter(())

    def _text(self, item: Element) -> str:
        """Without the phonetic guide that Japanese Excel keeps beside a text."""
        space = self._space
        text = item.findtext(f"{space}t", "")
        for run in item.findall(f"{space}r"):
            is_raised = run.find(f"{space}rPr/{space}vertAlign[@val='superscript']") is not None
            text += (raised if is_raised else str)(run.findtext(f"{space}t", ""))
        return self._clean(_ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text))

    def _formats_by_style(self) -> dict[str | None, Callable[[float], Cell]]:
        codes = {str(number): code for number, code in BUILT_IN_FORMATS.items()}
        formats: dict[str | None, Callable[[float], Cell]] = {}
        for group in self._streamed(self._parts.get("styles"), "numFmts", "cellXfs"):
            for index, entry in enumerate(group):
                if group.tag.endswith("numFmts"):
                    codes[entry.attrib["numFmtId"]] = entry.get("formatCode", "")
                elif show := number_format(codes.get(entry.get("numFmtId", ""), "")):
                    formats[str(index)] = show
        return formats

    def sheets(self) -> list[Sheet]:
        sheets = []
        for entry in self._book.iter(f"{self._space}sheet"):
            path = self._parts[{name.rpartition("}")[2]: value for name, value in entry.items()}["id"]]
            sheet = Sheet(entry.attrib["name"], [], hidden=entry.get("state", "visible") != "visible")
            merges: list[str] = []
            sheet.rows = filled_rows(self._numbered_rows(path, sheet, merges))
            areas = _AREA.findall(" ".join(merges))
            mark_merged_cells(
                sheet, ((int(top), _column_index(a), int(end), _column_index(z)) for a, top, z, end in areas)
            )
            sheets.append(sheet)
        return sheets

    def _numbered_rows(self, path: str, sheet: Sheet, merges: list[str]) -> Iterator[tuple[int, list[Cell]]]:
        number = 0
        for element in self._streamed(path, "row", "mergeCell", "col"):
            if area := element.get("ref"):
                merges.append(area)
                continue
            is_hidden = element.get("hidden") in _TRUE
            if first := element.get("min"):
                last = min(int(element.attrib["max"]), MAX_COLUMNS)
                sheet.hidden_columns.update(range(max(int(first) - 1, 0), last) if is_hidden else ())
                continue
            number, column = int(element.get("r") or number + 1), -1
            cells: list[Cell] = []
            for cell in element:
                reference = cell.get("r")
                column = _column_index(reference.rstrip("0123456789")) if reference else column + 1
                if not len(cell):  # only formatted
                    continue
                if (value := self._value(cell)) != "":
                    cells += [""] * (column - len(cells))
                    cells[column : column + 1] = [value]
                elif cell.get("t") != "str" and cell.find(f"{self._space}f") is not None:
                    sheet.uncalculated.add((number, column))
            if cells and (is_hidden or element.get("ht") == "0"):
                sheet.hidden_rows.add(number)
            yield number, cells

    def _value(self, cell: Element) -> Cell:
        kind, text = cell.get("t", "n"), cell.findtext(self._value_tag)
        if text == "0" and self._awaits_calculation and cell.find(f"{self._space}f") is not None:
            return ""
        if kind == "n" and text:
            if not math.isfinite(number := float(text)):
                return text
            return show(number) if (show := self._formats.get(cell.get("s"))) else number
        if kind == "inlineStr":
            return "".join(map(self._text, cell.findall(f"{self._space}is")))
        if kind == "b":
            return "TRUE" if text in _TRUE else "FALSE"
        return self._texts[int(text)] if kind == "s" and text else self._clean(text or "")

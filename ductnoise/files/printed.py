"""Tables to hand on, as XLSX or as CSV that Excel opens correctly in any locale."""

import csv
import io
import math
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from ductnoise._text_width import text_width
from ductnoise.files._writing import HEADING, MUTED, TITLE, XLSX_TYPE, Value, Workbook, write_cell
from ductnoise.units import display_unit, format_value

__all__ = ["CSV_TYPE", "XLSX_TYPE", "Heading", "Line", "Table", "as_csv", "as_xlsx", "spreadsheet_text"]

CSV_TYPE = "text/csv; charset=utf-8"
_FIRST_ROW = 3  # under the title, the subtitle and an empty row
_AS_ROUNDED = -1  # in place of a number of decimals: 24 in stays 24, beside 19.7
_LOOKS: dict[str, dict[str, object]] = {
    "plain": {},
    "strong": {"bold": True},
    "section": {"bold": True, "bg_color": "#DDE6EF"},
    "alert": {"font_color": "#9C0006", "bg_color": "#FDECEC"},
}


class Heading(NamedTuple):
    text: str
    width: float = 8
    decimals: int | None = None  # None for text
    unit: str = ""  # the stored unit of the column's figures, which are converted when the table is written


class Line(NamedTuple):
    cells: Sequence[Value]
    look: Literal["plain", "strong", "section", "alert"] = "plain"


@dataclass
class Table:
    title: str
    subtitle: str
    headings: list[Heading]
    lines: list[Line]
    notes: list[str] = field(default_factory=list)


def spreadsheet_text(text: str) -> str:
    """A text for a CSV cell, marked so that a spreadsheet does not run it as a formula."""
    start = unicodedata.normalize("NFKC", text.lstrip()[:1])
    return f"'{text}" if start in ("=", "+", "-", "@") or text[:1] in ("\t", "\r") else text


def _in_units(table: Table, units: str) -> Table:
    """The table with each unit in its heading, and its figures converted and rounded."""
    headings, converted = [], {}
    for index, heading in enumerate(table.headings):
        shown = display_unit(heading.unit, units)
        text = f"{heading.text} ({shown.label})" if heading.unit else heading.text
        headings.append(
            heading._replace(text=text, decimals=_AS_ROUNDED if shown.factor != 1 else heading.decimals)
        )
        if shown.factor != 1:
            converted[index] = heading.unit

    def cell(index: int, value: Value) -> Value:
        if index not in converted or not isinstance(value, int | float) or not math.isfinite(value):
            return value
        return float(format_value(value, converted[index], units).replace(",", ""))

    lines = (
        [line._replace(cells=[cell(*each) for each in enumerate(line.cells)]) for line in table.lines]
        if converted
        else table.lines
    )
    return replace(table, headings=headings, lines=lines)


def as_csv(table: Table, units: str = "si") -> bytes:
    """The headings and the lines. Without the byte-order mark, Japanese Excel would read them as Shift_JIS."""

    def cell(value: Value, heading: Heading) -> Value:
        if isinstance(value, str):
            return spreadsheet_text(value)
        if heading.decimals == _AS_ROUNDED and value is not None:
            return f"{value:.12g}"
        return (
            None
            if value is None
            else f"{round(value, heading.decimals or 0) + 0.0:.{heading.decimals or 0}f}"
        )

    table, text = _in_units(table, units), io.StringIO()
    writer = csv.writer(text)
    writer.writerow(heading.text for heading in table.headings)
    writer.writerows(map(cell, _padded(line, table), table.headings) for line in table.lines)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _padded(line: Line, table: Table) -> list[Value]:
    return [*line.cells, *[None] * (len(table.headings) - len(line.cells))]


def as_xlsx(tables: Iterable[Table], language: str, title: str, units: str = "si") -> bytes:
    book = Workbook(language, title)
    for table in tables:
        _add_table(book, _in_units(table, units))
    return book.close()


def _add_table(book: Workbook, table: Table) -> None:
    sheet = book.add_sheet(table.title)
    sheet.hide_gridlines(2)
    write_cell(sheet, 0, 0, table.title, book.style(**TITLE))
    write_cell(sheet, 1, 0, table.subtitle, book.style(**MUTED))
    for column, heading in enumerate(table.headings):
        sheet.set_column(column, column, heading.width)
        align = {"align": "left", "indent": 1} if heading.decimals is None else {"align": "right"}
        write_cell(sheet, _FIRST_ROW, column, heading.text, book.style(**HEADING, **align))
    rule = {"bottom": 1, "bottom_color": "#D0D5DB", "valign": "top"}
    styles = {
        name: [book.style(**look, **rule, **_number_format(heading, name)) for heading in table.headings]
        for name, look in _LOOKS.items()
    }
    for row, line in enumerate(table.lines, _FIRST_ROW + 1):
        for column, value in enumerate(_padded(line, table)):
            write_cell(sheet, row, column, value, styles[line.look][column])
        if line.look != "section" and (count := _wrapped_lines(line, table)) > 1:
            sheet.set_row(row, min(count * 16, 409))  # LibreOffice does not fit a row to its text
    for row, note in enumerate(table.notes, _FIRST_ROW + len(table.lines) + 2):
        write_cell(sheet, row, 0, note, book.style(**MUTED))
    sheet.set_row(_FIRST_ROW, 44)
    sheet.freeze_panes(_FIRST_ROW + 1, 0)
    sheet.repeat_rows(_FIRST_ROW)


def _wrapped_lines(line: Line, table: Table) -> int:
    counts = [1]
    for value, heading in zip(line.cells, table.headings, strict=False):
        if isinstance(value, str) and heading.decimals is None:
            counts.append(lines_in_column(value, heading.width))
    return max(counts)


def lines_in_column(text: str, column_width: float) -> int:
    """A line seldom breaks at its very end."""
    width = text_width(text)
    return 1 if width <= column_width - 2 else math.ceil(width / (0.85 * column_width))


def _number_format(heading: Heading, look: str) -> dict[str, object]:
    if heading.decimals is None:
        # The indent keeps a text off the figure before it; a section's title runs on across the empty cells.
        return {"text_wrap": look != "section", "align": "left", "indent": 1}
    return {} if heading.decimals == _AS_ROUNDED else {"num_format": f"{0:.{heading.decimals}f}"}

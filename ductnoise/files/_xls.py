"""Reading the cells of an Excel 97–2003 workbook."""

import io
import itertools
import math
from collections.abc import Callable, Iterator
from typing import Any

from ductnoise.files._formats import BUILT_IN_FORMATS, number_format
from ductnoise.files._grid import Cell, Sheet, filled_rows, mark_merged_cells, raised
from ductnoise.files.limits import check_table_size

_SUPERSCRIPT = 1  # a font's escapement


def read_xls(data: bytes, clean: Callable[[str], str]) -> list[Sheet]:
    """Call it apart: a damaged file can make the parser loop or raise anything."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    check_table_size(rows=sum(len({*filter(each.row_len, range(each.nrows))}) for each in book.sheets()))
    codes = {key: entry.format_str or "" for key, entry in book.format_map.items()} | BUILT_IN_FORMATS
    formats = [number_format(codes.get(style.format_key, "")) for style in book.xf_list]

    def value(source: Any, row: int, column: int) -> Cell:
        cell = source.cell(row, column)
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE) and math.isfinite(cell.value):
            return show(cell.value) if (show := formats[cell.xf_index]) else float(cell.value)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        text = str(cell.value)
        runs = [*source.rich_text_runlist_map.get((row, column), []), (len(text), 0)]
        for (start, font), (stop, _) in itertools.pairwise(runs):
            if book.font_list[font].escapement == _SUPERSCRIPT:
                text = text[:start] + raised(text[start:stop]) + text[stop:]
        return clean(text)

    def numbered_rows(source: Any) -> Iterator[tuple[int, list[Cell]]]:
        for row in range(source.nrows):
            yield row + 1, [value(source, row, column) for column in range(source.row_len(row))]

    sheets = []
    for source in book.sheets():
        sheet = Sheet(source.name, filled_rows(numbered_rows(source)), hidden=bool(source.visibility))
        hidden = {row + 1 for row, facts in source.rowinfo_map.items() if facts.hidden}
        sheet.hidden_rows = hidden & {row.number for row in sheet.rows}
        sheet.hidden_columns = {column for column, facts in source.colinfo_map.items() if facts.hidden}
        mark_merged_cells(sheet, ((top + 1, a, end, z - 1) for top, end, a, z in source.merged_cells))
        sheets.append(sheet)
    return sheets

"""Where in its file a spectrum stands."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ductnoise.files._grid import Sheet, cell_text


class Origin(NamedTuple):
    """Cells of one row of a table, which may have been turned, or cut out of its sheet."""

    sheet: Sheet
    number: int
    bands: Sequence[int]
    others: Sequence[int] = ()  # those of the name, the duty and the like

    @property
    def page(self) -> int:
        """Of a PDF, or 0."""
        return self.sheet.overleaf.get(self.number, (self.sheet,))[0].page

    def to_dict(self) -> dict[str, Any]:
        """Cells are [row, column] and sheets are numbered from 1. A PDF has boxes in place of cells."""
        sheet, number = self.sheet.overleaf.get(self.number, (self.sheet, self.number))
        found: dict[str, Any] = {
            "sheet": sheet.index + 1,
            "sheet_name": sheet.name,
            "page": sheet.page or None,
        }
        for prefix, columns in (("", self.bands), ("other_", self.others)):
            cells = list(dict.fromkeys(self.sheet.source_cell(number, column) for column in columns))
            if sheet.page:
                found[f"{prefix}boxes"] = [list(sheet.boxes[cell]) for cell in cells if cell in sheet.boxes]
            else:
                found[f"{prefix}cells"] = [[row, column + 1] for row, column in cells if row > 0]
        return found


def sheet_to_dict(sheet: Sheet, most_rows: int | None = None) -> dict[str, Any]:
    """The cells that an `Origin` and a mark refer to."""
    rows = [] if sheet.page else sheet.rows[:most_rows]
    return {
        "sheet": sheet.index + 1,
        "name": sheet.name,
        "page": sheet.page or None,
        "content": sheet.content,
        "hidden": sheet.hidden,
        "row_count": len(sheet.rows),
        "rows": [
            {
                "row": row.number,
                "cells": list(map(cell_text, row.cells)),
                "hidden": row.number in sheet.hidden_rows,
            }
            for row in rows
        ],
    }

"""A PDF's pages as sheets of cells.

A PDF has no tables, only characters and strokes. `_marks` reads those as words and rules, `_lines` joins the words into
phrases and lines, `_columns` finds the runs of lines that share columns, and `_cells` makes rows of them.
"""

from ductnoise.files._pdf._read import EVERY_PAGE, PageSearch, read_pdf

__all__ = ["EVERY_PAGE", "PageSearch", "read_pdf"]

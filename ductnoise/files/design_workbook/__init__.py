"""A design as a workbook, to edit in a spreadsheet and read back without loss.

Users know it as the duct and room schedule. The engineer's own schedules are read with its columns and cells.
"""

from ductnoise.files.design_workbook._cells import BadCell, from_cell, put_value, section_from_cell
from ductnoise.files.design_workbook._headings import (
    column_of,
    field_key,
    field_label,
    labelled_field,
    synonyms,
)
from ductnoise.files.design_workbook._read import read_design_workbook
from ductnoise.files.design_workbook._results import holds_results
from ductnoise.files.design_workbook._sheets import Column
from ductnoise.files.design_workbook._write import design_template, write_design_workbook

__all__ = [
    "BadCell",
    "Column",
    "column_of",
    "design_template",
    "field_key",
    "field_label",
    "from_cell",
    "holds_results",
    "labelled_field",
    "put_value",
    "read_design_workbook",
    "section_from_cell",
    "synonyms",
    "write_design_workbook",
]

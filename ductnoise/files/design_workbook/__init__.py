"""A design as a workbook, to edit in a spreadsheet and read back without loss.

Users know it as the duct and room schedule.
"""

from ductnoise.files.design_workbook._read import read_design_workbook
from ductnoise.files.design_workbook._write import design_template, write_design_workbook

__all__ = ["design_template", "read_design_workbook", "write_design_workbook"]

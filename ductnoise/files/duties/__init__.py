"""Rating tables: a box's grid, a machine's speeds or duty points, and a terminal's NC or dB(A) by airflow.

Each stage has a module: `_tables` finds the headings, `_columns` says what each column holds, `_points` reads a
spectrum for each duty, and `_products` gathers those into one rating table for each model or size.
"""

from ductnoise.files.duties._products import Product
from ductnoise.files.duties._read import DUTY_KINDS, DutyReading, read_duties

__all__ = ["DUTY_KINDS", "DutyReading", "Product", "read_duties"]

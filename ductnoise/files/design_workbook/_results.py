"""Telling our own tables of results from a design. They share headings such as Id, Name and Tag with it."""

import re

from ductnoise.files._grid import Sheet, cell_text, fold
from ductnoise.i18n import LANGUAGES, N_, translate

_ROWS_TO_SEARCH = 6
_HEADINGS = (
    (N_("Rating"), N_("Margin"), N_("Governing band")),  # room results
    (N_("Element"), N_("Item"), N_("Method"), N_("Inputs")),  # calculation sheets
    (N_("Number of units"), N_("Direction"), N_("Face velocity")),  # the silencer schedule
    (N_("Number of units"), N_("Speed setting"), N_("Sound power")),  # the equipment schedule
    (N_("Receiver"), N_("Case"), N_("Period")),  # assessments
    ("margin_db", "nc_label", "passes"),  # ductnoise calc --format csv
)
_UNIT = re.compile(r" ?\(.*\)$")


def holds_results(sheet: Sheet) -> bool:
    rows = [
        {_UNIT.sub("", fold(cell_text(cell))) for cell in row.cells} for row in sheet.rows[:_ROWS_TO_SEARCH]
    ]
    return any(
        {fold(translate(heading, language)) for heading in headings} <= row
        for headings in _HEADINGS
        for language in LANGUAGES
        for row in rows
    )

"""Which meter wrote a file, and on what day."""

import re
from collections.abc import Iterable
from datetime import date

from ductnoise.files._grid import Row, Sheet, cell_text, fold
from ductnoise.files.meters._tables import Table

_PREAMBLE_ROWS = 40
_YEAR_FIRST = re.compile(r"(?<![\d.])(\d{4})[-/.年](\d{1,2})[-/.月](\d{1,2})(?!\d)")
_YEAR_LAST = re.compile(r"(?<![\d.])(\d{1,2})([-/.])(\d{1,2})\2(\d{4})(?!\d)")
_DEVICE = re.compile(r"device info|instrument|meter|model|測定器|機種")
_START = re.compile(r"start(?: time| date)?|date|測定日時?")
#: Layouts that are read from descriptions of them alone, by what their headings hold.
_UNTRIED = {
    "Larson Davis": re.compile(r"1 [13] l[azc]eq|record type"),
    "Norsonic": re.compile(r"lfeq"),
    "Svantek time history": re.compile(r"eq ?\(th\)"),
    "NTi XL2 log": re.compile(r"eq dt"),
    "Rion": re.compile(r"start time.*\b(?:main|sub)\b|address.*start time"),
}


def untried_layout(table: Table) -> str | None:
    texts = [*(fold(row.text()) for row in table.heading), *(run.words for run in table.runs)]
    return next((name for name, pattern in _UNTRIED.items() if any(map(pattern.search, texts))), None)


def instrument_of(sheet: Sheet) -> str | None:
    for row in sheet.rows[:_PREAMBLE_ROWS]:
        if named := re.search(r"Serial: ?(\S+).*Meter: ?(.+)", row.text()[:200]):
            return f"{named[2]}, {named[1]}"
    return _stated(sheet, _DEVICE)


def date_of(sheet: Sheet, first: Row, rows: Iterable[Row]) -> str | None:
    """Of the `first` row of levels, or else the file's start. Other `rows` may show whether its day comes first."""
    for text in (first.text(), _stated(sheet, _START) or ""):
        if found := _YEAR_FIRST.search(text):
            return _iso(*map(int, found.groups()))
        if found := _YEAR_LAST.search(text):
            one, other, year = int(found[1]), int(found[3]), int(found[4])
            seen = [found, *filter(None, (_YEAR_LAST.search(row.text(stop=4)) for row in rows))]
            if found[2] == "." or one == other or any(int(each[1]) > 12 for each in seen):
                return _iso(year, other, one)
            return _iso(year, one, other) if any(int(each[3]) > 12 for each in seen) else None
    return None


def _iso(year: int, month: int, day: int) -> str | None:
    try:
        return date(year, month, day).isoformat()
    except ValueError:
        return None


def _stated(sheet: Sheet, label: re.Pattern[str]) -> str | None:
    """The value beside a label, in the lines before the tables."""
    for row in sheet.rows[:_PREAMBLE_ROWS]:
        texts = [cell_text(cell) for cell in row.cells if cell != ""]
        if 2 <= len(texts) <= 4 and label.fullmatch(fold(texts[0])):
            return ", ".join(texts[1:])[:200]
    return None

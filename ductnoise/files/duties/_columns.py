"""What each column beside the figures holds, and its cells as values."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ductnoise.files._grid import Cell, Row, Sheet, cell_text, fold
from ductnoise.files._numbers import is_blank, parse_number
from ductnoise.files._units import UNITS, US_UNITS, convert, multiplier_in, unit_in
from ductnoise.files.duties._words import SPEED_NAME, spectra_in, use_of
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import ColumnReading, TableReading, Text
from ductnoise.i18n import Message

STORED = {"flow_m3h": "m³/h", "pressure_pa": "Pa"}
_USES: dict[str, Text] = {
    "name": Message("Model"),
    "size": Message("Size"),
    "outlet_mm": Message("Outlet size"),
    "manufacturer": Message("Manufacturer"),
    "label": Message("Describes the spectrum"),
    "speed": Message("Speed setting"),
    "flow_m3h": Message("Airflow"),
    "pressure_pa": Message("Static pressure"),
    "nc": Message("Catalogue NC"),
    "total": Message("Catalogue dB(A)"),
    "ignore": Message("Not read"),
}
# "1,200" is 1200 or 1.2. At most one of the two lies in these ranges, in the stored unit.
_POSSIBLE = {"flow_m3h": (20, 19_000), "pressure_pa": (3, 2_900)}


@dataclass
class Column:
    index: int
    heading: str
    use: str
    unit: str | None = None


class Figures:
    """Reads airflows and pressures, and asks about a unit or a decimal mark that the file leaves open."""

    def __init__(self, log: Log, decimal: str | None) -> None:
        self._log, self.decimal = log, decimal

    def unit(self, key: str, use: str, heading: str) -> str | None:
        if unit := unit_in(heading, like=STORED[use]):
            return unit
        question = Message("In which unit is “{heading}”?", heading=heading)
        return self._log.ask(key, question, {unit: unit for unit in UNITS[use]}, code="ambiguous_unit")

    def value(self, cell: Cell, use: str, unit: str | None) -> float | None:
        """In the stored unit. None if the cell is no figure, or while a question about it is open."""
        if (number := parse_number(cell)) is None or number.is_bound:
            return None
        if not (unit := unit_in(number.unit, like=STORED[use]) if number.unit else unit):
            return None
        value = number.under(self.decimal or ("." if unit in US_UNITS else None))
        if value is None:
            low, high = _POSSIBLE[use]
            likely = [
                each for each in number.readings if low <= (convert(each, unit, STORED[use]) or 0) <= high
            ]
            marks: dict[str, Text] = {".": "1,234.5", ",": "1.234,5"}
            question = Message("How does the file write its numbers?")
            value = (
                likely[0]
                if len(likely) == 1
                else number.under(self._log.ask("marks", question, marks, code="ambiguous_number"))
            )
        converted = None if value is None else convert(value, unit, STORED[use])
        return None if converted is None else round(converted, 3)


def read_columns(
    headings: dict[int, str],
    rows: list[Row],
    sheet: Sheet,
    key: str,
    kind: str,
    figures: Figures,
    shown: TableReading,
    log: Log,
) -> dict[str, list[Column]]:
    """The columns of each use. Of several airflows or pressures one is read: the first, if only their units differ."""
    found: dict[str, list[Column]] = {}
    for index, heading in headings.items():
        cells = [row.at(index) for row in rows if not is_blank(row.at(index))]
        if not cells or all(re.fullmatch(r"db(\(a\))?", fold(cell_text(cell))) for cell in cells):
            continue
        letter, guess = sheet.column_label(index), _guess(heading, cells, kind, is_first=not found)
        twin = next(iter(found.get(guess, [])), None) if guess in STORED else None
        if twin and unit_in(heading, like=STORED[guess]) != twin.unit:
            guess = "ignore"
        choice = log.choose(f"column.{key}.{letter}", heading, _USES, guess)
        column = Column(index, heading, choice.value or "ignore")
        reading = ColumnReading(letter, heading, cell_text(cells[0]), choice)
        if column.use in STORED:
            unit_key = f"unit.{key}.{letter}"
            column.unit = figures.unit(unit_key, column.use, heading or letter)
            if unit_in(heading, like=STORED[column.use]):
                reading.unit = log.choose(
                    unit_key, heading, {each: each for each in UNITS[column.use]}, column.unit
                )
                column.unit = reading.unit.value
        elif choice.value == "ignore" and use_of(heading) is None and choice.key not in log.answers:
            message = Message(
                "Column {column}, “{heading}”, is not known and is not read.", column=letter, heading=heading
            )
            log.warn("column_not_read", shown.place, message)
        shown.columns.append(reading)
        found.setdefault(column.use, []).append(column)
    for use in (use for use in STORED if len(found.get(use, [])) > 1):
        options: dict[str, Text] = {sheet.column_label(each.index): each.heading for each in found[use]}
        question = Message(
            "Several columns could be the {use}. Which are the figures rated by?", use=_USES[use]
        )
        chosen = log.ask(f"which.{key}.{use}", question, options, code="several_columns", at=shown.place)
        found[use] = [
            each for each in found[use] if sheet.column_label(each.index) == (chosen or next(iter(options)))
        ]
    return found


def _guess(heading: str, cells: list[Cell], kind: str, *, is_first: bool) -> str:
    use, texts = use_of(heading), [cell_text(cell) for cell in cells]
    if use in (None, "name", "label", "ignore", "flow_m3h") and all(
        SPEED_NAME.fullmatch(fold(text)) for text in texts
    ):
        return "speed"
    if use not in STORED and kind != "terminal" and _most(bool(spectra_in(text, kind)) for text in texts):
        return "label"
    if use is None and is_first and _most(bool(re.search(r"[^\W\d]", text)) for text in texts):
        return "name"
    return use or "ignore"


def _most(flags: Iterable[bool]) -> bool:
    found = list(flags)
    return 2 * sum(found) > len(found)


def figure_in(row_cell: Cell, column: Column, figures: Figures) -> float | None:
    value = figures.value(row_cell, column.use, column.unit)
    return None if value is None else value * multiplier_in(column.heading)


def size_mm(text: str, heading: str) -> list[float]:
    """A diameter, or a width and a height, if the cell or its heading states the unit."""
    unit = unit_in(text, like="mm") or unit_in(heading, like="mm")
    parts = [parse_number(part.strip(' øφ⌀Ø"”')) for part in re.split(r"[x×*X]", text)]
    values = [number.readings[-1] for number in parts if number and not number.is_bound]
    if not unit or len(values) != len(parts) or len(values) > 2:
        return []
    return [convert(value, unit, "mm") or 0 for value in values]

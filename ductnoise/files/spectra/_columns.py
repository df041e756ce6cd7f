"""What each column of a table holds, and in which unit."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from ductnoise.files._grid import Cell, Row, cell_text, fold
from ductnoise.files._numbers import is_blank, parse_number, plain_number
from ductnoise.files._sizes import first_figure
from ductnoise.files._units import UNITS, US_UNITS, evident_unit, unit_in
from ductnoise.files._vocabulary import term
from ductnoise.files.spectra._bands import THIRDS_HZ, Band
from ductnoise.files.spectra._groups import drop_strays
from ductnoise.files.spectra._layout import Table
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import ColumnReading, TableReading, Text
from ductnoise.files.spectra._velocities import VELOCITY, velocity_in
from ductnoise.files.spectra._words import USES, heading_use, role_in
from ductnoise.i18n import Message, Quantity

TEXT_USES = ("name", "label", "manufacturer", "model", "note", "source")
_NAME_CANDIDATES = ("tag", "title", "model", "place", "type", "", "label", "serial")  # best first
_DROP = term("heading.pressure_drop_pa")
_BAND_USES = {f"{hz:g}": hz for hz in THIRDS_HZ}
_OPTIONS: dict[str, Text] = {
    **{use: Message(label) for use, label in USES.items()},
    **{use: f"{use} Hz" for use in _BAND_USES},
}


@dataclass
class Column:
    index: int
    heading: str
    cells: list[Cell]  # those of the rows with figures, without the blanks
    use: str = ""
    unit: str | None = None
    velocity_m_s: float = 0  # at which a column of pressure drops holds, if its heading says


@dataclass
class Columns:
    bands: dict[int, Band]
    others: list[Column] = field(default_factory=list)

    def used_as(self, use: str) -> list[Column]:
        return [column for column in self.others if column.use == use]


def map_columns(table: Table, rows: list[Row], number: int, shown: TableReading, log: Log) -> Columns:
    bands = drop_strays(table)
    columns = []
    for index in range(table.width):
        heading = f"{table.heading_above(index) if index not in bands else ''} {table.heading(index)}".strip()
        cells = [
            cell for row in (rows[:5] if index in bands else rows) if not is_blank(cell := row.at(index))
        ]
        if heading or cells or index in bands:
            columns.append(Column(index, heading, cells))
    others = [column for column in columns if column.index not in bands]
    _spread_drop_headings(table, others, log)
    _propose_uses(table, others, len(rows), log)
    mapped = Columns({})
    readings = {}
    for column in columns:
        label = table.sheet.column_label(column.index)
        proposed = f"{bands[column.index].hz:g}" if column.index in bands else column.use
        choice = log.choose(f"column.{number}.{label}", column.heading, _OPTIONS, proposed)
        column.use = choice.value or proposed
        if column.use in _BAND_USES:
            band = bands.get(column.index, Band(0, "", True))
            mapped.bands[column.index] = band._replace(hz=_BAND_USES[column.use])
        else:
            mapped.others.append(column)
        if column.use == "pressure_drop_pa":
            column.velocity_m_s = abs(velocity_in(column.heading) or 0)
        example = cell_text(column.cells[0])[:60] if column.cells else ""
        readings[column.index] = ColumnReading(label, column.heading, example, choice)
    _prefer_chosen_name(mapped, readings, log)
    shown.columns = list(readings.values())
    _find_units(table, [column for column in mapped.others if column.use in UNITS], number, readings, log)
    return mapped


def _velocity_runs(table: Table, columns: list[Column]) -> list[list[tuple[Column, str, list[str]]]]:
    """Neighbouring columns headed by rising figures, each with its figure and its heading's other parts."""
    runs: list[list[tuple[Column, str, list[str]]]] = []
    previous = (-2, 0.0)
    for column in columns:
        parts = [
            cell_text(row.at(column.index)) for row in (*reversed(table.above), table.header, *table.below)
        ]
        speeds = [part for part in parts if plain_number(part) or VELOCITY.fullmatch(part.lstrip("@ "))]
        if len(speeds) == 1 and (number := parse_number(speeds[0].lstrip("@ "))):
            if column.index != previous[0] + 1 or number.readings[-1] <= previous[1]:
                runs.append([])
            runs[-1].append((column, speeds[0], [part for part in parts if part and part not in speeds]))
            previous = column.index, number.readings[-1]
    return runs


def _drop_in_titles(table: Table) -> str:
    """The words "pressure drop [Pa]" of the table's own title, which say what the figures under velocities are."""
    for row in (*reversed(table.own_titles), *table.notes):
        text = fold(row.text())
        if (match := _DROP.search(text)) and (unit := unit_in(text[match.end() :][:20], like="Pa")):
            return f"Δp ({unit})"
    return ""


def _spread_drop_headings(table: Table, columns: list[Column], log: Log) -> None:
    """Write out the headings of "3", "5" and "7" under one "Pressure drop (Pa) at face velocity (m/s)"."""
    for run in _velocity_runs(table, columns):
        shared = " ".join(dict.fromkeys(part for _, _, parts in run for part in parts))
        use, unit = heading_use(shared), unit_in(shared, like="m/s")
        if use not in ("pressure_drop_pa", "velocity_m_s") or len(run) == 1:
            continue
        if use == "velocity_m_s" and (drop := _drop_in_titles(table)):
            use, shared = "pressure_drop_pa", drop
        for column, speed, _ in run:
            column.heading = f"{shared} {speed} {unit if unit and plain_number(speed) else ''}".strip()
        if use == "velocity_m_s" or not velocity_in(run[0][0].heading):
            for column, _, _ in run:
                column.use = "ignore"
            message = Message(
                "The columns under “{heading}” are not read. For pressure drops, head each with its velocity, "
                "as in “Pressure drop ({unit}) at {velocity}”.",
                unit=log.unit_label("Pa"),
                velocity=Quantity(5.08 if log.unit_label("m/s") == "fpm" else 5, "m/s"),
                heading=shared,
            )
            log.warn("unread_columns", table.sheet.place(table.header.number), message)


def _prefer_chosen_name(mapped: Columns, readings: dict[int, ColumnReading], log: Log) -> None:
    names = mapped.used_as("name")
    if any(readings[column.index].use.key in log.answers for column in names):
        for column in names:
            if readings[column.index].use.key not in log.answers:
                column.use = readings[column.index].use.value = "label"


def _is_numeric(column: Column) -> bool:
    return sum(1 for cell in column.cells if plain_number(cell)) > len(column.cells) / 2


def _has_quantities(column: Column) -> bool:
    return not column.cells or any(parse_number(first_figure(cell)) for cell in column.cells[:50])


def _has_foreign_unit(column: Column, use: str) -> bool:
    """Whatever its heading suggests, "20 Rayl" is no airflow."""
    units = [number.unit if (number := parse_number(cell)) else "" for cell in column.cells[:20]]
    like = next(iter(UNITS[use]))
    return bool(units) and all(
        len(unit) > 1 and unit.isalpha() and not unit_in(unit, like=like) for unit in units
    )


def _propose_uses(table: Table, columns: list[Column], row_count: int, log: Log) -> None:
    for column in columns:
        # "5 m/s" heads the figures at that velocity, and not a column of velocities.
        own, whole = (VELOCITY.sub("", text) for text in (table.heading(column.index), column.heading))
        is_unit = bool(re.fullmatch(r"[(\[].*|mm|in|pa|cfm|fpm", own, re.I))
        is_nominal = own.lower().rstrip(".") == "nom" and own != whole  # alone, it is French for a name
        use = heading_use(whole if is_unit or is_nominal else own) or heading_use(whole) or ""
        if use == "size_mm" and column.cells and all(map(plain_number, column.cells)):
            use = "serial"  # "Size 8" names a product
        if use not in (*TEXT_USES, *_NAME_CANDIDATES) and not _has_quantities(column):
            use = ""  # "Sound pressure level" over the names
        if use in UNITS and _has_foreign_unit(column, use):
            use = "ignore"
        if use == "pressure_pa" and log.kind == "silencers":
            use = "pressure_drop_pa"
        if use == "total" and log.kind in ("absorption", "tl"):
            use = "ignore"
        column.use = column.use or ("pressure_drop_pa" if column.heading.startswith("Δp (") else use)
    for total, column in pairwise(columns):
        if (
            total.use == "total"
            and len(set(column.cells)) == 1
            and fold(cell_text(column.cells[0])) in ("db(a)", "dba")
        ):
            total.heading, column.use = (
                f"{total.heading} dB(A)",
                "ignore",
            )  # the unit is the total's, not the bands'
    if any(column.use == "quantity" for column in columns):
        for column in columns:
            if column.use == "price" and "金額" in column.heading:  # that of all the row's units
                column.use = "ignore"
    name = _name_column(columns, row_count, min(table.bands, default=0), log)
    taken = set()
    speeds: set[float] = set()
    for column in columns:
        speed = velocity_in(column.heading) if column.use == "pressure_drop_pa" else None
        if column is name:
            column.use = "name"
        elif speed and abs(speed) not in speeds and (speeds or column.use not in taken):
            speeds.add(abs(speed))
        elif column.use in ("tag", "title", "place", "type", "serial", ""):
            column.use = "ignore" if _is_numeric(column) or not column.cells else "label"
        elif column.use in taken and column.use not in ("total", "label", "note"):
            column.use = "ignore"
        if column.cells:
            taken.add(column.use)


def _name_column(columns: list[Column], row_count: int, first_band: int, log: Log) -> Column | None:
    def rank(column: Column) -> tuple[bool, bool, bool, int, int]:
        texts = {cell_text(cell) for cell in column.cells}
        only_roles = len(texts) < 6 and all(role_in(text, log.kind) for text in texts)
        is_serial = column.use in ("serial", "", "label") and _is_numeric(column)
        # Equipment is known by its number, and a material by its description.
        is_tag = column.use == "serial" and not is_serial and log.kind in ("sources", "silencers")
        use = "tag" if is_tag else column.use
        sparse = len(column.cells) < row_count / 8
        return sparse, is_serial, only_roles, _NAME_CANDIDATES.index(use), -len(texts)

    candidates = [
        column
        for column in columns
        if column.use in _NAME_CANDIDATES
        and column.cells
        and (column.use or column.index < first_band or not _is_numeric(column))
    ]
    best = min(candidates, key=rank, default=None)
    if best and best.use == "model" and row_count > 1 and len(set(best.cells)) == 1:
        # One product in many places: the places tell the rows apart.
        places = [column for column in candidates if column.use == "place" and len(set(column.cells)) > 1]
        return places[0] if places else best
    return best


def _find_units(
    table: Table, columns: list[Column], number: int, readings: dict[int, ColumnReading], log: Log
) -> None:
    for column in columns:
        in_cells = next((n.unit for cell in column.cells[:20] if (n := parse_number(cell)) and n.unit), "")
        texts = (
            table.heading(column.index),
            table.heading_above(column.index, spanning=True),
            in_cells,
            column.heading,
        )
        column.unit = next(
            filter(None, (unit_in(text, like=next(iter(UNITS[column.use]))) for text in texts)), None
        )
    among_us_units = any(column.unit in US_UNITS for column in columns)
    for column in columns:
        firsts = (parse_number(first_figure(cell)) for cell in column.cells)
        figures = [abs(first.readings[-1]) for first in firsts if first] if column.unit is None else [1.0]
        if not any(figures):
            continue
        reading, options = readings[column.index], dict[str, Text]({unit: unit for unit in UNITS[column.use]})
        key, heading = f"unit.{number}.{reading.label}", column.heading or reading.label
        if column.unit is None and column.use != "distance_m":
            column.unit = evident_unit(column.use, median(figures), among_us_units=among_us_units)
            if column.unit is None:
                question = Message(
                    "“{heading}” states no unit, and a figure such as {example} fits more than one. Which is it?",
                    heading=heading,
                    example=reading.example,
                )
                answer = log.ask(
                    key, question, {**options, "ignore": _OPTIONS["ignore"]}, code="unknown_unit"
                )
                column.unit = None if answer == "ignore" else answer
                continue
            if key not in log.answers:
                message = Message(
                    "“{heading}” states no unit. From the size of its figures it was read in {unit}.",
                    heading=heading,
                    unit=column.unit,
                )
                log.assume("unit", message, about=heading)
        reading.unit = log.choose(key, Message("Unit"), options, column.unit)
        column.unit = reading.unit.value

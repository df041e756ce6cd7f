"""From a table's rows to spectra, each with its product and its duty."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.files._grid import Cell, Row, Sheet, cell_text, fold
from ductnoise.files._numbers import is_blank, plain_number
from ductnoise.files._units import unit_in
from ductnoise.files.duties._columns import STORED, Figures, figure_in, read_columns, size_mm
from ductnoise.files.duties._tables import Group, Table
from ductnoise.files.duties._words import (
    DBA,
    MINIMUM,
    SPECTRA,
    SPEED_NAME,
    is_fan_alone,
    names_in,
    spectra_in,
    stated,
)
from ductnoise.files.spectra._bands import OCTAVES_HZ
from ductnoise.files.spectra._elsewhere import model_from, text_elsewhere
from ductnoise.files.spectra._evidence import Evidence, is_pressure, quantity_of, weighting_of
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import ROLES, Item, TableReading, Text
from ductnoise.files.spectra._origin import Origin
from ductnoise.files.spectra._owners import blocks_by_repeats
from ductnoise.files.spectra._spectrum import a_weighted_total, octaves, unweighted
from ductnoise.files.spectra._surroundings import is_description, speaking
from ductnoise.files.spectra._titles import labelled_product, line_of
from ductnoise.files.spectra._words import A_WEIGHTED, POWER, PRESSURE, SUMMARY_ROW
from ductnoise.i18n import Message

Facts = dict[str, Any]
_CARRIED = ("manufacturer", "name", "size", "outlet_mm", "speed", "flow_m3h", "pressure_pa")
_OF_ONE_TABLE = ("weighting", "is_pressure", "is_fan", "speed", *STORED)
_KEPT = {*_CARRIED, "inlet_diameter_mm", "outlet_width_mm", "outlet_height_mm"}
STARRED = Message("Starred: the pressure is below the box's minimum.")
_TOTAL_TOLERANCE_DB = 2
_QUANTITIES: dict[str, Text] = {
    "power": Message("They are sound power levels"),
    "skip": Message("Leave these spectra out"),
}
_WEIGHTINGS: dict[str, Text] = {"Z": Message("Unweighted (Z)"), "A": Message("A-weighted")}


class PointReader:
    """Reads a file's tables in turn. A title holds until another replaces it, as on a catalogue's page."""

    def __init__(self, kind: str, figures: Figures, log: Log, sheet: Sheet, nearby: tuple[str, ...]) -> None:
        self._kind, self._figures, self._log = kind, figures, log
        self._context = self._facts(sheet.name, is_label=False)
        self._nearby = nearby

    def read(self, table: Table, number: int, shown: TableReading) -> Iterator[Item]:
        self._table, self._number = table, number
        rows = [row for row in table.body if table.is_data(row)]
        width = max(len(row.cells) for row in (table.header, *rows))
        headings = {index: table.heading(index) for index in range(width) if index not in table.band_columns}
        self._columns = read_columns(
            headings, rows, table.sheet, str(number), self._kind, self._figures, shown, self._log
        )
        if any(len(spectra_in(row.text(), self._kind)) > 1 for row in table.titles):
            self._context.pop("spectrum", None)
        if table.titles:
            self._context = {k: v for k, v in self._context.items() if k not in _OF_ONE_TABLE}
        corners = (Row(each.number, each.cells[:1]) for each in table.upper)
        for row in sorted([*table.titles, *corners], key=lambda each: each.number):
            self._follow_title(row.text())
        self._weigh_evidence(headings)
        if "name" not in self._columns and not any("name" in names_in(row.text()) for row in table.titles):
            self._name_from_labels()
        self._others = [c.index for use, own in self._columns.items() if use != "ignore" for c in own]
        marked = {"spectrum": table.sheet.role} if table.sheet.role in SPECTRA[self._kind] else {}
        of_groups = [self._of_group(group) | marked for group in table.groups]
        cells = dict(zip((row.number for row in rows), self._duty_cells(rows), strict=True))
        for row in table.body:
            if row.number in table.sheet.unsplit:
                self._log.skip_data("unsplit", table.sheet.place(row.number), table.sheet.unsplit[row.number])
            elif row.number not in cells:
                self._follow_title(row.text())
            elif SUMMARY_ROW.fullmatch(fold(cell_text(row.at(0)))):
                self._log.skip_data(
                    "summary", table.sheet.place(row.number), Message("The row is not a rating.")
                )
            elif (own := self._of_row(row, cells[row.number])) is not None:
                for index, group in enumerate(table.groups):
                    yield from self._item(row, group, index, self._context | own | of_groups[index])

    def _name_from_labels(self) -> None:
        """A printout names its one machine after a label such as "Unit:", perhaps pages before its table."""
        table = self._table
        name = labelled_product([line_of(row) for row in table.titles])
        if not name and "name" not in self._context:
            lines = text_elsewhere(table.sheet, [*table.notes, *table.beyond], self._log)
            name = model_from(lines, self._number, self._log)
        self._context |= {"name": name} if name else {}

    def _weigh_evidence(self, headings: dict[int, str]) -> None:
        """Whether levels are weighted, or are pressures, is not for the title of an earlier table to say."""
        table = self._table
        totals = [column.heading for column in self._columns.get("total", [])]
        own = [label for group in table.groups for label in group.labels] if len(table.groups) == 1 else []
        own += [heading for heading in headings.values() if heading not in totals][:1]
        own += [row.text(0, 1) for row in reversed(table.upper)]
        own += [*(row.text() for row in reversed(table.own_titles)), table.sheet.name]
        within = {*own, *(row.text() for row in (*table.upper, *table.body))}
        nearby = tuple(text for text in self._nearby if text not in within)
        evidence = Evidence(tuple(own), " ".join(row.text() for row in speaking(table.notes)), nearby)
        self._context.pop("weighting", None)
        if (weighting := weighting_of(evidence, bool(totals))).doubt or weighting.value in ("A", "C"):
            self._context["weighting"] = "unsure"
        doubt = quantity_of(evidence, any(map(is_pressure, totals))).doubt
        self._context["is_pressure"] = doubt and (True if doubt in own and is_pressure(doubt) else doubt)

    def _is_pressure(self, facts: Facts) -> bool:
        """`is_pressure` is a text where the words leave it open."""
        if not isinstance(doubt := facts.get("is_pressure"), str) or not doubt:
            return bool(doubt)
        question = Message(
            "“{text}” suggests sound pressure levels, which cannot be used as sound power. What are they?",
            text=doubt[:120],
        )
        return (
            self._log.ask(f"quantity.{self._number}", question, _QUANTITIES, code="sound_pressure") == "skip"
        )

    def _follow_title(self, text: str) -> None:
        facts = self._facts(text, is_label=False)
        pressures = stated(text, "pressure_pa", is_label=False)
        if len(pressures) == len(self._table.groups) > 1:  # their labels, run together on one line
            for group, (figure, unit) in zip(self._table.groups, pressures, strict=True):
                group.labels.append(f"{figure} {unit}")
        if (
            self._kind == "machine"
            and "flow_m3h" in facts
            and "spectrum" in facts
            and not POWER.search(fold(text))
            and "label" in self._columns
        ):
            # "Extract airflow 1.1 m³/s" is no title of a spectrum, and a machine is known by its supply.
            facts = (
                {"flow_m3h": facts["flow_m3h"]}
                if facts["spectrum"] == "supply" or "flow_m3h" not in self._context
                else {}
            )
        if is_description(text):
            facts.pop("spectrum", None)
        if facts.get("weighting"):
            facts["weighting"] = "unsure"  # a title's dB(A) may be that of the totals
        if "name" in facts and facts["name"] != self._context.get("name"):
            self._context.pop("size", None)
        if "spectrum" in facts:
            self._context.pop("is_fan", None)
        self._context |= facts

    def _facts(self, text: str, *, is_label: bool) -> Facts:
        folded, facts = fold(text), dict[str, Any](names_in(text))
        if len(spectra := spectra_in(text, self._kind)) == 1:
            facts["spectrum"] = spectra[0]
        for use in STORED:
            if len(found := stated(text, use, is_label=is_label)) == 1:
                facts[use] = self._figures.value(found[0][0], use, found[0][1])
        if SPEED_NAME.fullmatch(folded) and self._kind == "machine":
            facts["speed"] = text
        if is_fan_alone(text) and self._kind == "box":
            facts["is_fan"] = True
        if A_WEIGHTED.search(folded):
            facts["weighting"] = "A"
        if POWER.search(folded) or PRESSURE.search(folded):
            facts["is_pressure"] = not POWER.search(folded)
        return facts

    def _of_group(self, group: Group) -> Facts:
        facts: Facts = {}
        for label in group.labels:
            facts |= self._facts(label, is_label=True)
            if plain_number(label):
                texts = [row.text() for row in (*self._table.upper, *self._table.titles[-2:])]
                heading = next((text for text in texts if unit_in(text, like="Pa")), None)
                heading = heading or " ".join(each.labels[-1] for each in self._table.groups if each.labels)
                unit = self._figures.unit(f"unit.{self._number}.pressures", "pressure_pa", heading)
                facts["pressure_pa"] = self._figures.value(label, "pressure_pa", unit)
            elif MINIMUM.search(fold(label)) and self._kind == "box" and "pressure_pa" not in facts:
                facts["is_minimum"] = True
        return facts

    def _duty_cells(self, rows: list[Row]) -> list[dict[str, Cell]]:
        """An empty cell repeats the one above, until a column to its left starts anew."""
        uses = sorted(
            (use for use in _CARRIED if use in self._columns), key=lambda u: self._columns[u][0].index
        )
        merged = self._table.sheet.merged

        def cell(row: Row, use: str) -> Cell:
            columns = self._columns[use][: None if use == "name" else 1]
            cells = [merged.get((row.number, each.index), row.at(each.index)) for each in columns]
            return cells[0] if len(cells) == 1 else " ".join(filter(None, map(cell_text, cells)))

        found = [{use: cell(row, use) for use in uses} for row in rows]
        for use in (use for use in uses if use in ("name", "size", "outlet_mm") and found[0][use] == ""):
            self._raise_to_first_row(found, use)
        for above, cells in pairwise(found):
            for use in uses:
                if cells[use] == "":
                    cells[use] = above[use]
                elif cells[use] != above[use]:
                    break
        return found

    def _raise_to_first_row(self, found: list[dict[str, Cell]], use: str) -> None:
        """A name printed beside the middle of its rows belongs to all of them."""
        names = [each[use] for each in found]
        others = [
            [each[other] for each in found]
            for other in ("flow_m3h", "speed", "pressure_pa")
            if other in found[0]
        ]
        blocks = blocks_by_repeats(names, others)
        for block in blocks or [range(len(found))]:
            for index in block:
                found[index][use] = next(names[i] for i in block if names[i] != "") if blocks else "?"

    def _of_row(self, row: Row, cells: dict[str, Cell]) -> Facts | None:
        facts: Facts = {}
        place = self._table.sheet.place(row.number)
        for column in self._columns.get("label", []):
            facts |= self._facts(cell_text(row.at(column.index)), is_label=True)
            if not is_blank(label := row.at(column.index)) and "spectrum" not in facts:
                facts["spectrum"], facts["label"] = None, cell_text(label)
        for use, cell in cells.items():
            column = self._columns[use][0]
            if cell == "?":
                message = Message(
                    "It is not clear which model or size this row belongs to. Give it on its first row."
                )
                self._log.skip_data("no_owner", place, message)
                return None
            if use in STORED and (value := figure_in(cell, column, self._figures)) is not None:
                facts[use] = value
            elif use in STORED and not is_blank(cell) and column.unit:
                message = Message("“{text}” is not a number.", text=cell_text(cell)[:40])
                self._log.skip_data("not_a_number", place, message)
                return None
            elif use not in STORED and not is_blank(cell):
                facts[use] = cell_text(cell)
        return facts | self._sizes(facts)

    def _sizes(self, facts: Facts) -> Facts:
        found: Facts = {}
        if (
            len(
                inlet := size_mm(facts["size"], self._columns["size"][0].heading)
                if facts.get("size") and "size" in self._columns
                else []
            )
            == 1
        ):
            found["inlet_diameter_mm"] = inlet[0]
        if (
            len(
                outlet := size_mm(facts["outlet_mm"], self._columns["outlet_mm"][0].heading)
                if "outlet_mm" in facts
                else []
            )
            == 2
        ):
            found["outlet_width_mm"], found["outlet_height_mm"] = outlet
        return found

    def _item(self, row: Row, group: Group, index: int, facts: Facts) -> Iterator[Item]:
        log, place, key = (
            self._log,
            self._table.sheet.place(row.number),
            f"{self._number}.{row.number}.{index + 1}",
        )
        if facts.get("is_minimum"):
            message = Message(
                "Figures at the minimum pressure are left out, as that differs with the airflow."
            )
            return log.assume("minimum_pressure", message)
        if self._is_pressure(facts):
            return log.skip_data(
                "sound_pressure", place, Message("These are sound pressures. A rating needs sound power.")
            )
        role = facts.get("spectrum") or self._asked_spectrum(group, index, facts.get("label"))
        if role == "ignore":
            return
        figures = self._levels(row, group)
        if self._weighting(facts) == "A":
            log.assume(
                "weighting", Message("The bands are A-weighted in the file, and are stored unweighted.")
            )
            figures = unweighted(figures, "A")
        self._check_total(figures, row, group)
        values = octaves(
            figures, "sound_power", in_thirds=any(band.hz not in OCTAVES_HZ for band in group.bands.values())
        )
        role = f"fan_{role}" if facts.get("is_fan") and role in ("discharge", "radiated") else role
        item = Item(
            key, "", role, values, place, {k: v for k, v in facts.items() if k in _KEPT and v is not None}
        )
        item.origin = Origin(self._table.sheet, row.number, list(group.bands), self._others)
        if any("*" in cell_text(row.at(column)) and is_blank(row.at(column)) for column in group.bands):
            item.notes.append(STARRED)
        for band, hz in enumerate(BANDS_HZ):
            if (typed := log.number(f"value.{key}.{hz}", -100, 200)) is not None:
                values[band] = typed
                item.filled.append(hz)
        yield item

    def _levels(self, row: Row, group: Group) -> dict[float, float]:
        found = {}
        for column, band in group.bands.items():
            cell = row.at(column)
            if number := plain_number(cell):
                value = number.under(self._figures.decimal)
                found[band.hz] = number.readings[0] if value is None else value
                if number.is_bound:
                    self._log.assume(
                        "bound",
                        Message("A figure such as “{text}” is read as that limit.", text=cell_text(cell)),
                    )
            elif not is_blank(cell) or (row.number, column) in self._table.sheet.uncalculated:
                message = Message("“{text}” is not a number.", text=cell_text(cell)[:40])
                self._log.warn("not_a_number", self._table.sheet.place(row.number), message)
        return found

    def _asked_spectrum(self, group: Group, index: int, label: str | None) -> str:
        """Until it is answered, the figures are shown as plain sound power."""
        sheet = self._table.sheet
        options: dict[str, Text] = {name: Message(ROLES[name]) for name in SPECTRA[self._kind]}
        options["ignore"] = Message("Not read")
        if label:
            key, question = f"spectrum.{fold(label)}", Message("Which sound is “{label}”?", label=label)
        else:
            key = f"spectrum.{self._number}.{index + 1}"
            question = Message(
                "Which sound is in columns {first} to {last} under {place}?",
                first=sheet.column_label(min(group.bands)),
                last=sheet.column_label(max(group.bands)),
                place=sheet.place(self._table.header.number),
            )
        return self._log.ask(key, question, options, code="ambiguous_role") or "sound_power"

    def _total(self, row: Row, group: Group) -> float | None:
        """The dB(A) printed after a spectrum, or anywhere beside a row's only one."""
        for column in self._columns.get("total", []):
            is_own = column.index == max(group.bands) + 1 or len(self._table.groups) == 1
            heading = fold(column.heading)
            is_power = DBA.search(heading) and not PRESSURE.search(heading)
            if is_own and is_power and (number := plain_number(row.at(column.index))):
                return number.readings[0]
        return None

    def _weighting(self, facts: Facts) -> str:
        key = f"weighting.{self._number}"
        if facts.get("weighting") == "unsure":
            question = Message(
                "The text around the table at {place} mentions dB(A). Are the bands A-weighted?",
                place=self._table.sheet.place(self._table.header.number),
            )
            return self._log.ask(key, question, _WEIGHTINGS, code="ambiguous_weighting") or "Z"
        choice = self._log.choose(
            key, Message("Weighting of the bands"), _WEIGHTINGS, facts.get("weighting", "Z")
        )
        if not (shown := self._log.reading.tables[-1]).choices[1:]:
            shown.choices.append(choice)
        return choice.value or "Z"

    def _check_total(self, figures: dict[float, float], row: Row, group: Group) -> None:
        total = self._total(row, group)
        if figures and total is not None and abs(a_weighted_total(figures) - total) > _TOTAL_TOLERANCE_DB:
            message = Message(
                "The bands add up to {sum:.0f} dB(A), but {total:g} is printed. Check their weighting.",
                sum=a_weighted_total(figures),
                total=total,
            )
            self._log.warn("total_mismatch", self._table.sheet.place(row.number), message)

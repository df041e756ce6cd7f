"""Diffusers and grilles known by an NC or a dB(A): a row for each airflow, or a size's airflows across."""

from collections.abc import Iterator
from typing import Any

from ductnoise.files._grid import Cell, Row, Sheet, cell_text, fold
from ductnoise.files._numbers import is_blank, parse_number, plain_number
from ductnoise.files.duties._columns import Column, Figures, figure_in, read_columns, size_mm
from ductnoise.files.duties._products import Product
from ductnoise.files.duties._words import DBA, names_in, use_of
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Item, TableReading
from ductnoise.files.spectra._origin import Origin
from ductnoise.files.spectra._words import POWER
from ductnoise.i18n import Message

_NUMBERS = {"nc": "nc", "total": "dba"}  # the rating's field for each use of a column
_TEXTS = ("manufacturer", "name", "size")


class TerminalReader:
    def __init__(self, figures: Figures, log: Log) -> None:
        self._figures, self._log = figures, log
        self.is_power = True  # whether every dB(A) that was read is called a sound power

    def read(self, sheet: Sheet) -> Iterator[Item]:
        self._sheet = sheet
        self._context: dict[str, Any] = {}
        if any(_is_heading(row) for row in sheet.rows):
            return self._down()
        return self._across()

    def _down(self) -> Iterator[Item]:
        rows, blocks = self._sheet.rows, self._sheet.blocks
        starts = [index for index, row in enumerate(rows) if _is_heading(row)]
        for row in rows[: starts[0]]:
            self._context |= names_in(row.text())
        for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
            header, body = rows[start], rows[start + 1 : end]
            units = (
                body.pop(0) if body and len(body[0].cells) > 1 and not _has_figures(body[0]) else Row(0, [])
            )
            headings = {
                c: f"{cell_text(cell)} {cell_text(units.at(c))}".strip()
                for c, cell in enumerate(header.cells)
            }
            shown = TableReading(self._sheet.place(header.number))
            self._log.reading.tables.append(shown)
            key = str(len(self._log.reading.tables))
            columns = read_columns(
                headings,
                list(filter(_has_figures, body)),
                self._sheet,
                key,
                "terminal",
                self._figures,
                shown,
                self._log,
            )
            for row in body:
                if not _has_figures(row) or blocks.get(row.number) != blocks.get(header.number):
                    self._context |= names_in(row.text())
                    continue
                for use in (use for use in _TEXTS if use in columns):
                    if not is_blank(cell := row.at(columns[use][0].index)):
                        self._name(use, cell, columns[use][0].heading)
                cells = {use: (own[0], row.at(own[0].index)) for use, own in columns.items()}
                origin = Origin(self._sheet, row.number, [column.index for column, _ in cells.values()])
                yield from self._item(f"{key}.{row.number}.1", origin, cells)

    def _across(self) -> Iterator[Item]:
        """Each line is labelled, and a line of airflows starts a size. Lines are paired from their right ends."""
        for block in self._blocks():
            shown = TableReading(self._sheet.place(block["flow_m3h"][1].number))
            self._log.reading.tables.append(shown)
            key, count = len(self._log.reading.tables), len(block["flow_m3h"][2])
            if ragged := [row for _column, row, cells in block.values() if len(cells) != count]:
                message = Message(
                    "This line does not have a figure for each airflow. Write a dash for each missing one."
                )
                self._log.skip_data("ragged_line", self._sheet.place(ragged[0].number), message)
                continue
            for use, (column, _row, _cells) in block.items():
                if use not in _NUMBERS:
                    column.unit = self._figures.unit(
                        f"unit.{use}.{fold(column.heading)}", use, column.heading
                    )
            for index in range(count):
                cells = {use: (column, line[index]) for use, (column, _row, line) in block.items()}
                rated = next(block[use][1] for use in _NUMBERS if use in block)
                origin = Origin(self._sheet, rated.number, [len(rated.cells) - count + index])
                yield from self._item(f"{key}.{block['flow_m3h'][1].number}.{index + 1}", origin, cells)

    def _blocks(self) -> Iterator[dict[str, tuple[Column, Row, list[Cell]]]]:
        block: dict[str, tuple[Column, Row, list[Cell]]] = {}
        size: list[str] = []
        for row in (*self._sheet.rows, Row(0, [])):
            texts, cells = _labelled(row)
            use = use_of(texts[-1]) if texts and cells else None
            is_twin = use == "flow_m3h" and block and not block.keys() & _NUMBERS.keys()
            if block and not is_twin and (use == "flow_m3h" or not row.cells or names_in(row.text())):
                if size:
                    self._name("size", " ".join(size), "")
                yield from [block] if block.keys() & _NUMBERS.keys() else []
                block, size = {}, []
            self._context |= names_in(row.text())
            if use == "flow_m3h" or (block and use in ("pressure_pa", *_NUMBERS)):
                block.setdefault(use or "", (Column(0, texts[-1], use or ""), row, cells))
            if block and cells:
                size += [text for text in texts[:-1] if not names_in(text)]

    def _name(self, use: str, cell: Cell, heading: str) -> None:
        self._context[use] = cell_text(cell)
        if use == "size":
            neck = (
                size_mm(cell_text(cell), heading)
                if not any(w in fold(heading) for w in ("face", "module"))
                else []
            )
            names = {1: ["diameter_mm"], 2: ["width_mm", "height_mm"]}.get(len(neck), [])
            self._context |= dict.fromkeys(["diameter_mm", "width_mm", "height_mm"]) | dict(
                zip(names, neck, strict=True)
            )

    def _item(self, key: str, origin: Origin, cells: dict[str, tuple[Column, Cell]]) -> Iterator[Item]:
        place = self._sheet.place(origin.number)
        use = next((use for use in _NUMBERS if use in cells), None)
        if use is None or "flow_m3h" not in cells:
            return
        column, cell = cells[use]
        flow_m3h, number = (
            figure_in(cells["flow_m3h"][1], cells["flow_m3h"][0], self._figures),
            plain_number(cell),
        )
        if is_blank(cell):
            return self._log.assume(
                "dash", Message("An airflow with a dash is left out: the nearest rating is scaled to it.")
            )
        if number is None or not flow_m3h:
            if cells["flow_m3h"][0].unit:
                text = cell_text(cells["flow_m3h"][1] if number else cell)[:40]
                self._log.skip_data("not_a_number", place, Message("“{text}” is not a number.", text=text))
            return
        if number.is_bound:
            self._log.assume(
                "bound", Message("A figure such as “{text}” is read as that limit.", text=cell_text(cell))
            )
        self.is_power &= use == "nc" or bool(POWER.search(fold(column.heading)))
        facts = self._context | {"flow_m3h": flow_m3h, _NUMBERS[use]: number.readings[0]}
        if "pressure_pa" in cells:
            facts["pressure_drop_pa"] = figure_in(
                cells["pressure_pa"][1], cells["pressure_pa"][0], self._figures
            )
        given = {name: value for name, value in facts.items() if value is not None}
        yield Item(key, "", "rating", [None] * 8, place, given, origin=origin)


def add_single_numbers(product: Product, room_effect_db: float | None) -> None:
    names = ("flow_m3h", "nc", "dba", "pressure_drop_pa")
    rows = [
        {name: item.properties[name] for name in names if name in item.properties} for item in product.items
    ]
    product.values["ratings"] = [row for index, row in enumerate(rows) if row not in rows[:index]]
    if room_effect_db is not None:
        product.values["room_effect_db"] = room_effect_db


def _has_figures(row: Row) -> bool:
    return len(row.cells) > 1 and any(plain_number(cell) for cell in row.cells)


def _is_heading(row: Row) -> bool:
    texts = [cell_text(cell) for cell in row.cells]
    uses = {use_of(text) for text in texts if use_of(text) != "total" or DBA.search(fold(text))}
    return not _has_figures(row) and "flow_m3h" in uses and bool(uses & _NUMBERS.keys())


def _labelled(row: Row) -> tuple[list[str], list[Cell]]:
    """A line's texts, of which the last is its label, and the figures after them."""
    cells = list(row.cells)
    figures: list[Cell] = []
    while cells and (is_blank(cells[-1]) or ((number := parse_number(cells[-1])) and not number.unit)):
        figures.insert(0, cells.pop())
    texts = [cell_text(cell) for cell in cells if cell != ""]
    if not figures or len(texts) < 2 or use_of(texts[-1]):
        return texts, figures
    return [*texts[:-2], " ".join(texts[-2:])], figures

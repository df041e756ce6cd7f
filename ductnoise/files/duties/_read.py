"""Reading a whole file of ratings."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ductnoise.files._grid import Cell, Sheet, fold
from ductnoise.files._numbers import decimal_mark
from ductnoise.files.duties._columns import Figures
from ductnoise.files.duties._points import PointReader
from ductnoise.files.duties._products import Product, add_ratings, gathered
from ductnoise.files.duties._tables import find_tables
from ductnoise.files.duties._terminals import TerminalReader, add_single_numbers
from ductnoise.files.duties._words import FAN_POWERED, SPECTRA, TYPES
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.limits import MAX_ROWS
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Item, Reading, TableReading, Text
from ductnoise.files.spectra._open import PAGES_WITH_BANDS, no_table_in_pdf, open_parts, warn_of_rows_beyond
from ductnoise.files.spectra._origin import Origin
from ductnoise.files.spectra._references import old_reference_in
from ductnoise.files.spectra._spectrum import likely_misprints
from ductnoise.files.spectra._surroundings import evidence_around
from ductnoise.files.spectra._words import TEXTUAL, heading_use, role_in
from ductnoise.i18n import Message

DUTY_KINDS = {
    "boxes": "box",
    "machines": "machine",
    "terminals": "terminal",
}  # by their names on the command line
_PAGES_WITH_RATINGS = r"(?i)\bNC\b|dB ?\(?A|\bL ?[wp] ?A\b|騒音"
_READ_OR_SKIP: dict[str, Text] = {"read": Message("Read it"), "skip": Message("Leave it out")}
_STANDARDS: dict[str, Text] = {
    "ahri": Message("AHRI 880, since 2012"),
    "ahri_before_2012": Message("AHRI 880, before 2012"),
    "iso": Message("ISO 5135 or another"),
}


@dataclass
class DutyReading:
    """`reading` has each spectrum as an item, with the questions and remarks."""

    reading: Reading
    products: list[Product]
    has_other_data: bool  # what no rating table holds: insertion losses, or a terminal's octave bands


def read_duties(
    content: bytes | str,
    kind: str,
    *,
    answers: Mapping[str, str] | None = None,
    name: str = "Unnamed",
    units: str = "si",
) -> DutyReading:
    """Read the rating tables of a "box", a "machine" or a "terminal". The rest is as for `read_spectra`."""
    log = Log("sources", answers or {}, units)
    sheets = open_parts(
        content, log, SPECTRA.get(kind, ()), _PAGES_WITH_RATINGS if kind == "terminal" else PAGES_WITH_BANDS
    )
    for sheet in (sheet for sheet in sheets if sheet.hidden):
        log.skip_data("table", sheet.name, Message("The sheet is hidden."))
    sheets = [sheet for sheet in sheets if not sheet.hidden]
    figures = Figures(log, decimal_mark(cell for sheet in sheets for cell in _quantities(sheet)))
    products = (
        _terminals(sheets, figures, name, log)
        if kind == "terminal"
        else _rated(sheets, kind, figures, name, log)
    )
    if not log.reading.open_questions:
        for product in (product for product in products if not product.values["ratings"]):
            log.skip_data("no_ratings", product.name, Message("No duty point with whole figures is left."))
    for key in sorted(log.unused):
        log.warn("unused_answer", key, Message("Nothing in this file asks for this answer."))
    return DutyReading(
        log.reading,
        [product for product in products if product.values["ratings"]],
        _has_other_data(sheets, kind),
    )


def _quantities(sheet: Sheet) -> Iterator[Cell]:
    """The cells that may show the decimal mark. "1,2" under "Notes" does not, nor a section's "3.1"."""
    textual: set[int] = set()
    for row in (row for row in sheet.rows if len(row.cells) > 2):
        textual |= {
            i for i, cell in enumerate(row.cells) if isinstance(cell, str) and heading_use(cell) in TEXTUAL
        }
        yield from (cell for index, cell in enumerate(row.cells) if index not in textual)


def _has_other_data(sheets: list[Sheet], kind: str) -> bool:
    if kind == "terminal":
        return any(find_tables(sheet, None) for sheet in sheets)
    texts = (cell for sheet in sheets for row in sheet.rows for cell in row.cells if isinstance(cell, str))
    return any(
        role_in(text, "silencers", is_label=False) == "insertion_loss"
        for text in texts
        if len(text) < 60 and "pressure" not in text.lower()
    )


def _kept(items: list[Item], log: Log) -> list[Item]:
    for item in items:
        if log.choose(f"item.{item.key}", item.name, _READ_OR_SKIP, "read").value == "skip":
            log.skip("item", item.place, Message("The row is left out, as you chose."))
        else:
            log.reading.items.append(item)
    return log.reading.items


def _rated(sheets: list[Sheet], kind: str, figures: Figures, name: str, log: Log) -> list[Product]:
    header_row = log.number("header_row", 1, MAX_ROWS)
    items: list[Item] = []
    for sheet, nearby in zip(sheets, evidence_around(sheets), strict=True):
        reader = PointReader(kind, figures, log, sheet, nearby)
        for table in find_tables(sheet, None if header_row is None else int(header_row)):
            shown = TableReading(sheet.place(table.header.number))
            shown.origin = Origin(table.sheet, table.header.number, sorted(table.band_columns))
            log.reading.tables.append(shown)
            number = len(log.reading.tables)
            shown.choices.append(log.choose(f"table.{number}", Message("This table"), _READ_OR_SKIP, "read"))
            if table.has_numbered_bands:
                log.assume(
                    "numbered_bands", Message("Octave bands are numbered from 1 for 63 Hz to 8 for 8 kHz.")
                )
            if shown.choices[0].value == "read" and any(map(table.is_data, table.body)):
                items += reader.read(table, number, shown)
                warn_of_rows_beyond(sheet, table.beyond, len(table.band_columns), log)
    if not log.reading.tables and any(sheet.page for sheet in log.reading.sheets):
        raise no_table_in_pdf(log)
    if not log.reading.tables:
        raise UnreadableFile(
            Message(
                "No band headings were found. A rating table needs a row such as 125 250 500 1k 2k 4k, or 2 3 4 5 6 7."
            )
        )
    if note := old_reference_in(log.reading.sheets):
        log.warn(
            "old_reference",
            "",
            Message(
                "“{text}”: sound power re 10⁻¹³ W reads 10 dB high. It was not converted.", text=note[:80]
            ),
        )
    products = gathered(_kept(items, log), kind, name, log)
    if any(None in item.values for item in items):
        message = Message(
            "Bands that the table lacks at either end stay empty. The calculation repeats their neighbours."
        )
        log.assume("end_bands", message)
    text = " ".join(fold(row.text()) for sheet in sheets for row in sheet.rows[:2000])
    about = _about(kind, text, log)
    for product in products:
        product.values |= about
        add_ratings(product, kind, about.get("box_type"), log)
        for item in (item for item in product.items if any(item.values)):
            for message in likely_misprints(item.values, "sound_power"):
                log.warn("likely_misprint", item.place, message)
    return products


def _about(kind: str, text: str, log: Log) -> dict[str, str | None]:
    """The type, and a box's standard: chosen where the file says which, and otherwise asked."""

    def decided(
        key: str, label: Message, question: Message, options: dict[str, Text], found: list[str]
    ) -> str | None:
        if len(found) != 1:
            return log.ask(key, question, options, code=key)
        log.reading.choices.append(choice := log.choose(key, label, options, found[0]))
        return choice.value

    types: dict[str, Text] = {key: Message(label) for key, (label, _words) in TYPES[kind].items()}
    named = [key for key, (_label, pattern) in TYPES[kind].items() if pattern.search(text)]
    if kind == "machine":
        question = Message("What type of machine is this?")
        return {
            "machine_type": decided("type", Message("Type of machine"), question, types, named),
            "weighting": "Z",
        }
    if not named and not FAN_POWERED.search(text):
        named = ["single_duct"]
        if "type" not in log.answers:
            log.assume(
                "type", Message("The table mentions no fan, so the boxes are taken to be single-duct.")
            )
    standards = {
        "ahri": re.search(r"880\D{0,8}20(1[1-9]|[2-9]\d)", text),
        "ahri_before_2012": re.search(r"880\D{0,8}(19\d\d|200\d|9\d)\b", text),
        "iso": re.search(r"iso ?(5135|374\d)", text),
    }
    question = Message(
        "By which standard are the boxes rated? It changes the lowest bands by several decibels."
    )
    return {
        "box_type": decided(
            "type", Message("Type of box"), Message("What type of box is this?"), types, named
        ),
        "rated_by": decided(
            "rated_by", Message("Rated by"), question, _STANDARDS, [k for k, v in standards.items() if v]
        ),
    }


def _terminals(sheets: list[Sheet], figures: Figures, name: str, log: Log) -> list[Product]:
    reader = TerminalReader(figures, log)
    items = [item for sheet in sheets for item in reader.read(sheet)]
    if not log.reading.tables:
        raise UnreadableFile(Message("No table of airflows with an NC or a dB(A) was found."))
    room_effect_db = None
    if not reader.is_power:
        question = Message(
            "How many decibels has the catalogue taken off for the room? 0 if its dB(A) is a sound power."
        )
        log.ask("room_effect", question, {}, code="room_effect")
        room_effect_db = log.number("room_effect", 0, 30)
    elif any("dba" in item.properties for item in items):
        room_effect_db = 0
    if any("nc" in item.properties for item in items):
        log.assume(
            "room_effect", Message("An NC is taken to allow 10 dB for the room, as American catalogues do.")
        )
    products = gathered(_kept(items, log), "terminal", name, log)
    for product in products:
        add_single_numbers(product, room_effect_db if "dba" in product.items[0].properties else None)
    return products

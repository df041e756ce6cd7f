"""Reading a whole file."""

from collections.abc import Mapping

from ductnoise.files._grid import Sheet, tidy
from ductnoise.files._numbers import decimal_mark
from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.limits import MAX_ROWS
from ductnoise.files.spectra._evidence import is_evidence
from ductnoise.files.spectra._fill import fill_bands
from ductnoise.files.spectra._groups import find_groups
from ductnoise.files.spectra._layout import Table, find_tables
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import ROLES_OF_KIND, Item, Kind, Reading, TableReading, Text
from ductnoise.files.spectra._names import Named, make_names_unique
from ductnoise.files.spectra._open import no_table_in_pdf, open_parts, warn_of_rows_beyond
from ductnoise.files.spectra._origin import Origin
from ductnoise.files.spectra._pairs import choose_from_pairs
from ductnoise.files.spectra._properties import DECIMAL_MARKS
from ductnoise.files.spectra._references import old_reference_in
from ductnoise.files.spectra._spectrum import likely_misprints, looks_like_a_level
from ductnoise.files.spectra._surroundings import evidence_around
from ductnoise.files.spectra._table import TableReader
from ductnoise.files.spectra._words import TEXTUAL, heading_use, topics_in
from ductnoise.i18n import Message

_MAX_TABLES = 500
_MOST_NEARBY_LINES = 100
_READ_OR_SKIP: dict[str, Text] = {"read": Message("Read it"), "skip": Message("Leave it out")}


def read_spectra(
    content: bytes | str,
    kind: Kind,
    *,
    answers: Mapping[str, str] | None = None,
    name: str = "Unnamed",
    units: str = "si",
) -> Reading:
    """Read a file's bytes, or pasted text.

    `answers` overrides any of the reading's choices and questions by its key. `name` is given to a spectrum
    that has none. Remarks, questions and the sizes added to names are in `units`; items' figures are in SI.
    Raises `UnreadableFile` if there is no table of bands; a table may still yield no items.
    """
    log = Log(kind, answers or {}, units)
    sheets = open_parts(content, log, ROLES_OF_KIND[kind])
    log.old_reference = old_reference_in(log.reading.sheets)
    tables = _find_all_tables(sheets, log)
    decimal = _decimal_mark(tables, log)
    topics = [_topics(table) for table in tables]
    found: list[Named] = []
    for number, (table, topic) in enumerate(zip(tables, topics, strict=True), 1):
        shown = TableReading(table.sheet.place(table.header.number))
        shown.origin = Origin(table.sheet, table.header.number, sorted(table.bands))
        log.reading.tables.append(shown)
        is_foreign = bool(topic) and kind not in topic and not table.sheet.role
        has_better = any(kind in other or not other for other in topics)
        if _is_wanted(table, number, is_foreign, has_better, shown, log):
            found += TableReader(table, number, shown, decimal, log).read(name)
    for named in found:
        if all(value is None for value in named.item.values):
            message = Message("{name} has no whole octave band from 63 Hz to 8 kHz.", name=named.item.name)
            log.skip_data("no_bands", named.item.place, message)
    found = [named for named in found if any(value is not None for value in named.item.values)]
    for item in (named.item for named in found if f"name.{named.item.key}" in log.answers):
        chosen = log.choose(f"name.{item.key}", item.name, {}, None).value
        item.name, item.product = tidy(chosen or "") or item.name, ""
        item.is_unnamed = False
    make_names_unique(found, log)
    items = log.reading.items = [named.item for named in found if _is_kept(named.item, log)]
    fill_bands(items, log)
    _warn_of_doubtful_values(items, log)
    for key in sorted(log.unused):
        log.warn("unused_answer", key, Message("Nothing in this file asks for this answer."))
    return log.reading


def _is_kept(item: Item, log: Log) -> bool:
    key = f"item.{item.key}"
    if key in log.answers and log.choose(key, item.name, _READ_OR_SKIP, "read").value == "skip":
        log.skip("item", item.place, Message("{name} is left out, as you chose.", name=item.name))
        return False
    return True


def _find_all_tables(sheets: list[Sheet], log: Log) -> list[Table]:
    header_row = log.number("header_row", 1, MAX_ROWS)
    tables: list[Table] = []
    for sheet in sheets:
        choose_from_pairs(sheet, log)
        found = find_tables(sheet, None if header_row is None else int(header_row))
        if sheet.rows and not found and not sheet.page:
            log.skip("no_table", sheet.name, Message("This sheet has no band headings."))
        tables += found
    if not tables and any(sheet.page for sheet in log.reading.sheets):
        raise no_table_in_pdf(log)
    if not tables:
        raise UnreadableFile(
            Message(
                "No band headings were found. The table needs a row or a column of frequencies, such as "
                "63 125 250 500 1k 2k 4k 8k. Add one, or give the number of the heading row and map its columns."
            )
        )
    if len(tables) > _MAX_TABLES:
        raise FileTooLarge(
            Message("The file has more than {limit} tables. Split it into parts.", limit=_MAX_TABLES)
        )
    _add_nearby_text(tables, sheets)
    return tables


def _add_nearby_text(tables: list[Table], sheets: list[Sheet]) -> None:
    """That of each table's sheet, of any sheet of notes, and of the page before if the heading is repeated from it."""
    with_tables = {table.sheet.index for table in tables}
    prose = dict(zip(map(id, sheets), evidence_around(sheets), strict=True))
    notes = [
        text
        for sheet in sheets
        if sheet.index not in with_tables and not sheet.page and not sheet.hidden
        for text in prose[id(sheet)]
    ]
    for index, table in enumerate(tables):
        sheet, before = table.sheet, tables[index - 1]
        own = {row.text() for row in (*table.own_titles, *table.notes, *table.above, *table.body[:1000])}
        texts = [*prose[id(sheet)], *notes]
        if sheet.role:  # a marked row may belong under any heading of its sheet
            others = (other for other in tables if other.sheet.index == sheet.index and not other.sheet.role)
            texts += [group.label for other in others for group in find_groups(other, other.bands)]
        else:  # a title says nothing of what stands before it
            later = (other for other in tables[index + 1 :] if other.sheet.index == sheet.index)
            own |= {row.text() for other in later for row in other.own_titles}
        if index and sheet.page and before.header.cells == table.header.cells:
            texts += [*before.nearby, *(row.text() for row in before.own_titles)]
        nearby = (text for text in dict.fromkeys(texts) if text not in own and is_evidence(text))
        table.nearby = tuple(nearby)[:_MOST_NEARBY_LINES]


def _decimal_mark(tables: list[Table], log: Log) -> str | None:
    def figures(table: Table) -> set[str | float]:
        columns = [
            c
            for c in range(table.width)
            if c in table.bands or heading_use(table.heading(c)) not in (*TEXTUAL, None)
        ]
        return {row.at(column) for row in table.body for column in columns}

    mark = decimal_mark(cell for table in tables for cell in figures(table))
    if mark is None:
        return None
    choice = log.choose("decimal", Message("Decimal mark"), DECIMAL_MARKS, mark)
    log.reading.choices.append(choice)
    return choice.value


def _topics(table: Table) -> set[Kind]:
    over_bands = " ".join(
        f"{table.heading_above(column)} {band.label}" for column, band in table.bands.items()
    )
    texts = (over_bands, *(row.text() for row in table.own_titles), table.sheet.name, table.heading(0))
    return set().union(*map(topics_in, texts))


def _is_wanted(
    table: Table, number: int, is_foreign: bool, has_better: bool, shown: TableReading, log: Log
) -> bool:
    unwanted = table.sheet.hidden or (is_foreign and has_better)
    choice = log.choose(
        f"table.{number}", Message("This table"), _READ_OR_SKIP, "skip" if unwanted else "read"
    )
    shown.choices.append(choice)
    other_kind = Message("The table's titles suggest another kind of data than is being imported.")
    if choice.value == "skip":
        if choice.key in log.answers:
            log.skip("table", shown.place, Message("The table is left out, as you chose."))
        else:
            log.skip_data(
                "table", shown.place, Message("The sheet is hidden.") if table.sheet.hidden else other_kind
            )
        return False
    if is_foreign:
        log.warn("other_kind", shown.place, other_kind)
    if table.has_numbered_bands:
        log.assume("numbered_bands", Message("Octave bands are numbered from 1 for 63 Hz to 8 for 8 kHz."))
    for row in table.titles:
        log.skip(
            "title",
            table.sheet.place(row.number),
            Message("Above the headings: {text}", text=row.text()[:80]),
        )
    for row in table.notes:
        message = Message("A section title or a note: {text}", text=row.text()[:80])
        log.skip("section", table.sheet.place(row.number), message)
    warn_of_rows_beyond(table.sheet, table.beyond, len(table.bands), log)
    return True


def _warn_of_doubtful_values(items: list[Item], log: Log) -> None:
    for item in items:
        for message in likely_misprints(item.values, item.role):
            log.warn("likely_misprint", item.name, message)
        if item.role == "insertion_loss" and looks_like_a_level(item.values):
            message = Message(
                "These figures look like sound levels and not like a loss. Check what they are."
            )
            log.warn("not_a_loss", item.name, message)
    above_one = [max(filter(None, item.values), default=0) for item in items if item.role == "absorption"]
    if above_one := [value for value in above_one if value > 1]:
        message = Message(
            "Materials with a coefficient above 1: {count}, up to {highest:g}. Reverberation-room tests "
            "give such figures; they are kept as printed.",
            count=len(above_one),
            highest=max(above_one),
        )
        log.warn("absorption_above_one", "", message)

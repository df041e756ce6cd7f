"""Walking a table's rows: which are spectra, which are sections, and which are skipped."""

from collections.abc import Iterator
from dataclasses import dataclass

from ductnoise.files._grid import Cell, Row, cell_text, fold
from ductnoise.files._numbers import is_blank, is_error, parse_number, plain_number
from ductnoise.files._xlsx import UNCALCULATED
from ductnoise.files.spectra._columns import Columns
from ductnoise.files.spectra._evidence import is_evidence
from ductnoise.files.spectra._groups import Group
from ductnoise.files.spectra._layout import Table
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._owners import with_models_on_top, with_names_on_top
from ductnoise.files.spectra._properties import PropertyReader
from ductnoise.files.spectra._spectrum import Figures
from ductnoise.files.spectra._words import SUMMARY_ROW, role_in
from ductnoise.i18n import Message

_DITTO: set[Cell] = {"〃", "同上", "″", "ditto", "Ditto"}
_LARGEST_FIGURE = 1000  # beyond any level, loss or percentage


@dataclass(slots=True)
class Entry:
    """A row that has figures in its bands."""

    row: Row
    place: Message
    name: str
    labels: list[str]
    section: str
    properties: dict[str, float | str]
    printed_name: str  # `name` may come to be a title's; the row's own words say what its figures are
    drops_pa: dict[float, float]  # by face velocity, where the table has a column for each
    section_rows: tuple[Row, ...]
    earlier_sections: tuple[str, ...]  # those that speak of weighting or pressure, and may still hold
    machine: str = ""
    is_unnamed: bool = False


def entries(table: Table, columns: Columns, number: int, decimal: str | None, log: Log) -> Iterator[Entry]:
    sheet, section, name_above, follows_data = table.sheet, "", "", True
    properties = PropertyReader(columns, decimal, log)
    names, labels = columns.used_as("name"), columns.used_as("label")
    headed = max(len(row.cells) for row in (table.header, *table.above, *table.below))
    overlong = [row.number for row in table.body if len(row.cells) > headed]
    # In a text file, a separator inside an unquoted cell pushes the rest of its row to the right.
    shifted = set(overlong) if not sheet.name and len(overlong) <= len(table.body) / 2 else set()
    above = table.header
    last: Entry | None = None  # in this section
    section_rows: tuple[Row, ...] = ()
    earlier: tuple[str, ...] = ()
    body = with_models_on_top(_unmerged(table, headed), columns, log)
    for row in with_names_on_top(body, columns, number, log):
        place = sheet.place(row.number)
        if row.number in sheet.unsplit:
            log.skip_data("unmatched_row", place, sheet.unsplit[row.number])
            continue
        if not _DITTO.isdisjoint(row.cells):
            row = Row(
                row.number, [above.at(c) if cell in _DITTO else cell for c, cell in enumerate(row.cells)]
            )
        above = row
        name = " ".join(text for c in names if (text := cell_text(row.at(c.index))).strip("-–—−"))
        name = name[2:-2] if name.startswith("**") and name.endswith("**") else name  # Markdown's bold
        if not any(plain_number(row.at(column)) for column in columns.bands):
            if _skip_without_bands(row, name, table, columns, log):
                earlier = (section, *earlier[:9]) if follows_data and is_evidence(section) else earlier
                section = row.text() if follows_data else f"{section} {row.text()}"[-500:]
                section_rows = (row,) if follows_data else (*section_rows[-9:], row)
                name_above, follows_data, last = "", False, None
            continue
        follows_data = True
        if is_error(name):
            log.skip_data(
                "error_cell",
                place,
                Message("The row's name is the error “{text}”. Mend its formula.", text=name),
            )
            name_above = ""
        elif row.number in shifted and plain_number(row.at(headed)):
            message = Message(
                "“{text}” has more cells than there are headings, so its figures may be in the wrong columns. "
                "Put quotation marks around any cell that holds the separator.",
                text=row.text()[:60],
            )
            log.skip_data("overlong_row", place, message)
        elif row.text(0, 1).startswith("# "):
            log.skip("comment", place, Message("A comment: {text}", text=row.text()[:80]))
        elif len(table.body) > 1 and SUMMARY_ROW.fullmatch(fold(title := name or row.text(0, 1))):
            log.skip_data(
                "summary_row",
                place,
                Message("“{name}” is a summary or a criterion, not a product.", name=title),
            )
        else:
            if not name and names and names[0].index > max(columns.bands):
                name_above = ""  # only the first cells of a row are ever merged downward
            if not name and name_above:
                log.assume("name_above", Message("A row without a name belongs to the name above it."))
            name_above = name or name_above
            if last and not name:
                row = _continued(row, last.row, columns, log)
            texts = [cell_text(cell) for column in labels if not is_blank(cell := row.at(column.index))]
            facts = properties.read(row, place)
            drops = properties.drops(row, place)
            is_noise = not name and any(role_in(text, log.kind) == "self_noise" for text in texts)
            if is_noise and last and facts.items() <= last.properties.items():
                facts = dict(last.properties)  # it is the noise of the test in the row above
            last = Entry(
                row, place, name_above, texts, section, facts, name_above, drops, section_rows, earlier
            )
            yield last


def _unmerged(table: Table, width: int) -> list[Row]:
    if not (merged := table.sheet.merged):
        return table.body
    return [
        Row(row.number, [merged.get((row.number, c), row.at(c)) for c in range(max(width, len(row.cells)))])
        for row in table.body
    ]


def _continued(row: Row, above: Row, columns: Columns, log: Log) -> Row:
    """Cells merged down a table are saved, and copied from a PDF, as one value with gaps beneath it."""
    start = next(column for column, cell in enumerate(row.cells) if cell != "")
    if start >= min(columns.bands) or all(
        above.at(c.index) == "" for c in columns.others if c.index < start and c.use != "name"
    ):
        return row
    log.assume("cells_above", Message("Empty cells at the start of a row repeat the row above."))
    return Row(row.number, [*map(above.at, range(start)), *row.cells[start:]])


def _skip_without_bands(row: Row, name: str, table: Table, columns: Columns, log: Log) -> bool:
    """Say why the row gives no spectrum. True if it is a section's title or a note."""
    place = table.sheet.place(row.number)
    totals = [n.readings[0] for c in columns.used_as("total") if (n := plain_number(row.at(c.index)))]
    if any((row.number, column) in table.sheet.uncalculated for column in columns.bands):
        log.skip_data("uncalculated", place, UNCALCULATED)
    elif totals:
        distances = [
            n.readings[0] for c in columns.used_as("distance_m") if (n := parse_number(row.at(c.index)))
        ]
        if any(distances):
            message = Message(
                "{name} has no bands, only {level:.1f} dB overall. That is a sound pressure level at a "
                "distance of {distance:g}, not a sound power.",
                name=name,
                level=totals[0],
                distance=max(distances),
            )
        else:
            message = Message("{name} has no bands, only {level:.1f} dB overall.", name=name, level=totals[0])
        log.skip_data("overall_only", place, message)
    elif all(is_blank(cell) or fold(cell_text(cell)).strip(":-") in ("", "db") for cell in row.cells):
        log.skip("rule", place, Message("A section title or a note: {text}", text=row.text()[:80]))
    elif sum(cell != "" for cell in row.cells) > 2 or any(map(plain_number, row.cells[1:])):
        log.skip_data("no_bands", place, Message("“{text}” has no figure in any band.", text=row.text()[:60]))
    else:
        log.skip("section", place, Message("A section title or a note: {text}", text=row.text()[:80]))
        return True
    return False


def band_figures(entry: Entry, group: Group, table: Table, log: Log) -> Figures:
    figures = {}
    for hz, column in group.columns.items():
        cell = entry.row.at(column)
        number = plain_number(cell)
        # No band holds a thousand, so "1,000" has a decimal comma.
        if number and abs(value := number.readings[0]) < _LARGEST_FIGURE:
            figures[hz] = round(value / 100, 9) if number.unit == "%" else value
            if number.is_bound:
                message = Message("A bound such as “{text}” was read as its figure.", text=cell)
                log.assume("bound", message)
        elif (entry.row.number, column) in table.sheet.uncalculated:
            log.warn("uncalculated", entry.place, UNCALCULATED)
        elif not is_blank(cell):
            message = Message(
                "“{text}” at {hz:g} Hz is not a possible figure. The band is left missing.",
                text=cell_text(cell)[:40],
                hz=hz,
            )
            log.warn("unreadable_cell", entry.name or entry.place, message)
    if figures and min(figures.values()) < 0:  # among negative figures, "(4)" is an accountant's minus
        for hz in figures:
            if cell_text(entry.row.at(group.columns[hz])).startswith("("):
                figures[hz] = -abs(figures[hz])
    return figures

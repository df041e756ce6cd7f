"""Finding the tables of a sheet: their groups of bands, the labels over each, and the lines between their rows."""

import re
from dataclasses import dataclass, field, replace

from ductnoise.files._grid import Cell, Row, Sheet, cell_text, fold
from ductnoise.files._numbers import is_blank, parse_number, plain_number
from ductnoise.files.duties._words import use_of
from ductnoise.files.spectra._bands import Band, heading_bands, numbered_bands
from ductnoise.files.spectra._layout import heads_sizes
from ductnoise.files.spectra._surroundings import end_of_table, own_notes, own_titles, speaking

_UPPER_ROWS = 4
_HEADING_WORDS = re.compile(
    r"(?:(?:min|unit|inlet|fan|air|static|external|primary)\.? )*"
    r"[^\s(\[]+(?: (?:drop|\w\w\. ?w\.?g\.?))?(?: ?[(\[].*?[)\]])?",
    re.I,
)


@dataclass
class Group:
    """The columns of one spectrum."""

    bands: dict[int, Band]
    labels: list[str] = field(default_factory=list)


@dataclass
class Table:
    sheet: Sheet
    header: Row
    groups: list[Group]
    titles: list[Row]  # the lines before the heading that span no columns of their own
    upper: list[Row]
    lower: list[Row] = field(default_factory=list)  # rows of units
    body: list[Row] = field(default_factory=list)
    has_numbered_bands: bool = False
    notes: list[Row] = field(default_factory=list)
    beyond: list[Row] = field(default_factory=list)  # what follows its end, such as a table of dimensions

    @property
    def own_titles(self) -> list[Row]:
        return speaking(own_titles(self.titles, self.header.number))

    @property
    def band_columns(self) -> set[int]:
        return {column for group in self.groups for column in group.bands}

    def is_data(self, row: Row) -> bool:
        """Figures under the bands, or a duty whose bands are all dashes or stars."""
        cells = [row.at(column) for column in self.band_columns]
        figures = sum(bool(plain_number(cell)) for cell in cells)
        texts = sum(not plain_number(cell) and not is_blank(cell) for cell in cells)
        if figures > 2 or figures > texts:
            return (
                figures * 3 > len(cells)
                or any(parse_number(cell) for cell in row.cells[: min(self.band_columns)])
                or "" not in cells
            )
        return not texts and any(cells) and any(parse_number(cell) for cell in row.cells)

    def heading(self, column: int) -> str:
        """A column's heading with what stands over and under it. A bare unit is under the text to its left."""
        own = [cell_text(row.at(column)) for row in (self.header, *self.lower)]
        is_unit = re.fullmatch(
            r"[(\[]?(pa|in\.? ?w\.? ?[gc]\.?|cfm|l/s|m3/h|mm|in\.?)[)\]]?", fold(" ".join(own))
        )
        over = [cell_text(row.at(column)) for row in self.upper if column < min(self.band_columns)]
        if is_unit and not any(over) and 0 < column < min(self.band_columns):
            over = [cell_text(row.at(column - 1)) for row in self.upper]
        return " ".join(filter(None, [*over, *own]))


def find_tables(sheet: Sheet, header_number: int | None) -> list[Table]:
    tables: list[Table] = []
    pending: list[Row] = []  # lines of text, until it is known whether a heading or figures follow them
    for index, row in enumerate(sheet.rows):
        in_hertz = heading_bands(row)
        in_hertz = {} if in_hertz and heads_sizes(sheet, index, in_hertz) else in_hertz
        bands = in_hertz or numbered_bands(row)
        last = tables[-1] if tables else None
        if len(bands) > 3 and not (header_number and row.number < header_number):
            if last and not last.body and not pending and bands.keys() == last.band_columns:
                _add_second_heading(last, row, in_hertz)
                continue
            first = min(bands)
            upper = [
                each
                for each in pending[-_UPPER_ROWS:]
                if len(each.cells) > max(first - 1, 1)
                and sheet.blocks.get(each.number) == sheet.blocks.get(row.number)
                and not (sheet.transposed and each.number < 0)
            ]
            titles = [each for each in pending if each not in upper]
            if last and last.body:
                own = own_titles([last.body[-1], *titles], (upper or [row])[0].number)
                last.notes = own_notes(titles[: len(titles) - len(own)])
            tables.append(Table(sheet, row, _groups(bands), titles, upper, has_numbered_bands=not in_hertz))
            pending = []
        elif last and (last.is_data(row) or row.number in sheet.unsplit):
            if not last.body and pending and _is_units_row(pending[0], last):
                last.lower.append(pending.pop(0))
            last.body += [*pending, row]
            pending = []
        else:
            pending.append(row)
    if tables:
        tables[-1].notes = own_notes(pending)
    for table in tables:
        end = end_of_table(sheet, table.header, table.band_columns, table.body)
        if end < len(table.body):
            table.body, table.beyond, table.notes = (
                table.body[:end],
                table.body[end:],
                own_notes(table.body[end:]),
            )
        _split_first_column(table)
        _label_groups(table)
    return tables


def _add_second_heading(table: Table, row: Row, in_hertz: dict[int, Band]) -> None:
    """Bands are often given twice, by number and by frequency."""
    table.lower.append(row)
    if in_hertz:
        table.groups, table.has_numbered_bands = _groups(in_hertz), False


def _is_units_row(row: Row, table: Table) -> bool:
    units = [
        bool(re.match(r"[(\[]|(db|hz|pa|cfm|l/s|m3/h|mm|in)\b", fold(cell_text(cell)))) for cell in row.cells
    ]
    return sum(units) > (row.at(0) != "") or (len(row.cells) > 1 and all(units[1:]))


def _groups(bands: dict[int, Band]) -> list[Group]:
    """A new spectrum starts where the frequency falls, unless each band's own heading names its spectrum."""
    by_label: dict[str, list[Group]] = {}
    labels = [band.label for band in bands.values()]
    is_labelled = all(labels.count(label) > 3 for label in labels)
    for column, band in sorted(bands.items()):
        groups = by_label.setdefault(band.label if is_labelled else "", [])
        if not groups or band.hz in {each.hz for each in groups[-1].bands.values()}:
            groups.append(Group({}))
        groups[-1].bands[column] = band
    return sorted(
        (group for groups in by_label.values() for group in groups), key=lambda each: min(each.bands)
    )


def _label_groups(table: Table) -> None:
    """A label stands anywhere over its share of the groups, or else from the first of them onward."""
    groups = table.groups
    for row in table.upper:
        labels = [(column, cell_text(cell)) for column, cell in enumerate(row.cells) if cell != ""]
        if len(labels) > 1 or len(groups) > 1:
            labels = [
                (c, text)
                for c, text in labels
                if c >= min(groups[0].bands) and not _heads_a_column(table, c, text)
            ]
        # What stands between two groups is over the later one.
        places = [sum(max(group.bands) < column for group in groups[:-1]) for column, _text in labels]
        share = len(groups) // len(labels) if labels else 0
        is_even = share * len(labels) == len(groups) and all(p // share == n for n, p in enumerate(places))
        for number, group in enumerate(groups):
            nearest = max((place for place in places if place <= number), default=None)
            own = [text for (_column, text), place in zip(labels, places, strict=True) if place == nearest]
            group.labels += [labels[number // share][1]] if is_even else own
    for group in groups:
        own = [band.label for band in group.bands.values()]
        own += [cell_text(row.at(column)) for row in table.lower for column in group.bands]
        group.labels += [text for text in dict.fromkeys(own) if text and not plain_number(text)]


def _heads_a_column(table: Table, column: int, text: str) -> bool:
    return column not in table.band_columns and use_of(text) in ("nc", "total")


def _split_first_column(table: Table) -> None:
    """Text from a PDF may have single spaces between "Size CFM ΔPs". A row that is short lacks its first cells."""
    words = _HEADING_WORDS.findall(cell_text(table.header.at(0)))
    uses = [use_of(word) for word in words]
    if min(table.band_columns) != 1 or len(words) < 2 or None in uses or len(set(uses)) < 2:
        return
    rows = [row for row in table.body if table.is_data(row)]
    if not any(len(cell_text(row.at(0)).split()) >= len(words) for row in rows):
        return
    added = len(words) - 1

    def split(row: Row) -> Row:
        parts = cell_text(row.at(0)).rsplit(maxsplit=added)
        cells: list[Cell] = [*[""] * (len(words) - len(parts)), *parts]
        return Row(row.number, cells + row.cells[1:])

    def shifted(row: Row) -> Row:
        return Row(row.number, [row.at(0), *[""] * added, *row.cells[1:]])

    table.body = [
        split(row) if row in rows else shifted(row) if len(row.cells) > 1 else row for row in table.body
    ]
    table.sheet = replace(table.sheet, columns=[table.sheet.source_column(0)] * len(words))
    table.header = Row(table.header.number, [*words, *table.header.cells[1:]])
    table.upper, table.lower = ([*map(shifted, each)] for each in (table.upper, table.lower))
    table.groups = [
        Group({column + added: band for column, band in each.bands.items()}) for each in table.groups
    ]

"""From a file or pasted text to sheets of cells."""

import re
from collections.abc import Mapping
from dataclasses import replace

from ductnoise.files._delimited import lines_of, split_delimited
from ductnoise.files._documents import open_document
from ductnoise.files._encoding import ENCODINGS, decode, likely_encodings
from ductnoise.files._grid import Row, Sheet, cell_text, column_letter, filled_rows, tidy
from ductnoise.files._numbers import plain_number
from ductnoise.files._pdf import PageSearch
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.limits import check_file_size
from ductnoise.files.spectra._aligned import split_aligned
from ductnoise.files.spectra._layout import find_tables
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._marks import Mark, marks_in, take_marked
from ductnoise.files.spectra._model import Text
from ductnoise.files.spectra._parts import parts_of
from ductnoise.i18n import Message

_DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|"}
_SEPARATORS: dict[str, Text] = {
    "tab": Message("Tabs"),
    "semicolon": Message("Semicolons"),
    "comma": Message("Commas"),
    "bar": Message("Vertical bars"),
    "spaces": Message("Spaces"),
}
_HIDDEN: dict[str, Text] = {"skip": Message("Leave them out"), "read": Message("Read them")}
_LINES_TO_DETECT = 200
_LINES_BEFORE_THE_BANDS = 20
_MOST_LISTED = 12
_BANDS_IN_A_LINE = re.compile(r"(?<!\d)125(?!\d).{1,80}(?<!\d)250(?!\d).{1,80}(?<!\d)500(?!\d)")
_BANDS_IN_A_CELL = re.compile(r"125(?: ?Hz)? (?:\S+ ){0,4}250(?: ?Hz)? (?:\S+ ){0,4}500", re.I)
# Wide on purpose: a page that has no table after all costs only its time.
PAGES_WITH_BANDS = (
    r"(?is)\A(?=.*(?<!\d)250(?!\d))(?=.*(?<!\d)500(?!\d))|2\s+3\s+4\s+5\s+6\s+7"
    r"|\d ?k?hz.{0,200}db|db.{0,200}\d\d\d ?hz"
)


def open_sheets(content: bytes | str, log: Log) -> list[Sheet]:
    """The cells that the file shows. All of its sheets or pages go to `log.reading.sheets`."""
    return _with_cells(_opened(content, log, PAGES_WITH_BANDS, [])[0])


def open_parts(
    content: bytes | str, log: Log, roles: tuple[str, ...], pages: str = PAGES_WITH_BANDS
) -> list[Sheet]:
    """The same, rearranged so that every table's bands run across, and followed by the ranges that are marked.

    `roles` are what the user may say that a range is. `pages` is the pattern that a PDF is searched for.
    """
    marks = marks_in(log, roles)
    rest, marked = take_marked(marks, *_opened(content, log, pages, marks), log)
    return parts_of(_with_cells(rest)) + marked


def source_sheets(content: bytes | str, answers: Mapping[str, str] | None = None) -> list[Sheet]:
    """A file's own sheets or pages, to be shown even if no table is found in them."""
    log = Log("sources", answers or {})
    open_sheets(content, log)
    return log.reading.sheets


def _with_cells(sheets: list[Sheet]) -> list[Sheet]:
    return [sheet for sheet in sheets if sheet.content in ("tables", "recognised")]


def _opened(content: bytes | str, log: Log, pages: str, marks: list[Mark]) -> tuple[list[Sheet], list[Sheet]]:
    """The sheets or pages, and the cells of each box that is marked on a page."""
    check_file_size(len(content))
    areas = tuple((mark.sheet, mark.area) for mark in marks if mark.is_box and mark.sheet)
    sheets = None if isinstance(content, str) else open_document(content, tidy, PageSearch(pages, areas))
    sheets = [_open_text(content, log)] if sheets is None else [_split_at_spaces(sheet) for sheet in sheets]
    count = max((sheet.page for sheet in sheets), default=0) or len(sheets)
    sheets, boxed = sheets[:count], sheets[count:]
    for index, sheet in enumerate(sheets):
        sheet.index = index
    log.reading.sheets = sheets
    _warn_of_scans(sheets, log)
    return [_as_shown(sheet, log) for sheet in sheets], boxed


def _listed(numbers: list[str]) -> str:
    return ", ".join(numbers[:_MOST_LISTED]) + (", …" if len(numbers) > _MOST_LISTED else "")


def _warn_of_scans(sheets: list[Sheet], log: Log) -> None:
    if pages := [str(sheet.page) for sheet in sheets if sheet.content == "scan"]:
        message = Message(
            "These pages have no text, as in a scan, and were not searched: {pages}.", pages=_listed(pages)
        )
        log.skip_data("scanned_pages", "", message)
    if pages := [str(sheet.page) for sheet in sheets if sheet.content == "recognised"]:
        message = Message(
            "These pages are scans whose text a program has recognised: {pages}. Check every figure against the page.",
            pages=_listed(pages),
        )
        log.warn("recognised_text", "", message)


def no_table_in_pdf(log: Log) -> UnreadableFile:
    scans = (remark.message for remark in log.reading.skipped if remark.code == "scanned_pages")
    message = Message(
        "No page of the PDF has a table of octave bands, such as 63 125 250 500 1k 2k 4k 8k. "
        "If the sound data are a picture or a chart, type the figures."
    )
    return UnreadableFile(message, *scans)


def warn_of_rows_beyond(sheet: Sheet, rows: list[Row], band_count: int, log: Log) -> None:
    """Rows after a table's end are left out. A document has many other tables, each under its own headings."""
    fewest = max(min(band_count, 8) - 2, 3) if sheet.blocks else 1
    counts = [(row, sum(map(bool, map(plain_number, row.cells)))) for row in rows]
    headed = {
        sheet.blocks.get(row.number, 0) for row, count in counts if not count and len(row.cells) > fewest
    }
    doubtful = (
        row for row, count in counts if count >= fewest and sheet.blocks.get(row.number) not in headed
    )
    if row := next(doubtful, None):
        message = Message(
            "“{text}” and the rows under it are not under the band headings, and are not read.",
            text=row.text()[:60],
        )
        log.skip_data("other_table", sheet.place(row.number), message)


def _as_shown(sheet: Sheet, log: Log) -> Sheet:
    """Without its hidden rows and columns, unless the user wants them."""
    rows = sheet.hidden_rows
    columns = {c for c in sheet.hidden_columns if any(row.at(c) != "" for row in sheet.rows)}
    if sheet.hidden or not (rows or columns):
        return sheet
    choice = log.choose("hidden", Message("Hidden rows and columns"), _HIDDEN, "skip")
    if all(other.key != choice.key for other in log.reading.choices):
        log.reading.choices.append(choice)
    if choice.value == "read":
        return sheet
    if rows:
        listed = _listed([str(number) for number in sorted(rows)])
        log.skip_data("hidden_rows", sheet.name, Message("Hidden rows are not read: {rows}.", rows=listed))
    if columns:
        listed = _listed([column_letter(column) for column in sorted(columns)])
        log.skip_data(
            "hidden_columns", sheet.name, Message("Hidden columns are not read: {columns}.", columns=listed)
        )
    shown = [
        (row.number, ["" if c in columns else cell for c, cell in enumerate(row.cells)])
        for row in sheet.rows
        if row.number not in rows
    ]
    # A name in a hidden row still holds for the rows under it that have none.
    merged, name = dict(sheet.merged), None
    for row in sheet.rows:
        if row.at(0) != "":
            name = row.at(0) if row.number in rows and len(row.cells) > 1 else None
        elif name and row.number not in rows:
            merged[row.number, 0], name = name, None
    return replace(sheet, rows=filled_rows(shown), merged=merged)


def _split_at_spaces(sheet: Sheet) -> Sheet:
    """A table that was typed with spaces, or pasted into one column, is read as pasted text is."""
    texts = (cell for row in sheet.rows if len(row.cells) < 4 for cell in row.cells if isinstance(cell, str))
    if sheet.content == "text" or not any(map(_BANDS_IN_A_CELL.search, texts)) or find_tables(sheet):
        return sheet
    lines = {row.number: "  ".join(cell_text(cell) for cell in row.cells if cell != "") for row in sheet.rows}
    split = split_aligned([lines.get(number, "") for number in range(1, max(lines) + 1)])
    boxes = {
        (row.number, column): box
        for row in (split.rows if sheet.page else [])
        for box in [sheet.row_box(row.number)]
        for column in range(len(row.cells))
    }
    return replace(sheet, rows=split.rows, unsplit=split.unsplit, boxes=boxes, blocks={}, merged={}, spans={})


def _open_text(content: bytes | str, log: Log) -> Sheet:
    if isinstance(content, str):
        text = decode(content.encode(errors="replace"), "utf-8")
    else:
        text = decode(content, _encoding(content, log))
    lines = lines_of(text)
    choice = log.choose("separator", Message("Columns are separated by"), _SEPARATORS, _separator(lines))
    log.reading.choices.append(choice)
    return _split(lines, choice.value or "")


def _encoding(data: bytes, log: Log) -> str:
    likely = likely_encodings(data)
    options: dict[str, Text] = {likely[0]: likely[0].upper(), **ENCODINGS}
    if len(likely) > 1:
        question = Message(
            "The file does not state its encoding, and its bytes fit more than one. "
            "The names are shown as {encoding}. Which is right?",
            encoding=ENCODINGS[likely[0]],
        )
        return log.ask("encoding", question, options, code="ambiguous_encoding") or likely[0]
    choice = log.choose("encoding", Message("Encoding"), options, likely[0])
    log.reading.choices.append(choice)
    if not likely[0].startswith("utf") and "encoding" not in log.answers:
        message = Message("The text was read as {encoding}. Check the names.", encoding=ENCODINGS[likely[0]])
        log.assume("encoding", message)
    return choice.value or likely[0]


def _separator(lines: list[str]) -> str:
    """The separator under which most figures stand beneath band headings, however far down those are."""
    starts = (
        index
        for index, line in enumerate(lines)
        if _BANDS_IN_A_LINE.search(line) or re.match(r"\W*125\D", f"{line} ")
    )
    start = max(next(starts, 0) - _LINES_BEFORE_THE_BANDS, 0)
    sample = lines[start : start + _LINES_TO_DETECT]

    def score(separator: str) -> tuple[int, int]:
        try:
            tables = [table for part in parts_of([_split(sample, separator)]) for table in find_tables(part)]
        except UnreadableFile:
            return 0, 0
        return sum(table.count_figures() for table in tables if not table.has_numbered_bands), len(tables)

    head = "\n".join(sample)
    present = sorted(
        (n for n, mark in _DELIMITERS.items() if mark in head), key=lambda n: -head.count(_DELIMITERS[n])
    )
    scores = {separator: score(separator) for separator in present}
    best = max(scores, key=lambda separator: scores[separator], default="spaces")
    if best == "spaces" or scores[best][0]:
        return best
    return "spaces" if score("spaces") > scores[best] else best


def _split(lines: list[str], separator: str) -> Sheet:
    return split_aligned(lines) if separator == "spaces" else split_delimited(lines, _DELIMITERS[separator])

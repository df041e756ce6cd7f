"""From a file or pasted text to sheets of cells."""

from ductnoise.files._delimited import lines_of, split_delimited
from ductnoise.files._encoding import ENCODINGS, decode, likely_encodings
from ductnoise.files._grid import Sheet, tidy
from ductnoise.files._documents import open_document
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.limits import check_file_size
from ductnoise.files.spectra._aligned import split_aligned
from ductnoise.files.spectra._layout import find_tables
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Text
from ductnoise.i18n import Message

_DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|"}
_SEPARATORS: dict[str, Text] = {
    "tab": Message("Tabs"),
    "semicolon": Message("Semicolons"),
    "comma": Message("Commas"),
    "bar": Message("Vertical bars"),
    "spaces": Message("Spaces"),
}
_LINES_TO_DETECT = 200


def open_sheets(content: bytes | str, log: Log) -> list[Sheet]:
    check_file_size(len(content))
    if isinstance(content, str):
        text = decode(content.encode(errors="replace"), "utf-8")
    elif (sheets := open_document(content, tidy)) is not None:
        return sheets
    else:
        text = decode(content, _encoding(content, log))
    lines = lines_of(text)
    choice = log.choose("separator", Message("Columns are separated by"), _SEPARATORS, _separator(lines))
    log.reading.choices.append(choice)
    return [_split(lines, choice.value or "")]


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
    """The separator under which most figures stand beneath band headings."""

    def score(separator: str) -> tuple[int, int]:
        try:
            tables = find_tables(_split(lines[:_LINES_TO_DETECT], separator))
        except UnreadableFile:
            return 0, 0
        return sum(table.count_figures() for table in tables if not table.has_numbered_bands), len(tables)

    head = "\n".join(lines[:_LINES_TO_DETECT])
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

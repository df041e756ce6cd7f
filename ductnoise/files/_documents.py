"""From any file that is not plain text to sheets of cells. Its content says what it is, whatever its name."""

import hashlib
import pickle
import re
from collections import deque
from collections.abc import Callable

from ductnoise.files._docx import read_docx
from ductnoise.files._grid import Sheet
from ductnoise.files._ods import read_ods
from ductnoise.files._package import Package, opened_package
from ductnoise.files._pdf import EVERY_PAGE, PageSearch, read_pdf
from ductnoise.files._xls import read_xls
from ductnoise.files._xlsx import read_xlsx
from ductnoise.files.apart import ParserFailed, ParserOverran, call_apart
from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.limits import MAX_PARSING_MEGABYTES, MAX_PARSING_SECONDS, MEGABYTE, check_file_size
from ductnoise.i18n import Message

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # what Office saved until 2003, and still does with a password
_MARKUP = re.compile(rb"(\xef\xbb\xbf)?\s{0,99}<(\?xml|!doctype|html|table|meta)\b", re.I)
_PICTURE = re.compile(rb"\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*|GIF8[79]a|RIFF....WEBP|....ftyphei", re.S)
_RECENT: deque[tuple[object, bytes]] = deque(maxlen=4)
_LARGEST_KEPT_BYTES = 8 * MEGABYTE
_PASSWORD = Message("The file has a password. Save a copy without one.")


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024] and (data.lstrip().startswith(b"%PDF") or b"endobj" in data)


def open_document(
    data: bytes, clean: Callable[[str], str], search: PageSearch = EVERY_PAGE
) -> list[Sheet] | None:
    """A workbook's sheets, a PDF's pages, or a Word document as one sheet. None if the file may be plain text.

    Each text passes through `clean`. Of a PDF, only the pages that `search` finds are cut into cells.
    """
    check_file_size(len(data))
    if data.startswith(b"PK\x03\x04"):
        with opened_package(data) as package:
            return _read_package(package, clean)
    if is_pdf(data):
        damage = Message("The PDF is damaged. Download or export it again.")
        return _apart(read_pdf, data, clean, search, damage=damage)
    if data.startswith(_COMPOUND_FILE):
        return _read_compound_file(data, clean)
    if data.startswith(b"{\\rtf"):
        raise UnreadableFile(Message("This is an RTF document. Save it as DOCX or PDF."))
    if _MARKUP.match(data):  # some programs save these under the name of a workbook
        raise UnreadableFile(
            Message("This is a web page or XML. Open it in a spreadsheet, and save it as XLSX.")
        )
    if _PICTURE.match(data):
        raise UnreadableFile(
            Message(
                "This is a picture, which has no text to read. Ask for the original file, or type the figures."
            )
        )
    return None


def _read_package(package: Package, clean: Callable[[str], str]) -> list[Sheet]:
    if "xl/workbook.bin" in package.names:
        raise UnreadableFile(Message("This is a binary XLSB workbook. Save it as XLSX."))
    if any(name.startswith("word/") for name in package.names):
        return read_docx(package, clean)
    if "mimetype" not in package.names:
        return read_xlsx(package, clean)
    if b"opendocument.text" in package.xml("mimetype"):
        raise UnreadableFile(Message("This is an ODT document. Save it as DOCX or PDF."))
    if b"encryption-data" in package.xml("META-INF/manifest.xml"):
        raise UnreadableFile(_PASSWORD)
    return read_ods(package, clean)


def _read_compound_file(data: bytes, clean: Callable[[str], str]) -> list[Sheet]:
    def has_stream(name: str) -> bool:
        return f"{name}\0".encode("utf-16-le") in data

    if has_stream("EncryptedPackage"):
        raise UnreadableFile(_PASSWORD)
    old_word = Message("This is an old Word document (DOC). Save it as DOCX or PDF.")
    if has_stream("WordDocument") and not has_stream("Workbook"):
        raise UnreadableFile(old_word)
    damage = Message("This XLS workbook is damaged or has a password. Save it as XLSX without a password.")
    # With both streams, one file is embedded in the other.
    return _apart(read_xls, data, clean, damage=old_word if has_stream("WordDocument") else damage)


def _apart(read: Callable[..., list[Sheet]], data: bytes, *arguments: object, damage: Message) -> list[Sheet]:
    """A preview reads its file again after each answer, so the last few results are kept. Each caller gets a copy."""
    key = (read, hashlib.sha256(data).digest(), arguments)
    if kept := next((saved for known, saved in list(_RECENT) if known == key), None):
        return pickle.loads(kept)  # type: ignore[no-any-return]
    try:
        sheets = call_apart(
            read, data, *arguments, seconds=MAX_PARSING_SECONDS, megabytes=MAX_PARSING_MEGABYTES
        )
    except ParserOverran:
        raise FileTooLarge(
            Message(
                "The file needs more than {seconds} s or {megabytes:,} MB to read. "
                "Save the part with the table as a file of its own.",
                seconds=MAX_PARSING_SECONDS,
                megabytes=MAX_PARSING_MEGABYTES,
            )
        ) from None
    except ParserFailed as error:
        raise UnreadableFile(damage) from error
    if len(saved := pickle.dumps(sheets)) < _LARGEST_KEPT_BYTES:
        _RECENT.append((key, saved))
    return sheets

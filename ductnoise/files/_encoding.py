"""From bytes to text."""

import codecs
import re

from ductnoise.files.errors import UnreadableFile
from ductnoise.i18n import Message

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16 LE",
    "utf-16-be": "UTF-16 BE",
    "cp932": "Shift_JIS",
    "euc_jp": "EUC-JP",
    "cp1252": "Windows-1252",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "mac_roman": "Mac Roman",
    "gbk": "GBK",
    "cp949": "Windows-949",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_NOT_ASCII = re.compile("[^\x00-\x7f]")
_JAPANESE_WORD = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]{2}|[\uff66-\uff9f]{3}")
_UNUSED_IN_TEXT = re.compile("[\x80-\x9f\ue000-\uf8ff]")
# Western text has accents among plain letters and a few signs; Shift_JIS read as Western has runs of rare signs.
_UNLIKE_WESTERN = re.compile("[‚ƒ„†‡ˆ‰‹˜›¤¦¨¬¯¸]|[^\x00-\x7f\xa0]{4}")


def likely_encodings(data: bytes) -> list[str]:
    """The encoding of the text; several, the likeliest first, if its bytes do not settle the matter."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return [encoding]
    head = data[:4000].rstrip(b"\0")
    if head.count(0) > len(head) / 8:
        return ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    lenient = data.decode(errors="replace")
    damaged = lenient.count("\ufffd")
    if _attempt(data, "utf-8") is not None or len(_NOT_ASCII.findall(lenient)) > 4 * damaged:
        return ["utf-8"]
    japanese, western = _attempt(data, "cp932"), _attempt(data, "cp1252")
    could_be_western = western is not None and not _UNLIKE_WESTERN.search(western)
    if japanese is None or _UNUSED_IN_TEXT.search(japanese):
        if could_be_western:
            return ["cp1252"]
        return [name for name in ("euc_jp", "cp1252", "cp932", "mac_roman") if _attempt(data, name)]
    if not could_be_western:
        return ["cp932"] if _attempt(data, "euc_jp") is None else ["euc_jp", "cp932"]
    return ["cp932", "cp1252"] if _JAPANESE_WORD.search(japanese) else ["cp1252"]


def decode(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise UnreadableFile(
            Message(
                "Line {line} is not valid {encoding}. Retype it, or save the file again as UTF-8.",
                line=data.count(b"\n", 0, error.start) + 1,
                encoding=ENCODINGS.get(encoding, encoding),
            )
        ) from error
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise UnreadableFile(
            Message(
                "The file has null bytes, so it is not text. Use PDF, DOCX, a workbook, CSV or plain text."
            )
        )
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None

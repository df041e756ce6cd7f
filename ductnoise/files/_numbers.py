"""Numbers as people write them."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ductnoise.files._grid import Cell

_NOT_GIVEN = re.compile(
    r"[-‐‑‒–—―−ー_*/.?×]*|n\.?/?[ad]\.?|nan|none|null|nil|tb[acd]|なし|無し|不明|未定", re.I
)
_NUMBER = re.compile(
    r"""['(\[]?(?P<bound>[<>≤≥≦≧]=?)?\s?(?P<sign>[-+‐‑‒–—−ー▲△])?\s?(?P<currency>[$€£¥\\])?\s?
    (?P<digits>\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:e(?P<exponent>[-+]?\d{1,2}))?
    (?P<minus>-)?\s?(?P<unit>[^\d\s()\[\]*+†※.,-][^*†※]{0,11}?)??(?P<plus>\+)?[)\]]?\s?(?:[*†※]+\d?)?""",
    re.X | re.I | re.A,
)
_INCH_MARK = r"(?:[\"”]|′′|''|in(?:ch|ches|\.)?)"
_FRACTION = r"(?P<above>\d\d?)/(?P<below>2|4|8|16|32|64)"
_FEET_AND_INCHES = re.compile(
    rf"(?P<feet>\d+) ?(?:['′’]|ft\.?|feet)[ -]*(?=\d)(?P<whole>\d\d?(?:\.\d+)?(?![\d/]))?"
    rf"[ -]*(?:{_FRACTION})? ?{_INCH_MARK}?",
    re.A | re.I,
)
# Without its unit, "1/2" may be a pair or a date.
_INCHES = re.compile(rf"(?P<feet>)(?:(?P<whole>\d+)[ -])?{_FRACTION} ?{_INCH_MARK}", re.A | re.I)
_FRACTION_SIGN = re.compile("(?=[¼½¾⅛⅜⅝⅞])")
_FOOTNOTE_MARK = re.compile(r"(?<=[\d)%]) ?⁽?[⁰¹²³⁴-⁹]+[⁾)]?$")
_ERROR = re.compile(
    r"#(N/A|N/V|NV|GETTING_DATA|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|PYTHON"
    r"|WERT|BEZUG|ZAHL|ÜBERLAUF|KALK|VALEUR|NOMBRE|スピル)!|(NAME|NOM)\?|¡.{3,16}!|¿NOMBRE\?|#{2,})|Err:\d{3}"
)
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{2,3}})*[{mark}]\d{{3}}") for mark in ".,"}


class Number(NamedTuple):
    """A number under each decimal mark; a reading is None where the digits do not allow it."""

    with_point: float | None
    with_comma: float | None
    readings: tuple[float, ...]  # the different ones, the smaller first
    unit: str = ""
    is_bound: bool = False  # "<20", "50+"

    def under(self, mark: str | None) -> float | None:
        """The value, or None if it has two and the decimal mark is unknown."""
        if self.with_point is None or self.with_comma is None or self.with_point == self.with_comma:
            return self.with_comma if self.with_point is None else self.with_point
        return {".": self.with_point, ",": self.with_comma}.get(mark or "")


@lru_cache(maxsize=16384)
def is_blank(cell: Cell) -> bool:
    """Empty, or one of the ways to write "not given"."""
    return isinstance(cell, str) and _NOT_GIVEN.fullmatch(cell) is not None


def is_error(cell: Cell) -> bool:
    """What a spreadsheet shows for a formula that failed, such as #REF! or #SPILL!."""
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


@lru_cache(maxsize=16384)
def parse_number(cell: Cell) -> Number | None:
    if not isinstance(cell, str):
        return Number(float(cell), float(cell), (float(cell),))
    if cell.isascii() and cell.isdigit() and len(cell) < 16:
        return parse_number(float(cell))
    if len(cell) > 40:
        return None
    if not cell.isascii():  # or 3½ would become 31/2, and 71¹ would become 711
        cell = _FRACTION_SIGN.sub(" ", _FOOTNOTE_MARK.sub("", cell)).replace("  ", " ").strip()
    text = unicodedata.normalize("NFKC", cell).removeprefix("=").replace("\N{FRACTION SLASH}", "/")
    if length := _FEET_AND_INCHES.fullmatch(text) or _INCHES.fullmatch(text):
        fraction = int(length["above"] or 0) / int(length["below"] or 1)
        inches = 12 * float(length["feet"] or 0) + float(length["whole"] or 0) + fraction
        return Number(inches, inches, (inches,), "in") if fraction < 1 else None
    match = _NUMBER.fullmatch(text.strip('"') if text.startswith('"') else text)  # 60" is in inches
    if not match:
        return None
    digits = re.sub("[ '’]", "", match["digits"])
    sign = "-" if match["sign"] not in (None, "+") or match["minus"] else ""
    point, comma = (_value(sign, digits, marks, match["exponent"] or "0") for marks in (".,", ",."))
    if point is None and comma is None:
        return None
    unit = (match["unit"] or match["currency"] or "").strip().lower()
    if re.match(r"(?:['′’\"”]|(?:ft|feet|in)\b).*\d|/.*[\"”]", unit):  # a length in two parts, not understood
        return None
    readings = tuple(sorted({value for value in (point, comma) if value is not None}, key=abs))
    return Number(point, comma, readings, unit, bool(match["bound"] or match["plus"]))


def _value(sign: str, digits: str, marks: str, exponent: str) -> float | None:
    decimal, thousands = marks[0], marks[1]
    whole, _, fraction = digits.partition(decimal)
    if (thousands in whole and not _GROUPED[thousands].fullmatch(whole)) or not (fraction or "0").isdigit():
        return None
    return float(f"{sign}{whole.replace(thousands, '') or 0}.{fraction or 0}e{exponent}")


@lru_cache(maxsize=16384)
def plain_number(cell: Cell) -> Number | None:
    """A number with no unit but decibels or per cent: what a band's cell holds, and a name does not."""
    number = parse_number(cell)
    return number if number and number.unit in ("", "db", "db(a)", "dba", "db(a", "%") else None


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The mark that the unambiguous numbers among the cells use, if they agree."""
    marks = set()
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell) and (number := parse_number(cell)):
            if number.with_comma is None:
                marks.add(".")
            elif number.with_point is None:
                marks.add(",")
    return marks.pop() if len(marks) == 1 else None

"""The scales that a page states in words. They are offered to the user, and never applied unasked."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from fractions import Fraction

from ductnoise.files.plans.records import SheetText, StatedScale

_MOST_OFFERED = 12
_USUAL = {
    5,
    10,
    20,
    25,
    30,
    40,
    48,
    50,
    60,
    75,
    96,
    100,
    125,
    150,
    192,
    200,
    250,
    300,
    400,
    500,
    600,
    1000,
    1250,
}
_RATIO = re.compile(
    r"(?<![\d./\-])(?<!(?<!A)\d:)1\s?(?P<sign>[:/])\s?(?P<to>\d,\d{3}|\d{1,5})(?![\d/\"]|[:.]\d)"
)
_INCHES_TO_FEET = re.compile(
    r"(?<![\d./])(?:(?P<whole>\d)[ -](?=\d/))?(?P<inches>\d{1,2}/[1-9]\d?|\d{1,2}(?:\.\d{1,4})?)\s?(?:\"|in(?:ch)?\.?)"
    r"\s?=\s?(?P<feet>\d{1,4})\s?(?:'|ft|f[eo]{2}t)(?!\s?-?\s?[1-9]\d?\")",
    re.IGNORECASE,
)
_NAMED = re.compile(r"scale|\bS\s?[=:]|縮\s?尺|尺\s?度|ma(ß|ss)stab|[ée]chelle|escala", re.IGNORECASE)
_SOMETHING_ELSE = re.compile(
    r"slope|fall|pitch|gradient|ramp|taper|勾配|\b[ap]\.?m\b|sheet|page", re.IGNORECASE
)
_PAPER_AFTER = re.compile(r"\s?(?:@|at|on|\()\s?A([0-4])\b", re.IGNORECASE)
_PAPER_BEFORE = re.compile(r"A([0-4])\)?\s?[:=]?\s?(?:S\s?=\s?)?$")
_LOOK_ALIKES = str.maketrans({"⁄": "/", "”": '"', "“": '"', "’": "'", "′": "'", "∶": ":", "–": "-"})
_LONG_SIDE_M = {"0": 1.189, "1": 0.841, "2": 0.594, "3": 0.420, "4": 0.297}  # ISO 216


def stated_in(texts: Iterable[SheetText], paper_m_per_unit: float, long_side: float) -> list[StatedScale]:
    """Those named as a scale come first, and of those the ones in larger letters."""
    ranked = []
    for each in texts:
        # Or 1½ would become 11/2.
        text = unicodedata.normalize("NFKC", re.sub(r"(?<=\d)(?=[¼½¾⅛])", " ", each["text"][:300]))
        text = text.translate(_LOOK_ALIKES).replace("''", '"')
        is_named = bool(_NAMED.search(text))
        if is_named or not _SOMETHING_ELSE.search(text):
            for label, ratio in (*_imperial(text), *_ratios(text, is_named, long_side * paper_m_per_unit)):
                scale = StatedScale(
                    label=label, metres_per_unit=ratio * paper_m_per_unit, source="text", box=each["box"]
                )
                ranked.append(((not is_named, -each["height"]), scale))
    return distinct(scale for _rank, scale in sorted(ranked, key=lambda pair: pair[0]))


def distinct(scales: Iterable[StatedScale]) -> list[StatedScale]:
    kept: list[StatedScale] = []
    for scale in scales:
        size = scale["metres_per_unit"]
        is_new = not any(math.isclose(size, each["metres_per_unit"], rel_tol=3e-3) for each in kept)
        if is_new and 0 < size < math.inf and len(kept) < _MOST_OFFERED:
            kept.append(scale)
    return kept


def _imperial(text: str) -> Iterator[tuple[str, float]]:
    for found in _INCHES_TO_FEET.finditer(text):
        if inches := int(found["whole"] or 0) + Fraction(found["inches"]):
            written = " ".join(filter(None, [found["whole"], found["inches"]]))
            yield f'{written}" = {found["feet"]}\'-0"', float(12 * int(found["feet"]) / inches)


def _ratios(text: str, is_named: bool, long_side_m: float) -> Iterator[tuple[str, float]]:
    for found in _RATIO.finditer(text):
        ratio = int(found["to"].replace(",", ""))
        # Unless it is called a scale, 1/5 is a sheet's number and 1:17 a time.
        if not (is_named or (ratio in _USUAL and (found["sign"] == ":" or ratio >= 50))):
            continue
        paper = _PAPER_AFTER.match(text, found.end()) or _PAPER_BEFORE.search(text[: found.start()])
        shrunk = _LONG_SIDE_M[paper[1]] / long_side_m if paper else 1
        if paper and abs(shrunk - 1) > 0.02:  # plotted on other paper than it was drawn for
            yield f"1:{ratio * shrunk:.0f} (1:{ratio} @ A{paper[1]})", ratio * shrunk
        else:
            yield f"1:{ratio}", ratio

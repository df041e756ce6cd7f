"""The words and the ruled lines of a page, from PDFium.

Places are in points from the upper left corner, with the page turned so that most of its text reads across.
"""

import ctypes
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from ductnoise.files._grid import Box, raised

# Fractions of the height of a line of the text.
_LETTER_GAP = 0.15  # the widest within a word
_SMALL_TYPE = 0.95  # a superscript is smaller than this
_MAX_SEGMENTS = 40_000  # a page with more is a drawing, whose strokes say nothing about its tables
_THICKEST_RULE_PT = 2.5  # and the widest break in one
_SHORTEST_RULE_PT = 4


@dataclass(slots=True)
class Word:
    text: str
    box: Box
    is_sideways: bool = False
    space: float = 0  # the width of the space character that follows it, if one does


class Rule(NamedTuple):
    at: float  # its y if it runs across, and its x if it runs down
    start: float
    end: float


class Rules(NamedTuple):
    across: list[Rule]
    down: list[Rule]


class Frame(NamedTuple):
    """A page's crop box, in the file's coordinates, turned clockwise by some quarters."""

    crop: tuple[float, float, float, float]
    quarters: int

    @property
    def size(self) -> tuple[float, float]:
        width, height = self.crop[2] - self.crop[0], self.crop[3] - self.crop[1]
        return (height, width) if self.quarters % 2 else (width, height)

    def box(self, left: float, bottom: float, right: float, top: float) -> Box:
        x0, y0, x1, y1 = self.crop
        return turned(Box(left - x0, y1 - top, right - x0, y1 - bottom), self.quarters, x1 - x0, y1 - y0)


def turned(box: Box, quarters: int, width: float, height: float) -> Box:
    """Where a box is once its page is turned clockwise."""
    for _ in range(quarters % 4):
        box, width, height = Box(height - box.bottom, box.left, height - box.top, box.right), height, width
    return box


def words_of(page: Any, text_page: Any) -> tuple[list[Word], Frame]:
    """The words that lie on the page, without slanted ones such as a watermark."""
    crop = page.get_bbox()
    found = list(_words_by_direction(text_page, crop))
    letters: Counter[int] = Counter()
    for word, quarters in found:
        letters[quarters] += len(word.text)
    frame = Frame(crop, letters.most_common(1)[0][0] if letters else 0)
    for word, quarters in found:
        word.box = turned(word.box, frame.quarters - quarters, *Frame(crop, quarters).size)
        word.is_sideways = quarters != frame.quarters
    whole = Box(0, 0, *frame.size)
    return [word for word, _ in found if whole.holds_centre_of(word.box)], frame


def _words_by_direction(
    text_page: Any, crop: tuple[float, float, float, float]
) -> Iterator[tuple[Word, int]]:
    """Each word, placed on the page turned to suit it, with the quarters of that turn."""
    import pypdfium2.raw as pdfium

    handle, edges = text_page.raw, pdfium.FS_RECTF()
    word: Word | None = None
    frame = Frame(crop, 0)

    def box_of(index: int) -> Box:
        pdfium.FPDFText_GetLooseCharBox(handle, index, edges)
        return frame.box(edges.left, edges.bottom, edges.right, edges.top)

    for index in range(text_page.count_chars()):
        code = pdfium.FPDFText_GetUnicode(handle, index)
        # PDFium gives a hyphen at a line's end the code 2.
        letter = (
            "-" if code in (2, 0xFFFE) else chr(code) if code < 0xD800 or 0xE000 <= code < 0xFFFE else "?"
        )
        if letter.isspace() or not code:
            if word and not pdfium.FPDFText_IsGenerated(handle, index):
                box = box_of(index)
                word.space = box.right - box.left
                yield word, frame.quarters
                word = None
            continue
        if word and extend(word, letter, box_of(index)):
            continue
        if word:
            yield word, frame.quarters
        turn = -pdfium.FPDFText_GetCharAngle(handle, index) / (math.pi / 2)
        is_slanted = abs(turn - round(turn)) > 0.25  # more than italics are
        frame = Frame(crop, round(turn) % 4)
        box = box_of(index)
        word = None if is_slanted or not box.bottom > box.top else Word(letter, box)
    if word:
        yield word, frame.quarters


def extend(word: Word, letter: str, box: Box) -> bool:
    """Add a letter, or a few, if it follows on directly."""
    own = word.box
    height = own.bottom - own.top
    rise = (own.top + own.bottom - box.top - box.bottom) / 2
    follows = (
        box.left - own.right < _LETTER_GAP * height and box.left >= own.left
    )  # a ligature's letters share a box
    if not follows or box.right < own.right - _LETTER_GAP * height or abs(rise) > height / 2:
        return False
    is_raised = box.bottom - box.top < _SMALL_TYPE * height and rise > height / 8
    word.text += raised(letter) if is_raised else letter
    word.box = Box(own.left, own.top, max(box.right, own.right), own.bottom)
    return True


def is_invisible(text_page: Any) -> bool:
    """Whether the text is hidden behind a picture, as character recognition leaves it."""
    import pypdfium2.raw as pdfium

    count = text_page.count_chars()
    texts = (pdfium.FPDFText_GetTextObject(text_page.raw, index) for index in range(0, count, count // 9 + 1))
    modes = [pdfium.FPDFTextObj_GetTextRenderMode(text) for text in texts if text]
    return modes.count(pdfium.FPDF_TEXTRENDERMODE_INVISIBLE) > len(modes) / 2


def rules_of(page: Any, frame: Frame) -> Rules:
    """The straight strokes, and the edges of shaded cells."""
    across, down = [], []
    for count, box in enumerate(_segments(page, frame)):
        if count > _MAX_SEGMENTS:
            return Rules([], [])
        width, height = box.right - box.left, box.bottom - box.top
        if height < 1 and width > _SHORTEST_RULE_PT:
            across.append(Rule(box.top, box.left, box.right))
        elif width < 1 and height > _SHORTEST_RULE_PT:
            down.append(Rule(box.left, box.top, box.bottom))
    return Rules(_joined(across), _joined(down))


def _segments(page: Any, frame: Frame) -> Iterator[Box]:
    import pypdfium2.raw as pdfium

    x, y = ctypes.c_float(), ctypes.c_float()
    for path in page.get_objects(filter=[pdfium.FPDF_PAGEOBJ_PATH], max_depth=4):
        matrix, form = path.get_matrix(), path.container
        while form:
            matrix, form = matrix.multiply(form.get_matrix()), form.container
        points = []
        for index in range(pdfium.FPDFPath_CountSegments(path.raw)):
            segment = pdfium.FPDFPath_GetPathSegment(path.raw, index)
            pdfium.FPDFPathSegment_GetPoint(segment, x, y)
            is_line = pdfium.FPDFPathSegment_GetType(segment) == pdfium.FPDF_SEGMENT_LINETO
            points.append((*matrix.on_point(x.value, y.value), is_line))
        for (x0, y0, _), (x1, y1, is_line) in pairwise(points):
            if not is_line:  # a curve or a move still counts towards the limit
                x0, y0 = x1, y1
            yield frame.box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


def _joined(rules: list[Rule]) -> list[Rule]:
    """A line is often drawn a cell at a time, or as the two sides of a thin rectangle."""
    levelled, level = [], -math.inf
    for rule in sorted(rules):
        level = rule.at if rule.at - level > _THICKEST_RULE_PT else level
        levelled.append(rule._replace(at=level))
    joined: list[Rule] = []
    for rule in sorted(levelled):
        if joined and joined[-1].at == rule.at and rule.start - joined[-1].end <= _THICKEST_RULE_PT:
            joined[-1] = joined[-1]._replace(end=max(rule.end, joined[-1].end))
        else:
            joined.append(rule)
    return joined

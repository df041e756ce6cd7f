"""From a page's words to lines of phrases, in the order in which they are read. A phrase is what one cell may hold."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from ductnoise.files._grid import Box
from ductnoise.files._numbers import is_blank, plain_number
from ductnoise.files._pdf._marks import Rule, Rules, Word, extend

# Fractions of the height of a line of the text.
_SAME_LINE = 0.42
_WORD_GAP = 0.62  # a space in a fixed-width font is nearly this wide
_FIGURE_GAP = 0.3  # as in "1 000"; the cells of a dense table may be closer than words are
_FEWEST_LINES = 3  # on each side of a gutter
_NARROWEST_GUTTER_PT = 8  # between two ruled tables
_SHORTEST_PROSE = 16  # characters in a line
_NARROWEST_PROSE_PT = 60
_MOST_CUTS = 6
_ENDS_IN_A_FIGURE = re.compile(r"(\d ?k?|hz|-)$", re.I)


@dataclass(slots=True)
class Phrase:
    words: list[Word]
    text: str = field(init=False)
    box: Box = field(init=False)

    def __post_init__(self) -> None:
        self.text = " ".join(word.text for word in self.words)
        self.box = self.words[0].box if len(self.words) == 1 else Box.around(w.box for w in self.words)

    @property
    def is_figure(self) -> bool:
        """A number, or a dash in a number's place."""
        return plain_number(self.text) is not None or is_blank(self.text)


@dataclass(slots=True, eq=False)
class Line:
    phrases: list[Phrase]  # from the left
    y: float  # of its middle
    height: float
    figures: int = 0  # how many of its phrases are


def middle(box: Box) -> float:
    return (box.top + box.bottom) / 2


def sides_of(box: Box, rules: Rules) -> tuple[float, float] | None:
    """The nearest rules to the left and the right of a box, if it has both."""
    return _around((box.left + box.right) / 2, middle(box), rules.down)


def ends_of(box: Box, rules: Rules) -> tuple[float, float] | None:
    """The nearest rules above and below a box, if it has both."""
    return _around(middle(box), (box.left + box.right) / 2, rules.across)


def _around(at: float, along: float, rules: list[Rule]) -> tuple[float, float] | None:
    crossing = [rule.at for rule in rules if rule.start <= along <= rule.end]
    index = bisect(crossing, at)
    return (crossing[index - 1], crossing[index]) if 0 < index < len(crossing) else None


def lines_of(words: list[Word], rules: Rules) -> list[list[Line]]:
    """The lines of each region of the page. What stands beside a table is a region of its own."""
    phrases = [*_phrases([word for word in words if not word.is_sideways], rules), *_sideways(words, rules)]
    regions = [_lines(region) for region in _regions(phrases, rules, _MOST_CUTS) if region]
    for line in (line for lines in regions for line in lines):
        line.figures = sum(phrase.is_figure for phrase in line.phrases)
    return regions


def _lines(phrases: Iterable[Phrase]) -> list[Line]:
    lines: list[Line] = []
    for phrase in sorted(phrases, key=lambda each: middle(each.box)):
        box = phrase.box
        height = box.right - box.left if phrase.words[0].is_sideways else box.bottom - box.top
        if lines and middle(box) - lines[-1].y < _SAME_LINE * min(height, lines[-1].height):
            lines[-1].phrases.append(phrase)
        else:
            lines.append(Line([phrase], middle(box), height))
    for line in lines:
        line.phrases.sort(key=lambda each: each.box.left)
    return lines


def _phrases(words: list[Word], rules: Rules) -> Iterator[Phrase]:
    for line in _lines(Phrase([word]) for word in words):
        walls = [rule.at for rule in rules.down if rule.start <= line.y <= rule.end]
        run = [line.phrases[0].words[0]]
        for word in (phrase.words[0] for phrase in line.phrases[1:]):
            if word.text == run[-1].text and run[-1].box.holds_centre_of(word.box):
                continue  # printed twice, to look bold
            if word.box.bottom < run[-1].box.bottom - 1 and extend(run[-1], word.text, word.box):
                continue  # a footnote's mark, drawn apart from its figure
            if not _follows(word, run[-1], walls):
                yield Phrase(run)
                run = []
            run.append(word)
        yield Phrase(run)


def _follows(word: Word, before: Word, walls: list[float]) -> bool:
    gap, height = word.box.left - before.box.right, word.box.bottom - word.box.top
    if gap > _WORD_GAP * height or bisect(walls, before.box.right - 1) != bisect(walls, word.box.left + 1):
        return False
    if _ENDS_IN_A_FIGURE.search(before.text) and (word.text[0].isdigit() or word.text == "-"):
        return gap < max(_FIGURE_GAP * height, 1.15 * before.space)
    return True


def _sideways(words: list[Word], rules: Rules) -> Iterator[Phrase]:
    """Headings turned to fit a ruled cell. Other sideways text is a margin's or an axis's."""
    cells: dict[object, list[Word]] = {}
    for word in (word for word in words if word.is_sideways):
        sides, ends = sides_of(word.box, rules), ends_of(word.box, rules)
        if sides and ends and sides[1] - sides[0] < 8 * (word.box.right - word.box.left):
            cells.setdefault((sides, ends), []).append(word)
    return map(Phrase, cells.values())


def _regions(phrases: list[Phrase], rules: Rules, cuts: int) -> list[list[Phrase]]:
    """Parted at a gutter into what is above it, left of it, right of it and below it."""
    for x in _gutters(phrases, rules) if cuts else []:
        crossings = [middle(each.box) for each in phrases if each.box.left < x < each.box.right]
        crossings = sorted([-1e9, 1e9, *crossings, *(r.at for r in rules.across if r.start < x < r.end)])
        stretches: dict[int, tuple[list[Phrase], list[Phrase]]] = {}
        for each in (each for each in phrases if not each.box.left < x < each.box.right):
            sides = stretches.setdefault(bisect(crossings, middle(each.box)), ([], []))
            sides[each.box.left >= x].append(each)
        for index, (left, right) in stretches.items():
            top, bottom = crossings[index - 1 : index + 1]
            if _are_apart(left, right, x, [rule for rule in rules.across if top < rule.at < bottom]):
                beside = {id(each) for each in (*left, *right)}
                rest = [each for each in phrases if id(each) not in beside]
                above = [each for each in rest if middle(each.box) <= top]
                below = [each for each in rest if middle(each.box) > top]
                parts = (above, left, right, below)
                return [region for part in parts for region in _regions(part, rules, cuts // 2)]
    return [phrases]


def _gutters(phrases: list[Phrase], rules: Rules) -> list[float]:
    """Just left of where several phrases or rules start, and just right of where they end."""
    ends: dict[int, list[float]] = {}
    for left, right in (*(each.box[::2] for each in phrases), *(rule[1:] for rule in rules.across)):
        ends.setdefault(round(left), []).append(right)
    shared = sorted((x for x in ends if len(ends[x]) >= _FEWEST_LINES), key=lambda x: -len(ends[x]))[:30]
    widest = (
        max(end for end in ends[x] if end < 1.2 * median(ends[x]))
        for x in shared
        if median(ends[x]) > max(x, 0) + _NARROWEST_PROSE_PT
    )
    ruled = (
        x
        for x, count in Counter(round(rule.end) for rule in rules.across).most_common(8)
        if count > _FEWEST_LINES
    )
    return sorted([*(x - 2 for x in shared), *(end + 2 for end in (*widest, *ruled))])


def _are_apart(left: list[Phrase], right: list[Phrase], x: float, across: list[Rule]) -> bool:
    """The two sides of one table have their lines level, but for merged and wrapped cells."""
    if min(len({round(each.box.top) for each in side}) for side in (left, right)) < _FEWEST_LINES:
        return False
    sides = _lines(left), _lines(right)
    fewer, more = sorted(sides, key=len)
    if len(fewer) < _FEWEST_LINES:
        return False
    ends = [rule.end for rule in across if rule.end <= x]
    starts = [rule.start for rule in across if rule.start >= x]
    if min(len(ends), len(starts)) >= _FEWEST_LINES:
        return min(starts) - max(ends) > _NARROWEST_GUTTER_PT and all(map(_has_columns, sides))
    level = [any(abs(line.y - other.y) < line.height / 8 for other in more) for line in fewer]
    is_uneven = sum(level) < 0.6 * len(fewer)
    if (
        is_uneven
        and not level[0]
        and more is sides[0]
        and len(more) > 2 * _FEWEST_LINES
        and _has_columns(more)
    ):
        return True  # the labels of a chart, which have no heading as merged cells do
    if not all(map(_could_stand_alone, sides)):
        return False
    is_ruled = max(len(ends), len(starts)) >= _FEWEST_LINES
    has_paragraph = len(fewer) < len(more) and any(map(_is_paragraph, sides))
    return has_paragraph or (is_uneven and (is_ruled or len(fewer) > 0.6 * len(more)))


def _has_columns(lines: list[Line]) -> bool:
    return 2 * sum(len(line.phrases) > 1 for line in lines) > len(lines)


def _could_stand_alone(lines: list[Line]) -> bool:
    """As text or as a table, and not just as a table's first columns."""
    own = (
        len(line.phrases) > 2 or sum(len(each.text) for each in line.phrases) > _SHORTEST_PROSE
        for line in lines
    )
    return 2 * sum(own) > len(lines)


def _is_paragraph(lines: list[Line]) -> bool:
    """Its sentences run on from line to line, which the names of a table's rows do not."""
    runs_on = [len(line.phrases) == 1 and line.phrases[0].text[0].islower() for line in lines]
    return any(all(runs_on[index : index + 3]) for index in range(len(lines) - 2)) and not all(runs_on[1:])


def pitch_of(lines: list[Line]) -> float:
    """The usual distance from one line to the next."""
    steps = sorted(below.y - above.y for above, below in pairwise(lines))
    return steps[len(steps) // 2] if steps else 2 * lines[0].height

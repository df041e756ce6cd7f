"""From a page's words to lines of phrases, in the order in which they are read. A phrase is what one cell may hold."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from ductnoise.files._grid import Box
from ductnoise.files._numbers import is_blank, plain_number
from ductnoise.files._pdf._marks import Rule, Rules, Word

# Fractions of the height of a line of the text.
_SAME_LINE = 0.3
_WORD_GAP = 0.62  # a space in a fixed-width font is nearly this wide
_FIGURE_GAP = 0.3  # as in "1 000"; the cells of a dense table may be closer than words are
_FEWEST_LINES = 3  # on each side of a gutter
_NARROWEST_GUTTER_PT = 8  # between two ruled tables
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
    return [_lines(region) for region in _regions(phrases, rules, _MOST_CUTS) if region]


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
    starts = Counter(round(phrase.box.left) - 2 for phrase in phrases)
    starts.update(round(rule.start) - 2 for rule in rules.across)
    for x in sorted(x for x, count in starts.most_common(40) if count >= _FEWEST_LINES and cuts):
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


def _are_apart(left: list[Phrase], right: list[Phrase], x: float, across: list[Rule]) -> bool:
    """The two sides of one table have their lines level, but for merged cells, which are fewer."""
    if min(len(left), len(right)) < _FEWEST_LINES:
        return False
    fewer, more = sorted((_lines(left), _lines(right)), key=len)
    if len(fewer) < _FEWEST_LINES:
        return False
    ends = [rule.end for rule in across if rule.end <= x]
    starts = [rule.start for rule in across if rule.start >= x]
    if min(len(ends), len(starts)) >= _FEWEST_LINES:
        return min(starts) - max(ends) > _NARROWEST_GUTTER_PT and all(
            max(len(line.phrases) for line in side) > 1 for side in (fewer, more)
        )
    level = sum(any(abs(line.y - other.y) < line.height / 8 for other in more) for line in fewer)
    is_ruled = max(len(ends), len(starts)) >= _FEWEST_LINES
    return level < 0.6 * len(fewer) and (is_ruled or len(fewer) > 0.6 * len(more))


def pitch_of(lines: list[Line]) -> float:
    """The usual distance from one line to the next."""
    steps = sorted(below.y - above.y for above, below in pairwise(lines))
    return steps[len(steps) // 2] if steps else 2 * lines[0].height

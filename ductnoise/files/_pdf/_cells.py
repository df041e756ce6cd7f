"""From a block's lines to rows of cells. A cell may be wrapped over several lines, or merged across or down."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from ductnoise.files._grid import Box
from ductnoise.files._pdf._columns import Block
from ductnoise.files._pdf._lines import Line, Phrase, ends_of, middle, sides_of
from ductnoise.files._pdf._marks import Rules

_LEADING = 1.3  # heights of a line: the widest step between the lines of one cell
_BOXED_LEADING = 2.2  # the same in a cell that is ruled on all sides, whose lines may be paragraphs
_WRAPPED = 0.8  # heights of a line: the farthest that a cell's line is from the middle of its row
_JAPANESE = re.compile("[ぁ-ヿ一-鿿]+")  # its lines may end within a word


@dataclass(eq=False)
class PageRow:
    y: float
    height: float
    is_full: bool = False
    cells: dict[int, list[Phrase]] = field(default_factory=dict)
    spans: dict[int, int] = field(default_factory=dict)  # the last column of a cell that is merged across
    merged: dict[int, "PageRow"] = field(default_factory=dict)  # the row above, whose cell covers this one's
    filling: list[Phrase] = field(
        default_factory=list
    )  # words that are too long for their cells, and go on below

    def box(self, column: int) -> Box:
        return Box.around(phrase.box for phrase in self.cells[column])

    def text(self, column: int) -> str:
        lines = sorted(
            self.cells[column], key=lambda phrase: (round(middle(phrase.box) / 4), phrase.box.left)
        )
        text = lines[0].text
        for before, phrase in pairwise(lines):
            is_broken = any(before is each for each in self.filling) and phrase.text[0].islower()
            is_japanese = (
                _JAPANESE.fullmatch(text[-1] + phrase.text[0]) and phrase.box.left < before.box.right
            )
            text += phrase.text if is_broken or is_japanese else f" {phrase.text}"
        return text

    def has_figure(self, column: int) -> bool:
        return any(phrase.is_figure for phrase in self.cells.get(column, ()))


def loose_row(line: Line) -> PageRow:
    """A line that is in no table."""
    return PageRow(line.y, line.height, cells={index: [each] for index, each in enumerate(line.phrases)})


def rows_of(block: Block, rules: Rules) -> list[PageRow]:
    rows = [_row(line, block, rules) for line in block.lines]
    _gather_ruled_rows(rows, rules)
    _merge_down(rows, rules)
    _gather_wrapped_lines(rows)
    rows = [row for row in rows if row.cells]
    # Only where other lines end in a space does the lack of one tell of a broken word.
    ends_lines_with_spaces = any(
        phrase.words[-1].space for row in rows for own in row.cells.values() for phrase in own
    )
    for row in rows:
        wrapped = (phrase for own in row.cells.values() if len(own) > 1 for phrase in own)
        row.filling = [
            phrase for phrase in wrapped if ends_lines_with_spaces and _fills_its_cell(phrase, rules)
        ]
    for row in (row for row in rows if len(row.cells) == 1 and not row.merged):
        _release_title(row, rows, block)
    return rows


def _fills_its_cell(phrase: Phrase, rules: Rules) -> bool:
    """One word with no space after it, and no room for another letter."""
    box, sides = phrase.box, sides_of(phrase.box, rules)
    if not sides or len(phrase.words) > 1 or phrase.words[0].space or not phrase.text.isalpha():
        return False
    return len(phrase.text) > 5 and sides[1] - sides[0] - (box.right - box.left) < 2.2 * (
        box.bottom - box.top
    )


def _row(line: Line, block: Block, rules: Rules) -> PageRow:
    row = PageRow(line.y, line.height, block.is_full(line))
    for phrase, columns in block.rows[line]:
        if not phrase.is_figure and (sides := sides_of(phrase.box, rules)):
            is_alone = sum(sides[0] < each.box.left < sides[1] for each, _ in block.rows[line]) == 1
            within = block.under(sides[0] + 1, sides[1] - 1)
            is_shading = len(columns) == 1 and within == block.columns  # of a whole row
            columns = within if is_alone and within and not is_shading else columns
        first, last = block.columns.index(columns[0]), block.columns.index(columns[-1])
        row.cells.setdefault(first, []).append(phrase)
        if last > first:
            row.spans[first] = last
    return row


def _move(column: int, source: PageRow, target: PageRow) -> None:
    target.cells.setdefault(column, []).extend(source.cells.pop(column))
    if column in source.spans:
        target.spans[column] = source.spans.pop(column)


def _gather_ruled_rows(rows: list[PageRow], rules: Rules) -> None:
    """The texts within one ruled cell are one, unless they are the figures of rows that no rule parts."""
    cells: dict[tuple[int, tuple[float, float]], list[PageRow]] = defaultdict(list)
    for row in rows:
        for column in row.cells:
            if ends := ends_of(row.box(column), rules):
                cells[column, ends].append(row)
    if len({ends for _, ends in cells}) < 2:
        return
    for ends in dict.fromkeys(ends for _, ends in cells):
        within = [row for row in rows if ends[0] < row.y < ends[1] and row.cells]
        if len(within) < 2:
            continue
        own = {column: each for (column, other), each in cells.items() if other == ends}
        # Beside several ruled rows, a cell is merged down.
        is_tall = any(other != ends and ends[0] <= other[0] and other[1] <= ends[1] for _, other in cells)
        has_rows = any(sum(row.has_figure(column) for row in each) > 1 for column, each in own.items())
        if not has_rows and sum(row.is_full for row in within) <= (1 if is_tall else 3):
            target = max(within, key=lambda row: (sum(map(row.has_figure, row.cells)), len(row.cells)))
            _gather(own, target, rules)


def _gather(lines: dict[int, list[PageRow]], target: PageRow, rules: Rules) -> None:
    for column, own in lines.items():
        for row in (row for row in own if row is not target):
            # Over a band's frequency stands the label of its whole spectrum.
            is_label = row.y < target.y and target.has_figure(column)
            sides = sides_of(row.box(column), rules)
            is_boxed = sides and column in target.cells and sides == sides_of(target.box(column), rules)
            leading = _BOXED_LEADING if is_boxed and not row.is_full else _LEADING
            is_near = abs(row.y - target.y) < leading * min(row.height, target.height) * max(len(own) - 1, 1)
            if is_near and not is_label and row.spans.get(column) == target.spans.get(column):
                _move(column, row, target)


def _merge_down(rows: list[PageRow], rules: Rules) -> None:
    """A cell that is alone between two rules holds for all the rows between them."""
    full = [row for row in rows if row.is_full]
    first_filled = min(set.intersection(*(set(row.cells) for row in full)) if full else (), default=0)
    for row in rows:
        for column in [c for c in row.cells if c not in row.spans]:
            if column not in row.cells or not (ends := ends_of(row.box(column), rules)):
                continue
            within = [each for each in rows if ends[0] < each.y < ends[1]]
            covered = [each for each in within if each.is_full]
            own = [each for each in within if column in each.cells]
            if len(covered) < 2 or not own or column in covered[-1].merged:
                continue
            # Elsewhere, a figure with empty cells under it is only that row's.
            is_merged = any(covered[0].y < rule.at < covered[-1].y for rule in rules.across)
            is_name = column < first_filled and len(own) == 1 and len(covered) < len(full) - 1
            is_wrapped = len(own) == 1 or not any(each.has_figure(column) for each in own)
            if is_name or (is_merged and is_wrapped and len(own) <= 3 and _are_close(own)):
                for each in (each for each in own if each is not covered[0]):
                    _move(column, each, covered[0])
                for each in covered[1:]:
                    each.merged[column] = covered[0]


def _are_close(rows: list[PageRow]) -> bool:
    return rows[-1].y - rows[0].y <= _LEADING * rows[0].height * (len(rows) - 1)


def _gather_wrapped_lines(rows: list[PageRow]) -> None:
    """Without rules, a cell that is half a line above or below a row is that row's."""
    full = [row for row in rows if row.is_full]
    for row in (row for row in rows if not row.is_full and full):
        # Halfway between two rows, the upper one.
        nearest = min(full, key=lambda each: abs(each.y - row.y + 0.5))
        free = [column for column in row.cells if column not in row.spans and not nearest.has_figure(column)]
        is_between = (
            any(0 < each.y - row.y < 2 * _WRAPPED * row.height for each in full) and nearest.y < row.y
        )
        reach = (
            _WRAPPED * row.height * (1.5 if is_between and row.cells.keys().isdisjoint(nearest.cells) else 1)
        )
        for column in free if abs(nearest.y - row.y) < reach else []:
            _move(column, row, nearest)


def _release_title(row: PageRow, rows: list[PageRow], block: Block) -> None:
    """A line in the middle of a table, or of its figures, is about all of it."""
    [column] = row.cells
    box, right = row.box(column), block.columns[-1].right
    starts = [block.columns[0].left, block.columns[1].left]
    is_centred = any(abs(box.left + box.right - left - right) < 0.1 * (right - left) for left in starts)
    is_section = any(each.is_full and each.y < row.y for each in rows[1:]) and rows[-1].y > row.y
    if not row.has_figure(column) and (is_centred or (is_section and column in row.spans and column < 2)):
        row.cells, row.spans = {0: row.cells[column]}, {}

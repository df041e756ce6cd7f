"""Finding the runs of lines that share columns.

The line with the most figures gives the first columns. Its block grows down and up while the lines fit them.
"""

import re
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from ductnoise.files._pdf._lines import Line, Phrase, ends_of, pitch_of, sides_of
from ductnoise.files._pdf._marks import Rules

_MOST_LINES_BETWEEN_ROWS = 5  # sections' titles, wrapped cells and upper headings
_WIDEST_GAP = 4  # heights of a line
_WIDEST_STEP = 1.6  # of the table's own pitch, to a row with few cells
_FIGURE_LIKE = re.compile(r"[<>+−–-]?(\d[\d.,]*k?(hz)?)?", re.I)


@dataclass(slots=True, eq=False)
class Column:
    left: float
    right: float


Placed = list[tuple[Phrase, list[Column]]]  # each phrase with the columns that it stands in


@dataclass
class Block:
    columns: list[Column]  # from the left
    rows: dict[Line, Placed] = field(default_factory=dict)
    continues: bool = False  # it has the columns of the last block on the page before

    @property
    def lines(self) -> list[Line]:
        return sorted(self.rows, key=lambda line: line.y)

    def is_full(self, line: Line) -> bool:
        """Whether it has a phrase in half the columns or more."""
        count = len(self.rows.get(line, line.phrases))
        return count > 1 and 2 * count >= len(self.columns)

    def under(self, left: float, right: float) -> list[Column]:
        return [column for column in self.columns if column.left < right and left < column.right]

    def add(self, line: Line, placed: Placed) -> None:
        """A phrase that is in no column starts one. Those of a full line widen theirs."""
        self.rows[line] = [(phrase, columns or [_column_of(phrase)]) for phrase, columns in placed]
        is_full = self.is_full(line)
        for phrase, (column, *others) in self.rows[line]:
            if column not in self.columns:
                self.columns = sorted([*self.columns, column], key=lambda each: each.left)
            elif is_full and not others:
                column.left = min(column.left, phrase.box.left)
                column.right = max(column.right, phrase.box.right)

    def join(self, kept: Column, gone: Column) -> None:
        kept.right = max(kept.right, gone.right)
        self.columns.remove(gone)
        for line, placed in self.rows.items():
            self.rows[line] = [
                (p, [*dict.fromkeys(kept if c is gone else c for c in own)]) for p, own in placed
            ]


def _column_of(phrase: Phrase) -> Column:
    return Column(phrase.box.left, phrase.box.right)


def find_blocks(lines: list[Line], rules: Rules, before: Block | None) -> list[Block]:
    """`before` is the table that ended the last page, which this one may go on with."""
    blocks: list[Block] = []
    taken: set[Line] = set()
    fullest = sorted(range(len(lines)), key=lambda index: (-lines[index].figures, -len(lines[index].phrases)))
    seeds = [(index, Block(list(map(_column_of, lines[index].phrases)))) for index in fullest]
    first = next((index for index, line in enumerate(lines) if before and before.is_full(line)), None)
    if before and first is not None:
        seeds.insert(0, (first, Block([Column(c.left, c.right) for c in before.columns], continues=True)))
    for index, block in seeds:
        seed = lines[index]
        if seed in taken or len(block.columns) < 2:
            continue
        placed = _placed(seed, block, rules)
        if not _fits(placed) or not all(columns for _, columns in placed):
            continue
        block.add(seed, placed)
        _grow(block, seed, lines[index + 1 :], taken, rules)
        _grow(block, seed, lines[:index][::-1], taken, rules)
        if len(block.rows) > 1 or seed.figures > 2:
            _add_last_lines(block, lines[lines.index(block.lines[-1]) + 1 :], taken, rules)
            _add_headings(block, lines[: lines.index(block.lines[0])][::-1], taken, rules)
            _pair_headings(block, rules)
            block.continues &= before is not None and len(block.columns) == len(before.columns)
            taken.update(block.rows)
            blocks.append(block)
    return blocks


def _grow(block: Block, seed: Line, lines: list[Line], taken: set[Line], rules: Rules) -> None:
    """Lines that do not fit, or have few cells, are taken in once a full row follows them."""
    waiting: list[Line] = []
    last = last_row = seed
    for line in lines:
        step, pitch = (
            abs(line.y - last.y),
            pitch_of([each for each in block.lines if block.is_full(each)][-9:] or [seed]),
        )
        if line in taken or step > max(_WIDEST_GAP * max(line.height, last.height), 2 * pitch):
            return
        placed, is_below = _placed(line, block, rules), line.y > last.y
        is_full = len(placed) > 1 and 2 * len(placed) >= len(block.columns)
        is_next = abs(line.y - last_row.y) < max(
            _WIDEST_STEP * pitch, 3 * line.height * (len(block.rows) == 1)
        )
        new = sum(not columns for _, columns in placed)
        # Headings at the left of their cells may miss all the figures at the right.
        is_beside = is_next and (not is_below or sum(map(block.is_full, block.rows)) == 1)
        fits = _fits(placed) and (new == 0 or is_beside or (is_next and 2 * new < len(placed)))
        if is_full and len(placed) > 2 and (not fits or _heads_another(line, last_row, is_next, is_below)):
            return
        if fits and len(placed) > 1 and (is_full or (is_next and not waiting and not new)):
            block.add(line, placed)
            if is_beside and new:
                _pair_headings(block, rules)
            for each in waiting:
                block.add(each, _placed(each, block, rules))
            waiting, last_row = [], line
        elif len(waiting) < _MOST_LINES_BETWEEN_ROWS:
            waiting.append(line)
        else:
            return
        last = line


def _heads_another(line: Line, last_row: Line, is_next: bool, is_below: bool) -> bool:
    """A line of words under rows of figures starts a table, and so ends the one before."""
    upper, lower = (last_row, line) if is_below else (line, last_row)
    return not is_next and not lower.figures and 2 * upper.figures >= len(upper.phrases)


def _add_last_lines(block: Block, below: list[Line], taken: set[Line], rules: Rules) -> None:
    """The rest of the last row's wrapped cells, which are ruled in with its first line."""
    last = (
        each for line in block.lines[-3:] for each in line.phrases
    )  # a centred label starts above its figures
    cells = {(sides_of(each.box, rules), ends_of(each.box, rules)) for each in last}
    for line in below[:_MOST_LINES_BETWEEN_ROWS]:
        tops = [
            each.box._replace(bottom=each.box.top + 2) for each in line.phrases
        ]  # a line may overhang its cell
        own = [(sides_of(top, rules), ends_of(top, rules)) for top in tops]
        if line in taken or line.figures or not all(all(cell) and cell in cells for cell in own):
            return
        block.add(line, _placed(line, block, rules))


def _add_headings(block: Block, above: list[Line], taken: set[Line], rules: Rules) -> None:
    """The lines just over a table label its columns or its groups of columns."""
    last = block.lines[0]
    reach = _WIDEST_STEP * pitch_of([line for line in block.lines if block.is_full(line)] or [last])
    for line in above[:_MOST_LINES_BETWEEN_ROWS]:
        is_near = last.y - line.y < max(2 * line.height, reach)
        # A title or a fact starts at the left, and what stands above it is no heading.
        is_title = line.phrases[0].box.left < block.columns[0].right and (
            len(line.phrases) == 1 or line.figures
        )
        if (
            line in taken
            or not is_near
            or len(line.phrases) > len(block.columns)
            or (is_title and last.y - line.y > line.height)
        ):
            return
        block.add(
            line, _placed(line, block, rules) if len(line.phrases) > 1 else _as_label(line, block, rules)
        )
        last = line


def _as_label(line: Line, block: Block, rules: Rules) -> Placed:
    """A line of one phrase starts no column. Between two, it is over both."""
    index = sum(column.left < line.phrases[0].box.left for column in block.columns)
    beside = block.columns[max(index - 1, 0) : index + 1]
    return [(phrase, columns or beside) for phrase, columns in _placed(line, block, rules)]


def _placed(line: Line, block: Block, rules: Rules) -> Placed:
    placed: Placed = []
    for phrase in line.phrases:
        columns = block.under(phrase.box.left, phrase.box.right)
        if not columns and (sides := sides_of(phrase.box, rules)):
            is_alone = sum(sides[0] < each.box.left < sides[1] for each in line.phrases) == 1
            columns = block.under(*sides) if is_alone else []
        placed += (len(columns) > 1 and _parted(phrase, line, block)) or [(phrase, columns)]
    is_plain = [columns for _, columns in placed] == [[column] for column in block.columns]
    return placed if is_plain else _in_turn(line, block) or placed


def _in_turn(line: Line, block: Block) -> Placed:
    """A line that has a cell for each column, but with figures at the other side of their cells. Else nothing."""
    cells: list[Phrase] = []
    for phrase in line.phrases:
        # A figure at the right of one cell nearly touches a figure at the left of the next.
        are_cells = all(_FIGURE_LIKE.fullmatch(word.text) for word in phrase.words)
        are_cells = are_cells and not any(word.space for word in phrase.words[:-1])
        cells += [Phrase([word]) for word in phrase.words] if are_cells else [phrase]
    if len(cells) != len(block.columns) or len(cells) < 4:
        return []
    for index, (cell, column) in enumerate(zip(cells, block.columns, strict=True)):
        under = block.under(cell.box.left, cell.box.right)
        is_after = index > 0 and block.columns[index - 1].right <= cell.box.left
        is_before = column is block.columns[-1] or cell.box.right <= block.columns[index + 1].left
        if under != [column] and not (is_after and is_before and _FIGURE_LIKE.fullmatch(cell.words[0].text)):
            return []
    return [(cell, [column]) for cell, column in zip(cells, block.columns, strict=True)]


def _fits(placed: Placed) -> bool:
    """No figure shares its column, and few phrases span several."""
    firsts: dict[Column, Phrase] = {}
    for phrase, columns in placed:
        for column in columns:
            if firsts.setdefault(column, phrase) is not phrase and (phrase.is_figure or len(columns) > 1):
                return False
    return 3 * sum(len(columns) > 1 for _, columns in placed) <= len(placed)


def _parted(phrase: Phrase, line: Line, block: Block) -> Placed:
    """Cells that are as close as words, such as "1000 2000 4000". Nothing, unless each word is in one column."""
    if not block.is_full(line) and sum(word.text[0].isdigit() for word in phrase.words) < 3:
        return []
    parts: dict[Column, Phrase] = {}
    for word in phrase.words:
        if len(columns := block.under(word.box.left, word.box.right)) > 1 or not (columns or parts):
            return []
        column = columns[0] if columns else next(reversed(parts))
        parts[column] = Phrase([*(parts[column].words if column in parts else []), word])
    # A long name may run on over empty cells.
    is_name = next(iter(parts)) is block.columns[0] and not any(part.is_figure for part in parts.values())
    return [] if is_name and line.figures else [(part, [column]) for column, part in parts.items()]


def _pair_headings(block: Block, rules: Rules) -> None:
    """Join each column that has only a heading to the column beside it that has none.

    Model   63        125       250            Model      63     125     250
    A-1           71        68        64   →   A-1        71      68      64
    """
    lines = block.lines
    last_heading = next((line for line in lines if line.figures and block.is_full(line)), lines[0])
    has: dict[Column, set[bool]] = {column: set() for column in block.columns}  # a heading, a body, or both
    words: set[Column] = set()
    for line, placed in block.rows.items():
        is_heading = line.y < last_heading.y or (line is last_heading and line is _first_full(block))
        for phrase, (column, *others) in placed:
            if not others and (len(placed) > 1 or not is_heading):
                has[column].add(is_heading)
                words.update([] if is_heading or phrase.is_figure else [column])

    def could_pair(pair: tuple[Column, Column]) -> bool:
        left, right = pair
        is_ruled = any(
            left.right < r.at < right.left and r.start < last_heading.y < r.end for r in rules.down
        )
        return len(has[left]) == len(has[right]) == 1 and has[left] != has[right] and not is_ruled

    def cost(pairs: list[tuple[Column, Column]]) -> tuple[int, float]:
        """Of two ways, the one that leaves the names without a heading, or else the closer."""
        return sum(c in words for pair in pairs for c in pair), sum(b.left - a.right for a, b in pairs)

    for is_run, group in groupby(list(pairwise(block.columns)), could_pair):
        run = list(group) if is_run else []
        for kept, gone in run[::2] if len(run) % 2 else min(run[::2], run[1::2], key=cost):
            block.join(kept, gone)


def _first_full(block: Block) -> Line | None:
    return next(filter(block.is_full, block.lines), None)

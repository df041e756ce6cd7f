"""Finding the runs of lines that share columns.

The line with the most phrases gives the first columns. Its block grows down and up while the lines fit them.
"""

from dataclasses import dataclass, field

from ductnoise.files._pdf._lines import Line, Phrase, pitch_of, sides_of
from ductnoise.files._pdf._marks import Rules

_MOST_LINES_BETWEEN_ROWS = 4  # sections' titles, wrapped cells and upper headings
_WIDEST_GAP = 4  # heights of a line
_WIDEST_STEP = 1.6  # of the table's own pitch, to a row with few cells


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
        """Whether it has a phrase in most columns."""
        count = len(self.rows.get(line, line.phrases))
        return count > 1 and 2 * count >= len(self.columns)

    def under(self, left: float, right: float) -> list[Column]:
        return [column for column in self.columns if column.left < right and left < column.right]


def find_blocks(lines: list[Line], rules: Rules, before: Block | None) -> list[Block]:
    """`before` is the table that ended the last page, which this one may go on with."""
    blocks: list[Block] = []
    taken: set[Line] = set()
    by_fullness = sorted(range(len(lines)), key=lambda index: -len(lines[index].phrases))
    seeds = [(index, Block([Column(*p.box[::2]) for p in lines[index].phrases])) for index in by_fullness]
    first = next((index for index, line in enumerate(lines) if before and before.is_full(line)), None)
    if before and first is not None and len(before.columns) > 3:
        seeds.insert(0, (first, Block([Column(c.left, c.right) for c in before.columns], continues=True)))
    for index, block in seeds:
        if lines[index] in taken or len(block.columns) < 2:
            continue
        if (placed := _fitted(lines[index], block, rules)) is None:
            continue
        if block.continues and not all(len(own) == 1 and own[0] in block.columns for _, own in placed):
            continue
        _add(lines[index], placed, block)
        _grow(block, lines[index], lines[index + 1 :], taken, rules)
        _grow(block, lines[index], lines[:index][::-1], taken, rules)
        if len(block.rows) > 1 or block.continues:
            _add_headings(block, lines[: lines.index(block.lines[0])][::-1], taken)
            block.continues &= before is not None and len(block.columns) == len(before.columns)
            taken.update(block.rows)
            blocks.append(block)
    return blocks


def _grow(block: Block, last: Line, lines: list[Line], taken: set[Line], rules: Rules) -> None:
    """Lines that do not fit, or have few cells, are taken in once a full row follows them."""
    waiting: list[Line] = []
    for line in lines:
        step = abs(line.y - last.y)
        if line in taken or step > _WIDEST_GAP * max(line.height, last.height, pitch_of(block.lines[-9:]) / 2):
            return
        placed = _fitted(line, block, rules)
        if placed is None and block.is_full(line) and len(line.phrases) > 3:
            return  # it is another table's
        is_next = not waiting and step < _WIDEST_STEP * pitch_of(block.lines[-9:])
        if placed and len(placed) > 1 and (is_next or 2 * len(placed) >= len(block.columns)):
            for each in waiting:
                block.rows[each] = _loosely_placed(each, block)
            _add(line, placed, block)
            waiting = []
        elif len(waiting) < _MOST_LINES_BETWEEN_ROWS:
            waiting.append(line)
        else:
            return
        last = line


def _add_headings(block: Block, above: list[Line], taken: set[Line]) -> None:
    """The lines just over a table label its columns or its groups of columns."""
    last = block.lines[0]
    for line in above[:_MOST_LINES_BETWEEN_ROWS]:
        is_near = last.y - line.y < max(2 * line.height, _WIDEST_STEP * pitch_of(block.lines))
        if line in taken or not is_near or len(line.phrases) > len(block.columns):
            return
        block.rows[line] = _loosely_placed(line, block)
        last = line


def _add(line: Line, placed: Placed, block: Block) -> None:
    block.rows[line] = placed
    for phrase, (column, *others) in placed:
        if column not in block.columns:
            block.columns = sorted([*block.columns, column], key=lambda each: each.left)
        elif not others and block.is_full(line):
            column.left, column.right = min(column.left, phrase.box.left), max(column.right, phrase.box.right)


def _loosely_placed(line: Line, block: Block) -> Placed:
    def distance(phrase: Phrase, column: Column) -> float:
        return max(column.left - phrase.box.right, phrase.box.left - column.right)

    return [
        (phrase, block.under(*phrase.box[::2]) or [min(block.columns, key=lambda c: distance(phrase, c))])
        for phrase in line.phrases
    ]


def _fitted(line: Line, block: Block, rules: Rules) -> Placed | None:
    """None if the line does not stand in the block's columns. A phrase that is in none starts a new one."""
    placed: Placed = []
    for phrase in line.phrases:
        columns = block.under(*phrase.box[::2])
        if not columns and (sides := sides_of(phrase.box, rules)):
            is_alone = sum(sides[0] < each.box.left < sides[1] for each in line.phrases) == 1
            columns = ruled if is_alone and len(ruled := block.under(*sides)) == 1 else []
        placed += (len(columns) > 1 and _parted(phrase, line, block)) or [(phrase, columns)]
    if 2 * sum(not columns for _, columns in placed) > len(placed):
        return _beside_columns(placed, block)
    firsts: dict[Column, Phrase] = {}
    for phrase, columns in placed:
        for column in columns:
            if firsts.setdefault(column, phrase) is not phrase and (phrase.is_figure or len(columns) > 1):
                return None
    if 3 * sum(len(columns) > 1 for _, columns in placed) > len(placed):
        return None
    return [(phrase, columns or [Column(*phrase.box[::2])]) for phrase, columns in placed]


def _parted(phrase: Phrase, line: Line, block: Block) -> Placed:
    """Cells that are as close as words, such as "1000 2000 4000". Nothing, unless each word is in one column."""
    if not block.is_full(line) and sum(word.text[0].isdigit() for word in phrase.words) < 3:
        return []
    parts: dict[Column, Phrase] = {}
    for word in phrase.words:
        if len(columns := block.under(*word.box[::2])) > 1 or not (columns or parts):
            return []
        column = columns[0] if columns else next(reversed(parts))
        parts[column] = Phrase([*(parts[column].words if column in parts else []), word])
    # A long name may run on over empty cells.
    is_name = next(iter(parts)) is block.columns[0] and not any(part.is_figure for part in parts.values())
    is_heading = not any(each.is_figure for each in line.phrases)
    return [] if is_name and not is_heading else [(part, [column]) for column, part in parts.items()]


def _beside_columns(placed: Placed, block: Block) -> Placed | None:
    """Headings at the left of their cells miss figures at the right. All must miss to the same side."""
    if 2 * len(placed) <= len(block.columns):
        return None
    choices = []
    for offset in (-1, 0):
        moved: Placed = []
        for phrase, columns in placed:
            index = sum(column.left < phrase.box.left for column in block.columns) + offset
            moved.append((phrase, columns[:1] or block.columns[max(index, 0) : index + 1]))
        used = [columns[0] for _, columns in moved if columns]
        if len(set(used)) == len(moved):
            choices.append((sum(abs(phrase.box.left - own[0].left) for phrase, own in moved), moved))
    return min(choices, key=lambda choice: choice[0])[1] if choices else None

"""Which rows a name belongs to, where it is printed once beside several of them."""

from collections.abc import Sequence

from ductnoise.files._grid import Cell
from ductnoise.files._numbers import parse_number


def blocks_by_repeats(names: Sequence[Cell], others: Sequence[Sequence[Cell]]) -> list[range] | None:
    """The rows of each name, if another column shows them by starting anew once for each name.

    >>> blocks_by_repeats(["", "A", "", "", "B", ""], [["Low", "Mid", "High"] * 2])
    [range(0, 3), range(3, 6)]
    """
    for cells in others:
        blocks = _blocks(cells)
        if all(sum(names[index] != "" for index in block) == 1 for block in blocks):
            return blocks
    return None


def _blocks(cells: Sequence[Cell]) -> list[range]:
    """A block starts where a figure turns back, or where a word of the block comes again."""
    starts, seen, direction = [0], list[Cell](), 0
    for index, cell in enumerate(cells):
        if cell == "":
            continue
        number, before = parse_number(cell), parse_number(seen[-1]) if seen else None
        step = 0
        if number and before:
            step = (number.readings[-1] > before.readings[-1]) - (number.readings[-1] < before.readings[-1])
            direction = direction or step
        if step * direction < 0 or (cell in seen[-50:] and cell != seen[-1]):
            starts.append(index)
            seen = []
        seen.append(cell)
    return [range(start, stop) for start, stop in zip(starts, [*starts[1:], len(cells)], strict=True)]


def blocks_by_middles(names: Sequence[Cell]) -> list[range] | None:
    """The rows of each name, if each can be in the middle of them, or just above the middle.

    >>> blocks_by_middles(["", "A", "", "", "", "B", "", ""])
    [range(0, 3), range(3, 8)]
    """
    ways: dict[int, list[range]] = {0: []}  # by the row at which the next block starts
    for middle in (index for index, name in enumerate(names) if name != ""):
        ways = {
            stop: [*blocks, range(start, stop)]
            for start, blocks in list(ways.items())[:8]
            for stop in (2 * middle - start + 1, 2 * middle - start + 2)
            if start <= middle and stop <= len(names)
        }
    return ways.get(len(names))


def raised_to_top(cells: Sequence[Cell], blocks: list[range]) -> list[Cell]:
    """Each block's one cell, on its first row."""
    raised: list[Cell] = []
    for block in blocks:
        raised += [next(cells[index] for index in block if cells[index] != ""), *[""] * (len(block) - 1)]
    return raised

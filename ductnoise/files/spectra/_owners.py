"""Which rows a name belongs to, where it is printed once beside several of them."""

import re
from collections.abc import Sequence

from ductnoise.files._grid import Cell, Row, cell_text
from ductnoise.files._numbers import parse_number, plain_number
from ductnoise.files.spectra._columns import Columns
from ductnoise.files.spectra._evidence import is_evidence
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Text
from ductnoise.files.spectra._words import role_in
from ductnoise.i18n import Message

_IN_THE_MIDDLE = Message("A name beside the middle of its rows belongs to all of them.")
_MOST_ROWS_TO_TRY = 2000
_MODEL = re.compile(r"(?=.{2,30}$).*(\d|[A-Z]{2}).*")


def with_models_on_top(body: list[Row], columns: Columns, log: Log) -> list[Row]:
    """Copied text may put a model on a line of its own, among its rows "Low", "Mid" and "High"."""
    rows: list[Row] = []
    models: dict[int, Row] = {}  # by the index of the row that follows
    for row in body:
        if any(plain_number(row.at(column)) for column in columns.bands):
            rows.append(row)
        elif not rows or len(rows) in models or not _is_model(row.text(), log):
            return body
        else:
            models[len(rows)] = row
    names = [row.text(0, min(columns.bands)) for row in rows] if models else []
    if not models or len(rows) in models or any(re.search(r"[A-Z].?\d", name) for name in names):
        return body
    blocks = blocks_by_repeats(
        [models[index].text() if index in models else "" for index in range(len(rows))], [names]
    )
    if not blocks:
        return body
    log.assume("name_in_middle", _IN_THE_MIDDLE)
    return [
        row
        for model, block in zip(models.values(), blocks, strict=True)
        for row in (model, *rows[block.start : block.stop])
    ]


def _is_model(text: str, log: Log) -> bool:
    return bool(_MODEL.fullmatch(text)) and not is_evidence(text) and not role_in(text, log.kind)


def with_names_on_top(body: list[Row], columns: Columns, number: int, log: Log) -> list[Row]:
    """A name beside the middle of its rows moves to the first of them. So then do the sizes."""
    first_band = min(columns.bands, default=0)
    leading = [c.index for c in columns.others if c.index < first_band and c.cells]
    names = [c.index for c in columns.used_as("name") if c.index in leading] or leading[:1]
    rows = [row for row in body if any(plain_number(row.at(column)) for column in columns.bands)]
    cells = {column: [row.at(column) for row in rows] for column in leading}
    if not names or "" not in (own := cells[names[0]]) or not any(own):
        return body
    blocks = blocks_by_repeats(own, [cells[column] for column in leading if column != names[0]])
    if blocks and own == raised_to_top(own, blocks):
        return body
    if blocks and own[0] == "":
        log.assume("name_in_middle", _IN_THE_MIDDLE)
    elif not (blocks := _asked_blocks(own, blocks, number, log)):
        return body
    cells[names[0]] = raised_to_top(own, blocks)
    for column in (column for column in leading if column != names[0] and cells[column][0] == ""):
        if inner := blocks_by_repeats(cells[column], [cells[other] for other in leading if other > column]):
            cells[column] = raised_to_top(cells[column], inner)
    moved = {
        row.number: Row(
            row.number, [cells[c][index] if c in cells else cell for c, cell in enumerate(row.cells)]
        )
        for index, row in enumerate(rows)
    }
    return [moved.get(row.number, row) for row in body]


def _asked_blocks(
    names: list[Cell], repeating: list[range] | None, number: int, log: Log
) -> list[range] | None:
    """None if each name is on the first of its rows."""
    blocks = repeating or (blocks_by_middles(names) if names[0] == "" else None)
    if not blocks:
        return None
    question = Message(
        "Some rows have no name. Is a name such as “{name}” on the first of its rows, or beside the middle of them?",
        name=cell_text(next(name for name in names if name != "")),
    )
    options: dict[str, Text] = {"first": Message("On the first"), "middle": Message("Beside the middle")}
    answer = log.ask(f"names.{number}", question, options, code="ambiguous_owner")
    return blocks if (answer or ("middle" if names[0] == "" else "first")) == "middle" else None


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
    if len(names) > _MOST_ROWS_TO_TRY:
        return None
    ways: dict[int, list[range]] = {0: []}  # by the row at which the next block starts
    for middle in (index for index, name in enumerate(names) if name != ""):
        longer = (
            [*blocks, range(start, stop)]
            for start, blocks in list(ways.items())[-8:]
            for stop in (2 * middle - start + 1, 2 * middle - start + 2)
            if start <= middle and stop <= len(names)
        )
        # Of two ways to one row, that with more names exactly in the middle is kept.
        ways = {
            way[-1].stop: way for way in sorted(longer, key=lambda way: sum(len(each) % 2 for each in way))
        }
    return ways.get(len(names))


def raised_to_top(cells: Sequence[Cell], blocks: list[range]) -> list[Cell]:
    """Each block's one cell, on its first row."""
    raised: list[Cell] = []
    for block in blocks:
        raised += [next(cells[index] for index in block if cells[index] != ""), *[""] * (len(block) - 1)]
    return raised

"""A system as a single-line diagram. The lettering never shrinks: a large system takes more sheets."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from ductnoise.drawings._canvas import INK, MUTED, PAPER, Canvas, circle, line
from ductnoise.drawings._symbols import draw_symbol
from ductnoise.drawings._tree_layout import Cell, lay_out
from ductnoise.drawings.text import shortened, width_em, wrapped
from ductnoise.i18n import Message

_WIDTH, _FIRST_HEIGHT, _HEIGHT = 702, 380, 460  # for A4 and Letter, landscape; the first has a heading
_COLUMNS, _PATHS_ACROSS = 14, 4
_PITCH = _WIDTH / _COLUMNS
_SIZE, _LEADING = 6.0, 7.2
_LABEL_EM = (_PITCH - 4) / _SIZE
_LONGEST_EM, _BOLD_WIDTH = 60, 1.06  # so that a row always fits a sheet
_AXIS, _FIRST_LINE, _GAP, _EDGE = 9, 25, 3, 10

Label = list[tuple[str, bool, str]]  # each line's text, boldness and colour


def system_schematics(system: Mapping[str, Any], language: str = "en") -> list[str]:
    """The sheets of {name, elements: [{id, after, name, symbol, facts: [text], room: name or None}]}."""
    rows: dict[int, list[Cell]] = defaultdict(list)
    for cell in lay_out(system["elements"], _COLUMNS):
        rows[cell.row].append(cell)
    labels = {cell: _label(cell.element) for cells in rows.values() for cell in cells if cell.element}
    sheet_of, tops, heights = {}, {}, [float(_EDGE)]
    for row, cells in rows.items():
        height = _FIRST_LINE + _GAP + _LEADING * (max(len(labels.get(cell, "-")) for cell in cells) - 1)
        room = (_HEIGHT if len(heights) > 1 else _FIRST_HEIGHT) - _EDGE
        if heights[-1] + height > room and heights[-1] > _EDGE:
            heights.append(_EDGE)
        sheet_of[row], tops[row] = len(heights) - 1, heights[-1]
        heights[-1] += height + _GAP

    sheets = [Canvas() for _ in heights]
    cells = [cell for row in rows.values() for cell in row]
    _draw_ducts(sheets, cells, sheet_of, tops, heights, language)
    for cell in cells:
        canvas, x, top = sheets[sheet_of[cell.row]], _x(cell), tops[cell.row]
        if cell.element:
            _draw_part(canvas, cell.element["symbol"], labels[cell], x, top)
        elif cell.partner:
            canvas.path(circle(x, top + _AXIS, 7.5), fill=PAPER, width=1)
            canvas.text(x, top + _AXIS + 2.4, str(cell.connector), bold=True)
            number = sheet_of[cell.partner.row] + 1
            way = (
                Message("to sheet {number}", number=number)
                if cell.before
                else Message("from sheet {number}", number=number)
            )
            if len(sheets) > 1:
                canvas.text(x, top + _FIRST_LINE, way.render(language), size=_SIZE, fill=MUTED)
    return [
        canvas.svg(_WIDTH, height + _EDGE, system["name"])
        for canvas, height in zip(sheets, heights, strict=True)
    ]


def _x(cell: Cell) -> float:
    return (cell.column + 0.5) * _PITCH


def _label(element: Mapping[str, Any]) -> Label:
    texts = [(element["name"], True, INK), *((fact, False, MUTED) for fact in element["facts"])]
    return [
        (piece, bold, fill)
        for text, bold, fill in [*texts, (element["room"] or "", True, INK)]
        for piece in wrapped(shortened(text, _LONGEST_EM), _LABEL_EM / (_BOLD_WIDTH if bold else 1))
    ]


def _draw_ducts(
    sheets: list[Canvas],
    cells: list[Cell],
    sheet_of: dict[int, int],
    tops: dict[int, float],
    heights: list[float],
    language: str,
) -> None:
    """A leg drops between two columns, clear of the lettering. Where it leaves a sheet, both ends say so."""
    ducts: list[set[str]] = [set() for _ in sheets]
    crossings: dict[tuple[int, float], Cell] = {}
    for cell in cells:
        if (before := cell.before) is None:
            continue
        first, last, x = sheet_of[before.row], sheet_of[cell.row], _x(cell) - _PITCH / 2
        start, end = tops[before.row] + _AXIS, tops[cell.row] + _AXIS
        ducts[first].add(line([(_x(before), start), (x, start)]))
        ducts[last].add(line([(x, end), (_x(cell), end)]))
        for sheet in range(first, last + 1):
            top, bottom = start if sheet == first else _EDGE - 1, end if sheet == last else heights[sheet]
            ducts[sheet].add(line([(x, top), (x, bottom)]))
            if sheet > first:
                crossings[sheet, x] = before
    for canvas, data in zip(sheets, ducts, strict=True):
        canvas.path("".join(sorted(data)), width=0.9)
    for (sheet, x), branch in crossings.items():
        name = shortened(branch.element["name"] if branch.element else "", _LABEL_EM)
        onward = Message("to sheet {number}", number=sheet + 1).render(language)
        sheets[sheet - 1].text(x, heights[sheet - 1] + 7, onward, size=_SIZE, fill=MUTED)
        sheets[sheet].text(x, _EDGE - 3, name, size=_SIZE, fill=MUTED)


def path_schematics(paths: Sequence[Mapping[str, Any]]) -> list[str]:
    """Rows of {name, kind, kind_label, from_name, to_name, facts}, each drawn between its two rooms."""
    rows = []
    for start in range(0, len(paths), _PATHS_ACROSS):
        canvas, most_lines, some = Canvas(), 0, paths[start : start + _PATHS_ACROSS]
        for k, path in enumerate(some):
            x = (k + 0.5) * _WIDTH / _PATHS_ACROSS
            canvas.path(line([(x - _PITCH, _AXIS), (x + _PITCH, _AXIS)]), width=0.9)
            for step, symbol, name, facts in (
                (-1, "room", path["from_name"], []),
                (0, path["kind"], path["name"], [path["kind_label"], *path["facts"]]),
                (1, "room", path["to_name"], []),
            ):
                label = _label({"name": name, "facts": facts, "room": None})
                _draw_part(canvas, symbol, label, x + step * _PITCH, 0)
                most_lines = max(most_lines, len(label))
        title = ", ".join(path["name"] for path in some)
        rows.append(canvas.svg(_WIDTH, _FIRST_LINE + most_lines * _LEADING + _GAP, title))
    return rows


def _draw_part(canvas: Canvas, symbol: str, label: Label, x: float, top: float) -> None:
    draw_symbol(canvas, symbol, x, top + _AXIS, 0.62)
    for k, (text, bold, fill) in enumerate(label):
        canvas.text(x, top + _FIRST_LINE + k * _LEADING, text, size=_SIZE, bold=bold, fill=fill)


def symbol_key(labels: Mapping[str, str]) -> str:
    """What each symbol stands for, in lines as wide as a schematic."""
    canvas, x, y = Canvas(), 0.0, 7.0
    for symbol, label in labels.items():
        width = 30 + _SIZE * width_em(label)
        if x + width > _WIDTH:
            x, y = 0, y + 14
        draw_symbol(canvas, symbol, x + 8, y, 0.38)
        canvas.text(x + 19, y + 2.2, label, anchor="start", size=_SIZE, fill=MUTED)
        x += width
    return canvas.svg(_WIDTH, y + 7, ", ".join(labels.values()))

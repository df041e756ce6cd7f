"""A part's values as cells, and back."""

import math
import re
from typing import Any

from ductnoise.files._grid import Cell, cell_text, fold, tidy
from ductnoise.files._numbers import is_blank, is_error, parse_number
from ductnoise.files._sizes import split_sizes
from ductnoise.files._units import convert, unit_in
from ductnoise.files._writing import Value
from ductnoise.files.design_workbook._sheets import Column, Json, Path
from ductnoise.i18n import Message

_TRUTHS = {
    **dict.fromkeys(("true", "yes", "y", "1", "はい", "有", "あり", "○"), True),
    **dict.fromkeys(("false", "no", "n", "0", "いいえ", "無", "なし", "×"), False),
}
# What a spreadsheet would alter, or this reader trim.
_FRAGILE_TEXT = re.compile(
    r"[\x00-\x09\x0b-\x1f\ud800-\udfff\ufffe\uffff]|x005F_|_x[0-9A-Fa-f]{4}_|\A<r>|\A\s|\s\Z|\A\Z"
)
_LIST_SEPARATOR = re.compile("[;；\n]")


class BadCell(ValueError):
    def __init__(self, message: Message) -> None:
        self.message = message


def get_in(part: object, path: Path) -> Any:
    for name in path:
        part = part.get(name) if isinstance(part, dict) else None
    return part


def set_in(part: Json, path: Path, value: object) -> None:
    for name in path[:-1]:
        if not isinstance(part.get(name), dict):
            part[name] = {}
        part = part[name]
    part[path[-1]] = value


def put_value(part: Json, column: Column, value: object) -> None:
    """Raises `BadCell`."""
    present = get_in(part, column.path)
    if present is not None and isinstance(present, list) != (column.index is not None):
        raise BadCell(Message("Give one figure for all bands or a figure for each band, not both."))
    if column.index is None:
        set_in(part, column.path, value)
    else:
        set_in(part, column.path, figures := present or [None] * column.length)
        figures[column.index] = value


def without(part: Json, path: Path) -> Json:
    """A copy that lacks one value, and any object that this leaves empty."""
    inner = without(part[path[0]], path[1:]) if len(path) > 1 else {}
    return {**part, path[0]: inner} if inner else {name: v for name, v in part.items() if name != path[0]}


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15


def _are_numbers(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(map(_is_number, value))


def _is_text(value: object) -> bool:
    return (
        isinstance(value, str)
        and len(value) < 16_000
        and not (_FRAGILE_TEXT.search(value) or is_error(value))
    )


def _is_listable(value: object) -> bool:
    return _is_text(value) and not _LIST_SEPARATOR.search(str(value))


def _short(text: str) -> str | None:
    """Short enough that its unrounded figures fit in a cell too."""
    return text if 0 < len(text) < 3000 else None


def by_room_text(figures: dict[str, str]) -> str:
    return "; ".join(f"{room} = {figure}" for room, figure in figures.items())


def to_cell(value: Any, column: Column) -> Value:
    """The cell that reads back as exactly this value, or None if there is none."""
    if column.index is not None:
        fits = isinstance(value, list) and len(value) == column.length
        return value[column.index] if fits and _are_numbers([v for v in value if v is not None]) else None
    if column.type == "points":
        fits = isinstance(value, list) and 0 < len(value) < 200 and all(map(_are_numbers, value))
        return "; ".join(" ".join(map(repr, point)) for point in value) if fits else None
    if column.type == "texts":
        fits = isinstance(value, list) and all(map(_is_listable, value))
        return _short("; ".join(value)) if fits else None
    if column.type == "by_room":
        fits = (
            isinstance(value, dict) and all(map(_is_listable, value)) and _are_numbers(list(value.values()))
        )
        return _short(by_room_text({room: repr(figure) for room, figure in value.items()})) if fits else None
    if type(value) in (str, int) and value in column.choices:
        return value  # type: ignore[no-any-return]
    fits = {
        "number": _is_number(value),
        "boolean": isinstance(value, bool),
        "choice": False,
        "text": _is_text(value),
    }[column.type]
    return value if fits else None


def from_cell(
    cell: Cell, column: Column, unit: str, decimal: str | None, synonyms: dict[str, str | int]
) -> Any:
    """The value of a cell whose heading states `unit`; None for a blank. Raises `BadCell`."""
    text = cell_text(cell).strip()
    if is_error(text):
        raise BadCell(Message("The spreadsheet shows the error {text}.", text=text))
    if column.type == "text" or not text:
        return text or None
    if column.type == "texts":
        return _items(text) or None
    if column.type == "by_room":
        pairs = [[side.strip() for side in item.rpartition("=")[::2]] for item in _items(text)]
        if not all(room for room, _figure in pairs):
            raise BadCell(Message("Write each room with its distance, as in “R-1 = 3; R-2 = 7.5”."))
        return {room: _coordinate(figure, column, unit) for room, figure in pairs} or None
    if fold(text) in synonyms:
        return text if text in column.choices else synonyms[fold(text)]
    if column.type == "boolean" and fold(text) in _TRUTHS:
        return _TRUTHS[fold(text)]
    if is_blank(text):
        return None
    if column.type == "number":
        return _number(cell, column, unit, decimal)
    if column.type == "points":
        points = (re.split(r",? ", point.strip()) for point in tidy(text).split(";") if point.strip())
        return [[_coordinate(figure, column, unit) for figure in point] for point in points]
    allowed = ", ".join(map(str, column.choices)) or "TRUE, FALSE"
    raise BadCell(Message("“{text}” is not one of: {allowed}.", text=text[:40], allowed=allowed))


def _items(text: str) -> list[str]:
    return [item.strip() for item in _LIST_SEPARATOR.split(text) if item.strip()]


def section_from_cell(cell: Cell, width: Column, unit: str, decimal: str | None, heading: str = "") -> Json:
    """The fields that a cell such as "600 × 400" or "ø250" gives. Raises `BadCell`."""
    text = tidy(cell_text(cell))
    sizes = dict(split_sizes(text, heading, is_round=False))
    if sizes.keys() not in ({"width_mm", "height_mm"}, {"diameter_mm"}):
        raise BadCell(Message("“{text}” is not a section. Write it as 600×400 or ø250.", text=text[:40]))
    if (last := parse_number(list(sizes.values())[-1])) and last.unit:  # 24×12" is in inches throughout
        unit = unit_in(last.unit, like=width.unit) or unit
    return {key: _number(figure, width, unit, decimal) for key, figure in sizes.items()}


def _coordinate(figure: str, column: Column, unit: str) -> float:
    if re.fullmatch(r"-?\d+\.?\d*(e[-+]\d+)?", figure) and math.isfinite(float(figure)):
        return _number(float(figure), column, unit, ".")
    return _number(figure, column, unit, ",")


def _number(cell: Cell, column: Column, unit: str, decimal: str | None) -> float:
    number = parse_number(tidy(cell) if isinstance(cell, str) else cell)
    if number and number.unit:  # the cell's own unit outweighs its heading's
        is_stored = fold(number.unit) == fold(column.unit)
        unit = column.unit if is_stored else unit_in(number.unit, like=column.unit) or "?"
    if number is None or number.is_bound or convert(1, unit, column.unit) is None:
        raise BadCell(Message("“{text}” is not a number.", text=cell_text(cell)[:40]))
    if (value := number.under(decimal)) is None:
        small, large = number.readings
        message = Message(
            "“{text}” could be {small:g} or {large:g}. Write it without a thousands separator.",
            text=cell,
            small=small,
            large=large,
        )
        raise BadCell(message)
    value = convert(value, unit, column.unit) or 0.0
    return int(value) if value.is_integer() else value

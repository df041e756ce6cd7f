"""The workbook in other units than the design's, without loss.

A converted figure is rounded as an engineer writes it. Where that loses digits, the row's hidden `exact` cell
pairs what the rounded cell reads back as with the design's value, which is restored unless the cell was changed.
"""

import re
import unicodedata
from typing import Any

from ductnoise.files._writing import Value
from ductnoise.files.design_workbook._cells import by_room_text, from_cell
from ductnoise.files.design_workbook._sheets import Column, Json
from ductnoise.units import display_unit, format_value

_FIGURES = 3


def shown_unit(column: Column, units: str) -> str:
    return display_unit(column.unit, units).label


def shown_key(column: Column, units: str) -> str:
    """The field's name, with the unit that the column is in: `length_m` becomes `length_ft`."""
    if (unit := shown_unit(column, units)) == column.unit:
        return column.key
    stored = "_?".join(_words(column.unit))
    key, count = re.subn(rf"_{stored}(?=\.|$)", f"_{''.join(_words(unit))}", column.key)
    return key if count else f"{key}_{''.join(_words(unit))}"


def _words(unit: str) -> list[str]:
    return re.findall("[a-z0-9]+", unicodedata.normalize("NFKC", unit).lower())


def converted(cell: Value, column: Column, units: str) -> tuple[Value, list[Any] | None]:
    """The cell in `units`, and the pair to keep under `exact` if it does not read back the same."""
    if display_unit(column.unit, units).factor == 1 or cell in column.choices:
        return cell, None

    def figure(stored: float) -> str:
        return format_value(stored, column.unit, units, figures=_FIGURES).replace(",", "")

    shown: str | float
    stored: Any
    if column.type == "points":
        points = [[float(each) for each in point.split()] for point in str(cell).split(";")]
        stored, shown = points, "; ".join(" ".join(map(figure, point)) for point in points)
    elif column.type == "by_room":
        stored = from_cell(str(cell), column, column.unit, ".", {})
        shown = by_room_text({room: figure(each) for room, each in stored.items()})
    elif column.type == "number" and isinstance(cell, int | float):
        stored, shown = cell, float(figure(cell))
    else:
        return cell, None
    read_back = from_cell(shown, column, shown_unit(column, units), ".", {})
    return shown, None if read_back == stored else [read_back, stored]


def restored(value: object, column: Column, exact: Json) -> object:
    pair = exact.get(column.key)
    return pair[1] if isinstance(pair, list) and len(pair) == 2 and pair[0] == value else value

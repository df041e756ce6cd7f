"""Matching a sheet and its columns to the workbook's, by key or by label in any language."""

import re
from dataclasses import dataclass, field
from functools import cache

from ductnoise.files._grid import Row, Sheet, cell_text, fold
from ductnoise.files._units import US_UNITS, unit_in
from ductnoise.files.design_workbook._conversion import shown_key, shown_unit
from ductnoise.files.design_workbook._sheets import CITED, EXACT, OTHER, Column, Layout, design_layout
from ductnoise.i18n import LANGUAGES, Named
from ductnoise.units import UNIT_SYSTEMS

_ROWS_TO_SEARCH = 30
_USUAL_KINDS: dict[str, str | int] = {
    **dict.fromkeys(("bend", "エルボ", "曲り"), "elbow"),
    **dict.fromkeys(("tee", "junction", "分岐"), "branch"),
    **dict.fromkeys(("diffuser", "grille", "outlet", "register", "吹出口", "吸込口"), "terminal"),
    **dict.fromkeys(("straight", "straight duct", "round duct", "rectangular duct", "直管"), "duct"),
    **dict.fromkeys(("attenuator", "sound attenuator"), "silencer"),
    "vav box": "vav",
    "reducer": "transition",
}
#: The sheets of which an engineer has schedules of their own.
SCHEDULED = ("elements", "sources", "rooms")


@dataclass
class Headed:
    """A sheet whose heading has been understood."""

    sheet: Sheet
    layout: Layout
    header: Row
    columns: dict[int, tuple[Column, str | None]] = field(default_factory=dict)  # with the unit stated
    others: dict[int, int] = field(default_factory=dict)  # the columns of JSON, by their order
    exact: int | None = None
    cited: int | None = None
    is_titled: bool = False

    @property
    def writes_a_point(self) -> bool:
        """Whether US units or Japanese headings show that "1,200" is a thousand and more."""
        has_us_units = any(unit in US_UNITS for _, unit in self.columns.values())
        return has_us_units or bool(re.search("[\u3040-\u30ff\u4e00-\u9fff]", self.header.text()))

    @property
    def keys(self) -> set[str]:
        return {column.key for column, _ in self.columns.values()}


@cache
def _in_each_language(key: str) -> list[Layout]:
    return [
        layout for language in LANGUAGES for layout in design_layout(language).walk() if layout.key == key
    ]


def _all_columns(layout: Layout) -> list[Column]:
    return [*filter(None, [layout.owner]), *layout.columns.values()]


@cache
def _names(key: str) -> dict[str, str]:
    """The column that each folded key or label stands for; a label that several share stands for the first."""
    columns = [column for layout in _in_each_language(key) for column in _all_columns(layout)]
    names = {fold(column.label): column.key for column in reversed(columns)}
    return names | {fold(column.key): column.key for column in columns}


@cache
def _keys(key: str) -> dict[str, tuple[str, str]]:
    """The column and the unit that each folded key stands for, in any system of units."""
    return {
        fold(shown_key(column, units)): (column.key, shown_unit(column, units))
        for units in reversed(UNIT_SYSTEMS)
        for column in _all_columns(_in_each_language(key)[0])
    }


def label_of(layout: Layout, column: Column) -> Named:
    labels = [
        c.label for each in _in_each_language(layout.key) for c in _all_columns(each) if c.key == column.key
    ]
    return Named(*labels)


@cache
def synonyms(layout_key: str, column_key: str) -> dict[str, str | int]:
    found = dict(_USUAL_KINDS) if (layout_key, column_key) == ("elements", "kind") else {}
    for layout in _in_each_language(layout_key):
        choices = layout.columns[column_key].choices if column_key in layout.columns else {}
        found |= {fold(str(text)): value for value, label in choices.items() for text in (label, value)}
    return found


def _label_and_unit(text: str, names: dict[str, str]) -> tuple[str, str]:
    if text not in names and (parts := re.fullmatch(r"(.+?) ?[(\[]([^(\[]+)[)\]]|(.+) (\S+)", text)):
        return parts[1] or parts[3], parts[2] or parts[4]
    return text, ""


def field_key(heading: str, collection: str = "") -> tuple[str, str] | None:
    """The column and unit of a heading such as `length_ft`. A key of one word is no surer than any label."""
    if not re.fullmatch(r"\w+[_.][\w.]+", heading, re.A):
        return None
    found = (_keys(each).get(fold(heading)) for each in ([collection] if collection else SCHEDULED))
    return next(filter(None, found), None)


def labelled_field(heading: str, collection: str) -> str | None:
    names = _names(collection)
    return names.get(_label_and_unit(fold(heading), names)[0])


def column_of(collection: str, key: str) -> Column | None:
    return _in_each_language(collection)[0].columns.get(key)


def field_label(collection: str, key: str) -> Named:
    layout = _in_each_language(collection)[0]
    return label_of(layout, layout.columns[key])


def _match(sheet: Sheet, layout: Layout, row: Row) -> tuple[int, Headed]:
    headed, names, keys = Headed(sheet, layout, row), _names(layout.key), _keys(layout.key)
    columns = {column.key: column for column in _all_columns(layout)}
    score = 0
    unit: str | None
    for index, cell in enumerate(row.cells):
        text = fold(cell_text(cell))
        if other := re.fullmatch(rf"{OTHER}(?:\.(\d+))?", text):
            headed.others[index] = int(other[1] or 1)
            score += 2
            continue
        if text == CITED:
            headed.cited = index
            continue
        if text == EXACT:
            headed.exact = index
            continue
        if text in keys:
            key, unit = keys[text]
            headed.columns[index] = columns[key], unit
            score += 2
            continue
        label, stated = _label_and_unit(text, names)
        if column := columns.get(names.get(label, "")):
            unit = column.unit if stated == fold(column.unit) else unit_in(stated, like=column.unit)
            if unit or not stated or stated == fold(column.unit):
                headed.columns[index] = column, unit
                score += 1
    # The overrides have every other sheet's columns too.
    return 0 if layout.folding and "case" not in headed.keys else score, headed


def find_heading(sheet: Sheet) -> Headed | None:
    """The workbook's sheet that this one is: by its title if that is known, or else by its columns."""
    layouts = list(design_layout("en").walk())
    title = fold(sheet.name)
    titled = [
        layout
        for layout in layouts
        if title in (layout.key, *(fold(one.title[:31]) for one in _in_each_language(layout.key)))
    ]
    matches = [
        _match(sheet, layout, row) for layout in titled or layouts for row in sheet.rows[:_ROWS_TO_SEARCH]
    ]
    # Of equal matches the first wins: the earlier sheet of the workbook, and the upper row.
    score, headed = max(matches, key=lambda match: match[0], default=(0, None))
    if headed:
        headed.is_titled = bool(titled)
    return headed if headed and len(headed.columns) >= (1 if titled and score > 1 else 3) and score else None

"""Writing the workbook."""

import json
import re
from collections import Counter
from typing import Any

from ductnoise.engine.read.design import FORMAT
from ductnoise.files._writing import HEADING, MUTED, TITLE, Value, Workbook, write_cell
from ductnoise.files.citations import cited_in
from ductnoise.files.design_workbook._cells import get_in, to_cell, without
from ductnoise.files.design_workbook._conversion import converted, shown_key, shown_unit
from ductnoise.files.design_workbook._sheets import (
    CITED,
    EXACT,
    OTHER,
    USUAL_KEYS,
    Column,
    Json,
    Layout,
    design_layout,
)
from ductnoise.i18n import N_, translate

Rows = dict[str, list[dict[str, Value]]]  # by sheet; each row by column
GUIDE_TITLE = N_("How to use")
_CELL_LENGTH = 15_000  # Excel holds 32,767 UTF-16 units
# Characters that XML lacks, and those that would be taken for XLSX's own escapes or markup.
_ESCAPED = re.compile(r"[\x7f-\x9f\ud800-\udfff\ufffe\uffff<]|x(?=[0-9A-Fa-f]{4}_)")
_AS_TEXT = ("text", "points", "texts", "by_room")
_SPARE_ROWS = 500
_USUAL_OVERRIDES = ("part", "removed", "criterion", "speed", "flow_m3h", "pressure_drop_pa")
_GUIDE = (
    N_(
        "Each sheet lists one kind of part, a row to a part. Edit, add and delete rows, then import the workbook."
    ),
    N_(
        "The second heading row identifies each column. Columns may be moved, hidden or added; added ones are not read."
    ),
    N_("Every id is unique in the design. Other sheets refer to a part by its id."),
    N_(
        "Sound runs from the fan outward. An element with an empty “after” follows the row above it in "
        "its system, so do not sort the elements. Each leg of a branch names that branch under “after”."
    ),
    N_(
        "An empty size is that of the element upstream. Airflow is given at the terminals and summed towards the fan."
    ),
    N_(
        "An empty cell means not given, never zero. Losses are positive. Select a heading's cell to see "
        "which kinds use it."
    ),
    N_(
        "Several positions share one cell, with spaces between coordinates and semicolons between "
        "positions: 2 3 1.2; 5 3 1.2"
    ),
    N_(
        "Semicolons also part further criteria (35 dB LAeq; 55 dBC), what a case switches off, "
        "and distances to rooms (R-1 = 3; R-2 = 7.5)."
    ),
    N_(
        "A case's overrides have a row for each part. To override another field, copy its two heading cells "
        "from the part's own sheet. A source without a kind is a plain one; one with a kind is a machine."
    ),
    N_(
        "The last column, “other”, keeps what has no column, such as the catalog entry that a value came "
        "from. Leave it as it is."
    ),
)


def design_template(language: str = "en", units: str = "si") -> bytes:
    """A workbook with one small system to overwrite. Its figures are illustrations."""
    elements = [
        {
            "id": "SF-1",
            "kind": "fan",
            "lw_db": [80, 78, 76, 72, 68, 64, 58, 52],
            "width_mm": 500,
            "height_mm": 300,
        },
        {"id": "D-1", "kind": "duct", "length_m": 8},
        {
            "id": "SIL-1",
            "kind": "silencer",
            "attenuation_db": [5, 10, 18, 26, 30, 26, 18, 12],
            "pressure_drop_pa": 35,
        },
        {"id": "B-1", "kind": "branch"},
    ]
    for leg in (1, 2):
        outlet = {"room": "R-101", "flow_m3h": 600, "terminal_type": "bar_grille", "distance_m": 2}
        elements += [
            {
                "id": f"D-1{leg}",
                "kind": "duct",
                "after": "B-1",
                "length_m": 4,
                "width_mm": 300,
                "height_mm": 250,
            },
            {"id": f"T-{leg}", "kind": "terminal", **outlet},
        ]
    room = {
        "id": "R-101",
        "length_m": 9,
        "width_m": 6,
        "height_m": 2.7,
        "absorption": 0.2,
        "criterion": "NC-40",
    }
    design = {
        "format": FORMAT,
        "name": translate(N_("Example: overwrite these figures"), language),
        "systems": [{"id": "SA-1", "airflow": "supply", "elements": elements}],
        "rooms": [room],
    }
    return write_design_workbook(design, language, units)


def write_design_workbook(design: Json, language: str = "en", units: str = "si") -> bytes:
    """Any design, finished or not, as an XLSX workbook that is read back as the same design."""
    root = design_layout(language, units)
    rows: Rows = {layout.key: [] for layout in root.walk()}
    _add_rows(
        root,
        [(None, {key: v for key, v in design.items() if (key, v) != ("format", FORMAT)})],
        rows,
        language,
    )
    book = Workbook(language, str(design.get("name", "")))
    _write_guide(book, language)
    for layout in root.walk():
        sheet = _write_sheet(book, layout, rows[layout.key], language, units)
        if layout.key == "elements":
            sheet.activate()
    return book.close()


def _add_rows(layout: Layout, parts: list[tuple[Value, Json]], rows: Rows, language: str) -> None:
    """`parts` pairs each part with its owner's id."""
    by_name: dict[str, list[Column]] = {}
    for column in layout.columns.values():
        by_name.setdefault(column.path[0], []).append(column)
    ids = Counter(part["id"] for _, part in parts if isinstance(part.get("id"), str))
    members: dict[str, list[tuple[Value, Json]]] = {child.key: [] for child in layout.children}
    for owner, part in parts:
        cells = {c.key: to_cell(get_in(part, c.path), c) for name in part for c in by_name.get(name, ())}
        row: dict[str, Value] = {key: cell for key, cell in cells.items() if cell is not None}
        for path in {layout.columns[key].path for key in row}:
            part = without(part, path)
        for child in layout.children:
            listed = get_in(part, child.path)
            is_addressable = child.owner is None or (ids[str(row.get("id"))] == 1 and "id" in row)
            if is_addressable and child.folding:
                part, unfolded = child.folding.unfold(part)
                members[child.key] += [(row.get("id"), member) for member in unfolded]
            elif (
                is_addressable
                and isinstance(listed, list)
                and listed
                and all(isinstance(m, dict) for m in listed)
            ):
                members[child.key] += [(row.get("id"), member) for member in listed]
                part = without(part, child.path)
        if cited := cited_in(part.get("catalog"), language):
            row[CITED] = cited
        if part or not row:
            text = _ESCAPED.sub(lambda m: f"\\u{ord(m[0]):04x}", json.dumps(part, ensure_ascii=False))
            for number, start in enumerate(range(0, len(text), _CELL_LENGTH)):
                row[f"{OTHER}.{number + 1}" if number else OTHER] = text[start : start + _CELL_LENGTH]
        rows[layout.key].append({layout.owner.key: owner, **row} if layout.owner else row)
    for child in layout.children:
        _add_rows(child, members[child.key], rows, language)


def _in_units(row: dict[str, Value], layout: Layout, units: str) -> dict[str, Value]:
    shown, exact = dict(row), {}
    for key in (key for key in row if key in layout.columns):
        shown[key], pair = converted(row[key], layout.columns[key], units)
        if pair:
            exact[key] = pair
    return shown | {EXACT: json.dumps(exact)} if exact else shown


def _write_guide(book: Workbook, language: str) -> None:
    sheet = book.add_sheet(translate(GUIDE_TITLE, language))
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 120)
    write_cell(sheet, 0, 0, translate(N_("Duct and room schedule"), language), book.style(**TITLE))
    for index, line in enumerate(_GUIDE, 2):
        sheet.set_row(index, 32)
        write_cell(sheet, index, 0, translate(line, language), book.style(text_wrap=True, valign="top"))


def _write_sheet(
    book: Workbook, layout: Layout, rows: list[dict[str, Value]], language: str, units: str
) -> Any:
    rows = [_in_units(row, layout, units) for row in rows]
    sheet = book.add_sheet(layout.title)
    others = dict.fromkeys([OTHER, *(key for row in rows for key in row if key.startswith(f"{OTHER}."))])
    # The columns in use come first: there are over a hundred for the elements.
    used = {layout.columns[key].path for row in rows for key in row if key in layout.columns}
    by_use = sorted(layout.columns.values(), key=lambda c: c.path not in used and c.key not in USUAL_KEYS)
    if layout.key == "cases.set":  # it could have those of every sheet
        by_use = [column for column in by_use if column.path in used or column.key in _USUAL_OVERRIDES]
    columns = [*filter(None, [layout.owner]), *by_use]
    if any(CITED in row for row in rows):
        columns.append(Column(CITED, translate(N_("Data sheet"), language), (), "text"))
    columns += [Column(key, translate(N_("Other data"), language), (), "text") for key in others]
    if any(EXACT in row for row in rows):
        columns.append(Column(EXACT, translate(N_("Unrounded figures"), language), (), "text"))
    # Formatted as text, an id such as 1-2 is not turned into a date when it is edited.
    styles = [book.style(num_format="@") if column.type in _AS_TEXT else None for column in columns]
    for index, column in enumerate(columns):
        width = 12 if column.type in ("number", "boolean") else 28 if column.key in ("name", CITED) else 16
        sheet.set_column(index, index, width, styles[index], {"hidden": column.key == EXACT})
        heading = f"{column.label} ({shown_unit(column, units)})" if column.unit else column.label
        write_cell(sheet, 0, index, heading, book.style(**HEADING))
        write_cell(
            sheet, 1, index, shown_key(column, units), book.style(**MUTED, font_size=8, bottom=1, shrink=True)
        )
        _add_help(sheet, index, column, len(rows) + _SPARE_ROWS)
    places = {column.key: index for index, column in enumerate(columns)}
    for number, row in enumerate(rows, 2):
        for key, value in row.items():
            write_cell(sheet, number, places[key], value, styles[places[key]])
    sheet.set_row(0, 56)
    sheet.freeze_panes(2, places.get("id", -1) + 1)
    return sheet


def _add_help(sheet: Any, index: int, column: Column, last_row: int) -> None:
    if hint := "\n".join(filter(None, [", ".join(column.kinds), column.help]))[:255]:
        sheet.data_validation(0, index, 0, index, {"validate": "any", "input_message": hint})
    values = ["TRUE", "FALSE"] if column.type == "boolean" else [str(value) for value in column.choices]
    if values and len(",".join(values)) <= 255:  # Excel's limit for a list written in place
        sheet.data_validation(
            2, index, last_row, index, {"validate": "list", "source": values, "show_error": False}
        )

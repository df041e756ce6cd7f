"""Reading the workbook."""

import json
from collections import Counter
from typing import Any

from ductnoise.engine.read.design import FORMAT
from ductnoise.files._grid import Row, Sheet, cell_text, column_letter
from ductnoise.files._numbers import decimal_mark
from ductnoise.files._xlsx import UNCALCULATED
from ductnoise.files.design_workbook._cells import BadCell, from_cell, get_in, put_value, set_in
from ductnoise.files.design_workbook._conversion import restored
from ductnoise.files.design_workbook._headings import SCHEDULED, Headed, find_heading, label_of, synonyms
from ductnoise.files.design_workbook._results import holds_results
from ductnoise.files.design_workbook._sheets import Json, Layout, design_layout
from ductnoise.files.design_workbook._write import GUIDE_TITLE
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.ifc import Notice
from ductnoise.i18n import LANGUAGES, Message, translate

_FAULTS_TO_LIST = 50


def read_design_workbook(
    sheets: list[Sheet], *, name: str = ""
) -> tuple[Json | None, list[Notice], list[Sheet]]:
    """The draft design on our own sheets, if there are any; what was not read of them; and the other sheets.

    Raises `UnreadableFile`, listing every cell that cannot be read. `name` serves if the file gives none.
    """
    guides = [translate(GUIDE_TITLE, language) for language in LANGUAGES]
    found = [(sheet, find_heading(sheet)) for sheet in sheets if sheet.rows and sheet.name not in guides]
    # Only the design's own sheets have the column of other data. One of results may have been copied in beside them.
    has_others = any(headed and headed.others for _, headed in found)
    if not has_others and any(map(holds_results, sheets)):
        raise UnreadableFile(
            Message(
                "This file holds results, and not a design. To edit a design in a spreadsheet, download its "
                "duct and room schedule."
            )
        )
    is_ours = has_others or any(headed and _is_ours(headed) for _, headed in found)
    reader, rest = _Reader(), []
    for sheet, headed in found:
        if headed and (headed.others or (is_ours and (headed.is_titled or _is_ours(headed)))):
            reader.add(headed)
        elif holds_results(sheet):
            message = Message(
                "The sheet “{sheet}” is not part of a schedule and is not read.", sheet=sheet.name
            )
            reader.notice("sheet-not-read", message)
        else:
            rest.append(sheet)
    if not any(key != "design" for key in reader.sheets):
        return None, reader.notices, rest
    root = design_layout("en")
    parts = [part for _, _, part in reader.parts(root)]
    design = {"format": FORMAT, **(parts[0] if parts else {"name": name})}
    if len(parts) > 1:
        reader.faults.append(Message("The design's own sheet must have one row."))
    reader.attach(root, [design], design)
    if reader.faults:
        raise UnreadableFile(*reader.faults[:_FAULTS_TO_LIST])
    return design, reader.notices, rest


def _is_ours(headed: Headed) -> bool:
    """A sheet that no engineer would send, with nothing but our headings."""
    headings = sum(cell != "" for cell in headed.header.cells)
    return (
        headed.layout.key not in SCHEDULED
        and len(headed.columns) == headings
        and (headed.is_titled or headings > 3)
    )


class _Reader:
    def __init__(self) -> None:
        self.sheets: dict[str, list[Headed]] = {}
        self.notices: list[Notice] = []
        self.faults: list[Message] = []

    def notice(self, code: str, message: Message) -> None:
        self.notices.append(Notice(code, (), message))

    def add(self, headed: Headed) -> None:
        sheet = headed.sheet
        self.sheets.setdefault(headed.layout.key, []).append(headed)
        counts = Counter(column.key for column, _ in headed.columns.values())
        for column in {column.key: column for column, _ in headed.columns.values()}.values():
            if counts[column.key] > 1:
                self.faults.append(
                    Message(
                        "{place}: two columns give {key}. Remove one.",
                        place=sheet.place(headed.header.number),
                        key=label_of(headed.layout, column),
                    )
                )
        body = _body(headed)
        for index in sorted({index for row in body for index, cell in enumerate(row.cells) if cell != ""}):
            where = {
                "place": sheet.place(headed.header.number),
                "column": column_letter(index),
                "heading": cell_text(headed.header.at(index)),
            }
            known, unit = headed.columns.get(index, (None, None))
            if known is None and index not in (*headed.others, headed.exact, headed.cited):
                self.notice(
                    "column-not-read",
                    Message("{place}: column {column}, “{heading}”, is not known and is not read.", **where),
                )
            elif known and known.unit and not unit:
                self.notice(
                    "unit-assumed",
                    Message(
                        "{place}: column {column}, “{heading}”, states no unit and was read in {unit}.",
                        unit=known.unit,
                        **where,
                    ),
                )

    def parts(self, layout: Layout) -> list[tuple[Message, str | None, Json]]:
        """Each row's place, owner and part."""
        found = []
        for headed in self.sheets.get(layout.key, []):
            body, owner = _body(headed), None
            numeric = [index for index, (column, _) in headed.columns.items() if column.type == "number"]
            decimal = decimal_mark({row.at(index) for row in body for index in numeric})
            decimal = decimal or ("." if headed.writes_a_point else None)
            needs_ids = "id" in layout.columns and "id" not in headed.keys
            if needs_ids and body:
                self.notice(
                    "ids-made",
                    Message(
                        "{place}: there is no id column, so ids were made from the row numbers.",
                        place=headed.sheet.place(headed.header.number),
                    ),
                )
            for row in body:
                part, named_owner = self._part(headed, row, decimal)
                owner = named_owner or owner  # as in a merged cell, a blank continues the row above
                if part is not None:
                    made = {"id": f"{part.get('kind', layout.key)}-{row.number}"} if needs_ids else {}
                    found.append((headed.sheet.place(row.number), owner, made | part))
        return found

    def _part(self, headed: Headed, row: Row, decimal: str | None) -> tuple[Json | None, str | None]:
        part: Json = {}
        owner, sheet = None, headed.sheet
        exact = {} if headed.exact is None else _json_object(cell_text(row.at(headed.exact))) or {}
        for index, (column, unit) in headed.columns.items():
            cell = sheet.merged.get((row.number, index), row.at(index))
            try:
                if (row.number, index) in sheet.uncalculated:
                    raise BadCell(UNCALCULATED)
                if cell == "":
                    continue
                value = from_cell(
                    cell, column, unit or column.unit, decimal, synonyms(headed.layout.key, column.key)
                )
                if value is not None and column.path:
                    put_value(part, column, restored(value, column, exact))
                elif value is not None:
                    owner = value
            except BadCell as error:
                label = label_of(headed.layout, column)
                field = Message("{part}, {field}", part=part["id"], field=label) if "id" in part else label
                self._fault(sheet, row, index, field, error.message)
        text = "".join(
            cell_text(row.at(index)) for index in sorted(headed.others, key=headed.others.__getitem__)
        )
        if not text.strip():
            return part or None, owner
        if (rest := _json_object(text)) is None:
            self._fault(
                sheet,
                row,
                min(headed.others),
                Message("Other data"),
                Message("This cell was changed and is no longer a JSON object. Restore it or empty it."),
            )
        return _merged(part, rest or {}), owner

    def _fault(self, sheet: Sheet, row: Row, index: int, field: str | Message, reason: Message) -> None:
        self.faults.append(
            Message(
                "{place}, column {column} ({field}): {reason}",
                place=sheet.place(row.number),
                column=column_letter(index),
                field=field,
                reason=reason,
            )
        )

    def attach(self, layout: Layout, parents: list[Json], design: Json) -> None:
        """Put the rows of the sheets below `layout` into its parts."""
        by_id: dict[str | None, Json] = {str(part.get("id")): part for part in reversed(parents)}
        for child in layout.children:
            members, folded = self.parts(child), set[tuple[str | None, str]]()
            for place, owner, part in members:
                if child.key == "elements" and owner not in by_id:
                    only = parents[0] if len(parents) == 1 and owner is None else None
                    by_id[owner] = only or self._new_system(owner or "system-1", design)
                if (parent := by_id.get(owner) if child.owner else design) is None:
                    self.faults.append(
                        Message(
                            "{place}: it belongs to “{owner}”, but no part has that id.",
                            place=place,
                            owner=owner or "",
                        )
                    )
                elif child.folding is None:
                    _append(parent, child.path, part)
                elif isinstance(name := part.get(child.folding.key), str) and (owner, name) not in folded:
                    folded.add((owner, name))
                    child.folding.fold(parent, part)
                else:
                    label = label_of(child, child.columns[child.folding.key])
                    message = Message(
                        "{place}: “{label}” is empty, or repeats an earlier row of this case.",
                        place=place,
                        label=label,
                    )
                    self.faults.append(message)
            self.attach(child, [part for _, _, part in members], design)

    def _new_system(self, system_id: str, design: Json) -> Json:
        system = {"id": system_id}
        _append(design, ("systems",), system)
        self.notice(
            "system-made",
            Message("The system “{id}” is not listed, so it was added. State its kind of air.", id=system_id),
        )
        return system


def _append(parent: Json, path: tuple[str, ...], part: Json) -> None:
    if not isinstance(get_in(parent, path), list):
        set_in(parent, path, [])
    get_in(parent, path).append(part)


def _body(headed: Headed) -> list[Row]:
    return [
        row
        for row in headed.sheet.rows
        if row.number > headed.header.number and row.cells != headed.header.cells
    ]


def _json_object(text: str) -> Json | None:
    try:
        value = json.loads(text)
        json.dumps(value, allow_nan=False)
    except (ValueError, RecursionError):
        return None
    return value if isinstance(value, dict) else None


def _merged(cells: Json, rest: Json) -> Json:
    """What the cells say, and from `rest` whatever they do not."""
    merged: dict[str, Any] = dict(cells)
    for name, value in rest.items():
        if isinstance(value, dict) and isinstance(merged.get(name), dict):
            merged[name] = _merged(merged[name], value)
        else:
            merged.setdefault(name, value)
    return merged

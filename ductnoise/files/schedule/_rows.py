"""A table's rows as entries to merge."""

import re
from collections.abc import Iterator
from typing import Any

from ductnoise.acoustics.criteria import parse_criterion
from ductnoise.files._grid import Cell, Row, cell_text, column_letter, fold
from ductnoise.files._numbers import decimal_mark, is_blank, parse_number
from ductnoise.files._sizes import SIZE_SEPARATOR, first_figure
from ductnoise.files._units import US_UNITS
from ductnoise.files._xlsx import UNCALCULATED
from ductnoise.files.design_workbook import BadCell, from_cell, put_value, section_from_cell, synonyms
from ductnoise.files.dialogue import Dialogue
from ductnoise.files.merging import Entry, Tags
from ductnoise.files.schedule import _words
from ductnoise.files.schedule._columns import Mapped, Used, label_of, space_unit
from ductnoise.files.schedule._subjects import kind_named
from ductnoise.files.schedule._words import SPACE_UNITS, SUBJECTS, bare
from ductnoise.i18n import Message

_RANGE = re.compile(r"(.*?\D)(\d{1,4}) ?(?:[~〜]|thru|through|to) ?(?:\1)?(\d{1,4})", re.I)
_LISTED = re.compile(r" ?(?:[,、&]|\band\b) ?")
_LONGEST_RANGE = 200
_ROWS_NAMED = 20


def read_rows(mapped: Mapped, tags: Tags, dialogue: Dialogue) -> Iterator[Entry]:
    table, reader = mapped.table, _RowReader(mapped, dialogue, is_draft=tags.is_empty)
    left_out: dict[str, list[int]] = {"hidden": [], "total": [], "untagged": []}
    if not mapped.find("id") and not tags.is_empty:
        message = Message("{place}: say which column holds the tags.", place=table.sheet.place(table.number))
        dialogue.problems.append(message)
        return
    if not mapped.find("id"):
        message = Message(
            "{place}: there is no id column, so ids were made from the row numbers.",
            place=table.sheet.place(table.number),
        )
        dialogue.notices.add("ids-made", message)
    in_notes = False
    for row in table.body:
        tag = reader.tag(row)
        texts = [cell_text(cell).strip() for cell in row.cells if not is_blank(cell_text(cell).strip())]
        is_known = bool(tag and tags.find(tag))
        in_notes = (in_notes and len(texts) <= 2) or bool(texts and _words.NOTES.fullmatch(bare(texts[0])))
        if row.number in table.sheet.hidden_rows:
            left_out["hidden"].append(row.number)
        elif not is_known and (in_notes or not texts or (len(texts) == 1 and not reader.has_formulas(row))):
            continue  # a note, or the title of a group of rows
        elif not is_known and _words.TOTAL.fullmatch(bare(tag or texts[0])):
            left_out["total"].append(row.number)
        elif not tag and mapped.find("id") and not (tags.is_empty and kind_named(reader.text(row, "kind"))):
            left_out["untagged"].append(row.number)
        else:
            yield from reader.entries(row, [tag] if is_known or mapped.subject == "rooms" else _tags_in(tag))
    reasons = {
        "hidden": Message("Hidden rows are not read"),
        "total": Message("Rows of totals are not read"),
        "untagged": Message("Rows without a tag are not read"),
    }
    for code, numbers in left_out.items():
        if numbers:
            rows = ", ".join(map(str, numbers[:_ROWS_NAMED])) + (", …" if len(numbers) > _ROWS_NAMED else "")
            rows = f"{table.sheet.name}, {rows}" if table.sheet.name else rows
            dialogue.notices.add(
                f"rows-{code}", Message("{reason}: {rows}.", reason=reasons[code], rows=rows)
            )


def _tags_in(text: str) -> list[str]:
    """One row may stand for several like parts.

    >>> _tags_in("FCU-08~10"), _tags_in("VAV-1, 3 & VAV-7")
    (['FCU-08', 'FCU-09', 'FCU-10'], ['VAV-1', 'VAV-3', 'VAV-7'])
    """
    if (span := _RANGE.fullmatch(text)) and 0 < int(span[3]) - int(span[2]) < _LONGEST_RANGE:
        return [f"{span[1]}{number:0{len(span[2])}}" for number in range(int(span[2]), int(span[3]) + 1)]
    first, *others = _LISTED.split(text)
    stem = first.rstrip("0123456789")
    if stem not in ("", first) and all(other.removeprefix(stem).isdigit() for other in others):
        return [first, *(stem + other.removeprefix(stem) for other in others)]
    return [text]


def _decimal_mark(mapped: Mapped) -> str | None:
    """Only columns of quantities show it: "1,2" under "Notes" is a list, and "1.02" under "Room" a name."""
    table, numeric = mapped.table, [used for used in mapped.used if used.column.type == "number"]
    if own := decimal_mark({table.cell(row, used.index) for row in table.body for used in numeric}):
        return own
    with_units = [i for i, levels in enumerate(table.headings) if _words.has_unit(" ".join(levels))]
    shown = decimal_mark({table.cell(row, index) for row in table.body[:200] for index in with_units})
    headings = " ".join(used.heading for used in mapped.used)
    if any(used.unit in US_UNITS for used in numeric) or re.search("[぀-鿿]", headings):
        return None if shown == "," else "."
    return shown


class _RowReader:
    def __init__(self, mapped: Mapped, dialogue: Dialogue, *, is_draft: bool) -> None:
        self._is_draft = is_draft
        self._table, self._used, self._dialogue = mapped.table, mapped.used, dialogue
        self._subject, self._is_list = SUBJECTS[mapped.subject], mapped.subject == "ducts"
        self._by_use = {used.column.key: used for used in mapped.used}
        rules = (_words.rule_for(levels, "ducts") for levels in mapped.table.headings)
        self._has_types = any(rule is not None and _words.RULES[rule].use == "kind" for rule in rules)
        self._system: str | None = None
        self._decimal = _decimal_mark(mapped)

    def text(self, row: Row, use: str) -> str:
        cell = self._table.cell(row, self._by_use[use].index) if use in self._by_use else ""
        return "" if is_blank(cell) else cell_text(cell)

    def tag(self, row: Row) -> str:
        return self.text(row, "id")

    def has_formulas(self, row: Row) -> bool:
        return any((row.number, used.index) in self._table.sheet.uncalculated for used in self._used)

    def entries(self, row: Row, tags: list[str]) -> Iterator[Entry]:
        fields: dict[str, Any] = {}
        for used in self._used:
            try:
                self._read(row, used.column.key, used, fields)
            except BadCell as error:
                self._refuse(row, used.column.key, used, error.message)
        flow = self._by_use.get("flow_m3h")
        if flow and fields.get("count", 1) != 1 and not _words.EACH.search(fold(flow.heading)):
            message = Message(
                "The airflow of these rows was taken for that of one terminal, and not for their total."
            )
            self._dialogue.notices.add("flow-of-each", message, *tags)
        fields.pop("id", None)
        if self._is_list:  # as in a merged cell, a blank continues the row above
            self._system = fields.get("system", self._system)
        system = fields.pop("system", self._system)
        if len(tags) > 1:
            fields.pop("count", None)
        kind = fields.pop("kind", None)
        # A list that has no types and gives lengths is one of ducts. Of any other, a kind would be a guess.
        is_plain = "length_m" in fields and not self._has_types
        usual = self._subject.kind if is_plain or not self._is_list else None
        converted = {used.column.path[0] for used in self._used if self._is_converted(row, used)}
        for tag in tags:
            yield Entry(
                tag or f"{kind or usual or self._subject.collection}-{row.number}",
                self._subject.collection,
                dict(fields),
                kind=kind or usual,
                states_kind=kind is not None,
                system=system,
                in_sequence=self._is_list,
                converted=converted,
                weak={"note", "name"} if self._subject.collection != "rooms" else {"note"},
            )

    def _is_converted(self, row: Row, used: Used) -> bool:
        cell = self._table.cell(row, used.index)
        number = used.column.unit and parse_number(first_figure(cell) if used.column.key == "size" else cell)
        own = number.unit if number else ""
        return fold(own or used.unit) != fold(used.column.unit)

    def _read(self, row: Row, use: str, used: Used, fields: dict[str, Any]) -> None:
        if (row.number, used.index) in self._table.sheet.uncalculated:
            raise BadCell(UNCALCULATED)
        cell, column = self._table.cell(row, used.index), used.column
        text = cell_text(cell)
        if use == "lining_mm" and _words.UNLINED.fullmatch(fold(text)):
            fields[use] = 0
        elif is_blank(cell):
            return
        elif column.type == "number" and _words.ELSEWHERE.fullmatch(fold(text)):
            self._pass_over(row, use, text)
        elif use == "size":
            is_round = not self._is_list and not SIZE_SEPARATOR.search(text) and bool(parse_number(cell))
            section = f"ø{text}" if is_round else cell
            sizes = section_from_cell(section, column, used.unit, self._mark(cell), used.heading)
            if self._subject.kind == "terminal" and bare(used.heading) in ("size", "寸法", "サイズ"):
                message = Message(
                    "“{heading}” was taken for the size of the neck, and not of the face.",
                    heading=used.heading,
                )
                self._dialogue.notices.add("size-of-neck", message)
            fields |= sizes | {key: fields[key] for key in sizes if key in fields}
        elif use == "kind" and self._subject.collection == "elements":
            self._kind(row, text, fields)
        elif use == "criterion":
            fields[use] = _criterion(text, used.heading)
        elif column.type == "choice" and fold(text) not in synonyms(self._subject.collection, use):
            self._pass_over(row, use, text)
        elif (value := self._value(cell, used)) is not None:
            put_value(fields, column, value)

    def _value(self, cell: Cell, used: Used) -> Any:
        column, unit = used.column, used.unit
        parts = re.fullmatch(r"([\d., ]*\d) ?(\D.*)", cell_text(cell)) if column.unit in SPACE_UNITS else None
        if parts and (own := space_unit(parts[2], column.unit)):
            cell, unit = parts[1], own
        words = synonyms(self._subject.collection, column.key)
        value = from_cell(cell, column, unit, self._mark(cell) if column.type == "number" else None, words)
        return (
            value * used.multiplier if column.type == "number" and isinstance(value, int | float) else value
        )

    def _mark(self, cell: Cell) -> str | None:
        if self._decimal is None and (number := parse_number(cell)) and number.under(None) is None:
            question = Message("Is “{text}” written with a decimal point or a decimal comma?", text=cell)
            marks = {"point": Message("Decimal point: 1,234.5"), "comma": Message("Decimal comma: 1.234,5")}
            answer = self._dialogue.ask("decimal", question, dict(marks)).value
            return {"point": ".", "comma": ","}.get(answer or "")
        return self._decimal

    def _kind(self, row: Row, text: str, fields: dict[str, Any]) -> None:
        """In a schedule of terminals, a "Type" is more often the terminal's own, or the engineer's letter for it."""
        if kind := kind_named(text):
            fields["kind"] = kind
        elif terminal_type := synonyms("elements", "terminal_type").get(fold(text)):
            fields |= {"kind": "terminal", "terminal_type": terminal_type}
        else:
            self._pass_over(row, "kind", text)

    def _pass_over(self, row: Row, use: str, text: str) -> None:
        label = label_of(use, self._subject.collection)
        message = Message("{field}: “{text}” is not understood and is not read.", field=label, text=text[:40])
        self._dialogue.notices.add("cell-not-read", message, *filter(None, [self.tag(row)]))

    def _refuse(self, row: Row, use: str, used: Used, reason: Message) -> None:
        label, tag = label_of(use, self._subject.collection), self.tag(row)
        message = Message(
            "{place}, column {column} ({field}): {reason}",
            place=self._table.sheet.place(row.number),
            column=column_letter(used.index),
            field=Message("{part}, {field}", part=tag, field=label) if tag else label,
            reason=reason,
        )
        question = Message("Some cells cannot be read. What should happen?")
        options = {"stop": Message("Import nothing"), "skip": Message("Import the rest without them")}
        is_a_gap = self._is_draft and reason is UNCALCULATED  # which the editor then asks for
        if is_a_gap or self._dialogue.ask("bad_cells", question, dict(options)).value == "skip":
            self._dialogue.notices.add("cell-not-read", message)
        else:
            self._dialogue.problems.append(message)


def _criterion(text: str, heading: str) -> str:
    """A bare figure takes its scheme from the heading."""
    schemes = set(re.findall(r"(?<![a-z])(nc|nr|rc|db ?\(?a)(?![a-z])", fold(heading)))
    if len(schemes) == 1 and (number := parse_number(text)) and not number.unit:
        scheme, figure = schemes.pop(), f"{number.readings[0]:g}"
        text = f"{figure} dBA" if scheme.startswith("db") else f"{scheme}-{figure}"
    try:
        return str(parse_criterion(re.sub("^[<≤≦]=? ?|以下$", "", text)))
    except ValueError:
        message = Message(
            "“{text}” is not a criterion. Write it as NC-35, NR-30, RC-35 or 45 dBA.", text=text[:40]
        )
        raise BadCell(message) from None

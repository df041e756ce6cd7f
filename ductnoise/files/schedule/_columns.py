"""What each of a table's columns is read as."""

import hashlib
import re
from collections import defaultdict
from dataclasses import dataclass
from statistics import median

from ductnoise.files._grid import column_letter, fold
from ductnoise.files._numbers import is_blank, parse_number
from ductnoise.files._sizes import first_figure
from ductnoise.files._units import US_UNITS, evident_unit, multiplier_in, unit_in
from ductnoise.files.design_workbook import (
    Column,
    column_of,
    field_key,
    field_label,
    labelled_field,
    synonyms,
)
from ductnoise.files.dialogue import Dialogue
from ductnoise.files.merging import Tags
from ductnoise.files.schedule import _words
from ductnoise.files.schedule._subjects import IGNORE, kind_named, subject_of, tag_column
from ductnoise.files.schedule._tables import Table
from ductnoise.files.schedule._words import DERIVED, RULES, SPACE_UNITS, SUBJECTS
from ductnoise.files.spectra._model import Choice, ColumnReading, TableReading, Text
from ductnoise.i18n import Message

_UNIT_CHOICES = {
    "mm": ("mm", "cm", "m", "in", "ft"),
    "m": ("m", "mm", "cm", "ft", "in"),
    "m³/h": ("m³/h", "m³/min", "m³/s", "L/s", "cfm"),
    "Pa": ("Pa", "kPa", "mmAq", "in. w.g."),
    **{stored: tuple(units) for stored, units in SPACE_UNITS.items()},
}
#: Ranks of a column's use that come before those of the rules.
_ANSWERED, _REMEMBERED, _CERTAIN = -3, -2, -1
_HIGHEST_ROOM_M = 300


@dataclass
class Used:
    index: int
    heading: str
    column: Column
    unit: str = ""
    multiplier: int = 1


@dataclass
class Mapped:
    table: Table
    subject: str
    used: list[Used]

    def find(self, use: str) -> Used | None:
        return next((used for used in self.used if used.column.key == use), None)


def map_columns(table: Table, tags: Tags, dialogue: Dialogue) -> Mapped | None:
    """None for a table that lists nothing we know, or that the user leaves out."""
    number, place = len(dialogue.tables) + 1, table.sheet.place(table.number)
    # Another engineer's "Airflow" may be in another unit, so what holds for a whole table is remembered by this.
    folded = [fold(" ".join(levels)) for levels in table.headings]
    form = hashlib.sha256(repr(folded).encode()).hexdigest()[:16]
    tag_index = tag_column(table, tags)
    options: dict[str, Text] = {name: Message(subject.label) for name, subject in SUBJECTS.items()}
    options[IGNORE] = Message("Not read")
    guess = subject_of(table, tag_index, tags)
    listed = dialogue.choose(f"table.{number}", Message("The table lists"), options, guess, f"table|{form}")
    dialogue.tables.append(reading := TableReading(place, choices=[listed]))
    if (subject := listed.value or IGNORE) == IGNORE:
        message = Message("{place}: this table is not read. To read it, say what it lists.", place=place)
        dialogue.notices.add("table-not-read", message)
        return None
    mapped = Mapped(table, subject, [])
    uses = _choose_uses(mapped, number, tag_index, form, dialogue)
    is_us = any(_stated_unit(used) in US_UNITS for used in mapped.used)
    units = {
        used.index: _choose_unit(
            used, mapped, f"{number}.{column_letter(used.index)}", form, is_us, tags, dialogue
        )
        for used in mapped.used
    }
    for index, use in uses.items():
        example = next(iter(table.texts(index, 20)), "")[:40]
        heading = " ".join(table.headings[index])
        reading.columns.append(ColumnReading(column_letter(index), heading, example, use, units.get(index)))
    if unread := [f"{c.label} “{c.heading}”" for c in reading.columns if c.use.value == IGNORE]:
        message = Message(
            "{place}: these columns are not read: {columns}.", place=place, columns=", ".join(unread)
        )
        dialogue.notices.add("column-not-read", message)
    return mapped


def _guess(levels: tuple[str, ...], subject: str) -> tuple[int, str]:
    """A heading's use, and its rank among others of that use."""
    collection = SUBJECTS[subject].collection
    if keyed := next(filter(None, (field_key(text, collection) for text in levels)), None):
        return _CERTAIN, keyed[0]
    if (rule := _words.rule_for(levels, subject)) is not None:
        return rule, RULES[rule].use
    # In a schedule of equipment, such words as "Length" and "Position" seldom mean what our fields do.
    key = labelled_field(" ".join(levels), collection)
    if key and key != "id" and (subject in ("ducts", "rooms") or re.search(r"_db\b|\.", key)):
        return len(RULES), key
    return len(RULES), IGNORE


def _choose_uses(
    mapped: Mapped, number: int, tag_index: int | None, form: str, dialogue: Dialogue
) -> dict[int, Choice]:
    table, subject = mapped.table, SUBJECTS[mapped.subject]
    uncalculated = {column for _, column in table.sheet.uncalculated}
    headings = {
        index: " ".join(levels)
        for index, levels in enumerate(table.headings)
        if index in uncalculated or any(table.cell(row, index) != "" for row in table.body)
    }
    keys = {index: f"column.{number}.{column_letter(index)}" for index in headings}
    topics = {index: text and f"column|{mapped.subject}|{fold(text)}" for index, text in headings.items()}
    claims: dict[str, dict[int, int]] = defaultdict(dict)  # by use, the rank of each column that may have it
    for index in headings:
        rank, use = (_CERTAIN, "id") if index == tag_index else _guess(table.headings[index], mapped.subject)
        given = dialogue.given(keys[index], topics[index])
        if given and (given in (IGNORE, *DERIVED) or column_of(subject.collection, given)):
            rank, use = _ANSWERED if keys[index] in dialogue.answers else _REMEMBERED, given
        elif index in table.sheet.hidden_columns or (use == "kind" and not _names_kinds(table, index)):
            use = IGNORE
        claims[use][index] = rank
    uses = dict.fromkeys(headings, IGNORE)
    for use, ranks in ((use, ranks) for use, ranks in claims.items() if use != IGNORE):
        best, label = min(ranks.values()), label_of(use, subject.collection)
        rivals = [index for index, rank in ranks.items() if rank == best]
        where = {"place": table.sheet.place(table.number), "use": label}
        if 0 <= best < len(RULES) and RULES[best].is_doubtful:
            first = rivals.pop(0)
            question = Message(
                "{place}: should “{heading}” be read as the {use}?", heading=headings[first], **where
            )
            dialogue.ask(keys[first], question, {use: Message("Yes"), IGNORE: Message("No")})
            continue
        if _disagree(table, rivals) or (use in ("id", "kind") and len(rivals) > 1):
            question = Message("{place}: several columns could be the {use}. Which one is it?", **where)
            named: dict[str, Text] = {column_letter(i): f"{column_letter(i)} {headings[i]}" for i in rivals}
            answer = dialogue.ask(f"which.{number}.{use}", question, named, f"which|{form}|{use}").value
            rivals = [index for index in rivals if column_letter(index) == answer]
            dialogue.problems += [] if rivals else [question]
        for index in rivals:
            uses[index] = use
            mapped.used.append(Used(index, headings[index], _column(use, subject.collection)))
    choices = {}
    for index, use in uses.items():
        claim = next(name for name, ranks in claims.items() if index in ranks)
        options: dict[str, Text] = {IGNORE: Message("Not read")}
        options |= {
            name: label_of(name, subject.collection)
            for name in ("id", *subject.fields, claim)
            if name != IGNORE
        }
        default = None if claims[claim][index] == _REMEMBERED else use
        choices[index] = dialogue.choose(keys[index], "", options, default, topics[index])
        choices[index].value = use
    return choices


def _names_kinds(table: Table, index: int) -> bool:
    """Or else its "Type" is the engineer's own letter or the maker's word."""
    types = synonyms("elements", "terminal_type")
    return any(kind_named(text) or fold(text) in types for text in table.texts(index))


def _disagree(table: Table, columns: list[int]) -> bool:
    """Columns that take turns, as those of supply and return air do, can all be read."""
    rows = ({cell for i in columns if not is_blank(cell := table.cell(row, i))} for row in table.body)
    return len(columns) > 1 and any(len(cells) > 1 for cells in rows)


def label_of(use: str, collection: str) -> Message:
    return Message(DERIVED[use][0]) if use in DERIVED else field_label(collection, use)


def _column(use: str, collection: str) -> Column:
    if use in DERIVED:
        unit = DERIVED[use][1]
        return Column(use, "", (use,), "number" if unit else "text", unit)
    column = column_of(collection, use)
    assert column is not None
    return column


def space_unit(text: str, stored: str) -> str | None:
    spellings = SPACE_UNITS[stored].items()
    return next(
        (unit for unit, words in spellings if re.search(rf"(?<![a-z/])({words})(?![a-z/])", fold(text))), None
    )


def _stated_unit(used: Used) -> str | None:
    stored = used.column.unit
    if keyed := field_key(used.heading.split()[-1] if used.heading else ""):
        return keyed[1] if keyed[1] in _UNIT_CHOICES.get(stored, (keyed[1],)) else None
    if stored in SPACE_UNITS:
        return space_unit(used.heading, stored)
    # A heading's own unit stands last. One before it may be that of a group of columns.
    heading = re.sub(r"(ft|feet)\.? ?[-/&] ?in(ch(es)?)?", "ft", used.heading, flags=re.I)
    last = [*re.findall(r"[(\[]([^)\]]*)[)\]]", heading)[-1:], heading]
    return next(filter(None, (unit_in(text, like=stored) for text in last)), None) if stored else None


def _choose_unit(
    used: Used, mapped: Mapped, at: str, form: str, is_us: bool, tags: Tags, dialogue: Dialogue
) -> Choice | None:
    stored, table = used.column.unit, mapped.table
    used.unit, used.multiplier = _stated_unit(used) or stored, multiplier_in(used.heading)
    if stored not in _UNIT_CHOICES:
        return None
    numbers = [
        parse_number(first_figure(text))
        for text in table.texts(used.index)
        if not re.search("[\"'′″”]", text)
    ]
    figures = [
        number.readings[-1] for number in numbers if number and not number.unit and any(number.readings)
    ]
    if not _stated_unit(used) and not figures:
        return None  # each cell has its own
    key, topic = f"unit.{at}", f"unit|{form}|{used.index}|{used.column.key}"
    options: dict[str, Text] = {unit: unit for unit in _UNIT_CHOICES[stored]}
    where = {
        "place": table.sheet.place(table.number),
        "column": column_letter(used.index),
        "heading": used.heading,
    }
    if evident := _stated_unit(used) or _evident(used.column, median(figures), is_us):
        choice = dialogue.choose(key, "", options, evident, topic)
        is_assumed = not _stated_unit(used) and not dialogue.given(key, topic)
    else:
        question = Message("{place}: column {column}, “{heading}”, states no unit. Which is it?", **where)
        choice = dialogue.ask(key, question, options, topic)
        is_assumed = choice.value is None and tags.is_empty
        if choice.value is None and not is_assumed:  # a guess would overwrite figures that are right
            dialogue.problems.append(question)
    used.unit = choice.value or stored
    if is_assumed:
        message = Message(
            "{place}: column {column}, “{heading}”, states no unit and was read in {unit}.",
            unit=used.unit,
            **where,
        )
        dialogue.notices.add("unit-assumed", message)
    return choice


def _evident(column: Column, typical: float, is_us: bool) -> str | None:
    """The only unit in which a column's figures make sense, if there is just one."""
    if column.key == "lining_mm":
        return "in" if is_us and typical <= 4 else "mm" if typical >= 10 else None
    if column.key in ("height_m", "width_m") and typical > _HIGHEST_ROOM_M:
        return "mm"
    if column.unit == "mm":
        return "in" if is_us and typical < 80 else evident_unit("diameter_mm", typical, among_us_units=is_us)
    if column.unit == "Pa":
        return evident_unit("pressure_pa", typical, among_us_units=is_us)
    return None

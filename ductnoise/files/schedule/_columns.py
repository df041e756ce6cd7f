"""What each of a table's columns is read as."""

import hashlib
import re
from dataclasses import dataclass
from statistics import median

from ductnoise.files._grid import column_letter, fold
from ductnoise.files._numbers import parse_number
from ductnoise.files._sizes import first_figure
from ductnoise.files._units import US_UNITS, evident_unit, multiplier_in, unit_in
from ductnoise.files.design_workbook import (
    Column,
    column_of,
    field_key,
    field_label,
    labelled_field,
)
from ductnoise.files.dialogue import Dialogue
from ductnoise.files.merging import Tags
from ductnoise.files.schedule import _words
from ductnoise.files.schedule._subjects import IGNORE, subject_of, tag_column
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
    used: dict[str, Used]  # by use


def map_columns(table: Table, tags: Tags, dialogue: Dialogue) -> Mapped | None:
    """None for a table that lists nothing we know, or that the user leaves out."""
    number, place = len(dialogue.tables) + 1, table.sheet.place(table.number)
    # Another engineer's "Airflow" may be in another unit, so what holds for a whole table is remembered by this.
    form = hashlib.sha256(repr([fold(" ".join(levels)) for levels in table.headings]).encode()).hexdigest()[
        :16
    ]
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
    mapped = Mapped(table, subject, {})
    uses = _choose_uses(mapped, number, tag_index, dialogue)
    is_us = any(_stated_unit(used) in US_UNITS for used in mapped.used.values())
    units = {
        used.index: _choose_unit(
            used, mapped, f"{number}.{column_letter(used.index)}", form, is_us, tags, dialogue
        )
        for used in mapped.used.values()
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
        return -1, keyed[0]
    if (rule := _words.rule_for(levels, subject)) is not None:
        return rule, RULES[rule].use
    # In a schedule of equipment, such words as "Length" and "Position" seldom mean what our fields do.
    key = labelled_field(" ".join(levels), collection)
    if key and key != "id" and (subject in ("ducts", "rooms") or re.search(r"_db\b|\.", key)):
        return len(RULES), key
    return len(RULES), IGNORE


def _choose_uses(mapped: Mapped, number: int, tag_index: int | None, dialogue: Dialogue) -> dict[int, Choice]:
    table, subject = mapped.table, SUBJECTS[mapped.subject]
    uncalculated = {column for _, column in table.sheet.uncalculated}
    filled = [
        index
        for index in range(len(table.headings))
        if index in uncalculated or any(table.cell(row, index) != "" for row in table.body)
    ]
    ranked, choices = {}, {}
    keys = {index: f"column.{number}.{column_letter(index)}" for index in filled}
    topics = {index: f"column|{mapped.subject}|{fold(' '.join(table.headings[index]))}" for index in filled}
    for index in filled:
        rank, use = (-1, "id") if index == tag_index else _guess(table.headings[index], mapped.subject)
        given = dialogue.given(keys[index], topics[index] if table.headings[index] else "")
        if given and (given in (IGNORE, *DERIVED) or column_of(subject.collection, given)):
            rank, use = -3 if keys[index] in dialogue.answers else -2, given
        elif index in table.sheet.hidden_columns:
            use = IGNORE
        ranked[index] = rank, use
    for index, (rank, use) in ranked.items():
        rivals = [
            i for i, other in ranked.items() if other[1] == use != IGNORE and other[0] <= rank and i != index
        ]
        is_beaten = any(ranked[i][0] < rank or i < index for i in rivals)
        names = dict.fromkeys(("id", *subject.fields, *([use] if use != IGNORE else [])))
        options: dict[str, Text] = {IGNORE: Message("Not read")}
        options |= {name: label_of(name, subject.collection) for name in names}
        topic = (
            topics[index]
            if table.headings[index] and (keys[index] in dialogue.answers or not is_beaten)
            else ""
        )
        default = IGNORE if is_beaten or rank == -2 else use
        choices[index] = dialogue.choose(keys[index], "", options, default, topic)
        if use != IGNORE and not is_beaten:
            mapped.used[use] = Used(index, " ".join(table.headings[index]), _column(use, subject.collection))
            if differing := [i for i in rivals if table.texts(i) != table.texts(index)]:
                message = Message(
                    "{place}: columns {columns} could each be the {use}. Say which one to read.",
                    place=table.sheet.place(table.number),
                    columns=", ".join(map(column_letter, [index, *differing])),
                    use=options[use],
                )
                dialogue.problems.append(message)
    return choices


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

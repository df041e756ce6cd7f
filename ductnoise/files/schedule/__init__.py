"""The engineer's own schedules of rooms, terminals, boxes, machines and ducts, whatever their headings."""

from collections.abc import Iterator

from ductnoise.files._grid import Sheet
from ductnoise.files.dialogue import Dialogue
from ductnoise.files.merging import Entry, Tags
from ductnoise.files.schedule._columns import map_columns
from ductnoise.files.schedule._rows import read_rows
from ductnoise.files.schedule._tables import count_known_headings, find_tables
from ductnoise.i18n import Message

__all__ = ["count_known_headings", "read_schedules"]


def read_schedules(sheets: list[Sheet], tags: Tags, dialogue: Dialogue) -> Iterator[Entry]:
    """A row for each tag. The `tags` of the design that they will join help to tell what a table lists."""
    for sheet in sheets:
        if sheet.hidden:
            message = Message("The sheet “{sheet}” is hidden and is not read.", sheet=sheet.name)
            dialogue.notices.add("sheet-hidden", message)
            continue
        count = len(dialogue.tables)
        for table in find_tables(sheet, tags):
            if mapped := map_columns(table, tags, dialogue):
                yield from read_rows(mapped, tags, dialogue)
        if len(dialogue.tables) == count and sheet.name:
            message = Message(
                "The sheet “{sheet}” is not part of a schedule and is not read.", sheet=sheet.name
            )
            dialogue.notices.add("sheet-not-read", message)

"""A design from a building model, our own workbook or the engineer's schedules: a new one, or merged into one."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ductnoise.engine.read.design import FORMAT
from ductnoise.files._delimited import lines_of, split_delimited
from ductnoise.files._documents import open_document
from ductnoise.files._encoding import ENCODINGS, decode, likely_encodings
from ductnoise.files._grid import Sheet
from ductnoise.files.design_workbook import holds_results, read_design_workbook
from ductnoise.files.dialogue import Dialogue
from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.ifc import IfcError, IfcImport, Notice, is_ifc, read_revision
from ductnoise.files.limits import check_file_size
from ductnoise.files.merging import (
    Merged,
    Tags,
    as_revision,
    boxed_spaces,
    entries_of,
    merge_entries,
    with_storeys_of,
)
from ductnoise.files.schedule import count_known_headings, read_schedules
from ductnoise.i18n import Message

Json = dict[str, Any]
_PROBLEMS_TO_LIST = 50
_LINES_TO_DETECT = 50
_DELIMITERS = "\t;,|"
_NOT_MERGED = ("settings", "cases", "acknowledgements", "adjustments")


@dataclass(frozen=True)
class Network:
    design: Json
    notices: list[Notice]
    dialogue: Dialogue
    is_whole: bool  # the file holds a whole design, which could take another's place
    model: IfcImport | None = None  # with its airflows and velocities, if the file is IFC
    merged: Merged | None = None  # if it was read into a design

    @property
    def problems(self) -> list[Message]:
        return self.dialogue.problems[:_PROBLEMS_TO_LIST]

    def checked(self) -> "Network":
        """Raises `UnreadableFile` while a cell cannot be read, or a column is in doubt."""
        if self.problems:
            raise UnreadableFile(*self.problems)
        return self


def read_network(
    content: bytes,
    *,
    name: str = "",
    flow_unit: str | None = None,
    into: Json | None = None,
    answers: Mapping[str, str] | None = None,
    remembered: Mapping[str, str] | None = None,
) -> Network:
    """Raises `UnreadableFile`. What `answers` could mend is left in the result's `problems`.

    `flow_unit` is the true unit of an IFC model's airflows. `remembered` is what earlier dialogues have learnt.
    """
    dialogue = Dialogue(answers or {}, remembered or {})
    if is_ifc(content):
        network = _from_model(content, name, flow_unit, into, dialogue)
    else:
        network = _from_sheets(_open(content, dialogue), name, into, dialogue)
    if dialogue.unused:
        message = Message(
            "These answers fit nothing in the file: {keys}.", keys=", ".join(sorted(dialogue.unused))
        )
        dialogue.notices.add("answer-not-used", message)
    return replace(network, notices=[*network.notices, *dialogue.notices.collected()])


def _from_model(
    content: bytes, name: str, flow_unit: str | None, into: Json | None, dialogue: Dialogue
) -> Network:
    try:
        model = read_revision(content, name, flow_unit, boxed_spaces(into or {}))
    except IfcError as error:
        refusal = FileTooLarge if error.code == "too-large" else UnreadableFile
        raise refusal(error.message) from error
    if into is None:
        return Network(model.design, model.notices, dialogue, True, model)
    tags = Tags(into)
    entries, ids = as_revision(list(entries_of(model.design)), tags)
    merged = merge_entries(with_storeys_of(model.design, into, entries), entries, dialogue, is_model=True)
    notices = []
    for notice in model.notices:
        at = [ids.get(each, each) for each in notice.at]
        if notice.asks_for_data:  # which the user has given since the last export
            at = [each for each in at if each not in tags.by_id]
        if at or not notice.at:
            notices.append(replace(notice, at=tuple(at)))
    return Network(merged.design, notices, dialogue, True, model, merged)


def _from_sheets(sheets: list[Sheet], name: str, into: Json | None, dialogue: Dialogue) -> Network:
    draft, notices, others = read_design_workbook(sheets, name=name)
    design = into if into is not None else draft or {"format": FORMAT, "name": name}
    entries = list(read_schedules(others, Tags(design), dialogue))
    if draft is None and not entries and not dialogue.problems:
        message = Message(
            "This is neither an IFC model nor a duct schedule. A schedule needs a row of headings, such as Tag and "
            "Airflow, and a row for each part."
        )
        if not dialogue.tables:
            raise UnreadableFile(message, *(notice.message for notice in dialogue.notices.collected()))
        dialogue.problems += [message, *(notice.message for notice in dialogue.notices.collected())]
    if into is None:
        design = merge_entries(design, entries, dialogue).design if entries else design
        return Network(design, notices, dialogue, draft is not None)
    if draft is not None:
        own = list(entries_of(draft))
        design, entries = with_storeys_of(draft, design, own), [*own, *entries]
        if any(draft.get(key) and draft[key] != into.get(key) for key in _NOT_MERGED):
            message = Message(
                "The workbook's settings or cases differ from the design's. Only replacing the design takes those."
            )
            dialogue.notices.add("not-merged", message)
    merged = merge_entries(design, entries, dialogue)
    return Network(merged.design, notices, dialogue, draft is not None, merged=merged)


def _open(content: bytes, dialogue: Dialogue) -> list[Sheet]:
    check_file_size(len(content))
    if (sheets := open_document(content, str)) is not None:
        return sheets
    encoding = likely_encodings(content)[0]
    if not encoding.startswith("utf"):
        message = Message("The text was read as {encoding}. Check the names.", encoding=ENCODINGS[encoding])
        dialogue.notices.add("encoding", message)
    lines = lines_of(decode(content, encoding))

    def fit(delimiter: str) -> tuple[bool, bool, int, int]:
        head = split_delimited(lines[:_LINES_TO_DETECT], delimiter)
        split_rows = sum(len(row.cells) > 1 for row in head.rows)
        return holds_results(head), split_rows > 1, count_known_headings(head), split_rows

    return [split_delimited(lines, max(_DELIMITERS, key=fit))]

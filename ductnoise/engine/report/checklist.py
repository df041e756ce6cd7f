"""The data that a calculation needs, and how far a design has them."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any, Literal

from typing_extensions import TypedDict

from ductnoise.engine.checks import Item, Status, Survey, catalog_assumptions, indoor_items, outdoor_items
from ductnoise.engine.read.faults import Fault
from ductnoise.engine.read.forms import FormField, describe_forms
from ductnoise.engine.report.wording import Text, phrase
from ductnoise.engine.solve.solution import Solution
from ductnoise.i18n import N_, Message
from ductnoise.wording import field_label

STATUS_LABELS: dict[Status, str] = {
    "missing": N_("Missing", "checklist"),
    "assumed": N_("Assumed", "checklist"),
    "not_modelled": N_("Not modelled", "checklist"),
    "given": N_("Given", "checklist"),
    "not_applicable": N_("Not applicable", "checklist"),
}
_DESCRIBING_ROOMS = ("A2", "A11", "A13")
_GROUPS = {"A": N_("Ducts and rooms"), "B": N_("Site boundary"), "-": N_("Other faults")}


class ChecklistPlace(TypedDict):
    """`at` is the part's id, or null for the design itself."""

    at: str | None
    name: str
    status: Literal["missing", "assumed"]
    message: Text


class ChecklistItem(TypedDict):
    """`key` is A1 to A14, B1 to B8, or `-` for faults that belong to none. `wanted` is the data to ask for."""

    key: str
    group: Text
    title: Text
    wanted: Text
    status: Status
    status_label: Text
    places: list[ChecklistPlace]


class _FieldLabel(Message):
    """A dotted path within a kind of part, read as its labels, or as it stands if the kind is not known."""

    __slots__ = ("kind",)

    def __init__(self, kind: str | None, path: str) -> None:
        super().__init__(path)
        self.kind = kind

    def render(self, language: str = "en", units: str = "si") -> str:
        fields = _fields_by_kind(language).get(self.kind)
        return field_label(fields, self.template) if fields else self.template


@cache
def _fields_by_kind(language: str) -> dict[str | None, list[FormField]]:
    """A path in the design itself, whose kind is None, starts at its settings or its site."""
    forms = {kind: form for group in describe_forms(language).values() for kind, form in group.items()}
    own: list[Any] = [forms[name] | {"name": name} for name in ("settings", "site")]
    return {None: own} | {kind: form["fields"] for kind, form in forms.items()}


def data_checklist(solution: Solution, all_faults: Sequence[Fault]) -> list[ChecklistItem]:
    """Each kind of data that the calculation needs, with the parts where it is missing or assumed."""
    survey = Survey(solution)
    items = [*indoor_items(survey), *outdoor_items(survey)]
    # A fault is shown once, under the first item that looks at its part.
    faults = _labelled_faults(solution, all_faults)
    rooms = {room.id for room in survey.rooms}
    unread = {fault.at for fault in solution.faults} - rooms
    copied = defaultdict(list)
    for notice in catalog_assumptions(survey):
        copied[notice.at].append(notice.message)
    lines = []
    for item in items:
        places = []
        for part in item.parts:
            if part.id not in rooms or item.key in _DESCRIBING_ROOMS:
                places += [_place(part.id, part.title, "missing", text) for text in faults.pop(part.id, ())]
                places += [_place(part.id, part.title, "assumed", text) for text in copied.pop(part.id, ())]
            gaps = () if part.id in unread else item.gaps(survey, part)
            places += [_place(part.id, part.title, gap.status, phrase(gap.text)) for gap in gaps]
        lines.append(_line(item, places))
    if faults:
        other = Item("-", N_("Parts that cannot be read"), N_("Finish or delete them in the editor."), ())
        places = [_place(at, at or "", "missing", text) for at, texts in faults.items() for text in texts]
        lines.insert(0, _line(other, places))
    return lines


def _labelled_faults(solution: Solution, faults: Sequence[Fault]) -> dict[str | None, list[Message]]:
    """By part, each fault behind its field's label."""
    kinds = {None: None, "site": "site"} | {part.id: part.kind_key for part in solution.design.parts()}
    labelled = defaultdict(list)
    for fault in faults:
        message = fault.message
        if fault.field and not (fault.case and fault.at is None):  # the message names the case
            label = _FieldLabel(kinds.get(fault.at, ""), fault.field)
            message = Message("{title}: {message}", title=label, message=message)
        labelled[fault.at].append(message)
    return dict(labelled)


def _place(
    at: str | None, name: str, status: Literal["missing", "assumed"], message: Message
) -> ChecklistPlace:
    return {"at": at, "name": name, "status": status, "message": message}


def _line(item: Item, places: list[ChecklistPlace]) -> ChecklistItem:
    found = {*(place["status"] for place in places), "given" if item.parts else item.without}
    worst = next(key for key in STATUS_LABELS if key in found)
    return {
        "key": item.key,
        "group": phrase(_GROUPS[item.key[0]]),
        "title": phrase(item.title),
        "wanted": phrase(item.wanted),
        "status": worst,
        "status_label": phrase(STATUS_LABELS[worst]),
        "places": places,
    }

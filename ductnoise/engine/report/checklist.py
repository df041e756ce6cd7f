"""The data that a calculation needs, and how far a design has them."""

from collections import defaultdict
from collections.abc import Sequence

from ductnoise.engine.checks._catalog import catalog_assumptions
from ductnoise.engine.checks._items import Item, indoor_items, outdoor_items
from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.plain import Json
from ductnoise.engine.read.faults import Fault
from ductnoise.engine.read.forms import describe_forms
from ductnoise.engine.report.result import Result
from ductnoise.i18n import N_, translate

STATUS_LABELS = {
    "missing": N_("Missing", "checklist"),
    "assumed": N_("Assumed", "checklist"),
    "not_modelled": N_("Not modelled", "checklist"),
    "given": N_("Given", "checklist"),
    "not_applicable": N_("Not applicable", "checklist"),
}
_DESCRIBING_ROOMS = ("A2", "A11", "A13")
_GROUPS = {"A": N_("Ducts and rooms"), "B": N_("Site boundary"), "-": N_("Other faults")}


def data_checklist(result: "Result", language: str = "en") -> list[Json]:
    """Each kind of data that the calculation needs, with the parts where it is missing or assumed."""
    survey = Survey(result._solution)
    items = [*indoor_items(survey), *outdoor_items(survey)]
    # A fault is shown once, under the first item that looks at its part.
    faults = _worded_faults(result.faults, survey, language)
    rooms = {room.id for room in survey.rooms}
    unread = set(faults) - rooms
    copied = defaultdict(list)
    for notice in catalog_assumptions(survey):
        copied[notice.at].append(notice.message.render(language))
    lines = []
    for item in items:
        places = []
        for part in item.parts:
            if part.id not in rooms or item.key in _DESCRIBING_ROOMS:
                places += [_place(part.id, part.title, "missing", text) for text in faults.pop(part.id, ())]
                places += [_place(part.id, part.title, "assumed", text) for text in copied.pop(part.id, ())]
            gaps = () if part.id in unread else item.gaps(survey, part)
            places += [_place(part.id, part.title, gap.status, translate(gap.text, language)) for gap in gaps]
        lines.append(_line(item, places, language))
    if faults:
        other = Item("-", N_("Parts that cannot be read"), N_("Finish or delete them in the editor."), ())
        places = [_place(at, at or "", "missing", text) for at, texts in faults.items() for text in texts]
        lines.insert(0, _line(other, places, language))
    return lines


def _worded_faults(faults: Sequence[Fault], survey: Survey, language: str) -> dict[str | None, list[str]]:
    """By part, each fault behind its field's label, or its key where the kind of part is not known."""
    forms = {kind: form for group in describe_forms(language).values() for kind, form in group.items()}
    design = survey.solution.design
    parts = (*design.systems, *survey.network.elements, *design.rooms, *design.sources, *design.paths)
    kinds: dict[str | None, str] = {part.id: part.kind_key for part in parts}
    worded: dict[str | None, list[str]] = {}
    for fault in faults:
        fields = forms.get(kinds.get(fault.at), {}).get("fields", ())
        label = next((field["label"] for field in fields if field["name"] == fault.field), fault.field)
        text = fault.message.render(language)
        worded.setdefault(fault.at, []).append(f"{label}: {text}" if label else text)
    return worded


def _place(at: str | None, name: str, status: str, message: str) -> Json:
    return {"at": at, "name": name, "status": status, "message": message}


def _line(item: Item, places: list[Json], language: str) -> Json:
    found = {*(place["status"] for place in places), "given" if item.parts else item.without}
    worst = next(key for key in STATUS_LABELS if key in found)
    return {
        "key": item.key,
        "group": translate(_GROUPS[item.key[0]], language),
        "title": translate(item.title, language),
        "wanted": translate(item.wanted, language),
        "status": worst,
        "status_label": translate(STATUS_LABELS[worst], language),
        "places": places,
    }

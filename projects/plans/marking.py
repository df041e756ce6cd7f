"""From a design and its results to the marks on each storey. It needs no database."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, get_args

from ductnoise.drawings.marks import DuctMark, Marks, PartMark, RoomMark
from ductnoise.drawings.placement import Placement
from ductnoise.drawings.plan_pages import Wording
from ductnoise.drawings.traced import Traced, storeys_of, traced_parts
from ductnoise.engine import Result
from ductnoise.engine.read.machines import MACHINE_KINDS
from ductnoise.engine.read.plan import Sheet
from ductnoise.engine.read.source import Source
from ductnoise.files.plans.records import Document, PageSize
from ductnoise.i18n import N_, Message, Quantity

Json = Mapping[str, Any]
FindDrawing = Callable[[str], tuple[Document, Sequence[PageSize]] | None]

_SHOWN_BY_THE_ROUTE = {"duct", "flex", "elbow", "branch", "transition"}
_MACHINES = {get_args(kind.model_fields["kind"].annotation)[0]: kind.label for kind in MACHINE_KINDS}


class Backdrop(NamedTuple):
    document: Document
    page: PageSize
    placement: Placement


@dataclass(frozen=True)
class StoreyPlan:
    """In one language and one set of units."""

    id: str
    name: str
    marks: Marks
    backdrop: Backdrop | None
    remarks: list[str]  # which drawing and case it shows, and what it lacks


def design_in(result: Result) -> dict[str, Any]:
    """As its file has it."""
    return result.records.first.design.model_dump(by_alias=True, exclude_unset=True, exclude_none=True)


def has_plans(design: Json) -> bool:
    return any(traced_parts(design).values())


def storey_plans(
    design: Json, verdict: Json, particulars: Json, find: FindDrawing, say: Wording, case: str = ""
) -> list[StoreyPlan]:
    """Of a valid design, for each storey with something traced. Without `case`, each room is in its worst."""
    traced = traced_parts(design)
    if not any(traced.values()):
        return []
    about = _About(design, verdict, particulars, say, case)
    lost = about.place_silencers(traced)
    plans = []
    for storey in storeys_of(design):
        if (marks := about.marks(traced[storey.id])).points_m:
            backdrop, remarks = _backdrop(storey.sheet, find, marks)
            if any(room.criterion for room in marks.rooms):
                remarks.append(Message("A room's criterion is in brackets after its rating."))
            if lost:
                remarks.append(Message("Silencers that are on no plan: {count}.", count=lost))
            if cases := verdict.get("cases"):
                worst = Message("Each room is shown in the case that governs it.")
                remarks.append(Message("Case: {name}.", name=cases[case]["name"]) if case else worst)
            plans.append(
                StoreyPlan(storey.id, storey.title, marks, backdrop, [say(each) for each in remarks])
            )
    return plans


def _backdrop(sheet: Sheet | None, find: FindDrawing, marks: Marks) -> tuple[Backdrop | None, list[Message]]:
    if sheet is None:
        return None, []
    name = sheet.file_name or sheet.drawing[:12]
    document, pages = find(sheet.drawing) or (None, ())
    if document is None or sheet.page > len(pages):
        missing = Message(
            "The drawing “{name}”, page {page}, is missing, so the tracing is shown alone.",
            name=name,
            page=sheet.page,
        )
        return None, [missing]
    if not (placement := Placement.of(sheet)):
        return None, [Message("The drawing “{name}” has no scale, so the tracing is shown alone.", name=name)]
    page, points = pages[sheet.page - 1], placement.on_sheet(marks.points_m)
    remarks = [Message("Drawing: {name}, page {page}.", name=name, page=sheet.page)]
    if ((points < 0) | (points > [page["width"], page["height"]])).any():
        remarks.append(Message("Some of the tracing lies off the sheet."))
    return Backdrop(document, page, placement), remarks


class _About:
    """What the results say of each traced part."""

    def __init__(self, design: Json, verdict: Json, particulars: Json, say: Wording, case: str) -> None:
        self._say, self._verdict, self._case = say, verdict, case
        airflows = {system["id"]: system["airflow"] for system in design.get("systems", ())}
        self._elements = {
            element["id"]: element | {"airflow": airflows[system["id"]], "airflow_label": system["airflow"]}
            for system in particulars["systems"]
            for element in system["elements"]
        }
        self._scheduled = {key: line for line in particulars["schedule"] for key in line["ids"]}

    def place_silencers(self, traced: dict[str, list[Traced]]) -> int:
        """One that has no point of its own goes where the routes beside it meet. Returns how many have neither."""
        placed = {each.id for parts in traced.values() for each in parts}
        routes = [
            (storey, each) for storey, parts in traced.items() for each in parts if each.shape == "route"
        ]
        ends = {each.id: (storey, each.points_m[-1]) for storey, each in routes if _ends_at(each, -1)}
        starts = {
            self._elements[each.id]["after"]: (storey, each.points_m[0])
            for storey, each in routes
            if _ends_at(each, 0)
        }
        lost = 0
        for key, element in self._elements.items():
            if element["symbol"].startswith("silencer") and key not in placed:
                if place := ends.get(element["after"]) or starts.get(key):
                    traced[place[0]].append(Traced(key, "point", [place[1]], {}))
                else:
                    lost += 1
        return lost

    def marks(self, traced: list[Traced]) -> Marks:
        outlines = [each for each in traced if each.shape == "outline"]
        # A void lies over the rooms, and would hide them.
        rooms = [each for each in outlines if not self._verdict["receivers"][each.id]["is_helper"]]
        parts: dict[str, PartMark] = {}
        for each in traced:
            if each.shape == "point" and (mark := self._part(each)):
                machine = self._elements.get(each.id, {}).get("machine")
                parts[machine["id"] if machine else each.id] = (
                    mark  # a machine's openings are the one machine
                )
        return Marks(
            [self._room(number, each) for number, each in enumerate(rooms or outlines, start=1)],
            [self._duct(each) for each in traced if each.shape == "route"],
            list(parts.values()),
        )

    def _room(self, number: int, room: Traced) -> RoomMark:
        result, cases = self._verdict["receivers"][room.id], self._verdict.get("cases", {})
        case_name = cases[result["case"]]["name"] if cases and not self._case else ""
        if cases and self._case:
            result = cases[self._case]["receivers"][room.id]
        rating = None if result["status"] == "silent" else result["rating_label"] or result["nc_label"]
        verdict = result["status"], rating or "–", result["criterion"] or ""
        return RoomMark(str(number), result["name"], room.points_m, *verdict, case_name)

    def _duct(self, duct: Traced) -> DuctMark:
        element = self._elements[duct.id]
        is_lined = element["symbol"].endswith(" lined")
        return DuctMark(duct.points_m, duct.risers_m, element["airflow"], element["airflow_label"], is_lined)

    def _part(self, part: Traced) -> PartMark | None:
        point_m = part.points_m[0]
        if (element := self._elements.get(part.id)) is None:
            kind = part.part.get("kind") or "source"
            return PartMark(
                part.part.get("name") or part.id, kind, self._say(_MACHINES.get(kind, Source.label)), point_m
            )
        if machine := element["machine"]:
            return PartMark(machine["name"], machine["kind"], machine["kind_label"], point_m)
        symbol = element["symbol"]
        if symbol in _SHOWN_BY_THE_ROUTE:
            return None
        label = {"silencer empty": N_("Silencer to be chosen"), "elbow lined": N_("Lined elbow")}.get(symbol)
        about = self._silencer(part.id) if symbol.startswith("silencer") else ""
        return PartMark(
            element["name"], symbol, self._say(label) if label else element["kind_label"], point_m, about
        )

    def _silencer(self, key: str) -> str:
        if not (line := self._scheduled.get(key)):
            return self._say(N_("Silencer to be chosen"))
        sides = tuple(
            filter(None, (line[f"{side}_mm"] for side in ("diameter", "width", "height", "length")))
        )
        size = self._say(Message("{length}", length=Quantity(sides, "mm"))) if sides else ""
        return ", ".join(filter(None, ["Ø" * bool(line["diameter_mm"]) + size, line["model"]]))


def _ends_at(stretch: Traced, end: int) -> bool:
    """Whether that end of the stretch is the whole route's, and no cut at a floor."""
    return stretch.points_m[end] not in stretch.risers_m

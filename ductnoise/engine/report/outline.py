"""A design's systems, rooms and site for drawings and tables. It holds no price."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NotRequired

from typing_extensions import TypedDict

from ductnoise.engine.plain import Json, exact
from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.read.machines import Machine, RooftopUnit
from ductnoise.engine.read.paths import Opening, Path
from ductnoise.engine.report.findings import all_parts
from ductnoise.engine.report.products import CopiedProduct, copied_products
from ductnoise.engine.report.wording import Text, chosen_label, phrase
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.solve.solution import Solution
from ductnoise.i18n import N_, Message, Quantity


class _Named(TypedDict):
    id: str
    name: str
    kind: str
    kind_label: Text


class OutlineMachine(_Named):
    """The machine whose opening a fan stands for."""


class OutlinePath(_Named):
    from_name: Text
    to_name: Text
    facts: list[Text]


class OutlineElement(TypedDict):
    id: str
    after: str | None
    name: str
    symbol: str
    kind_label: Text
    facts: list[Text]
    room: Text | None
    machine: OutlineMachine | None


class OutlineSystem(TypedDict):
    id: str
    name: str
    airflow: Text | None
    budget_pa: float | None
    elements: list[OutlineElement]


class RoomItem(TypedDict):
    name: str
    symbol: str
    position_m: list[float]


class OutlineRoom(TypedDict):
    name: str
    length_m: float
    width_m: float
    height_m: float
    outline_m: NotRequired[list[list[float]]]  # of a traced room, whose length and width are then its extent
    area_m2: NotRequired[float]
    use: Text | None
    is_helper: bool
    preset: bool  # its criterion comes from its use
    items: list[RoomItem]


class SiteItem(RoomItem):
    id: str
    kind_label: Text
    facing_deg: float | None
    outline_m: list[list[float]]


class OutlineBarrier(TypedDict):
    name: str
    start_m: list[float]
    end_m: list[float]
    height_m: float
    thickness_m: float
    outline_m: list[list[float]]


class OutlineSite(TypedDict):
    items: list[SiteItem]
    barriers: list[OutlineBarrier]
    zones: dict[str, Text | None]
    air: Json | None  # as the design file has it, and so is the drawing
    ground_kpa_s_m2: float | None
    drawing: Json | None


class OwnNote(TypedDict):
    name: str
    note: str


class Outline(TypedDict):
    nc_table: Text | None
    safety_margin_db: float
    systems: list[OutlineSystem]
    rooms: dict[str, OutlineRoom]
    paths: list[OutlinePath]
    site: OutlineSite | None
    notes: list[OwnNote]
    products: list[CopiedProduct]


def design_outline(solution: Solution) -> Outline:
    """Of a valid design. `notes` are the designer's own, and `products` the catalog entries that it copied."""
    design, parts = solution.design, list(all_parts(solution))
    spaces: dict[str, Text] = {room.id: room.title for room in design.rooms}
    spaces[OUTSIDE] = phrase(N_("Outdoors"))
    notes = [(design.name, design.note), *((part.title, part.note) for part in parts)]
    return {
        "nc_table": chosen_label(design.settings, "nc_table"),
        "safety_margin_db": design.settings.safety_margin_db,
        "systems": _systems(solution, spaces),
        "paths": [_path(path, spaces) for path in design.paths],
        "rooms": _rooms(solution),
        "site": _site(solution),
        "notes": [{"name": name, "note": note} for name, note in notes if note],
        "products": copied_products(parts),
    }


def _systems(solution: Solution, spaces: dict[str, Text]) -> list[OutlineSystem]:
    network, sections_mm = solution.network, exact(solution.network.section_mm)
    machines = solution.effects.running.machines
    elements: dict[str, list[OutlineElement]] = defaultdict(list)
    for i, part in enumerate(network.elements):
        room, passes, machine = map(network.fields[i].get, ("room", "passes", "machine"))
        crossed = [Message("({room})", room=spaces[passes.room])] if passes else []
        elements[network.systems[network.system_of[i]].id].append(
            {
                "id": part.id,
                "after": network.elements[network.parents[i]].id if network.parents[i] >= 0 else None,
                "name": part.title,
                "symbol": _symbol(part),
                "kind_label": phrase(part.own_label),
                "facts": [*_element_facts(network, sections_mm, i), *crossed],
                "room": Message("→ {room}", room=spaces[room]) if room else None,
                "machine": _named(machines[machine]) if machine in machines else None,
            }
        )
    return [
        {
            "id": system.id,
            "name": system.title,
            "airflow": chosen_label(system, "airflow"),
            "budget_pa": system.max_silencer_drop_pa,
            "elements": elements[system.id],
        }
        for system in solution.design.systems
    ]


def _named(part: Machine | Path) -> OutlineMachine:
    return {"id": part.id, "name": part.title, "kind": part.kind_key, "kind_label": phrase(part.own_label)}


def _path(path: Path, spaces: dict[str, Text]) -> OutlinePath:
    facts: list[Text] = []
    if isinstance(path, Opening):
        width, height = Quantity(path.width_mm, "mm"), Quantity(path.height_mm, "mm")
        facts.append(Message("{width:bare}×{height:bare}", width=width, height=height))
    if length_m := vars(path).get("length_m"):
        facts.append(Message("{length}", length=Quantity(length_m, "m")))
    names = [spaces.get(space, space) for space in (path.from_, path.to)]
    return {**_named(path), "from_name": names[0], "to_name": names[1], "facts": facts}


def _symbol(part: Any) -> str:
    if part.kind == "silencer" and part.data is None:
        return "silencer empty"
    return (
        f"{part.kind} lined"
        if getattr(part, "lined", None) or getattr(part, "lining_mm", None)
        else part.kind
    )


def _element_facts(network: Network, sections_mm: list[list[float | None]], i: int) -> Iterator[Message]:
    part, before = network.elements[i], network.parents[i]
    if before < 0 or sections_mm[i] != sections_mm[before]:
        width, height, diameter = (Quantity(side, "mm") for side in sections_mm[i])
        if diameter.value is not None:
            yield Message("Ø{diameter:bare}", diameter=diameter)
        elif width.value is not None:
            yield Message("{width:bare}×{height:bare}", width=width, height=height)
    if length_m := getattr(getattr(part, "data", None) or part, "length_m", None):
        yield Message("{length}", length=Quantity(length_m, "m"))
    if before < 0 or not network.children[i]:
        count = int(network.count[i]) if before >= 0 else 1
        flow = Quantity(float(network.flow_m3h[i]) / count, "m³/h")
        yield (
            Message("{count} × {flow}", count=count, flow=flow) if count > 1 else Message("{flow}", flow=flow)
        )


def _rooms(solution: Solution) -> dict[str, OutlineRoom]:
    items: dict[str, list[RoomItem]] = defaultdict(list)
    placed: list[Any] = [*solution.network.elements, *solution.design.sources]
    for part in placed:
        if vars(part).get("position_m"):
            items[part.room].append(
                {"name": part.title, "symbol": part.kind_key, "position_m": part.position_m}
            )
    rooms: dict[str, OutlineRoom] = {
        room.id: {
            "name": room.title,
            "length_m": room.size_m[0],
            "width_m": room.size_m[1],
            "height_m": room.height_m,
            "use": chosen_label(room, "use"),
            "is_helper": room.id in solution.helper_spaces,
            "preset": room.criterion is None and room.use is not None,
            "items": items[room.id],
        }
        for room in solution.design.rooms
    }
    for room in solution.design.rooms:
        if room.outline_m:
            rooms[room.id]["outline_m"], rooms[room.id]["area_m2"] = room.outline_m, room.floor_area_m2
    return rooms


def _site(solution: Solution) -> OutlineSite | None:
    site = solution.design.site
    if site is None:
        return None
    items = [item for part in all_parts(solution) if (item := _outdoor_item(part))]
    barriers: list[OutlineBarrier] = [
        {
            "name": each.title,
            "start_m": each.start_m,
            "end_m": each.end_m,
            "height_m": each.height_m,
            "thickness_m": each.thickness_m,
            "outline_m": _strip(each.start_m, each.end_m, each.thickness_m),
        }
        for each in site.barriers
    ]
    return {
        "items": items,
        "barriers": barriers,
        "zones": {
            each.id: chosen_label(each, "zone")
            for each in site.receivers
            if each.criterion is None and each.assessment is None
        },
        "air": site.air.model_dump() if site.air else None,
        "ground_kpa_s_m2": site.ground.flow_resistivity_kpa_s_m2 if site.ground else None,
        "drawing": site.drawing.model_dump() if site.drawing else None,
    }


def _outdoor_item(part: Any) -> SiteItem | None:
    place = getattr(part, "passes", None) or part
    spaces = [getattr(place, field, None) for field in ("room", "to", "from_")]
    if isinstance(part, RooftopUnit):
        position_m = part.site_position_m
    else:
        position_m = (
            getattr(place, "position_m", None) if part.kind_key == "receiver" or OUTSIDE in spaces else None
        )
    if not position_m:
        return None
    (x, y, _), outline_m = position_m, []
    if extent := getattr(place, "extent", None):
        angle = math.radians(extent.angle_deg)
        dx, dy = extent.length_m / 2 * math.cos(angle), extent.length_m / 2 * math.sin(angle)
        outline_m = _strip(
            (x - dx, y - dy), (x + dx, y + dy), extent.width_m if extent.shape == "roof" else 0
        )
    return {
        "id": part.id,
        "name": part.title,
        "symbol": part.kind_key,
        "kind_label": phrase(part.own_label),
        "position_m": position_m,
        "facing_deg": facing.angle_deg if (facing := getattr(place, "facing", None)) else None,
        "outline_m": outline_m,
    }


def _strip(start: Sequence[float], end: Sequence[float], width: float) -> list[list[float]]:
    """The corners of a rectangle centred on a line."""
    length = math.dist(start, end) or 1
    dx, dy = (start[1] - end[1]) / length * width / 2, (end[0] - start[0]) / length * width / 2
    return [[x + side * dx, y + side * dy] for (x, y), side in ((start, 1), (end, 1), (end, -1), (start, -1))]

"""From what is traced on the plan to plain figures: ducts' lengths, and distances in ceiling voids."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from operator import attrgetter
from typing import Any, TypeVar

from ductnoise.engine.read.design import Design
from ductnoise.engine.read.fields import Part
from ductnoise.engine.read.paths import Ceiling
from ductnoise.engine.read.plan import line_length_m
from ductnoise.engine.read.room import Room
from ductnoise.engine.read.voids import InVoid

Traced = TypeVar("Traced", bound=Part)
_TRACED = frozenset(("route_m", "point_m"))
_stated = attrgetter("__pydantic_fields_set__")
_FARTHEST_M = 1000


def with_plan_figures(design: Design) -> Design:
    """The design with the figures that its plan gives. A figure that was typed wins."""
    rooms = {room.id: room for room in design.rooms if room.outline_m}
    below: dict[str, list[Room]] = defaultdict(list)
    for path in design.paths if rooms else ():
        if isinstance(path, Ceiling) and path.to in rooms:
            below[path.from_].append(rooms[path.to])
    # Outlets and sources in a traced void are placed by their position alone.
    placing = _TRACED | {"position_m"} if below.keys() & rooms.keys() else _TRACED

    def resolved(parts: list[Traced]) -> list[Traced] | None:
        if all(map(placing.isdisjoint, map(_stated, parts))):
            return None
        return [_resolved(part, below, rooms) for part in parts]

    elements, sources = [resolved(system.elements) for system in design.systems], resolved(design.sources)
    if not sources and not any(elements):
        return design
    systems = [
        system.model_copy(update={"elements": own}) if own else system
        for system, own in zip(design.systems, elements, strict=True)
    ]
    return design.model_copy(update={"systems": systems, "sources": sources or design.sources})


def _resolved(part: Traced, below: Mapping[str, list[Room]], traced: Mapping[str, Room]) -> Traced:
    fields = vars(part)
    update: dict[str, Any] = {}
    if (route := fields.get("route_m")) and fields["length_m"] is None:
        update["length_m"] = line_length_m(route)
    place = (passes := fields.get("passes")) or part
    void = vars(place).get("casing_room") or vars(place).get("room") or ""
    if isinstance(place, InVoid) and void in below:
        point = (fields.get("position_m") if void in traced else None) or fields.get("point_m")
        if points := route or (point and [point]):
            distances = {
                "void_distances_m": distances_m(points, below[void]) | (place.void_distances_m or {})
            }
            update |= {"passes": passes.model_copy(update=distances)} if passes else distances
    return part.model_copy(update=update) if update else part


def distances_m(points: Sequence[Sequence[float]], rooms: Sequence[Room]) -> dict[str, float]:
    """Horizontally, from the nearest of a route or from a point, to the nearest point of each room."""
    import shapely  # slow to import, and most designs have no outline

    on_plan = [point[:2] for point in points]
    shape = shapely.LineString(on_plan) if len(on_plan) > 1 else shapely.Point(on_plan[0])
    found = shapely.distance(shape, [room.floor for room in rooms]).clip(max=_FARTHEST_M)
    return dict(zip((room.id for room in rooms), found.tolist(), strict=True))

"""Where a design's parts lie on its storeys.

It reads a design as the file has it, and passes over whatever a draft has wrong.
"""

from bisect import bisect_right
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from pydantic import ValidationError

from ductnoise.drawings.placement import XY
from ductnoise.engine.read.plan import Storey
from ductnoise.engine.read.walk import items, raw_parts

Json = Mapping[str, Any]

_FARTHEST_M = 1e6
_ON_THE_FLOOR_M = 1e-6


class Traced(NamedTuple):
    """A part on one storey. A route that leaves the storey and comes back is there twice."""

    id: str
    shape: Literal["outline", "route", "point"]
    points_m: list[XY]
    part: Json
    risers_m: tuple[XY, ...] = ()  # where a route passes to another storey


def storeys_of(design: Json) -> list[Storey]:
    return [storey for each in items(design, "storeys") if (storey := _checked(each))]


def _checked(storey: object) -> Storey | None:
    try:
        return Storey.model_validate(storey)
    except ValidationError:
        return None


def traced_parts(design: Json) -> dict[str, list[Traced]]:
    """By storey. What has an elevation is on the highest storey whose floor is not above it."""
    storeys = sorted(storeys_of(design), key=lambda storey: storey.elevation_m)
    found: dict[str, list[Traced]] = {storey.id: [] for storey in storeys}
    if not storeys:
        return found
    floors_m = [storey.elevation_m - _ON_THE_FLOOR_M for storey in storeys[1:]]
    parts = [
        (place[-2], part)
        for place, part in raw_parts(design)
        if isinstance(part, dict) and isinstance(part.get("id"), str)
    ]
    storey_of = {}
    for collection, part in parts:
        outline, storey = _points(part.get("outline_m"), 2), part.get("storey")
        if collection == "rooms" and len(outline) > 2 and isinstance(storey, str) and storey in found:
            storey_of[part["id"]] = storey
            found[storey].append(Traced(part["id"], "outline", [(x, y) for x, y in outline], part))
    for _collection, part in parts:
        key, position = part["id"], _points([part.get("position_m")], 3)
        if len(route := _points(part.get("route_m"), 3)) > 1:
            for level, points_m, risers_m in _stretches(route, floors_m):
                found[storeys[level].id].append(Traced(key, "route", points_m, part, risers_m))
        elif position and isinstance(room := part.get("room"), str) and room in storey_of:
            found[storey_of[room]].append(Traced(key, "point", [(position[0][0], position[0][1])], part))
        elif point := _points([part.get("point_m")], 3):
            x, y, z = point[0]
            found[storeys[bisect_right(floors_m, z)].id].append(Traced(key, "point", [(x, y)], part))
    return found


def _points(value: object, size: int) -> list[list[float]]:
    def is_point(each: object) -> bool:
        return (
            isinstance(each, list)
            and len(each) == size
            and all(isinstance(figure, int | float) and abs(figure) <= _FARTHEST_M for figure in each)
        )

    return value if isinstance(value, list) and all(map(is_point, value)) else []


def _stretches(
    route: list[list[float]], floors_m: list[float]
) -> Iterator[tuple[int, list[XY], tuple[XY, ...]]]:
    """The route cut at each floor that it passes through: a storey's index, its points, and the cuts."""
    level = bisect_right(floors_m, route[0][2])
    points, cuts = [(route[0][0], route[0][1])], list[XY]()
    for (x0, y0, z0), (x1, y1, z1) in pairwise(route):
        while level != (target := bisect_right(floors_m, z1)):
            share = (floors_m[level if target > level else level - 1] - z0) / (z1 - z0)
            cut = x0 + share * (x1 - x0), y0 + share * (y1 - y0)
            yield level, [*points, cut], (*cuts, cut)
            level, points, cuts = level + (1 if target > level else -1), [cut], [cut]
        points.append((x1, y1))
    yield level, points, tuple(cuts)

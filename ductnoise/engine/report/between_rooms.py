"""The paths into a room side by side, and the chart of a pair of open windows against distance."""

from collections import defaultdict
from typing import TYPE_CHECKING, Any

import numpy as np

from ductnoise.acoustics.bands import BANDS_HZ, Floats
from ductnoise.acoustics.grades import grade_dr
from ductnoise.acoustics.levels import to_db
from ductnoise.acoustics.open_windows import window_flanking
from ductnoise.engine.build.graph import Graph
from ductnoise.engine.build.paths.windows import areas_against_distance
from ductnoise.engine.plain import Json, tenths
from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.read.paths import OpenWindows, Path
from ductnoise.engine.workings import gain_of
from ductnoise.i18n import translate

if TYPE_CHECKING:
    from ductnoise.engine.report.result import Result

_LEAST_RATIO = 1e-100  # a long chain of silencers must still have a grade


def room_paths(
    result: "Result", room_id: str, language: str = "en", units: str = "si"
) -> list[dict[str, Any]]:
    """For each room with a path straight to this one: every path's level difference and Dr grade, and the total.

    The difference is from the source room's diffuse level to this room's listener. The list is empty while
    the room is unfinished. `LookupError` if there is no such room.
    """
    solution = result._solution
    graph, spaces = solution.graph, solution.spaces
    r = spaces.index[room_id]
    if not solution.complete[r]:
        return []
    hearing = solution.hearing(r)
    paths: dict[str, dict[str, Path]] = defaultdict(dict)
    ratios: dict[str, Floats] = defaultdict(lambda: np.full(8, _LEAST_RATIO))
    heard: dict[str, Floats] = defaultdict(lambda: np.zeros(8))
    routes: dict[str, dict[str, None]] = defaultdict(dict)
    for arrival, gain in zip(hearing.arrivals, hearing.gains, strict=True):
        if isinstance(path := arrival.part, Path) and path.from_ != OUTSIDE:
            along, ids = _back_to_the_room(graph, arrival.node)
            paths[path.from_][path.id] = path
            ratios[path.id] += along * gain * spaces.absorption_input(path.from_).value / 4
            heard[path.id] += solution.power[arrival.node] * gain
            routes[path.id] |= dict.fromkeys(ids)

    def room(name: str) -> Json:
        return {"id": name, "name": spaces.rooms[spaces.index[name]].title}

    def listed(path: Path) -> Json:
        about = {
            "id": path.id,
            "name": path.title,
            "kind": path.kind_key,
            "kind_label": translate(path.label, language),
        }
        return (
            about
            | _difference(ratios[path.id])
            | {"lp_db": tenths(to_db(heard[path.id])), "route_ids": list(routes[path.id])}
        )

    return [
        {"from": room(source), "to": room(room_id), "paths": [listed(path) for path in some.values()]}
        | _difference(np.sum([ratios[name] for name in some], axis=0))
        for source, some in paths.items()
    ]


def _back_to_the_room(graph: Graph, end: int) -> tuple[Floats, list[str]]:
    """The gain of the links that lead to a node, and their parts in the order that sound meets them."""
    gain, ids = np.ones(8), []
    node: int | None = end
    while node is not None and (link := graph.links.get(node)):
        gain, node = gain * gain_of(link.terms), link.start
        ids.append(link.part.id)
    return gain, ids[::-1]


def _difference(ratio: Floats) -> Json:
    grade = grade_dr(-to_db(ratio))
    return {
        "level_difference_db": tenths(-to_db(ratio)),
        "grade": grade.label,
        "governing_band_hz": BANDS_HZ[grade.band],
        "curve_db": tenths(grade.curve_db),
    }


def window_chart(result: "Result", path_id: str, language: str = "en", units: str = "si") -> dict[str, Any]:
    """TR and the level difference of a pair of open windows as they move apart along their line of centres.

    `LookupError` unless the path is such a pair and can be calculated.
    """
    graph = result._solution.graph
    path = next((link.part for link in graph.links.values() if link.part.id == path_id), None)
    if not isinstance(path, OpenWindows):
        raise LookupError(path_id)
    distances_m, areas_m2 = areas_against_distance(*path.layout)
    return {
        "kind_label": translate(path.label, language),
        "distances_m": distances_m.round(3).tolist(),
        "actual_distance_m": round(path.distance_m, 3),
        "bands_hz": list(BANDS_HZ),
        "reduction_db": tenths(to_db(np.prod(path.areas_m2) / areas_m2)),
        "level_difference_db": tenths(to_db(graph.spaces.absorption_input(path.to).value / areas_m2)),
        "extrapolated": list(window_flanking(*path.layout).extrapolated),
    }

"""The paths into a room side by side, and the chart of a pair of open windows against distance."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.bands import BANDS_HZ, Floats
from ductnoise.acoustics.grades import grade_dr
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.acoustics.open_windows import window_flanking
from ductnoise.engine.build.graph import Graph
from ductnoise.engine.build.paths.ceiling import ATTENUATION
from ductnoise.engine.build.paths.windows import areas_against_distance
from ductnoise.engine.plain import tenths
from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.read.paths import Ceiling, OpenWindows, Path
from ductnoise.engine.report.wording import Spectrum, Text, phrase
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.workings import total_loss_db

_LEAST_RATIO = 1e-100  # a long chain of silencers must still have a grade
_NO_WAY_DB = np.full(8, np.inf)


class _Difference(TypedDict):
    level_difference_db: Spectrum
    """From the source room's diffuse level to the receiving room's listener."""
    grade: str
    governing_band_hz: int
    curve_db: Spectrum


class RoomPath(_Difference):
    id: str
    name: str
    kind: str
    kind_label: Text
    lp_db: Spectrum
    route_ids: list[str]


class NamedRoom(TypedDict):
    id: str
    name: str


_Ends = TypedDict("_Ends", {"from": NamedRoom, "to": NamedRoom})


class RoomPair(_Ends, _Difference):
    """The paths that lead straight from one room to another, and the level difference of them all."""

    paths: list[RoomPath]
    is_helper: bool
    """Whether either room is a helper space, so that tables of Dr leave the pair out."""


class WindowChart(TypedDict):
    """Each of the two tables has a spectrum for each distance."""

    kind_label: Text
    distances_m: list[float]
    actual_distance_m: float
    bands_hz: list[int]
    reduction_db: list[Spectrum]
    level_difference_db: list[Spectrum]
    extrapolated: list[int]


@dataclass
class _Tally:
    """One path's row in the arrays, and the parts on its routes."""

    path: Path
    row: int
    route: dict[str, None] = field(default_factory=dict)


def all_room_pairs(solution: Solution) -> list[RoomPair]:
    fed = dict.fromkeys(path.to for path in solution.design.paths if path.to in solution.spaces.index)
    return room_pairs(solution, fed)


def room_pairs(solution: Solution, room_ids: Iterable[str]) -> list[RoomPair]:
    """Those that end in the rooms, but for rooms that are unfinished. `LookupError` if there is no such room."""
    spaces = solution.spaces
    tallies, ratios, heard = _tally_paths(solution, [spaces.index[name] for name in room_ids])
    pairs: dict[tuple[str, str], list[_Tally]] = {}
    for tally in tallies:
        pairs.setdefault((tally.path.from_, tally.path.to), []).append(tally)
    totals = [ratios[[tally.row for tally in some]].sum(axis=0) for some in pairs.values()]
    differences, lp_db = _differences(ratios), tenths(to_db(heard))

    def room(name: str) -> NamedRoom:
        return {"id": name, "name": spaces.rooms[spaces.index[name]].title}

    def listed(tally: _Tally) -> RoomPath:
        return {
            "id": tally.path.id,
            "name": tally.path.title,
            "kind": tally.path.kind_key,
            "kind_label": phrase(tally.path.label),
            **differences[tally.row],
            "lp_db": lp_db[tally.row],
            "route_ids": list(tally.route),
        }

    return [
        {
            "from": room(source),
            "to": room(to),
            "paths": list(map(listed, some)),
            "is_helper": not solution.helper_spaces.isdisjoint((source, to)),
            **total,
        }
        for ((source, to), some), total in zip(
            pairs.items(), _differences(np.reshape(totals, (-1, 8))), strict=True
        )
    ]


def _tally_paths(solution: Solution, rooms: list[int]) -> tuple[list[_Tally], Floats, Floats]:
    """The paths into the rooms; for each, the ratio of the two rooms' squared pressures, and what it brings."""
    spaces, graph = solution.spaces, solution.graph
    tallies: dict[str, _Tally] = {}
    rows, nodes, sources, losses_db, gains = [], [], [], [], []
    for hearing in (solution.hearing(r) for r in rooms if solution.complete[r]):
        for arrival, gain in zip(hearing.arrivals, hearing.gains, strict=True):
            if isinstance(path := arrival.part, Path) and path.from_ != OUTSIDE:
                is_first = path.id not in tallies
                tally = tallies.setdefault(path.id, _Tally(path, len(tallies)))
                loss_db, ids, start = _back_to_the_room(graph, arrival.node)
                if start != graph.room_node(path.from_):
                    # It starts at one source, and so says nothing of the two rooms. A ceiling that hears
                    # each source of its void apart counts once, as it would for the whole void.
                    is_ceiling = is_first and isinstance(path, Ceiling)
                    loss_db, ids = (
                        _ceiling_loss_db(graph, arrival.node) if is_ceiling else _NO_WAY_DB,
                        [path.id],
                    )
                tally.route |= dict.fromkeys(ids)
                rows.append(tally.row)
                nodes.append(arrival.node)
                sources.append(spaces.index[path.from_])
                losses_db.append(loss_db)
                gains.append(gain)
    ratios, heard = np.full((len(tallies), 8), _LEAST_RATIO), np.zeros((len(tallies), 8))
    if rows:
        np.add.at(ratios, rows, to_power(-np.array(losses_db)) * gains * spaces.absorption_m2[sources] / 4)
        np.add.at(heard, rows, solution.power[nodes] * gains)
    return list(tallies.values()), ratios, heard


def _ceiling_loss_db(graph: Graph, node: int) -> Floats:
    return total_loss_db([term for term in graph.links[node].terms if term.method is ATTENUATION])


def _back_to_the_room(graph: Graph, end: int) -> tuple[Floats, list[str], int | None]:
    """The loss of the links that lead to a node, their parts as sound meets them, and where they start."""
    loss_db, ids = np.zeros(8), []
    node: int | None = end
    while node is not None and (link := graph.links.get(node)):
        loss_db, node = loss_db + link.loss_db, link.start
        ids.append(link.part.id)
    return loss_db, ids[::-1], node


def _differences(ratios: Floats) -> list[_Difference]:
    differences_db = -to_db(ratios)
    grades = [grade_dr(each) for each in differences_db]
    curves_db = tenths(np.reshape([grade.curve_db for grade in grades], (-1, 8)))
    return [
        {
            "level_difference_db": difference_db,
            "grade": grade.label,
            "governing_band_hz": BANDS_HZ[grade.band],
            "curve_db": curve_db,
        }
        for difference_db, grade, curve_db in zip(tenths(differences_db), grades, curves_db, strict=True)
    ]


def window_chart(solution: Solution, path_id: str) -> WindowChart:
    graph = solution.graph
    path = next((link.part for link in graph.links.values() if link.part.id == path_id), None)
    if not isinstance(path, OpenWindows):
        raise LookupError(path_id)
    distances_m, areas_m2 = areas_against_distance(*path.layout)
    return {
        "kind_label": phrase(path.label),
        "distances_m": distances_m.round(3).tolist(),
        "actual_distance_m": round(path.distance_m, 3),
        "bands_hz": list(BANDS_HZ),
        "reduction_db": tenths(to_db(np.prod(path.areas_m2) / areas_m2)),
        "level_difference_db": tenths(to_db(graph.spaces.absorption_input(path.to).value / areas_m2)),
        "extrapolated": list(window_flanking(*path.layout).extrapolated),
    }

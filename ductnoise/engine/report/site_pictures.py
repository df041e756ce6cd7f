"""Data for pictures of the site: a contour map, and a section through a source and a receiver."""

from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.bands import Floats, floats
from ductnoise.acoustics.levels import dba, to_db, to_power
from ductnoise.engine.build.outdoors._propagation import cell_counts, propagate
from ductnoise.engine.build.outdoors.route import Route
from ductnoise.engine.build.outdoors.scene import Scene
from ductnoise.engine.plain import exact, tenths
from ductnoise.engine.report.level_map import LevelMap
from ductnoise.engine.report.sheet import RowRole
from ductnoise.engine.report.wording import Spectrum, Text, phrase
from ductnoise.engine.resolve.cases import on_times
from ductnoise.engine.solve.solution import Solution
from ductnoise.i18n import N_, Message

MAX_MAP_SIZE = 200
_WAVE_RAYS = 4000  # about as many as the wave model does in a few seconds
_MIN_WAVE_SIZE = 8
_NEAREST_M = 0.5
_MARGIN_M = 10.0


class SiteMap(LevelMap):
    note: Text


class SectionEnd(TypedDict):
    id: str
    name: str
    height_m: float


class CutBarrier(TypedDict):
    id: str
    name: str
    from_m: float
    to_m: float
    height_m: float
    path_difference_m: float
    governs: bool


class GroundStretch(TypedDict):
    from_m: float
    to_m: float
    flow_resistivity_kpa_s_m2: float


class SectionRow(TypedDict):
    role: RowRole
    label: Text
    values: Spectrum
    dba: float | None


class SiteSection(TypedDict):
    """The vertical plane through a source and a receiver. Distances are along the ground from the source."""

    source: SectionEnd
    receiver: SectionEnd
    distance_m: float
    barriers: list[CutBarrier]
    ground: list[GroundStretch]
    ray_m: list[list[float]]
    rows: list[SectionRow]


def site_map(
    solution: Solution,
    height_m: float = 1.5,
    bounds_m: Sequence[float] | None = None,
    size: int = 100,
) -> SiteMap:
    scene = Scene(solution.graph)
    x0, y0, x1, y1 = _bounds_m(scene) if bounds_m is None else bounds_m
    if not (
        0 <= height_m <= 1e5
        and -1e6 <= x0 < x1 <= 1e6
        and -1e6 <= y0 < y1 <= 1e6
        and 2 <= size <= MAX_MAP_SIZE
    ):
        raise ValueError(f"a map needs a height from 0, ascending bounds and a size from 2 to {MAX_MAP_SIZE}")
    notes = [N_("Near the ends of a long barrier the map reads low.")] if scene.site.barriers else []
    if scene.terrain.resistivity is not None and scene.emitters:
        cells = sum(
            np.prod(cell_counts(scene.terrain, e.radiator, floats([e.radiator.position_m]), rough=True))
            for e in scene.emitters
        )
        size = min(size, max(_MIN_WAVE_SIZE, int(np.sqrt(_WAVE_RAYS / cells))))
        notes.append(N_("With a ground type the map is coarse. Place a receiver wherever the level matters."))
    if any(each.assessment and each.assessment.credits_on_time for each in scene.site.receivers) and on_times(
        solution.design
    ):
        notes.append(
            N_(
                "The map is of all plant running, so an assessment's limit is raised by its credit for on-time."
            )
        )
    x_m, y_m = np.linspace(x0, x1, size), np.linspace(y0, y1, size)
    points_m = np.stack(np.meshgrid(x_m, y_m, [height_m]), axis=-1).reshape(-1, 3)
    if solution.withheld.spares_outdoors() and len(scene.emitters) == len(scene.outside):
        levels = _levels_dba(scene, solution.power, points_m)
    else:
        levels, notes = np.full(len(points_m), np.nan), [N_("No map yet: something outdoors is unfinished.")]
    limits = [
        round(limit.value - (limit.whole_after_db or 0) - limit.on_time_db, 1)  # as the criterion is written
        for each in solution.site_hearings
        for limit in each.criteria
        if limit.scheme == "dBA" and np.isfinite(limit.on_time_db)
    ]
    return {
        "x_m": x_m.round(3).tolist(),
        "y_m": y_m.round(3).tolist(),
        "height_m": height_m,
        "quantity": "dBA",
        "values": tenths(levels.reshape(size, size)),
        "limit": min(limits, default=None),
        "note": reduce(_followed_by, map(phrase, notes)) if notes else "",
    }


def _followed_by(first: Message, second: Message) -> Message:
    return Message("{first} {second}", first=first, second=second)


def _bounds_m(scene: Scene) -> list[float]:
    points = [receiver.position_m[:2] for receiver in scene.site.receivers]
    for emitter in scene.emitters:
        reach = max(emitter.radiator.sides_m) / 2
        points += [list(floats(emitter.radiator.position_m[:2]) + side * reach) for side in (-1, 1)]
    low, high = np.min(points or [[0, 0]], axis=0), np.max(points or [[0, 0]], axis=0)
    margin = max(_MARGIN_M, (high - low).max() / 4)
    return [*np.floor(low - margin).tolist(), *np.ceil(high + margin).tolist()]


def _levels_dba(scene: Scene, power: Floats, points_m: Floats) -> Floats:
    heard = np.zeros((len(points_m), 8))
    for emitter in scene.emitters:
        radiator = emitter.radiator
        # A grid point that falls on a source is heard from beside it.
        clear_m = points_m.copy()
        clear_m[radiator.distance_m(points_m) < _NEAREST_M] += 2 * _NEAREST_M * radiator.axes[2]
        loss_db = propagate(scene.terrain, radiator, clear_m, rough=True).total_db
        heard += power[emitter.arrival.node] * emitter.arrival.count * to_power(-loss_db)
    levels = dba(to_db(heard) - floats(scene.site.allowance_db or 0))
    for screen in scene.terrain.screens:
        if screen.obstacle.thickness_m:
            levels[screen.obstacle.contains(points_m)] = np.nan
    return levels


def site_section(solution: Solution, source_id: str, receiver_id: str) -> SiteSection:
    scene = Scene(solution.graph)
    emitter = next((each for each in scene.emitters if each.arrival.part.id == source_id), None)
    heard = {hearing.receiver.id for hearing in solution.site_hearings}
    receiver = next(
        (each for each in scene.site.receivers if each.id == receiver_id and each.id in heard), None
    )
    if emitter is None or receiver is None:
        raise LookupError(source_id if emitter is None else receiver_id)
    route, source = scene.route(emitter, receiver.position_m), emitter.arrival.part
    terms = scene.receiver_terms(emitter, receiver)
    lw_db = (
        to_db(solution.power[emitter.arrival.node])
        if solution.withheld.spares_outdoors()
        else np.full(8, np.nan)
    )
    lp_db = lw_db - sum(term.values for term in terms if term.role == "loss")
    rows: list[tuple[RowRole, str | Message, Floats, Floats | float]] = [
        ("level", N_("Sound power"), lw_db, dba(lw_db)),
        *((term.role, term.label or term.method.title, term.values, np.nan) for term in terms),
        ("level", N_("Sound pressure from this route"), lp_db, dba(lp_db)),
    ]
    return {
        "source": {"id": source.id, "name": source.title, "height_m": emitter.radiator.position_m[2]},
        "receiver": {"id": receiver.id, "name": receiver.title, "height_m": receiver.position_m[2]},
        "distance_m": round(float(route.ray.distance_m[0]), 3),
        "barriers": list(_cut_barriers(route)),
        "ground": list(_stretches(route)),
        "ray_m": exact(floats(_ray_m(route)).round(3)),
        "rows": [
            {"role": role, "label": phrase(label), "values": tenths(values), "dba": tenths(total)}
            for role, label, values, total in rows
        ],
    }


def _cut_barriers(route: Route) -> Iterator[CutBarrier]:
    source, receiver = route.radiator.position_m, route.point_m
    for barrier, screen in zip(route.barriers, route.terrain.screens, strict=True):
        difference_m = float(screen.obstacle.crossing(source, receiver).path_difference_m)
        if np.isfinite(difference_m):
            enter_m, leave_m = screen.obstacle.span_m(source, receiver)
            yield {
                "id": barrier.id,
                "name": barrier.title,
                "from_m": round(float(enter_m), 3),
                "to_m": round(float(leave_m), 3),
                "height_m": barrier.height_m,
                "path_difference_m": round(difference_m, 3),
                "governs": barrier is route.barrier,
            }


def _stretches(route: Route) -> Iterator[GroundStretch]:
    if route.terrain.resistivity is not None:
        ends, resistivities = route.ray.stretches
        edges_m = (np.append(0, ends[0]) * route.ray.distance_m[0]).round(3).tolist()
        for start, end, resistivity in zip(edges_m, edges_m[1:], resistivities[0].tolist(), strict=False):
            yield {"from_m": start, "to_m": end, "flow_resistivity_kpa_s_m2": resistivity}


def _ray_m(route: Route) -> list[tuple[float, float]]:
    ray, source_z, receiver_z = route.ray, route.radiator.position_m[2], route.point_m[2]
    edges = []
    if route.barrier is not None and ray.difference_m[0] > 0:
        top = route.barrier.height_m
        # The way over a block touches its near edge from below, and leaves its far edge downward.
        touched = [x for x, z in ((ray.near_m[0], source_z), (ray.far_m[0], receiver_z)) if z < top]
        edges = [(float(x), top) for x in dict.fromkeys(touched)]
    return [(0.0, source_z), *edges, (float(ray.distance_m[0]), receiver_z)]

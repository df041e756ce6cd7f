"""Flanking from one open window to another in the same facade."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from ductnoise.acoustics import open_windows
from ductnoise.acoustics.bands import Floats, Range, frozen
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.build.paths.base import graded
from ductnoise.engine.read.paths import OpenWindows, Pair
from ductnoise.engine.workings import OUT_OF_RANGE, Check, Input, Method, Term, band_list, range_message
from ductnoise.i18n import N_, Message, Quantity

#: Each different pair takes up to a second or two, once.
MAX_LAYOUTS = 40
_CHART_POINTS = 8
_CHART_REACH_M = 24.0
_CHART_LEAST_WALL_M = 0.5

FLANKING = Method(
    "open_window_flanking",
    N_("Flanking between open windows"),
    "ΔL = 10 lg(A1/T2); E = 10 lg(T2/T1); TR = 10 lg(S1 S2/(T2 · 1 m²))",
    N_("Tsuchiya, Fukuyama and Kawai, 開放窓を経由する側路伝搬音予測図表と実験的検証"),
    N_(
        "The boundary-integral method for a flat, thin, rigid facade and a diffuse source room, within about "
        "±2 dB of measurement. Reveals, sashes, balconies and reflections are left out. High bands follow the ray limit."
    ),
)
WINDOW_NOT_ABSORBING = Check(
    "window_exceeds_absorption",
    N_("A room absorbs less than its open window would"),
    N_("Count the open window in the room's absorption, with a coefficient of 1."),
)


def connect_windows(graph: Graph, paths: Sequence[OpenWindows]) -> None:
    too_many = len({path.layout for path in paths}) > MAX_LAYOUTS
    for path in paths:
        if not open_windows.wall_between_m(*path.layout) > 0:
            graph.refuse(
                path, "offset_m", Message("The two windows touch or overlap."), "impossible_geometry"
            )
        elif too_many:
            message = Message("A design holds at most {count} different pairs of windows.", count=MAX_LAYOUTS)
            graph.refuse(path, None, message, "too_many")
        else:
            _connect(graph, path)


def _connect(graph: Graph, path: OpenWindows) -> None:
    for check, message in _doubts(graph, path):
        graph.warn(check, path, message)
    found, absorption = (
        open_windows.window_flanking(*path.layout),
        graph.spaces.absorption_input(path.from_, "A1"),
    )
    sizes = [
        Input("S1", N_("Opening of the source room"), path.areas_m2[0], "m²"),
        Input("S2", N_("Opening of the receiving room"), path.areas_m2[1], "m²"),
        Input("d", N_("Offset, centre to centre"), path.distance_m, "m"),
        Input("τ1", N_("Transmission coefficient of the first opening"), found.transmission_coefficient),
    ]
    area = Input("T2", N_("Power entering, per unit of incident intensity"), found.transmission_area_m2, "m²")
    beyond = found.extrapolated
    terms = [
        Term("info", FLANKING, found.energy_ratio_db, sizes, N_("Energy ratio E"), beyond),
        Term("info", FLANKING, found.transmission_reduction_db, (), N_("Transmission reduction TR"), beyond),
        Term(
            "loss",
            FLANKING,
            to_db(absorption.value / area.value),
            [absorption, area],
            extrapolated=beyond,
        ),
        graded(to_db(graph.spaces.absorption_input(path.to).value / area.value)),
    ]
    graph.radiate(Arrival(graph.link(path, path.label, graph.room_node(path.from_), terms), path, path.to))


def _doubts(graph: Graph, path: OpenWindows) -> Iterator[tuple[Check, Message]]:
    sides = (*path.from_window_m, *path.to_window_m)
    for valid, values, quantity, unit in (
        (open_windows.CHECKED_SIDE_M, sorted(set(sides)), N_("A window's side"), "m"),
        (Range(0, open_windows.CHECKED_AREA_M2), [max(path.areas_m2)], N_("A window's area"), "m²"),
    ):
        yield from (
            (OUT_OF_RANGE, range_message(valid, v, quantity, unit)) for v in values if valid.excludes(v)
        )
    if (wall_m := open_windows.wall_between_m(*path.layout)) < open_windows.CHECKED_WALL_BETWEEN_M:
        message = Message(
            "The windows are {wall} apart; the method holds from {least}.",
            wall=Quantity(wall_m, "m"),
            least=Quantity(open_windows.CHECKED_WALL_BETWEEN_M, "m"),
        )
        yield OUT_OF_RANGE, message
    for room, area_m2 in zip((path.from_, path.to), path.areas_m2, strict=True):
        if (short := graph.spaces.absorption_input(room).value < area_m2).any():
            name = graph.spaces.rooms[graph.spaces.index[room]].title
            yield (
                WINDOW_NOT_ABSORBING,
                Message("{room}, at {bands} Hz.", room=name, bands=band_list(short)),
            )


@lru_cache(maxsize=64)
def areas_against_distance(from_window_m: Pair, to_window_m: Pair, offset_m: Pair) -> tuple[Floats, Floats]:
    """Distances in the direction of the offset, the actual one among them, and T2 at each."""
    actual_m = float(np.hypot(*offset_m))
    direction = np.divide(offset_m, actual_m)
    clear_m = np.add(from_window_m, to_window_m) / 2 + _CHART_LEAST_WALL_M
    nearest_m = min(reach / part for reach, part in zip(clear_m, direction, strict=True) if part > 0)
    others_m = np.geomspace(nearest_m, max(_CHART_REACH_M, 2 * actual_m), _CHART_POINTS).round(2)
    others_m = others_m[np.abs(np.log(others_m / actual_m)) > 0.1]
    offsets = [(x, y) for x, y in np.outer(others_m, direction).tolist()]
    areas = open_windows.transmission_areas_m2(from_window_m, to_window_m, offsets)
    actual = open_windows.window_flanking(from_window_m, to_window_m, offset_m).transmission_area_m2
    at = int(np.searchsorted(others_m, actual_m))
    return frozen(np.insert(others_m, at, actual_m)), frozen(np.insert(areas, at, actual, axis=0))

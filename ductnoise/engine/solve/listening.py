"""The room effect: from the power of everything that arrives in a room to the level at its listeners."""

import copy
import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ductnoise.acoustics import rooms
from ductnoise.acoustics.bands import Flags, Floats, Indexes, floats
from ductnoise.acoustics.criteria import Criterion
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.build import room_effects
from ductnoise.engine.build.assumed_bands import marked
from ductnoise.engine.build.graph import Graph, Probe
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.read.placement import Placed
from ductnoise.engine.time_limit import check_time
from ductnoise.engine.workings import OUT_OF_RANGE, Check, Notice, Term, range_message
from ductnoise.i18n import N_, Message

NO_DISTANCE = Check(
    "no_distance",
    N_("An outlet has no distance or position"),
    N_("Only the diffuse field is counted, so a listener near it hears more. Give its distance or position."),
    "assumption",
)
NEAREST_SEARCHED_M = 1.0  # the worst point is never taken closer to a source than this
_NEAREST_GIVEN_M = 0.05
_ANY_LEVEL = Criterion("dBA", 0)  # a room without a criterion is heard where it is loudest
_UNPLACED = Placed()
_SEARCH_STARTS = 24
_PAIRS_AT_ONCE = 200_000


class Listening:
    """All rooms at once. Arrivals are held sorted by room."""

    def __init__(self, graph: Graph, power: Floats) -> None:
        self.graph, self.spaces = graph, graph.spaces
        index = self.spaces.index
        self.arrivals = sorted(
            (a for a in graph.arrivals if a.space != OUTSIDE), key=lambda a: index[a.space]
        )
        self.room = np.array([index[arrival.space] for arrival in self.arrivals], dtype=np.intp)
        self.first = np.searchsorted(self.room, np.arange(len(self.spaces.rooms) + 1))
        self.limits = self.spaces.limits
        self.criteria = [limits[0] if limits else None for limits in self.limits]
        self.schultz = np.array([room.room_equation == "schultz" for room in self.spaces.rooms], dtype=bool)
        self._on_listeners: set[int] = set()
        self._place_arrivals()
        self._nodes = np.array([arrival.node for arrival in self.arrivals], dtype=np.intp)
        self.background = np.zeros((len(self.spaces.rooms), 8))
        self._with_background: set[int] = set()
        for r, room in enumerate(self.spaces.rooms):
            if room.background_lp_db is not None and room.add_background:
                self.background[r] = to_power(room.background_lp_db)
                self._with_background.add(r)
        self._hear(power)

    def with_power(self, power: Floats) -> "Listening":
        """The same rooms and arrivals, when the nodes hold other powers."""
        other = copy.copy(self)
        vars(other).pop("_at_results", None)
        other._hear(power)
        return other

    def _hear(self, power: Floats) -> None:
        self.power, self._arriving = power, power[self._nodes]
        self._everywhere = self.background.copy()
        np.add.at(self._everywhere, self.room, self._arriving * self._steady_gain)
        self._choose_listeners()

    def _place_arrivals(self) -> None:
        places = [arrival.placement or _UNPLACED for arrival in self.arrivals]
        nowhere = [np.nan] * 3
        self.count = np.array([arrival.count for arrival in self.arrivals], dtype=np.float64)
        self.q = np.array([place.q or 2.0 for place in places])
        self.distance_m = np.array([place.distance_m for place in places], dtype=np.float64)
        self.position_m = np.array([place.position_m or nowhere for place in places]).reshape(-1, 3)
        effect_db = rooms.diffuse_room_effect_db(absorption_m2=self.spaces.absorption_m2)[self.room]
        distant = np.flatnonzero(~np.isnan(self.distance_m))
        effect_db[distant] = self._effect_db(distant, self.distance_m[distant])
        self._steady_gain = to_power(-effect_db) * self.count[:, np.newaxis]
        self.placed = np.isnan(self.distance_m) & ~np.isnan(self.position_m[:, 0])
        for k, (arrival, place) in enumerate(zip(self.arrivals, places, strict=True)):
            if (arrival.effect or place.room_effect_db or arrival.count > 1) and (
                terms := self._fixed_terms(k)
            ):
                self._steady_gain[k], self.placed[k] = to_power(-sum(term.values for term in terms)), False
        self._steady_gain[self.placed] = 0
        self._placed = np.flatnonzero(self.placed)
        self._first_placed = np.searchsorted(self.room[self._placed], np.arange(len(self.spaces.rooms) + 1))

    def _fixed_terms(self, k: int) -> list[Term]:
        """The rows of an arrival whose room effect does not come from the room equation."""
        arrival, r = self.arrivals[k], self.room[k]
        place = arrival.placement or _UNPLACED
        if place.room_effect_db is not None:
            given = marked([room_effects.given(place.room_effect_db)], arrival.part)
            return [*given, *room_effects.like_sources(arrival.count)]
        if arrival.effect is not None:
            return [arrival.effect, *room_effects.like_sources(arrival.count)]
        unplaced = place.distance_m is None and place.position_m is None
        if self.schultz[r] and unplaced and arrival.count >= rooms.SCHULTZ_ARRAY_COUNT_RANGE.low:
            return [room_effects.schultz_array(self.spaces.rooms[r], arrival.count)]
        return []

    def _effect_db(self, k: Indexes, distance_m: Floats) -> Floats:
        r = self.room[k]
        effect_db = rooms.room_effect_db(
            distance_m=distance_m, room_constant_m2=self.spaces.constant_m2[r], q=self.q[k]
        )
        if (furnished := self.schultz[r]).any():
            effect_db[furnished] = rooms.schultz_room_effect_db(
                distance_m=distance_m[furnished], volume_m3=self.spaces.volume_m3[r[furnished]]
            )
        return effect_db

    def _distances_m(self, k: Indexes, points_m: Floats, searched: bool | Flags) -> Floats:
        apart: Floats = np.sqrt(((points_m - self.position_m[k]) ** 2).sum(axis=-1))
        if searched is False:
            self._on_listeners.update(k[apart < _NEAREST_GIVEN_M].tolist())
        return np.maximum(apart, np.where(searched, NEAREST_SEARCHED_M, _NEAREST_GIVEN_M))

    def heard_at(self, points_m: Floats, room: Indexes, *, searched: bool) -> Floats:
        """The squared pressure at points, each in its room."""
        heard = self._everywhere[room]
        sources = np.diff(self._first_placed)[room]
        step = max(1, _PAIRS_AT_ONCE // int(sources.max(initial=1) or 1))
        for start in range(0, len(room), step):
            check_time()
            points = start + np.flatnonzero(sources[start : start + step])
            if not len(points):
                continue
            offsets = np.cumsum(sources[points]) - sources[points]
            point = np.repeat(points, sources[points])
            within = np.arange(len(point)) - np.repeat(offsets, sources[points])
            k = self._placed[self._first_placed[room[point]] + within]
            gain = to_power(-self._effect_db(k, self._distances_m(k, points_m[point], searched)))
            heard[points] += np.add.reduceat(gain * self._arriving[k] * self.count[k, np.newaxis], offsets)
        return heard

    @cached_property
    def _yardsticks(self) -> tuple[Floats, Indexes]:
        """For each room and each of its criteria: weights on the bands' energies that give 1 at the limit, and
        whether the largest (0), the sum (1) or the middle bands' geometric mean (2) counts."""
        table, most = self.graph.design.settings.nc_table, max(map(len, self.limits))
        # Rooms share few sets of criteria, and those that are written alike are the same objects.
        keys = [tuple(map(id, limits)) for limits in self.limits]
        distinct = dict(zip(keys, self.limits, strict=True))
        padded = [(limits or [_ANY_LEVEL]) * max(most, 1) for limits in distinct.values()]
        kinds = {criterion: k for k, criterion in enumerate({each for limits in padded for each in limits})}
        weights_db = [-c.curve_db(table) if c.weights_db is None else c.weights_db - c.value for c in kinds]  # type: ignore[operator]
        rules = np.array(
            [2 if c.scheme == "RC" else int(c.weights_db is not None) for c in kinds], dtype=np.intp
        )
        rows = [[kinds[criterion] for criterion in limits[: max(most, 1)]] for limits in padded]
        row_of = dict(zip(distinct, range(len(rows)), strict=True))
        by_room = np.array(rows)[list(map(row_of.__getitem__, keys))]
        return to_power(weights_db)[by_room], rules[by_room]

    def _strain(self, heard: Floats, room: Indexes) -> Floats:
        """A number that grows as the least margin shrinks."""
        weights, rules = self._yardsticks
        weighted = heard[:, np.newaxis] * weights[room]
        by_rule = [weighted.max(axis=-1), weighted.sum(axis=-1), np.cbrt(weighted[..., 3:6].prod(axis=-1))]
        return floats(np.choose(rules[room], by_rule).max(axis=1))

    def _take_worst(self, points_m: Floats, room: Indexes, *, searched: bool) -> None:
        heard = self.heard_at(points_m, room, searched=searched)
        ranked = np.lexsort((-self._strain(heard, room), room))
        worst = ranked[np.flatnonzero(np.diff(room[ranked], prepend=-1))]
        self.listener_m[room[worst]], self.heard[room[worst]] = points_m[worst], heard[worst]

    def _choose_listeners(self) -> None:
        all_rooms = self.spaces.rooms
        self.heard = self._everywhere.copy()
        self.listener_m = np.full((len(all_rooms), 3), np.nan)
        given = np.bincount(self.spaces.listeners_room, minlength=len(all_rooms))
        if given.any():
            self._take_worst(self.spaces.listeners_m, self.spaces.listeners_room, searched=False)
        self.searched = (given == 0) & (np.diff(self._first_placed) > 0)
        if self.searched.any():
            self._search(np.flatnonzero(self.searched))

    def ear_height_m(self, r: int) -> float:
        room = self.spaces.rooms[r]
        return min(room.ear_height_m, room.height_m)

    def _search(self, chosen: Indexes) -> None:
        """Start from a grid and from under the loudest sources, then close in on the best point."""
        floor_m = self.spaces.size_m[:, :2]
        ear_m = np.array([self.ear_height_m(r) for r in range(len(floor_m))])

        def try_points(plan_m: Floats, room: Indexes) -> None:
            points = np.column_stack([self.spaces.nearest_inside(plan_m, room).round(2), ear_m[room]])
            self._take_worst(points, room, searched=True)

        k = self._placed[self.searched[self.room[self._placed]]]
        k = k[np.lexsort((-self._strain(self._arriving[k], self.room[k]), self.room[k]))]
        k = k[np.arange(len(k)) - np.searchsorted(self.room[k], self.room[k]) < _SEARCH_STARTS]
        grid = _square(np.linspace(0, 1, 5))
        grid_m = self.spaces.corner_m[chosen, np.newaxis] + floor_m[chosen, np.newaxis] * grid
        try_points(
            np.concatenate([self.position_m[k, :2], grid_m.reshape(-1, 2)]),
            np.concatenate([self.room[k], np.repeat(chosen, len(grid))]),
        )
        around = _square(np.array([0.0, -1.0, 1.0]))
        for step_m in (0.8, 0.8, 0.4, 0.2, 0.1, 0.05):
            nearby = self.listener_m[chosen, np.newaxis, :2] + step_m * around
            try_points(nearby.reshape(-1, 2), np.repeat(chosen, len(around)))

    def _gains(self, k: Indexes, points_m: Floats) -> tuple[Floats, Floats]:
        """Each arrival's distance and gain to its own point."""
        distance_m, gains, placed = self.distance_m[k], self._steady_gain[k], self.placed[k]
        k = k[placed]
        distance_m[placed] = self._distances_m(k, points_m[placed], self.searched[self.room[k]])
        gains[placed] = to_power(-self._effect_db(k, distance_m[placed])) * self.count[k, np.newaxis]
        return distance_m, gains

    @cached_property
    def _at_results(self) -> tuple[Floats, Floats]:
        return self._gains(np.arange(len(self.arrivals)), self.listener_m[self.room])

    def hearing(self, r: int, position_m: list[float] | None = None) -> Hearing:
        """How room r is heard at a point: by default, at the listener that gives its result."""
        k, searched = np.arange(self.first[r], self.first[r + 1]), bool(self.searched[r])
        if position_m is None:
            point = self.listener_m[r]
            distance_m, gains = (values[self.first[r] : self.first[r + 1]] for values in self._at_results)
        else:
            point = np.array(position_m, dtype=np.float64)
            distance_m, gains = self._gains(k, np.tile(point, (len(k), 1)))

        def explain(j: int) -> list[Term]:
            if terms := self._fixed_terms(k[j]):
                return terms
            effect = room_effects.by_equation(self.spaces, r, float(distance_m[j]), float(self.q[k[j]]))
            return [effect, *room_effects.like_sources(self.arrivals[k[j]].count)]

        return Hearing(
            self.spaces.rooms[r],
            "room",
            self.criteria[r],
            self.arrivals[self.first[r] : self.first[r + 1]],
            gains,
            explain,
            None if math.isnan(point[0]) else point.tolist(),
            searched,
            self.background[r] if r in self._with_background else None,
            self.limits[r][1:],
        )

    def probe_hearing(self, probe: Probe) -> Hearing:
        """A crosstalk target is judged where the speech is worst, wherever the plant is loudest."""
        table = self.graph.design.settings.nc_table

        def margin_db(hearing: Hearing) -> float:
            lp_db = to_db(hearing.heard(self.power))
            return min(float(criterion.margin_db(lp_db, table)) for criterion in hearing.criteria)

        hearings = self.probe_listeners(probe)
        return hearings[0] if len(hearings) == 1 else min(hearings, key=margin_db)

    def probe_listeners(self, probe: Probe) -> list[Hearing]:
        """At each of the receiving room's listeners, or else under each outlet by which the speech comes."""
        r = self.spaces.index[probe.path.to]
        points = self.spaces.rooms[r].listeners_m
        if self.searched[r]:
            places = (arrival.placement or _UNPLACED for arrival in probe.arrivals)
            plan_m = dict.fromkeys(tuple(place.position_m[:2]) for place in places if place.position_m)
            points = [[*point, self.ear_height_m(r)] for point in plan_m]
        heard = [self.hearing(r, point) for point in points] or [self.hearing(r)]
        return [self._as_probe(probe, room) for room in heard]

    @staticmethod
    def _as_probe(probe: Probe, room: Hearing) -> Hearing:
        row_of = {node: row for row, node in enumerate(room.nodes)}
        rows = [row_of[node] for node in probe.twins]
        return Hearing(
            probe.path,
            "crosstalk",
            probe.criteria[0],
            probe.arrivals,
            room.gains[rows],
            lambda j: room.explain(rows[j]),
            room.position_m,
            room.searched,
            further_criteria=probe.criteria[1:],
        )

    def refuse_impossible_places(self, skip: set[str | None]) -> None:
        """Refuse sources that lie outside their rooms or on a listener, except in the rooms to skip."""
        placed = self._placed
        beyond = self.spaces.excludes(self.position_m[placed], self.room[placed])
        for k in (*placed[beyond].tolist(), *self._on_listeners):
            room = self.spaces.rooms[self.room[k]]
            on_listener = Message("A listener of {room} stands on it.", room=room.title)
            if room.id not in skip:
                message = on_listener if k in self._on_listeners else room.outside_message()
                self.graph.refuse(self.arrivals[k].part, "position_m", message)

    def notices(self) -> Iterator[Notice]:
        too_large = self.schultz & rooms.SCHULTZ_VOLUME_RANGE_M3.excludes(self.spaces.volume_m3)
        for r in np.flatnonzero(too_large).tolist():
            message = range_message(
                rooms.SCHULTZ_VOLUME_RANGE_M3, self.spaces.volume_m3[r], N_("Volume"), "m³"
            )
            yield Notice(OUT_OF_RANGE, self.spaces.rooms[r].id, message)
        for k in np.flatnonzero(~self.placed & np.isnan(self.distance_m)).tolist():
            arrival = self.arrivals[k]
            if arrival.placement is not None and self.criteria[self.room[k]] and not self._fixed_terms(k):
                message = Message(
                    "It is heard in {room} through 4/A alone.", room=self.spaces.rooms[self.room[k]].title
                )
                yield Notice(NO_DISTANCE, arrival.part.id, message)


def _square(steps: Floats) -> Floats:
    return np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)

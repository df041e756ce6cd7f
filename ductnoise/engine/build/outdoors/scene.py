"""Everything that radiates outdoors, on the site as it stands, and the receivers that hear it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ductnoise.acoustics.bands import floats
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.acoustics.louvres import SIDE_RANGE_M
from ductnoise.acoustics.ratings import NC_RANGES
from ductnoise.acoustics.tables import load_table
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.build.outdoors import methods
from ductnoise.engine.build.outdoors._propagation import MAX_ROUTES, MIN_DISTANCE_M
from ductnoise.engine.build.outdoors.route import Route, allowance_terms
from ductnoise.engine.build.outdoors.terrain import Radiator, Terrain, site_range_messages
from ductnoise.engine.build.room_effects import like_sources
from ductnoise.engine.read.fields import OUTSIDE, Part
from ductnoise.engine.read.machines import RooftopUnit
from ductnoise.engine.read.paths import Partition
from ductnoise.engine.read.site import Barrier, Directed, Extent, Facing, Receiver, Site, Spread
from ductnoise.engine.time_limit import check_time
from ductnoise.engine.workings import OUT_OF_RANGE, UNUSED_FIELD, Check, Notice, Term
from ductnoise.i18n import Message, Quantity

SITE = "site"  # where a finding about the site's own fields is said to be
NO_POSITION = Message("Something outdoors needs a position on the site.")
_NEAREST_TO_A_POINT_M = 0.5
_IN_A_WALL = ("terminal", "partition")
_REFLECTION = Term("loss", methods.FACADE_REFLECTION, np.full(8, -to_db(2)))


@dataclass(frozen=True)
class Emitter:
    arrival: Arrival
    radiator: Radiator


class Scene:
    """Building one records the faults of the barriers and emitters, and leaves those out."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.site = site = graph.design.site or Site()
        self.barriers = [barrier for barrier in site.barriers if self._has_length(barrier)]
        self.terrain = Terrain.of(site.model_copy(update={"barriers": self.barriers}))
        self.outside = [arrival for arrival in graph.arrivals if arrival.space == OUTSIDE]
        self.is_heard = bool(site.receivers) or any(path.from_ == OUTSIDE for path in graph.design.paths)
        self.emitters = [emitter for arrival in self.outside if (emitter := self._emitter(arrival))]

    def route(self, emitter: Emitter, point_m: Sequence[float]) -> Route:
        return Route(self.terrain, self.barriers, emitter.radiator, tuple(point_m))

    def terms(
        self, emitter: Emitter, point_m: Sequence[float], allowance_db: list[float] | None
    ) -> list[Term]:
        """From the emitter's power to the pressure at a point."""
        return [
            *self.route(emitter, point_m).terms(),
            *allowance_terms(allowance_db or self.site.allowance_db),
            *like_sources(emitter.arrival.count),
        ]

    def receiver_terms(self, emitter: Emitter, receiver: Receiver) -> list[Term]:
        terms = self.terms(emitter, receiver.position_m, receiver.allowance_db)
        return [*terms, _REFLECTION] if receiver.facade_reflection else terms

    def can_listen(self, part: Part, point_m: list[float], emitters: Sequence[Emitter]) -> bool:
        """Whether a receiver or a facade can stand at a point. If not, it is refused."""
        if not self._can_stand(part, "position_m", point_m):
            return False
        for emitter in emitters:
            if (distance_m := emitter.radiator.distance_m(floats(point_m))) < MIN_DISTANCE_M:
                message = Message("It stands on the source {name}.", name=emitter.arrival.part.title)
                self.graph.refuse(part, "position_m", message, "impossible_geometry")
                return False
            if distance_m < _NEAREST_TO_A_POINT_M and emitter.radiator.extent is None:
                message = Message(
                    "It is {distance} from {name}, too near to count that as a point.",
                    distance=Quantity(float(distance_m), "m"),
                    name=emitter.arrival.part.title,
                )
                self.graph.warn(OUT_OF_RANGE, part, message)
        if self.barriers or self.site.ground is not None:
            routes = [(self.route(emitter, point_m), emitter.arrival.part) for emitter in emitters]
            self.graph.notices.append(partial(_route_notices, part, routes))
        return True

    def is_affordable(self, listeners: Sequence[Part]) -> bool:
        if len(listeners) * len(self.emitters) <= MAX_ROUTES:
            return True
        message = Message(
            "A site holds at most {count:,} pairs of a source and a receiver.", count=MAX_ROUTES
        )
        for listener in listeners:
            self.graph.refuse(listener, None, message, "too_many")
        return False

    def _has_length(self, barrier: Barrier) -> bool:
        if np.hypot(*np.subtract(barrier.end_m, barrier.start_m)) >= MIN_DISTANCE_M:
            return True
        self.graph.refuse(
            barrier, "end_m", Message("The barrier ends where it starts."), "impossible_geometry"
        )
        return False

    def _can_stand(self, part: Part, field: str, point_m: list[float]) -> bool:
        check_time()
        problem = Message("The height is below the ground.") if point_m[2] < 0 else None
        for barrier, screen in zip(self.barriers, self.terrain.screens, strict=True):
            if problem is None and screen.obstacle.contains(point_m):
                problem = Message("It stands inside the barrier {name}.", name=barrier.title)
        if problem is not None:
            self.graph.refuse(part, field, problem, "impossible_geometry")
        return problem is None

    def _emitter(self, arrival: Arrival) -> Emitter | None:
        part, place = arrival.part, arrival.placement
        field = "passes.position_m" if getattr(part, "passes", None) else "position_m"
        field = "site_position_m" if isinstance(part, RooftopUnit) else field
        if place is None or place.position_m is None:
            if self.is_heard:
                self.graph.refuse(part, field, NO_POSITION, "missing")
            return None
        if not self._can_stand(part, field, place.position_m):
            return None
        extent = place.extent if isinstance(place, Spread) else None
        if extent is not None and extent.shape != "line" and extent.width_m is None:
            self.graph.refuse(part, "extent.width_m", Message("A rectangle needs both its sides."), "missing")
            return None
        if (
            extent is not None
            and extent.shape == "wall"
            and (extent.width_m or 0) / 2 > place.position_m[2] + 1e-9
        ):
            message = Message("It reaches below the ground: its position is that of its middle.")
            self.graph.refuse(part, field, message, "impossible_geometry")
            return None
        if isinstance(place, Directed) and place.facing is not None:
            facing = self._with_sides(part, place.facing, extent)
            return (
                Emitter(arrival, Radiator(tuple(place.position_m), 1.0, extent, facing)) if facing else None
            )
        # A ground type accounts for the ground's reflection, which leaves Q to the other surfaces.
        on_a_surface = part.kind_key in _IN_A_WALL or (extent is not None and extent.shape != "line")
        q = 2.0 if self.site.ground is None or on_a_surface else 1.0
        return Emitter(arrival, Radiator(tuple(place.position_m), place.q or q, extent))

    def _with_sides(self, part: Part, facing: Facing, extent: Extent | None) -> Facing | None:
        """The face with the sides that it leaves to its part. If they are not known, the part is refused."""
        network, own_m = self.graph.network, (np.nan, np.nan)
        if extent is not None and extent.shape != "line":
            own_m = extent.length_m, extent.width_m or np.nan
        elif isinstance(part, Partition):
            own_m = (np.sqrt(part.area_m2),) * 2
        elif (i := network.index.get(part.id)) is not None:
            own_m = tuple(np.fmax([network.width_m[i], network.height_m[i]], network.diameter_m[i]))
        sides = {"width_m": facing.width_m or float(own_m[0]), "height_m": facing.height_m or float(own_m[1])}
        for field, side_m in sides.items():
            if np.isnan(side_m):
                message = Message("The directivity needs the size of its face.")
                self.graph.refuse(part, f"facing.{field}", message, "missing")
                return None
        return facing.model_copy(update=sides)


def hear_site(graph: Graph) -> list[Hearing]:
    """How each site receiver that can stand where it is hears everything outdoors."""
    scene = Scene(graph)
    graph.notices.append(partial(_site_notices, scene.site, scene.outside, scene.is_heard))
    graph.notices.append(partial(_small_faces, scene.emitters))
    receivers = scene.site.receivers if scene.is_affordable(scene.site.receivers) else []
    top = NC_RANGES[graph.design.settings.nc_table].high
    for receiver in receivers:
        for field, message in receiver.assessment.faults() if receiver.assessment else ():
            graph.refuse(receiver, f"assessment.{field}", message, "missing")
        if any(limit.scheme == "NC" and limit.value > top for limit in receiver.limits):
            graph.refuse(
                receiver, "criterion", Message("These NC curves end at NC-{top:g}.", top=top), "criterion"
            )
    return [
        _hearing(scene, each) for each in receivers if scene.can_listen(each, each.position_m, scene.emitters)
    ]


def _hearing(scene: Scene, receiver: Receiver) -> Hearing:
    emitters, point_m = scene.emitters, receiver.position_m
    losses_db = np.reshape([scene.route(emitter, point_m).losses.total_db for emitter in emitters], (-1, 8))
    losses_db += floats(receiver.allowance_db or scene.site.allowance_db or 0)
    losses_db += _REFLECTION.values * receiver.facade_reflection
    counts = floats([emitter.arrival.count for emitter in emitters])[:, np.newaxis]
    return Hearing(
        receiver,
        "site",
        receiver.limit,
        [emitter.arrival for emitter in emitters],
        to_power(-losses_db) * counts,
        lambda j: scene.receiver_terms(emitters[j], receiver),
        point_m,
        further_criteria=receiver.limits[1:],
    )


def _route_notices(part: Part, routes: Sequence[tuple[Route, Part]]) -> Iterator[Notice]:
    """One of each kind for each listener and barrier, from the source that the barrier screens most."""
    found: dict[tuple[Check, str], Message] = {}
    for route, source in sorted(routes, key=lambda pair: -pair[0].ray.difference_m[0]):
        for at, doubts in ((route.barrier, route.barrier_doubts()), (part, route.ground_doubts())):
            for check, doubt in doubts:
                message = Message(
                    "From {source} to {receiver}: {message}",
                    source=source.title,
                    receiver=part.title,
                    message=doubt,
                )
                found.setdefault((check, (at or part).id), message)
    yield from (Notice(check, at, message) for (check, at), message in found.items())


def _small_faces(emitters: Sequence[Emitter]) -> Iterator[Notice]:
    for emitter in emitters:
        if (face := emitter.radiator.facing) and SIDE_RANGE_M.excludes(
            side_m := min(face.width_m or 0, face.height_m or 0)
        ):
            message = Message(
                "Its face has a side of {side}. The table of directivity starts at {least}, which is used.",
                side=Quantity(side_m, "m"),
                least=Quantity(SIDE_RANGE_M.low, "m"),
            )
            yield Notice(OUT_OF_RANGE, emitter.arrival.part.id, message, "facing")


def _site_notices(site: Site, outside: Sequence[Arrival], is_heard: bool) -> Iterator[Notice]:
    if not is_heard:
        message = Message("The site has no receiver.")
        yield from (Notice(methods.NOT_HEARD, arrival.part.id, message) for arrival in outside)
    yield from (Notice(OUT_OF_RANGE, SITE, message) for message in site_range_messages(site))
    if site.barrier_allowance_db and (site.ground is not None or not site.barriers):
        message = Message("The barrier allowance applies only to barriers on a site without a ground type.")
        yield Notice(UNUSED_FIELD, SITE, message)
    for receiver in site.receivers:
        if receiver.facade_reflection and receiver.assessment and receiver.assessment.method != "japan":
            yield Notice(methods.NOT_FREE_FIELD, receiver.id, Message("It adds 3 dB."), "facade_reflection")
        if zone := _preset_zone(receiver):
            row = load_table("outdoor_limits").row(zone)
            if row["dba"] != row["dba_high"]:
                message = Message("The law allows {low} to {high} dBA.", low=row["dba"], high=row["dba_high"])
                yield Notice(methods.ZONE_LIMIT, receiver.id, message)


def _preset_zone(receiver: Receiver) -> str | None:
    """The row of the Japanese limits whose strict end a receiver is held to."""
    if (assessment := receiver.assessment) is None:
        return receiver.zone if receiver.criterion is None else None
    is_preset = assessment.method == "japan" and assessment.limit_dba is None and assessment.criterion
    return assessment.zone_key if is_preset else None

"""A wall, floor, ceiling, facade or louvre between two spaces."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.acoustics.partitions import level_difference_db
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.build.outdoors.scene import NO_POSITION, Scene
from ductnoise.engine.build.paths.base import graded
from ductnoise.engine.build.paths.openings import opening_areas
from ductnoise.engine.build.paths.panels import panel_assumptions, panel_terms, transmission_loss_db
from ductnoise.engine.build.spaces import Spaces
from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.read.panels import panel_faults
from ductnoise.engine.read.paths import Partition, Path
from ductnoise.engine.read.site import Spread
from ductnoise.engine.workings import GUIDE, Check, Input, Method, Term
from ductnoise.i18n import N_, Message, Quantity

INCIDENT = Method(
    "partition_incident",
    N_("Share that strikes the partition"),
    "ΔL = −10 lg(S/A1)",
    GUIDE,
    N_("The source room's field is diffuse. Sound by way of the structure is not counted."),
)
FACING = Method(
    "facade_facing",
    N_("Power that strikes the facade, from a source facing it"),
    "ΔL = −10 lg S",
    GUIDE,
    N_("From the free-field level at the facade's middle, so that indoors Lp + 10 lg(4S/A) − TL results."),
)
ALL_ROUND = Method(
    "facade_diffuse", N_("Power that strikes the facade, from a diffuse field"), "ΔL = −10 lg(S/4)", GUIDE
)
PANEL_ASSUMED = Check(
    "transmission_loss_assumed",
    N_("A transmission loss is estimated"),
    N_("Enter tested values if this path matters to a room."),
    "assumption",
)
LARGER_THAN_ROOM = Check(
    "partition_exceeds_room",
    N_("A partition is larger than its room"),
    N_("Check the panels' areas and the room's size."),
)
_ROUNDING = 1.05  # an enclosure's panels may be measured from outside


def escaping_areas(paths: Sequence[Path]) -> dict[str, Floats]:
    """By room id, the ΣSτ of the finished partitions and the openings that lead out of it."""
    walls = [
        path
        for path in paths
        if isinstance(path, Partition) and path.from_ != OUTSIDE and not any(panel_faults(path.panels))
    ]
    rows = {room: row for row, room in enumerate({wall.from_: 0 for wall in walls})}
    area_m2, loss_db = _areas_and_losses(walls)
    total_m2 = np.zeros((len(rows), 8))
    np.add.at(total_m2, [rows[wall.from_] for wall in walls], area_m2 * to_power(-loss_db))
    areas_m2 = dict(zip(rows, total_m2, strict=True))
    return areas_m2 | {
        room: areas_m2.get(room, 0) + open_m2 for room, open_m2 in opening_areas(paths).items()
    }


def _areas_and_losses(walls: Sequence[Partition]) -> tuple[Floats, Floats]:
    area_m2 = np.reshape([wall.area_m2 for wall in walls], (-1, 1))
    return area_m2, np.reshape([transmission_loss_db(wall.panels) for wall in walls], (-1, 8))


def connect_partitions(graph: Graph, paths: Sequence[Partition]) -> None:
    walls = [path for path in paths if _check(graph, path) and path.from_ != OUTSIDE]
    area_m2, loss_db = _areas_and_losses(walls)
    absorption_m2 = graph.spaces.absorption_m2[[graph.spaces.index[wall.from_] for wall in walls]]
    incident_db = to_db(absorption_m2 / area_m2)
    for wall, share_db, total_db in zip(walls, incident_db, incident_db + loss_db, strict=True):
        explain = partial(_terms, graph.spaces, wall, share_db)
        node = graph.link_unexplained(wall, wall.label, graph.room_node(wall.from_), total_db, explain)
        place = (
            Spread(position_m=wall.position_m, q=wall.q, extent=wall.extent, facing=wall.facing)
            if wall.to == OUTSIDE
            else None
        )
        graph.radiate(Arrival(node, wall, wall.to, place))
    if facades := [path for path in paths if path.from_ == OUTSIDE]:
        _connect_facades(graph, facades)  # last, once everything outdoors is known


def _check(graph: Graph, path: Partition) -> bool:
    """Whether it can be calculated. Its faults and doubts are recorded."""
    if faults := list(panel_faults(path.panels)):
        for field, message in faults:
            graph.refuse(path, field, message)
        return False
    for message in panel_assumptions(path.panels):
        graph.warn(PANEL_ASSUMED, path, message)
    area_m2 = path.area_m2
    for r in (graph.spaces.index[end] for end in (path.from_, path.to) if end != OUTSIDE):
        if area_m2 > _ROUNDING * (surface_m2 := graph.spaces.surface_m2[r]):
            message = Message(
                "It has {area}, but all the surfaces of {room} have {surface}.",
                area=Quantity(area_m2, "m²"),
                room=graph.spaces.rooms[r].title,
                surface=Quantity(surface_m2, "m²"),
            )
            graph.warn(LARGER_THAN_ROOM, path, message)
    return True


def _terms(spaces: Spaces, wall: Partition, incident_db: Floats) -> list[Term]:
    inputs = [Input("S", N_("Area"), wall.area_m2, "m²"), spaces.absorption_input(wall.from_, "A1")]
    terms = [Term("loss", INCIDENT, incident_db, inputs), *panel_terms(wall.panels)]
    if wall.to != OUTSIDE:
        difference_db = level_difference_db(
            terms[-1].values,
            area_m2=wall.area_m2,
            receiving_absorption_m2=spaces.absorption_input(wall.to).value,
        )
        terms.append(graded(difference_db))
    return terms


def _connect_facades(graph: Graph, facades: Sequence[Partition]) -> None:
    """Let in the sound of everything outdoors, but for that of the room's own walls."""
    scene = Scene(graph)
    for facade in facades if scene.is_affordable(facades) else ():
        if facade.position_m is None:
            graph.refuse(facade, "position_m", NO_POSITION, "missing")
            continue
        emitters = [e for e in scene.emitters if getattr(e.arrival.part, "from_", None) != facade.to]
        if any(panel_faults(facade.panels)) or not scene.can_listen(facade, facade.position_m, emitters):
            continue
        method, share = (FACING, 1) if facade.incidence == "facing" else (ALL_ROUND, 1 / 4)
        area = Input("S", N_("Area"), facade.area_m2, "m²")
        inward = [
            Term("loss", method, -to_db(np.full(8, share * facade.area_m2)), [area]),
            *panel_terms(facade.panels),
        ]
        for emitter in emitters:
            label = Message("Facade, from {source}", source=emitter.arrival.part.title)
            terms = [*scene.terms(emitter, facade.position_m, None), *inward]
            graph.radiate(Arrival(graph.link(facade, label, emitter.arrival.node, terms), facade, facade.to))

"""A wall, floor, ceiling, facade or louvre between two spaces."""

from collections.abc import Sequence

import numpy as np

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.acoustics.partitions import level_difference_db
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.build.outdoors.scene import NO_POSITION, Scene
from ductnoise.engine.build.paths.base import graded
from ductnoise.engine.build.paths.panels import panel_assumptions, panel_terms
from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.read.panels import panel_faults
from ductnoise.engine.read.paths import Partition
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


def open_area_m2(path: Partition) -> Floats:
    """ΣSτ; nothing while a panel is unfinished."""
    if any(panel_faults(path.panels)):
        return np.zeros(8)
    return path.area_m2 * to_power(-panel_terms(path.panels)[-1].values)


def connect_partitions(graph: Graph, paths: Sequence[Partition]) -> None:
    for path in paths:
        _connect(graph, path)
    if facades := [path for path in paths if path.from_ == OUTSIDE]:
        _connect_facades(graph, facades)


def _connect(graph: Graph, path: Partition) -> None:
    faults = list(panel_faults(path.panels))
    for field, message in faults:
        graph.refuse(path, field, message)
    if faults:
        return
    for message in panel_assumptions(path.panels):
        graph.warn(PANEL_ASSUMED, path, message)
    for r in (graph.spaces.index[end] for end in (path.from_, path.to) if end != OUTSIDE):
        if path.area_m2 > _ROUNDING * (surface_m2 := graph.spaces.surface_m2[r]):
            message = Message(
                "It has {area}, but all the surfaces of {room} have {surface}.",
                area=Quantity(path.area_m2, "m²"),
                room=graph.spaces.rooms[r].title,
                surface=Quantity(surface_m2, "m²"),
            )
            graph.warn(LARGER_THAN_ROOM, path, message)
    if path.from_ == OUTSIDE:
        return  # by `_connect_facades`, once everything outdoors is known
    area, absorption = (
        Input("S", N_("Area"), path.area_m2, "m²"),
        graph.spaces.absorption_input(path.from_, "A1"),
    )
    terms = [Term("loss", INCIDENT, to_db(absorption.value / path.area_m2), [area, absorption])]
    terms += panel_terms(path.panels)
    place = None
    if path.to == OUTSIDE:
        place = Spread(position_m=path.position_m, q=path.q, extent=path.extent)
    else:
        receiving_m2 = graph.spaces.absorption_input(path.to).value
        terms.append(
            graded(
                level_difference_db(
                    terms[-1].values, area_m2=path.area_m2, receiving_absorption_m2=receiving_m2
                )
            )
        )
    graph.radiate(
        Arrival(graph.link(path, path.label, graph.room_node(path.from_), terms), path, path.to, place)
    )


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

"""Break-out and break-in where a duct or silencer passes through a room."""

import numpy as np

from ductnoise.acoustics import duct_walls, rooms
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.build.paths.duct_wall import DuctWall
from ductnoise.engine.build.room_effects import DIFFUSE
from ductnoise.engine.read.fields import OUTSIDE, unused_message
from ductnoise.engine.read.passes import Passes
from ductnoise.engine.read.site import Extent, Spread
from ductnoise.engine.workings import ASHRAE, UNUSED_FIELD, Check, Input, Method, Term
from ductnoise.i18n import N_, Message

EXPOSED = Method(
    "exposed_duct",
    N_("Room effect of an exposed duct"),
    "ΔL = −10 lg[1/(π r max(L, 2r)) + 4/R]",
    ASHRAE,
    N_(
        "A half cylinder out to half the duct's length, a point beyond. Recalled, and not checked in the handbook."
    ),
    estimate=True,
)
NO_BREAK_IN = Check(
    "no_break_in_outdoors",
    N_("No sound is taken to enter a duct outdoors"),
    N_("If it runs past loud plant, add what breaks in as a custom element's generated noise."),
    "assumption",
)


def connect_passes(graph: Graph, element: int, passes: Passes, length_m: float | None) -> None:
    """Break-out leaves the power entering the element unreduced, and break-in joins that leaving it."""
    part = graph.network.elements[element]
    if not graph.has_space(part, "passes.room", passes.room):
        return
    if length_m is None:
        graph.refuse(part, "length_m", Message("Break-out and break-in need its length."), "missing")
        return
    wall = DuctWall(graph, element, passes, length_m)
    if not wall.check() or not length_m:
        return
    for field in passes.unused():
        graph.warn(UNUSED_FIELD, part, unused_message(passes, field, "passes."))
    node = graph.link(part, N_("Break-out"), graph.entering(element), wall.outward())
    if passes.room == OUTSIDE:
        line = Extent(shape="line", length_m=float(np.clip(length_m, 0.01, 2000)), angle_deg=passes.angle_deg)
        graph.warn(NO_BREAK_IN, part, Message("Only its break-out is counted."))
        graph.radiate(Arrival(node, part, OUTSIDE, Spread(position_m=passes.position_m, extent=line)))
        return
    graph.radiate(Arrival(node, part, passes.room, effect=_exposed(graph, passes, length_m)))
    absorption = graph.spaces.absorption_input(passes.room)
    around = Term("loss", DIFFUSE, rooms.diffuse_room_effect_db(absorption_m2=absorption.value), [absorption])
    inward = graph.link(part, N_("Break-in"), graph.room_node(passes.room), [around, *wall.inward()])
    graph.join(inward, graph.leaving(element))


def _exposed(graph: Graph, passes: Passes, length_m: float) -> Term | None:
    if (distance_m := passes.exposed_distance_m) is None:
        return None
    direct_db = duct_walls.exposed_duct_loss_db(distance_m=distance_m, length_m=max(length_m, 2 * distance_m))
    constant_m2 = graph.spaces.constant_m2[graph.spaces.index[passes.room]]
    inputs = [
        Input("r", N_("Distance to the listener"), distance_m, "m"),
        Input("L", N_("Length"), length_m, "m"),
        Input("R", N_("Room constant"), constant_m2, "m²"),
    ]
    return Term("loss", EXPOSED, -to_db(to_power(-direct_db) + 4 / constant_m2), inputs)

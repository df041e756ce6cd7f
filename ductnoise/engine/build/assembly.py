"""Putting a design's parts together as its graph."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ductnoise.acoustics.bands import Flags
from ductnoise.acoustics.ratings import NC_RANGES
from ductnoise.engine.build.adjustments import adjust_duct_losses, adjust_the_rest
from ductnoise.engine.build.assumed_bands import filled_band_notices
from ductnoise.engine.build.batch import Batch
from ductnoise.engine.build.effects import Effects
from ductnoise.engine.build.elements import PHYSICS
from ductnoise.engine.build.elements.base import ElementPhysics
from ductnoise.engine.build.graph import Graph
from ductnoise.engine.build.machines import connect_machine, machine_faults
from ductnoise.engine.build.paths import connect_paths
from ductnoise.engine.build.paths.partition import escaping_areas
from ductnoise.engine.build.sources import connect_source
from ductnoise.engine.build.spaces import Spaces
from ductnoise.engine.read.design import Design
from ductnoise.engine.read.elements.fan import Fan
from ductnoise.engine.read.faults import Fault, new_faults, quoted, with_suggestion
from ductnoise.engine.read.machines import Machine
from ductnoise.engine.resolve.network import Network
from ductnoise.i18n import Message


class Assembly(NamedTuple):
    graph: Graph
    sound: Flags  # for each element, whether its system is free of faults, and so was evaluated
    faults: list[Fault]  # all those that kept something out of the graph; the graph lists those found since


def assemble(design: Design, network: Network, faults: list[Fault], spaces: Spaces | None = None) -> Assembly:
    """The graph of all that can be calculated of a design, given the faults found in reading it."""
    effects = Effects(design, network)
    batches: list[tuple[type[ElementPhysics[Any]], Batch[Any]]] = [
        (PHYSICS[kind.key()], Batch(effects, np.array(members), network.read_fields[kind]))
        for kind, members in network.kinds.items()
        if kind.key() in PHYSICS  # a stand-in has none
    ]
    for physics, batch in batches:
        physics.check(batch)
    spaces = spaces or Spaces(design.rooms, escaping_areas(design.paths))
    faults = faults + new_faults(faults, [*network.faults, *spaces.faults, *_design_faults(design, spaces)])
    faults += _machine_faults(effects, {fault.at for fault in faults})

    sound = _sound_elements(network, faults)
    graph = Graph(design, network, effects, spaces)
    graph.notices.append(partial(filled_band_notices, design))
    graph.unfinished.update(design.systems[s].id for s in set(network.system_of[~sound].tolist()))
    batches = [(physics, some) for physics, batch in batches if len(some := batch.where(sound[batch.index]))]
    for physics, batch in batches:
        physics.evaluate(batch)
    adjust_duct_losses(graph)
    for physics, batch in batches:
        physics.connect(batch, graph)
    faulty = {fault.at for fault in faults}
    for source in design.sources:
        if not isinstance(source, Machine):
            connect_source(graph, source)
        elif source.id not in faulty:
            connect_machine(graph, source)
    connect_paths(graph)
    adjust_the_rest(graph)
    return Assembly(graph, sound, faults)


def _design_faults(design: Design, spaces: Spaces) -> Iterator[Fault]:
    for system in design.systems:
        if not system.elements:
            yield Fault("missing", system.id, "elements", Message("The system has no elements yet."))
    top = NC_RANGES[design.settings.nc_table].high
    message = Message("These NC curves end at NC-{top:g}.", top=top)
    for room, limits in zip(design.rooms, spaces.limits, strict=True):
        for limit in limits:
            if limit.value > top and limit.scheme == "NC":
                field = "criterion" if limit is limits[0] and room.criterion else "criteria"
                yield Fault("criterion", room.id, field, message)


def _machine_faults(effects: Effects, faulty: set[str | None]) -> Iterator[Fault]:
    running, network = effects.running, effects.network
    for name, fans in list(running.fans_of_machine.items()):
        if name is not None and name not in running.machines and name not in faulty:
            message = with_suggestion(
                Message("There is no machine {name}.", name=quoted(name)), name, running.machines
            )
            yield from (Fault("unknown_element", network.elements[i].id, "machine", message) for i in fans)
    yield from machine_faults(running, network)


def _sound_elements(network: Network, faults: list[Fault]) -> Flags:
    """One fault leaves a system's flows unknown, so none of that system is evaluated."""
    places = {fault.at for fault in faults}
    fans = (network.fields[i] for i in network.kinds.get(Fan, ()))
    places |= {fan["id"] for fan in fans if fan["machine"] is not None and fan["machine"] in places}
    sound = [
        not places or (system.id not in places and places.isdisjoint(part.id for part in system.elements))
        for system in network.systems
    ]
    return np.array(sound, dtype=bool)[network.system_of]

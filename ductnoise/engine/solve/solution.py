"""From a design file to the power at every node and the level at every receiver."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats
from ductnoise.acoustics.criteria import Criterion
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.assembly import assemble
from ductnoise.engine.build.effects import Effects
from ductnoise.engine.build.graph import Graph
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.build.outdoors.scene import hear_site
from ductnoise.engine.build.spaces import Spaces
from ductnoise.engine.read.design import Design
from ductnoise.engine.read.faults import Fault, new_faults
from ductnoise.engine.read.fields import Part
from ductnoise.engine.read.paths import Ceiling
from ductnoise.engine.read.validation import read_design
from ductnoise.engine.resolve.cases import raw_in_case
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.resolve.operation import Operation
from ductnoise.engine.resolve.plan import with_plan_figures
from ductnoise.engine.solve.listening import Listening
from ductnoise.engine.solve.pressure import SystemPressure, system_pressures
from ductnoise.engine.solve.solver import Solver
from ductnoise.engine.solve.verdicts import Verdicts
from ductnoise.engine.solve.withheld import Withheld, unknown_rooms
from ductnoise.engine.time_limit import check_time
from ductnoise.i18n import Message


@dataclass(frozen=True)
class Solution:
    """Everything that can be calculated of a design in one case.

    Receivers are numbered: the rooms, then the site's, then the crosstalk paths that have a target.
    """

    graph: Graph
    sound: Flags  # for each element, whether its system is free of faults
    solver: Solver
    power: Floats  # at each node, in picowatts
    listening: Listening
    site_hearings: list[Hearing]
    probe_hearings: list[Hearing]
    verdicts: Verdicts
    faults: list[Fault]
    withheld: Withheld

    @property
    def design(self) -> Design:
        return self.graph.design

    @property
    def network(self) -> Network:
        return self.graph.network

    @property
    def effects(self) -> Effects:
        return self.graph.effects

    @property
    def spaces(self) -> Spaces:
        return self.graph.spaces

    @property
    def criteria(self) -> list[Criterion | None]:
        return self.verdicts.criteria

    @cached_property
    def receivers(self) -> list[Part]:
        return [*self.design.rooms, *(hearing.receiver for hearing in self._other_hearings)]

    @cached_property
    def complete(self) -> list[bool]:
        """For each receiver, whether no fault reaches it."""
        return [self.withheld.spares(receiver) for receiver in self.receivers]

    @cached_property
    def receiver_index(self) -> dict[str, int]:
        return {receiver.id: r for r, receiver in enumerate(self.receivers)}

    @cached_property
    def pressures(self) -> dict[str, SystemPressure]:
        return system_pressures(self.effects)

    @cached_property
    def hearings(self) -> list[Hearing]:
        return [self.hearing(r) for r in range(len(self.receivers))]

    @cached_property
    def helper_spaces(self) -> set[str]:
        """Voids, plant rooms and enclosures without a criterion. They carry sound, but nobody asks for their rating."""
        voids = {path.from_ for path in self.design.paths if isinstance(path, Ceiling)}
        return {room.id for room in self.design.rooms if (room.role or room.id in voids) and not room.limits}

    @cached_property
    def _other_hearings(self) -> list[Hearing]:
        return self.site_hearings + self.probe_hearings

    def with_site_criteria(self, criteria: Mapping[str, Sequence[Criterion]]) -> "Solution":
        """The same levels, with some of the site's receivers held to other criteria."""
        hearings = [
            hearing
            if (some := criteria.get(hearing.receiver.id)) is None
            else replace(hearing, criterion=some[0] if some else None, further_criteria=some[1:])
            for hearing in self.site_hearings
        ]
        return replace(
            self, site_hearings=hearings, verdicts=_verdicts(self.listening, hearings + self.probe_hearings)
        )

    def hearing(self, r: int) -> Hearing:
        rooms = len(self.design.rooms)
        return self.listening.hearing(r) if r < rooms else self._other_hearings[r - rooms]


def solve_design(raw: Any) -> Solution:
    """Take a design file, valid or not, through the first four stages as it is drawn."""
    design, faults = read_design(raw)
    return solve_plain(raw, design, Operation(), faults)


def solve_plain(
    raw: Any,
    design: Design,
    operation: Operation,
    faults: list[Fault],
    drawn: Network | None = None,
    spaces: Spaces | None = None,
) -> Solution:
    """Solve one case of the file `raw`, given the faults found in reading and resolving it.

    The network as `drawn`, and the `spaces` of the same rooms and paths, only save time.
    """
    check_time()
    design = with_plan_figures(design)
    network = drawn.in_case(design.systems, operation) if drawn else Network(design.systems, operation)
    graph, sound, faults = assemble(design, network, faults, spaces)
    solver = _settled_solver(graph)
    power = solver.powers()

    listening = Listening(graph, power)
    listening.refuse_impossible_places({fault.at for fault in faults})
    site_hearings = hear_site(graph)
    probe_hearings = [listening.probe_hearing(probe) for probe in graph.probes]
    verdicts = _verdicts(listening, site_hearings + probe_hearings)

    faults += new_faults(faults, graph.faults)
    if faults:
        raw = raw_in_case(raw, operation.case)
        faults += new_faults(faults, list(unknown_rooms(raw, graph)))
    withheld = Withheld(raw, graph, faults)
    return Solution(
        graph, sound, solver, power, listening, site_hearings, probe_hearings, verdicts, faults, withheld
    )


def _verdicts(listening: Listening, others: list[Hearing]) -> Verdicts:
    heard = np.vstack([listening.heard, *(hearing.heard(listening.power) for hearing in others)])
    limits = listening.limits + [hearing.criteria for hearing in others]
    further = {r: some[1:] for r, some in enumerate(limits) if len(some) > 1}
    return Verdicts(
        to_db(heard), [some[0] if some else None for some in limits], listening.graph.design.settings, further
    )


def _settled_solver(graph: Graph) -> Solver:
    """A solver for the graph, once every loop that gains power has been refused and cut."""
    solver = Solver(graph)
    while loops := solver.runaway_loops():
        for loop in loops:
            rooms = [part for node in loop.tolist() if (part := graph.part_at(node)).kind_key == "room"]
            message = Message(
                "Sound gains power each time round these rooms: {rooms}. Check their absorption and paths.",
                rooms=", ".join(room.id for room in rooms),
            )
            graph.refuse(rooms[0] if rooms else graph.part_at(int(loop[0])), None, message, "loop_gain")
        solver = Solver(graph, np.concatenate([solver.cut, *loops]))
    return solver

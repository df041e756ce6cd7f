"""The uncertain inputs of a solved case, and how much each receiver depends on each of them."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ductnoise.acoustics.bands import Floats, Indexes
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.build.uncertain_inputs import UncertainInput, UncertainInputs
from ductnoise.engine.read.paths import Crosstalk
from ductnoise.engine.solve.solution import Solution

EXACT = -1  # in place of an input's number, where nothing is in doubt
_CELLS_AT_ONCE = 4_000_000


class Ears(NamedTuple):
    """The last edges, from the nodes that are heard to the points that hear them."""

    start: Indexes
    ear: Indexes
    gain: Floats
    input: Indexes


class Doubts:
    """Inputs are numbered as in `inputs`. Each edge and each injection depends on one of them at most.

    An input's error x is counted in the direction of louder: more noise, or less loss.
    """

    def __init__(self, solution: Solution, *, defaults: bool = False) -> None:
        """`defaults` keeps the default deviations even where the design's settings turn them off."""
        self.solution, graph = solution, solution.graph
        found = UncertainInputs(graph, with_defaults=defaults or solution.design.settings.default_uncertainty)
        rooms = graph.spaces.rooms
        effects = [
            found.effect_of(rooms[graph.spaces.index[each.to]])
            if isinstance(each, Crosstalk)
            else found.effect_of(each, outdoors=r >= len(rooms))
            for r, each in enumerate(solution.receivers)
        ]
        self.inputs: list[UncertainInput] = found.all
        self.u_db: Floats = np.reshape([each.deviation_db for each in self.inputs], (-1, 8))
        self.spare_db: Floats = np.reshape([each.spare_db for each in self.inputs], (-1, 8))
        number = {each: k for k, each in enumerate(self.inputs)}
        self._effects = [number[each] for each in effects]

        #: For each node, the input that is its noise.
        self.node_input: Indexes = np.full(graph.size, EXACT)
        leading_to, self._ceiling_at = np.full((2, graph.size), EXACT)
        for k, each in enumerate(self.inputs):
            (self.node_input if each.is_noise else leading_to)[each.nodes] = k
        for node, each in found.ceilings.items():
            self._ceiling_at[node] = number[each]
        start, end, _ = solution.solver.edges
        n = graph.network.size
        is_join = (end < 2 * n) & (start >= 2 * n)
        into_room = (end >= 2 * n) & (end < 2 * n + len(rooms))
        #: For each of the solver's edges, the input that is its loss.
        self.edge_input: Indexes = np.select(
            [is_join, into_room], [np.full(len(end), EXACT), self._ceiling_at[start]], leading_to[end]
        )

    @cached_property
    def draws(self) -> tuple[list[str], Indexes]:
        """The keys of the draws, and the place among them of each input's."""
        places: dict[str, int] = {}
        of_input = [places.setdefault(each.draw, len(places)) for each in self.inputs]
        return list(places), np.array(of_input, dtype=np.intp)

    def ears(self, hearings: Sequence[tuple[int, Hearing]]) -> Ears:
        """For some ways of hearing, each with its receiver's number."""
        start = np.array([node for _, hearing in hearings for node in hearing.nodes], dtype=np.intp)
        ear = np.repeat(np.arange(len(hearings)), [len(hearing.arrivals) for _, hearing in hearings])
        effect = np.array([self._effects[r] for r, _ in hearings], dtype=np.intp)[ear]
        ceiling = self._ceiling_at[start]
        gain = np.concatenate([np.empty((0, 8)), *(hearing.gains for _, hearing in hearings)])
        return Ears(start, ear, gain, np.where(ceiling == EXACT, effect, ceiling))

    def shares(self, receivers: Sequence[int], hearings: Sequence[Hearing] | None = None) -> Floats:
        """(inputs, receivers, 8): the share of the plant's energy that comes from an input or passes through it.

        It is also dLp/dx. One input alone, wrong by x, adds 10 lg[1 + share (10^(x/10) − 1)]; round a loop, a
        little more. `hearings` replace those that give the receivers' results.
        """
        ears = self._ears_of(receivers, hearings)
        return np.stack([self._shares(ears, len(receivers), band) for band in range(8)], axis=-1)

    def band_shares(self, receivers: Sequence[int], band: int) -> Floats:
        """As `shares`, in one band."""
        return self._shares(self._ears_of(receivers, None), len(receivers), band)

    def deviation_db(self, receivers: Sequence[int], hearings: Sequence[Hearing] | None = None) -> Floats:
        """(receivers, 8): the standard deviation of the plant's level, by the linear law of propagation."""
        keys, draw_of = self.draws
        deviation_db, step = np.zeros((len(receivers), 8)), self.receivers_at_once
        for first in range(0, len(receivers), step):
            some = receivers[first : first + step]
            ears = self._ears_of(some, hearings and hearings[first : first + step])
            for band in range(8):
                moved_db = self._shares(ears, len(some), band) * self.u_db[:, band, np.newaxis]
                by_draw_db = _summed(draw_of, moved_db, len(keys))
                deviation_db[first : first + step, band] = np.linalg.norm(by_draw_db, axis=0)
        return deviation_db

    @property
    def receivers_at_once(self) -> int:
        """How many receivers' shares in one band take a modest amount of memory."""
        return max(1, _CELLS_AT_ONCE // max(self.solution.graph.size, 1))

    def _ears_of(self, receivers: Sequence[int], hearings: Sequence[Hearing] | None) -> Ears:
        return self.ears(list(zip(receivers, hearings or map(self.solution.hearing, receivers), strict=True)))

    def _shares(self, ears: Ears, count: int, band: int) -> Floats:
        solver, power = self.solution.solver, self.solution.power[:, band]
        if not len(ears.start):
            return np.zeros((len(self.inputs), count))
        weights = np.zeros((len(power), count))
        np.add.at(weights, (ears.start, ears.ear), ears.gain[:, band])
        reach = solver.reach(band, weights)
        start, end, gain = solver.edges
        edges, nodes = np.flatnonzero(self.edge_input != EXACT), np.flatnonzero(self.node_input != EXACT)
        entering = np.concatenate([power[start[edges]] * gain[edges, band], solver.injections[nodes, band]])
        carried = _summed(
            np.concatenate([self.edge_input[edges], self.node_input[nodes]]),
            entering[:, np.newaxis] * reach[np.concatenate([end[edges], nodes])],
            len(self.inputs),
        )
        heard = power[ears.start] * ears.gain[:, band]
        np.add.at(carried, (ears.input, ears.ear), heard)
        total = np.bincount(ears.ear, heard, count)
        return np.divide(carried, total, out=np.zeros_like(carried), where=total > 0)


def _summed(groups: Indexes, rows: Floats, count: int) -> Floats:
    """The sum of the rows in each of `count` groups."""
    from scipy.sparse import csr_array

    members = csr_array((np.ones(len(groups)), (groups, np.arange(len(groups)))), shape=(count, len(groups)))
    return np.asarray(members @ rows)

"""The power at every node of the graph, and how much of any node's power reaches a listener."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, Protocol, cast

import numpy as np

from ductnoise.acoustics.bands import Floats, Indexes
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.build.graph import Graph
from ductnoise.engine.time_limit import check_time

_DEEPEST_TRACED = 100
_COMPACT_FROM_NODES = 20_000
_RUNAWAY = 1e9  # round a loop this close to unity gain, rounding decides the answer


class _Factor(Protocol):
    def solve(self, right: Floats, /, trans: str = "N") -> Floats: ...


class Solver:
    """Solves x = Gx + b in each band: by a sweep where sound only runs down ducts, otherwise by sparse LU."""

    def __init__(self, graph: Graph, cut: Indexes | None = None) -> None:
        self.graph = graph
        self.cut = (
            np.empty(0, dtype=np.intp) if cut is None else cut
        )  # nodes of runaway loops: nothing leaves them
        self.injections = graph.injections()
        self._factors: dict[int, _Factor] = {}
        self.sweeps = not graph.joins and all(
            link.start is None or link.start < 2 * graph.network.size for link in graph.links.values()
        )

    @cached_property
    def edges(self) -> tuple[Indexes, Indexes, Floats]:
        start, end, gain = self.graph.edges()
        if not len(self.cut):
            return start, end, gain
        kept = ~np.isin(start, self.cut)
        return start[kept], end[kept], gain[kept]

    def powers(self) -> Floats:
        if self.sweeps:
            return self._sweep()
        return np.column_stack([self._factor(band).solve(self.injections[:, band]) for band in range(8)])

    def reach(self, band: int, weights: Floats) -> Floats:
        """For listeners who hear the nodes with `weights` (nodes, listeners): what a picowatt at each node gives."""
        return self._factor(band).solve(weights, trans="T")

    def spread(self, band: int, injected: Floats) -> Floats:
        """The power at every node for each column of `injected` (nodes, cases)."""
        return self._factor(band).solve(injected)

    @property
    def traces(self) -> bool:
        """Whether `trace` applies, and is quicker than `reach`."""
        return self.sweeps and len(self.graph.network.layers) <= _DEEPEST_TRACED

    def trace(self, nodes: Indexes, gains: Floats) -> Iterator[tuple[Indexes, Indexes, Floats]]:
        """Walk from each node back to its root. A step is (which walks go on, where they are, their gains)."""
        before, gain = self._one_way_in
        walks = np.arange(len(nodes))
        while len(walks):
            check_time()
            yield walks, nodes, gains
            going_on = before[nodes] >= 0
            walks, nodes, gains = walks[going_on], before[nodes][going_on], (gains * gain[nodes])[going_on]

    @cached_property
    def _one_way_in(self) -> tuple[Indexes, Floats]:
        start, end, gain = self.edges
        before, gain_in = np.full(self.graph.size, -1), np.zeros((self.graph.size, 8))
        before[end], gain_in[end] = start, gain
        return before, gain_in

    def runaway_loops(self) -> list[Indexes]:
        """The nodes of each loop that returns as much power as it is given."""
        if self.sweeps:
            return []
        everything = np.arange(self.graph.size)
        failing = [band for band in range(8) if not self._settles(band, everything)]
        if not failing:
            return []
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        start, end, _ = self.edges
        links = coo_array((np.ones(len(start)), (start, end)), shape=(len(everything),) * 2)
        _, group = connected_components(links.tocsr(), connection="strong")
        loops = [np.flatnonzero(group == label) for label in np.flatnonzero(np.bincount(group) > 1)]
        return [loop for loop in loops if not all(self._settles(band, loop) for band in failing)]

    def _settles(self, band: int, nodes: Indexes) -> bool:
        # I − G has a positive solution for a positive b exactly when G's spectral radius is below 1.
        try:
            factor = self._factor(band) if len(nodes) == self.graph.size else self._factorise(band, nodes)
        except RuntimeError:
            return False
        answer = factor.solve(np.ones(len(nodes)))
        return bool(np.all((answer > 0) & (answer < _RUNAWAY)))

    def _factor(self, band: int) -> _Factor:
        check_time()
        if band not in self._factors:
            self._factors[band] = self._factorise(band, None)
        return self._factors[band]

    def _factorise(self, band: int, nodes: Indexes | None) -> _Factor:
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        from ductnoise.engine.solve._compact_factor import CompactFactor

        check_time()
        start, end, gain = self.edges
        size = self.graph.size
        diagonal = np.arange(size)
        cells = np.concatenate([diagonal, end]), np.concatenate([diagonal, start])
        matrix = csc_array((np.concatenate([np.ones(size), -gain[:, band]]), cells), shape=(size, size))
        if nodes is not None:
            matrix = matrix[nodes][:, nodes]
        # Pivoting on the diagonal only ever adds positive terms, so a level 150 dB down keeps its digits.
        factor: Any = splu(
            matrix.tocsc(), "MMD_AT_PLUS_A", 0.0, relax=1, panel_size=1, options={"SymmetricMode": True}
        )
        return CompactFactor(factor) if matrix.shape[0] >= _COMPACT_FROM_NODES else cast(_Factor, factor)

    def _sweep(self) -> Floats:
        graph, network, n = self.graph, self.graph.network, self.graph.network.size
        power = self.injections.copy()
        entering, leaving = power[:n], power[n : 2 * n]
        entry_gain, gain = to_power(-graph.effects.entry_loss_db), to_power(-graph.effects.loss_db)
        for depth, layer in enumerate(network.layers):
            if depth:
                entering[layer] += leaving[network.parent[layer]] * entry_gain[layer]
            leaving[layer] += entering[layer] * gain[layer]
        for link in graph.links.values():
            if link.start is not None:
                power[link.node] += power[link.start] * to_power(-link.loss_db)
        starts, rooms, gains = graph.edges_into_rooms()
        np.add.at(power, rooms, power[starts] * gains)
        return power

"""Each source's exact share of a receiver's level. The graph is linear, so the shares add up to the total."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ductnoise.acoustics.bands import Floats
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.read.fields import Part
from ductnoise.engine.solve.solver import Solver

_CELLS_AT_ONCE = 4_000_000


class Blame:
    """`sources` are the parts that inject power; arrays here have a row for each."""

    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        nodes = np.flatnonzero(solver.injections.any(axis=1))
        owners = [solver.graph.owner(node) for node in nodes.tolist()]
        self.sources: list[Part] = list({owner.id: owner for owner in owners}.values())
        row_of = {source.id: row for row, source in enumerate(self.sources)}
        rows = np.array([row_of[owner.id] for owner in owners], dtype=np.intp)
        self._row_of_node = np.full(solver.graph.size, -1)
        self._row_of_node[nodes] = rows
        order = np.argsort(rows, kind="stable")
        self._nodes = nodes[order]
        self._starts = np.searchsorted(rows[order], np.arange(len(self.sources)))

    @cached_property
    def _injected(self) -> Floats:
        return self.solver.injections[self._nodes]

    def _by_source(self, at_nodes: Floats) -> Floats:
        return np.add.reduceat(at_nodes, self._starts) if len(self._starts) else at_nodes

    def reach(self, hearing: Hearing) -> Floats:
        """The squared pressure that one picowatt at each node gives the receiver."""
        weights = np.zeros((self.solver.graph.size, 8))
        if self.solver.traces:
            for _, nodes, gains in self.solver.trace(np.array(hearing.nodes, dtype=np.intp), hearing.gains):
                np.add.at(weights, nodes, gains)
            return weights
        np.add.at(weights, hearing.nodes, hearing.gains)
        return np.column_stack([self.solver.reach(band, weights[:, band]) for band in range(8)])

    def contributions(self, reach: Floats) -> Floats:
        return self._by_source(reach[self._nodes] * self._injected)

    def weighted(self, listeners: Sequence[tuple[Sequence[int], Floats]]) -> Floats:
        """What each source gives each listener, summed over the bands; a listener is (nodes, gains)."""
        if listeners and self.solver.traces:
            return self._traced(listeners)
        size = self.solver.graph.size
        total = np.zeros((len(self._nodes), len(listeners)))
        bands_heard = np.reshape([gains.any(axis=0) for _, gains in listeners], (-1, 8))
        for band in range(8):
            if len(columns := np.flatnonzero(bands_heard[:, band])):
                weights = np.zeros((size, len(columns)), order="F")
                for column, k in enumerate(columns.tolist()):
                    np.add.at(weights[:, column], listeners[k][0], listeners[k][1][:, band])
                total[:, columns] += self.solver.reach(band, weights)[self._nodes] * self._injected[:, [band]]
        return self._by_source(total)

    def _traced(self, listeners: Sequence[tuple[Sequence[int], Floats]]) -> Floats:
        heard = np.array([node for nodes, _ in listeners for node in nodes], dtype=np.intp)
        column = np.repeat(np.arange(len(listeners)), [len(nodes) for nodes, _ in listeners])
        total = np.zeros(
            (len(self.sources) + 1, len(listeners))
        )  # the last row takes the nodes that inject nothing
        for walks, nodes, gains in self.solver.trace(
            heard, np.concatenate([gains for _, gains in listeners])
        ):
            given = np.einsum("ij,ij->i", gains, self.solver.injections[nodes])
            np.add.at(total, (self._row_of_node[nodes], column[walks]), given)
        return total[:-1]

    def loudest(self, listeners: Sequence[tuple[Sequence[int], Floats]]) -> list[Part | None]:
        step = max(1, _CELLS_AT_ONCE // max(1, self.solver.graph.size))
        found: list[Part | None] = []
        for start in range(0, len(listeners), step):
            given = self.weighted(listeners[start : start + step])
            rows = np.vstack([np.zeros(given.shape[1]), given]).argmax(axis=0)
            found += [self.sources[row - 1] if row else None for row in rows.tolist()]
        return found

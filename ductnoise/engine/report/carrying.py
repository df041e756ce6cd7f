"""What each source sends by one way into a room, without solving the whole building for every wall."""

from collections.abc import Sequence

import numpy as np

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.solve.blame import Blame
from ductnoise.engine.solve.solver import Solver

_MOST_KEPT = 1024  # enough for the rooms of a few storeys, so that a room's neighbours are still there


class RouteBlame(Blame):
    """A wall or a crosstalk route passes on a fixed part of its room's power, so each room is solved for once."""

    def __init__(self, solver: Solver) -> None:
        super().__init__(solver)
        self._kept: dict[tuple[int, int], Floats] = {}  # by node and band: each source's power there

    def carried(self, ways: Sequence[tuple[int, Floats]]) -> Floats:
        """What each source gives by each (node, gains), summed over the bands."""
        if self.solver.traces:
            return self.weighted([([node], gains[np.newaxis]) for node, gains in ways])
        terms = [
            (column, (node, band), gain)
            for column, (node, gains) in enumerate(self._from_its_start(*way) for way in ways)
            for band, gain in enumerate(gains.tolist())
            if gain
        ]
        if len(self._kept) > _MOST_KEPT:
            self._kept = dict(list(self._kept.items())[-_MOST_KEPT // 2 :])
        if wanted := list(dict.fromkeys(key for _, key, _ in terms if key not in self._kept)):
            found = self.weighted([([node], np.eye(8)[[band]]) for node, band in wanted])
            self._kept |= zip(wanted, found.T, strict=True)
        total = np.zeros((len(self.sources), len(ways)))
        for column, key, gain in terms:
            total[:, column] += gain * self._kept[key]
        return total

    def _from_its_start(self, node: int, gains: Floats) -> tuple[int, Floats]:
        links, solver = self.solver.graph.links, self.solver
        if len(solver.cut):  # nothing leaves the nodes of a runaway loop, so their links no longer hold
            return node, gains
        while (link := links.get(node)) and link.start is not None and not solver.injections[node].any():
            node, gains = link.start, gains * to_power(-link.loss_db)
        return node, gains

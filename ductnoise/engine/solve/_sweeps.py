"""The graph solved for many draws at once. Arrays are (nodes or edges, bands, draws), in single precision."""

import numpy as np
from numpy.typing import NDArray

from ductnoise.acoustics.bands import Indexes
from ductnoise.engine.time_limit import check_time

Singles = NDArray[np.float32]

_SETTLED = 1e-3  # of a room's power, which is 0.004 dB
_INAUDIBLE_PW = 1e-6
_MOST_ROUNDS = 200
_LOUDEST_PW = 1e24  # holds a draw in which a loop gains power; it fails every criterion


class Steps:
    """Edges without a loop, in groups that each reach a node once and follow all that they depend on."""

    def __init__(self, start: Indexes, end: Indexes, depth: Indexes) -> None:
        """`depth` is that of each edge's end."""
        by_end = np.argsort(end, kind="stable")
        rank = np.empty(len(end), dtype=np.intp)
        rank[by_end] = np.arange(len(end)) - np.searchsorted(end[by_end], end[by_end])
        #: The order in which `carry` wants the gains.
        self.order: Indexes = np.lexsort((rank, depth))
        changes = np.flatnonzero(np.diff(depth[self.order]) | np.diff(rank[self.order])) + 1
        bounds = [0, *changes.tolist(), len(end)]
        self._steps = [
            (some, start[self.order[some]], end[self.order[some]]) for some in map(slice, bounds, bounds[1:])
        ]

    def carry(self, gain: Singles, source: Singles, target: Singles) -> None:
        """Add to `target` what each edge carries from `source`, which may be the same array."""
        for some, start, end in self._steps:
            carried = source[start]
            carried *= gain[some]
            carried += target[end]
            target[end] = carried


class Sweeps:
    """Every loop passes through a room. So each round sweeps the graph with the rooms' powers of the round before."""

    def __init__(self, start: Indexes, end: Indexes, size: int, rooms: range) -> None:
        from_room = (start >= rooms.start) & (start < rooms.stop)
        #: The rooms that feed something. Their powers of the round before are held in rows after the nodes'.
        self.feeding, held_at = np.unique(start[from_room], return_inverse=True)
        start = start.copy()
        start[from_room] = size + held_at
        self._size = size
        self._steps = Steps(start, end, _depths(start, end, size + len(self.feeding))[end])
        self.order = self._steps.order

    def powers(self, gain: Singles, injected: Singles, guess: Singles) -> Singles:
        """The power at every node. `guess` is a first one for the rooms that are `feeding`."""
        return self._settle(gain, injected, guess, _MOST_ROUNDS)

    def _settle(self, gain: Singles, injected: Singles, rooms: Singles, rounds: int) -> Singles:
        for done in range(1, rounds + 1):
            check_time()
            power = np.concatenate([injected, rooms])
            self._steps.carry(gain, power, power)
            before, rooms = rooms, np.minimum(power[self.feeding], _LOUDEST_PW)
            moving = (np.abs(rooms - before) > _SETTLED * rooms + _INAUDIBLE_PW).any(axis=(0, 1))
            if not moving.any():
                break
            if moving.mean() < 0.3 and done < rounds:  # a few slow draws must not keep all the others going
                gain, injected, rooms = (
                    np.compress(moving, each, axis=2) for each in (gain, injected, rooms)
                )
                power[: self._size, :, moving] = self._settle(gain, injected, rooms, rounds - done)
                break
        return power[: self._size]


def _depths(start: Indexes, end: Indexes, size: int) -> Indexes:
    """The most edges by which each node can be reached."""
    onward: list[list[int]] = [[] for _ in range(size)]
    for node, following in zip(start.tolist(), end.tolist(), strict=True):
        onward[node].append(following)
    waiting, depth = np.bincount(end, minlength=size).tolist(), [0] * size
    ready = [node for node, count in enumerate(waiting) if not count]
    for node in ready:
        for following in onward[node]:
            depth[following] = max(depth[following], depth[node] + 1)
            waiting[following] -= 1
            if not waiting[following]:
                ready.append(following)
    return np.array(depth, dtype=np.intp)

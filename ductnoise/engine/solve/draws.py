"""Drawing every uncertain input at random, and the levels that result in one case (JCGM 101)."""

import hashlib
import math
from collections.abc import Iterator, Sequence

import numpy as np

from ductnoise.acoustics.bands import Floats, Indexes
from ductnoise.acoustics.levels import to_db
from ductnoise.acoustics.uncertainty import band_mixing
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.solve._sweeps import Singles, Steps, Sweeps
from ductnoise.engine.solve.doubts import Doubts
from ductnoise.engine.solve.solution import Solution

_NEPERS_PER_DB = math.log(10) / 10
_MIXING = band_mixing().astype(np.float32)
_CELLS_AT_ONCE = 4_000_000
_FURTHER_POINTS = 8
_LARGEST_ERROR_DB = 80  # keeps products within single precision


class Streams:
    """Standard normal numbers for some draws, eight at a time.

    Each is seeded by its key alone. So an input errs alike in every case, option and revision, whatever else the
    design holds, and two designs are compared on the same luck.
    """

    def __init__(self, keys: Sequence[str], seed: int) -> None:
        digests = (hashlib.blake2b(key.encode(errors="replace"), digest_size=16).digest() for key in keys)
        self._generators = [np.random.default_rng([seed, int.from_bytes(each)]) for each in digests]

    def next(self, count: int) -> Singles:
        """(keys, count, 8), all independent."""
        numbers = np.empty((len(self._generators), count, 8), dtype=np.float32)
        for generator, row in zip(self._generators, numbers, strict=True):
            generator.standard_normal(dtype=np.float32, out=row)
        return numbers


class CaseDraws:
    """A case is heard by ears: first each receiver's own listener, then the other points that may be its worst."""

    def __init__(self, doubts: Doubts) -> None:
        self._doubts, solution = doubts, doubts.solution
        self.hearings = [*enumerate(solution.hearings), *_further_hearings(solution)]
        self.receiver_of: Indexes = np.array([r for r, _ in self.hearings], dtype=np.intp)
        self._nominal = np.reshape([each.heard(solution.power) for _, each in self.hearings], (-1, 8))
        background = [
            np.zeros(8) if each.background is None else each.background for _, each in self.hearings
        ]
        self._background = _singles(np.reshape(background, (-1, 8)))

        graph, (start, end, gain) = solution.graph, solution.solver.edges
        first_room = 2 * graph.network.size
        self._sweeps = Sweeps(start, end, graph.size, range(first_room, first_room + len(graph.spaces.rooms)))
        self._gain, self._edge_input = (
            _singles(gain[self._sweeps.order]),
            doubts.edge_input[self._sweeps.order],
        )
        ears = doubts.ears(self.hearings)
        self._last = Steps(ears.start, ears.ear, np.zeros_like(ears.ear))
        self._ear_gain, self._ear_input = _singles(ears.gain[self._last.order]), ears.input[self._last.order]
        self._injected = _singles(solution.solver.injections)
        self._guess = _singles(solution.power[self._sweeps.feeding])

        self._doubted = np.flatnonzero(doubts.u_db.any(axis=1))
        keys, draw_of = doubts.draws
        used, self._draw_of = np.unique(draw_of[self._doubted], return_inverse=True)
        self.keys = [keys[k] for k in used.tolist()]
        self._deviation = _singles(doubts.u_db[self._doubted] * _NEPERS_PER_DB)
        self._most = _singles(np.minimum(doubts.spare_db[self._doubted], _LARGEST_ERROR_DB) * _NEPERS_PER_DB)
        self._at_once = max(4, _CELLS_AT_ONCE // (8 * max(len(start) + len(ears.start), graph.size, 1)))

    def levels_db(self, draws: int, seed: int) -> Iterator[Floats]:
        """The levels at the ears, as (ears, some draws, 8), until there have been so many."""
        streams = Streams(self.keys, seed)
        # Each draw is taken as a ratio to the same sums without errors, so a level that nothing moves keeps its digits.
        exact = self._heard(np.zeros((len(self.keys), 1, 8), dtype=np.float32))
        for first in range(0, draws, self._at_once):
            heard = self._heard(streams.next(min(self._at_once, draws - first)))
            ratio = np.divide(heard, exact, out=np.ones(heard.shape), where=exact > 1e-30, dtype=np.float64)
            yield to_db(ratio * self._nominal[..., np.newaxis]).transpose(0, 2, 1)

    def _heard(self, normals: Singles) -> Singles:
        count = normals.shape[1]
        errors = (_MIXING @ normals.transpose(0, 2, 1))[self._draw_of]
        errors *= self._deviation
        np.minimum(errors, self._most, out=errors)
        # The last row stays 1: it is the one that `EXACT` picks.
        factor = np.ones((len(self._doubts.inputs) + 1, 8, count), dtype=np.float32)
        factor[self._doubted] = np.exp(errors, out=errors)

        def drawn(nominal: Singles, inputs: Indexes) -> Singles:
            values = factor[inputs]
            values *= nominal
            return values

        heard = np.repeat(self._background, count, axis=2)
        with np.errstate(over="ignore", invalid="ignore"):
            power = self._sweeps.powers(
                drawn(self._gain, self._edge_input),
                drawn(self._injected, self._doubts.node_input),
                np.repeat(self._guess, count, axis=2),
            )
            self._last.carry(drawn(self._ear_gain, self._ear_input), power, heard)
        return np.nan_to_num(heard, copy=False, nan=float(np.finfo(np.float32).max))


def _singles(spectra: Floats) -> Singles:
    return spectra.astype(np.float32)[..., np.newaxis]


def _further_hearings(solution: Solution) -> Iterator[tuple[int, Hearing]]:
    """In a draw another listener may be the worst: any that is given, or else one under the loudest sources."""
    listening = solution.listening
    for r, room in enumerate(solution.design.rooms):
        placed = listening.first[r] + np.flatnonzero(
            listening.placed[listening.first[r] : listening.first[r + 1]]
        )
        if len(placed) < 2 or not listening.limits[r] or not solution.complete[r]:
            continue
        points = room.listeners_m
        if listening.searched[r]:
            power = solution.power[[listening.arrivals[k].node for k in placed]]
            # By the share of the room's power in the band where it is largest.
            prominence = (power / np.maximum(power.sum(axis=0), 1e-30)).max(axis=1)
            loudest = placed[np.argsort(-prominence, kind="stable")[:_FURTHER_POINTS]]
            points = [
                [x, y, listening.ear_height_m(r)] for x, y in listening.position_m[loudest, :2].tolist()
            ]
        own = listening.listener_m[r].tolist()
        yield from ((r, listening.hearing(r, point)) for point in points if point != own)
    for probe in solution.graph.probes:
        if len(hearings := listening.probe_listeners(probe)) > 1:
            yield from ((solution.receiver_index[probe.path.id], each) for each in hearings)

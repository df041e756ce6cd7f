"""How sure each receiver's level and verdict are, from sampling the whole graph in every case."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats
from ductnoise.acoustics.criteria import Criterion
from ductnoise.acoustics.levels import dba
from ductnoise.engine.solve._sweeps import Singles
from ductnoise.engine.solve.cases import SolvedDesign
from ductnoise.engine.solve.doubts import Doubts
from ductnoise.engine.solve.draws import CaseDraws
from ductnoise.engine.solve.solution import Solution

DRAWS = 2000  # they fix a chance within 0.011 (one standard error)
SEED = 1
TAIL = 0.05

#: Told the share of the work that is done. It may raise, to stop the sampling.
Progress = Callable[[float], object]


class Spread(NamedTuple):
    """The levels that 5 % of the draws stay below, and that 95 % do: the eight bands, then dB(A)."""

    low_db: Floats
    high_db: Floats


@dataclass(frozen=True)
class Sampled:
    """Arrays have a row for each receiver that has a result in every case, and a column for each draw."""

    solved: SolvedDesign
    seed: int
    receivers: dict[str, int]
    #: The least margin of any criterion, listener and case, without the safety margin; infinite without a criterion.
    margin_db: Singles
    passes: Flags
    judged: Flags  # for each receiver, whether it has a criterion in any case
    dba: Singles  # in the governing case
    spreads: dict[str, dict[str, Spread]]  # by case and receiver
    doubts: dict[str, Doubts]  # by case
    keys: list[str]  # of the draws

    @cached_property
    def chances(self) -> dict[str, float]:
        """The share of the draws in which each receiver that has a criterion passes in every case."""
        shares = self.passes.mean(axis=1).tolist()
        return {name: shares[row] for name, row in self.receivers.items() if self.judged[row]}

    @property
    def chance_of_all(self) -> float | None:
        """None unless some receiver has a criterion and the design is finished."""
        return float(self.passes.all(axis=0).mean()) if self.chances and not self.solved.faults else None

    def margin_with_chance_db(self, receiver: str, chance: float) -> float:
        """The margin that this share of the draws have at least."""
        margins_db = self.margin_db[self.receivers[receiver]]
        rank = len(margins_db) - math.ceil(round(chance * len(margins_db), 6))
        return float(np.partition(margins_db, rank)[rank])


def sample(
    solved: SolvedDesign, *, draws: int = DRAWS, seed: int = SEED, progress: Progress = lambda share: None
) -> Sampled:
    """Sample a solved design. The same design, count and seed always give the same result."""
    names = [name for name in solved.governing if _has_result(solved, name)]
    sampler = _Sampler(solved, {name: row for row, name in enumerate(names)}, draws, seed)
    work = [(key, *each) for key, case in solved.cases.items() for each in case.apart()]
    for done, (key, solution, judged) in enumerate(work):
        for share in sampler.add(key, solution, judged):
            progress((done + share) / len(work))
    return sampler.result()


def _has_result(solved: SolvedDesign, name: str) -> bool:
    """One that nothing reaches has none: it must not be counted as sure to pass."""
    solution = solved.solution_for(name)
    r = solution.receiver_index.get(name)
    return r is not None and solution.complete[r] and not solution.verdicts.silent[r]


class _Sampler:
    def __init__(self, solved: SolvedDesign, receivers: dict[str, int], draws: int, seed: int) -> None:
        self._solved, self._receivers, self._draws, self._seed = solved, receivers, draws, seed
        self._margin_db = np.full((len(receivers), draws), np.inf, dtype=np.float32)
        self._unbalanced = np.zeros((len(receivers), draws), dtype=bool)
        self._dba = np.zeros((len(receivers), draws), dtype=np.float32)
        self._judged = np.zeros(len(receivers), dtype=bool)
        self._spreads: dict[str, dict[str, Spread]] = {}
        self._doubts: dict[str, Doubts] = {}
        self._keys: dict[str, None] = {}

    def add(self, case: str, solution: Solution, judged: Collection[str]) -> Iterator[float]:
        """Yields the share of its draws that are done.

        A case's first solution gives its levels. A second, with the on-times counted, only judges.
        """
        names = [each.id for each in solution.receivers]
        rows = np.array([self._receivers.get(name, -1) for name in names], dtype=np.intp)
        gives_levels = case not in self._doubts
        doubts = Doubts(solution)
        drawn, tails = CaseDraws(doubts), _Tails(self._draws)
        self._keys |= dict.fromkeys(drawn.keys)
        ears_of: dict[Criterion, list[int]] = defaultdict(list)
        for ear, (r, hearing) in enumerate(drawn.hearings):
            for criterion in hearing.criteria if rows[r] >= 0 and names[r] in judged else ():
                ears_of[criterion].append(ear)
                self._judged[rows[r]] = True
        governed = np.flatnonzero(
            (rows >= 0) & np.array([self._solved.governing[name] == case for name in names], dtype=bool)
        )
        first, table = 0, solution.design.settings.nc_table
        for lp_db in drawn.levels_db(self._draws, self._seed):
            some = slice(first, first := first + lp_db.shape[1])
            for criterion, ears in ears_of.items():
                heard_db, whose = lp_db[ears], rows[drawn.receiver_of[ears]]
                np.minimum.at(self._margin_db[:, some], whose, criterion.margin_db(heard_db, table))
                if criterion.neutral:
                    np.logical_or.at(self._unbalanced[:, some], whose, criterion.is_unbalanced(heard_db))
            if gives_levels:
                total_db = dba(lp_db[: len(names)])
                self._dba[rows[governed], some] = total_db[governed]
                tails.add(np.dstack([lp_db[: len(names)], total_db]).astype(np.float32))
            yield first / self._draws
        if gives_levels:
            self._doubts[case] = doubts
            spreads = zip(names, map(Spread, *tails.bounds()), strict=True)
            self._spreads[case] = {name: each for name, each in spreads if name in self._receivers}

    def result(self) -> Sampled:
        return Sampled(
            self._solved,
            self._seed,
            self._receivers,
            self._margin_db,
            (self._margin_db >= 0) & ~self._unbalanced,
            self._judged,
            self._dba,
            self._spreads,
            self._doubts,
            list(self._keys),
        )


class _Tails:
    """The lowest and highest of the draws along axis 1. The rest are dropped as they come, to save memory."""

    def __init__(self, draws: int) -> None:
        self._kept = math.floor(TAIL * draws) + 1
        self._held: list[Singles] = []

    def add(self, values: Singles) -> None:
        self._held.append(values)
        if sum(each.shape[1] for each in self._held) >= 5 * self._kept:
            ordered = self._ordered()
            self._held = [ordered[:, : self._kept].copy(), ordered[:, -self._kept :].copy()]

    def bounds(self) -> tuple[Floats, Floats]:
        ordered = self._ordered()
        return ordered[:, self._kept - 1].astype(np.float64), ordered[:, -self._kept].astype(np.float64)

    def _ordered(self) -> Singles:
        return np.sort(np.concatenate(self._held, axis=1), axis=1)

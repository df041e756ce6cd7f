"""Whole figures for every slot, loosened a decibel at a time for as long as every listener passes.

Less loss or more self-noise never makes a listener quieter. So a step that is refused once would be refused
later too, and when no step is left, no figure could be looser. Only the balance of RC(N) needs another round.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import sparse

from ductnoise.acoustics.bands import Flags, Floats, Indexes
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.selection._balance import ANY_NEUTRAL
from ductnoise.engine.selection._limits import Limits, by_scenario
from ductnoise.engine.selection._problem import Problem
from ductnoise.engine.time_limit import check_time

_MOST_SWEEPS = 20
_SETTLED = 1e-13


class Figures:
    """`loss_db` and `noise_db` are (lines, bands). A line is one of the problem's slots, as `slots` lists them.

    A line that is not `needed` is left empty. The problem's other slots keep the option that `stated` gives.
    """

    def __init__(
        self, problem: Problem, stated: Indexes, slots: Indexes, noise_factor: Floats, neutral: Flags
    ) -> None:
        """`noise_factor` (lines, scenarios) scales a self-noise as drawn; `neutral` is (listeners, scenarios)."""
        self.problem, self.limits, self.slots, self.neutral = problem, problem.limits, slots, neutral
        self.noise_factor = noise_factor
        self.loss_db, self.noise_db = np.zeros((len(slots), 8)), np.zeros((len(slots), 8))
        self.needed = np.ones(len(slots), dtype=bool)
        self._gain, self._noise = problem.of(problem.gain, stated), problem.of(problem.noise, stated)
        self._between, self._reach = _in_blocks(problem.between), _in_blocks(problem.reach)
        self._balanced = np.zeros_like(neutral)
        self.reserve = np.zeros((len(neutral), 1))  # the share by which each listener is taken to be louder

    def acting(self, loss_db: Floats, noise_db: Floats, needed: Flags) -> tuple[Floats, Floats]:
        """The gain and noise of all the problem's slots."""
        gain, noise = self._gain.copy(), self._noise.copy()
        by_scenario(gain)[self.slots] = to_power(-loss_db * needed[:, np.newaxis])[:, np.newaxis]
        factor = self.noise_factor * needed[:, np.newaxis]
        by_scenario(noise)[self.slots] = to_power(noise_db)[:, np.newaxis] * factor[..., np.newaxis]
        return gain[self.problem.leader], noise

    def heard(self, loss_db: Floats, noise_db: Floats, needed: Flags) -> Floats:
        """As the problem finds it, but by sparse sweeps, since this is asked thousands of times."""
        problem, (gain, noise) = self.problem, self.acting(loss_db, noise_db, needed)
        gains, leaving = gain.T.ravel(), (gain * problem.feed + noise).T.ravel()
        passed_on = leaving
        for _ in range(_MOST_SWEEPS):
            passed_on = gains * (self._between @ passed_on)
            leaving = leaving + passed_on
            if (passed_on <= _SETTLED * leaving).all():
                return np.asarray(problem.floor + (self._reach @ leaving).reshape(problem.floor.T.shape).T)
        return problem.heard(problem.leaving(gain, noise))

    def start(self, loss_db: Floats, noise_db: Floats, needed: Flags, limits: Limits) -> bool:
        """Take these figures, and say whether they pass. A spectrum that is balanced has to stay so."""
        self.loss_db, self.noise_db, self.needed, self.limits = loss_db, noise_db, needed, limits
        heard = self.heard(loss_db, noise_db, needed)
        self._balanced = self.neutral & ~_unbalanced(heard, self.neutral)
        return bool((limits.load(heard) <= 1).all())

    @property
    def is_balanced(self) -> bool:
        return not _unbalanced(self.heard(self.loss_db, self.noise_db, self.needed), self.neutral).any()

    def keep_in_reserve(self, share: float) -> None:
        """At each listener that has so much to spare, and whose balance a rounding might not tip."""
        heard = self.heard(self.loss_db, self.noise_db, self.needed) * (1 + share)
        spares = (self.limits.load(heard) <= 1) & ~_unbalanced(heard, self._balanced).any(axis=1)
        self.reserve = np.where(spares, share, 0)[:, np.newaxis]

    def leave_out_the_needless(self) -> bool:
        """Empty each line that the others can do without, the slightest first. True if there was one."""
        before = self.needed
        for line in np.argsort(self.loss_db.sum(axis=1), kind="stable").tolist():
            needed = self.needed & (np.arange(len(self.needed)) != line)
            if self.needed[line] and self._refusal(self.loss_db, self.noise_db, needed) is None:
                self.needed = needed
        return self.needed is not before

    def lower_losses(self, least_db: Floats, alike: Sequence[list[int]]) -> bool:
        """The losses that stand highest above `least_db` go first. True if any came down."""
        before, free = self.loss_db, np.ones(self.loss_db.shape, dtype=bool) & self.needed[:, np.newaxis]
        while (above := np.where(free, self.loss_db - least_db, 0)).max(initial=0) > 0:
            steps = above == above.max()
            free &= ~steps | self._take(steps, alike, lambda some: (self.loss_db - some, self.noise_db))
        return self.loss_db is not before

    def raise_noises(self, most_db: Floats, alike: Sequence[list[int]]) -> bool:
        """All rise together, so that slots which one room hears share what it has to spare."""
        before, free = self.noise_db, np.ones(self.noise_db.shape, dtype=bool) & self.needed[:, np.newaxis]
        while (steps := free & (self.noise_db < most_db)).any():
            free = self._take(steps, alike, lambda some: (self.loss_db, self.noise_db + some))
        return self.noise_db is not before

    def _take(
        self, steps: Flags, alike: Sequence[list[int]], after: Callable[[Flags], tuple[Floats, Floats]]
    ) -> Flags:
        """Take as many of the steps as pass, by halving them, and return those. `alike` lines step together."""
        if not steps.any():
            return steps
        figures = after(steps)
        if (bands := self._refusal(*figures, self.needed)) is None:
            self.loss_db, self.noise_db = figures
            return steps
        stepping = set(np.flatnonzero(steps.any(axis=1)).tolist())
        alike = [lines for lines in alike if stepping.intersection(lines)]
        taken = np.zeros_like(steps)
        if bands.any() and (steps & ~bands).any() and (steps & bands).any():
            taken, steps = self._take(steps & ~bands, alike, after), steps & bands
        if len(alike) > 1:
            for half in (alike[: len(alike) // 2], alike[len(alike) // 2 :]):
                within = np.zeros((len(steps), 1), dtype=bool)
                within[[line for lines in half for line in lines]] = True
                taken |= self._take(steps & within, half, after)
        elif not (steps & bands).any() and steps.any(axis=0).sum() > 1:
            for band in np.eye(8, dtype=bool):
                taken |= self._take(steps & band, alike, after)
        return taken

    def _refusal(self, loss_db: Floats, noise_db: Floats, needed: Flags) -> Flags | None:
        """None if the figures pass. Otherwise the bands that are over a limit of their own, which may be none."""
        check_time()
        heard = self.heard(loss_db, noise_db, needed) * (1 + self.reserve)
        bands: Flags = np.asarray((heard > self.limits.bands).reshape(-1, 8).any(axis=0))
        if bands.any() or (self.limits.load(heard) > 1).any() or _unbalanced(heard, self._balanced).any():
            return bands
        return None


def _unbalanced(heard: Floats, where: Flags) -> Flags:
    found = np.zeros_like(where)
    if where.any():
        found[where] = ANY_NEUTRAL.is_unbalanced(to_db(by_scenario(heard)[where]))
    return found


def _in_blocks(gains: Floats) -> sparse.csr_array:
    """Gains (columns, to, from) as one matrix, with a block for each column."""
    columns, rows, size = gains.shape
    column, to, source = np.nonzero(gains)
    at = column * rows + to, column * size + source
    return sparse.csr_array((gains[column, to, source], at), shape=(columns * rows, columns * size))

"""What can be known before choosing: how quiet each slot could be, and which options cannot work."""

from dataclasses import dataclass, replace

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats, Indexes
from ductnoise.engine.selection._problem import Problem

_MAX_SWEEPS = 12  # stopping early only loosens a bound
_MAX_PASSES = 3
_ROUNDING = 1e-11


@dataclass(frozen=True)
class Envelope:
    """Whatever is chosen, a slot is entered by `least_in` to `most_in`, and gain · entering + noise or more leaves.

    The quietest option is a concave function of the power entering, so its chord over that span lies below it.
    """

    problem: Problem
    least_in: Floats
    most_in: Floats
    least_out: Floats
    most_out: Floats
    gain: Floats
    noise: Floats

    @classmethod
    def of(cls, problem: Problem) -> "Envelope":
        def quietest(entering: Floats) -> Floats:
            return problem.least(problem.gain * entering[:, np.newaxis] + problem.noise)

        least_in = problem.feed
        least_out = quietest(least_in)
        for _ in range(_MAX_SWEEPS):
            entering = problem.entering(least_out)
            if (entering <= least_in * (1 + 1e-6)).all():
                break
            least_in, least_out = entering, quietest(entering)
        most_out = problem.leaving(problem.greatest(problem.gain), problem.greatest(problem.noise))
        most_in = np.maximum(problem.entering(most_out), least_in)
        span = most_in - least_in
        # Over a short span the chord is lost in rounding, and the least gain is as good.
        slope = (quietest(most_in) - least_out) / np.maximum(span, 1e-300)
        gain = np.maximum(np.where(span > 1e-3 * least_in, slope, 0), problem.least(problem.gain))
        noise = np.maximum(least_out - gain * least_in, 0)
        return cls(problem, least_in, most_in, least_out, most_out, gain, noise)

    def extra_out(self) -> Floats:
        """(slots, options, columns): the least by which each option leaves more than `least_out`."""
        problem = self.problem
        extra = problem.gain * self.least_in[:, np.newaxis] + problem.noise - self.least_out[:, np.newaxis]
        return np.maximum(extra, 0)

    def relaxed(self, slots: Indexes) -> Problem:
        """The problem for some slots, with all others at their best and free of charge."""
        return self.problem.part(slots, self.gain, self.noise)


def tighten(problem: Problem, cutoff: float = np.inf) -> Envelope | None:
    """Drop options that cannot pass or cannot come in under `cutoff`, and listeners who cannot fail.

    None if no choice is left.
    """
    for passes_left in reversed(range(_MAX_PASSES)):
        if not problem.allowed.any(axis=1).all() or (spare := cutoff - problem.least_value()) <= 0:
            return None
        envelope = Envelope.of(problem)
        at_risk = problem.limits.load(problem.heard(envelope.most_out)) > 1 - _ROUNDING
        if not at_risk.all():
            problem = problem.for_listeners(at_risk)
            envelope = replace(envelope, problem=problem)
        quietest = problem.heard(envelope.least_out)
        spare_pa = problem.routes.spare_pa(problem.least(problem.drop_pa))
        if (problem.limits.load(quietest) > 1 + _ROUNDING).any() or (spare_pa < 0).any():
            return None
        if not passes_left:
            break
        possible = _affordable(problem, spare, spare_pa) & _quiet_enough(envelope, quietest)
        allowed = problem.agreed(problem.allowed & possible)
        if (allowed == problem.allowed).all():
            break
        problem = replace(problem, allowed=allowed)
    return envelope


def without_dominated(envelope: Envelope) -> Problem:
    """Drop each option for which another is no dearer, no louder and has no more pressure drop."""
    problem = envelope.problem
    allowed = problem.allowed.copy()
    for slot in problem.free:
        options = np.flatnonzero(allowed[slot])
        gain, noise = problem.gain[slot, options], problem.noise[slot, options]
        faults = np.column_stack(
            [
                *([gain] if len(problem.passes_of(slot)) > 1 else []),  # only its loss counts for crosstalk
                gain * envelope.most_in[slot] + noise,
                gain * envelope.least_in[slot] + noise,
                problem.drop_pa[slot, options],
                problem.cost[slot, options],
            ]
        )
        kept: list[int] = []
        for index in np.lexsort(faults.T):  # whatever beats an option sorts before it
            if not (faults[kept] <= faults[index]).all(axis=1).any():
                kept.append(index)
        allowed[slot] = False
        allowed[slot, options[kept]] = True
    return replace(problem, allowed=allowed[problem.leader])


def _affordable(problem: Problem, spare: float, spare_pa: Floats) -> Flags:
    dearer = problem.cost - problem.least(problem.cost)[:, np.newaxis]
    harder = problem.drop_pa - problem.least(problem.drop_pa)[:, np.newaxis]
    slack_pa = problem.routes.tightest_pa(spare_pa)
    return np.asarray((dearer < spare) & (harder <= slack_pa[:, np.newaxis]).all(axis=-1))


def _quiet_enough(envelope: Envelope, quietest: Floats) -> Flags:
    problem, limits = envelope.problem, envelope.problem.limits
    influence, extra = problem.influence(envelope.gain), envelope.extra_out()
    headroom = np.maximum(limits.bands * (1 + 2 * _ROUNDING) - quietest, 1e-200)
    strain = (influence / headroom.T[..., np.newaxis]).max(axis=1, initial=0).T
    quiet: Flags = (extra * strain[:, np.newaxis] <= 1).all(axis=-1)
    rows = limits.sum_rows
    if len(rows):
        summed, base, influence = limits.take(rows), quietest[rows], influence[:, rows]
        for slot in np.flatnonzero(influence.any(axis=(0, 1))):
            heard = base + extra[slot, :, np.newaxis] * influence[:, :, slot].T
            quiet[slot] &= (summed.load(heard) <= 1 + _ROUNDING).all(axis=-1)
    return quiet

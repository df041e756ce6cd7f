"""Slots side by side, or many trees of them, solved by HiGHS."""

import numpy as np

from ductnoise.engine.selection._answer import Answer, Deadline, just_below
from ductnoise.engine.selection._bounds import Envelope
from ductnoise.engine.selection._forest import feeders, possible_states
from ductnoise.engine.selection._programme import Programme

LEAST_TREES = 3  # with fewer, branching at their roots is quicker
FIRST_CORE = 600  # states
_OPTIMAL, _OUT_OF_TIME, _INFEASIBLE = 0, 1, 2
_NEARLY_CONSTANT = 1.05


def solve_linear(envelope: Envelope, cutoff: float, deadline: Deadline) -> Answer | None:
    """None for a problem of another shape, or one too large.

    The programme leaves out weak feeds and RC limits, which are not linear. So its bound always holds, but the
    answer is complete only if its choice really passes.
    """
    feeder = feeders(envelope)
    trees = sum(feeder[slot] < 0 for slot in set(feeder.values()) - {-1})
    if trees < LEAST_TREES and (envelope.most_in > _NEARLY_CONSTANT * envelope.least_in).any():
        return None
    if (states := possible_states(envelope, feeder)) is None:
        return None
    if not all(len(each.option) for each in states.values()):
        return Answer(cutoff)
    return _solve_in_cores(Programme(envelope, feeder, states), cutoff, deadline)


def _solve_in_cores(programme: Programme, cutoff: float, deadline: Deadline) -> Answer:
    """Give HiGHS the most promising states, and ever more until those left out cannot matter."""
    problem = programme.problem
    least, guess = np.full(len(programme.costs), problem.least_value()), None
    if len(least) > FIRST_CORE and len(programme.slack):
        least, taken = programme.least_values(deadline)
        least, guess = least - 1e-7 * np.abs(least), problem.tied(programme.choice(taken))
    order = np.argsort(least, kind="stable")
    bound, best, size = float(least.min()), Answer(cutoff), FIRST_CORE if guess is not None else len(least)
    while bound < cutoff and not deadline.passed:
        core = np.sort(order[: min(size, np.count_nonzero(least < cutoff))])
        outside = float(least[order[len(core)]]) if len(core) < len(order) else np.inf
        result = programme.solve(core, deadline)
        inside = np.inf if result.status == _INFEASIBLE else 0
        if result.x is not None and result.status in (_OPTIMAL, _OUT_OF_TIME):
            guess = programme.choice(core[result.x > 0.5])
            value = problem.value(guess)
            inside = value if result.status == _OPTIMAL else (result.mip_dual_bound or 0) / programme.scale
            if value < cutoff and problem.passes(guess):
                best, cutoff = Answer(value, guess, value), just_below(value)
        bound, size = max(bound, min(inside, outside)), 3 * size
        if inside <= outside:
            break
    return best if bound >= cutoff else Answer(bound, best.choice, best.value, complete=False, guess=guess)

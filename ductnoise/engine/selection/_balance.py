"""RC(N) asks for a balanced spectrum, which more silencing may spoil. The search knows only the RC number.

So its optimum is a lower bound, and is the answer if it is balanced. If not, the choices that remain are split
into parts that are searched in the same way (Lawler's method for the next best).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ductnoise.acoustics.bands import Flags, Indexes
from ductnoise.acoustics.criteria import Criterion
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.selection._answer import Deadline
from ductnoise.engine.selection._limits import by_scenario
from ductnoise.engine.selection._problem import Problem
from ductnoise.engine.selection._scenarios import Audience, Scenario
from ductnoise.engine.selection._search import combinations, variations

_NUMBERS_AT_ONCE = 5_000_000
ANY_NEUTRAL = Criterion("RC", 30, neutral=True)  # balance is judged against the spectrum's own number


@dataclass(frozen=True)
class Imbalance:
    """A receiver whose spectrum is not neutral in one scenario."""

    scenario: int
    hearing: Hearing
    label: str  # such as RC-28(LF)


def imbalances(scenarios: Sequence[Scenario]) -> list[Imbalance]:
    return [
        Imbalance(c, each.solution.hearing(r), each.solution.verdicts.label(r, "RC") or "")
        for c, each in enumerate(scenarios)
        for r in each.judged
        if each.solution.verdicts.unbalanced[r]
    ]


def remaining(problem: Problem, audience: Audience, choice: Indexes, fault: Imbalance) -> Iterator[Flags]:
    """Sets of allowed options that together hold every choice that may be balanced, but not this one."""
    near = _Nearby(problem, audience, fault)
    # A worst point that moves with the choice may be balanced where those known so far are not.
    if near.is_small and not fault.hearing.searched:
        choices = variations(near.problem, choice[near.slots], near.problem.free)
        good = choices[near.problem.passes(choices) & ~near.unbalanced(choices).all(axis=1)]
        if not len(good):
            return
        allowed = problem.allowed.copy()
        allowed[near.slots] = False
        allowed[near.slots, good] = True
        if not allowed[np.arange(problem.size), choice].all():
            yield allowed
            return
    for slot in near.slots[near.problem.free].tolist():
        allowed = problem.allowed.copy()
        allowed[problem.passes_of(slot), choice[slot]] = False
        yield allowed
        problem = problem.only(slot, choice[slot])


def rebalanced(
    problem: Problem, audience: Audience, choice: Indexes, fault: Imbalance, deadline: Deadline
) -> Indexes | None:
    """A cheap change to the slots that a receiver hears, which balances it and fails no number."""
    near = _Nearby(problem, audience, fault)
    free, found = near.problem.free, list[Indexes]()
    for slots in [free] if near.is_small else free[:, np.newaxis]:
        if deadline.passed:
            break
        choices = variations(near.problem, choice[near.slots], slots)
        found += list(choices[near.problem.passes(choices) & ~near.unbalanced(choices).any(axis=1)])
    for local in sorted(found, key=near.problem.value):
        changed = choice.copy()
        changed[near.slots] = local
        if problem.passes(changed):
            return changed
        if deadline.passed:
            break
    return None


class _Nearby:
    """The problem of one receiver and the slots that it hears."""

    def __init__(self, problem: Problem, audience: Audience, fault: Imbalance) -> None:
        rows = [
            row
            for row in audience.rows[fault.hearing.receiver.id]
            if fault.scenario in audience.hearings[row]
        ]
        alone, unheard = problem.for_listeners(np.array(rows)), np.zeros_like(problem.feed)
        self.slots = np.flatnonzero(alone.heard_slots())
        self.problem, self.scenario = alone.part(self.slots, unheard, unheard), fault.scenario
        numbers = combinations(self.problem, self.problem.free) * self.problem.between.size
        self.is_small = len(self.slots) > 0 and numbers <= _NUMBERS_AT_ONCE

    def unbalanced(self, choices: Indexes) -> Flags:
        """(choices, listeners)"""
        heard = by_scenario(self.problem.heard(self.problem.leaving_with(choices)))
        return ANY_NEUTRAL.is_unbalanced(to_db(heard[..., self.scenario, :]))

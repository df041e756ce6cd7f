"""Selecting so that each receiver passes with a stated chance.

The search knows only margins. So each receiver is given an allowance, the margin that sampling shows it to need,
and every answer is sampled again. That finds a choice but proves nothing. The only proof is to go through the
choices that pass the calculation, best first, until one reaches every chance (Lawler's method for the next best).
"""

import heapq
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ductnoise.acoustics.bands import Flags
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.selection._answer import Answer, Deadline, just_below
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._greedy import nearest_to_passing
from ductnoise.engine.selection._planner import GRACE_S, Outcome, Plan, Planner, Shape
from ductnoise.engine.selection._problem import Problem
from ductnoise.engine.selection._search import combinations
from ductnoise.engine.solve.cases import solve_cases
from ductnoise.engine.solve.sampling import Sampled, sample

_MOST_ROUNDS = 10
_ROUNDS_AFTER_TIME = 3  # the first answer seldom reaches the chance, so a short time limit allows a few more
_MOST_PROOF_SAMPLES = 60
_MOST_CHOICES_TO_PROVE = 20_000
_STEP_DB = 0.1
_LARGEST_ALLOWANCE_DB = 60

Allowances = dict[str, float]


@dataclass(frozen=True)
class Trial:
    """What sampling says of a plan, for each receiver that has a chance to reach."""

    plan: Plan
    chances: dict[str, float]
    margins_db: dict[str, float]  # by the calculation, after the safety margin
    needed_db: dict[str, float]  # the margin at which it would just reach its chance
    short: dict[str, float]  # those that do not reach it, and by how much


class Plain(NamedTuple):
    """The best plan when no chance is asked for, and its value in the objective's unit."""

    trial: Trial
    value: float
    proven: bool


class ConfidentPlanner(Planner):
    def __init__(self, brief: Brief, report: Callable[[Answer], None]) -> None:
        # The bounds of a search with allowances are not bounds on the real problem, so none is reported.
        super().__init__(brief, lambda _: report(Answer(0)))
        self.aims = {name: aim for name in brief.audience.rows if (aim := brief.request.aim(name))}
        self.plain: Plain | None = None
        self._trials: dict[bytes, Trial] = {}
        self._proof_samples = 0

    @property
    def closest(self) -> Trial | None:
        """Of the plans that were sampled, the one that falls least short."""
        return min(self._trials.values(), key=lambda trial: sum(trial.short.values()), default=None)

    def sampled(self, plan: Plan) -> Sampled:
        return sample(solve_cases(plan.design), progress=lambda _: self.report(Answer(0)))

    def trial(self, plan: Plan) -> Trial:
        if (key := plan.choice.tobytes()) not in self._trials:
            sampled = self.sampled(plan)
            chances = {name: sampled.chances[name] for name in self.aims if name in sampled.chances}
            margins_db: dict[str, float] = {}
            for scenario in plan.scenarios:
                for r in scenario.judged:
                    name, margin_db = (
                        scenario.solution.receivers[r].id,
                        scenario.solution.verdicts.margin_db[r],
                    )
                    margins_db[name] = min(margins_db.get(name, np.inf), float(margin_db))
            needed_db = {
                name: margins_db[name] - sampled.margin_with_chance_db(name, self.aims[name])
                for name in chances
                if np.isfinite(margins_db[name])
            }
            short = {name: self.aims[name] - each for name, each in chances.items() if each < self.aims[name]}
            self._trials[key] = Trial(plan, chances, margins_db, needed_db, short)
        return self._trials[key]

    def _confirmed(self, shape: Shape, deadline: Deadline, known: Plan | None = None) -> Outcome:
        """`known` reaches every chance."""
        first = super()._confirmed(shape, deadline.within(max(0.4 * deadline.seconds_left, GRACE_S)), known)
        if first.plan is None:
            return first
        trial = self.trial(first.plan)
        self.plain = self.plain or Plain(trial, first.value, first.proven)
        if not trial.short:
            return first
        best = min(
            known, self._by_allowances(shape, trial, deadline), key=lambda plan: self._value(shape, plan)
        )
        return self._best_first(shape, first, best, deadline)

    def _by_allowances(self, shape: Shape, trial: Trial, deadline: Deadline) -> Plan | None:
        """Each round takes its allowances from the last plan, which may raise them or ease them."""
        best: Plan | None = None
        least: Allowances = {}  # just above the margins at which a receiver has fallen short
        seen = {trial.plan.choice.tobytes()}
        for done in range(_MOST_ROUNDS):
            if deadline.passed and (best or done >= _ROUNDS_AFTER_TIME):
                break
            least |= {name: trial.margins_db[name] + _STEP_DB for name in trial.short}
            wanted = {
                name: min(max(needed_db, least.get(name, 0)), _LARGEST_ALLOWANCE_DB)
                for name, needed_db in trial.needed_db.items()
            }
            plan = self._allowing(shape, wanted, deadline) or self._allowing(
                shape, self._within_reach(shape, wanted, trial.plan, deadline), deadline
            )
            if plan is None or plan.choice.tobytes() in seen:
                break
            seen.add(plan.choice.tobytes())
            if not (trial := self.trial(plan)).short:
                best = min(best, plan, key=lambda each: self._value(shape, each))
        return best

    def _allowing(self, shape: Shape, allowances_db: Allowances, deadline: Deadline) -> Plan | None:
        return super()._confirmed(self._with_allowances(shape, allowances_db), _turn(deadline)).plan

    def _within_reach(self, shape: Shape, wanted: Allowances, plan: Plan, deadline: Deadline) -> Allowances:
        """As much of some allowances as one choice is found to meet, so that a hopeless room holds back no other."""
        problem, rows = replace(self.brief.problem, allowed=self.tried), self.brief.audience.rows
        stricter = self._with_allowances(shape, wanted)(problem)
        choice = nearest_to_passing(stricter, shape(problem), plan.choice, _turn(deadline))
        margins_db = -to_db(problem.limits.load(problem.heard(problem.leaving_with(choice)))) - _STEP_DB
        return {name: max(min(each, float(margins_db[rows[name]].min())), 0) for name, each in wanted.items()}

    def _with_allowances(self, shape: Shape, allowances_db: Allowances) -> Shape:
        def shaped(problem: Problem) -> Problem:
            louder = to_power([[allowances_db.get(each.id, 0)] for each in self.brief.audience.receivers])
            return shape(replace(problem, floor=problem.floor * louder, reach=problem.reach * louder))

        return shaped

    def _best_first(self, shape: Shape, first: Outcome, best: Plan | None, deadline: Deadline) -> Outcome:
        """Better `best`, or prove it, by going through the choices that pass the calculation and are worth less."""
        everything, tickets = self.tried, itertools.count()
        whole = replace(self.brief.problem, allowed=everything)
        is_small = combinations(whole, whole.free) <= _MOST_CHOICES_TO_PROVE
        good_enough = 1 - self.brief.request.gap_pct / 100
        waiting: list[tuple[float, int, Flags, Outcome | None]] = [
            (first.bound, next(tickets), everything, first)
        ]
        unproven = np.inf  # the least bound of the parts whose search was cut short
        while is_small and waiting and waiting[0][0] < just_below(self._value(shape, best)) * good_enough:
            if deadline.passed or self._proof_samples >= _MOST_PROOF_SAMPLES:
                break
            bound, _, allowed, outcome = heapq.heappop(waiting)
            if outcome is None:
                self.tried = allowed
                outcome = super()._confirmed(shape, deadline)
                self.tried = everything
                if outcome.plan:
                    heapq.heappush(waiting, (max(bound, outcome.bound), next(tickets), allowed, outcome))
                elif not outcome.proven:
                    unproven = min(unproven, max(bound, outcome.bound))
                continue
            assert outcome.plan is not None
            self._proof_samples += outcome.plan.choice.tobytes() not in self._trials
            if (trial := self.trial(outcome.plan)).short:
                for part in self._without(allowed, trial):
                    heapq.heappush(waiting, (bound, next(tickets), part, None))
            else:
                best = min(best, outcome.plan, key=lambda each: self._value(shape, each))
                unproven = unproven if outcome.proven else min(unproven, bound)
        value = self._value(shape, best)
        bound = min(waiting[0][0] if waiting else np.inf, unproven, value)
        return Outcome(best, bound, value, proven=bound >= just_below(value))

    def _without(self, allowed: Flags, trial: Trial) -> Iterator[Flags]:
        """Sets of options that hold every choice but those which a receiver that falls short cannot tell from this."""
        problem, rows, choice = (
            replace(self.brief.problem, allowed=allowed),
            self.brief.audience.rows,
            trial.plan.choice,
        )
        heard = (
            problem.for_listeners(np.array(rows[name])).heard_slots()[problem.free] for name in trial.short
        )
        for slot in problem.free[min(heard, key=np.count_nonzero)].tolist():
            others = problem.allowed.copy()
            others[problem.passes_of(slot), choice[slot]] = False
            yield others
            problem = problem.only(slot, choice[slot])


def _turn(deadline: Deadline) -> Deadline:
    return Deadline.after(max(deadline.seconds_left / 4, GRACE_S))

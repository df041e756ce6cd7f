"""Selecting so that each receiver passes with a stated chance.

The search knows only margins. So each receiver is given an allowance, the margin that sampling shows it to need,
and every answer is sampled again. That finds a choice but proves nothing. The only proof is to go through the
choices that pass the calculation, best first, until one reaches every chance (Lawler's method for the next best).
"""

import heapq
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.selection._answer import Answer, Deadline, just_below
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._edits import with_fields
from ductnoise.engine.selection._greedy import nearest_to_passing
from ductnoise.engine.selection._planner import GRACE_S, Outcome, Plan, Planner, Shape
from ductnoise.engine.selection._problem import Problem
from ductnoise.engine.selection._search import combinations
from ductnoise.engine.solve.cases import solve_cases
from ductnoise.engine.solve.sampling import Sampled, sample

_MOST_ROUNDS = 14
_ROUNDS_AFTER_TIME = 3  # the first answer seldom reaches the chance, so a short time limit allows a few more
_MOST_PROOF_SAMPLES = 60
_MOST_CHOICES_TO_PROVE = 20_000
_STEP_DB = 0.1
# In trimming, as shares of a receiver's allowance: what passes no slot gets a fixed one, and the rest one that is
# found by halving a range.
_UNREACHED_SHARE, _THROUGH_SHARES, _HALVINGS = 0.75, (0.6, 1.8), 5
_LARGEST_ALLOWANCE_DB = 60
_PERFECT = {"options": None, "chosen": None, "attenuation_db": [150] * 8, "flow_noise": False}
_SHORT_BEYOND_DOUBT = (
    0.02  # in a room without listeners, the points that are judged move a little with the choice
)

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


@dataclass
class _Bracket:
    """Where one receiver's allowance lies. What it needs depends on the choice, so a guess may overshoot."""

    least_db: float = 0  # just above the margins at which it has fallen short
    enough_db: float = _LARGEST_ALLOWANCE_DB

    def learn(self, margin_db: float, allowance_db: float | None, *, is_short: bool) -> None:
        if is_short:
            self.least_db = min(max(self.least_db, margin_db + _STEP_DB), _LARGEST_ALLOWANCE_DB)
            if self.least_db > self.enough_db:
                self.enough_db = _LARGEST_ALLOWANCE_DB
        elif allowance_db is not None:
            self.enough_db = max(min(self.enough_db, allowance_db), self.least_db)

    def next_db(self, needed_db: float) -> float:
        """What sampling says that it needs, unless that has been ruled out or is no gain; then halfway."""
        if self.least_db == 0 or self.enough_db == _LARGEST_ALLOWANCE_DB:
            return round(min(max(needed_db, self.least_db), _LARGEST_ALLOWANCE_DB), 1)
        is_news = self.least_db <= needed_db < self.enough_db - _STEP_DB
        return round(needed_db if is_news else (self.least_db + self.enough_db) / 2, 1)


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

    @cached_property
    def perfect(self) -> Sampled:
        """With a silencer in every open slot that passes nothing and makes no noise. No choice is quieter in any draw."""
        brief = self.brief
        options = zip(brief.slots, brief.problem.allowed, strict=False)
        open_slots = [slot.part.id for slot, allowed in options if allowed.sum() > 1]
        design = with_fields(brief.bare, dict.fromkeys(open_slots, _PERFECT))
        return sample(solve_cases(design), progress=lambda _: self.report(Answer(0)))

    @cached_property
    def out_of_reach(self) -> dict[str, float]:
        """The receivers that no choice can bring to their aim, each with the most that its chance could be."""
        rows, most = self.perfect.receivers, (self.perfect.margin_db >= 0).mean(axis=1).tolist()
        return {
            name: most[rows[name]]
            for name, aim in self.aims.items()
            if name in rows and most[rows[name]] < aim - _SHORT_BEYOND_DOUBT
        }

    def with_best_first(self, outcome: Outcome, others: list[Plan]) -> tuple[Outcome, list[Plan]]:
        """Without a proof, the search for alternatives may come on a cheaper plan than the answer."""
        if outcome.plan is None or self.brief.request.objective != "cost":
            return outcome, others
        best = min(outcome.plan, *others, key=self.cost) if others else outcome.plan
        if best is outcome.plan:
            return outcome, others
        rest = [plan for plan in (outcome.plan, *others) if plan is not best]
        freer = [plan for plan in rest if self.mean_drop_pa(plan) < self.mean_drop_pa(best)]
        return replace(outcome, plan=best, value=self.cost(best)), freer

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
        return self._best_first(shape, first, best and self._trimmed(shape, best, deadline), deadline)

    def _by_allowances(self, shape: Shape, trial: Trial, deadline: Deadline) -> Plan | None:
        """Each round takes its allowances from the last plan, which may raise them or ease them."""
        best: Plan | None = None
        brackets = {name: _Bracket() for name in self.aims}
        asked: list[Allowances] = []
        wanted: Allowances = {}
        for done in range(_MOST_ROUNDS):
            if deadline.passed and (best or done >= _ROUNDS_AFTER_TIME):
                break
            for name in trial.needed_db:
                brackets[name].learn(trial.margins_db[name], wanted.get(name), is_short=name in trial.short)
            wanted = {name: brackets[name].next_db(needed_db) for name, needed_db in trial.needed_db.items()}
            if wanted in asked:
                break
            asked.append(wanted)
            if (plan := self._allowing(shape, wanted, deadline)) is None:
                wanted = self._within_reach(shape, wanted, trial.plan, deadline)
                if (plan := self._allowing(shape, wanted, deadline)) is None:
                    break
            if not (trial := self.trial(plan)).short:
                best = min(best, plan, key=lambda each: self._value(shape, each))
        return best

    def _trimmed(self, shape: Shape, best: Plan, deadline: Deadline) -> Plan:
        """Try again with more of each allowance on what comes through the slots, which has gathered more doubt.

        One allowance for everything buys silencers to make up for noise that they cannot reach.
        """
        trial, (least, most) = self.trial(best), _THROUGH_SHARES
        needed_db = {name: min(each, trial.margins_db[name]) for name, each in trial.needed_db.items()}
        unreached = {name: _UNREACHED_SHARE * each for name, each in needed_db.items()}
        for _ in range(_HALVINGS):
            if deadline.passed:
                break
            share = (least + most) / 2
            through = {name: share * each for name, each in needed_db.items()}
            plan = super()._confirmed(self._with_allowances(shape, through, unreached), _turn(deadline)).plan
            if plan is None or self._value(shape, plan) >= self._value(shape, best):
                most = share
            elif self.trial(plan).short:
                least = share
            else:
                best, most = plan, share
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

    def _with_allowances(
        self, shape: Shape, through: Allowances, unreached: Allowances | None = None
    ) -> Shape:
        """On what comes `through` the slots, and by default the same on what does not."""

        def louder(allowances_db: Allowances) -> Floats:
            return to_power(
                [[max(allowances_db.get(each.id, 0), 0)] for each in self.brief.audience.receivers]
            )

        def shaped(problem: Problem) -> Problem:
            floor, reach = problem.floor * louder(unreached or through), problem.reach * louder(through)
            return shape(replace(problem, floor=floor, reach=reach))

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

"""Optimising for each objective, with every answer confirmed by the ordinary calculation."""

import heapq
import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats, Indexes
from ductnoise.engine.plain import Json
from ductnoise.engine.read.faults import DesignError, Fault
from ductnoise.engine.selection._answer import Answer, Deadline, just_below
from ductnoise.engine.selection._balance import Imbalance, imbalances, rebalanced, remaining
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._optimiser import optimise
from ductnoise.engine.selection._problem import Problem
from ductnoise.engine.selection._scenarios import Scenario, running
from ductnoise.i18n import Message

_MAX_CONFIRMATIONS = 12
_MAX_REBALANCINGS = 3
GRACE_S = 1.0  # for mending an answer that the calculation rejects after time has run out
_BETWEEN = (0.5, 0.25, 0.75)
Shape = Callable[[Problem], Problem]


@dataclass(frozen=True)
class Plan:
    """A choice, as the ordinary calculation finds it."""

    choice: Indexes
    design: Json
    scenarios: list[Scenario]
    worst_pa: Floats  # (cases, systems) the most that silencers are known to take on a route
    drop_known: Flags  # for each system, whether every silencer's drop is known, so that this is all


@dataclass(frozen=True)
class Outcome:
    """`bound` and `value` are in the objective's unit. Without a plan, `proven` means that none exists."""

    plan: Plan | None
    bound: float
    value: float
    proven: bool
    held_back: Flags | None = None  # the options that were not tried because their drop is unknown
    imbalances: Sequence[Imbalance] = ()  # of the best choice by the numbers alone


class Planner:
    def __init__(self, brief: Brief, report: Callable[[Answer], None]) -> None:
        self.brief, self.report = brief, report
        network = brief.network
        self.flow_m3h = network.flow_m3h[network.parent < 0]
        self.has_slots = np.isin(np.arange(len(self.flow_m3h)), brief.problem.system)
        flow_m3h = self.flow_m3h * self.has_slots
        self.flow_shares = flow_m3h / max(flow_m3h.sum(), 1e-300)
        self.tried = brief.problem.allowed  # the options that the search in hand may take

    def choose(self, deadline: Deadline) -> Outcome:
        """The best plan for the request.

        Where pressure counts, an option whose drop is unknown would beat every one that states it. So such
        options are tried only once it is proven that nothing passes without them, and in few slots at first.
        """
        brief = self.brief
        doubtful = self._open_to_unknown_drops() & brief.drop_counts[brief.problem.system, np.newaxis]
        for held_back in self._ever_fewer(doubtful, deadline):
            self.tried = brief.problem.allowed & ~held_back
            outcome = self.best(brief.request.objective, deadline)
            if outcome.plan or not outcome.proven:
                break
            deadline = Deadline.after(max(deadline.seconds_left, GRACE_S))
        return replace(outcome, held_back=held_back)

    def _open_to_unknown_drops(self) -> Flags:
        problem = self.brief.problem
        # A locked slot is the only kind that may not be left empty.
        return np.asarray(self.brief.unknown_drop & problem.allowed & problem.allowed[:, :1])

    def _ever_fewer(self, doubtful: Flags, deadline: Deadline) -> Iterator[Flags]:
        """Options to hold back: all the doubtful ones; those in slots that can do without them; and none."""
        yield doubtful
        if not doubtful.any():
            return
        problem = self.brief.problem
        has_others = (problem.allowed & ~doubtful)[:, 1:].any(axis=1, keepdims=True)
        avoidable = doubtful & has_others
        if avoidable.any():
            counting = replace(problem, cost=avoidable.astype(np.float64))
            fewest = optimise(counting, deadline.within(0.3 * deadline.seconds_left)).choice
            if fewest is not None:
                yield avoidable & (problem.of(counting.cost, fewest) == 0)[:, np.newaxis]
        yield np.zeros_like(doubtful)

    def best(self, objective: str, deadline: Deadline, known: Plan | None = None) -> Outcome:
        if objective == "cost":
            return self._confirmed(lambda problem: problem, deadline, known)
        if objective == "life_cycle":
            return self._least_life_cycle_cost(deadline)
        return self._least_pressure(deadline, known)

    def alternatives(self, best: Plan, deadline: Deadline) -> list[Plan]:
        """The cheapest, the one with the least pressure drop, and the cheapest under limits between the two."""
        if not self.knows_drop(best):
            return []
        self.tried = self.tried & ~self._open_to_unknown_drops()
        objective = self.brief.request.objective
        ends = [
            best
            if end == objective
            else self.best(end, deadline.within(deadline.seconds_left * share), best).plan
            for end, share in (("cost", 0.3), ("pressure_drop", 0.6))
        ]
        cheapest, freest = (plan or best for plan in ends)
        plans = [best, cheapest, freest]
        for done, share in enumerate(_BETWEEN):
            if deadline.passed:
                break
            budget_pa = freest.worst_pa[0] + share * np.maximum(cheapest.worst_pa[0] - freest.worst_pa[0], 0)
            turn = deadline.within(deadline.seconds_left / (len(_BETWEEN) - done))
            plans.append(self._confirmed(_with_budget(budget_pa), turn, freest).plan or best)
        points = [(self.cost(plan), self.mean_drop_pa(plan)) for plan in plans]
        kept = [0]
        for k in sorted(range(1, len(plans)), key=points.__getitem__):
            if not any(
                points[j][0] <= points[k][0] + 1e-9 and points[j][1] <= points[k][1] + 1e-9 for j in kept
            ):
                kept.append(k)
        return [plans[k] for k in kept[1:]]

    def cost(self, plan: Plan) -> float:
        problem = self.brief.problem
        return float(problem.of(problem.cost, plan.choice).sum())

    def knows_drop(self, plan: Plan) -> bool:
        """Whether `mean_drop_pa` and `energy_cost` are the plan's figures, and not merely lower bounds."""
        return bool(plan.drop_known[self.has_slots].all())

    def mean_drop_pa(self, plan: Plan) -> float:
        """The worst-route drops of the systems with slots, as drawn, weighted by airflow as fan power is."""
        return float(self.flow_shares @ plan.worst_pa[0])

    def energy_cost(self, plan: Plan) -> float | None:
        energy = self.brief.request.energy
        return (
            float(energy.price_per_pa(self.flow_m3h * self.has_slots) @ plan.worst_pa[0]) if energy else None
        )

    def _least_life_cycle_cost(self, deadline: Deadline) -> Outcome:
        energy = self.brief.request.energy
        if energy is None or self.brief.basis != "price":
            message = Message("Life-cycle cost needs a priced candidate in every slot.")
            raise DesignError([Fault("missing", None, "objective", message)])
        price = energy.price_per_pa(self.flow_m3h * self.has_slots)
        return self._confirmed(lambda problem: _priced(problem, price), deadline)

    def _least_pressure(self, deadline: Deadline, known: Plan | None) -> Outcome:
        least = self._confirmed(
            lambda problem: _priced(replace(problem, cost=np.zeros_like(problem.cost)), self.flow_shares),
            deadline.within(0.8 * deadline.seconds_left),
            known,
        )
        if least.plan is None:
            return least
        plan = self._confirmed(_with_budget(least.plan.worst_pa[0]), deadline, least.plan).plan or least.plan
        return replace(least, plan=plan, value=self.mean_drop_pa(plan))

    def _confirmed(self, shape: Shape, deadline: Deadline, known: Plan | None = None) -> Outcome:
        """The best plan that the calculation passes in every case. `known` is one that it does."""
        first = self._quiet_enough(shape, self.tried, deadline, known)
        if first.plan is None or not (faults := imbalances(first.plan.scenarios)):
            return first
        return replace(self._balanced(shape, first, deadline, known), imbalances=faults)

    def _quiet_enough(self, shape: Shape, allowed: Flags, deadline: Deadline, known: Plan | None) -> Outcome:
        """Optimise, calculate, and go round again while the calculation finds a failure that the model missed.

        It does where a room has no listener, for the worst point moves with the choice. It might on a rounding
        tie; that listener is then held to a stricter limit, and the bound found before still stands.
        """
        brief, gap = self.brief, self.brief.request.gap_pct / 100
        report = self.report if allowed is self.tried else lambda _: self.report(Answer(0))
        stricter: dict[str, float] = {}
        bound = 0.0
        for _ in range(_MAX_CONFIRMATIONS):
            problem = shape(replace(brief.problem, allowed=allowed))
            factors = np.reshape([stricter.get(each.id, 1.0) for each in brief.audience.receivers], (-1, 1))
            held = replace(problem, floor=problem.floor * factors, reach=problem.reach * factors)
            answer = optimise(held, deadline, gap=gap, start=known.choice if known else None, report=report)
            bound = bound if stricter else max(bound, answer.bound)
            if answer.choice is None:
                return Outcome(None, bound, np.inf, answer.complete and not stricter)
            plan = (
                known if known and (known.choice == answer.choice).all() else self._calculated(answer.choice)
            )
            if (plan.worst_pa > problem.routes.budget_pa + 1e-6).any():
                break
            if not any(scenario.too_loud() for scenario in plan.scenarios):
                return Outcome(plan, min(bound, answer.value), answer.value, answer.complete and not stricter)
            self._learn(plan, stricter)
            deadline = Deadline.after(max(deadline.seconds_left, GRACE_S))
        return Outcome(known, bound, self._value(shape, known), proven=False)

    def _balanced(self, shape: Shape, first: Outcome, deadline: Deadline, best: Plan | None) -> Outcome:
        """Search on from an optimum that is not balanced, always in the part with the lowest bound."""
        brief, tickets = self.brief, itertools.count()
        waiting: list[tuple[float, int, Flags]] = [(first.bound, next(tickets), self.tried)]
        unproven = np.inf  # the least bound of the parts whose search was cut short
        while waiting and waiting[0][0] < just_below(self._value(shape, best)) * (
            1 - brief.request.gap_pct / 100
        ):
            bound, ticket, allowed = heapq.heappop(waiting)
            outcome = self._quiet_enough(shape, allowed, deadline, None) if ticket else first
            bound, plan = max(bound, outcome.bound), outcome.plan
            if plan and (faults := imbalances(plan.scenarios)):
                problem = shape(replace(brief.problem, allowed=allowed))
                for part in remaining(problem, brief.audience, plan.choice, faults[0]):
                    heapq.heappush(waiting, (bound, next(tickets), part))
                plan = None if best and ticket else self._rebalanced(problem, plan, deadline)
            elif not outcome.proven:
                unproven = min(unproven, bound)
            best = min(best, plan, key=lambda each: self._value(shape, each))
            if deadline.passed:
                break
        value = self._value(shape, best)
        bound = min(waiting[0][0] if waiting else np.inf, unproven, value)
        return Outcome(best, bound, value, proven=bound >= just_below(value))

    def _rebalanced(self, problem: Problem, plan: Plan, deadline: Deadline) -> Plan | None:
        """Mend a plan receiver by receiver, to have an answer if time runs out. It proves nothing."""
        deadline = Deadline.after(max(deadline.seconds_left / 2, GRACE_S))
        for _ in range(_MAX_REBALANCINGS):
            choice = plan.choice
            for fault in imbalances(plan.scenarios):
                if (changed := rebalanced(problem, self.brief.audience, choice, fault, deadline)) is None:
                    return None
                choice = changed
            plan = self._calculated(choice)
            if not any(scenario.failing() for scenario in plan.scenarios):
                return plan
        return None

    def _value(self, shape: Shape, plan: Plan | None) -> float:
        return shape(self.brief.problem).value(plan.choice) if plan else np.inf

    def _learn(self, plan: Plan, stricter: dict[str, float]) -> None:
        tied = set()
        for c, scenario in enumerate(plan.scenarios):
            hearings = map(scenario.solution.hearing, scenario.too_loud())
            tied |= {each.receiver.id for each in hearings if not self.brief.audience.add_point(c, each)}
        stricter |= {name: min(max(stricter.get(name, 1.0) ** 4, 1.001), 1e6) for name in tied}
        self.brief.listen_again()

    def _calculated(self, choice: Indexes) -> Plan:
        design, network = self.brief.applied(choice), self.brief.network
        scenarios = self.brief.solved(design)
        worst_pa = [
            [case.solution.pressures[system.id]["max_silencer_drop_pa"] for system in network.systems]
            for case in running(scenarios)
        ]
        unsure = network.system_of[self.brief.unknown_drops(choice)]
        return Plan(
            choice, design, scenarios, np.array(worst_pa), ~np.isin(np.arange(len(network.systems)), unsure)
        )


def _priced(problem: Problem, price_per_pa: Floats) -> Problem:
    """The objective counts the pressure of the design as drawn. In the other cases only the budgets do."""
    price = np.zeros_like(problem.routes.price)
    price[0] = price_per_pa
    return problem.with_routes(price=price)


def _with_budget(drawn_pa: Floats) -> Shape:
    def shape(problem: Problem) -> Problem:
        budget_pa = problem.routes.budget_pa.copy()
        budget_pa[0] = np.minimum(budget_pa[0], drawn_pa)
        return problem.with_routes(budget_pa=budget_pa)

    return shape

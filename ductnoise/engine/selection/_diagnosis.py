"""Why no choice passes, and what would. Every remedy that is named has been tried."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ductnoise.acoustics.bands import Flags, Indexes
from ductnoise.engine.selection._answer import Deadline
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._hopeless import explain_hopeless, in_its_cases
from ductnoise.engine.selection._optimiser import can_pass, optimise
from ductnoise.engine.selection._problem import Problem, Routes
from ductnoise.engine.selection._remarks import Remark, RoundedUp, listed
from ductnoise.i18n import N_, Message, Quantity

_TRIAL_S = 3.0


def diagnose(brief: Brief, deadline: Deadline) -> list[Remark]:
    problem = brief.problem
    unlimited = problem.with_routes(budget_pa=np.full_like(problem.routes.budget_pa, np.inf))
    rows = {name: brief.audience.of([name]) for name in brief.audience.rows}
    at_risk = problem.limits.load(problem.heard(problem.leaving_with(problem.cheapest()))) > 1
    hopeless = {
        name: own
        for name, own in rows.items()
        if at_risk[own].any()
        and not deadline.passed
        and can_pass(_for(unlimited, own), _trial(deadline)) is False
    }
    reasons = list(explain_hopeless(brief, unlimited, hopeless, deadline))
    others = ~brief.audience.of(hopeless)
    # The rest of the building may have a cause of its own.
    if not hopeless or can_pass(problem.for_listeners(others), _trial(deadline)) is False:
        reasons += list(_budgets(brief, problem.for_listeners(others), deadline)) or list(
            _conflict(brief, {name: own for name, own in rows.items() if name not in hopeless}, deadline)
        )
    reasons += _other_remedies(brief, deadline)
    heard = (hearing for row in brief.audience.hearings for hearing in row.values())
    if any(criterion.neutral for hearing in heard for criterion in hearing.criteria):
        message = Message(
            "Remedies were tried on the RC numbers alone. The balance is judged once those are met."
        )
        reasons.append(Remark("balance_untried", message))
    return reasons


def _trial(deadline: Deadline) -> Deadline:
    return deadline.within(_TRIAL_S)


def _for(problem: Problem, rows: Flags) -> Problem:
    """The problem for a few listeners, without the slots that they cannot hear."""
    problem = problem.for_listeners(rows)
    unheard = np.flatnonzero(~problem.heard_slots())
    return problem.only(unheard, problem.cheapest()[unheard])


def _budgets(brief: Brief, problem: Problem, deadline: Deadline) -> Iterator[Remark]:
    routes, budget_pa = problem.routes, problem.routes.budget_pa
    priced = np.isfinite(budget_pa) & np.isin(np.arange(budget_pa.shape[1]), problem.system)
    cases, systems = np.nonzero(priced)
    # With the budget as one more route, only pressure beyond it counts.
    floors = Routes(
        np.vstack([routes.slots, np.zeros((priced.sum(), problem.size))]),
        np.concatenate([routes.fixed_pa, budget_pa[priced]]),
        np.concatenate([routes.case, cases]),
        np.concatenate([routes.system, systems]),
        np.full_like(budget_pa, np.inf),
        priced.astype(np.float64),
    )
    free = replace(problem, cost=np.zeros_like(problem.cost), routes=floors)
    # A budget that can be confirmed is worth more than a lower one that rests on unknown drops.
    known = free.allowed & ~(brief.unknown_drop & free.allowed[:, :1])
    choice = optimise(replace(free, allowed=known), deadline.within(3 * _TRIAL_S)).choice
    if choice is None and (known != free.allowed).any():
        choice = optimise(free, deadline.within(3 * _TRIAL_S)).choice
    if choice is None:
        return
    needed_pa = problem.routes.worst_pa(problem.of(problem.drop_pa, choice))
    unsure = brief.network.system_of[brief.unknown_drops(choice)]
    over = sorted(
        np.argwhere(needed_pa > budget_pa + 1e-6).tolist(), key=lambda at: (at[1], needed_pa[tuple(at)])
    )
    # Of the cases that share a system's budget, the one that needs most speaks for all.
    for c, s in {(s, budget_pa[c, s]): (c, s) for c, s in over}.values():
        system, case = brief.network.systems[s], brief.cases[c]
        message = Message(
            N_(
                "{system}: the pressure budget of {budget} is too tight; at least {needed} is needed, "
                "and more for drops that are not known."
            )
            if s in unsure
            else N_("{system}: the pressure budget of {budget} is too tight; {needed} would do."),
            system=case.naming(system.title),
            budget=Quantity(float(budget_pa[c, s]), "Pa"),
            needed=RoundedUp(float(needed_pa[c, s]), "Pa"),
        )
        yield Remark("pressure_budget", message, [system.id], case.ids)


def _conflict(brief: Brief, rows: dict[str, Flags], deadline: Deadline) -> Iterator[Remark]:
    """Receivers that cannot pass together, found by leaving out ever smaller batches of the others."""
    problem, names = brief.problem, list(rows)
    batch = max(len(names) // 2, 1)
    while names and not deadline.passed:
        for start in reversed(range(0, len(names), batch)):
            rest = names[:start] + names[start + batch :]
            if (
                rest
                and can_pass(_for(problem, np.any([rows[name] for name in rest], axis=0)), _trial(deadline))
                is False
            ):
                names = rest
        if batch == 1:
            break
        batch //= 2
    titles = {receiver.id: receiver.title for receiver in brief.audience.receivers}
    message = Message(
        "No one set of the candidates passes all of: {names}. Add other candidates, or a slot that serves "
        "one of them alone.",
        names=listed(titles[name] for name in names),
    )
    together = _for(problem, brief.audience.of(names))
    yield in_its_cases(Remark("conflict", message, names), brief, together, deadline)


def _other_remedies(brief: Brief, deadline: Deadline) -> Iterator[Remark]:
    problem = brief.problem
    if (margin_db := brief.cases[0].solution.design.settings.safety_margin_db) > 0:
        exact = replace(problem, limits=brief.audience.limits(margin_db=0))
        if can_pass(exact, _trial(deadline)):
            message = Message(
                "Everything could pass without the safety margin of {margin:g} dB.", margin=margin_db
            )
            yield Remark("safety_margin", message)
    if (brief.unlocked != problem.allowed).any():
        changes = (~problem.allowed).astype(np.float64)
        changes[len(brief.slots) :] = 0
        choice: Indexes | None = optimise(
            replace(problem, allowed=brief.unlocked, cost=changes), _trial(deadline)
        ).choice
        if choice is not None:
            parts = [brief.slots[s].part for s in np.flatnonzero(problem.of(changes, choice))]
            message = Message(
                "Everything could pass with these unlocked: {names}.", names=listed(p.title for p in parts)
            )
            yield Remark("locked", message, [part.id for part in parts])

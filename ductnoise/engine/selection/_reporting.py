"""A plan as a record, with what must be said of it."""

import math
from collections.abc import Iterable, Iterator
from operator import itemgetter

import numpy as np

from ductnoise.engine.checks import misfit_in_place
from ductnoise.engine.plain import exact, tenths
from ductnoise.engine.read.elements.silencer import Option, Silencer
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._candidates import Candidate
from ductnoise.engine.selection._planner import Outcome, Plan, Planner
from ductnoise.engine.selection._prices import cost_of
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.engine.selection.records import SelectionCandidate, SelectionPlan, SystemDrop
from ductnoise.i18n import N_, Message


def rounded_pa(drop_pa: float) -> float | None:
    """Every drop keeps the same figures, for one rounded twice may read 47 Pa here and 46 Pa there."""
    return round(float(drop_pa), 6) if math.isfinite(drop_pa) else None


def candidate_record(candidate: Candidate, basis: str) -> SelectionCandidate:
    option, performance = candidate.option, candidate.performance
    cost = cost_of(candidate, basis)
    return {
        "option": option.id,
        "name": option.name or option.model or option.id,
        "cost": None if cost is None else round(cost, 6),
        "face_mm": option.face_mm,
        "face_diameter_mm": candidate.diameter_mm,
        "length_m": option.length_m,
        "velocity_m_s": exact(np.round(performance.velocity_m_s, 4)),
        "pressure_drop_pa": rounded_pa(performance.drop_pa),
        "attenuation_db": tenths(performance.loss.values) if performance.loss else None,
        "generated_lw_db": tenths(performance.noise.values) if performance.noise else None,
        "estimate": candidate.is_estimate,
    }


def plan_record(planner: Planner, plan: Plan, notes: Iterable[Remark]) -> SelectionPlan:
    brief = planner.brief
    after = {name: place for place, name in brief.proposed.items()}
    systems = brief.network.systems
    picks = list(zip(brief.slots, brief.candidates(plan.choice), brief.problem.system.tolist(), strict=False))
    margins = [
        (each.solution.verdicts.margin_db[r], each.solution.receivers[r].id, each.case)
        for each in plan.scenarios
        for r in each.judged
    ]
    margin_db, tightest, case = min(margins, key=itemgetter(0), default=(np.nan, None, None))
    knows_drop = planner.knows_drop(plan)
    energy_cost = planner.energy_cost(plan) if brief.basis == "price" and knows_drop else None
    return {
        "cost": round(planner.cost(plan), 6),
        "choices": {
            slot.part.id: c.option.id if c else None for slot, c, _ in picks if c or slot.part.id not in after
        },
        "pressure_drop_pa": rounded_pa(planner.mean_drop_pa(plan)) if knows_drop else None,
        "life_cycle_cost": None if energy_cost is None else round(planner.cost(plan) + energy_cost, 6),
        "least_margin_db": None if tightest is None else tenths(margin_db),
        "tightest_receiver": tightest,
        "tightest_case": case,
        "systems": {system.id: _system_drop(brief, plan, s) for s, system in enumerate(systems)},
        "schedule": [
            {
                "slot": slot.part.id,
                "system": systems[s].id,
                "proposed_after": after.get(slot.part.id),
                "locked": slot.part.locked,
                **candidate_record(candidate, brief.basis),
            }
            for slot, candidate, s in picks
            if candidate
        ],
        "notes": [remark.record() for remark in notes],
    }


def _system_drop(brief: Brief, plan: Plan, s: int) -> SystemDrop:
    drops_pa, budgets_pa = plan.worst_pa[:, s], brief.problem.routes.budget_pa[:, s]
    c = int(np.lexsort((-drops_pa, budgets_pa - drops_pa))[0])
    return {
        "silencer_drop_pa": rounded_pa(drops_pa[c]) if plan.drop_known[s] else None,
        "budget_pa": rounded_pa(budgets_pa[c]),
        "case": brief.cases[c].case,
    }


def plan_remarks(planner: Planner, plan: Plan) -> Iterator[Remark]:
    brief = planner.brief
    picks = [(slot.part, c) for slot, c in zip(brief.slots, brief.candidates(plan.choice), strict=True) if c]
    if emptied := [
        s.part for k, s in enumerate(brief.slots) if brief.stated_option(k) and not plan.choice[k]
    ]:
        yield Remark.naming(
            "emptied", N_("This choice takes out the silencers that now stand in: {names}."), emptied
        )
    yield from _drop_remarks(planner, plan)
    if round_ones := [part.id for part, c in picks if c.is_estimate and c.option.round_lining_mm]:
        message = Message(
            "Generic round silencers are estimated as lined round duct without a pod, by Reynolds and Bledsoe's "
            "formula. They size a space: confirm with a maker's tested data."
        )
        yield Remark("estimate", message, round_ones)
    if estimated := [part.id for part, c in picks if c.is_estimate and part.id not in round_ones]:
        message = Message(
            "Generic splitters are estimates, and may be 5 to 14 dB optimistic from 2 kHz. "
            "They size a space: confirm with a maker's tested data."
        )
        yield Remark("estimate", message, estimated)
    if silent := [part for part, candidate in picks if not candidate.knows_noise]:
        template = N_("The self-noise of these is not known, and counts as none: {names}.")
        yield Remark.naming("thin_data", template, silent)
    if fixed := [p for p, c in picks if c.from_catalog and not c.lacks_data and not c.is_known_at_this_flow]:
        template = N_(
            "The figures of these have no test velocity, so they are not scaled to the airflow: {names}."
        )
        yield Remark.naming("not_scaled", template, fixed)


def _drop_remarks(planner: Planner, plan: Plan) -> Iterator[Remark]:
    network = planner.brief.network
    unknown = [i for i in planner.brief.unknown_drops(plan.choice) if planner.has_slots[network.system_of[i]]]
    if unknown:
        template = N_(
            "The pressure drop of these is not known, so that of their system is not either, and cannot be checked "
            "against a budget or traded against cost: {names}. Enter the maker's figures."
        )
        yield Remark.naming("drop_unknown", template, [network.elements[i] for i in unknown])


def kept_misfits(brief: Brief) -> list[Remark]:
    """Locked slots and fixed silencers that do not fit their space, or may not."""
    network = brief.network
    found = {
        slot.element: slot.candidates[option - 1].misfit
        for s, slot in enumerate(brief.slots)
        if slot.part.locked and (option := brief.stated_option(s))
    }
    for i, part in enumerate(network.elements):
        if (
            isinstance(part, Silencer)
            and i not in brief.elements
            and isinstance(part.data, Option | Silencer)
        ):
            found[i] = misfit_in_place(part.data, part.space_mm, network, i)
    template = N_("{name} is kept as it is. {reason}")
    return [
        Remark(
            "kept_misfit",
            Message(template, name=network.elements[i].title, reason=why.message),
            [network.elements[i].id],
        )
        for i, why in found.items()
        if why
    ]


def balance_remarks(brief: Brief, outcome: Outcome) -> Iterator[Remark]:
    """Why the best choice by the numbers was not taken."""
    if not (faults := outcome.imbalances):
        return
    names = listed(
        Message(
            "{name}: {rating}",
            name=brief.scenarios[each.scenario].naming(each.hearing.receiver.title),
            rating=each.label,
        )
        for each in faults
    )
    if outcome.plan:
        template = N_(
            "The best choice by the RC numbers alone was passed over, as it is not balanced in {names}."
        )
    elif outcome.proven:
        template = N_(
            "The RC numbers can be met, but never with every spectrum balanced. The best such choice gives {names}. "
            "Add candidates that lose most where the spectrum is too strong, or drop the (N)."
        )
    else:
        template = N_(
            "The RC numbers can be met, but no choice with every spectrum balanced was found, and none is ruled "
            "out. The best by the numbers gives {names}."
        )
    at = dict.fromkeys(each.hearing.receiver.id for each in faults)
    cases = dict.fromkeys(name for each in faults for name in brief.scenarios[each.scenario].ids)
    yield Remark("unbalanced", Message(template, names=names), list(at), list(cases))


def held_back_remarks(brief: Brief, outcome: Outcome) -> Iterator[Remark]:
    if outcome.held_back is not None and outcome.held_back.any():
        pairs = np.argwhere(outcome.held_back[: len(brief.slots)]).tolist()
        names = listed(brief.slots[s].candidates[option - 1].option.title for s, option in pairs)
        yield Remark(
            "drop_unknown_left_out", Message("Not tried, for want of a pressure drop: {names}.", names=names)
        )

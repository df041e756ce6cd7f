"""A plan as a record, with what must be said of it."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from ductnoise.engine.checks import misfit_in_place
from ductnoise.engine.plain import exact, tenths
from ductnoise.engine.read.elements.silencer import Silencer
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._candidates import Candidate
from ductnoise.engine.selection._planner import Outcome, Plan, Planner
from ductnoise.engine.selection._prices import cost_of
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.engine.selection.records import SelectionCandidate, SelectionPlan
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
        "face_diameter_mm": option.face_diameter_mm,
        "length_m": option.length_m,
        "velocity_m_s": exact(np.round(performance.velocity_m_s, 4)),
        "pressure_drop_pa": rounded_pa(performance.drop_pa),
        "attenuation_db": tenths(performance.loss.values) if performance.loss else None,
        "generated_lw_db": tenths(performance.noise.values) if performance.noise else None,
        "estimate": candidate.is_estimate,
    }


def plan_record(planner: Planner, plan: Plan, notes: Iterable[Remark]) -> SelectionPlan:
    brief, solution = planner.brief, plan.solution
    after = {name: place for place, name in brief.proposed.items()}
    systems, verdicts = solution.design.systems, solution.verdicts
    picks = list(zip(brief.slots, brief.candidates(plan.choice), brief.problem.system.tolist(), strict=False))
    counted = [
        r
        for r, each in enumerate(solution.criteria)
        if each and solution.receivers[r].id not in brief.request.leave_out
    ]
    tightest = min(counted, key=verdicts.margin_db.__getitem__, default=None)
    knows_drop = planner.knows_drop(plan)
    energy_cost = planner.energy_cost(plan) if brief.basis == "price" and knows_drop else None
    drops_pa = np.where(plan.drop_known, plan.worst_pa, np.nan)
    return {
        "cost": round(planner.cost(plan), 6),
        "choices": {
            slot.part.id: c.option.id if c else None for slot, c, _ in picks if c or slot.part.id not in after
        },
        "pressure_drop_pa": rounded_pa(planner.mean_drop_pa(plan)) if knows_drop else None,
        "life_cycle_cost": None if energy_cost is None else round(planner.cost(plan) + energy_cost, 6),
        "least_margin_db": None if tightest is None else tenths(verdicts.margin_db[tightest]),
        "tightest_receiver": None if tightest is None else solution.receivers[tightest].id,
        "systems": {
            system.id: {"silencer_drop_pa": rounded_pa(drop_pa), "budget_pa": budget_pa}
            for system, drop_pa, budget_pa in zip(
                systems, drops_pa.tolist(), exact(brief.problem.routes.budget_pa), strict=True
            )
        },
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


def plan_remarks(planner: Planner, plan: Plan) -> Iterator[Remark]:
    brief = planner.brief
    picks = [(slot.part, c) for slot, c in zip(brief.slots, brief.candidates(plan.choice), strict=True) if c]
    yield from _drop_remarks(planner, plan)
    if estimated := [part.id for part, candidate in picks if candidate.is_estimate]:
        message = Message(
            "Generic splitters are estimates, and may be 5 to 14 dB optimistic from 2 kHz. "
            "They size a space: confirm with a maker's tested data."
        )
        yield Remark("estimate", message, estimated)
    if silent := [part for part, candidate in picks if candidate.performance.noise is None]:
        template = N_("The self-noise of these is not known, and counts as none: {names}.")
        yield Remark.naming("thin_data", template, silent)
    if fixed := [p for p, c in picks if c.from_catalog and not c.lacks_data and not c.is_known_at_this_flow]:
        template = N_(
            "The figures of these have no test velocity, so they are not scaled to the airflow: {names}."
        )
        yield Remark.naming("not_scaled", template, fixed)


def _drop_remarks(planner: Planner, plan: Plan) -> Iterator[Remark]:
    network = planner.brief.solution.network
    unknown = [i for i in planner.brief.unknown_drops(plan.choice) if planner.has_slots[network.system_of[i]]]
    if unknown:
        template = N_(
            "The pressure drop of these is not known, so that of their system is not either, and cannot be checked "
            "against a budget or traded against cost: {names}. Enter the maker's figures."
        )
        yield Remark.naming("drop_unknown", template, [network.elements[i] for i in unknown])


def kept_misfits(brief: Brief) -> list[Remark]:
    """Locked slots and fixed silencers that do not fit their space, or may not."""
    network = brief.solution.network
    found = {
        slot.element: slot.candidates[option - 1].misfit
        for s, slot in enumerate(brief.slots)
        if slot.part.locked and (option := brief.stated_option(s))
    }
    for i, part in enumerate(network.elements):
        if isinstance(part, Silencer) and not part.is_slot:
            found[i] = misfit_in_place(part, part.space_mm, network, i)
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


def held_back_remarks(brief: Brief, outcome: Outcome) -> Iterator[Remark]:
    if outcome.held_back is not None and outcome.held_back.any():
        pairs = np.argwhere(outcome.held_back[: len(brief.slots)]).tolist()
        names = listed(brief.slots[s].candidates[option - 1].option.title for s, option in pairs)
        yield Remark(
            "drop_unknown_left_out", Message("Not tried, for want of a pressure drop: {names}.", names=names)
        )

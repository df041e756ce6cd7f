"""A plan as plain JSON."""

from collections.abc import Iterator

import numpy as np

from ductnoise.engine.plain import Json, exact, tenths
from ductnoise.engine.selection._candidates import Candidate
from ductnoise.engine.selection._planner import Plan, Planner
from ductnoise.engine.selection._prices import cost_of
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.i18n import Message


def candidate_json(candidate: Candidate, basis: str) -> Json:
    option, performance = candidate.option, candidate.performance
    cost = cost_of(candidate, basis)
    return {
        "option": option.id,
        "name": option.name or option.model or option.id,
        "cost": None if cost is None else round(cost, 6),
        "face_mm": option.face_mm,
        "length_m": option.length_m,
        "velocity_m_s": exact(np.round(performance.velocity_m_s, 2)),
        "pressure_drop_pa": exact(np.round(performance.drop_pa, 1)),
        "attenuation_db": performance.loss and tenths(performance.loss.values),
        "generated_lw_db": performance.noise and tenths(performance.noise.values),
        "estimate": candidate.is_estimate,
    }


def plan_json(planner: Planner, plan: Plan) -> Json:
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
    energy_cost = planner.energy_cost(plan) if brief.basis == "price" else None
    return {
        "cost": round(planner.cost(plan), 6),
        "choices": {
            slot.part.id: c and c.option.id for slot, c, _ in picks if c or slot.part.id not in after
        },
        "pressure_drop_pa": round(planner.mean_drop_pa(plan), 3),
        "life_cycle_cost": None if energy_cost is None else round(planner.cost(plan) + energy_cost, 6),
        "least_margin_db": None if tightest is None else tenths(verdicts.margin_db[tightest]),
        "tightest_receiver": None if tightest is None else solution.receivers[tightest].id,
        "systems": {
            system.id: {"silencer_drop_pa": round(drop_pa, 1), "budget_pa": budget_pa}
            for system, drop_pa, budget_pa in zip(
                systems, plan.worst_pa.tolist(), exact(brief.problem.routes.budget_pa), strict=True
            )
        },
        "schedule": [
            {"slot": slot.part.id, "system": systems[s].id, "proposed_after": after.get(slot.part.id)}
            | {"locked": slot.part.locked, **candidate_json(candidate, brief.basis)}
            for slot, candidate, s in picks
            if candidate
        ],
    }


def plan_remarks(planner: Planner, plan: Plan) -> Iterator[Remark]:
    brief = planner.brief
    picks = [(slot.part, c) for slot, c in zip(brief.slots, brief.candidates(plan.choice), strict=True) if c]
    if estimated := [part.id for part, candidate in picks if candidate.is_estimate]:
        message = Message(
            "Generic splitters are estimates, and may be 5 to 14 dB optimistic from 2 kHz. "
            "They size a space: confirm with a maker's tested data."
        )
        yield Remark("estimate", message, estimated)
    if thin := [part for part, candidate in picks if candidate.lacks_data]:
        message = Message(
            "The self-noise or pressure drop of these is not known, and counts as none: {names}.",
            names=listed(part.title for part in thin),
        )
        yield Remark("thin_data", message, [part.id for part in thin])
    if fixed := [p for p, c in picks if c.from_catalog and not c.lacks_data and not c.is_known_at_this_flow]:
        message = Message(
            "The figures of these have no test velocity, so they are not scaled to the airflow: {names}.",
            names=listed(part.title for part in fixed),
        )
        yield Remark("not_scaled", message, [part.id for part in fixed])

"""The result of selecting silencers."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from ductnoise.engine.report.wording import worded
from ductnoise.engine.selection._confidence import ConfidentPlanner
from ductnoise.engine.selection._confidence_report import confidence_record, confidence_remarks
from ductnoise.engine.selection._planner import Outcome, Plan, Planner
from ductnoise.engine.selection._remarks import Remark
from ductnoise.engine.selection._reporting import (
    balance_remarks,
    held_back_remarks,
    kept_misfits,
    plan_record,
    plan_remarks,
)
from ductnoise.engine.selection.records import SelectionPlan, SelectionResult, Status
from ductnoise.i18n import Message

# Remarks on candidates that were passed over for want of data, any of which might have been better.
_UNTRIED = {"cost_unknown", "size_unknown", "thin_data_left_out", "drop_unknown_left_out"}


class Selection:
    """What `select_silencers` returns."""

    def __init__(
        self, planner: Planner, outcome: Outcome, others: Sequence[Plan], reasons: Sequence[Remark]
    ) -> None:
        self._planner, self._outcome, self._others = planner, outcome, others
        brief = planner.brief
        self._misfits, self._balance = kept_misfits(brief), list(balance_remarks(brief, outcome))
        self._reasons = [] if outcome.plan else [*self._balance, *reasons]
        self._remarks = [*self._misfits, *held_back_remarks(brief, outcome), *brief.remarks]
        if isinstance(planner, ConfidentPlanner):
            self._remarks += confidence_remarks(planner)

    @property
    def design(self) -> dict[str, Any] | None:
        """The design with the choice made, which the calculation has passed; None if no choice was found."""
        return self._outcome.plan.design if self._outcome.plan else None

    @property
    def status(self) -> Status:
        """One of "optimal" and "infeasible", which are proven, or "feasible" and "unknown", which are not."""
        if self._outcome.plan:
            return "optimal" if self._outcome.proven and not self._doubt else "feasible"
        return "infeasible" if self._outcome.proven else "unknown"

    def to_dict(self, language: str = "en", units: str = "si", *, designs: bool = False) -> dict[str, Any]:
        """Plain JSON. With `designs`, the answer and each alternative carry their design file."""
        found: dict[str, Any] = worded(self._record(), language, units)
        if designs and self._outcome.plan:
            plans = [self._outcome.plan, *self._others]
            for described, plan in zip([found, *found["alternatives"]], plans, strict=True):
                described["design"] = plan.design
        elif designs and isinstance(self._planner, ConfidentPlanner) and (closest := self._planner.closest):
            found["confidence"]["closest"]["design"] = closest.plan.design
        return found

    @cached_property
    def _doubt(self) -> Message | None:
        """What keeps a plan from being proven, however complete the search was."""
        plan, brief = self._outcome.plan, self._planner.brief
        if plan is None:
            return None
        if (brief.drop_counts & ~plan.drop_known).any():
            if brief.request.objective == "cost":
                return Message("A pressure drop is not known, so the budget may be exceeded.")
            return Message("A pressure drop is not known, so it could not be minimised or held to a budget.")
        if self._misfits:
            return Message("A silencer that was kept is not known to fit its space.")
        if brief.renewal.outdated:
            return Message("A silencer that was kept has figures that the catalog has since changed.")
        return None

    def _record(self) -> SelectionResult:
        outcome, brief, status = self._outcome, self._planner.brief, self.status
        bound = outcome.value if outcome.proven else outcome.bound
        gap_pct = 100 * (1 - bound / outcome.value) if outcome.plan and outcome.value > 0 else 0.0
        planner, summary = self._planner, self._summary(gap_pct)
        confidence = (
            confidence_record(planner, outcome, self._plan_record)
            if isinstance(planner, ConfidentPlanner)
            else None
        )
        return {
            "feasible": {"infeasible": False, "unknown": None}.get(status, True),
            **(self._plan_record(outcome.plan) if outcome.plan else self._no_plan()),
            "status": status,
            "summary": self._sampled_summary(summary) if confidence else summary,
            "objective": brief.request.objective,
            "cost_basis": brief.basis,
            "lower_bound": None if status == "infeasible" or self._doubt else round(bound, 6),
            "gap_pct": round(gap_pct, 4) if outcome.plan and not self._doubt else None,
            "reasons": [remark.record() for remark in self._reasons],
            "alternatives": [self._plan_record(plan) for plan in self._others],
            "confidence": confidence,
        }

    def _sampled_summary(self, plain: Message) -> Message:
        if self._outcome.plan:
            return Message("{summary} Sampling confirms each receiver's chance.", summary=plain)
        if self._outcome.proven:
            return Message(
                "Some choices pass the calculation, but none of those that could be tried reaches every chance."
            )
        return Message(
            "Some choices pass the calculation, but none was found that reaches every chance. One may still exist."
        )

    def _plan_record(self, plan: Plan) -> SelectionPlan:
        balance = self._balance if plan is self._outcome.plan else []
        return plan_record(
            self._planner, plan, [*balance, *plan_remarks(self._planner, plan), *self._remarks]
        )

    def _no_plan(self) -> SelectionPlan:
        return {
            "cost": None,
            "choices": None,
            "pressure_drop_pa": None,
            "life_cycle_cost": None,
            "least_margin_db": None,
            "tightest_receiver": None,
            "tightest_case": None,
            "systems": {},
            "schedule": [],
            "notes": [remark.record() for remark in self._remarks],
        }

    def _rests_on_unknown_noise(self) -> bool:
        plan = self._outcome.plan
        return plan is not None and any(
            each.code == "thin_data" for each in plan_remarks(self._planner, plan)
        )

    def _summary(self, gap_pct: float) -> Message:
        some_untried = any(remark.code in _UNTRIED for remark in self._remarks)
        match self.status:
            case "optimal" if not self._planner.brief.slots:
                return Message("The design passes as it stands.")
            case "optimal" if self._rests_on_unknown_noise():
                return Message(
                    "The best of the candidates only if self-noise that is not known is negligible. The calculation "
                    "leaves it out, so it cannot confirm that."
                )
            case "optimal" if some_untried:
                return Message(
                    "Proven optimal among the candidates that could be tried, and confirmed by the calculation. Others "
                    "lack data, and might be better."
                )
            case "optimal":
                return Message("Proven optimal among the candidates, and confirmed by the calculation.")
            case "feasible" if self._doubt:
                return Message(
                    "Quiet enough by the calculation, but not confirmed. {doubt}", doubt=self._doubt
                )
            case "feasible":
                return Message(
                    "Confirmed by the calculation, but not proven optimal: the best possible may be "
                    "up to {gap:.1f} % lower.",
                    gap=math.ceil(gap_pct * 10) / 10,
                )
            case "infeasible" if some_untried:
                return Message(
                    "No choice of the candidates that could be tried meets every criterion and pressure budget. "
                    "Others lack data."
                )
            case "infeasible":
                return Message("No choice of the candidates meets every criterion and pressure budget.")
            case "unknown":
                return Message(
                    "No choice that passes was found in the time, but one may exist. Allow longer."
                )

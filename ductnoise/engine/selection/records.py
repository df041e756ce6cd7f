"""What a selection and a slot's specification return. Figures are SI, and null where they are not known."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict

from ductnoise.engine.report.wording import Text

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
CostBasis = Literal["price", "volume"]


class SelectionRemark(TypedDict):
    code: str
    at: list[str]
    message: Text


class SelectionCandidate(TypedDict):
    """A silencer at its slot's airflow."""

    option: str
    name: Text
    cost: float | None
    face_mm: list[float] | None
    face_diameter_mm: float | None
    length_m: float | None
    velocity_m_s: float | None
    pressure_drop_pa: float | None
    attenuation_db: list[float | None] | None
    generated_lw_db: list[float | None] | None
    estimate: bool


class ChosenSilencer(SelectionCandidate):
    slot: str
    system: str
    proposed_after: str | None
    locked: bool


class SystemDrop(TypedDict):
    """The most that silencers take on one route. If that is null, the budget is not known to hold."""

    silencer_drop_pa: float | None
    budget_pa: float | None


class SelectionPlan(TypedDict):
    cost: float | None
    choices: dict[str, str | None] | None
    pressure_drop_pa: float | None
    life_cycle_cost: float | None
    least_margin_db: float | None
    tightest_receiver: str | None
    systems: dict[str, SystemDrop]
    schedule: list[ChosenSilencer]
    notes: list[SelectionRemark]
    design: NotRequired[dict[str, Any]]


class SelectionResult(SelectionPlan):
    """Unless it is `feasible`, the plan's figures are null."""

    feasible: bool | None
    status: Status
    summary: Text
    objective: str
    cost_basis: CostBasis
    lower_bound: float | None
    gap_pct: float | None
    reasons: list[SelectionRemark]
    alternatives: list[SelectionPlan]


class RankedCandidate(SelectionCandidate):
    """`within_budget`, `fits` and `passes` are null where the data do not say.

    `values` is the option to write into the slot, if the slot does not hold it as it is.
    """

    margin_db: float | None
    governing_receiver: str | None
    governing_band_hz: int | None
    within_budget: bool | None
    fits: bool | None
    passes: bool | None
    values: dict[str, Any] | None


class SlotSpecification(TypedDict):
    slot: str
    flow_m3h: float
    entering_lw_db: list[float | None]
    required_loss_db: list[float | None]
    allowed_noise_lw_db: list[float | None]
    allowed_drop_pa: float | None
    governed_by: list[str | None]
    cost_basis: CostBasis
    candidates: list[RankedCandidate]
    notes: list[SelectionRemark]

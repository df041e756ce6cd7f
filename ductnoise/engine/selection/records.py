"""What a selection and a slot's specification return. Figures are SI, and null where they are not known.

A case is named by its id, and is null in a design without cases.
"""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict

from ductnoise.engine.report.wording import Text

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
CostBasis = Literal["price", "volume"]


class SelectionRemark(TypedDict):
    """`cases` are those that it arises in, where the design has any and that is known."""

    code: str
    at: list[str]
    cases: NotRequired[list[str]]
    message: Text


class SelectionCandidate(TypedDict):
    """A silencer at its slot's airflow in the design as drawn."""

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
    """The most that silencers take on one route. If that is null, the budget is not known to hold.

    Both figures are those of `case`: the one nearest its budget, or else with the greatest drop.
    """

    case: str | None
    silencer_drop_pa: float | None
    budget_pa: float | None


class SelectionPlan(TypedDict):
    cost: float | None
    choices: dict[str, str | None] | None
    pressure_drop_pa: float | None
    life_cycle_cost: float | None
    least_margin_db: float | None
    tightest_receiver: str | None
    tightest_case: str | None
    systems: dict[str, SystemDrop]
    schedule: list[ChosenSilencer]
    notes: list[SelectionRemark]
    design: NotRequired[dict[str, Any]]


class ReceiverChance(TypedDict):
    name: str
    aim_pct: float
    pass_probability: float
    chance: Text
    chance_without: Text
    """With the best choice that only passes the calculation."""
    reached_pct: int
    """The chance, rounded down to 5 %: an aim that this choice meets."""


class Confidence(TypedDict):
    """What sampling says of the answer or, without one, of the closest choice. Values are in the objective's unit."""

    receivers: dict[str, ReceiverChance]
    """The one with the least to spare comes first."""
    value_without: float
    """Of the best choice found that only passes the calculation."""
    extra: float | None
    price: Text | None
    closest: SelectionPlan | None
    """Where there is no answer: the choice that falls least short. It passes the calculation."""
    note: Text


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
    confidence: Confidence | None
    """Null unless a chance was asked for and some choice passes the calculation."""


class RankedCandidate(SelectionCandidate):
    """`within_budget`, `fits` and `passes` are null where the data do not say.

    `values` is the option to write into the slot, if the slot does not hold it as it is.
    """

    margin_db: float | None
    governing_receiver: str | None
    governing_case: str | None
    governing_band_hz: int | None
    balanced: bool
    within_budget: bool | None
    fits: bool | None
    passes: bool | None
    values: dict[str, Any] | None


class SlotSpecification(TypedDict):
    """The self-noise and drop allowed hold at `flow_m3h`, and are such that every case passes.

    `loss_cases`, `noise_cases` and `drop_case` name the case that sets each figure. The power entering and
    `governed_by` are those of the case that sets the loss.
    """

    slot: str
    flow_m3h: float
    entering_lw_db: list[float | None]
    required_loss_db: list[float | None]
    allowed_noise_lw_db: list[float | None]
    allowed_drop_pa: float | None
    governed_by: list[str | None]
    loss_cases: list[str | None]
    noise_cases: list[str | None]
    drop_case: str | None
    cost_basis: CostBasis
    candidates: list[RankedCandidate]
    notes: list[SelectionRemark]

"""The tender schedule and the verdicts on offers. Figures are SI, and hold at the airflow as drawn."""

from typing import Literal

from typing_extensions import TypedDict

from ductnoise.engine.report.wording import Text
from ductnoise.engine.selection.records import SelectionRemark

MetBy = Literal["product", "generic", "none"]


class TenderFigures(TypedDict):
    """The least loss, and the greatest self-noise and drop. The drop is null if nothing is known to limit it."""

    attenuation_db: list[int]
    generated_lw_db: list[int]
    pressure_drop_pa: int | None


class TenderDuty(TypedDict):
    """The size is the duct's. The space is as the design states it, and the length as it is drawn."""

    flow_m3h: float
    direction: Literal["forward", "reverse"]
    width_mm: float | None
    height_mm: float | None
    diameter_mm: float | None
    length_mm: float | None
    space_width_mm: float | None
    space_height_mm: float | None
    space_length_mm: float | None


class TenderPlace(TypedDict):
    slot: str
    tag: str
    location: Text


class TenderType(TenderFigures, TenderDuty):
    """Slots with the same duty and figures."""

    name: str
    places: list[TenderPlace]
    size: Text
    met_by: MetBy
    remarks: list[Text]


class TenderSchedule(TypedDict):
    """`feasible` is true if the design passes with exactly these figures, and null if that is not settled."""

    feasible: bool | None
    summary: Text
    slots: dict[str, TenderFigures | None]
    types: list[TenderType]
    not_needed: list[TenderPlace]
    reasons: list[SelectionRemark]
    notes: list[SelectionRemark]


class JudgedLine(TypedDict):
    """`complies` is by the schedule and `rooms_pass` by the calculation. Each is null where the offer does not say."""

    slot: str
    tag: str
    type: str | None
    offered: bool
    model: str | None
    complies: bool | None
    shortfalls: list[Text]
    rooms_pass: bool | None
    margin_db: float | None
    tightest: Text | None


class JudgedOffers(TypedDict):
    """`passes` is that of the whole design with the offers in it, pressure budgets included."""

    complies: bool | None
    passes: bool | None
    summary: Text
    lines: list[JudgedLine]
    notes: list[SelectionRemark]

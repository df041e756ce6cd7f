"""What is said of how sure a result is. A chance is a share from 0 to 1, and its text gives a span of 5 %."""

from typing import Literal

from typing_extensions import TypedDict

from ductnoise.engine.report.wording import Spectrum, Text


class LevelSpread(TypedDict):
    """The levels that 5 % of the draws stay below, and that 95 % do. Null for a target on a level difference."""

    dba_5: float | None
    dba_95: float | None
    lp_5_db: Spectrum
    lp_95_db: Spectrum
    level_95: str
    """`dba_95` as it is printed: in whole decibels, rounded up."""


class DoubtedPart(TypedDict):
    id: str
    name: str


class DoubtOrigin(TypedDict):
    """One draw: an input, or several that err together."""

    label: Text
    parts: list[DoubtedPart]
    """Those that matter most to this receiver, the foremost first."""
    more_parts: int
    names: Text
    """Of the parts, as one text."""
    share: float
    """Of the variance of the receiver's margin, to the nearest 0.05."""
    stated: bool
    advice: Text | None


class ReceiverUncertainty(LevelSpread):
    """Its levels are those of its governing case. Its chance and margin cover every case."""

    name: str
    is_helper: bool
    pass_probability: float | None
    """Without the safety margin; null without a criterion."""
    chance: Text | None
    margin_95_db: float | None
    """The margin that 95 % of the draws have at least, without the safety margin."""
    margin_95: str
    """The same as it is printed: in whole decibels, rounded down."""
    cases: dict[str, LevelSpread]
    """Empty unless the design has cases."""
    origins: list[DoubtOrigin]


class DefaultDeviation(TypedDict):
    label: Text
    basis: Text
    deviation_db: Spectrum | None
    """Null where it is only a share of the loss."""
    share_of_loss: float | None
    """The deviation is at most this share of the row's loss."""


class RowDeviation(DoubtedPart):
    """The standard deviation of one row of the calculation, in the first case that has the row."""

    label: Text
    field: Literal[
        "uncertainty_db", "loss_uncertainty_db", "passes.loss_uncertainty_db", "effect_uncertainty_db"
    ]
    """The one in which the part may state its own."""
    leg: str | None
    """The id of the element that a branch's split leads to."""
    stated: bool
    deviation_db: Spectrum


class OverallUncertainty(TypedDict):
    draws: int
    note: Text
    """Show it wherever one of these figures appears."""
    limits: Text
    all_pass_probability: float | None
    """That every receiver with a criterion passes at once; null for a draft with faults."""
    all_chance: Text | None
    defaults: list[DefaultDeviation]
    """Those that the design uses."""
    rows: list[RowDeviation]
    """A revision keeps only those that the design states."""


class Uncertainty(OverallUncertainty):
    receivers: dict[str, ReceiverUncertainty]
    """Without those that have no result, or that nothing reaches."""

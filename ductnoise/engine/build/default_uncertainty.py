"""The standard deviation that each kind of row has unless the design states one."""

from dataclasses import dataclass

from ductnoise.engine.read.fields import Part
from ductnoise.engine.workings import Method
from ductnoise.i18n import N_

#: It stands beside every figure that rests on these defaults.
JUDGEMENT = N_(
    "The default uncertainties are largely judgement, so read these figures as an indication, not a guarantee."
)
_JUDGED = N_("Judgement")
_BY_SPREAD = N_("Judgement, from the spread between methods")


@dataclass(frozen=True)
class RowKind:
    """A row of the defaults. The label and the basis are marked with `N_`."""

    key: str
    label: str
    basis: str
    deviation_db: tuple[float, ...] | None = None  # None if it is only a share of the loss
    #: The deviation is at most this share of the row's loss, so that a small loss has a small doubt.
    share_of_loss: float | None = None

    def __post_init__(self) -> None:
        ROW_KINDS[self.key] = self


ROW_KINDS: dict[str, RowKind] = {}

MACHINE_DATA = RowKind(
    "machine_data", N_("Sound power, from the maker"), "ISO 5136", (3, 2, 2, 2, 2, 2, 2, 3.5)
)
MACHINE_ESTIMATE = RowKind(
    "machine_estimate", N_("Sound power, estimated"), _BY_SPREAD, (6, 5, 5, 4, 4, 4, 4, 6)
)
BOX_DATA = RowKind(
    "box_data",
    N_("Noise of a terminal unit, from the maker"),
    N_("Half of AHRI 880's tolerance, as recalled; the end bands are judgement"),
    (4, 3, 2, 1.5, 1.5, 1.5, 1.5, 3),
)
NOISE_DATA = RowKind(
    "noise_data", N_("Noise of a terminal or fitting, from the maker"), _JUDGED, (4, 3, 2, 2, 2, 2, 2, 3)
)
TERMINAL_ESTIMATE = RowKind(
    "terminal_estimate",
    N_("Terminal noise, estimated or from one number"),
    _JUDGED,
    (6, 5, 4, 4, 4, 4, 5, 6),
)
FLOW_NOISE = RowKind("flow_noise", N_("Flow noise, estimated"), _BY_SPREAD, (5, 5, 4, 4, 4, 4, 5, 6))
SELF_NOISE = RowKind("self_noise", N_("Self-noise, from the maker"), _JUDGED, (4, 3, 3, 3, 3, 3, 3, 4))

_TESTED_DB = (1.5, 1, 1, 1, 2, 3, 3, 3)
_FITTED_DB = (1, 1.6, 3.9, 3.7, 3.3, 4.7, 5.7, 5.1)
_OUR_FIT = N_("The scatter of our fit to makers' splitters")
SILENCER_DATA = RowKind("silencer_data", N_("Insertion loss, from the maker"), "ISO 7235", _TESTED_DB)
SILENCER_ESTIMATE = RowKind("silencer_estimate", N_("Insertion loss, estimated"), _OUR_FIT, _FITTED_DB)
LOSS_DATA = RowKind(
    "loss_data", N_("Other attenuation, as given"), N_("Judgement: as a tested silencer"), _TESTED_DB, 0.5
)
CHAMBER = RowKind(
    "chamber",
    N_("Attenuation of a chamber, boot or silencing elbow, estimated"),
    N_("Judgement: as an estimated silencer"),
    _FITTED_DB,
    0.5,
)
BARE_DUCT = RowKind("bare_duct", N_("Attenuation of bare duct"), _JUDGED, share_of_loss=0.3)
LINED_DUCT = RowKind("lined_duct", N_("Attenuation of lined or flexible duct"), _JUDGED, share_of_loss=0.2)
ELBOW = RowKind("elbow", N_("Elbow attenuation"), _JUDGED, (1, 1, 1.5, 1.5, 1.5, 1.5, 1.5, 1.5), 0.5)
SPLIT = RowKind("split", N_("Split at a branch"), _JUDGED, (2, 1.5, 1, 1, 1, 1, 1, 1), 0.5)
END_REFLECTION = RowKind("end_reflection", N_("End reflection"), _JUDGED, (2, 1.5, 1, 0.5, 0, 0, 0, 0), 0.5)
WALL = RowKind(
    "wall",
    N_("Transmission loss of a wall, duct or ceiling"),
    N_("ISO 12999-1, between laboratories; 8 kHz is judgement"),
    (4.6, 2.7, 1.8, 1.8, 1.8, 1.8, 2.4, 3),
)
_ROOM_DB = (3, 2.5, 2, 1.5, 1.5, 1.5, 1.5, 1.5)
ROOM_EFFECT = RowKind("room_effect", N_("Room effect"), _JUDGED, _ROOM_DB)
CEILING_EFFECT = RowKind("ceiling_effect", N_("Ceiling and room effect together"), _JUDGED, _ROOM_DB)
OUTDOORS = RowKind(
    "outdoors",
    N_("Propagation outdoors"),
    N_("Judgement: ISO 9613-2's ±3 dB, taken as the limits of an even spread"),
    (1.7,) * 8,
)
#: For a row that has no default, where the design states a deviation.
OTHER_LOSS = RowKind("other_loss", N_("Other attenuation"), N_("Taken as exact"), (0,) * 8)

#: The methods whose figures are a maker's or the user's own, at most brought to another duty.
_GIVEN = {
    *("given_power", "unweighted_power", "machine_rating", "box_rating", "tested_noise", "given_self_noise"),
    *("given_noise", "given_noise_scaled", "box_rating_scaled"),
    *("given_loss", "given_insertion_loss", "tested_loss", "opening_given", "ceiling_effect_given"),
    *("given_tl", "breakout_given"),
}
_LOSSES = {
    method: kind
    for kind, methods in (
        (SILENCER_DATA, "given_insertion_loss tested_loss"),
        (SILENCER_ESTIMATE, "splitter_loss round_silencer_loss"),
        (LOSS_DATA, "given_loss opening_given"),
        (CHAMBER, "chamber chamber_generic elbow_generic transfer_boot"),
        (BARE_DUCT, "duct_rectangular duct_round duct_wrapped"),
        (LINED_DUCT, "duct_lined_rectangular duct_lined_round duct_lined_sabine duct_flexible"),
        (ELBOW, "elbow"),
        (SPLIT, "split_by_flow split_by_area"),
        (END_REFLECTION, "end_reflection"),
        (WALL, "breakout breakout_given breakout_measured break_in through_roof open_window_flanking"),
        (WALL, "given_tl table_tl single_leaf_tl double_leaf_tl composite_tl ceiling_attenuation"),
        (CEILING_EFFECT, "ceiling_space_effect ceiling_effect_given"),
    )
    for method in methods.split()
}
_ATTENUATORS = ("silencer", "louvre")


#: What would narrow the doubt, for the kinds where something can.
ADVICE = {
    kind.key: advice
    for advice, kinds in (
        (
            N_("Ask the maker for tested octave bands at this duty."),
            (MACHINE_ESTIMATE, TERMINAL_ESTIMATE, FLOW_NOISE),
        ),
        (
            N_("Ask the maker for a certified test, or a tolerance that they guarantee."),
            (MACHINE_DATA, BOX_DATA, NOISE_DATA, SELF_NOISE, SILENCER_DATA, LOSS_DATA),
        ),
        (N_("Ask the maker for the tested attenuation."), (SILENCER_ESTIMATE, CHAMBER, LINED_DUCT)),
        (N_("Ask for a test of this construction."), (WALL, CEILING_EFFECT)),
        (N_("Only a measurement on site can narrow it."), (ROOM_EFFECT, OUTDOORS)),
    )
    for kind in kinds
}


def is_given(method: Method) -> bool:
    return method.key in _GIVEN


def noise_kind(part: Part, method: Method, *, estimated: bool) -> RowKind:
    """`estimated` says that the figures, though given, are those of an estimate in the catalog."""
    kind, is_data = part.kind_key, is_given(method) and not estimated
    if kind in _ATTENUATORS:
        return SELF_NOISE if is_data else FLOW_NOISE
    if kind == "terminal":
        return NOISE_DATA if is_data else TERMINAL_ESTIMATE
    if kind == "vav" or getattr(part, "terminal_unit", False):
        return BOX_DATA if is_data and not method.estimate else TERMINAL_ESTIMATE
    if kind == "fan" or hasattr(part, "on_time_pct"):  # the others that have one are sources and machines
        return MACHINE_DATA if is_data else MACHINE_ESTIMATE
    return NOISE_DATA if is_data else FLOW_NOISE


def loss_kind(method: Method, *, estimated: bool) -> RowKind | None:
    """None for a row that is taken as exact, such as a count or a share by area."""
    kind = _LOSSES.get(method.key)
    if estimated and kind in (SILENCER_DATA, LOSS_DATA):
        return SILENCER_ESTIMATE if kind is SILENCER_DATA else CHAMBER
    return kind

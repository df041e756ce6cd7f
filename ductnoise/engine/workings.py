"""What a sheet shows of a calculation, and what a design is warned about."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from ductnoise.acoustics.bands import BANDS_HZ, Flags, Floats, Range, frozen, per_band
from ductnoise.acoustics.duty import FLOW_RATIO_RANGE, at_flow_db
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.i18n import N_, Message, Quantity

NO_LOSS_DB = frozen(np.zeros(8))

Role = Literal["generated", "loss", "info"]
Level = Literal["Lw", "Lp", ""]


@dataclass(frozen=True)
class Method:
    """One way of getting a row's numbers. The title, source and range are marked with `N_`.

    So is a formula that holds a word.
    """

    key: str
    title: str
    formula: str
    source: str
    range: str = ""
    estimate: bool = False

    def __post_init__(self) -> None:
        METHODS[self.key] = self


METHODS: dict[str, Method] = {}

GUIDE = N_("アルク環境エンジニアリング, 空調設備の消音設計 (the Japanese design guide)")
ASHRAE = N_("ASHRAE Handbook, HVAC Applications, “Noise and Vibration Control” (as reproduced elsewhere)")
REYNOLDS = N_("Reynolds and Bledsoe, Algorithms for HVAC Acoustics (as reproduced elsewhere)")
VDI = N_("VDI 2081-1:2001 (as reproduced elsewhere)")
FITTING_TABLES = N_("ASHRAE Handbook, Fundamentals, and SMACNA fitting tables (as reproduced elsewhere)")
DESIGN = N_("Stated in the design")
ENERGY = N_("Conservation of energy")
AHRI = N_("AHRI Standard 885 and the ASHRAE Handbook (as reproduced elsewhere)")
MEMO = N_("Miyamoto, memo on airborne sound propagation")

GIVEN_DROP = Method("given_drop", N_("Pressure drop, as given"), "", DESIGN)


class Input(NamedTuple):
    """A value put into a formula: a number, a spectrum, a user's text or a `Message`."""

    symbol: str
    label: str
    value: Any
    unit: str = ""


@dataclass(frozen=True)
class Term:
    """One row of working in dB: power that is generated, a loss that is subtracted, or a figure shown aside."""

    role: Role
    method: Method
    values: Floats
    inputs: Sequence[Input] = ()
    label: str | Message | None = None  # the method's title, unless given
    extrapolated: Sequence[int] = ()
    quantity: Level = ""  # of an info row


@dataclass(frozen=True)
class Check:
    """A kind of finding. Its title says what is wrong in general and its advice what to do."""

    code: str
    title: str
    advice: str
    severity: Literal["warning", "assumption"] = "warning"


class Notice(NamedTuple):
    """A finding at one place."""

    check: Check
    at: str
    message: Message
    field: str | None = None  # a dotted path within the part, if one field is to blame


OUT_OF_RANGE = Check(
    "outside_range",
    N_("A formula is used outside its range"),
    N_("The result is less certain here. Enter measured or maker's data if it matters to a room."),
)
UNUSED_FIELD = Check(
    "unused_field",
    N_("A value has no effect"),
    N_("Clear it, or clear the value that overrides it."),
)
ZERO_QUANTITY = Check(
    "zero_quantity",
    N_("A length or an airflow is zero"),
    N_("It is calculated as zero. Enter the real value."),
)
NO_SECTION = Check(
    "no_section",
    N_("A size is missing, so part of the method is left out"),
    N_("Give the element a width and height, or a diameter."),
)
NO_NOISE_DATA = Check(
    "no_noise_data",
    N_("Generated noise is not known"),
    N_("It is counted as silent, which errs on the quiet side. Enter the maker's sound power."),
)
BANDS_REPEATED = Check(
    "bands_repeated",
    N_("Bands that the maker leaves out repeat their neighbours"),
    N_("Ask the maker for them if these bands govern."),
    "assumption",
)
SCALED_TO_FLOW = Check(
    "scaled_to_airflow",
    N_("Given figures are scaled to another airflow"),
    N_("The usual laws of flow noise and pressure are used. The maker's figures at this airflow are better."),
    "assumption",
)
SCALED_NOISE = Method(
    "given_noise_scaled",
    N_("Generated noise, scaled to this airflow"),
    "Lw = Lw0 + n lg(Q/Q0)",
    N_("The velocity exponents of the usual flow-noise formulas"),
    N_("From half to twice the airflow at which it was given."),
    estimate=True,
)
SCALED_DROP = Method(
    "given_drop_scaled", N_("Pressure drop, scaled to this airflow"), "Δp = Δp0 (Q/Q0)²", DESIGN
)


def scaled_noise(given_db: Floats, flow_ratio: Any, exponent: float) -> Term:
    """Given noise at another airflow: one spectrum and its ratio, or a row and a ratio for each element."""
    inputs = [
        Input("Lw0", N_("As given"), given_db, "dB"),
        Input("Q/Q0", N_("Airflow over that at which it was given"), flow_ratio),
        Input("n", N_("Exponent"), exponent),
    ]
    return Term(
        "generated", SCALED_NOISE, at_flow_db(given_db, flow_ratio=flow_ratio, exponent=exponent), inputs
    )


def scaling_warnings(flow_m3h: float, rated_m3h: float, as_drawn: bool) -> list[tuple[Check, Message]]:
    """What to say of noise given at one airflow and used at another. In a case, that alone is no news."""
    found = []
    if as_drawn and abs(flow_m3h / rated_m3h - 1) > 0.005:
        message = Message(
            "Given at {rated}, and scaled to {actual}.",
            rated=Quantity(rated_m3h, "m³/h"),
            actual=Quantity(flow_m3h, "m³/h"),
        )
        found.append((SCALED_TO_FLOW, message))
    if flow_m3h and FLOW_RATIO_RANGE.excludes(round(flow_m3h / rated_m3h, 6)):
        found.append(
            (
                OUT_OF_RANGE,
                range_message(FLOW_RATIO_RANGE, flow_m3h / rated_m3h, N_("Airflow"), "m³/h", rated_m3h),
            )
        )
    return found


def while_running(terms: Sequence[Term], share: Any) -> Sequence[Term]:
    """The terms of something that runs for a share of the time: 0 if it is off. Each row may have its own."""
    if np.all(share == 1):
        return terms
    on_time = Input("t/T", N_("Share of the time that it runs; 10 lg(t/T) is added"), share)
    return [
        replace(term, values=term.values + per_band(to_db(share)), inputs=[*term.inputs, on_time])
        if term.role == "generated"
        else term
        for term in terms
    ]


def total_loss_db(terms: Iterable[Term]) -> Floats:
    """The sum of the losses among the terms."""
    losses = [term.values for term in terms if term.role == "loss"]
    return sum(losses[1:], losses[0]) if losses else NO_LOSS_DB


def gain_of(terms: Iterable[Term]) -> Floats:
    """The factor on energy that the losses among the terms make."""
    return to_power(-total_loss_db(terms))


def range_message(valid: Range, value: Any, quantity: str, unit: str = "", scale: float = 1) -> Message:
    """`scale` converts the range and the value to `unit`."""
    return Message(
        "{quantity} is {value}; the method holds from {low:bare} to {high}.",
        quantity=Message(quantity),
        value=Quantity(value * scale, unit, figures=3),
        low=Quantity(valid.low * scale, unit, figures=3),
        high=Quantity(valid.high * scale, unit, figures=3),
    )


def band_list(bands: Flags) -> str:
    return ", ".join(str(hz) for hz, chosen in zip(BANDS_HZ, bands, strict=True) if chosen)

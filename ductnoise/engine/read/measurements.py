"""What was measured at a room or a site receiver, and the adjustments that make a design follow it."""

from datetime import date
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, Field
from pydantic_core import PydanticCustomError

from ductnoise.engine.read.fields import REQUIRED, Id, Model, Seconds, Text, declare
from ductnoise.i18n import N_

MAX_MEASUREMENTS = 50  # at one receiver
MAX_READINGS = 50
LOWEST_READING_DB, HIGHEST_READING_DB = -50, 160

BACKGROUND_RULES = {
    "iso16032": N_("ISO 16032"),
    "iso1996": N_("ISO 1996-2"),
    "jis_z8731": N_("JIS Z 8731"),
    "none": N_("No correction (ISO 10052)"),
}
STANDARDISATIONS = {
    "time": N_("A reverberation time of 0.5 s (LnT)"),
    "absorption": N_("An absorption of 10 m² (Ln)"),
    "design": N_("The room as designed"),
}
_COMPARISONS = {"listener": N_("The level at the listener"), "reverberant": N_("The reverberant level")}
ADJUSTED_ROWS = {
    "noise": N_("The noise that it makes"),
    "casing": N_("The noise from its casing"),
    "loss": N_("Its loss"),
    "split": N_("The loss from the branch into it"),
    "wall": N_("The loss through its wall"),
}


def _in_octaves_or_thirds(levels_db: list[float | None]) -> list[float | None]:
    if len(levels_db) not in (8, 24):
        raise PydanticCustomError("reading_bands", "neither octaves nor thirds")
    return levels_db


def _real_date(text: str) -> str:
    try:
        if date.fromisoformat(text).isoformat() == text:
            return text
    except ValueError:
        pass
    raise PydanticCustomError("date", "not a date")


#: Unweighted Leq in the octaves from 63 Hz to 8 kHz, or in their 24 thirds. Null is a band that was not measured.
Reading = Annotated[
    list[Annotated[float, Field(ge=LOWEST_READING_DB, le=HIGHEST_READING_DB)] | None],
    AfterValidator(_in_octaves_or_thirds),
]
_Change = Annotated[list[Annotated[float, Field(ge=-60, le=60)]], Field(min_length=8, max_length=8)]


class Measurement(Model):
    """The plant's noise at one receiver in one case. It never changes a prediction."""

    label: ClassVar[str] = N_("Measurement")

    id: Id = declare(N_("Id"), default=REQUIRED)
    name: Text | None = declare(N_("Name"))
    case: Id | None = declare(N_("Case"), help=N_("How the plant ran. By default, as drawn."))
    date: Annotated[str, AfterValidator(_real_date)] | None = declare(N_("Date"))
    instrument: Text | None = declare(N_("Instrument"))
    readings_db: list[Reading] = declare(
        N_("Readings, plant on"),
        "dB",
        default=REQUIRED,
        max_items=MAX_READINGS,
        help=N_("Unweighted Leq at each position, in octaves or third octaves."),
    )
    positions: list[Text] = declare(
        N_("Positions"),
        default=[],
        max_items=MAX_READINGS,
        help=N_("Where each reading was taken, in the same order."),
        widget="criteria",
    )
    background_db: Reading | None = declare(N_("Background, plant off"), "dB", widget="spectrum")
    background_rule: str = declare(N_("Background correction"), default="iso16032", choices=BACKGROUND_RULES)
    reverberation_s: Seconds | None = declare(N_("Measured reverberation time"), "s")
    standardise: str | None = declare(
        N_("Standardise to"),
        choices=STANDARDISATIONS,
        help=N_("The standardised level is rated. It needs the measured reverberation time."),
    )
    compare_with: str = declare(
        N_("Compare with"),
        default="listener",
        choices=_COMPARISONS,
        help=N_("The reverberant level suits readings that were all taken far from the outlets."),
    )
    note: Text | None = declare(N_("Note"))

    @property
    def title(self) -> str:
        return self.name or self.id


def declare_measurements() -> Any:
    return declare(N_("Measurements"), default=[], max_items=MAX_MEASUREMENTS, widget="none")


class Adjustment(Model):
    """A change to one part's noise or loss, which makes the design follow what was measured. It holds in every case."""

    at: Id = declare(N_("Part"), default=REQUIRED)
    row: str = declare(N_("What changes"), default=REQUIRED, choices=ADJUSTED_ROWS)
    change_db: _Change = declare(N_("Change"), "dB", default=REQUIRED)


def declare_adjustments() -> Any:
    return declare(N_("Adjustments to measurements"), default=[], max_items=1000)

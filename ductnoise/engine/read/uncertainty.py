"""The fields that say how sure a row of the calculation is, and how sure a receiver is to pass."""

from typing import Annotated, Any

from pydantic import Discriminator, Field, Tag

from ductnoise.engine.read.fields import declare
from ductnoise.i18n import N_

_Deviation = Annotated[float, Field(ge=0, le=20)]
#: A standard deviation in dB: one for all the bands, or one for each.
Deviations = Annotated[
    Annotated[_Deviation, Tag("<number>")]
    | Annotated[list[_Deviation], Field(min_length=8, max_length=8), Tag("<bands>")],
    Discriminator(lambda value: "<bands>" if isinstance(value, list) else "<number>"),
]
#: They change no level, only how sure it is.
UNCERTAINTY_FIELDS = (
    "uncertainty_db",
    "loss_uncertainty_db",
    "effect_uncertainty_db",
    "default_uncertainty",
    "report_uncertainty",
)

_GROUP = N_("How sure")


def _declare_deviation(label: str) -> Any:
    return declare(
        label, "dB", help=N_("A standard deviation, in place of the default."), group=_GROUP, advanced=True
    )


def declare_noise_uncertainty() -> Any:
    return _declare_deviation(N_("Uncertainty of its noise"))


def declare_loss_uncertainty() -> Any:
    return _declare_deviation(N_("Uncertainty of its loss"))


def declare_wall_uncertainty() -> Any:
    return _declare_deviation(N_("Uncertainty of the wall's loss"))


def declare_room_uncertainty() -> Any:
    return _declare_deviation(N_("Uncertainty of the room effect"))


def declare_outdoor_uncertainty() -> Any:
    return _declare_deviation(N_("Uncertainty of the propagation"))


def declare_default_uncertainty() -> Any:
    return declare(
        N_("Default uncertainties"),
        default=True,
        help=N_("They are largely judgement. Without them, only the uncertainties that you enter count."),
        advanced=True,
    )


def declare_report_uncertainty() -> Any:
    return declare(
        N_("Report how sure the results are"),
        default=False,
        help=N_(
            "In revisions, documents and the results workbook. Issuing a large design then takes longer."
        ),
    )

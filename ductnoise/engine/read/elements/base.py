"""What every element has."""

from typing import Any, ClassVar

from ductnoise.engine.read.fields import Id, Levels, Losses, Part, Position, declare
from ductnoise.engine.read.plan import declare_point
from ductnoise.engine.read.uncertainty import Deviations, declare_loss_uncertainty, declare_noise_uncertainty
from ductnoise.i18n import N_

SECTION = N_("Section", "duct")
GIVEN = N_("Maker's or measured data")
CORNER = N_("Inner corner radius")
TURBULENT = N_("Fitting within 5 diameters upstream")


def declare_rated_flow(**placing: Any) -> Any:
    return declare(
        N_("Rated airflow"),
        "m³/h",
        ge=1,
        le=1e7,
        help=N_("At which the given noise and pressure drop hold. They are scaled to any other."),
        **placing,
    )


def declare_generic() -> Any:
    return declare(
        N_("Estimate of a silencing product"),
        default=False,
        help=N_("It stands for a product whose data are not known yet, and is listed as an estimate."),
        advanced=True,
    )


class Element(Part):
    """A step in a duct tree: Lw out = (Lw in − attenuation) ⊕ generated."""

    ends_route: ClassVar[bool] = False  # such a kind has `flow_m3h`, and may have `count`

    after: Id | None = declare(
        N_("Comes after"), help=N_("By default, the element listed before."), refers="element", advanced=True
    )
    width_mm: float | None = declare(N_("Width"), "mm", ge=1, le=50_000, group=SECTION)
    height_mm: float | None = declare(N_("Height"), "mm", ge=1, le=50_000, group=SECTION)
    diameter_mm: float | None = declare(N_("Diameter"), "mm", ge=1, le=50_000, group=SECTION)
    attenuation_db: Losses | None = declare(
        N_("Attenuation"), "dB", help=N_("Replaces the estimate."), group=GIVEN, advanced=True
    )
    generated_lw_db: Levels | None = declare(
        N_("Generated noise Lw"), "dB", help=N_("Replaces the estimate."), group=GIVEN, advanced=True
    )
    pressure_drop_pa: float | None = declare(
        N_("Pressure drop"), "Pa", ge=0, le=20_000, group=GIVEN, advanced=True
    )
    rated_flow_m3h: float | None = declare_rated_flow(group=GIVEN, advanced=True)
    flow_noise: bool = declare(N_("Estimate flow noise"), default=True, group=GIVEN, advanced=True)
    point_m: Position | None = declare_point()
    uncertainty_db: Deviations | None = declare_noise_uncertainty()
    loss_uncertainty_db: Deviations | None = declare_loss_uncertainty()

    @property
    def needs_estimates(self) -> bool:
        return self.attenuation_db is None or self.wants_flow_noise

    @property
    def wants_flow_noise(self) -> bool:
        return self.flow_noise and self.generated_lw_db is None

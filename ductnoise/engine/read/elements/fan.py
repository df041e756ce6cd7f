"""The fan: a maker's spectra, or the duty from which they are estimated."""

from collections.abc import Iterator
from typing import Literal

from ductnoise.acoustics import fans
from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.fields import (
    REQUIRED,
    WEIGHTINGS,
    Decibels,
    Id,
    Levels,
    Model,
    Text,
    Whole,
    declare,
    table_choices,
)
from ductnoise.engine.read.voids import InVoid
from ductnoise.i18n import N_

ESTIMATE = N_("Estimate, without maker's data")
SIDES = N_("Separate spectra")
DUTY_FIELDS = ("pressure_pa", "percent_of_peak_efficiency", "wheel_mm", "blades", "rpm")


class SpecificPower(Model):
    """A firm's own row of the table of specific sound power."""

    kw_db: Decibels = declare(N_("Specific sound power Kw"), "dB", default=REQUIRED)
    blade_increment_db: float = declare(N_("Blade frequency increment"), "dB", default=0, ge=0, le=30)
    blade_band_hz: float = declare(N_("Usual blade frequency"), "Hz", default=250, ge=20, le=12_000)
    added_pressure_pa: float = declare(N_("Internal pressure loss"), "Pa", default=0, ge=0, le=5000)


class Fan(InVoid, Element):
    label = N_("Fan")
    id_prefix = "F"
    search_words = N_("AHU, air handler, air handling unit, blower, rooftop unit")
    catalog_kinds = ("fan", "fan_type", "source")

    kind: Literal["fan"]
    machine: Id | None = declare(
        N_("Machine"),
        refers="machine",
        help=N_("The fan is then this machine's opening, and takes its sound from it."),
    )
    lw_db: Levels | None = declare(
        N_("Sound power Lw"), "dB", help=N_("The maker's figures for this side of the fan.")
    )
    weighting: str = declare(N_("Weighting of the bands"), default="Z", choices=WEIGHTINGS)
    flow_m3h: float | None = declare(
        N_("Airflow"), "m³/h", ge=0, le=1e7, help=N_("Only checked against the sum of the ends.")
    )
    fan_type: str | None = declare(N_("Fan type"), choices=table_choices("fan_types"), group=ESTIMATE)
    pressure_pa: float | None = declare(N_("Static pressure"), "Pa", ge=0.1, le=50_000, group=ESTIMATE)
    percent_of_peak_efficiency: float | None = declare(
        N_("Efficiency, as a share of its peak"), "%", ge=0, le=100, group=ESTIMATE
    )
    wheel_mm: float | None = declare(N_("Wheel diameter"), "mm", ge=20, le=20_000, group=ESTIMATE)
    blades: Whole | None = declare(
        N_("Number of blades"),
        ge=1,
        le=500,
        help=N_("With the speed, it also places the tone that Listen plays."),
        group=ESTIMATE,
    )
    rpm: float | None = declare(N_("Speed"), "rpm", ge=1, le=100_000, group=ESTIMATE)
    kw: SpecificPower | None = declare(N_("Own coefficients"), group=ESTIMATE, advanced=True)
    outlet_lw_db: Levels | None = declare(N_("Outlet Lw"), "dB", group=SIDES, advanced=True)
    inlet_lw_db: Levels | None = declare(N_("Inlet Lw"), "dB", group=SIDES, advanced=True)
    casing_lw_db: Levels | None = declare(N_("Casing Lw"), "dB", group=SIDES, advanced=True)
    casing_room: Id | None = declare(N_("Room it stands in"), refers="room", group=SIDES, advanced=True)
    equipment: Text | None = declare(
        N_("Equipment tag"),
        help=N_("Fans and sources with one tag are one machine, and their shares are added up."),
        group=SIDES,
        advanced=True,
    )

    @property
    def own_label(self) -> str:
        return self.label if self.machine is None else N_("Opening")

    @property
    def estimate_fields(self) -> list[str]:
        """Those that serve the estimate alone. Together, the blades and the speed also place the tone that is played."""
        played = ("blades", "rpm") if self.blades and self.rpm else ()
        return [name for name in ("fan_type", "kw", *DUTY_FIELDS) if name not in played]

    @classmethod
    def hidden_fields(cls) -> set[str]:
        return {"rated_flow_m3h"}

    def spectrum_field(self, forward: bool) -> str | None:
        """Which of the maker's spectra applies on the fan's outlet side (forward) or inlet side."""
        own = "outlet_lw_db" if forward else "inlet_lw_db"
        return next(iter(self.given("generated_lw_db", own, "lw_db")), None)

    def unused(self) -> Iterator[str]:
        yield from self.given("flow_noise", "rated_flow_m3h")
        if self.casing_room is None:
            yield from self.unused_in_void()
        if self.machine is not None and self.generated_lw_db is None:
            yield from self.given(
                "lw_db", "outlet_lw_db", "inlet_lw_db", "fan_type", "kw", "equipment", *DUTY_FIELDS
            )
            return
        if len(self.given("casing_lw_db", "casing_room")) == 1:
            yield from self.given("casing_lw_db", "casing_room")
        if self.generated_lw_db is not None:
            yield from self.given("lw_db", "outlet_lw_db", "inlet_lw_db")
        if self.given("generated_lw_db", "lw_db"):
            yield from self.given(*self.estimate_fields)
        elif self.kw is not None:
            yield from self.given("fan_type", "wheel_mm")
        elif self.fan_type is not None:
            if not fans.needs_wheel(self.fan_type):
                yield from self.given("wheel_mm")
            if self.blades is None and not fans.blade_increment_db(fan_type=self.fan_type).any():
                yield from self.given("rpm")
        if self.blades is not None and self.rpm is None:
            yield "blades"
        if not self.given("lw_db", "outlet_lw_db", "inlet_lw_db", "casing_lw_db"):
            yield from self.given("weighting")

"""A fan that moves another airflow than it was drawn with, and what that does to its spectra."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ductnoise.acoustics import duty
from ductnoise.acoustics.bands import Floats
from ductnoise.engine.workings import Input, Method, Term, range_message
from ductnoise.i18n import N_, Message

FAN_LAW = Method(
    "fan_speed",
    N_("Sound power at another fan speed"),
    "Lw(f) = Lw0(f/r) + 50 lg r; r = q",
    N_("The fan laws, and VDI 2081-1 (as reproduced elsewhere)"),
    N_(
        "On the same system curve, at 0.5 to 1.2 times the speed. Motors, drives and compressors do not follow it."
    ),
    estimate=True,
)
PRESSURE_CONTROL = Method(
    "fan_pressure_control",
    N_("Sound power of a fan under pressure control"),
    "Lw(f) = Lw0(f/r) + 10 lg q + 20 lg p + ΔK; p = p0 + (1 − p0) q²; r = √[(p + 0.3 q²)/1.3]; ΔK = K(q/r) − K(1)",
    N_("Our own derivation, with the allowance K of VDI 2081-1:2001 (as reproduced elsewhere)"),
    N_("A parabolic fan curve, and a design duty at the fan's best efficiency. K may be low."),
    estimate=True,
)


@dataclass(frozen=True)
class SpeedChange:
    flow_ratio: float = 1.0
    pressure_share: float | None = None
    forward_curved: bool = False

    @property
    def pressure_ratio(self) -> float:
        return duty.controlled_pressure_ratio(self.flow_ratio, pressure_share=self.pressure_share or 0)

    @property
    def speed_ratio(self) -> float:
        return duty.fan_speed_ratio(self.flow_ratio, pressure_ratio=self.pressure_ratio)

    @property
    def _off_peak_db(self) -> float:
        return float(duty.off_peak_db(self.flow_ratio / self.speed_ratio, forward_curved=self.forward_curved))

    @property
    def level_change_db(self) -> float:
        """On one system curve, p = q² and this is 50 lg q."""
        if not self.flow_ratio:
            return -math.inf
        return 10 * math.log10(self.flow_ratio * self.pressure_ratio**2) + self._off_peak_db

    def applied(self, drawn: Term, tone_db: tuple[Floats, Floats] | None = None) -> list[Term]:
        """The rows that take a spectrum as drawn to this speed. `tone_db` is a blade increment before and after."""
        if math.isclose(self.flow_ratio, 1):
            return [drawn]
        inputs = [Input("q", N_("Airflow over that drawn"), self.flow_ratio)]
        if not self.flow_ratio or not np.isfinite(drawn.values).all():
            return [Term("generated", FAN_LAW, np.full(8, -np.inf), inputs, N_("No airflow, so no noise"))]
        before_db, after_db = tone_db or (0, 0)
        lw_db = duty.shifted_db(drawn.values - before_db, speed_ratio=self.speed_ratio) + after_db
        if tone_db:
            inputs.append(Input("BFI", N_("Blade frequency increment"), after_db, "dB"))
        if self.pressure_share is not None:
            inputs += [
                Input("p0", N_("Share of the pressure held"), self.pressure_share),
                Input("p", N_("Pressure over that drawn"), self.pressure_ratio),
                Input("r", N_("Speed over that drawn"), self.speed_ratio),
                Input("ΔK", N_("Allowance for the operating point"), self._off_peak_db, "dB"),
            ]
        read_at = np.arange(8) - math.log2(self.speed_ratio)
        beyond = np.flatnonzero((read_at < -1e-9) | (read_at > 7 + 1e-9)).tolist()
        method = FAN_LAW if self.pressure_share is None else PRESSURE_CONTROL
        aside = Term("info", drawn.method, drawn.values, drawn.inputs, drawn.label, drawn.extrapolated, "Lw")
        return [aside, Term("generated", method, lw_db + self.level_change_db, inputs, extrapolated=beyond)]

    def doubts(self) -> Iterator[Message]:
        if not self.flow_ratio:
            return
        if duty.SPEED_RATIO_RANGE.excludes(round(self.speed_ratio, 2)):
            yield range_message(duty.SPEED_RATIO_RANGE, self.speed_ratio, N_("Speed over that drawn"))
        if (point := self.flow_ratio / self.speed_ratio) < duty.STALL_BELOW:
            yield Message(
                "It moves {percent:.0f} % of its best airflow at this speed, and may stall.",
                percent=100 * point,
            )

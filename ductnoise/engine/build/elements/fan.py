"""The fan: a maker's spectrum, or the guide's estimate from its specific sound power."""

import numpy as np

from ductnoise.acoustics import fans
from ductnoise.acoustics.bands import BAND_COUNT, Floats, band_index
from ductnoise.engine.build.batch import Batch, row_of
from ductnoise.engine.build.elements.base import GIVEN_NOISE, ElementPhysics
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.read.elements.damper import Damper
from ductnoise.engine.read.elements.fan import Fan
from ductnoise.engine.read.elements.vav import Vav
from ductnoise.engine.read.machines import PORTS
from ductnoise.engine.resolve.fan_speed import SpeedChange
from ductnoise.engine.resolve.makers_power import makers_power
from ductnoise.engine.workings import GUIDE, OUT_OF_RANGE, Check, Input, Method, Term, while_running
from ductnoise.i18n import N_, Message, Quantity

FAN_ESTIMATE = Method(
    "fan_estimate",
    N_("Fan sound power, estimated"),
    "Lw = Kw + 10 lg Q + 20 lg P + C + BFI",
    GUIDE,
    N_("From 50 % of peak efficiency. The table ends at 4 kHz; 8 kHz is taken 4 dB lower."),
    estimate=True,
)
FLOW_MISMATCH = Check(
    "fan_flow_mismatch",
    N_("A fan's airflow differs from the sum of its ends"),
    N_(
        "The sum is used, and a maker's sound power is not scaled to it. Add an offtake for air that goes to "
        "parts not modelled, or enter the fan's figures at this airflow."
    ),
)
NO_PRESSURE_SHARE = Check(
    "no_pressure_share",
    N_("A system with boxes or control dampers slows without holding its pressure"),
    N_("That flatters the fan by up to 14 dB. Give the share of the pressure that its controller holds."),
)
FAN_ASSUMPTION = Check(
    "fan_duty_assumed",
    N_("Part of a fan's duty is assumed"),
    N_("Enter the efficiency, blade count and speed, or better, the maker's sound power."),
    "assumption",
)


class FanPhysics(ElementPhysics[Fan]):
    @classmethod
    def check(cls, batch: Batch[Fan]) -> None:
        fraction = batch.column("percent_of_peak_efficiency") <= 1
        batch.refuse(
            fraction, "percent_of_peak_efficiency", Message("This is a percentage: write 80, not 0.8.")
        )
        batch = batch.where([field is None for field in _spectrum_fields(batch)])
        batch = batch.where(~batch.has("machine"))
        typed = batch.has("fan_type") | batch.has("kw")
        message = Message(
            "Give the maker's sound power for this side of the fan, or a fan type to estimate it."
        )
        batch.refuse(~typed, "lw_db", message, "missing")
        needed = Message("The estimate needs this value.")
        batch.refuse(typed & ~batch.has("pressure_pa"), "pressure_pa", needed, "missing")
        sized = [
            p.kw is None and p.fan_type is not None and fans.needs_wheel(p.fan_type) for p in batch.parts
        ]
        batch.refuse(np.array(sized, dtype=bool) & ~batch.has("wheel_mm"), "wheel_mm", needed, "missing")

    @classmethod
    def evaluate(cls, batch: Batch[Fan]) -> None:
        stated = batch.column("flow_m3h")
        summed = np.where(batch.network.pinned("flow_m3h")[batch.index], batch.flow_m3h, batch.drawn_flow_m3h)
        message = Message(
            "The fan states {stated}, but its ends add up to {summed}.",
            stated=Quantity(stated, "m³/h"),
            summed=Quantity(summed, "m³/h"),
        )
        batch.warn(np.abs(stated - summed) > 0.005 * summed, FLOW_MISMATCH, message)
        if batch.network.operation.case is not None:
            _warn_of_speed(batch)
        super().evaluate(batch)

    @classmethod
    def take_given_noise(cls, batch: Batch[Fan]) -> None:
        for j, given_db in enumerate(batch.spectra("generated_lw_db")):
            batch.add_terms(
                j, _at_speed(batch, j, Term("generated", GIVEN_NOISE, given_db), "generated_lw_db")
            )

    @classmethod
    def estimate_noise(cls, batch: Batch[Fan]) -> None:
        fields, running = _spectrum_fields(batch), batch.effects.running
        for j, (i, part, field) in enumerate(zip(batch.index.tolist(), batch.parts, fields, strict=True)):
            if part.machine is not None:
                port = PORTS[batch.network.system(i).airflow]
                batch.add_terms(j, running.machine_terms(part.machine, port, running.change(i)))
            elif field is not None:
                term = makers_power(getattr(part, field), part.weighting, _SIDE_LABELS[field])
                batch.add_terms(j, _at_speed(batch, j, term, field))
        estimated = batch.where(np.array([field is None for field in fields]) & ~batch.has("machine"))
        own = estimated.has("kw")
        if not own.all():
            _estimate_by_type(estimated.where(~own))
        if own.any():
            _estimate_by_own_row(estimated.where(own))

    @classmethod
    def connect(cls, batch: Batch[Fan], graph: Graph) -> None:
        for j, part in enumerate(batch.parts):
            if part.casing_room is None or not graph.has_space(
                part, "casing_room", part.casing_room, outside=False
            ):
                continue
            if part.casing_lw_db is not None:
                term = makers_power(part.casing_lw_db, part.weighting, N_("Casing sound power"))
                share = batch.network.running_share[batch.index[j]]
                terms = while_running(_at_speed(batch, j, term, "casing_lw_db"), share)
                graph.radiate(
                    Arrival(graph.link(part, N_("Fan casing"), None, terms), part, part.casing_room)
                )


_SIDE_LABELS = {
    "lw_db": N_("Fan sound power"),
    "outlet_lw_db": N_("Fan sound power at the outlet"),
    "inlet_lw_db": N_("Fan sound power at the inlet"),
}


def _spectrum_fields(batch: "Batch[Fan]") -> list[str | None]:
    forward = batch.network.forward[batch.index].tolist()
    return [part.spectrum_field(side) for part, side in zip(batch.parts, forward, strict=True)]


def _at_speed(batch: Batch[Fan], j: int, drawn: Term, field: str) -> list[Term]:
    if batch.network.operation.is_pinned(batch.parts[j].id, field):
        return [drawn]
    return batch.effects.running.change(int(batch.index[j])).applied(drawn)


def _warn_of_speed(batch: Batch[Fan]) -> None:
    network, running = batch.network, batch.effects.running
    controls = [i for i in network.kinds.get(Damper, ()) if network.fields[i]["control"]]
    throttled = set(network.system_of[[*network.kinds.get(Vav, ()), *controls]].tolist())
    for i, part in zip(batch.index.tolist(), batch.parts, strict=True):
        one, change = batch.of(np.array([i])), running.change(i)
        if part.machine is not None:
            by_law = running.duties[part.machine].follows_fan_law(PORTS[network.system(i).airflow])
        else:
            by_law = not network.operation.is_pinned(
                part.id, part.spectrum_field(network.forward[i]) or "pressure_pa"
            )
        for message in change.doubts() if by_law else ():
            one.warn(True, OUT_OF_RANGE, message)
        unheld = change.pressure_share is None and network.system_of[i] in throttled
        if by_law and unheld and 0 < change.flow_ratio < 0.995:
            message = Message(
                "It moves {percent:.0f} % of its air as drawn.", percent=100 * change.flow_ratio
            )
            one.warn(True, NO_PRESSURE_SHARE, message)


def _estimate_by_type(batch: Batch[Fan]) -> None:
    types = batch.values("fan_type")
    _estimate(
        batch,
        fans.specific_lw_db(fan_type=types, wheel_mm=batch.column("wheel_mm")),
        fans.fan_pressure_mmaq(fan_type=types, pressure_pa=batch.column("pressure_pa")),
        fans.blade_increment_db(fan_type=types, blades=batch.column("blades"), rpm=batch.column("rpm")),
        extrapolated=[7],
    )


def _estimate_by_own_row(batch: Batch[Fan]) -> None:
    increment_db = fans.own_blade_increment_db(
        increment_db=batch.column("kw.blade_increment_db"),
        usual_hz=batch.column("kw.blade_band_hz"),
        blades=batch.column("blades"),
        rpm=batch.column("rpm"),
    )
    pressure_pa = batch.column("pressure_pa") + batch.column("kw.added_pressure_pa")
    _estimate(batch, batch.spectra("kw.kw_db"), pressure_pa / fans.PA_PER_MMAQ, increment_db, extrapolated=[])


def _estimate(
    batch: Batch[Fan], kw_db: Floats, pressure_mmaq: Floats, increment_db: Floats, *, extrapolated: list[int]
) -> None:
    efficiency = batch.column("percent_of_peak_efficiency")
    correction_db = fans.efficiency_correction_db(percent_of_peak_efficiency=efficiency)
    # A case that sets the fan's pressure is estimated afresh; any other follows from the duty as drawn.
    afresh = batch.network.pinned("pressure_pa")[batch.index] | (batch.drawn_flow_m3h == 0)
    flow_m3h = np.where(afresh, batch.flow_m3h, batch.drawn_flow_m3h)
    base_db = fans.lw_from_specific_db(kw_db, flow_m3h=flow_m3h, pressure_mmaq=pressure_mmaq)
    inputs = [
        Input("Kw", N_("Specific sound power Kw"), kw_db, "dB"),
        Input("Q", N_("Airflow"), flow_m3h / 60, "m³/min"),
        Input("P", N_("Static pressure, with an air handler's internal loss"), pressure_mmaq, "mmAq"),
        Input("C", N_("Correction for efficiency"), correction_db, "dB"),
        Input("BFI", N_("Blade frequency increment"), increment_db, "dB"),
    ]
    lw_db = base_db + correction_db[:, np.newaxis] + increment_db
    tone_hz = batch.column("blades") * batch.column("rpm") / 60
    rpm_is_set = batch.network.pinned("rpm")[batch.index]
    estimate = Term("generated", FAN_ESTIMATE, lw_db, inputs, extrapolated=extrapolated)
    for j, i in enumerate(batch.index.tolist()):
        change = SpeedChange() if afresh[j] else batch.effects.running.change(i)
        tone_db = None
        if change.flow_ratio and np.isfinite(tone_hz[j]):
            holds_tone = np.arange(BAND_COUNT) == band_index(
                tone_hz[j] * (1 if rpm_is_set[j] else change.speed_ratio)
            )
            tone_db = increment_db[j], holds_tone * increment_db[j].max()
        batch.add_terms(j, change.applied(row_of(estimate, j), tone_db))
    batch.warn_outside(fans.EFFICIENCY_RANGE_PCT, efficiency, N_("Efficiency, as a share of its peak"), "%")
    message = Message(
        "The blade tone at {tone:.0f} Hz lies outside the eight bands, so it is not counted.", tone=tone_hz
    )
    batch.warn((band_index(tone_hz) < 0) | (band_index(tone_hz) >= BAND_COUNT), OUT_OF_RANGE, message)
    batch.warn(
        np.isnan(efficiency), FAN_ASSUMPTION, Message("The efficiency is not given, so 3 dB is added.")
    )

"""The volume damper."""

from dataclasses import replace

import numpy as np

from ductnoise.acoustics import dampers
from ductnoise.acoustics.bands import Flags, Floats, Range
from ductnoise.engine.build.batch import Batch
from ductnoise.engine.build.elements.base import FITTING_DROP, ElementPhysics, fitting_drop
from ductnoise.engine.read.elements.damper import DAMPER_TYPES, Damper
from ductnoise.engine.workings import GUIDE, Check, Input, Method
from ductnoise.i18n import N_, Message

DAMPER_NOISE = Method(
    "damper_noise",
    N_("Damper noise"),
    "Lw = K + 10 lg f + 50 lg(U/BF) + 10 lg S + 10 lg H − 18; St = f H BF/U; "
    "K = 5 − 10.7 lg St (St ≤ 25), 40.2 − 35.9 lg St (St > 25)",
    GUIDE,
    N_("Loss coefficients up to 1000. One from the pressure drop is surer than one from the blade angle."),
)
TYPICAL_DAMPER_NOISE = replace(
    DAMPER_NOISE, key="damper_noise_typical", title=N_("Damper noise, at an assumed setting"), estimate=True
)
SETTING_ASSUMED = Check(
    "damper_setting_assumed",
    N_("A damper's setting is assumed"),
    N_("A damper that is throttled further is much louder. Enter the pressure that it must take up."),
    "assumption",
)
#: Our own choices, by the type of damper: its angle, and its blades in a rectangular duct. A round one has one blade.
_USUAL = {"volume": (20.0, "opposed"), "fire": (0.0, "parallel")}
_SETTINGS = ("loss_coefficient", "pressure_drop_pa", "angle_deg")


class DamperPhysics(ElementPhysics[Damper]):
    estimates_flow_noise = True

    @classmethod
    def check(cls, batch: Batch[Damper]) -> None:
        settings = sum(batch.has(field).astype(int) for field in _SETTINGS)
        noisy, by_angle = batch.equals("wants_flow_noise", True), batch.has("angle_deg")
        typed = batch.has("damper_type")
        one_of = Message("Give one of the pressure drop, the loss coefficient and the blade angle.")
        batch.refuse(settings > 1, "loss_coefficient", one_of)
        batch.refuse(noisy & ~typed & (settings == 0), "loss_coefficient", one_of, "missing")
        batch.refuse(
            (noisy | by_angle) & ~typed & ~batch.has("blades"),
            "blades",
            Message("A value is needed."),
            "missing",
        )
        batch.require_section(noisy)
        angled = batch.where(by_angle & (typed | batch.has("blades")))
        last = np.array([dampers.ANGLE_RANGES_DEG[key].high for key in _table_keys(angled)])
        message = Message("The table ends at {last:g}°. Give the pressure drop instead.", last=last)
        angled.refuse(angled.column("angle_deg") > last, "angle_deg", message)
        # In a case the method is continued instead, with a warning.
        as_drawn = batch.network.operation.case is None
        throttled = batch.where(noisy & batch.has("pressure_drop_pa") & (batch.velocity_m_s > 0) & as_drawn)
        coefficient = _from_drop(throttled)
        message = Message(
            "At this velocity it means a loss coefficient of {value:.0f}; the method ends at 1000.",
            value=coefficient,
        )
        throttled.refuse(coefficient > dampers.MAX_LOSS_COEFFICIENT, "pressure_drop_pa", message)

    @classmethod
    def estimate_noise(cls, batch: Batch[Damper]) -> None:
        assumed = _is_unset(batch)
        for method, chosen in ((DAMPER_NOISE, ~assumed), (TYPICAL_DAMPER_NOISE, assumed)):
            if chosen.any():
                cls._add_noise(batch.where(chosen), method)
        some = batch.where(assumed)
        message = Message(
            "{kind}: {angle:g}° from fully open.",
            kind=[Message(DAMPER_TYPES[kind]) for kind in some.values("damper_type")],
            angle=_angles_deg(some),
        )
        some.warn(True, SETTING_ASSUMED, message, field="pressure_drop_pa")

    @classmethod
    def _add_noise(cls, batch: Batch[Damper], method: Method) -> None:
        valid, needed = Range(0, dampers.MAX_LOSS_COEFFICIENT), _coefficient(batch)
        batch.warn_outside(valid, needed, N_("Loss coefficient"))
        coefficient, single = valid.clip(needed), np.array([kind == "single" for kind in _blades(batch)])
        # Beyond the method's end the jet still takes the whole pressure, so its velocity goes on as 1 + √C.
        velocity_m_s = batch.velocity_m_s * (1 + np.sqrt(needed)) / (1 + np.sqrt(coefficient))
        lw_db = dampers.damper_lw_db(
            velocity_m_s=velocity_m_s,
            area_m2=batch.area_m2,
            height_m=batch.height_m,
            loss_coefficient=coefficient,
            single_blade=single,
        )
        blockage = dampers.blockage_factor(loss_coefficient=coefficient, single_blade=single)
        inputs = [
            *batch.flow_inputs,
            Input("H", N_("Duct height"), batch.height_m, "m"),
            Input("C", N_("Loss coefficient"), needed),
            Input("BF", N_("Blockage factor"), blockage * (1 + np.sqrt(coefficient)) / (1 + np.sqrt(needed))),
        ]
        batch.add_noise(method, lw_db, inputs)
        for key, valid in dampers.ANGLE_RANGES_DEG.items():
            some = batch.where([found == key for found in _table_keys(batch)])
            some.warn_outside(valid, some.column("angle_deg"), N_("Blade angle"), "°")

    @classmethod
    def keeps_pressure(cls, batch: Batch[Damper]) -> Flags:
        return batch.equals("control", True)

    @classmethod
    def estimate_drop(cls, batch: Batch[Damper]) -> None:
        batch.set_drop(FITTING_DROP, fitting_drop(batch, _coefficient(batch)))


def _is_unset(batch: Batch[Damper]) -> Flags:
    unset = batch.has("damper_type")
    for field in _SETTINGS if unset.any() else ():
        unset &= ~batch.has(field)
    return unset


def _blades(batch: Batch[Damper]) -> list[str]:
    columns = batch.values("blades"), batch.values("damper_type"), batch.is_round.tolist()
    return [
        given or ("single" if is_round else _USUAL[kind][1])
        for given, kind, is_round in zip(*columns, strict=True)
    ]


def _angles_deg(batch: Batch[Damper]) -> Floats:
    """NaN where the setting is given in another way."""
    usual = [_USUAL[kind][0] if kind else np.nan for kind in batch.values("damper_type")]
    return np.where(_is_unset(batch), usual, batch.column("angle_deg"))


def _table_keys(batch: Batch[Damper]) -> list[str]:
    single = np.where(batch.is_round, "single_round", "single_rectangular").tolist()
    return [shape if kind == "single" else kind for kind, shape in zip(_blades(batch), single, strict=True)]


def _from_drop(batch: Batch[Damper]) -> Floats:
    ratio = np.where(batch.equals("control", True), 1, batch.flow_ratio("pressure_drop_pa"))
    return dampers.coefficient_from_drop(
        pressure_drop_pa=batch.column("pressure_drop_pa") * ratio**2, velocity_m_s=batch.velocity_m_s
    )


def _coefficient(batch: Batch[Damper]) -> Floats:
    coefficient = batch.column("loss_coefficient")
    if (by_drop := batch.has("pressure_drop_pa")).any():
        coefficient[by_drop] = _from_drop(batch.where(by_drop))
    if (by_angle := batch.has("angle_deg") | _is_unset(batch)).any():
        angled = batch.where(by_angle)
        ratio = angled.column("blade_count") * angled.width_m / (2 * (angled.width_m + angled.height_m))
        coefficient[by_angle] = dampers.coefficient_from_angle(
            damper=_table_keys(angled),
            angle_deg=_angles_deg(angled),
            blade_ratio=np.nan_to_num(ratio, nan=1),
        )
    # A control damper closes until it takes the pressure that it took as drawn.
    as_set = batch.network.pinned("loss_coefficient", "angle_deg")[batch.index]
    closing = (
        batch.equals("control", True) & ~by_drop & ~as_set & (batch.flow_m3h > 0) & (batch.drawn_flow_m3h > 0)
    )
    coefficient[closing] *= (batch.drawn_flow_m3h[closing] / batch.flow_m3h[closing]) ** 2
    return coefficient

"""Elbows and changes of section."""

from typing import Any, Literal

import numpy as np

from ductnoise.acoustics import fittings, pressure, sections
from ductnoise.acoustics.bands import Floats
from ductnoise.engine.build.batch import Batch
from ductnoise.engine.build.elements.base import FITTING_DROP, GENERIC_PRODUCT, ElementPhysics, fitting_drop
from ductnoise.engine.build.elements.junction_noise import junction_noise
from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.elements.bends import ELBOW_STYLES, Elbow, Transition
from ductnoise.engine.workings import ASHRAE, REYNOLDS, UNUSED_FIELD, Input, Method
from ductnoise.i18n import N_, Message

ELBOW = Method(
    "elbow",
    N_("Elbow attenuation"),
    N_("ΔL = table(f w)"),
    ASHRAE,
    N_(
        "Turns of 90°. A lined elbow needs lining for two to three widths beyond it. A round one counts as radiused."
    ),
)
GENERIC_ELBOW = Method(
    "elbow_generic", N_("Silencing elbow, estimated"), ELBOW.formula, ASHRAE, ELBOW.range, estimate=True
)
VANE_NOISE = Method(
    "vane_noise",
    N_("Noise of the turning vanes"),
    "Lw = −13.4 − 7.69 (lg St)^2.5 + 10 lg f + 50 lg Uc + 10 lg S + 10 lg(n c); Uc = 1.5 U; St = max(1, f w/Uc)",
    REYNOLDS,
    N_("A rough estimate: published readings of it differ by up to 19 dB, and this is the louder."),
    estimate=True,
)
AREA_CHANGE = Method(
    "area_change",
    N_("Reflection at the change of section"),
    "ΔL = −10 lg[1 − ((S2 − S1)/(S2 + S1))²] (f < fc)",
    REYNOLDS,
    N_("An abrupt change, below the cut-on frequency; at most 5 dB. A gradual taper earns none."),
)
_USUAL_RADIUS = 0.2  # of the diameter


class ElbowPhysics(ElementPhysics[Elbow]):
    estimates_flow_noise = True

    @classmethod
    def check(cls, batch: Batch[Elbow]) -> None:
        unsized = batch.where(~batch.is_sized)
        unsized.require_section(unsized.values("needs_estimates"))

    @classmethod
    def estimate_loss(cls, batch: Batch[Elbow]) -> None:
        generic = batch.equals("generic", True)
        for method, chosen in ((ELBOW, ~generic), (GENERIC_ELBOW, generic)):
            if chosen.any():
                cls._add_loss(batch.where(chosen), method)
        message = Message(
            "The table of elbows is used. It assumes lining beyond the elbow, which a short product lacks."
        )
        batch.warn(generic, GENERIC_PRODUCT, message)

    @classmethod
    def _add_loss(cls, batch: Batch[Elbow], method: Method) -> None:
        styles = np.where(batch.is_round, "radiused", batch.values("style")).tolist()
        lined = batch.equals("lined", True)
        named = {style: Message(label) for style, label in ELBOW_STYLES.items()}
        inputs = [
            Input("w", N_("Width in the plane of the turn"), batch.width_m, "m"),
            Input("", N_("Style"), [named[style] for style in styles]),
            Input("", N_("Lined"), lined & ~batch.is_round & ~batch.equals("style", "radiused")),
        ]
        batch.add_loss(
            method, fittings.elbow_loss_db(style=styles, width_m=batch.width_m, lined=lined), inputs
        )
        ignored = lined & batch.is_round & ~batch.equals("style", "radiused")
        batch.warn(
            ignored, UNUSED_FIELD, Message("The table has no lined round elbow, so the lining earns nothing.")
        )

    @classmethod
    def estimate_noise(cls, batch: Batch[Elbow]) -> None:
        vaned = batch.equals("style", "square_vaned")
        if len(plain := batch.where(~vaned)):
            noise = junction_noise(plain, np.ones(len(plain)), _radius_m(plain), np.zeros(len(plain), bool))
            plain.add_noise(noise.method, noise.values, noise.inputs)
        if len(some := batch.where(vaned)):
            vanes, chord_m = some.column("vanes"), some.column("vane_chord_mm") / 1000
            lw_db = fittings.vaned_elbow_lw_db(
                velocity_m_s=some.velocity_m_s,
                area_m2=some.area_m2,
                width_m=some.width_m,
                vanes=vanes,
                chord_m=chord_m,
            )
            inputs = [
                *some.flow_inputs,
                Input("w", N_("Width in the plane of the turn"), some.width_m, "m"),
                Input("n", N_("Number of vanes"), vanes),
                Input("c", N_("Vane chord"), chord_m, "m"),
            ]
            some.add_noise(VANE_NOISE, lw_db, inputs)

    @classmethod
    def estimate_drop(cls, batch: Batch[Elbow]) -> None:
        coefficient = pressure.elbow_loss_coefficient(
            style=batch.values("style"),
            round_section=batch.is_round,
            radius_ratio=_radius_m(batch) / batch.width_m,
        )
        batch.set_drop(FITTING_DROP, fitting_drop(batch, coefficient))


def _radius_m(batch: Batch[Elbow]) -> Floats:
    usual = (
        batch.equals("style", "radiused")
        * _USUAL_RADIUS
        * sections.equivalent_diameter_m(area_m2=batch.area_m2)
    )
    return np.where(batch.has("radius_mm"), batch.column("radius_mm") / 1000, usual)


class TransitionPhysics(ElementPhysics[Transition]):
    @classmethod
    def check(cls, batch: Batch[Transition]) -> None:
        abrupt = batch.equals("abrupt", True)
        batch.require_section(abrupt)
        message = Message("The element upstream has no size to change from.")
        batch.refuse(abrupt & np.isnan(_upstream(batch).area_m2), "abrupt", message)

    @classmethod
    def estimate_loss(cls, batch: Batch[Transition]) -> None:
        if len(abrupt := batch.where(batch.equals("abrupt", True))):
            add_reflection(abrupt, _upstream(abrupt), abrupt.area_m2, "own")

    @classmethod
    def estimate_drop(cls, batch: Batch[Transition]) -> None:
        if not len(abrupt := batch.where(batch.equals("abrupt", True))):
            return
        forward, before = abrupt.network.forward[abrupt.index], _upstream(abrupt)
        coefficient = pressure.area_change_loss_coefficient(
            upstream_m2=np.where(forward, before.area_m2, abrupt.area_m2),
            downstream_m2=np.where(forward, abrupt.area_m2, before.area_m2),
        )
        narrower = np.maximum(before.velocity_m_s, abrupt.velocity_m_s)
        drop_pa = pressure.fitting_pressure_drop_pa(loss_coefficient=coefficient, velocity_m_s=narrower)
        abrupt.set_drop(FITTING_DROP, drop_pa)


def _upstream(batch: Batch[Any]) -> Batch[Element]:
    parent = batch.network.parent[batch.index]
    return batch.of(np.where(parent >= 0, parent, batch.index))


def add_reflection(
    batch: Batch[Any], feeders: Batch[Any], area_m2: Floats, at: Literal["own", "entry"]
) -> None:
    """The plane-wave reflection where each feeder opens into `area_m2`."""
    cut_on_hz = np.where(
        feeders.is_round,
        sections.round_cut_on_hz(diameter_m=feeders.width_m),
        sections.rectangular_cut_on_hz(longer_side_m=np.maximum(feeders.width_m, feeders.height_m)),
    )
    loss_db = fittings.area_change_loss_db(
        upstream_m2=feeders.area_m2, downstream_m2=area_m2, cut_on_hz=cut_on_hz
    )
    inputs = [
        Input("S1", N_("Area upstream"), feeders.area_m2, "m²"),
        Input("S2", N_("Area downstream"), area_m2, "m²"),
        Input("fc", N_("Cut-on frequency"), cut_on_hz, "Hz"),
    ]
    batch.add_loss(AREA_CHANGE, loss_db, inputs, at=at)

"""The lined chamber, or plenum."""

import numpy as np

from ductnoise.acoustics import chambers, pressure
from ductnoise.engine.build.batch import Batch
from ductnoise.engine.build.elements.base import FITTING_DROP, ElementPhysics
from ductnoise.engine.read.elements.chamber import Chamber
from ductnoise.engine.workings import GUIDE, Input, Method
from ductnoise.i18n import N_, Message, Quantity

CHAMBER = Method(
    "chamber",
    N_("Chamber attenuation"),
    "ΔL = max(0, −10 lg[Se (cos θ/(2π d²) + (1 − α)/(α Sw))])",
    GUIDE,
    N_("It overstates the loss where the wavelength exceeds the chamber."),
)


class ChamberPhysics(ElementPhysics[Chamber]):
    @classmethod
    def check(cls, batch: Batch[Chamber]) -> None:
        too_open = batch.column("inlet_m2") + batch.column("outlet_m2") >= batch.column("surface_m2")
        message = Message(
            "The openings are larger than the walls of a chamber of {size}.",
            size=Quantity([tuple(sides) for sides in batch.values("inside_mm")], "mm"),
        )
        batch.refuse(too_open, "inside_mm", message)

    @classmethod
    def estimate_loss(cls, batch: Batch[Chamber]) -> None:
        inside_m = batch.column("inside_mm") / 1000
        openings = {"inlet_m2": batch.column("inlet_m2"), "outlet_m2": batch.column("outlet_m2")}
        lining = batch.spectra("lining_absorption")
        distance_m, angle_deg = batch.column("distance_m"), batch.column("angle_deg")
        loss_db = chambers.chamber_loss_db(
            inside_m=inside_m,
            distance_m=distance_m,
            angle_deg=angle_deg,
            lining_absorption=lining,
            **openings,
        )
        mean = chambers.chamber_absorption(inside_m=inside_m, lining_absorption=lining, **openings)
        inputs = [
            Input("Se", N_("Outlet area"), openings["outlet_m2"], "m²"),
            Input("Sw", N_("Inside surface"), batch.column("surface_m2"), "m²"),
            Input("d", N_("Distance between the openings"), distance_m, "m"),
            Input("θ", N_("Angle"), angle_deg, "°"),
            Input("α", N_("Mean absorption, with the openings as 1"), mean),
        ]
        batch.add_loss(CHAMBER, loss_db, inputs)

    @classmethod
    def estimate_drop(cls, batch: Batch[Chamber]) -> None:
        forward = batch.network.forward[batch.index]
        inlet, outlet = (batch.flow_m3h / 3600 / batch.column(area) for area in ("inlet_m2", "outlet_m2"))
        expanding = pressure.fitting_pressure_drop_pa(
            loss_coefficient=pressure.EXIT_LOSS_COEFFICIENT, velocity_m_s=np.where(forward, inlet, outlet)
        )
        contracting = pressure.fitting_pressure_drop_pa(
            loss_coefficient=pressure.ENTRY_LOSS_COEFFICIENT, velocity_m_s=np.where(forward, outlet, inlet)
        )
        batch.set_drop(FITTING_DROP, expanding + contracting)

"""The lined chamber, or plenum."""

import numpy as np

from ductnoise.acoustics import chambers, pressure, rooms
from ductnoise.acoustics.bands import Floats, Indexes, floats
from ductnoise.engine.build.batch import Batch
from ductnoise.engine.build.elements.base import FITTING_DROP, GENERIC_PRODUCT, ElementPhysics
from ductnoise.engine.read.elements.chamber import LINING_FIELDS, Chamber
from ductnoise.engine.workings import GUIDE, OUT_OF_RANGE, Input, Method
from ductnoise.i18n import N_, Message, Quantity

_FORMULA = "ΔL = max(0, −10 lg[Se (cos θ/(2π d²) + (1 − α)/(α Sw))])"
_RANGE = N_("It overstates the loss where the wavelength exceeds the chamber.")
CHAMBER = Method("chamber", N_("Chamber attenuation"), _FORMULA, GUIDE, _RANGE)
GENERIC_CHAMBER = Method(
    "chamber_generic", N_("Silencing box or chamber, estimated"), _FORMULA, GUIDE, _RANGE, estimate=True
)


class ChamberPhysics(ElementPhysics[Chamber]):
    @classmethod
    def check(cls, batch: Batch[Chamber]) -> None:
        estimated, needed = ~batch.has("attenuation_db"), Message("A value is needed.")
        inlet_m2, outlet_m2 = _openings_m2(batch)
        unsized = Message("A value is needed, since the duct on that side has no size.")
        batch.refuse(estimated & np.isnan(inlet_m2), "inlet_m2", unsized, "missing")
        batch.refuse(estimated & np.isnan(outlet_m2), "outlet_m2", unsized, "missing")
        by_hand = batch.has("distance_m") | batch.has("angle_deg")
        by_faces = batch.has("inlet_face") & batch.has("outlet_face")
        for field in ("distance_m", "angle_deg"):
            batch.refuse(estimated & by_hand & ~by_faces & ~batch.has(field), field, needed, "missing")
        for field in ("inlet_face", "outlet_face"):
            batch.refuse(estimated & ~by_hand & ~batch.has(field), field, needed, "missing")
        unlined = [not part.given(*LINING_FIELDS) for part in batch.parts]
        message = Message("Give the lining's thickness, its name or its absorption.")
        batch.refuse(estimated & unlined, "lining_mm", message, "missing")
        message = Message(
            "The openings are larger than the walls of a chamber of {size}.",
            size=Quantity([tuple(sides) for sides in batch.values("inside_mm")], "mm"),
        )
        batch.refuse(inlet_m2 + outlet_m2 >= batch.column("surface_m2"), "inside_mm", message)

    @classmethod
    def estimate_loss(cls, batch: Batch[Chamber]) -> None:
        generic = batch.equals("generic", True)
        for method, chosen in ((CHAMBER, ~generic), (GENERIC_CHAMBER, generic)):
            if chosen.any():
                _add_loss(batch.where(chosen), method)
        message = Message(
            "The chamber formula is used. It overstates the loss of a small box at low frequencies."
        )
        batch.warn(generic, GENERIC_PRODUCT, message)
        by_thickness = batch.where(~batch.has("lining_absorption") & ~batch.has("lining"))
        lined = by_thickness.where(by_thickness.column("lining_mm") > 0)
        lined.warn_outside(chambers.LINING_RANGE_MM, lined.column("lining_mm"), N_("Lining thickness"), "mm")

    @classmethod
    def estimate_drop(cls, batch: Batch[Chamber]) -> None:
        forward = batch.network.forward[batch.index]
        boxes = _boxes(batch)
        inlet, outlet = (batch.flow_m3h / boxes / 3600 / area_m2 for area_m2 in _openings_m2(batch))
        expanding = pressure.fitting_pressure_drop_pa(
            loss_coefficient=pressure.EXIT_LOSS_COEFFICIENT, velocity_m_s=np.where(forward, inlet, outlet)
        )
        contracting = pressure.fitting_pressure_drop_pa(
            loss_coefficient=pressure.ENTRY_LOSS_COEFFICIENT, velocity_m_s=np.where(forward, outlet, inlet)
        )
        batch.set_drop(FITTING_DROP, expanding + contracting)


def _next(batch: Batch[Chamber]) -> Indexes:
    return np.array([next(iter(batch.network.children[i]), i) for i in batch.index.tolist()], dtype=np.intp)


def _boxes(batch: Batch[Chamber]) -> Floats:
    return np.where(batch.equals("one_per_terminal", True), batch.network.count[_next(batch)], 1)


def _openings_m2(batch: Batch[Chamber]) -> tuple[Floats, Floats]:
    """The inlet and the outlet: as given, or else the sections of the elements before and after.

    The duct before several boxes feeds them all, so each one's inlet is taken to be its terminal's neck.
    """
    network, after = batch.network, _next(batch)
    parent = network.parent[batch.index]
    before_m2 = network.area_m2[np.where(parent >= 0, parent, batch.index)]
    after_m2 = network.area_m2[after] * np.where(
        batch.equals("one_per_terminal", True), 1, network.count[after]
    )
    before_m2 = np.where(_boxes(batch) > 1, np.fmin(before_m2, after_m2), before_m2)
    return (
        np.where(batch.has("inlet_m2"), batch.column("inlet_m2"), before_m2),
        np.where(batch.has("outlet_m2"), batch.column("outlet_m2"), after_m2),
    )


def _lining(part: Chamber) -> Floats:
    if part.lining_absorption is not None:
        return rooms.absorption_spectrum(part.lining_absorption) * np.ones(8)
    if part.lining is not None:
        return rooms.absorption_spectrum(rooms.finish_absorption(part.lining))
    return chambers.plenum_lining_absorption(part.lining_mm or 0)


def _distance_and_angle(part: Chamber) -> tuple[float, float]:
    distance_m, angle_deg = np.nan, np.nan
    if part.inlet_face and part.outlet_face:
        distance_m, angle_deg = chambers.between_faces(
            inside_m=floats(part.inside_mm) / 1000, inlet=part.inlet_face, outlet=part.outlet_face
        )
    return part.distance_m or distance_m, angle_deg if part.angle_deg is None else part.angle_deg


def _add_loss(batch: Batch[Chamber], method: Method) -> None:
    inside_m, (inlet_m2, outlet_m2) = batch.column("inside_mm") / 1000, _openings_m2(batch)
    lining = floats([_lining(part) for part in batch.parts])
    distance_m, angle_deg = floats([_distance_and_angle(part) for part in batch.parts]).T
    box = {"inside_m": inside_m, "inlet_m2": inlet_m2, "outlet_m2": outlet_m2, "lining_absorption": lining}
    inputs = [
        Input("Si", N_("Inlet area"), inlet_m2, "m²"),
        Input("Se", N_("Outlet area"), outlet_m2, "m²"),
        Input("Sw", N_("Inside surface"), batch.column("surface_m2"), "m²"),
        Input("d", N_("Distance between the openings"), distance_m, "m"),
        Input("θ", N_("Angle"), angle_deg, "°"),
        Input("α", N_("Mean absorption, with the openings as 1"), chambers.chamber_absorption(**box)),
    ]
    batch.add_loss(
        method, chambers.chamber_loss_db(**box, distance_m=distance_m, angle_deg=angle_deg), inputs
    )
    for field, area_m2 in (("inlet_face", inlet_m2), ("outlet_face", outlet_m2)):
        faces = zip(inside_m, batch.values(field), strict=True)
        face_m2 = floats(
            [chambers.face_area_m2(inside_m=sides, face=face) if face else np.inf for sides, face in faces]
        )
        message = Message(
            "An opening of {opening} does not fit its face of {face}.",
            opening=Quantity(area_m2, "m²"),
            face=Quantity(face_m2, "m²"),
        )
        batch.warn(area_m2 > 1.001 * face_m2, OUT_OF_RANGE, message, field=field)

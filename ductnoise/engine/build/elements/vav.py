"""The VAV box: its discharge into the duct, and what its casing radiates."""

import numpy as np

from ductnoise.acoustics.bands import Floats, floats
from ductnoise.engine.build.batch import Batch
from ductnoise.engine.build.elements.base import GIVEN_NOISE
from ductnoise.engine.build.elements.products import ProductPhysics
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.build.machines import refuse_unknown_casing
from ductnoise.engine.read.elements.vav import Vav
from ductnoise.engine.resolve.boxes import BoxDuty
from ductnoise.engine.resolve.rating_grid import Axis
from ductnoise.engine.workings import (
    BANDS_REPEATED,
    NO_NOISE_DATA,
    OUT_OF_RANGE,
    Check,
    Term,
    band_list,
    scaled_noise,
    while_running,
)
from ductnoise.i18n import N_, Message

RADIATED_UNUSED = Check(
    "box_casing_unplaced",
    N_("A box's radiated sound goes nowhere"),
    N_("It often governs the room below. Say which room the box is above."),
)
FROM_ONE_POINT = Check(
    "box_scaled_from_one_point",
    N_("A box's sound is estimated from another duty"),
    N_("Enter the maker's ratings on both sides of its airflow and pressure."),
    "assumption",
)


class VavPhysics(ProductPhysics):
    @classmethod
    def check(cls, batch: Batch[Vav]) -> None:
        super().check(batch)
        for i, part, flow_m3h in zip(batch.index.tolist(), batch.parts, batch.flow_m3h.tolist(), strict=True):
            for field, message in BoxDuty(part, flow_m3h).faults() if part.ratings else ():
                batch.network.refuse(i, field, message)
        batch.require_section(
            [bool(part.ratings) and part.rated_by == "ahri_before_2012" for part in batch.parts]
        )
        if batch.network.operation.case is None:
            too_much = batch.column("primary_flow_m3h") > 1.005 * batch.flow_m3h
            message = Message("This is more than the air that leaves the box.")
            batch.refuse(too_much & batch.equals("induces_air", True), "primary_flow_m3h", message)

    @classmethod
    def noise_flow_ratio(cls, batch: Batch[Vav], field: str) -> Floats:
        # A box throttles to give less air, so it gets no quieter until it shuts.
        ratio = batch.flow_ratio(field)
        return np.where(ratio > 0, np.maximum(ratio, 1), 0)

    @classmethod
    def keeps_pressure(cls, batch: Batch[Vav]) -> bool:
        return True

    @classmethod
    def estimate_noise(cls, batch: Batch[Vav]) -> None:
        rated = np.array([bool(part.ratings) for part in batch.parts])
        batch.warn(
            ~rated & batch.equals("flow_noise", True), NO_NOISE_DATA, Message("The unit has no sound power.")
        )
        for i in batch.index[rated & (batch.flow_m3h > 0)].tolist():
            one: Batch[Vav] = batch.of(np.array([i]))
            duty = BoxDuty(one.parts[0], float(one.flow_m3h[0]))
            term = duty.term("discharge", float(one.area_m2[0]))
            one.add_terms(0, [term])
            duties: tuple[tuple[Axis, float, str], ...] = (
                ("flow", duty.flow_m3h, "ratings"),
                ("pressure", duty.pressure_pa, "pressure_drop_pa"),
            )
            for axis, value, field in duties:
                if message := duty.grid.outside(axis, value):
                    if axis == "pressure" and value < duty.grid.points[axis][0]:
                        message = Message("{message} The box may not deliver its air.", message=message)
                    one.warn(True, OUT_OF_RANGE, message, field=field)
            if duty.is_estimated:
                one.warn(True, FROM_ONE_POINT, Message("Its table has only one airflow or one pressure."))
            if term.extrapolated:
                bands = band_list(np.isin(np.arange(8), term.extrapolated))
                one.warn(True, BANDS_REPEATED, Message("No data at {bands} Hz.", bands=bands))

    @classmethod
    def connect(cls, batch: Batch[Vav], graph: Graph) -> None:
        for i, part in zip(batch.index.tolist(), batch.parts, strict=True):
            if part.casing_room is None:
                if part.has_casing_sound:
                    graph.warn(RADIATED_UNUSED, part, Message("It stands in no room."), "casing_room")
            elif not graph.has_space(part, "casing_room", part.casing_room, outside=False):
                continue
            elif not part.has_casing_sound:
                field = "ratings.0.radiated_lw_db" if part.ratings else "casing_lw_db"
                refuse_unknown_casing(graph, part, field, "casing_room")
            else:
                terms = while_running(
                    [cls._radiated(batch.of(np.array([i])))], graph.network.running_share[i]
                )
                graph.radiate(
                    Arrival(graph.link(part, N_("Box casing"), None, terms), part, part.casing_room)
                )

    @classmethod
    def _radiated(cls, one: Batch[Vav]) -> Term:
        part, flow_m3h = one.parts[0], float(one.flow_m3h[0])
        if part.ratings:
            term = BoxDuty(part, flow_m3h).term("radiated", np.nan)
            return (
                term
                if flow_m3h
                else Term("generated", term.method, np.full(8, -np.inf), label=N_("No airflow, so no noise"))
            )
        given_db, ratio = floats(part.casing_lw_db or []), float(cls.noise_flow_ratio(one, "casing_lw_db")[0])
        return (
            Term("generated", GIVEN_NOISE, given_db)
            if ratio == 1
            else scaled_noise(given_db, ratio, cls.flow_exponent)
        )

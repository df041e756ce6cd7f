"""What a VAV box's ratings give at its duty."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from ductnoise.acoustics import boxes
from ductnoise.acoustics.bands import Flags, Floats
from ductnoise.acoustics.ceilings import TERMINAL_UNIT_ADJUSTMENT_DB
from ductnoise.acoustics.levels import add_db
from ductnoise.engine.read.elements.vav import Vav
from ductnoise.engine.resolve.rating_grid import RatingGrid, filled
from ductnoise.engine.workings import AHRI, Input, Method, Term
from ductnoise.i18n import N_, Message

Side = Literal["discharge", "radiated"]
BOX_RATING = Method(
    "box_rating",
    N_("Sound power, from the box's ratings"),
    N_("Lw = table(lg Q, lg Δp) ⊕ Lwf + E − ΔLe"),
    AHRI,
    N_(
        "Reading the table is our own rule: bilinear, held below it and continued above. "
        "A missing 63 Hz or 8 kHz repeats its neighbour."
    ),
)
BOX_FROM_ONE_POINT = Method(
    "box_rating_scaled",
    N_("Sound power, estimated from the box's rating at another duty"),
    "Lw = [Lw0 + a lg(Q/Q0) + b lg(Δp/Δp0)] ⊕ Lwf + E − ΔLe",
    N_("Our own fit to one box's catalogue"),
    N_(
        "From half to twice the rated airflow and pressure; 1 to 2.5 dB from the catalogue that it was fitted to."
    ),
    estimate=True,
)
_LABELS = {"discharge": N_("Discharge sound power"), "radiated": N_("Radiated sound power")}


class BoxDuty:
    """A box with `ratings`, delivering an airflow."""

    def __init__(self, box: Vav, flow_m3h: float) -> None:
        self.box, self.grid = box, RatingGrid(box.ratings)
        self.pressure_pa = box.pressure_drop_pa or 0
        self._adds_fan = box.box_type == "parallel" and box.fan_running
        # A parallel box's table is for its primary air alone; a series box's is by its fan's airflow.
        by_primary = self._adds_fan and box.primary_flow_m3h is not None
        self.flow_m3h = min(box.primary_flow_m3h or 0, flow_m3h) if by_primary else flow_m3h

    def faults(self) -> Iterator[tuple[str, Message]]:
        for field, message in self.grid.faults(["radiated_lw_db"]):
            yield f"ratings.{field}".rstrip("."), message
        for field in self.box.given("generated_lw_db", "casing_lw_db", "includes_end_reflection"):
            yield field, Message("A box with ratings takes its sound from them. Clear this, or the ratings.")
        if self.box.pressure_drop_pa is None:
            yield "pressure_drop_pa", Message("The ratings are read at this pressure difference.")
        elif far := self.grid.too_far("pressure", self.pressure_pa):
            yield "pressure_drop_pa", far
        if far := self.grid.too_far("flow", self.flow_m3h):
            yield "ratings", far
        if self._adds_fan and self.box.fan_discharge_lw_db is None:
            yield "fan_discharge_lw_db", Message("A value is needed.")
        if self._adds_fan and self.box.fan_radiated_lw_db is None and self.grid.has("radiated_lw_db"):
            yield "fan_radiated_lw_db", Message("A value is needed.")

    @property
    def is_estimated(self) -> bool:
        """Whether the table has one airflow or one pressure, and the duty another."""
        pairs = zip(self.grid.points.values(), (self.flow_m3h, self.pressure_pa), strict=True)
        return any(len(points) == 1 and abs(value / points[0] - 1) > 0.005 for points, value in pairs)

    def rated_db(self, side: Side) -> tuple[Floats, Flags]:
        """The power as a catalogue prints it, before any adjustment, and the bands that it leaves out."""
        slopes_db = boxes.FLOW_SLOPE_DB, boxes.PRESSURE_SLOPE_DB
        lw_db, missing = self.grid.read(f"{side}_lw_db", self.flow_m3h, self.pressure_pa, slopes_db)
        if self._adds_fan:
            fan_db, fan_missing = filled(getattr(self.box, f"fan_{side}_lw_db"))
            return add_db(lw_db, fan_db), missing | fan_missing
        return lw_db, missing

    def term(self, side: Side, outlet_m2: float) -> Term:
        lw_db, missing = self.rated_db(side)
        inputs = [
            Input("Q", N_("Airflow"), self.flow_m3h, "m³/h"),
            Input("Δp", N_("Pressure difference"), self.pressure_pa, "Pa"),
            Input("Lwr", N_("Rated at this duty, with any fan"), lw_db, "dB"),
        ]
        if side == "discharge" and self.box.rated_by == "ahri_before_2012":
            correction_db = boxes.end_correction_db(area_m2=outlet_m2)
            inputs.append(Input("E", N_("End reflection of the test duct"), correction_db, "dB"))
            lw_db = lw_db + correction_db
        if self.box.rated_by != "iso":
            inputs.append(Input("ΔLe", N_("Environmental adjustment"), TERMINAL_UNIT_ADJUSTMENT_DB, "dB"))
            lw_db = lw_db - TERMINAL_UNIT_ADJUSTMENT_DB
        method = BOX_FROM_ONE_POINT if self.is_estimated else BOX_RATING
        return Term("generated", method, lw_db, inputs, _LABELS[side], np.flatnonzero(missing).tolist())

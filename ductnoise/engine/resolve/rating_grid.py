"""A maker's table of sound power by airflow and pressure, read at a duty."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal

import numpy as np

from ductnoise.acoustics import duty
from ductnoise.acoustics.bands import Flags, Floats, Range, floats
from ductnoise.engine.workings import range_message
from ductnoise.i18n import N_, Message, Quantity

Axis = Literal["flow", "pressure"]
#: This many times the table's highest airflow or pressure is no longer an extrapolation, but another product.
FARTHEST = 3.0
_AXES = {"flow": (N_("Airflow"), "m³/h"), "pressure": (N_("Pressure difference"), "Pa")}


def filled(levels: Sequence[float | None]) -> tuple[Floats, Flags]:
    """Bands that a maker leaves out at either end repeat their neighbour. The flags say which."""
    values = np.array(levels, dtype=np.float64)
    missing = np.isnan(values)
    return np.interp(np.arange(8), np.flatnonzero(~missing), values[~missing]), missing


class RatingGrid:
    """Rows have `flow_m3h`, `pressure_pa` and spectra. A table by airflow alone has no pressures."""

    def __init__(self, rows: Sequence[Any]) -> None:
        self._rows = rows
        self._at = {(row.flow_m3h, row.pressure_pa or 0): row for row in rows}
        flows, pressures = (sorted(set(values)) for values in zip(*self._at, strict=True))
        self.points: dict[Axis, Floats] = {"flow": floats(flows), "pressure": floats(pressures)}

    def has(self, field: str) -> bool:
        return getattr(self._rows[0], field) is not None

    def faults(self, spectra: Sequence[str]) -> Iterator[tuple[str, Message]]:
        """The field, within the list of rows, and the message of whatever keeps it from being read."""
        for number, row in enumerate(self._rows):
            if self._at[row.flow_m3h, row.pressure_pa or 0] is not row:
                yield f"{number}.flow_m3h", Message("Another row has the same airflow and pressure.")
                return
            for field in (*spectra, "pressure_pa"):
                if (getattr(row, field) is not None) != self.has(field):
                    yield (
                        f"{0 if getattr(row, field) else number}.{field}",
                        Message("Give this in every row, or in none."),
                    )
                    return
        for flow in self.points["flow"].tolist():
            for pressure in self.points["pressure"].tolist():
                if (flow, pressure) not in self._at:
                    yield (
                        "",
                        Message(
                            "The table has no row for {flow} at {pressure}. Give every airflow at every pressure, "
                            "or leave out that airflow or that pressure.",
                            flow=Quantity(flow, "m³/h"),
                            pressure=Quantity(pressure, "Pa"),
                        ),
                    )
                    return

    def too_far(self, axis: Axis, value: float) -> Message | None:
        top = self.points[axis][-1]
        if not top or value <= FARTHEST * top:
            return None
        return Message(
            "The duty of {value} is far beyond the table, which ends at {top}. Check the size and the units.",
            value=Quantity(value, _AXES[axis][1]),
            top=Quantity(top, _AXES[axis][1]),
        )

    def outside(self, axis: Axis, value: float) -> Message | None:
        """With one point on an axis, the range is that of the estimate that stands in."""
        points = self.points[axis]
        valid = (
            Range(points[0], points[-1])
            if len(points) > 1
            else Range(*points[0] * floats(duty.FLOW_RATIO_RANGE))
        )
        if not points[0] or valid.low * 0.995 <= value <= valid.high * 1.005:
            return None
        return range_message(valid, value, *_AXES[axis])

    def read(
        self,
        field: str,
        flow_m3h: float,
        pressure_pa: float,
        slopes_db: tuple[Floats | float, Floats | float] = (0, 0),
    ) -> tuple[Floats, Flags]:
        """A spectrum and its filled bands. Along an axis with one point it moves by that axis's slope per decade."""
        flows, pressures = self.points["flow"], self.points["pressure"]
        cells = [
            filled(getattr(self._at[flow, pressure], field))
            for flow in flows.tolist()
            for pressure in pressures.tolist()
        ]
        levels_db = np.reshape([levels for levels, _ in cells], (len(flows), len(pressures), 8))
        for points, wanted, slope_db in zip(
            (flows, pressures), (flow_m3h, pressure_pa), slopes_db, strict=True
        ):
            if len(points) > 1:
                levels_db = duty.along_rating(points, levels_db, wanted)
            else:
                ratio = max(wanted / points[0], duty.FLOW_RATIO_RANGE.low) if points[0] else 1
                levels_db = levels_db[0] + slope_db * np.log10(ratio)
        return levels_db, np.any([missing for _, missing in cells], axis=0)

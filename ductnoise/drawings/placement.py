"""How a sheet lies under its storey."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:  # the process that paints drawings need not wait for the engine to be imported
    from ductnoise.engine.read.plan import Sheet

XY = tuple[float, float]


class Placement(NamedTuple):
    metres_per_unit: float
    origin: XY
    angle_deg: float

    @classmethod
    def of(cls, sheet: "Sheet") -> "Placement | None":
        """None until the scale is set."""
        u, v = sheet.origin or (0, 0)
        return cls(sheet.metres_per_unit, (u, v), sheet.angle_deg) if sheet.metres_per_unit else None

    @property
    def to_storey(self) -> NDArray[np.float64]:
        """It multiplies a row [u, v, 1] from the right."""
        angle = math.radians(self.angle_deg)
        cos, sin = self.metres_per_unit * math.cos(angle), self.metres_per_unit * math.sin(angle)
        u, v = self.origin
        return np.array([[cos, sin, 0], [-sin, cos, 0], [v * sin - u * cos, -u * sin - v * cos, 1]])

    def on_sheet(self, points_m: Any) -> NDArray[np.float64]:
        matrix = np.linalg.inv(self.to_storey)
        found: NDArray[np.float64] = np.reshape(points_m, (-1, 2)) @ matrix[:2, :2] + matrix[2, :2]
        return found

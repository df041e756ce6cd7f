"""The directivity of a louvre or another opening in a wall or a roof.

Source: Sound Research Laboratories, Noise Control in Building Services (as reproduced elsewhere).
"""

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics.bands import Floats, Range, floats, per_band
from ductnoise.acoustics.tables import load_table

SIDE_RANGE_M = Range(0.5, 2000.0)
_ANGLES_DEG = np.arange(0, 141, 20)


def _in_plane_db(side_m: float, angle_deg: Floats) -> tuple[Floats, Floats]:
    """One side's share of the directivity on the axis, and its fall at each angle in that side's plane."""
    by_side, by_angle = load_table("louvre_directivity_on_axis"), load_table("louvre_directivity_by_angle")
    row = max(int(np.searchsorted(by_side.column("side_m"), side_m + 1e-9)) - 1, 0)
    on_axis_db = by_side.spectra[row]
    curves_db = np.column_stack([by_angle.column(f"at_{angle}_deg") for angle in _ANGLES_DEG])
    chosen_db = curves_db[np.searchsorted(curves_db[:, 0], on_axis_db)]
    return on_axis_db, on_axis_db - np.stack(
        [np.interp(angle_deg, _ANGLES_DEG, c) for c in chosen_db], axis=-1
    )


def louvre_directivity_db(direction: ArrayLike, *, width_m: float, height_m: float) -> Floats:
    """The directivity index, which replaces 10 lg Q. `direction` is (..., 3): ahead, along the width, along the height.

    The tables hold in the two planes through the axis, to 140°. The rest is our own rule. At an angle θ from the
    axis, the two planes' falls at θ are averaged, weighted by cos² and sin² of the angle round the axis, so the
    loss to the rear counts once. From 140° to 180° the fall runs to the smaller of the two.

    >>> [float(louvre_directivity_db(to, width_m=1, height_m=0.5)[2].round(1)) for to in ([1, 0, 0], [1, 3**0.5, 0])]
    [6.5, 4.0]
    """
    ahead, aside, up = np.moveaxis(floats(direction), -1, 0)
    angle_deg = np.degrees(np.arctan2(np.hypot(aside, up), ahead))
    width_db, width_fall_db = _in_plane_db(width_m, angle_deg)
    height_db, height_fall_db = _in_plane_db(height_m, angle_deg)
    sideways = per_band(np.cos(np.arctan2(up, aside)) ** 2)
    fall_db = sideways * width_fall_db + (1 - sideways) * height_fall_db
    behind = per_band(np.interp(angle_deg, [_ANGLES_DEG[-1], 180], [0, 1]))
    fall_db += behind * (np.minimum(width_fall_db, height_fall_db) - fall_db)
    return floats(width_db + height_db - fall_db)

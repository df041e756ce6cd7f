"""Lined plenum chambers.

`inside_m` is the three inside dimensions, shaped (..., 3). `lining_absorption` is a spectrum, or one number
for every band. Source: ASHRAE Handbook 1987 (Wells), as reproduced in the Japanese guide (equation 3.2).
"""

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics.bands import WAVELENGTHS_M, Flags, Floats, Range, floats, per_band, positive
from ductnoise.acoustics.levels import to_db
from ductnoise.acoustics.rooms import absorption_spectrum, box_surface_m2, finish_absorption

ANGLE_RANGE_DEG = Range(0.0, 90.0)
LINING_RANGE_MM = Range(25.0, 100.0)
_LININGS = {0: "sheet_metal", **{mm: f"plenum_lining_{mm}" for mm in (25, 50, 75, 100)}}
_NORMALS = {
    "front": (-1, 0, 0),
    "back": (1, 0, 0),
    "left": (0, -1, 0),
    "right": (0, 1, 0),
    "bottom": (0, 0, -1),
    "top": (0, 0, 1),
}


def plenum_lining_absorption(thickness_mm: float) -> Floats:
    """Glass fibre, from ASHRAE's table for plenums: linear between its thicknesses, and bare metal at 0.

    >>> plenum_lining_absorption(37.5)[:3].round(3).tolist()
    [0.075, 0.14, 0.57]
    """
    rows = finish_absorption(list(_LININGS.values()))
    return floats([np.interp(thickness_mm, list(_LININGS), band) for band in rows.T])


def face_area_m2(*, inside_m: ArrayLike, face: str) -> float:
    """A face is "front" or "back" (a length apart), "left" or "right" (a width apart), "top" or "bottom".

    >>> face_area_m2(inside_m=[4, 3, 2], face="top")
    12.0
    """
    return float(floats(inside_m)[np.equal(_NORMALS[face], 0)].prod())


def between_faces(*, inside_m: ArrayLike, inlet: str, outlet: str) -> tuple[float, float]:
    """The distance in m between the middles of two faces, and its angle in degrees to the outlet's axis.

    Two openings in one face are taken half its longer side apart; neither sees the other.

    >>> [round(value, 1) for value in between_faces(inside_m=[0.8, 1, 0.6], inlet="front", outlet="bottom")]
    [0.5, 53.1]
    """
    if inlet == outlet:
        return float(floats(inside_m)[np.equal(_NORMALS[inlet], 0)].max() / 2), 90.0
    line_m = np.subtract(_NORMALS[outlet], _NORMALS[inlet]) * floats(inside_m) / 2
    distance_m = float(np.linalg.norm(line_m))
    return distance_m, float(np.degrees(np.arccos(min(line_m @ _NORMALS[outlet] / distance_m, 1))))


def chamber_absorption(
    *, inside_m: ArrayLike, inlet_m2: ArrayLike, outlet_m2: ArrayLike, lining_absorption: ArrayLike
) -> Floats:
    """The mean absorption coefficient by area, with both openings counted as 1.

    >>> box = {"inside_m": [1.5, 1.1, 0.7], "inlet_m2": 0.3025, "outlet_m2": 0.45}
    >>> float(chamber_absorption(**box, lining_absorption=0.79)[2].round(2))
    0.81
    """
    openings = positive("inlet_m2", inlet_m2) + positive("outlet_m2", outlet_m2)
    open_share = per_band(openings / box_surface_m2(inside_m))
    if (open_share >= 1).any():
        raise ValueError("inlet_m2 and outlet_m2 together must be smaller than the chamber's surface")
    return open_share + (1 - open_share) * absorption_spectrum(lining_absorption)


def chamber_loss_db(
    *,
    inside_m: ArrayLike,
    inlet_m2: ArrayLike,
    outlet_m2: ArrayLike,
    distance_m: ArrayLike,
    angle_deg: ArrayLike,
    lining_absorption: ArrayLike,
) -> Floats:
    """Loss = −10 log[Se (cos θ/(2π d²) + (1 − α)/(α Sw))] in dB, not below 0.

    Se is the outlet, Sw the inside surface, d the distance between the openings' centres and θ its angle to
    the outlet's normal. Valid where the wavelength is shorter than the chamber: see `overstated_bands`.

    >>> box = {"inside_m": [1.5, 1.1, 0.7], "inlet_m2": 0.3025, "outlet_m2": 0.45}
    >>> float(chamber_loss_db(**box, distance_m=0.77, angle_deg=32.9, lining_absorption=0.79)[2].round(1))
    9.3
    """
    mean = chamber_absorption(
        inside_m=inside_m, inlet_m2=inlet_m2, outlet_m2=outlet_m2, lining_absorption=lining_absorption
    )
    facing = np.maximum(np.cos(np.radians(floats(angle_deg))), 0)
    direct = facing / (2 * np.pi * positive("distance_m", distance_m) ** 2)
    reverberant = (1 - mean) / (mean * per_band(box_surface_m2(inside_m)))
    return np.maximum(-to_db(per_band(outlet_m2) * (per_band(direct) + reverberant)), 0.0)


def diffuse_chamber_loss_db(
    *, inside_m: ArrayLike, inlet_m2: ArrayLike, outlet_m2: ArrayLike, lining_absorption: ArrayLike
) -> Floats:
    """Loss = 10 log(A/Se) in dB, for a chamber whose outlet cannot see its inlet (Miyamoto's memo).

    >>> box = {"inside_m": [1, 1, 1], "inlet_m2": 0.5, "outlet_m2": 0.5}
    >>> float(diffuse_chamber_loss_db(**box, lining_absorption=0.8)[0].round(1))
    10.0
    """
    mean = chamber_absorption(
        inside_m=inside_m, inlet_m2=inlet_m2, outlet_m2=outlet_m2, lining_absorption=lining_absorption
    )
    return to_db(mean * per_band(box_surface_m2(inside_m) / floats(outlet_m2)))


def overstated_bands(*, inside_m: ArrayLike) -> Flags:
    """The bands whose wavelength exceeds the chamber's longest side, where both formulas overstate the loss.

    >>> overstated_bands(inside_m=[1.5, 1.1, 0.7]).nonzero()[0].tolist()
    [0, 1]
    """
    return np.asarray(positive("inside_m", inside_m).max(axis=-1, keepdims=True) < WAVELENGTHS_M)

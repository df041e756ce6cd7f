"""A spectrum for a machine that is known only by its overall A-weighted level."""

import numpy as np

from ductnoise.acoustics import fans
from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.levels import dba

#: Our own shapes, by their slope in dB an octave. They are fitted to no data.
OWN_SLOPES_DB = {"flat": 0.0, "falling": -3.0, "rumbling": -6.0}
_WHEEL_MM = 800  # the guide's rows for smaller wheels


def typical_shape_db(shape: str) -> Floats:
    """Unweighted octave bands that add up to 0 dB(A).

    `shape` is one of `OWN_SLOPES_DB`, or a fan type: then it is the Japanese guide's specific sound power with
    its blade increment.

    >>> typical_shape_db("flat").round(1).tolist()  # the A-weights add up to 7.0 dB
    [-7.0, -7.0, -7.0, -7.0, -7.0, -7.0, -7.0, -7.0]
    """
    if shape in OWN_SLOPES_DB:
        levels_db = OWN_SLOPES_DB[shape] * np.arange(8.0)
    else:
        levels_db = fans.specific_lw_db(fan_type=shape, wheel_mm=_WHEEL_MM) + fans.blade_increment_db(
            fan_type=shape
        )
    return levels_db - dba(levels_db)

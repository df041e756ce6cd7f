"""Air terminal units rated by AHRI 880 and applied by AHRI 885, both known to us as reproduced by makers."""

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics.bands import Floats, floats, frozen
from ductnoise.acoustics.ratings import Rating, rate_nc
from ductnoise.acoustics.terminals import end_reflection_db

#: Lw = Lw0 + a lg(Q/Q0) + b lg(Δp/Δp0): our own fit to one box's catalogue, with residuals of 1.1 to 2.5 dB.
#: The outer bands repeat their neighbours.
FLOW_SLOPE_DB = frozen([16, 16, 24, 29, 26, 24, 23, 23])
PRESSURE_SLOPE_DB = frozen([9, 9, 12, 15, 17, 19, 20, 20])

_MOST_END_CORRECTION_DB = 14.0
# Appendix E of AHRI 885-2008, 125 Hz to 4 kHz. The environmental adjustment is in them.
_RADIATED_DEDUCTION_DB = frozen([18, 19, 20, 26, 31, 36])
_DISCHARGE_DEDUCTIONS_DB = frozen(
    [[24, 28, 39, 53, 59, 40], [27, 29, 40, 51, 53, 39], [29, 30, 41, 51, 52, 39]]
)
_SMALL_BELOW_M3H, _LARGE_ABOVE_M3H = 509.7, 1189.4  # 300 and 700 cfm


def end_correction_db(*, area_m2: ArrayLike) -> Floats:
    """What ratings since 2012 add to the measured discharge power: the flush end reflection, at most 14 dB.

    >>> end_correction_db(area_m2=0.305 * 0.254)[1:7].round(1).tolist()
    [6.8, 2.9, 0.9, 0.3, 0.1, 0.0]
    """
    return np.minimum(end_reflection_db(area_m2=area_m2), _MOST_END_CORRECTION_DB)


def catalogue_discharge_nc(lw_db: ArrayLike, *, flow_m3h: float) -> Rating:
    """The NC that a catalogue prints for a rated discharge power. It assumes lined duct and flexible duct.

    >>> catalogue_discharge_nc([0, 73, 70, 67, 64, 54, 51, 0], flow_m3h=142 * 3.6).tangent.round(1).tolist()
    30.0
    """
    size = (flow_m3h >= _SMALL_BELOW_M3H) + (flow_m3h > _LARGE_ABOVE_M3H)
    return _catalogue_nc(lw_db, _DISCHARGE_DEDUCTIONS_DB[size])


def catalogue_radiated_nc(lw_db: ArrayLike) -> Rating:
    """The NC that a catalogue prints for a rated radiated power. It assumes a mineral fibre ceiling.

    >>> catalogue_radiated_nc([0, 64, 60, 57, 58, 55, 52, 0]).label()
    'NC-32'
    """
    return _catalogue_nc(lw_db, _RADIATED_DEDUCTION_DB)


def _catalogue_nc(lw_db: ArrayLike, deduction_db: Floats) -> Rating:
    return rate_nc(np.pad(floats(lw_db)[1:7] - deduction_db, 1, constant_values=-np.inf), table="ansi")

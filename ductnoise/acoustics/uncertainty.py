"""How the errors of a spectrum's bands go together.

No correlation between bands is published. The errors of two splitter models against makers' catalogues correlate
by 0.55 to 0.69 between neighbouring octaves and by 0.20 to 0.34 two apart, so we take ρij = 0.6^|i − j|.
"""

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics.bands import A_WEIGHTS_DB, BAND_COUNT, Floats, floats, frozen
from ductnoise.acoustics.levels import to_power

NEIGHBOUR_CORRELATION = 0.6
_APART = np.subtract.outer(np.arange(BAND_COUNT), np.arange(BAND_COUNT))
BAND_CORRELATION = frozen(NEIGHBOUR_CORRELATION ** np.abs(_APART))


def band_mixing(correlation: float = NEIGHBOUR_CORRELATION) -> Floats:
    """The matrix that turns eight independent standard normal numbers g into correlated ones z.

    It is z0 = g0 and zi = ρ zi−1 + √(1 − ρ²) gi, written out. Valid for ρ from 0 to 1.

    >>> band_mixing()[2, :4].round(2).tolist()
    [0.36, 0.48, 0.8, 0.0]
    """
    fresh = np.where(np.arange(BAND_COUNT) == 0, 1, np.sqrt(1 - correlation**2))
    return floats(np.tril(correlation ** np.abs(_APART)) * fresh)


def dba_deviation_db(
    lp_db: ArrayLike, deviation_db: ArrayLike, *, correlation: float = NEIGHBOUR_CORRELATION
) -> float:
    """The standard deviation of a spectrum's dB(A), from those of its bands.

    u² = Σi Σj wi wj ρij ui uj, where wi is band i's share of the A-weighted energy. Source: the GUM's law of
    propagation (JCGM 100). It is linear, so it holds for deviations of a few decibels.

    >>> round(dba_deviation_db([58, 50, 44, 38, 33, 28, 24, 20], 3), 2)
    2.14
    """
    energy = to_power(floats(lp_db) + A_WEIGHTS_DB)
    weighted = energy / energy.sum() * floats(deviation_db)
    return float(np.linalg.norm(weighted @ band_mixing(correlation)))

"""Sound data away from the duty at which they were taken: another airflow, a rating table, another fan speed."""

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics.bands import BAND_COUNT, Floats, Range, floats, not_negative, per_band, positive

#: n of `flow_change_db`.
FITTING_EXPONENT, SILENCER_EXPONENT, TERMINAL_EXPONENT = 50, 55, 60
FLOW_RATIO_RANGE = Range(0.5, 2.0)
SPEED_RATIO_RANGE = Range(0.5, 1.2)
#: The airflow over that of best efficiency, within which the allowance K is held.
OPERATING_POINT_RANGE = Range(0.5, 1.4)
STALL_BELOW = 0.6
SHUT_OFF_RATIO = 1.3  # our own assumption: a fan's pressure at no airflow over its design pressure

_BACKWARD_K = (-5.2, 33.0, -46.6, 18.9)
_FORWARD_K = (6.11, -7.05, -0.453, 1.5)


def flow_change_db(flow_ratio: ArrayLike, *, exponent: ArrayLike) -> Floats:
    """The change in flow noise, n lg(Q/Q0); no airflow gives −inf. An estimate, over `FLOW_RATIO_RANGE`.

    The exponents are those of the usual flow-noise formulas for fittings, silencers and diffusers.

    >>> float(flow_change_db(1.5, exponent=TERMINAL_EXPONENT).round(1))
    10.6
    """
    with np.errstate(divide="ignore"):
        return floats(floats(exponent) * np.log10(not_negative("flow_ratio", flow_ratio)))


def along_rating(points: Floats, levels_db: Floats, wanted: float) -> Floats:
    """A rating table read along one axis, linearly in the logarithm of two or more ascending `points`.

    `levels_db` has a row for each point. Below the first it is held; above the last the slope continues, since
    holding would hide noise. This rule is our own: we saw none in AHRI 880 or 885.

    >>> along_rating(floats([100, 400]), floats([50, 62]), 200).round(1).tolist()
    56.0
    """
    upper = int(np.clip(np.searchsorted(points, wanted), 1, len(points) - 1))
    low, high = points[upper - 1], points[upper]
    along = np.log(max(wanted, points[0]) / low) / np.log(high / low)
    return floats((1 - along) * levels_db[upper - 1] + along * levels_db[upper])


def shifted_db(lw_db: ArrayLike, *, speed_ratio: float) -> Floats:
    """A fan's spectrum moved in frequency with its speed, Lw(f/r), without the change in level.

    Below 63 Hz that band is held. Above 8 kHz the last slope continues if it falls. Source: the dependence on
    f/n of VDI 2081-1 (as reproduced elsewhere); reading between bands is our own. Over `SPEED_RATIO_RANGE`.

    >>> shifted_db([90, 88, 86, 83, 79, 73, 67, 60], speed_ratio=0.5).tolist()
    [88.0, 86.0, 83.0, 79.0, 73.0, 67.0, 60.0, 53.0]
    """
    levels, bands = floats(lw_db), np.arange(BAND_COUNT)
    read_at = bands - np.log2(positive("speed_ratio", speed_ratio))
    fall_db = min(levels[-1] - levels[-2], 0)
    return floats(np.interp(read_at, bands, levels) + fall_db * np.maximum(read_at - bands[-1], 0))


def controlled_pressure_ratio(flow_ratio: float, *, pressure_share: float) -> float:
    """p = p0 + (1 − p0) q²: a fan's pressure over its design's, when a controller holds the share p0 of it.

    >>> round(controlled_pressure_ratio(0.5, pressure_share=0.4), 2)
    0.55
    """
    return pressure_share + (1 - pressure_share) * flow_ratio**2


def fan_speed_ratio(flow_ratio: float, *, pressure_ratio: float) -> float:
    """r = √{[p + (a − 1) q²]/a}, on a parabolic fan curve with a = `SHUT_OFF_RATIO`. Our own derivation.

    >>> round(fan_speed_ratio(0.5, pressure_ratio=0.55), 3)
    0.693
    """
    return float(np.sqrt((pressure_ratio + (SHUT_OFF_RATIO - 1) * flow_ratio**2) / SHUT_OFF_RATIO))


def off_peak_db(operating_point: ArrayLike, *, forward_curved: bool = False) -> Floats:
    """K(x) − K(1), for a fan at x times the airflow of its best efficiency, held within `OPERATING_POINT_RANGE`.

    Source: VDI 2081-1:2001, figures 13 and 14 (as reproduced elsewhere, without their range).

    >>> off_peak_db([0.55, 1]).round(1).tolist()
    [2.3, 0.0]
    """
    cubic = _FORWARD_K if forward_curved else _BACKWARD_K
    return floats(np.polyval(cubic, OPERATING_POINT_RANGE.clip(operating_point)) - np.polyval(cubic, 1))


def at_flow_db(lw_db: ArrayLike, *, flow_ratio: ArrayLike, exponent: float) -> Floats:
    """Spectra of flow noise, each moved by `flow_change_db`.

    >>> at_flow_db([40] * 8, flow_ratio=0.1, exponent=FITTING_EXPONENT).tolist()[0]
    -10.0
    """
    return floats(lw_db) + per_band(flow_change_db(flow_ratio, exponent=exponent))

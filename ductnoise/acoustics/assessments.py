"""Rating plant noise at a neighbour's over time. We know the standards only as quoted in reports and guidance."""

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics.bands import Floats, floats
from ductnoise.acoustics.levels import to_db, to_power

SENSITIVE_HOURS_DB = 6.0
#: TA Lärm's sensitive hours within its 16-hour day. Those of Sunday after 13:00 are recalled.
SENSITIVE_HOURS = {"working_day": 3, "sunday": 7, "night": 0}
#: How far under the limit a plant must stay for other plant to need no survey (TA Lärm, recalled).
NEGLIGIBLE_BELOW_DB = 6.0
_DAY_HOURS = 16


def whole_db(level_db: ArrayLike) -> Floats:
    """To whole decibels, with halves going up.

    >>> whole_db([32.5, 33.49]).tolist()
    [33.0, 33.0]
    """
    return floats(np.floor(np.round(floats(level_db), 9) + 0.5))


def time_average_db(levels_db: ArrayLike, *, durations: ArrayLike) -> Floats:
    """LAeq,T = 10 lg[(1/T) Σ t 10^(L/10)], with T = Σ t. A time with the plant off has the level −inf.

    >>> float(time_average_db([45, 38], durations=[20, 40]).round(1))
    41.7
    """
    return to_db(np.average(to_power(levels_db), weights=floats(durations)))


def sensitive_hours_db(period: str) -> float:
    """What TA Lärm's 6 dB in the sensitive hours add to the rating level of plant that runs evenly all day.

    >>> round(sensitive_hours_db("working_day"), 1), round(sensitive_hours_db("sunday"), 1)
    (1.9, 3.6)
    """
    hours = SENSITIVE_HOURS[period]
    return float(time_average_db([SENSITIVE_HOURS_DB, 0], durations=[hours, _DAY_HOURS - hours]))

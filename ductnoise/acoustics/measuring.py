"""From a meter's readings to the plant's level in a room. A band that was not measured is NaN.

The room method is that of ISO/DIS 16032:2023, the draft second edition, as reproduced elsewhere. It is for rooms
of up to about 300 m³.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics.bands import BAND_COUNT, Flags, Floats, floats, frozen, positive
from ductnoise.acoustics.levels import sum_db, to_db, to_power

#: The three third octaves of each octave band.
THIRDS_HZ = (
    *(50, 63, 80, 100, 125, 160, 200, 250, 315, 400, 500, 630),
    *(800, 1000, 1250, 1600, 2000, 2500, 3150, 4000, 5000, 6300, 8000, 10000),
)
#: The standard deviation between teams that measure one room (table 2), in the third octave at each centre.
REPRODUCIBILITY_DB = frozen([1.9, 1.9, 1.5, 1.2, 1, 1, 1, 1])
LARGEST_ROOM_M3 = 300
_STANDARDISED_BANDS = np.arange(BAND_COUNT) < 7  # 63 Hz to 4 kHz
_TONE_STEPS_DB = frozen([15 if hz <= 125 else 8 if hz <= 400 else 5 for hz in THIRDS_HZ])


class BackgroundRule(NamedTuple):
    """By the reading's excess over the background, in dB."""

    subtracts_from_db: float  # under this, the result is only an upper limit
    ignores_from_db: float
    deduction_at_limit_db: float


BACKGROUND_RULES = {
    "iso16032": BackgroundRule(4, 10, 2.2),
    "iso1996": BackgroundRule(3.1, np.inf, 0),  # "more than 3 dB", of an excess that is rounded to 0.1 dB
    "jis_z8731": BackgroundRule(4, 10, 0),
    "none": BackgroundRule(-np.inf, -np.inf, 0),
}


def octaves_db(levels_db: ArrayLike) -> Floats:
    """Eight octaves as they are, or 24 third octaves summed in threes.

    >>> octaves_db([40] * 24)[:2].round(1).tolist()
    [44.8, 44.8]
    """
    levels = floats(levels_db)
    return levels if len(levels) == BAND_COUNT else sum_db(levels.reshape(BAND_COUNT, 3))


def mean_of_positions_db(readings_db: ArrayLike) -> Floats:
    """L = 10 lg[(1/n) Σ 10^(Li/10)] in each band, over the readings that have that band.

    >>> mean_of_positions_db([[42, np.nan], [39, np.nan], [40, np.nan]]).round(1).tolist()
    [40.5, nan]
    """
    energy = to_power(readings_db)
    with np.errstate(invalid="ignore"):
        return to_db(np.nansum(energy, axis=0) / np.isfinite(energy).sum(axis=0))


def without_background(
    level_db: ArrayLike, *, background_db: ArrayLike, rule: str = "iso16032"
) -> tuple[Floats, Flags]:
    """The plant's own level, and where that is only an upper limit.

    With d the excess over the background, ISO 16032 subtracts K = −10 lg(1 − 10^(−d/10)) from 4 to 10 dB,
    nothing above, and 2.2 dB below. A band without a background is left as it is.

    >>> level, limit = without_background([40.5, 40.5, 40.5], background_db=[34, 30, 39])
    >>> level.round(1).tolist(), limit.tolist()
    ([39.4, 40.5, 38.3], [False, False, True])
    """
    level, steps = floats(level_db), BACKGROUND_RULES[rule]
    excess_db = level - floats(background_db)
    rounded_db = np.floor(excess_db * 10 + 0.5 + 1e-9) / 10
    is_limit = rounded_db < steps.subtracts_from_db
    subtracts = ~is_limit & (rounded_db < steps.ignores_from_db)
    correction_db = -to_db(1 - to_power(-np.where(subtracts, excess_db, np.inf)))
    return level - np.where(is_limit, steps.deduction_at_limit_db, correction_db), is_limit


def standardised_db(level_db: ArrayLike, *, reverberation_s: ArrayLike) -> Floats:
    """LnT = L − 10 lg(T/0.5 s), from 63 Hz to 4 kHz.

    >>> float(standardised_db([39.4] * 8, reverberation_s=0.8)[0].round(1))
    37.4
    """
    return floats(level_db) - _STANDARDISED_BANDS * to_db(positive("reverberation_s", reverberation_s) / 0.5)


def normalised_db(level_db: ArrayLike, *, reverberation_s: ArrayLike, volume_m3: float) -> Floats:
    """Ln = L − 10 lg(10 m² · T/(0.16 V)), from 63 Hz to 4 kHz.

    >>> float(normalised_db([39.4] * 8, reverberation_s=0.8, volume_m3=60)[0].round(1))
    40.2
    """
    ratio = 10 * positive("reverberation_s", reverberation_s) / (0.16 * positive("volume_m3", volume_m3))
    return floats(level_db) - _STANDARDISED_BANDS * to_db(ratio)


def in_designed_room_db(
    level_db: ArrayLike, *, measured_s: ArrayLike, designed_s: ArrayLike, reverberant_share: ArrayLike
) -> Floats:
    """A level measured in an unfurnished room, carried to its design state: L − 10 lg(1 − s + s Tm/Td).

    s is the reverberant share of the energy in the room as designed. It follows from Sabine's equation, since
    only that share grows with the reverberation time.

    >>> float(in_designed_room_db(40, measured_s=1.0, designed_s=0.5, reverberant_share=1).round(1))
    37.0
    """
    ratio, share = (
        positive("measured_s", measured_s) / positive("designed_s", designed_s),
        floats(reverberant_share),
    )
    return floats(level_db) - to_db(1 - share + share * ratio)


def readings_needed(span_dba: float) -> int | None:
    """How many readings a room needs, given the span of their A-weighted levels; None if nine do not suffice.

    >>> [readings_needed(span) for span in (3.0, 3.1, 6.0, 9.0)]
    [3, 6, 9, None]
    """
    span = round(span_dba, 1)
    return 3 if span <= 3 else 6 if span < 6 else 9 if span < 9 else None


def tones(thirds_db: ArrayLike) -> dict[int, float]:
    """The third octaves that stand out as tones, in Hz, each with its lesser excess over its two neighbours.

    The excess must be at least 15 dB up to 125 Hz, 8 dB up to 400 Hz, and 5 dB above (ISO 1996-2:2017, annex K,
    as reproduced elsewhere). A tone on the edge between two bands is missed.

    >>> tones([40] * 13 + [46, 41] + [40] * 9)
    {1000: 5.0}
    """
    levels = floats(thirds_db)
    return _standing_out(levels[1:-1] - np.maximum(levels[:-2], levels[2:]))


def ansi_tones(thirds_db: ArrayLike) -> dict[int, float]:
    """As `tones`, but by the excess over the arithmetic mean of the two neighbours, so it finds all those and more.

    Source: ANSI S12.9 part 4, as recalled.

    >>> ansi_tones([40] * 13 + [46, 42] + [40] * 9)
    {1000: 5.0}
    """
    levels = floats(thirds_db)
    return _standing_out(levels[1:-1] - (levels[:-2] + levels[2:]) / 2)


def _standing_out(excess_db: Floats) -> dict[int, float]:
    excess_db = excess_db.round(6)
    found = np.flatnonzero(excess_db >= _TONE_STEPS_DB[1:-1]).tolist()
    return {THIRDS_HZ[k + 1]: float(excess_db[k]) for k in found}

"""The sound power of a talker."""

import numpy as np

from ductnoise.acoustics.bands import Floats, floats

# Octave-band levels 1 m in front of the lips, 250 Hz to 8 kHz. Recalled from ANSI S3.5-1997, table 4; they add
# up to its overall levels of 62, 68 and 75 dB.
_AT_ONE_METRE_DB = {
    "normal": (57.2, 59.8, 53.5, 48.8, 43.8, 38.6),
    "raised": (61.5, 65.6, 62.3, 56.8, 51.3, 42.6),
    "loud": (64.0, 70.3, 70.6, 65.9, 59.9, 48.9),
}
UNPUBLISHED_BANDS = (0, 1)


def speech_lw_db(voice: str) -> Floats:
    """For a "normal", "raised" or "loud" voice. Both assumptions err on the loud side: the talker radiates in
    every direction as to the front, and 63 and 125 Hz repeat 250 Hz.

    >>> speech_lw_db("normal").round().tolist()
    [68.0, 68.0, 68.0, 71.0, 64.0, 60.0, 55.0, 50.0]
    """
    return floats(np.pad(_AT_ONE_METRE_DB[voice], (2, 0), mode="edge") + 10 * np.log10(4 * np.pi))


def speech_lp_db(voice: str) -> Floats:
    """At 1 m, and silent in the two bands that are not published.

    >>> speech_lp_db("normal")[1:4].tolist()
    [-inf, 57.2, 59.8]
    """
    return floats(np.pad(_AT_ONE_METRE_DB[voice], (2, 0), constant_values=-np.inf))

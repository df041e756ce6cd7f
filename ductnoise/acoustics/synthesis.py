"""Noise with a given octave-band spectrum, to listen to. It is an illustration: steady, and from no direction.

The method is our own. Every spectral line has a set amplitude and a random phase, so each band's energy is exact
and the sound repeats without a seam. The phases are always the same, so that two spectra can be cross-faded.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics.bands import BAND_COUNT, EXACT_CENTRES_HZ, Floats, floats, frozen
from ductnoise.acoustics.levels import to_power

SAMPLE_RATE_HZ = 44_100
DURATION_S = 8
REFERENCE_PA = 20e-6
#: Of the eight octaves, to base ten (IEC 61260-1).
EDGES_HZ = frozen(1000 * 10 ** (0.3 * np.arange(-4.5, 4)))
_STEEPEST = 1e-6  # how far the noise may fall towards the edge of a quieter band


def band_of(frequency_hz: float) -> int | None:
    """The octave that holds a frequency; None outside the eight.

    >>> band_of(290), band_of(30)
    (2, None)
    """
    band = int(np.searchsorted(EDGES_HZ, frequency_hz, side="right")) - 1
    return band if 0 <= band < BAND_COUNT else None


def looping_noise_pa(lp_db: ArrayLike, tones: Iterable[tuple[float, float]] = ()) -> Floats:
    """Sound pressure, sample by sample. A band that is NaN or -inf is silent, as is all outside 45 Hz to 11 kHz.

    `tones` are (frequency in Hz, level in dB). Each is a part of its band's level, and takes no more than all of it.

    >>> pressure_pa = looping_noise_pa([-np.inf] * 4 + [94] + [-np.inf] * 3, [(1000, 90)])
    >>> float(pressure_pa.std().round(2))
    1.0
    """
    count = SAMPLE_RATE_HZ * DURATION_S
    frequency_hz = floats(np.fft.rfftfreq(count, 1 / SAMPLE_RATE_HZ))
    broadband, tonal = np.nan_to_num(to_power(lp_db)), np.zeros(len(frequency_hz))
    for tone_hz, tone_db in tones:
        line = round(tone_hz * DURATION_S)  # a whole number of periods fits the loop
        if (band := band_of(line / DURATION_S)) is not None:
            taken = min(float(to_power(tone_db)), broadband[band])
            broadband[band] -= taken
            tonal[line] += taken
    amplitude_pa = REFERENCE_PA * np.sqrt(2 * (_spread(broadband, frequency_hz) + tonal))
    phase = np.random.default_rng(0).uniform(0, 2 * np.pi, len(frequency_hz))
    return floats(np.fft.irfft(amplitude_pa * np.exp(1j * phase) * count / 2, count))


def _spread(energy: Floats, frequency_hz: Floats) -> Floats:
    """Each band's energy over its lines. Steps would ring, so a band slopes down to meet a quieter neighbour."""
    density, lines = energy / np.diff(EDGES_HZ), np.zeros(len(frequency_hz))
    firsts = np.searchsorted(frequency_hz, EDGES_HZ)
    for band in np.flatnonzero(energy > 0).tolist():
        around = density[np.clip([band - 1, band, band + 1], 0, BAND_COUNT - 1)] / density[band]
        knots_hz = [EDGES_HZ[band], EXACT_CENTRES_HZ[band], EDGES_HZ[band + 1]]
        own = slice(firsts[band], firsts[band + 1])
        shape = np.exp(
            np.interp(np.log(frequency_hz[own]), np.log(knots_hz), np.log(around.clip(_STEEPEST, 1)))
        )
        lines[own] = energy[band] * shape / shape.sum()
    return lines

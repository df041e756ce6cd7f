"""A spectrum as a WAV file that loops: one channel of 32-bit floats, in pascals."""

import io
from collections.abc import Iterable, Sequence

import numpy as np

from ductnoise.acoustics.bands import floats
from ductnoise.acoustics.synthesis import SAMPLE_RATE_HZ, looping_noise_pa


def noise_wav(lp_db: Sequence[float | None], tones: Iterable[tuple[float, float]] = ()) -> bytes:
    from scipy.io import wavfile  # slow to import

    written = io.BytesIO()
    pressure_pa = looping_noise_pa(floats([-np.inf if each is None else each for each in lp_db]), tones)
    wavfile.write(written, SAMPLE_RATE_HZ, pressure_pa.astype(np.float32))
    return written.getvalue()

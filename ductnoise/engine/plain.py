"""Arrays and numbers as plain JSON."""

import math
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.ratings import rounded_db

Json = dict[str, Any]


def exact(values: Floats) -> Any:
    """An array as lists, with None for silence and for what is not known."""
    finite = np.isfinite(values)
    return values.tolist() if finite.all() else np.where(finite, values, None).tolist()  # type: ignore[call-overload]


def tenths(levels_db: Floats | float) -> Any:
    """Decibels as they are printed and rated: to 0.1 dB."""
    return exact(rounded_db(levels_db) + 0.0)


def significant(value: float) -> float | None:
    return float(f"{value:.5g}") if math.isfinite(value) else None

"""What is too faint to matter. Leaving it out keeps a room's records from growing with the building."""

import numpy as np

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.solve.verdicts import Verdicts

FAINT_DB = 40  # a sound this far below a level adds 0.0004 dB to it
FAINT = 10 ** (-FAINT_DB / 10)


def faint_below(verdicts: Verdicts, r: int, heard: Floats) -> Floats:
    """The squared pressure, in each band, up to which a sound is faint at receiver r.

    It must be far below the criterion as well as the total, or silencing the loudest source would uncover it.
    """
    criterion = verdicts.criteria[r]
    if criterion is None:
        return FAINT * heard
    weights_db = criterion.weights_db
    limit = to_power(verdicts.limit_db(r) if weights_db is None else criterion.value - weights_db)  # type: ignore[arg-type]
    return FAINT * np.fmin(heard, limit)

"""What is too faint to matter. Leaving it out keeps a room's records from growing with the building."""

import numpy as np

from ductnoise.acoustics.bands import Floats, floats
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.solve.verdicts import Verdicts

FAINT_DB = 40  # a sound this far below a level adds 0.0004 dB to it
FAINT = 10 ** (-FAINT_DB / 10)


def faint_below(verdicts: Verdicts, r: int, heard: Floats) -> Floats:
    """The squared pressure, in each band, up to which a sound is faint at receiver r.

    It must be far below the criterion as well as the total, or silencing the loudest source would uncover it.
    """
    criterion, limit_db = verdicts.criteria[r], verdicts.limit_db(r)
    if criterion is None:
        return FAINT * heard
    limit = to_power(criterion.value - floats(criterion.weights_db) if limit_db is None else limit_db)
    return FAINT * np.fmin(heard, limit)

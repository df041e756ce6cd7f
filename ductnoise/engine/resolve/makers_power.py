"""A maker's sound power, whose bands may be weighted."""

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics.bands import WEIGHTS_DB
from ductnoise.acoustics.levels import unweighted_db
from ductnoise.engine.workings import DESIGN, Input, Method, Term
from ductnoise.i18n import N_, Message

GIVEN_POWER = Method("given_power", N_("Sound power, as given"), "", DESIGN)
UNWEIGHTED = Method(
    "unweighted_power", N_("Sound power, weighting removed"), "Lw = Lw′ − W", N_("IEC 61672-1")
)


def makers_power(lw_db: ArrayLike, weighting: str, label: str | Message) -> Term:
    """The row for a given sound power. Any weighting comes off here, once, and the row says so."""
    given = np.array(lw_db, dtype=np.float64)
    if weighting == "Z":
        return Term("generated", GIVEN_POWER, given, label=label)
    inputs = [
        Input("Lw′", N_("Weighted bands, as given"), given, "dB"),
        Input("W", N_("Frequency weighting"), WEIGHTS_DB[weighting], "dB"),
    ]
    named = Message(
        "{label}, {weighting}-weighting removed",
        label=label if isinstance(label, Message) else Message(label),
        weighting=weighting,
    )
    return Term("generated", UNWEIGHTED, unweighted_db(given, weighting=weighting), inputs, named)

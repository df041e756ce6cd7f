"""Silencers whose own noise sets a receiver's level."""

from collections.abc import Iterator

import numpy as np

from ductnoise.acoustics.bands import Floats, Indexes
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.workings import Check, Notice
from ductnoise.i18n import N_, Message

SELF_NOISE_GOVERNS = Check(
    "self_noise_governs",
    N_("A silencer's self-noise governs"),
    N_("More insertion loss will not help. Enlarge its face to slow the air, or add lined duct after it."),
)
GOVERNING_SHARE = 0.5
# With this much to spare it does not matter what governs.
AMPLE_MARGIN_DB = 5.0


def self_noise_notices(survey: Survey) -> Iterator[Notice]:
    solution, network, verdicts = survey.solution, survey.network, survey.solution.verdicts
    units = survey.batch("silencer", "louvre").index
    if not survey.effects.noise[units].any():
        return
    power, source = _loudest_unit(survey, units)
    worst: dict[int, tuple[float, int]] = {}
    for r in np.flatnonzero(
        ~(verdicts.margin_db >= AMPLE_MARGIN_DB) & ~verdicts.silent & survey.complete
    ).tolist():
        hearing, weights = solution.hearings[r], verdicts.band_weights(r)
        nodes = np.array(hearing.nodes, dtype=np.intp)
        by_duct = nodes < 2 * network.size
        if not by_duct.any():
            continue
        ends = nodes[by_duct] % network.size
        given = np.bincount(source[ends].ravel(), (power[ends] * hearing.gains[by_duct] * weights).ravel())
        unit, share = int(given.argmax()), float(given.max() / (to_power(verdicts.lp_db[r]) @ weights))
        if share >= GOVERNING_SHARE:
            worst[unit] = max(worst.get(unit, (0.0, r)), (share, r))
    for unit, (share, r) in sorted(worst.items()):
        message = Message(
            "It is {percent:.0f} % of what sets the rating of {receiver}.",
            percent=100 * share,
            receiver=solution.receivers[r].title,
        )
        yield Notice(SELF_NOISE_GOVERNS, network.elements[unit].id, message)


def _loudest_unit(survey: Survey, units: Indexes) -> tuple[Floats, Indexes]:
    """Leaving each element, band by band: the most that is left of any one unit's noise, and whose it is."""
    network = survey.network
    power, source = np.zeros((network.size, 8)), np.zeros((network.size, 8), dtype=np.intp)
    power[units], source[units] = survey.effects.noise[units], units[:, np.newaxis]
    gain = to_power(-survey.effects.entry_loss_db - survey.effects.loss_db)
    for layer in network.layers[1:]:
        before = network.parent[layer]
        carried = power[before] * gain[layer]
        source[layer] = np.where(carried > power[layer], source[before], source[layer])
        power[layer] = np.maximum(carried, power[layer])
    return power, source

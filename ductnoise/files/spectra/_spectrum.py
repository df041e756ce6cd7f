"""From the figures as printed to eight octave bands, and what looks wrong in them."""

import math
from collections.abc import Iterable, Iterator
from operator import sub
from statistics import fmean

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.files.spectra._bands import THIRDS_HZ
from ductnoise.files.spectra._model import LOSS_ROLES, is_level
from ductnoise.i18n import Message

Figures = dict[float, float]  # by frequency
Values = list[float | None]

_THIRDS_OF = {hz: THIRDS_HZ[THIRDS_HZ.index(hz) - 1 :][:3] for hz in BANDS_HZ}
_POLES_HZ = (20.598997, 107.65265, 737.86223, 12194.217)


def _response_db(hz: float, weighting: str) -> float:
    low, second, third, high = (hz**2 / (hz**2 + pole**2) for pole in _POLES_HZ)
    return 20 * math.log10(low * (1 - high) * (math.sqrt(second * third) if weighting == "A" else 1))


# IEC 61672-1, annex E, at the exact centres and to 0.1 dB, as the standard tabulates it.
WEIGHTS_DB = {
    weighting: {
        hz: round(_response_db(10 ** ((index + 11) / 10), weighting) - _response_db(1000, weighting), 1)
        for index, hz in enumerate(THIRDS_HZ)
    }
    for weighting in "AC"
}


def energy_sum(levels: Iterable[float]) -> float:
    return 10 * math.log10(sum(10 ** (level / 10) for level in levels))


def a_weighted_total(figures: Figures) -> float:
    return energy_sum(level + WEIGHTS_DB["A"][hz] for hz, level in figures.items())


def unweighted(figures: Figures, weighting: str) -> Figures:
    return {hz: round(level - WEIGHTS_DB[weighting][hz], 6) for hz, level in figures.items()}


def octaves(figures: Figures, role: str, *, in_thirds: bool) -> Values:
    """Of three thirds, levels add on energy, losses average on the energy passed, and absorption averages.

    An octave that lacks one of its thirds is missing.
    """
    if not in_thirds:
        return [None if (value := figures.get(hz)) is None else value + 0.0 for hz in BANDS_HZ]  # never -0
    values: Values = []
    for thirds in _THIRDS_OF.values():
        given = [figures[hz] for hz in thirds if hz in figures]
        if len(given) < 3:
            values.append(None)
        elif role == "absorption":
            values.append(round(fmean(given), 4))
        elif role in LOSS_ROLES:
            values.append(round(10 * math.log10(3) - energy_sum(-loss for loss in given), 2) + 0.0)
        else:
            values.append(round(energy_sum(given), 2))
    return values


def partial_octaves(figures: Figures) -> list[int]:
    return [hz for hz, thirds in _THIRDS_OF.items() if 0 < sum(third in figures for third in thirds) < 3]


def looks_like_a_level(values: Values) -> bool:
    """Silencers do least at low frequencies, where fans and flow noise are loudest."""
    low, middle = values[0] or values[1], values[4]
    return low is not None and middle is not None and low >= 35 and low > middle


def _gaps_in_a_loss(values: Values) -> list[int]:
    """Bands that seem to have lost a digit, as the 1 of "7 1 12" has."""
    trios = enumerate(zip(values, values[1:], values[2:], strict=False), 1)
    return [
        index
        for index, (before, value, after) in trios
        if before and after and value is not None and min(before, after) > max(4 * value, 5)
    ]


def likely_misprints(values: Values, role: str) -> Iterator[Message]:
    """Bands that no product has, or that stand far from their neighbours. The thresholds are our own."""
    if role == "absorption":
        lowest, highest, inner_step, end_step = 0.0, 2.0, 0.65, 0.9
    elif role in LOSS_ROLES:
        lowest, highest, inner_step, end_step = 0, 100, 20, 35
    else:
        lowest, highest, inner_step, end_step = -20 if role == "self_noise" else 0, 150, 18, 28
    given = [value for value in values if value is not None]
    gaps = _gaps_in_a_loss(values) if role in LOSS_ROLES else []
    if (
        not gaps
        and lowest <= min(given)
        and max(given) <= highest
        and max(map(abs, map(sub, given, given[1:])), default=0) <= inner_step
    ):
        return
    padded = [None, *values, None]
    doubts = {}
    for index, value in enumerate(values):
        if value is None:
            continue
        # A level of 0 beside loud bands is a spreadsheet's way to leave a band out.
        is_placeholder = value == 0 and is_level(role) and min(v for v in given if v) > inner_step
        if is_placeholder or not lowest <= value <= highest:
            doubts[index] = math.inf
            continue
        steps = [value - other for other in (padded[index], padded[index + 2]) if other is not None]
        threshold = inner_step if len(steps) == 2 else end_step
        if index in gaps or (steps and (min(steps) > threshold or max(steps) < -threshold)):
            doubts[index] = sum(map(abs, steps))
    for index, doubt in doubts.items():
        if doubt >= max(doubts.get(index - 1, 0), doubts.get(index + 1, 0)):  # not a misprint's neighbour
            yield Message(
                "{value:g} at {hz} Hz is out of line with the other bands: a likely misprint. Check it at its source.",
                value=values[index],
                hz=BANDS_HZ[index],
            )

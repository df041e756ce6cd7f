"""Fans' blade tones at each receiver. They are for listening, and change no level or rating."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ductnoise.acoustics import fans
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.acoustics.synthesis import band_of
from ductnoise.engine.read.elements.fan import Fan
from ductnoise.engine.solve.solution import Solution

#: Our own assumption where no estimate gives a blade increment: the tone is half of the fan's sound in its band.
ASSUMED_INCREMENT_DB = 3.0
MOST_TONES = 8
_FAINTEST_SHARE = 0.01  # of its band


class BladeTone(NamedTuple):
    fan: Fan
    frequency_hz: float
    lp_db: float


def blade_tones(solution: Solution, receivers: Sequence[int]) -> dict[int, list[BladeTone]]:
    """By receiver, loudest first. A tone is the part of the fan's own sound that its blade increment stands for."""
    found: dict[int, list[BladeTone]] = defaultdict(list)
    graph, injections = solution.graph, solution.solver.injections
    casings = {link.part.id: link.node for link in graph.links.values() if link.start is None}
    for i in solution.network.kinds.get(Fan, ()):
        fan = solution.network.elements[i]
        if not (isinstance(fan, Fan) and fan.blades and fan.rpm and solution.sound[i]):
            continue
        as_set = solution.network.operation.is_pinned(fan.id, "rpm")
        frequency_hz = (
            fan.blades * fan.rpm / 60 * (1 if as_set else solution.effects.running.change(i).speed_ratio)
        )
        if (band := band_of(frequency_hz)) is None:
            continue
        own, injected = [graph.leaving(i), *filter(None, [casings.get(fan.id)])], np.zeros(graph.size)
        injected[own] = injections[own, band] * (1 - to_power(-_increment_db(fan)))
        power = solution.solver.spread(band, injected)
        for r in receivers:
            hearing = solution.hearings[r]
            heard = float(hearing.gains[:, band] @ power[hearing.nodes])
            if heard > _FAINTEST_SHARE * to_power(solution.verdicts.lp_db[r, band]):
                found[r].append(BladeTone(fan, frequency_hz, float(to_db(heard))))
    return {r: sorted(tones, key=lambda tone: -tone.lp_db)[:MOST_TONES] for r, tones in found.items()}


def _increment_db(fan: Fan) -> float:
    if fan.kw is not None:
        return fan.kw.blade_increment_db or ASSUMED_INCREMENT_DB
    by_type = float(fans.blade_increment_db(fan_type=fan.fan_type).max()) if fan.fan_type else 0
    return by_type or ASSUMED_INCREMENT_DB

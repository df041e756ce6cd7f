"""What to switch off on site, so that one more reading tells the explanations apart."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from ductnoise.acoustics.bands import Floats, floats
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.read.fields import Part
from ductnoise.engine.read.paths import Path
from ductnoise.engine.solve.doubts import Doubts
from ductnoise.engine.solve.explanations import Explanation, Fit, key_of
from ductnoise.engine.solve.measured import Compared
from ductnoise.engine.solve.solution import Solution

DISTINCT_DB = 3.0  # the least difference that two readings on site can be trusted to show
_MOST_TRIED = 6
_QUIETEST_DB = 20.0  # below the level now: no site stays quiet enough to show a greater fall


@dataclass(frozen=True)
class SiteTrial:
    off: Part  # a system, a machine or a source
    place: Compared
    band: int
    falls_db: Floats  # for each explanation: how far the level falls if that one is right
    is_floor: list[bool]  # for each, whether it falls to the background, or at least that far


def best_trial(fit: Fit, explanations: Sequence[Explanation]) -> SiteTrial | None:
    """At the place and in the band that the first explanation changes most; None if no switch tells any two apart."""
    if len(explanations) < 2:
        return None
    known_db = np.abs(fit.known_db(fit.residual_db)) * ~fit.is_limit
    m, band = map(
        int, np.unravel_index((known_db * np.abs(explanations[0].moves_db)).argmax(), known_db.shape)
    )
    place = fit.measured[m]
    if not known_db[m, band]:
        return None
    doubts = fit.doubts[place.case]
    numbers = {key_of(each): k for k, each in enumerate(doubts.inputs)}
    gains = floats([to_power(each.louder_db[band]) - 1 for each in explanations])
    own = [numbers.get(key_of(each.input)) for each in explanations]

    def heard(running: Doubts) -> Floats:
        """Under each explanation."""
        hearing = place.as_measured
        energy = float(hearing.heard(running.solution.power)[band])
        shares = running.shares([place.r], hearings=[hearing])[:, 0, band]
        return energy * (1 + gains * floats([0 if k is None else min(shares[k], 1) for k in own]))

    now = heard(doubts)
    above_db = np.fmin(place.mean_db[band] - place.background_db[band], _QUIETEST_DB)
    trials = []
    for part, nodes in _loudest_switches(place, band):
        with np.errstate(divide="ignore"):
            falls_db = to_db(now / heard(_silenced(doubts, nodes)))
        trials.append(
            SiteTrial(part, place, band, np.minimum(falls_db, above_db), (falls_db >= above_db).tolist())
        )
    best = max(trials, key=_worth, default=None)
    return best if best is not None and _worth(best)[0] > 0 else None


def _worth(trial: SiteTrial) -> tuple[float, float]:
    """Telling the first explanations apart counts most."""
    pairs = combinations(enumerate(trial.falls_db.tolist(), 1), 2)
    told = sum(1 / (i * j) for (i, one), (j, other) in pairs if abs(one - other) >= DISTINCT_DB)
    return told, float(np.ptp(trial.falls_db))


def _loudest_switches(place: Compared, band: int) -> list[tuple[Part, list[int]]]:
    """Those things with a switch of their own that the place hears most, each with the nodes where it makes noise."""
    solution, hearing = place.solution, place.as_measured
    weights = np.zeros((solution.graph.size, 1))
    np.add.at(weights[:, 0], hearing.nodes, hearing.gains[:, band])
    heard = solution.solver.reach(band, weights)[:, 0] * solution.solver.injections[:, band]
    switches: dict[str, tuple[Part, list[int]]] = {}
    of_system = _switches_of_systems(solution)
    for node in np.flatnonzero(heard > 0).tolist():
        part = solution.graph.part_at(node)
        if (i := solution.network.index.get(part.id)) is not None:
            part = of_system[solution.network.system_of[i]]
        elif fans := solution.effects.running.fans_of_tag.get(getattr(part, "equipment", None)):
            part = of_system[solution.network.system_of[fans[0]]]
        if not isinstance(part, Path):  # a talker has no switch
            switches.setdefault(part.id, (part, []))[1].append(node)
    return sorted(switches.values(), key=lambda switch: -heard[switch[1]].sum())[:_MOST_TRIED]


def _switches_of_systems(solution: Solution) -> list[Part]:
    """A machine stops all the systems that it drives."""
    running, switches = solution.effects.running, list[Part](solution.network.systems)
    for name, machine in running.machines.items():
        for i in running.fans_of_machine.get(name, ()):
            switches[solution.network.system_of[i]] = machine
    return switches


def _silenced(doubts: Doubts, nodes: list[int]) -> Doubts:
    """The same graph, with nothing injected at these nodes."""
    quiet, solver = copy(doubts), copy(doubts.solution.solver)
    solver.injections = solver.injections.copy()
    solver.injections[nodes] = 0
    quiet.solution = replace(doubts.solution, solver=solver, power=solver.powers())
    return quiet

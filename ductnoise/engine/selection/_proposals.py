"""Places where a silencer might go, for a design that marks too few."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

import numpy as np

from ductnoise.acoustics.bands import Flags
from ductnoise.engine.read.elements.silencer import Silencer
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.selection._scenarios import Scenario
from ductnoise.engine.solve.solution import Solution

_NOISY_KINDS = ("fan", "damper", "vav")
_MOST_ON_A_ROUTE = 3
_MOST_WITH_ENDS = 80


def proposed_places(scenarios: Sequence[Scenario]) -> list[str]:
    """The ids of the elements to put a slot after: at most one in each unbranched stretch.

    The stretch at the fan, the legs of the first branch and any stretch with a damper or a VAV unit qualify,
    if a receiver that fails in any case can hear them. So does the last before each terminal, unless that makes
    too many. Crosstalk that misses its target adds the runouts at both its ends.
    """
    drawn = scenarios[0].solution
    network = drawn.network
    audible = np.any([_audible(each.solution, each.failing()) for each in scenarios], axis=0)
    places = _places(network, audible, at_ends=True)
    if len(places) > _MOST_WITH_ENDS:
        places = _places(network, audible, at_ends=False)
    ends = {end for each in scenarios for end in _crosstalk_ends(each.solution, each.failing())}
    runouts = (_place_in(network, _runout(network, end)) for end in ends)
    # A case that joins something to an element would bypass a slot put in after it.
    rejoined = {fields.get("after") for case in drawn.design.cases for fields in case.set.values()}
    names = [network.elements[i].id for i in sorted({*places, *(i for i in runouts if i is not None)})]
    return [name for name in names if name not in rejoined]


def _places(network: Network, audible: Flags, *, at_ends: bool) -> list[int]:
    places = []
    waiting = [(i, 0, 0) for i, parent in enumerate(network.parents) if parent < 0]
    while waiting:
        first, branches, slots = waiting.pop()
        stretch = list(_stretch(network, first))
        parts = [network.elements[i] for i in stretch]
        noisy = any(part.kind_key in _NOISY_KINDS for part in parts)
        if _has_slot(network, stretch):
            slots += 1
        elif slots < _MOST_ON_A_ROUTE and (branches < 2 or noisy or (at_ends and parts[-1].ends_route)):
            place = _place_in(network, stretch)
            if place is not None and audible[place]:
                places.append(place)
                slots += 1
        waiting += [(leg, branches + 1, slots) for leg in network.children[stretch[-1]]]
    return places


def _has_slot(network: Network, stretch: list[int]) -> bool:
    return any(isinstance(part := network.elements[i], Silencer) and part.is_slot for i in stretch)


def _place_in(network: Network, stretch: list[int]) -> int | None:
    """The first place after the stretch's own noise; None if it has no place, or a slot already."""
    if _has_slot(network, stretch):
        return None
    noisy = [k for k, i in enumerate(stretch) if network.elements[i].kind_key in _NOISY_KINDS]
    return next((i for i in stretch[max(noisy, default=0) : -1] if _can_follow(network, i)), None)


def _runout(network: Network, end: int) -> list[int]:
    """The unbranched stretch that leads to a terminal."""
    before = takewhile(lambda i: network.elements[i].kind_key != "branch", network.upstream(end))
    return [end, *before][::-1]


def _crosstalk_ends(solution: Solution, failing: list[int]) -> Iterator[int]:
    """The terminals by which speech that misses its target enters and leaves the ducts."""
    links, index = solution.graph.links, solution.network.index
    for hearing in map(solution.hearing, failing):
        for node in hearing.nodes if hearing.kind == "crosstalk" else ():
            route = [links[node]]
            while (before := route[-1].start) is not None:
                route.append(links[before])
            yield from (index[route[0].part.id], index[route[-2].part.id])  # the last link is the talker


def _stretch(network: Network, i: int) -> Iterator[int]:
    yield i
    while len(network.children[i]) == 1 and network.elements[i].kind_key != "branch":
        yield (i := network.children[i][0])


def _can_follow(network: Network, i: int) -> bool:
    # Between two ducts a slot would end their run, which changes their figures even while it is empty.
    in_a_run = all(network.elements[j].kind_key == "duct" for j in (i, *network.children[i]))
    return not in_a_run and not np.isnan(network.area_m2[i])


def _audible(solution: Solution, failing: list[int]) -> Flags:
    """For each element, whether what leaves it reaches a failing receiver within 10 dB of its level."""
    graph, audible = solution.graph, np.zeros(solution.network.size, dtype=bool)
    leaving = slice(graph.leaving(0), graph.leaving(solution.network.size))
    for r in failing:
        hearing = solution.hearing(r)
        weights = np.zeros((graph.size, 8))
        np.add.at(weights, hearing.nodes, hearing.gains)
        heard = hearing.heard(solution.power)
        for band in range(8):
            given = solution.solver.reach(band, weights[:, band])[leaving] * solution.power[leaving, band]
            audible |= given > 0.1 * heard[band]
    return audible

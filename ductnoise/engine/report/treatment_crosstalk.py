"""The silencers that may be there for crosstalk, which the design does not check."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from ductnoise.engine.report.served import spaces_served
from ductnoise.engine.solve.solution import Solution


def between_unchecked_rooms(solution: Solution, elements: Iterable[int]) -> list[int]:
    """Those of the elements that lie on the ducts between two rooms which no crosstalk target joins."""
    network, rooms = solution.network, solution.spaces.index.keys() - solution.helper_spaces
    checked: dict[str, set[str]] = defaultdict(set)
    for probe in solution.graph.probes:
        checked[probe.path.from_].add(probe.path.to)
        checked[probe.path.to].add(probe.path.from_)
    outlets: dict[int, Counter[str]] = defaultdict(Counter)
    for system, fields in zip(network.system_of.tolist(), network.fields, strict=True):
        if (room := fields.get("room")) in rooms:
            outlets[system][room] += 1

    def is_unchecked(i: int) -> bool:
        beyond = Counter(room for room in spaces_served(network, i) if room in rooms)
        before = (outlets[int(network.system_of[i])] - beyond).keys()
        return any(before - checked[room] - {room} for room in beyond)

    return list(filter(is_unchecked, elements))

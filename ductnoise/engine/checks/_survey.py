"""What several checks need to know of a design, worked out once."""

from functools import cached_property
from itertools import chain
from operator import attrgetter, itemgetter
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats
from ductnoise.acoustics.criteria import Criterion
from ductnoise.engine.build.batch import Batch
from ductnoise.engine.read.elements.ends import Terminal
from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.read.room import Room
from ductnoise.engine.solve.solution import Solution


class Survey:
    """Rooms are numbered as in the design, and -1 is no room."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self.network, self.effects = solution, solution.network, solution.effects
        self.rooms: list[Room] = solution.design.rooms
        self.complete = np.array(solution.complete, dtype=bool)  # by receiver: the rooms, then the site's
        self.kinds: list[str] = list(map(itemgetter("kind"), self.network.fields))
        self._batches: dict[tuple[str, ...], Batch[Any]] = {}
        self._by_kind = {kind.key(): members for kind, members in self.network.kinds.items()}

    def indexes(self, *kinds: str) -> list[int]:
        """The elements of some kinds, in the systems that have no fault."""
        return list(self.batch(*kinds).index.tolist())

    def is_set(self, field: str) -> Flags:
        """For each element, whether a field that every kind has is given and true."""
        return np.fromiter(map(bool, map(itemgetter(field), self.network.fields)), dtype=bool)

    def batch(self, *kinds: str) -> Batch[Any]:
        if kinds not in self._batches:
            index = np.sort(
                np.fromiter(chain(*(self._by_kind.get(kind, ()) for kind in kinds)), dtype=np.intp)
            )
            self._batches[kinds] = Batch(self.effects, index[self.solution.sound[index]])
        return self._batches[kinds]

    @cached_property
    def room_nc(self) -> Floats:
        """Each room's criterion as an NC number: infinite without one, as in the extra last entry for no room."""
        return np.array(
            [*(each.equivalent_nc if each else np.inf for each in self._strictest_criteria), np.inf]
        )

    @cached_property
    def _strictest_criteria(self) -> list[Criterion | None]:
        return [
            min(limits, key=attrgetter("equivalent_nc"), default=None)
            for limits in self.solution.listening.limits
        ]

    @cached_property
    def strictest_room(self) -> list[int]:
        """For each element, the room with the lowest criterion among those that it serves."""
        nc, parents, index = self.room_nc.tolist(), self.network.parents, self.solution.spaces.index
        found, terminals = [-1] * self.network.size, self.batch("terminal")
        for i, room in zip(terminals.index.tolist(), terminals.values("room"), strict=True):
            found[i] = index.get(room, -1)
        for i in reversed(self.network.order):
            if parents[i] >= 0 and nc[found[i]] < nc[found[parents[i]]]:
                found[parents[i]] = found[i]
        return found

    @cached_property
    def feeds_other_places(self) -> Flags:
        """For each room, whether a wall, a ceiling or a duct carries its sound on."""
        first = 2 * self.network.size
        starts = [link.start - first for link in self.solution.graph.links.values() if link.start is not None]
        return np.isin(np.arange(len(self.rooms)), starts)

    @cached_property
    def outdoor_routes(self) -> set[int]:
        """The elements on the way to a terminal outdoors."""
        elements = self.network.elements
        ends = [i for i, part in enumerate(elements) if isinstance(part, Terminal) and part.room == OUTSIDE]
        return {i for end in ends for i in self.network.upstream(end)}

    def criterion_of(self, r: int) -> str:
        return str(self._strictest_criteria[r])

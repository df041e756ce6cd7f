"""The duct trees as arrays: who follows whom, and each element's section."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from operator import itemgetter
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats, Indexes
from ductnoise.engine.read.design import System
from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.faults import MAX_SUGGESTIONS, Fault, quoted, with_suggestion
from ductnoise.engine.time_limit import check_time
from ductnoise.i18n import Message

#: The fields of an element that shape the trees.
TREE_FIELDS = ("after", "width_mm", "height_mm", "diameter_mm")


class Trees:
    """Elements are numbered in the order listed, system after system. Lengths are in metres; NaN is unknown."""

    area_m2: Floats
    perimeter_m: Floats
    width_m: Floats
    height_m: Floats
    diameter_m: Floats
    is_round: Flags

    def __init__(self, systems: list[System]) -> None:
        self._take(systems)
        self.size = len(self.elements)
        self.index = dict(zip(map(itemgetter("id"), self.fields), range(self.size), strict=True))
        self.kinds: dict[type[Element], list[int]] = defaultdict(list)
        for i, kind in enumerate(map(type, self.elements)):
            self.kinds[kind].append(i)
        self._ends = [i for kind, members in self.kinds.items() if kind.ends_route for i in members]
        self.system_of = np.repeat(np.arange(len(systems)), [len(system.elements) for system in systems])
        self.faults: list[Fault] = []
        self._connect()
        self._size_sections()

    def _take(self, systems: list[System]) -> None:
        self.systems = systems
        self.elements: list[Element] = [element for system in systems for element in system.elements]
        self.fields: list[dict[str, Any]] = list(map(vars, self.elements))
        #: By kind and field, the values that have been read so far. Cases with the same elements share them.
        self.read_fields: dict[type[Element], dict[str, list[Any]]] = defaultdict(dict)

    def refuse(self, element: int, field: str | None, message: Message, code: str = "invalid") -> None:
        self.faults.append(Fault(code, self.elements[element].id, field, message))

    def system(self, element: int) -> System:
        return self.systems[int(self.system_of[element])]

    def upstream(self, element: int) -> Iterator[int]:
        """The elements between this one and the root, nearest first."""
        check_time()
        while (element := self.parents[element]) >= 0:
            yield element

    def along_routes(self, own: Floats) -> Floats:
        """A quantity summed from the root to each element, that element included."""
        total = own.tolist()
        for i in self.order:
            if self.parents[i] >= 0:
                total[i] += total[self.parents[i]]
        return np.array(total)

    @cached_property
    def unsized_systems(self) -> set[int]:
        """The numbers of those with an element that has no section."""
        return set(self.system_of[np.isnan(self.area_m2)].tolist())

    def _connect(self) -> None:
        self.parents = parents = list(range(-1, self.size - 1))
        afters, start = list(map(itemgetter("after"), self.fields)), 0
        for system in self.systems:
            end = start + len(system.elements)
            for i, after in enumerate(afters[start:end], start):
                if after is not None:
                    found = self.index.get(after, -1)
                    parents[i] = (
                        found if start <= found < end else self._refuse_upstream(i, after, start, end)
                    )
                elif i == start:
                    parents[i] = -1
            start = end
        self.children: list[list[int]] = [[] for _ in parents]
        for i, parent in enumerate(parents):
            if parent >= 0:
                self.children[parent].append(i)
        self._sort_by_depth()
        self.parent = np.array(parents, dtype=np.intp)
        usual = np.ones(self.size, dtype=np.intp)
        usual[self._ends] = 0
        for i in np.flatnonzero(np.bincount(self.parent + 1, minlength=self.size + 1)[1:] != usual).tolist():
            self._check_followers(i, self.children[i])

    def _refuse_upstream(self, i: int, name: str, start: int, end: int) -> int:
        if name not in self.index:
            message = Message("There is no element {name}.", name=quoted(name))
            if len(self.faults) < MAX_SUGGESTIONS:
                message = with_suggestion(message, name, (part.id for part in self.elements[start:end]))
        else:
            message = Message("{name} belongs to another system.", name=quoted(name))
        self.refuse(i, "after", message, "unknown_element")
        return -1

    def _sort_by_depth(self) -> None:
        self.layers: list[Indexes] = []
        self.order: list[int] = []
        layer = [i for i, parent in enumerate(self.parents) if parent < 0]
        while layer:
            self.layers.append(np.array(layer, dtype=np.intp))
            self.order += layer
            layer = [child for i in layer for child in self.children[i]]
        if len(self.order) < self.size:
            self._cut_loops(set(self.order))
            self._sort_by_depth()

    def _cut_loops(self, settled: set[int]) -> None:
        for i in range(self.size):
            walk: dict[int, None] = {}
            while i not in settled and i not in walk:
                walk[i] = None
                i = self.parents[i]
            if i in walk:
                loop = list(walk)[list(walk).index(i) :]
                cut = min(j for j in loop if self.elements[j].after is not None)
                names = ", ".join(self.elements[j].id for j in sorted(loop)[:20])
                message = Message("These elements follow each other in a loop: {names}.", names=names)
                self.refuse(cut, "after", message, "duct_loop")
                self.children[self.parents[cut]].remove(cut)
                self.parents[cut] = -1
            settled.update(walk)

    def _check_followers(self, i: int, followers: list[int]) -> None:
        element = self.elements[i]
        if element.kind_key == "unknown":
            return
        if element.ends_route:
            for follower in followers:
                message = Message(
                    "Nothing can follow {name}, which ends its route. Name the branch that this comes after.",
                    name=quoted(element.id),
                )
                self.refuse(follower, "after", message, "after_end")
        elif not followers:
            message = Message("The route stops here. End it with a terminal or an offtake.")
            self.refuse(i, None, message, "dead_end")
        elif element.kind_key != "branch":
            names = ", ".join(self.elements[j].id for j in followers[:20])
            message = Message("Only a branch can be followed by several elements: {names}.", names=names)
            self.refuse(i, None, message, "needs_branch")

    def _size_sections(self) -> None:
        sections = list(map(itemgetter("width_mm", "height_mm", "diameter_mm"), self.fields))
        distinct = {section: row for row, section in enumerate({(None, None, None), *sections})}
        self.section_mm = np.array(list(distinct), dtype=np.float64)[
            list(map(distinct.__getitem__, sections))
        ]
        width, height, diameter = ~np.isnan(self.section_mm.T)
        for i in np.flatnonzero(diameter & (width | height)).tolist():
            self.refuse(i, "diameter_mm", Message("Give a diameter, or a width and a height, not both."))
        for i in np.flatnonzero(~diameter & (width != height)).tolist():
            message = Message("A rectangular section needs a width and a height.")
            self.refuse(i, "height_mm" if width[i] else "width_mm", message, "missing")
        sized_by = np.where(width | height | diameter | (self.parent < 0), np.arange(self.size), self.parent)
        while not np.array_equal(further := sized_by[sized_by], sized_by):
            sized_by = further
        self.section_mm = self.section_mm[sized_by]
        self.width_m, self.height_m, self.diameter_m = self.section_mm.T / 1000
        self.is_round = ~np.isnan(self.diameter_m)
        self.area_m2 = np.where(self.is_round, np.pi / 4 * self.diameter_m**2, self.width_m * self.height_m)
        self.perimeter_m = np.where(
            self.is_round, np.pi * self.diameter_m, 2 * (self.width_m + self.height_m)
        )

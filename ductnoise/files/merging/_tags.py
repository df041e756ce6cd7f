"""Finding the part that a tag names."""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from functools import lru_cache

from ductnoise.engine.read.walk import part_lists
from ductnoise.files._grid import fold
from ductnoise.files.merging._entry import Json

TAGGED = ("elements", "sources", "rooms")


@dataclass(eq=False)
class Found:
    collection: str
    part: Json
    system: Json | None = None  # of an element

    @property
    def id(self) -> str:
        return str(self.part["id"])

    @property
    def kind(self) -> str | None:
        return kind if isinstance(kind := self.part.get("kind"), str) else None


@lru_cache(maxsize=16384)
def spelling(tag: str) -> tuple[str, ...]:
    """What the ways of writing one tag have in common.

    >>> spelling("VAV-1-02") == spelling("vav 1.2") != spelling("VAV-12")
    True
    """
    return tuple(word.lstrip("0") or "0" for word in re.findall(r"\d+|[^\W\d_]+", fold(tag)))


class Tags:
    """The parts of a design, by id and by name. The editor gives out ids, so the engineer's tag may be either."""

    def __init__(self, design: Json) -> None:
        self.by_id: dict[str, Found] = {}
        self._keyed: dict[Hashable, list[Found]] = defaultdict(list)
        for place, parts in part_lists(design):
            system = design["systems"][place[1]] if place[-1] == "elements" else None
            for part in parts:
                if isinstance(part, dict) and isinstance(part.get("id"), str):
                    self.add(Found(str(place[-1]), part, system))
        self.is_empty = not any(found.collection in TAGGED for found in self.by_id.values())

    def add(self, found: Found) -> None:
        if self.by_id.setdefault(found.id, found) is not found:
            return
        name = name if isinstance(name := found.part.get("name"), str) else ""
        keys: list[Hashable] = [
            ("name", name),
            ("id spelt", spelling(found.id)),
            ("name spelt", spelling(name)),
        ]
        if found.collection == "rooms":  # room 101 may be "R-101" or "101 Office", and Office "101 Office"
            numbers = [word for word in name.split() if re.search(r"\d\d", word)]
            numbers += (
                re.findall(r"^(?:r|rm|room)[- ]?(\d\d.*)", found.id, re.I)
                if "IFC #" not in str(found.part.get("note"))
                else []
            )
            rest = " ".join(word for word in name.split() if word not in numbers)
            texts = [
                *numbers,
                rest,
                *(f"{a} {b}" for number in (*numbers, found.id) for a, b in ((number, rest), (rest, number))),
            ]
            keys += [("in room", words) for words in dict.fromkeys(map(spelling, texts))]
        for key in keys:
            self._keyed[key].append(found)

    def find(self, tag: str, collections: Collection[str] = TAGGED) -> list[Found]:
        """The parts that fit a tag best."""
        words = spelling(tag)
        tiers = [
            [self.by_id[tag]] if tag in self.by_id else [],
            self._keyed.get(("name", tag), []) if tag else [],
        ]
        tiers += [self._keyed.get((how, words), []) for how in ("id spelt", "name spelt", "in room") if words]
        fitting = ([found for found in tier if found.collection in collections] for tier in tiers)
        return next(filter(None, fitting), [])

    def named(self, tag: str) -> list[Found]:
        return self._keyed.get(("name", tag), [])

    def free_id(self, tag: str) -> str:
        number, candidate = 1, tag
        while candidate in self.by_id:
            number += 1
            candidate = f"{tag}-{number}"
        return candidate

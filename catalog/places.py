"""The places in a design that can hold a catalog entry's values. A draft may hold anything, anywhere."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from catalog.models import Entry
from catalog.values import Values, values_for
from ductnoise.engine.read.walk import items, raw_parts

_LISTS = {"options": "option", "surfaces": "surface", "panels": "panel"}
_TARGETS = {"sources": "source", "rooms": "room"}


@dataclass(frozen=True)
class Place:
    """`holder` is the part itself, or the object within it that `within` names, such as "panels.0"."""

    part: Values
    within: str
    holder: Values
    target: str

    def values_of(self, entry: Entry, language: str) -> Values | None:
        """Of an entry's several ratings, a copy has the one at its rated airflow."""
        flow_m3h = self.holder.get("rated_flow_m3h") or self.holder.get("flow_m3h")
        return values_for(entry, self.target, language, flow_m3h=flow_m3h)

    def references(self) -> Iterator[tuple[str, Values]]:
        for key in ("catalog", "lagging_catalog"):
            if isinstance(self.holder.get(key), dict):
                yield key, self.holder[key]


def places_in(design: Values) -> Iterator[Place]:
    for path, part in raw_parts(design):
        if not (isinstance(part, dict) and isinstance(part.get("id"), str)):
            continue
        yield Place(part, "", part, str(part.get("kind") or _TARGETS.get(str(path[0]))))
        if isinstance(part.get("passes"), dict):
            yield Place(part, "passes", part["passes"], "passes")
        for name, target in _LISTS.items():
            for index, holder in enumerate(items(part, name)):
                if isinstance(holder, dict):
                    yield Place(part, f"{name}.{index}", holder, target)


def find_place(design: Values, part_id: str, within: str) -> Place | None:
    """The place named. The name of a list alone, such as "panels", adds an item to it."""
    places = [place for place in places_in(design) if place.part["id"] == part_id]
    if places and within in _LISTS and _LISTS[within] == _list_of(places[0].target):
        part, holder = places[0].part, dict[str, Any]()
        part[within] = [*items(part, within), holder]
        return Place(part, f"{within}.{len(part[within]) - 1}", holder, _LISTS[within])
    return next((place for place in places if place.within == within), None)


def _list_of(target: str) -> str | None:
    return {"silencer": "option", "room": "surface", "partition": "panel"}.get(target)

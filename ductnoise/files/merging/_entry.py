"""What a file says of one part."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]
SECTION = ("width_mm", "height_mm", "diameter_mm")


@dataclass(eq=False)
class Entry:
    """`fields` are those of the design file, and a schedule's `area`, `volume` and `total_flow`."""

    tag: str
    collection: str
    fields: Json
    kind: str | None = None
    states_kind: bool = False  # or else `kind` is only what its table lists
    system: str | None = None
    in_sequence: bool = False  # its table runs along the ducts, so `after` is the very next element upstream
    is_literal: bool = False  # it comes from a whole design, and its references are ids
    converted: Collection[str] = ()  # fields that were written, and so rounded, in other units
    weak: Collection[str] = ()  # fields that only fill a blank


def within(holder: Json, key: str, sort: type) -> Any:
    """A list or an object of a draft, made if it lacks one."""
    if not isinstance(holder.get(key), sort):
        holder[key] = sort()
    return holder[key]

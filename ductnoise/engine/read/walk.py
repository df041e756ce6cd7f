"""The one walk over a design's parts, as raw JSON or as checked models.

A part is anything with an id. A raw design may be a draft, so any list in it may be absent or something else.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from pydantic import ValidationError

from ductnoise.engine.read.fields import Part

Place = tuple[int | str, ...]  # keys and indexes, from the top of the file

#: The lists of parts at the top of a design, and those within its site. A system also lists its `elements`.
TOP_LISTS = ("systems", "rooms", "sources", "paths")
SITE_LISTS = ("receivers", "barriers")


def _raw_field(holder: object, key: str) -> Any:
    return holder.get(key) if isinstance(holder, dict) else None


def items(holder: object, key: str) -> list[Any]:
    """A list in raw JSON, or an empty one if anything else is there."""
    found = _raw_field(holder, key)
    return found if isinstance(found, list) else []


def part_lists(design: Any, get: Callable[[Any, str], Any] = _raw_field) -> Iterator[tuple[Place, list[Any]]]:
    """Each list of parts with its place, whose last key names the list. `get` reads a field, or gives None."""
    lists: list[tuple[Place, Any]] = [((key,), get(design, key)) for key in TOP_LISTS]
    systems = lists[0][1] if isinstance(lists[0][1], list) else ()
    lists[1:1] = [(("systems", i, "elements"), get(system, "elements")) for i, system in enumerate(systems)]
    lists += [(("site", key), get(get(design, "site"), key)) for key in SITE_LISTS]
    return ((place, parts) for place, parts in lists if isinstance(parts, list))


def raw_parts(raw: Mapping[str, Any]) -> Iterator[tuple[Place, Any]]:
    """Everything that should have an id, with its place in the file."""
    return (((*place, i), part) for place, parts in part_lists(raw) for i, part in enumerate(parts))


def name_of(place: Place, part: object) -> str:
    """A part's id, or its place in the file if it has no usable one."""
    found = part.get("id") if isinstance(part, dict) else None
    usable = isinstance(found, str) and 0 < len(found) <= 200 and (found.isprintable() or _is_id(found))
    return str(found) if usable else ".".join(map(str, place))


def _is_id(text: str) -> bool:
    try:
        Part(id=text)
    except ValidationError:
        return False
    return True

"""Finding and changing one part of a design file, in place.

A part is anything with an id, here as the file has it. A collection is all the parts of one sort, and is named by
its key in the file: "rooms", or "elements" for those of every system.
"""

from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _

from ductnoise.engine.read.walk import TOP_LISTS, part_lists
from ductnoise.web.errors import Refusal, fault
from projects.designs import Design

Part = dict[str, Any]
#: Those that are stored as rows and have routes of their own. The site's parts stay in the project's header.
COLLECTIONS = (*TOP_LISTS, "elements")


def _lists(design: Design, collection: str) -> list[list[Part]]:
    return [parts for place, parts in part_lists(design) if place[-1] == collection]


def parts_of(design: Design, collection: str) -> list[Part]:
    # A draft's site may list anything.
    return [part for parts in _lists(design, collection) for part in parts if isinstance(part, dict)]


def parts_by_id(design: Design) -> dict[str, tuple[str, Part]]:
    """Each part that has an id, with its collection."""
    return {
        part["id"]: (str(place[-1]), part)
        for place, parts in part_lists(design)
        for part in parts
        if isinstance(part, dict) and isinstance(part.get("id"), str)
    }


def name_of(part: Part) -> str:
    return str(part.get("name") or part.get("id", ""))


def locate(design: Design, collection: str, key: str) -> tuple[list[Part], int]:
    for parts in _lists(design, collection):
        for index, part in enumerate(parts):
            if part.get("id") == key:
                return parts, index
    raise Http404


def add(design: Design, collection: str, part: Part, system: str = "") -> None:
    key = part.get("id")
    if not isinstance(key, str) or not key or key in parts_by_id(design):
        raise Refusal.of([fault("id", _("A new part needs an id that no other part has."), field="id")])
    owner = design
    if collection == "elements":
        owners = [each for each in parts_of(design, "systems") if each.get("id") == system]
        if not owners:
            raise Refusal.of([fault("system", _("Name the system that it belongs to."), field="system")])
        owner = owners[0]
    owner.setdefault(collection, []).append(part)


def replace(design: Design, collection: str, key: str, part: Part) -> Part:
    parts, index = locate(design, collection, key)
    if part.get("id", key) != key:  # other parts refer to it
        raise Refusal.of([fault("id", _("An id cannot be changed here."), at=key, field="id")])
    parts[index] = {"id": key} | part
    return parts[index]


def remove(design: Design, collection: str, key: str) -> None:
    """What followed a removed element follows the one that was before it."""
    parts, index = locate(design, collection, key)
    if collection == "elements":
        upstream = upstream_ids(parts)
        for element, after in zip(parts, upstream, strict=True):
            if after == key:
                element.pop("after", None)
                if upstream[index] is not None:
                    element["after"] = upstream[index]
    del parts[index]


def upstream_ids(elements: list[Part]) -> list[Any]:
    """Each element's `after`, with the design file's default applied."""
    listed_before = [None, *(element.get("id") for element in elements)]
    return [element.get("after") or before for element, before in zip(elements, listed_before, strict=False)]

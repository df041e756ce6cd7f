"""Reading a design: all its faults at once, and as much of it as can still be calculated."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from operator import attrgetter
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from ductnoise.engine.read.design import FORMAT, MAX_ELEMENTS, Design, System
from ductnoise.engine.read.elements import KINDS, AnyElement
from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.elements.ducts import Straight
from ductnoise.engine.read.faults import (
    MAX_SUGGESTIONS,
    Fault,
    from_validation,
    missing_error,
    quoted,
    with_suggestion,
)
from ductnoise.engine.read.fields import OUTSIDE, Model, declare
from ductnoise.engine.read.machines import MACHINE_KINDS
from ductnoise.engine.read.paths import PATH_KINDS
from ductnoise.engine.read.room import Room
from ductnoise.engine.read.site import Barrier, Receiver
from ductnoise.engine.read.source import Source
from ductnoise.engine.read.walk import SITE_LISTS, TOP_LISTS, Place, items, name_of, raw_parts
from ductnoise.i18n import N_, Message

Salvaged = TypeVar("Salvaged", bound=Model)
MAX_FAULTS = 5000
_MAX_ERRORS = 100_000  # reading one out of pydantic takes a kilobyte
_ELEMENT: TypeAdapter[Element] = TypeAdapter(AnyElement, config={"defer_build": True})
_LISTED: dict[str, type[Model]] = {
    "systems": System,
    "rooms": Room,
    "receivers": Receiver,
    "barriers": Barrier,
}
_KIND_NAMES = {kind.key(): kind for kind in KINDS}
_MACHINE_NAMES = {kind.key(): kind for kind in MACHINE_KINDS}
_PATH_NAMES = {kind.key(): kind for kind in PATH_KINDS}


class StandIn(Element):
    """Stands in for an element with a fault, so that the rest of its tree can still be checked and drawn."""

    label = N_("Unfinished element")

    kind: str = "unknown"
    flow_m3h: float = declare(N_("Airflow"), default=0, ge=0, le=1e7)


class StandInEnd(StandIn):
    ends_route = True


def read_design(raw: object) -> tuple[Design, list[Fault]]:
    """The design and its faults. Faulty elements and rooms are replaced by stand-ins, other parts left out."""
    if not isinstance(raw, dict):
        return _empty(), [Fault("model_type", None, None, Message("A design must be a JSON object."))]
    if sum(len(items(system, "elements")) for system in items(raw, "systems")) > MAX_ELEMENTS:
        message = Message("A design holds at most {count:,} elements.", count=MAX_ELEMENTS)
        return _empty(), [Fault("too_many", None, "systems", message)]
    errors = list(_lacking_sizes(raw))
    try:
        design, faults = Design.model_validate(raw), []
    except ValidationError as error:
        if error.error_count() > _MAX_ERRORS:
            message = Message("More than {count:,} values are wrong or missing.", count=_MAX_ERRORS)
            return _empty(), [Fault("too_many", None, None, message)]
        errors += error.errors(include_url=False)
    if errors:
        located = [(_owner(found["loc"]), found) for found in errors]
        faults = [_fault(raw, owner, found) for owner, found in located[:MAX_FAULTS]]
        design = _salvage(raw, {owner for owner, _ in located})
    return design, [*faults, *_id_faults(raw, design, bool(faults)), *_storey_faults(raw, design)]


def _lacking_sizes(raw: Mapping[str, Any]) -> Iterator[ErrorDetails]:
    """A validator on each room and duct could tell the same, but would slow every design."""
    for s, system in enumerate(items(raw, "systems")):
        for i, part in enumerate(items(system, "elements")):
            if (
                isinstance(part, dict)
                and part.get("kind") in ("duct", "flex")
                and part.get("length_m") is None
            ):
                place = ("systems", s, "elements", i, part["kind"])
                yield from (missing_error((*place, name)) for name in Straight.lacking(part))
    for r, room in enumerate(items(raw, "rooms")):
        if isinstance(room, dict) and not (room.get("length_m") and room.get("width_m")):
            yield from (missing_error(("rooms", r, name)) for name in Room.lacking(room))


def _empty() -> Design:
    return Design.model_validate({"format": FORMAT, "name": ""})


def _at(raw: Any, place: Place) -> Any:
    for step in place:
        raw = raw[step]
    return raw


def _owner(loc: Sequence[int | str]) -> Place:
    """The place of the part that an error lies in; for the design's own fields, the top-level key."""
    indexes = [isinstance(step, int) for step in loc]
    if loc[:1] == ("systems",) and indexes[1:4] == [True, False, True] and loc[2] == "elements":
        return tuple(loc[:4])
    if loc[:1] == ("site",) and indexes[1:3] == [False, True] and loc[1] in SITE_LISTS:
        return tuple(loc[:3])
    if indexes[1:2] == [True] and loc[0] in TOP_LISTS:
        return tuple(loc[:2])
    return tuple(loc[:1])


def _fault(raw: Mapping[str, Any], owner: Place, error: ErrorDetails) -> Fault:
    if len(owner) < 2:
        fault = from_validation(error, None, error["loc"], Design.model_fields)
        if owner == ("cases",) and len(error["loc"]) > 1:
            place = error["loc"][:2]
            return fault.in_case(name_of(place, _at(raw, place)))
        return fault
    part, path = _at(raw, owner), error["loc"][len(owner) :]
    model = _LISTED.get(str(owner[-2]))
    if owner[-2] in ("elements", "paths") and path and isinstance(part, dict) and path[0] == part.get("kind"):
        model, path = (_PATH_NAMES if owner[-2] == "paths" else _KIND_NAMES).get(str(path[0])), path[1:]
    if owner[-2] == "sources" and isinstance(part, dict):
        model = _MACHINE_NAMES.get(str(part.get("kind")), Source)
    return from_validation(error, name_of(owner, part), path, model.model_fields if model else {})


def _best_of(model: type[Salvaged], raw: object, fallback: Mapping[str, Any]) -> Salvaged:
    """A model from those of its fields that are valid, with the fallback's for the rest."""
    kept = (
        {key: value for key, value in raw.items() if key in model.model_fields}
        if isinstance(raw, dict)
        else {}
    )
    try:
        return model.model_validate({**fallback, **kept})
    except ValidationError as error:
        faulty = {found["loc"][0] for found in error.errors()}
        return model.model_validate({**fallback, **{key: kept[key] for key in kept if key not in faulty}})


def _stand_in(place: Place, raw: object) -> Element:
    kind = raw.get("kind") if isinstance(raw, dict) else None
    known = _KIND_NAMES.get(kind) if isinstance(kind, str) else None
    fields = {**raw, "kind": kind if known else "unknown"} if isinstance(raw, dict) else {}
    model = StandInEnd if known and known.ends_route else StandIn
    return _best_of(model, fields, {"id": name_of(place, raw)})


def _best_room(place: Place, raw: object) -> Room:
    """A size that is not known is made so large that everything lies inside."""
    room = _best_of(Room, raw, {"id": name_of(place, raw), "height_m": 300})
    return room.model_copy(update=dict.fromkeys(Room.lacking(vars(room)), 1000))


def _salvage(raw: Mapping[str, Any], faulty: set[Place]) -> Design:
    def sound(*place: str) -> list[Any]:
        holder = raw if len(place) == 1 else raw.get("site")
        return [part for i, part in enumerate(items(holder, place[-1])) if (*place, i) not in faulty]

    def listed(key: str) -> list[Any]:
        return [] if (key,) in faulty else items(raw, key)

    systems = []
    for i, system in enumerate(listed("systems")):
        places = [
            (("systems", i, "elements", j), element) for j, element in enumerate(items(system, "elements"))
        ]
        elements = [
            _stand_in(*found) if found[0] in faulty else _ELEMENT.validate_python(found[1])
            for found in places
        ]
        fields = {**system, "elements": []} if isinstance(system, dict) else {}
        head = _best_of(
            System, fields, {"id": name_of(("systems", i), system), "airflow": "supply", "elements": []}
        )
        systems.append(head.model_copy(update={"elements": elements}))
    rooms = [_best_room(("rooms", i), room) for i, room in enumerate(listed("rooms"))]
    rest = {**raw, "systems": [], "rooms": [], "sources": sound("sources"), "paths": sound("paths")}
    if isinstance(raw.get("site"), dict):
        rest["site"] = raw["site"] | {key: sound("site", key) for key in SITE_LISTS}
    design = _best_of(Design, rest, {"format": FORMAT, "name": ""})
    return design.model_copy(update={"systems": systems, "rooms": rooms})


def _id_faults(raw: Mapping[str, Any], design: Design, salvaged: bool) -> Iterator[Fault]:
    ids = (
        [name_of(*found) for found in raw_parts(raw)]
        if salvaged
        else list(map(attrgetter("id"), design.parts()))
    )
    if len(set(ids)) < len(ids):
        for name, uses in Counter(ids).items():
            if uses > 1:
                yield Fault(
                    "duplicate_id",
                    name,
                    "id",
                    Message("The id {name} is used more than once.", name=quoted(name)),
                )
    if any(room.id == OUTSIDE for room in design.rooms):
        yield Fault(
            "reserved_id", OUTSIDE, "id", Message("This id means the outdoors. Give the room another.")
        )


def _storey_faults(raw: Mapping[str, Any], design: Design) -> Iterator[Fault]:
    ids = [name_of(("storeys", number), storey) for number, storey in enumerate(items(raw, "storeys"))]
    for name, uses in Counter(ids).items():
        if uses > 1:
            message = Message("The id {name} is used more than once.", name=quoted(name))
            yield Fault("duplicate_id", None, f"storeys.{ids.index(name)}.id", message)
    known = {None, *ids}
    for count, room in enumerate(room for room in design.rooms if room.storey not in known):
        message = Message("There is no storey {name}.", name=quoted(room.storey))
        if count < MAX_SUGGESTIONS:
            message = with_suggestion(message, str(room.storey), ids)
        yield Fault("unknown_storey", room.id, "storey", message)

"""Changes to a design file. Each returns a new design and leaves the old one as it is."""

from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import count

from ductnoise.engine.plain import Json
from ductnoise.engine.read.elements.silencer_data import SilencerData
from ductnoise.engine.read.walk import raw_parts


def raw_elements(design: Json) -> dict[str, Json]:
    """A valid design's elements, by id."""
    return {part["id"]: part for place, part in raw_parts(design) if place[-2] == "elements"}


def with_elements(design: Json, change: Callable[[Json], Json]) -> Json:
    systems = [each | {"elements": list(map(change, each["elements"]))} for each in design.get("systems", [])]
    return design | {"systems": systems} if systems else design


def with_fields(design: Json, fields: Mapping[str, Json]) -> Json:
    """Set fields of elements, given by id. None removes a field."""

    def change(element: Json) -> Json:
        patch = fields.get(element["id"], {})
        return {key: value for key, value in (element | patch).items() if patch.get(key, ...) is not None}

    return with_elements(design, change)


def as_slot(element: Json) -> Json:
    """A silencer as a slot. If it has its own data, they become its one option."""
    own = {key: element[key] for key in SilencerData.model_fields if element.get(key) not in (None, [])}
    if element.get("options") or not own.keys() - {"length_m", "rated_flow_m3h"}:
        return element
    rest = {key: value for key, value in element.items() if key not in own.keys() - {"length_m"}}
    option = {"id": element["id"], "name": element.get("name"), "catalog": element.get("catalog"), **own}
    return rest | {"options": [option], "chosen": element["id"], "space_mm": element.get("space_mm") or {}}


def with_only_open(design: Json, slot: str) -> Json:
    """Lock every slot but one, which is made a slot if it is not."""

    def change(element: Json) -> Json:
        if element["kind"] != "silencer":
            return element
        return as_slot(element) | {"locked": False} if element["id"] == slot else element | {"locked": True}

    return with_elements(design, change)


def free_id(stem: str, taken: Collection[str]) -> str:
    names = (stem[:190] if number == 1 else f"{stem[:190]}-{number}" for number in count(1))
    return next(name for name in names if name not in taken)


def slot_ids(design: Json, places: list[str]) -> dict[str, str]:
    """An unused id for a slot after each of some elements."""
    taken, ids = {part["id"] for _, part in raw_parts(design)}, {}
    for place in places:
        ids[place] = free_id(f"{place}-silencer", taken)
        taken.add(ids[place])
    return ids


def with_slots(design: Json, ids: Mapping[str, str]) -> Json:
    """Insert empty slots; `ids` maps the element before each to the slot's id."""

    def elements(system: Json) -> Iterator[Json]:
        for element in system["elements"]:
            yield element | {"after": ids[element["after"]]} if element.get("after") in ids else element
            if element["id"] in ids:
                yield {"id": ids[element["id"]], "kind": "silencer", "space_mm": {}}

    if not ids:
        return design
    return design | {"systems": [each | {"elements": list(elements(each))} for each in design["systems"]]}

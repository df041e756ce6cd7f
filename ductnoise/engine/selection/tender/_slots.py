"""Which silencers a tender covers, and the design with other figures in them."""

from collections.abc import Collection, Mapping

from ductnoise.engine.plain import Json
from ductnoise.engine.read.design import Design
from ductnoise.engine.read.elements.silencer import Silencer
from ductnoise.engine.selection._edits import as_slot, with_elements
from ductnoise.engine.selection._overrides import overridden


def silencers_of(design: Design) -> list[Silencer]:
    return [part for system in design.systems for part in system.elements if isinstance(part, Silencer)]


def tendered(design: Design, *, all_silencers: bool) -> list[str]:
    """The open slots, and the fitted silencers too if asked or if there is no such slot.

    A lined elbow or a terminal box is not bought as a silencer, and one that a case replaces is not one product.
    """
    unlocked = [part for part in silencers_of(design) if not part.locked]
    if not all_silencers and any(part.is_slot for part in unlocked):
        return [part.id for part in unlocked if part.is_slot]
    replaced = {name for _, name, _ in overridden(design)}
    return [
        part.id for part in unlocked if part.is_slot or (part.form == "straight" and part.id not in replaced)
    ]


def opened(design: Json, slots: Collection[str]) -> Json:
    return with_elements(design, lambda element: as_slot(element) if element["id"] in slots else element)


def fitted(design: Json, data: Mapping[str, Json | None]) -> Json:
    """With each of some silencers holding only the option that has these data, or empty for None."""

    def change(element: Json) -> Json:
        if element["id"] not in data:
            return element
        dropped = ("options", "chosen", "rated_flow_m3h")
        slot = {key: value for key, value in as_slot(element).items() if key not in dropped}
        if (figures := data[element["id"]]) is None:
            return slot | {"space_mm": slot.get("space_mm") or {}}
        return slot | {"options": [{"id": "tender", **figures}], "chosen": "tender"}

    return with_elements(design, change)

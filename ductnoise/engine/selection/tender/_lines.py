"""The schedule's lines: where each slot is, which are alike, and whether a known silencer meets them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ductnoise.engine.plain import exact
from ductnoise.engine.report.served import space_names, spaces_served
from ductnoise.engine.report.wording import Text
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._candidates import Candidate, Slot, add_products
from ductnoise.engine.selection._products import Product
from ductnoise.engine.selection._remarks import listed
from ductnoise.engine.selection.tender.records import (
    MetBy,
    TenderDuty,
    TenderFigures,
    TenderPlace,
    TenderType,
)
from ductnoise.i18n import N_, Message, Quantity

ROUNDING = 1e-6
_SUPPLY = {
    "generic": N_("No product is known to meet this line, but a generic silencer is estimated to."),
    "none": N_("No silencer that was tried is known to meet this line."),
}


def duty_of(brief: Brief, slot: Slot) -> TenderDuty:
    width_mm, height_mm, diameter_mm = exact(brief.network.section_mm[slot.element])
    return {
        "flow_m3h": slot.duties[0].flow_m3h,
        "direction": "forward" if slot.duties[0].forward else "reverse",
        "width_mm": width_mm,
        "height_mm": height_mm,
        "diameter_mm": diameter_mm,
        "length_mm": slot.part.length_m and round(1000 * slot.part.length_m, 3),
        "space_width_mm": slot.space.width,
        "space_height_mm": slot.space.height,
        "space_length_mm": slot.space.length,
    }


def place_of(brief: Brief, slot: Slot) -> TenderPlace:
    network, before = brief.network, brief.network.parents[slot.element]
    location: Text = network.systems[network.system_of[slot.element]].title
    if before >= 0:
        location = Message("{system}, after {part}", system=location, part=network.elements[before].id)
    if rooms := space_names(brief.scenarios[0].solution, spaces_served(network, slot.element)):
        location = Message("{place}; serves {rooms}", place=location, rooms=listed(rooms))
    return {"slot": slot.part.id, "tag": slot.part.title, "location": location}


def types_of(
    brief: Brief, lines: Sequence[tuple[Slot, TenderFigures]], catalog: Sequence[Product]
) -> list[TenderType]:
    alike: dict[str, list[tuple[Slot, TenderFigures]]] = {}
    for slot, figures in lines:
        duty = duty_of(brief, slot) | {"flow_m3h": round(slot.duties[0].flow_m3h, 3)}
        alike.setdefault(repr((duty, figures)), []).append((slot, figures))
    # A type's name stands where a tag does in an offer, so the two must differ.
    tags = {name.casefold() for slot in brief.slots for name in (slot.part.id, slot.part.title)}
    prefix = "T"
    while any(f"{prefix}{number + 1}".casefold() in tags for number in range(len(alike))):
        prefix += "T"
    types: list[TenderType] = []
    for number, some in enumerate(alike.values(), start=1):
        (first, figures), slots = some[0], [slot for slot, _ in some]
        duty, met_by = duty_of(brief, first), _met_by(brief, slots, figures, catalog)
        types.append(
            {
                "name": f"{prefix}{number}",
                "places": [place_of(brief, slot) for slot in slots],
                **duty,
                "size": _size(duty),
                **figures,
                "met_by": met_by,
                "remarks": [*_space(duty), *([Message(_SUPPLY[met_by])] if met_by in _SUPPLY else [])],
            }
        )
    return types


def _size(duty: TenderDuty) -> Text:
    size: Text = "–"
    if duty["diameter_mm"]:
        size = Message("Ø{diameter}", diameter=Quantity(duty["diameter_mm"], "mm"))
    elif duty["width_mm"] and duty["height_mm"]:
        size = Message("{value}", value=Quantity((duty["width_mm"], duty["height_mm"]), "mm"))
    if duty["length_mm"] and not duty["space_length_mm"]:
        return Message("{size}, drawn {length} long", size=size, length=Quantity(duty["length_mm"], "mm"))
    return size


def _space(duty: TenderDuty) -> Iterator[Text]:
    for template, most_mm in (
        (N_("At most {size} wide."), duty["space_width_mm"]),
        (N_("At most {size} high."), duty["space_height_mm"]),
        (N_("At most {size} long."), duty["space_length_mm"]),
    ):
        if most_mm:
            yield Message(template, size=Quantity(most_mm, "mm"))


def _met_by(brief: Brief, slots: Sequence[Slot], figures: TenderFigures, catalog: Sequence[Product]) -> MetBy:
    meeting = [each for slot in slots for each in slot.fitting if _meets(each, figures)]
    if all(each.is_estimate for each in meeting):
        tried = replace(slots[0], duties=slots[0].duties[:1], candidates=[], unmeasured=[])
        add_products(tried, brief.network, catalog)
        meeting += [each for each in tried.candidates if _meets(each, figures)]
    return "none" if not meeting else "generic" if all(each.is_estimate for each in meeting) else "product"


def _meets(candidate: Candidate, figures: TenderFigures) -> bool:
    found, most_pa = candidate.performance, figures["pressure_drop_pa"]
    return bool(
        found.loss is not None
        and found.noise is not None
        and (np.asarray(found.loss.values) + ROUNDING >= figures["attenuation_db"]).all()
        and (np.asarray(found.noise.values) - ROUNDING <= figures["generated_lw_db"]).all()
        and (most_pa is None or found.drop_pa / candidate.duties[0].drop_factor - ROUNDING <= most_pa)
    )

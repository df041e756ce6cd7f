"""What a candidate costs: its price or, without prices, its volume."""

from collections.abc import Mapping, Sequence

from ductnoise.engine.read.faults import DesignError, Fault
from ductnoise.engine.selection._candidates import Candidate, Slot
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.engine.selection.records import CostBasis
from ductnoise.i18n import Message


def cost_of(candidate: Candidate, basis: str) -> float | None:
    return candidate.option.cost if basis == "price" else candidate.volume_m3


def settle_basis(
    slots: Sequence[Slot], chosen: Mapping[str, str | None], *, needed: bool
) -> tuple[CostBasis, list[Remark]]:
    """Choose "price" if every open slot has a priced candidate, or else "volume"."""
    open_slots = [slot for slot in slots if slot.fitting and not slot.part.locked]
    basis: CostBasis
    for basis in ("price", "volume"):
        if all(any(cost_of(each, basis) is not None for each in slot.fitting) for slot in open_slots):
            break
    else:
        if not needed:
            return "price", []
        message = Message("Give the options a price, or a length so that they can be compared by volume.")
        raise DesignError(
            [
                Fault("missing", slot.part.id, "options.0.cost" if slot.part.options else "options", message)
                for slot in open_slots
                if all(each.option.cost is None for each in slot.fitting)
            ]
        )
    remarks = []
    if basis == "volume":
        message = Message("Prices are missing, so silencers are compared by volume.")
        remarks.append(Remark("cost_is_volume", message))
    if not needed:
        return basis, remarks
    if unknown := [c.option.title for slot in open_slots for c in slot.fitting if cost_of(c, basis) is None]:
        if basis == "price":
            message = Message("Not tried, for want of a price: {names}.", names=listed(unknown))
        else:
            message = Message("Not tried, for want of a length: {names}.", names=listed(unknown))
        remarks.append(Remark("cost_unknown", message))
    kept = [
        (s.part, c)
        for s in slots
        if s.part.locked
        for c in s.candidates
        if c.option.id == chosen.get(s.part.id)
    ]
    if free := [part for part, candidate in kept if cost_of(candidate, basis) is None]:
        message = Message(
            "The total leaves out these locked silencers: {names}.", names=listed(p.title for p in free)
        )
        remarks.append(Remark("locked_cost_unknown", message, [part.id for part in free]))
    return basis, remarks

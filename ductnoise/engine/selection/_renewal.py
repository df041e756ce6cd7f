"""Options that were copied from a catalog whose figures have since changed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ductnoise.engine.plain import Json
from ductnoise.engine.read.elements.silencer import Option, Silencer
from ductnoise.engine.read.elements.silencer_data import SilencerData
from ductnoise.engine.read.walk import items
from ductnoise.engine.selection._edits import raw_elements, with_fields
from ductnoise.engine.selection._products import Product

#: Outdated copies as they would now be, by the silencer's id and the option's (None for its own data).
Current = Mapping[tuple[str, str | None], Json]
_DESIGNERS_FIELDS = ("name", "note", "face_mm", "length_m", "cost")  # these stay unless the product has them


@dataclass(frozen=True)
class Renewal:
    design: Json
    renewed: list[tuple[Silencer, Option]]  # options of open slots, which now have the current figures
    outdated: list[Silencer]  # locked slots and fixed silencers, which selection may not change


def renew(
    design: Json, silencers: Sequence[Silencer], catalog: Sequence[Product], current: Current
) -> Renewal:
    """Bring the options of open slots up to date, from `current` or else from their product in `catalog`."""
    products = {_origin(product.option): product.option for product in catalog}
    elements, fields, renewed, outdated = raw_elements(design), {}, [], []
    for part in silencers:
        raw_options = items(elements[part.id], "options")
        changed = {
            option.id: now
            for option, raw in zip(part.options or (), raw_options, strict=True)
            if (now := current.get((part.id, option.id)) or _from_product(part, option, raw, products))
        }
        if (part.id, None) in current or (part.locked and part.chosen in changed):
            outdated.append(part)
        elif changed and not part.locked:
            fields[part.id] = {"options": [changed.get(raw["id"], raw) for raw in raw_options]}
            renewed += [(part, option) for option in part.options or () if option.id in changed]
    return Renewal(with_fields(design, fields) if fields else design, renewed, outdated)


def _origin(option: Option) -> tuple[str, str]:
    return ("entry", str(option.catalog.id)) if option.catalog else ("id", option.id)


def _from_product(
    slot: Silencer, option: Option, raw: Json, products: Mapping[tuple[str, str], Option]
) -> Json | None:
    product = products.get(_origin(option))
    if product is None:
        return None
    kept = {name: raw[name] for name in _DESIGNERS_FIELDS if name in raw}
    now = kept | product.model_dump(exclude_unset=True, exclude_none=True) | {"id": option.id}
    if option.catalog and product.catalog:
        return now if option.catalog.digest != product.catalog.digest else None
    # Without a reference, a shared id is the only sign of a copy, and only in a slot that draws on the catalog.
    fresh = Option.model_validate(now)
    differs = any(getattr(fresh, name) != getattr(option, name) for name in SilencerData.model_fields)
    return now if differs and slot.space_mm is not None else None

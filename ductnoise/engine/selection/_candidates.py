"""What may go in each slot, and what each candidate does at the slot's airflow."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from pydantic import ValidationError

from ductnoise.acoustics import silencers
from ductnoise.engine.plain import Json
from ductnoise.engine.read.elements.silencer import Option, Silencer, Space
from ductnoise.engine.read.faults import DesignError, Fault, from_validation
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.resolve.performance import Duty, Performance, duty_at, performance
from ductnoise.engine.selection._edits import free_id
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.i18n import Message

MAX_CANDIDATES = 100_000
SPLITTER_MM = 200
_SPLITTER_GAPS_MM = (75, 100, 150, 200)
_SPLITTER_LENGTHS_MM = (600, 900, 1200, 1500, 1800, 2400, 3000)
_WIDEST = 2.0  # times the duct's side, where the space is not stated
_LONGEST_MM = 3000.0
_SMALLEST_FACE = 0.8  # times the duct's area
_FACE_STEPS = (0, 1 / 3, 2 / 3, 1)  # from the duct's size to the space's


def generic_splitters() -> list[dict[str, Any]]:
    """A range of splitter silencers whose figures are all estimates, as a catalog for `select_silencers`."""
    return [
        {"id": f"splitter_{gap}_{length}", "splitter_gap_mm": gap, "length_m": length / 1000}
        for gap in _SPLITTER_GAPS_MM
        for length in _SPLITTER_LENGTHS_MM
    ]


@dataclass(frozen=True)
class Product:
    """A catalog's silencer. A round one fits only a duct of its diameter."""

    option: Option
    diameter_mm: float | None

    @classmethod
    def read(cls, raw: Mapping[str, Any]) -> "Product":
        fields = dict(raw)
        diameter_mm = fields.pop("diameter_mm", None)
        try:
            option = Option.model_validate(fields)
        except ValidationError as error:
            at = str(raw.get("id"))
            raise DesignError([from_validation(e, at, e["loc"], ()) for e in error.errors()]) from None
        return cls(option, diameter_mm)


@dataclass(frozen=True)
class Candidate:
    option: Option
    performance: Performance
    volume_m3: float | None
    from_catalog: bool

    @property
    def drop_pa(self) -> float:
        return 0.0 if math.isnan(self.performance.drop_pa) else self.performance.drop_pa

    @property
    def lacks_data(self) -> bool:
        return self.performance.noise is None or math.isnan(self.performance.drop_pa)

    @property
    def is_estimate(self) -> bool:
        loss, entry = self.performance.loss, self.option.catalog
        return (loss is not None and loss.method.estimate) or (entry is not None and entry.estimate)

    @property
    def is_known_at_this_flow(self) -> bool:
        """Whether its self-noise and pressure drop were scaled to the slot, and from a test that is near enough."""
        option = self.option
        fastest = max((test.velocity_m_s for test in option.tests), default=math.inf)
        scaled = option.generated_lw_db is None and option.pressure_drop_pa is None and not self.lacks_data
        return scaled and self.performance.velocity_m_s <= fastest * silencers.SCALING_RANGE.high

    def as_json(self) -> Json:
        return self.option.model_dump(exclude_unset=True)


@dataclass
class Slot:
    element: int
    part: Silencer
    candidates: list[Candidate] = field(default_factory=list)
    held_back: list[str] = field(default_factory=list)  # products that fit but whose data are too thin
    takes_catalog: bool = False


def gather_slots(network: Network, catalog: Sequence[Product]) -> list[Slot]:
    """A slot draws on the catalog if it states its space or lists no options."""
    slots = []
    for i, part in enumerate(network.elements):
        if not (isinstance(part, Silencer) and part.is_slot):
            continue
        slot, duty = Slot(i, part), duty_at(network, i)
        slot.candidates = [_candidate(option, duty, from_catalog=False) for option in part.options or ()]
        slot.takes_catalog = (
            bool(catalog) and not part.locked and (part.space_mm is not None or not part.options)
        )
        if slot.takes_catalog:
            _add_products(slot, duty, network.section_mm[i].tolist(), catalog)
        slots.append(slot)
        if sum(len(each.candidates) for each in slots) > MAX_CANDIDATES:
            message = Message(
                "There are more than {count:,} candidates. State the slots' space, or use fewer slots.",
                count=MAX_CANDIDATES,
            )
            raise DesignError([Fault("too_long", part.id, "space_mm", message)])
    return slots


def candidate_remarks(slots: Sequence[Slot], proposed: Mapping[str, str]) -> Iterator[Remark]:
    """`proposed` has the id of each proposed slot, by the element that it follows."""
    empty = {slot.part.id: slot.part for slot in slots if not slot.candidates and not slot.part.locked}
    # A proposed slot that stays empty is in no design, so its own id would tell the reader nothing.
    if places := [place for place, name in proposed.items() if empty.pop(name, None)]:
        message = Message("No candidate fits the duct after: {names}.", names=listed(places))
        yield Remark("no_candidates", message, places)
    if bare := list(empty.values()):
        message = Message(
            "No candidate fits these slots: {names}.", names=listed(part.title for part in bare)
        )
        yield Remark("no_candidates", message, [part.id for part in bare])
    if open_ended := [s.part for s in slots if s.takes_catalog and None in _stated(s.part.space_mm)]:
        message = Message(
            "Where a slot does not state its space, up to twice the duct's width and height and a length of 3 m "
            "are assumed. Transitions are not counted."
        )
        yield Remark("space_assumed", message, [part.id for part in open_ended])
    if held_back := [name for slot in slots for name in slot.held_back]:
        message = Message(
            "Not tried where their self-noise or pressure drop at the slot's airflow is unknown: {names}.",
            names=listed(held_back),
        )
        yield Remark("thin_data_left_out", message)


def _candidate(option: Option, duty: Duty, *, from_catalog: bool) -> Candidate:
    area_m2 = math.prod(option.face_mm) / 1e6 if option.face_mm else duty.area_m2
    volume_m3 = area_m2 * option.length_m if option.length_m and not math.isnan(area_m2) else None
    return Candidate(option, performance(option, duty), volume_m3, from_catalog)


def _stated(space: Space | None) -> tuple[float | None, float | None, float | None]:
    return (space.width, space.height, space.length) if space else (None, None, None)


def _add_products(slot: Slot, duty: Duty, section_mm: list[float], catalog: Sequence[Product]) -> None:
    width, height, diameter = section_mm
    duct = (width, height) if math.isnan(diameter) else (diameter, diameter)
    stated = _stated(slot.part.space_mm)
    space = (stated[0] or _WIDEST * duct[0], stated[1] or _WIDEST * duct[1])
    offered = {_identity(each.option) for each in slot.candidates}
    taken = {each.option.id for each in slot.candidates}
    found = []
    for product in catalog:
        option = product.option
        if (option.length_m or 0) * 1000 > (stated[2] or _LONGEST_MM) + 1e-6:
            continue
        for face in _faces(product, duct, space, duty.area_m2, diameter):
            resized = face is not None and face != option.face_mm
            stem = f"{option.id}_{face[0]:g}x{face[1]:g}" if face and resized else option.id
            sized = option.model_copy(
                update={"id": free_id(stem, taken)} | ({"face_mm": face} if resized else {})
            )
            if _identity(sized) not in offered and not any(
                sized.data_faults(sized=not math.isnan(duty.area_m2))
            ):
                taken.add(sized.id)
                found.append(_candidate(sized, duty, from_catalog=True))
    # A silencer without self-noise or pressure drop would beat every honest one.
    known = [each for each in found if each.is_known_at_this_flow]
    kept = known or [each for each in found if each.lacks_data or not each.option.tests]
    slot.candidates += kept
    kept_ids = {each.option.id for each in kept}
    slot.held_back = [each.option.title for each in found if each.option.id not in kept_ids]


def _identity(option: Option) -> object:
    """The same for an option that an earlier run put in the slot and for the product it came from."""
    origin = option.catalog and (option.catalog.id, option.catalog.digest)
    generic = option.splitter_gap_mm and (option.splitter_gap_mm, option.length_m, option.cost)
    return origin or generic or option.id, option.face_mm and tuple(option.face_mm)


def _faces(
    product: Product,
    duct: tuple[float, float],
    space: tuple[float, float],
    area_m2: float,
    diameter_mm: float,
) -> list[list[float] | None]:
    """The face sizes in which a product fits a slot; None is the duct's own section. NaN sizes limit nothing."""
    option = product.option
    if option.face_mm:
        turned = [option.face_mm, option.face_mm[::-1]]
        fits = any(not (width > space[0] or height > space[1]) for width, height in turned)
        too_small = math.prod(option.face_mm) / 1e6 < _SMALLEST_FACE * area_m2
        return [option.face_mm] if fits and not too_small else []
    if product.diameter_mm is not None and not abs(product.diameter_mm - diameter_mm) < 1:
        return []
    if option.splitter_gap_mm is None or option.cost is not None:  # one price cannot hold for every size
        return [] if duct[0] > space[0] or duct[1] > space[1] else [None]
    if math.isnan(sum(space)):
        return []
    module = SPLITTER_MM + option.splitter_gap_mm
    faces = set()
    for step in _FACE_STEPS:
        width, height = np.fmin(duct, space) * (1 - step) + np.array(space) * step
        modules = min(math.ceil(width / module - 1e-9), math.floor(space[0] / module + 1e-9))
        if modules:
            faces.add((modules * module, float(min(math.ceil(height / 50 - 1e-9) * 50, space[1]))))
    return [list(face) for face in sorted(faces)]

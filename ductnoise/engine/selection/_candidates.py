"""What may go in each slot, and what each candidate does at the slot's duty in each scenario."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ductnoise.acoustics import silencers
from ductnoise.engine.checks import Misfit, duct_sides_mm, misfit, misfit_in_place
from ductnoise.engine.plain import Json
from ductnoise.engine.read.elements.silencer import Option, Silencer, Space
from ductnoise.engine.read.faults import DesignError, Fault
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.resolve.performance import Duty, Performance, duty_at, performance
from ductnoise.engine.selection._edits import free_id
from ductnoise.engine.selection._products import Product, faces, is_rectangular, takes_rectangular
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.i18n import N_, Message, Quantity

MAX_CANDIDATES = 100_000
_WIDEST = 2.0  # times the duct's side, where the space is not stated
_LONGEST_MM = 3000.0


@dataclass(frozen=True)
class Candidate:
    option: Option
    performances: list[Performance]  # at its duty in each scenario
    volume_m3: float | None
    from_catalog: bool
    duties: Sequence[Duty]
    misfit: Misfit | None = None  # only a slot's own option is a candidate although it may not fit

    @property
    def performance(self) -> Performance:
        """In the design as drawn."""
        return self.performances[0]

    @property
    def diameter_mm(self) -> float | None:
        """Of a round one. A generic one takes the duct's."""
        if self.option.round_lining_mm and not self.option.face_diameter_mm:
            return round(math.sqrt(4 * self.duties[0].area_m2 / math.pi) * 1000, 3)
        return self.option.face_diameter_mm

    @property
    def knows_drop(self) -> bool:
        return not math.isnan(self.performance.drop_pa)

    @property
    def knows_noise(self) -> bool:
        return any(each.noise is not None for each in self.performances)

    @property
    def lacks_data(self) -> bool:
        return not (self.knows_noise and self.knows_drop)

    @property
    def is_estimate(self) -> bool:
        loss, entry = self.performance.loss, self.option.catalog
        return (loss is not None and loss.method.estimate) or (entry is not None and entry.estimate)

    @property
    def is_known_at_this_flow(self) -> bool:
        """Whether its self-noise and pressure drop were scaled to the slot, and from a test that is near enough."""
        option = self.option
        fastest = max((test.velocity_m_s for test in option.tests), default=math.inf)
        velocity_m_s = max(each.velocity_m_s for each in self.performances)
        if self.lacks_data or velocity_m_s > fastest * silencers.SCALING_RANGE.high:
            return False
        if option.generated_lw_db is None and option.pressure_drop_pa is None:
            return True
        rated_m3h, most_m3h = option.rated_flow_m3h, max(duty.flow_m3h for duty in self.duties)
        return rated_m3h is not None and most_m3h <= rated_m3h * silencers.SCALING_RANGE.high

    def as_json(self) -> Json:
        return self.option.model_dump(exclude_unset=True)


@dataclass
class Slot:
    element: int
    part: Silencer
    space: Space  # its own, no longer than the request allows
    duties: list[Duty]  # in each scenario
    candidates: list[Candidate] = field(default_factory=list)
    held_back: list[str] = field(default_factory=list)  # products that fit but whose data are too thin
    unmeasured: list[str] = field(default_factory=list)  # products that lack a size which the space limits
    takes_catalog: bool = False

    @property
    def fitting(self) -> list[Candidate]:
        return [each for each in self.candidates if each.misfit is None]


def draws_on_catalog(slot: Silencer) -> bool:
    return not slot.locked and (slot.space_mm is not None or not slot.options)


def gather_slots(
    networks: Sequence[Network],
    catalog: Sequence[Product],
    max_length_mm: float | None,
    kept: Collection[str],
) -> list[Slot]:
    """A slot draws on the catalog if it states its space or lists no options. Those in `kept` count as fixed."""
    slots, network = [], networks[0]
    for i, part in enumerate(network.elements):
        if not (isinstance(part, Silencer) and part.is_slot) or part.id in kept:
            continue
        duties = [duty_at(each, i) for each in networks]
        slot = Slot(i, part, _limited(part.space_mm or Space(), max_length_mm), duties)
        slot.candidates = [
            _candidate(
                option, duties, from_catalog=False, misfit=misfit_in_place(option, slot.space, network, i)
            )
            for option in part.options or ()
        ]
        slot.takes_catalog = bool(catalog) and draws_on_catalog(part)
        if slot.takes_catalog:
            add_products(slot, network, catalog)
        slots.append(slot)
        if sum(len(each.candidates) for each in slots) > MAX_CANDIDATES:
            message = Message(
                "There are more than {count:,} candidates. State the slots' space, or use fewer slots.",
                count=MAX_CANDIDATES,
            )
            raise DesignError([Fault("too_many", part.id, "space_mm", message)])
    return slots


def candidate_remarks(slots: Sequence[Slot], proposed: Mapping[str, str]) -> Iterator[Remark]:
    """`proposed` has the id of each proposed slot, by the element that it follows."""
    empty = {slot.part.id: slot.part for slot in slots if not slot.fitting and not slot.part.locked}
    # A proposed slot that stays empty is in no design, so its own id would tell the reader nothing.
    if places := [place for place, name in proposed.items() if empty.pop(name, None)]:
        message = Message("No candidate fits the duct after: {names}.", names=listed(places))
        yield Remark("no_candidates", message, places)
    if empty:
        yield Remark.naming("no_candidates", N_("No candidate fits these slots: {names}."), empty.values())
    yield from _misfit_remarks([slot for slot in slots if not slot.part.locked])
    yield from _assumed_space([slot for slot in slots if slot.takes_catalog])
    if held_back := [name for slot in slots for name in slot.held_back]:
        message = Message(
            "Not tried where their self-noise or pressure drop at the slot's airflow is unknown: {names}.",
            names=listed(held_back),
        )
        yield Remark("thin_data_left_out", message)


def _misfit_remarks(slots: Sequence[Slot]) -> Iterator[Remark]:
    misfits = [
        (slot.part, each.option, each.misfit) for slot in slots for each in slot.candidates if each.misfit
    ]
    if too_large := [(part, option) for part, option, why in misfits if why.certain]:
        message = Message(
            "Not tried, as they do not fit the space: {names}.", names=options_listed(too_large)
        )
        yield Remark("does_not_fit", message, list(dict.fromkeys(part.id for part, _ in too_large)))
    unmeasured = [option.title for _, option, why in misfits if not why.certain]
    if unmeasured := unmeasured + [name for slot in slots for name in slot.unmeasured]:
        message = Message(
            "Not tried, for want of a length or a face size to compare with the space: {names}.",
            names=listed(unmeasured),
        )
        yield Remark("size_unknown", message)


def options_listed(options: Iterable[tuple[Silencer, Option]]) -> Message | str:
    """Each option with its slot. One that was the silencer's own data has the same id, which is said once."""
    return listed(
        part.title if option.title == part.id else f"{option.title} ({part.title})"
        for part, option in options
    )


def _assumed_space(slots: Sequence[Slot]) -> Iterator[Remark]:
    if unbounded := [slot.part.id for slot in slots if slot.space.width is None or slot.space.height is None]:
        message = Message(
            "Where a slot does not state its width or height, up to twice the duct's is assumed. "
            "Transitions are not counted."
        )
        yield Remark("space_assumed", message, unbounded)
    if unbounded := [slot.part.id for slot in slots if slot.space.length is None]:
        message = Message(
            "Where a slot does not state its length, up to {length} is assumed.",
            length=Quantity(_LONGEST_MM, "mm"),
        )
        yield Remark("space_assumed", message, unbounded)


def _limited(space: Space, max_length_mm: float | None) -> Space:
    if max_length_mm is None:
        return space
    return space.model_copy(update={"length": min(space.length or math.inf, max_length_mm)})


def _candidate(
    option: Option, duties: Sequence[Duty], *, from_catalog: bool, misfit: Misfit | None = None
) -> Candidate:
    area_m2 = math.prod(option.face_mm) / 1e6 if option.face_mm else duties[0].area_m2
    if option.face_diameter_mm:
        area_m2 = math.pi / 4 * (option.face_diameter_mm / 1000) ** 2
    if option.round_lining_mm:
        area_m2 = math.pi * (math.sqrt(area_m2 / math.pi) + option.round_lining_mm / 1000) ** 2
    volume_m3 = area_m2 * option.length_m if option.length_m and not math.isnan(area_m2) else None
    performances = [performance(option, duty) for duty in duties]
    return Candidate(option, performances, volume_m3, from_catalog, duties, misfit)


def add_products(slot: Slot, network: Network, catalog: Sequence[Product]) -> None:
    duct, diameter_mm = duct_sides_mm(network, slot.element), float(network.section_mm[slot.element, 2])
    has_section = not any(math.isnan(duty.area_m2) for duty in slot.duties)
    widest = (slot.space.width or _WIDEST * duct[0], slot.space.height or _WIDEST * duct[1])
    offered = {_identity(each.option): each for each in slot.candidates}
    taken = {each.option.id for each in slot.candidates}
    found, copied = [], []  # the copied ones are among the slot's options already
    for product in catalog:
        option = product.option
        if (option.length_m or 0) * 1000 > (slot.space.length or _LONGEST_MM) + 1e-6:
            continue
        has_ducts_section = product.diameter_mm is not None or option.is_generic
        for face in faces(product, duct, widest, slot.duties[0].area_m2, diameter_mm):
            sized = option
            if face is not None and face != option.face_mm:
                sized = option.model_copy(
                    update={"id": f"{option.id}_{face[0]:g}x{face[1]:g}", "face_mm": face}
                )
            if any(sized.data_faults(sized=has_section)):
                continue
            if why := misfit(sized, slot.space, duct if has_ducts_section else None):
                slot.unmeasured += [] if why.certain else [option.title]
                continue
            if _identity(sized) in offered:
                copied.append(offered[_identity(sized)])
                continue
            sized = sized.model_copy(update={"id": free_id(sized.id, taken)})
            taken.add(sized.id)
            found.append(_candidate(sized, slot.duties, from_catalog=True))
    round_one_fits = any(
        each.is_known_at_this_flow and not is_rectangular(each.option) for each in (*found, *copied)
    )
    if not takes_rectangular(diameter_mm, round_one_fits=round_one_fits):
        found = [each for each in found if not is_rectangular(each.option)]
    # A silencer without self-noise or pressure drop would beat every honest one.
    if any(each.is_known_at_this_flow for each in (*found, *copied)):
        kept = [each for each in found if each.is_known_at_this_flow]
    else:
        kept = [each for each in found if each.lacks_data or not each.option.tests]
    slot.candidates += kept
    kept_ids = {each.option.id for each in kept}
    slot.held_back = [each.option.title for each in found if each.option.id not in kept_ids]


def _identity(option: Option) -> object:
    """The same for an option that an earlier run put in the slot and for the product it came from."""
    origin = option.catalog and (option.catalog.id, option.catalog.digest)
    generic = option.is_generic and (
        option.splitter_gap_mm,
        option.round_lining_mm,
        option.length_m,
        option.cost,
    )
    return origin or generic or option.id, option.face_mm and tuple(option.face_mm)

"""The equipment schedule: each machine and VAV box as one thing, with its duty and sound in every case."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.levels import dba, to_db, to_power
from ductnoise.engine.build.assumed_bands import marked
from ductnoise.engine.plain import exact, tenths
from ductnoise.engine.read.elements.vav import Vav
from ductnoise.engine.read.fields import OUTSIDE, field_label
from ductnoise.engine.read.machines import PORTS, Machine, RooftopUnit
from ductnoise.engine.report.boxes import CatalogueNc, catalogue_ratings
from ductnoise.engine.report.one_case import OneCase
from ductnoise.engine.report.served import space_names, spaces_served, worst_receiver
from ductnoise.engine.report.summaries import ReceiverVerdict, Status
from ductnoise.engine.report.wording import Spectrum, Text, chosen_label, listed, phrase
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.workings import Term
from ductnoise.i18n import N_, Message


class OpeningSound(TypedDict):
    """The sound power that the calculation uses: unweighted, at the duty, and after any adjustment."""

    key: str
    label: Text
    lw_db: Spectrum
    dba: float | None
    flow_m3h: float | None
    """Through this opening's ducts; null for a casing and for the sound outdoors."""
    extrapolated: list[int]
    """The bands, from 0 for 63 Hz, that the maker leaves out and that were filled in from their neighbours."""


class _Sound(NamedTuple):
    key: str
    label: Message
    power: Floats
    terms: Sequence[Term]
    flow_m3h: float | None = None


class _Running(TypedDict):
    is_off: bool
    speed: str | None
    flow_m3h: float | None
    pressure_pa: float | None
    sound: list[OpeningSound]
    catalogue_nc: CatalogueNc | None


class EquipmentDuty(_Running):
    cases: list[str]
    case_names: Text  # empty if it holds in every case


class WorstRoom(TypedDict):
    """Its rating is of all that it hears, in its governing case."""

    id: str
    name: str
    case: str | None
    rating_label: str | None
    criterion: str | None
    status: Status


class _Unit(TypedDict):
    kind: str
    kind_label: Text
    model: str | None
    width_mm: float | None
    height_mm: float | None
    diameter_mm: float | None
    duties: list[EquipmentDuty]


class EquipmentLine(_Unit):
    ids: list[str]
    tags: list[str]
    quantity: int
    rooms: list[Text]  # where they stand
    worst_room: WorstRoom | None  # among those that they serve, or stand in or above


def equipment_schedule(
    cases: Sequence[OneCase], receivers: Mapping[str, ReceiverVerdict]
) -> list[EquipmentLine]:
    """Of a valid design: the machines, then the boxes. Those alike in every case share a line."""
    solution, network = cases[0].running, cases[0].running.network
    boxes = [box for i in network.kinds.get(Vav, ()) if isinstance(box := network.elements[i], Vav)]
    parts: list[Machine | Vav] = [*solution.effects.running.machines.values(), *boxes]
    running = [dict(_running(case.running)) if parts else {} for case in cases]
    alike: dict[str, tuple[_Unit, list[Machine | Vav]]] = {}
    for part in parts:
        if all(part.id in each for each in running):
            unit = _unit(solution, part, _duties(cases, [each[part.id] for each in running]))
            alike.setdefault(repr(unit), (unit, []))[1].append(part)
    return [
        {
            "ids": [part.id for part in some],
            "tags": [part.title for part in some],
            "quantity": len(some),
            **unit,
            "rooms": list({str(place): place for part in some for place in _place(solution, part)}.values()),
            "worst_room": _worst_room(solution, some, receivers),
        }
        for unit, some in alike.values()
    ]


def _unit(solution: Solution, part: Machine | Vav, duties: list[EquipmentDuty]) -> _Unit:
    network, label = solution.network, phrase(part.label)
    width, height, diameter = (
        exact(network.section_mm[network.index[part.id]]) if isinstance(part, Vav) else [None] * 3
    )
    variant = next((field for field in ("box_type", "mounting") if field in type(part).model_fields), None)
    return {
        "kind": part.kind_key,
        "kind_label": Message("{name} ({what})", name=label, what=chosen_label(part, variant))
        if variant
        else label,
        "model": part.model or (part.catalog.name if part.catalog else None),
        "width_mm": width,
        "height_mm": height,
        "diameter_mm": diameter,
        "duties": duties,
    }


def _duties(cases: Sequence[OneCase], running: Sequence[_Running]) -> list[EquipmentDuty]:
    alike: dict[str, tuple[_Running, list[OneCase]]] = {}
    for case, each in zip(cases, running, strict=True):
        alike.setdefault(repr(each), (each, []))[1].append(case)
    return [
        {
            "cases": [case.id for case in some if case.id],
            "case_names": listed([case.name for case in some]) if len(alike) > 1 else "",
            **each,
        }
        for each, some in alike.values()
    ]


def _running(solution: Solution) -> Iterator[tuple[str, _Running]]:
    network = solution.network
    radiated = {
        link.part.id: link
        for link in solution.graph.links.values()
        if link.start is None and isinstance(link.part, Vav)
    }
    rated, faulty = catalogue_ratings(solution), {fault.at for fault in solution.faults}
    for name, duty in solution.effects.running.duties.items():
        if name not in faulty:
            sound = _machine_sound(solution, duty.machine)
            row = duty.row
            flow_m3h = (row.flow_m3h if row else None) if duty.flow_m3h is None else duty.flow_m3h
            pressure_pa = row.pressure_pa if row else duty.pressure_pa or None
            yield name, _state(sound, row.speed if row else None, flow_m3h, pressure_pa, None)
    for i in network.kinds.get(Vav, ()):
        box = network.elements[i]
        if solution.sound[i]:
            flow_m3h, terms = float(network.flow_m3h[i]), solution.effects.terms(i)
            sound = [
                _Sound("discharge", phrase(N_("Discharge Lw")), solution.effects.noise[i], terms, flow_m3h)
            ]
            if link := radiated.get(box.id):
                sound.append(
                    _Sound("radiated", phrase(N_("Radiated Lw")), solution.power[link.node], link.terms)
                )
            yield box.id, _state(sound, None, flow_m3h, box.pressure_drop_pa, rated.get(i))


def _machine_sound(solution: Solution, machine: Machine) -> list[_Sound]:
    """An opening that starts a system sends what its fan does."""
    running, network = solution.effects.running, solution.network
    duty, fans = running.duties[machine.id], running.fans_of_machine[machine.id]
    change, share = running.following(machine.id, fans)
    found = []
    for field in machine.spectra:
        if not duty.has(field):
            continue
        label, given = phrase(field_label(machine, field)), marked([duty.term(field)], machine)
        if ducts := [i for i in fans if PORTS[network.system(i).airflow] == field]:
            flow_m3h = float(network.flow_m3h[ducts].sum())
            found.append(_Sound(field, label, solution.effects.noise[ducts[0]], given, flow_m3h))
        elif field not in PORTS.values():
            terms = change.applied(duty.term(field)) if duty.follows_fan_law(field) else [duty.term(field)]
            power = share * sum(to_power(term.values) for term in terms if term.role == "generated")
            found.append(_Sound(field, label, np.asarray(power), given))
    return found


def _state(
    sound: Sequence[_Sound],
    speed: str | None,
    flow_m3h: float | None,
    pressure_pa: float | None,
    catalogue_nc: CatalogueNc | None,
) -> _Running:
    heard: list[OpeningSound] = [
        {
            "key": key.removesuffix("_lw_db"),
            "label": label,
            "lw_db": tenths(to_db(power)),
            "dba": tenths(dba(to_db(power))),
            "flow_m3h": through_m3h and round(through_m3h, 1),
            "extrapolated": sorted(
                {band for term in terms if term.role == "generated" for band in term.extrapolated}
            ),
        }
        for key, label, power, terms, through_m3h in sound
        if power.any()
    ]
    # A box without sound data is silent too, but it carries air.
    is_off = not heard and (not flow_m3h or all(each.key != "discharge" for each in sound))
    return {
        "is_off": is_off,
        "speed": None if is_off else speed,
        "flow_m3h": 0 if is_off else flow_m3h and round(flow_m3h, 1),
        "pressure_pa": None if is_off else pressure_pa and round(pressure_pa, 1),
        "sound": heard,
        "catalogue_nc": catalogue_nc,
    }


def _stands_in(part: Machine | Vav) -> str | None:
    return part.casing_room if isinstance(part, Vav) else part.room


def _place(solution: Solution, part: Machine | Vav) -> list[Text]:
    over = part.above or (part.room if isinstance(part, RooftopUnit) else None)
    if over:
        return [Message("Above {room}", room=name) for name in space_names(solution, [over])]
    return space_names(solution, filter(None, [_stands_in(part)]))


def _worst_room(
    solution: Solution, parts: Sequence[Machine | Vav], receivers: Mapping[str, ReceiverVerdict]
) -> WorstRoom | None:
    network, spaces = solution.network, []
    for part in parts:
        starts = (
            [network.index[part.id]]
            if isinstance(part, Vav)
            else solution.effects.running.fans_of_machine[part.id]
        )
        spaces += [space for i in starts for space in spaces_served(network, i)]
        spaces += filter(
            None, [part.above or _stands_in(part), OUTSIDE if isinstance(part, RooftopUnit) else None]
        )
    if (name := worst_receiver(solution, spaces, receivers)) is None:
        return None
    found = receivers[name]
    return {
        "id": name,
        "name": found["name"],
        "case": found["case"],
        "rating_label": found["rating_label"],
        "criterion": found["criterion"],
        "status": found["status"],
    }

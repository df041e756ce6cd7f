"""The lines of the data checklist, numbered as in chapter 6 of the Japanese guide, and the parts each looks at."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ductnoise.engine.checks import _gaps
from ductnoise.engine.checks._data import service_rooms
from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.read.fields import OUTSIDE, Part
from ductnoise.engine.read.machines import Machine, RooftopUnit
from ductnoise.i18n import N_


class Item(NamedTuple):
    """One line of the checklist. With no `parts` to look at, its status is `without`."""

    key: str
    title: str
    wanted: str
    parts: Sequence[Part]
    gaps: Callable[[Survey, Part], Iterable[_gaps.Gap]] = _gaps.no_gaps
    without: _gaps.Status = "not_modelled"


def _elements(survey: Survey, *kinds: str) -> list[Part]:
    return [part for part, kind in zip(survey.network.elements, survey.kinds, strict=True) if kind in kinds]


def _is_outdoors(part: Part) -> bool:
    return OUTSIDE in (getattr(part, "room", None), getattr(part, "to", None))


def _plant_rooms(survey: Survey, service: set[str]) -> list[Part]:
    holding = {getattr(fan, "casing_room", None) for fan in _elements(survey, "fan")}
    holding |= {source.room for source in survey.solution.design.sources}
    holding -= {path.from_ for path in survey.solution.design.paths if path.kind_key == "ceiling"}
    return [room for room in survey.rooms if room.id in holding and room.id in service]


def indoor_items(survey: Survey) -> Iterator[Item]:
    design, service = survey.solution.design, service_rooms(survey)
    plant = _plant_rooms(survey, service)
    plant_ids = {room.id for room in plant}
    occupied = [room for room in survey.rooms if room.limit is not None or room.id not in service]
    passing = [part for part in survey.network.elements if getattr(part, "passes", None)]
    voids = [room for room in survey.rooms if room.id in service - plant_ids and room.limit is None]
    fans = [fan for fan in _elements(survey, "fan") if getattr(fan, "machine", None) is None]
    fanless = [
        system
        for system in design.systems
        if not any(part.kind_key == "fan" for part in system.elements)
        and not (system.elements and system.elements[0].generated_lw_db)
    ]
    paths = {
        kind: [path for path in design.paths if path.kind_key == kind and not _is_outdoors(path)]
        for kind in ("partition", "ceiling", "crosstalk", "open_windows", "grille", "transfer_boot")
    }
    backgrounds = [room for room in survey.rooms if room.background_lp_db is not None]
    yield Item(
        "A1",
        N_("Fan sound power"),
        N_("The maker's octave bands and their weighting; failing that, the type, airflow and pressure."),
        [*survey.effects.running.machines.values(), *fans, *fanless],
        _gaps.fan_gaps,
        "not_applicable" if design.systems else "not_modelled",
    )
    yield Item(
        "A2",
        N_("Plant rooms"),
        N_("Their size and any absorbent lining, for sound through their walls and into their ducts."),
        plant,
        _gaps.finish_gaps,
    )
    yield Item(
        "A3",
        N_("Walls between rooms"),
        N_("The construction or the transmission loss, above all round plant rooms."),
        [*paths["partition"], *paths["grille"], *paths["transfer_boot"]],
        _gaps.partition_gaps,
    )
    yield Item(
        "A4",
        N_("Duct layout"),
        N_("The size, length and airflow of each duct and fitting."),
        _elements(survey, "duct", "flex", "elbow", "transition", "branch", "chamber", "offtake", "custom"),
        _gaps.layout_gaps,
    )
    yield Item(
        "A5",
        N_("Duct walls and lagging"),
        N_("Where ducts pass through rooms and voids, above all before a silencer, and how they are lagged."),
        passing,
    )
    yield Item(
        "A6",
        N_("Silencers and their places"),
        N_("Where they fit and the pressure they may take; their loss, self-noise and pressure drop."),
        [part for part in _elements(survey, "silencer") if not _leads_outdoors(survey, part)],
        _gaps.silencer_gaps,
    )
    yield Item(
        "A7",
        N_("Volume dampers"),
        N_("Their kind and size, and the pressure that each must absorb."),
        _elements(survey, "damper"),
        _gaps.damper_gaps,
    )
    yield Item(
        "A8",
        N_("VAV units"),
        N_("The maker's sound power in octave bands."),
        _elements(survey, "vav"),
        _gaps.vav_gaps,
    )
    yield Item(
        "A9",
        N_("Outlets and inlets"),
        N_("Their type, size, airflow, number and position, and the maker's sound power."),
        [part for part in _elements(survey, "terminal") if not _is_outdoors(part)],
        _gaps.terminal_gaps,
    )
    yield Item(
        "A10",
        N_("Room criteria"),
        N_("The NC or the level that the client requires of each room."),
        occupied,
        _gaps.criterion_gaps,
    )
    yield Item(
        "A11", N_("The rooms"), N_("The length, width, height and use of each room that is judged."), occupied
    )
    yield Item(
        "A12",
        N_("Finishes of the rooms"),
        N_("The materials of walls, floor and ceiling, or a reverberation time."),
        occupied,
        _gaps.finish_gaps,
    )
    yield Item(
        "A13",
        N_("Ceiling voids"),
        N_("Their size and the kind of ceiling, for sound that comes down through it."),
        [*voids, *paths["ceiling"]],
        _gaps.finish_gaps,
    )
    yield Item(
        "A14",
        N_("Other noise"),
        N_("Extract fans, equipment in the room, traffic, and speech from other rooms through the ducts."),
        [
            *(
                source
                for source in design.sources
                if not (_is_outdoors(source) or isinstance(source, Machine))
            ),
            *paths["crosstalk"],
            *paths["open_windows"],
            *backgrounds,
        ],
        _gaps.source_gaps,
    )


def _leads_outdoors(survey: Survey, part: Part) -> bool:
    return survey.network.index[part.id] in survey.outdoor_routes


def outdoor_items(survey: Survey) -> Iterator[Item]:
    design = survey.solution.design
    receivers = design.site.receivers if design.site else []
    ends = [part for part in _elements(survey, "terminal") if _is_outdoors(part)]
    facades = [path for path in design.paths if _is_outdoors(path)]
    plant = [
        each
        for each in design.sources
        if _is_outdoors(each) or (isinstance(each, RooftopUnit) and each.site_position_m)
    ]
    emitters = [*ends, *facades, *plant]
    behind = {path.from_ for path in facades}
    routes = [survey.network.elements[i] for i in sorted(survey.outdoor_routes)]
    attenuators = [*(part for part in routes if part.kind_key == "silencer"), *_elements(survey, "louvre")]
    needed: _gaps.Status
    optional: _gaps.Status
    needed, optional = (
        ("missing", "not_modelled") if emitters or receivers else ("not_applicable", "not_applicable")
    )
    yield Item(
        "B1",
        N_("Receivers at the boundary"),
        N_("Their positions, and the windows of any neighbouring building."),
        receivers,
        without=needed,
    )
    yield Item(
        "B2",
        N_("Rooms behind a facade"),
        N_("Their size and any absorbent lining."),
        [room for room in survey.rooms if room.id in behind],
        _gaps.finish_gaps,
        optional,
    )
    yield Item(
        "B3",
        N_("Openings and plant outdoors"),
        N_("The size and position of each louvre, stack and machine."),
        emitters,
        _opening_gaps,
        needed,
    )
    yield Item(
        "B4",
        N_("Routes to the openings"),
        N_("The ducts and builder's shafts between the fan and the open air."),
        [part for part in routes if part.kind_key in ("duct", "flex", "elbow", "chamber")],
        _gaps.layout_gaps,
        optional,
    )
    yield Item(
        "B5",
        N_("Limits at the boundary"),
        N_("The zone and the hours of running. One boundary may cross several zones."),
        receivers,
        _gaps.criterion_gaps,
        needed,
    )
    yield Item(
        "B6",
        N_("Background noise outdoors"),
        N_("It is not added to a site receiver's level. An assessment by BS 4142 compares the two."),
        [each for each in receivers if each.assessment and each.assessment.method == "bs4142"],
        without=optional,
    )
    yield Item(
        "B7",
        N_("Silencers and louvres to the open air"),
        N_("Where they fit and the pressure they may take; their loss, self-noise and pressure drop."),
        attenuators,
        _gaps.silencer_gaps,
        optional,
    )
    yield Item(
        "B8",
        N_("Names of the openings"),
        N_("Where there are several, a name for each that the drawings use too."),
        emitters if len(emitters) > 1 else (),
        _gaps.name_gaps,
        "not_applicable",
    )


def _opening_gaps(survey: Survey, part: Part) -> Iterator[_gaps.Gap]:
    yield from _gaps.terminal_gaps(survey, part)
    yield from _gaps.partition_gaps(survey, part)
    yield from _gaps.source_gaps(survey, part)

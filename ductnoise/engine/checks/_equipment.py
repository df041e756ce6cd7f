"""What is left out of a machine or a box, or assumed of the void that it stands in."""

from collections.abc import Iterator

from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.read.elements.vav import Vav
from ductnoise.engine.read.fields import Part
from ductnoise.engine.read.machines import FanCoil, RooftopUnit
from ductnoise.engine.read.paths import Ceiling, Opening
from ductnoise.engine.workings import Check, Notice
from ductnoise.i18n import N_, Message, Quantity

SOUND_LEFT_OUT = Check(
    "equipment_sound_left_out",
    N_("Part of a machine's or a box's sound is left out"),
    N_("It is taken to be negligible. If it is not, enter its sound power and say where the unit stands."),
    "assumption",
)
FAN_NEVER_RATED = Check(
    "box_fan_never_rated",
    N_("A parallel box's fan is never rated"),
    N_("Heating is often the louder duty. Enter the fan's spectra, and add a case in which the fan runs."),
)
NO_WAY_FOR_AIR = Check(
    "void_without_opening",
    N_("Air is drawn from a void that has no grille or boot"),
    N_(
        "Sound leaves by the way that the air comes in, and that often governs. "
        "Add a return grille or a transfer boot from the void to the room."
    ),
)
VOID_ASSUMED = Check(
    "void_assumed",
    N_("A ceiling void has the typical figures that a new one starts with"),
    N_("The ceiling often governs the room below. Enter the real void and ceiling, or confirm these."),
    "assumption",
)
# What the editor gives a new void: see static/src/editor/changes/voids.ts.
_USUAL_HEIGHT_M = 0.9
_USUAL_ABSORPTION = 0.2
_USUAL_CEILING = "mineral_fibre_16_heavy"


def equipment_notices(survey: Survey) -> Iterator[Notice]:
    yield from _sound_left_out(survey)
    yield from _unrated_fans(survey)
    yield from _closed_voids(survey)
    yield from _assumed_voids(survey)


def _sound_left_out(survey: Survey) -> Iterator[Notice]:
    """A casing with a place but no sound is a fault, and one with sound but no place has its own warning."""
    casing, faulty = Message("Its casing's sound is not counted."), {f.at for f in survey.solution.faults}
    for name, duty in survey.effects.running.duties.items():
        if name in faulty:
            continue
        is_on_roof = isinstance(duty.machine, RooftopUnit)
        if not duty.has("casing_lw_db"):
            roof = Message("Its casing's sound through the roof is not counted.")
            yield Notice(SOUND_LEFT_OUT, name, roof if is_on_roof else casing, "casing_lw_db")
        if is_on_roof and not duty.has("outdoor_lw_db"):
            yield Notice(SOUND_LEFT_OUT, name, Message("Its sound outdoors is not counted."), "outdoor_lw_db")
    for box in survey.batch("vav").parts:
        if (box.ratings or box.generated_lw_db) and box.casing_room is None and not box.has_casing_sound:
            yield Notice(SOUND_LEFT_OUT, box.id, casing, "casing_room")


def _unrated_fans(survey: Survey) -> Iterator[Notice]:
    if survey.network.operation.case is not None:
        return
    for box in survey.batch("vav").parts:
        if box.box_type == "parallel" and not box.fan_running and not _runs_in_a_case(survey, box):
            message = Message("Its fan runs in no case, so only its primary air is heard.")
            yield Notice(FAN_NEVER_RATED, box.id, message, "fan_running")


def _runs_in_a_case(survey: Survey, box: Vav) -> bool:
    return any(case.set.get(box.id, {}).get("fan_running") for case in survey.solution.design.cases)


def _open_inlets(survey: Survey) -> Iterator[tuple[Part, str | None]]:
    """Each part that draws air from the space round it, and that space."""
    terminals = survey.batch("terminal")
    yield from ((end, end.room) for end in terminals.where(~survey.network.forward[terminals.index]).parts)
    for box in survey.batch("vav").parts:
        if box.box_type != "single_duct":
            yield box, box.casing_room
    for machine in survey.effects.running.machines.values():
        if isinstance(machine, FanCoil) and machine.mounting == "concealed":
            yield machine, machine.room


def _closed_voids(survey: Survey) -> Iterator[Notice]:
    paths, spaces = survey.solution.design.paths, survey.solution.spaces
    closed = {path.from_ for path in paths if isinstance(path, Ceiling)}
    closed -= {path.from_ for path in paths if isinstance(path, Opening)}
    for part, void in _open_inlets(survey) if closed else ():
        if void in closed and void in spaces.index:
            message = Message(
                "It draws from {void}, which no grille or boot joins to a room.",
                void=spaces.rooms[spaces.index[void]].title,
            )
            yield Notice(NO_WAY_FOR_AIR, part.id, message)


def _assumed_voids(survey: Survey) -> Iterator[Notice]:
    ceilings = [path for path in survey.solution.design.paths if isinstance(path, Ceiling)]
    tiled = {path.from_ for path in ceilings if path.ceiling == _USUAL_CEILING}
    for void in (room for room in survey.rooms if room.role == "void"):
        if void.id in tiled:
            message = Message(
                "Its ceiling is taken to be mineral fibre tiles of {thickness}.", thickness=Quantity(16, "mm")
            )
            yield Notice(VOID_ASSUMED, void.id, message)
        if void.height_m == _USUAL_HEIGHT_M:
            message = Message("It is taken to be {height} high.", height=Quantity(_USUAL_HEIGHT_M, "m"))
            yield Notice(VOID_ASSUMED, void.id, message, "height_m")
        if void.absorption == _USUAL_ABSORPTION:
            message = Message("Its mean absorption is taken to be {mean:g}.", mean=_USUAL_ABSORPTION)
            yield Notice(VOID_ASSUMED, void.id, message, "absorption")

"""Data that are estimated, left out or at odds with the rest of the design."""

from collections.abc import Iterator
from functools import cache

from ductnoise.acoustics.tables import load_table
from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.read.elements.silencer_data import SilencerData
from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.read.machines import AirHandler, HeatRecoveryUnit
from ductnoise.engine.workings import Check, Notice
from ductnoise.i18n import N_, Message

FAN_ESTIMATED = Check(
    "fan_estimated",
    N_("A fan's sound power is estimated"),
    N_(
        "Every result downstream rests on it. Enter the maker's octave bands; if the maker is not yet "
        "chosen, the loudest candidate's."
    ),
    "assumption",
)
SILENCER_ESTIMATED = Check(
    "silencer_estimated",
    N_("A silencer's insertion loss is estimated"),
    N_(
        "The estimate sizes a space; that of a splitter may be 5 to 14 dB optimistic from 2 kHz. Enter a product's tested "
        "data."
    ),
    "assumption",
)
FLOW_NOISE_LEFT_OUT = Check(
    "flow_noise_left_out",
    N_("A damper's or a branch's noise is left out, on the way to a quiet room"),
    N_("At NC-35 and below it can govern. Switch its flow noise on, or enter its sound power."),
    "assumption",
)
TERMINAL_DIRECTION = Check(
    "terminal_type_direction",
    N_("A terminal's type is for air going the other way"),
    N_(
        "Outlets and inlets have different noise. Choose a type for this direction, or check the system's "
        "kind of air."
    ),
)
NO_CRITERION = Check(
    "no_criterion",
    N_("A room or receiver has no criterion"),
    N_(
        "It can neither pass nor fail. Give it a criterion or a use: corridors and lobbies need one too, "
        "above all beside plant rooms."
    ),
)
QUIET_ROOM_NC = 35.0


def data_notices(survey: Survey) -> Iterator[Notice]:
    yield from _estimates(survey)
    yield from _noise_left_out(survey)
    yield from _reversed_terminals(survey)
    yield from _without_criterion(survey)


def loss_is_estimated(data: SilencerData | None) -> bool:
    return data is not None and data.attenuation_db is None and not data.tested("attenuation_db")


def _estimates(survey: Survey) -> Iterator[Notice]:
    fans = survey.batch("fan")
    for part, forward in zip(fans.parts, survey.network.forward[fans.index].tolist(), strict=True):
        if part.machine is None and part.spectrum_field(forward) is None:
            yield Notice(
                FAN_ESTIMATED, part.id, Message("It comes from the fan's type, airflow and pressure.")
            )
    for part in survey.batch("silencer", "louvre").parts:
        if loss_is_estimated(part.data):
            yield Notice(SILENCER_ESTIMATED, part.id, Message("It is a generic silencer, not a product."))


def _noise_left_out(survey: Survey) -> Iterator[Notice]:
    for i in survey.indexes("damper", "branch"):
        part, r = survey.network.elements[i], survey.strictest_room[i]
        if not part.flow_noise and part.generated_lw_db is None and survey.room_nc[r] <= QUIET_ROOM_NC:
            message = Message(
                "It serves {room} ({criterion}).",
                room=survey.rooms[r].title,
                criterion=survey.criterion_of(r),
            )
            yield Notice(FLOW_NOISE_LEFT_OUT, part.id, message)


@cache
def _outlet_types() -> frozenset[str]:
    return frozenset(row["key"] for row in load_table("terminal_types").rows if row["use"] == "supply")


def _reversed_terminals(survey: Survey) -> Iterator[Notice]:
    terminals = survey.batch("terminal")
    for part, blows in zip(terminals.parts, survey.network.forward[terminals.index].tolist(), strict=True):
        # The table has no outdoor louvre, so any type may stand in for one.
        is_typed = part.terminal_type and part.rating is None
        if is_typed and part.room != OUTSIDE and (part.terminal_type in _outlet_types()) != blows:
            message = (
                Message("Air leaves the duct here, but the type is an inlet.")
                if blows
                else Message("Air enters the duct here, but the type is an outlet.")
            )
            yield Notice(TERMINAL_DIRECTION, part.id, message)


def _without_criterion(survey: Survey) -> Iterator[Notice]:
    solution = survey.solution
    unrated = [r for r, criterion in enumerate(solution.criteria) if criterion is None]
    if unrated:
        service = service_rooms(survey)
        for receiver in (solution.receivers[r] for r in unrated):
            if receiver.id not in service:
                yield Notice(NO_CRITERION, receiver.id, Message("Its level is calculated, but not judged."))


def service_rooms(survey: Survey) -> set[str]:
    """Plant rooms, enclosures and ceiling voids: they pass sound on or hold a fan, and no outlet supplies them."""
    terminals = survey.batch("terminal")
    supplied = set(terminals.where(survey.network.forward[terminals.index]).values("room"))
    passing = {room.id for room, feeds in zip(survey.rooms, survey.feeds_other_places, strict=True) if feeds}
    machines = survey.effects.running.machines.values()
    passing |= {
        each.room for each in machines if each.room and isinstance(each, AirHandler | HeatRecoveryUnit)
    }
    return (
        (passing - supplied) | survey.solution.helper_spaces | set(survey.batch("fan").values("casing_room"))
    )

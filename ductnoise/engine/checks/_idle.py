"""Values that cannot change a result, for a reason that lies outside their own part or is common to all kinds."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from ductnoise.acoustics.tables import load_table
from ductnoise.engine.build.elements import PHYSICS
from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.read.elements.silencer_data import SilencerData
from ductnoise.engine.read.fields import Part, field_label
from ductnoise.engine.workings import UNUSED_FIELD, Check, Notice
from ductnoise.i18n import N_, Message

CRITERION_DIFFERS = Check(
    "criterion_differs_from_use",
    N_("A room's criterion is not the usual one for its use"),
    N_("The criterion that is given applies. Clear it to take the use's, or clear the use."),
)


def idle_notices(survey: Survey) -> Iterator[Notice]:
    yield from _idle_switches(survey)
    yield from _fan_spectra(survey)
    yield from _listening(survey)
    yield from _uses(survey)


def _labels(part: Part, *fields: str) -> Message | str:
    labels = [field_label(part, field) for field in fields]
    return reduce(lambda first, second: Message("{first}, {second}", first=first, second=second), labels)


def _idle_switches(survey: Survey) -> Iterator[Notice]:
    """On a product without noise data the switch says that it is meant to be silent; a fan warns by itself."""
    has_effect = np.zeros(survey.network.size, dtype=bool)
    switchable = [kind for kind, physics in PHYSICS.items() if physics.estimates_flow_noise]
    has_effect[survey.batch(*switchable, "vav").index] = True
    has_effect &= ~survey.is_set("generated_lw_db")
    has_effect[survey.batch("fan").index] = True
    products = survey.batch("silencer", "louvre")
    has_effect[products.index] = [not _has_noise_data(part.data) for part in products.parts]
    message = Message("Flow noise is switched off, but none is estimated here.")
    for i in np.flatnonzero(~survey.is_set("flow_noise") & ~has_effect & survey.solution.sound).tolist():
        yield Notice(UNUSED_FIELD, survey.network.elements[i].id, message)


def _has_noise_data(data: SilencerData | None) -> bool:
    return data is not None and (data.generated_lw_db is not None or bool(data.tested("generated_lw_db")))


def _fan_spectra(survey: Survey) -> Iterator[Notice]:
    fans = survey.batch("fan")
    for part, forward in zip(fans.parts, survey.network.forward[fans.index].tolist(), strict=True):
        own, other = ("outlet_lw_db", "inlet_lw_db") if forward else ("inlet_lw_db", "outlet_lw_db")
        if part.generated_lw_db is not None or part.machine is not None:
            continue
        if not part.given(own):
            if part.given(other):
                message = Message(
                    "{field} is for the other side of the fan than this system is on.",
                    field=_labels(part, other),
                )
                yield Notice(UNUSED_FIELD, part.id, message)
        elif replaced := part.given("lw_db") or part.given(*part.estimate_fields):
            message = Message(
                "{field} takes the place of {others}.",
                field=_labels(part, own),
                others=_labels(part, *replaced),
            )
            yield Notice(UNUSED_FIELD, part.id, message)


def _listening(survey: Survey) -> Iterator[Notice]:
    listening = survey.solution.listening
    count = len(survey.rooms)
    placed = np.bincount(listening.room[listening.placed], minlength=count)
    distant = np.bincount(listening.room[~np.isnan(listening.distance_m)], minlength=count)
    arrays = {arrival.space for arrival in listening.arrivals if arrival.count > 1}
    for r in np.flatnonzero(
        (placed == 0) & (np.diff(listening.first) > 0) & survey.complete[:count]
    ).tolist():
        room = survey.rooms[r]
        if idle := room.given("listeners_m") or room.given("ear_height_m"):
            message = Message(
                "Nothing in the room has a position, so {field} is not used.", field=_labels(room, idle[0])
            )
            yield Notice(UNUSED_FIELD, room.id, message)
        if listening.schultz[r] and not distant[r] and room.id not in arrays:
            message = Message("Schultz's equation needs a distance or a position, and nothing here has one.")
            yield Notice(UNUSED_FIELD, room.id, message)


def _uses(survey: Survey) -> Iterator[Notice]:
    table, operation = load_table("room_uses"), survey.network.operation
    for room in survey.rooms:
        if room.use is None or room.criterion is None or room.limit is None:
            continue
        if operation.is_pinned(room.id, "criterion"):  # a case sets another on purpose
            continue
        low, high = (table.row(room.use)[end] for end in ("nc", "nc_high"))
        if not float(low) <= room.limit.equivalent_nc <= float(high):
            usual = f"NC-{low}" if low == high else f"NC-{low} … NC-{high}"
            message = Message(
                "{criterion} is given; its use suggests {usual}.",
                criterion=str(room.limit),
                usual=usual,
            )
            yield Notice(CRITERION_DIFFERS, room.id, message)

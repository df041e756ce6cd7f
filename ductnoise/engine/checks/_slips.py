"""Values that are possible, but far more likely to have been typed in another unit. Each makes a room too quiet."""

from collections.abc import Iterator

import numpy as np

from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.workings import Check, Notice
from ductnoise.i18n import N_, Message, Quantity

UNIT_SLIP = Check(
    "unit_doubtful",
    N_("A value may be in the wrong unit"),
    N_("It is calculated as it stands. A field also takes a number followed by its unit."),
)
LONGEST_DUCT_M = 150.0
LEAST_FLOW_M3H = 10.0
LEAST_FAN_PRESSURE_PA = 15.0


def slip_notices(survey: Survey) -> Iterator[Notice]:
    for part in survey.batch("duct", "flex").parts:
        if part.length_m >= LONGEST_DUCT_M:
            yield Notice(
                UNIT_SLIP, part.id, Message("It is {length} long.", length=Quantity(part.length_m, "m"))
            )
    for part in survey.batch("terminal", "offtake").parts:
        if 0 < part.flow_m3h < LEAST_FLOW_M3H:
            yield Notice(
                UNIT_SLIP,
                part.id,
                Message("Its airflow is only {flow}.", flow=Quantity(part.flow_m3h, "m³/h")),
            )
    for part in survey.batch("fan").parts:
        if part.pressure_pa is not None and part.pressure_pa < LEAST_FAN_PRESSURE_PA:
            message = Message(
                "Its static pressure is only {pressure}.", pressure=Quantity(part.pressure_pa, "Pa")
            )
            yield Notice(UNIT_SLIP, part.id, message)
    yield from _listeners_beyond_the_walls(survey)


def _listeners_beyond_the_walls(survey: Survey) -> Iterator[Notice]:
    listening = survey.solution.listening
    diagonal_m = np.linalg.norm(listening.spaces.size_m, axis=1)[listening.room]
    for k in np.flatnonzero((listening.distance_m > diagonal_m) & survey.complete[listening.room]).tolist():
        message = Message(
            "The listener is {distance} away, but {room} is only {diagonal} across.",
            distance=Quantity(float(listening.distance_m[k]), "m"),
            room=survey.rooms[listening.room[k]].title,
            diagonal=Quantity(float(diagonal_m[k]), "m"),
        )
        yield Notice(UNIT_SLIP, listening.arrivals[k].part.id, message)

"""Typed figures that the plan contradicts."""

from collections.abc import Iterator, Mapping

from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.read.fields import Part
from ductnoise.engine.read.plan import line_length_m
from ductnoise.engine.read.room import Room
from ductnoise.engine.resolve.plan import distances_m
from ductnoise.engine.workings import Check, Notice
from ductnoise.i18n import N_, Message, Quantity

LENGTH_DIFFERS = Check(
    "length_differs_from_plan",
    N_("A typed length differs from the plan"),
    N_("The typed length is used. Clear it to use the route's."),
)
PLACE_DIFFERS = Check(
    "room_differs_from_plan",
    N_("A part is counted in a room that it is not drawn in"),
    N_("The room that it names is used. If the part has moved, name the room that it is now in or above."),
)
FARTHEST_OUTSIDE_M = 0.5  # our own: about a wall and half a duct
# Our own thresholds: a difference must pass both, so that a rounded length draws no warning.
LEAST_DIFFERENCE_M = 0.1
LEAST_DIFFERENCE_SHARE = 0.02


def plan_notices(survey: Survey) -> Iterator[Notice]:
    yield from _typed_lengths(survey)
    if traced := {room.id: room for room in survey.rooms if room.outline_m}:
        for part in (*survey.network.elements, *survey.solution.design.sources):
            yield from _rooms_named(part, traced)


def _rooms_named(part: Part, traced: Mapping[str, Room]) -> Iterator[Notice]:
    fields = vars(part)
    points = fields.get("route_m") or [*filter(None, [fields.get("point_m")])]
    place, within = (vars(fields["passes"]), "passes.") if fields.get("passes") else (fields, "")
    for field in ("room", "casing_room", "above") if points else ():
        room = traced.get(place.get(field) or "")
        if room and (apart_m := distances_m(points, [room])[room.id]) > FARTHEST_OUTSIDE_M:
            apart = Quantity(round(apart_m, 1), "m")
            message = Message("It is drawn {distance} from {room}.", distance=apart, room=room.title)
            yield Notice(PLACE_DIFFERS, part.id, message, within + field)


def _typed_lengths(survey: Survey) -> Iterator[Notice]:
    for part in survey.batch("duct", "flex").parts:
        if part.route_m is None:
            continue
        traced_m = line_length_m(part.route_m)
        if abs(part.length_m - traced_m) > max(LEAST_DIFFERENCE_M, LEAST_DIFFERENCE_SHARE * traced_m):
            message = Message(
                "{typed} is typed; its route is {traced} long.",
                typed=Quantity(part.length_m, "m"),
                traced=Quantity(round(traced_m, 2), "m"),
            )
            yield Notice(LENGTH_DIFFERS, part.id, message, "length_m")

"""Typed figures that the plan contradicts."""

from collections.abc import Iterator

from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.read.plan import line_length_m
from ductnoise.engine.workings import Check, Notice
from ductnoise.i18n import N_, Message, Quantity

LENGTH_DIFFERS = Check(
    "length_differs_from_plan",
    N_("A typed length differs from the plan"),
    N_("The typed length is used. Clear it to use the route's."),
)
# Our own thresholds: a difference must pass both, so that a rounded length draws no warning.
LEAST_DIFFERENCE_M = 0.1
LEAST_DIFFERENCE_SHARE = 0.02


def plan_notices(survey: Survey) -> Iterator[Notice]:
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

"""Whether a silencer fits the space that is stated for it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.read.elements.silencer import Option, Silencer, Space
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.workings import Check, Notice
from ductnoise.i18n import N_, Message, Quantity

TOO_LARGE = Check(
    "silencer_does_not_fit",
    N_("A silencer does not fit its space"),
    N_("Its loss is counted all the same. Choose a smaller silencer, or correct the space available."),
)
FIT_UNKNOWN = Check(
    "silencer_fit_unknown",
    N_("It is not known whether a silencer fits its space"),
    N_("Its loss is counted all the same. Enter its length and its face size."),
)
_LEEWAY_MM = 1e-6
_FIGURES = 4  # so that a length never reads the same as the space that it exceeds

Sides = tuple[float, float]


class Misfit(NamedTuple):
    """Why a silencer cannot be said to fit. If not `certain`, a size is unknown."""

    certain: bool
    message: Message


def duct_sides_mm(network: Network, i: int) -> Sides:
    """The width and height that the duct at an element takes up; NaN without a section."""
    width, height, diameter = network.section_mm[i].tolist()
    return (width, height) if math.isnan(diameter) else (diameter, diameter)


def misfit(unit: Option | Silencer, space: Space | None, duct_mm: Sides | None) -> Misfit | None:
    """None if the unit is known to be within every side of the space that is stated.

    A face may stand either way round. A unit without one takes up `duct_mm`, where None or NaN is unknown.
    """
    if space is None:
        return None
    found = [_length_misfit(unit.length_m, space.length), _face_misfit(unit, space, duct_mm)]
    return max(filter(None, found), key=lambda each: each.certain, default=None)


def misfit_in_place(unit: Option | Silencer, space: Space | None, network: Network, i: int) -> Misfit | None:
    """For a unit that the design lists at element i. Without a face it has the duct's section.

    A catalog's product is the exception, as its entry gave no size, unless it is round or a generic splitter.
    """
    unsized = unit.catalog is not None and not unit.is_generic and not network.is_round[i]
    return misfit(unit, space, None if unsized else duct_sides_mm(network, i))


def space_notices(survey: Survey) -> Iterator[Notice]:
    silencers = survey.batch("silencer")
    silencers = silencers.where(silencers.has("space_mm"))
    for i, part in zip(silencers.index.tolist(), silencers.parts, strict=True):
        if part.data is not None and (found := misfit_in_place(part.data, part.space_mm, survey.network, i)):
            yield Notice(TOO_LARGE if found.certain else FIT_UNKNOWN, part.id, found.message)


def _length_misfit(length_m: float | None, space_mm: float | None) -> Misfit | None:
    if space_mm is None:
        return None
    space = Quantity(space_mm, "mm", _FIGURES)
    if length_m is None:
        return Misfit(False, Message("Its length is not given, and the space is {space} long.", space=space))
    if length_m * 1000 <= space_mm + _LEEWAY_MM:
        return None
    length = Quantity(length_m * 1000, "mm", _FIGURES)
    return Misfit(True, Message("It is {length} long, in a space of {space}.", length=length, space=space))


def _face_misfit(unit: Option | Silencer, space: Space, duct_mm: Sides | None) -> Misfit | None:
    if space.width is None and space.height is None:
        return None
    face_mm = [unit.face_diameter_mm] * 2 if unit.face_diameter_mm else unit.face_mm
    sides = (face_mm[0], face_mm[1]) if face_mm else duct_mm
    if sides is None or math.isnan(sum(sides)):
        return Misfit(False, Message("Its face size is not given."))
    if unit.round_lining_mm:  # it lies outside the bore
        sides = (sides[0] + 2 * unit.round_lining_mm, sides[1] + 2 * unit.round_lining_mm)
    widest, highest = ((side or math.inf) + _LEEWAY_MM for side in (space.width, space.height))
    ways_round = [sides, sides[::-1]] if face_mm else [sides]
    if any(width <= widest and height <= highest for width, height in ways_round):
        return None
    stated = tuple(side for side in (space.width, space.height) if side is not None)
    template = (
        N_("Its face is {face}, in a space of {space}.")
        if len(stated) == 2
        else N_("Its face is {face}, in a space {space} wide.")
        if space.width
        else N_("Its face is {face}, in a space {space} high.")
    )
    return Misfit(True, Message(template, face=Quantity(sides, "mm"), space=Quantity(stated, "mm")))

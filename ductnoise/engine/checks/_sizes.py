"""Elements that inherit a section meant for more air than they carry."""

from collections.abc import Iterator

import numpy as np

from ductnoise.acoustics.fittings import VELOCITY_RATIO_RANGE
from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.workings import Check, Notice
from ductnoise.i18n import N_, Message, Quantity

NECK_INHERITED = Check(
    "neck_size_inherited",
    N_("A terminal takes its size from a duct that carries more air"),
    N_(
        "Its neck velocity, and so its noise, comes out far too low. Give the terminal the size of its own "
        "neck."
    ),
)
LEG_INHERITED = Check(
    "leg_size_inherited",
    N_("A small leg takes its size from the main duct"),
    N_(
        "Its velocity comes out far too low, and the junction's noise can be wrong by tens of decibels. Give "
        "the leg its own size."
    ),
)


def size_notices(survey: Survey) -> Iterator[Notice]:
    yield from _necks(survey)
    yield from _legs(survey)


def _is_unsized(part: Element) -> bool:
    return part.width_mm is None and part.diameter_mm is None


def _necks(survey: Survey) -> Iterator[Notice]:
    network, terminals = survey.network, survey.batch("terminal")
    # For each element, the one whose section it has: itself, or the nearest upstream that gives a size.
    donor, sized = np.arange(network.size), survey.is_set("width_mm") | survey.is_set("diameter_mm")
    for layer in network.layers[1:]:
        donor[layer] = np.where(sized[layer], layer, donor[network.parent[layer]])
    own_m3h, inherited = (network.flow_m3h / network.count)[terminals.index], ~sized[terminals.index]
    slowed = terminals.where(inherited & (own_m3h > 0) & (network.flow_m3h[donor[terminals.index]] > own_m3h))
    for i, part in zip(slowed.index.tolist(), slowed.parts, strict=True):
        if part.wants_flow_noise and part.rating is None and (part.terminal_type or part.coefficients):
            yield Notice(NECK_INHERITED, part.id, _inherited(survey, i, int(donor[i])))


def _legs(survey: Survey) -> Iterator[Notice]:
    network, branches = survey.network, survey.batch("branch")
    noisy = branches.index[branches.equals("wants_flow_noise", True)]
    slow = network.velocity_m_s * VELOCITY_RATIO_RANGE.high < network.velocity_m_s[network.parent]
    for i in np.flatnonzero(slow & np.isin(network.parent, noisy) & (network.flow_m3h > 0)).tolist():
        leg, branch = network.elements[i], network.parents[i]
        straight = getattr(network.elements[branch], "through", None)
        # An offtake's noise is heard only where it is carried on into a straight leg.
        if _is_unsized(leg) and leg.id != straight and (survey.kinds[i] != "offtake" or straight is not None):
            yield Notice(LEG_INHERITED, leg.id, _inherited(survey, i, branch))


def _inherited(survey: Survey, i: int, donor: int) -> Message:
    network = survey.network
    return Message(
        "{velocity} in the section of {name}, which has {main}.",
        velocity=Quantity(float(network.velocity_m_s[i]), "m/s"),
        name=network.elements[donor].title,
        main=Quantity(float(network.velocity_m_s[donor]), "m/s"),
    )

"""Air that moves too fast for the rooms near it."""

from collections.abc import Iterator

import numpy as np

from ductnoise.acoustics import criteria
from ductnoise.acoustics.bands import Flags, Floats
from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.read.elements.ends import Terminal
from ductnoise.engine.workings import Check, Notice
from ductnoise.i18n import N_, Message, Quantity

DUCT_VELOCITY = Check(
    "duct_velocity",
    N_("The air in a duct is too fast for a room's criterion"),
    N_(
        "Turbulence rumbles through the duct's wall and at its fittings. Use a larger or a round duct. The "
        "limits are ASHRAE's advice."
    ),
)
NECK_VELOCITY = Check(
    "neck_velocity",
    N_("A terminal's neck velocity is too high for the room's criterion"),
    N_(
        "Its noise goes straight into the room, where no silencer helps. Use larger or more terminals, or "
        "enter the maker's sound power."
    ),
)
FLAT_DUCT = Check(
    "flat_duct",
    N_("A flat duct carries fast air"),
    N_(
        "Its panels may drum, above all after bends, and that noise is not calculated. Slow the air, "
        "make the duct squarer, or damp the sheet."
    ),
)
FLAT_ASPECT_RATIO = 4.0
FLAT_DUCT_SAFE_M_S = 6.0
FLAT_DUCT_VELOCITY_M_S = 7.0
# The tables of limits end at NC-45, and say nothing of much noisier rooms.
LOUDEST_ADVISED_NC = 50.0

_SITUATIONS = {
    ("exposed", "main"): N_(
        "{velocity}, against {limit} advised for a duct exposed in {room} ({criterion})."
    ),
    ("shaft", "main"): N_(
        "{velocity}, against {limit} advised for a main duct that serves {room} ({criterion})."
    ),
    ("ceiling", "branch"): N_(
        "{velocity}, against {limit} advised for a branch duct that serves {room} ({criterion})."
    ),
    ("ceiling", "runout"): N_(
        "{velocity}, against {limit} advised for the last duct to a terminal of {room} ({criterion})."
    ),
}
# A linear diffuser's direction of throw is not modelled, so it gets the most generous of its three limits.
_GUIDE_OUTLETS = {
    **dict.fromkeys(("round_diffuser", "square_diffuser", "pan_diffuser", "ring_diffuser"), "diffuser"),
    **dict.fromkeys(("linear_single", "linear_double"), "linear_vertical"),
}
_GUIDE_LOWEST_NC = 30.0
_SEVERAL = object()


def velocity_notices(survey: Survey) -> Iterator[Notice]:
    yield from _fast_ducts(survey)
    yield from _fast_necks(survey)
    yield from _flat_ducts(survey)


def _exceeds(velocity_m_s: Floats, limit_m_s: Floats | float) -> Flags:
    """Compared as printed, so that no finding reads "3.0 m/s, against 3.0 m/s"."""
    return np.asarray(np.round(velocity_m_s, 1) > np.round(limit_m_s, 1))


def _situations(survey: Survey) -> list[tuple[str, str]]:
    """Where each element is taken to run. Before a silencer or a box, or feeding more than one room, it is a main."""
    network = survey.network
    ends = [0] * network.size
    served: list[object] = [None] * network.size
    for i in reversed(network.order):
        element, before = network.elements[i], network.parents[i]
        if element.ends_route:
            ends[i] = network.count[i]
            served[i] = element.room if isinstance(element, Terminal) else _SEVERAL
        elif survey.kinds[i] in ("silencer", "vav"):
            served[i] = _SEVERAL
        if before >= 0:
            ends[before] += ends[i]
            served[before] = served[i] if served[before] in (None, served[i]) else _SEVERAL
    return [
        ("shaft", "main") if room is _SEVERAL else ("ceiling", "branch" if count > 1 else "runout")
        for room, count in zip(served, ends, strict=True)
    ]


def _fast_ducts(survey: Survey) -> Iterator[Notice]:
    ducts, network = survey.batch("duct", "flex"), survey.network
    # This runs on every edit, so ducts that are slow enough for any situation are dropped first.
    strictest_nc = survey.room_nc[np.array(survey.strictest_room, dtype=np.intp)[ducts.index]]
    lowest_m_s = criteria.max_duct_velocity_m_s(nc=strictest_nc, round_section=ducts.is_round, role="runout")
    passing = np.array(
        [
            survey.kinds[i] == "duct" and part.passes is not None
            for i, part in zip(ducts.index.tolist(), ducts.parts, strict=True)
        ],
        dtype=bool,
    )
    ducts = ducts.where(passing | (ducts.velocity_m_s > lowest_m_s))
    if not len(ducts):
        return
    situations, rooms = _situations(survey), survey.solution.spaces.index
    cases = [(i, survey.strictest_room[i], situations[i]) for i in ducts.index.tolist()]
    cases += [
        (i, rooms.get(passes.room, -1), ("exposed", "main"))
        for i, part in zip(ducts.index.tolist(), ducts.parts, strict=True)
        if survey.kinds[i] == "duct" and (passes := part.passes)
    ]
    index, nc = np.array([case[0] for case in cases]), survey.room_nc[[case[1] for case in cases]]
    limit_m_s = criteria.max_duct_velocity_m_s(
        nc=nc,
        round_section=network.is_round[index],
        location=[case[2][0] for case in cases],
        role=[case[2][1] for case in cases],
    )
    over = np.flatnonzero(_exceeds(network.velocity_m_s[index], limit_m_s) & (nc <= LOUDEST_ADVISED_NC))
    strictest = {cases[k][0]: k for k in over[np.argsort(-limit_m_s[over], kind="stable")].tolist()}
    for i in _first_of_runs(survey, list(strictest)):
        _, r, situation = cases[strictest[i]]
        message = Message(
            _SITUATIONS[situation],
            velocity=Quantity(float(network.velocity_m_s[i]), "m/s"),
            limit=Quantity(float(limit_m_s[strictest[i]]), "m/s"),
            room=survey.rooms[r].title,
            criterion=survey.criterion_of(r),
        )
        yield Notice(DUCT_VELOCITY, network.elements[i].id, message)


def _first_of_runs(survey: Survey, found: list[int]) -> list[int]:
    """Of consecutive elements with one velocity, the first stands for the rest."""
    network, among = survey.network, set(found)
    firsts = []
    for i in sorted(found):
        for before in network.upstream(i):
            if survey.kinds[before] == "branch" or network.velocity_m_s[before] != network.velocity_m_s[i]:
                firsts.append(i)
                break
            if before in among:
                break
        else:
            firsts.append(i)
    return firsts


def _fast_necks(survey: Survey) -> Iterator[Notice]:
    terminals = survey.batch("terminal")
    terminals = terminals.where(~terminals.has("generated_lw_db") & ~terminals.has("rating"))
    rooms = [survey.strictest_room[i] for i in terminals.index.tolist()]
    nc, outlets = (
        survey.room_nc[rooms],
        [_GUIDE_OUTLETS.get(key) for key in terminals.values("terminal_type")],
    )
    general = criteria.max_neck_velocity_m_s(nc=nc, is_return=~survey.network.forward[terminals.index])
    by_type = criteria.guide_neck_velocity_m_s(outlet=[outlet or "diffuser" for outlet in outlets], nc=nc)
    by_type = np.where(nc < _GUIDE_LOWEST_NC, np.minimum(by_type, general), by_type)
    limit_m_s = np.where([outlet is not None for outlet in outlets], by_type, general)
    velocity_m_s = terminals.velocity_m_s
    for j in np.flatnonzero(_exceeds(velocity_m_s, limit_m_s) & (nc <= LOUDEST_ADVISED_NC)).tolist():
        message = Message(
            "{velocity}, against {limit} advised for {room} ({criterion}).",
            velocity=Quantity(float(velocity_m_s[j]), "m/s"),
            limit=Quantity(float(limit_m_s[j]), "m/s"),
            room=survey.rooms[rooms[j]].title,
            criterion=survey.criterion_of(rooms[j]),
        )
        yield Notice(NECK_VELOCITY, terminals.parts[j].id, message)


def _flat_ducts(survey: Survey) -> Iterator[Notice]:
    parts, network = survey.batch("duct", "elbow"), survey.network
    sides_mm = network.section_mm[parts.index, :2]
    flat = sides_mm.max(axis=1) >= FLAT_ASPECT_RATIO * sides_mm.min(axis=1)
    found = parts.index[flat & _exceeds(parts.velocity_m_s, FLAT_DUCT_VELOCITY_M_S)]
    for i in _first_of_runs(survey, found.tolist()):
        width, height, _ = network.section_mm[i].tolist()
        message = Message(
            "{size} at {velocity}; no more than {low:bare} to {high} is advised.",
            size=Quantity((width, height), "mm"),
            low=Quantity(FLAT_DUCT_SAFE_M_S, "m/s"),
            high=Quantity(FLAT_DUCT_VELOCITY_M_S, "m/s"),
            velocity=Quantity(float(network.velocity_m_s[i]), "m/s"),
        )
        yield Notice(FLAT_DUCT, network.elements[i].id, message)

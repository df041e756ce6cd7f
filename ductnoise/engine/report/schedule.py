"""The silencer schedule: what a tenderer needs to know of each silencer and louvre. It holds no price."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.effects import Effects
from ductnoise.engine.plain import exact, tenths
from ductnoise.engine.read.elements.silencer import Louvre, Silencer
from ductnoise.engine.report.wording import Spectrum, Text, phrase
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.resolve.performance import TESTED_LOSS, TESTED_NOISE
from ductnoise.engine.solve.solution import Solution
from ductnoise.i18n import N_, Message, Quantity

_DIRECTIONS = {"forward": N_("Forward", "flow"), "reverse": N_("Reverse", "flow")}
_FORMS = {"elbow": N_("Lined elbow"), "terminal_box": N_("Terminal box")}


class _Duty(TypedDict):
    kind: str
    system: str
    model: str | None
    width_mm: float | None
    height_mm: float | None
    diameter_mm: float | None
    length_mm: float | None
    flow_m3h: float | None
    direction: str
    direction_label: Text
    face_velocity_m_s: float | None
    pressure_drop_pa: float | None  # of the product alone, without system effect
    insertion_loss_db: Spectrum
    self_noise_lw_db: Spectrum
    estimated: bool  # its figures are ours, for a generic splitter, and are not to be shown as requirements
    notes: list[Text]
    own_note: str | None  # the designer's


class ScheduleLine(_Duty):
    """What is not known is None."""

    ids: list[str]
    tags: list[str]
    quantity: int
    rooms: list[Text]


def silencer_schedule(solution: Solution) -> list[ScheduleLine]:
    """One line for each product and duty in a system, in the design's order. Empty slots are left out."""
    network = solution.network
    alike: dict[str, tuple[_Duty, list[int]]] = {}
    for i, part in enumerate(network.elements):
        if isinstance(part, Silencer | Louvre) and part.data is not None and solution.sound[i]:
            duty = _duty(solution.effects, i, part)
            alike.setdefault(repr(duty), (duty, []))[1].append(i)
    return [
        {
            "ids": [network.elements[i].id for i in some],
            "tags": [network.elements[i].title for i in some],
            "rooms": _names(solution, [space for i in some for space in _spaces_served(network, i)]),
            **duty,
            "quantity": len(some),
        }
        for duty, some in alike.values()
    ]


def _duty(effects: Effects, i: int, part: Any) -> _Duty:
    network = effects.network
    data, direction = part.data, "forward" if network.forward[i] else "reverse"
    if data.face_mm:
        (width_mm, height_mm), diameter_mm = data.face_mm, None
    elif data.face_diameter_mm:
        width_mm, height_mm, diameter_mm = None, None, data.face_diameter_mm
    else:
        width_mm, height_mm, diameter_mm = exact(network.section_mm[i])
    length_m = data.length_m or part.length_m
    estimated = any(term.method.estimate for term in effects.terms(i)) or (
        data.splitter_gap_mm is not None and data.pressure_drop_pa is None and not data.tests
    )
    return {
        "kind": part.kind,
        "system": network.systems[network.system_of[i]].title,
        "model": data.model or (None if data is part else data.title),
        "width_mm": width_mm,
        "height_mm": height_mm,
        "diameter_mm": diameter_mm,
        "length_mm": length_m and round(1000 * length_m),
        "flow_m3h": exact(network.flow_m3h[i].round(1)),
        "direction": direction,
        "direction_label": phrase(_DIRECTIONS[direction]),
        "face_velocity_m_s": exact(np.round(effects.face_velocity_m_s.get(i, np.nan), 3)),
        "pressure_drop_pa": exact((effects.drop_pa[i] / part.drop_factor).round(2)),
        "insertion_loss_db": tenths(effects.loss_db[i]),
        "self_noise_lw_db": tenths(to_db(effects.noise[i])),
        "estimated": estimated,
        "notes": list(_notes(effects, i, part, estimated)),
        "own_note": part.note,
    }


def _notes(effects: Effects, i: int, part: Any, estimated: bool) -> Iterator[Message]:
    methods = [term.method for term in effects.terms(i)]
    if isinstance(part, Louvre):
        yield Message(part.label)
    elif part.form in _FORMS:
        yield Message(_FORMS[part.form])
    if estimated:
        yield Message(
            "Estimated for a generic splitter, not from a maker's tests. These figures are not requirements: "
            "recalculate with the product that is offered."
        )
    if TESTED_LOSS in methods or TESTED_NOISE in methods:
        yield Message("Scaled to this airflow from the maker's test points.")
    if not effects.noise[i].any():
        yield Message("No self-noise is counted: the tenderer is to state it.")
    if np.isnan(effects.drop_pa[i]):
        yield Message("The pressure drop is not known: the tenderer is to state it.")
    elif part.drop_factor != 1:
        yield Message(
            "{drop} as installed, with a system effect of × {factor:.2f}.",
            drop=Quantity(effects.drop_pa[i], "Pa"),
            factor=part.drop_factor,
        )


def _spaces_served(network: Network, i: int) -> list[str]:
    found, waiting = [], [i]
    while waiting:
        k = waiting.pop()
        waiting += reversed(network.children[k])
        if room := getattr(network.elements[k], "room", None):
            found.append(room)
    return found


def _names(solution: Solution, spaces: list[str]) -> list[Text]:
    index, rooms = solution.spaces.index, solution.spaces.rooms
    return [
        rooms[index[space]].title if space in index else phrase(N_("Outdoors"))
        for space in dict.fromkeys(spaces)
    ]

"""The silencer schedule: what a tenderer needs to know of each silencer and louvre. It holds no price."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.effects import Effects
from ductnoise.engine.plain import exact, tenths
from ductnoise.engine.read.elements.silencer import Louvre, Silencer
from ductnoise.engine.report.one_case import OneCase
from ductnoise.engine.report.served import space_names, spaces_served, worst_receiver
from ductnoise.engine.report.summaries import ReceiverVerdict
from ductnoise.engine.report.wording import Spectrum, Text, phrase
from ductnoise.engine.resolve.performance import TESTED_LOSS, TESTED_NOISE
from ductnoise.engine.workings import SCALED_NOISE
from ductnoise.i18n import N_, Message, Quantity

_DIRECTIONS = {"forward": N_("Forward", "flow"), "reverse": N_("Reverse", "flow")}
_FORMS = {"elbow": N_("Lined elbow"), "terminal_box": N_("Terminal box")}


class _Performance(TypedDict):
    flow_m3h: float | None
    face_velocity_m_s: float | None
    pressure_drop_pa: float | None  # of the product alone, without system effect
    insertion_loss_db: Spectrum
    self_noise_lw_db: Spectrum


class CaseDuty(_Performance):
    name: Text


class _Duty(_Performance):
    kind: str
    system: str
    model: str | None
    width_mm: float | None
    height_mm: float | None
    diameter_mm: float | None
    length_mm: float | None
    direction: str
    direction_label: Text
    estimated: bool  # its figures are ours, for a generic silencer, and are not to be shown as requirements
    notes: list[Text]
    own_note: str | None  # the designer's
    cases: dict[str, CaseDuty]  # those in which it differs from the design as drawn


class ScheduleLine(_Duty):
    """What is not known is None."""

    ids: list[str]
    tags: list[str]
    quantity: int
    rooms: list[Text]
    governing_case: str | None  # that of the receiver nearest to failing, among those that it serves


def silencer_schedule(
    cases: Sequence[OneCase], receivers: Mapping[str, ReceiverVerdict]
) -> list[ScheduleLine]:
    """One line for each product and duty in a system, in the design's order. Empty slots are left out."""
    solution = cases[0].running
    network = solution.network
    alike: dict[str, tuple[_Duty, list[int]]] = {}
    for i, part in enumerate(network.elements):
        if isinstance(part, Silencer | Louvre) and part.data is not None and solution.sound[i]:
            duty = _duty(solution.effects, i, part, cases[1:])
            alike.setdefault(repr(duty), (duty, []))[1].append(i)
    lines: list[ScheduleLine] = []
    for duty, some in alike.values():
        spaces = [space for i in some for space in spaces_served(network, i)]
        worst = worst_receiver(solution, spaces, receivers) if cases[0].id else None
        lines.append(
            {
                "ids": [network.elements[i].id for i in some],
                "tags": [network.elements[i].title for i in some],
                "rooms": space_names(solution, spaces),
                **duty,
                "quantity": len(some),
                "governing_case": receivers[worst]["case"] if worst else None,
            }
        )
    return lines


def _performance(effects: Effects, i: int) -> _Performance:
    part: Any = effects.network.elements[i]
    return {
        "flow_m3h": exact(effects.network.flow_m3h[i].round(1)),
        "face_velocity_m_s": exact(np.round(effects.face_velocity_m_s.get(i, np.nan), 3)),
        "pressure_drop_pa": exact((effects.drop_pa[i] / part.drop_factor).round(2)),
        "insertion_loss_db": tenths(effects.loss_db[i]),
        "self_noise_lw_db": tenths(to_db(effects.noise[i])),
    }


def _duty(effects: Effects, i: int, part: Any, others: Sequence[OneCase]) -> _Duty:
    network, drawn = effects.network, _performance(effects, i)
    data, direction = part.data, "forward" if network.forward[i] else "reverse"
    if data.face_mm:
        (width_mm, height_mm), diameter_mm = data.face_mm, None
    elif data.face_diameter_mm:
        width_mm, height_mm, diameter_mm = None, None, data.face_diameter_mm
    else:
        width_mm, height_mm, diameter_mm = exact(network.section_mm[i])
    length_m = data.length_m or part.length_m
    estimated = data.is_generic and (
        any(term.method.estimate and term.method is not SCALED_NOISE for term in effects.terms(i))
        or (data.pressure_drop_pa is None and not data.tests)
    )
    return {
        "kind": part.kind,
        "system": network.systems[network.system_of[i]].title,
        "model": data.model or (None if data is part else data.title),
        "width_mm": width_mm,
        "height_mm": height_mm,
        "diameter_mm": diameter_mm,
        "length_mm": length_m and round(1000 * length_m),
        **drawn,
        "direction": direction,
        "direction_label": phrase(_DIRECTIONS[direction]),
        "cases": {
            case.id: {"name": case.name, **found}
            for case in others
            if case.id and case.running.sound[i] and (found := _performance(case.running.effects, i)) != drawn
        },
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
            "Estimated for a generic silencer, not from a maker's tests. These figures are not requirements: "
            "recalculate with the product that is offered."
        )
    if TESTED_LOSS in methods or TESTED_NOISE in methods:
        yield Message("Scaled to this airflow from the maker's test points.")
    if SCALED_NOISE in methods:
        yield Message("The self-noise is scaled to this airflow from the one at which it was given.")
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

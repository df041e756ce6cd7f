"""The silencer schedule: what a tenderer needs to know of each silencer and louvre. It holds no price."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.effects import Effects
from ductnoise.engine.plain import Json, exact, tenths
from ductnoise.engine.read.elements.silencer import Louvre, Silencer
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.resolve.performance import TESTED_LOSS, TESTED_NOISE
from ductnoise.engine.solve.solution import Solution
from ductnoise.i18n import N_, Message, translate

if TYPE_CHECKING:
    from ductnoise.engine.report.result import Result

_DIRECTIONS = {"forward": N_("Forward", "flow"), "reverse": N_("Reverse", "flow")}
_FORMS = {"elbow": N_("Lined elbow"), "terminal_box": N_("Terminal box")}
_PLACES = ("ids", "tags", "rooms")


def silencer_schedule(result: "Result", language: str = "en", units: str = "si") -> list[Json]:
    """One line for each product and duty in a system, in the design's order. Empty slots are left out.

    A line has `ids`, `tags`, `quantity`, `kind`, `system`, `rooms`, `model`, `width_mm`, `height_mm`,
    `diameter_mm`, `length_mm`, `flow_m3h`, `direction`, `direction_label`, `face_velocity_m_s`,
    `pressure_drop_pa` (of the product alone, without system effect), `insertion_loss_db`, `self_noise_lw_db`,
    `notes` and the designer's `own_note`. What is not known is None.
    """
    solution = result._solution
    lines: dict[str, Json] = {}
    for i, part in enumerate(solution.network.elements):
        if isinstance(part, Silencer | Louvre) and part.data is not None and solution.sound[i]:
            duty = _duty(solution.effects, i, part, language)
            line = lines.setdefault(repr(duty), {key: [] for key in _PLACES} | duty)
            line["ids"].append(part.id)
            line["tags"].append(part.title)
            line["rooms"] += _spaces_served(solution.network, i)
    return [
        line | {"quantity": len(line["ids"]), "rooms": _names(solution, line["rooms"], language)}
        for line in lines.values()
    ]


def _duty(effects: Effects, i: int, part: Any, language: str) -> Json:
    network = effects.network
    data, direction = part.data, "forward" if network.forward[i] else "reverse"
    width_mm, height_mm, diameter_mm = (*data.face_mm, None) if data.face_mm else exact(network.section_mm[i])
    length_m = data.length_m or part.length_m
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
        "direction_label": translate(_DIRECTIONS[direction], language),
        "face_velocity_m_s": exact(np.round(effects.face_velocity_m_s.get(i, np.nan), 3)),
        "pressure_drop_pa": exact((effects.drop_pa[i] / part.drop_factor).round(2)),
        "insertion_loss_db": tenths(effects.loss_db[i]),
        "self_noise_lw_db": tenths(to_db(effects.noise[i])),
        "notes": [note.render(language) for note in _notes(effects, i, part)],
        "own_note": part.note,
    }


def _notes(effects: Effects, i: int, part: Any) -> Iterator[Message]:
    methods = [term.method for term in effects.terms(i)]
    if isinstance(part, Louvre):
        yield Message(part.label)
    elif part.form in _FORMS:
        yield Message(_FORMS[part.form])
    if any(method.estimate for method in methods):
        yield Message("Estimated for a generic splitter, not from a maker's tests.")
    if TESTED_LOSS in methods or TESTED_NOISE in methods:
        yield Message("Scaled to this airflow from the maker's test points.")
    if not effects.noise[i].any():
        yield Message("No self-noise is counted: the tenderer is to state it.")
    if part.drop_factor != 1 and np.isfinite(effects.drop_pa[i]):
        yield Message(
            "{drop:.0f} Pa as installed, with a system effect of × {factor:.2f}.",
            drop=effects.drop_pa[i],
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


def _names(solution: Solution, spaces: list[str], language: str) -> list[str]:
    index, rooms = solution.spaces.index, solution.spaces.rooms
    return [
        rooms[index[space]].title if space in index else translate(N_("Outdoors"), language)
        for space in dict.fromkeys(spaces)
    ]

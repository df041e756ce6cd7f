"""Airflows after a merge: given noise stays tied to its duty, and a box's airflow is that of its outlets."""

import math
from dataclasses import dataclass

import numpy as np

from ductnoise.engine.read.validation import read_design
from ductnoise.engine.read.walk import items
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.resolve.operation import Operation
from ductnoise.files.dialogue import Dialogue
from ductnoise.files.ifc import Notices
from ductnoise.files.merging._ducts import Ducts
from ductnoise.files.merging._entry import SECTION, Json
from ductnoise.files.merging._fields import number
from ductnoise.files.merging._tags import Found, Tags
from ductnoise.i18n import Message, Quantity

_AGREES = 0.02
_NOISE = ("generated_lw_db", "rating")
_MACHINE_DUTY = ["flow_m3h", "pressure_pa", "rpm", "speed"]
_FAN_SPECTRA = ("lw_db", "outlet_lw_db", "inlet_lw_db", "generated_lw_db")


@dataclass
class AsDrawn:
    """What the engine takes for each element, by id."""

    flow_m3h: dict[str, float]  # of one terminal, where there are several alike
    section: dict[str, Json]  # its own, or the one that it inherits

    @classmethod
    def of(cls, design: Json) -> "AsDrawn":
        if not any(items(system, "elements") for system in items(design, "systems")):
            return cls({}, {})
        with np.errstate(all="ignore"):
            network = Network(read_design(design)[0].systems, Operation())
        flows, sizes = network.drawn.each_m3h.tolist(), network.section_mm.tolist()
        return cls(
            {name: flows[i] for name, i in network.index.items()},
            {
                name: {key: mm for key, mm in zip(SECTION, sizes[i], strict=True) if not math.isnan(mm)}
                for name, i in network.index.items()
            },
        )


def settle_carried_flows(
    carried_m3h: dict[Found, float],
    given: set[str],
    design: Json,
    tags: Tags,
    ducts: Ducts,
    dialogue: Dialogue,
) -> None:
    """Compare each airflow with the sum of the ends beyond it. `given` are the ends whose airflow the file states."""
    drawn = AsDrawn.of(design).flow_m3h if carried_m3h else {}
    supplies = {
        str(found.part.get("machine")): found.id
        for found in tags.by_id.values()
        if found.kind == "fan" and (found.system or {}).get("airflow") == "supply"
    }
    for found, flow_m3h in carried_m3h.items():
        name = supplies.get(found.id, found.id)
        present_m3h = drawn.get(name, 0)
        if not present_m3h and found.kind == "vav":
            message = Message(
                "A box carries the air of its outlets, and these have none yet, so their airflows are not stored. "
                "Add the outlets, and merge the file again."
            )
            dialogue.notices.add("flow-without-outlets", message, found.id)
        if not present_m3h or math.isclose(flow_m3h, present_m3h, rel_tol=_AGREES):
            continue
        ends = ducts.ends_beyond(name)
        if (
            found.kind in ("vav", "fan_coil")
            and given.isdisjoint(end.id for end in ends)
            and _may_scale(dialogue)
        ):
            # A ducted return takes back what the unit supplies.
            openings = [
                f.id for f in tags.by_id.values() if f.part.get("machine") == found.id and f.id != name
            ]
            for end in [*ends, *(end for opening in openings for end in ducts.ends_beyond(opening))]:
                if (own_m3h := number(end.part.get("flow_m3h"))) and end.id not in given:
                    end.part["flow_m3h"] = round(own_m3h * flow_m3h / present_m3h, 2)
            continue
        message = Message(
            "The file gives {given}, but the outlets beyond it add up to {total}, which is what is calculated.",
            given=Quantity(flow_m3h, "m³/h"),
            total=Quantity(present_m3h, "m³/h"),
        )
        dialogue.notices.add("flow-differs", message, found.id)


def _may_scale(dialogue: Dialogue) -> bool:
    question = Message(
        "The file gives a box or fan coil another airflow than its outlets add up to. Which holds?"
    )
    options = {
        "scale": Message("The file's: scale its outlets in proportion"),
        "keep": Message("The outlets': leave them as they are"),
    }
    return dialogue.ask("outlets", question, dict(options)).value == "scale"


def _has_drop(part: Json) -> bool:
    """A box and a control damper keep their pressure at any airflow."""
    return (
        number(part.get("pressure_drop_pa")) is not None
        and part.get("kind") != "vav"
        and not part.get("control")
    )


def _has_noise(part: Json) -> bool:
    options = [option for option in items(part, "options") if isinstance(option, dict)]
    return any(part.get(name) is not None for name in _NOISE) or any(
        "rated_flow_m3h" not in option and option.keys() & {"generated_lw_db", "pressure_drop_pa"}
        for option in options
    )


def check_sound_data(old: Json, part: Json, notices: Notices) -> None:
    """Only an element's airflow scales given sound data. Any other change of product or duty may void them."""
    names = [name for name in part if name.endswith("lw_db") or name == "rating"]
    duty = ["model", *SECTION] if part.get("kind") in ("vav", "terminal") else ["model"]
    if not part.get("ratings"):
        duty += {"vav": ["pressure_drop_pa"], "terminal": []}.get(part.get("kind", ""), _MACHINE_DUTY)
    has_kept_data = any(old.get(name) == part[name] for name in names) or bool(part.get("ratings"))
    if has_kept_data and any(name in old and old[name] != part.get(name) for name in duty):
        message = Message(
            "These parts have another model, size or duty now, but the same sound data. Check those."
        )
        notices.add("sound-data-kept", message, part["id"])


def tie_to_duty(
    old: Json, part: Json, stated: Json, was_m3h: float, now_m3h: float, notices: Notices
) -> None:
    """Keep `rated_flow_m3h` true of an element's given figures. `stated` are the fields that the file gives it."""
    has_moved = was_m3h >= 1 and not math.isclose(was_m3h, now_m3h)
    if part.get("kind") == "fan":
        if has_moved and any(
            old.get(name) is not None and old[name] == part.get(name) for name in _FAN_SPECTRA
        ):
            message = Message(
                "These fans move another airflow now. Their given sound power is not scaled: check it."
            )
            notices.add("fan-duty-changed", message, part["id"])
        return
    if "rated_flow_m3h" in stated or not (_has_noise(part) or _has_drop(part)):
        return
    rated_m3h = number(old.get("rated_flow_m3h")) or was_m3h
    has_new_drop = _has_drop(part) and "pressure_drop_pa" in stated
    if any(part.get(name) != old.get(name) for name in _NOISE) or (has_new_drop and not _has_noise(part)):
        wanted_m3h, drop_m3h = now_m3h, now_m3h if has_new_drop else rated_m3h
    else:
        wanted_m3h, drop_m3h = rated_m3h, now_m3h if has_new_drop else rated_m3h
    if min(wanted_m3h, drop_m3h) < 1:
        return
    if not math.isclose(wanted_m3h, number(old.get("rated_flow_m3h")) or now_m3h):
        part["rated_flow_m3h"] = round(wanted_m3h, 6)
        if not math.isclose(wanted_m3h, now_m3h):
            message = Message(
                "The figures given for these parts hold at their former airflow. It is kept as their rated airflow, "
                "and they are scaled from it."
            )
            notices.add("tied-to-duty", message, part["id"])
    if _has_drop(part) and not math.isclose(drop_m3h, wanted_m3h):
        part["pressure_drop_pa"] = round(part["pressure_drop_pa"] * (wanted_m3h / drop_m3h) ** 2, 2)
        message = Message("The pressure drop of these parts is stored as it would be at their rated airflow.")
        notices.add("drop-at-rated-flow", message, part["id"])

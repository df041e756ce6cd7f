"""Which side of its fan each system is on.

Models often give the ducts on both sides of a fan one kind of air. An intake called "supply" would then take the
fan's outlet spectrum, and a silencer in it the tests for the wrong direction of flow.
"""

from collections import defaultdict
from typing import Any

from ductnoise.i18n import Message

from ._elements import Row
from ._result import Notices

System = dict[str, Any]
_SIDE_OF_THE_ROOMS = {"supply": "outlet", "outdoor": "outlet", "return": "inlet", "exhaust": "inlet"}


def settle_fan_sides(systems: list[System], written: list[list[Row]], notices: Notices) -> None:
    """Call it once the terminals have their rooms."""
    by_fan: dict[int, list[System]] = defaultdict(list)
    for system, rows in zip(systems, written, strict=True):
        if rows[0].kind != "fan" or "airflow" not in system:
            continue
        if system["airflow"] == "supply" and _ends_outdoors(system):
            system["airflow"] = "outdoor"
            message = Message(
                "The model calls these systems supply air, but they end outdoors. They were taken for "
                "outdoor-air intakes, on the fan's inlet side."
            )
            notices.add("intake-assumed", message, system["id"])
        by_fan[rows[0].part.line].append(system)
    for pair in by_fan.values():
        if len(pair) == 2 and pair[0]["airflow"] == pair[1]["airflow"] and not any(map(_ends_outdoors, pair)):
            _part_sides(pair, notices)


def _rooms_of(system: System) -> list[str | None]:
    """The room at each end of a system; None where it is not known."""
    return [
        element.get("room") for element in system["elements"] if element["kind"] in ("terminal", "offtake")
    ]


def _ends_outdoors(system: System) -> bool:
    return set(_rooms_of(system)) == {"outside"}


def _part_sides(pair: list[System], notices: Notices) -> None:
    """Of a fan's two systems, one with a single end in no room is the far side of one that serves rooms."""
    near, far = sorted(pair, key=lambda system: not any(_rooms_of(system)))
    if any(_rooms_of(near)) and _rooms_of(far) == [None]:
        far["fan_side"] = "inlet" if _SIDE_OF_THE_ROOMS[near["airflow"]] == "outlet" else "outlet"
        message = Message(
            "These systems reach no room, so they were put on the other side of their fan. Check that."
        )
        notices.add("fan-side-assumed", message, far["id"])
    else:
        message = Message(
            "The model gives both of a fan's connections the same kind of air, which puts them on the same "
            "side of it. Is one of them on the other side? If so, set its “Side of the fan”."
        )
        notices.add("fan-side-unknown", message, near["id"], far["id"])

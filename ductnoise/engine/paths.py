"""The paths between rooms, under their public names."""

from typing import Any

from ductnoise.engine.report.result import Result
from ductnoise.engine.report.wording import worded

__all__ = ["room_paths", "window_chart"]


def room_paths(result: Result, room_id: str, language: str = "en", units: str = "si") -> list[dict[str, Any]]:
    """For each room with a path straight to this one: every path's level difference and Dr grade, and the total.

    The difference is from the source room's diffuse level to this room's listener. The list is empty while
    the room is unfinished. `LookupError` if there is no such room.
    """
    return list(worded(result.records.room_paths(room_id), language, units))


def window_chart(result: Result, path_id: str, language: str = "en", units: str = "si") -> dict[str, Any]:
    """TR and the level difference of a pair of open windows as they move apart along their line of centres.

    `LookupError` unless the path is such a pair and can be calculated.
    """
    return dict(worded(result.records.window_chart(path_id), language, units))

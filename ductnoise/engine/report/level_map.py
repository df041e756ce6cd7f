"""A room's rating over its floor."""

from typing import Any, Literal, cast

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics import ratings
from ductnoise.acoustics.levels import dba, dbc, to_db
from ductnoise.engine.plain import exact
from ductnoise.engine.solve.solution import Solution

_CELL_M = 0.3  # fine enough, since no point counts as nearer than 1 m to a source
_FEWEST_CELLS, _MOST_CELLS = 16, 48  # along the longer side
_CELLS_BEYOND_WALLS = 2  # these hold the level at the wall, so that contours reach it; further ones hold none


class LevelMap(TypedDict):
    """A grid over a room's floor or the site; `values[j][i]` holds at `x_m[i]`, `y_m[j]`."""

    x_m: list[float]
    y_m: list[float]
    height_m: float
    quantity: Literal["NC", "NR", "RC", "dBA", "dBC"]
    values: list[list[float | None]]
    limit: float | None


def level_map(solution: Solution, r: int) -> LevelMap:
    """In the terms of the room's criterion, at ear height, and never nearer than 1 m to a source."""
    room, criterion, scheme = solution.design.rooms[r], solution.criteria[r], solution.verdicts.scheme(r)
    longer_m = max(room.size_m[:2])
    cell_m = min(max(_CELL_M, longer_m / _MOST_CELLS), longer_m / _FEWEST_CELLS)
    x_m, y_m = (
        np.linspace(start, start + side, max(2, round(side / cell_m) + 1))
        for start, side in zip(room.corner_m, room.size_m[:2], strict=True)
    )
    height_m = room.listeners_m[0][2] if room.listeners_m else solution.listening.ear_height_m(r)
    points = np.stack(np.meshgrid(x_m, y_m, [height_m]), axis=-1).reshape(-1, 3)
    in_room = np.full(len(points), r)
    inside_m = solution.spaces.nearest_inside(points[:, :2], in_room)
    beyond = np.linalg.norm(points[:, :2] - inside_m, axis=1) > _CELLS_BEYOND_WALLS * cell_m
    points[:, :2] = inside_m
    listening = solution.listening
    # Where nothing has a position the level is the same everywhere, and one point stands for all.
    heard = slice(None if listening.placed[listening.first[r] : listening.first[r + 1]].any() else 1)
    lp_db = to_db(listening.heard_at(points[heard], in_room[heard], searched=True))
    if scheme == "NC":
        values = ratings.rate_nc(lp_db, table=solution.design.settings.nc_table).tangent
    elif scheme == "NR":
        values = ratings.rate_nr(lp_db).tangent
    elif scheme == "RC":
        values = lp_db[:, 3:6].mean(axis=1)
    else:
        values = dba(lp_db) if scheme == "dBA" else dbc(lp_db)
    return {
        "x_m": x_m.round(3).tolist(),
        "y_m": y_m.round(3).tolist(),
        "height_m": height_m,
        "quantity": cast(Any, scheme),
        "values": exact(np.where(beyond, np.nan, values).round(1).reshape(len(y_m), len(x_m))),
        "limit": criterion.value if criterion else None,
    }

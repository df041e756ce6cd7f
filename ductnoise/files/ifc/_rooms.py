"""Spaces as rooms, and each terminal's place in one."""

import math
from typing import Any

import numpy as np

from ductnoise.i18n import Message

from ._elements import Row, identity
from ._model import Array, Box, Model, Space
from ._plan import Plan, rounded
from ._result import Notices
from ._shapes import distance_to

# Terminals sit on a space's surfaces or just behind them.
_TOLERANCE_M = 0.3


def write_room(space: Space, plan: Plan, notices: Notices) -> dict[str, Any]:
    room = identity("room", space.line, space.name, space.guid)
    sizes = space.stated_m
    if storey := plan.storey_of(space):
        room["storey"] = storey
    if space.box and space.outline is not None:
        room["outline_m"] = list(map(plan.point, space.outline))
        sizes = {"height_m": space.box.size[2]}
    elif space.box:
        sizes = dict(
            zip(("length_m", "width_m", "height_m"), space.box.size * _shrink(space.box), strict=True)
        )
        if _shrink(space.box)[0] < 0.99:
            message = Message(
                "These rooms are not rectangular. Each became a box of the same floor area, "
                "so positions in it are approximate."
            )
            notices.add("room-not-rectangular", message, room["id"])
    if len(sizes) < 3 and not space.box:
        notices.add("no-room-size", Message("The size of these rooms could not be read."), room["id"])
    notices.add("no-room-data", Message("Give each room its absorption and its criterion."), room["id"])
    return room | {key: round(float(metres), 3) for key, metres in sizes.items()}


def place_terminals(systems: list[list[Row]], model: Model, plan: Plan) -> None:
    finder = _SpaceFinder(model, plan)
    terminals = [[row for row in rows if row.kind == "terminal"] for rows in systems]
    serves_rooms = [sum(finder.place(row) for row in rows) > 0 for rows in terminals]
    indoor_roots = {rows[0].part.line for rows, serves in zip(systems, serves_rooms, strict=True) if serves}
    for rows, ends, serves in zip(systems, terminals, serves_rooms, strict=True):
        # A fan's lone opening on the side away from its rooms; return air comes from indoors.
        is_far_side = not serves and len(ends) == 1 and rows[0].part.line in indoor_roots
        for row in ends:
            if "room" in row.fields:
                continue
            if is_far_side and row.part.airflow != "return" and row.part.position is not None:
                row.fields |= {"room": "outside", "position_m": plan.point(row.part.position)}
                message = Message(
                    "These terminals lie in no space and were taken to be outdoors, "
                    "at the model's coordinates."
                )
                model.notices.add("outdoors-assumed", message, row.id)
            else:
                model.notices.add("no-room", Message("No room was found for these terminals."), row.id)


class _SpaceFinder:
    def __init__(self, model: Model, plan: Plan) -> None:
        self._model, self._plan = model, plan
        self._boxes = [(space, space.box) for space in model.spaces.values() if space.box]
        self._centres = np.array([b.corner + b.size @ b.axes / 2 for _, b in self._boxes]).reshape(-1, 3)
        self._reach = np.array([np.linalg.norm(b.size) / 2 + _TOLERANCE_M for _, b in self._boxes])

    def place(self, row: Row) -> bool:
        """Give a terminal its room and position. Says whether a room was found."""
        point, notices = row.part.position, self._model.notices
        space = self._model.spaces.get(row.part.container or 0)
        if space is None and point is not None and (near := self._near(point)):
            space = near[0]
            if len(near) > 1:
                message = Message(
                    "These terminals lie close to several spaces. The nearest was taken; check it."
                )
                notices.add("room-uncertain", message, row.id)
            else:
                message = Message("The room of these terminals was found from their position.")
                notices.add("room-by-position", message, row.id)
        if space is None:
            return False
        row.fields["room"] = f"room-{space.line}"
        box = space.box
        if box and point is not None and distance_to(box, point, 2 * _TOLERANCE_M) is not None:
            inside = np.clip(box.axes @ (point - box.corner), 0, box.size)
            if space.outline is None:
                row.fields["position_m"] = rounded(inside * _shrink(box))
            else:  # its position then says where it is drawn too
                row.fields["position_m"] = [
                    *self._plan.point(_within(space.outline, point)),
                    rounded(inside)[2],
                ]
                row.fields.pop("point_m", None)
        else:
            message = Message("The position of these terminals in their room could not be read.")
            notices.add("no-position", message, row.id)
        return True

    def _near(self, point: Array) -> list[Space]:
        """Spaces at a point, nearest first. At a shared ceiling the one below wins, and then the smaller."""
        found = []
        for index in np.flatnonzero(np.linalg.norm(self._centres - point, axis=1) <= self._reach):
            space, box = self._boxes[index]
            if (distance := distance_to(box, point, _TOLERANCE_M)) is not None:
                found.append(((round(distance, 2), round(box.corner[2], 2), box.floor_m2), space))
        return [space for _, space in sorted(found, key=lambda entry: entry[0])]


def _shrink(box: Box) -> Array:
    """Factors that bring the box to the true floor area; a larger room would be predicted too quiet."""
    factor = math.sqrt(min(1, box.floor_m2 / (box.size[0] * box.size[1]))) or 1
    return np.array([factor, factor, 1.0])


def _within(outline: Array, point: Array) -> Array:
    """The nearest point in plan that is still inside once it is rounded."""
    import shapely  # slow to import

    line = shapely.shortest_line(shapely.Polygon(outline).buffer(-0.002), shapely.Point(point[:2]))
    return point[:2] if line is None else np.array(line.coords[0])

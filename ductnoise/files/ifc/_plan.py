"""Storeys, and where the parts lie on them."""

import numpy as np

from ductnoise.i18n import Message, Quantity

from ._model import Array, Model, Part, Space, Storey

_FARTHEST_M = 50_000  # a design's coordinates end at twice this
_SAME_FLOOR_M = 0.5
_MOST_STOREYS = 500


def rounded(point: Array) -> list[float]:
    return [round(float(metres), 3) + 0.0 for metres in point]


class Plan:
    def __init__(self, model: Model) -> None:
        self._origin = np.zeros(3)
        points = [
            port.position for part in model.parts.values() for port in part.ports if port.position is not None
        ]
        points += [space.box.corner for space in model.spaces.values() if space.box]
        if points and np.abs(middle := np.median(points, axis=0)[:2]).max() > _FARTHEST_M:
            self._origin[:2] = middle.round(-3)
            message = Message(
                "The model is in map coordinates. The plan's origin is its point x = {x}, y = {y}.",
                x=Quantity(self._origin[0], "m"),
                y=Quantity(self._origin[1], "m"),
            )
            model.notices.add("origin-moved", message)
        floors_m = sorted(float(space.box.corner[2]) for space in model.spaces.values() if space.box)
        self._storeys = sorted(model.storeys, key=lambda storey: storey.elevation_m)[:_MOST_STOREYS]
        for floor_m in [] if self._storeys else floors_m or [0.0]:
            if not self._storeys or floor_m > self._storeys[-1].elevation_m + _SAME_FLOOR_M:
                self._storeys.append(Storey(-len(self._storeys), "", floor_m))
        self._ids: dict[int, str] = {}
        for number, storey in enumerate(self._storeys, 1):
            name = storey.name or f"L{number}"
            self._ids[storey.line] = f"{name} ({number})" if name in self._ids.values() else name

    def storeys(self) -> list[dict[str, object]]:
        return [
            {"id": self._ids[s.line], "elevation_m": round(s.elevation_m, 3) + 0.0} for s in self._storeys
        ]

    def storey_of(self, space: Space) -> str | None:
        if space.storey in self._ids or space.box is None:
            return self._ids.get(space.storey or 0) if space.storey else None
        below = [s for s in self._storeys if s.elevation_m <= space.box.corner[2] + _SAME_FLOOR_M]
        return self._ids[(below or self._storeys[:1])[-1].line]

    def point(self, point: Array) -> list[float]:
        return rounded(point - self._origin[: len(point)])

    def point_of(self, part: Part) -> list[float] | None:
        ports = [port.position for port in part.ports if port.position is not None]
        if part.position is None and not ports:
            return None
        return self.point(np.mean(ports, axis=0) if part.position is None else part.position)

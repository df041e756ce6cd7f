"""Plans of a room and of the site, to scale, with contours of the level. What is over the limit is shaded."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import contourpy
import numpy as np
from numpy.typing import NDArray

from ductnoise.drawings._canvas import (
    INK,
    MUTED,
    PAPER,
    RULE,
    TINT,
    Canvas,
    Point,
    box,
    circle,
    line,
    round_step,
)
from ductnoise.drawings._labels import Labels
from ductnoise.drawings._symbols import draw_symbol
from ductnoise.drawings.text import shortened
from ductnoise.i18n import N_, translate
from ductnoise.units import format_quantity, from_display, to_display

Json = Mapping[str, Any]

_MARGIN, _FOOT = 9, 18
_MOST_CONTOURS = 6
_MOST_NAMED = 20  # among more, a name could be taken for its neighbour's
_JUST_ABOVE = 0.05  # levels come rounded to 0.1 dB, and one equal to the limit passes
_SMOOTHING_PASSES = 20
_POINTS_ALONG_WALL = 40
_SHORTEST_LABELLED_PT = 28


class _Plan:
    """Metres, with y up, fitted into a frame. It keeps its labels off one another."""

    def __init__(self, bounds_m: Sequence[float], width: float, height: float) -> None:
        self.x0, self.y0, self.x1, self.y1 = bounds_m
        across, up = self.x1 - self.x0, self.y1 - self.y0
        self.scale = min((width - 2 * _MARGIN) / across, (height - 2 * _MARGIN - _FOOT) / up)
        self.width, self.height = width, up * self.scale + 2 * _MARGIN + _FOOT
        self.left = (width - across * self.scale) / 2
        self.area = self.left, _MARGIN, across * self.scale, up * self.scale
        self.frame = box(*self.area)
        self.canvas = Canvas()
        self.labels = Labels(self.canvas, self.width, self.height - _FOOT)

    def at(self, point_m: Point) -> tuple[float, float]:
        return self.left + (point_m[0] - self.x0) * self.scale, _MARGIN + (self.y1 - point_m[1]) * self.scale

    def outline(self, points_m: Sequence[Point], *, closed: bool = True) -> str:
        return line(map(self.at, points_m), closed=closed)

    def reserve(self, point_m: Point, radius: float) -> None:
        self.labels.reserve(*self.at(point_m), radius, radius)

    def arrow(self, point_m: Point, angle_deg: float) -> None:
        """From a point, at an angle anticlockwise from x."""
        x, y = self.at(point_m)

        def along(length: float, turn_deg: float = 0) -> tuple[float, float]:
            angle = math.radians(angle_deg + turn_deg)
            return x + length * math.cos(angle), y - length * math.sin(angle)

        self.canvas.path(line([(x, y), along(16)]), width=1)
        self.canvas.path(line([along(20), along(15, 10), along(15, -10)], closed=True), fill=INK)
        self.labels.reserve(*along(15), 5, 5)

    def scale_bar(self, caption: str, units: str) -> None:
        length_m = from_display(round_step(to_display(28 / self.scale, "m", units)), "m", units)
        y = self.height - 9
        end = _MARGIN + length_m * self.scale
        self.canvas.path(line([(_MARGIN, y - 3), (_MARGIN, y), (end, y), (end, y - 3)]))
        self.canvas.text(end + 4, y, format_quantity(length_m, "m", units), anchor="start")
        self.canvas.text(self.width - _MARGIN, y, caption, anchor="end", fill=MUTED)


def room_plan(
    room: Json, level_map: Json | None, listeners_m: Sequence[Point], language: str = "en", units: str = "si"
) -> str:
    """{name, length_m, width_m, items: [{name, symbol, position_m}]}, with `Result.level_map`.

    A traced room also has `outline_m`, and its positions are then the storey's.
    """
    outline_m = room.get("outline_m")
    corners_m = outline_m or [(0, 0), (room["length_m"], room["width_m"])]
    plan = _Plan((*np.min(corners_m, axis=0), *np.max(corners_m, axis=0)), 222, 150)
    contours = _draw_contours(plan, level_map) if level_map else []
    if outline_m:  # the map runs a little past the walls
        plan.canvas.path(plan.frame + plan.outline(outline_m), fill=PAPER, stroke="none")
        contours = _inside(contours, [plan.at(corner) for corner in outline_m])
    plan.canvas.path(plan.outline(outline_m) if outline_m else plan.frame, width=1.4)
    for item in room["items"]:
        draw_symbol(plan.canvas, item["symbol"], *plan.at(item["position_m"]), 0.36)
        plan.reserve(item["position_m"], 5)
    for position_m in listeners_m:
        plan.canvas.path(circle(*plan.at(position_m), 2.8), fill=INK, stroke=PAPER)
        plan.reserve(position_m, 3)
    for item in room["items"] if len(room["items"]) <= _MOST_NAMED else ():
        plan.labels.beside(plan.at(item["position_m"]), shortened(item["name"], 9))
    for places, text in contours:
        plan.labels.write(places, text)
    plan.scale_bar("● " + translate(N_("Listener"), language) if listeners_m else "", units)
    return plan.canvas.svg(plan.width, plan.height, room["name"])


def _inside(
    contours: list[tuple[list[Point], str]], corners: Sequence[Point]
) -> list[tuple[list[Point], str]]:
    import shapely  # slow to import

    floor = shapely.Polygon(corners)
    return [([at for at in places if shapely.contains_xy(floor, *at)], text) for places, text in contours]


def site_plan(site: Json, language: str = "en", units: str = "si", *, drawing_url: str | None = None) -> str:
    """{bounds_m, level_map, drawing, items: [{key, symbol, position_m, outline_m}], barriers: [{key, outline_m}]}.

    Each thing is marked with its `key`, for a table to explain. `drawing_url` is the image of `drawing`.
    An item with a `facing_deg` gets an arrow.
    """
    plan = _Plan(site["bounds_m"], 500, 400)
    canvas = plan.canvas
    if drawing_url and (drawing := site["drawing"]):
        x, y = plan.at(drawing["origin_m"])
        width, height = drawing["width_m"] * plan.scale, drawing["height_m"] * plan.scale
        canvas.image(drawing_url, (x, y - height, width, height), plan.area, drawing["opacity"])
    contours = _draw_contours(plan, site["level_map"], shaded=not drawing_url) if site["level_map"] else []
    canvas.path(plan.frame, stroke=RULE)
    marks = []
    for barrier in site["barriers"]:
        inside = _within(barrier["outline_m"], site["bounds_m"])
        if inside:
            canvas.path(plan.outline(inside), width=2, fill=RULE)
            for start, end in pairwise(inside):  # a label on a wall would look like a gap in it
                for point_m in np.linspace(start, end, _POINTS_ALONG_WALL):
                    plan.reserve(point_m, 1)
            marks.append((np.mean(inside, axis=0).tolist(), barrier["key"]))
    for item in site["items"]:
        canvas.path(plan.outline(_within(item["outline_m"], site["bounds_m"])), width=1, dash="3 1.5")
        if (angle_deg := item.get("facing_deg")) is not None:
            plan.arrow(item["position_m"], angle_deg)
        draw_symbol(canvas, item["symbol"], *plan.at(item["position_m"]), 0.45)
        plan.reserve(item["position_m"], 6)
    for position_m, key in [(item["position_m"], item["key"]) for item in site["items"]] + marks:
        plan.labels.beside(plan.at(position_m), key, needed=True)
    for places, text in contours:
        plan.labels.write(places, text)
    plan.scale_bar("↑ " + translate(N_("North (y)"), language), units)
    return canvas.svg(plan.width, plan.height, translate(N_("Site plan"), language))


def _within(outline_m: Sequence[Point], bounds_m: Sequence[float]) -> list[Point]:
    """The part of an outline inside the bounds (Sutherland and Hodgman): a barrier may be drawn as endless."""
    points = list(outline_m)
    for axis, edge, side in zip((0, 1, 0, 1), bounds_m, (1, 1, -1, -1), strict=True):
        kept: list[Point] = []
        for start, end in zip(points, points[1:] + points[:1], strict=True):
            near, far = side * (start[axis] - edge), side * (end[axis] - edge)
            if near >= 0:
                kept.append(start)
            if near * far < 0:
                kept.append([a + (b - a) * near / (near - far) for a, b in zip(start, end, strict=True)])
        points = kept
    return points


def _contour_levels(least: float, most: float, limit: float | None) -> Iterator[float]:
    step, origin = round_step(max(1, (most - least) / _MOST_CONTOURS)), limit or 0
    for count in range(math.floor((least - origin) / step), math.ceil((most - origin) / step) + 1):
        yield origin + count * step


def _unrounded(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """A smooth field that rounds to the given one. Rounded, a nearly even room has terraces, and stepped contours."""
    smooth = values
    for _ in range(_SMOOTHING_PASSES):
        padded = np.pad(smooth, 1, mode="edge")
        around = np.stack([padded[:-2, 1:-1], padded[2:, 1:-1], padded[1:-1, :-2], padded[1:-1, 2:], smooth])
        mean = np.where(np.isnan(around), smooth, around).mean(axis=0)
        smooth = np.clip(mean, values - 0.98 * _JUST_ABOVE, values + 0.98 * _JUST_ABOVE)
    return smooth


def _draw_contours(plan: _Plan, level_map: Json, *, shaded: bool = True) -> list[tuple[list[Point], str]]:
    """Returns the places where each contour could be labelled, and its label."""
    values = np.ma.masked_invalid(np.array(level_map["values"], dtype=np.float64))
    if not values.count():
        return []
    x = [plan.at((x_m, 0))[0] for x_m in level_map["x_m"]]
    y = [plan.at((0, y_m))[1] for y_m in level_map["y_m"]]
    field = np.ma.masked_invalid(_unrounded(values.filled(np.nan)))
    tracer: Any = contourpy.contour_generator(x, y, field, line_type="Separate", fill_type="OuterOffset")
    limit = level_map["limit"]
    if shaded and limit is not None and values.max() > limit + _JUST_ABOVE:
        areas = zip(*tracer.filled(limit + _JUST_ABOVE, values.max() + 1), strict=True)
        rings = (ring for points, offsets in areas for ring in np.split(points, offsets[1:-1]))
        plan.canvas.path("".join(line(ring, closed=True) for ring in rings), fill=TINT, stroke="none")
    labels: list[tuple[list[Point], str]] = []
    for level in _contour_levels(values.min(), values.max(), limit):
        traces, is_limit = tracer.lines(level + _JUST_ABOVE), level == limit
        data = "".join(map(line, traces))
        plan.canvas.path(
            data, stroke=INK if is_limit else MUTED, width=0.9 if is_limit else 0.35, dash="4 2" * is_limit
        )
        for trace in traces:
            if np.linalg.norm(np.diff(trace, axis=0), axis=1).sum() > _SHORTEST_LABELLED_PT:
                places = [trace[len(trace) * eighth // 8].tolist() for eighth in (4, 2, 6, 3, 5, 1, 7)]
                labels.append((places, f"{level:g}"))
    return labels

"""A storey's marks on a page or on a picture of its sheet."""

import math
from collections.abc import Callable
from io import BytesIO
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from ductnoise.drawings import marks
from ductnoise.drawings._canvas import INK, PAPER, Canvas, Point, box
from ductnoise.drawings._labels import Ink, Labels
from ductnoise.drawings.marks import Marks, RoomMark
from ductnoise.drawings.text import shortened, width_em

ToCanvas = Callable[[Any], NDArray[np.float64]]  # from points of the storey, in metres

_VEIL = 0.45  # of white over the engineer's drawing, so that the marks stand out
_NAME_PT, _RATING_PT, _ROW_PT = 6.5, 7.5, 9.5
_MOST_NAMED, _ROOMY_PT_PER_M = 40, 20  # among more parts at a smaller scale, names would bury the plan
_PLACES_TRIED = 13  # along each side of a room


def per_metre(at: ToCanvas) -> float:
    return math.dist(*at([(0, 0), (1, 0)]))


def ink_of(png: bytes) -> Ink:
    with Image.open(BytesIO(png)) as picture:
        return 1 - np.asarray(picture.convert("L"), dtype=np.float32) / np.float32(255)


def draw_marks(
    canvas: Canvas, marked: Marks, at: ToCanvas, width: float, height: float, ink: Ink | None
) -> None:
    canvas.path(box(0, 0, width, height), stroke="none", fill=PAPER, opacity=_VEIL)
    for room in marked.rooms:
        marks.draw_room(canvas, at(room.outline_m).tolist(), room.status)
    routes = [at(duct.points_m) for duct in marked.ducts]
    labels = Labels(canvas, width, height - 4, _with_routes(ink, routes, width, height))
    for duct, route in zip(marked.ducts, routes, strict=True):
        if duct.is_lined:
            marks.draw_lining(canvas, route.tolist())
    for duct, route in zip(marked.ducts, routes, strict=True):
        marks.draw_duct(canvas, route.tolist(), duct.airflow)
    for x, y in at([point for duct in marked.ducts for point in duct.risers_m]):
        marks.draw_riser(canvas, x, y)
        labels.reserve(x, y, 4, 4)
    parts = sorted(marked.parts, key=lambda part: part.is_silencer)
    places = at([part.point_m for part in parts]).tolist()
    for part, (x, y) in zip(parts, places, strict=True):
        marks.draw_part(canvas, x, y, part.symbol)
        labels.reserve(x, y, *((marks.SILENCER_RADIUS,) * 2 if part.is_silencer else (5, 4)))
    # Labels in order of need: a part's name is left out where there is no room for it.
    for part, place in zip(parts, places, strict=True):
        if part.is_silencer:
            labels.beside(place, shortened(part.name, 14), needed=True, clear=2.5)
    for room in marked.rooms:
        _label_room(canvas, labels, room, at(room.outline_m), routes)
    is_crowded = len(parts) > _MOST_NAMED and per_metre(at) < _ROOMY_PT_PER_M
    for part, place in zip(parts, places, strict=True):
        if not (part.is_silencer or is_crowded):
            labels.beside(place, shortened(part.name, 10), bold=False)


def _with_routes(ink: Ink | None, routes: list[NDArray[np.float64]], width: float, height: float) -> Ink:
    """A label should no more hide our ducts than the drawing."""
    picture = Image.new("F", (round(width), round(height))) if ink is None else Image.fromarray(ink).copy()
    pen, zoom = ImageDraw.Draw(picture), picture.width / width
    for route in routes:
        pen.line((zoom * route).clip(-1e5, 1e5).ravel().tolist(), fill=1, width=max(round(2 * zoom), 1))
    return np.asarray(picture)


def _label_room(
    canvas: Canvas,
    labels: Labels,
    room: RoomMark,
    corners: NDArray[np.float64],
    routes: list[NDArray[np.float64]],
) -> None:
    """With its name and criterion where the room has space for them, and else its number and rating alone."""
    import shapely  # slow to import

    floor = shapely.make_valid(shapely.Polygon(corners))
    ducts = shapely.MultiLineString(routes).intersection(floor)
    middle = np.array(floor.point_on_surface().coords[0])
    sides = np.linspace(corners.min(axis=0), corners.max(axis=0), _PLACES_TRIED).T
    grid = np.vstack([middle, np.stack(np.meshgrid(*sides), axis=-1).reshape(-1, 2)])
    grid = grid[np.argsort(np.hypot(*(grid - middle).T), kind="stable")]
    named, rating = shortened(f"{room.key}. {room.name}", 18), shortened(room.rating, 12)
    in_full = f"{rating} ({shortened(room.criterion, 12)})" if room.criterion else rating
    place: Point | None = None
    forms = [
        (named, in_full, 1.0),
        (named, rating, 1.0),
        *((room.key, rating, size) for size in (1, 0.8, 0.65)),
    ]
    for name, text, size in forms:
        half = (
            size * (max(_NAME_PT * width_em(name), _RATING_PT * width_em(text) + 9) / 2 + 2.5),
            size * (_ROW_PT + 1),
        )
        boxes = shapely.box(*(grid - half).T, *(grid + half).T)
        is_inside = shapely.contains(floor, boxes)
        clear_of_ducts = grid[is_inside & ~shapely.intersects(ducts, boxes)]
        if place := labels.free(clear_of_ducts.tolist(), *half) or labels.free(
            grid[is_inside].tolist(), *half
        ):
            break
    x, y = place or middle  # over a symbol if need be, but never where it could be taken for a neighbour's
    labels.reserve(x, y, *half)
    colour = marks.colour_of(room.status)
    canvas.path(box(x - half[0], y - half[1], 2 * half[0], 2 * half[1]), stroke=colour, fill=PAPER)
    canvas.text(x, y - 2.6 * size, name, size=size * _NAME_PT, fill=INK)
    left = x - size * (_RATING_PT * width_em(text) + 9) / 2
    marks.draw_verdict(canvas, left + 3.6 * size, y + 4.6 * size, room.status, size)
    canvas.text(
        left + 9.5 * size,
        y + 7.3 * size,
        text,
        anchor="start",
        size=size * _RATING_PT,
        bold=True,
        fill=colour,
    )

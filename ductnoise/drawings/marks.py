"""What is marked on a storey's plan, and how each thing looks. No meaning rests on colour alone."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ductnoise.drawings._canvas import INK, MUTED, PAPER, Canvas, Point, circle, line
from ductnoise.drawings._symbols import draw_symbol
from ductnoise.drawings.placement import XY

_GREEN, _RED, _ORANGE, _LINING = "#0b7a3b", "#c4161c", "#d95f00", "#f2c230"
_AIR = {"supply": ("#0a6ec0", ""), "return": ("#b0306f", "5 2"), "exhaust": ("#8a5a12", "6 1.5 1.5 1.5")}
_OTHER_AIR = "#3f7d20", "1.6 1.6"
_HATCH_PT = 7
SILENCER_RADIUS = 8


class RoomMark(NamedTuple):
    key: str  # its number in the legend
    name: str
    outline_m: list[XY]
    status: str
    rating: str
    criterion: str
    case_name: str  # of the case that governs, if no one case is shown


class DuctMark(NamedTuple):
    points_m: list[XY]
    risers_m: Sequence[XY]
    airflow: str
    airflow_label: str
    is_lined: bool


class PartMark(NamedTuple):
    name: str
    symbol: str
    kind_label: str
    point_m: XY
    about: str = ""  # a silencer's model and size

    @property
    def is_silencer(self) -> bool:
        return self.symbol.startswith("silencer")


class Marks(NamedTuple):
    rooms: list[RoomMark]
    ducts: list[DuctMark]
    parts: list[PartMark]

    @property
    def points_m(self) -> list[XY]:
        lines = [room.outline_m for room in self.rooms] + [duct.points_m for duct in self.ducts]
        return [point for each in lines for point in each] + [part.point_m for part in self.parts]

    @property
    def silencers(self) -> list[PartMark]:
        return [part for part in self.parts if part.is_silencer]


def colour_of(status: str) -> str:
    return {"pass": _GREEN, "fail": _RED}.get(status, MUTED)


def draw_room(canvas: Canvas, corners: Sequence[Point], status: str) -> None:
    """A room that fails is hatched, and one without a verdict has a dashed outline."""
    outline, colour, is_rated = line(corners, closed=True), colour_of(status), status in {"pass", "fail"}
    if is_rated:
        canvas.path(outline, stroke="none", fill=colour, opacity=0.09)
    if status == "fail":
        canvas.path(_hatching(corners), stroke=colour, width=0.4, opacity=0.6)
    canvas.path(outline, stroke=colour, width=1.8 if status == "fail" else 1, dash="" if is_rated else "3 2")


def _hatching(corners: Sequence[Point]) -> str:
    import shapely  # slow to import

    floor = shapely.make_valid(shapely.Polygon(corners))
    left, top, right, bottom = floor.bounds
    step = max(_HATCH_PT, (right - left + bottom - top) / 1000)  # a wrong scale can make a room endless
    starts = np.arange(left - (bottom - top), right, step)
    strokes = shapely.MultiLineString([[(x, bottom), (x + bottom - top, top)] for x in starts])
    return "".join(line(each.coords) for each in shapely.get_parts(strokes.intersection(floor)))


def draw_verdict(canvas: Canvas, x: float, y: float, status: str, size: float = 1) -> None:
    """A tick, a cross or a dash in a disc."""
    strokes = {
        "pass": [[(-1.9, 0.1), (-0.6, 1.5), (1.9, -1.5)]],
        "fail": [[(-1.6, -1.6), (1.6, 1.6)], [(-1.6, 1.6), (1.6, -1.6)]],
    }.get(status, [[(-1.8, 0), (1.8, 0)]])
    canvas.path(circle(x, y, 3.6 * size), stroke="none", fill=colour_of(status))
    canvas.path(
        "".join(line((x + size * i, y + size * j) for i, j in each) for each in strokes),
        stroke=PAPER,
        width=size,
    )


def draw_lining(canvas: Canvas, points: Sequence[Point]) -> None:
    canvas.path(line(points), stroke=_LINING, width=5.5, opacity=0.75)


def draw_duct(canvas: Canvas, points: Sequence[Point], airflow: str) -> None:
    colour, dash = _AIR.get(airflow, _OTHER_AIR)
    canvas.path(line(points), stroke=colour, width=1.6, dash=dash)


def draw_riser(canvas: Canvas, x: float, y: float) -> None:
    canvas.path(circle(x, y, 3.6), fill=PAPER, width=1)
    canvas.path(circle(x, y, 1.4), fill=INK, stroke="none")


def draw_part(canvas: Canvas, x: float, y: float, symbol: str) -> None:
    if symbol.startswith("silencer"):
        dash = "2.5 1.5" * symbol.endswith("empty")
        canvas.path(circle(x, y, SILENCER_RADIUS), stroke=_ORANGE, fill=PAPER, width=1.6, dash=dash)
    draw_symbol(canvas, symbol, x, y, 0.3)

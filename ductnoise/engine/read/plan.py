"""What a design says of the building's plans: its storeys, their sheets, and where parts lie on them."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, Field
from pydantic_core import PydanticCustomError

from ductnoise.engine.read.fields import REQUIRED, Id, Model, Position, Text, Whole, declare
from ductnoise.i18n import N_

ON_PLAN = N_("On the plan")
XY = (N_("x"), N_("y"))
XYZ_ON_PLAN = (*XY, N_("Elevation"))
MAX_POINTS = 500
_LEAST_AREA_M2 = 0.05**2
_MOST_ACROSS_M = 1000
_LONGEST_ROUTE_M = 10_000

_Two = Field(min_length=2, max_length=2)
_Corner = Annotated[list[Annotated[float, Field(ge=-1e5, le=1e5)]], _Two]


def polygon_area_m2(corners: Sequence[Sequence[float]]) -> float:
    """By the shoelace formula.

    >>> polygon_area_m2([[0, 0], [4, 0], [0, 3]])
    6.0
    """
    return abs(sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise([*corners, corners[0]]))) / 2


def line_length_m(points: Sequence[Sequence[float]]) -> float:
    return sum(math.dist(a, b) for a, b in pairwise(points))


def _simple_polygon(corners: list[list[float]]) -> list[list[float]]:
    from shapely import Polygon  # slow to import, and most designs have no outline

    polygon = Polygon(corners)
    if not polygon.is_valid or polygon.area < _LEAST_AREA_M2:
        raise PydanticCustomError("outline", "not a simple polygon")
    left, bottom, right, top = polygon.bounds
    if max(right - left, top - bottom) > _MOST_ACROSS_M:
        raise PydanticCustomError("plan_scale", "too large")
    return corners


def _of_possible_length(points: list[list[float]]) -> list[list[float]]:
    if line_length_m(points) > _LONGEST_ROUTE_M:
        raise PydanticCustomError("plan_scale", "too large")
    return points


Outline = Annotated[
    list[_Corner], Field(min_length=3, max_length=MAX_POINTS), AfterValidator(_simple_polygon)
]
Route = Annotated[
    list[Position], Field(min_length=2, max_length=MAX_POINTS), AfterValidator(_of_possible_length)
]


def declare_point() -> Any:
    return declare(
        N_("Point on the plan"),
        "m",
        help=N_("Where it is drawn. In a ceiling void, its distances to the rooms below follow from it."),
        components=XYZ_ON_PLAN,
        group=ON_PLAN,
        advanced=True,
    )


class Sheet(Model):
    """The page of a drawing that a storey is traced on. The calculation never reads it.

    Its coordinates run from the lower left corner of the page as displayed, in the file's own units. The storey's
    [x, y] is `metres_per_unit` times the offset from `origin`, turned anticlockwise by `angle_deg`.
    """

    drawing: Annotated[str, Field(min_length=1, max_length=64, pattern=r"^[0-9a-f]*$")] = declare(
        N_("Drawing"), default=REQUIRED, help=N_("The SHA-256 of its file.")
    )
    file_name: Text | None = declare(N_("File name"))
    page: Whole = declare(N_("Page"), default=1, ge=1, le=100_000)
    metres_per_unit: float | None = declare(N_("Metres to a unit of the drawing"), ge=1e-9, le=1e4)
    origin: Annotated[list[Annotated[float, Field(ge=-1e12, le=1e12)]], _Two] | None = declare(
        N_("Origin on the drawing"), components=XY
    )
    angle_deg: float = declare(N_("Rotation"), "°", default=0, ge=-360, le=360)


class Storey(Model):
    """A floor of the building. Like a case it is no part, so its id need only differ from other storeys'."""

    label: ClassVar[str] = N_("Storey")
    id_prefix: ClassVar[str] = "L"

    id: Id = declare(N_("Id"), default=REQUIRED)
    name: Text | None = declare(N_("Name"))
    elevation_m: float = declare(
        N_("Elevation"), "m", default=0, ge=-1e4, le=1e4, help=N_("Of its floor, above the datum.")
    )
    sheet: Sheet | None = declare(N_("Sheet", "drawing"), advanced=True)

    @property
    def title(self) -> str:
        return self.name or self.id

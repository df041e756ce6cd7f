"""A model reduced to plain values in SI units, free of IfcOpenShell."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ._result import Notices

Array = NDArray[np.float64]
Role = Literal["fan", "duct", "fitting", "damper", "silencer", "vav", "terminal", "other"]


@dataclass(frozen=True)
class Section:
    """A cross-section; it is round where it has no height."""

    width_m: float
    height_m: float | None = None
    is_for_oval: bool = False

    @classmethod
    def flat_oval(cls, one_m: float, other_m: float) -> "Section":
        """A design has no flat oval. The round duct of the same area has its velocity and its stiff wall.

        >>> round(Section.flat_oval(0.6, 0.3).area_m2, 4)  # 0.3 × 0.3 and a circle of 0.3
        0.1607
        """
        minor_m, major_m = sorted((one_m, other_m))
        return cls(math.sqrt(minor_m**2 + 4 / math.pi * minor_m * (major_m - minor_m)), is_for_oval=True)

    def fields(self) -> dict[str, float]:
        if self.height_m is None:
            return {"diameter_mm": round(self.width_m * 1000, 1)}
        return {"width_mm": round(self.width_m * 1000, 1), "height_mm": round(self.height_m * 1000, 1)}

    @property
    def area_m2(self) -> float:
        return math.pi * self.width_m**2 / 4 if self.height_m is None else self.width_m * self.height_m


@dataclass(frozen=True)
class Flow:
    """An airflow as written, with the size of its unit in m³/s if it has one."""

    label: str
    number: float
    unit_m3s: float | None


@dataclass(eq=False)
class Port:
    position: Array | None
    direction: Array | None
    section: Section | None


@dataclass
class Part:
    """One element of the model. `links` maps each neighbour's line number to the port that leads to it."""

    line: int
    guid: str
    name: str
    role: Role
    words: str  # its name, type name and predefined type, in lower case
    role_is_assumed: bool = False
    ports: list[Port] = field(default_factory=list)
    links: dict[int, Port] = field(default_factory=dict)
    section: Section | None = None
    length_m: float | None = None
    lining_m: float | None = None
    is_lined: bool = False
    axis: Array | None = None
    ends: list[Array] = field(default_factory=list)  # of a duct's centre line
    flows: list[Flow] = field(default_factory=list)
    airflow: str | None = None
    system_name: str = ""
    container: int | None = None
    position: Array | None = None


@dataclass(frozen=True)
class Box:
    """The smallest upright box around a space. The rows of `axes` run along its length, width and height."""

    corner: Array
    axes: Array
    size: Array
    floor: Array  # triangles in plan, (n, 3, 2)
    floor_m2: float


@dataclass
class Space:
    line: int
    guid: str
    name: str
    box: Box | None
    stated_m: dict[str, float]
    storey: int | None
    outline: Array | None  # its corners in plan, if one simple polygon


@dataclass(frozen=True)
class Storey:
    line: int
    name: str
    elevation_m: float


@dataclass
class Model:
    name: str
    from_revit: bool
    parts: dict[int, Part]
    spaces: dict[int, Space]
    storeys: list[Storey]
    notices: Notices

"""The lined chamber, or plenum."""

from typing import Annotated, Literal

from pydantic import Field

from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.fields import REQUIRED, Absorption, declare
from ductnoise.i18n import N_

Sides = Annotated[list[Annotated[float, Field(ge=10, le=100_000)]], Field(min_length=3, max_length=3)]


class Chamber(Element):
    label = N_("Chamber")
    id_prefix = "CH"
    search_words = N_("plenum, box")
    catalog_kinds = ("lining",)

    kind: Literal["chamber"]
    inside_mm: Sides = declare(
        N_("Inside size"), "mm", default=REQUIRED, components=(N_("Length"), N_("Width"), N_("Height"))
    )
    inlet_m2: float = declare(
        N_("Inlet area"),
        "m²",
        default=REQUIRED,
        ge=1e-4,
        le=1000,
        help=N_("The opening by which the sound enters."),
    )
    outlet_m2: float = declare(N_("Outlet area"), "m²", default=REQUIRED, ge=1e-4, le=1000)
    distance_m: float = declare(N_("Distance between the openings"), "m", default=REQUIRED, ge=0.01, le=200)
    angle_deg: float = declare(
        N_("Angle"),
        "°",
        default=REQUIRED,
        ge=0,
        le=90,
        help=N_("Between the line from inlet to outlet and the outlet's axis."),
    )
    lining_absorption: Absorption = declare(N_("Lining absorption"), default=REQUIRED)

    @property
    def surface_m2(self) -> float:
        a, b, c = (side / 1000 for side in self.inside_mm)
        return 2 * (a * b + b * c + c * a)

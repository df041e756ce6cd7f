"""The lined chamber, or plenum."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from ductnoise.engine.read.elements.base import Element, declare_generic
from ductnoise.engine.read.fields import EMPTY, REQUIRED, Absorption, Preset, When, declare, table_choices
from ductnoise.i18n import N_, Message, Quantity

Sides = Annotated[list[Annotated[float, Field(ge=10, le=100_000)]], Field(min_length=3, max_length=3)]
FACES = {
    "front": N_("Front end"),
    "back": N_("Back end"),
    "left": N_("Left side"),
    "right": N_("Right side"),
    "top": N_("Top face"),
    "bottom": N_("Bottom face"),
}
LINING_FIELDS = ("lining_absorption", "lining", "lining_mm")  # the first that is given counts
_BY_HAND = N_("Or: the openings by hand")
_GENERIC = {"inlet_face": "front", "lining_mm": 25, "generic": True}


def _outlet_box(side_mm: int, height_mm: int) -> Preset:
    """One of the two boxes of 公共建築設備工事標準図, as quoted elsewhere: for necks up to 200 mm, and above."""
    inside_mm = [side_mm, side_mm, height_mm]
    return Preset(
        f"outlet_box_{side_mm}",
        Message("Lined diffuser box, {size}", size=Quantity(tuple(inside_mm), "mm")),
        N_("silencing box, diffuser plenum"),
        {**_GENERIC, "inside_mm": inside_mm, "outlet_face": "bottom", "one_per_terminal": True},
    )


class Chamber(Element):
    label = N_("Chamber")
    id_prefix = "CH"
    search_words = N_("plenum, box")
    catalog_kinds = ("lining",)
    presets = (
        Preset(
            "silencing_chamber",
            N_("Silencing chamber"),
            N_("silencing chamber, lined plenum"),
            {**_GENERIC, "outlet_face": "back"},
        ),
        _outlet_box(400, 250),
        _outlet_box(500, 300),
    )
    shown_when: ClassVar = dict.fromkeys(("distance_m", "angle_deg"), When("outlet_face", EMPTY))

    kind: Literal["chamber"]
    inside_mm: Sides = declare(
        N_("Inside size"), "mm", default=REQUIRED, components=(N_("Length"), N_("Width"), N_("Height"))
    )
    inlet_face: str | None = declare(
        N_("Sound enters by"),
        choices=FACES,
        help=N_("The two ends are a length apart. Each opening is taken at the middle of its face."),
    )
    outlet_face: str | None = declare(N_("Sound leaves by"), choices=FACES)
    lining_mm: float | None = declare(
        N_("Lining thickness"), "mm", ge=0, le=500, help=N_("Of glass fibre; 0 for bare metal.")
    )
    lining: str | None = declare(
        N_("Lining"), choices=table_choices("absorption", group="lining"), help=N_("In place of a thickness.")
    )
    lining_absorption: Absorption | None = declare(
        N_("Lining absorption"), help=N_("Your own values, in place of a lining."), advanced=True
    )
    one_per_terminal: bool = declare(
        N_("One for each terminal"),
        default=False,
        help=N_("Where several like terminals follow it, each has such a box of its own."),
        advanced=True,
    )
    generic: bool = declare_generic()
    inlet_m2: float | None = declare(
        N_("Inlet area"),
        "m²",
        ge=1e-4,
        le=1000,
        help=N_("The opening by which the sound enters. By default, the section of the element before."),
        group=_BY_HAND,
    )
    outlet_m2: float | None = declare(
        N_("Outlet area"),
        "m²",
        ge=1e-4,
        le=1000,
        help=N_("By default, the section of the element after."),
        group=_BY_HAND,
    )
    distance_m: float | None = declare(
        N_("Distance between the openings"), "m", ge=0.01, le=200, group=_BY_HAND
    )
    angle_deg: float | None = declare(
        N_("Angle"),
        "°",
        ge=0,
        le=90,
        help=N_("Between the line from inlet to outlet and the outlet's axis."),
        group=_BY_HAND,
    )

    @property
    def surface_m2(self) -> float:
        a, b, c = (side / 1000 for side in self.inside_mm)
        return 2 * (a * b + b * c + c * a)

    def unused(self) -> Iterator[str]:
        yield from self.given(*LINING_FIELDS)[1:]
        if self.attenuation_db is not None:
            yield from self.given("inlet_face", "outlet_face", "lining", "lining_mm", "generic")
        elif self.distance_m is not None and self.angle_deg is not None:
            yield from self.given("inlet_face", "outlet_face")

"""Straight ducts, rigid and flexible."""

from collections.abc import Iterator
from typing import ClassVar, Literal

from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.fields import Absorption, Preset, declare
from ductnoise.engine.read.passes import Passes, declare_sheet
from ductnoise.engine.read.plan import ON_PLAN, XYZ_ON_PLAN, Route
from ductnoise.i18n import N_


class Straight(Element):
    derived_from: ClassVar = {"length_m": "route_m"}

    length_m: float | None = declare(N_("Length"), "m", ge=0, le=10_000)
    route_m: Route | None = declare(
        N_("Route on the plan"),
        "m",
        help=N_("It gives the length, unless one is typed. Its corners add nothing: an elbow is an element."),
        components=XYZ_ON_PLAN,
        group=ON_PLAN,
        advanced=True,
    )

    @classmethod
    def hidden_fields(cls) -> set[str]:
        return {"point_m"}


class Duct(Straight):
    label = N_("Duct")
    id_prefix = "DU"
    search_words = N_("straight, lined duct, pipe, spiral")
    catalog_kinds = ("lining",)
    presets = (Preset("lined_duct", N_("Lined duct"), N_("lined duct, duct liner"), {"lining_mm": 25}),)

    kind: Literal["duct"]
    lining_mm: float | None = declare(N_("Lining thickness"), "mm", ge=0, le=500)
    lining_absorption: Absorption | None = declare(
        N_("Lining absorption"), help=N_("For a lining other than glass fibre, in place of its thickness.")
    )
    wrapped: bool = declare(
        N_("Wrapped outside"), default=False, help=N_("Glass-fibre thermal wrap on sheet metal.")
    )
    sheet_mm: float | None = declare_sheet(widget="none")  # forms ask for it under `passes`
    passes: Passes | None = declare(N_("Passes through"), group=N_("Break-out and break-in"))

    @property
    def is_lined(self) -> bool:
        return bool(self.lining_mm) or self.lining_absorption is not None

    def unused(self) -> Iterator[str]:
        if self.passes is None or not self.passes.needs_sheet or self.passes.sheet_mm is not None:
            yield from self.given("sheet_mm")
        if self.attenuation_db is not None:
            yield from self.given("lining_mm", "lining_absorption", "wrapped")
        elif self.wrapped and self.is_lined:
            yield "wrapped"


class Flex(Straight):
    label = N_("Flexible duct")
    id_prefix = "FX"
    search_words = N_("flexible, hose")

    kind: Literal["flex"]

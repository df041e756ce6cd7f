"""A duct or silencer that passes through a room, and what is known of its wall."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from ductnoise.engine.read.fields import (
    OUTSIDE,
    REQUIRED,
    XYZ,
    CatalogReference,
    Choices,
    Id,
    Losses,
    Position,
    declare,
    table_choices,
)
from ductnoise.engine.read.site import OUTDOORS
from ductnoise.engine.read.uncertainty import Deviations, declare_wall_uncertainty
from ductnoise.engine.read.voids import InVoid
from ductnoise.i18n import N_

#: The name, and the lead and glass wool in millimetres, of each lagging that the guide measured.
LAGGINGS = {
    "lead_0_5": (N_("Lead 0.5 mm"), 0.5, 0),
    "lead_1": (N_("Lead 1 mm"), 1, 0),
    "lead_0_5_wool_25": (N_("Lead 0.5 mm over 25 mm glass wool"), 0.5, 25),
    "lead_1_wool_25": (N_("Lead 1 mm over 25 mm glass wool"), 1, 25),
    "lead_0_5_wool_50": (N_("Lead 0.5 mm over 50 mm glass wool"), 0.5, 50),
}
OWN_DATA = N_("Measured wall data")


@cache
def _specimens() -> Choices:
    tables = ("duct_tl_round", "duct_tl_flat_oval")
    return {key: name for table in tables for key, name in table_choices(table, direction="out")().items()}


def declare_sheet(*, widget: str | None = None) -> Any:
    return declare(N_("Sheet thickness"), "mm", ge=0.2, le=20, help=N_("Of galvanised steel."), widget=widget)


class Passes(InVoid):
    room: Id = declare(N_("Room"), default=REQUIRED, refers="room_or_outside")
    sheet_mm: float | None = declare_sheet()
    specimen: str | None = declare(
        N_("Round or flat-oval specimen"), choices=_specimens, help=N_("Only rectangular duct has a formula.")
    )
    lagging: str | None = declare(N_("Lagging"), choices={key: name for key, (name, *_) in LAGGINGS.items()})
    exposed_distance_m: float | None = declare(
        N_("Distance to the listener, if exposed"),
        "m",
        ge=0.05,
        le=1000,
        help=N_("Adds its direct sound, as from a line."),
    )
    measured_duct: str | None = declare(
        N_("Duct measured in the Japanese guide"),
        choices=table_choices("duct_breakout_level_difference"),
        help=N_("Its break-out, in place of the formula's."),
        group=OWN_DATA,
        advanced=True,
    )
    breakout_difference_db: Losses | None = declare(
        N_("Break-out level difference"),
        "dB",
        help=N_("Power inside less power radiated, for the whole length."),
        group=OWN_DATA,
        advanced=True,
    )
    tl_out_db: Losses | None = declare(N_("Transmission loss, outward"), "dB", group=OWN_DATA, advanced=True)
    tl_in_db: Losses | None = declare(N_("Transmission loss, inward"), "dB", group=OWN_DATA, advanced=True)
    lagging_db: Losses | None = declare(N_("Loss added by lagging"), "dB", group=OWN_DATA, advanced=True)
    position_m: Position | None = declare(
        N_("Position"),
        "m",
        help=N_("Of its middle, on the site."),
        components=XYZ,
        group=OUTDOORS,
        advanced=True,
    )
    angle_deg: float = declare(
        N_("Direction"),
        "°",
        default=0,
        ge=-360,
        le=360,
        help=N_("Of its length, anticlockwise from the x axis."),
        group=OUTDOORS,
        advanced=True,
    )
    loss_uncertainty_db: Deviations | None = declare_wall_uncertainty()
    catalog: CatalogReference | None = None
    lagging_catalog: CatalogReference | None = None

    @property
    def needs_sheet(self) -> bool:
        """Whether the rectangular formula has to stand in for the break-out or the break-in."""
        inward_known = self.room == OUTSIDE or self.tl_in_db is not None
        by_difference = bool(self.given("breakout_difference_db", "measured_duct"))
        return not self.given("specimen", "tl_out_db") and not (by_difference and inward_known)

    def unused(self) -> Iterator[str]:
        yield from self.given("breakout_difference_db", "measured_duct", "tl_out_db")[1:]
        yield from self.given("lagging_db", "lagging")[1:]
        outside = self.room == OUTSIDE
        yield from (
            self.given("tl_in_db", "exposed_distance_m") if outside else self.given("position_m", "angle_deg")
        )
        if not self.needs_sheet:
            yield from self.given("sheet_mm")

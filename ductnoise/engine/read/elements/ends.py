"""Where a route ends: a terminal in a room or outdoors, or an offtake for air that goes elsewhere."""

from collections.abc import Iterator
from typing import ClassVar, Literal

from ductnoise.engine.read.elements.base import Element, declare_rated_flow
from ductnoise.engine.read.fields import (
    EMPTY,
    OUTSIDE,
    REQUIRED,
    Decibels,
    Id,
    Levels,
    Model,
    When,
    Whole,
    declare,
    table_choices,
)
from ductnoise.engine.read.site import Directed
from ductnoise.engine.read.voids import InVoid
from ductnoise.i18n import N_

_MOUNTINGS = {
    "flush": N_("Flush with a wall or ceiling"),
    "free": N_("In free space"),
    "none": N_("Not counted"),
}
_DAMPER_POSITIONS = {
    "neck": N_("In the neck"),
    "plenum_inlet": N_("At the inlet of its plenum"),
    "upstream": N_("In the duct, 1.5 m or more upstream"),
}
INLET_CONDITIONS = {
    "flexible_bend": N_("Sharp flexible bend at the neck"),
    "elbow_at_neck": N_("Elbow at the neck, without a grid"),
    "flexible_offset": N_("Flexible duct offset by half a diameter"),
}


class TerminalCoefficients(Model):
    """A firm's own row of the table of terminal noise."""

    a: float = declare(N_("Velocity coefficient a"), default=REQUIRED, ge=0, le=100)
    b: float = declare(N_("Constant b"), "dB", default=REQUIRED, ge=-100, le=100)
    c_db: Decibels = declare(N_("Band corrections c"), "dB", default=REQUIRED)


class TerminalRating(Model):
    """The one number of a catalogue. It recovers the sound power; the spectrum is a typical one."""

    nc: float | None = declare(N_("Catalogue NC"), ge=0, le=70)
    dba: float | None = declare(N_("Catalogue dB(A)"), "dB", ge=0, le=120)
    room_effect_db: float | None = declare(
        N_("Room effect in the catalogue"),
        "dB",
        ge=0,
        le=30,
        help=N_(
            "What the maker took off the sound power: 10 for an NC by default; often 4 or 8 for a dB(A), and 0 for LwA."
        ),
    )


class OutletDamper(Model):
    position: str = declare(N_("Position"), default="neck", choices=_DAMPER_POSITIONS)
    pressure_ratio: float = declare(
        N_("Pressure ratio"),
        default=REQUIRED,
        ge=1,
        le=6,
        help=N_("The outlet's drop when throttled, over that with the damper open."),
    )


class Terminal(InVoid, Directed, Element):
    label = N_("Terminal")
    id_prefix = "D"
    search_words = N_("diffuser, grille, outlet, inlet, register, nozzle, slot")
    catalog_kinds = ("terminal",)
    ends_route = True
    shown_when: ClassVar = {
        **dict.fromkeys(("terminal_type", "generated_lw_db", "coefficients"), When("rating", EMPTY)),
        "facing": When("room", (OUTSIDE,)),
    }

    kind: Literal["terminal"]
    room: Id = declare(N_("Room"), default=REQUIRED, refers="room_or_outside")
    flow_m3h: float = declare(
        N_("Airflow"), "m³/h", default=REQUIRED, ge=0, le=1e7, help=N_("Of one terminal.")
    )
    count: Whole = declare(
        N_("Count"),
        default=1,
        ge=1,
        le=10_000,
        help=N_(
            "Identical terminals. With a distance or position, all are taken to be that near the listener."
        ),
    )
    rating: TerminalRating | None = declare(
        N_("Catalogue rating"), help=N_("An NC or a dB(A), in place of a spectrum.")
    )
    terminal_type: str | None = declare(N_("Terminal type"), choices=table_choices("terminal_types"))
    generated_lw_db: Levels | None = declare(
        N_("Generated noise Lw"), "dB", help=N_("The maker's figures, in place of the type's estimate.")
    )
    rated_flow_m3h: float | None = declare_rated_flow()
    neck_damper: OutletDamper | None = declare(N_("Damper at the outlet"), advanced=True)
    inlet_condition: str | None = declare(
        N_("Poor approach"),
        choices=INLET_CONDITIONS,
        help=N_("Ratings are for a straight duct."),
        advanced=True,
    )
    end_reflection: str = declare(
        N_("End reflection"),
        default="flush",
        choices=_MOUNTINGS,
        help=N_("Its size is the neck of a diffuser, or the whole face of a grille."),
    )
    coefficients: TerminalCoefficients | None = declare(N_("Own coefficients"), advanced=True)

    def unused(self) -> Iterator[str]:
        yield from self.unused_placement()
        if self.attenuation_db is not None:
            yield from self.given("end_reflection")
        if self.generated_lw_db is not None:
            yield from self.given("rating")
        if not self.wants_flow_noise or self.rating is not None:
            yield from self.given("terminal_type", "coefficients")
        elif self.coefficients is not None:
            yield from self.given("terminal_type")


class Offtake(Element):
    label = N_("Offtake")
    id_prefix = "OFF"
    search_words = N_("other floors, not modelled")
    ends_route = True

    kind: Literal["offtake"]
    flow_m3h: float = declare(
        N_("Airflow"),
        "m³/h",
        default=REQUIRED,
        ge=0,
        le=1e7,
        help=N_("Air that leaves for parts not modelled."),
    )

    def unused(self) -> Iterator[str]:
        yield from self.given("attenuation_db", "generated_lw_db")

"""Where a route ends: a terminal in a room or outdoors, or an offtake for air that goes elsewhere."""

from collections.abc import Iterator
from typing import Literal

from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.fields import REQUIRED, Decibels, Id, Levels, Model, Whole, declare, table_choices
from ductnoise.engine.read.placement import Placed
from ductnoise.i18n import N_

_MOUNTINGS = {
    "flush": N_("Flush with a wall or ceiling"),
    "free": N_("In free space"),
    "none": N_("Not counted"),
}


class TerminalCoefficients(Model):
    """A firm's own row of the table of terminal noise."""

    a: float = declare(N_("Velocity coefficient a"), default=REQUIRED, ge=0, le=100)
    b: float = declare(N_("Constant b"), "dB", default=REQUIRED, ge=-100, le=100)
    c_db: Decibels = declare(N_("Band corrections c"), "dB", default=REQUIRED)


class Terminal(Placed, Element):
    label = N_("Terminal")
    id_prefix = "D"
    search_words = N_("diffuser, grille, outlet, inlet, register, nozzle, slot")
    catalog_kinds = ("terminal",)
    ends_route = True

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
    terminal_type: str | None = declare(N_("Terminal type"), choices=table_choices("terminal_types"))
    generated_lw_db: Levels | None = declare(
        N_("Generated noise Lw"), "dB", help=N_("The maker's figures, in place of the type's estimate.")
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
        if not self.wants_flow_noise:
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

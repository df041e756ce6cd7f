"""Where in a room something radiates. Terminals, sources and casings share these fields."""

from collections.abc import Iterator

from ductnoise.engine.read.fields import OUTSIDE, XYZ, Decibels, Model, Position, declare
from ductnoise.i18n import N_

PLACE = N_("In the room")


class Placed(Model):
    """With none of the three ways of placing it, a source feeds the room's diffuse field alone."""

    distance_m: float | None = declare(N_("Distance to the listener"), "m", ge=0.01, le=10_000, group=PLACE)
    position_m: Position | None = declare(
        N_("Position"),
        "m",
        help=N_("From a floor corner along the room's length, width and height; outdoors, on the site."),
        components=XYZ,
        group=PLACE,
    )
    q: float | None = declare(
        N_("Directivity Q"),
        ge=0.01,
        le=100,
        help=N_("2 in a ceiling or wall (the default), 4 on an edge, 8 in a corner, 1 in free space."),
        group=PLACE,
    )
    room_effect_db: Decibels | None = declare(
        N_("Room effect"),
        "dB",
        help=N_("Replaces the room equation: Lp = Lw − this."),
        group=PLACE,
        advanced=True,
    )

    def unused_placement(self) -> Iterator[str]:
        """A given room effect overrides a distance, and a distance a position."""
        if getattr(self, "room", None) == OUTSIDE:
            yield from self.given("distance_m", "room_effect_db")
        elif self.room_effect_db is not None:
            yield from self.given("distance_m", "position_m", "q")
        elif self.distance_m is not None:
            yield from self.given("position_m")
        elif self.position_m is None:
            yield from self.given("q")

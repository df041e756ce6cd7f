"""Where in a ceiling void something radiates."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ductnoise.engine.read.fields import Id, Model, declare
from ductnoise.i18n import N_


class InVoid(Model):
    """Without either field, what radiates into a void counts as right above every room under it."""

    above: Id | None = declare(
        N_("Above room"),
        refers="room",
        help=N_("In a ceiling void: the room under it. Other rooms under the same void hear less."),
    )
    void_distances_m: dict[Id, Annotated[float, Field(ge=0, le=1000)]] | None = declare(
        N_("Distances to other rooms"),
        "m",
        max_items=1000,
        help=N_("Horizontally, to the nearest point of each room under the same void."),
        advanced=True,
        widget="number_by_room",
    )

    def unused_in_void(self) -> Iterator[str]:
        yield from self.given("above", "void_distances_m")

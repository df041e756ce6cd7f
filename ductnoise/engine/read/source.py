"""A machine's casing, or any other source that stands in a room or outdoors."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar

from pydantic import Field

from ductnoise.engine.read.fields import (
    EMPTY,
    OUTSIDE,
    REQUIRED,
    WEIGHTINGS,
    Id,
    Levels,
    Part,
    Position,
    Text,
    When,
    declare,
)
from ductnoise.engine.read.plan import declare_point
from ductnoise.engine.read.site import Spread
from ductnoise.engine.read.uncertainty import Deviations, declare_noise_uncertainty
from ductnoise.engine.read.voids import InVoid
from ductnoise.i18n import N_

Size = Annotated[list[Annotated[float, Field(ge=0.01, le=200)]], Field(min_length=3, max_length=3)]

SHAPES = {
    "falling": N_("General plant: falling 3 dB an octave (our own)"),
    "rumbling": N_("Low-pitched: falling 6 dB an octave (our own)"),
    "flat": N_("Pump or compressor: level in every band (our own)"),
    "propeller": N_("Propeller fan: condenser or cooling tower"),
    "forward_curved": N_("Forward-curved fan: small packaged unit"),
    "vane_axial": N_("Axial fan"),
}
#: The ways of giving its sound.
SOUND_FIELDS = ("lw_db", "lp_db", "lw_dba", "lp_dba")
OVERALL = N_("Or: one overall level")
PRESSURE = N_("Or: pressure at a distance")


def declare_on_time() -> Any:
    return declare(
        N_("On-time"),
        "%",
        default=100,
        ge=0,
        le=100,
        help=N_("The share of an assessment's period in which it runs. It counts nowhere else."),
        advanced=True,
    )


class Source(InVoid, Spread, Part):
    label = N_("Source", "noise")
    id_prefix = "SRC"
    search_words = N_("machine, plant, casing, chiller, pump")
    catalog_kinds = ("source", "fan")
    shown_when: ClassVar = {"spectrum_shape": When("lw_db", EMPTY), "facing": When("room", (OUTSIDE,))}

    room: Id = declare(N_("Room"), default=REQUIRED, refers="room_or_outside")
    lw_db: Levels | None = declare(N_("Sound power Lw"), "dB")
    weighting: str = declare(N_("Weighting of the bands"), default="Z", choices=WEIGHTINGS)
    equipment: Text | None = declare(
        N_("Equipment tag"),
        help=N_("Fans and sources with one tag are one machine, and their shares are added up."),
        advanced=True,
    )
    terminal_unit: bool = declare(
        N_("Rated as an air terminal unit"),
        default=False,
        help=N_("Takes AHRI 885's adjustment off its rated power: 2 dB at 125 Hz and 1 dB at 250 Hz."),
        advanced=True,
    )
    on_time_pct: float = declare_on_time()
    uncertainty_db: Deviations | None = declare_noise_uncertainty()
    lw_dba: float | None = declare(
        N_("Overall sound power LwA"),
        "dB",
        ge=0,
        le=200,
        help=N_("A figure that comes with a distance is a pressure, not a power."),
        group=OVERALL,
    )
    lp_dba: float | None = declare(
        N_("Overall sound pressure LpA"), "dB", ge=0, le=200, help=N_("Give its distance too."), group=OVERALL
    )
    spectrum_shape: str = declare(N_("Typical shape"), default="falling", choices=SHAPES, group=OVERALL)
    lp_db: Levels | None = declare(N_("Sound pressure Lp"), "dB", group=PRESSURE)
    measured_at_m: float | None = declare(N_("Measured at"), "m", ge=0.01, le=1000, group=PRESSURE)
    measured_q: float = declare(
        N_("Directivity Q when measured"),
        default=2,
        ge=0.01,
        le=100,
        help=N_("2 over a hard floor, 1 in a fully anechoic room."),
        group=PRESSURE,
    )
    machine_size_m: Size | None = declare(
        N_("Size of the machine"),
        "m",
        help=N_("With it, the distance is from the machine's surface."),
        components=(N_("Length"), N_("Width"), N_("Height")),
        group=PRESSURE,
    )
    point_m: Position | None = declare_point()

    def unused(self) -> Iterator[str]:
        yield from self.unused_placement()
        if self.room != OUTSIDE:
            yield from self.given("extent")
        overall = self.given("lw_dba", "lp_dba")
        yield from self.given("weighting" if overall else "spectrum_shape")
        if self.lp_db is None and self.lp_dba is None:
            yield from self.given("measured_at_m", "measured_q", "machine_size_m")
        elif self.machine_size_m is not None:
            yield from self.given("measured_q")

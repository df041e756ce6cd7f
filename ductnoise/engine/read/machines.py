"""Packaged machines. One part holds the whole data sheet; each duct that it drives starts with a fan naming it."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Discriminator, Tag

from ductnoise.engine.read.fields import (
    OUTSIDE,
    WEIGHTINGS,
    XYZ,
    Id,
    Losses,
    Model,
    Part,
    Position,
    Preset,
    RatedLevels,
    Text,
    When,
    declare,
    table_choices,
)
from ductnoise.engine.read.plan import declare_point
from ductnoise.engine.read.site import OUTDOORS, Spread
from ductnoise.engine.read.source import Source, declare_on_time
from ductnoise.engine.read.uncertainty import Deviations, declare_noise_uncertainty, declare_wall_uncertainty
from ductnoise.engine.read.voids import InVoid
from ductnoise.i18n import N_

#: The spectrum that a machine sends into a system of each kind of air.
PORTS = {
    "supply": "supply_lw_db",
    "return": "return_lw_db",
    "outdoor": "intake_lw_db",
    "exhaust": "exhaust_lw_db",
}
SPECTRA = (*PORTS.values(), "casing_lw_db", "outdoor_lw_db")
SOUND = N_("Sound power")
RATINGS = N_("Rating table")
ROOF = N_("Through the roof")
_MOUNTINGS = {
    "exposed": N_("Exposed in the room"),
    "concealed": N_("Concealed, with an open inlet"),
    "ducted": N_("Ducted on both sides"),
}


class MachineSound(Model):
    """The sound power of each of a machine's openings, as the power in the duct, and of its casing."""

    supply_lw_db: RatedLevels | None = declare(N_("Supply air Lw"), "dB", group=SOUND)
    return_lw_db: RatedLevels | None = declare(N_("Return or extract air Lw"), "dB", group=SOUND)
    intake_lw_db: RatedLevels | None = declare(N_("Outdoor air intake Lw"), "dB", group=SOUND)
    exhaust_lw_db: RatedLevels | None = declare(N_("Exhaust air Lw"), "dB", group=SOUND)
    casing_lw_db: RatedLevels | None = declare(
        N_("Casing Lw"), "dB", help=N_("With any opening that is not ducted."), group=SOUND
    )
    outdoor_lw_db: RatedLevels | None = declare(N_("Radiated outdoors Lw"), "dB", group=SOUND)


class MachineRating(MachineSound):
    """One row of a data sheet: a named speed, or a point of a table by airflow and pressure."""

    speed: Id | None = declare(N_("Speed setting"))
    flow_m3h: float | None = declare(N_("Airflow"), "m³/h", ge=1, le=1e7)
    pressure_pa: float | None = declare(N_("External pressure"), "Pa", ge=1, le=50_000)


class Machine(MachineSound, InVoid, Spread, Part):
    """A spectrum given on the machine itself wins over its rating table."""

    catalog_kinds = ("machine",)
    spectra: ClassVar[tuple[str, ...]] = SPECTRA[:5]  # those that the kind has

    room: Id | None = declare(N_("Room it stands in"), refers="room_or_outside")
    model: Text | None = declare(N_("Model"))
    weighting: str = declare(N_("Weighting of the bands"), default="Z", choices=WEIGHTINGS, group=SOUND)
    speed: Id | None = declare(N_("Speed setting"), refers="speed", group=RATINGS)
    flow_m3h: float | None = declare(
        N_("Airflow"),
        "m³/h",
        ge=0,
        le=1e7,
        help=N_("Only for a machine without ducts."),
        group=RATINGS,
        advanced=True,
    )
    pressure_pa: float | None = declare(N_("External pressure"), "Pa", ge=1, le=50_000, group=RATINGS)
    ratings: list[MachineRating] = declare(N_("Ratings", "machine"), default=[], max_items=400, group=RATINGS)
    forward_curved: bool = declare(
        N_("Forward-curved fan"),
        default=False,
        help=N_("It matters only under pressure control."),
        advanced=True,
    )
    on_time_pct: float = declare_on_time()
    point_m: Position | None = declare_point()
    uncertainty_db: Deviations | None = declare_noise_uncertainty()

    @classmethod
    def hidden_fields(cls) -> set[str]:
        return set(SPECTRA) - set(cls.spectra)

    @property
    def has_speeds(self) -> bool:
        return any(row.speed is not None for row in self.ratings)

    @property
    def speed_row(self) -> MachineRating | None:
        """The row that applies whatever the airflow: that of the chosen speed, or the only one."""
        if self.speed is None:
            return self.ratings[0] if len(self.ratings) == 1 else None
        return next((row for row in self.ratings if row.speed == self.speed), None)

    def unused(self) -> Iterator[str]:
        yield from self.unused_placement()
        yield from self.given(*sorted(self.hidden_fields()))
        if self.room != OUTSIDE:
            yield from self.given("extent")
        if any(not row.given(*SPECTRA) for row in self.ratings):
            yield "ratings"
        if self.speed_row is not None or not self.ratings:
            yield from self.given("pressure_pa", "flow_m3h")


class FanCoil(Machine):
    label = N_("Fan coil")
    id_prefix = "FCU"
    search_words = N_("FCU, fan coil unit, cassette, indoor unit")
    spectra = ("supply_lw_db", "return_lw_db", "casing_lw_db")
    presets = (
        Preset(
            "exposed_fan_coil",
            N_("Exposed fan coil"),
            N_("FCU, cassette, wall unit"),
            {"mounting": "exposed"},
        ),
    )
    shown_when: ClassVar = {
        "supply_lw_db": When("mounting", ("concealed", "ducted")),
        "return_lw_db": When("mounting", ("ducted",)),
    }

    kind: Literal["fan_coil"]
    mounting: str = declare(
        N_("Mounting"),
        default="concealed",
        choices=_MOUNTINGS,
        help=N_(
            "The casing's sound power is that of the whole unit if exposed, and of inlet plus casing if concealed."
        ),
    )

    @property
    def ducted_spectra(self) -> tuple[str, ...]:
        return self.spectra[: list(_MOUNTINGS).index(self.mounting)]


class AirHandler(Machine):
    label = N_("Air handler")
    id_prefix = "AHU"
    search_words = N_("AHU, air handling unit")

    kind: Literal["air_handler"]


class HeatRecoveryUnit(Machine):
    label = N_("Heat-recovery unit")
    id_prefix = "HRU"
    search_words = N_("HRU, MVHR, ERV, HRV, heat exchanger")

    kind: Literal["heat_recovery_unit"]


class RooftopUnit(Machine):
    """Its casing's sound passes through the roof into `room`."""

    label = N_("Rooftop unit")
    id_prefix = "RTU"
    search_words = N_("RTU, packaged unit")
    spectra = ("supply_lw_db", "return_lw_db", "casing_lw_db", "outdoor_lw_db")

    kind: Literal["rooftop_unit"]
    room: Id | None = declare(N_("Space under the roof"), refers="room", group=ROOF)
    roof: str | None = declare(
        N_("Roof within the curb"), choices=table_choices("transmission_loss"), group=ROOF
    )
    loss_uncertainty_db: Deviations | None = declare_wall_uncertainty()
    roof_tl_db: Losses | None = declare(
        N_("Transmission loss"), "dB", help=N_("Your own values, in place of a construction."), group=ROOF
    )
    site_position_m: Position | None = declare(
        N_("Position on the site"), "m", components=XYZ, group=OUTDOORS
    )

    def unused(self) -> Iterator[str]:
        yield from (field for field in super().unused() if field not in ("extent", "facing"))
        if not any(sound.outdoor_lw_db for sound in (self, *self.ratings)):
            yield from self.given("site_position_m", "extent", "facing")
        if self.room is None:
            yield from self.given("roof", "roof_tl_db")
        elif self.roof_tl_db is not None:
            yield from self.given("roof")


MACHINE_KINDS: tuple[type[Machine], ...] = (FanCoil, AirHandler, RooftopUnit, HeatRecoveryUnit)


def _kind_of_source(value: Any) -> str | None:
    kind = value.get("kind") if isinstance(value, dict) else getattr(value, "kind", None)
    return "<source>" if kind is None else f"<{kind}>" if isinstance(kind, str) else None


#: A source without a `kind` is a plain one.
AnySource = Annotated[
    Annotated[Source, Tag("<source>")]
    | Annotated[FanCoil, Tag("<fan_coil>")]
    | Annotated[AirHandler, Tag("<air_handler>")]
    | Annotated[RooftopUnit, Tag("<rooftop_unit>")]
    | Annotated[HeatRecoveryUnit, Tag("<heat_recovery_unit>")],
    Discriminator(
        _kind_of_source, custom_error_type="source_kind", custom_error_message="not a kind of source"
    ),
]

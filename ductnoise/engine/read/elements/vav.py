"""The air terminal unit: a VAV box, with or without a fan of its own."""

from collections.abc import Iterator
from typing import ClassVar, Literal

from ductnoise.engine.read.elements.products import Product
from ductnoise.engine.read.fields import (
    EMPTY,
    FILLED,
    REQUIRED,
    Id,
    Levels,
    Model,
    Preset,
    RatedLevels,
    Text,
    When,
    declare,
)
from ductnoise.engine.read.voids import InVoid
from ductnoise.i18n import N_

_TYPES = {
    "single_duct": N_("Single duct"),
    "series": N_("Series fan-powered"),
    "parallel": N_("Parallel fan-powered"),
}
_STANDARDS = {
    "ahri": N_("AHRI 880, since 2012"),
    "ahri_before_2012": N_("AHRI 880, before 2012"),
    "iso": N_("ISO 5135 or another"),
}
_RATINGS = N_("Rating table")
_FAN = N_("Fan of a fan-powered box")
_PARALLEL_FIELDS = ("fan_running", "fan_discharge_lw_db", "fan_radiated_lw_db")
_OWN = N_("Or: spectra at one duty")


class BoxRating(Model):
    """One point of the maker's grid."""

    flow_m3h: float = declare(N_("Airflow"), "m³/h", default=REQUIRED, ge=1, le=1e7)
    pressure_pa: float = declare(N_("Pressure difference"), "Pa", default=REQUIRED, ge=1, le=20_000)
    discharge_lw_db: RatedLevels = declare(N_("Discharge Lw"), "dB", default=REQUIRED)
    radiated_lw_db: RatedLevels | None = declare(N_("Radiated Lw"), "dB")


class Vav(InVoid, Product):
    label = N_("VAV unit")
    id_prefix = "VAV"
    search_words = N_("CAV, terminal box, terminal unit, fan-powered box, FPB")
    catalog_kinds = ("box",)
    presets = (
        Preset(
            "series_box", N_("Series fan-powered box"), N_("FPB, fan-powered box"), {"box_type": "series"}
        ),
        Preset(
            "parallel_box",
            N_("Parallel fan-powered box"),
            N_("FPB, fan-powered box"),
            {"box_type": "parallel"},
        ),
    )
    shown_when: ClassVar = {
        "primary_flow_m3h": When("box_type", ("series", "parallel")),
        **dict.fromkeys(_PARALLEL_FIELDS, When("box_type", ("parallel",))),
        **dict.fromkeys(
            ("generated_lw_db", "casing_lw_db", "includes_end_reflection", "rated_flow_m3h"),
            When("ratings", EMPTY),
        ),
        "rated_by": When("ratings", FILLED),
    }

    kind: Literal["vav"]
    box_type: str = declare(N_("Type of box"), default="single_duct", choices=_TYPES)
    model: Text | None = declare(N_("Model"))
    pressure_drop_pa: float | None = declare(
        N_("Pressure drop"),
        "Pa",
        ge=0,
        le=20_000,
        help=N_("Static, from inlet to outlet. The box keeps it at any airflow."),
    )
    casing_room: Id | None = declare(N_("Room it stands in"), refers="room")
    ratings: list[BoxRating] = declare(
        N_("Ratings", "machine"),
        default=[],
        max_items=400,
        help=N_(
            "Every airflow at every pressure. "
            "For a series box, the fan's airflow and the figures for fan and primary air together."
        ),
        group=_RATINGS,
    )
    rated_by: str = declare(N_("Rated by"), default="ahri", choices=_STANDARDS, group=_RATINGS, advanced=True)
    primary_flow_m3h: float | None = declare(
        N_("Primary airflow"),
        "m³/h",
        ge=0,
        le=1e7,
        help=N_("While the fan runs. By default, all the air."),
        group=_FAN,
    )
    fan_running: bool = declare(
        N_("The fan runs"),
        default=False,
        help=N_("A parallel box's fan runs for heating. Rate both as cases."),
        group=_FAN,
    )
    fan_discharge_lw_db: RatedLevels | None = declare(N_("Discharge Lw, fan only"), "dB", group=_FAN)
    fan_radiated_lw_db: RatedLevels | None = declare(N_("Radiated Lw, fan only"), "dB", group=_FAN)
    generated_lw_db: Levels | None = declare(N_("Generated noise Lw"), "dB", group=_OWN)
    casing_lw_db: Levels | None = declare(N_("Casing Lw"), "dB", group=_OWN)

    @property
    def induces_air(self) -> bool:
        """Whether its fan runs, drawing air from the void."""
        return self.box_type == "series" or (self.box_type == "parallel" and self.fan_running)

    @property
    def has_casing_sound(self) -> bool:
        return (self.ratings[0].radiated_lw_db if self.ratings else self.casing_lw_db) is not None

    def unused(self) -> Iterator[str]:
        if self.box_type != "parallel":
            yield from self.given(*_PARALLEL_FIELDS)
        elif not self.ratings:
            yield from self.given("fan_discharge_lw_db", "fan_radiated_lw_db")
        if self.box_type == "single_duct":
            yield from self.given("primary_flow_m3h")
        yield from self.given("rated_flow_m3h") if self.ratings else self.given("rated_by")
        if self.casing_room is None:
            yield from self.unused_in_void()

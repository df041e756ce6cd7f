"""A room as the design file gives it. A ceiling void, a plant room and an enclosure are rooms too."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar, cast

import numpy as np

from ductnoise.acoustics import rooms
from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.criteria import Criterion, room_use_criterion
from ductnoise.engine.read.fields import (
    EMPTY,
    REQUIRED,
    XYZ,
    Absorption,
    Areas,
    CatalogReference,
    CriterionText,
    Id,
    Levels,
    Model,
    Part,
    Position,
    Seconds,
    Text,
    When,
    declare,
    declare_further_criteria,
    parsed_criterion,
    table_choices,
)
from ductnoise.engine.read.measurements import Measurement, declare_measurements
from ductnoise.engine.read.plan import ON_PLAN, XY, Outline, line_length_m, polygon_area_m2
from ductnoise.engine.read.uncertainty import Deviations, declare_room_uncertainty
from ductnoise.i18n import N_, Message, Quantity

if TYPE_CHECKING:
    from shapely import Polygon

ABSORPTION = N_("Absorption: give it one way")
LISTENING = N_("Listeners")
_EQUATIONS = {"diffuse": N_("Direct and reverberant field"), "schultz": N_("Schultz, for furnished rooms")}
_WAYS = ("absorption", "absorption_preset", "surfaces", "reverberation_s")
_ROLES = {"void": N_("Ceiling void"), "plant": N_("Plant room"), "enclosure": N_("Enclosure or shaft")}


class Surface(Model):
    name: Text | None = declare(N_("Name"))
    area_m2: float = declare(N_("Area"), "m²", default=REQUIRED, ge=0.01, le=1e7)
    finish: str | None = declare(N_("Finish"), choices=table_choices("absorption"))
    absorption: Absorption | None = declare(N_("Absorption coefficient"), help=N_("In place of a finish."))
    catalog: CatalogReference | None = None


class Absorber(Model):
    """People, seats or furniture."""

    name: Text | None = declare(N_("Name"))
    count: float = declare(N_("Count"), default=1, ge=0, le=1e6)
    absorption_m2: Areas = declare(N_("Absorption of one"), "m²", default=REQUIRED)


class Room(Part):
    label = N_("Room")
    id_prefix = "R"
    search_words = N_("space, void, plenum, plant room, enclosure")
    catalog_kinds = ("finish", "lining")
    derived_from: ClassVar = dict.fromkeys(("length_m", "width_m"), "outline_m")
    shown_when: ClassVar = dict.fromkeys(("length_m", "width_m"), When("outline_m", EMPTY))

    length_m: float | None = declare(N_("Length"), "m", ge=0.05, le=1000)
    width_m: float | None = declare(N_("Width"), "m", ge=0.05, le=1000)
    height_m: float = declare(N_("Height"), "m", default=REQUIRED, ge=0.05, le=300)
    criterion: CriterionText | None = declare(
        N_("Criterion"), help=N_("NC-35, NR-30, RC-35, RC-30(N), 45 dBA or 55 dBC."), widget="criterion"
    )
    criteria: list[CriterionText] = declare_further_criteria()
    use: str | None = declare(
        N_("Room use"),
        choices=table_choices("room_uses"),
        help=N_("Sets the criterion, unless one is given."),
    )
    role: str | None = declare(
        N_("Unoccupied space"),
        choices=_ROLES,
        help=N_(
            "Without a criterion it stays out of the overview and the verdict, as a room over a ceiling does."
        ),
        advanced=True,
    )
    absorption: Absorption | None = declare(N_("Mean absorption coefficient"), group=ABSORPTION)
    absorption_preset: str | None = declare(
        N_("Typical finishes"), choices=table_choices("room_absorption"), group=ABSORPTION
    )
    reverberation_s: Seconds | None = declare(N_("Reverberation time"), "s", group=ABSORPTION)
    surfaces: list[Surface] = declare(N_("Surfaces"), default=[], max_items=200, group=ABSORPTION)
    objects: list[Absorber] = declare(N_("Absorbing objects"), default=[], max_items=200, group=ABSORPTION)
    listeners_m: list[Position] = declare(
        N_("Listener positions"),
        "m",
        default=[],
        max_items=200,
        help=N_(
            "The one with the least margin is the result. Without any, the worst point at ear height is found."
        ),
        components=XYZ,
        group=LISTENING,
    )
    ear_height_m: float = declare(
        N_("Ear height"), "m", default=1.2, ge=0, le=300, group=LISTENING, advanced=True
    )
    room_equation: str = declare(
        N_("Room equation"), default="diffuse", choices=_EQUATIONS, group=LISTENING, advanced=True
    )
    effect_uncertainty_db: Deviations | None = declare_room_uncertainty()
    background_lp_db: Levels | None = declare(
        N_("Noise from other sources Lp"),
        "dB",
        help=N_(
            "Traffic or equipment that is not in this design, with the plant off. "
            "A reading of the plant itself belongs under Measurements."
        ),
        group=LISTENING,
        advanced=True,
    )
    add_background: bool = declare(
        N_("Add that noise to the result"), default=True, group=LISTENING, advanced=True
    )
    measurements: list[Measurement] = declare_measurements()
    storey: Id | None = declare(N_("Storey"), refers="storey", group=ON_PLAN, advanced=True)
    outline_m: Outline | None = declare(
        N_("Outline", "plan"),
        "m",
        help=N_(
            "Its corners, in place of a length and width. Positions in it are then in the storey's x and y."
        ),
        components=XY,
        group=ON_PLAN,
        advanced=True,
    )

    @property
    def limits(self) -> list[Criterion]:
        """All its criteria."""
        further = list(map(parsed_criterion, self.criteria)) if self.criteria else []
        if self.criterion is not None:
            return [parsed_criterion(self.criterion), *further]
        return further if self.use is None else [room_use_criterion(self.use), *further]

    @property
    def limit(self) -> Criterion | None:
        """Its first criterion."""
        return next(iter(self.limits), None)

    @property
    def floor(self) -> "Polygon":
        """Of a room that has an outline."""
        import shapely  # slow to import, and most designs have no outline

        # A side of no length, as from a double click, has no direction.
        return shapely.remove_repeated_points(shapely.Polygon(self.outline_m), tolerance=1e-6)

    @property
    def floor_area_m2(self) -> float:
        return polygon_area_m2(self.outline_m) if self.outline_m else math.prod(self.size_m[:2])

    @property
    def perimeter_m(self) -> float:
        corners = self.outline_m
        return line_length_m([*corners, corners[0]]) if corners else 2 * sum(self.size_m[:2])

    @property
    def corner_m(self) -> tuple[float, float]:
        """The least x and y of its floor."""
        x_m, y_m = zip(*(self.outline_m or [[0.0, 0.0]]), strict=True)
        return min(x_m), min(y_m)

    @property
    def size_m(self) -> tuple[float, float, float]:
        """Of the least box that holds it."""
        if self.outline_m is None:
            return cast(float, self.length_m), cast(float, self.width_m), self.height_m
        x_m, y_m = zip(*self.outline_m, strict=True)
        return max(x_m) - min(x_m), max(y_m) - min(y_m), self.height_m

    def outside_message(self) -> Message:
        if self.outline_m:
            return Message(
                "This lies outside the outline of {room}, or outside its height of {height}.",
                room=self.title,
                height=Quantity(self.height_m, "m"),
            )
        return Message(
            "This lies outside {room}, which is {size}.", room=self.title, size=Quantity(self.size_m, "m")
        )

    def unused(self) -> Iterator[str]:
        if self.outline_m:
            yield from self.given("length_m", "width_m")
        if self.listeners_m:
            yield from self.given("ear_height_m")
        if self.background_lp_db is None:
            yield from self.given("add_background")

    def faults(self) -> Iterator[tuple[str, Message]]:
        if self.absorption is not None and self.model_fields_set.isdisjoint(_WAYS[1:]):  # the usual way
            return
        ways = self.given(*_WAYS)
        if len(ways) != 1:
            yield (
                ways[1] if ways else "absorption",
                Message("Give one of: a mean absorption, typical finishes, surfaces, a reverberation time."),
            )
        for number, surface in enumerate(self.surfaces):
            if (surface.finish is None) == (surface.absorption is None):
                yield (
                    f"surfaces.{number}.finish",
                    Message("Give either a finish or an absorption coefficient."),
                )

    def absorption_area_m2(self, surface_m2: float) -> Floats:
        """A, for a room without `faults`."""
        if self.reverberation_s is not None:
            volume_m3 = self.floor_area_m2 * self.height_m
            area = rooms.absorption_from_time_m2(volume_m3=volume_m3, time_s=self.reverberation_s)
        elif self.absorption_preset is not None:
            area = surface_m2 * rooms.preset_absorption(self.absorption_preset)
        else:
            area = np.full(8, surface_m2) * (self.absorption or 0)
        for surface in self.surfaces:
            finish = (
                rooms.finish_absorption(surface.finish) if surface.finish else np.asarray(surface.absorption)
            )
            area = area + surface.area_m2 * finish
        for thing in self.objects:
            area = area + thing.count * np.array(thing.absorption_m2)
        return area

"""The site of the design file: what stands outdoors, the air and the ground."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar

from pydantic import Field

from ductnoise.acoustics.criteria import Criterion, outdoor_limit
from ductnoise.engine.read.assessment import Assessment
from ductnoise.engine.read.fields import (
    OUTSIDE,
    REQUIRED,
    XYZ,
    CriterionText,
    Losses,
    Model,
    Part,
    Position,
    Text,
    declare,
    declare_further_criteria,
    parsed_criterion,
    table_choices,
)
from ductnoise.engine.read.measurements import Measurement, declare_measurements
from ductnoise.engine.read.placement import Placed
from ductnoise.engine.read.uncertainty import Deviations, declare_outdoor_uncertainty
from ductnoise.i18n import N_

PlanPoint = Annotated[list[Annotated[float, Field(ge=-1e5, le=1e5)]], Field(min_length=2, max_length=2)]
XY = XYZ[:2]
OUTDOORS = N_("Outdoors")
RESISTIVITY_HELP = N_("About 20 000 for asphalt or concrete, and 300 for grass.")
_OWN_SIZE = N_("Of its face. By default, from its own section, area or size outdoors.")
_SHAPES = {"line": N_("Horizontal line"), "wall": N_("Upright rectangle"), "roof": N_("Horizontal rectangle")}


class Extent(Model):
    """The size of something outdoors that is too large to count as a point. It is centred on its position."""

    shape: str = declare(N_("Shape"), default=REQUIRED, choices=_SHAPES)
    length_m: float = declare(N_("Length"), "m", default=REQUIRED, ge=0.01, le=2000)
    width_m: float | None = declare(
        N_("Height or depth"), "m", ge=0.01, le=2000, help=N_("The other side of a rectangle.")
    )
    angle_deg: float = declare(
        N_("Direction"),
        "°",
        default=0,
        ge=-360,
        le=360,
        help=N_("Of its length, anticlockwise from the x axis."),
    )


def declare_extent() -> Any:
    return declare(
        N_("Size outdoors"), help=N_("Makes it a line or a rectangle in place of a point."), group=OUTDOORS
    )


class Facing(Model):
    """The direction in which a louvre or another opening radiates."""

    angle_deg: float = declare(
        N_("Direction"),
        "°",
        default=REQUIRED,
        ge=-360,
        le=360,
        help=N_("In which it faces, anticlockwise from the x axis."),
    )
    tilt_deg: float = declare(N_("Tilt"), "°", default=0, ge=-90, le=90, help=N_("0° in a wall, 90° upward."))
    width_m: float | None = declare(N_("Width"), "m", ge=0.01, le=2000, help=_OWN_SIZE)
    height_m: float | None = declare(N_("Height"), "m", ge=0.01, le=2000, help=_OWN_SIZE)


def declare_facing() -> Any:
    return declare(
        N_("Faces a direction"), help=N_("A louvre's directivity then replaces Q."), group=OUTDOORS
    )


class Directed(Placed):
    """The place of something that may face a direction outdoors."""

    facing: Facing | None = declare_facing()

    def unused_placement(self) -> Iterator[str]:
        yield from super().unused_placement()
        if self.facing is not None:
            yield from self.given("q") if getattr(self, "room", None) == OUTSIDE else ["facing"]


class Spread(Directed):
    """The place of something that may radiate outdoors from a line or a rectangle."""

    extent: Extent | None = declare_extent()

    def unused_placement(self) -> Iterator[str]:
        yield from super().unused_placement()
        if self.extent is not None and self.extent.shape == "line" and self.extent.width_m is not None:
            yield "extent.width_m"


class Receiver(Part):
    label = N_("Site receiver")
    id_prefix = "RCV"
    search_words = N_("neighbour, neighbor, boundary")

    position_m: Position = declare(N_("Position"), "m", default=REQUIRED, components=XYZ)
    zone: str | None = declare(
        N_("Zone and time of day"),
        choices=table_choices("outdoor_limits"),
        help=N_("Sets the limit to the low end of the range that a prefecture chooses from."),
    )
    criterion: CriterionText | None = declare(
        N_("Criterion"), widget="criterion", help=N_("Your own limit, in place of the zone's.")
    )
    criteria: list[CriterionText] = declare_further_criteria()
    assessment: Assessment | None = declare(
        N_("Assessment"),
        help=N_("It serves as a criterion. Any other is held against the level while all the plant runs."),
    )
    effect_uncertainty_db: Deviations | None = declare_outdoor_uncertainty()
    facade_reflection: bool = declare(
        N_("A facade stands just behind it"),
        default=False,
        help=N_("Its reflection adds 3 dB. Leave it off for BS 4142, whose levels are free-field."),
    )
    allowance_db: Losses | None = declare(
        N_("Allowance for foliage and weather"), "dB", help=N_("In place of the site's."), advanced=True
    )
    measurements: list[Measurement] = declare_measurements()

    @property
    def limits(self) -> list[Criterion]:
        """All its criteria. An assessment comes first, and takes the place of the zone's limit."""
        further = list(map(parsed_criterion, self.criteria))
        if self.assessment is not None:
            own = [] if self.criterion is None else [parsed_criterion(self.criterion)]
            return [*filter(None, [self.assessment.criterion]), *own, *further]
        if self.criterion is not None:
            return [parsed_criterion(self.criterion), *further]
        return further if self.zone is None else [outdoor_limit(self.zone), *further]

    @property
    def limit(self) -> Criterion | None:
        """Its first criterion."""
        return next(iter(self.limits), None)

    def unused(self) -> Iterator[str]:
        if self.assessment is not None:
            yield from self.given("zone")
            yield from (f"assessment.{field}" for field in self.assessment.unused())
        elif self.criterion is not None:
            yield from self.given("zone")


class Barrier(Part):
    label = N_("Barrier")
    id_prefix = "BAR"
    search_words = N_("screen, fence, building")

    start_m: PlanPoint = declare(N_("Start", "barrier"), "m", default=REQUIRED, components=XY)
    end_m: PlanPoint = declare(N_("End", "barrier"), "m", default=REQUIRED, components=XY)
    height_m: float = declare(N_("Height"), "m", default=REQUIRED, ge=0.01, le=1000)
    thickness_m: float = declare(
        N_("Thickness"),
        "m",
        default=0,
        ge=0,
        le=1000,
        help=N_("0 for a wall. A building's depth, centred on the line from start to end."),
    )
    tl_db: Losses | None = declare(
        N_("Transmission loss"),
        "dB",
        help=N_("With it, the sound that passes through is counted and checked."),
    )
    count_ends: bool = declare(
        N_("Count the paths round its ends"),
        default=False,
        help=N_("They are always counted if it is less than five times as long as it is high."),
        advanced=True,
    )


class Air(Model):
    temperature_c: float = declare(N_("Temperature"), "°C", default=REQUIRED, ge=-60, le=70)
    humidity_pct: float = declare(N_("Relative humidity"), "%", default=REQUIRED, ge=0, le=100)


class _Surface(Model):
    flow_resistivity_kpa_s_m2: float = declare(
        N_("Flow resistivity"), "kPa·s/m²", default=REQUIRED, ge=1, le=1e9, help=RESISTIVITY_HELP
    )


class GroundArea(_Surface):
    outline_m: Annotated[list[PlanPoint], Field(min_length=3)] = declare(
        N_("Outline", "area"), "m", default=REQUIRED, components=XY, max_items=50
    )


class Ground(_Surface):
    areas: list[GroundArea] = declare(
        N_("Areas of other ground"), default=[], help=N_("A later area covers an earlier one."), max_items=20
    )


class Drawing(Model):
    """Where an uploaded plan lies under the site. It takes no part in the calculation."""

    file: Text = declare(N_("File"), default=REQUIRED)
    origin_m: PlanPoint = declare(N_("Lower left corner"), "m", default=[0, 0], components=XY)
    width_m: float = declare(N_("Width"), "m", default=REQUIRED, ge=0.01, le=1e5)
    height_m: float = declare(N_("Height"), "m", default=REQUIRED, ge=0.01, le=1e5)
    opacity: float = declare(N_("Opacity"), default=0.6, ge=0, le=1)


class Site(Model):
    label: ClassVar[str] = N_("Site")

    receivers: list[Receiver] = declare(N_("Site receivers"), default=[], max_items=500, widget="none")
    barriers: list[Barrier] = declare(N_("Barriers"), default=[], max_items=200, widget="none")
    air: Air | None = declare(N_("Air", "site"), help=N_("Without it, the air absorbs nothing."))
    ground: Ground | None = declare(
        N_("Ground"),
        help=N_("With it, a wave model replaces Maekawa's chart, and Q no longer stands for the ground."),
    )
    allowance_db: Losses | None = declare(
        N_("Allowance for foliage and weather"), "dB", help=N_("A loss of your own judgement, on every path.")
    )
    barrier_allowance_db: float = declare(
        N_("Barrier allowance for reflecting ground"),
        "dB",
        default=0,
        ge=0,
        le=3,
        help=N_("Taken off Maekawa's diffraction loss."),
    )
    drawing: Drawing | None = declare(N_("Background drawing"), widget="none")


SITE_PARTS: dict[str, type[Model]] = {"site": Site, "receiver": Receiver, "barrier": Barrier}

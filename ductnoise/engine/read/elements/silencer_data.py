"""What is known of a silencer or louvre: given spectra, a maker's tests, or the build of a generic one."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ductnoise.acoustics import ducts, silencers
from ductnoise.engine.read.elements.base import declare_rated_flow
from ductnoise.engine.read.fields import REQUIRED, Levels, Losses, Model, Text, declare
from ductnoise.i18n import N_, Message, Quantity

TESTS = N_("Maker's test points")
PRODUCT = N_("Product")
Face = Annotated[list[Annotated[float, Field(ge=10, le=50_000)]], Field(min_length=2, max_length=2)]
FLOW_DIRECTIONS = {"forward": N_("Forward: with the sound"), "reverse": N_("Reverse: against the sound")}


class FlowTest(Model):
    """One test point. At a velocity of 0 it serves both directions."""

    velocity_m_s: float = declare(N_("Face velocity"), "m/s", default=REQUIRED, ge=0, le=100)
    direction: str = declare(N_("Direction of flow"), default="forward", choices=FLOW_DIRECTIONS)
    attenuation_db: Losses | None = declare(N_("Insertion loss"), "dB")
    generated_lw_db: Levels | None = declare(N_("Self-noise Lw"), "dB")
    pressure_drop_pa: float | None = declare(N_("Pressure drop"), "Pa", ge=0, le=20_000)


class SilencerData(Model):
    """For each of loss, noise and pressure drop: a given value wins over the tests, and they over the estimate."""

    attenuation_db: Losses | None = declare(N_("Insertion loss"), "dB")
    generated_lw_db: Levels | None = declare(N_("Self-noise Lw"), "dB")
    pressure_drop_pa: float | None = declare(N_("Pressure drop"), "Pa", ge=0, le=20_000)
    rated_flow_m3h: float | None = declare_rated_flow()
    model: Text | None = declare(N_("Model"), group=PRODUCT)
    length_m: float | None = declare(N_("Length"), "m", ge=0.01, le=100, group=PRODUCT)
    face_mm: Face | None = declare(
        N_("Face size"),
        "mm",
        help=N_("If it differs from the duct's section. Elements downstream do not inherit it."),
        components=(N_("Width"), N_("Height")),
        group=PRODUCT,
    )
    face_diameter_mm: float | None = declare(
        N_("Face diameter"),
        "mm",
        ge=10,
        le=50_000,
        help=N_("Of a round product, in place of a face size."),
        group=PRODUCT,
    )
    cost: float | None = declare(N_("Price"), ge=0, le=1e12, group=PRODUCT)
    splitter_gap_mm: float | None = declare(
        N_("Generic splitter: gap"),
        "mm",
        ge=silencers.SPLITTER_GAP_RANGE_M.low * 1000,
        le=silencers.SPLITTER_GAP_RANGE_M.high * 1000,
        help=N_("With a length, estimates a silencer of 200 mm splitters."),
        group=PRODUCT,
    )
    round_lining_mm: float | None = declare(
        N_("Generic round: lining"),
        "mm",
        ge=ducts.ROUND_LINING_RANGE_MM.low,
        le=ducts.ROUND_LINING_RANGE_MM.high,
        help=N_("With a length, estimates a round silencer without a pod as that much lined duct."),
        group=PRODUCT,
    )
    tests: list[FlowTest] = declare(N_("Test points"), default=[], max_items=100, group=TESTS, advanced=True)
    test_area_m2: float | None = declare(
        N_("Face area tested"),
        "m²",
        ge=1e-4,
        le=1000,
        help=N_("By default, its own."),
        group=TESTS,
        advanced=True,
    )

    @property
    def has_face(self) -> bool:
        """Whether the product has a size of its own, apart from the duct's."""
        return self.face_mm is not None or self.face_diameter_mm is not None

    @property
    def is_generic(self) -> bool:
        """Whether we estimate whatever figures it does not give."""
        return self.splitter_gap_mm is not None or self.round_lining_mm is not None

    def tested(self, field: str) -> list[FlowTest]:
        """The tests that can give a field, unless it is given outright."""
        if getattr(self, field) is not None:
            return []
        static_counts = field == "attenuation_db"
        return [
            t for t in self.tests if getattr(t, field) is not None and (static_counts or t.velocity_m_s > 0)
        ]

    def unused_data(self) -> Iterator[str]:
        fields = ("attenuation_db", "generated_lw_db", "pressure_drop_pa")
        if not any(self.tested(field) for field in fields):
            yield from self.given("tests")
        if self.generated_lw_db is None and self.pressure_drop_pa is None:
            yield from self.given("rated_flow_m3h")
        if not self.tested("generated_lw_db"):
            yield from self.given("test_area_m2")
        if all(getattr(self, field) is not None or self.tested(field) for field in fields):
            yield from self.given("splitter_gap_mm", "round_lining_mm")

    def data_faults(self, *, sized: bool) -> Iterator[tuple[str, Message]]:
        if self.attenuation_db is None and not self.is_generic and not self.tested("attenuation_db"):
            yield (
                "attenuation_db",
                Message("Give the insertion loss, test points, or a generic splitter's gap."),
            )
        if (self.tests or self.is_generic) and not (sized or self.has_face):
            yield (
                "face_mm",
                Message("A size is needed, here or upstream: a width and a height, or a diameter."),
            )
        if self.face_mm is not None and self.face_diameter_mm is not None:
            yield "face_diameter_mm", Message("Give a diameter, or a width and a height, not both.")
        if self.round_lining_mm is not None:
            if self.splitter_gap_mm is not None or self.face_mm is not None:
                yield "round_lining_mm", Message("A round silencer has no splitters, width or height.")
            elif self.length_m is None:
                yield "length_m", Message("A value is needed.")
        lengths = silencers.SPLITTER_LENGTH_RANGE_M
        if self.splitter_gap_mm is not None and lengths.excludes(self.length_m or 0):
            message = Message(
                "The generic splitter is {low:bare} to {high} long.",
                low=Quantity(lengths.low, "m", figures=3),
                high=Quantity(lengths.high, "m", figures=3),
            )
            yield "length_m", message

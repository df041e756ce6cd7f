"""The paths between two spaces: partitions, ceilings, grilles, boots, crosstalk and open windows."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import ConfigDict, Field

from ductnoise.acoustics import open_windows
from ductnoise.acoustics.criteria import Criterion
from ductnoise.engine.read.fields import (
    EMPTY,
    OUTSIDE,
    REQUIRED,
    XYZ,
    CriterionText,
    Differences,
    Id,
    Levels,
    Losses,
    Model,
    Part,
    Position,
    Preset,
    When,
    Whole,
    declare,
    parsed_criterion,
    table_choices,
)
from ductnoise.engine.read.panels import Panel
from ductnoise.engine.read.placement import Placed
from ductnoise.engine.read.site import OUTDOORS, Extent, Facing, declare_extent, declare_facing
from ductnoise.engine.read.uncertainty import Deviations, declare_loss_uncertainty
from ductnoise.i18n import N_

FROM = N_("From", "path")
TO = N_("To", "path")


class Path(Part):
    """Sound goes one way along it."""

    model_config = ConfigDict(alias_generator=lambda name: name.removesuffix("_"))
    reaches_outside: ClassVar[bool] = False

    from_: Id = declare(FROM, default=REQUIRED, refers="room")
    to: Id = declare(TO, default=REQUIRED, refers="room")
    loss_uncertainty_db: Deviations | None = declare_loss_uncertainty()


_INCIDENCES = {"facing": N_("The sources face it"), "diffuse": N_("From all directions alike")}


class Partition(Path):
    label = N_("Partition")
    search_words = N_("wall, floor, door, window, facade")
    catalog_kinds = ("partition", "louvre")
    reaches_outside = True

    kind: Literal["partition"]
    from_: Id = declare(FROM, default=REQUIRED, refers="room_or_outside")
    to: Id = declare(TO, default=REQUIRED, refers="room_or_outside")
    panels: list[Panel] = declare(
        N_("Panels"),
        default=REQUIRED,
        max_items=100,
        help=N_("The wall itself, and each door, window or opening."),
    )
    position_m: Position | None = declare(
        N_("Position"), "m", help=N_("Of its middle, on the site."), components=XYZ, group=OUTDOORS
    )
    q: float | None = declare(
        N_("Directivity Q"),
        ge=0.01,
        le=100,
        help=N_("2 in a facade (the default)."),
        group=OUTDOORS,
        advanced=True,
    )
    extent: Extent | None = declare_extent()
    facing: Facing | None = declare_facing()
    incidence: str = declare(
        N_("Sound from outdoors"), default="facing", choices=_INCIDENCES, group=OUTDOORS, advanced=True
    )

    @property
    def area_m2(self) -> float:
        return sum(panel.area_m2 for panel in self.panels)

    def unused(self) -> Iterator[str]:
        if self.to != OUTSIDE:
            yield from self.given("q", "extent", "facing")
        elif self.facing is not None:
            yield from self.given("q")
        if self.from_ != OUTSIDE:
            yield from self.given("incidence")
        if OUTSIDE not in (self.from_, self.to):
            yield from self.given("position_m")
        for number, panel in enumerate(self.panels):
            if panel.estimate is not None and panel.estimate.youngs_modulus_gpa is None:
                limp = panel.estimate.given("poisson_ratio", "loss_factor")
                yield from (f"panels.{number}.estimate.{field}" for field in limp)


class Ceiling(Path):
    label = N_("Ceiling")
    search_words = N_("suspended ceiling, tiles")

    kind: Literal["ceiling"]
    ceiling: str | None = declare(
        N_("Ceiling type"),
        choices=table_choices("ceiling_space_effect"),
        help=N_("From the power in the void straight to the level in the room below."),
    )
    effect_db: Losses | None = declare(
        N_("Ceiling and room effect"), "dB", help=N_("Your own values, in place of a type: Lp = Lw − this.")
    )
    attenuation: str | None = declare(
        N_("Ceiling type, with the room's own effect"),
        choices=table_choices("ceiling_attenuation"),
        help=N_("In place of the above, where the room is not an ordinary office."),
        advanced=True,
    )


NEAR_A_DUCT = N_("Near a duct's open end")


class Opening(Placed, Path):
    """A way for air, and so for sound, from one room or void to another."""

    width_mm: float = declare(N_("Width"), "mm", default=REQUIRED, ge=10, le=50_000)
    height_mm: float = declare(N_("Height"), "mm", default=REQUIRED, ge=10, le=50_000)
    count: Whole = declare(N_("Count"), default=1, ge=1, le=10_000)
    attenuation_db: Losses | None = declare(
        N_("Attenuation"), "dB", help=N_("Replaces the estimate."), advanced=True
    )
    duct_end_distance_m: float | None = declare(
        N_("Distance to the duct's end"),
        "m",
        ge=0.05,
        le=1000,
        help=N_("In the space that the sound comes from. It adds that end's direct sound."),
        group=NEAR_A_DUCT,
    )
    duct_end: Id | None = declare(
        N_("Which end"),
        refers="terminal",
        help=N_("By default, every terminal and concealed fan coil in that space."),
        group=NEAR_A_DUCT,
        advanced=True,
    )

    @property
    def area_m2(self) -> float:
        """Of one."""
        return self.width_mm * self.height_mm / 1e6

    def unused(self) -> Iterator[str]:
        yield from self.unused_placement()
        if self.duct_end_distance_m is None:
            yield from self.given("duct_end")


class Grille(Opening):
    label = N_("Return or transfer grille")
    id_prefix = "GR"
    search_words = N_("open return, door grille, egg crate, undercut")

    kind: Literal["grille"]


class TransferBoot(Opening):
    label = N_("Transfer boot")
    id_prefix = "TB"
    search_words = N_("return boot, transfer duct, jump duct")
    presets = (
        Preset(
            "lined_boot",
            N_("Lined boot with one elbow"),
            N_("return boot, transfer duct, jump duct"),
            {"lining_mm": 25, "elbows": 1},
        ),
    )

    kind: Literal["transfer_boot"]
    length_m: float = declare(N_("Length"), "m", default=REQUIRED, ge=0, le=100)
    lining_mm: float | None = declare(N_("Lining thickness"), "mm", ge=0, le=500)
    elbows: Whole = declare(
        N_("Square elbows"), default=0, ge=0, le=4, help=N_("They turn in the plane of its height.")
    )

    def unused(self) -> Iterator[str]:
        yield from super().unused()
        if self.attenuation_db is not None:
            yield from self.given("lining_mm", "elbows")


_VOICES = {"normal": N_("Normal voice"), "raised": N_("Raised voice"), "loud": N_("Loud voice")}
_ANY_TERMINAL = N_("By default, every terminal of that room.")


class CrosstalkTarget(Model):
    """What the ducts must achieve: speech that meets a criterion next door, or a level difference."""

    shown_when: ClassVar = dict.fromkeys(
        ("voice", "speech_lp_db", "criterion"), When("level_difference_db", EMPTY)
    )

    voice: str | None = declare(N_("Voice"), choices=_VOICES, help=N_("One talker, by typical levels."))
    speech_lp_db: Levels | None = declare(
        N_("Level in the talker's room"), "dB", help=N_("In place of a voice.")
    )
    criterion: CriterionText | None = declare(
        N_("Criterion"),
        widget="criterion",
        help=N_("For the speech alone. By default, the receiving room's."),
    )
    level_difference_db: Differences | None = declare(
        N_("Level difference"), "dB", help=N_("In place of speech.")
    )

    @property
    def limit(self) -> Criterion | None:
        return None if self.criterion is None else parsed_criterion(self.criterion)


class Crosstalk(Path):
    label = N_("Crosstalk")
    search_words = N_("speech, privacy")

    kind: Literal["crosstalk"]
    from_terminal: Id | None = declare(N_("Enters by"), refers="terminal", help=_ANY_TERMINAL)
    to_terminal: Id | None = declare(N_("Leaves by"), refers="terminal", help=_ANY_TERMINAL)
    target: CrosstalkTarget | None = declare(
        N_("Target"), help=N_("With one, the path has a verdict of its own.")
    )

    def unused(self) -> Iterator[str]:
        if self.target and self.target.level_difference_db is not None and self.target.criterion:
            yield "target.criterion"

    @classmethod
    def hidden_fields(cls) -> set[str]:
        return {"loss_uncertainty_db"}  # its losses are those of the elements that it passes


Pair = tuple[float, float]
_Two = Field(min_length=2, max_length=2)
WindowSize = Annotated[list[Annotated[float, Field(ge=0.02, le=open_windows.MAX_SIDE_M)]], _Two]
Offset = Annotated[list[Annotated[float, Field(ge=-1000, le=1000)]], _Two]
_SIDES = (N_("Width"), N_("Height"))


class OpenWindows(Path):
    label = N_("Open windows")
    search_words = N_("flanking, window")

    kind: Literal["open_windows"]
    from_window_m: WindowSize = declare(
        N_("Opening of the source room"), "m", default=REQUIRED, components=_SIDES
    )
    to_window_m: WindowSize = declare(
        N_("Opening of the receiving room"), "m", default=REQUIRED, components=_SIDES
    )
    offset_m: Offset = declare(
        N_("Offset, centre to centre"),
        "m",
        default=REQUIRED,
        components=(N_("Along", "facade"), N_("Up", "facade")),
    )

    @property
    def layout(self) -> tuple[Pair, Pair, Pair]:
        """A mirror image flanks alike, so it shares its cached solution."""
        (w1, h1), (w2, h2), (along, up) = self.from_window_m, self.to_window_m, self.offset_m
        return (w1, h1), (w2, h2), (abs(along), abs(up))

    @property
    def distance_m(self) -> float:
        return float(np.linalg.norm(self.offset_m))

    @property
    def areas_m2(self) -> Pair:
        return float(np.prod(self.from_window_m)), float(np.prod(self.to_window_m))


AnyPath = Annotated[
    Partition | Ceiling | Grille | TransferBoot | Crosstalk | OpenWindows, Field(discriminator="kind")
]
PATH_KINDS = (Partition, Ceiling, Grille, TransferBoot, Crosstalk, OpenWindows)

"""The branch."""

from collections.abc import Iterator
from typing import Literal

from ductnoise.engine.read.elements.base import CORNER, TURBULENT, Element
from ductnoise.engine.read.fields import Id, declare
from ductnoise.i18n import N_

_SPLITS = {"flow": N_("By airflow"), "area": N_("By area")}
JUNCTIONS = {"takeoff": N_("Take-off"), "tee": N_("Tee"), "cross": N_("Cross")}


class Branch(Element):
    label = N_("Branch")
    id_prefix = "BR"
    search_words = N_("tee, wye, junction, take-off, split")

    kind: Literal["branch"]
    junction: str = declare(N_("Junction"), default="takeoff", choices=JUNCTIONS)
    through: Id | None = declare(
        N_("Straight leg"), refers="element", help=N_("It gets the other legs' noise instead of its own.")
    )
    split: str = declare(N_("Split"), default="flow", choices=_SPLITS)
    radius_mm: float = declare(CORNER, "mm", default=0, ge=0, le=20_000)
    turbulent: bool = declare(TURBULENT, default=False)
    reflection: bool = declare(
        N_("Count the reflection"),
        default=False,
        help=N_("Where the legs' total area differs from the main's."),
        advanced=True,
    )

    def unused(self) -> Iterator[str]:
        if not self.wants_flow_noise:
            yield from self.given("junction", "radius_mm", "turbulent")
        elif self.junction == "cross" and self.through is None:
            yield "junction"
        elif self.junction == "tee":
            yield from self.given("turbulent")  # its correction is 0 at a velocity ratio of 1

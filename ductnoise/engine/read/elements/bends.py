"""Elbows and changes of section."""

from collections.abc import Iterator
from typing import Literal

from ductnoise.engine.read.elements.base import CORNER, Element, declare_generic
from ductnoise.engine.read.fields import REQUIRED, Preset, Whole, declare
from ductnoise.i18n import N_

ELBOW_STYLES = {"square": N_("Square"), "square_vaned": N_("Square, with vanes"), "radiused": N_("Radiused")}


class Elbow(Element):
    label = N_("Elbow")
    id_prefix = "EL"
    search_words = N_("bend, turn, lined elbow")
    presets = (
        Preset(
            "silencing_elbow",
            N_("Silencing elbow"),
            N_("silencing elbow, lined bend"),
            {"style": "square", "lined": True, "generic": True},
        ),
    )

    kind: Literal["elbow"]
    style: str = declare(
        N_("Style"), default=REQUIRED, choices=ELBOW_STYLES, help=N_("It turns in the plane of its width.")
    )
    lined: bool = declare(N_("Lined"), default=False)
    generic: bool = declare_generic()
    radius_mm: float | None = declare(
        CORNER,
        "mm",
        ge=0,
        le=20_000,
        help=N_("By default 0, or a fifth of the diameter if radiused."),
        advanced=True,
    )
    vanes: Whole = declare(N_("Number of vanes"), default=5, ge=1, le=200, advanced=True)
    vane_chord_mm: float = declare(N_("Vane chord"), "mm", default=100, ge=1, le=5000, advanced=True)

    def unused(self) -> Iterator[str]:
        vaned = self.style == "square_vaned"
        if self.attenuation_db is not None or self.style == "radiused":
            yield from self.given("lined")
        if self.attenuation_db is not None:
            yield from self.given("generic")
        if not (vaned and self.wants_flow_noise):
            yield from self.given("vanes", "vane_chord_mm")
        if self.style != "radiused" and (vaned or not self.wants_flow_noise):
            yield from self.given("radius_mm")


class Transition(Element):
    """Its own section is the new one."""

    label = N_("Change of section")
    id_prefix = "TR"
    search_words = N_("transition, reducer, taper, expansion")

    kind: Literal["transition"]
    abrupt: bool = declare(
        N_("Abrupt"), default=False, help=N_("An abrupt change reflects low frequencies; a taper does not.")
    )

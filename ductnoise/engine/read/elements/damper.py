"""The volume damper."""

from collections.abc import Iterator
from typing import Literal

from ductnoise.acoustics import dampers
from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.fields import Preset, Whole, declare
from ductnoise.i18n import N_

_BLADES = {"single": N_("Single blade"), "opposed": N_("Opposed blades"), "parallel": N_("Parallel blades")}
DAMPER_TYPES = {"volume": N_("Volume damper (VD)"), "fire": N_("Fire damper (FD)")}


class Damper(Element):
    label = N_("Damper")
    id_prefix = "VD"
    search_words = N_("VD, FD, VCD, volume damper, fire damper")
    presets = (
        Preset(
            "volume_damper",
            DAMPER_TYPES["volume"],
            N_("VD, VCD, balancing damper"),
            {"damper_type": "volume"},
        ),
        Preset("fire_damper", DAMPER_TYPES["fire"], N_("FD, SFD, smoke damper"), {"damper_type": "fire"}),
    )

    kind: Literal["damper"]
    damper_type: str | None = declare(
        N_("Type of damper"),
        choices=DAMPER_TYPES,
        help=N_("Without a setting, a volume damper is taken at 20° and a fire damper fully open."),
    )
    blades: str | None = declare(N_("Blades"), choices=_BLADES)
    pressure_drop_pa: float | None = declare(
        N_("Pressure drop"),
        "Pa",
        ge=0,
        le=20_000,
        help=N_("Give one of the pressure drop, the loss coefficient and the blade angle."),
    )
    loss_coefficient: float | None = declare(N_("Loss coefficient"), ge=0, le=dampers.MAX_LOSS_COEFFICIENT)
    angle_deg: float | None = declare(N_("Blade angle"), "°", ge=0, le=90, help=N_("0° is fully open."))
    control: bool = declare(
        N_("Control damper"),
        default=False,
        help=N_("It keeps its pressure drop as the airflow changes."),
        advanced=True,
    )
    blade_count: Whole | None = declare(
        N_("Number of blades"), ge=1, le=100, help=N_("For parallel blades set by angle."), advanced=True
    )

    def unused(self) -> Iterator[str]:
        is_set = self.given("pressure_drop_pa", "loss_coefficient", "angle_deg")
        if is_set and (self.blades is not None or not (self.wants_flow_noise or self.angle_deg is not None)):
            yield from self.given("damper_type")
        if self.blades != "parallel" or self.angle_deg is None:
            yield from self.given("blade_count")

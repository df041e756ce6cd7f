"""Silencers, slots for them, and louvres."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal

import numpy as np

from ductnoise.acoustics import silencers
from ductnoise.engine.read.elements.products import Product
from ductnoise.engine.read.elements.silencer_data import SilencerData
from ductnoise.engine.read.faults import quoted
from ductnoise.engine.read.fields import Id, Model, Part, declare, table_choices
from ductnoise.engine.read.passes import Passes
from ductnoise.i18n import N_, Message

SLOT = N_("Slot for selection")
SYSTEM_EFFECT = N_("System effect")
_FORMS = {"straight": N_("Straight"), "elbow": N_("Lined elbow"), "terminal_box": N_("Terminal box")}
_OWN_DATA = (
    *("attenuation_db", "generated_lw_db", "pressure_drop_pa"),
    *("tests", "splitter_gap_mm", "round_lining_mm"),
)


class Option(SilencerData, Part):
    """A candidate for a slot. Its id is local to the slot."""

    label = N_("Option", "silencer")
    catalog_kinds = ("silencer",)


class Space(Model):
    width: float | None = declare(N_("Width"), "mm", ge=10, le=50_000)
    height: float | None = declare(N_("Height"), "mm", ge=10, le=50_000)
    length: float | None = declare(N_("Length"), "mm", ge=10, le=100_000)


class Attenuator(SilencerData, Product):
    @property
    def data(self) -> SilencerData | None:
        """What stands here: None in an empty slot."""
        return self

    @property
    def drop_factor(self) -> float:
        return 1.0

    def faults(self, *, sized: bool) -> Iterator[tuple[str, Message]]:
        return self.data_faults(sized=sized)

    def unused(self) -> Iterator[str]:
        return self.unused_data()


class Silencer(Attenuator):
    label = N_("Silencer")
    id_prefix = "SIL"
    search_words = N_("attenuator, sound trap, splitter, muffler")
    catalog_kinds = ("silencer", "box")

    kind: Literal["silencer"]
    form: str = declare(N_("Form", "silencer"), default="straight", choices=_FORMS, advanced=True)
    inlet_condition: str | None = declare(
        N_("Where the air enters"),
        choices=table_choices("silencer_system_effect", side="inlet"),
        help=N_(
            "A fitting within three to four diameters raises the pressure drop. The factors are estimates."
        ),
        group=SYSTEM_EFFECT,
        advanced=True,
    )
    outlet_condition: str | None = declare(
        N_("Where the air leaves"),
        choices=table_choices("silencer_system_effect", side="outlet"),
        group=SYSTEM_EFFECT,
        advanced=True,
    )
    system_effect_factor: float | None = declare(
        N_("Own factor on the pressure drop"), ge=1, le=10, group=SYSTEM_EFFECT, advanced=True
    )
    options: list[Option] | None = declare(
        N_("Options", "silencer"), max_items=2000, group=SLOT, advanced=True
    )
    chosen: Id | None = declare(N_("Chosen option"), refers="option", group=SLOT, advanced=True)
    locked: bool = declare(N_("Keep this choice"), default=False, group=SLOT, advanced=True)
    space_mm: Space | None = declare(N_("Space available"), group=SLOT, advanced=True)
    passes: Passes | None = declare(N_("Passes through"), group=N_("Break-out and break-in"), advanced=True)

    @property
    def is_slot(self) -> bool:
        """With options, or with a space and no data of its own, it waits for a choice."""
        return bool(self.options) or (bool(self.given("options", "space_mm")) and not self.given(*_OWN_DATA))

    @property
    def data(self) -> SilencerData | None:
        if not self.is_slot:
            return self
        return next((option for option in self.options or () if option.id == self.chosen), None)

    @property
    def drop_factor(self) -> float:
        if self.system_effect_factor is not None:
            return self.system_effect_factor
        conditions = [key for key in (self.inlet_condition, self.outlet_condition) if key is not None]
        return float(np.prod(silencers.system_effect_factor(condition=conditions))) if conditions else 1.0

    def unused(self) -> Iterator[str]:
        if self.data is not None:
            yield from self.data.unused_data()
        if self.is_slot:
            yield from self.given("model", "face_mm", "face_diameter_mm", "cost", "test_area_m2")
        if self.system_effect_factor is not None:
            yield from self.given("inlet_condition", "outlet_condition")

    def faults(self, *, sized: bool) -> Iterator[tuple[str, Message]]:
        ids = Counter(option.id for option in self.options or ())
        if self.chosen is not None and self.chosen not in ids:
            yield "chosen", Message("The slot has no option {name}.", name=quoted(self.chosen))
        if not self.is_slot:
            yield from self.data_faults(sized=sized)
        elif own := self.given(*_OWN_DATA):
            yield own[0], Message("A slot takes its data from the chosen option. Clear this, or the options.")
        for number, option in enumerate(self.options or ()):
            if ids[option.id] > 1:
                yield (
                    f"options.{number}.id",
                    Message("The id {name} is used more than once.", name=quoted(option.id)),
                )
            for field, message in option.data_faults(sized=sized):
                yield f"options.{number}.{field}", message


class Louvre(Attenuator):
    label = N_("Louvre")
    id_prefix = "LV"
    search_words = N_("louver, weather grille")
    catalog_kinds = ("louvre",)

    kind: Literal["louvre"]

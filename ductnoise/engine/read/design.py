"""The design file."""

from collections.abc import Iterator
from itertools import chain
from typing import Literal

from ductnoise.engine.read.cases import MAX_CASES, Case
from ductnoise.engine.read.elements import AnyElement
from ductnoise.engine.read.fields import REQUIRED, Id, Model, Part, Text, declare
from ductnoise.engine.read.machines import AnySource
from ductnoise.engine.read.measurements import Adjustment, declare_adjustments
from ductnoise.engine.read.paths import AnyPath
from ductnoise.engine.read.plan import Storey
from ductnoise.engine.read.room import Room
from ductnoise.engine.read.site import Site
from ductnoise.engine.read.source import declare_on_time
from ductnoise.engine.read.uncertainty import declare_default_uncertainty, declare_report_uncertainty
from ductnoise.engine.read.walk import part_lists
from ductnoise.i18n import N_

FORMAT = "ductnoise/1"
MAX_ELEMENTS = 50_000
MAX_ROOMS = 10_000
MAX_STOREYS = 500

_AIRFLOWS = {
    "supply": N_("Supply air"),
    "return": N_("Return air"),
    "exhaust": N_("Exhaust air"),
    "outdoor": N_("Outdoor air"),
}
_FAN_SIDES = {"outlet": N_("Outlet: the air leaves the fan"), "inlet": N_("Inlet: the air goes to the fan")}
NC_TABLES = {"guide": N_("Japanese guide"), "ansi": N_("ANSI/ASA S12.2")}


class System(Part):
    label = N_("System")
    id_prefix = "SYS"
    search_words = N_("supply, return, exhaust")

    airflow: str = declare(N_("Air"), default=REQUIRED, choices=_AIRFLOWS)
    fan_side: str | None = declare(
        N_("Side of the fan"),
        choices=_FAN_SIDES,
        help=N_("By default it follows from the kind of air, and from whether the ends are outdoors."),
        advanced=True,
    )
    max_silencer_drop_pa: float | None = declare(
        N_("Pressure budget for silencers"), "Pa", ge=0, le=100_000, help=N_("Along any one route.")
    )
    on_time_pct: float = declare_on_time()
    elements: list[AnyElement] = declare(
        N_("Elements"), default=REQUIRED, max_items=MAX_ELEMENTS, widget="none"
    )


class Settings(Model):
    nc_table: str = declare(N_("NC curves"), default="guide", choices=NC_TABLES)
    safety_margin_db: float = declare(
        N_("Safety margin"),
        "dB",
        default=0,
        ge=0,
        le=30,
        help=N_("A receiver passes only with this much to spare."),
    )
    report_uncertainty: bool = declare_report_uncertainty()
    default_uncertainty: bool = declare_default_uncertainty()


class Acknowledgement(Model):
    """A finding that the engineer has seen and accepts: at one place, or without `at` at all of them."""

    code: Id
    at: Id | None = None
    reason: Text


class Design(Model):
    format: Literal["ductnoise/1"]
    name: Text
    note: Text | None = None
    settings: Settings = Settings()
    storeys: list[Storey] = declare(N_("Storeys"), default=[], max_items=MAX_STOREYS)
    systems: list[System] = declare(N_("Systems"), default=[], max_items=MAX_ROOMS)
    rooms: list[Room] = declare(N_("Rooms"), default=[], max_items=MAX_ROOMS)
    sources: list[AnySource] = declare(N_("Sources", "noise"), default=[], max_items=MAX_ROOMS)
    paths: list[AnyPath] = declare(N_("Paths"), default=[], max_items=MAX_ROOMS)
    site: Site | None = None
    cases: list[Case] = declare(N_("Cases"), default=[], max_items=MAX_CASES)
    adjustments: list[Adjustment] = declare_adjustments()
    acknowledgements: list[Acknowledgement] = declare(
        N_("Acknowledgements"), default=[], max_items=MAX_ELEMENTS
    )

    def parts(self) -> Iterator[Part]:
        lists = part_lists(self, lambda holder, key: getattr(holder, key, None))
        return chain.from_iterable(parts for _, parts in lists)

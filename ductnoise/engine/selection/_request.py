"""What to select for."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field, ValidationError

from ductnoise.engine.read.faults import DesignError, Fault, from_validation
from ductnoise.engine.read.fields import REQUIRED, Id, Model, declare
from ductnoise.i18n import N_, Message

MAX_TIME_LIMIT_S = 600
_HIGHEST_CHANCE_PCT = 95  # no higher chance is ever shown
_OBJECTIVES = {"cost": N_("Price"), "pressure_drop": N_("Pressure drop"), "life_cycle": N_("Life-cycle cost")}


class Energy(Model):
    """What a pascal costs to run. Nothing is discounted."""

    hours_per_year: float = declare(N_("Running hours a year"), "h", default=REQUIRED, ge=1, le=8784)
    years: float = declare(N_("Years"), default=REQUIRED, ge=0.1, le=100)
    tariff_per_kwh: float = declare(
        N_("Price of 1 kWh"),
        default=REQUIRED,
        ge=0,
        le=1e6,
        help=N_("In the currency of the silencers' prices."),
    )
    efficiency_pct: float = declare(N_("Efficiency of fan and motor"), "%", default=REQUIRED, ge=5, le=100)

    def price_per_pa(self, flow_m3h: Any) -> Any:
        kilowatts = flow_m3h / 3600 / (self.efficiency_pct / 100) / 1000
        return kilowatts * self.hours_per_year * self.years * self.tariff_per_kwh


class Request(Model):
    objective: str = declare(N_("Minimise"), default="cost", choices=_OBJECTIVES)
    energy: Energy | None = declare(N_("Fan energy"))
    default_budget_pa: float | None = declare(
        N_("Pressure budget"), "Pa", ge=0, le=100_000, help=N_("For systems that state none of their own.")
    )
    max_length_mm: float | None = declare(
        N_("Longest silencer"),
        "mm",
        ge=10,
        le=100_000,
        help=N_("For every slot. One that states a shorter space keeps it."),
    )
    chance_pct: float | None = declare(
        N_("Chance of passing"),
        "%",
        ge=50,
        le=_HIGHEST_CHANCE_PCT,
        help=N_("For each room, confirmed by sampling. The default uncertainties are largely judgement."),
    )
    chances_pct: dict[Id, Annotated[float, Field(ge=0, le=_HIGHEST_CHANCE_PCT)]] = declare(
        N_("Chances of single receivers"), "%", default={}, max_items=10_000, widget="none"
    )
    propose_slots: bool = declare(
        N_("Propose slots"), default=False, help=N_("Also try places that you have not marked.")
    )
    alternatives: bool = declare(
        N_("Find alternatives"), default=False, help=N_("A few other balances of cost and pressure drop.")
    )
    time_limit_s: float = declare(
        N_("Time limit"), "s", default=60, ge=0.1, le=MAX_TIME_LIMIT_S, advanced=True
    )
    gap_pct: float = declare(
        N_("Good enough within"),
        "%",
        default=0,
        ge=0,
        le=50,
        help=N_("Stop once the answer is proven this close to the best possible."),
        advanced=True,
    )
    leave_out: list[Id] = declare(N_("Receivers left out"), default=[], max_items=10_000, widget="none")

    @property
    def wants_chance(self) -> bool:
        return self.chance_pct is not None or any(self.chances_pct.values())

    def aim(self, receiver: str) -> float:
        """The chance with which it must pass; 0 if it need only pass the calculation."""
        return round(self.chances_pct.get(receiver, self.chance_pct or 0) / 100, 9)


def read_request(raw: Mapping[str, Any] | None) -> Request:
    try:
        request = Request.model_validate(raw or {})
    except ValidationError as error:
        faults = [from_validation(each, None, each["loc"], Request.model_fields) for each in error.errors()]
        raise DesignError(faults) from None
    if request.objective == "life_cycle" and request.energy is None:
        message = Message(
            "Life-cycle cost needs the running hours, the years, the tariff and the efficiency."
        )
        raise DesignError([Fault("missing", None, "energy", message)])
    return request

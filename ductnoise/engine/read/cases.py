"""An operating case: how the design runs at night, at part load or on boost."""

from typing import Annotated, Any

from pydantic import Field

from ductnoise.engine.read.fields import REQUIRED, Id, Model, Text, declare
from ductnoise.i18n import N_

AS_DRAWN = "design"  # the id of the case that every design has
MAX_CASES = 50


class Case(Model):
    id: Id = declare(N_("Id"), default=REQUIRED)
    name: Text | None = declare(N_("Name"))
    flow_ratio: dict[Id, Annotated[float, Field(ge=0, le=10)]] = declare(
        N_("Airflow ratio"), default={}, help=N_("By system: the factor on the airflows at its ends.")
    )
    pressure_share: dict[Id, Annotated[float, Field(ge=0, le=1)]] = declare(
        N_("Share of the pressure held"),
        default={},
        help=N_(
            "By system: the share of the fan's design pressure that its controller holds as the airflow falls."
        ),
    )
    off: list[Id] = declare(
        N_("Switched off"),
        default=[],
        max_items=20_000,
        help=N_("Systems, machines and sources that make no noise."),
    )
    set: dict[Id, dict[str, Any]] = declare(
        N_("Overrides"),
        default={},
        help=N_("By part: the fields that differ in this case. Null removes one."),
    )

    @property
    def title(self) -> str:
        return self.name or self.id

"""The hooks by which a kind of element supplies its physics."""

from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from ductnoise.acoustics import pressure
from ductnoise.acoustics.bands import Flags, Floats
from ductnoise.acoustics.duty import FITTING_EXPONENT
from ductnoise.engine.build.batch import Batch, Where
from ductnoise.engine.build.graph import Graph
from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.workings import (
    DESIGN,
    FITTING_TABLES,
    GIVEN_DROP,
    SCALED_DROP,
    UNUSED_FIELD,
    Check,
    Method,
    scaled_noise,
)
from ductnoise.i18n import N_, Message

Kind = TypeVar("Kind", bound=Element)

GIVEN_LOSS = Method("given_loss", N_("Attenuation, as given"), "", DESIGN)
GIVEN_NOISE = Method("given_noise", N_("Generated noise, as given"), "", DESIGN)
FITTING_DROP = Method(
    "fitting_drop",
    N_("Pressure drop, from a loss coefficient"),
    "Δp = C ρU²/2",
    FITTING_TABLES,
    N_("Good for comparing options, not for selecting the fan."),
    estimate=True,
)
GENERIC_PRODUCT = Check(
    "product_estimated",
    N_("A silencing elbow, box or chamber is an estimate, not a maker's data"),
    N_("Enter the maker's attenuation before the product is specified."),
    "assumption",
)


class ElementPhysics(Generic[Kind]):
    """Works on all the elements of one kind at once."""

    estimates_flow_noise: ClassVar[bool] = False
    flow_exponent: ClassVar[int] = FITTING_EXPONENT  # of given noise at another airflow

    @classmethod
    def check(cls, batch: Batch[Kind]) -> None:
        """Refuse what the fields' own limits cannot: blanks that the method needs, and contradictions."""

    @classmethod
    def evaluate(cls, batch: Batch[Kind]) -> None:
        """Record each element's loss, noise and pressure drop: as given, or else by the kind's estimates."""
        for field, given, estimate in (
            ("attenuation_db", cls.take_given_loss, cls.estimate_loss),
            ("generated_lw_db", cls.take_given_noise, cls.estimate_wanted_noise),
            ("pressure_drop_pa", cls.take_given_drop, cls.estimate_drop),
        ):
            stated = batch.has(field)
            if stated.any():
                given(batch.where(stated))
            if not stated.all():
                estimate(batch.where(~stated))
        if not len(rated := batch.where(batch.has("rated_flow_m3h"))):
            return
        idle = [
            not part.given("generated_lw_db", "pressure_drop_pa", "casing_lw_db", "rating")
            for part in rated.parts
        ]
        message = Message("A rated airflow has no effect without a given noise or pressure drop.")
        rated.warn(idle, UNUSED_FIELD, message, field="rated_flow_m3h")

    @classmethod
    def take_given_loss(cls, batch: Batch[Kind]) -> None:
        batch.add_loss(GIVEN_LOSS, batch.spectra("attenuation_db"))

    @classmethod
    def take_given_noise(cls, batch: Batch[Kind]) -> None:
        cls.add_given_noise(batch, batch, "own")

    @classmethod
    def add_given_noise(cls, givers: Batch[Kind], takers: Batch[Any], at: Where) -> None:
        """Each giver's spectrum, at its airflow, goes to the taker in the same row."""
        given_db, ratio = givers.spectra("generated_lw_db"), cls.noise_flow_ratio(givers, "generated_lw_db")
        scaled = ratio != 1
        takers.where(~scaled).add_noise(GIVEN_NOISE, given_db[~scaled], at=at)
        if scaled.any():
            term = scaled_noise(given_db[scaled], ratio[scaled], cls.flow_exponent)
            takers.where(scaled).add_noise(term.method, term.values, term.inputs, at=at)
            givers.warn_of_scaling(ratio)

    @classmethod
    def noise_flow_ratio(cls, batch: Batch[Kind], field: str) -> Floats:
        return batch.flow_ratio(field)

    @classmethod
    def keeps_pressure(cls, batch: Batch[Kind]) -> Flags | bool:
        """Which elements throttle, so that their given drop holds at any airflow."""
        return False

    @classmethod
    def take_given_drop(cls, batch: Batch[Kind]) -> None:
        ratio = np.where(cls.keeps_pressure(batch), 1, batch.flow_ratio("pressure_drop_pa"))
        drop_pa = batch.column("pressure_drop_pa") * ratio**2
        for method, chosen in ((GIVEN_DROP, ratio == 1), (SCALED_DROP, ratio != 1)):
            batch.where(chosen).set_drop(method, drop_pa[chosen])

    @classmethod
    def estimate_wanted_noise(cls, batch: Batch[Kind]) -> None:
        if cls.estimates_flow_noise:
            batch = batch.where(batch.equals("flow_noise", True) & (batch.flow_m3h > 0))
        if len(batch):
            cls.estimate_noise(batch)

    @classmethod
    def estimate_loss(cls, batch: Batch[Kind]) -> None:
        """Called with the elements that state no attenuation."""

    @classmethod
    def estimate_noise(cls, batch: Batch[Kind]) -> None:
        """Called with those that state no noise; if it is flow noise, those that want it and carry air."""

    @classmethod
    def estimate_drop(cls, batch: Batch[Kind]) -> None:
        """Called with the elements that state no pressure drop."""

    @classmethod
    def connect(cls, batch: Batch[Kind], graph: Graph) -> None:
        """Join the elements to rooms and other paths."""


def fitting_drop(batch: Batch[Any], loss_coefficient: Floats | float) -> Floats:
    return pressure.fitting_pressure_drop_pa(
        loss_coefficient=loss_coefficient, velocity_m_s=batch.velocity_m_s
    )

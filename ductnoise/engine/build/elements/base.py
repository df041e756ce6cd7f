"""The hooks by which a kind of element supplies its physics."""

from typing import Any, ClassVar, Generic, TypeVar

from ductnoise.acoustics import pressure
from ductnoise.acoustics.bands import Floats
from ductnoise.engine.build.batch import Batch
from ductnoise.engine.build.graph import Graph
from ductnoise.engine.workings import DESIGN, FITTING_TABLES, GIVEN_DROP, Method
from ductnoise.i18n import N_

Kind = TypeVar("Kind")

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


class ElementPhysics(Generic[Kind]):
    """Works on all the elements of one kind at once."""

    estimates_flow_noise: ClassVar[bool] = False

    @classmethod
    def check(cls, batch: Batch[Kind]) -> None:
        """Refuse what the fields' own limits cannot: blanks that the method needs, and contradictions."""

    @classmethod
    def evaluate(cls, batch: Batch[Kind]) -> None:
        """Record each element's loss, noise and pressure drop: as given, or else by the kind's estimates."""
        for field, given, estimate in (
            ("attenuation_db", cls.take_given_loss, cls.estimate_loss),
            ("generated_lw_db", cls.take_given_noise, cls._estimate_wanted_noise),
            ("pressure_drop_pa", cls.take_given_drop, cls.estimate_drop),
        ):
            stated = batch.has(field)
            if stated.any():
                given(batch.where(stated))
            if not stated.all():
                estimate(batch.where(~stated))

    @classmethod
    def take_given_loss(cls, batch: Batch[Kind]) -> None:
        batch.add_loss(GIVEN_LOSS, batch.spectra("attenuation_db"))

    @classmethod
    def take_given_noise(cls, batch: Batch[Kind]) -> None:
        batch.add_noise(GIVEN_NOISE, batch.spectra("generated_lw_db"))

    @classmethod
    def take_given_drop(cls, batch: Batch[Kind]) -> None:
        batch.set_drop(GIVEN_DROP, batch.column("pressure_drop_pa"))

    @classmethod
    def _estimate_wanted_noise(cls, batch: Batch[Kind]) -> None:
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

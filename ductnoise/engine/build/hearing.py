"""How one receiver, indoors or out, hears the graph."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.criteria import Criterion
from ductnoise.engine.build.graph import Arrival
from ductnoise.engine.read.fields import Part
from ductnoise.engine.workings import Term


@dataclass(frozen=True)
class Hearing:
    """The squared pressure is the sum, over the arrivals, of each one's power times its row of `gains`."""

    receiver: Part
    kind: str  # "room", "site" or "crosstalk"
    criterion: Criterion | None
    arrivals: Sequence[Arrival]
    gains: Floats
    explain: Callable[[int], Sequence[Term]]  # the rows that take one arrival from Lw to Lp
    position_m: Sequence[float] | None = None
    searched: bool = False  # the position is the worst point found, not one that was given
    background: Floats | None = None  # squared pressure that is added
    further_criteria: Sequence[Criterion] = ()

    @property
    def criteria(self) -> list[Criterion]:
        return [] if self.criterion is None else [self.criterion, *self.further_criteria]

    @property
    def nodes(self) -> list[int]:
        return [arrival.node for arrival in self.arrivals]

    def heard(self, power: Floats) -> Floats:
        total: Floats = (power[self.nodes] * self.gains).sum(axis=0)
        return total if self.background is None else total + self.background

"""How a design runs in one of its cases."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ductnoise.acoustics.bands import Floats
from ductnoise.engine.read.cases import Case


class DrawnFlows(NamedTuple):
    """Each element's airflow in the design as drawn."""

    total_m3h: Floats
    each_m3h: Floats  # of one terminal, where there are several alike
    inlet_m3h: Floats  # what it takes from the element before


@dataclass(frozen=True)
class Operation:
    """What a case leaves to be said once its overrides are in the design. By default: the design as drawn."""

    case: Case | None = None
    flow_ratio: Mapping[str, float] = field(default_factory=dict)  # by system; 0 if it is off
    off: Collection[str] = ()
    pinned: Mapping[str, Collection[str]] = field(default_factory=dict)  # by part: fields that are not scaled
    drawn: DrawnFlows | None = None
    on_time: Mapping[str, float] = field(default_factory=dict)  # by system or source, if levels are averaged

    def pressure_share(self, system: str) -> float | None:
        return None if self.case is None else self.case.pressure_share.get(system)

    def is_pinned(self, part: str, *fields: str) -> bool:
        return any(name in self.pinned.get(part, ()) for name in fields)

    def running_share(self, system_or_source: str) -> float:
        """The factor on the energy of its noise."""
        return 0.0 if system_or_source in self.off else self.on_time.get(system_or_source, 1.0)

"""How many places meet their criterion. Every page and document takes its count from here."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Tally:
    passing: int
    failing: int
    unrated: int  # without a criterion
    silent: int  # no source reaches them, so they are not assessed, whatever their criterion
    incomplete: int

    @classmethod
    def of(cls, receivers: Iterable[Mapping[str, Any]]) -> "Tally":
        """`receivers` are summaries or details, as the engine gives them. Helper spaces are not counted."""
        found = Counter(receiver["status"] for receiver in receivers if not receiver["is_helper"])
        return cls(found["pass"], found["fail"], found["no_criterion"], found["silent"], found["incomplete"])

    @property
    def rated(self) -> int:
        """The places that were assessed against a criterion."""
        return self.passing + self.failing


def is_level_difference(receiver: Mapping[str, Any]) -> bool:
    """Crosstalk with such a target is worked from a nominal source, so its levels would mislead."""
    return receiver["kind"] == "crosstalk" and receiver["nc_label"] is None

"""Criteria as limits on energy: a row for each listener, and eight columns for each scenario."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ductnoise.acoustics.bands import A_WEIGHTS_DB, C_WEIGHTS_DB, Flags, Floats, Indexes
from ductnoise.acoustics.criteria import Criterion
from ductnoise.acoustics.levels import to_db, to_power

WEIGHTINGS = ("dBA", "dBC")
WEIGHTS = to_power(np.array([A_WEIGHTS_DB, C_WEIGHTS_DB]))
RC_BANDS = slice(3, 6)
# Limits give way by this much, so that floating-point error never rules out what the calculation passes.
LEEWAY_DB = 1e-9
NOISE_SHARE = (
    0.1  # of what a listener has to spare, kept for self-noise; also what is negligible beside a limit
)


def by_scenario(values: Floats) -> Floats:
    """Columns (…, 8 × scenarios) as spectra (…, scenarios, 8)."""
    return values.reshape(*values.shape[:-1], values.shape[-1] // 8, 8)


@dataclass(frozen=True)
class Limits:
    """Each is infinite where the listener has no criterion of that sort. Less energy never fails one."""

    bands: Floats  # (listeners, columns) NC, NR and level differences
    weighted: Floats  # (listeners, scenarios, 2) the sums of `WEIGHTINGS`
    rc_sum_db: Floats  # (listeners, scenarios) the sum of three levels, each rounded to 0.1 dB

    @classmethod
    def of(
        cls, criteria: Sequence[Sequence[Sequence[Criterion]]], nc_table: str, margin_db: float
    ) -> "Limits":
        """`criteria` lists, for each scenario and each listener, all that must hold."""
        shape = len(criteria[0]), len(criteria)
        bands, weighted, rc_sum = (np.full(shape + more, np.inf) for more in ((8,), (2,), ()))
        places: dict[Criterion, list[tuple[int, int]]] = defaultdict(list)
        for scenario, listeners in enumerate(criteria):
            for row, some in enumerate(listeners):
                for criterion in some:
                    places[criterion].append((row, scenario))
        for criterion, pairs in places.items():
            at = tuple(np.transpose(pairs))
            if criterion.scheme == "RC":
                # The mean is rounded half up to a whole number, and sums go in steps of 0.1 dB.
                np.minimum.at(rc_sum, at, 3 * _below_next_whole(criterion.value - margin_db) - 0.05)
            elif (curve := criterion.curve_db(nc_table)) is not None:
                bands[at] = np.minimum(bands[at], _loudest_that_rounds_to(curve - margin_db))
            else:
                totals = weighted[..., WEIGHTINGS.index(criterion.scheme)]
                np.minimum.at(totals, at, _loudest_total(criterion, margin_db))
        return cls(bands.reshape(shape[0], 8 * shape[1]), weighted, rc_sum)

    def take(self, rows: Indexes | Flags) -> "Limits":
        return Limits(self.bands[rows], self.weighted[rows], self.rc_sum_db[rows])

    def only_in(self, scenarios: Flags) -> "Limits":
        """Without the limits of the other scenarios."""
        return Limits(
            np.where(scenarios.repeat(8), self.bands, np.inf),
            np.where(scenarios[:, np.newaxis], self.weighted, np.inf),
            np.where(scenarios, self.rc_sum_db, np.inf),
        )

    @property
    def sum_rows(self) -> Indexes:
        """The listeners who have a criterion that adds bands together."""
        return np.flatnonzero(np.isfinite(np.minimum(self.weighted.min(axis=-1), self.rc_sum_db)).any(axis=1))

    def load(self, heard: Floats) -> Floats:
        """For energies (…, listeners, columns), each listener's share of what is allowed: above 1 fails."""
        if not (self._has_weighted or self._has_rc):
            return np.asarray((heard / self.bands).max(axis=-1))
        return np.asarray(self.loads(heard).max(axis=-1))

    def loads(self, heard: Floats) -> Floats:
        """As `load`, for each scenario."""
        loads: Floats = by_scenario(heard / self.bands).max(axis=-1)
        spectra = by_scenario(heard)
        if self._has_weighted:
            totals = (spectra.reshape(-1, 8) @ WEIGHTS.T).reshape(*loads.shape, 2) / self.weighted
            loads = np.maximum(loads, np.maximum(totals[..., 0], totals[..., 1]))
        if self._has_rc:
            total_db = np.round(to_db(spectra[..., RC_BANDS]) - LEEWAY_DB, 1).sum(axis=-1)
            loads = np.maximum(loads, to_power((total_db - self.rc_sum_db) / 3))
        return loads

    def band_weights(self, heard: Floats) -> Floats:
        """How much a unit of energy in each column adds to each failing listener's load."""
        weights = by_scenario((heard > self.bands) / self.bands) + (1 / self.weighted) @ WEIGHTS
        rc = np.isfinite(self.rc_sum_db)
        weights[rc, RC_BANDS] += 1 / np.maximum(by_scenario(heard)[rc, RC_BANDS], 1e-30)
        return np.reshape(weights * (self.loads(heard) > 1)[..., np.newaxis], heard.shape)

    @cached_property
    def _has_weighted(self) -> bool:
        return bool(np.isfinite(self.weighted).any())

    @cached_property
    def _has_rc(self) -> bool:
        return bool(np.isfinite(self.rc_sum_db).any())


def _loudest_total(criterion: Criterion, margin_db: float) -> Floats:
    if criterion.whole_after_db is None:
        return _loudest_that_rounds_to(np.array(criterion.value - margin_db))
    return to_power(_below_next_whole(criterion.value - margin_db) - criterion.whole_after_db + LEEWAY_DB)


def _below_next_whole(limit_db: float) -> float:
    """The level from which one rounded to whole decibels exceeds the limit."""
    return float(np.floor(limit_db + 1e-9)) + 0.5


def _loudest_that_rounds_to(limit_db: Floats) -> Floats:
    return to_power(np.floor(limit_db * 10 + 5e-6) / 10 + 0.05 + LEEWAY_DB)


def headroom(limits: Limits, floor: Floats) -> Floats:
    """(listeners, columns): what may be added to `floor` in all bands at once."""
    room = by_scenario(np.where(floor < limits.bands, limits.bands - floor, NOISE_SHARE * limits.bands))
    totals = by_scenario(floor) @ WEIGHTS.T
    spare = np.where(totals < limits.weighted, limits.weighted - totals, NOISE_SHARE * limits.weighted)
    room = np.minimum(room, (spare[..., np.newaxis] / 8 / WEIGHTS).min(axis=-2))
    for row, c in np.argwhere(np.isfinite(limits.rc_sum_db)).tolist():
        within_rc = _rc_headroom(limits.rc_sum_db[row, c], by_scenario(floor)[row, c, RC_BANDS])
        room[row, c, RC_BANDS] = np.minimum(room[row, c, RC_BANDS], within_rc)
    return np.reshape(room, floor.shape)


def _rc_headroom(limit_sum_db: float, floor: Floats) -> Floats:
    """The loudest three bands with the RC curve's slope that can be added to `floor`, in steps of 0.1 dB."""
    added = to_power(limit_sum_db / 3 + np.array([5.0, 0.0, -5.0]) - np.arange(0, 40, 0.1)[:, np.newaxis])
    passes = np.round(to_db(floor + added), 1).sum(axis=1) <= limit_sum_db
    return np.asarray(added[passes.argmax()] if passes.any() else NOISE_SHARE * added[0])

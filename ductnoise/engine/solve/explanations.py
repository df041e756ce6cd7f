"""Which one noise or loss, moved within its own uncertainty, best fits all the measurements together.

With s an input's share of a measured level, moving it by x dB moves that level by f = 10 lg[1 + s (10^(x/10) − 1)].
The misfit is Σ ((residual − f)/um)² over the measurements and bands, um being a measurement's own deviation. An
input is ranked by how far it can lower the misfit plus (x/u)², u being its own deviation. Bands are fitted apart.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats, Indexes, floats
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.acoustics.measuring import REPRODUCIBILITY_DB
from ductnoise.engine.build.uncertain_inputs import UncertainInput
from ductnoise.engine.solve.doubts import Doubts
from ductnoise.engine.solve.measured import Compared
from ductnoise.engine.time_limit import check_time

MOST_DEVIATIONS = 3  # by which an input is moved
MOST_EXPLANATIONS = 5
_STEPS = np.linspace(-MOST_DEVIATIONS, MOST_DEVIATIONS, 61)
_LEAST_SHARE = 1e-3
_LEAST_GAIN = 2.0  # in a band's misfit; less could be the scatter of one measurement
_LEAST_EXPLAINED = 0.1  # of what the best one explains
_FOR_A_FAILURE, _MOST_FOR_FAILURES = 2, 6

Key = tuple[str, str, str, str]


def key_of(each: UncertainInput) -> Key:
    """What names an input in every case."""
    return each.part.id, each.role, each.leg.id if each.leg else "", each.kind.key


def moved_db(shares: Floats, louder_db: Floats) -> Floats:
    return to_db(1 + shares * (to_power(louder_db) - 1))


@dataclass(frozen=True)
class Explanation:
    input: UncertainInput
    louder_db: Floats  # more noise or less loss; 0 in the bands where a move gains nothing
    at_limit: Flags  # for each band, whether a larger move would fit better still
    explained: float  # the share of the misfit that it removes
    moves_db: Floats  # (measurements, 8): what it adds to each prediction
    failure: Compared | None = (
        None  # the failing measurement that it is listed for, if it is not among the best
    )


class _Pairs(NamedTuple):
    """Each input, with each measurement that depends on it."""

    inputs: list[UncertainInput]
    input: Indexes
    measurement: Indexes
    shares: Floats


class Fit:
    """The measurements of a design, in whatever cases, against its uncertain inputs."""

    def __init__(self, measured: Sequence[Compared]) -> None:
        self.measured = measured
        self.residual_db = floats([each.residual_db for each in measured]).reshape(-1, 8)
        self.is_limit = np.array([each.upper_limit for each in measured], dtype=bool).reshape(-1, 8)
        self._by_case: dict[str, list[int]] = {}
        for m, each in enumerate(measured):
            if each.solution.complete[each.r]:
                self._by_case.setdefault(each.case, []).append(m)
        # Without the defaults nothing but a stated input could explain anything.
        self.doubts = {
            case: Doubts(measured[members[0]].solution, defaults=True)
            for case, members in self._by_case.items()
        }

    @cached_property
    def predicted_deviation_db(self) -> Floats:
        deviation_db = np.full(self.residual_db.shape, np.nan)
        for case, members in self._by_case.items():
            some = [self.measured[m] for m in members]
            deviation_db[members] = self.doubts[case].deviation_db(
                [each.r for each in some], hearings=[each.as_measured for each in some]
            )
        return np.where(np.isfinite([each.predicted_db for each in self.measured]), deviation_db, np.nan)

    def known_db(self, residual_db: Floats, measurements: Indexes | slice = slice(None)) -> Floats:
        """As much of a residual as is known to be one. Under an upper limit, any prediction may be right."""
        known_db = np.where(self.is_limit[measurements], np.minimum(residual_db, 0), residual_db)
        return floats(np.nan_to_num(known_db))

    def _misfit(self, measurements: Indexes | slice, moves_db: Floats | float) -> Floats:
        return (
            self.known_db(self.residual_db[measurements] - moves_db, measurements) / REPRODUCIBILITY_DB
        ) ** 2

    @property
    def needs_explaining(self) -> bool:
        """Whether a residual, or a band's mean residual, is more than twice what measuring alone would scatter it."""
        scaled = self.known_db(self.residual_db) / REPRODUCIBILITY_DB
        return bool(
            (np.abs(scaled) > 2).any() or (np.abs(scaled.sum(axis=0)) > 2 * np.sqrt(len(scaled))).any()
        )

    def explanations(self) -> list[Explanation]:
        """The best few, best first; then the best for each failure that those leave unexplained."""
        if not self.needs_explaining:
            return []
        pairs = self._pairs()
        scores, louder_db, at_limit = self._best_moves(pairs)
        whole, moved = self._misfit(slice(None), 0).sum(), moved_db(pairs.shares, louder_db[pairs.input])
        ranked = [k for k in np.argsort(-scores.round(6), kind="stable").tolist() if scores[k] > 0]
        found: dict[tuple[str, ...], Explanation] = {}

        def add(k: int, failure: Compared | None = None) -> None:
            own, moves_db = pairs.input == k, np.zeros(self.residual_db.shape)
            moves_db[pairs.measurement[own]] = moved[own]
            explained = float(1 - self._misfit(slice(None), moves_db).sum() / whole)
            explanation = Explanation(
                pairs.inputs[k], louder_db[k], at_limit[k], explained, moves_db, failure
            )
            found.setdefault(key_of(pairs.inputs[k])[:3], explanation)

        for k in ranked:
            if len(found) == MOST_EXPLANATIONS or scores[k] <= _LEAST_EXPLAINED * scores.max():
                break
            add(k)
        most = len(found) + _MOST_FOR_FAILURES
        for m, band in self._failures():
            half_db = self.residual_db[m, band] / 2
            if len(found) < most and all(each.moves_db[m, band] < half_db for each in found.values()):
                fitting = set(pairs.input[(pairs.measurement == m) & (moved[:, band] >= half_db)].tolist())
                for k in [k for k in ranked if k in fitting][: min(_FOR_A_FAILURE, most - len(found))]:
                    add(k, self.measured[m])
        return list(found.values())

    def _failures(self) -> list[tuple[int, int]]:
        """Those that are louder than predicted, the worst first: each measurement, and the band where that matters."""
        scaled = self.known_db(self.residual_db) / REPRODUCIBILITY_DB
        found = []
        for m, each in enumerate(self.measured):
            if each.status == "fail":
                limit_db = each.verdicts.limit_db(0)
                over = scaled[m] if limit_db is None else scaled[m] * (each.rated_db > limit_db)
                if over.max() > 2:
                    found.append((float(each.verdicts.margin_db[1]), m, int(over.argmax())))
        return [(m, band) for _, m, band in sorted(found)]

    def _best_moves(self, pairs: _Pairs) -> tuple[Floats, Floats, Flags]:
        """For each input: its score, its move in each band, and whether that stops short of the best fit."""
        u_db = floats([each.deviation_db for each in pairs.inputs]).reshape(-1, 8)
        spare_db = floats([each.spare_db for each in pairs.inputs]).reshape(-1, 8)
        unmoved = self._misfit(pairs.measurement, 0)

        def lowered_by(louder_db: Floats) -> Floats:
            moves_db = moved_db(pairs.shares, np.minimum(louder_db, spare_db)[pairs.input])
            return _summed(pairs.input, unmoved - self._misfit(pairs.measurement, moves_db), len(u_db))

        gain, most_lowered, best_db = np.zeros((3, *u_db.shape))
        for step in _STEPS[np.argsort(np.abs(_STEPS), kind="stable")]:
            check_time()
            lowered = lowered_by(step * u_db)
            gain = np.maximum(gain, lowered - step**2)
            # The move that is reported is not drawn towards 0, or a treatment sized on it would fall short.
            better = lowered > most_lowered + 1e-9
            most_lowered[better], best_db[better] = lowered[better], np.minimum(step * u_db, spare_db)[better]
        counts = gain >= _LEAST_GAIN
        at_limit = counts & (lowered_by(best_db + np.sign(best_db) * u_db) > most_lowered + 0.25)
        return (gain * counts).sum(axis=1), (best_db * counts).round(1), at_limit

    def _pairs(self) -> _Pairs:
        numbers: dict[Key, int] = {}
        inputs: list[UncertainInput] = []
        found = [(np.empty(0, np.intp), np.empty(0, np.intp), np.empty((0, 8)))]
        for case, members in self._by_case.items():
            doubts = self.doubts[case]
            step = max(1, doubts.receivers_at_once // 8)
            for some in (members[first : first + step] for first in range(0, len(members), step)):
                check_time()
                hearings = [self.measured[m].as_measured for m in some]
                shares = doubts.shares([self.measured[m].r for m in some], hearings=hearings)
                own, place = np.nonzero(shares.max(axis=2) > _LEAST_SHARE)
                for each in (doubts.inputs[k] for k in own.tolist()):
                    if numbers.setdefault(key_of(each), len(inputs)) == len(inputs):
                        inputs.append(each)
                number = np.array([numbers[key_of(doubts.inputs[k])] for k in own.tolist()], dtype=np.intp)
                found.append((number, np.array(some)[place], np.minimum(shares[own, place], 1)))
        return _Pairs(inputs, *map(np.concatenate, zip(*found, strict=True)))


def _summed(groups: Indexes, rows: Floats, count: int) -> Floats:
    return np.column_stack([np.bincount(groups, rows[:, band], count) for band in range(8)])

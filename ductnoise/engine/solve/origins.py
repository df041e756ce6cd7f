"""Which inputs a receiver's doubt comes from.

A draw's share is that of the variance of the receiver's margin which its eight numbers explain, by regression on
the samples. So it covers every criterion, case and listener. Without a criterion the level in dB(A) stands in.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.build.uncertain_inputs import UncertainInput
from ductnoise.engine.solve.doubts import Doubts
from ductnoise.engine.solve.draws import Streams
from ductnoise.engine.solve.sampling import Sampled
from ductnoise.engine.time_limit import check_time

MOST_ORIGINS = 5
_LEAST_SHARE = 0.05
_KEYS_AT_ONCE = 64
#: Chance alone gives a draw 8/M of the variance, give or take 4/M. This many times 1/M is beyond chance.
_BEYOND_CHANCE = 36
_LEAST_PART = 0.1  # of what the foremost input of a draw does to the receiver


class Origin(NamedTuple):
    share: float
    inputs: list[UncertainInput]  # those of the draw that matter to the receiver, the foremost first


def origins(sampled: Sampled) -> dict[str, list[Origin]]:
    """For each receiver, the draws that matter most, in order."""
    leading = _leading_draws(sampled)
    by_case_and_band: dict[tuple[str, int], list[str]] = defaultdict(list)
    for name in filter(leading.get, leading):
        case = sampled.solved.governing[name]
        solution = sampled.doubts[case].solution
        r = solution.receiver_index[name]
        weighted = solution.verdicts.band_weights(r) * to_power(solution.verdicts.lp_db[r])
        by_case_and_band[case, int(weighted.argmax())].append(name)
    members = {case: _members(doubts) for case, doubts in sampled.doubts.items()}
    found: dict[str, list[Origin]] = {name: [] for name in leading}
    for (case, band), names in by_case_and_band.items():
        doubts = sampled.doubts[case]
        for first in range(0, len(names), doubts.receivers_at_once):
            some = names[first : first + doubts.receivers_at_once]
            shares = doubts.band_shares([doubts.solution.receiver_index[name] for name in some], band)
            # The largest deviation, since a row may have none in this band and matter in another.
            for name, moved_db in zip(some, shares.T * doubts.u_db.max(axis=1), strict=True):
                for key, share in leading[name]:
                    inputs = _foremost(doubts, members[case].get(key, []), moved_db) or next(
                        [sampled.doubts[other].inputs[k] for k in each[key]]
                        for other, each in members.items()
                        if key in each
                    )
                    found[name].append(Origin(share, inputs))
    return found


def _members(doubts: Doubts) -> dict[str, list[int]]:
    members = defaultdict(list)
    for k, each in enumerate(doubts.inputs):
        members[each.draw].append(k)
    return dict(members)


def _foremost(doubts: Doubts, members: list[int], moved_db: Floats) -> list[UncertainInput]:
    own_db = moved_db[members]
    mattering = np.flatnonzero(own_db > _LEAST_PART * own_db.max(initial=0))
    return [doubts.inputs[members[k]] for k in mattering[np.argsort(-own_db[mattering], kind="stable")]]


def _leading_draws(sampled: Sampled) -> dict[str, list[tuple[str, float]]]:
    outcome = np.where(sampled.judged[:, np.newaxis], sampled.margin_db, sampled.dba)
    outcome[~np.isfinite(outcome).all(axis=1)] = 0
    outcome -= outcome[:, :1].copy()  # so that an outcome which never moves is exactly 0
    outcome -= outcome.mean(axis=1, keepdims=True)
    size = np.linalg.norm(outcome, axis=1, keepdims=True)
    np.divide(outcome, size, out=outcome, where=size > 0)
    draws = outcome.shape[1]
    explained: list[list[tuple[float, str]]] = [[] for _ in outcome]
    for first in range(0, len(sampled.keys), _KEYS_AT_ONCE):
        check_time()
        keys = sampled.keys[first : first + _KEYS_AT_ONCE]
        normals = Streams(keys, sampled.seed).next(draws).transpose(1, 0, 2).reshape(draws, -1)
        scores = ((outcome @ normals) ** 2).reshape(len(outcome), len(keys), 8).sum(axis=2)
        for row, k in zip(*np.nonzero(scores > _BEYOND_CHANCE), strict=True):
            explained[row].append(((float(scores[row, k]) - 8) / draws, keys[k]))
    leading = {}
    for name, row in sampled.receivers.items():
        # What the straight lines leave out is mostly the same inputs' curvature, but not where they explain little.
        whole = max(sum(share for share, _ in explained[row]), 0.7)
        ranked = sorted(explained[row], reverse=True)[:MOST_ORIGINS]
        leading[name] = [(key, share / whole) for share, key in ranked if share / whole >= _LEAST_SHARE]
    return leading

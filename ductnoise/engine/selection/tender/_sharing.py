"""Sharing the work among the slots. Many sets of figures are minimal; this picks one that can be bought."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats, Indexes
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.acoustics.ratings import rc_curve_db
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._limits import NOISE_SHARE, Limits, by_scenario, headroom
from ductnoise.engine.selection._problem import PRESSURE_LEEWAY_PA
from ductnoise.engine.selection._specification import duty_factors
from ductnoise.engine.selection.tender._figures import Figures

_IDEAL_LOSS_DB = 100.0
_NOISE_RANGE_DB = (-100.0, 150.0)
_MOST_ROUNDS = 20
LEAST_CEILING_DB = 60  # on self-noise, lest a slot in quiet air exclude ordinary silencers for no reason
_ROUNDING = 1e-6
# A room at its very limit would pin the loss of slots that it barely hears. So a little is kept in reserve
# and handed out in growing shares, of which only such slots can use the first.
_RESERVE = 0.01
_RELEASED = (0.0, 0.001, 0.01, 0.1)


@dataclass(frozen=True)
class Shares:
    """By line. `hopeless` marks the listeners that fail whatever stands in the slots."""

    loss_db: Floats
    noise_db: Floats
    needed: Flags
    capped: Flags  # (lines, bands) where the ceiling limits the self-noise, and no criterion
    hopeless: Flags


def share_sound(
    brief: Brief, slots: Indexes, guide: Indexes, alike: Sequence[list[int]], stricter: Floats
) -> Shares:
    """Start from the options in `guide` if they pass, or else from ideal silencers, and loosen every figure.

    `stricter` multiplies what each listener hears.
    """
    problem, count = brief.problem, len(slots)
    problem = replace(problem, floor=problem.floor * stricter, reach=problem.reach * stricter)
    factor = np.array([duty_factors(brief.slots[s].duties)[0] for s in slots])
    figures = Figures(problem, guide, slots, factor, _neutral(brief))
    every, ideal = np.ones(count, dtype=bool), np.full((count, 8), _IDEAL_LOSS_DB)
    floor = figures.heard(ideal, np.full((count, 8), _NOISE_RANGE_DB[0]), every)
    hopeless = problem.limits.load(floor) > 1
    spare = headroom(problem.limits, floor)
    limits = _eased(problem.limits, hopeless, floor + spare)
    fair_db, entering_db = _fair_noise_db(figures, spare)

    guide_loss_db = -by_scenario(to_db(problem.of(problem.gain, guide)))[slots]
    with np.errstate(divide="ignore", invalid="ignore"):  # where no air flows
        noises = by_scenario(problem.of(problem.noise, guide))[slots] / factor[..., np.newaxis]
    noises_db = to_db(np.where(noises > 0, noises, np.nan))
    easy_loss_db = np.floor(guide_loss_db.min(axis=1) + _ROUNDING)
    own_noise_db = np.ceil(np.fmax.reduce(noises_db, axis=1) - _ROUNDING)
    most_db = np.fmax(np.ceil(entering_db - _ROUNDING), own_noise_db).clip(
        LEAST_CEILING_DB, _NOISE_RANGE_DB[1]
    )
    fair_db = np.minimum(fair_db, most_db)
    easy_noise_db = np.fmax(own_noise_db, fair_db)
    hard_loss_db = np.ceil(guide_loss_db.max(axis=1) - _ROUNDING)
    hard_noise_db = np.floor(np.fmin.reduce(noises_db, axis=1) + _ROUNDING)
    hard_noise_db = np.where(np.isnan(hard_noise_db), fair_db - 20, hard_noise_db).clip(*_NOISE_RANGE_DB)
    singly = [[line] for line in range(count)]

    if not (figures.start(hard_loss_db, hard_noise_db, guide[slots] > 0, limits) and figures.is_balanced):
        shaped = _along_rc_curves(limits, figures.neutral, floor)
        if not figures.start(ideal, fair_db, every, shaped):
            figures.start(ideal, np.full_like(ideal, _NOISE_RANGE_DB[0]), every, shaped)
        easy_loss_db = np.floor(-to_db(by_scenario(problem.gain[slots]).min(axis=(1, 2))) + _ROUNDING)
        figures.lower_losses(easy_loss_db, alike)
        if figures.neutral.any():
            figures.lower_losses(np.zeros_like(ideal), singly)
            figures.start(figures.loss_db, figures.noise_db, every, limits)
    figures.leave_out_the_needless()
    figures.keep_in_reserve(_RESERVE)
    for groups in (alike, singly):
        figures.lower_losses(easy_loss_db, groups)
        figures.raise_noises(easy_noise_db.clip(*_NOISE_RANGE_DB), groups)
    reserve = figures.reserve
    for share in _RELEASED:
        figures.reserve = reserve * (1 - share)
        figures.lower_losses(np.zeros_like(ideal), alike)
        figures.leave_out_the_needless()
    figures.reserve = np.zeros_like(reserve)
    for _ in range(_MOST_ROUNDS):
        moved = [figures.lower_losses(np.zeros_like(ideal), groups) for groups in (alike, singly)]
        if figures.leave_out_the_needless():
            continue
        moved += [figures.raise_noises(most_db, groups) for groups in (alike, singly)]
        if not (any(moved) and figures.neutral.any()):
            break
    return Shares(figures.loss_db, figures.noise_db, figures.needed, figures.noise_db >= most_db, hopeless)


def _neutral(brief: Brief) -> Flags:
    neutral = np.zeros((len(brief.audience.hearings), len(brief.scenarios)), dtype=bool)
    for row, hearings in enumerate(brief.audience.hearings):
        for c, hearing in hearings.items():
            neutral[row, c] = any(criterion.neutral for criterion in hearing.criteria)
    return neutral


def _eased(limits: Limits, rows: Flags, bands: Floats) -> Limits:
    """With these limits, band by band, in place of the criteria of some listeners."""
    where = rows[:, np.newaxis]
    return Limits(
        np.where(where, bands, limits.bands),
        np.where(where[..., np.newaxis], np.inf, limits.weighted),
        np.where(where, np.inf, limits.rc_sum_db),
    )


def _along_rc_curves(limits: Limits, neutral: Flags, floor: Floats) -> Limits:
    """A spectrum that is let up to its RC curve in every band is likely to be balanced."""
    bands, where = by_scenario(limits.bands.copy()), neutral & np.isfinite(limits.rc_sum_db)
    curves = to_power(rc_curve_db(np.floor(limits.rc_sum_db[where] / 3)))
    bands[where] = np.fmin(bands[where], np.maximum(curves, 2 * by_scenario(floor)[where]))
    return replace(limits, bands=bands.reshape(limits.bands.shape))


def _fair_noise_db(figures: Figures, spare: Floats) -> tuple[Floats, Floats]:
    """By line and band: a self-noise such that all together take a tenth of what each listener has to spare.

    Also the sound power that would enter with every line empty.
    """
    problem, slots = figures.problem, figures.slots
    gain, noise = figures.acting(figures.loss_db, figures.noise_db, np.zeros(len(slots), dtype=bool))
    entering_db = to_db(by_scenario(problem.entering(problem.leaving(gain, noise)))[slots, 0])
    reach = (problem.reach @ problem.response(gain))[:, :, slots]
    reach *= figures.noise_factor.repeat(8, axis=1).T[:, np.newaxis]
    load = reach / np.maximum(NOISE_SHARE * spare.T[..., np.newaxis], 1e-30)  # (columns, listeners, lines)
    most = load.max(axis=1, initial=0)
    together = (load / np.maximum(most, 1e-300)[:, np.newaxis]).sum(axis=2, keepdims=True)
    crowded = np.where(load > 0, together, 0).max(axis=1, initial=0)
    fair_db = np.floor(-to_db(by_scenario((most * crowded).T).max(axis=1)))
    return np.where(np.isinf(fair_db), 0, fair_db).clip(*_NOISE_RANGE_DB), entering_db


def share_pressure(brief: Brief, slots: Indexes, guide: Indexes, needed: Flags) -> tuple[Floats, Flags]:
    """Each line's greatest drop in whole pascals, infinite without a budget; and the routes over theirs anyway.

    Drops rise in proportion to those of `guide` until a budget stops them, and then a pascal at a time.
    """
    problem, routes, cases = brief.problem, brief.problem.routes, len(brief.cases)
    factor = np.array([duty_factors(brief.slots[s].duties)[1][:cases] for s in slots]).reshape(-1, cases)
    others_pa = problem.of(problem.drop_pa, guide)
    own_pa, others_pa[slots] = others_pa[slots, 0] / np.maximum(factor[:, 0], 1e-9), 0
    spare_pa = routes.spare_pa(others_pa)
    limited = np.isfinite(spare_pa)
    takes = (routes.slots[:, slots] * factor.T[routes.case] * needed)[limited]  # (routes, lines)
    room_pa, drops_pa = np.maximum(spare_pa[limited], PRESSURE_LEEWAY_PA), np.zeros(len(slots))
    weights = np.ceil(own_pa - _ROUNDING)
    weights = np.where(weights > 0, weights, weights.max(initial=1))
    bounded = takes.any(axis=0)
    rising = bounded.copy()
    while rising.any():
        rates = takes @ (weights * rising)
        steps = np.divide(room_pa - takes @ drops_pa, rates, out=np.full(len(rates), np.inf), where=rates > 0)
        drops_pa += max(steps.min(), 0) * weights * rising
        rising &= takes[steps.argmin()] == 0
    drops_pa = np.floor(drops_pa)
    for line in np.flatnonzero(bounded).tolist():
        on = takes[:, line] > 0
        drops_pa[line] += max(np.floor(((room_pa - takes @ drops_pa)[on] / takes[on, line]).min()), 0)
    return np.where(bounded, drops_pa, np.inf), spare_pa < 0

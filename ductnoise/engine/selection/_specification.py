"""One slot, with every other as the design has it: what it must do, and how its candidates rank."""

from collections.abc import Iterator

import numpy as np

from ductnoise.acoustics.bands import BANDS_HZ, Floats, Indexes
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.plain import exact, tenths
from ductnoise.engine.read.fields import Part
from ductnoise.engine.selection._brief import Brief, solved
from ductnoise.engine.selection._limits import A_WEIGHTS, RC_BANDS, Limits
from ductnoise.engine.selection._problem import Problem
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.engine.selection._reporting import candidate_record, rounded_pa
from ductnoise.engine.selection.records import RankedCandidate, SlotSpecification
from ductnoise.engine.solve.verdicts import Verdicts
from ductnoise.i18n import N_, Message

_NEGLIGIBLE = 0.1  # 10 dB down
_SAFE = 1 - 1e-6  # keeps a value that meets the specification exactly off the rounding edge
_WORST_POINT_TRIALS = 4


def specification(brief: Brief, s: int) -> SlotSpecification:
    stated = np.array([0 if k == s else brief.stated_option(k) for k in brief.reduction.leader.tolist()])
    _find_worst_points(brief, s, stated)
    problem, rows, remarks = _alone(brief, s, stated)
    hearings = [brief.hearings[row] for row in rows]
    entering, feedback = problem.feed[0], problem.between[:, 0, 0]
    ceilings = _ceilings(problem)
    ceiling = ceilings.min(axis=0, initial=np.inf) * _SAFE
    entering = entering + feedback * np.minimum(ceiling, entering / (1 - feedback))
    # Self-noise may be a tenth of what can leave, or all that the sound entering leaves unused if that is more.
    noise = np.maximum(_NEGLIGIBLE * ceiling, ceiling - entering)
    with np.errstate(invalid="ignore"):  # where nothing limits a band
        loss_db = np.where(entering > 0.9 * ceiling, to_db(entering) - to_db(ceiling - noise), 0)
    spare_pa = float(problem.routes.spare_pa(np.zeros(1)).min(initial=np.inf))
    unknown = _unknown_drops_in_series(brief, s, stated) if np.isfinite(spare_pa) else []
    if unknown:
        template = N_(
            "The pressure drop allowed is not known, as these on the same route do not state theirs: {names}."
        )
        remarks.append(Remark.naming("drop_unknown", template, unknown))
    slot = brief.slots[s]
    return {
        "slot": slot.part.id,
        "flow_m3h": float(brief.solution.network.flow_m3h[slot.element]),
        "entering_lw_db": tenths(to_db(entering)),
        "required_loss_db": exact(np.ceil(np.maximum(loss_db, 0) * 10 - 1e-6) / 10 + 0.0),
        "allowed_noise_lw_db": exact(np.floor(to_db(noise) * 10) / 10),
        "allowed_drop_pa": None if unknown else rounded_pa(spare_pa),
        "governed_by": [
            hearings[int(column.argmin())].receiver.id if np.isfinite(column).any() else None
            for column in ceilings.T
        ],
        "cost_basis": brief.basis,
        "candidates": _ranked(brief, s, stated, rows, spare_pa, spare_is_known=not unknown),
        "notes": [remark.record() for remark in [*remarks, *brief.remarks] if remark.code != "no_budget"],
    }


def _unknown_drops_in_series(brief: Brief, s: int, stated: Indexes) -> list[Part]:
    network, own = brief.solution.network, brief.slots[s].element
    before = set(network.upstream(own))
    return [
        network.elements[i] for i in brief.unknown_drops(stated) if i in before or own in network.upstream(i)
    ]


def _find_worst_points(brief: Brief, s: int, stated: Indexes) -> None:
    """In a room without listeners the worst point moves with the option, so look for it under a few."""
    if not any(hearing.searched for hearing in brief.hearings):
        return
    count = len(brief.slots[s].candidates)
    by_loss = np.argsort(-brief.problem.gain[s, : count + 1].mean(axis=1))
    rooms = {hearing.receiver.id for hearing in brief.hearings if hearing.searched}
    for option in np.unique(by_loss[np.linspace(0, count, _WORST_POINT_TRIALS).astype(int)]):
        trial = solved(brief.applied(np.where(np.arange(len(stated)) == s, option, stated)))
        known = {(hearing.receiver.id, str(hearing.position_m)) for hearing in brief.hearings}
        points = {
            name: trial.listening.listener_m[trial.receiver_index[name]].tolist() for name in sorted(rooms)
        }
        brief.add_listeners(
            {trial.receiver_index[n]: p for n, p in points.items() if (n, str(p)) not in known}
        )


def _alone(brief: Brief, s: int, stated: Indexes) -> tuple[Problem, Indexes, list[Remark]]:
    """The problem of slot s alone, and the rows of the listeners to whom it matters."""
    others = np.arange(len(stated)) != s
    whole = brief.problem.only(np.flatnonzero(others), stated[others])
    gain, noise = whole.of(whole.gain, stated), whole.of(whole.noise, stated)
    problem = whole.part(np.array([s]), gain, noise)
    onward = whole.response(gain * others[:, np.newaxis])[:, :, [s]]
    reached = np.flatnonzero((whole.reach @ onward).any(axis=(0, 2)))
    loudest = problem.leaving(np.ones((1, 8)), problem.noise.max(axis=1))
    fails_anyway = problem.limits.load(problem.floor) > 1
    matters = ~fails_anyway | (problem.limits.load(problem.heard(loudest) - problem.floor) > _NEGLIGIBLE)
    remarks = _remarks([brief.hearings[row] for row in reached[matters]], fails_anyway[matters].tolist())
    return problem.for_listeners(matters), reached[matters], list(remarks)


def _remarks(hearings: list[Hearing], fails_anyway: list[bool]) -> Iterator[Remark]:
    if not hearings:
        yield Remark("nothing_served", Message("No receiver with a criterion hears this slot."))
    if failing := [hearing.receiver for hearing, fails in zip(hearings, fails_anyway, strict=True) if fails]:
        message = Message(
            "These fail whatever stands here: {names}. Where other sources take a whole limit, this route is "
            "held 10 dB below it.",
            names=listed(part.title for part in failing),
        )
        yield Remark("fails_anyway", message, list(dict.fromkeys(part.id for part in failing)))
    if any(hearing.criterion and hearing.criterion.scheme in ("dBA", "RC") for hearing in hearings):
        message = Message(
            "A dBA or RC limit has been shared among the bands, so a silencer may miss one band and still pass."
        )
        yield Remark("limit_shared", message)


def _ceilings(problem: Problem) -> Floats:
    """(listeners, 8): the most power that may leave the slot."""
    limits, floor, reach = problem.limits, problem.floor, problem.reach[:, :, 0].T
    headroom = np.where(floor < limits.bands, limits.bands - floor, _NEGLIGIBLE * limits.bands)
    total = floor @ A_WEIGHTS
    spare = np.where(total < limits.weighted, limits.weighted - total, _NEGLIGIBLE * limits.weighted)
    headroom = np.minimum(headroom, spare[:, np.newaxis] / 8 / A_WEIGHTS)
    for row in np.flatnonzero(np.isfinite(limits.rc_sum_db)):
        headroom[row, RC_BANDS] = _rc_headroom(limits.take(np.array([row])), floor[row])
    with np.errstate(divide="ignore"):
        return np.asarray(headroom / reach)


def _rc_headroom(limit: Limits, floor: Floats) -> Floats:
    """The loudest spectrum with the RC curve's slope that can be added to `floor`, in steps of 0.1 dB."""
    curve_db = limit.rc_sum_db[0] / 3 + 5.0 * np.arange(4, -4, -1)
    added = to_power(curve_db - np.arange(0, 40, 0.1)[:, np.newaxis])
    passes = limit.load((floor + added)[:, np.newaxis])[:, 0] <= 1
    return np.asarray((added[passes.argmax()] if passes.any() else _NEGLIGIBLE * added[0])[RC_BANDS])


def _ranked(
    brief: Brief, s: int, stated: Indexes, listeners: Indexes, spare_pa: float, *, spare_is_known: bool
) -> list[RankedCandidate]:
    """Those that pass, cheapest first; then those that may, cheapest first; then the rest, nearest first."""
    slot, settings = brief.slots[s], brief.solution.design.settings
    problem, hearings = brief.problem.for_listeners(listeners), [brief.hearings[row] for row in listeners]
    renewed = {option.id for part, option in brief.renewal.renewed if part.id == slot.part.id}
    rows: list[RankedCandidate] = []
    for option, candidate in enumerate(slot.candidates, start=1):
        choice = np.where(brief.reduction.leader == s, option, stated)
        heard = problem.heard(problem.leaving_with(choice))
        verdicts = Verdicts(to_db(heard), [hearing.criterion for hearing in hearings], settings)
        worst = int(verdicts.margin_db.argmin()) if hearings else None
        margin_db = np.inf if worst is None else verdicts.margin_db[worst]
        band = -1 if worst is None else verdicts.band[worst]
        drop_is_settled = np.isinf(spare_pa) or (candidate.knows_drop and spare_is_known)
        within_budget = False if candidate.least_drop_pa > spare_pa else True if drop_is_settled else None
        fits = True if candidate.misfit is None else False if candidate.misfit.certain else None
        conditions = (bool(margin_db >= 0), within_budget, fits)
        rows.append(
            {
                **candidate_record(candidate, brief.basis),
                "margin_db": tenths(margin_db),
                "governing_receiver": None if worst is None else hearings[worst].receiver.id,
                "governing_band_hz": None if band < 0 else BANDS_HZ[band],
                "within_budget": within_budget,
                "fits": fits,
                "passes": False if False in conditions else None if None in conditions else True,
                "values": candidate.as_json()
                if candidate.from_catalog or candidate.option.id in renewed
                else None,
            }
        )
    return sorted(rows, key=_rank)


def _rank(row: RankedCandidate) -> tuple[int, float]:
    if row["passes"] is False:
        return 2 + (row["within_budget"] is False) + 2 * (row["fits"] is False), -(row["margin_db"] or 0)
    return row["passes"] is None, np.inf if row["cost"] is None else row["cost"]

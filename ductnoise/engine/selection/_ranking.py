"""One slot's candidates, each with its margin in the case that governs, and in order."""

import numpy as np

from ductnoise.acoustics.bands import BANDS_HZ, Floats, Indexes
from ductnoise.engine.plain import tenths
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._limits import by_scenario
from ductnoise.engine.selection._reporting import candidate_record
from ductnoise.engine.selection._scenarios import verdicts_at
from ductnoise.engine.selection.records import RankedCandidate


def ranked(
    brief: Brief, s: int, stated: Indexes, listeners: Indexes, spare_pa: Floats, *, spare_is_known: bool
) -> list[RankedCandidate]:
    """Those that pass, cheapest first; then those that may, cheapest first; then the rest, nearest first.

    `spare_pa` is the drop that the slot may take in each case.
    """
    slot, problem = brief.slots[s], brief.problem.for_listeners(listeners)
    places = [(k, c) for k, row in enumerate(listeners.tolist()) for c in brief.audience.hearings[row]]
    hearings = [brief.audience.hearings[listeners[k]][c] for k, c in places]
    at = tuple(np.array(places, dtype=np.intp).reshape(-1, 2).T)
    renewed = {option.id for part, option in brief.renewal.renewed if part.id == slot.part.id}
    rows: list[RankedCandidate] = []
    for option, candidate in enumerate(slot.candidates, start=1):
        heard = problem.heard(problem.leaving_with(np.where(problem.leader == s, option, stated)))
        verdicts = verdicts_at(hearings, by_scenario(heard)[at], brief.scenarios[0])
        # A receiver is judged at its loudest listener, which comes last here.
        by_load = np.argsort(problem.limits.loads(heard)[at]).tolist()
        judged = {(hearings[k].receiver.id, places[k][1]): k for k in by_load}.values()
        worst = min(judged, key=lambda k: (not verdicts.fails[k], verdicts.margin_db[k], k), default=None)
        margin_db = verdicts.margin_db.min(initial=np.inf)
        band = -1 if worst is None else verdicts.band[worst]
        balanced = not any(verdicts.unbalanced[k] for k in judged)
        # An unknown drop stands at its lower bound, which can show a budget broken but never held.
        over_budget = (problem.drop_pa[s, option] > spare_pa).any()
        drop_is_settled = np.isinf(spare_pa).all() or (candidate.knows_drop and spare_is_known)
        within_budget = False if over_budget else True if drop_is_settled else None
        fits = True if candidate.misfit is None else False if candidate.misfit.certain else None
        conditions = (bool(margin_db >= 0), balanced, within_budget, fits)
        rows.append(
            {
                **candidate_record(candidate, brief.basis),
                "margin_db": tenths(margin_db),
                "governing_receiver": None if worst is None else hearings[worst].receiver.id,
                "governing_case": None if worst is None else brief.scenarios[places[worst][1]].case,
                "governing_band_hz": None if band < 0 else BANDS_HZ[band],
                "balanced": balanced,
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

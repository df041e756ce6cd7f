"""A sampled design as a record."""

import math
from typing import Any, cast

import numpy as np

from ductnoise.engine.build.default_uncertainty import ADVICE, JUDGEMENT, ROW_KINDS
from ductnoise.engine.build.uncertain_inputs import UncertainInput
from ductnoise.engine.plain import tenths
from ductnoise.engine.read.design import Design
from ductnoise.engine.report.uncertainty_records import (
    DefaultDeviation,
    DoubtOrigin,
    LevelSpread,
    ReceiverUncertainty,
    RowDeviation,
    Uncertainty,
)
from ductnoise.engine.report.wording import listed, phrase
from ductnoise.engine.solve.cases import SolvedDesign
from ductnoise.engine.solve.origins import Origin, origins
from ductnoise.engine.solve.sampling import TAIL, Progress, Sampled, Spread, sample
from ductnoise.i18n import N_, Message

STEP_PCT = 5  # the defaults deserve no finer a figure
_MOST_PARTS = 3
_ONLY_STATED = N_("Only the uncertainties entered in the design count. Every other row is taken as exact.")
_LIMITS = N_(
    "A draw passes if every case does, without the safety margin. Missing data, poor installation and routes that "
    "are not in the design are not counted."
)


def span_start_pct(chance: float) -> int:
    """A chance in per cent, rounded down to the span that holds it."""
    return min(STEP_PCT * math.floor(round(100 * chance / STEP_PCT, 6)), 100 - STEP_PCT)


def chance_span(chance: float) -> Message:
    """The span of 5 % that holds a chance. Neither end is ever called certain."""
    low = span_start_pct(chance)
    if low < STEP_PCT:
        return Message("under {percent} %", percent=STEP_PCT)
    if low >= 100 - STEP_PCT:
        return Message("{percent} % or more", percent=100 - STEP_PCT)
    return Message("{low}–{high} %", low=low, high=low + STEP_PCT)


def caveat(design: Design) -> Message:
    return phrase(JUDGEMENT if design.settings.default_uncertainty else _ONLY_STATED)


def uncertainty_record(
    solved: SolvedDesign, progress: Progress = lambda share: None, *, all_rows: bool = True
) -> Uncertainty:
    """Without `all_rows`, only the deviations that the design states are listed."""
    sampled = sample(solved, progress=lambda share: progress(0.9 * share))
    found, together = origins(sampled), sampled.chance_of_all
    inputs = _distinct_inputs(sampled)
    used = {each.kind.key for each in inputs if not each.stated}
    return {
        "draws": sampled.passes.shape[1],
        "note": caveat(next(iter(solved.cases.values())).running.design),
        "limits": phrase(_LIMITS),
        "all_pass_probability": together,
        "all_chance": None if together is None else chance_span(together),
        "receivers": {name: _receiver(sampled, name, found[name]) for name in sampled.receivers},
        "defaults": [_default(key) for key in ROW_KINDS if key in used],
        "rows": [_row(each) for each in inputs if all_rows or each.stated],
    }


def with_uncertainty(results: dict[str, Any], uncertainty: dict[str, Any]) -> dict[str, Any]:
    """Worded results, in which each receiver has its own `uncertainty` and the whole has the rest."""
    own = uncertainty["receivers"]
    receivers = {name: each | {"uncertainty": own.get(name)} for name, each in results["receivers"].items()}
    rest = {key: value for key, value in uncertainty.items() if key != "receivers"}
    return results | {"receivers": receivers, "uncertainty": rest}


def _distinct_inputs(sampled: Sampled) -> list[UncertainInput]:
    found: dict[tuple[str, ...], UncertainInput] = {}
    for doubts in sampled.doubts.values():
        for each in doubts.inputs:
            if each.stated or each.deviation_db.any():
                found.setdefault((each.part.id, each.role, each.leg.id if each.leg else each.kind.key), each)
    return list(found.values())


def _receiver(sampled: Sampled, name: str, found: list[Origin]) -> ReceiverUncertainty:
    solution, chance = sampled.solved.solution_for(name), sampled.chances.get(name)
    r = solution.receiver_index[name]
    is_heard = solution.verdicts.scheme(r) != "bands"  # a test level is not one that anyone hears
    spreads = {
        case: _levels(each[name] if is_heard else None)
        for case, each in sampled.spreads.items()
        if name in each
    }
    margin_db = None if chance is None else tenths(sampled.margin_with_chance_db(name, 1 - TAIL))
    return {
        "name": solution.receivers[r].title,
        "is_helper": name in solution.helper_spaces,
        "pass_probability": chance,
        "chance": None if chance is None else chance_span(chance),
        "margin_95_db": margin_db,
        **spreads[sampled.solved.governing[name]],
        "margin_95": "–" if margin_db is None else _signed(math.floor(margin_db)),
        "cases": spreads if len(sampled.spreads) > 1 else {},
        "origins": list(map(_origin, found)),
    }


def _signed(whole: int) -> str:
    return f"{whole:+d}".replace("-", "−") if whole else "0"


def _levels(spread: Spread | None) -> LevelSpread:
    low, high = map(tenths, spread or np.full((2, 9), np.nan))
    return {
        "dba_5": low[8],
        "dba_95": high[8],
        "lp_5_db": low[:8],
        "lp_95_db": high[:8],
        "level_95": "–" if high[8] is None else str(math.ceil(high[8])).replace("-", "−"),
    }


def _origin(origin: Origin) -> DoubtOrigin:
    parts, first = list({each.part.id: each.part for each in origin.inputs}.values()), origin.inputs[0]
    names, more = listed([part.title for part in parts[:_MOST_PARTS]]), max(len(parts) - _MOST_PARTS, 0)
    advice = None if first.stated else ADVICE.get(first.kind.key)
    return {
        "label": phrase(first.kind.label),
        "parts": [{"id": part.id, "name": part.title} for part in parts[:_MOST_PARTS]],
        "more_parts": more,
        "names": Message("{names} and {count} more", names=names, count=more) if more else names,
        "share": round(origin.share * 100 / STEP_PCT) * STEP_PCT / 100,
        "stated": first.stated,
        "advice": phrase(advice) if advice else None,
    }


def _default(key: str) -> DefaultDeviation:
    kind = ROW_KINDS[key]
    return {
        "label": phrase(kind.label),
        "basis": phrase(kind.basis),
        "deviation_db": None if kind.deviation_db is None else list(kind.deviation_db),
        "share_of_loss": kind.share_of_loss,
    }


def _row(found: UncertainInput) -> RowDeviation:
    label = phrase(found.kind.label)
    if found.role == "casing":
        label = Message("Casing: {label}", label=label)
    elif found.leg is not None:
        label = Message("Split into {leg}", leg=found.leg.title)
    return {
        "id": found.part.id,
        "name": found.part.title,
        "label": label,
        "field": cast(Any, found.stated_in),
        "leg": found.leg.id if found.leg else None,
        "stated": found.stated,
        "deviation_db": [round(each, 1) for each in found.deviation_db.tolist()],
    }

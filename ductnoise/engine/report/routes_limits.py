"""A receiver's criteria as a route sheet works with them, and the loss that they require."""

from typing import Literal

import numpy as np

from ductnoise.acoustics.assessments import whole_db
from ductnoise.acoustics.bands import A_WEIGHTS_DB, C_WEIGHTS_DB, Floats, floats
from ductnoise.acoustics.criteria import parse_criterion
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.plain import tenths
from ductnoise.engine.report.detail import Explanation
from ductnoise.engine.report.routes_tracing import level_db
from ductnoise.engine.report.summaries import CriterionVerdict
from ductnoise.engine.report.wording import Spectrum

WEIGHTS_DB = {"dBA": A_WEIGHTS_DB, "dBC": C_WEIGHTS_DB}
RC_BANDS = slice(3, 6)


class RouteLimit(CriterionVerdict):
    """One criterion, with the engine's verdict on the receiver."""

    scheme: Literal["curve", "RC", "dBA", "dBC"]
    limit_db: Spectrum | None
    """The curve; null for a limit on the total."""
    value: float | None
    """The limit in dBA or dBC, or the RC number."""
    in_whole_db: bool
    """An assessment and RC round the excess to a whole decibel. An assessment's `value` includes any credit for on-time."""


def route_limits(receiver: Explanation, nc_table: str) -> list[RouteLimit]:
    """The one that governs comes first."""
    if (governing := receiver["criterion"]) is None:
        return []
    only: CriterionVerdict = {
        "criterion": governing,
        "rating_label": receiver["rating_label"],
        "margin_db": receiver["margin_db"],
        "fails": receiver["status"] == "fail",
    }
    limits = [
        _limit(
            each,
            receiver["limit_db"] if each["criterion"] == governing else None,
            nc_table,
            is_assessed=k == 0 and receiver["assessment"] is not None,  # an assessment is always the first
        )
        for k, each in enumerate(receiver["criteria"] or [only])
    ]
    return sorted(limits, key=lambda each: each["criterion"] != governing)


def _limit(verdict: CriterionVerdict, curve: Spectrum | None, table: str, *, is_assessed: bool) -> RouteLimit:
    written = verdict["criterion"].partition(" (")[0]
    limit: RouteLimit = {**verdict, "scheme": "curve", "limit_db": curve, "value": None, "in_whole_db": False}
    number, _, unit = written.partition(" ")
    if unit in ("dBA", "dBC", "dB LAeq"):  # an assessment's may lie outside what a user can write
        limit["scheme"] = "dBC" if unit == "dBC" else "dBA"
        return {**limit, "value": float(number), "in_whole_db": is_assessed}
    if curve is None and (standard := parse_criterion(written).curve_db(table)) is not None:
        limit["limit_db"] = tenths(standard)
    if written.startswith("RC"):
        return {**limit, "scheme": "RC", "value": parse_criterion(written).value, "in_whole_db": True}
    return limit


def excess_db(limit: RouteLimit, power: Floats) -> Floats:
    """The level less the limit in each band that counts, and −∞ in the others. A total's is that of every band."""
    if limit["scheme"] in WEIGHTS_DB:
        return np.full(8, to_db(power @ to_power(WEIGHTS_DB[limit["scheme"]])) - (limit["value"] or 0))
    over_db = to_db(power) - level_db(limit["limit_db"] or [])
    if limit["scheme"] == "curve":
        return over_db
    in_rc_bands = np.full(8, -np.inf)
    in_rc_bands[RC_BANDS] = over_db[RC_BANDS].mean()
    return in_rc_bands


def required_db(limits: list[RouteLimit], spare_db: float, power: Floats) -> Floats:
    """By how much all the sound must fall: max(0, Lp + M − limit), for the strictest criterion in each band.

    An assessment and an RC number take the excess in whole decibels, as their verdicts do.
    """
    excesses_db = [
        whole_db(excess_db(each, power)) if each["in_whole_db"] else excess_db(each, power) for each in limits
    ]
    return floats(np.maximum(np.max(excesses_db, axis=0) + spare_db, 0).round(6))


def required_of_silencers_db(
    limits: list[RouteLimit], spare_db: float, silenced: Floats, rest: Floats
) -> Floats | None:
    """By how much the `silenced` part must fall while the `rest` stays; ∞ where the rest alone is too much.

    None with an RC criterion, which limits a mean of levels and so allots no energy to a band.
    """
    if any(each["scheme"] == "RC" for each in limits):
        return None
    needed_db = np.zeros(8)
    for limit in limits:
        left = 1 - to_power(excess_db(limit, rest) + spare_db)  # of the energy that the limit allows
        cut_db = excess_db(limit, silenced) + spare_db - to_db(np.where(left > 0, left, 1))
        needed_db = np.maximum(needed_db, np.where(left > 0, cut_db, np.inf))
    return needed_db

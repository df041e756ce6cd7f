"""A site receiver's assessment in one period, with the working that a planning officer expects."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.assessments import whole_db
from ductnoise.acoustics.bands import A_WEIGHTS_DB, Floats
from ductnoise.acoustics.criteria import Criterion
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.plain import tenths
from ductnoise.engine.read.assessment import Assessment
from ductnoise.engine.report.wording import Text, chosen_label, phrase
from ductnoise.engine.solve.blame import Blame
from ductnoise.engine.solve.solution import Solution
from ductnoise.i18n import N_, Message

_LISTED_SHARE = 0.001  # sources 30 dB under the total are summed in one line
_ADVERSE_DB, _SIGNIFICANT_DB = 5, 10
_BS_4142_INTERVALS = N_("Over the worst hour by day, or the worst 15 minutes at night.")
_NOTE = N_(
    "The software follows this standard only as quoted in reports and guidance, so check the working against "
    "its text. Any reductions bring the loudest sources down to one common level; other ways of sharing them also pass."
)


class AssessedLevels(TypedDict):
    """In whole decibels. The excess is over the background (BS 4142) or over the limit."""

    specific_dba: int
    rating_dba: int
    excess_db: float


class AssessmentRow(TypedDict):
    key: str
    """The same in every period of one method."""
    label: Text
    value: Text
    note: Text


class AssessedSource(TypedDict):
    source: str
    """Its id; empty for the sum of the faint ones."""
    name: Text
    dba: float | None
    """At the receiver, while it runs."""
    on_time_pct: float | None
    """Null where the method gives no credit for it."""
    specific_dba: float | None
    reduction_db: float | None
    """What it must lose for the period to pass, if every source loses its own."""


class AssessmentTable(TypedDict):
    case: str | None
    case_name: Text
    method: Text
    period: Text
    status: Literal["pass", "fail", "silent"]
    rows: list[AssessmentRow]
    sources: list[AssessedSource]
    note: Text


def assessment_of(solution: Solution, r: int) -> Assessment | None:
    """That of a receiver which has a result."""
    found: Assessment | None = getattr(solution.receivers[r], "assessment", None)
    return found if solution.complete[r] and solution.criteria[r] is not None else None


def _criterion(solution: Solution, r: int) -> Criterion:
    """An assessment's, which is the receiver's first whichever governs."""
    return solution.hearing(r).criteria[0]


def _specific_dba(solution: Solution, r: int) -> float:
    return float(solution.verdicts.dba[r] + _criterion(solution, r).on_time_db)


def _fails(solution: Solution, r: int) -> bool:
    margin_db = _criterion(solution, r).margin_db(solution.verdicts.lp_db[r])
    return bool(margin_db < solution.design.settings.safety_margin_db)


def assessed_levels(solution: Solution, r: int) -> AssessedLevels | None:
    assessment = assessment_of(solution, r)
    if assessment is None or not math.isfinite(level_dba := _specific_dba(solution, r)):
        return None
    rating_dba = int(whole_db(level_dba + assessment.sensitive_hours_db) + assessment.correction_db)
    return {
        "specific_dba": int(whole_db(level_dba)),
        "rating_dba": rating_dba,
        "excess_db": round(rating_dba - assessment.reference_dba, 1),
    }


def levels_by_source(solution: Solution, blame: Blame, r: int) -> dict[str, tuple[str, float]]:
    """Each source's name, and the A-weighted squared pressure that it gives a receiver."""
    given = blame.contributions(blame.reach(solution.hearing(r))) @ to_power(A_WEIGHTS_DB)
    return {
        source.id: (source.title, each)
        for source, each in zip(blame.sources, given.tolist(), strict=True)
        if each
    }


def assessment_table(
    solution: Solution,
    r: int,
    assessment: Assessment,
    running: dict[str, tuple[str, float]],
    averaged: dict[str, tuple[str, float]],
    case: tuple[str | None, Text],
) -> AssessmentTable:
    """`running` and `averaged` are from `levels_by_source`."""
    levels = assessed_levels(solution, r)
    period = chosen_label(assessment, "day" if assessment.method == "ta_laerm" else "period")
    if assessment.method == "bs4142":
        period = None
    hours = assessment.hours if assessment.method != "ta_laerm" else None
    running_dba = tenths(to_db(sum(power for _, power in running.values())))
    return {
        "case": case[0],
        "case_name": case[1],
        "method": chosen_label(assessment, "method") or "",
        "period": Message("{name} ({what})", name=period, what=hours)
        if period and hours
        else period or hours or "",
        "status": "silent" if levels is None else "fail" if _fails(solution, r) else "pass",
        "rows": [
            {"key": key, "label": phrase(label), "value": value, "note": phrase(note)}
            for key, label, value, note in (
                _rows(solution, r, assessment, levels, running_dba) if levels else ()
            )
        ],
        "sources": _sources(solution, r, assessment, running, averaged),
        "note": phrase(_NOTE),
    }


def _signed(value_db: float) -> str:
    return f"{value_db:+g} dB".replace("-", "−") if value_db else "0 dB"


def _rows(
    solution: Solution, r: int, assessment: Assessment, levels: AssessedLevels, running_dba: float | None
) -> Iterator[tuple[str, str, Text, str | Message]]:
    method, specific, rating = assessment.method, f"{levels['specific_dba']} dB", f"{levels['rating_dba']} dB"
    reference, excess = f"{assessment.reference_dba:g} dB", _signed(levels["excess_db"])
    if method == "japan":
        note = N_("At the boundary. There is no credit for on-time and no correction for character.")
        yield "rating", N_("Level while the plant runs"), rating, note
    else:
        on_time_db = round(tenths(_specific_dba(solution, r)) - (running_dba or 0), 1)
        yield "running", N_("Level while the plant runs"), f"{running_dba:.1f} dB", ""
        yield "on_time", N_("Correction for on-time"), _signed(on_time_db), _interval(assessment)
        level_dba = _specific_dba(solution, r)
        rounds_twice = whole_db(tenths(level_dba)) != levels["specific_dba"]  # as 34.46 does, by way of 34.5
        unrounded = Message("{level:.2f} dB before rounding.", level=math.floor(100 * level_dba) / 100)
        yield "specific", N_("Specific sound level LAeq,T"), specific, unrounded if rounds_twice else ""
        if method == "ta_laerm":
            note = N_(
                "6 dB in the sensitive hours, for plant that runs evenly all day. It is added before rounding."
            )
            surcharge_db = round(assessment.sensitive_hours_db, 1)
            yield (
                "sensitive_hours",
                N_("Sensitive hours"),
                _signed(surcharge_db),
                note if surcharge_db else "",
            )
        note = N_("As judged by the designer: octave bands cannot show a tone.")
        yield "character", N_("Correction for character"), _signed(assessment.correction_db), note
        yield "rating", N_("Rating level"), rating, ""
    if method == "bs4142":
        yield "reference", N_("Background level LA90"), reference, ""
        yield "excess", N_("Excess over the background"), excess, ""
        yield (
            "impact",
            N_("Indication of impact"),
            _impact(levels["excess_db"]),
            N_("It depends on the context."),
        )
        yield "allowed", N_("Excess allowed"), _signed(assessment.excess_allowed_db), ""
    else:
        yield "reference", N_("Limit"), reference, _source_of_limit(assessment)
        yield "excess", N_("Excess over the limit"), excess, ""
        if assessment.excess_allowed_db:
            note = N_("Other plant is not surveyed")
            yield "allowed", N_("Excess allowed"), _signed(assessment.excess_allowed_db), note
    if spare_db := solution.design.settings.safety_margin_db:
        yield "safety_margin", N_("Safety margin"), f"{spare_db:g} dB", ""
    yield "margin", N_("Margin"), _signed(tenths(solution.verdicts.margin_db[r])), ""


def _interval(assessment: Assessment) -> str:
    if assessment.method == "bs4142":
        return _BS_4142_INTERVALS
    return (
        N_("Over the loudest full hour.")
        if assessment.day == "night"
        else N_("Over the 16 hours of the day.")
    )


def _source_of_limit(assessment: Assessment) -> str | Message:
    if assessment.limit_dba is not None:
        return N_("Local limit")
    if assessment.method == "ta_laerm":
        return chosen_label(assessment, "area") or ""
    return Message(
        "{zone}: the low end of the range that the authority chooses from.",
        zone=chosen_label(assessment, "zone"),
    )


def _impact(excess_db: float) -> Message:
    if excess_db >= _SIGNIFICANT_DB:
        return Message("Significant adverse impact")
    if excess_db >= _ADVERSE_DB:
        return Message("Adverse impact")
    return Message("Between low and adverse impact") if excess_db > 0 else Message("Low impact")


def _sources(
    solution: Solution,
    r: int,
    assessment: Assessment,
    running: dict[str, tuple[str, float]],
    averaged: dict[str, tuple[str, float]],
) -> list[AssessedSource]:
    names = sorted(averaged, key=lambda name: -averaged[name][1])
    powers, criterion = np.array([averaged[name][1] for name in names]), _criterion(solution, r)
    ceiling = math.inf
    if _fails(solution, r):
        # The total falls by the shortfall, in the whole decibels that the assessment is made in.
        spare_db = solution.design.settings.safety_margin_db
        shortfall_db = math.ceil(spare_db - float(criterion.margin_db(solution.verdicts.lp_db[r])))
        ceiling = _common_ceiling(powers, float(powers.sum() * to_power(-shortfall_db)))

    def line(source: str, name: Text, some: list[str]) -> AssessedSource:
        on, mean = (sum(levels[each][1] for each in some) for levels in (running, averaged))
        return {
            "source": source,
            "name": name,
            "dba": tenths(to_db(on)),
            "on_time_pct": round(100 * mean / on, 1) if assessment.credits_on_time else None,
            "specific_dba": tenths(to_db(mean)),
            "reduction_db": math.ceil(round(100 * math.log10(max(mean / ceiling, 1)), 6)) / 10
            if source
            else 0.0,
        }

    count = int((powers > min(_LISTED_SHARE * powers.sum(), ceiling)).sum())
    count += count == len(names) - 1
    rest = [line("", phrase(N_("The rest", "sources")), names[count:])] if names[count:] else []
    return [line(name, averaged[name][0], [name]) for name in names[:count]] + rest


def _common_ceiling(powers: Floats, allowed: float) -> float:
    """The most that any source may give for all to add up to `allowed`. The powers are in falling order."""
    quieter = np.append(np.cumsum(powers[::-1])[::-1][1:], 0)  # the sum of those after each
    return float(((allowed - quieter) / np.arange(1, len(powers) + 1)).max())

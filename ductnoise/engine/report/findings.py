"""Everything that a design is warned about, gathered, grouped and matched with its acknowledgements."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics import ratings
from ductnoise.engine.checks import design_notices
from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.fields import Part, unused_message
from ductnoise.engine.report.wording import Text, phrase
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.workings import OUT_OF_RANGE, UNUSED_FIELD, Check, Notice, range_message
from ductnoise.i18n import N_, Message, Quantity

_MOST_NAMED = 5
NO_FAN = Check(
    "no_fan",
    N_("A system has no fan"),
    N_(
        "Only its flow noise is counted. Start it with its fan, or with a custom element that holds the sound power."
    ),
)
OVER_BUDGET = Check(
    "pressure_budget_exceeded",
    N_("The silencers take more pressure than their budget"),
    N_("Use larger or shorter silencers, or check that the fan can overcome them."),
)
BUDGET_UNCHECKED = Check(
    "pressure_budget_unchecked",
    N_("The silencers' pressure budget cannot be checked"),
    N_("Enter the maker's pressure drop for each silencer."),
)
SILENT = Check(
    "silent_receiver",
    N_("No sound reaches a receiver"),
    N_("It is not assessed, since nothing is modelled. Lead a terminal, a source or a path to it."),
)
UNBALANCED = Check(
    "rc_not_neutral",
    N_("The spectrum is not neutral"),
    N_(
        "Only the RC number is compared with the criterion. Reduce the region named, or occupants may still complain."
    ),
)


class FaultRecord(TypedDict):
    code: str
    at: str | None
    """The id of the part; null for the design itself."""
    field: str | None
    """A dotted path such as `passes.room`."""
    message: Text


class WarningRecord(TypedDict):
    code: str
    at: str
    message: Text
    severity: Literal["warning", "assumption"]
    acknowledged: str | None
    """The reason that the designer gave for accepting it."""


class FindingPlace(TypedDict):
    at: str
    name: str
    acknowledged: str | None
    message: Text


class Finding(TypedDict):
    """All the places that share one code."""

    code: str
    severity: Literal["warning", "assumption"]
    title: Text
    advice: Text
    places: list[FindingPlace]


def all_parts(solution: Solution) -> Iterator[Part]:
    """But for the elements of the systems that have a fault."""
    if solution.sound.all():
        return iter(solution.design.parts())
    index, is_sound = solution.network.index, solution.sound.tolist()
    return (
        part for part in solution.design.parts() if not isinstance(part, Element) or is_sound[index[part.id]]
    )


def gather_notices(solution: Solution) -> list[Notice]:
    faulty = {fault.at for fault in solution.faults}
    found = [notice for tell in (*solution.effects.notices, *solution.graph.notices) for notice in tell()]
    found += [*solution.spaces.notices(), *solution.listening.notices(), *_system_notices(solution)]
    found += [*_receiver_notices(solution), *design_notices(solution)]
    found += [_unused(part, field) for part in all_parts(solution) for field in part.unused()]
    return [notice for notice in found if notice.at not in faulty]


def _with_reasons(solution: Solution, notices: Sequence[Notice]) -> Iterator[tuple[Notice, str | None]]:
    reasons = {(given.code, given.at): given.reason for given in solution.design.acknowledgements}
    return ((n, reasons.get((n.check.code, n.at), reasons.get((n.check.code, None)))) for n in notices)


def fault_records(solution: Solution) -> list[FaultRecord]:
    return [{"code": f.code, "at": f.at, "field": f.field, "message": f.message} for f in solution.faults]


def warning_records(solution: Solution, notices: Sequence[Notice]) -> list[WarningRecord]:
    return [
        {"code": check.code, "at": at, "message": message, "severity": check.severity, "acknowledged": reason}
        for (check, at, message, _), reason in _with_reasons(solution, notices)
    ]


def grouped_findings(solution: Solution, notices: Sequence[Notice]) -> list[Finding]:
    places = {notice.at for notice in notices}
    names = {part.id: part.title for part in all_parts(solution) if part.id in places}
    groups: dict[Check, list[FindingPlace]] = {}
    for (check, at, message, _), reason in _with_reasons(solution, notices):
        place: FindingPlace = {
            "at": at,
            "name": names.get(at, at),
            "acknowledged": reason,
            "message": message,
        }
        groups.setdefault(check, []).append(place)
    return [
        {
            "code": check.code,
            "severity": check.severity,
            "title": phrase(check.title),
            "advice": phrase(check.advice),
            "places": groups[check],
        }
        for check in sorted(groups, key=lambda check: check.severity != "warning")
    ]


def _unused(part: Part, field: str) -> Notice:
    return Notice(UNUSED_FIELD, part.id, unused_message(part, field))


def _system_notices(solution: Solution) -> Iterator[Notice]:
    for system in solution.design.systems:
        if system.id in solution.graph.unfinished or not system.elements:
            continue
        if system.elements[0].generated_lw_db is None and all(part.kind != "fan" for part in system.elements):
            yield Notice(NO_FAN, system.id, Message("Nothing gives the sound power at its root."))
        if system.max_silencer_drop_pa is not None:
            yield from _budget_notices(solution, system.id, system.max_silencer_drop_pa)


def _budget_notices(solution: Solution, system: str, budget_pa: float) -> Iterator[Notice]:
    pressure, network = solution.pressures[system], solution.network
    unknown = [network.elements[network.index[each]].title for each in pressure["silencers_without_drop"]]
    used, budget = Quantity(pressure["max_silencer_drop_pa"], "Pa"), Quantity(budget_pa, "Pa")
    if used.value > budget_pa + 1e-6:
        if unknown:
            message = Message("At least {used} on one route, against {budget}.", used=used, budget=budget)
        else:
            message = Message("{used} on one route, against {budget}.", used=used, budget=budget)
        yield Notice(OVER_BUDGET, system, message)
    elif unknown:
        names = ", ".join(unknown[:_MOST_NAMED]) + " …" * (len(unknown) > _MOST_NAMED)
        message = Message(
            "The budget is {budget}, and no drop is known for {names}.", budget=budget, names=names
        )
        yield Notice(BUDGET_UNCHECKED, system, message)


def _receiver_notices(solution: Solution) -> Iterator[Notice]:
    verdicts = solution.verdicts
    for r, (receiver, criterion) in enumerate(zip(solution.receivers, solution.criteria, strict=True)):
        if criterion is None or not solution.complete[r]:
            continue
        if verdicts.silent[r]:
            yield Notice(SILENT, receiver.id, Message("No sound reaches it yet."))
        elif criterion.scheme == "RC":
            rating = ratings.rate_rc(verdicts.lp_db[r])
            if np.isfinite(rating.value) and ratings.RC_RANGE.excludes(rating.value):
                message = range_message(ratings.RC_RANGE, float(rating.value), N_("RC Mark II"))
                yield Notice(OUT_OF_RANGE, receiver.id, message)
            elif rating.qai_db > ratings.NEUTRAL_QAI_DB:
                message = Message(
                    "{rating}, with a QAI of {qai:.1f} dB.", rating=rating.label(), qai=float(rating.qai_db)
                )
                yield Notice(UNBALANCED, receiver.id, message)

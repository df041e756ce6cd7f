"""Everything that a design is warned about, gathered, grouped and matched with its acknowledgements."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, NotRequired

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics import ratings
from ductnoise.engine.checks import design_notices
from ductnoise.engine.read.cases import AS_DRAWN
from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.faults import Fault
from ductnoise.engine.read.fields import Part, unused_message
from ductnoise.engine.report.wording import Text, listed, phrase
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
    case: NotRequired[str]
    """The case in which it arises, if not in the design as drawn."""


class WarningRecord(TypedDict):
    code: str
    at: str
    message: Text
    severity: Literal["warning", "assumption"]
    acknowledged: str | None
    """The reason that the designer gave for accepting it."""
    field: str | None
    """A dotted path within the part, if one field is to blame."""
    cases: list[str]
    """The cases in which it arises, if only in some. The message names them."""


class FindingPlace(TypedDict):
    at: str
    name: str
    acknowledged: str | None
    message: Text
    field: str | None
    """A dotted path within the part, if one field is to blame."""
    cases: list[str]
    """The cases in which it arises, if only in some. The message names them."""


class Finding(TypedDict):
    """All the places that share one code."""

    code: str
    severity: Literal["warning", "assumption"]
    title: Text
    advice: Text
    places: list[FindingPlace]


class Noticed(NamedTuple):
    notice: Notice
    cases: list[str]  # empty if it arises in all


class CaseNotices(NamedTuple):
    name: Text
    solution: Solution
    notices: list[Notice]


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


def across_cases(cases: Mapping[str, CaseNotices]) -> list[Noticed]:
    """A finding is told once, however many cases it arises in and whatever its figures are in each."""
    if len(cases) == 1:
        return [Noticed(notice, []) for each in cases.values() for notice in each.notices]
    alike: dict[tuple[object, ...], dict[str, Notice]] = {}
    for case, each in cases.items():
        seen: Counter[tuple[object, ...]] = Counter()
        for notice in each.notices:
            key = notice.check.code, notice.at, notice.field, notice.message.template
            seen[key] += 1
            alike.setdefault((*key, seen[key]), {})[case] = notice
    return [_told_once(found, cases) for found in alike.values()]


def _told_once(found: dict[str, Notice], cases: Mapping[str, CaseNotices]) -> Noticed:
    def airflow(case: str) -> float:
        network = cases[case].solution.network
        return float(network.flow_m3h[network.index[at]]) if (at := found[case].at) in network.index else 0

    def named(some: list[str]) -> Text:
        return listed([cases[case].name for case in some])

    notice = found[max(found, key=airflow)]  # where its figures differ, it is usually worst there
    same = [case for case, other in found.items() if _reads_alike(other.message, notice.message)]
    if (len(found) == len(cases) and AS_DRAWN in same) or notice.check is SILENT:
        return Noticed(notice, [])
    message = Message("{cases}: {message}", cases=named(same), message=notice.message)
    if len(found) == len(cases):
        message = Message("{message} It arises in every case.", message=message)
    elif others := [case for case in found if case not in same]:
        message = Message("{message} Also in: {cases}.", message=message, cases=named(others))
    return Noticed(notice._replace(message=message), list(found) if len(found) < len(cases) else [])


def _reads_alike(one: Message, other: Message) -> bool:
    return one is other or one.render() == other.render()


def _with_reasons(
    solution: Solution, noticed: Sequence[Noticed]
) -> Iterator[tuple[Notice, list[str], str | None]]:
    reasons = {(given.code, given.at): given.reason for given in solution.design.acknowledgements}
    for notice, cases in noticed:
        yield (
            notice,
            cases,
            reasons.get((notice.check.code, notice.at), reasons.get((notice.check.code, None))),
        )


def fault_records(faults: Sequence[Fault]) -> list[FaultRecord]:
    records: list[FaultRecord] = []
    for fault in faults:
        records.append({"code": fault.code, "at": fault.at, "field": fault.field, "message": fault.message})
        if fault.case:
            records[-1]["case"] = fault.case
    return records


def warning_records(solution: Solution, notices: Sequence[Noticed]) -> list[WarningRecord]:
    return [
        {
            "code": check.code,
            "at": at,
            "message": message,
            "severity": check.severity,
            "acknowledged": reason,
            "field": field,
            "cases": cases,
        }
        for (check, at, message, field), cases, reason in _with_reasons(solution, notices)
    ]


def grouped_findings(solution: Solution, notices: Sequence[Noticed]) -> list[Finding]:
    places = {notice.at for notice, _ in notices}
    names = {part.id: part.title for part in all_parts(solution) if part.id in places}
    groups: dict[Check, list[FindingPlace]] = {}
    for (check, at, message, field), cases, reason in _with_reasons(solution, notices):
        place: FindingPlace = {
            "at": at,
            "name": names.get(at, at),
            "acknowledged": reason,
            "message": message,
            "field": field,
            "cases": cases,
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
    return Notice(UNUSED_FIELD, part.id, unused_message(part, field), field)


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
            if solution.network.operation.case is None:  # a case may well switch its plant off
                yield Notice(SILENT, receiver.id, Message("No sound reaches it yet."))
        elif any(each.scheme == "RC" for each in verdicts.margins_db.get(r, [criterion])):
            rating = ratings.rate_rc(verdicts.lp_db[r])
            if np.isfinite(rating.value) and ratings.RC_RANGE.excludes(rating.value):
                message = range_message(ratings.RC_RANGE, float(rating.value), N_("RC Mark II"))
                yield Notice(OUT_OF_RANGE, receiver.id, message)
            elif rating.qai_db > ratings.NEUTRAL_QAI_DB and not verdicts.unbalanced[r]:  # else it fails
                message = Message(
                    "{rating}, with a QAI of {qai:.1f} dB.", rating=rating.label(), qai=float(rating.qai_db)
                )
                yield Notice(UNBALANCED, receiver.id, message)

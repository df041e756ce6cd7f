"""Everything that a design is warned about, gathered, grouped and matched with its acknowledgements."""

from collections.abc import Iterator, Sequence

import numpy as np

from ductnoise.acoustics import ratings
from ductnoise.engine.checks import design_notices
from ductnoise.engine.plain import Json
from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.fields import Part, unused_message
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.workings import OUT_OF_RANGE, UNUSED_FIELD, Check, Notice, range_message
from ductnoise.i18n import N_, Message, translate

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
SILENT = Check(
    "silent_receiver",
    N_("No sound reaches a receiver"),
    N_("It meets its criterion only because nothing is modelled. Lead a terminal, a source or a path to it."),
)
UNBALANCED = Check(
    "rc_not_neutral",
    N_("The spectrum is not neutral"),
    N_(
        "Only the RC number is compared with the criterion. Reduce the region named, or occupants may still complain."
    ),
)


def all_parts(solution: Solution) -> Iterator[Part]:
    """But for the elements of the systems that have a fault."""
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


def acknowledged(solution: Solution, notices: Sequence[Notice]) -> list[str | None]:
    """The reason given for each notice, if any."""
    reasons = {(given.code, given.at): given.reason for given in solution.design.acknowledgements}
    return [reasons.get((n.check.code, n.at), reasons.get((n.check.code, None))) for n in notices]


def grouped_findings(solution: Solution, notices: Sequence[Notice], language: str, units: str) -> list[Json]:
    places = {notice.at for notice in notices}
    names = {part.id: part.title for part in all_parts(solution) if part.id in places}
    groups: dict[Check, list[Json]] = {}
    for notice, reason in zip(notices, acknowledged(solution, notices), strict=True):
        place = {"at": notice.at, "name": names.get(notice.at, notice.at), "acknowledged": reason}
        groups.setdefault(notice.check, []).append(
            place | {"message": notice.message.render(language, units)}
        )
    return [
        {
            "code": check.code,
            "severity": check.severity,
            "title": translate(check.title, language),
            "advice": translate(check.advice, language),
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
        used, budget = solution.pressures[system.id]["max_silencer_drop_pa"], system.max_silencer_drop_pa
        if budget is not None and used > budget + 1e-6:
            message = Message("{used:.0f} Pa on one route, against {budget:g} Pa.", used=used, budget=budget)
            yield Notice(OVER_BUDGET, system.id, message)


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

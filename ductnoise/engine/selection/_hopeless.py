"""Receivers that no choice can bring within their criteria, whatever the pressure drop."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import compress

import numpy as np

from ductnoise.acoustics.bands import BANDS_HZ, Flags, Floats
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.plain import Json
from ductnoise.engine.read.elements.ends import Terminal
from ductnoise.engine.read.fields import Part
from ductnoise.engine.selection._answer import Deadline
from ductnoise.engine.selection._bounds import Envelope
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._edits import with_fields
from ductnoise.engine.selection._limits import by_scenario
from ductnoise.engine.selection._optimiser import can_pass
from ductnoise.engine.selection._problem import Problem
from ductnoise.engine.selection._reduction import Reduction
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.engine.selection._scenarios import Audience, Scenario, verdicts_at
from ductnoise.engine.solve.blame import Blame
from ductnoise.engine.solve.verdicts import Verdicts
from ductnoise.i18n import N_, Message, Quantity

_MOST_EXPLAINED = 12
_NECKS_MM = (100, 125, 150, 175, 200, 225, 250, 275, 300, 350, 400, 450, 500, 550, 600, 700, 800, 900, 1000)
_NECK_STEPS = 8
_CASE_TRIAL_S = 1.0


@dataclass
class _Failure:
    """A receiver at its worst listener and in its worst case, with the level that it cannot get below."""

    scenario: Scenario
    hearing: Hearing
    verdict: Verdicts
    weights: Floats
    source: Part | None = None
    outlets: tuple[int, ...] = ()  # elements that a larger neck would quieten

    @property
    def name(self) -> Message | str:
        return self.scenario.naming(self.hearing.receiver.title)

    def remark(self, code: str, message: Message, *causes: Part) -> Remark:
        at = dict.fromkeys(part.id for part in (self.hearing.receiver, *causes))
        return Remark(code, message, list(at), self.scenario.ids)

    @property
    def shortfall(self) -> Message:
        limit: Message | str = str(self.verdict.criteria[0])
        if (band := self.verdict.band[0]) >= 0:
            limit = Message("{criterion} at {band} Hz", criterion=limit, band=BANDS_HZ[band])
        if self.verdict.settings.safety_margin_db:
            limit = Message("{limit} (less the safety margin)", limit=limit)
        if (margin_db := self.verdict.margin_db[0]) < 0:
            return Message("{excess:.1f} dB over {limit}", excess=-margin_db, limit=limit)
        return Message("only {margin:.1f} dB under {limit}", margin=margin_db + 0.0, limit=limit)


def explain_hopeless(
    brief: Brief, problem: Problem, hopeless: Mapping[str, Flags], deadline: Deadline
) -> Iterator[Remark]:
    """`problem` has no pressure budgets, and `hopeless` gives each receiver's rows."""
    floor_fails = problem.limits.load(problem.floor) > 1
    quietest = problem.heard(Envelope.of(problem).least_out)
    blame = cache(lambda c: Blame(brief.reduction.graphs[c].solver))
    # What no slot can touch is to blame if it fails alone, or if it is most of the best that can be had.
    failures = {}
    for name, rows in list(hopeless.items())[:_MOST_EXPLAINED]:
        heard = problem.floor if floor_fails[rows].any() else quietest
        loads = np.where(rows[:, np.newaxis], problem.limits.loads(heard), -1)
        row, c = divmod(int(loads.argmax()), loads.shape[1])
        least, floor = by_scenario(heard)[row, c], by_scenario(problem.floor)[row, c]
        scenario, hearing = brief.scenarios[c], brief.audience.hearings[row][c]
        verdict = verdicts_at([hearing], least[np.newaxis], scenario)
        failure = failures[name] = _Failure(scenario, hearing, verdict, verdict.band_weights(0))
        if floor @ failure.weights > 0.5 * least @ failure.weights:
            _find_source(brief, blame(c), failure)
    necks = _larger_necks(
        brief, problem, {name: failure for name, failure in failures.items() if failure.outlets}, deadline
    )
    for name, failure in failures.items():
        if failure.source is not None and (floor_fails[hopeless[name]].any() or name in necks):
            yield _beyond_slots(failure, necks.get(name))
        else:
            yield _beyond_candidates(brief, failure, problem.for_listeners(hopeless[name]), deadline)
    if rest := [part for part in brief.audience.receivers if part.id in hopeless and part.id not in failures]:
        message = Message("Nor can these pass: {names}.", names=listed(part.title for part in rest))
        yield Remark("also_hopeless", message, list(dict.fromkeys(part.id for part in rest)))


def in_its_cases(remark: Remark, brief: Brief, problem: Problem, deadline: Deadline) -> Remark:
    """A remark on a problem that has no answer, with as few of the cases as still leave it none."""
    if len(brief.cases) == 1:
        return remark
    needed = np.ones(len(brief.scenarios), dtype=bool)
    for c in reversed(range(len(needed))):
        needed[c] = False
        unlimited = np.where(needed[: len(brief.cases), np.newaxis], problem.routes.budget_pa, np.inf)
        trial = replace(problem, limits=problem.limits.only_in(needed)).with_routes(budget_pa=unlimited)
        needed[c] = deadline.passed or can_pass(trial, deadline.within(_CASE_TRIAL_S)) is not False
    titles = {name: each.title for each in compress(brief.scenarios, needed) for name in each.ids}
    template = (
        N_("{reason} The cases that conflict: {cases}.") if len(titles) > 1 else N_("{reason} Case: {cases}.")
    )
    message = Message(template, reason=remark.message, cases=listed(titles.values()))
    return remark._replace(message=message, cases=list(titles))


def _find_source(brief: Brief, blame: Blame, failure: _Failure) -> None:
    shares = blame.contributions(blame.reach(failure.hearing)) @ failure.weights
    background = failure.hearing.background
    if not len(shares) or (background is not None and background @ failure.weights > shares.max()):
        failure.source = failure.hearing.receiver
        return
    failure.source = blame.sources[int(shares.argmax())]
    if isinstance(failure.source, Terminal):
        loud = [part for part, share in zip(blame.sources, shares, strict=True) if share > 0.1 * shares.max()]
        estimated = [p for p in loud if isinstance(p, Terminal) and p.wants_flow_noise]
        failure.outlets = tuple(brief.network.index[part.id] for part in estimated)


def _larger_necks(
    brief: Brief, problem: Problem, failures: Mapping[str, _Failure], deadline: Deadline
) -> dict[str, Message | str]:
    """For each receiver that larger necks would save, the least sizes tried that do."""
    network, found = brief.network, {}
    for step in range(1, _NECK_STEPS + 1):
        waiting = {name: failure for name, failure in failures.items() if name not in found}
        if not waiting or deadline.passed:
            break
        sizes = {
            i: _neck(network.section_mm[i], step) for failure in waiting.values() for i in failure.outlets
        }
        trial = brief.solved(
            with_fields(brief.bare, {network.elements[i].id: size for i, size in sizes.items()})
        )
        audience, reduction = Audience(trial), Reduction(trial, brief.elements, brief.twins)
        floor, reach = reduction.hear(audience)
        changed = replace(problem, feed=reduction.feed, between=reduction.between)
        changed = replace(changed, floor=floor, reach=reach, limits=audience.limits())
        for name, failure in waiting.items():
            if can_pass(changed.for_listeners(audience.of([name])), deadline):
                found[name] = listed(
                    Message(
                        "{name} ({value})",
                        name=network.elements[i].title,
                        value=Quantity(tuple(sizes[i].values()), "mm"),
                    )
                    for i in failure.outlets
                )
    return found


def _neck(section_mm: Floats, step: int) -> Json:
    width, height, diameter = section_mm.tolist()
    if np.isnan(diameter):
        grown = (min(float(np.ceil(side * (1 + 0.1 * step) / 25) * 25), 50_000) for side in (width, height))
        return dict(zip(("width_mm", "height_mm"), grown, strict=True))
    larger = [size for size in _NECKS_MM if size > diameter][:step]
    return {"diameter_mm": larger[-1] if larger else min(diameter + 100 * step, 50_000)}


def _beyond_slots(failure: _Failure, necks: Message | str | None) -> Remark:
    room, source = failure.hearing.receiver, failure.source or failure.hearing.receiver
    values = {"room": failure.name, "source": source.title, "shortfall": failure.shortfall}
    if failure.hearing.kind == "crosstalk":
        message = Message(
            "{room} is {shortfall} whatever is chosen, as speech takes a route with no slot on it. "
            "Put a slot in the runout to either room, after a length of duct, or have slots proposed.",
            **values,
        )
        return failure.remark("no_slot_on_route", message)
    if source is room:
        message = Message("{room} is {shortfall} mainly because of its background noise.", **values)
        return failure.remark("background", message)
    if not isinstance(source, Terminal):
        message = Message(
            "{room} is {shortfall} whatever is chosen, mainly from {source} by a route with no slot on it. "
            "Put a slot on that route, treat the wall or duct that it comes through, or quieten the source.",
            **values,
        )
        return failure.remark("no_slot_on_route", message, source)
    if necks:
        remedy = Message("With a larger neck it could pass: {necks}.", necks=necks)
    else:
        remedy = Message("Choose a quieter outlet, or share the air among more.")
    message = Message(
        "{room} is {shortfall} from the outlet's own noise ({source}), which no silencer reduces. {remedy}",
        remedy=remedy,
        **values,
    )
    return failure.remark("outlet_noise", message, source)


def _beyond_candidates(brief: Brief, failure: _Failure, problem: Problem, deadline: Deadline) -> Remark:
    room = failure.hearing.receiver
    if failure.verdict.margin_db[0] >= 0:
        message = Message(
            "{room}: each band could be met, but no set of the candidates meets them all. Add other candidates.",
            room=room.title,
        )
        return in_its_cases(Remark("bands_conflict", message, [room.id]), brief, problem, deadline)
    values = {"room": failure.name, "shortfall": failure.shortfall}
    if can_pass(replace(problem, noise=np.zeros_like(problem.noise)), deadline):
        message = Message(
            "{room} is at best {shortfall}, because of the candidates' self-noise. A larger face would lower it.",
            **values,
        )
        return failure.remark("self_noise", message)
    message = Message(
        "{room} is at best {shortfall}. It needs more loss than the candidates have: longer ones, or another slot.",
        **values,
    )
    return failure.remark("too_little_loss", message)

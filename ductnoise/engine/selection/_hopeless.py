"""Receivers that no choice can bring within their criteria, whatever the pressure drop."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ductnoise.acoustics.bands import BANDS_HZ, Flags, Floats
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.plain import Json
from ductnoise.engine.read.elements.ends import Terminal
from ductnoise.engine.read.fields import Part
from ductnoise.engine.selection._answer import Deadline
from ductnoise.engine.selection._bounds import Envelope
from ductnoise.engine.selection._brief import Brief, criterion_of, solved
from ductnoise.engine.selection._edits import with_fields
from ductnoise.engine.selection._optimiser import can_pass
from ductnoise.engine.selection._problem import Problem
from ductnoise.engine.selection._reduction import Reduction
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.engine.solve.blame import Blame
from ductnoise.engine.solve.verdicts import Verdicts
from ductnoise.i18n import Message, Quantity

_MOST_EXPLAINED = 12
_NECKS_MM = (100, 125, 150, 175, 200, 225, 250, 275, 300, 350, 400, 450, 500, 550, 600, 700, 800, 900, 1000)
_NECK_STEPS = 8


@dataclass
class _Failure:
    """A receiver at its worst listener, with the level that it cannot get below."""

    hearing: Hearing
    verdict: Verdicts
    weights: Floats
    source: Part | None = None
    outlets: tuple[int, ...] = ()  # elements that a larger neck would quieten

    @property
    def shortfall(self) -> Message:
        limit: Message | str = str(criterion_of(self.hearing))
        if (band := self.verdict.band[0]) >= 0:
            limit = Message("{criterion} at {band} Hz", criterion=limit, band=BANDS_HZ[band])
        if self.verdict.settings.safety_margin_db:
            limit = Message("{limit} (less the safety margin)", limit=limit)
        if (margin_db := self.verdict.margin_db[0]) < 0:
            return Message("{excess:.1f} dB over {limit}", excess=-margin_db, limit=limit)
        return Message("only {margin:.1f} dB under {limit}", margin=margin_db + 0.0, limit=limit)


def explain_hopeless(brief: Brief, hopeless: Mapping[str, Flags], deadline: Deadline) -> Iterator[Remark]:
    routes = brief.problem.routes
    problem = replace(brief.problem, routes=replace(routes, budget_pa=np.full_like(routes.budget_pa, np.inf)))
    explained = list(hopeless)[:_MOST_EXPLAINED]
    floor_fails = problem.limits.load(problem.floor) > 1
    quietest = problem.heard(Envelope.of(problem).least_out)
    blame = Blame(brief.reduction.solver)
    # What no slot can touch is to blame if it fails alone, or if it is most of the best that can be had.
    failures = {}
    for name in explained:
        heard = problem.floor if floor_fails[hopeless[name]].any() else quietest
        row, failures[name] = _worst(brief, hopeless[name], heard)
        if problem.floor[row] @ failures[name].weights > 0.5 * heard[row] @ failures[name].weights:
            _find_source(brief, blame, failures[name])
    necks = _larger_necks(
        brief, problem, {name: failure for name, failure in failures.items() if failure.outlets}, deadline
    )
    for name, failure in failures.items():
        if failure.source is not None and (floor_fails[hopeless[name]].any() or name in necks):
            yield _beyond_slots(failure, necks.get(name))
        else:
            yield _beyond_candidates(failure, problem.for_listeners(hopeless[name]), deadline)
    if rest := [
        h.receiver for h in brief.hearings if h.receiver.id in hopeless and h.receiver.id not in failures
    ]:
        message = Message("Nor can these pass: {names}.", names=listed(part.title for part in rest))
        yield Remark("also_hopeless", message, list(dict.fromkeys(part.id for part in rest)))


def _worst(brief: Brief, rows: Flags, heard: Floats) -> tuple[int, _Failure]:
    row = int(np.where(rows, brief.problem.limits.load(heard), -1).argmax())
    hearing = brief.hearings[row]
    verdict = Verdicts(to_db(heard[[row]]), [hearing.criterion], brief.solution.design.settings)
    return row, _Failure(hearing, verdict, verdict.band_weights(0))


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
        failure.outlets = tuple(brief.solution.network.index[part.id] for part in estimated)


def _larger_necks(
    brief: Brief, problem: Problem, failures: Mapping[str, _Failure], deadline: Deadline
) -> dict[str, Message | str]:
    """For each receiver that larger necks would save, the least sizes tried that do."""
    network, found = brief.solution.network, {}
    for step in range(1, _NECK_STEPS + 1):
        waiting = {name: failure for name, failure in failures.items() if name not in found}
        if not waiting or deadline.passed:
            break
        sizes = {
            i: _neck(network.section_mm[i], step) for failure in waiting.values() for i in failure.outlets
        }
        trial = solved(with_fields(brief.bare, {network.elements[i].id: size for i, size in sizes.items()}))
        hearings = [hearing for hearing in brief.listeners(trial) if hearing.receiver.id in waiting]
        reduction = Reduction(trial, brief.elements)
        floor, reach = reduction.hear(hearings)
        gains = {"feed": reduction.feed, "between": reduction.between, "floor": floor, "reach": reach}
        changed = replace(problem, **gains, limits=brief.limits(hearings))
        for name, failure in waiting.items():
            if can_pass(changed.for_listeners(np.array([h.receiver.id == name for h in hearings])), deadline):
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
    values = {"room": room.title, "source": source.title, "shortfall": failure.shortfall}
    if source is room:
        message = Message("{room} is {shortfall} mainly because of its background noise.", **values)
        return Remark("background", message, [room.id])
    if not isinstance(source, Terminal):
        message = Message(
            "{room} is {shortfall} whatever is chosen, mainly from {source} by a route with no slot on it. "
            "Put a slot on that route, treat the wall or duct that it comes through, or quieten the source.",
            **values,
        )
        return Remark("no_slot_on_route", message, [room.id, source.id])
    if necks:
        remedy = Message("With a larger neck it could pass: {necks}.", necks=necks)
    else:
        remedy = Message("Choose a quieter outlet, or share the air among more.")
    message = Message(
        "{room} is {shortfall} from the outlet's own noise ({source}), which no silencer reduces. {remedy}",
        remedy=remedy,
        **values,
    )
    return Remark("outlet_noise", message, [room.id, source.id])


def _beyond_candidates(failure: _Failure, problem: Problem, deadline: Deadline) -> Remark:
    room = failure.hearing.receiver
    if failure.verdict.passes(0):
        message = Message(
            "{room}: each band could be met, but no set of the candidates meets them all. Add other candidates.",
            room=room.title,
        )
        return Remark("bands_conflict", message, [room.id])
    values = {"room": room.title, "shortfall": failure.shortfall}
    if can_pass(replace(problem, noise=np.zeros_like(problem.noise)), deadline):
        message = Message(
            "{room} is at best {shortfall}, because of the candidates' self-noise. A larger face would lower it.",
            **values,
        )
        return Remark("self_noise", message, [room.id])
    message = Message(
        "{room} is at best {shortfall}. It needs more loss than the candidates have: longer ones, or another slot.",
        **values,
    )
    return Remark("too_little_loss", message, [room.id])

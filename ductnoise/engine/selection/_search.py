"""The exact search: branch on the slots upstream, and let what remains fall apart into independent groups."""

import heapq
import itertools
import math
from dataclasses import replace

import numpy as np

from ductnoise.acoustics.bands import Floats, Indexes
from ductnoise.engine.selection._answer import Answer, Deadline, just_below
from ductnoise.engine.selection._bounds import Envelope, tighten
from ductnoise.engine.selection._groups import Group, Groups
from ductnoise.engine.selection._linear import solve_linear
from ductnoise.engine.selection._problem import PRESSURE_LEEWAY_PA, Problem

MAX_LISTED = 2000  # with no more combinations than this, trying each is quickest
# Branchings within one another. Each takes four frames of Python's stack, which holds a thousand.
MAX_DEPTH = 150
_LEVELS_AT_ONCE = 40_000
_PRESSURE_STEP_PA = 3 * PRESSURE_LEEWAY_PA


def solve(problem: Problem, cutoff: float, deadline: Deadline, depth: int = 0) -> Answer:
    """The best choice worth less than `cutoff`. `depth` counts the branchings that led here."""
    envelope = tighten(problem, cutoff)
    if envelope is None:
        return Answer(cutoff)
    groups, problem = Groups(envelope), envelope.problem
    while True:
        for group in groups.pending:
            advance(groups, group, cutoff, deadline, depth)
            if groups.bound >= cutoff or (group.complete and group.choice is None):
                return Answer(cutoff)
            if not group.complete:
                break
        if problem.passes(groups.choice) and (value := problem.value(groups.choice)) < cutoff:
            return Answer(groups.bound, groups.choice, value, complete=not groups.pending)
        if groups.pending or deadline.passed:
            return Answer(groups.bound, complete=False)
        if len(groups.members) == 1 and problem.leads.sum() > 1:
            return Answer(cutoff)  # its optimum ties with the cutoff
        groups.join_conflicts()


def advance(groups: Groups, group: Group, cutoff: float, deadline: Deadline, depth: int = 0) -> None:
    """Search one group until the deadline, and record what is learnt."""
    affordable, to_beat = cutoff - (groups.bound - group.bound), just_below(group.value)
    whole = len(group.slots) == groups.problem.size
    problem = groups.problem if whole else groups.envelope.relaxed(group.slots)
    answer = _solve_together(problem, group.bound, min(affordable, to_beat), deadline, depth)
    if answer.choice is not None:
        group.choice, group.value = answer.choice, answer.value
        groups.choice[group.slots] = answer.choice
    elif answer.complete and affordable < to_beat:
        group.choice, group.value = None, np.inf
    elif answer.guess is not None and group.choice is None:
        groups.choice[group.slots] = answer.guess
    group.complete = answer.complete
    group.bound = min(group.value, affordable) if answer.complete else max(group.bound, answer.bound)


def _solve_together(problem: Problem, bound: float, cutoff: float, deadline: Deadline, depth: int) -> Answer:
    """Search slots that are known not to be independent, and to be worth `bound` or more."""
    if deadline.passed:
        return Answer(bound, complete=False)
    if problem.routes.price.any():
        return _price_pressure(problem, cutoff, deadline, depth)
    if combinations(problem, problem.free) <= MAX_LISTED:
        return _try_each(problem, cutoff)
    envelope = tighten(problem, cutoff)
    if envelope is None:
        return Answer(cutoff)
    problem = envelope.problem
    if combinations(problem, problem.free) <= MAX_LISTED:
        return _try_each(problem, cutoff)
    linear = solve_linear(envelope, cutoff, deadline)
    if linear is None:
        return _branch(envelope, bound, cutoff, deadline, depth)
    if linear.complete or deadline.passed:
        return linear
    if linear.choice is not None:
        cutoff = just_below(linear.value)
    branched = _branch(envelope, max(bound, linear.bound), cutoff, deadline, depth)
    if branched.choice is None and linear.choice is not None:
        return _concluded(linear, np.inf if branched.complete else branched.bound, cutoff)
    return replace(branched, guess=linear.guess)


def combinations(problem: Problem, slots: Indexes) -> int:
    return math.prod(problem.allowed[slots].sum(axis=1).tolist())


def variations(problem: Problem, choice: Indexes, slots: Indexes) -> Indexes:
    """A stack of choices: every way to fill some slots, with the others as in `choice`."""
    counts = problem.allowed[slots].sum(axis=1)
    choices = np.tile(choice, (counts.prod(), 1))
    for slot, picks in zip(slots, np.indices(counts).reshape(len(slots), len(choices)), strict=True):
        choices[:, slot] = np.flatnonzero(problem.allowed[slot])[picks]
    return problem.tied(choices)


def _try_each(problem: Problem, cutoff: float) -> Answer:
    choices = variations(problem, problem.cheapest(), problem.free)
    values = problem.of(problem.cost, choices).sum(axis=1)
    within = (problem.routes.spare_pa(problem.of(problem.drop_pa, choices)) >= 0).all(axis=1)
    order = np.argsort(values, kind="stable")
    order = order[(within & (values < cutoff))[order]]
    step = max(_LEVELS_AT_ONCE // (problem.feed.shape[1] * (len(problem.floor) + problem.size**2)), 8)
    for start in range(0, len(order), step):
        batch = order[start : start + step]
        for index in batch[problem.passes(choices[batch])][:1]:
            return Answer(float(values[index]), choices[index], float(values[index]))
    return Answer(cutoff)


def _branch(envelope: Envelope, bound: float, cutoff: float, deadline: Deadline, depth: int) -> Answer:
    """Try each option of one slot in turn, the most promising first."""
    if depth >= MAX_DEPTH:  # hundreds of slots all depend on each other: leave this part unproven
        return Answer(bound, complete=False)
    problem = envelope.problem
    slot = _most_telling_slot(envelope)
    others = problem.least_value() - problem.least(problem.cost)[slot]
    if not depth and not problem.leads.all():  # what crosstalk costs hardly depends on a slot at the fan
        rest = envelope.relaxed(np.flatnonzero(problem.leader != slot))
        others = max(others, solve(rest, cutoff, deadline, depth + 1).bound)
    # An option is first tightened, which raises its bound, and is searched when that is still the lowest.
    waiting: list[tuple[float, int, Problem | None]] = sorted(
        (others + problem.cost[slot, option], int(option), None)
        for option in np.flatnonzero(problem.allowed[slot])
    )
    best, unfinished = Answer(cutoff), np.inf
    while waiting and max(waiting[0][0], bound) < cutoff and not deadline.passed:
        least, option, tightened = heapq.heappop(waiting)
        if tightened is None:
            if child := tighten(problem.only(slot, option), cutoff):
                narrowed = replace(problem, allowed=child.problem.allowed)
                heapq.heappush(waiting, (max(least, narrowed.least_value()), option, narrowed))
            continue
        answer = solve(tightened, cutoff, deadline, depth + 1)
        if answer.choice is not None:
            best, cutoff = answer, just_below(answer.value)
        if not answer.complete:
            unfinished = min(unfinished, max(least, answer.bound))
    return _concluded(best, max(min(unfinished, waiting[0][0] if waiting else np.inf), bound), cutoff)


def _concluded(best: Answer, unfinished: float, cutoff: float) -> Answer:
    """The answer of a search whose unexplored parts are worth `unfinished` or more."""
    if unfinished < cutoff:
        return Answer(unfinished, best.choice, best.value, complete=False)
    return Answer(cutoff) if best.choice is None else Answer(best.value, best.choice, best.value)


def _most_telling_slot(envelope: Envelope) -> int:
    """The free slot that most varies what enters the others; failing that, the one that most listeners hear."""
    problem = envelope.problem
    swing = (envelope.most_out - envelope.least_out).T[:, np.newaxis, :]
    onward = problem.between @ problem.response(problem.greatest(problem.gain)) * swing
    feeds = (onward / np.maximum(envelope.most_in.T[..., np.newaxis], 1e-300)).max(axis=0)
    loudest = np.maximum(problem.heard(envelope.most_out), 1e-300).T[..., np.newaxis]
    heard = (problem.reach * swing / loudest).max(axis=0).sum(axis=0)
    score = np.minimum(feeds[problem.allowed.sum(axis=1) > 1], 1).sum(axis=0) + heard / (
        1 + len(problem.floor)
    )
    score = np.bincount(problem.leader, score)
    return int(problem.free[score[problem.free].argmax()])


def _price_pressure(problem: Problem, cutoff: float, deadline: Deadline, depth: int) -> Answer:
    """Search boxes of the systems' worst-route drops, each by finding the cheapest choice under its top corner."""
    routes = problem.routes
    price, budget_pa = routes.price.ravel(), routes.budget_pa.ravel()  # a side for each system in each case
    lowest = routes.worst_pa(problem.least(problem.drop_pa)).ravel()
    highest = np.minimum(budget_pa, routes.worst_pa(problem.greatest(problem.drop_pa)).ravel())
    tickets = itertools.count()
    boxes: list[tuple[float, int, float, Floats, Floats]] = []

    def add(cost: float, low: Floats, high: Floats) -> None:
        if (low <= high + PRESSURE_LEEWAY_PA).all():
            heapq.heappush(boxes, (cost + float(price @ low), next(tickets), cost, low, high))

    add(float(problem.least(problem.cost).sum()), lowest, highest)
    best = Answer(cutoff)
    while boxes and boxes[0][0] < cutoff and not deadline.passed:
        bound, _, cost, low, high = heapq.heappop(boxes)
        priced = np.flatnonzero(price)
        high = high.copy()
        high[priced] = np.minimum(high[priced], low[priced] + (cutoff - bound) / price[priced])
        cap_pa = np.where(price > 0, high, budget_pa).reshape(routes.price.shape)
        capped = problem.with_routes(budget_pa=cap_pa, price=np.zeros_like(routes.price))
        answer = solve(capped, cutoff - float(price @ low), deadline, depth)
        if answer.choice is not None and (value := problem.value(answer.choice)) < cutoff:
            best, cutoff = Answer(value, answer.choice, value), just_below(value)
        if not answer.complete:
            add(max(cost, answer.bound), low, high)
        elif answer.choice is not None:
            reached = routes.worst_pa(problem.of(problem.drop_pa, answer.choice)).ravel()
            for corner, top in _boxes_below(reached, low, high, priced, price):
                add(answer.value, corner, top)
    return _concluded(best, boxes[0][0] if boxes else np.inf, cutoff)


def _boxes_below(
    reached: Floats, low: Floats, high: Floats, priced: Indexes, price: Floats
) -> list[tuple[Floats, Floats]]:
    """What is left of a box without the drops of `reached` or more, each piece halved along its dearest side."""
    pieces = []
    low = low.copy()
    for system in priced:
        top = high.copy()
        top[system] = reached[system] - _PRESSURE_STEP_PA
        if top[system] >= low[system] - PRESSURE_LEEWAY_PA:
            side = int((price * (top - low)).argmax())
            lower_top, upper_low = top.copy(), low.copy()
            lower_top[side] = upper_low[side] = (low[side] + top[side]) / 2
            pieces += [(low.copy(), lower_top), (upper_low, top)]
        low[system] = max(low[system], reached[system])
    return pieces

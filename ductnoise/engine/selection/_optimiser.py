"""Runs the search in ever longer rounds, so that there is a best answer and a bound whenever time runs out."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ductnoise.acoustics.bands import Indexes
from ductnoise.engine.selection._answer import Answer, Deadline, just_below
from ductnoise.engine.selection._bounds import tighten, without_dominated
from ductnoise.engine.selection._greedy import room_by_room
from ductnoise.engine.selection._groups import Groups
from ductnoise.engine.selection._problem import Problem
from ductnoise.engine.selection._search import advance, solve

_FIRST_TURN_S = 2.0


def optimise(
    problem: Problem,
    deadline: Deadline,
    *,
    gap: float = 0,
    start: Indexes | None = None,
    report: Callable[[Answer], None] = lambda answer: None,
) -> Answer:
    """The best choice found by the deadline, or as soon as one is proven within `gap` of the optimum.

    If the answer is complete and has no choice, none passes. `start` is a choice known to pass.
    """
    envelope = tighten(problem)
    envelope = envelope and tighten(without_dominated(envelope))
    if envelope is None:
        return Answer(np.inf)
    groups, problem = Groups(envelope), envelope.problem
    best = Answer(0) if start is None else Answer(0, start, problem.value(start))
    turn_s, last_mended = _FIRST_TURN_S, Deadline.after(_FIRST_TURN_S)
    while True:
        for waiting, group in reversed(list(enumerate(reversed(groups.pending), start=1))):
            advance(
                groups,
                group,
                np.inf,
                deadline.within(min(turn_s, 0.8 * deadline.seconds_left / waiting + 0.01)),
            )
            if group.complete and group.choice is None:
                return Answer(np.inf)
            report(Answer(groups.bound, best.choice, best.value, complete=False))
        unfinished = bool(groups.pending)
        if problem.passes(groups.choice):
            best = _better(problem, best, groups.choice.copy())
            if not unfinished:
                return Answer(best.value, best.choice, best.value)
        else:
            groups.join_conflicts()
            if unfinished or last_mended.passed or deadline.passed:
                best = _mended(problem, best, groups.choice, deadline.within(turn_s))
                last_mended = Deadline.after(turn_s)
        proven = groups.bound >= just_below(best.value)
        if proven or deadline.passed or groups.bound >= best.value * (1 - gap):
            return Answer(min(groups.bound, best.value), best.choice, best.value, proven)
        turn_s *= 4 if unfinished else 1


def _better(problem: Problem, best: Answer, choice: Indexes) -> Answer:
    value = problem.value(choice)
    return Answer(0, choice, value) if value < best.value else best


def _mended(problem: Problem, best: Answer, failing: Indexes, deadline: Deadline) -> Answer:
    """Make a choice pass by hand, then choose each system afresh with the others held."""
    choice = room_by_room(problem, failing, Deadline.after(max(deadline.seconds_left, 0.5)))
    if not problem.passes(choice):
        return best
    for system in np.unique(problem.system):
        held = np.flatnonzero(problem.system != system)
        better = solve(problem.only(held, choice[held]), just_below(problem.value(choice)), deadline).choice
        choice = choice if better is None else better
    return _better(problem, best, choice)


def can_pass(problem: Problem, deadline: Deadline) -> bool | None:
    """Whether any choice passes; None if time ran out first."""
    if problem.passes(room_by_room(problem, problem.cheapest(), deadline.within(0.02))):
        return True
    answer = optimise(replace(problem, cost=np.zeros_like(problem.cost)), deadline)
    return True if answer.choice is not None else False if answer.complete else None

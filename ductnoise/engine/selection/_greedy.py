"""Choosing room by room, as one would by hand. It proves nothing, and serves until the search does better."""

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats, Indexes
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.selection._answer import Deadline
from ductnoise.engine.selection._problem import Problem

_PA_PER_DB = 5.0  # how an excess of pressure weighs against one of sound
_FAIR_SHARE = 0.1
_MOST_ROUNDS = 4
_SPARING_PER_PA = 1e-3
_FAILING_DB = 0.05  # so that ending a failure counts for more than merely shrinking it


def room_by_room(problem: Problem, start: Indexes, deadline: Deadline) -> Indexes:
    """Take the worst failure and make the cheapest single change that ends it, or else the best for the money.

    The result may still fail.
    """
    choice, state = start.copy(), _State(problem, start)
    stuck = np.zeros(len(state.excess), dtype=bool)  # failures that had no move are tried last
    while not deadline.passed:
        move = None
        for failure in np.lexsort((-state.excess, stuck)).tolist():
            if state.excess[failure] and (move := state.best_move(failure)):
                break
            stuck[failure] |= state.excess[failure] > 0
        if move is None:
            break
        choice[problem.passes_of(move[0])] = move[1]
        before, state = state, _State(problem, choice.copy())
        if state.excess.sum() >= before.excess.sum():  # a move's estimate leaves out loops
            break
    return choice


def nearest_to_passing(stricter: Problem, problem: Problem, start: Indexes, deadline: Deadline) -> Indexes:
    """From a choice that passes `problem`, change one slot at a time to fail `stricter` by as little as can be."""
    choice = start.copy()
    for _ in range(_MOST_ROUNDS):
        before = choice.copy()
        for slot in problem.free.tolist():
            if deadline.passed:
                return choice
            passes = problem.allowed[slot] & ~_State(problem, choice).outcomes(slot).any(axis=1)
            excess = (_State(stricter, choice).outcomes(slot) ** 2).sum(axis=1)
            # Of two that do alike, the one that leaves more of the pressure budget to the other slots.
            score = np.where(passes, excess + _SPARING_PER_PA * problem.drop_pa[slot].max(axis=1), np.inf)
            changed = choice.copy()
            changed[problem.passes_of(slot)] = score.argmin()
            if problem.passes(changed):
                choice = changed
        if (choice == before).all():
            break
    return choice


class _State:
    """A choice, with the excess of each listener and then of each route."""

    def __init__(self, problem: Problem, choice: Indexes) -> None:
        self.problem, self.choice = problem, choice
        self.leaving = problem.leaving_with(choice)
        self.heard, self.entering = problem.heard(self.leaving), problem.entering(self.leaving)
        self.influence: Floats = problem.influence(problem.of(problem.gain, choice))
        self.spare_pa = problem.routes.spare_pa(problem.of(problem.drop_pa, choice))
        self.excess = _excess(problem.limits.load(self.heard), self.spare_pa)
        self.touches: Flags = np.vstack([self.influence.any(axis=0), problem.routes.slots > 0])
        for twin in np.flatnonzero(~problem.leads):
            self.touches[:, problem.leader[twin]] |= self.touches[:, twin]
        self._outcomes: dict[int, Floats] = {}

    def outcomes(self, slot: int) -> Floats:
        """(options, listeners and routes): the excesses with each option in the slot."""
        if slot not in self._outcomes:
            problem, rows = self.problem, self.touches[: len(self.heard), slot]
            heard = self.heard[rows]
            for each in problem.passes_of(slot):
                change = problem.gain[each] * self.entering[each] + problem.noise[each] - self.leaving[each]
                heard = heard + change[:, np.newaxis] * self.influence[:, rows, each].T
            harder = problem.drop_pa[slot] - problem.drop_pa[slot, self.choice[slot]]
            spare_pa = self.spare_pa - harder[:, problem.routes.case] * problem.routes.slots[:, slot]
            outcomes = self._outcomes[slot] = np.tile(self.excess, (len(heard), 1))
            changed = np.concatenate([rows, np.ones(len(self.spare_pa), dtype=bool)])
            outcomes[:, changed] = _excess(problem.limits.take(rows).load(np.maximum(heard, 0)), spare_pa)
        return self._outcomes[slot]

    def best_move(self, failure: int) -> tuple[int, int] | None:
        problem, excess, moves = self.problem, self.excess, []
        for slot in problem.free[self.touches[failure, problem.free]].tolist():
            outcomes = self.outcomes(slot)
            gained = excess[failure] - outcomes[:, failure]
            helps = problem.allowed[slot] & (gained > 1e-6) & (outcomes.sum(axis=1) < excess.sum() - 1e-6)
            harms = np.asarray((outcomes[:, excess == 0] > 0).any(axis=1))
            dearer = problem.cost[slot] - problem.cost[slot, self.choice[slot]]
            for option in np.flatnonzero(helps).tolist():
                # 0 ends the failure, 1 takes a fair share off it, and 2 is a last resort.
                rank = int(outcomes[option, failure] > 0) + int(
                    gained[option] < _FAIR_SHARE * excess[failure]
                )
                price = dearer[option] / gained[option] if rank else dearer[option]
                moves.append((bool(harms[option]), rank, float(price), slot, option))
        return min(moves)[3:] if moves else None


def _excess(load: Floats, spare_pa: Floats) -> Floats:
    over = np.concatenate([to_db(np.maximum(load, 1)), np.maximum(-spare_pa, 0) / _PA_PER_DB], axis=-1)
    return np.where(over > 0, over + _FAILING_DB, 0)

"""The choice as a linear programme in whole numbers, with a variable for each state of a forest of slots."""

from typing import Any

import numpy as np

from ductnoise.acoustics.bands import Floats, Indexes
from ductnoise.engine.selection._answer import Deadline
from ductnoise.engine.selection._bounds import Envelope
from ductnoise.engine.selection._forest import States
from ductnoise.engine.selection._limits import WEIGHTS, by_scenario

_FAINT = 1e-5  # of a limit; leaving out what adds less only relaxes it
_PA_PER_UNIT = 100  # brings routes to the scale of the other rows
_MAX_PRICING_ROUNDS = 200
_NO_STATE = 1e30  # finite, so that it can be added and taken away again


class Programme:
    """Minimise `costs` · x with `loads` · x ≤ `slack`, each slot being in one state that goes with its feeder's.

    x has a 0 or 1 for each state. A row of `loads` is one limit, and its `slack` is what is left of that limit with
    every slot at its quietest.
    """

    def __init__(self, envelope: Envelope, feeder: dict[int, int], states: dict[int, States]) -> None:
        self.problem, self.feeder, self.states = envelope.problem, feeder, states
        sizes = [len(each.option) for each in states.values()]
        ends = np.cumsum(sizes).tolist()
        self.span = {
            slot: slice(end - size, end) for slot, size, end in zip(states, sizes, ends, strict=True)
        }
        self.slots = np.repeat(list(states), sizes)
        self.options = np.concatenate([each.option for each in states.values()])
        self.costs = self.problem.cost[self.slots, self.options]
        self.scale = 1e4 / (self.costs.max() or 1e4)  # HiGHS's tolerances are absolute
        self.loads, self.slack = self._limits(envelope)

    def choice(self, taken: Indexes) -> Indexes:
        return self.options[taken][np.argsort(self.slots[taken])]

    def solve(self, among: Indexes, deadline: Deadline) -> Any:
        """HiGHS's result with only some of the variables, its objective multiplied by `scale`."""
        from scipy.optimize import Bounds, LinearConstraint, milp

        links, totals = self._one_state_each()
        # With twins, presolving takes far longer than solving, and ignores the time limit.
        return milp(
            self.costs[among] * self.scale,
            integrality=np.ones(len(among), dtype=np.intp),
            bounds=Bounds(0, 1),
            constraints=[
                LinearConstraint(links[:, among], totals, totals),
                LinearConstraint(self.loads[:, among], -np.inf, self.slack),
            ],
            options={
                "time_limit": deadline.seconds_left,
                "mip_rel_gap": 0,
                "presolve": bool(self.problem.leads.all()),
            },
        )

    def least_values(self, deadline: Deadline) -> tuple[Floats, Indexes]:
        """For each state, a lower bound on any passing choice that has it; and the states of the least bound.

        Put any price on each limit and let twins go their own way, and the trees no longer affect each other:
        Lagrange's relaxation. The best prices are those of
        a small programme that mixes the trees' answers so far (Dantzig and Wolfe).
        """
        from scipy.optimize import linprog

        root: dict[int, int] = {}
        for slot, upstream in self.feeder.items():
            root[slot] = root.get(upstream, slot)
        trees = np.array(list(root.values())) == np.unique(list(root.values()))[:, np.newaxis]
        prices = np.zeros(len(self.slack))
        best_prices, best_bound = prices, -np.inf
        # The first columns let any limit be bought off, dearly, so that the mixing always has a solution.
        costs, loads = [np.full(len(prices), 1e8)], [-np.eye(len(prices))]
        for rounds in range(1, _MAX_PRICING_ROUNDS):
            values, taken = self._priced(prices)
            if values.min() > best_bound:
                best_prices, best_bound = prices, values.min()
            costs.append(trees @ self.costs[taken] * self.scale)
            loads.append(self.loads[:, taken] @ trees.T)
            mixing = np.hstack([np.zeros((len(trees), len(prices))), *[np.eye(len(trees))] * rounds])
            mix = linprog(np.concatenate(costs), np.hstack(loads), self.slack, mixing, np.ones(len(trees)))
            if (
                mix.status
                or deadline.passed
                or (mix.fun or 0) / self.scale - best_bound <= 1e-4 * abs(best_bound)
            ):
                break
            prices = np.maximum(-mix.ineqlin.marginals, 0) / self.scale
        return self._priced(best_prices)

    def _priced(self, prices: Floats) -> tuple[Floats, Indexes]:
        """With a price on each limit: the least total of a choice that has each state, and the cheapest choice.

        Only feeders tie the slots together now, so two passes over the forest find both. The first goes from the
        leaves to the roots and totals what lies below each state. The second returns, adding to the cheapest total
        what it costs extra to pass through each state.
        """
        subtree, cheapest_below = self._subtree_costs(prices)
        roots = [slot for slot, upstream in self.feeder.items() if upstream < 0]
        least_total = sum(cheapest_below[root][0] for root in roots) - prices @ self.slack
        totals, taken = np.empty_like(subtree), {-1: 0}
        for slot, upstream in self.feeder.items():
            feeding_state, span = self.states[slot].upstream, self.span[slot]
            extra = subtree[span] - cheapest_below[slot][feeding_state]
            totals[span] = extra + (
                totals[self.span[upstream]][feeding_state] if upstream >= 0 else least_total
            )
            taken[slot] = int(np.where(feeding_state == taken[upstream], extra, np.inf).argmin())
        return totals, np.array([span.start + taken[slot] for slot, span in self.span.items()])

    def _subtree_costs(self, prices: Floats) -> tuple[Floats, dict[int, Floats]]:
        """Each state's priced cost, together with the cheapest states of all the slots that it feeds.

        Also, for each slot, the least of these under each state of its feeder. A root has one such entry.
        """
        subtree = self.costs + prices @ self.loads
        cheapest: dict[int, Floats] = {}
        for slot, upstream in reversed(self.feeder.items()):
            cheapest[slot] = np.full(len(self.states[upstream].option) if upstream >= 0 else 1, _NO_STATE)
            np.minimum.at(cheapest[slot], self.states[slot].upstream, subtree[self.span[slot]])
            if upstream >= 0:
                subtree[self.span[upstream]] += cheapest[slot]
        return subtree, cheapest

    def _one_state_each(self) -> tuple[Any, list[float]]:
        from scipy.sparse import csc_array

        rows, columns, signs, totals = [], [], [], list[float]()
        numbers = np.arange(len(self.costs))
        for slot, upstream in self.feeder.items():
            own, before = numbers[self.span[slot]], numbers[self.span.get(upstream, slice(0))]
            rows += [len(totals) + self.states[slot].upstream, len(totals) + np.arange(len(before))]
            columns += [own, before]
            signs += [np.ones(len(own)), -np.ones(len(before))]
            totals += [0] * len(before) if upstream >= 0 else [1]
        for twin in np.flatnonzero(~self.problem.leads).tolist():  # it takes an option if its leader does
            for slot, sign in ((twin, 1.0), (int(self.problem.leader[twin]), -1.0)):
                rows.append(len(totals) + self.states[slot].option)
                columns.append(numbers[self.span[slot]])
                signs.append(np.full(len(columns[-1]), sign))
            totals += [0] * self.problem.allowed.shape[1]
        entries = np.concatenate(signs), (np.concatenate(rows), np.concatenate(columns))
        return csc_array(entries, shape=(len(totals), len(numbers))), totals

    def _limits(self, envelope: Envelope) -> tuple[Any, Floats]:
        """Each band, weighted sum and route that the states could take over its limit, scaled to that limit."""
        from scipy.sparse import csc_array, hstack

        problem = self.problem
        limits, routes = problem.limits, problem.routes
        quietest = problem.heard(envelope.least_out)
        most = np.array([self.states[slot].extra.max(axis=0) for slot in range(problem.size)])
        loudest = problem.heard(envelope.least_out + most)
        listener, column = np.nonzero(loudest > limits.bands)
        summing, scenario, weighting = np.nonzero(by_scenario(loudest) @ WEIGHTS.T > limits.weighted)
        # (rows, columns): what a unit of energy in each column adds to a row.
        weights = np.zeros((len(listener) + len(summing), loudest.shape[1]))
        weights[np.arange(len(listener)), column] = 1 / limits.bands[listener, column]
        by_scenario(weights)[len(listener) + np.arange(len(summing)), scenario] = (
            WEIGHTS[weighting] / limits.weighted[summing, scenario, weighting, np.newaxis]
        )
        listener = np.concatenate([listener, summing])
        # A route that is one line of feeders was held to its budget when the states were listed.
        budgeted = np.array([not self._is_one_line(route) for route in routes.slots], dtype=bool)
        budgeted &= np.isfinite(routes.budget_pa[routes.case, routes.system])
        blocks = []
        for slot, states in self.states.items():
            sound = (weights * problem.reach[:, listener, slot].T) @ states.extra.T
            pressure = (
                routes.slots[budgeted, slot, np.newaxis]
                * problem.drop_pa[slot, states.option].T[routes.case[budgeted]]
            )
            blocks.append(csc_array(np.vstack([sound * (sound > _FAINT), pressure / _PA_PER_UNIT])))
        slack = 1 - (weights * quietest[listener]).sum(axis=1)
        spare_pa = routes.spare_pa(np.zeros_like(problem.drop_pa[:, 0]))[budgeted]
        return hstack(blocks, format="csc"), np.concatenate([slack, spare_pa / _PA_PER_UNIT])

    def _is_one_line(self, route: Floats) -> bool:
        on = [slot for slot in self.feeder if route[slot]]
        return [self.feeder[slot] for slot in on[1:]] == on[:-1]

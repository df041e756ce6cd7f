"""From the engine's graph to the gains between slots and listeners."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ductnoise.acoustics.bands import Floats, Indexes
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.build.effects import Effects
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.selection._problem import Routes
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.solve.solver import Solver

_COLUMNS_AT_ONCE = 32


class Reduction:
    """The graph with every slot stopped up. It takes over `solution`, whose slots must be empty."""

    def __init__(self, solution: Solution, elements: Indexes) -> None:
        graph = solution.graph
        slot_at = {element: slot for slot, element in enumerate(elements.tolist())}
        again = [graph.links[node] for node, element in graph.retraced.items() if element in slot_at]
        leaders = [*range(len(elements)), *(slot_at[graph.retraced[link.node]] for link in again)]
        self.leader = np.array(leaders, dtype=np.intp)
        inlets = np.array([*graph.entering(0) + elements, *(link.start for link in again)], dtype=np.intp)
        outlets = np.array([*graph.leaving(0) + elements, *(link.node for link in again)], dtype=np.intp)
        inlet_gain = np.vstack([np.ones((len(elements), 8)), *(to_power(-link.loss_db) for link in again)])
        graph.effects.loss_db[elements] = np.inf
        for link in again:
            graph.links[link.node] = replace(link, loss_db=np.full(8, np.inf))
        self.solver = Solver(graph)
        self.power = self.solver.powers()
        arrivals = np.unique(np.array([arrival.node for arrival in graph.arrivals], dtype=np.intp))
        watched = np.concatenate([inlets, arrivals])
        self._row = {node: len(inlets) + row for row, node in enumerate(arrivals.tolist())}
        self._response = np.zeros((8, len(watched), len(outlets)))
        for start in range(0, len(outlets), _COLUMNS_AT_ONCE):
            some = outlets[start : start + _COLUMNS_AT_ONCE]
            injected = np.zeros((graph.size, len(some)), order="F")
            injected[some, np.arange(len(some))] = 1
            for band in range(8):
                self._response[band, :, start : start + len(some)] = self.solver.spread(band, injected)[
                    watched
                ]
        self.feed = self.power[inlets] * inlet_gain
        self.between = self._response[:, : len(inlets)] * inlet_gain.T[..., np.newaxis]

    def hear(self, hearings: Sequence[Hearing]) -> tuple[Floats, Floats]:
        """A problem's `floor` and `reach` for some listeners."""
        reach = np.zeros((8, len(hearings), self._response.shape[2]))
        for row, hearing in enumerate(hearings):
            response = self._response[:, [self._row[node] for node in hearing.nodes]]
            reach[:, row] = np.einsum("ab,bas->bs", hearing.gains, response)
        return np.reshape([hearing.heard(self.power) for hearing in hearings], (-1, 8)), reach


def routes_of(effects: Effects, elements: Indexes, size: int, default_budget_pa: float | None) -> Routes:
    """Routes that pass the same slots are one, with the most that their other silencers take."""
    network = effects.network
    slot_at = {element: slot for slot, element in enumerate(elements.tolist())}
    is_fixed = np.array([part.kind_key == "silencer" for part in network.elements], dtype=bool)
    is_fixed[elements] = False
    fixed_pa = network.along_routes(np.nan_to_num(effects.drop_pa) * is_fixed)
    passed: dict[int, tuple[int, ...]] = {-1: ()}
    worst: dict[tuple[int, tuple[int, ...]], float] = {}
    for i in network.order:
        passed[i] = passed[network.parents[i]] + ((slot_at[i],) if i in slot_at else ())
        if not network.children[i]:
            key = int(network.system_of[i]), passed[i]
            worst[key] = max(worst.get(key, 0.0), fixed_pa[i])
    on = np.zeros((len(worst), size))
    for row, (_, slots) in enumerate(worst):
        on[row, list(slots)] = 1
    stated = [system.max_silencer_drop_pa for system in network.systems]
    budgets = np.array([default_budget_pa if pa is None else pa for pa in stated], dtype=np.float64)
    return Routes(
        on,
        np.array(list(worst.values())),
        np.array([system for system, _ in worst], dtype=np.intp),
        np.where(np.isnan(budgets), np.inf, budgets),
        np.zeros(len(budgets)),
    )

"""From the engine's graphs, one for each scenario, to the gains between slots and listeners."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ductnoise.acoustics.bands import Floats, Indexes
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.build.effects import Effects
from ductnoise.engine.build.graph import Graph, Link
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.selection._problem import Routes
from ductnoise.engine.selection._scenarios import Audience, Scenario
from ductnoise.engine.solve.solver import Solver

_COLUMNS_AT_ONCE = 32
Twin = tuple[int, int]  # a slot, and which of crosstalk's passes through it this is


def twins_of(scenarios: Sequence[Scenario], elements: Indexes) -> list[Twin]:
    return sorted({twin for each in scenarios for twin in _retracing(each.solution.graph, elements)})


def _retracing(graph: Graph, elements: Indexes) -> dict[Twin, Link]:
    slot_at = {element: slot for slot, element in enumerate(elements.tolist())}
    passes, links = Counter[int](), {}
    for node, element in graph.retraced.items():
        if element in slot_at:
            links[slot_at[element], passes[element]] = graph.links[node]
            passes[element] += 1
    return links


class Reduction:
    """The graphs with every slot stopped up. It takes over the scenarios' solutions, whose slots must be empty."""

    def __init__(self, scenarios: Sequence[Scenario], elements: Indexes, twins: Sequence[Twin]) -> None:
        self.leader = np.array([*range(len(elements)), *(slot for slot, _ in twins)], dtype=np.intp)
        self.graphs = [_Stopped(each.solution.graph, elements, twins) for each in scenarios]
        self.feed = np.hstack([graph.feed for graph in self.graphs])
        self.between = np.concatenate([graph.between for graph in self.graphs])

    def hear(self, audience: Audience) -> tuple[Floats, Floats]:
        """A problem's `floor` and `reach`."""
        rows = len(audience.hearings)
        heard = [graph.hear(audience.in_scenario(c), rows) for c, graph in enumerate(self.graphs)]
        return np.hstack([floor for floor, _ in heard]), np.concatenate([reach for _, reach in heard])


class _Stopped:
    """One scenario's graph. A twin that only other scenarios have is neither fed nor heard."""

    def __init__(self, graph: Graph, elements: Indexes, twins: Sequence[Twin]) -> None:
        links, size = _retracing(graph, elements), len(elements) + len(twins)
        again = {len(elements) + k: links[twin] for k, twin in enumerate(twins) if twin in links}
        present = np.array([*range(len(elements)), *again], dtype=np.intp)
        inlets, outlets, inlet_gain = np.zeros(size, np.intp), np.zeros(size, np.intp), np.zeros((size, 8))
        inlets[present] = [*graph.entering(0) + elements, *(link.start or 0 for link in again.values())]
        outlets[present] = [*graph.leaving(0) + elements, *(link.node for link in again.values())]
        inlet_gain[: len(elements)] = 1
        for slot, link in again.items():
            inlet_gain[slot] = to_power(-link.loss_db)
            graph.links[link.node] = replace(link, loss_db=np.full(8, np.inf))
        graph.effects.loss_db[elements] = np.inf  # only now, as a link's loss may be a view of these rows
        self.solver = Solver(graph)
        self.power = self.solver.powers()
        speech = [arrival for probe in graph.probes for arrival in probe.arrivals]
        arrivals = np.unique(np.array([each.node for each in (*graph.arrivals, *speech)], dtype=np.intp))
        watched = np.concatenate([inlets, arrivals])
        self._row = {node: size + row for row, node in enumerate(arrivals.tolist())}
        self._response = np.zeros((8, len(watched), size))
        for start in range(0, len(present), _COLUMNS_AT_ONCE):
            some = present[start : start + _COLUMNS_AT_ONCE]
            injected = np.zeros((graph.size, len(some)), order="F")
            injected[outlets[some], np.arange(len(some))] = 1
            for band in range(8):
                self._response[band][:, some] = self.solver.spread(band, injected)[watched]
        self.feed = self.power[inlets] * inlet_gain
        self.between = self._response[:, :size] * inlet_gain.T[..., np.newaxis]

    def hear(self, hearings: Mapping[int, Hearing], rows: int) -> tuple[Floats, Floats]:
        floor, reach = np.zeros((rows, 8)), np.zeros((8, rows, self._response.shape[2]))
        for row, hearing in hearings.items():
            response = self._response[:, [self._row[node] for node in hearing.nodes]]
            floor[row] = hearing.heard(self.power)
            reach[:, row] = np.einsum("ab,bas->bs", hearing.gains, response)
        return floor, reach


def routes_of(
    cases: Sequence[Scenario], elements: Indexes, size: int, default_budget_pa: float | None
) -> Routes:
    """Each case's routes and budgets, for a problem of `size` slots."""
    worst = {
        (c, *route): fixed_pa
        for c, case in enumerate(cases)
        for route, fixed_pa in _fixed_drops_pa(case.solution.effects, elements).items()
    }
    on = np.zeros((len(worst), size))
    for row, (_, _, slots) in enumerate(worst):
        on[row, list(slots)] = 1
    stated = [[system.max_silencer_drop_pa for system in case.solution.network.systems] for case in cases]
    budgets = np.array(stated, dtype=np.float64)
    budgets[np.isnan(budgets)] = np.inf if default_budget_pa is None else default_budget_pa
    return Routes(
        on,
        np.array(list(worst.values())),
        np.array([case for case, _, _ in worst], dtype=np.intp),
        np.array([system for _, system, _ in worst], dtype=np.intp),
        budgets,
        np.zeros_like(budgets),
    )


def _fixed_drops_pa(effects: Effects, elements: Indexes) -> dict[tuple[int, tuple[int, ...]], float]:
    """Routes of a system that pass the same slots are one, with the most that their other silencers take."""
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
    return worst

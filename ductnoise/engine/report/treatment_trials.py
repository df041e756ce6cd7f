"""A solved design with one measure taken out, found without building its graph again.

The power x at the nodes obeys x = Gx + b. Taking a measure out changes only the few rows R of G and b that
belong to its part, by ΔG and Δb. With Z the power that a picowatt at each of those nodes gives everywhere,

    x' = x + Z c,  where  (I − ΔG Z) c = ΔG x + Δb

in each band. This is Woodbury's identity, and is exact.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ductnoise.acoustics.bands import Floats
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.solve.verdicts import Verdicts


class Trials:
    """`bare` is the same design as `treated`, without the measures of the `parts`, one for each at most."""

    def __init__(self, treated: Solution, bare: Solution, parts: Collection[str]) -> None:
        self._treated = treated
        self._starts, self._ends, gains = treated.solver.edges
        starts, ends, bare_gains = bare.graph.edges()
        self._is_alike = np.array_equal(starts, self._starts) and np.array_equal(ends, self._ends)
        self._nodes: dict[str, list[int]] = defaultdict(list)
        if self._is_alike:
            self._more_gain = bare_gains - gains
            self._more_power = bare.solver.injections - treated.solver.injections
            changed = np.asarray(self._more_power.any(axis=1))
            changed[ends[self._more_gain.any(axis=1)]] = True
            for node in np.flatnonzero(changed).tolist():
                self._nodes[self._cause(node, parts)].append(node)

    def _cause(self, node: int, parts: Collection[str]) -> str:
        """The node's own part, or else the nearest element before it that has a measure."""
        network, name = self._treated.network, self._treated.graph.part_at(node).id
        while name not in parts and name in network.index and network.parents[network.index[name]] >= 0:
            name = network.elements[network.parents[network.index[name]]].id
        return name

    def without(self, part: str) -> Verdicts | None:
        """None if there is no answer, as when sound would then gain power round a loop."""
        treated = self._treated
        if not self._is_alike:
            return None
        if not self._nodes[part]:
            return treated.verdicts
        if (power := self._power(self._nodes[part])) is None:
            return None
        listening = treated.listening.with_power(power)
        probes = [listening.probe_hearing(probe) for probe in treated.graph.probes]
        tried = replace(treated, power=power, listening=listening, probe_hearings=probes)
        return tried.with_site_criteria({}).verdicts

    def _power(self, nodes: list[int]) -> Floats | None:
        solver, power, count = self._treated.solver, self._treated.power.copy(), len(nodes)
        edges = np.flatnonzero(np.isin(self._ends, nodes))
        starts, rows = self._starts[edges], np.searchsorted(nodes, self._ends[edges])
        picowatts = np.zeros((len(power), count), order="F")
        picowatts[nodes, np.arange(count)] = 1
        for band in range(8):
            spread, more_gain = solver.spread(band, picowatts), np.zeros((count, len(edges)))
            more_gain[rows, np.arange(len(edges))] = self._more_gain[edges, band]
            loop = more_gain @ spread[starts]
            if np.abs(np.linalg.eigvals(loop)).max() >= 1:
                return None
            added = more_gain @ power[starts, band] + self._more_power[nodes, band]
            power[:, band] += spread @ np.linalg.solve(np.eye(count) - loop, added)
        return np.maximum(power, 0)

"""Slots that are chosen together.

Each group is solved with every other slot at its best, so the groups' optima add up to a lower bound. If their
choices also pass together, that is the optimum. If not, the groups to blame are joined. Couplings too weak to
change the answer, such as most walls, therefore cost nothing.
"""

from dataclasses import dataclass

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats, Indexes
from ductnoise.engine.selection._bounds import Envelope

_JOINING_SHARE = 0.25  # of the largest blame; it affects speed alone


@dataclass
class Group:
    slots: Indexes
    bound: float
    choice: Indexes | None = None
    value: float = np.inf
    complete: bool = False


class Groups:
    def __init__(self, envelope: Envelope) -> None:
        self.envelope = envelope
        self.problem = problem = envelope.problem
        self.choice = problem.cheapest()
        costs = problem.least(problem.cost)
        pressures = problem.routes.worth(problem.least(problem.drop_pa))
        priced = problem.routes.price.sum(axis=0)[problem.system] > 0
        self.members = []
        for slot in np.flatnonzero(problem.leads & ~priced).tolist():
            slots = problem.passes_of(slot)
            self.members.append(Group(slots, costs[slot], self.choice[slots], costs[slot], complete=True))
        # The price of a system's worst route cannot be shared out among its slots.
        for system in np.unique(problem.system[priced]):
            slots = np.flatnonzero(problem.system == system)
            self.members.append(Group(slots, costs[slots].sum() + pressures[system]))

    @property
    def bound(self) -> float:
        return float(sum(group.bound for group in self.members))

    @property
    def pending(self) -> list[Group]:
        return sorted((group for group in self.members if not group.complete), key=lambda g: len(g.slots))

    def join_conflicts(self) -> bool:
        """Join the finished groups whose choices fail together, and say whether there were any."""
        label = np.empty(self.problem.size, dtype=np.intp)
        for number, group in enumerate(self.members):
            label[group.slots] = number
        blame = self._blame() @ (label[:, np.newaxis] == np.arange(len(self.members)))
        finished = np.array([group.complete for group in self.members])
        joined, root = np.zeros(len(finished), dtype=bool), np.arange(len(finished))
        conflicts = _culprits(blame, finished)
        # Those within a system come first: they raise the bound cheaply, and may end the others.
        for culprits in [each for each in conflicts if self._within_a_system(each)] or conflicts:
            together = np.isin(root, root[culprits])
            root[together] = root[together].min()
            joined |= together
        if not joined.any() and finished.all():  # no pair is to blame, as when one slot hears itself
            joined[:], root[:] = True, 0
        members = [group for group, gone in zip(self.members, joined, strict=True) if not gone]
        for number in np.unique(root[joined]):
            parts = [self.members[each] for each in np.flatnonzero(root == number)]
            slots = np.sort(np.concatenate([part.slots for part in parts]))
            members.append(Group(slots, sum(part.bound for part in parts)))
        self.members = members
        return bool(joined.any())

    def _within_a_system(self, some: Flags) -> bool:
        systems = self.problem.system[np.concatenate([self.members[k].slots for k in np.flatnonzero(some)])]
        return bool((systems == systems[0]).all())

    def _blame(self) -> Floats:
        """(failures, slots): how much each slot's choice, set against its best, adds to each failure."""
        envelope, problem, choice = self.envelope, self.problem, self.choice
        gain, noise = problem.of(problem.gain, choice), problem.of(problem.noise, choice)
        leaving = problem.leaving(gain, noise)
        failing = problem.for_listeners(problem.limits.load(problem.heard(leaving)) > 1)
        # Two slots in series are to blame jointly: the first term lays it on one, the second on the other.
        upstream = failing.influence(gain) * problem.of(envelope.extra_out(), choice).T[:, np.newaxis]
        late = np.maximum(leaving - envelope.gain * problem.entering(leaving) - envelope.noise, 0)
        downstream = failing.influence(envelope.gain) * late.T[:, np.newaxis]
        weights = failing.limits.band_weights(failing.heard(leaving))
        sound = np.einsum("bls,lb->ls", upstream + downstream, weights)
        drops = problem.of(problem.drop_pa, choice)
        routes, harder = problem.routes, drops - problem.least(problem.drop_pa)
        over = routes.spare_pa(drops) < 0
        blame: Floats = np.vstack([sound, routes.slots[over] * harder.T[routes.case[over]]])
        blame[:, problem.allowed.sum(axis=1) == 1] = 0
        return blame


def _culprits(blame: Floats, finished: Flags) -> list[Flags]:
    """For each failure that finished groups cause together, the two or more that are most to blame."""
    if blame.shape[1] < 2:
        return []
    ranked = np.sort(blame, axis=1)
    least = np.maximum(np.minimum(_JOINING_SHARE * ranked[:, -1], ranked[:, -2]), 1e-300)
    distinct = {row.tobytes(): row for row in blame >= least[:, np.newaxis]}.values()
    return [culprits for culprits in distinct if culprits.sum() > 1 and finished[culprits].all()]

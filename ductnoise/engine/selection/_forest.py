"""Slots as a forest, each fed by at most one other.

A state is one option of a slot together with the options of the slots upstream. The power that leaves in each
state is a known number, so what is heard is linear in the states. Whatever else enters a slot is taken at its
least, which keeps this a relaxation.
"""

from dataclasses import dataclass

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats, Indexes
from ductnoise.engine.selection._bounds import Envelope

MAX_STATES = 150_000
_LEAST_FEED = 0.02  # of the power entering a slot; a weaker feed is taken at its least
_LEAST_HEARD = 0.1  # of a limit
_ROUNDING = 1e-9


@dataclass(frozen=True)
class States:
    """The states of one slot."""

    option: Indexes
    upstream: Indexes  # the state of the feeding slot; 0 for a root
    extra: Floats  # (states, columns) the power leaving, above the slot's least

    def take(self, kept: Flags) -> "States":
        return States(self.option[kept], self.upstream[kept], self.extra[kept])


def feeders(envelope: Envelope) -> dict[int, int]:
    """For each slot, the one that most varies what enters it, or -1. A slot comes after its feeder."""
    problem = envelope.problem
    swing = (envelope.most_out - envelope.least_out).T[:, np.newaxis, :]
    share = (problem.between * swing / np.maximum(envelope.least_in.T[..., np.newaxis], 1e-300)).max(axis=0)
    np.fill_diagonal(share, 0)
    if not problem.leads.all():
        # Twins tie the trees together, and HiGHS then copes only with few states. So where crosstalk matters
        # only it is followed from slot to slot, and elsewhere only the plant's noise.
        followed = loud if (loud := _loud_twins(envelope)).any() else problem.leads
        share *= np.outer(followed, followed)
    feeder = np.where(share.max(axis=1) > _LEAST_FEED, share.argmax(axis=1), -1).tolist()
    ordered: dict[int, int] = {}
    for slot in range(problem.size):
        chain: list[int] = []
        while slot >= 0 and slot not in ordered and slot not in chain:
            chain.append(slot)
            slot = feeder[slot]
        if slot in chain:
            feeder[chain[-1]] = -1  # a loop is cut
        ordered |= {each: feeder[each] for each in reversed(chain)}
    return ordered


def _loud_twins(envelope: Envelope) -> Flags:
    """The passes of crosstalk that could matter to a listener even with the plant at its quietest."""
    problem, leads = envelope.problem, envelope.problem.leads[:, np.newaxis]
    gain = np.where(leads, envelope.gain, problem.greatest(problem.gain))
    heard = problem.influence(gain).T * problem.leaving(gain, envelope.noise * leads)[:, np.newaxis]
    return np.asarray(~problem.leads & (problem.limits.load(heard).max(axis=1, initial=0) > _LEAST_HEARD))


def possible_states(envelope: Envelope, feeder: dict[int, int]) -> dict[int, States] | None:
    """Each slot's states, without those that fail with all else at its best. None if there are too many."""
    problem = envelope.problem
    quietest = problem.heard(envelope.least_out)
    least_pa = problem.least(problem.drop_pa)
    slack_pa = problem.routes.tightest_pa(problem.routes.spare_pa(least_pa))
    found: dict[int, States] = {}
    harder_pa: dict[int, Floats] = {}
    count = 0
    for slot, upstream in feeder.items():
        entering = envelope.least_in[[slot]]
        if upstream >= 0:
            entering = entering + found[upstream].extra * problem.between[:, slot, upstream]
        options = np.flatnonzero(problem.allowed[slot])
        if count + len(entering) * len(options) > MAX_STATES:
            return None
        before, option = np.repeat(np.arange(len(entering)), len(options)), np.tile(options, len(entering))
        leaving = problem.gain[slot, option] * entering[before] + problem.noise[slot, option]
        states = States(option, before, np.maximum(leaving - envelope.least_out[slot], 0))
        on_route = problem.routes.slots[:, slot] > 0
        in_series = upstream >= 0 and on_route.any() and problem.routes.slots[on_route, upstream].all()
        harder = (
            problem.drop_pa[slot, option] - least_pa[slot] + (harder_pa[upstream][before] if in_series else 0)
        )
        headroom = np.maximum(problem.limits.bands * (1 + _ROUNDING) - quietest, 1e-200)
        strain = (problem.reach[:, :, slot].T / headroom).max(axis=0, initial=0)
        kept = (states.extra * strain <= 1).all(axis=1) & (harder <= slack_pa[slot]).all(axis=1)
        found[slot], harder_pa[slot] = states.take(kept), harder[kept]
        count += int(kept.sum())
    return found

"""The selection as arrays, with everything between the slots reduced to gains.

A column is one band in one scenario. In each, with `entering` and `leaving` the power at the slots:

    entering = feed + between · leaving
    leaving  = gain[option] · entering + noise[option]
    heard    = floor + reach · leaving

Every term is positive, so more power anywhere never makes a listener quieter. All the bounds rest on that.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats, Indexes, floats
from ductnoise.engine.selection._limits import Limits

PRESSURE_LEEWAY_PA = 1e-7


@dataclass(frozen=True)
class Routes:
    """Each different set of silencers that air passes between a fan and an end, in each case."""

    slots: Floats  # (routes, slots) 1 where the slot is on the route
    fixed_pa: Floats  # (routes,) the drop of silencers that are not being chosen
    case: Indexes  # (routes,)
    system: Indexes  # (routes,)
    budget_pa: Floats  # (cases, systems)
    price: Floats  # (cases, systems) what a pascal on the system's worst route adds to the objective

    def drops_pa(self, slot_drops_pa: Floats) -> Floats:
        """Each route's total, from drops (…, slots, cases)."""
        in_every_case = slot_drops_pa.swapaxes(-1, -2) @ self.slots.T
        return np.asarray(self.fixed_pa + in_every_case[..., self.case, np.arange(len(self.case))])

    def spare_pa(self, slot_drops_pa: Floats) -> Floats:
        """Negative where a route is over its budget."""
        return self.budget_pa[self.case, self.system] + PRESSURE_LEEWAY_PA - self.drops_pa(slot_drops_pa)

    def worst_pa(self, slot_drops_pa: Floats) -> Floats:
        worst = np.zeros(self.price.shape)
        np.maximum.at(worst, (self.case, self.system), self.drops_pa(slot_drops_pa))
        return worst

    def worth(self, slot_drops_pa: Floats) -> Floats:
        """What each system's pressure adds to the objective."""
        if not self.price.any():
            return np.zeros(self.price.shape[1])
        return np.asarray((self.price * self.worst_pa(slot_drops_pa)).sum(axis=0))

    def tightest_pa(self, spare_pa: Floats) -> Floats:
        """(slots, cases): the least that is spare on any route through each slot."""
        through = np.where(self.slots > 0, spare_pa[:, np.newaxis], np.inf)
        cases = range(len(self.budget_pa))
        return np.column_stack([through[self.case == case].min(axis=0, initial=np.inf) for case in cases])


@dataclass(frozen=True)
class Problem:
    """A choice is an array with the index of one option for each slot. Option 0 leaves the slot empty."""

    allowed: Flags  # (slots, options)
    gain: Floats  # (slots, options, columns)
    noise: Floats  # (slots, options, columns)
    cost: Floats  # (slots, options)
    drop_pa: Floats  # (slots, options, cases)
    system: Indexes  # (slots,)
    feed: Floats  # (slots, columns)
    between: Floats  # (columns, slots, slots): to, from
    floor: Floats  # (listeners, columns)
    reach: Floats  # (columns, listeners, slots)
    limits: Limits
    routes: Routes
    # Crosstalk passes a silencer again. Each such pass is a further slot, a twin, without cost, noise or
    # pressure drop, that always has the option of the slot named here. Any other slot names itself.
    leader: Indexes

    def tied(self, choice: Indexes) -> Indexes:
        """A choice, or a stack of them, with each twin following its leader."""
        return choice[..., self.leader]

    def passes_of(self, slot: int) -> Indexes:
        """A slot and its twins."""
        return np.flatnonzero(self.leader == slot)

    @property
    def size(self) -> int:
        return len(self.allowed)

    @cached_property
    def leads(self) -> Flags:
        """The slots that are not twins."""
        return np.asarray(self.leader == np.arange(self.size))

    @cached_property
    def free(self) -> Indexes:
        """The slots that still have a choice of their own."""
        return np.flatnonzero(self.leads & (self.allowed.sum(axis=1) > 1))

    def agreed(self, allowed: Flags) -> Flags:
        """The options that a slot and all its twins allow."""
        if self.leads.all():
            return allowed
        common = allowed.copy()
        np.logical_and.at(common, self.leader, allowed)
        return common[self.leader]

    def least(self, values: Floats) -> Floats:
        """The least of a quantity (slots, options, …) over each slot's allowed options."""
        allowed = self.allowed if values.ndim == 2 else self.allowed[..., np.newaxis]
        lowest: Floats = np.where(allowed, values, np.inf).min(axis=1)
        return lowest

    def greatest(self, values: Floats) -> Floats:
        return -self.least(-values)

    def cheapest(self) -> Indexes:
        return self.tied(np.where(self.allowed, self.cost, np.inf).argmin(axis=1))

    def least_value(self) -> float:
        """A lower bound on the objective that takes no account of sound."""
        pressure = self.routes.worth(self.least(self.drop_pa)).sum() if self.routes.price.any() else 0
        return float(self.least(self.cost).sum() + pressure)

    def of(self, values: Floats, choice: Indexes) -> Floats:
        """The chosen options' entries in an array (slots, options, …), for one choice or a stack of them."""
        return values[np.arange(self.size), choice]

    def value(self, choice: Indexes) -> float:
        pressure = self.routes.worth(self.of(self.drop_pa, choice)).sum()
        return float(self.of(self.cost, choice).sum() + pressure)

    def entering(self, leaving: Floats) -> Floats:
        return self.feed + _times(self.between, leaving)

    def heard(self, leaving: Floats) -> Floats:
        return self.floor + _times(self.reach, leaving)

    def _system_matrix(self, gain: Floats) -> Floats:
        return np.eye(self.size) - gain.swapaxes(-1, -2)[..., np.newaxis] * self.between

    def leaving(self, gain: Floats, noise: Floats) -> Floats:
        """The power leaving slots that have these gains and noises (…, slots, columns)."""
        direct = gain * self.feed + noise
        if not self.between.any():
            return direct
        solved = np.linalg.solve(self._system_matrix(gain), direct.swapaxes(-1, -2)[..., np.newaxis])
        return floats(np.maximum(solved[..., 0].swapaxes(-1, -2), 0))

    def response(self, gain: Floats) -> Floats:
        """(columns, slots, slots): what leaves each slot for a unit added at the outlet of each."""
        return floats(np.maximum(np.linalg.inv(self._system_matrix(gain)), 0))

    def influence(self, gain: Floats) -> Floats:
        """(columns, listeners, slots): what is heard for each unit more that leaves a slot, by every way."""
        if not self.between.any():
            return self.reach
        response = self.response(gain)
        # Round a loop a slot hears itself; what leaves it includes that already.
        return self.reach @ (response / np.diagonal(response, axis1=1, axis2=2)[:, np.newaxis, :])

    def leaving_with(self, choice: Indexes) -> Floats:
        return self.leaving(self.of(self.gain, choice), self.of(self.noise, choice))

    def passes(self, choice: Indexes) -> Flags:
        """Whether a choice, or each of a stack, meets every criterion and pressure budget."""
        quiet = (self.limits.load(self.heard(self.leaving_with(choice))) <= 1).all(axis=-1)
        return np.asarray(quiet & (self.routes.spare_pa(self.of(self.drop_pa, choice)) >= 0).all(axis=-1))

    def only(self, slots: Indexes | int, options: Indexes | int) -> "Problem":
        """The problem with some slots decided."""
        allowed = self.allowed.copy()
        allowed[self.leader[slots]] = False
        allowed[self.leader[slots], options] = True
        return replace(self, allowed=allowed[self.leader])

    def for_listeners(self, rows: Indexes | Flags) -> "Problem":
        return replace(self, floor=self.floor[rows], reach=self.reach[:, rows], limits=self.limits.take(rows))

    def with_routes(self, **changes: Any) -> "Problem":
        return replace(self, routes=replace(self.routes, **changes))

    def heard_slots(self) -> Flags:
        """The slots whose choice can make any difference to the listeners."""
        heard = np.asarray(self.reach.any(axis=(0, 1)))
        while (more := self.between[:, heard].any(axis=(0, 1)) & ~heard).any():
            heard |= more
        return np.isin(self.leader, self.leader[heard])

    def part(self, slots: Indexes, gain: Floats, noise: Floats) -> "Problem":
        """The problem for some slots, in order, the others acting with `gain` and `noise` and their least drop."""
        others = np.ones(self.size, dtype=bool)
        others[slots] = False
        gain, noise = gain * others[:, np.newaxis], noise * others[:, np.newaxis]
        response = self.response(gain)
        steady = _times(response, gain * self.feed + noise)
        onward = response[:, :, slots]
        reach = self.reach @ onward
        listeners = np.flatnonzero(reach.any(axis=(0, 2)))
        routes, on = self.routes, self.routes.slots[:, slots]
        price = routes.price * np.isin(np.arange(routes.price.shape[1]), self.system[slots])
        kept = on.any(axis=1) | (price > 0)[routes.case, routes.system]
        fixed_pa = routes.drops_pa(self.least(self.drop_pa) * others[:, np.newaxis])
        return Problem(
            self.allowed[slots],
            self.gain[slots],
            self.noise[slots],
            self.cost[slots],
            self.drop_pa[slots],
            self.system[slots],
            self.entering(steady)[slots],
            self.between[:, slots] @ onward,
            self.heard(steady)[listeners],
            reach[:, listeners],
            self.limits.take(listeners),
            Routes(on[kept], fixed_pa[kept], routes.case[kept], routes.system[kept], routes.budget_pa, price),
            np.searchsorted(slots, self.leader[slots]),
        )


def _times(gains: Floats, power: Floats) -> Floats:
    """Gains (columns, to, from) applied to powers (…, from, columns)."""
    if power.ndim == 2:
        return (gains @ power.T[..., np.newaxis])[..., 0].T
    return (gains @ power.transpose(2, 1, 0)).transpose(2, 1, 0)

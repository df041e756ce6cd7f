"""A design, a request and a catalog, turned into a problem; and a choice turned back into a design."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import Flags, Indexes
from ductnoise.acoustics.criteria import Criterion
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.plain import Json
from ductnoise.engine.read.elements.silencer import Silencer
from ductnoise.engine.read.faults import DesignError, Fault, quoted
from ductnoise.engine.read.walk import items
from ductnoise.engine.selection._candidates import (
    Candidate,
    Product,
    candidate_remarks,
    gather_slots,
    options_listed,
)
from ductnoise.engine.selection._edits import raw_elements, slot_ids, with_fields, with_slots
from ductnoise.engine.selection._limits import Limits
from ductnoise.engine.selection._prices import cost_of, settle_basis
from ductnoise.engine.selection._problem import Problem
from ductnoise.engine.selection._proposals import proposed_places
from ductnoise.engine.selection._reduction import Reduction, routes_of
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.engine.selection._renewal import Current, renew
from ductnoise.engine.selection._request import Request
from ductnoise.engine.solve.solution import Solution, solve_design
from ductnoise.i18n import N_, Message, Quantity

MAX_SLOTS = 500
_MAX_PAIRS = 1_500_000  # of a slot and a listener; each takes eight numbers in several arrays


def solved(design: Json) -> Solution:
    solution = solve_design(design)
    if solution.faults:
        raise DesignError(solution.faults)
    return solution


class Brief:
    """Candidate k of a slot is option k + 1 of the problem. Row j of the problem is heard by `hearings[j]`.

    The problem takes an unknown pressure drop at its lower bound, 0. `unknown_drop` marks those options.
    """

    def __init__(
        self,
        design: Json,
        request: Request,
        catalog: Sequence[Mapping[str, Any]],
        *,
        current: Current | None = None,
        needs_costs: bool = True,
    ) -> None:
        self.request = request
        stated, products = solved(design), [Product.read(raw) for raw in catalog]
        self._check(stated)
        silencers = [part for part in stated.network.elements if isinstance(part, Silencer)]
        self.renewal = renew(design, silencers, products, current or {})
        self.design = design = self.renewal.design
        chosen = [part for part in silencers if part.chosen]
        bare = with_fields(design, {part.id: {"chosen": None} for part in chosen})
        solution = solved(bare) if chosen or self.renewal.renewed else stated
        self._stated = {part.id: part.chosen for part in chosen}
        places = proposed_places(solution, self.failing(solution)) if request.propose_slots else []
        self.proposed = slot_ids(design, places)
        self.bare = with_slots(bare, self.proposed)
        self.solution = solution = solved(self.bare) if places else solution
        self.slots = gather_slots(solution.network, products, request.max_length_mm)
        self.basis, price_remarks = settle_basis(self.slots, self._stated, needed=needs_costs)
        self.remarks = [*price_remarks, *candidate_remarks(self.slots, self.proposed), *self._remarks()]
        self.elements = np.array([slot.element for slot in self.slots], dtype=np.intp)
        self.hearings = list(self.listeners(solution))
        if len(self.slots) > MAX_SLOTS or len(self.slots) * len(self.hearings) > _MAX_PAIRS:
            message = Message(
                "Selection takes at most {slots} slots, and {pairs:,} pairs of a slot and a listener.",
                slots=MAX_SLOTS,
                pairs=_MAX_PAIRS,
            )
            raise DesignError([Fault("too_many", None, "systems", message)])
        self.reduction = Reduction(solution, self.elements)
        self.problem, self.unlocked, self.unknown_drop = self._problem()

    def failing(self, solution: Solution) -> list[int]:
        failing = np.flatnonzero(solution.verdicts.margin_db < 0).tolist()
        return [r for r in failing if solution.receivers[r].id not in self.request.leave_out]

    def listeners(self, solution: Solution) -> Iterator[Hearing]:
        rooms = solution.design.rooms
        for r, (receiver, criterion) in enumerate(zip(solution.receivers, solution.criteria, strict=True)):
            if criterion is None or receiver.id in self.request.leave_out:
                continue
            points = rooms[r].listeners_m if r < len(rooms) else []
            yield from [solution.listening.hearing(r, point) for point in points] or [solution.hearing(r)]

    def limits(self, hearings: Sequence[Hearing], margin_db: float | None = None) -> Limits:
        settings = self.solution.design.settings
        criteria = [criterion_of(hearing) for hearing in hearings]
        return Limits.of(
            criteria, settings.nc_table, settings.safety_margin_db if margin_db is None else margin_db
        )

    def add_listeners(self, points: Mapping[int, list[float]]) -> None:
        """Also hold some rooms, given by number, to their criteria at these points."""
        self.hearings += [self.solution.listening.hearing(r, point) for r, point in points.items()]
        floor, reach = self.reduction.hear(self.hearings)
        self.problem = replace(self.problem, floor=floor, reach=reach, limits=self.limits(self.hearings))

    def candidates(self, choice: Indexes) -> list[Candidate | None]:
        pairs = zip(self.slots, choice.tolist(), strict=False)
        return [slot.candidates[option - 1] if option else None for slot, option in pairs]

    def applied(self, choice: Indexes) -> Json:
        """The design with a choice made. A proposed slot that stays empty is not put in."""
        fields: dict[str, Json] = {}
        elements = raw_elements(self.bare)
        for slot, candidate in zip(self.slots, self.candidates(choice), strict=True):
            part = slot.part
            fields[part.id] = {"chosen": candidate and candidate.option.id}
            if candidate and candidate.from_catalog:
                fields[part.id]["options"] = [*items(elements[part.id], "options"), candidate.as_json()]
                if part.space_mm is None:  # so that the next run draws on the catalog again
                    fields[part.id]["space_mm"] = {}
        used = {place: name for place, name in self.proposed.items() if fields[name]["chosen"]}
        return with_fields(with_slots(self.design, used), fields)

    def _check(self, solution: Solution) -> None:
        faults = [
            Fault("unknown_room", None, "leave_out", Message("There is no room {room}.", room=quoted(name)))
            for name in self.request.leave_out
            if name not in solution.receiver_index
        ]
        message = Message(
            "Give the slot a length, so that its break-out does not depend on the option chosen."
        )
        faults += [
            Fault("missing", part.id, "length_m", message)
            for part in solution.network.elements
            if isinstance(part, Silencer) and part.is_slot and part.passes and not part.length_m
        ]
        if faults:
            raise DesignError(faults)

    def _remarks(self) -> Iterator[Remark]:
        if not self.slots:
            yield Remark("no_slots", Message("The design has no slots, so there is nothing to choose."))
        if left_out := [part for part in self.solution.receivers if part.id in self.request.leave_out]:
            yield Remark.naming("left_out", N_("Left out at your request: {names}."), left_out)
        if renewed := self.renewal.renewed:
            message = Message(
                "The catalog has changed since these were copied. Its current figures are used, and go into the "
                "design with your choice: {names}.",
                names=options_listed(renewed),
            )
            yield Remark("renewed", message, list(dict.fromkeys(part.id for part, _ in renewed)))
        if outdated := self.renewal.outdated:
            template = N_(
                "The catalog has changed since these were copied, but they are not being chosen and keep their old "
                "figures: {names}. Accept the catalog's update, then select again."
            )
            yield Remark.naming("outdated", template, outdated)
        yield from self._budget_remarks()

    def _budget_remarks(self) -> Iterator[Remark]:
        network, asked_pa = self.solution.network, self.request.default_budget_pa
        numbers = dict.fromkeys(network.system_of[slot.element] for slot in self.slots)
        systems = [network.systems[number] for number in numbers]
        unlimited = [system for system in systems if system.max_silencer_drop_pa is None]
        if asked_pa is None:
            if unlimited and self.request.objective == "cost":
                yield Remark.naming(
                    "no_budget", N_("No pressure budget limits the choice in: {names}."), unlimited
                )
            return
        budget = Quantity(asked_pa, "Pa")
        if unlimited:
            template = N_("A pressure budget of {budget} is assumed for: {names}.")
            yield Remark.naming("budget_assumed", template, unlimited, budget=budget)
        if own := [system for system in systems if system.max_silencer_drop_pa not in (None, asked_pa)]:
            names = listed(
                Message(
                    "{name} ({value})", name=system.title, value=Quantity(system.max_silencer_drop_pa, "Pa")
                )
                for system in own
            )
            message = Message(
                "The budget of {budget} does not apply to systems that state their own: {names}.",
                budget=budget,
                names=names,
            )
            yield Remark("own_budget", message, [system.id for system in own])

    def _problem(self) -> tuple[Problem, Flags, Flags]:
        shape = len(self.slots), 1 + max((len(slot.candidates) for slot in self.slots), default=0)
        loss_db, noise_db = np.zeros((*shape, 8)), np.full((*shape, 8), -np.inf)
        cost, drop_pa, usable = np.zeros(shape), np.zeros(shape), np.zeros(shape, dtype=bool)
        unknown_drop = np.zeros(shape, dtype=bool)
        usable[:, 0] = True
        for s, slot in enumerate(self.slots):
            for k, candidate in enumerate(slot.candidates, start=1):
                loss, noise = candidate.performance.loss, candidate.performance.noise
                price = cost_of(candidate, self.basis)
                loss_db[s, k] = loss.values if loss else 0
                noise_db[s, k] = noise.values if noise else -np.inf
                cost[s, k], usable[s, k] = price or 0, price is not None and candidate.misfit is None
                drop_pa[s, k], unknown_drop[s, k] = candidate.least_drop_pa, not candidate.knows_drop
        allowed = usable.copy()
        for s, slot in enumerate(self.slots):
            if slot.part.locked:
                allowed[s] = np.arange(shape[1]) == self.stated_option(s)
        network, reduction = self.solution.network, self.reduction
        leader = reduction.leader
        own = (leader == np.arange(len(leader)))[:, np.newaxis]
        problem = Problem(
            allowed[leader],
            to_power(-loss_db)[leader],
            to_power(noise_db)[leader] * own[..., np.newaxis],
            cost[leader] * own,
            drop_pa[leader] * own,
            network.system_of[self.elements][leader],
            reduction.feed,
            reduction.between,
            *reduction.hear(self.hearings),
            self.limits(self.hearings),
            routes_of(self.solution.effects, self.elements, len(leader), self.request.default_budget_pa),
            None if own.all() else leader,
        )
        return problem, (usable | allowed)[leader], unknown_drop[leader]

    def unknown_drops(self, choice: Indexes) -> list[int]:
        """The silencers, chosen or fixed, whose pressure drop is not known, as numbers of elements."""
        network = self.solution.network
        unknown = np.flatnonzero(np.isnan(self.solution.effects.drop_pa)).tolist()
        fixed = [i for i in unknown if isinstance(network.elements[i], Silencer)]
        chosen = self.unknown_drop[np.arange(len(self.slots)), choice[: len(self.slots)]]
        return sorted([*fixed, *self.elements[chosen].tolist()])

    @property
    def drop_counts(self) -> Flags:
        """For each system, whether its pressure drop has a part in the choice."""
        limited = np.isfinite(self.problem.routes.budget_pa) | (self.request.objective != "cost")
        return np.asarray(limited & np.isin(np.arange(len(limited)), self.problem.system))

    def stated_option(self, s: int) -> int:
        """The option that the design as given has in a slot."""
        slot = self.slots[s]
        chosen = self._stated.get(slot.part.id)
        return next((k for k, each in enumerate(slot.candidates, start=1) if each.option.id == chosen), 0)


def criterion_of(hearing: Hearing) -> Criterion:
    assert hearing.criterion is not None, "only receivers with a criterion are listened to"
    return hearing.criterion

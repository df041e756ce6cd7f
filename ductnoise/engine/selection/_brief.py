"""A design, a request and a catalog, turned into a problem; and a choice turned back into a design."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import Flags, Indexes
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.plain import Json
from ductnoise.engine.read.elements.silencer import Silencer
from ductnoise.engine.read.faults import DesignError, Fault, quoted
from ductnoise.engine.read.walk import items
from ductnoise.engine.selection._candidates import Candidate, candidate_remarks, gather_slots, options_listed
from ductnoise.engine.selection._edits import raw_elements, slot_ids, with_fields, with_slots
from ductnoise.engine.selection._overrides import kept_as_overridden
from ductnoise.engine.selection._prices import cost_of, settle_basis
from ductnoise.engine.selection._problem import Problem
from ductnoise.engine.selection._products import Product
from ductnoise.engine.selection._proposals import proposed_places
from ductnoise.engine.selection._reduction import Reduction, routes_of, twins_of
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.engine.selection._renewal import Current, renew
from ductnoise.engine.selection._request import Request
from ductnoise.engine.selection._scenarios import Audience, Scenario, running, solved
from ductnoise.i18n import N_, Message, Quantity

MAX_SLOTS = 500
_MAX_PAIRS = 1_500_000  # of a slot and a listener in a scenario; each takes eight numbers in several arrays


class Brief:
    """Candidate k of a slot is option k + 1 of the problem, whose rows are those of `audience`.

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
        stated, products = self.solved(design), [Product.read(raw) for raw in catalog]
        self._check(stated)
        drawn = stated[0].solution
        silencers = [part for part in drawn.network.elements if isinstance(part, Silencer)]
        open_slots = {part.id for part in silencers if part.is_slot and not part.locked}
        self._overridden = kept_as_overridden(drawn.design, open_slots)
        kept = {part.id for part in self._overridden}
        self.renewal = renew(design, silencers, products, current or {})
        self.design = design = self.renewal.design
        self._stated = {part.id: part.chosen for part in silencers if part.chosen and part.id not in kept}
        bare = with_fields(design, {name: {"chosen": None} for name in self._stated})
        scenarios = self.solved(bare) if self._stated or self.renewal.renewed else stated
        places = proposed_places(scenarios) if request.propose_slots else []
        self.proposed = slot_ids(design, places)
        self.bare = with_slots(bare, self.proposed)
        self.scenarios = scenarios = self.solved(self.bare) if places else scenarios
        self.cases, self.network = running(scenarios), scenarios[0].solution.network
        networks = [each.solution.network for each in scenarios]
        self.slots = gather_slots(networks, products, request.max_length_mm, kept)
        self.basis, price_remarks = settle_basis(self.slots, self._stated, needed=needs_costs)
        self.remarks = [*price_remarks, *candidate_remarks(self.slots, self.proposed), *self._remarks()]
        self.elements = np.array([slot.element for slot in self.slots], dtype=np.intp)
        self.audience, self.twins = Audience(scenarios), twins_of(scenarios, self.elements)
        self._check_size()
        self.reduction = Reduction(scenarios, self.elements, self.twins)
        self.problem, self.unlocked, self.unknown_drop = self._problem()

    def solved(self, design: Json) -> list[Scenario]:
        return solved(design, self.request.leave_out)

    def listen_again(self) -> None:
        """Take in the points that were added to the audience."""
        floor, reach = self.reduction.hear(self.audience)
        self.problem = replace(self.problem, floor=floor, reach=reach, limits=self.audience.limits())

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

    def _check(self, scenarios: Sequence[Scenario]) -> None:
        faults = [
            Fault("unknown_room", None, field, Message("There is no room {room}.", room=quoted(name)))
            for field in ("leave_out", "chances_pct")
            for name in getattr(self.request, field)
            if not any(name in each.solution.receiver_index for each in scenarios)
        ]
        message = Message(
            "Give the slot a length, so that its break-out does not depend on the option chosen."
        )
        without_length = {
            part.id: None
            for each in scenarios
            for part in each.solution.network.elements
            if isinstance(part, Silencer) and part.is_slot and part.passes and not part.length_m
        }
        if faults := faults + [Fault("missing", name, "length_m", message) for name in without_length]:
            raise DesignError(faults)

    def _check_size(self) -> None:
        size = len(self.slots) + len(self.twins)
        pairs = size * max(size, len(self.audience.hearings)) * len(self.scenarios)
        if len(self.slots) > MAX_SLOTS or pairs > _MAX_PAIRS:
            message = Message(
                "Selection takes at most {slots} slots, and {pairs:,} pairs of a slot and a listener over all cases.",
                slots=MAX_SLOTS,
                pairs=_MAX_PAIRS,
            )
            raise DesignError([Fault("too_many", None, "systems", message)])

    def _remarks(self) -> Iterator[Remark]:
        if not self.slots:
            yield Remark("no_slots", Message("The design has no slots, so there is nothing to choose."))
        if self.slots and len(self.cases) > 1:
            message = Message(
                "Criteria and pressure budgets are held in every case: {names}. A silencer's own figures are "
                "shown as drawn.",
                names=listed(case.title for case in self.cases),
            )
            yield Remark("cases", message, cases=[name for case in self.cases for name in case.ids])
        if self._overridden:
            template = N_("These locked slots are as each case has them, and are not in the total: {names}.")
            yield Remark.naming("overridden", template, self._overridden)
        receivers = (part for each in self.cases for part in each.solution.receivers)
        if left_out := [part for part in receivers if part.id in self.request.leave_out]:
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
        network, asked_pa = self.network, self.request.default_budget_pa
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
        spectra, columns = (*shape, len(self.scenarios), 8), (*shape, 8 * len(self.scenarios))
        loss_db, noise_db = np.zeros(spectra), np.full(spectra, -np.inf)
        cost, usable, drop_pa = np.zeros(shape), np.zeros(shape, dtype=bool), np.zeros(spectra[:-1])
        usable[:, 0] = True
        for s, slot in enumerate(self.slots):
            for k, candidate in enumerate(slot.candidates, start=1):
                price = cost_of(candidate, self.basis)
                cost[s, k], usable[s, k] = price or 0, price is not None and candidate.misfit is None
                for c, each in enumerate(candidate.performances):
                    loss_db[s, k, c] = each.loss.values if each.loss else 0
                    noise_db[s, k, c] = each.noise.values if each.noise else -np.inf
                    drop_pa[s, k, c] = each.drop_pa
        allowed = usable.copy()
        for s, slot in enumerate(self.slots):
            if slot.part.locked:
                allowed[s] = np.arange(shape[1]) == self.stated_option(s)
        reduction, leader = self.reduction, self.reduction.leader
        own = (leader == np.arange(len(leader)))[:, np.newaxis]
        problem = Problem(
            allowed[leader],
            to_power(-loss_db).reshape(columns)[leader],
            to_power(noise_db).reshape(columns)[leader] * own[..., np.newaxis],
            cost[leader] * own,
            np.nan_to_num(drop_pa[leader, :, : len(self.cases)]) * own[..., np.newaxis],
            self.network.system_of[self.elements][leader],
            reduction.feed,
            reduction.between,
            *reduction.hear(self.audience),
            self.audience.limits(),
            routes_of(self.cases, self.elements, len(leader), self.request.default_budget_pa),
            leader,
        )
        return problem, (usable | allowed)[leader], np.isnan(drop_pa.sum(axis=-1))[leader]

    def unknown_drops(self, choice: Indexes) -> list[int]:
        """The silencers, chosen or fixed, whose pressure drop is not known in some case, as numbers of elements."""
        unknown = np.isnan([case.solution.effects.drop_pa for case in self.cases]).any(axis=0)
        fixed = [
            i for i in np.flatnonzero(unknown).tolist() if isinstance(self.network.elements[i], Silencer)
        ]
        chosen = self.unknown_drop[np.arange(len(self.slots)), choice[: len(self.slots)]]
        return sorted([*fixed, *self.elements[chosen].tolist()])

    @property
    def drop_counts(self) -> Flags:
        """For each system, whether its pressure drop has a part in the choice."""
        limited = np.isfinite(self.problem.routes.budget_pa.min(axis=0)) | (self.request.objective != "cost")
        return np.asarray(limited & np.isin(np.arange(len(limited)), self.problem.system))

    def stated_choice(self) -> Indexes:
        return np.array([self.stated_option(s) for s in self.problem.leader.tolist()], dtype=np.intp)

    def stated_option(self, s: int) -> int:
        """The option that the design as given has in a slot."""
        slot = self.slots[s]
        chosen = self._stated.get(slot.part.id)
        return next((k for k, each in enumerate(slot.candidates, start=1) if each.option.id == chosen), 0)

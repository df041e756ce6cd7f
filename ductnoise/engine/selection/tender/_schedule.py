"""Specifying every slot together, and confirming the figures by the ordinary calculation."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats, Indexes
from ductnoise.engine.plain import Json
from ductnoise.engine.read.validation import read_design
from ductnoise.engine.report.treatment_crosstalk import between_unchecked_rooms
from ductnoise.engine.selection._answer import Deadline
from ductnoise.engine.selection._balance import imbalances
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._candidates import draws_on_catalog
from ductnoise.engine.selection._limits import LEEWAY_DB
from ductnoise.engine.selection._planner import Planner
from ductnoise.engine.selection._products import Product, generic_round_silencers, generic_splitters
from ductnoise.engine.selection._remarks import Remark
from ductnoise.engine.selection._request import Request
from ductnoise.engine.selection._scenarios import Scenario, solved
from ductnoise.engine.selection._specification import unknown_drops_in_series
from ductnoise.engine.selection.tender._lines import duty_of, place_of, types_of
from ductnoise.engine.selection.tender._sharing import LEAST_CEILING_DB, Shares, share_pressure, share_sound
from ductnoise.engine.selection.tender._slots import fitted, opened, silencers_of, tendered
from ductnoise.engine.selection.tender.records import TenderFigures, TenderSchedule
from ductnoise.engine.time_limit import check_time
from ductnoise.i18n import N_, Message

_MOST_CONFIRMATIONS = 12
_LEEWAY = 1.01 * (10 ** (LEEWAY_DB / 10) - 1)  # that limits give, which figures at the very edge must not use
_GUIDE_GAP_PCT = 5.0
_GUIDE_TIME_S = 20.0
_MOST_DROP_PA = 20_000  # that a design file takes
_KEPT_REMARKS = ("left_out", "budget_assumed", "own_budget")


def option_of(figures: TenderFigures | None, flow_m3h: float) -> Json | None:
    """The data of a silencer that does exactly what a line asks."""
    if figures is None:
        return None
    return {
        key: value
        for key, value in {**figures, "rated_flow_m3h": flow_m3h or None}.items()
        if value is not None
    }


def tender_schedule(
    design: Json,
    request: Request,
    catalog: Sequence[Mapping[str, Any]],
    *,
    all_silencers: bool,
    pulse: Callable[[], object],
) -> TenderSchedule:
    """`pulse` is called now and then, and may raise to stop the work."""
    checked, faults = read_design(design)
    if faults:
        solved(design)  # raises with every fault
    names = tendered(checked, all_silencers=all_silencers)
    request = request.model_copy(update={"gap_pct": _GUIDE_GAP_PCT})
    generic = [*generic_splitters(), *generic_round_silencers()]
    brief, guide = _guided(opened(design, names), request, generic, pulse)
    lines = _Lines(brief, names, guide, pulse)
    products = [Product.read(raw) for raw in (*catalog, *generic)]
    pairs = list(zip(lines.slots, lines.figures, strict=True))
    types = types_of(brief, [(slot, figures) for slot, figures in pairs if figures], products)
    reasons, doubts = list(lines.reasons()), list(lines.doubts())
    notes = [
        *lines.crosstalk_notes(),
        *lines.notes(),
        *(each for each in brief.remarks if each.code in _KEPT_REMARKS),
    ]
    if kept := [part for part in silencers_of(checked) if part.id not in names and part.data]:
        template = N_(
            "These silencers are not in the schedule, and are counted as the design has them: {names}."
        )
        notes.append(Remark.naming("kept", template, kept))
    if any(each["met_by"] != "product" for each in types):
        message = (
            Message("The silencers tried are the design's own, the catalog's and the generic ranges.")
            if catalog
            else Message("The silencers tried are the design's own and the generic ranges.")
        )
        notes.append(Remark("tried", message))
    summary = _summary(bool(names), bool(reasons), bool(doubts))
    warning = any(each.code == "dropped_unchecked" for each in notes) and Message(
        "It leaves out silencers that may be needed against crosstalk: see the notes."
    )
    return {
        "feasible": False if reasons else None if doubts else True,
        "summary": Message("{first} {second}", first=summary, second=warning) if warning else summary,
        "slots": {slot.part.id: figures for slot, figures in pairs},
        "types": types,
        "not_needed": [place_of(brief, slot) for slot, figures in pairs if not figures],
        "reasons": [remark.record() for remark in (*reasons, *doubts)],
        "notes": [remark.record() for remark in notes],
    }


def _summary(has_slots: bool, fails: bool, doubtful: bool) -> Message:
    if not has_slots:
        return Message("The design has no slot or silencer to specify.")
    if fails:
        return Message("Not ready for tender: no silencers in these places can make the design pass.")
    if doubtful:
        return Message("Not ready for tender: the calculation could not confirm these figures.")
    return Message(
        "With exactly these figures the design passes in every case, and no loss could be 1 dB lower."
    )


def _guided(
    design: Json, request: Request, generic: Sequence[Json], pulse: Callable[[], object]
) -> tuple[Brief, Indexes]:
    """The options that show how to share the work: those in place if they pass, or else a selection's.

    A firm's catalog takes no part, so that the figures depend on the design alone.
    """
    brief = Brief(design, request, [], needs_costs=False)
    if not brief.slots or brief.problem.passes(stated := brief.stated_choice()):
        return brief, brief.stated_choice()
    if any(draws_on_catalog(slot.part) for slot in brief.slots):
        pulse()
        brief = Brief(design, request, generic, needs_costs=False)

    def report(_answer: object) -> None:
        check_time()
        pulse()

    plan = Planner(brief, report).choose(Deadline.after(_GUIDE_TIME_S)).plan
    return brief, plan.choice if plan else stated


class _Lines:
    """The figures of the slots that are tendered, and `scenarios`: the design calculated with them."""

    def __init__(self, brief: Brief, names: list[str], guide: Indexes, pulse: Callable[[], object]) -> None:
        self.brief, self.guide = brief, guide
        self.numbers = np.flatnonzero([slot.part.id in names for slot in brief.slots])
        self.slots = [brief.slots[s] for s in self.numbers]
        self.figures: list[TenderFigures | None] = []
        self.unsure: list[str] = []  # lines whose share of a budget is not known
        self.capped: list[str] = []
        stricter: dict[str, float] = {}
        self.hopeless: set[str] = set()
        for _ in range(_MOST_CONFIRMATIONS):
            pulse()
            if self.slots:
                self._share(
                    np.reshape([1 + stricter.get(r.id, _LEEWAY) for r in brief.audience.receivers], (-1, 1))
                )
            data = {
                slot.part.id: option_of(figures, slot.duties[0].flow_m3h)
                for slot, figures in zip(self.slots, self.figures, strict=True)
            }
            self.scenarios: list[Scenario] = brief.solved(fitted(brief.design, data))
            if not (self.slots and self._learn(stricter)):
                break

    def _share(self, stricter: Floats) -> None:
        brief, problem, alike = self.brief, self.brief.problem, dict[str, list[int]]()
        for line, (s, slot) in enumerate(zip(self.numbers, self.slots, strict=True)):
            key = duty_of(brief, slot), problem.gain[s, self.guide[s]].tolist()
            alike.setdefault(repr(key), []).append(line)
        shares = share_sound(brief, self.numbers, self.guide, list(alike.values()), stricter)
        drops_pa, _ = share_pressure(brief, self.numbers, self.guide, shares.needed)
        self.hopeless = {brief.audience.receivers[row].id for row in np.flatnonzero(shares.hopeless)}
        self.capped = self._ids(shares.capped.any(axis=1) & shares.needed)
        others = np.where(np.isin(problem.leader, self.numbers), 0, self.guide)
        unsure = np.isfinite(drops_pa) & [
            bool(unknown_drops_in_series(brief, s, others)) for s in self.numbers.tolist()
        ]
        self.unsure = self._ids(unsure)
        self.figures = [
            _figures(shares, line, drop_pa) for line, drop_pa in enumerate(np.where(unsure, np.inf, drops_pa))
        ]

    def _ids(self, lines: Flags) -> list[str]:
        return [self.slots[line].part.id for line in np.flatnonzero(lines)]

    def _learn(self, stricter: dict[str, float]) -> bool:
        """Listen where the calculation finds a failure that the model missed. False if there is none."""
        missed = [
            (c, hearing)
            for c, scenario in enumerate(self.scenarios)
            for hearing in map(scenario.solution.hearing, scenario.too_loud())
            if hearing.receiver.id not in self.hopeless
        ]
        tied = {each.receiver.id for c, each in missed if not self.brief.audience.add_point(c, each)}
        stricter |= {name: 10 * stricter.get(name, _LEEWAY) for name in tied}
        if missed:
            self.brief.listen_again()
        return bool(missed)

    def _too_loud(self, *, hopeless: bool) -> list[Any]:
        parts = (each.solution.receivers[r] for each in self.scenarios for r in each.too_loud())
        return [part for part in parts if (part.id in self.hopeless or not self.slots) == hopeless]

    def reasons(self) -> Iterator[Remark]:
        brief = self.brief
        if failing := self._too_loud(hopeless=True):
            template = N_(
                "These fail whatever stands in the slots: {names}. Where other sources take a whole limit, the "
                "sound through the slots is held 10 dB below it."
            )
            yield Remark.naming("fails_anyway", template, failing)
        if self.slots:
            _, over = share_pressure(brief, self.numbers, self.guide, np.zeros(len(self.slots), dtype=bool))
            if systems := [brief.network.systems[k] for k in brief.problem.routes.system[over]]:
                template = N_(
                    "Silencers outside the schedule already exceed the pressure budget of: {names}."
                )
                yield Remark.naming("over_budget", template, systems)

    def doubts(self) -> Iterator[Remark]:
        if failing := self._too_loud(hopeless=False):
            yield Remark.naming("unconfirmed", N_("The calculation still fails: {names}."), failing)
        if unbalanced := [each.hearing.receiver for each in imbalances(self.scenarios)]:
            template = N_("No figures were found that balance the spectrum in: {names}.")
            yield Remark.naming("unbalanced", template, unbalanced)
        if self.unsure:
            template = N_(
                "No pressure drop can be specified for these, as a silencer on the same route does not state its "
                "own: {names}."
            )
            yield Remark.naming("drop_unknown", template, self._parts(self.unsure))

    def _parts(self, names: list[str]) -> list[Any]:
        return [slot.part for slot in self.slots if slot.part.id in names]

    def crosstalk_notes(self) -> Iterator[Remark]:
        """The figures meet the design's criteria and no more, so they know nothing of speech that it leaves out."""
        elements = [slot.element for slot in self.slots]
        unchecked = set(between_unchecked_rooms(self.brief.scenarios[0].solution, elements))
        lines = [each for each in zip(self.slots, self.figures, strict=True) if each[0].element in unchecked]
        if dropped := [slot.part for slot, figures in lines if not figures]:
            template = N_(
                "Check the crosstalk before leaving these out, as they stand between rooms for which it has not "
                "been calculated: {names}."
            )
            yield Remark.naming("dropped_unchecked", template, dropped)
        if specified := [slot.part for slot, figures in lines if figures]:
            template = N_(
                "These stand between rooms whose crosstalk has not been calculated, so their figures do not "
                "allow for it: {names}."
            )
            yield Remark.naming("crosstalk_unchecked", template, specified)

    def notes(self) -> Iterator[Remark]:
        brief, network = self.brief, self.brief.network
        needed = [(slot, figures) for slot, figures in zip(self.slots, self.figures, strict=True) if figures]
        if needed and len(brief.cases) > 1:
            message = Message(
                "The figures hold at the airflow as drawn. They allow for every operating case, with the self-noise "
                "moving by 55 lg of the airflow and the pressure drop by its square."
            )
            yield Remark("cases", message, cases=[name for case in brief.cases for name in case.ids])
        if free := [
            network.systems[network.system_of[slot.element]]
            for slot, figures in needed
            if figures["pressure_drop_pa"] is None and slot.part.id not in self.unsure
        ]:
            yield Remark.naming("no_budget", N_("No budget limits the pressure drop in: {names}."), free)
        if self.capped:
            template = N_(
                "In some bands the criteria would allow more self-noise. There it is held to the sound entering, "
                "the drawn silencer's own or {least} dB, whichever is greatest: {names}."
            )
            yield Remark.naming("noise_unlimited", template, self._parts(self.capped), least=LEAST_CEILING_DB)
        hearings = (each for row in brief.audience.hearings for each in row.values())
        if needed and (neutral := [h.receiver for h in hearings if any(each.neutral for each in h.criteria)]):
            template = N_(
                "A better silencer may unbalance the spectrum, so recalculate each offer for: {names}."
            )
            yield Remark.naming("balance_not_specified", template, neutral)


def _figures(shares: Shares, line: int, drop_pa: float) -> TenderFigures | None:
    if not shares.needed[line]:
        return None
    return {
        "attenuation_db": shares.loss_db[line].astype(int).tolist(),
        "generated_lw_db": shares.noise_db[line].astype(int).tolist(),
        "pressure_drop_pa": int(min(drop_pa, _MOST_DROP_PA)) if np.isfinite(drop_pa) else None,
    }

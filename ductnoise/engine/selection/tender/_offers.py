"""A contractor's offers, each judged against the schedule and by calculating the design with all of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ductnoise.acoustics.bands import BANDS_HZ, Flags, Floats
from ductnoise.engine.checks import misfit
from ductnoise.engine.plain import Json, tenths
from ductnoise.engine.read.elements.silencer import Space
from ductnoise.engine.report.served import spaces_served
from ductnoise.engine.report.wording import Text
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._candidates import Slot
from ductnoise.engine.selection._products import Product
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.engine.selection._request import Request
from ductnoise.engine.selection._scenarios import Scenario
from ductnoise.engine.selection.tender._lines import ROUNDING
from ductnoise.engine.selection.tender._schedule import option_of
from ductnoise.engine.selection.tender._slots import fitted
from ductnoise.engine.selection.tender.records import JudgedLine, JudgedOffers, TenderSchedule, TenderType
from ductnoise.i18n import N_, Message, Quantity

_AUDIBLE = 0.05  # of a listener's energy in a band
_ROUNDED_FLOW_M3H = 1.8  # half of 1 L/s, the coarsest unit shown
Finding = tuple[bool | None, Message]  # False for a shortfall, None for a figure that is not stated


@dataclass(frozen=True)
class OfferedSilencer:
    """`name` is a slot's tag or a type's. `data` are an option's fields, with no loss and no noise in missing bands."""

    name: str
    data: Json
    loss_missing: Sequence[bool] = (False,) * 8
    noise_missing: Sequence[bool] = (False,) * 8


def judged(
    design: Json, schedule: TenderSchedule, offers: Sequence[OfferedSilencer], request: Request
) -> JudgedOffers:
    types = {place["slot"]: each for each in schedule["types"] for place in each["places"]}
    places = [*(place for each in schedule["types"] for place in each["places"]), *schedule["not_needed"]]
    by_name = {_plain(offer.name): offer for offer in offers}
    offered: dict[str, OfferedSilencer] = {}
    data: dict[str, Json | None] = {}
    for place in places:
        slot, kind = place["slot"], types.get(place["slot"])
        names = [_plain(name) for name in (slot, place["tag"], kind["name"] if kind else slot)]
        if offer := next((by_name[name] for name in names if name in by_name), None):
            Product.read({"id": offer.name, **offer.data})  # so that a fault names the offer
            offered[slot], data[slot] = offer, _at_its_line(offer.data, kind)
        else:
            data[slot] = option_of(schedule["slots"][slot], kind["flow_m3h"] if kind else 0)
    with_offers = fitted(design, data)
    rooms = _Rooms(Brief(with_offers, request, [], needs_costs=False), with_offers)
    numbers = {slot.part.id: s for s, slot in enumerate(rooms.brief.slots)}
    unsure = [name for name in types if name not in offered]
    unsure += [name for name, offer in offered.items() if any(offer.noise_missing)]
    doubted = {room for name in unsure for room in rooms.served(numbers[name])}
    lines: list[JudgedLine] = []
    for place in places:
        name, kind = place["slot"], types.get(place["slot"])
        if kind is None and name not in offered:
            continue
        line: JudgedLine = {
            "slot": name,
            "tag": place["tag"],
            "type": kind["name"] if kind else None,
            "offered": name in offered,
            "model": None,
            "complies": None,
            "shortfalls": [Message("Nothing is offered.")],
            "rooms_pass": None,
            "margin_db": None,
            "tightest": None,
        }
        if offer := offered.get(name):  # a line without one is to blame for nothing
            s = numbers[name]
            findings, heard = list(_findings(rooms.brief.slots[s], offer, kind)), rooms.served(s)
            quiet, line["margin_db"], line["tightest"] = rooms.verdict(heard)
            within = rooms.within_budget(int(rooms.brief.problem.system[s]))
            line["model"], line["complies"] = offer.data.get("model"), _all([each for each, _ in findings])
            line["shortfalls"] = [message for _, message in findings]
            if within is False:
                line["shortfalls"].append(Message("The system is over its pressure budget."))
            line["rooms_pass"] = _all([quiet, within, None if name in unsure or heard & doubted else True])
        lines.append(line)
    _name_the_cause(lines, {line["slot"]: rooms.shared_by(numbers[line["slot"]]) for line in lines})
    budgets = [rooms.within_budget(k) for k in range(len(rooms.brief.network.systems))]
    passes = _all([rooms.verdict(set(rooms.brief.audience.rows))[0], *budgets, None if unsure else True])
    complies = _all([line["complies"] for line in lines])
    return {
        "complies": complies,
        "passes": passes,
        "summary": _summary(complies, passes),
        "lines": lines,
        "notes": [remark.record() for remark in _notes(offers, offered, types, rooms)],
    }


def _name_the_cause(lines: Sequence[JudgedLine], shared: Mapping[str, set[str | int]]) -> None:
    """Beside a line that meets the schedule and still fails, the offers that miss it and share its trouble."""
    suspects = [line for line in lines if line["offered"] and not line["complies"]]
    for line in (each for each in lines if each["complies"] and each["rooms_pass"] is False):
        if tags := [each["tag"] for each in suspects if shared[each["slot"]] & shared[line["slot"]]]:
            message = Message(
                "This line meets the schedule. Look for the cause in: {names}.", names=listed(tags)
            )
            line["shortfalls"].append(message)


def _at_its_line(data: Json, kind: TenderType | None) -> Json:
    """An airflow that is the line's, as rounded in a table, scales nothing."""
    if kind and abs(data.get("rated_flow_m3h", np.inf) - kind["flow_m3h"]) <= _ROUNDED_FLOW_M3H:
        return data | {"rated_flow_m3h": kind["flow_m3h"] or None}
    return data


def _plain(name: str) -> str:
    return "".join(name.split()).casefold()


def _all(verdicts: Sequence[bool | None]) -> bool | None:
    return False if False in verdicts else None if None in verdicts else True


def _summary(complies: bool | None, passes: bool | None) -> Message:
    if passes is None:
        return Message("The offer cannot be confirmed, as it leaves out lines or figures.")
    if not passes:
        return Message("The design fails with the silencers offered.")
    if complies:
        return Message("Every line meets the schedule, and the design passes with the silencers offered.")
    return Message(
        "Not every line is known to meet the schedule, but the design passes with the silencers offered."
    )


def _findings(slot: Slot, offer: OfferedSilencer, kind: TenderType | None) -> Iterator[Finding]:
    (candidate,) = slot.candidates
    found = candidate.performance
    space = slot.space
    if kind:
        space = Space(
            width=kind["space_width_mm"], height=kind["space_height_mm"], length=kind["space_length_mm"]
        )
    if why := misfit(candidate.option, space, None):
        yield False if why.certain else None, why.message
    if kind is None:
        return
    short_db = np.array(kind["attenuation_db"]) - (found.loss.values if found.loss else 0)
    missing = np.array(offer.loss_missing)
    yield from _by_band(N_("The insertion loss is short by {bands}."), short_db, ~missing)
    if (missing & (short_db > 0)).any():
        yield None, Message("The insertion loss is not stated in every band that needs it.")
    if found.noise:
        over_db = found.noise.values - np.array(kind["generated_lw_db"])
        yield from _by_band(N_("The self-noise is over by {bands}."), over_db, ~np.array(offer.noise_missing))
    if any(offer.noise_missing):
        yield None, Message("The self-noise is not stated in every band.")
    if (most_pa := kind["pressure_drop_pa"]) is not None:
        drop_pa = found.drop_pa / slot.duties[0].drop_factor
        if np.isnan(drop_pa):
            yield None, Message("Its pressure drop is not given.")
        elif drop_pa > most_pa + ROUNDING:
            drop, most = Quantity(drop_pa, "Pa", 3), Quantity(most_pa, "Pa", 3)
            yield (
                False,
                Message("The pressure drop is {drop}, where {most} is allowed.", drop=drop, most=most),
            )
    for _, warning in found.warnings:
        yield None, warning


def _by_band(template: str, excess_db: Floats, stated: Flags) -> Iterator[Finding]:
    if bands := [
        Message(
            "{excess:g} dB at {band} Hz",
            excess=float(np.ceil(excess_db[b] * 10 - ROUNDING) / 10),
            band=BANDS_HZ[b],
        )
        for b in np.flatnonzero(stated & (excess_db > ROUNDING)).tolist()
    ]:
        yield False, Message(template, bands=listed(bands))


class _Rooms:
    """The design calculated with the offers in it."""

    def __init__(self, brief: Brief, design: Json) -> None:
        self.brief, self.scenarios = brief, brief.solved(design)
        problem, self.choice = brief.problem, brief.stated_choice()
        leaving = problem.leaving_with(self.choice)
        given = problem.influence(problem.of(problem.gain, self.choice)) * leaving.T[:, np.newaxis]
        self._audible: Flags = np.asarray(
            (given > _AUDIBLE * problem.heard(leaving).T[..., np.newaxis]).any(axis=0)
        )
        self._failing = {each.solution.receivers[r].id for each in self.scenarios for r in each.failing()}
        self._spare_pa = problem.routes.spare_pa(problem.of(problem.drop_pa, self.choice))
        self._unknown = brief.network.system_of[brief.unknown_drops(self.choice)]

    def served(self, s: int) -> set[str]:
        """The receivers beyond a slot, and any others that hear it."""
        brief = self.brief
        rows = np.flatnonzero(self._audible[:, brief.problem.passes_of(s)].any(axis=1))
        beyond = set(spaces_served(brief.network, brief.slots[s].element)) & set(brief.audience.rows)
        return beyond | {brief.audience.receivers[row].id for row in rows}

    def shared_by(self, s: int) -> set[str | int]:
        """The receivers of a slot that fail, and its system if that is over its budget."""
        system = int(self.brief.problem.system[s])
        return {*self.served(s) & self._failing, *[system] * (self.within_budget(system) is False)}

    def verdict(self, names: set[str]) -> tuple[bool, float | None, Text | None]:
        """Whether they all pass, the least margin, and who has it in which case."""
        judged: list[tuple[Scenario, int]] = [
            (each, r)
            for each in self.scenarios
            for r in each.judged
            if each.solution.receivers[r].id in names
        ]
        if not judged:
            return True, None, None
        scenario, r = min(
            judged,
            key=lambda at: (
                not at[0].solution.verdicts.fails[at[1]],
                at[0].solution.verdicts.margin_db[at[1]],
            ),
        )
        verdicts, receiver = scenario.solution.verdicts, scenario.solution.receivers[r]
        return not verdicts.fails[r], tenths(verdicts.margin_db[r]), scenario.naming(receiver.title)

    def within_budget(self, system: int) -> bool | None:
        spare_pa = self._spare_pa[self.brief.problem.routes.system == system]
        if (spare_pa < 0).any():
            return False
        return None if np.isfinite(spare_pa).any() and system in self._unknown else True


def _notes(
    offers: Sequence[OfferedSilencer],
    offered: Mapping[str, OfferedSilencer],
    types: Mapping[str, TenderType],
    rooms: _Rooms,
) -> Iterator[Remark]:
    used = {offer.name for offer in offered.values()}
    if failing := [each.solution.receivers[r] for each in rooms.scenarios for r in each.failing()]:
        yield Remark.naming("failing", N_("These fail with the silencers offered: {names}."), failing)
    if unmatched := [offer.name for offer in offers if offer.name not in used]:
        message = Message("Not used, as no line has this tag or type: {names}.", names=listed(unmatched))
        yield Remark("unmatched", message)
    if types.keys() - offered.keys():
        yield Remark(
            "not_offered", Message("A line without an offer is calculated at the schedule's figures.")
        )
    if any(not offer.data.keys() & {"rated_flow_m3h", "tests"} for offer in offered.values()):
        message = Message("An offer that states no airflow or velocity is taken to be at the line's airflow.")
        yield Remark("flow_assumed", message)
    if any(any(offer.loss_missing) for offer in offered.values()):
        yield Remark("loss_missing", Message("A band without an insertion loss is calculated with none."))

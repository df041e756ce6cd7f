"""The route sheet: one way from a source to a listener, with all else that is heard there as one line.

    before = (source − natural losses − room effect + alike) ⊕ regenerated noise ⊕ other routes
    result = the same, with each sound less the silencers that follow it, ⊕ their self-noise

Regenerated noise loses only what follows the place where it arises. Routes are alike if they leave one source
through the same silencers and then arrive in the same manner, as a room's diffusers do. The loudest is written out.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.bands import A_WEIGHTS_DB, BANDS_HZ, Floats
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.plain import exact
from ductnoise.engine.read.cases import AS_DRAWN
from ductnoise.engine.read.design import NC_TABLES
from ductnoise.engine.report import routes_limits
from ductnoise.engine.report.detail import Explanation
from ductnoise.engine.report.records import Records
from ductnoise.engine.report.routes_facts import facts_of
from ductnoise.engine.report.routes_limits import RouteLimit
from ductnoise.engine.report.routes_tracing import Loss, Place, Stage, Trace, level_db, power_of
from ductnoise.engine.report.summaries import Status
from ductnoise.engine.report.wording import Spectrum, Text, listed, phrase
from ductnoise.i18n import N_

WITHIN_DB = 10  # a route this near to the criterion has a sheet


class RouteStep(TypedDict):
    """A loss, and the noise that is added after it. A source has only noise."""

    role: Literal["source", "natural", "silencer", "listener"]
    id: str
    name: str
    label: Text
    facts: list[Text]
    """Its size, and what else its loss chiefly follows from."""
    loss_db: Spectrum | None
    noise_db: Spectrum | None
    estimated: bool


class RouteLevels(TypedDict):
    """Sound pressure at the listener."""

    source_db: Spectrum
    upstream_db: Spectrum
    """Noise regenerated before the last silencer, and with the silencers their self-noise too."""
    downstream_db: Spectrum
    """Noise regenerated where no silencer follows."""
    total_db: Spectrum
    """With the other routes and the background."""


class RouteSheet(TypedDict):
    """Its figures are not rounded."""

    receiver: str
    name: str
    kind: str
    case: str | None
    case_name: Text
    governs: bool
    """It brings the receiver the most of what is rated."""
    source: str
    through: str
    """The outlet or path by which it arrives."""
    crosses: list[str]
    """The rooms and voids on its way, and the ducts whose walls it passes."""
    alike: list[str]
    """The parts by which the routes grouped with it arrive, one for each."""
    steps: list[RouteStep]
    """In the order that sound travels."""
    natural_db: Spectrum
    alike_db: Spectrum
    """What the alike routes add to the source, and to all noise up to the last silencer's own."""
    alike_noise_db: Spectrum
    """What they regenerate after that, at the listener. It is part of `downstream_db`."""
    others_db: Spectrum
    """All other routes at the listener, with their silencers."""
    background_db: Spectrum
    before: RouteLevels
    after: RouteLevels
    """Its total is the engine's."""
    dba: float | None
    limits: list[RouteLimit]
    safety_margin_db: float
    required_db: Spectrum | None
    """The total before treatment, plus the safety margin, less the criterion."""
    required_of_silencers_db: Spectrum | None
    """The same if only what reaches the last silencer can fall; null in a band where no loss is enough."""
    rating_label: str | None
    margin_db: float | None
    status: Status
    unbalanced: bool
    is_nominal: bool
    """Its source is a test level, as its target is a level difference."""


@dataclass(frozen=True)
class _Route:
    places: list[Place]  # from the source

    @cached_property
    def last_silencer(self) -> int:
        """Its index, or the source's if there is none."""
        return max((k for k in range(len(self.places)) if self.is_silenced_at(k)), default=0)

    def passes_through(self, k: int) -> bool:
        """Whether place k's losses act on it. They do not if it begins there, or joins at that place's end."""
        return k > 0 and not self.places[k].stage.is_room and not self.places[k - 1].joins

    def is_silenced_at(self, k: int) -> bool:
        return self.places[k].stage.is_silencer and self.passes_through(k)

    @cached_property
    def own(self) -> list[Place]:
        """Those whose noise is this route's. Once it joins a duct, that duct's noise is another route's."""
        joined = next((k for k, place in enumerate(self.places) if place.joins), len(self.places))
        return self.places[: joined + 1]

    @property
    def likeness(self) -> tuple[Any, ...]:
        shared, rest = self.places[: self.last_silencer + 1], self.places[self.last_silencer :]
        manner = [
            (str(place.stage.block["kind_label"]), place.onward.stage)
            for place in rest
            if place.onward and (place.onward.stage.is_room or place.joins)
        ]
        return (*(place.stage for place in shared), *manner, self.arrival.block["kind"])

    @property
    def arrival(self) -> Stage:
        return self.places[-2].stage


class _Group:
    """Alike routes, and what they bring to the listener as squared pressures."""

    def __init__(self, routes: list[_Route], weights: Floats) -> None:
        self.routes = sorted(routes, key=lambda route: -float(_heard(route.own) @ weights))
        self.lead = lead = self.routes[0]
        fork = lead.last_silencer
        gain, gains = lead.places[fork].gain, sum(route.places[fork].gain for route in routes)
        self.alike = np.divide(gains, gain, out=np.ones(8), where=gain > 0)
        self.own = {place for route in routes for place in route.own}
        written = set(lead.own)
        further = {place: None for route in routes for place in route.own[fork + 1 :] if place not in written}
        self.alike_noise = _heard(list(further))
        self.downstream = _heard(lead.own[fork + 1 :]) + self.alike_noise
        self.source = _heard(lead.own[:1]) * self.alike
        self.upstream = _heard(lead.own[1 : fork + 1]) * self.alike
        self.heard = self.source + self.upstream + self.downstream
        self.bare_upstream, bare = np.zeros(8), gains  # as if its silencers were not there
        for k in range(fork, 0, -1):
            place, share = lead.places[k], lead.places[k - 1].share
            if not lead.is_silenced_at(k):
                self.bare_upstream += place.stage.noise * bare * (place in written)
                bare = bare * place.stage.gain if lead.passes_through(k) else bare
            bare = bare if share is None else bare * share
        self.bare_source = lead.places[0].stage.noise * bare
        self.bare = self.bare_source + self.bare_upstream + self.downstream


def _heard(places: Sequence[Place]) -> Floats:
    return sum((place.stage.noise * place.gain for place in places), np.zeros(8))


def route_sheets(records: Records, *, all_cases: bool = False, only_case: str = "") -> Iterator[RouteSheet]:
    """Each receiver's, with its governing route first, in its governing case or in `only_case`.

    With `all_cases` the other cases follow. A large revision has only the governing ones.
    """
    outline, levels = records.outline(), records.levels()
    table = next((key for key, label in NC_TABLES.items() if label == str(outline["nc_table"])), "guide")
    for receiver, layout, block_of, methods in records.workings(all_cases or bool(only_case)):
        case_id = receiver["case"] or AS_DRAWN
        if receiver["is_helper"] or not layout["sections"] or only_case not in ("", case_id):
            continue
        case = levels.get("cases", {}).get(case_id)
        trace = Trace(layout, block_of, methods)
        limits = routes_limits.route_limits(receiver, table)
        spare_db, weights = outline["safety_margin_db"], _weights(receiver, limits)
        alike: dict[tuple[Any, ...], list[_Route]] = defaultdict(list)
        for start in trace.starts:
            if start.gain.any():
                route = _Route(list(start.to_listener()))
                alike[route.likeness].append(route)
        groups = [_Group(routes, weights) for routes in alike.values()]
        groups.sort(key=lambda group: -float(group.heard @ weights))
        for k, group in enumerate(groups):
            if k == 0 or _matters(group, receiver, limits, spare_db):
                sheet = _sheet(receiver, trace, group, limits, spare_db)
                yield {**sheet, "governs": k == 0, "case_name": case["name"] if case else ""}


def _weights(receiver: Explanation, limits: list[RouteLimit]) -> Floats:
    """On each band's energy, so that their sum is what governs."""
    scheme = limits[0]["scheme"] if limits else "dBA"
    if scheme == "RC":
        weights, total = np.zeros(8), power_of(receiver["lp_db"])
        weights[routes_limits.RC_BANDS] = np.divide(1, total, out=np.zeros(8), where=total > 0)[
            routes_limits.RC_BANDS
        ]
        return weights
    if band_hz := receiver["governing_band_hz"]:
        return np.equal(BANDS_HZ, band_hz).astype(float)
    return to_power(routes_limits.WEIGHTS_DB.get(scheme, A_WEIGHTS_DB))


def _matters(group: _Group, receiver: Explanation, limits: list[RouteLimit], spare_db: float) -> bool:
    """It comes near a criterion, or would exceed one without its silencers."""
    if not limits:
        return bool(to_db(group.heard @ to_power(A_WEIGHTS_DB)) >= (receiver["dba"] or 0) - WITHIN_DB)
    return bool(
        routes_limits.required_db(limits, spare_db + WITHIN_DB, group.heard).any()
        or routes_limits.required_db(limits, spare_db, group.bare).any()
    )


def _sheet(
    receiver: Explanation, trace: Trace, group: _Group, limits: list[RouteLimit], spare_db: float
) -> RouteSheet:
    lead = group.lead
    stages = [place.stage for place in lead.places]
    others = _heard([place for place in trace.places if place not in group.own])
    others += sum(place.unfollowed for place in trace.places)
    rest = others + trace.background
    steps = _told_apart(list(_steps(lead, trace)))
    natural_db = sum(
        (level_db(s["loss_db"]) for s in steps if s["role"] == "natural" and s["loss_db"]), np.zeros(8)
    )
    untreated = group.bare + rest if lead.last_silencer else trace.total
    of_silencers_db = routes_limits.required_of_silencers_db(
        limits, spare_db, group.bare_source + group.bare_upstream, group.downstream + rest
    )
    return {
        "receiver": receiver["id"],
        "name": receiver["name"],
        "kind": receiver["kind"],
        "case": receiver["case"],
        "case_name": "",
        "governs": False,
        "source": steps[0]["name"],
        "through": lead.arrival.block["name"],
        "crosses": [each.block["name"] for each in stages if each.is_room or each.crosses_a_duct_wall],
        "alike": [_parting(route, lead) for route in group.routes[1:]],
        "steps": steps,
        "natural_db": exact(natural_db),
        "alike_db": _db(group.alike),
        "alike_noise_db": _db(group.alike_noise),
        "others_db": _db(others),
        "background_db": _db(trace.background),
        "before": {
            "source_db": _db(group.bare_source),
            "upstream_db": _db(group.bare_upstream),
            "downstream_db": _db(group.downstream),
            "total_db": _db(untreated),
        },
        "after": {
            "source_db": _db(group.source),
            "upstream_db": _db(group.upstream),
            "downstream_db": _db(group.downstream),
            "total_db": _db(trace.total),
        },
        "dba": receiver["dba"],
        "limits": limits,
        "safety_margin_db": spare_db,
        "required_db": exact(routes_limits.required_db(limits, spare_db, untreated)) if limits else None,
        "required_of_silencers_db": exact(of_silencers_db)
        if limits and of_silencers_db is not None
        else None,
        "rating_label": receiver["rating_label"],
        "margin_db": receiver["margin_db"],
        "status": receiver["status"],
        "unbalanced": receiver["unbalanced"],
        "is_nominal": receiver["kind"] == "crosstalk" and receiver["nc_label"] is None,
    }


def _db(power: Floats) -> Spectrum:
    return list(exact(to_db(power)))


def _parting(route: _Route, lead: _Route) -> str:
    """The last part of a route that the one written out does not have."""
    written = {place.stage for place in lead.places}
    own = [place.stage for place in route.places[:-1] if place.stage not in written]
    return (own[-1] if own else route.arrival).block["name"]


def _told_apart(steps: list[RouteStep]) -> list[RouteStep]:
    """Parts of one name have their ids before it."""
    ids: dict[str, set[str]] = defaultdict(set)
    for step in steps:
        ids[step["name"]].add(step["id"])
    for step in steps:
        if len(ids[step["name"]]) > 1 and step["role"] != "listener" and step["id"] != step["name"]:
            step["name"] = f"{step['id']} {step['name']}"
    return steps


def _steps(route: _Route, trace: Trace) -> Iterator[RouteStep]:
    own = set(route.own)
    for k, place in enumerate(route.places):
        stage, block = place.stage, place.stage.block
        has_noise = place in own and stage.noise.any()
        losses: list[Loss | None] = list(stage.losses) if route.passes_through(k) else []
        role: Literal["source", "natural", "silencer", "listener"] = "natural"
        if k == 0 or place.onward is None:
            role = "listener" if k else "source"
        elif route.is_silenced_at(k):
            role = "silencer"
        if has_noise and not losses:
            losses = [None]
        for j, loss in enumerate(losses):
            noise_rows = stage.noise_rows if has_noise and j == len(losses) - 1 else []
            yield {
                "role": role,
                "id": block["id"],
                "name": block["name"],
                "label": loss.label if loss else listed([row["label"] for row in noise_rows]),
                "facts": facts_of([] if j else block["facts"], loss.row if loss else None),
                "loss_db": exact(loss.values_db) if loss else None,
                "noise_db": _db(stage.noise) if noise_rows else None,
                "estimated": bool(loss and loss.estimated) or any(map(trace.is_estimate, noise_rows)),
            }
        if place.share is not None and place.onward is not None:
            room = place.onward.stage.block
            label = N_("All the outlets of this kind, or the part of their sound that enters")
            yield {
                "role": "natural",
                "id": room["id"],
                "name": room["name"],
                "label": phrase(label),
                "facts": [],
                "loss_db": exact(-to_db(place.share)),
                "noise_db": None,
                "estimated": False,
            }

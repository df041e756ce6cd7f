"""Who is to blame for a receiver's level: each source's share, and what arrives by each way in."""

from collections import defaultdict
from typing import Any, NamedTuple, NotRequired

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.levels import dba, to_db
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.plain import tenths
from ductnoise.engine.read.fields import Part
from ductnoise.engine.report.carrying import RouteBlame
from ductnoise.engine.report.faintness import FAINT_DB, faint_below
from ductnoise.engine.report.wording import Spectrum, Text, phrase
from ductnoise.engine.solve.solution import Solution
from ductnoise.i18n import N_, Message

_ARRIVALS_TRACED = 32
_BREAKOUTS_TRACED = 12
_NEARLY_ALL = 0.95
_LOUD = 0.01  # within 20 dB of the total


class _Blamed(TypedDict):
    source: str
    """Its id. The last share may be the rest, with an empty id: all the faint sources together."""
    name: Text
    kind: str
    """The source's kind, or `background`, or `rest`."""
    kind_label: Text
    equipment: str | None
    through: str | None
    """The outlet or path by which most of it arrives."""
    through_alone: bool
    """Whether that route brings nearly all of the share, and is not just the loudest of several."""
    breakout: str | None
    """If most of it breaks out of ducts on the way, the element that lets out the most."""
    via: Text
    """The route in words; empty for a source that stands in the room."""
    count: NotRequired[int]
    """How many sources the rest holds."""


class Share(_Blamed):
    lp_db: Spectrum
    dba: float | None
    share: float
    """Its fraction of the energy in the governing band."""
    band_shares: list[float]
    required_loss_db: Spectrum | None
    """The loss that this source alone would need to meet the criterion."""


class Machine(TypedDict):
    equipment: str
    share: float


class WayIn(TypedDict):
    """What arrives by one outlet, wall or other path."""

    id: str
    name: str
    kind: str
    kind_label: Text
    lp_db: Spectrum
    share: float


class _Route(NamedTuple):
    through: Part | None = None
    through_alone: bool = False
    breakout: Part | None = None
    alone: bool = False  # both of them carry nearly all


class Attribution:
    """How the sound at receiver r divides among the graph's nodes and its sources."""

    def __init__(self, solution: Solution, blame: RouteBlame, r: int) -> None:
        self._solution, self._blame, self._r = solution, blame, r
        self.hearing = hearing = solution.hearing(r)
        self.reach = blame.reach(hearing)
        self._weights = solution.verdicts.band_weights(r)
        self._heard = hearing.heard(solution.power)
        self._faint = faint_below(solution.verdicts, r, self._heard)
        self._given = blame.contributions(self.reach)
        passing = self.reach * solution.power
        nodes = np.unique(np.flatnonzero(passing > self._faint) // 8)
        self.audible: set[int] = set(nodes.tolist())
        peaks = (passing[nodes] / np.where(self._heard > 0, self._heard, np.inf)).max(axis=1)
        #: The nodes that give within 20 dB of the total in some band, loudest first.
        self.loud: list[int] = nodes[np.argsort(-peaks, kind="stable")][: int((peaks > _LOUD).sum())].tolist()

    def shares(self) -> list[Share]:
        """Largest first. They add up to the total, since the faint sources are summed and not dropped."""
        given, hearing = self._given, self.hearing
        is_heard, is_listed = given.any(axis=1), (given > self._faint).any(axis=1)
        is_faint = is_heard & ~is_listed
        count = int(is_faint.sum())
        rows = np.flatnonzero(is_listed if count > 1 else is_heard).tolist()
        entries = [
            (_blamed(self._blame.sources[row], route), given[row])
            for row, route in zip(rows, self._routes(rows), strict=True)
        ]
        if hearing.background is not None:
            name = phrase(N_("Noise from other sources"))
            entries.append(
                (_without_route(hearing.receiver.id, "background", name, name), hearing.background)
            )
        entries.sort(key=lambda entry: -float(entry[1] @ self._weights))
        if count > 1:
            what = Message("{count} sources, each at least {below} dB down", count=count, below=FAINT_DB)
            rest = _without_route("", "rest", phrase(N_("The rest", "sources")), what)
            entries.append(({**rest, "count": count}, given[is_faint].sum(axis=0)))
        power = np.array([power for _, power in entries]).reshape(-1, 8)
        lp_db = to_db(power)
        required_db = self._solution.verdicts.required_loss_db(self._r, lp_db)
        levels, totals, fractions = tenths(lp_db), tenths(dba(lp_db)), self._fractions(power)
        by_band = np.divide(power, self._heard, out=np.zeros_like(power), where=self._heard > 0).tolist()
        required = [None] * len(entries) if required_db is None else tenths(required_db)
        return [
            {
                **about,
                "lp_db": levels[k],
                "dba": totals[k],
                "share": fractions[k],
                "band_shares": by_band[k],
                "required_loss_db": required[k],
            }
            for k, (about, _) in enumerate(entries)
        ]

    def _fractions(self, power: Floats) -> Any:
        return (power @ self._weights / (float(self._heard @ self._weights) or 1)).tolist()

    def _routes(self, rows: list[int]) -> list[_Route]:
        """For each of these sources, the way in and the break-out that carry the most of it."""
        graph, hearing, power = self._solution.graph, self.hearing, self._solution.power
        arriving = (power[hearing.nodes] * hearing.gains) @ self._weights
        ways = [j for j in np.argsort(-arriving).tolist() if hearing.arrivals[j].node in self.audible]
        del ways[_ARRIVALS_TRACED:]
        # Only break-out starts from the power that enters an element.
        links = (graph.links[node] for node in sorted(self.audible) if node in graph.links)
        breakouts = [
            link.node for link in links if link.start is not None and link.start < graph.network.size
        ]
        breakouts.sort(key=lambda node: -float(self.reach[node] * power[node] @ self._weights))
        del breakouts[_BREAKOUTS_TRACED:]
        listeners = [(hearing.arrivals[j].node, hearing.gains[j] * self._weights) for j in ways]
        listeners += [(node, self.reach[node] * self._weights) for node in breakouts]
        carried = self._blame.carried(listeners)[rows].tolist() if listeners else [[]] * len(rows)
        routes = []
        for parts, whole in zip(carried, (self._given[rows] @ self._weights).tolist(), strict=True):
            by_way, by_breakout = parts[: len(ways)], parts[len(ways) :]
            if not any(by_way):
                routes.append(_Route())
                continue
            through = hearing.arrivals[ways[by_way.index(max(by_way))]].part
            alone = max(by_way) >= _NEARLY_ALL * whole
            if sum(by_breakout) > whole / 2:
                duct = graph.part_at(breakouts[by_breakout.index(max(by_breakout))])
                routes.append(_Route(through, alone, duct, alone and max(by_breakout) >= _NEARLY_ALL * whole))
            else:
                routes.append(_Route(through, alone, None, alone))
        return routes


def _blamed(source: Part, route: _Route) -> _Blamed:
    return {
        **_without_route(source.id, source.kind_key, source.title, phrase(source.own_label)),
        "equipment": getattr(source, "equipment", None),
        "through": route.through.id if route.through else None,
        "through_alone": route.through_alone,
        "breakout": route.breakout.id if route.breakout else None,
        "via": _via(source, route),
    }


def _without_route(source: str, kind: str, name: Text, kind_label: Text) -> _Blamed:
    return {
        "source": source,
        "name": name,
        "kind": kind,
        "kind_label": kind_label,
        "equipment": None,
        "through": None,
        "through_alone": False,
        "breakout": None,
        "via": "",
    }


def _via(source: Part, route: _Route) -> Text:
    if route.through is None or (route.through.id == source.id and route.breakout is None):
        return ""
    name: Text = route.through.title
    if route.breakout is route.through:
        name = Message("break-out from {duct}", duct=name)
    elif route.breakout is not None:
        name = after_breakout(route.breakout.title, name)
    return Message("via {name}", name=name) if route.alone else Message("via {name} and others", name=name)


def after_breakout(duct: str, path: Text) -> Message:
    return Message("break-out from {duct}, then {path}", duct=duct, path=path)


def machines(shares: list[Share]) -> list[Machine]:
    """The listed shares of the fans and sources that have one equipment tag, added up."""
    totals: dict[str, float] = defaultdict(float)
    for share in shares:
        if tag := share["equipment"]:
            totals[tag] += share["share"]
    return [{"equipment": tag, "share": totals[tag]} for tag in sorted(totals, key=lambda tag: -totals[tag])]


def ways_in(solution: Solution, r: int, hearing: Hearing) -> list[WayIn]:
    """Largest first."""
    routes: dict[str, list[int]] = defaultdict(list)  # crosstalk and a facade each arrive by several
    for j, arrival in enumerate(hearing.arrivals):
        routes[arrival.part.id].append(j)
    each = solution.power[hearing.nodes] * hearing.gains
    power = np.reshape([each[some].sum(axis=0) for some in routes.values()], (-1, 8))
    weights = solution.verdicts.band_weights(r)
    fractions = power @ weights / (float(hearing.heard(solution.power) @ weights) or 1)
    found: list[WayIn] = []
    for some, lp_db, share in zip(routes.values(), tenths(to_db(power)), fractions.tolist(), strict=True):
        arrival = hearing.arrivals[some[0]]
        part, link = arrival.part, solution.graph.links.get(arrival.node) if len(some) == 1 else None
        found.append(
            {
                "id": part.id,
                "name": part.title,
                "kind": part.kind_key,
                "kind_label": phrase(link.label if link else part.label),
                "lp_db": lp_db,
                "share": share,
            }
        )
    return sorted(found, key=lambda way: -way["share"])

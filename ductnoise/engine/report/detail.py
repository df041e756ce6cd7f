"""One receiver in full: its ratings, who is to blame, and its sheet."""

from collections import defaultdict
from functools import cache
from typing import Any

import numpy as np

from ductnoise.acoustics import ratings
from ductnoise.acoustics.bands import BANDS_HZ, Floats
from ductnoise.acoustics.levels import dba, to_db
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.plain import Json, exact, tenths
from ductnoise.engine.read.design import NC_TABLES
from ductnoise.engine.read.fields import Part
from ductnoise.engine.read.room import Room
from ductnoise.engine.report.sheet import SheetWriter
from ductnoise.engine.solve.blame import Blame
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.solve.verdicts import Verdicts
from ductnoise.i18n import N_, Message, render, translate

_ARRIVALS_TRACED = 32
_NEARLY_ALL = 0.95


def receiver_detail(solution: Solution, blame: Blame, writer: SheetWriter, r: int, language: str) -> Json:
    """What `Detail` adds to a receiver's summary."""
    hearing, verdicts = solution.hearing(r), solution.verdicts
    reach = blame.reach(hearing)
    weights = verdicts.band_weights(r)
    shares = _shares(solution, blame, r, hearing, blame.contributions(reach), weights, language)
    sheet, methods = writer.write(r, hearing, reach)
    limit_db, required_db = verdicts.limit_db(r), verdicts.required_loss_db(r, verdicts.lp_db[r])
    arrivals = _arrivals(solution, hearing, weights, language)
    return {
        "sentence": _sentence(verdicts, r, shares, arrivals).render(language),
        "dbc": tenths(verdicts.dbc[r]),
        "ratings": [] if verdicts.silent[r] else _ratings(verdicts, r, language),
        "limit_db": None if limit_db is None else tenths(limit_db),
        "required_loss_db": None if required_db is None else tenths(required_db),
        "listener": hearing.position_m
        and {"position_m": list(hearing.position_m), "searched": hearing.searched},
        "listeners": _listeners(solution, r),
        "reverberation": [
            {"label": translate(label, language), "seconds": exact(seconds.round(2))}
            for label, seconds in (solution.spaces.reverberation_s(r) if hearing.kind == "room" else ())
        ],
        "shares": shares,
        "machines": _machines(shares),
        "arrivals": arrivals,
        "route_ids": list(
            {solution.graph.part_at(k).id: 0 for k in np.flatnonzero(reach.any(axis=1)).tolist()}
        ),
        "sheet": sheet,
        "methods": methods,
        "curves": curves(verdicts.scheme(r), verdicts.settings.nc_table),
    }


def incomplete_detail(cause: str | None, language: str) -> Json:
    sentence = (
        Message("No result yet: {part} is unfinished.", part=cause) if cause else Message("No result yet.")
    )
    empty = ("ratings", "listeners", "reverberation", "shares", "machines", "arrivals", "route_ids", "sheet")
    return {
        "sentence": sentence.render(language),
        **dict.fromkeys(("dbc", "limit_db", "required_loss_db", "listener")),
        **{key: [] for key in empty},
        "methods": {},
        "curves": curves("NC", "guide"),
    }


def curves(scheme: str, table: str) -> list[Json]:
    return [{"label": label, "values": list(values)} for label, values in _curves(scheme, table)]


@cache
def _curves(scheme: str, table: str) -> list[tuple[str, list[float | None]]]:
    if scheme == "NR":
        return [(f"NR-{n}", tenths(ratings.nr_curve_db(n))) for n in range(10, 75, 5)]
    if scheme == "RC":
        return [(f"RC-{n}", tenths(ratings.rc_curve_db(n))) for n in range(25, 55, 5)]
    low, high = map(int, ratings.NC_RANGES[table])
    return [(f"NC-{n}", tenths(ratings.nc_curve_db(n, table=table))) for n in range(low, high + 1, 5)]


def _identity(part: Part, language: str) -> Json:
    return {"name": part.title, "kind": part.kind_key, "kind_label": translate(part.label, language)}


def _shares(
    solution: Solution, blame: Blame, r: int, hearing: Hearing, given: Floats, weights: Floats, language: str
) -> list[Json]:
    heard = hearing.heard(solution.power)
    arriving = (solution.power[hearing.nodes] * hearing.gains) @ weights
    traced = np.argsort(-arriving)[:_ARRIVALS_TRACED].tolist()
    by_arrival = blame.weighted([([hearing.nodes[j]], hearing.gains[[j]] * weights) for j in traced])
    entries: list[tuple[Json, Floats]] = []
    for row in np.flatnonzero(given.any(axis=1)).tolist():
        source = blame.sources[row]
        through = (
            hearing.arrivals[traced[int(by_arrival[row].argmax())]].part.id if by_arrival[row].any() else None
        )
        alone = bool(by_arrival[row].max(initial=0) >= _NEARLY_ALL * (given[row] @ weights))
        about = {"source": source.id, "through": through, "through_alone": alone}
        about["equipment"] = getattr(source, "equipment", None)
        entries.append((about | _identity(source, language), given[row]))
    if hearing.background is not None:
        name = translate(N_("Measured background"), language)
        about = {"source": hearing.receiver.id, "through": None, "through_alone": False, "equipment": None}
        entries.append((about | {"name": name, "kind": "background", "kind_label": name}, hearing.background))
    power = np.array([given for _, given in entries]).reshape(-1, 8)
    lp_db = to_db(power)
    required_db = solution.verdicts.required_loss_db(r, lp_db)
    columns = {
        "lp_db": tenths(lp_db),
        "dba": tenths(dba(lp_db)),
        "share": _fractions(power, heard, weights),
        "band_shares": np.divide(power, heard, out=np.zeros_like(power), where=heard > 0).tolist(),
        "required_loss_db": [None] * len(entries) if required_db is None else tenths(required_db),
    }
    shares = [
        about | {key: column[k] for key, column in columns.items()} for k, (about, _) in enumerate(entries)
    ]
    return sorted(shares, key=lambda share: -share["share"])


def _fractions(power: Floats, heard: Floats, weights: Floats) -> Any:
    total = float(heard @ weights)
    return (power @ weights / (total or 1)).tolist()


def _machines(shares: list[Json]) -> list[Json]:
    """The shares of the fans and sources that have one equipment tag, added up."""
    totals: dict[str, float] = defaultdict(float)
    for share in shares:
        if share["equipment"]:
            totals[share["equipment"]] += share["share"]
    return [{"equipment": tag, "share": totals[tag]} for tag in sorted(totals, key=lambda tag: -totals[tag])]


def _arrivals(solution: Solution, hearing: Hearing, weights: Floats, language: str) -> list[Json]:
    heard = hearing.heard(solution.power)
    powers = solution.power[hearing.nodes] * hearing.gains
    routes: dict[str, list[int]] = defaultdict(list)  # crosstalk and a facade each arrive by several
    for j, arrival in enumerate(hearing.arrivals):
        routes[arrival.part.id].append(j)
    found = []
    for some in routes.values():
        arrival, power = hearing.arrivals[some[0]], powers[some].sum(axis=0)
        entry = {"id": arrival.part.id, **_identity(arrival.part, language)}
        if len(some) == 1 and (link := solution.graph.links.get(arrival.node)):
            entry["kind_label"] = render(link.label, language)
        found.append(entry | {"lp_db": tenths(to_db(power)), "share": _fractions(power, heard, weights)})
    return sorted(found, key=lambda entry: -entry["share"])


def _listeners(solution: Solution, r: int) -> list[Json]:
    room = solution.receivers[r]
    if not (isinstance(room, Room) and room.listeners_m):
        return []
    count = len(room.listeners_m)
    heard = solution.listening.heard_at(np.array(room.listeners_m), np.full(count, r), searched=False)
    verdicts = Verdicts(to_db(heard), [solution.criteria[r]] * count, solution.design.settings)
    return [
        {
            "position_m": position,
            "rating_label": verdicts.label(k),
            "margin_db": tenths(verdicts.margin_db[k]),
        }
        for k, position in enumerate(room.listeners_m)
    ]


def _ratings(verdicts: Verdicts, r: int, language: str) -> list[Json]:
    lp_db, table = verdicts.lp_db[r], verdicts.settings.nc_table
    nr, rc, step = ratings.rate_nr(lp_db), ratings.rate_rc(lp_db), verdicts.nc.step[r]
    nc_note = Message(
        "Tangent at {band} Hz; curves: {table}.",
        band=BANDS_HZ[verdicts.nc.band[r]],
        table=Message(NC_TABLES[table]),
    )
    rc_note = Message(
        "QAI {qai:.1f} dB. Without 16 and 31.5 Hz it says nothing of rumble.", qai=float(rc.qai_db)
    )
    found: list[tuple[str, str | None, str | Message]] = [
        (N_("NC"), verdicts.nc_labels[r], nc_note),
        (
            N_("NC, next curve"),
            None if np.isnan(step) else f"NC-{step:g}",
            N_("The lowest curve that no band exceeds."),
        ),
    ]
    if table == "ansi":
        found.append((N_("NC, two-step"), ratings.rate_nc_two_step(lp_db).label(), N_("ANSI/ASA S12.2")))
    found += [
        (N_("NR"), nr.label(), Message("Tangent at {band} Hz.", band=BANDS_HZ[int(nr.band)])),
        (N_("RC Mark II"), rc.label(), rc_note),
        (N_("A-weighted"), verdicts.label(r, "dBA"), ""),
        (
            N_("C-weighted"),
            f"{tenths(verdicts.dbc[r]):.1f} dBC",
            N_("Without 31.5 Hz it reads low for fans."),
        ),
    ]
    return [
        {"label": translate(label, language), "value": value, "note": render(note, language)}
        for label, value, note in found
        if value
    ]


def _sentence(verdicts: Verdicts, r: int, shares: list[Json], arrivals: list[Json]) -> Message:
    if not shares:
        return Message("No sound reaches it yet.")
    top = shares[0]
    through = next((found for found in arrivals if found["id"] == top["through"] != top["source"]), None)
    source = (
        Message("{source} through {path}", source=_named(top), path=_named(through))
        if through
        else _named(top)
    )
    if top["share"] >= 0.5:
        return Message("{verdict}, mostly from {source}.", verdict=_verdict(verdicts, r), source=source)
    return Message(
        "{verdict}; the largest share, {percent:.0f} %, is from {source}.",
        verdict=_verdict(verdicts, r),
        percent=100 * top["share"],
        source=source if top["through_alone"] else _named(top),  # the figure is for all of its routes
    )


def _named(entry: Json) -> Message:
    label, name = entry["kind_label"], entry["name"]
    kind = label if label[:2].isupper() else label[:1].lower() + label[1:]
    if label.lower() in name.lower():
        return Message("{name}", name=kind if name == label else name)
    return Message("{kind} {name}", kind=kind, name=name)


def _verdict(verdicts: Verdicts, r: int) -> Message:
    criterion, band, spare_db = verdicts.criteria[r], verdicts.band[r], verdicts.settings.safety_margin_db
    if criterion is None:
        return Message("{rating}, set by {band} Hz", rating=verdicts.label(r), band=BANDS_HZ[band])
    limit: str | Message = str(criterion)
    if spare_db:
        limit = Message("{criterion} less the {spare:g} dB safety margin", criterion=limit, spare=spare_db)
    if band >= 0:
        limit = Message("{limit} at {band} Hz", limit=limit, band=BANDS_HZ[band])
    margin_db = tenths(verdicts.margin_db[r]) or 0
    if margin_db < 0:
        return Message("{excess:g} dB over {limit}", excess=-margin_db, limit=limit)
    return Message("{margin:g} dB under {limit}", margin=margin_db, limit=limit)

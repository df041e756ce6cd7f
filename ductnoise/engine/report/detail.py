"""One receiver in full: its ratings, who is to blame, and its sheet."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics import ratings
from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.plain import exact, tenths
from ductnoise.engine.read.design import NC_TABLES
from ductnoise.engine.read.room import Room
from ductnoise.engine.report.assessment import AssessmentTable
from ductnoise.engine.report.blocks import Blocks
from ductnoise.engine.report.carrying import RouteBlame
from ductnoise.engine.report.layout import SheetPlanner
from ductnoise.engine.report.rating_labels import rating_label
from ductnoise.engine.report.sentence import sentence
from ductnoise.engine.report.shares import Attribution, Machine, Share, WayIn, machines, ways_in
from ductnoise.engine.report.sheet import Block, Layout, Sheet
from ductnoise.engine.report.summaries import Receiver
from ductnoise.engine.report.wording import MethodRecord, Spectrum, Text, phrase
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.solve.verdicts import Verdicts
from ductnoise.i18n import N_, Message


class Rating(TypedDict):
    label: Text
    value: str
    note: Text


class Listener(TypedDict):
    position_m: list[float]
    searched: bool
    """Whether it is the worst point found at ear height, and not one that was given."""


class ListenerResult(TypedDict):
    position_m: list[float]
    rating_label: str | None
    margin_db: float | None


class Reverberation(TypedDict):
    label: Text
    seconds: Spectrum


class Curve(TypedDict):
    label: str
    values: Spectrum


class Explanation(Receiver):
    """All of a `Detail` but its sheet."""

    id: str
    sentence: Text
    dbc: float | None
    ratings: list[Rating]
    limit_db: Spectrum | None
    """The criterion's curve, without the safety margin; null for dBA, dBC or no criterion."""
    required_loss_db: Spectrum | None
    listener: Listener | None
    """Where the result holds."""
    listeners: list[ListenerResult]
    reverberation: list[Reverberation]
    shares: list[Share]
    machines: list[Machine]
    arrivals: list[WayIn]
    route_ids: list[str]
    """The parts on its own sheet, and any other whose sound is not faint here."""
    curves: list[Curve]
    """The family of curves to chart it on, in 5 dB steps."""
    assessments: list[AssessmentTable]
    """One for each case in which it is assessed."""


class Detail(Explanation, Sheet):
    """One receiver in full."""


class Explained(NamedTuple):
    """`own` refers to no other sheet. `in_document` may, and is the same as `own` outside a document."""

    explanation: Explanation
    own: Layout
    in_document: Layout


class Working(NamedTuple):
    """A receiver's own sheet before it is assembled, when its rows still refer to blocks."""

    explanation: Explanation
    layout: Layout
    block_of: Callable[[str], Block]
    methods: Mapping[str, MethodRecord]


def explain(
    blocks: Blocks,
    blame: RouteBlame,
    name: str,
    summary: Receiver,
    assessments: list[AssessmentTable],
    document: SheetPlanner | None,
) -> Explained:
    solution = blocks.solution
    r = solution.receiver_index.get(name)
    if r is None or not solution.complete[r]:
        no_sheet: Layout = {"sections": [], "origins": {}}
        cause = name if r is None else solution.withheld.cause(solution.receivers[r])
        return Explained(_incomplete(name, summary, cause), no_sheet, no_sheet)
    verdicts, attribution, planner = solution.verdicts, Attribution(solution, blame, r), SheetPlanner(blocks)
    hearing = attribution.hearing
    own = planner.plan(r, hearing, attribution.loud)
    shares, ways = attribution.shares(), ways_in(solution, r, hearing)
    limit_db, required_db = verdicts.limit_db(r), verdicts.required_loss_db(r, verdicts.lp_db[r])
    on_routes = (solution.graph.part_at(node).id for node in sorted(planner.nodes | attribution.audible))
    explanation: Explanation = {
        "id": name,
        **summary,
        "sentence": sentence(solution, r, shares, ways),
        "dbc": tenths(verdicts.dbc[r]),
        "ratings": [] if verdicts.silent[r] or verdicts.scheme(r) == "bands" else _ratings(verdicts, r),
        "limit_db": None if limit_db is None else tenths(limit_db),
        "required_loss_db": None if required_db is None else tenths(required_db),
        "listener": {"position_m": list(hearing.position_m), "searched": hearing.searched}
        if hearing.position_m
        else None,
        "listeners": _listeners(solution, r),
        "reverberation": [
            {"label": phrase(label), "seconds": exact(seconds.round(2))}
            for label, seconds in (solution.spaces.reverberation_s(r) if hearing.kind == "room" else ())
        ],
        "shares": shares,
        "machines": machines(shares),
        "arrivals": ways,
        "route_ids": list(dict.fromkeys(on_routes)),
        "curves": _curves(verdicts.scheme(r), verdicts.settings.nc_table),
        "assessments": assessments,
    }
    return Explained(explanation, own, document.plan(r, hearing, attribution.loud) if document else own)


def _incomplete(name: str, summary: Receiver, cause: str | None) -> Explanation:
    return {
        "id": name,
        **summary,
        "sentence": Message("No result yet: {part} is unfinished.", part=cause)
        if cause
        else Message("No result yet."),
        "dbc": None,
        "ratings": [],
        "limit_db": None,
        "required_loss_db": None,
        "listener": None,
        "listeners": [],
        "reverberation": [],
        "shares": [],
        "machines": [],
        "arrivals": [],
        "route_ids": [],
        "curves": _curves("NC", "guide"),
        "assessments": [],
    }


def _curves(scheme: str, table: str) -> list[Curve]:
    return [{"label": label, "values": list(values)} for label, values in _curve_values(scheme, table)]


@cache
def _curve_values(scheme: str, table: str) -> list[tuple[str, list[float | None]]]:
    if scheme == "NR":
        return [(f"NR-{n}", tenths(ratings.nr_curve_db(n))) for n in range(10, 75, 5)]
    if scheme == "RC":
        return [(f"RC-{n}", tenths(ratings.rc_curve_db(n))) for n in range(25, 55, 5)]
    low, high = map(int, ratings.NC_RANGES[table])
    return [(f"NC-{n}", tenths(ratings.nc_curve_db(n, table=table))) for n in range(low, high + 1, 5)]


def _listeners(solution: Solution, r: int) -> list[ListenerResult]:
    room = solution.receivers[r]
    if not (isinstance(room, Room) and room.listeners_m):
        return []
    count = len(room.listeners_m)
    if count == 1:
        verdicts, rows = solution.verdicts, range(r, r + 1)
    else:
        heard = solution.listening.heard_at(np.array(room.listeners_m), np.full(count, r), searched=False)
        first = next(iter(room.limits), None)
        more = dict.fromkeys(range(count), tuple(room.limits[1:])) if room.limits[1:] else None
        verdicts, rows = Verdicts(to_db(heard), [first] * count, solution.design.settings, more), range(count)
    return [
        {
            "position_m": position,
            "rating_label": rating_label(verdicts, k, verdicts.criteria[k]),
            "margin_db": tenths(verdicts.margin_db[k]),
        }
        for k, position in zip(rows, room.listeners_m, strict=True)
    ]


def _ratings(verdicts: Verdicts, r: int) -> list[Rating]:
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
        {"label": phrase(label), "value": value, "note": phrase(note)}
        for label, value, note in found
        if value
    ]

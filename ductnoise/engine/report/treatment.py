"""A design's silencers, linings and lagging, and what each is for: found by solving again without it."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.bands import Flags, Floats
from ductnoise.acoustics.ratings import rounded_db
from ductnoise.engine.plain import tenths
from ductnoise.engine.read.elements.silencer_data import SilencerData
from ductnoise.engine.read.walk import items, raw_parts
from ductnoise.engine.report.one_case import OneCase
from ductnoise.engine.report.summaries import ReceiverVerdict
from ductnoise.engine.report.treatment_crosstalk import between_unchecked_rooms
from ductnoise.engine.report.treatment_trials import Trials
from ductnoise.engine.report.treatment_words import Kind, treatments_of, whereabouts
from ductnoise.engine.report.wording import Spectrum, Text
from ductnoise.engine.solve.cases import SolvedDesign, solve_cases
from ductnoise.engine.solve.verdicts import Verdicts

WORSE_DB = 0.5  # a place that fails anyway needs a measure only if it would lose this much more
_MOST_WORK = 5_000_000  # nodes of the graph × cases × measures; issuing a revision waits for them
_LEAST_NODES = 1_000  # a trial of a small design costs about as much as one of this size

_SILENCER = (*(name for name in SilencerData.model_fields if name != "length_m"), "options", "chosen")
_LINING = ("lining_mm", "lining", "lining_absorption", "lined", "generic")
_LAGGING = ("lagging", "lagging_db", "lagging_catalog")

Json = dict[str, Any]
ByCase = dict[str, dict[str, ReceiverVerdict]]


class Measure(TypedDict):
    id: str
    name: str
    kind: Kind
    what: Text
    where: Text
    loss_db: Spectrum | None
    """Of a silencer with a maker's data, as drawn."""
    needed_by: dict[str, list[str]] | None
    """By case, the receivers that fail without this one measure. None if that was not worked out."""
    helps: dict[str, list[str]]
    """By case, the receivers that fail without any treatment, and that this one quietens in some band."""
    crosstalk_unchecked: bool
    """It is a transfer boot, or a silencer between rooms that no crosstalk target joins."""


class Treatment(TypedDict):
    measures: list[Measure]
    untreated: ByCase
    """Every receiver in every case, with all the measures taken away."""


def treatment(
    raw: Json, tick: Callable[[], object] = lambda: None, solved: SolvedDesign | None = None
) -> Treatment:
    """Of a valid design, which may be `solved` already. `tick` is called before each further solution."""
    solved = solved or solve_cases(raw)
    drawn = solved.drawn
    parts: list[Any] = [*drawn.network.elements, *drawn.design.paths]
    silencers = (i for i, part in enumerate(drawn.network.elements) if part.kind_key == "silencer")
    unchecked = set(between_unchecked_rooms(drawn, silencers))
    measures: list[Measure] = [
        {
            "id": part.id,
            "name": part.title,
            "kind": kind,
            "what": what,
            "where": whereabouts(drawn, i, part),
            "loss_db": tenths(drawn.effects.loss_db[i])
            if kind == "silencer" and not part.data.is_generic
            else None,
            "needed_by": None,
            "helps": {},
            "crosstalk_unchecked": part.kind == "transfer_boot" or (kind == "silencer" and i in unchecked),
        }
        for i, part in enumerate(parts)
        for kind, what in treatments_of(drawn, i, part)
    ]
    measures.sort(key=lambda measure: measure["kind"] != "silencer")
    if not measures:
        return {"measures": [], "untreated": verdicts_by_case(solved)}

    def solved_without(some: Sequence[Measure]) -> SolvedDesign:
        tick()
        return solve_cases(without(raw, some))

    untreated = solved_without(measures)
    tried = measures[: max(1, _MOST_WORK // (max(drawn.graph.size, _LEAST_NODES) * len(solved.cases)))]
    for is_lagging in (False, True):  # apart, since one part may have both
        if some := [each for each in tried if (each["kind"] == "lagging") == is_lagging]:
            _try_each(some, solved, untreated if some == measures else solved_without(some), untreated, tick)
    return {"measures": measures, "untreated": verdicts_by_case(untreated)}


def _try_each(
    measures: Sequence[Measure],
    solved: SolvedDesign,
    bare: SolvedDesign,
    untreated: SolvedDesign,
    tick: Callable[[], object],
) -> None:
    """Fill in what each is needed for. `bare` is without all these measures, and `untreated` without any."""
    parts = {measure["id"] for measure in measures}
    for measure in measures:
        measure["needed_by"] = {}
    for case, each in solved.cases.items():
        names = np.array([receiver.id for receiver in each.running.receivers], dtype=object)
        solutions = [solution for solution, _ in each.apart()]
        pairs = zip(solutions, bare.cases[case].apart(), strict=True)
        trials = [Trials(solution, other, parts) for solution, (other, _) in pairs]
        now, failed = _Outcome.of([one.verdicts for one in solutions]), untreated.cases[case].running
        failing = {
            part.id for part, fails in zip(failed.receivers, failed.verdicts.fails, strict=True) if fails
        }
        for measure in measures:
            tick()
            found = [verdicts for trial in trials if (verdicts := trial.without(measure["id"]))]
            if len(found) < len(trials) or measure["needed_by"] is None:
                measure["needed_by"] = None
                continue
            then = _Outcome.of(found)
            with np.errstate(invalid="ignore"):  # silence less silence
                is_worse = np.round(now.margin_db - then.margin_db, 1) >= WORSE_DB
                is_louder = (np.round(then.lp_db - now.lp_db, 1) >= WORSE_DB).any(axis=1)
            if needing := names[then.fails & (~now.fails | is_worse)].tolist():
                measure["needed_by"][case] = needing
            if helped := [name for name in names[is_louder] if name in failing]:
                measure["helps"][case] = helped


class _Outcome(NamedTuple):
    fails: Flags
    margin_db: Floats
    lp_db: Floats

    @classmethod
    def of(cls, verdicts: Sequence[Verdicts]) -> "_Outcome":
        """Of a case while it runs, and then as averaged if an assessment credits its on-time."""
        fails = np.logical_or.reduce([each.fails for each in verdicts])
        return cls(
            fails, np.fmin.reduce([each.margin_db for each in verdicts]), rounded_db(verdicts[0].lp_db)
        )


def verdicts_by_case(solved: SolvedDesign) -> ByCase:
    return {key: OneCase(key, each).verdicts for key, each in solved.cases.items()}


def without(raw: Json, measures: Sequence[Measure]) -> Json:
    """The design with bare metal for a lining, and with silencers that neither take off nor add anything."""
    kinds: dict[str, list[Kind]] = defaultdict(list)
    for measure in measures:
        kinds[measure["id"]].append(measure["kind"])
    kind_of = {part["id"]: part.get("kind") for _, part in raw_parts(raw)}

    def bare(key: str, fields: Json) -> Json:
        for kind in kinds.get(key, ()):
            fields = _stripped(fields, kind, kind_of[key] == "chamber")
        return fields

    changed = {
        "systems": [
            system | {"elements": [bare(each["id"], each) for each in items(system, "elements")]}
            for system in items(raw, "systems")
        ],
        "paths": [bare(each["id"], each) for each in items(raw, "paths")],
        "cases": [
            case | {"set": {key: bare(key, fields) for key, fields in case.get("set", {}).items()}}
            for case in items(raw, "cases")
        ],
    }
    return raw | changed


def _stripped(fields: Json, kind: Kind, is_chamber: bool) -> Json:
    def less(given: Mapping[str, Any], names: Sequence[str]) -> Json:
        return {name: value for name, value in given.items() if name not in names}

    if kind == "lagging":
        return fields | {"passes": less(fields["passes"], _LAGGING)} if fields.get("passes") else fields
    if kind == "lining":
        return less(fields, _LINING) | ({"lining_mm": 0} if is_chamber else {})
    chosen: Json = next((each for each in items(fields, "options") if each["id"] == fields.get("chosen")), {})
    length = {"length_m": chosen["length_m"]} if chosen.get("length_m") else {}  # its casing stays
    return less(fields, _SILENCER) | length | {"attenuation_db": [0] * 8, "flow_noise": False}

"""A design's silencers, linings and lagging, and what each is for: found by solving again without it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from typing_extensions import TypedDict

from ductnoise.engine.plain import tenths
from ductnoise.engine.read.elements.silencer_data import SilencerData
from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.read.walk import items, raw_parts
from ductnoise.engine.report.one_case import OneCase
from ductnoise.engine.report.summaries import ReceiverVerdict
from ductnoise.engine.report.treatment_words import Kind, treatments_of, whereabouts
from ductnoise.engine.report.wording import Spectrum, Text
from ductnoise.engine.solve.cases import SolvedDesign, solve_cases
from ductnoise.engine.solve.solution import Solution

WORSE_DB = 0.5  # a place that fails anyway needs a measure only if it would lose this much more
_MOST_WORK = 22_000  # nodes of the graph × cases × trials; issuing a revision waits for them
_MOST_TRIALS = 60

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


class Treatment(TypedDict):
    measures: list[Measure]
    untreated: ByCase
    """Every receiver in every case, with all the measures taken away."""


def treatment(raw: Json, tick: Callable[[], object] = lambda: None) -> Treatment:
    """Of a valid design. `tick` is called before each further solution."""
    solved = solve_cases(raw)
    drawn = solved.drawn
    parts: list[Any] = [*drawn.network.elements, *drawn.design.paths]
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
        }
        for i, part in enumerate(parts)
        for kind, what in treatments_of(drawn, i, part)
    ]
    measures.sort(key=lambda measure: measure["kind"] != "silencer")
    treated = verdicts_by_case(solved)
    if not measures:
        return {"measures": [], "untreated": treated}

    def solved_without(some: Sequence[Measure]) -> ByCase:
        tick()
        return verdicts_by_case(solve_cases(without(raw, some)))

    untreated = solved_without(measures)
    most = min(_MOST_TRIALS, max(1, _MOST_WORK // (drawn.graph.size * len(solved.cases))))
    for trial in _trials(solved, measures, most):
        found = solved_without([measure for measure, _ in trial])
        for measure, reached in trial:
            measure["needed_by"] = _needed_by(reached, treated, found)
            measure["helps"] = _helped(reached, treated, found, untreated)
    return {"measures": measures, "untreated": untreated}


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


def _needed_by(reached: set[str], treated: ByCase, found: ByCase) -> dict[str, list[str]] | None:
    needed: dict[str, list[str]] = {}
    for case, receivers in treated.items():
        for name in filter(reached.__contains__, receivers):
            now, then = receivers[name], found.get(case, {}).get(name)
            if then is None or then["status"] == "incomplete":
                return None
            lost_db = round((now["margin_db"] or 0) - (then["margin_db"] or 0), 1)
            if then["status"] == "fail" and (now["status"] != "fail" or lost_db >= WORSE_DB):
                needed.setdefault(case, []).append(name)
    return needed


def _helped(reached: set[str], treated: ByCase, found: ByCase, untreated: ByCase) -> dict[str, list[str]]:
    helped: dict[str, list[str]] = {}
    for case, receivers in untreated.items():
        for name in filter(reached.__contains__, receivers):
            if receivers[name]["status"] == "fail":
                bands = zip(treated[case][name]["lp_db"], found[case][name]["lp_db"], strict=True)
                if any(round((then or 0) - (now or 0), 1) >= WORSE_DB for now, then in bands):
                    helped.setdefault(case, []).append(name)
    return helped


def _trials(
    solved: SolvedDesign, measures: Sequence[Measure], most: int
) -> Iterator[list[tuple[Measure, set[str]]]]:
    """Measures that no receiver hears together are tried in one solution, each with the receivers it reaches."""
    onward: dict[str, set[str]] = defaultdict(set)
    for case in solved.cases.values():
        for start, end in _ways(case.running):
            onward[start].add(end)
    trials: list[tuple[set[str], list[tuple[Measure, set[str]]]]] = []
    for measure in measures:
        reached, waiting = {measure["id"]}, [measure["id"]]
        while waiting:
            further = onward[waiting.pop()] - reached
            reached |= further
            waiting += further
        reached &= solved.governing.keys()
        trial = next((each for each in trials if each[0].isdisjoint(reached)), None)
        if trial is None:
            if len(trials) == most:
                break
            trials.append(trial := (set(), []))
        trial[0].update(reached)
        trial[1].append((measure, reached))
    return (tried for _, tried in trials)


def _ways(solution: Solution) -> Iterator[tuple[str, str]]:
    """From each part to those that a change in it could affect. Too many would only cost time."""
    network = solution.network
    for i, part in enumerate(network.elements):
        system = network.systems[network.system_of[i]].id
        yield network.elements[network.parents[i]].id if network.parents[i] >= 0 else system, part.id
        if room := network.fields[i].get("room"):
            yield part.id, room
        if passes := network.fields[i].get("passes"):
            yield from ((part.id, passes.room), (passes.room, system))
    for path in solution.design.paths:
        for space in (path.from_, path.to):
            yield from ((space, path.id), (path.id, space))
    for hearing in solution.site_hearings:
        yield OUTSIDE, hearing.receiver.id

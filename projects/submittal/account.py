"""What the report tells the client: whether it passes, what must be done, and what that achieves.

It is plain data in one language, from which the PDF, Word and the review page are all written.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from ductnoise.engine.read.cases import AS_DRAWN
from projects.revisions.cases import case_names
from projects.revisions.tally import Tally, is_level_difference
from projects.submittal.options import Options
from projects.submittal.prose import charted_ids

Json = dict[str, Any]

_MOST_IN_DETAIL = 12  # places with a spectrum chart, and those whose shortfall is spelt out
_MOST_NEEDING, _MOST_HELPED = 40, 6  # places named beside one measure
_COMPARED = ("status", "rating_label", "margin_db", "dba", "lp_db", "criterion", "criteria")


class Results(Protocol):
    """A calculated design, or a revision."""

    def verdict(self, language: str = ..., units: str = ...) -> Json: ...

    def detail(
        self, receiver: str, language: str = ..., units: str = ..., *, case: str | None = ...
    ) -> Json: ...


@dataclass(frozen=True)
class Writing:
    """What the consultant adds to the calculation."""

    sections: Sequence[Json] = ()  # title, body, and whether it `leads`: stands before the recommendations
    before: Json | None = None  # from `baseline`; None for the design without its treatment
    pictures: Mapping[str, str] = field(default_factory=dict)  # the address of each


def baseline(kind: str, name: str, verdict: Json) -> Json:
    """Another design as the report's "before". Its `kind` is "revision" or "option"."""
    cases = verdict.get("cases") or {AS_DRAWN: verdict}
    return {
        "kind": kind,
        "name": name,
        "cases": {
            case: {key: {name: one.get(name) for name in _COMPARED} for key, one in each["receivers"].items()}
            for case, each in cases.items()
        },
    }


def account_of(results: Results, treatment: Json | None, writing: Writing, options: Options) -> Json:
    """`treatment` is the engine's record, worded. A revision issued before there was one has None."""
    verdict = results.verdict(options.language, options.units)
    names, case = case_names(verdict), options.case
    before = writing.before
    if before is None and treatment and treatment["measures"]:
        before = {"kind": "untreated", "name": "", "cases": treatment["untreated"]}
    earlier = before["cases"] if before else {}
    receivers = verdict["cases"][case]["receivers"] if case and names else verdict["receivers"]
    places = [
        each | {"id": key, "case_name": names.get(each["case"], ""), "before": _before(earlier, key, case)}
        for key, each in receivers.items()
        if not each["is_helper"]
    ]
    for each in places:
        each["before_lines"] = _before_lines(each)
    worst = sorted((each for each in places if each["status"] != "silent"), key=_severity)
    failing = [each for each in worst if each["status"] == "fail"]
    charted = [each["id"] for each in worst if not is_level_difference(each)][:_MOST_IN_DETAIL]
    asked = (place_called(subject, places) for subject in charted_ids(writing.sections))
    wanted = {*charted, *(each["id"] for each in failing[:_MOST_IN_DETAIL]), *asked}
    details = {
        each["id"]: _detail(results, each, earlier, options) for each in places if each["id"] in wanted
    }
    compared = [each for each in places if each["before"] and each["before"]["status"] in ("pass", "fail")]
    measures = [_measure(each, receivers, case) for each in treatment["measures"]] if treatment else []
    return {
        "places": places,
        "worst": worst,
        "tally": Tally.of(places),
        "chosen_case": names.get(case, ""),
        "failing_in_any_case": Tally.of(verdict["receivers"].values()).failing,
        "before": before and {key: before[key] for key in ("kind", "name")},
        "compared": len(compared),
        "failing_before": sum(each["before"]["status"] == "fail" for each in compared),
        "failing_after": sum(each["status"] == "fail" for each in compared),
        "has_treatment": treatment is not None,
        "measures": measures,
        "has_unchecked_crosstalk": any(
            each.get("crosstalk_unchecked") and not each["needing"]["names"] for each in measures
        ),
        "counts": dict(Counter(each["kind"] for each in measures)),
        "shortfalls": [details[each["id"]] for each in failing[:_MOST_IN_DETAIL]],
        "more_shortfalls": max(0, len(failing) - _MOST_IN_DETAIL),
        "charted": [each["id"] for each in places if each["id"] in charted],
        "details": details,
    }


def place_called(called: str, places: Sequence[Json]) -> str:
    """The id of the place with that id, or else of the only one with that name. Empty if there is none."""
    if any(each["id"] == called for each in places):
        return called
    named = [each["id"] for each in places if each["name"].casefold() == called.casefold()]
    return named[0] if len(named) == 1 else ""


def _severity(place: Json) -> tuple[bool, float, float]:
    margin_db = math.inf if place["margin_db"] is None else place["margin_db"]
    return place["status"] != "fail", margin_db, -(place["dba"] or 0)


def _before(earlier: Json, receiver: str, case: str) -> Json | None:
    """In the chosen case, or else in its own worst. None if it had no result."""
    found = [each[receiver] for key, each in earlier.items() if receiver in each and case in ("", key)]
    if not found or any(each["status"] == "incomplete" for each in found):
        return None
    worst: Json = min(found, key=_severity)
    return None if worst["status"] == "silent" else worst


def _before_lines(place: Json) -> list[Json]:
    """A line for each criterion that it had, which names that criterion unless it stands beside the same one."""
    if not (before := place["before"]):
        return []
    only = {key: before[key] for key in ("criterion", "rating_label")} | {"fails": before["status"] == "fail"}
    lines = before.get("criteria") or [only]
    now = [each["criterion"] for each in place.get("criteria") or [place]]
    is_same = [each["criterion"] for each in lines] == now
    return [each | {"criterion": None if is_same else each["criterion"]} for each in lines]


def _detail(results: Results, place: Json, earlier: Json, options: Options) -> Json:
    """A chart compares within one case, since the criterion may differ between cases."""
    try:
        detail = results.detail(place["id"], options.language, options.units, case=place["case"])
    except KeyError:  # a large revision keeps only the case that governs
        detail = {"sentence": "", "limit_db": None, "required_loss_db": None, "curves": []}
    before = _before(earlier, place["id"], place["case"] or "")
    kept = {key: detail[key] for key in ("sentence", "limit_db", "required_loss_db", "curves")}
    return place | kept | {"before": before}


def _measure(measure: Json, receivers: Json, case: str) -> Json:
    def in_case(by_case: Json) -> set[str]:
        return {key for each, keys in by_case.items() if case in ("", each) for key in keys}

    def named(keys: set[str], most: int) -> Json:
        names = [each["name"] for key, each in receivers.items() if key in keys] if keys else []
        return {"names": names[:most], "more": max(0, len(names) - most)}

    needing = in_case(measure["needed_by"] or {})
    return measure | {
        "is_tried": measure["needed_by"] is not None,
        "needing": named(needing, _MOST_NEEDING),
        "helped": named(in_case(measure.get("helps", {})) - needing, _MOST_HELPED),
    }

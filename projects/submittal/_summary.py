"""The tables that cover all receivers at once."""

import math
from collections import Counter, defaultdict
from itertools import accumulate

from ductnoise.drawings.text import width_em
from projects.revisions.cases import case_names, with_cases
from projects.revisions.tally import Tally, is_level_difference
from projects.submittal._piece import LINES_PER_PIECE, batches
from projects.submittal.dossier import Dossier, Json

# What the verdict's table has room for on one page, in lines of text; a row's padding is worth a part of one.
_VERDICT_LINES, _HEADING_LINES, _PADDING = 48, 4, 0.45
_NAME_EM, _SOURCE_EM, _SENTENCE_EM, _CRITERION_EM = 12, 11, 31, 9  # the widths of its columns
_CASES_ACROSS = 5


def verdict(dossier: Dossier) -> Json:
    """`shown` is every receiver if they fit one page, or else as many as do, least margin first."""
    names = case_names(dossier.analysis)
    receivers = [
        detail
        | {
            "anchor": f"receiver-{k}",
            "largest": detail["shares"][0]["name"] if detail["shares"] else "",
            "dba": None if is_level_difference(detail) else detail["dba"],
            "case_name": names.get(detail["case"], ""),
        }
        for k, detail in enumerate(dossier.governing)
        if not detail["is_helper"]
    ]
    shown = receivers
    if sum(map(_lines, receivers)) > _VERDICT_LINES:
        by_margin = sorted(
            receivers,
            key=lambda each: (
                each["status"] != "fail",
                math.inf if each["margin_db"] is None else each["margin_db"],
            ),
        )
        shown = by_margin[: sum(used <= _VERDICT_LINES for used in accumulate(map(_lines, by_margin)))]
    failing = [each for each in receivers if each["status"] == "fail"]
    fits = (
        sum(map(_lines, receivers)) + sum(map(_shortfall_lines, failing)) + _HEADING_LINES <= _VERDICT_LINES
    )
    return headline(dossier, Tally.of(receivers)) | {
        "receivers": receivers,
        "shown": shown,
        "shortfalls": failing if fits else [],
    }


def headline(dossier: Dossier, tally: Tally) -> Json:
    places = [(each["severity"], place) for each in dossier.analysis["findings"] for place in each["places"]]
    return {
        "case_count": len(case_names(dossier.analysis)),
        "tally": tally,
        "safety_margin_db": dossier.particulars["safety_margin_db"],
        "open_warnings": sum(kind == "warning" and place["acknowledged"] is None for kind, place in places),
        "acknowledged": sum(
            kind == "warning" and place["acknowledged"] is not None for kind, place in places
        ),
        "assumptions": sum(kind == "assumption" for kind, _ in places),
    }


def _lines(receiver: Json) -> float:
    widths = width_em(receiver["name"]) / _NAME_EM, width_em(receiver["largest"]) / _SOURCE_EM
    criteria = max(
        len(receiver["criteria"]), math.ceil(width_em(receiver["criterion"] or "") / _CRITERION_EM)
    )
    return max(math.ceil(max(1, *widths)) + bool(receiver["case_name"]), criteria) + _PADDING


def _shortfall_lines(receiver: Json) -> float:
    return sum(math.ceil(width_em(receiver[key]) / _SENTENCE_EM) for key in ("name", "sentence")) + _PADDING


def criteria(dossier: Dossier) -> list[Json]:
    rooms, zones = dossier.particulars["rooms"], (dossier.particulars["site"] or {}).get("zones", {})
    return [
        detail
        | {"room": rooms.get(detail["id"]), "zone": zones.get(detail["id"])}
        | _criteria_by_case(with_cases(dossier.analysis, detail["id"]))
        for detail in dossier.governing
        if not detail["is_helper"]
    ]


def _criteria_by_case(receiver: Json) -> Json:
    """Its criteria as `drawn`, and the `others` with the cases in which they hold."""
    alike: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for each in receiver["cases"] or [receiver]:
        written = [one["criterion"] for one in each.get("criteria") or [each] if one.get("criterion")]
        alike[tuple(written)].append(each["case_name"])
    (drawn, _cases), *others = alike.items()
    return {"drawn": drawn, "others": others}


def results_by_case(dossier: Dossier) -> list[Json]:
    """Tables of as many cases as fit across a page."""
    analysis, names = dossier.analysis, list(case_names(dossier.analysis).values())
    receivers = [
        with_cases(analysis, key) for key, each in analysis["receivers"].items() if not each["is_helper"]
    ]
    across = math.ceil(len(names) / math.ceil(len(names) / _CASES_ACROSS))
    return [
        {
            "names": names[start : start + across],
            "receivers": [each | {"cases": each["cases"][start : start + across]} for each in batch],
        }
        for start in range(0, len(names), across)
        for batch in batches(receivers, LINES_PER_PIECE // 2)
    ]


def curves(dossier: Dossier) -> list[Json]:
    """Every curve that a rating was read from."""
    return list({curve["label"]: curve for detail in dossier.details for curve in detail["curves"]}.values())


def keyed_site(site: Json, analysis: Json) -> Json:
    """The site with the marks of its plan: R for a receiver, S for whatever else has a position, B for a barrier."""
    counts: Counter[str] = Counter()

    def keyed(thing: Json, letter: str) -> Json:
        counts[letter] += 1
        key = thing.get("id", "")
        result = with_cases(analysis, key) if key in analysis["receivers"] else None
        return thing | {"key": f"{letter}{counts[letter]}", "result": result}

    items = [keyed(item, "R" if item["symbol"] == "receiver" else "S") for item in site["items"]]
    return site | {"items": items, "barriers": [keyed(barrier, "B") for barrier in site["barriers"]]}

"""The tables that cover all receivers at once."""

import math
from collections import Counter
from itertools import accumulate

from ductnoise.drawings.text import width_em
from projects.revisions.tally import Tally
from projects.submittal.dossier import Dossier, Json

# What the verdict's table has room for on one page, in lines of text; a row's padding is worth a part of one.
_VERDICT_LINES, _HEADING_LINES, _PADDING = 48, 4, 0.45
_NAME_EM, _SOURCE_EM, _SENTENCE_EM = 14, 13, 31  # the widths of its columns


def verdict(dossier: Dossier) -> Json:
    """`shown` is every receiver if they fit one page, or else as many as do, least margin first."""
    receivers = [
        detail
        | {"anchor": f"receiver-{k}", "largest": detail["shares"][0]["name"] if detail["shares"] else ""}
        for k, detail in enumerate(dossier.details)
    ]
    shown = receivers
    if sum(map(_lines, receivers)) > _VERDICT_LINES:
        by_margin = sorted(
            receivers, key=lambda each: math.inf if each["margin_db"] is None else each["margin_db"]
        )
        shown = by_margin[: sum(used <= _VERDICT_LINES for used in accumulate(map(_lines, by_margin)))]
    failing = [each for each in receivers if each["status"] == "fail"]
    fits = (
        sum(map(_lines, receivers)) + sum(map(_shortfall_lines, failing)) + _HEADING_LINES <= _VERDICT_LINES
    )
    places = [(each["severity"], place) for each in dossier.analysis["findings"] for place in each["places"]]
    return {
        "receivers": receivers,
        "shown": shown,
        "shortfalls": failing if fits else [],
        "tally": Tally.of(receivers),
        "safety_margin_db": dossier.particulars["safety_margin_db"],
        "open_warnings": sum(kind == "warning" and place["acknowledged"] is None for kind, place in places),
        "acknowledged": sum(
            kind == "warning" and place["acknowledged"] is not None for kind, place in places
        ),
        "assumptions": sum(kind == "assumption" for kind, _ in places),
    }


def _lines(receiver: Json) -> float:
    widths = width_em(receiver["name"]) / _NAME_EM, width_em(receiver["largest"]) / _SOURCE_EM
    return math.ceil(max(1, *widths)) + _PADDING


def _shortfall_lines(receiver: Json) -> float:
    return sum(math.ceil(width_em(receiver[key]) / _SENTENCE_EM) for key in ("name", "sentence")) + _PADDING


def criteria(dossier: Dossier) -> list[Json]:
    rooms, zones = dossier.particulars["rooms"], (dossier.particulars["site"] or {}).get("zones", {})
    return [
        detail | {"room": rooms.get(detail["id"]), "zone": zones.get(detail["id"])}
        for detail in dossier.details
    ]


def curves(dossier: Dossier) -> list[Json]:
    """Every curve that a rating was read from."""
    return list({curve["label"]: curve for detail in dossier.details for curve in detail["curves"]}.values())


def keyed_site(site: Json, receivers: Json) -> Json:
    """The site with the marks of its plan: R for a receiver, S for whatever else has a position, B for a barrier."""
    counts: Counter[str] = Counter()

    def keyed(thing: Json, letter: str) -> Json:
        counts[letter] += 1
        return thing | {"key": f"{letter}{counts[letter]}", "result": receivers.get(thing.get("id", ""))}

    items = [keyed(item, "R" if item["symbol"] == "receiver" else "S") for item in site["items"]]
    return site | {"items": items, "barriers": [keyed(barrier, "B") for barrier in site["barriers"]]}

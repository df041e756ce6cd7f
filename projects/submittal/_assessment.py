"""A neighbour's assessments, with their periods side by side."""

from collections import defaultdict
from collections.abc import Sequence

from projects.submittal._filters import NOTHING
from projects.submittal._piece import batches
from projects.submittal.dossier import Json

_PERIODS_ACROSS = 4


def tables(assessments: Sequence[Json]) -> list[Json]:
    """Each is of one method, with a column for each period."""
    by_method: dict[str, list[Json]] = defaultdict(list)
    for each in assessments:
        by_method[each["method"]].append(each)
    return [_table(some) for periods in by_method.values() for some in batches(periods, _PERIODS_ACROSS)]


def _table(periods: Sequence[Json]) -> Json:
    keyed = [{row["key"]: row for row in period["rows"]} for period in periods]
    rows = []
    for key in dict.fromkeys(key for each in sorted(keyed, key=len, reverse=True) for key in each):
        given = [each[key] for each in keyed if key in each]
        rows.append(
            {
                "key": key,
                "label": given[0]["label"],
                "note": " ".join(dict.fromkeys(row["note"] for row in given if row["note"])),
                "figures": [each[key]["value"] if key in each else NOTHING for each in keyed],
            }
        )
    return {
        "method": periods[0]["method"],
        "periods": periods,
        "rows": rows,
        "note": periods[0]["note"],
        "needs_reduction": any(each["status"] == "fail" for each in periods),
    }

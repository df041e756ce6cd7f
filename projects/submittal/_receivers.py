"""What a receiver's pages show."""

from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from ductnoise.acoustics.levels import sum_db
from projects.submittal.dossier import Json

_SOURCES_LISTED = 6


def ranked(detail: Json) -> Json:
    """The largest sources, and any other that fails by itself. The rest are counted."""
    listed, others = [], []
    for rank, share in enumerate(detail["shares"], 1):
        too_loud = any(share["required_loss_db"] or ())
        if share["kind"] != "rest" and (rank <= _SOURCES_LISTED or too_loud):
            listed.append(share | {"rank": rank, "too_loud": too_loud})
        else:
            others.append(share)
    # Sources are ranked in one band, and the rest may well govern another.
    return {
        "sources": listed,
        "other_count": sum(share.get("count", 1) for share in others),
        "other_share": sum(share["share"] for share in others),
        "other_lp_db": [_sum_db(share["lp_db"][band] for share in others) for band in range(8)],
        "other_dba": _sum_db(share["dba"] for share in others),
    }


def _sum_db(levels_db: Iterable[float | None]) -> float | None:
    audible = [level for level in levels_db if level is not None]
    return float(sum_db(audible)) if audible else None


def listeners_m(detail: Json) -> list[list[float]]:
    return [each["position_m"] for each in detail["listeners"] or [detail["listener"]] if each]


def part_numbers(sheet: Sequence[Json]) -> str:
    if len(sheet) < 2:
        return _("part %(number)d") % sheet[0] if sheet else ""
    return _("parts %(first)d–%(last)d") % {"first": sheet[0]["number"], "last": sheet[-1]["number"]}


def cut_sheet(sheet: Sequence[Json], most_rows: int) -> list[list[Json]]:
    """A sheet's parts in groups of limited length. A part that is cut is `continued` in the next group."""
    groups: list[list[Json]] = [[]]
    rows = 0
    for part in sheet:
        for k, block in enumerate(part["blocks"]):
            if rows >= most_rows:
                groups.append([])
                rows = 0
            if k == 0 or not groups[-1]:
                groups[-1].append(part | {"blocks": [], "continued": k > 0})
            groups[-1][-1]["blocks"].append(block)
            rows += len(block["rows"])
    return groups

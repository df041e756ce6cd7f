"""The chapter on how sure the results are, and the band on each receiver's chart."""

from collections.abc import Iterator
from functools import partial

from projects.submittal._piece import LINES_PER_PIECE, ROWS_PER_PAGE, Piece, batches
from projects.submittal.dossier import Json
from projects.uncertainty.reading import least_sure_first

_ORIGINS_PRINTED = 3


def pieces(uncertainty: Json | None) -> Iterator[Piece]:
    if not uncertainty or not (ranked := least_sure_first(uncertainty)):
        return
    lines = [each | {"origins": each["origins"][:_ORIGINS_PRINTED]} for _, each in ranked]
    tables = list(batches(lines, LINES_PER_PIECE // _ORIGINS_PRINTED))
    stated = [row for row in uncertainty["rows"] if row["stated"]]
    first_stated, *more_stated = batches(stated, LINES_PER_PIECE // 2)
    for batch in tables:
        context: Json = {"uncertainty": uncertainty, "receivers": batch}
        if batch is tables[-1]:
            context |= {
                "all_chance": len(lines) > 1 and uncertainty["all_chance"],
                "defaults": uncertainty["defaults"],
                "stated": first_stated,
            }
        yield Piece(
            "uncertainty", partial(dict, context), [], 1 + _ORIGINS_PRINTED * len(batch) / ROWS_PER_PAGE
        )
    for batch in more_stated:
        yield Piece("uncertainty", partial(dict, stated=batch), [], len(batch) / ROWS_PER_PAGE)


def on_receiver(uncertainty: Json | None, detail: Json) -> Json:
    """What a receiver's detail gains: its `spread` in the case shown, and its `chance`."""
    if not uncertainty or not (own := uncertainty["receivers"].get(detail["id"])):
        return {}
    spread = own["cases"].get(detail["case"], own)
    return {
        "spread": (spread["lp_5_db"], spread["lp_95_db"]),
        "chance": own["chance"],
        "caveat": uncertainty["note"],
    }

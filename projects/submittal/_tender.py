"""The pages of the tender schedule."""

from collections.abc import Iterator
from functools import partial

from ductnoise.files.tender import conditions, drop_shown
from projects.submittal._piece import LINES_PER_PIECE, Piece, batches
from projects.submittal.dossier import Json


def pieces(schedule: Json | None, language: str, units: str) -> Iterator[Piece]:
    if not schedule:
        return
    types = [each | {"drop_pa": drop_shown(each["pressure_drop_pa"], units)} for each in schedule["types"]]
    tables = list(batches(types, LINES_PER_PIECE // 4)) or [[]]
    for batch in tables:
        context = {
            "schedule": schedule if batch is tables[0] else None,
            "types": batch,
            "has_remarks": any(each["remarks"] for each in types),
            "conditions": conditions(schedule, language) if batch is tables[-1] else [],
        }
        yield Piece("tender", partial(dict, context), [], 1 + len(batch) / 10)

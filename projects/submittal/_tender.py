"""The tender schedule in a submittal."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from ductnoise.engine import DesignError, Result
from ductnoise.engine.selection.tender import has_tender, specify_tender
from ductnoise.engine.selection.tender.records import TenderSchedule
from ductnoise.files.tender import conditions, drop_shown
from ductnoise.i18n import Message
from projects.submittal._piece import LINES_PER_PIECE, Piece, batches

Json = dict[str, Any]


def tender_of(result: Result, pulse: Callable[[], object] = lambda: None) -> TenderSchedule | None:
    """Not yet worded; a revision stores it. A design that cannot be specified says why, and is still issued."""
    drawn = result.records.first.design
    if not has_tender(drawn):
        return None
    try:
        return specify_tender(drawn.model_dump(by_alias=True, exclude_unset=True), pulse=pulse)
    except DesignError as error:
        return {
            "feasible": None,
            "summary": Message("No tender schedule could be made."),
            "slots": {},
            "types": [],
            "not_needed": [],
            "reasons": [
                {"code": fault.code, "at": [], "message": fault.message} for fault in error.faults[:1]
            ],
            "notes": [],
        }


def pieces(schedule: Json | None, language: str, units: str) -> Iterator[Piece]:
    if not schedule:
        return
    types = [each | {"drop_pa": drop_shown(each["pressure_drop_pa"], units)} for each in schedule["types"]]
    tables = list(batches(types, LINES_PER_PIECE // 4)) or [[]]
    for batch in tables:
        context = {
            "schedule": schedule if batch is tables[0] else None,
            "types": batch,
            "conditions": conditions(schedule, language) if batch is tables[-1] else [],
        }
        yield Piece("tender", partial(dict, context), [], 1 + len(batch) / 10)

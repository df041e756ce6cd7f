"""The tender schedule as a submittal prints it and a revision keeps it."""

from collections.abc import Callable

from ductnoise.engine import DesignError, Result
from ductnoise.engine.selection.tender import has_tender, specify_tender
from ductnoise.engine.selection.tender.records import TenderSchedule
from ductnoise.i18n import Message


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

"""The tender schedule as a submittal prints it and a revision keeps it."""

from collections.abc import Callable

from ductnoise.engine import DesignError, Result
from ductnoise.engine.read.elements.silencer import Silencer
from ductnoise.engine.selection.tender import has_tender, specify_tender
from ductnoise.engine.selection.tender.records import TenderSchedule
from ductnoise.i18n import Message


def has_open_slots(result: Result) -> bool:
    """Only then is a schedule kept with a revision: specifying every fitted silencer would slow each issue."""
    parts = result.records.first.design.parts()
    return any(isinstance(part, Silencer) and part.is_slot and not part.locked for part in parts)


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

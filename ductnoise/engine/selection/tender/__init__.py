"""The tender schedule: what every slot must do, with no product named, and offers judged against it."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ductnoise.engine.read.design import Design
from ductnoise.engine.selection._request import Request, read_request
from ductnoise.engine.selection.tender._offers import OfferedSilencer, judged
from ductnoise.engine.selection.tender._schedule import tender_schedule
from ductnoise.engine.selection.tender._slots import tendered
from ductnoise.engine.selection.tender.records import JudgedOffers, TenderSchedule

__all__ = ["OfferedSilencer", "has_tender", "judge_offers", "specify_tender"]

_FIELDS = ("default_budget_pa", "max_length_mm", "leave_out")


def specify_tender(
    design: dict[str, Any],
    request: Mapping[str, Any] | None = None,
    *,
    catalog: Sequence[Mapping[str, Any]] = (),
    all_silencers: bool = False,
    pulse: Callable[[], object] = lambda: None,
) -> TenderSchedule:
    """Specify all the slots together. The record's texts are `Message`s until it is `worded`.

    Of a selection's `request` it takes the default budget, the longest silencer and the receivers left out.
    `catalog` serves only to say whether a product meets a line. `pulse` may raise to stop the work.
    """
    return tender_schedule(design, _request(request), catalog, all_silencers=all_silencers, pulse=pulse)


def judge_offers(
    design: dict[str, Any],
    schedule: TenderSchedule,
    offers: Sequence[OfferedSilencer],
    request: Mapping[str, Any] | None = None,
) -> JudgedOffers:
    """`schedule`, worded or not, must be that of this design and request."""
    return judged(design, schedule, offers, _request(request))


def has_tender(design: Design) -> bool:
    """Whether there is anything to specify. It calculates nothing."""
    return bool(tendered(design, all_silencers=False))


def _request(raw: Mapping[str, Any] | None) -> Request:
    return read_request({key: value for key, value in (raw or {}).items() if key in _FIELDS})

"""Choosing silencers for a whole design. The names in `__all__` are the public interface."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ductnoise.engine.read.faults import DesignError, Fault, quoted
from ductnoise.engine.read.forms import FormField, describe_fields
from ductnoise.engine.report.wording import worded
from ductnoise.engine.selection._answer import Answer, Deadline
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._confidence import ConfidentPlanner
from ductnoise.engine.selection._confidence_report import shortfalls
from ductnoise.engine.selection._diagnosis import diagnose
from ductnoise.engine.selection._edits import with_only_open
from ductnoise.engine.selection._overrides import kept_as_overridden
from ductnoise.engine.selection._planner import Planner
from ductnoise.engine.selection._products import generic_round_silencers, generic_splitters
from ductnoise.engine.selection._renewal import Current
from ductnoise.engine.selection._request import Request, read_request
from ductnoise.engine.selection._scenarios import solved
from ductnoise.engine.selection._selection import Selection
from ductnoise.engine.selection._specification import specification
from ductnoise.i18n import Message

__all__ = [
    "Selection",
    "check_request",
    "describe_request",
    "generic_round_silencers",
    "generic_splitters",
    "select_silencers",
    "specify_slot",
]

_LEAST_DIAGNOSIS_S = 5.0


def select_silencers(
    design: dict[str, Any],
    request: Mapping[str, Any] | None = None,
    *,
    catalog: Sequence[Mapping[str, Any]] = (),
    current: Current | None = None,
    progress: Callable[[float, Message], None] | None = None,
) -> Selection:
    """Fill a design's slots so that every receiver passes in every case, at the least cost. The design is not changed.

    `request` holds the fields of `describe_request`. `catalog` lists silencers as a slot's options are written,
    a round one with `diameter_mm`. An option copied from one of them takes its present figures; `current` gives
    those of other copies, by (silencer's id, option's id). `progress` is given the share of the time used and a
    sentence, and may raise to stop the search. `DesignError` lists what is wrong with the design or the request.
    """
    wanted = read_request(request)
    started, deadline = time.monotonic(), Deadline.after(wanted.time_limit_s)
    stage = Message("Searching and sampling") if wanted.wants_chance else Message("Searching")

    def report(answer: Answer | None = None) -> None:
        if progress is None:
            return
        message = stage
        if answer and answer.choice is not None and answer.value > 0 and outcome is None:
            gap = 100 * max(1 - answer.bound / answer.value, 0)
            message = Message("Searching: the best so far is within {gap:.1f} % of the optimum", gap=gap)
        progress(min((time.monotonic() - started) / wanted.time_limit_s, 1), message)

    outcome = None
    report()
    brief = Brief(design, wanted, catalog, current=current)
    planner = ConfidentPlanner(brief, report) if wanted.wants_chance else Planner(brief, report)
    search_s = max(deadline.seconds_left, 0.2 * wanted.time_limit_s) * (0.7 if wanted.alternatives else 1)
    outcome = planner.choose(Deadline.after(search_s))
    others, reasons = [], []
    if outcome.plan and wanted.alternatives:
        stage = Message("Looking for alternatives")
        others = planner.alternatives(outcome.plan, deadline)
        if isinstance(planner, ConfidentPlanner):
            outcome, others = planner.with_best_first(outcome, others)
    elif not outcome.plan and isinstance(planner, ConfidentPlanner) and planner.closest:
        reasons = list(shortfalls(planner, planner.closest))
        outcome = replace(outcome, proven=outcome.proven or bool(planner.out_of_reach))
    elif outcome.proven and not outcome.plan and not outcome.imbalances:
        stage = Message("Finding out why nothing passes")
        report()
        reasons = diagnose(planner.brief, Deadline.after(max(deadline.seconds_left, _LEAST_DIAGNOSIS_S)))
    return Selection(planner, outcome, others, reasons)


def specify_slot(
    design: dict[str, Any],
    slot: str,
    *,
    catalog: Sequence[Mapping[str, Any]] = (),
    current: Current | None = None,
    default_budget_pa: float | None = None,
    max_length_mm: float | None = None,
    language: str = "en",
    units: str = "si",
) -> dict[str, Any]:
    """What one slot must do while the others stay as they are, and its candidates with their margins.

    A silencer that has its own data is treated as a slot with that one option.
    """
    request = read_request({"default_budget_pa": default_budget_pa, "max_length_mm": max_length_mm})
    kept_as_overridden(solved(design)[0].solution.design, open_slots=[slot])
    brief = Brief(with_only_open(design, slot), request, catalog, current=current, needs_costs=False)
    for s, each in enumerate(brief.slots):
        if each.part.id == slot:
            found: dict[str, Any] = worded(specification(brief, s), language, units)
            return found
    message = Message("There is no silencer {name}.", name=quoted(slot))
    raise DesignError([Fault("unknown_element", None, "slot", message)])


def check_request(request: Mapping[str, Any]) -> dict[str, Any]:
    """A request with its defaults filled in, or `DesignError`."""
    return read_request(request).model_dump()


def describe_request(language: str = "en", units: str = "si") -> list[FormField]:
    """The fields of a request, in the shape that `describe_forms` gives those of a part."""
    return describe_fields(Request, language, units)

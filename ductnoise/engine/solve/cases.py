"""A design solved in each of its cases, and which case governs each receiver."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ductnoise.acoustics.criteria import Criterion
from ductnoise.engine.build.spaces import Spaces
from ductnoise.engine.read.cases import AS_DRAWN, Case
from ductnoise.engine.read.design import Design
from ductnoise.engine.read.faults import Fault
from ductnoise.engine.read.validation import read_design
from ductnoise.engine.resolve.cases import on_times, resolve_case
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.resolve.operation import Operation
from ductnoise.engine.solve.measured import Compared, compare_measurements, measurement_faults
from ductnoise.engine.solve.solution import Solution, solve_plain


@dataclass(frozen=True)
class SolvedCase:
    """One case. On-time counts in an assessment and nowhere else: in `running` it is a credit in that criterion."""

    case: Case | None  # None for the design as drawn
    running: Solution
    averaged: Solution | None  # with each source weighted by its on-time
    assessed: frozenset[str]  # the receivers whose assessment is of `averaged`

    def apart(self) -> list[tuple[Solution, Collection[str]]]:
        """Solutions whose criteria stay as they are when the silencers change, and the receivers that each judges."""
        if self.averaged is None:
            return [(self.running, self.running.receiver_index)]
        limits = {
            each.receiver.id: each.criteria
            for each in self.averaged.site_hearings
            if each.receiver.id in self.assessed
        }
        running = self.running.with_site_criteria({name: some[1:] for name, some in limits.items()})
        averaged = self.averaged.with_site_criteria({name: some[:1] for name, some in limits.items()})
        return [(running, running.receiver_index), (averaged, limits)]


@dataclass(frozen=True)
class SolvedDesign:
    cases: dict[str, SolvedCase]  # by id, `AS_DRAWN` first
    faults: list[Fault]  # of the design as drawn, then those that arise only in a case

    @property
    def drawn(self) -> Solution:
        return self.cases[AS_DRAWN].running

    @property
    def passes(self) -> bool:
        return not self.faults and not any(
            (solution := self.solution_for(name)).verdicts.fails[solution.receiver_index[name]]
            for name in self.governing
        )

    def solution_for(self, receiver: str) -> Solution:
        """That of the receiver's governing case."""
        return self.cases[self.governing[receiver]].running

    @cached_property
    def measured(self) -> list[Compared]:
        """The measurements that were taken in these cases."""
        return compare_measurements({name: solved.running for name, solved in self.cases.items()})

    @cached_property
    def governing(self) -> dict[str, str]:
        """Each receiver's case: one without a result, else one that fails, else the least margin, else the loudest."""
        worst: dict[str, tuple[tuple[float, ...], str]] = {}
        for name, solved in self.cases.items():
            for receiver, severity in _severities(solved.running).items():
                if receiver not in worst or severity > worst[receiver][0]:
                    worst[receiver] = severity, name
        return {receiver: name for receiver, (_, name) in worst.items()}


def _severities(solution: Solution) -> dict[str, tuple[float, ...]]:
    verdicts = solution.verdicts
    shortfall_db = np.where(np.isnan(verdicts.margin_db), -np.inf, -verdicts.margin_db)
    columns = (np.logical_not(solution.complete), verdicts.fails, shortfall_db, verdicts.dba.round(9))
    found = dict(
        zip(
            (each.id for each in solution.receivers),
            zip(*(column.tolist() for column in columns), strict=True),
            strict=True,
        )
    )
    return dict.fromkeys(solution.withheld.lost_receivers, (1.0,)) | found


def solve_cases(raw: Any, only: str | None = None) -> SolvedDesign:
    """Take a design file, valid or not, through the first four stages in each of its cases.

    `only` keeps to the case with that id; if there is none such, to the design as drawn.
    """
    design, unread = read_design(raw)
    unread_parts = {fault.at for fault in unread}
    ids = [case.id for case in design.cases]
    if only in ids and only != AS_DRAWN:
        return _solve_one(raw, design, ids.index(only), unread)
    drawn = _solve_case(raw, design, Operation(), unread)
    cases, faults = {AS_DRAWN: drawn}, list(drawn.running.faults)
    known = {(fault.at, fault.field, fault.code) for fault in faults}
    for number, case in enumerate(design.cases if only is None else ()):
        plain, operation, own = resolve_case(design, drawn.running.network, number, unread_parts)
        same_rooms = plain.rooms is design.rooms and plain.paths is design.paths
        spaces = drawn.running.spaces if same_rooms else None
        solved = _solve_case(raw, plain, operation, unread + own, drawn.running.network, spaces)
        cases[case.id if case.id not in cases else f"{case.id} ({number + 1})"] = solved
        faults += [
            f.in_case(case.id, case.title)
            for f in solved.running.faults
            if (f.at, f.field, f.code) not in known
        ]
    return SolvedDesign(cases, [*faults, *measurement_faults(design)])


def _solve_one(raw: Any, design: Design, number: int, unread: list[Fault]) -> SolvedDesign:
    """Without the design's own graph, only the faults in the case's own entries are known to be the case's."""
    case, drawn = design.cases[number], Network(design.systems, Operation())
    plain, operation, own = resolve_case(design, drawn, number, {fault.at for fault in unread})
    solved = _solve_case(raw, plain, operation, unread + own, drawn)
    own_fields = {fault.field for fault in own}
    faults = [
        f.in_case(case.id, case.title) if f.at is None and f.field in own_fields else f
        for f in solved.running.faults
    ]
    return SolvedDesign({case.id: solved}, [*faults, *measurement_faults(design)])


def _solve_case(
    raw: Any,
    design: Design,
    operation: Operation,
    faults: list[Fault],
    drawn: Network | None = None,
    spaces: Spaces | None = None,
) -> SolvedCase:
    running = solve_plain(raw, design, operation, faults, drawn, spaces)
    receivers = design.site.receivers if design.site else []
    assessed = frozenset(each.id for each in receivers if each.assessment and each.assessment.credits_on_time)
    averaged = None
    if assessed and (shares := on_times(design)):
        timed = replace(operation, on_time=shares)
        averaged = solve_plain(raw, design, timed, faults, drawn or running.network, running.spaces)
        running = running.with_site_criteria(dict(_credited(running, averaged, assessed)))
    return SolvedCase(operation.case, running, averaged, assessed)


def _credited(
    running: Solution, averaged: Solution, assessed: Collection[str]
) -> Iterator[tuple[str, list[Criterion]]]:
    for r, hearing in enumerate(running.site_hearings, len(running.design.rooms)):
        if hearing.receiver.id in assessed and hearing.criterion and not running.verdicts.silent[r]:
            credit_db = float(averaged.verdicts.dba[r] - running.verdicts.dba[r])
            yield (
                hearing.receiver.id,
                [replace(hearing.criterion, on_time_db=credit_db), *hearing.further_criteria],
            )

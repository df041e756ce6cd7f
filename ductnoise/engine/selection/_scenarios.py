"""The calculations that a choice must pass, and who listens in each."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.plain import Json
from ductnoise.engine.read.faults import DesignError
from ductnoise.engine.read.fields import Part
from ductnoise.engine.selection._limits import Limits
from ductnoise.engine.solve.cases import solve_cases
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.solve.verdicts import Verdicts
from ductnoise.i18n import Message


@dataclass(frozen=True)
class Scenario:
    """A case while it runs or, for the assessments that give credit for on-time, averaged over their period."""

    case: str | None  # None if the design has no cases
    title: Message | str
    solution: Solution
    judged: list[int]  # the receivers that take their verdict from it, and must pass
    averaged: bool = False

    @property
    def ids(self) -> list[str]:
        """Its case, as a remark lists it."""
        return [] if self.case is None else [self.case]

    def failing(self) -> list[int]:
        return [r for r in self.judged if self.solution.verdicts.fails[r]]

    def too_loud(self) -> list[int]:
        """Those that fail by more than the balance of their spectrum."""
        return [r for r in self.judged if self.solution.verdicts.margin_db[r] < 0]

    def naming(self, subject: Message | str) -> Message | str:
        """Something, with this case beside it if there are several."""
        return (
            subject if self.case is None else Message("{subject} ({case})", subject=subject, case=self.title)
        )


def solved(design: Json, leave_out: Collection[str] = ()) -> list[Scenario]:
    """Each case while it runs, starting with the design as drawn; then those that are averaged."""
    whole = solve_cases(design)
    if whole.faults:
        raise DesignError(whole.faults)
    scenarios = []
    for name, each in whole.cases.items():
        title = each.case.title if each.case else Message("As drawn")
        for number, (solution, names) in enumerate(each.apart()):
            judged = [
                r
                for r, receiver in enumerate(solution.receivers)
                if solution.criteria[r] and receiver.id not in leave_out and receiver.id in names
            ]
            case = name if len(whole.cases) > 1 else None
            scenarios.append(Scenario(case, title, solution, judged, averaged=number > 0))
    return sorted(scenarios, key=lambda scenario: scenario.averaged)


def running(scenarios: Sequence[Scenario]) -> list[Scenario]:
    """One for each case."""
    return [scenario for scenario in scenarios if not scenario.averaged]


def verdicts_at(hearings: Sequence[Hearing], heard: Floats, scenario: Scenario) -> Verdicts:
    """On a spectrum of energies for each listener. Every scenario has the same settings."""
    further = {k: each.further_criteria for k, each in enumerate(hearings) if each.further_criteria}
    return Verdicts(
        to_db(heard), [each.criterion for each in hearings], scenario.solution.design.settings, further
    )


class Audience:
    """The rows of a problem. Each is one listener of one receiver, and `hearings[row]` has it by scenario.

    A scenario that does not judge the receiver, or has fewer listeners in it, is missing from that row.
    """

    def __init__(self, scenarios: Sequence[Scenario]) -> None:
        self.scenarios = scenarios
        self.receivers: list[Part] = []
        self.hearings: list[dict[int, Hearing]] = []
        self.rows: dict[str, list[int]] = {}  # by receiver
        for c, scenario in enumerate(scenarios):
            for r in scenario.judged:
                for hearing in _listeners(scenario.solution, r):
                    self._add(c, hearing)

    def add_point(self, c: int, hearing: Hearing) -> bool:
        """Also listen, in scenario c, at the worst point that another choice gave a room. False if it is not new."""
        name, solution = hearing.receiver.id, self.scenarios[c].solution
        known = (self.hearings[row][c].position_m for row in self.rows[name] if c in self.hearings[row])
        if hearing.kind != "room" or not hearing.searched or hearing.position_m in known:
            return False
        self._add(
            c, solution.listening.hearing(solution.receiver_index[name], list(hearing.position_m or ()))
        )
        return True

    def of(self, names: Collection[str]) -> Flags:
        """The rows of some receivers."""
        return np.array([receiver.id in names for receiver in self.receivers], dtype=bool)

    def in_scenario(self, c: int) -> Mapping[int, Hearing]:
        return {row: hearings[c] for row, hearings in enumerate(self.hearings) if c in hearings}

    def limits(self, margin_db: float | None = None) -> Limits:
        settings = self.scenarios[0].solution.design.settings
        criteria = [
            [hearings[c].criteria if c in hearings else [] for hearings in self.hearings]
            for c in range(len(self.scenarios))
        ]
        return Limits.of(
            criteria, settings.nc_table, settings.safety_margin_db if margin_db is None else margin_db
        )

    def _add(self, c: int, hearing: Hearing) -> None:
        rows = self.rows.setdefault(hearing.receiver.id, [])
        row = next((row for row in rows if c not in self.hearings[row]), len(self.hearings))
        if row == len(self.hearings):
            rows.append(row)
            self.receivers.append(hearing.receiver)
            self.hearings.append({})
        self.hearings[row][c] = hearing


def _listeners(solution: Solution, r: int) -> Iterator[Hearing]:
    rooms, probe = solution.design.rooms, r - len(solution.receivers) + len(solution.graph.probes)
    if probe >= 0:
        yield from solution.listening.probe_listeners(solution.graph.probes[probe])
    elif r < len(rooms) and rooms[r].listeners_m:
        yield from (solution.listening.hearing(r, point) for point in rooms[r].listeners_m)
    else:
        yield solution.hearing(r)

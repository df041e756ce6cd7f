"""What is worked out of one operating case, and kept for the records that need it."""

from collections.abc import Sequence
from functools import cached_property

from ductnoise.engine.report import summaries
from ductnoise.engine.report.assessment import (
    AssessmentTable,
    assessment_of,
    assessment_table,
    levels_by_source,
)
from ductnoise.engine.report.carrying import RouteBlame
from ductnoise.engine.report.findings import CaseNotices, gather_notices
from ductnoise.engine.report.summaries import ReceiverResult, ReceiverVerdict
from ductnoise.engine.report.wording import Text, Wordless, phrase
from ductnoise.engine.solve.cases import SolvedCase
from ductnoise.engine.solve.solution import Solution
from ductnoise.i18n import N_


class OneCase:
    """A receiver that is assessed with on-time is read from the averaged solution, and all else from `running`."""

    def __init__(self, key: str, solved: SolvedCase) -> None:
        self.running, self.solution_for, self._solved = solved.running, solved.solution_for, solved
        #: None in a design without cases.
        self.id = key if self.running.design.cases else None
        self.name: Text = solved.case.title if solved.case else phrase(N_("As drawn"))
        self._blames: dict[bool, RouteBlame] = {}

    def blame(self, solution: Solution) -> RouteBlame:
        if (key := solution is self.running) not in self._blames:
            self._blames[key] = RouteBlame(solution.solver)
        return self._blames[key]

    @cached_property
    def verdicts(self) -> dict[str, ReceiverVerdict]:
        found = summaries.receiver_verdicts(self.running, self.id)
        if self._solved.averaged is not None:
            averaged = summaries.receiver_verdicts(self._solved.averaged, self.id)
            found |= {name: averaged[name] for name in self._solved.assessed if name in averaged}
        return found

    def results(self) -> dict[str, ReceiverResult]:
        found: dict[str, ReceiverResult] = Wordless.fromkeys(self.verdicts)  # type: ignore[assignment]
        for solution, names in self._by_solution(list(self.verdicts)):
            found |= summaries.receiver_results(solution, {name: self.verdicts[name] for name in names})
        return found

    def loudest_sources(self, receivers: Sequence[str]) -> dict[str, str]:
        found: dict[str, str] = {}
        for solution, names in self._by_solution(receivers):
            found |= summaries.loudest_sources(solution, self.blame(solution), names)
        return found

    @cached_property
    def notices(self) -> CaseNotices:
        return CaseNotices(self.name, self.running, gather_notices(self.running))

    def assessment(self, receiver: str) -> AssessmentTable | None:
        solution = self.solution_for(receiver)
        r = solution.receiver_index.get(receiver)
        if r is None or (assessment := assessment_of(solution, r)) is None:
            return None
        running, averaged = (levels_by_source(each, self.blame(each), r) for each in (self.running, solution))
        return assessment_table(solution, r, assessment, running, averaged, (self.id, self.name))

    def _by_solution(self, receivers: Sequence[str]) -> list[tuple[Solution, list[str]]]:
        both = filter(None, (self.running, self._solved.averaged))
        groups = [(each, [name for name in receivers if self.solution_for(name) is each]) for each in both]
        return [(solution, names) for solution, names in groups if names]

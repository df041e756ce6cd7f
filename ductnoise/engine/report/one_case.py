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
    def __init__(self, key: str, solved: SolvedCase) -> None:
        self.running, self._solved = solved.running, solved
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
        return summaries.receiver_verdicts(self.running, self.id)

    def results(self) -> dict[str, ReceiverResult]:
        return Wordless(summaries.receiver_results(self.running, self.verdicts))

    def loudest_sources(self, receivers: Sequence[str]) -> dict[str, str]:
        return summaries.loudest_sources(self.running, self.blame(self.running), receivers)

    @cached_property
    def notices(self) -> CaseNotices:
        return CaseNotices(self.name, self.running, gather_notices(self.running))

    def assessment(self, receiver: str) -> AssessmentTable | None:
        solution, solved = self.running, self._solved
        r = solution.receiver_index.get(receiver)
        if r is None or (assessment := assessment_of(solution, r)) is None:
            return None
        timed = solved.averaged if solved.averaged is not None and receiver in solved.assessed else solution
        running, averaged = (levels_by_source(each, self.blame(each), r) for each in (solution, timed))
        return assessment_table(solution, r, assessment, running, averaged, (self.id, self.name))

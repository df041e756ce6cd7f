"""A calculated design."""

from typing import Any

from ductnoise.engine.read.faults import Fault
from ductnoise.engine.report.calculated import CalculatedRecords
from ductnoise.engine.report.checklist import data_checklist
from ductnoise.engine.report.explanations import adopted
from ductnoise.engine.report.records import Report
from ductnoise.engine.report.uncertainty import uncertainty_record, with_uncertainty
from ductnoise.engine.report.uncertainty_records import Uncertainty
from ductnoise.engine.report.wording import worded
from ductnoise.engine.solve.cases import SolvedDesign
from ductnoise.engine.solve.explanations import Fit
from ductnoise.engine.solve.sampling import Progress


class UnknownCase(LookupError):
    """The design has no operating case with this id."""


class Result(Report):
    """What `calculate` returns. Its methods give plain JSON, with None for silence."""

    records: CalculatedRecords

    def __init__(self, solved: SolvedDesign) -> None:
        self._solved = solved
        self.records = CalculatedRecords(solved)

    def in_case(self, case: str) -> "Result":
        """The result in one operating case alone. The design as drawn is the case `design`."""
        cases, faults = self._solved.cases, self._solved.faults
        if case in cases:
            unread = cases[case].running.faults  # a case that cannot be read withholds every result
            own = [fault for fault in faults if fault.case in (None, case) or fault in unread]
            return Result(SolvedDesign({case: cases[case]}, own))
        if any(fault.at is None for fault in faults) and not any(self.records.first.complete):
            return self  # a draft whose cases cannot be read yet, so nothing has a result
        raise UnknownCase(case)

    @property
    def faults(self) -> list[Fault]:
        """What is wrong with a draft; empty for a valid design."""
        return list(self._solved.faults)

    @property
    def passes(self) -> bool:
        """Whether the design is valid and no receiver fails its criteria in any case."""
        return self._solved.passes

    def adopting(self, design: dict[str, Any], key: str) -> dict[str, Any] | None:
        """A copy of the `design` that this is the result of, in which one explanation of its measurements is true.

        None if `commissioning` has no adoptable explanation with that key.
        """
        return adopted(design, self.records.first, Fit(self._solved.measured), key)

    def checklist(self, language: str = "en", units: str = "si") -> list[dict[str, Any]]:
        """Each kind of data that the calculation needs, with the parts where it is missing or assumed."""
        return list(worded(data_checklist(self.records.first, self._solved.faults), language, units))

    def to_dict(
        self, language: str = "en", units: str = "si", *, uncertainty: bool = False
    ) -> dict[str, Any]:
        """Receivers, elements, systems and warnings, unrounded. With `uncertainty` the design is sampled too."""
        results = super().to_dict(language, units)
        if uncertainty:
            return with_uncertainty(results, worded(self.sampled(), language, units))
        return results

    def sampled(self, progress: Progress = lambda share: None, *, all_rows: bool = True) -> Uncertainty:
        """How sure each receiver's result is, not yet worded. It takes far longer than the calculation."""
        return uncertainty_record(self._solved, progress, all_rows=all_rows)

"""A calculated design."""

from typing import Any

from ductnoise.engine.read.faults import Fault
from ductnoise.engine.report.calculated import CalculatedRecords
from ductnoise.engine.report.checklist import data_checklist
from ductnoise.engine.report.records import Report
from ductnoise.engine.report.wording import worded
from ductnoise.engine.solve.solution import Solution


class Result(Report):
    """What `calculate` returns. Its methods give plain JSON, with None for silence."""

    records: CalculatedRecords

    def __init__(self, solution: Solution) -> None:
        self._solution = solution
        self.records = CalculatedRecords(solution)

    @property
    def faults(self) -> list[Fault]:
        """What is wrong with a draft; empty for a valid design."""
        return list(self._solution.faults)

    @property
    def passes(self) -> bool:
        """Whether the design is valid and no receiver exceeds its criterion."""
        return not self._solution.faults and not (self._solution.verdicts.margin_db < 0).any()

    def checklist(self, language: str = "en", units: str = "si") -> list[dict[str, Any]]:
        """Each kind of data that the calculation needs, with the parts where it is missing or assumed."""
        return list(worded(data_checklist(self._solution), language, units))

"""The calculation. The names in `__all__` are the public interface; the modules behind them may change."""

from typing import Any

from ductnoise.engine.read.faults import DesignError, Fault
from ductnoise.engine.read.forms import describe_forms, design_json_schema
from ductnoise.engine.report.result import Result, UnknownCase
from ductnoise.engine.solve.cases import solve_cases

__all__ = [
    "DesignError",
    "Fault",
    "Result",
    "UnknownCase",
    "calculate",
    "calculate_draft",
    "describe_forms",
    "design_json_schema",
]


def calculate(design: dict[str, Any]) -> Result:
    """Validate and solve a design file. `DesignError` lists everything that is wrong with an invalid one."""
    result = calculate_draft(design)
    if result.faults:
        raise DesignError(result.faults)
    return result


def calculate_draft(design: dict[str, Any], case: str | None = None) -> Result:
    """Solve what is finished of a design. Its faults are listed, and the receivers they affect are incomplete.

    With `case`, the result is of that operating case alone; `UnknownCase` if the design has none such.
    """
    result = Result(solve_cases(design, case))
    return result if case is None else result.in_case(case)

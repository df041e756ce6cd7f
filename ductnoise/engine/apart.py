"""An analysis as a question that another process can answer, with nothing but the engine imported."""

from contextlib import nullcontext
from typing import Any, NamedTuple

from pydantic_core import to_json

from ductnoise.engine import UnknownCase, calculate_draft
from ductnoise.engine.time_limit import OutOfTime, time_limit


class Question(NamedTuple):
    design: dict[str, Any]
    case: str | None = None
    receiver: str | None = None
    language: str = "en"
    units: str = "si"

    def answer(self) -> bytes:
        """`Result.analysis`, as JSON."""
        analysis = calculate_draft(self.design, self.case).analysis(self.receiver, self.language, self.units)
        return to_json(analysis, inf_nan_mode="null")


def answer_or_refusal(question: Question, seconds: float | None) -> bytes | UnknownCase | OutOfTime:
    try:
        with nullcontext() if seconds is None else time_limit(seconds):
            return question.answer()
    except (UnknownCase, OutOfTime) as refusal:
        return refusal

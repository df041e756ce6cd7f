"""What the calculators return. Values are in the SI unit beside them."""

from typing import Any

from typing_extensions import TypedDict

from ductnoise.engine.read.forms import FormField
from ductnoise.engine.report.wording import MethodRecord, Text


class CalculatorDescription(TypedDict):
    key: str
    title: Text
    summary: Text
    fields: list[FormField]
    example: dict[str, Any]
    method: MethodRecord


class CalculatorFigure(TypedDict):
    label: Text
    value: float | Text | None
    unit: str


class CalculatorSpectrum(TypedDict):
    label: Text
    values: list[float | None]
    unit: str


class CalculatorAnswer(TypedDict):
    """The first figure is the answer itself."""

    figures: list[CalculatorFigure]
    spectra: list[CalculatorSpectrum]
    notes: list[Text]
    method: MethodRecord

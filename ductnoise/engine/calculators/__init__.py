"""Quick calculators, on the functions that a design uses. One page and one endpoint serve them all."""

from typing import Any

import numpy as np
from pydantic import ValidationError

from ductnoise.acoustics.bands import floats
from ductnoise.engine.calculators import _building, _levels, _outdoors
from ductnoise.engine.calculators.base import Calculator
from ductnoise.engine.calculators.records import CalculatorAnswer, CalculatorDescription
from ductnoise.engine.plain import tenths
from ductnoise.engine.read.faults import DesignError, from_validation
from ductnoise.engine.read.fields import unit_at
from ductnoise.engine.read.forms import describe_fields
from ductnoise.engine.report.wording import method_record, phrase, worded
from ductnoise.i18n import Message
from ductnoise.units import CONVERSIONS, from_display, to_display

__all__ = ["CALCULATORS", "describe_calculators", "run_calculator"]

_KINDS: tuple[type[Calculator], ...] = (
    _levels.DecibelSum,
    _levels.DecibelDifference,
    _levels.DecibelMean,
    _levels.BackgroundCorrection,
    _levels.Rating,
    _building.ReverberationTime,
    _building.CompositeLoss,
    _building.OverPartition,
    _building.DrGrade,
    _building.LrGrade,
    _outdoors.DistanceDecay,
    _outdoors.BarrierLoss,
    _building.Isolator,
)
#: The model of each calculator's inputs.
CALCULATORS = {kind.key: kind for kind in _KINDS}
_MAX_FAULTS = 100


def describe_calculators(language: str = "en", units: str = "si") -> list[dict[str, Any]]:
    """Each calculator with its fields, its method and inputs that work, which are round figures in `units`."""
    records: list[CalculatorDescription] = [
        {
            "key": key,
            "title": phrase(kind.title),
            "summary": phrase(kind.summary),
            "fields": describe_fields(kind, language, units),
            "example": _in_round_figures(kind, kind.example, (), units),
            "method": method_record(kind.method),
        }
        for key, kind in CALCULATORS.items()
    ]
    return list(worded(records, language, units))


def run_calculator(key: str, inputs: object, language: str = "en", units: str = "si") -> dict[str, Any]:
    """Figures, spectra, notes and the method. Inputs and values are SI; `units` is for the texts.

    `KeyError` for an unknown key, `DesignError` for bad inputs.
    """
    kind = CALCULATORS[key]
    try:
        answer = kind.model_validate(inputs).answer()
    except ValidationError as error:
        found = error.errors(include_url=False)[:_MAX_FAULTS]
        raise DesignError([from_validation(e, None, e["loc"], kind.model_fields) for e in found]) from None
    record: CalculatorAnswer = {
        "figures": [
            {"label": phrase(label), "value": _rounded(value, unit), "unit": unit}
            for label, value, unit in answer.figures
        ],
        "spectra": [
            {"label": phrase(label), "values": _rounded(values, unit), "unit": unit}
            for label, values, unit in answer.spectra
        ],
        "notes": list(answer.notes),
        "method": method_record(answer.method or kind.method),
    }
    return dict(worded(record, language, units))


def _in_round_figures(kind: type[Calculator], value: Any, path: tuple[int | str, ...], units: str) -> Any:
    """An example's 12 m becomes 39 ft, and not 39.37."""
    if isinstance(value, dict):
        return {key: _in_round_figures(kind, each, (*path, key), units) for key, each in value.items()}
    if isinstance(value, list):
        return [_in_round_figures(kind, each, (*path, i), units) for i, each in enumerate(value)]
    unit = unit_at(kind.model_fields, path)
    return (
        from_display(round(to_display(value, unit, units)), unit, units)
        if unit in CONVERSIONS[units]
        else value
    )


def _rounded(value: Any, unit: str) -> Any:
    """Decibels to a tenth and times to a hundredth. Sizes keep enough figures to be converted, and others four."""
    if isinstance(value, str | Message):
        return value
    if unit.startswith("dB"):
        return tenths(floats(value))
    if np.ndim(value):
        return [_rounded(each, unit) for each in value]
    style = ".2f" if unit == "s" else ".7g" if unit in CONVERSIONS["us"] else ".4g"
    return float(format(value, style)) if np.isfinite(value) else None

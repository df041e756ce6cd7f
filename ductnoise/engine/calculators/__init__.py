"""Quick calculators, on the functions that a design uses. One page and one endpoint serve them all."""

import copy
from typing import Any

import numpy as np
from pydantic import ValidationError

from ductnoise.acoustics.bands import floats
from ductnoise.engine.calculators import _building, _levels, _outdoors
from ductnoise.engine.calculators.base import Calculator
from ductnoise.engine.plain import tenths
from ductnoise.engine.read.faults import DesignError, from_validation
from ductnoise.engine.read.forms import describe_fields
from ductnoise.engine.report.wording import method_json
from ductnoise.i18n import Message, render, translate

__all__ = ["CALCULATORS", "describe_calculators", "run_calculator"]

_KINDS: tuple[type[Calculator], ...] = (
    _levels.DecibelSum,
    _levels.DecibelDifference,
    _levels.DecibelMean,
    _levels.BackgroundCorrection,
    _levels.Rating,
    _building.ReverberationTime,
    _building.CompositeLoss,
    _building.DrGrade,
    _building.LrGrade,
    _outdoors.DistanceDecay,
    _outdoors.BarrierLoss,
    _building.Isolator,
)
#: The model of each calculator's inputs.
CALCULATORS = {kind.key: kind for kind in _KINDS}
_MAX_FAULTS = 100


def describe_calculators(language: str = "en") -> list[dict[str, Any]]:
    """Each calculator with its fields, its method and inputs that work."""
    return [
        {
            "key": key,
            "title": translate(kind.title, language),
            "summary": translate(kind.summary, language),
            "fields": describe_fields(kind, language),
            "example": copy.deepcopy(kind.example),
            "method": method_json(kind.method, language),
        }
        for key, kind in CALCULATORS.items()
    ]


def run_calculator(key: str, inputs: object, language: str = "en") -> dict[str, Any]:
    """Figures, spectra, notes and the method. `KeyError` for an unknown key, `DesignError` for bad inputs."""
    kind = CALCULATORS[key]
    try:
        answer = kind.model_validate(inputs).answer()
    except ValidationError as error:
        found = error.errors(include_url=False)[:_MAX_FAULTS]
        raise DesignError([from_validation(e, None, e["loc"], kind.model_fields) for e in found]) from None
    return {
        "figures": [
            {"label": translate(label, language), "value": _shown(value, unit, language), "unit": unit}
            for label, value, unit in answer.figures
        ],
        "spectra": [
            {"label": render(label, language), "values": _shown(values, unit, language), "unit": unit}
            for label, values, unit in answer.spectra
        ],
        "notes": [note.render(language) for note in answer.notes],
        "method": method_json(answer.method or kind.method, language),
    }


def _shown(value: Any, unit: str, language: str) -> Any:
    """Decibels to a tenth, times to a hundredth, and anything else to four figures."""
    if isinstance(value, str | Message):
        return value if isinstance(value, str) else value.render(language)
    if unit.startswith("dB"):
        return tenths(floats(value))
    if np.ndim(value):
        return [_shown(each, unit, language) for each in value]
    return float(f"{value:.2f}" if unit == "s" else f"{value:.4g}") if np.isfinite(value) else None

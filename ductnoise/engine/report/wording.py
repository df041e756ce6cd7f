"""Workings as plain JSON, in one language."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ductnoise.engine.plain import Json, significant, tenths
from ductnoise.engine.workings import Input, Method
from ductnoise.i18n import Message, translate


def inputs_json(inputs: Iterable[Input], language: str) -> list[Json]:
    return [
        {
            "symbol": given.symbol,
            "label": translate(given.label, language),
            "value": _value(given.value, given.unit, language),
            "unit": given.unit,
        }
        for given in inputs
    ]


def _value(value: Any, unit: str, language: str) -> Any:
    if isinstance(value, bool | np.bool_):
        value = Message("yes") if value else Message("no")
    if isinstance(value, Message):
        return value.render(language)
    if value is None or isinstance(value, str):
        return value
    if unit == "dB":
        return tenths(value)
    return significant(float(value)) if isinstance(value, int | float | np.number) else _spectrum(value)


def _spectrum(value: Any) -> Any:
    listed = np.asarray(value, dtype=np.float64).tolist()
    return list(map(significant, listed)) if isinstance(listed, list) else significant(listed)


def method_json(method: Method, language: str) -> Json:
    return {
        "title": translate(method.title, language),
        "formula": translate(method.formula, language),
        "source": translate(method.source, language),
        "range": translate(method.range, language),
        "estimate": method.estimate,
    }

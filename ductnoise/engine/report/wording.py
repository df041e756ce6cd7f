"""Workings as plain JSON, in one language."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Annotated, Any

import numpy as np
from pydantic import GetPydanticSchema
from pydantic_core import core_schema
from typing_extensions import TypedDict

from ductnoise.engine.plain import Json, significant, tenths
from ductnoise.engine.workings import Input, Method
from ductnoise.i18n import Message, translate

#: In a record: a `Message`, or a text that is the same for every reader, such as a user's. In JSON: a string.
Text = Annotated[Message | str, GetPydanticSchema(lambda *_: core_schema.str_schema())]


class Phrase(Message):
    """A text that `N_` marked. It has no values, so braces in it are only braces."""

    __slots__ = ()

    def render(self, language: str = "en", units: str = "si") -> str:
        return translate(self.template, language)


@lru_cache(maxsize=4096)
def _phrase(key: str) -> Phrase:
    return Phrase(key)


def phrase(text: str | Message) -> Message:
    """A `Message` as it is, or one for a text that `N_` marked. Never pass it a user's text."""
    return text if isinstance(text, Message) else _phrase(text)


class MethodRecord(TypedDict):
    title: Text
    formula: Text
    source: Text
    range: Text
    estimate: bool


def method_record(method: Method) -> MethodRecord:
    return {
        "title": phrase(method.title),
        "formula": phrase(method.formula),
        "source": phrase(method.source),
        "range": phrase(method.range),
        "estimate": method.estimate,
    }


def worded(record: Any, language: str = "en", units: str = "si") -> Any:
    """A copy of a record as plain JSON, with every `Message` in it worded for one reader."""
    if isinstance(record, dict):
        return {key: worded(value, language, units) for key, value in record.items()}
    if isinstance(record, list | tuple):
        return [worded(value, language, units) for value in record]
    return record.render(language, units) if isinstance(record, Message) else record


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

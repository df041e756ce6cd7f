"""What records are made of, and the one function that words a record for its reader."""

from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from typing import Annotated, Any, TypeVar

from pydantic import Field, GetPydanticSchema
from pydantic_core import core_schema
from typing_extensions import TypedDict

from ductnoise.engine.read.fields import Declaration, Model
from ductnoise.engine.workings import Method
from ductnoise.i18n import Message, render, translate

#: In a record: a `Message`, or a text that is the same for every reader, such as a user's. In JSON: a string.
Text = Annotated[Message | str, GetPydanticSchema(lambda *_: core_schema.str_schema())]
#: Eight octave bands, 63 Hz to 8 kHz. None is silence, or a value that is not known.
Spectrum = Annotated[list[float | None], Field(min_length=8, max_length=8)]

_Value = TypeVar("_Value")
_SEQUENCES = (list, tuple)
_SCALARS = frozenset([str, float, int, bool, type(None)])


class Wordless(dict[str, _Value]):
    """A large table, built for one caller, that holds no `Message`. Wording does not look inside it."""


class Phrase(Message):
    """A text that `N_` marked. It has no values, so braces in it are only braces."""

    __slots__ = ()

    def render(self, language: str = "en", units: str = "si") -> str:
        return render(self.template, language, units)


class Formula(Message):
    """A formula, whose few words are translated and whose figures are never converted."""

    __slots__ = ()

    def render(self, language: str = "en", units: str = "si") -> str:
        return translate(self.template, language)


_phrase = lru_cache(maxsize=4096)(Phrase)


def phrase(text: str | Message) -> Message:
    """A `Message` as it is, or one for a text that `N_` marked. Never pass it a user's text."""
    return text if isinstance(text, Message) else _phrase(text)


def chosen_label(part: Model, field: str) -> Message | None:
    """The label of what a field with choices holds."""
    declared, value = type(part).model_fields[field].json_schema_extra, getattr(part, field)
    if value is None or not isinstance(declared, Declaration) or declared.choices is None:
        return None
    return phrase(declared.choices()[value])


def listed(texts: Sequence[Text]) -> Text:
    """One after another, with the reader's commas."""
    return reduce(lambda first, second: Message("{first}, {second}", first=first, second=second), texts)


class MethodRecord(TypedDict):
    title: Text
    formula: Text
    source: Text
    range: Text
    estimate: bool


def method_record(method: Method) -> MethodRecord:
    return {
        "title": phrase(method.title),
        "formula": Formula(method.formula),
        "source": phrase(method.source),
        "range": phrase(method.range),
        "estimate": method.estimate,
    }


def worded(record: Any, language: str = "en", units: str = "si") -> Any:
    """A copy of a record as plain JSON, with every `Message` in it worded for one reader."""
    return with_messages_replaced(record, lambda message: message.render(language, units))


def with_messages_replaced(record: Any, replace: Callable[[Message], Any]) -> Any:
    # Most values are scalars, and testing for them here saves a call for each.
    if isinstance(record, dict):
        if type(record) is Wordless:
            return dict(record)
        return {
            key: each if type(each) in _SCALARS else with_messages_replaced(each, replace)
            for key, each in record.items()
        }
    if isinstance(record, _SEQUENCES):
        if _SCALARS.issuperset(map(type, record)):  # a spectrum, or nothing
            return list(record)
        return [each if type(each) in _SCALARS else with_messages_replaced(each, replace) for each in record]
    return replace(record) if isinstance(record, Message) else record

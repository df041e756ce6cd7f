"""Records as plain JSON that can still be worded in any language and units.

A stored message is the number of a phrase, and its values. The phrases are kept beside the records in every
language, because a later release may reword or drop the keys that its catalogs translate.
"""

import math
from numbers import Integral, Real
from typing import Any, Literal

from typing_extensions import TypedDict

from ductnoise.engine.report.wording import Formula, Phrase, with_messages_replaced
from ductnoise.i18n import LANGUAGES, Message, Quantity, render, translate
from ductnoise.units import UNIT_SYSTEMS

# Keys that mark what is not plain JSON. No id can be one of them, as a design holds no NUL character.
_PHRASE, _READINGS, _QUANTITY, _NOT_FINITE = "\0", "\0r", "\0q", "\0f"

_Kind = Literal["message", "phrase", "formula"]
_KINDS: dict[type, _Kind] = {Message: "message", Phrase: "phrase", Formula: "formula"}


class StoredPhrase(TypedDict):
    kind: _Kind
    texts: dict[str, str]  # by language


class Packer:
    """`phrases` grows with each record that is packed, and is needed to unpack any of them."""

    def __init__(self) -> None:
        self.phrases: list[StoredPhrase] = []
        self._bare: list[dict[str, Any]] = []  # each phrase without values, made once since most have none
        self._numbers: dict[tuple[type, str], int] = {}

    def pack(self, record: Any) -> Any:
        return with_messages_replaced(record, self._message)

    def _message(self, message: Message) -> dict[str, Any]:
        key = type(message), message.template
        if (number := self._numbers.get(key)) is None:
            if key[0] not in _KINDS:
                return {_READINGS: _readings(message)}
            number = self._numbers[key] = len(self.phrases)
            texts = {language: translate(message.template, language) for language in LANGUAGES}
            self.phrases.append({"kind": _KINDS[key[0]], "texts": texts})
            self._bare.append({_PHRASE: number})
        if not message.values:
            return self._bare[number]
        packed: dict[str, Any] = {_PHRASE: number}
        for name, value in message.values.items():
            packed[name] = value if type(value) is str else self._value(value)
        return packed

    def _value(self, value: object) -> Any:
        if isinstance(value, Message):
            return self._message(value)
        if isinstance(value, Quantity):
            sides = value.value if isinstance(value.value, tuple) else (value.value,)
            return {_QUANTITY: [list(map(self._value, sides)), value.unit, value.figures]}
        if isinstance(value, Integral) and not isinstance(value, bool):
            return int(value)
        if isinstance(value, Real) and not isinstance(value, bool):
            return float(value) if math.isfinite(value) else {_NOT_FINITE: str(value)}
        return str(value)


def _readings(message: Message) -> dict[str, dict[str, str]]:
    """A message that words itself in its own way is kept as it reads: in SI, and in the units that differ."""
    readings = {}
    for language in LANGUAGES:
        texts = {units: message.render(language, units) for units in UNIT_SYSTEMS}
        readings[language] = {
            units: text for units, text in texts.items() if units == "si" or text != texts["si"]
        }
    return readings


class _Stored(Message):
    __slots__ = ("_phrase",)

    def __init__(self, phrase: StoredPhrase, values: dict[str, object]) -> None:
        self._phrase, self.template, self.values = phrase, phrase["texts"]["en"], values

    def render(self, language: str = "en", units: str = "si") -> str:
        # It is translated already, so from here on it is treated as English, which no catalog changes.
        text, kind = self._phrase["texts"].get(language, self.template), self._phrase["kind"]
        if kind != "message":
            return text if kind == "formula" else render(text, "en", units)
        values = {
            name: value.render(language, units) if isinstance(value, Message) else value
            for name, value in self.values.items()
        }
        return Message(text, **values).render("en", units)


class _StoredReadings(Message):
    __slots__ = ("_readings",)

    def __init__(self, readings: dict[str, dict[str, str]]) -> None:
        super().__init__(readings["en"]["si"])
        self._readings = readings

    def render(self, language: str = "en", units: str = "si") -> str:
        texts = self._readings.get(language, self._readings["en"])
        return texts.get(units, texts["si"])


def unpacked(packed: Any, phrases: list[StoredPhrase]) -> Any:
    """The record that was packed, with messages that need no catalog."""
    if isinstance(packed, list):
        return [unpacked(each, phrases) if isinstance(each, list | dict) else each for each in packed]
    if not isinstance(packed, dict):
        return packed
    if _READINGS in packed:
        return _StoredReadings(packed[_READINGS])
    if _NOT_FINITE in packed:
        return float(packed[_NOT_FINITE])
    found = {
        key: unpacked(each, phrases) if isinstance(each, list | dict) else each
        for key, each in packed.items()
    }
    if _QUANTITY in found:
        sides, unit, figures = found[_QUANTITY]
        return Quantity(tuple(sides), unit, figures)
    return _Stored(phrases[found.pop(_PHRASE)], found) if _PHRASE in found else found

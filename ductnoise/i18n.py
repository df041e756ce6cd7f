"""Translation for code that runs without Django. It reads the same compiled catalog as Django does."""

import gettext
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ductnoise.units import format_value, with_unit
from ductnoise.wording import convert_figures

LANGUAGES = ("en", "ja")
LOCALE_DIR = Path(__file__).parent / "locale"
_CONTEXT_END = "\x04"  # gettext's own separator between a context and its text


def N_(text: str, context: str = "") -> str:
    """Mark a text for translation and return its key, to be passed to `translate` later."""
    return f"{context}{_CONTEXT_END}{text}" if context else text


@cache
def _catalog(language: str) -> gettext.NullTranslations:
    return gettext.translation("django", LOCALE_DIR, [language], fallback=True)


@lru_cache(maxsize=8192)
def translate(key: str, language: str) -> str:
    """The text that `N_` marked, in a language. Never pass it a user's text."""
    if key and language in LANGUAGES:
        key = _catalog(language).gettext(key)
    return key.rpartition(_CONTEXT_END)[2]


@lru_cache(maxsize=8192)
def _own_text(key: str, language: str, units: str) -> str:
    """Fixed figures in our own sentences, such as a method's range, are converted too."""
    return convert_figures(translate(key, language), units)


class Quantity(NamedTuple):
    """A figure in a `Message`, in its stored unit. It is shown in the reader's units.

    `{name}` prints it with its unit and `{name:bare}` without. A tuple of values is a size: 600 × 400 mm.
    """

    value: Any
    unit: str
    figures: int = 2  # significant figures that a small value keeps


class _ShownQuantity(NamedTuple):
    quantity: Quantity
    units: str

    def __format__(self, style: str) -> str:
        value, unit, figures = self.quantity
        sides = value if isinstance(value, tuple) else (value,)
        text = " × ".join(format_value(side, unit, self.units, figures=figures) for side in sides)
        return text if style == "bare" else with_unit(text, unit, self.units)


class Message:
    """A sentence with `{named}` values, worded when it is read.

    A value that is a `Message` is translated too, and a `Quantity` converted. Any other is inserted as it is.
    """

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def render(self, language: str = "en", units: str = "si") -> str:
        values = {name: _shown(value, language, units) for name, value in self.values.items()}
        text = _own_text(self.template, language, units).format(**values)
        return text.replace("w.g..", "w.g.")  # the one unit whose own full stop can end a sentence

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Message({self.render()!r})"


def _shown(value: object, language: str, units: str) -> object:
    if isinstance(value, Message):
        return value.render(language, units)
    return _ShownQuantity(value, units) if isinstance(value, Quantity) else value


class Named(Message):
    """A name that a table gives in both languages, usable wherever a `Message` is."""

    __slots__ = ("japanese",)

    def __init__(self, english: str, japanese: str) -> None:
        super().__init__(english)
        self.japanese = japanese

    def render(self, language: str = "en", units: str = "si") -> str:
        return convert_figures(self.japanese if language == "ja" and self.japanese else self.template, units)


def render(text: str | Message, language: str, units: str = "si") -> str:
    """A `Message`, or a text that `N_` marked, in a language and units. For a formula, use `translate`."""
    return text.render(language, units) if isinstance(text, Message) else _own_text(text, language, units)

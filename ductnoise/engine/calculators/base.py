"""A quick calculator is declared once: its inputs as fields, and its answer as figures and spectra."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from ductnoise.acoustics.bands import Floats
from ductnoise.engine.read.faults import DesignError, Fault
from ductnoise.engine.read.fields import Model
from ductnoise.engine.workings import Method
from ductnoise.i18n import Message


class Figure(NamedTuple):
    """A number, a text such as a grade, or NaN where there is none."""

    label: str
    value: float | Floats | str | Message
    unit: str = ""


class Spectrum(NamedTuple):
    label: str | Message
    values: Floats
    unit: str = "dB"


@dataclass(frozen=True)
class Answer:
    #: The first is the answer itself.
    figures: Sequence[Figure]
    spectra: Sequence[Spectrum] = ()
    notes: Sequence[Message] = ()
    #: If it differs from the calculator's usual one.
    method: Method | None = None


class Calculator(Model):
    key: ClassVar[str]
    title: ClassVar[str]
    summary: ClassVar[str]
    method: ClassVar[Method]
    example: ClassVar[dict[str, Any]]

    def answer(self) -> Answer:
        raise NotImplementedError


def refusal(field: str, message: Message) -> DesignError:
    """For inputs that are each valid but cannot stand together."""
    return DesignError([Fault("invalid", None, field, message)])

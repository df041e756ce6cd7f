"""What a selection has to say: its assumptions, and why nothing works."""

import math
from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple

from ductnoise.engine.read.fields import Part
from ductnoise.engine.selection.records import SelectionRemark
from ductnoise.i18n import Message, Quantity
from ductnoise.units import display_unit, from_display, to_display

_MOST_NAMED = 6


class Remark(NamedTuple):
    code: str
    message: Message
    at: Sequence[str] = ()
    cases: Sequence[str] = ()

    @classmethod
    def naming(cls, code: str, template: str, parts: Iterable[Part], **values: object) -> "Remark":
        """A remark on some parts, whose titles fill the template's `{names}`."""
        titles = {part.id: part.title for part in parts}
        return cls(code, Message(template, names=listed(titles.values()), **values), list(titles))

    def record(self) -> SelectionRemark:
        return {"code": self.code, "at": list(self.at), "cases": list(self.cases), "message": self.message}


class RoundedUp(Message):
    """A quantity that is only just enough, so that the figure read in any units must be no less."""

    __slots__ = ("stored", "unit")

    def __init__(self, stored: float, unit: str) -> None:
        super().__init__("{value}")
        self.stored, self.unit = stored, unit

    def render(self, language: str = "en", units: str = "si") -> str:
        steps = 10 ** display_unit(self.unit, units).decimals
        shown = math.ceil(to_display(self.stored, self.unit, units) * steps - 1e-7) / steps
        value = Quantity(from_display(shown, self.unit, units), self.unit)
        return Message(self.template, value=value).render(language, units)


def listed(names: Iterable[str | Message]) -> Message | str:
    distinct = list(dict.fromkeys(names))
    shown = reduce(
        lambda first, second: Message("{first}, {second}", first=first, second=second),
        distinct[:_MOST_NAMED] or [""],
    )
    more = len(distinct) - _MOST_NAMED
    return Message("{names} and {count} more", names=shown, count=more) if more > 0 else shown

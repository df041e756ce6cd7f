"""What a selection has to say: its assumptions, and why nothing works."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ductnoise.engine.plain import Json
from ductnoise.i18n import Message

_MOST_NAMED = 6


class Remark(NamedTuple):
    code: str
    message: Message
    at: Sequence[str] = ()

    def to_dict(self, language: str) -> Json:
        return {"code": self.code, "at": list(self.at), "message": self.message.render(language)}


def listed(names: Iterable[str]) -> Message | str:
    distinct = list(dict.fromkeys(names))
    shown = ", ".join(distinct[:_MOST_NAMED])
    more = len(distinct) - _MOST_NAMED
    return Message("{names} and {count} more", names=shown, count=more) if more > 0 else shown

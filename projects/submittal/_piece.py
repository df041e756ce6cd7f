"""What a submittal is cut into."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from projects.submittal.dossier import Json

ROWS_PER_PAGE = 50
LINES_PER_PIECE = 400  # a longer table is cut, so that no part outgrows the memory

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Heading:
    """A line of the contents, and a bookmark."""

    anchor: str
    number: str
    title: str
    level: int = 1
    remark: str = ""


@dataclass(frozen=True)
class Piece:
    template: str
    context: Callable[[], Json]  # called late, so that only one part's drawings are in memory
    headings: list[Heading] = field(default_factory=list)
    pages: float = 1  # an estimate


def batches(items: Sequence[_Item], size: int) -> Iterator[Sequence[_Item]]:
    """At least one, which may be empty."""
    return (items[start : start + size] for start in range(0, max(len(items), 1), size))

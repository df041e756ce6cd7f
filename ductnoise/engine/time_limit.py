"""A limit on the processor time of calculations, for a server that others are waiting on.

The limits on a design's size cannot bound every product of them, so each costly loop calls `check_time`.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_allowed: ContextVar[tuple[float, float] | None] = ContextVar("allowed", default=None)


class OutOfTime(Exception):
    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Counts this thread's own processor time, so a busy machine refuses nothing that an idle one accepts."""
    token = _allowed.set((seconds, time.thread_time() + seconds))
    try:
        yield
    finally:
        _allowed.reset(token)


def seconds_allowed() -> float | None:
    """The limit that holds here, for another process to keep to."""
    return allowed[0] if (allowed := _allowed.get()) else None


def check_time() -> None:
    if (allowed := _allowed.get()) and time.thread_time() >= allowed[1]:
        raise OutOfTime(allowed[0])

"""Heavy requests take turns, so that they exhaust neither the memory nor the threads of a web process.

Small and large work have a lane each, so a small analysis never waits behind a large one. A lane has few places
to wait in, because each holds a thread: whoever finds none, or waits too long, gets 503 and tries again.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.utils.translation import gettext as _

from ductnoise.web.errors import Refusal

LONGEST_WAIT_S = 10
RETRY_AFTER_S = 2


class Lane:
    """First come, first served, but one asker has only one turn at a time and at most half the places."""

    def __init__(self, *, turns: int, places: int) -> None:
        self.turns = turns
        self.places = places
        self._running: set[str] = set()
        self._waiting: list[tuple[str, object]] = []
        self._changed = threading.Condition()

    @contextmanager
    def turn(self, asker: str) -> Iterator[None]:
        self._enter(asker)
        try:
            yield
        finally:
            with self._changed:
                self._running.remove(asker)
                self._changed.notify_all()

    def _enter(self, asker: str) -> None:
        ticket = (asker, object())
        with self._changed:
            own = sum(waiter == asker for waiter, _ticket in self._waiting)
            has_place = len(self._waiting) < self.places and own < self.places / 2
            self._waiting.append(ticket)
            admitted = self._changed.wait_for(
                lambda: self._is_next(ticket), LONGEST_WAIT_S if has_place else 0
            )
            self._waiting.remove(ticket)
            self._changed.notify_all()
            if not admitted:
                busy = _("The server is busy with other calculations. Try again in a moment.")
                raise Refusal(busy, status=503, headers={"Retry-After": str(RETRY_AFTER_S)})
            self._running.add(asker)

    def _is_next(self, ticket: tuple[str, object]) -> bool:
        ready = (each for each in self._waiting if each[0] not in self._running)
        return len(self._running) < self.turns and next(ready, None) is ticket


def _lanes(threads: int) -> tuple[Lane, Lane]:
    """Together they hold at most three quarters of the threads. The rest are for saves, pages and /healthz."""
    small_turns, large_turns = 2, 1
    places = max(threads * 3 // 4 - small_turns - large_turns, 0)
    return Lane(turns=small_turns, places=places - places // 3), Lane(turns=large_turns, places=places // 3)


SMALL, LARGE = _lanes(settings.SERVER_THREADS)
# Tiles of drawings, which one process paints in turn. They come in bursts, and must not hold up an analysis.
PAINTING = Lane(turns=1, places=settings.SERVER_THREADS // 8)

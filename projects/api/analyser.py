"""The editor's analyses, made in a process that holds the engine and nothing else.

A large design allocates enough to set off Python's full garbage collection every few edits. In a web process that
walks all that Django and the document libraries hold, and takes longer than the analysis. In the child it is short,
and the web process is meanwhile free to save and to serve others.
"""

import threading

from ductnoise.engine.apart import Question, answer_or_refusal
from ductnoise.engine.time_limit import seconds_allowed
from ductnoise.files.apart import Child, ParserFailed

_MEGABYTES = 1500
_LONGEST_S = 300  # by the clock; the caller's limit on processor time normally ends the work long before


class Analyser:
    """It only saves time: until it is started, while it is busy and if it fails, the caller's thread does the work."""

    def __init__(self) -> None:
        self._child: Child | None = None
        self._idle = threading.Lock()

    def start(self) -> None:
        self._child = Child(_MEGABYTES, idle_s=None)

    def stop(self) -> None:
        if self._child:
            self._child.stop()
        self._child = None

    def answer(self, question: Question) -> bytes:
        """Raises `UnknownCase`, or `OutOfTime` under the caller's limit."""
        reply: bytes | Exception | None = None
        if self._child and self._idle.acquire(blocking=False):
            try:
                reply = self._child.call(answer_or_refusal, question, seconds_allowed(), seconds=_LONGEST_S)
            except ParserFailed:
                pass
            finally:
                self._idle.release()
        if isinstance(reply, Exception):
            raise reply
        return reply or question.answer()

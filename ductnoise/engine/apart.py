"""The editor's analyses, made in a process that holds the engine and nothing else.

A large design allocates enough to set off Python's full garbage collection every few edits. In a web process that
walks everything Django and the document libraries hold, and takes longer than the analysis. Here it is short, and
the web process is meanwhile free to save and to serve others.
"""

import pickle
import signal
import subprocess
import sys
import threading
from contextlib import nullcontext, suppress
from typing import IO, Any, NamedTuple, cast

from pydantic_core import to_json

from ductnoise.engine import UnknownCase, calculate_draft
from ductnoise.engine.time_limit import OutOfTime, seconds_allowed, time_limit


class Question(NamedTuple):
    design: dict[str, Any]
    case: str | None = None
    receiver: str | None = None
    language: str = "en"
    units: str = "si"

    def answer(self) -> bytes:
        """`Result.analysis`, as JSON."""
        analysis = calculate_draft(self.design, self.case).analysis(self.receiver, self.language, self.units)
        return to_json(analysis, inf_nan_mode="null")


class Analyser:
    """It only saves time: while its process is busy, or has not been started, the caller's thread does the work."""

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None
        self._idle = threading.Lock()

    def start(self) -> None:
        """The child ends when its input closes, so it never outlives this process."""
        # -P: a folder that happens to be current must not supply the code.
        command = [sys.executable, "-P", "-m", __name__]
        self._child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def stop(self) -> None:
        if child := self._child:
            self._child = None
            child.kill()
            with suppress(OSError), child:  # closes its pipes and waits
                pass

    def answer(self, question: Question) -> bytes:
        """Raises `UnknownCase`, or `OutOfTime` under the caller's limit."""
        reply = self._ask_child(question)
        if isinstance(reply, Exception):
            raise reply
        return reply or question.answer()

    def _ask_child(self, question: Question) -> bytes | Exception | None:
        if not self._idle.acquire(blocking=False):
            return None
        try:
            if self._child is None:
                return None
            _send((tuple(question), seconds_allowed()), cast(IO[bytes], self._child.stdin))
            return cast(bytes | Exception, pickle.load(cast(IO[bytes], self._child.stdout)))
        except (OSError, EOFError, pickle.UnpicklingError):
            self.stop()
            self.start()
            return None
        finally:
            self._idle.release()


def _send(message: object, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def _reply(fields: tuple[Any, ...], seconds: float | None) -> bytes | Exception:
    try:
        with nullcontext() if seconds is None else time_limit(seconds):
            return Question(*fields).answer()
    except (UnknownCase, OutOfTime) as refusal:
        return refusal


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the whole group; the parent acts on it
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    with suppress(EOFError, BrokenPipeError):
        while True:
            _send(_reply(*pickle.load(sys.stdin.buffer)), replies)


if __name__ == "__main__":
    _serve()

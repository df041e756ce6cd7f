"""A process apart, in which the libraries that parse drawings run under limits of time and memory.

PDFium is not thread-safe, and a damaged file can hang it or crash it. So each of our processes has at most one
confined process, which takes one order at a time and is replaced when it dies.
"""

import atexit
import os
import pickle
import queue
import subprocess
import sys
import threading
import traceback
from contextlib import suppress
from importlib import import_module
from typing import IO, Any

from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.limits import MEGABYTE
from ductnoise.files.plans import limits
from ductnoise.i18n import Message

_IDLE_S = 300  # after this it ends, and its memory is returned


def damaged() -> UnreadableFile:
    return UnreadableFile(Message("The drawing is damaged or cut short. Save or copy it again."))


def _too_heavy() -> FileTooLarge:
    return FileTooLarge(
        Message(
            "The drawing needs more than {limit:,} MB of memory. Save the floor plans alone, with fewer layers.",
            limit=limits.MAX_MEMORY_BYTES // MEGABYTE,
        )
    )


def _too_slow(seconds: float) -> FileTooLarge:
    return FileTooLarge(
        Message(
            "The drawing took more than {limit:g} s to read. Save the floor plans alone, with fewer layers.",
            limit=seconds,
        )
    )


class Confined:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._turn = threading.RLock()
        self._idle: threading.Timer | None = None
        atexit.register(self._stop)

    def call(self, function: str, *arguments: object, seconds: float) -> Any:
        """Call the function with that dotted name. Raises `UnreadableFile`, whatever went wrong with the file."""
        with self._turn:
            if self._idle:
                self._idle.cancel()
            try:
                return self._ask((function, arguments), seconds)
            finally:
                self._idle = _after(_IDLE_S, self._stop_when_free)

    def _ask(self, order: object, seconds: float) -> Any:
        process, is_late = self._running(), threading.Event()
        assert process.stdin and process.stdout

        def give_up() -> None:
            is_late.set()
            process.kill()

        alarm = _after(seconds, give_up)
        try:
            pickle.dump(order, process.stdin)
            process.stdin.flush()
            outcome, value = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self._stop()
            if is_late.is_set():
                raise _too_slow(seconds) from None
            # PDFium ends the process in the same way when it is refused memory as when it is misled.
            either = Message(
                "The drawing is damaged, or needs more than {limit:,} MB of memory. Save the floor plans again, alone.",
                limit=limits.MAX_MEMORY_BYTES // MEGABYTE,
            )
            raise UnreadableFile(either) from None
        except BaseException:  # or the next caller would get this one's answer
            self._stop()
            raise
        finally:
            alarm.cancel()
        if outcome == "memory":
            self._stop()
            raise _too_heavy()
        if outcome == "refused":
            raise value
        if outcome == "error":
            raise damaged() from RuntimeError(value)
        return value

    def _running(self) -> "subprocess.Popen[bytes]":
        if self._process is None or self._process.poll() is not None:
            self._stop()
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(limits.MAX_MEMORY_BYTES)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread would reserve memory
                start_new_session=True,  # Ctrl+C is for the parent, whose end is this one's too
            )
        return self._process

    def _stop_when_free(self) -> None:
        with self._turn:
            self._stop()

    def _stop(self) -> None:
        if process := self._process:
            self._process = None
            with suppress(OSError), process:
                process.kill()


def _after(seconds: float, action: Any) -> threading.Timer:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    timer.start()
    return timer


def _take_orders(stream: IO[bytes], orders: "queue.Queue[Any]") -> None:
    """In a thread of its own, so that the process ends with its parent even while it is stuck in a file."""
    try:
        while True:
            orders.put(pickle.load(stream))
    finally:
        os._exit(0)


def _outcome(function: str, arguments: tuple[object, ...]) -> tuple[str, object]:
    module, _, name = function.rpartition(".")
    work = getattr(import_module(module), name)
    try:
        return "done", work(*arguments)
    except UnreadableFile as refusal:
        return "refused", refusal
    except MemoryError:
        return "memory", None
    except Exception:  # a parser that is misled may raise anything
        return "error", traceback.format_exc()


def _serve(memory_bytes: int) -> None:
    import logging

    if sys.platform == "linux":  # other systems lack the limit, or do not enforce it
        import resource

        with suppress(ValueError):  # a lower one is in force
            resource.setrlimit(resource.RLIMIT_DATA, (memory_bytes, memory_bytes))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    logging.basicConfig(level=logging.CRITICAL)  # the parsers remark on every flaw of a file
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not be taken for an answer
    orders: queue.Queue[Any] = queue.Queue()
    threading.Thread(target=_take_orders, args=(sys.stdin.buffer, orders), daemon=True).start()
    while True:
        pickle.dump(_outcome(*orders.get()), answers)
        answers.flush()


if __name__ == "__main__":
    try:
        _serve(int(sys.argv[1]))
    except BaseException:
        traceback.print_exc()
    os._exit(1)  # an orderly exit would wait for the thread that reads

"""Parsing a user's file in a child process.

PDFium is not thread-safe, and a damaged file can crash or stall any native parser. In a process of its own it
shares nothing with other requests, and is ended when it passes its time or its memory.
"""

import logging
import os
import pickle
import queue
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from pkgutil import resolve_name
from typing import Any, TypeVar

from ductnoise.files.errors import UnreadableFile
from ductnoise.files.limits import MEGABYTE

_Result = TypeVar("_Result")
_IDLE_S = 300  # after this a child ends, and its memory is returned


class ParserFailed(Exception):
    """The child raised something other than `UnreadableFile`, or crashed: the file is most likely damaged."""


class ParserCrashed(ParserFailed):
    """Native code ends the process in the same way when it is misled as when it is refused memory."""


class ParserOverran(ParserFailed):
    """The child passed its time or its memory."""


class ParserOutOfMemory(ParserOverran):
    pass


def call_apart(
    function: Callable[..., _Result], *arguments: Any, seconds: float, megabytes: int = 1000
) -> _Result:
    """Call a module's function in a fresh interpreter, and pass on its result or its `UnreadableFile`.

    The child imports the function's module and the packages above it, so those should be quick to import.
    """
    child = Child(megabytes)
    try:
        result: _Result = child.call(function, *arguments, seconds=seconds)
    finally:
        child.stop()
    return result


class Child:
    """A child that stays between calls, takes one at a time, and is replaced when it has died.

    Only Linux enforces the memory.
    """

    def __init__(self, megabytes: int, idle_s: float | None = _IDLE_S) -> None:
        self._megabytes, self._idle_s = megabytes, idle_s
        self._process: subprocess.Popen[bytes] | None = None
        self._turn = threading.RLock()
        self._idle: threading.Timer | None = None

    def call(self, function: Callable[..., Any] | str, *arguments: Any, seconds: float) -> Any:
        """As `call_apart`. A function that is named as "module:name" is imported by the child alone."""
        with self._turn:
            if self._idle:
                self._idle.cancel()
            try:
                outcome, value = self._ask((function, arguments), seconds)
            except BaseException:  # the next caller must not get this one's answer
                self.stop()
                raise
            self._idle = _after(self._idle_s, self.stop) if self._idle_s else None
            if isinstance(value, ParserOutOfMemory):
                self.stop()
        if outcome == "raised":
            raise value
        return value

    def stop(self) -> None:
        with self._turn:
            process, self._process = self._process, None
            if self._idle:
                self._idle.cancel()
            if process:
                with suppress(OSError), process:
                    process.kill()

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
            return pickle.load(process.stdout)  # written by our own child
        except (OSError, EOFError, pickle.UnpicklingError):
            raise (ParserOverran if is_late.is_set() else ParserCrashed) from None
        finally:
            alarm.cancel()

    def _running(self) -> "subprocess.Popen[bytes]":
        if self._process is None or self._process.poll() is not None:
            self.stop()
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", f"import {__name__} as apart; apart._serve({self._megabytes})"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread would reserve memory
                start_new_session=True,  # Ctrl+C is for the parent, whose end is the child's too
            )
        return self._process


def _after(seconds: float, action: Callable[[], None]) -> threading.Timer:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    timer.start()
    return timer


def _limit_memory(megabytes: int) -> None:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError):  # the system's own limit is lower
            resource.setrlimit(resource.RLIMIT_DATA, (megabytes * MEGABYTE, megabytes * MEGABYTE))


def _take_orders(orders: "queue.Queue[Any]") -> None:
    """In a thread of its own, so that the child ends with its parent even while it is stuck in a file."""
    try:
        while True:
            orders.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _outcome(function: Callable[..., Any] | str, arguments: tuple[Any, ...]) -> tuple[str, Any]:
    try:
        return "returned", (resolve_name(function) if isinstance(function, str) else function)(*arguments)
    except UnreadableFile as refusal:
        return "raised", refusal
    except MemoryError:
        return "raised", ParserOutOfMemory()
    except Exception:  # a parser that is misled may raise anything
        return "raised", ParserFailed(traceback.format_exc()[-2000:])


def _serve(megabytes: int) -> None:
    try:
        _limit_memory(megabytes)
        logging.disable()  # parsers remark on every flaw of a file
        answers = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)  # a parser's own prints must not spoil the answer
        orders: queue.Queue[Any] = queue.Queue()
        threading.Thread(target=_take_orders, args=(orders,), daemon=True).start()
        while True:
            pickle.dump(_outcome(*orders.get()), answers)
            answers.flush()
    finally:
        os._exit(1)  # an orderly exit would wait for the thread that reads

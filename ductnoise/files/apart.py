"""Parsing a user's file in a child process.

PDFium is not thread-safe, and a damaged file can crash or stall any native parser. In a process of its own it
shares nothing with other requests, and is ended when it passes its time or its memory.
"""

import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from ductnoise.files.errors import UnreadableFile
from ductnoise.files.limits import MEGABYTE

_Result = TypeVar("_Result")
_OUT_OF_MEMORY = 12  # the child's exit status


class ParserFailed(Exception):
    """The child raised something other than `UnreadableFile`, or crashed: the file is most likely damaged."""


class ParserOverran(ParserFailed):
    """The child passed its time or its memory."""


def call_apart(
    function: Callable[..., _Result], *arguments: Any, seconds: float, megabytes: int = 1000
) -> _Result:
    """Call a module's function in a fresh interpreter, and pass on its result or its `UnreadableFile`.

    The child imports the function's module and the packages above it, so those should be quick to import.
    Only Linux enforces the memory.
    """
    command = [sys.executable, "-P", "-m", __name__, str(megabytes)]
    request = pickle.dumps((function, arguments))
    try:
        child = subprocess.run(command, input=request, capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        raise ParserOverran from None
    if child.returncode == _OUT_OF_MEMORY:
        raise ParserOverran
    if child.returncode:
        raise ParserFailed(child.stderr[-2000:].decode(errors="replace"))
    result, refusal = pickle.loads(child.stdout)  # written by our own child
    if refusal:
        raise refusal
    return result  # type: ignore[no-any-return]


def _limit_memory(megabytes: int) -> None:
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # the system's own limit is lower
            resource.setrlimit(resource.RLIMIT_DATA, (megabytes * MEGABYTE, megabytes * MEGABYTE))


def _serve() -> None:
    answer, sys.stdout = sys.stdout.buffer, sys.stderr  # a parser's own prints must not spoil the answer
    function, arguments = pickle.load(sys.stdin.buffer)
    _limit_memory(int(sys.argv[1]))
    try:
        answer.write(pickle.dumps((function(*arguments), None)))
    except UnreadableFile as refusal:
        answer.write(pickle.dumps((None, refusal)))
    except MemoryError:
        sys.exit(_OUT_OF_MEMORY)
    answer.flush()


if __name__ == "__main__":
    _serve()

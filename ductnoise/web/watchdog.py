"""A PostgreSQL server that keeps its connections open and stops answering.

No timeout of the driver covers that, and a slow query looks the same. So while a request is taking long, a new
connection asks the server for a sign of life. If none comes, the waiting requests are cut off, and new ones are
refused at once until it answers again. Otherwise they would soon hold every thread, and /healthz would hang too.
"""

import socket
import threading
import time
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from django.core.exceptions import MiddlewareNotUsed
from django.db import DEFAULT_DB_ALIAS, OperationalError, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.http import HttpRequest, HttpResponse

from ductnoise.web.middleware import Handler, database_failed

if TYPE_CHECKING:  # importing it needs libpq, which an installation on SQLite may lack
    import psycopg

LOOK_EVERY_S = 1
SILENT_AFTER_S = 4


class DatabaseWatchdog:
    def __init__(self, get_response: Handler) -> None:
        if connections[DEFAULT_DB_ALIAS].vendor != "postgresql":
            raise MiddlewareNotUsed
        self.get_response = get_response
        self._started_at: dict[BaseDatabaseWrapper, float] = {}  # each thread has a wrapper of its own
        self._is_silent = False
        self._is_watching = False
        self._lock = threading.Lock()

    def __call__(self, request: HttpRequest) -> HttpResponse:
        database = connections[DEFAULT_DB_ALIAS]
        with self._lock:
            self._started_at[database] = time.monotonic()
            if not self._is_watching:
                threading.Thread(target=self._watch, daemon=True).start()
                self._is_watching = True
        try:
            # Django would do this at the first query and, once cut off, wait again for a new connection.
            if not self._is_silent:
                database.close_if_health_check_failed()
            if self._is_silent:
                return database_failed(request, OperationalError("it has gone silent"))
            return self.get_response(request)
        finally:
            with self._lock:
                del self._started_at[database]

    def _watch(self) -> None:
        while True:
            time.sleep(LOOK_EVERY_S)
            with self._lock:
                if not (self._started_at or self._is_silent):
                    self._is_watching = False
                    return
                is_slow = any(time.monotonic() - at > LOOK_EVERY_S for at in self._started_at.values())
            if is_slow or self._is_silent:
                self._is_silent = _keeps_silent()
            if self._is_silent:
                with self._lock:
                    for database in self._started_at:
                        _cut(database.connection)


def _keeps_silent() -> bool:
    """A prompt refusal, such as of one connection too many, is an answer."""
    import psycopg

    parameters: dict[str, Any] = connections[DEFAULT_DB_ALIAS].get_connection_params()
    parameters["connect_timeout"] = SILENT_AFTER_S
    deadline = time.monotonic() + SILENT_AFTER_S
    with suppress(psycopg.Error), psycopg.connect(**parameters, autocommit=True) as probe:
        timer = threading.Timer(deadline - time.monotonic(), _cut, [probe])
        timer.start()
        try:
            probe.execute("SELECT 1")
        finally:
            timer.cancel()
        return False
    return time.monotonic() >= deadline - 0.1


def _cut(connection: "psycopg.Connection | None") -> None:
    """The thread that waits on it gets the error of a lost connection, and closes it."""
    import psycopg

    if connection is not None:
        with suppress(psycopg.Error, OSError), socket.socket(fileno=socket.dup(connection.fileno())) as line:
            line.shutdown(socket.SHUT_RDWR)

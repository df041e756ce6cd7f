"""A disk that is full, or a data folder that cannot be written."""

import errno
import logging
import secrets
import shutil
import sqlite3
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import DatabaseError, connection

LEAST_FREE_BYTES = 16 * 2**20  # the largest design that can be saved
_TRIAL_BYTES = 2**18
# SQLite reports a quota, and a disk too full for its shared memory, as errors in writing.
_SQLITE_CODES = {sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE}
_POSTGRESQL_DISK_FULL = "53100"
_ERRNOS = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}

_log = logging.getLogger("ductnoise.storage")
_write_has_failed = threading.Event()


def ran_out_of_space(error: BaseException | None) -> bool:
    """Whether that is behind the error. If so, it is logged, and `has_space` will know of it."""
    while error:
        if (
            getattr(error, "sqlite_errorcode", None) in _SQLITE_CODES
            or getattr(error, "sqlstate", None) == _POSTGRESQL_DISK_FULL
            or (isinstance(error, OSError) and error.errno in _ERRNOS)
        ):
            _log.error("There is no space to write: %s", " ".join(str(error).split()))
            _write_has_failed.set()
            return True
        error = error.__cause__ or error.__context__
    return False


@contextmanager
def skipped_without_space() -> Iterator[None]:
    """For the bookkeeping of a request that only reads, such as recording a visit. Not inside a transaction."""
    try:
        yield
    except DatabaseError as error:
        if not ran_out_of_space(error):
            raise


def has_space() -> bool:
    """PostgreSQL's disk cannot be seen from here, so a failed write counts until a trial write succeeds."""
    if connection.vendor == "sqlite":
        folder = Path(connection.settings_dict["NAME"]).parent
        if shutil.disk_usage(folder).free < LEAST_FREE_BYTES:
            return False
    if _write_has_failed.is_set():
        from ductnoise.web.models import Submission  # late, since error pages are imported before the apps

        with skipped_without_space():
            filler = secrets.token_hex(_TRIAL_BYTES // 2)
            Submission.objects.create(digest=secrets.token_hex(), sealed_answer=filler).delete()
            _write_has_failed.clear()
    return not _write_has_failed.is_set()


def check_data_folder() -> None:
    """SQLite's own error names neither the path nor the reason.

    Call it before connecting or before exiting only: closing the file drops the process's locks on it.
    """
    if connection.vendor != "sqlite":
        return
    database = Path(connection.settings_dict["NAME"])
    place = database.parent
    try:
        if place == settings.DATA_DIR:
            place.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=place).close()
        place = database
        if database.exists():
            database.open("r+b").close()
    except OSError as error:
        remedy = "Put that right, or name another folder with --data."
        raise ImproperlyConfigured(f"{place} cannot be written: {error.strerror}. {remedy}") from None

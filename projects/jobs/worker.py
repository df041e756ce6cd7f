"""The worker. Each job gets a process of its own, so that it can be stopped and its memory is returned."""

import logging
import multiprocessing
import os
import shutil
import tempfile
import threading
import time
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import Error as DatabaseError
from django.db import connection
from django.utils import translation
from django.utils.translation import gettext as _

from ductnoise.web import mail, once
from ductnoise.web.processes import start_child
from projects.data_sheets.store import purge_data_sheets
from projects.designs import purge_deleted_projects
from projects.jobs import queue
from projects.models import Job
from projects.plans.store import purge_drawings

_POLL_S = 0.25
_HEARTBEAT_S = 1
_RECOVER_EVERY_S = 5
_TIDY_EVERY_S = 3600
_SCRATCH_PREFIX = "ductnoise-job-"

_log = logging.getLogger("ductnoise.jobs")


def work(alive_file: Path | None = None) -> None:
    """Never returns. `alive_file` is touched whenever the database has answered, for a health check."""
    recover_at = tidy_at = 0.0
    child, orders = _start_idle_child()
    threading.Thread(target=_keep_sending_email, daemon=True).start()
    while True:
        try:
            if time.monotonic() >= recover_at:
                queue.recover_stale()
                mail.give_up_overdue()
                _touch(alive_file)
                recover_at = time.monotonic() + _RECOVER_EVERY_S
            if time.monotonic() >= tidy_at:
                _tidy()
                tidy_at = time.monotonic() + _TIDY_EVERY_S
            if not child.is_alive():
                child, orders = _start_idle_child()
            if run := queue.claim():
                # A process that is killed cannot remove its temporary files, so they go in a folder of ours.
                with tempfile.TemporaryDirectory(
                    prefix=_SCRATCH_PREFIX, ignore_cleanup_errors=True
                ) as scratch:
                    orders.send((run.job_id, run.attempt, scratch))
                    supervise(run, child, alive_file)
            else:
                time.sleep(_POLL_S)
        except (DatabaseError, OSError) as error:
            _log.error("The worker will try again: %s", error)
            connection.close()
            time.sleep(2)


def supervise(run: queue.Run, child: BaseProcess, alive_file: Path | None = None) -> None:
    """Wait for the child, and stop it if its job is cancelled or out of time."""
    try:
        job = Job.objects.filter(pk=run.job_id).only("time_limit_s", "language").first()
        started = time.monotonic()
        while job and child.is_alive() and run.beat():
            _touch(alive_file)
            if time.monotonic() - started > job.time_limit_s:
                with translation.override(job.language):
                    message = _("The job was stopped at its time limit of %(seconds)d s.")
                run.finish(Job.State.FAILED, message=message % {"seconds": job.time_limit_s})
            else:
                child.join(_HEARTBEAT_S)
    finally:
        child.kill()
        child.join()
    run.interrupted()  # does nothing if the job has ended


def perform_one(orders: Connection) -> None:
    """The child. It is started ahead of its job, which then need not wait for the imports."""
    import ductnoise.engine  # noqa: F401

    try:
        job_id, attempt, scratch = orders.recv()
    except EOFError:
        return
    tempfile.tempdir = os.environ["TMPDIR"] = scratch
    try:
        queue.Run(job_id, attempt).perform()
    except DatabaseError as error:
        _log.error("Job %d lost the database: %s", job_id, error)


def _keep_sending_email() -> None:
    """Beside the jobs, so that neither a silent mail server nor a long job holds up the other."""
    while True:
        try:
            mail.send_waiting()
        except Exception as error:  # nothing would start this thread again
            _log.error("The worker will try to send email again: %s", error)
            connection.close()
            time.sleep(2)
        time.sleep(_POLL_S)


def _start_idle_child() -> tuple[BaseProcess, Connection]:
    receiving, sending = multiprocessing.Pipe(duplex=False)
    return start_child(f"{__name__}.perform_one", receiving), sending


def _touch(alive_file: Path | None) -> None:
    if alive_file:
        alive_file.touch()


def _tidy() -> None:
    queue.purge_finished()
    purge_deleted_projects()
    purge_drawings()
    purge_data_sheets()
    mail.purge_outcomes()
    once.purge_submissions()
    call_command("clearsessions")
    _remove_abandoned_scratch()


def _remove_abandoned_scratch() -> None:
    """What a worker left that was itself killed."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_SCRATCH_PREFIX}*"):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > settings.JOB_TIME_LIMIT_S + _TIDY_EVERY_S:
                shutil.rmtree(folder)

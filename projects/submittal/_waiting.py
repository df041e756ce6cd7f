"""Who may wait in a request for a PDF's job. Few may, so that the server's threads stay free for other work."""

import threading
import time
from contextvars import ContextVar

from django.conf import settings

from projects import jobs
from projects.models import Job

PLACES = max(1, settings.SERVER_THREADS // 8)
WORKER_TAKES_WITHIN_S = 0.75  # an idle worker looks at the queue four times a second
_LONGEST_WAIT_S = 50  # proxies commonly give up at 60
_POLL_S = 0.1

_places = threading.BoundedSemaphore(PLACES)
_standing_in = threading.Lock()
is_in_a_request = ContextVar("is_in_a_request", default=False)


def attend(job: Job) -> None:
    """For a program: return once the job has ended, or at once if every place is taken. `job` is brought up to date.

    If no worker is free, one request at a time sees to the job itself: a few seconds' work should not queue
    behind a selection that takes minutes. The job then has its pages laid out by another process.
    """
    if not _places.acquire(blocking=False):
        return
    try:
        started = time.monotonic()
        while not job.is_finished and (waited_s := time.monotonic() - started) <= _LONGEST_WAIT_S:
            is_overdue = job.state == Job.State.QUEUED and waited_s >= WORKER_TAKES_WITHIN_S
            if not (is_overdue and _stand_in_for_the_worker(job)):
                time.sleep(_POLL_S)
            job.refresh_from_db(fields=["state", "progress", "message", "result"])
    finally:
        _places.release()


def _stand_in_for_the_worker(job: Job) -> bool:
    """False if another request is doing so."""
    if not _standing_in.acquire(blocking=False):
        return False
    token = is_in_a_request.set(True)
    try:
        if run := jobs.claim(job.pk):
            run.perform()
        return True
    finally:
        is_in_a_request.reset(token)
        _standing_in.release()

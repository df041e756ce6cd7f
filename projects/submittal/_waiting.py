"""Who may wait in a request for a PDF's job. Few may, so that the server's threads stay free for other work."""

import threading
import time

from django.conf import settings

from projects import jobs
from projects.models import Job

PLACES = max(1, settings.SERVER_THREADS // 8)
WORKER_TAKES_WITHIN_S = 0.75  # an idle worker looks at the queue four times a second
_LONGEST_WAIT_S = 50  # proxies commonly give up at 60
_POLL_S = 0.1

_places = threading.BoundedSemaphore(PLACES)
_standing_in = threading.Lock()


def attend(job: Job, *, to_the_end: bool) -> None:
    """Return once a worker has the job or, `to_the_end`, once it has ended; at once if every place is taken.

    If no worker is free, one request at a time does the job itself: a few seconds' work should not queue
    behind a selection that takes minutes. `job` is brought up to date.
    """
    if not _places.acquire(blocking=False):
        return
    try:
        started = time.monotonic()
        while not job.is_finished and (to_the_end or job.state == Job.State.QUEUED):
            waited_s = time.monotonic() - started
            if waited_s > _LONGEST_WAIT_S:
                return
            if job.state != Job.State.QUEUED or waited_s < WORKER_TAKES_WITHIN_S:
                time.sleep(_POLL_S)
            elif not _stand_in_for_the_worker(job):
                if not to_the_end:
                    return
                time.sleep(_POLL_S)
            job.refresh_from_db(fields=["state", "progress", "message", "result"])
    finally:
        _places.release()


def _stand_in_for_the_worker(job: Job) -> bool:
    """False if another request is doing so."""
    if not _standing_in.acquire(blocking=False):
        return False
    try:
        if run := jobs.claim(job.pk):
            run.perform()
        return True
    finally:
        _standing_in.release()

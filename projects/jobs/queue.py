"""A job's life. Each step is one conditional UPDATE, so any number of workers can share the table."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now
from django.http import HttpResponse
from django.utils import translation
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from ductnoise.accounts.models import Team, User
from ductnoise.web import mail
from ductnoise.web.downloads import download
from ductnoise.web.errors import Refusal, as_refusal, unexpected
from ductnoise.web.language import current_language, current_units, override_units
from ductnoise.web.middleware import DATABASE_LOST
from projects.models import Job, Project

MAX_ATTEMPTS = 2
MAX_UNFINISHED_PER_TEAM = 20
STALE_AFTER = timedelta(seconds=30)
KEPT_FOR = timedelta(days=7)
_PROGRESS_INTERVAL_S = 0.25
_UNFINISHED = [Job.State.QUEUED, Job.State.RUNNING]

_log = logging.getLogger("ductnoise.jobs")


@dataclass(frozen=True)
class File:
    content: bytes
    filename: str
    content_type: str


class _Stopped(BaseException):
    """The job was cancelled or given to another worker. Not an `Exception`, which a job might catch."""


class Run:
    """One attempt at a job. It can write only while it is still the current attempt."""

    def __init__(self, job_id: int, attempt: int) -> None:
        self.job_id = job_id
        self.attempt = attempt
        self._reported_at = -_PROGRESS_INTERVAL_S

    def _row(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job_id, attempts=self.attempt, state=Job.State.RUNNING)

    def progress(self, fraction: float, message: str = "") -> None:
        """Cheap enough to call in a loop. It does not return if the job has been cancelled."""
        if time.monotonic() - self._reported_at >= _PROGRESS_INTERVAL_S:
            self._reported_at = time.monotonic()
            if not self._row().update(progress=min(max(fraction, 0), 1), message=message):
                raise _Stopped

    def beat(self) -> bool:
        """Say that the worker lives. False if the job is no longer this attempt's."""
        _cancel_for_deleted_projects()
        return bool(self._row().update(heartbeat_at=Now()))

    def finish(self, state: Job.State, **fields: Any) -> None:
        if self._row().update(state=state, finished_at=Now(), **fields):
            _log.info("Job %d %s %s", self.job_id, state, fields.get("message", ""))

    def interrupted(self) -> None:
        """Its process died: try again, or fail where the user can see it."""
        if self.attempt < MAX_ATTEMPTS:
            self._row().update(state=Job.State.QUEUED, progress=0, message="")
        elif job := self._row().only("language").first():
            with translation.override(job.language):
                self.finish(
                    Job.State.FAILED, message=_("The job was interrupted twice and has been given up.")
                )

    def perform(self) -> None:
        job = Job.objects.get(pk=self.job_id)
        with translation.override(job.language), override_units(job.units):
            try:
                outcome = import_string(job.function)(self, **job.arguments)
                fields = _file_fields(outcome) if isinstance(outcome, File) else {"result": outcome}
                self.finish(Job.State.DONE, progress=1, message="", **fields)
            except _Stopped:
                pass
            except Exception as error:
                refusal = as_refusal(error)
                if refusal is None and isinstance(error, DATABASE_LOST):
                    raise  # no fault of the job's: left unfinished, it is tried again
                if refusal is None:
                    _log.exception("Job %d raised an error", self.job_id)
                    refusal = unexpected()
                self.finish(Job.State.FAILED, message=refusal.detail, result={"faults": refusal.faults})


def _file_fields(file: File) -> dict[str, Any]:
    return {"file": file.content, "filename": file.filename[-255:], "content_type": file.content_type}


def enqueue(
    work: Callable[..., dict[str, Any] | File],
    arguments: dict[str, Any],
    *,
    project: Project,
    user: User | None,
    key: str = "",
    time_limit_s: int | None = None,
) -> Job:
    """With a `key`, the project's job of that key is returned instead if it is waiting, running or done."""
    usable = project.jobs.filter(key=key, state__in=[*_UNFINISHED, Job.State.DONE]).defer("file", "arguments")
    if key and (job := usable.last()):
        return job
    with transaction.atomic():
        # Those who ask at the same moment take turns here, and all but the first find its job.
        Team.objects.select_for_update(no_key=True).only("pk").get(pk=project.team_id)
        if key and (job := usable.last()):
            return job
        firms_jobs = Job.objects.filter(project__team=project.team_id, project__deleted_at=None)
        if firms_jobs.filter(state__in=_UNFINISHED).count() >= MAX_UNFINISHED_PER_TEAM:
            raise Refusal(_("Too many jobs are waiting. Try again when some have finished."), status=429)
        return Job.objects.create(
            project=project,
            created_by=user,
            function=f"{work.__module__}.{work.__qualname__}",
            arguments=arguments,
            key=key,
            language=current_language(),
            units=current_units(),
            time_limit_s=min(time_limit_s or settings.JOB_TIME_LIMIT_S, settings.JOB_TIME_LIMIT_S),
        )


def cancel(job: Job) -> None:
    Job.objects.filter(pk=job.pk, state__in=_UNFINISHED).update(state=Job.State.CANCELLED, finished_at=Now())
    job.refresh_from_db(fields=["state", "finished_at"])


def _cancel_for_deleted_projects() -> None:
    unwanted = Job.objects.filter(state__in=_UNFINISHED, project__deleted_at__isnull=False)
    for job in unwanted.only("pk"):
        cancel(job)


def claim(job_id: int | None = None) -> Run | None:
    """That job if it is waiting, or by default the one that has waited longest."""
    _cancel_for_deleted_projects()
    queued = Job.objects.filter(state=Job.State.QUEUED)
    wanted = queued if job_id is None else queued.filter(pk=job_id)
    for pk, attempts, function, project_id in wanted.values_list("pk", "attempts", "function", "project")[
        :10
    ]:
        unclaimed = queued.filter(pk=pk, attempts=attempts)
        if unclaimed.update(state=Job.State.RUNNING, attempts=F("attempts") + 1, heartbeat_at=Now()):
            _log.info("Job %d started, attempt %d: %s, project %d", pk, attempts + 1, function, project_id)
            return Run(pk, attempts + 1)
    return None


def recover_stale() -> None:
    """By the database's clock, which every worker shares."""
    stale = Job.objects.filter(state=Job.State.RUNNING, heartbeat_at__lt=Now() - STALE_AFTER)
    for job_id, attempt in stale.values_list("pk", "attempts"):
        _log.warning("Job %d has lost its worker", job_id)
        Run(job_id, attempt).interrupted()


def purge_finished() -> None:
    Job.objects.filter(finished_at__lt=Now() - KEPT_FOR).delete()


def run_pending() -> None:
    """Run every waiting job in this process, without a time limit, and send every waiting email."""
    while run := claim():
        run.perform()
    mail.send_waiting()


def file_response(job: Job, *, inline: bool = False) -> HttpResponse:
    if job.state != Job.State.DONE or not job.filename:
        raise Refusal(_("This job has no file."), status=404)
    return download(bytes(job.file), job.filename, job.content_type, inline=inline)

"""Sampling a draft: at once if that is quick, and otherwise in a job."""

import hashlib
from typing import Any

from django.utils.translation import gettext as _
from pydantic_core import to_json

from ductnoise import __version__, engine
from ductnoise.accounts.models import User
from ductnoise.engine.read.walk import items
from ductnoise.engine.report.wording import worded
from ductnoise.engine.time_limit import OutOfTime, time_limit
from ductnoise.web.language import current_language, current_units
from projects import jobs
from projects.designs import Design
from projects.models import Job, Project
from projects.parts import parts_of

LONGEST_AT_ONCE_S = 3.0
_MOST_WORK_AT_ONCE = 1000  # parts times cases; about a second
_WORK_OF_A_PATH = 3  # one may close a loop, and then each draw is swept several times
_JOBS_KEPT = 5
_KEY = "uncertainty-"

Json = dict[str, Any]


def is_reported(design: Design) -> bool:
    """Whether a draft, valid or not, asks for its uncertainty to go with its results."""
    settings = design.get("settings")
    return isinstance(settings, dict) and settings.get("report_uncertainty") is True


def is_quick(design: Design) -> bool:
    parts = sum(len(parts_of(design, each)) for each in ("elements", "rooms", "sources", "receivers"))
    work = parts + _WORK_OF_A_PATH * len(parts_of(design, "paths"))
    return work * (1 + len(items(design, "cases"))) <= _MOST_WORK_AT_ONCE


def sampled_at_once(design: Design) -> Json | None:
    """None if it would keep a request waiting."""
    if not is_quick(design):
        return None
    try:
        with time_limit(LONGEST_AT_ONCE_S):
            return _worded(engine.calculate_draft(design).sampled())
    except OutOfTime:
        return None


def sampled_earlier(project: Project, design: Design) -> Json | None:
    """What a job found of this very design, for this reader."""
    done = project.jobs.filter(key=_key(design), state=Job.State.DONE)
    return done.values_list("result", flat=True).last()


def sampling_job(project: Project, user: User, design: Design) -> Job:
    job = jobs.enqueue(sample_in_job, {"design": design}, project=project, user=user, key=_key(design))
    # Each holds a whole design and its result, and an afternoon's editing may ask for many.
    finished = project.jobs.filter(key__startswith=_KEY, finished_at__isnull=False).exclude(pk=job.pk)
    Job.objects.filter(pk__in=list(finished.reverse().values_list("pk", flat=True)[_JOBS_KEPT:])).delete()
    return job


def sample_in_job(run: jobs.Run, *, design: Design) -> Json:
    message = _("Sampling the uncertainty…")
    run.progress(0, message)
    return _worded(engine.calculate_draft(design).sampled(lambda done: run.progress(done, message)))


def _worded(record: object) -> Json:
    return dict(worded(record, current_language(), current_units()))


def _key(design: Design) -> str:
    content = to_json(
        [_in_order(design), current_language(), current_units(), __version__], inf_nan_mode="null"
    )
    return _KEY + hashlib.sha256(content).hexdigest()


def _in_order(value: Any) -> Any:
    """The browser and the database list keys in different orders, and the browser writes 1.0 as 1."""
    if isinstance(value, dict):
        return {key: _in_order(value[key]) for key in sorted(value)}
    if isinstance(value, list):
        return list(map(_in_order, value))
    return int(value) if isinstance(value, float) and value.is_integer() else value

from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.db import OperationalError
from django.utils import timezone, translation

from ductnoise.engine import calculate
from ductnoise.web.language import current_units, override_units
from projects import jobs
from projects.designs import delete_project
from projects.jobs import queue, worker
from projects.models import Job


def add(run, first, second):
    run.progress(0.5, "Adding")
    return {"sum": first + second, "language": translation.get_language()}


def report_units(run):
    return {"units": current_units()}


def write(run):
    return jobs.File(b"text", "報告.txt", "text/plain")


def check(run, design):
    return calculate(design).to_dict()


def crash(run):
    raise RuntimeError("internal detail")


def lose_the_database(run):
    raise OperationalError("server closed the connection")


def cancel_itself(run):
    jobs.cancel(Job.objects.get(pk=run.job_id))
    run.progress(0.1)
    pytest.fail("a cancelled job went on")


class Child:
    """A process that works for ever, or that has died."""

    def __init__(self, *, alive):
        self.alive = alive

    def is_alive(self):
        return self.alive

    def join(self, timeout=None):
        pass

    def kill(self):
        self.alive = False


@pytest.fixture
def start(project, owner):
    return lambda work, key="", **arguments: jobs.enqueue(
        work, arguments, project=project, user=owner, key=key
    )


@pytest.fixture
def outcome(client_for, viewer):
    def read(job):
        jobs.run_pending()
        return client_for(viewer).get(job.get_absolute_url()).json()

    return read


def lose_the_worker():
    Job.objects.update(heartbeat_at=timezone.now() - timedelta(minutes=1))
    queue.recover_stale()


def test_a_job_runs_in_the_language_it_was_asked_in(start, outcome):
    with translation.override("ja"):
        job = start(add, first=1, second=2)
    assert outcome(job)["result"] == {"sum": 3, "language": "ja"}


def test_a_file_is_kept_and_its_key_finds_it_again(start, outcome, client_for, viewer):
    job = start(write, key="report")
    assert client_for(viewer).get(outcome(job)["file_url"]).content == b"text"
    assert start(write, key="report") == job != start(write)


def test_a_refusal_reaches_the_user_and_a_crash_does_not(start, outcome, design):
    design["rooms"][0]["length_m"] = -1
    assert outcome(start(check, design=design))["result"]["faults"][0]["at"] == "office"
    crashed = outcome(start(crash))
    assert crashed["state"] == "failed"
    assert "internal detail" not in str(crashed)


def test_a_cancelled_job_stops_at_its_next_report(start, outcome):
    assert outcome(start(cancel_itself))["state"] == "cancelled"


def test_a_job_is_claimed_once_and_left_alone_while_its_worker_lives(start):
    start(write)
    assert queue.claim()
    queue.recover_stale()
    assert queue.claim() is None


def test_a_job_that_loses_its_worker_is_retried_once_then_fails_visibly(start, outcome):
    job = start(write)
    first = queue.claim()
    lose_the_worker()
    assert queue.claim().attempt == 2

    first.perform()  # the first worker was only slow, and is too late
    assert Job.objects.get().state == "running"
    lose_the_worker()
    assert "interrupted" in outcome(job)["message"]


def test_a_job_past_its_time_limit_is_killed(start, outcome):
    job, child = start(write), Child(alive=True)
    Job.objects.update(time_limit_s=0)
    worker.supervise(queue.claim(), child)
    assert not child.alive
    assert "time limit" in outcome(job)["message"]


def test_a_job_that_loses_the_database_for_a_moment_is_queued_again(start, monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", None)
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    start(lose_the_database)
    run = queue.claim()
    worker.perform_one(SimpleNamespace(recv=lambda: (run.job_id, run.attempt, str(tmp_path))))
    worker.supervise(run, Child(alive=False))
    assert Job.objects.get().state == "queued"


def test_a_job_whose_process_dies_is_queued_again(start):
    start(write)
    worker.supervise(queue.claim(), Child(alive=False))
    assert Job.objects.get().state == "queued"


def test_a_job_runs_in_the_units_it_was_asked_in(start, outcome):
    with override_units("us"):
        job = start(report_units)
    assert outcome(job)["result"] == {"units": "us"}


def test_deleting_a_project_stops_its_jobs_and_frees_their_places(
    start, project, make_project, design, owner, monkeypatch
):
    monkeypatch.setattr(queue, "MAX_UNFINISHED_PER_TEAM", 2)
    start(write), start(write)
    run, child = queue.claim(), Child(alive=True)
    delete_project(project)

    jobs.enqueue(write, {}, project=make_project(design), user=owner)
    worker.supervise(run, child)
    assert not child.alive
    assert list(Job.objects.values_list("state", flat=True)) == ["cancelled", "cancelled", "queued"]

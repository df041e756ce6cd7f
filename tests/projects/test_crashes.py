"""Real processes, killed without warning. benchmarks/faults.py does the same to a whole installation."""

import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from django.db import connection
from django.utils import timezone

from ductnoise.web import mail
from projects import jobs
from projects.designs import load_design, save_design
from projects.jobs import queue
from projects.models import Job

pytestmark = [pytest.mark.slow, pytest.mark.django_db(transaction=True)]
ROOT = Path(__file__).parent.parent.parent

DIE_WHILE_SAVING = """
import os, signal, django
django.setup()
from projects import _rows, designs, models

project = models.Project.objects.get()
design = designs.load_design(project)
designs.save_design(project, design | {"name": "Acknowledged"})
design["rooms"][0]["length_m"] = design["systems"][0]["elements"][2]["length_m"] = 99
_rows._drop_surplus = lambda *_: os.kill(os.getpid(), signal.SIGKILL)  # the new rows are written by then
designs.save_design(project, design)
"""


def hang_at_first(run):
    while run.attempt == 1:
        run.progress(0.5, "Hanging")
        time.sleep(0.05)
    return {"attempt": run.attempt}


def hang_with_a_temporary_file(run):
    tempfile.mkstemp()
    run.progress(0.5, "Hanging")
    time.sleep(600)


@pytest.fixture
def environment():
    name = connection.settings_dict["NAME"]
    url = f"sqlite:///{name}"
    if connection.vendor == "postgresql":
        url = urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()
    return os.environ | {"DATABASE_URL": url, "DJANGO_SETTINGS_MODULE": "ductnoise.settings"}


def test_a_process_killed_while_saving_leaves_the_last_acknowledged_design(project, design, environment):
    done = subprocess.run([sys.executable, "-c", DIE_WHILE_SAVING], env=environment, cwd=ROOT)

    assert done.returncode == -signal.SIGKILL
    assert load_design(project) == design | {"name": "Acknowledged"}
    save_design(project, design, if_match='"2"')  # and no lock is left behind


def test_a_job_whose_worker_is_killed_is_run_again(project, owner, environment):
    job = jobs.enqueue(hang_at_first, {}, project=project, user=owner)
    command = [sys.executable, "-m", "ductnoise", "manage", "run_jobs"]
    with subprocess.Popen(command, env=environment, cwd=ROOT, stderr=subprocess.PIPE, text=True) as worker:
        try:
            while worker.poll() is None and Job.objects.get().message == "":
                time.sleep(0.05)
        finally:
            worker.kill()
        log = worker.stderr.read()  # it ends only when the job's own process has gone too

    assert f"Job {job.pk} started" in log
    assert Job.objects.get().state == "running"
    Job.objects.update(heartbeat_at=timezone.now() - timedelta(minutes=1))
    queue.recover_stale()
    jobs.run_pending()
    assert Job.objects.values_list("state", "result").get() == ("done", {"attempt": 2})


def wait_until(condition, worker):
    deadline = time.monotonic() + 120
    while not condition():
        assert worker.poll() is None and time.monotonic() < deadline
        time.sleep(0.05)


def test_jobs_and_email_do_not_wait_for_each_other_and_a_cancelled_job_leaves_no_file(
    project, owner, environment, settings, tmp_path
):
    settings.EMAIL_HOST = "127.0.0.1"
    job = jobs.enqueue(hang_with_a_temporary_file, {}, project=project, user=owner)
    with socket.create_server(("127.0.0.1", 0)) as smtp:
        smtp.settimeout(120)
        environment |= {
            "TMPDIR": str(tmp_path),
            "DUCTNOISE_SECRET_KEY": settings.SECRET_KEY,
            "DUCTNOISE_SMTP_HOST": "127.0.0.1",
            "DUCTNOISE_SMTP_PORT": str(smtp.getsockname()[1]),
        }
        command = [sys.executable, "-m", "ductnoise", "manage", "run_jobs"]
        with subprocess.Popen(command, env=environment, cwd=ROOT) as worker:
            try:
                wait_until(lambda: Job.objects.get().message, worker)
                mail.send(owner.email, "password_reset", {}, "en", about=owner)
                with smtp.accept()[0]:  # the worker has called while its job hangs, and is never greeted
                    assert list(tmp_path.glob("*/tmp*"))
                    jobs.cancel(job)
                    wait_until(lambda: not list(tmp_path.iterdir()), worker)
                    assert mail.latest_about(owner).state == "sending"
                wait_until(lambda: mail.latest_about(owner).state == "failed", worker)
            finally:
                worker.terminate()

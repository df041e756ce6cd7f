"""With no space left, saving says so, the health check fails, and reading goes on."""

import errno
import sqlite3
from contextlib import contextmanager
from types import SimpleNamespace

import psycopg
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.urls import reverse

from ductnoise.accounts.models import ApiToken
from ductnoise.web import storage
from projects import jobs
from projects.designs import load_design

pytestmark = pytest.mark.django_db(transaction=True)
sqlite_only = pytest.mark.skipif(connection.vendor != "sqlite", reason="about SQLite's own file")


@pytest.fixture(autouse=True)
def forget_the_failure():
    yield
    storage._write_has_failed.clear()


@contextmanager
def full_disk():
    """Every write fails as the database's driver reports it."""

    def refuse_writes(execute, statement, *rest):
        if not statement.startswith(("INSERT", "UPDATE", "DELETE")):
            return execute(statement, *rest)
        error = psycopg.errors.DiskFull("could not extend file")
        if connection.vendor == "sqlite":
            error = sqlite3.OperationalError("database or disk is full")
            error.sqlite_errorcode = sqlite3.SQLITE_FULL
        with connection.wrap_database_errors:
            raise error

    with connection.execute_wrapper(refuse_writes):
        yield


def test_a_save_says_why_and_the_health_check_fails_until_there_is_space(client_for, owner, project, design):
    client, url = client_for(owner), f"/api/v1/projects/{project.pk}/design/"
    token = {"Authorization": f"Bearer {ApiToken.issue(owner, 'script')[1]}"}
    with full_disk():
        refused = client.put(url, design | {"name": "New"})
        assert (refused.status_code, "no space left" in refused.json()["detail"]) == (507, True)
        assert client.get("/healthz").status_code == 503
        assert client_for(None).get(url, headers=token).json() == design
        assert [client.get(page).status_code for page in ["/", project.get_absolute_url()]] == [200, 200]
    assert client.get("/healthz").status_code == 200


def make_a_large_file(run):
    return jobs.File(bytes(2**23), "large.pdf", "application/pdf")


@sqlite_only
def test_a_database_that_cannot_grow_loses_nothing_and_a_job_says_why(client_for, owner, project, design):
    client, job = client_for(owner), jobs.enqueue(make_a_large_file, {}, project=project, user=owner)
    connection.cursor().execute("VACUUM")
    connection.cursor().execute("PRAGMA max_page_count = 1")  # which it takes as the present size
    try:
        saved = client.put(f"/api/v1/projects/{project.pk}/design/", design | {"note": "a" * 2**20})
        jobs.run_pending()
    finally:
        connection.close()
    job.refresh_from_db()
    assert (saved.status_code, load_design(project)) == (507, design)
    assert (job.state, "no space left" in job.message) == ("failed", True)


@sqlite_only
def test_the_health_check_fails_before_the_last_byte_has_gone(client, monkeypatch):
    monkeypatch.setattr("shutil.disk_usage", lambda folder: SimpleNamespace(free=2**20))
    assert client.get("/healthz").json()["status"] == "no_space"


def test_an_upload_that_finds_no_space_says_so(client_for, owner, monkeypatch):
    def refuse(*_arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("django.core.files.uploadhandler.MemoryFileUploadHandler.receive_data_chunk", refuse)
    client = client_for(owner)
    client.raise_request_exception = False
    upload = {"new_logo": SimpleUploadedFile("logo.png", b"pixels")}
    assert client.post("/team/letterhead/", upload, "multipart").status_code == 507


def test_a_review_link_still_opens(client, client_for, owner, revision):
    links = f"/api/v1/projects/{revision.project_id}/revisions/{revision.pk}/links/"
    url = client_for(owner).post(links, {"label": "Client"}).json()["url"]
    room = reverse("review:room", args=[url.split("/")[-2]])
    with full_disk():
        assert [client.get(each).status_code for each in [url, f"{room}?id=office"]] == [200, 200]

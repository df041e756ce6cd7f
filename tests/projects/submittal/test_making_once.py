"""A PDF is made once, by a job, and few requests wait for it."""

import multiprocessing
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from http.client import HTTPConnection
from itertools import islice
from urllib.parse import urlsplit

import pytest

from projects import jobs
from projects.models import Job, KeptPdf
from projects.submittal import _apart, _waiting, delivery

AS_A_BROWSER = {"Accept": "text/html,*/*"}


@pytest.fixture
def made(monkeypatch):
    """The options of each PDF that was laid out."""
    calls = []

    def make_pdf(dossier, options, progress):
        calls.append(options)
        return f"%PDF {len(calls)}".encode()

    monkeypatch.setattr(delivery, "make_pdf", make_pdf)
    return calls


@pytest.fixture
def address(project, revision):
    return f"/projects/{project.pk}/report.pdf?revision={revision.pk}"


@pytest.fixture
def full_gate(monkeypatch):
    monkeypatch.setattr(_waiting, "_places", threading.Semaphore(0))


def test_a_revisions_pdf_outlives_its_job_and_serves_every_route(client, project, revision, address, made):
    first = client.get(address).content
    Job.objects.all().delete()

    assert client.get(address, headers=AS_A_BROWSER).content == first
    assert client.get(f"/api/v1/projects/{project.pk}/report/?revision={revision.pk}").content == first
    assert (len(made), Job.objects.count()) == (1, 0)


def test_each_choice_is_another_pdf_and_only_the_newest_are_kept(client, address, made, monkeypatch):
    monkeypatch.setattr(delivery, "KEPT_PER_REVISION", 3)
    monkeypatch.setattr(delivery, "FINISHED_JOBS_PER_PROJECT", 2)
    choices = ["", "lang=ja", "units=us", "paper=letter", "sections=cover", "notes=1", "cases=all"]
    files = [client.get(f"{address}&{choice}").content for choice in choices]

    assert len(set(files)) == 7
    assert [bytes(kept.content) for kept in KeptPdf.objects.order_by("pk")] == files[4:]
    assert Job.objects.count() == 2


def test_installing_a_missing_font_gives_a_new_pdf(client, address, made, monkeypatch):
    monkeypatch.setattr(delivery, "letters_without_font", lambda text: "한")
    with_boxes = client.get(address).content
    monkeypatch.setattr(delivery, "letters_without_font", lambda text: "")

    assert client.get(address).content != with_boxes


def test_a_person_is_shown_the_progress_even_if_no_worker_is_free(client, project, made):
    response = client.get(f"/projects/{project.pk}/report.pdf", headers=AS_A_BROWSER)

    assert response.url == f"/jobs/{Job.objects.get().pk}/"
    assert not made


def test_a_request_leaves_the_layout_to_another_process(client, address, made, printed, monkeypatch):
    monkeypatch.setattr(delivery, "make_pdf_apart", _apart.make_pdf_apart)
    monkeypatch.setattr(_apart, "make_pdf", delivery.make_pdf)  # in this process only

    assert "Level and ranked sources" in printed(client.get(f"{address}&sections=receivers").content).text
    assert not made
    assert not multiprocessing.active_children()


def test_that_process_is_stopped_at_the_time_limit(client, address, settings, monkeypatch):
    monkeypatch.setattr(delivery, "make_pdf_apart", _apart.make_pdf_apart)
    settings.JOB_TIME_LIMIT_S = 0

    assert client.get(address).status_code == 500
    assert not multiprocessing.active_children()


def test_a_program_waits_for_the_worker_and_gets_the_file(client, project, made, monkeypatch):
    monkeypatch.setattr(_waiting, "WORKER_TAKES_WITHIN_S", 60)
    monkeypatch.setattr(_waiting.time, "sleep", lambda seconds: jobs.run_pending())

    assert client.get(f"/api/v1/projects/{project.pk}/report/").content == b"%PDF 1"


def test_without_a_place_to_wait_each_asker_is_told_in_its_own_way(client, project, made, full_gate):
    page = f"/projects/{project.pk}/report.pdf"
    program, api = client.get(page), client.get(f"/api/v1/projects/{project.pk}/report/")

    assert (program.status_code, program["Retry-After"]) == (503, "2")
    assert (api.status_code, api.json()["id"]) == (202, Job.objects.get().pk)
    assert client.get(page, headers=AS_A_BROWSER).url == f"/jobs/{Job.objects.get().pk}/"
    jobs.run_pending()
    assert client.get(page).content == b"%PDF 1"


def test_a_job_that_fails_is_an_error_and_the_next_request_tries_again(client, address, monkeypatch):
    monkeypatch.setattr(delivery, "make_pdf", lambda *_arguments: 1 / 0)
    assert client.get(address).status_code == 500

    monkeypatch.setattr(delivery, "make_pdf", lambda *_arguments: b"%PDF")
    assert client.get(address).content == b"%PDF"


@pytest.mark.parametrize("issued", [False, True])
def test_a_job_queued_by_the_first_release_runs(project, design, revision, printed, issued):
    options = {"language": "en", "paper": "a4", "sections": ["criteria"], "notes": False}
    subject = (
        {"revision_id": revision.pk, "design": {}} if issued else {"revision_id": None, "design": design}
    )
    job = Job.objects.create(
        project=project,
        function="projects.submittal.delivery.write_pdf",
        arguments={"project_id": project.pk, "options": options, **subject},
        language="en",
        time_limit_s=600,
    )
    jobs.run_pending()
    job.refresh_from_db()

    assert "Size, L × W × H (m)" in printed(bytes(job.file)).text


def test_eighteen_requests_at_once_share_one_job_and_few_of_them_wait(
    live_server, client_for, owner, revision, monkeypatch
):
    let_it_finish, calls = threading.Event(), []

    def make_pdf(*_arguments):
        calls.append(let_it_finish.wait(30))
        return b"%PDF"

    monkeypatch.setattr(delivery, "make_pdf", make_pdf)
    link = client_for(owner).post(f"/api/v1{revision.get_absolute_url()}links/", {"label": "Client"})
    address = urlsplit(link.json()["url"]).path + "report.pdf"

    def ask():
        connection = HTTPConnection(urlsplit(live_server.url).netloc, timeout=60)
        with closing(connection):
            connection.request("GET", address)
            return connection.getresponse().status

    with ThreadPoolExecutor(18) as pool:
        answers = as_completed([pool.submit(ask) for _ in range(18)])
        at_once = [each.result() for each in islice(answers, 18 - _waiting.PLACES)]
        let_it_finish.set()
        later = [each.result() for each in answers]

    assert (set(at_once), set(later)) == ({503}, {200})
    assert (calls, Job.objects.count()) == ([True], 1)

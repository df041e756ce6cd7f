import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from ductnoise.web.errors import Refusal
from projects import jobs
from projects.designs import change_details, editing, load_design
from projects.models import Job, Project, Revision
from projects.revisions import issuing

TITLE_BLOCK = {"letter": "A", "purpose": "For tender", "prepared_by": "Editor"}


@pytest.fixture
def revisions_url(project):
    return f"{project.get_absolute_url()}revisions/"


@pytest.fixture
def long_design(monkeypatch):
    monkeypatch.setattr(issuing, "LONGEST_AT_ONCE_S", -1)


def test_a_room_that_nothing_reaches_is_not_counted_as_met(
    client, firm, share, issue, project, revisions_url
):
    with editing(project) as draft:
        draft["rooms"][0]["criterion"] = "NC-60"
        draft["rooms"].append(draft["rooms"][0] | {"id": "store", "name": "Store"})
    revision = issue(project)

    printable = firm.get(f"{project.get_absolute_url()}report/?revision={revision.pk}")
    pages = [firm.get(revisions_url), firm.get(revision.get_absolute_url()), client.get(share(revision))]
    for page in [printable, *pages]:
        assert "(1 of 1)" in page.text
        assert "not assessed" in page.text.lower()
        assert "Every criterion is met" not in page.text
    assert firm.get(f"/api/v1{revision.get_absolute_url()}").json()["rated_count"] == 1


def test_restoring_keeps_the_name_and_leaves_the_draft_unedited(
    firm, owner, project, revision, revisions_url
):
    change_details(project, owner, name="Renamed")
    with editing(project) as draft:
        draft["rooms"][0]["height_m"] = 3
    assert "The draft has been edited since" in firm.get(revisions_url).text

    firm.post(f"{revision.get_absolute_url()}restore/")
    project.refresh_from_db()
    assert load_design(project) == revision.design | {"name": "Renamed"}
    assert project.name == "Renamed"
    assert "The draft has not changed since" in firm.get(revisions_url).text


def test_a_rename_alone_is_not_kept_as_an_option(owner, project, revision):
    change_details(project, owner, name="Renamed")
    assert issuing.restore_revision(revision, owner) is None
    assert Project.objects.count() == 1


@pytest.mark.parametrize(("first", "second"), [("B", "b"), ("Ä", "ä"), ("Ｂ", "B")])
def test_a_letter_taken_while_issuing_is_refused(firm, issue, project, monkeypatch, first, second):
    snapshots_of = issuing.snapshots_of

    def overtaken(*arguments):
        monkeypatch.setattr(issuing, "snapshots_of", snapshots_of)
        issue(project, first)
        return snapshots_of(*arguments)

    monkeypatch.setattr(issuing, "snapshots_of", overtaken)
    refusal = firm.post(f"/api/v1/projects/{project.pk}/revisions/", TITLE_BLOCK | {"letter": second})
    assert (refusal.status_code, refusal.json()["faults"][0]["code"]) == (400, "taken")
    assert [each.letter for each in Revision.objects.all()] == [first]


def test_a_project_that_already_holds_both_cases_goes_on(firm, issue, project, revisions_url):
    issue(project, "B")
    Revision.objects.filter(pk=issue(project, "X").pk).update(letter="b")
    assert firm.post(revisions_url, TITLE_BLOCK | {"letter": "C"}, "multipart").status_code == 302
    assert [each.letter for each in Revision.objects.all()] == ["B", "b", "C"]


def test_a_long_design_is_issued_by_a_job_as_it_was_when_asked(
    firm, project, design, revisions_url, long_design
):
    waiting = firm.post(revisions_url, TITLE_BLOCK, "multipart")["Location"]
    assert "<progress" in firm.get(waiting).text
    listed = firm.get(revisions_url)
    assert "Revision A is being issued" in listed.text
    assert listed.context["form"].initial["letter"] == "B"
    assert "already has a revision" in firm.post(revisions_url, TITLE_BLOCK, "multipart").text
    with editing(project) as draft:
        draft.update(name="Later", rooms=[])

    jobs.run_pending()
    revision = Revision.objects.get()
    assert (revision.design, str(revision), revision.purpose) == (design, "Small office A", "For tender")
    assert firm.get(waiting)["Location"] == revision.get_absolute_url()
    assert "The draft has been edited since" in firm.get(revisions_url).text


def test_a_job_that_runs_again_issues_once(firm, revisions_url, long_design):
    firm.post(revisions_url, TITLE_BLOCK, "multipart")
    jobs.run_pending()
    Job.objects.update(state="queued", finished_at=None)
    jobs.run_pending()
    assert (Job.objects.get().state, Revision.objects.count()) == ("done", 1)


def test_a_job_cancelled_at_the_last_moment_issues_nothing(firm, revisions_url, long_design, monkeypatch):
    firm.post(revisions_url, TITLE_BLOCK, "multipart")
    snapshots_of = issuing.snapshots_of

    def cancelled(*arguments):
        yield from snapshots_of(*arguments)
        jobs.cancel(Job.objects.get())

    monkeypatch.setattr(issuing, "snapshots_of", cancelled)
    jobs.run_pending()
    assert (Job.objects.get().state, Revision.objects.count()) == ("cancelled", 0)


def test_a_program_gets_its_revision_however_long_it_takes(firm, revisions_url, long_design):
    answer = firm.post(f"/api/v1{revisions_url}", TITLE_BLOCK)
    assert (answer.status_code, answer.json()["letter"], Job.objects.count()) == (201, "A", 0)


@pytest.mark.skipif(
    connection.vendor != "postgresql", reason="SQLite's test database takes one writer at a time"
)
def test_two_cases_of_a_letter_issued_at_once_make_one_revision(
    transactional_db, issue, project, monkeypatch
):
    both_ready, snapshots_of = threading.Barrier(2), issuing.snapshots_of

    def together(*arguments):
        yield from snapshots_of(*arguments)
        both_ready.wait(30)

    def attempt(letter):
        try:
            return issue(Project.objects.get(pk=project.pk), letter) and 201
        except Refusal as refusal:
            return refusal.status
        finally:
            connection.close()

    monkeypatch.setattr(issuing, "snapshots_of", together)
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(attempt, "Bb")) == [201, 400]

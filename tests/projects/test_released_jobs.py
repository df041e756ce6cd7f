"""A job is stored as a dotted name and its arguments, so those of every release must go on working."""

import pytest

from projects import jobs
from projects.models import Job
from projects.submittal.pango import can_make_pdf


@pytest.fixture
def run_as_released(project):
    def run(function, **arguments):
        job = Job.objects.create(
            project=project, function=function, arguments=arguments, language="ja", time_limit_s=900
        )
        jobs.run_pending()
        job.refresh_from_db()
        assert job.state == "done", job.message
        return job

    return run


def test_a_selection_queued_by_0_1_0(run_as_released, project, design):
    request = {"objective": "cost", "energy": None, "default_budget_pa": None, "propose_slots": True}
    request |= {"alternatives": False, "time_limit_s": 60, "gap_pct": 0, "leave_out": []}
    arguments = {"design": design, "request": request, "origin": "generic", "etag": '"1"'}
    job = run_as_released("projects.selection.job.select", team_id=project.team_id, **arguments)
    assert (job.result["etag"], job.result["design"]["name"]) == ('"1"', "Small office")


def test_an_export_queued_by_0_1_0(run_as_released, design):
    arguments = {"design": design, "name": "Small office", "filename": "sheets.xlsx"}
    assert bytes(run_as_released("projects.exchange.exports.make_file", **arguments).file).startswith(b"PK")


@pytest.mark.skipif(not can_make_pdf(), reason="Pango is not installed")
@pytest.mark.parametrize("is_draft", [True, False])
def test_a_pdf_queued_by_0_1_0(run_as_released, project, revision, design, is_draft):
    options = {"language": "en", "paper": "a4", "sections": ["cover"], "notes": False}
    version = (
        {"revision_id": None, "design": design} if is_draft else {"revision_id": revision.pk, "design": {}}
    )
    job = run_as_released(
        "projects.submittal.delivery.write_pdf", project_id=project.pk, options=options, **version
    )
    assert bytes(job.file).startswith(b"%PDF")

import io
import json

import openpyxl
import pytest

from projects.designs import editing
from projects.jobs import run_pending
from projects.uncertainty import sampling

JUDGEMENT = "largely judgement"


@pytest.fixture
def reported(design, make_project):
    return make_project(design | {"settings": {"report_uncertainty": True}})


@pytest.fixture
def firm(client_for, owner):
    return client_for(owner)


def api(project, route):
    return f"/api/v1/projects/{project.pk}/{route}"


def test_a_draft_is_sampled_at_once_or_by_a_job_with_the_same_result(
    client_for, viewer, project, design, monkeypatch
):
    client = client_for(viewer)
    at_once = client.post(api(project, "uncertainty/"), {}).json()
    stateless = client.post("/api/v1/calculate/?uncertainty=true", design).json()
    assert stateless["receivers"]["office"]["uncertainty"] == at_once["receivers"]["office"]

    monkeypatch.setattr(sampling, "_MOST_WORK_AT_ONCE", 0)
    started = client.post(api(project, "uncertainty/"), {"design": design})
    assert started.status_code == 202
    run_pending()
    assert client.get(started.json()["url"]).json()["result"] == at_once
    assert client.post(api(project, "uncertainty/"), {}).json()["id"] == started.json()["id"]


def test_a_revision_keeps_it_only_when_the_design_asks(firm, project, reported, issue, monkeypatch):
    plain, revision = issue(project), issue(reported)
    drafted = firm.post(api(reported, "uncertainty/"), {}).json()["receivers"]
    monkeypatch.setattr("ductnoise.engine.report.uncertainty.sample", None)
    assert firm.get(f"/api/v1{plain.get_absolute_url()}uncertainty/").status_code == 404
    assert JUDGEMENT not in firm.get(plain.get_absolute_url()).text
    assert firm.get(f"/api/v1{revision.get_absolute_url()}uncertainty/").json()["receivers"] == drafted

    link = firm.post(f"/api/v1{revision.get_absolute_url()}links/", {"label": "Client"}).json()["url"]
    printed = f"/projects/{reported.pk}/report/?revision={revision.pk}"
    for url in (link, printed):
        page = firm.get(url).text
        assert JUDGEMENT in page
        assert drafted["office"]["chance"] in page
    boot = firm.get(f"{link}room/?id=office").context["boot"]["uncertainty"]
    assert (boot["receivers"], boot["rows"]) == (drafted, [])


def test_versions_are_compared_on_the_same_draws(firm, owner, reported, issue, monkeypatch):
    revision = issue(reported)
    with editing(reported, owner) as draft:
        draft["rooms"][0]["criterion"] = "NC-20"
    url = api(reported, f"revisions/compare/?before={revision.pk}")
    (row,) = firm.get(url).json()["uncertainty"]["receivers"]
    assert row["after"]["pass_probability"] < row["before"]["pass_probability"]
    assert row["after"]["lp_95_db"] == row["before"]["lp_95_db"]
    assert row["after"]["chance"] in firm.get(f"/projects/{reported.pk}/revisions/compare/").text

    monkeypatch.setattr(sampling, "_MOST_WORK_AT_ONCE", 0)
    assert "too large" in firm.get(url).json()["uncertainty"]["notes"][0]
    firm.post(api(reported, "uncertainty/"), {})
    run_pending()
    assert firm.get(url).json()["uncertainty"]["receivers"] == [row]


def test_the_results_workbook_has_it_when_the_design_asks(firm, project, reported):
    def workbook(each):
        return openpyxl.load_workbook(io.BytesIO(firm.get(api(each, "export/rooms.xlsx")).content))

    assert "How sure" not in workbook(project).sheetnames
    book = workbook(reported)
    assert JUDGEMENT in json.dumps(list(book["How sure"].values))
    assert ("fan", "fan", "Sound power, from the maker", 3, 2, 2, 2, 2, 2, 2, 3.5, "Default") in book[
        "Standard deviations"
    ].values

"""Measurements over HTTP: in the API, an issued revision, its documents and its comparison."""

import io
import json
from copy import deepcopy

import docx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from ductnoise.cli import main
from ductnoise.engine import calculate
from ductnoise.files.design_workbook import write_design_workbook
from ductnoise.files.network import read_network
from projects.designs import load_design, save_design
from projects.models import Project
from projects.revisions.comparison import design_changes, effects
from tests.engine import builders
from tests.engine.builders import flat


@pytest.fixture
def design():
    """30 dB is predicted in every band. 38 dB at 8 kHz is NC-41, and 6 dB over NC-35."""
    survey = {"id": "m", "name": "<b>Survey</b>", "date": "2025-03-04", "readings_db": [[*[30] * 7, 38]]}
    rooms = [builders.room(name="Office", measurements=[survey]), builders.room("store")]
    return builders.design(builders.fan(30), builders.plain_end(), rooms=rooms)


def test_an_explanation_becomes_a_design_option_and_the_project_stays(project, design, client_for, editor):
    client, url = client_for(editor), f"/api/v1/projects/{project.pk}/commissioning/"
    found = client.get(url).json()["commissioning"]
    assert found == client.post("/api/v1/commissioning/", {"design": design}).json()["commissioning"]
    assert "noise:fan" in [each["key"] for each in found["explanations"]]

    assert client.post(f"{url}adopt/", {"key": "noise:none", "name": "B"}).status_code == 400
    asked = {"key": "noise:fan", "name": "As built"}
    assert client.post(f"{url}adopt/", asked, headers={"If-Match": '"99"'}).status_code == 412
    option = Project.objects.get(pk=client.post(f"{url}adopt/", asked).json()["id"])
    assert (option.name, option.option_of_id, load_design(project)) == ("As built", project.pk, design)
    lp_db = calculate(load_design(option)).to_dict()["receivers"]["office"]["lp_db"]
    assert lp_db == pytest.approx([*[30] * 7, 38], abs=0.2)


def test_a_meters_file_is_read_or_refused_with_its_reason(client_for, viewer):
    def read(content):
        upload = {"file": SimpleUploadedFile("Desk.csv", content)}
        return client_for(viewer).post("/api/v1/read-meter/", upload, format="multipart")

    [item] = read(b"Hz,63,125,250,500,1k,2k,4k,8k\nLZeq,1,2,3,4,5,6,7,8").json()["items"]
    assert (item["name"], item["values"]) == ("Desk", [1, 2, 3, 4, 5, 6, 7, 8])
    refused = read(b"nothing here")
    assert (refused.status_code, "No octave" in refused.json()["detail"]) == (400, True)


def test_a_revision_keeps_its_measurements_for_the_client_and_for_comparison(
    project, design, revision, client_for, owner
):
    design["rooms"][0]["measurements"][0]["readings_db"] = [flat(30)]
    save_design(project, design)
    firm, url = client_for(owner), revision.get_absolute_url()
    issued = firm.get(f"/api/v1{url}commissioning/").json()["commissioning"]
    assert issued["measurements"][0]["rating_label"] == "NC-41"

    link = firm.post(f"/api/v1{url}links/", {"label": "Client"}).json()["url"]
    verdict, room = (client_for(None).get(link + page).content.decode() for page in ("", "room/?id=office"))
    assert "0 pass, 1 fail" in verdict
    assert "+8.0" in room
    assert all(
        "NC-41" in page and "<b>Survey" not in page and "suspects" not in page for page in (verdict, room)
    )

    compared = firm.get(f"/api/v1/projects/{project.pk}/revisions/compare/?before={revision.pk}").json()
    assert [side["status"] for side in compared["measurements"][0].values()] == ["fail", "pass"]
    assert compared["changes"][0]["fields"][0]["label"] == "Measurement <b>Survey</b> › Readings, plant on"
    assert (
        "NC-41"
        in firm.get(f"/projects/{project.pk}/revisions/compare/?before={revision.pk}").content.decode()
    )


def test_the_results_workbook_has_the_residuals(project, client_for, viewer):
    content = client_for(viewer).get(f"/api/v1/projects/{project.pk}/export/rooms.xlsx").getvalue()
    rows = load_workbook(io.BytesIO(content))["Measured and predicted"].values
    assert next(row[4:12] for row in rows if row[3] == "Measured less predicted") == (*[0] * 7, 8)


def test_the_design_workbook_keeps_measurements_and_adjustments(design):
    design["rooms"][1]["measurements"] = [{"id": "m", "readings_db": [[30.5] * 24, [None, *[20] * 7]]}]
    design["adjustments"] = [{"at": "fan", "row": "noise", "change_db": flat(2.5)}]
    assert read_network(write_design_workbook(design)).design == design


def test_the_report_has_the_verdict_and_the_mean_error(design, tmp_path):
    (source := tmp_path / "design.json").write_text(json.dumps(design))
    main(["report", str(source), "--sections", "commissioning", "-o", str(tmp_path / "report.docx")])
    document = docx.Document(tmp_path / "report.docx")
    rows = [
        " ".join(" ".join(cell.text for cell in row.cells).split())
        for table in document.tables
        for row in table.rows
    ]
    assert any(row.endswith("2025-03-04 NC-35 NC-33 NC-41 −6.0 × Fail") for row in rows)
    assert any(row.startswith("Mean error") and row.endswith("0.0 8.0") for row in rows)
    assert any(row.startswith("store") and row.endswith("Not measured") for row in rows)


def test_a_comparison_tells_plans_in_a_few_words(design):
    before = design | {"storeys": [{"id": "L1", "name": "Ground"}, {"id": "L2", "name": "First"}]}
    before["rooms"][1] |= {"storey": "L1", "outline_m": [[0, 0], [4, 0], [4, 3], [0, 3]]}
    before["systems"][0]["elements"].insert(1, builders.part("duct", route_m=[[0, 0, 3], [3, 4, 3]]))
    after = deepcopy(before)
    after["rooms"][1] |= {"storey": "L2", "outline_m": [[0, 0], [6, 0], [4, 3], [0, 3]]}
    after["systems"][0]["elements"][1]["route_m"].append([3, 4, 1])
    after["storeys"][1]["sheet"] = {"drawing": "ab" * 32, "file_name": "First.pdf"}
    found = [
        (change["name"], field["before_text"], field["after_text"])
        for change in design_changes(before, after)
        for field in change["fields"]
    ]
    assert sorted(found) == [
        ("First", "–", "File abababab…"),
        ("First", "–", "First.pdf"),
        ("duct", "5 m, 2 points", "7 m, 3 points"),
        ("store", "12 m², 4 corners; point 2 at 4, 0 m", "15 m², 4 corners; point 2 at 6, 0 m"),
        ("store", "Ground", "First"),
    ]


def test_a_comparison_never_shows_the_nominal_level_of_a_level_difference():
    def verdict(level_db, nc_label=None):
        receiver = {
            "name": "Talk",
            "kind": "crosstalk",
            "nc_label": nc_label,
            "case": None,
            "is_helper": False,
        }
        return {"receivers": {"talk": receiver | {"lp_db": flat(level_db), "dba": level_db + 7}}}

    [change] = effects(verdict(60), verdict(55))["receivers"]
    assert [change[side][key] for side in ("before", "after") for key in ("lp_db", "dba")] == [
        flat(None),
        None,
    ] * 2
    assert change["lp_change_db"] == flat(-5)
    assert effects(verdict(60), verdict(20, "NC-25"))["receivers"][0]["lp_change_db"] == flat(None)


def test_the_command_prints_the_residuals_and_the_suspects(design, tmp_path, capsys):
    (source := tmp_path / "design.json").write_text(json.dumps(design))
    main(["calc", str(source)])
    printed = " ".join(capsys.readouterr().out.split())
    assert "+0.0 +8.0 NC-33 NC-41 Fail" in printed
    assert "1. fan" in printed

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from ductnoise.cli import main
from ductnoise.files.design_workbook import design_template, write_design_workbook
from projects.designs import load_design, save_design
from projects.models import Project
from tests.files.ifc.conftest import build, in_process  # noqa: F401
from tests.files.merging.helpers import read_draft

URL = "/api/v1/import/network/"


@pytest.fixture
def upload(client_for, editor):
    def post(url, content, headers=None, **fields):
        fields["file"] = SimpleUploadedFile("Level 2.dat", content)
        return client_for(editor).post(url, fields, format="multipart", headers=headers)

    return post


def test_a_schedule_becomes_a_project(upload):
    template = design_template()
    assert upload(URL + "preview/", template).json()["counts"]["elements"] == 8
    assert not Project.objects.exists()
    created = upload(URL, template).json()
    assert load_design(Project.objects.get(pk=created["id"])) == read_draft(template)[0]


def test_a_projects_own_schedule_changes_nothing(upload, client_for, editor, project):
    url = f"/api/v1/projects/{project.pk}/"
    before, exported = load_design(project), client_for(editor).get(url + "export/schedule.xlsx").content
    assert upload(url + "import/preview/", exported).json()["changes"] == []
    assert upload(url + "import/", exported).status_code == 200
    assert load_design(project) == before


def test_a_replacement_lists_its_changes_and_yields_to_a_later_edit(upload, project, design):
    url = f"/api/v1/projects/{project.pk}/import/"
    edited = write_design_workbook(
        design | {"rooms": [room | {"height_m": 3.33} for room in design["rooms"]]}
    )
    preview = upload(url + "preview/", edited).json()
    assert preview["changes"][0]["fields"][0]["after"] == "3.33 m"
    save_design(project, design | {"name": "Edited meanwhile"})
    assert upload(url, edited, headers={"If-Match": preview["etag"]}).status_code == 412
    assert load_design(project)["name"] == "Edited meanwhile"


def test_every_bad_cell_is_listed_and_no_project_is_made(upload):
    refusal = upload(URL, b"id,kind,length_m\nD1,duct,long\nD2,duct,short")
    assert (refusal.status_code, len(refusal.json()["faults"])) == (400, 2)
    assert not Project.objects.exists()


@pytest.mark.usefixtures("in_process")
def test_a_models_airflows_must_be_confirmed(upload, build):  # noqa: F811
    model = build().branched().data()
    declared = upload(URL + "preview/", model).json()["flow_options"][0]
    assert (declared["unit"], declared["total_m3h"]) == ("declared", pytest.approx(1440))  # 300 + 100 L/s
    assert "confirm the airflow unit" in upload(URL, model).json()["detail"]
    assert upload(URL, model, flow_unit="declared").status_code == 201


@pytest.mark.parametrize("query", ["lang=en", "lang=ja&units=us"])
def test_results_are_not_taken_for_a_design(upload, client_for, editor, project, query):
    url, before = f"/api/v1/projects/{project.pk}/", load_design(project)
    for name in (f"{stem}.{kind}" for stem in ("rooms", "sheets", "silencers") for kind in ("xlsx", "csv")):
        refusal = upload(
            url + "import/?lang=en", client_for(editor).get(f"{url}export/{name}?{query}").content
        )
        assert (refusal.status_code, "holds results" in refusal.json()["detail"]) == (400, True), name
    assert load_design(project) == before


def test_the_commands_results_are_not_taken_for_a_design(upload, design, tmp_path, capsysbinary):
    (path := tmp_path / "design.json").write_text(json.dumps(design))
    main(["calc", str(path), "--format", "csv"])
    assert "holds results" in upload(URL, capsysbinary.readouterr().out).json()["detail"]


def test_a_replaced_design_is_kept_so_that_it_can_be_put_back(upload, client_for, editor, project):
    url, before = f"/api/v1/projects/{project.pk}/", load_design(project)
    upload(url + "import/", design_template())
    assert client_for(editor).get(url + "replaced/").json()["design"] == before != load_design(project)

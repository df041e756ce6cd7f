import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from projects.designs import load_design, save_design
from tests.files.merging.helpers import floor, parts

UPDATE = b"Tag,Airflow (m3/h)\nSD-1,600"
MAPPING = "/api/v1/import/mapping/"


@pytest.fixture
def client(client_for, editor, project):
    save_design(project, floor())
    return client_for(editor)


@pytest.fixture
def upload(client, project):
    def post(route, content, headers=None, **fields):
        fields["file"] = SimpleUploadedFile("Rev C.csv", content)
        return client.post(
            f"/api/v1/projects/{project.pk}/{route}", fields, format="multipart", headers=headers
        )

    return post


def test_a_merge_is_previewed_with_its_effect_and_can_be_put_back(upload, client, project):
    preview = upload("merge/preview/", UPDATE).json()
    assert {change["change"] for change in preview["changes"]} == {"changed"}
    assert [each["id"] for each in preview["missing"]] == ["SD-2", "D-7"]
    office = next(each for each in preview["receivers"] if each["id"] == "R-101")
    assert 10 < office["dba_change_db"] < 18.1  # the outlet's own noise rises by 60 lg 2
    assert load_design(project) == floor()
    assert upload("merge/", UPDATE, {"If-Match": preview["etag"]}).status_code == 200
    assert parts(load_design(project))["SD-1"]["flow_m3h"] == 600
    assert client.get(f"/api/v1/projects/{project.pk}/replaced/").json()["design"] == floor()
    assert upload("merge/", UPDATE, {"If-Match": preview["etag"]}).status_code == 412


def test_a_design_that_is_sent_comes_back_merged(upload):
    sent = SimpleUploadedFile("design.json", json.dumps(floor() | {"name": "Unsaved"}).encode())
    merged = upload("merge/preview/", UPDATE, design=sent).json()["design"]
    assert (merged["name"], parts(merged)["SD-1"]["flow_m3h"]) == ("Unsaved", 600)
    assert upload("merge/preview/", UPDATE, design=SimpleUploadedFile("design.json", b"[")).status_code == 400


def test_a_mapping_is_remembered_for_the_firm_alone_once_it_is_used(
    upload, client, client_for, outsider, project
):
    text, answers = b"Tag,Airflow\nSD-1,100", json.dumps({"unit.1.B": "L/s"})
    assert upload("merge/preview/", text).json()["questions"][0]["key"] == "unit.1.B"
    upload("merge/preview/", text, answers=answers)
    assert "states no unit" in upload("merge/", text).json()["detail"]
    upload("merge/", text, answers=answers)
    upload("merge/", text.replace(b"100", b"200"))
    assert parts(load_design(project))["SD-1"]["flow_m3h"] == 720
    assert client_for(outsider).get(MAPPING).json() == {"mapping": {}}
    assert client.delete(MAPPING).status_code == 204
    assert upload("merge/", text).status_code == 400

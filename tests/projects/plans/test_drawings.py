"""Uploading a drawing, reading it in a job, and who keeps it."""

import gzip
import hashlib
import io
from datetime import timedelta

import numpy as np
import pytest
from django.utils import timezone
from PIL import Image

from projects.designs import copy_project, load_design, save_design
from projects.models.drawings import Drawing
from projects.plans import store
from projects.revisions.issuing import restore_revision
from tests import plan_files
from tests.plan_files import office_plan
from tests.projects.plans.helpers import add_drawing, finished, upload

PLAN = office_plan()
DIGEST = hashlib.sha256(PLAN).hexdigest()


def address(project, rest=""):
    return f"/api/v1/projects/{project.pk}/drawings/{rest}"


def on_plan(design):
    return design | {"storeys": [{"id": "L1", "sheet": {"drawing": DIGEST}}]}


def test_an_upload_gives_pages_text_lines_and_tiles(client_for, editor, viewer, project):
    client = client_for(editor)
    drawing = finished(client, upload(client, project, PLAN, "M-101 平面図.pdf"))["result"]
    assert (drawing["drawing"], drawing["file_name"], drawing["kind"]) == (DIGEST, "M-101 平面図.pdf", "pdf")
    client = client_for(viewer)
    assert (
        client.get(address(project)).json()
        == [drawing]
        == [client.get(address(project, f"{DIGEST}/")).json()]
    )
    assert client.get(address(project, f"{DIGEST}/file/")).content == PLAN
    page = address(project, f"{DIGEST}/pages/1/")
    read = client.get(page).json()
    assert read["scales"][0]["metres_per_unit"] == pytest.approx(plan_files.METRES_PER_UNIT)
    lines = client.get(f"{page}lines/").content
    assert np.frombuffer(lines, "<f4").shape == (4 * read["line_count"],)
    assert gzip.decompress(client.get(f"{page}lines/", HTTP_ACCEPT_ENCODING="gzip").content) == lines
    assert Image.open(io.BytesIO(client.get(f"{page}tiles/1/1/1.png").content)).size == (512, 512)
    for nowhere in [
        "1/tiles/2/0/3.png",
        "1/tiles/13/0/0.png",
        f"1/tiles/1/{10**400}/0.png",
        "2/",
        "0/lines/",
    ]:
        assert client.get(address(project, f"{DIGEST}/pages/{nowhere}")).status_code == 404


def test_a_page_that_was_left_for_later_is_read_when_it_is_asked_for(client_for, viewer, project):
    digest, client = add_drawing(project, office_plan(pages=3)), client_for(viewer)
    project.drawings.get().pages.filter(number=3).delete()
    page = address(project, f"{digest}/pages/3/")
    assert finished(client, client.get(page))["state"] == "done"
    assert "LEVEL 3 DUCTWORK" in [each["text"] for each in client.get(page).json()["texts"]]


def test_a_file_that_cannot_be_read_says_why_and_is_not_kept(client_for, editor, project, monkeypatch):
    client = client_for(editor)
    locked = office_plan(change=lambda writer: writer.encrypt("secret"))
    assert "password" in finished(client, upload(client, project, locked))["message"]
    assert "damaged" in finished(client, upload(client, project, PLAN[:900]))["message"]
    other = upload(client, project, b"<svg/>")
    assert (other.status_code, other.json()["faults"][0]["field"]) == (400, "file")
    monkeypatch.setattr("ductnoise.files.plans.limits.MAX_BYTES", 100)
    assert upload(client, project, PLAN).status_code == 413
    assert not Drawing.objects.exists()


def test_another_firm_cannot_reach_a_drawing_by_naming_it(
    client_for, outsider, project, make_project, design
):
    add_drawing(project, PLAN)
    theirs = make_project(on_plan(design), outsider.team)
    for rest in ["", "file/", "pages/1/", "pages/1/lines/", "pages/1/tiles/0/0/0.png"]:
        assert client_for(outsider).get(address(theirs, f"{DIGEST}/{rest}")).status_code == 404
    assert client_for(outsider).get(f"/api/v1/projects/{theirs.pk}/result/").status_code == 200


def test_a_copy_keeps_the_drawing_when_its_original_is_gone(client_for, viewer, project, design):
    add_drawing(project, PLAN)
    save_design(project, on_plan(design))
    copy = copy_project(project, "Option")
    copy.option_of = None
    copy.save()
    project.delete()
    store.purge_drawings()
    assert [each["drawing"] for each in client_for(viewer).get(address(copy)).json()] == [DIGEST]
    copy.delete()
    store.purge_drawings()
    assert not Drawing.objects.exists()


def test_a_revision_keeps_a_deleted_drawing_and_restoring_brings_it_back(
    client_for, owner, project, design, issue
):
    client = client_for(owner)
    add_drawing(project, PLAN)
    unused = add_drawing(project, office_plan(revised=True))
    save_design(project, on_plan(design))
    revision = issue(project)
    assert client.delete(address(project, f"{DIGEST}/")).status_code == 409
    save_design(project, design)
    for digest in (DIGEST, unused):
        assert client.delete(address(project, f"{digest}/")).status_code == 204
    assert client.get(address(project)).json() == []
    assert [each.digest for each in Drawing.objects.all()] == [DIGEST]
    restore_revision(revision, owner)
    assert [each["drawing"] for each in client.get(address(project)).json()] == [DIGEST]


def test_an_upload_that_was_never_read_is_removed_after_a_day(project):
    store.add(project, PLAN, kind="pdf")
    store.purge_drawings()
    assert Drawing.objects.update(uploaded_at=timezone.now() - timedelta(hours=25)) == 1
    store.purge_drawings()
    assert not Drawing.objects.exists()


def test_a_draft_with_anything_for_a_sheet_is_saved(project, design):
    for storeys in [7, [7], [{"sheet": 7}], [{"sheet": {"drawing": ["a"]}}], [{"sheet": {"drawing": "a b"}}]]:
        save_design(project, design | {"storeys": storeys})
        assert load_design(project)["storeys"] == storeys


def test_next_weeks_drawing_is_compared_with_the_storeys_sheet(client_for, editor, make_project):
    design = plan_files.traced_office(DIGEST)
    project, client = make_project(design), client_for(editor)
    add_drawing(project, PLAN)
    sheet = design["storeys"][0]["sheet"]
    sheet = sheet | {"drawing": add_drawing(project, office_plan(revised=True, shift=(0, 100)))}

    def ask(**changes):
        asked = {"storey": "L1", "sheet": sheet, "align": True} | changes
        return client.post(f"/api/v1/projects/{project.pk}/drawing-differences/", asked)

    found = finished(client, ask())["result"]
    assert found["shift_m"] == pytest.approx([0, 100 * plan_files.METRES_PER_UNIT], abs=0.005)
    assert found["sheet"] == sheet | {"origin": pytest.approx([150, 350], abs=0.3)}
    assert {"office", "D-1"} <= {part["id"] for part in found["parts"]}
    assert found["overlay"].startswith("data:image/png;base64,")
    assert ask(storey="L2").json()["faults"][0]["field"] == "storey"
    assert ask(sheet={"page": 0}).json()["faults"][0]["field"] == "sheet"
    assert "scale" in ask(sheet=sheet | {"metres_per_unit": None}).json()["detail"]
    assert ask(sheet=sheet | {"page": 2}).status_code == 404

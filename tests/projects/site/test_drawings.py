import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from projects.designs import copy_project
from projects.plans import store


def picture(size=(40, 20), image_format="PNG"):
    encoded = io.BytesIO()
    Image.new("RGB", size, "white").save(encoded, image_format)
    return encoded.getvalue()


def address(project, digest=None):
    return f"/api/v1/projects/{project.pk}/site-drawings/{f'{digest}/' if digest else ''}"


def upload(client, project, content):
    return client.post(
        address(project), {"file": SimpleUploadedFile("plan.png", content)}, format="multipart"
    )


def test_only_the_pixels_of_an_upload_are_served(client_for, editor, project):
    client = client_for(editor)
    stored = upload(client, project, picture(image_format="JPEG") + b"<script>").json()
    served = client.get(address(project, stored["file"]))
    assert (
        (stored["width_px"], stored["height_px"]) == Image.open(io.BytesIO(served.content)).size == (40, 20)
    )
    assert served["Content-Type"] == "image/png"
    assert b"<script>" not in served.content


def test_a_large_drawing_is_reduced_in_proportion(client_for, editor, project):
    stored = upload(client_for(editor), project, picture((6000, 60))).json()
    assert (stored["width_px"], stored["height_px"]) == (3000, 30)


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"<svg xmlns='http://www.w3.org/2000/svg'/>",
        picture()[:50],
        picture(image_format="GIF"),
        picture(image_format="JPEG")[:-8],
    ],
    ids=["empty", "svg", "cut short", "gif", "JPEG cut short"],
)
def test_what_is_not_a_whole_png_or_jpeg_is_refused(client_for, editor, project, content):
    response = upload(client_for(editor), project, content)
    assert (response.status_code, response.json()["faults"][0]["field"]) == (400, "file")
    assert not project.drawings.exists()


def test_the_firm_sees_a_drawing_and_nobody_else_does(
    client_for, editor, viewer, outsider, project, make_project, design
):
    digest = upload(client_for(editor), project, picture()).json()["file"]
    assert client_for(viewer).get(address(project, digest)).status_code == 200
    assert client_for(outsider).get(address(project, digest)).status_code == 404
    assert client_for(outsider).get(address(make_project(design, outsider.team), digest)).status_code == 404
    assert client_for(None).get(address(project, digest)).status_code in {401, 403}
    assert upload(client_for(viewer), project, picture()).status_code == 403


def test_a_design_option_shows_the_drawing_of_its_original(client_for, editor, project):
    digest = upload(client_for(editor), project, picture()).json()["file"]
    assert client_for(editor).get(address(copy_project(project, "B"), digest)).status_code == 200


def test_a_full_project_takes_a_repeat_but_nothing_new(client_for, editor, project, monkeypatch):
    monkeypatch.setattr(store, "MOST_DRAWINGS", 1)
    answers = [upload(client_for(editor), project, picture((side, 5))).status_code for side in (5, 5, 6)]
    assert (answers, project.drawings.count()) == ([201, 201, 413], 1)


def test_a_drawing_past_the_limit_is_a_413(client_for, editor, project, monkeypatch):
    monkeypatch.setattr("ductnoise.accounts.logos.MAX_PIXELS", 799)
    assert upload(client_for(editor), project, picture((40, 20))).status_code == 413

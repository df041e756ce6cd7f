import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image


def encoded(size, kind, mode="RGB"):
    content = io.BytesIO()
    Image.new(mode, size).save(content, kind)
    return content.getvalue()


def upload(client, content):
    fields = {"name": "Firm", "time_zone": "Asia/Tokyo", "new_logo": SimpleUploadedFile("logo.png", content)}
    return client.post("/team/letterhead/", fields, "multipart")


def test_a_logo_is_kept_as_pixels_only(client_for, owner):
    client = client_for(owner)
    upload(client, encoded((2400, 600), "JPEG") + b"trailing text")

    stored = client.get("/team/logo.png").content
    image = Image.open(io.BytesIO(stored))
    assert (image.format, image.size) == ("PNG", (1200, 300))
    assert b"trailing text" not in stored


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PNG or JPEG"),
        (lambda: encoded((300, 300), "PNG")[:60], "cut short"),
        (lambda: encoded((7000, 7000), "PNG", "1"), "megapixels"),
    ],
)
def test_a_logo_that_is_no_small_image_is_refused(client_for, owner, content, complaint):
    assert complaint in upload(client_for(owner), content()).text


def test_the_language_switch_is_remembered_and_reaches_the_api(client_for, owner):
    client_for(owner).post("/language/", {"language": "ja"}, "multipart")

    client = client_for(owner)
    assert '<html lang="ja">' in client.get("/").text
    assert not client.get("/api/v1/projects/0/").json()["detail"].isascii()
    assert client.get("/api/v1/projects/0/?lang=en").json()["detail"].isascii()


def test_a_user_sets_their_units_but_not_their_role(client_for, viewer):
    client = client_for(viewer)
    me = client.patch("/api/v1/me/", {"units": "us", "role": "owner"}).json()
    assert (me["units"], me["role"]) == ("us", "viewer")
    assert client.patch("/api/v1/me/", {"units": "cubits"}).json()["faults"][0]["field"] == "units"

import gzip

import pytest

GZIP = {"Accept-Encoding": "gzip, br"}


def test_a_design_is_compressed_and_keeps_its_etag(client_for, owner, project):
    client, url = client_for(owner), f"/api/v1/projects/{project.pk}/design/"
    plain, packed = client.get(url), client.get(url, headers=GZIP)
    assert gzip.decompress(packed.content) == plain.content
    assert packed["ETag"] == plain["ETag"]


@pytest.mark.parametrize(
    ("asker", "encoding"), [("same-origin", "gzip"), ("none", "gzip"), ("cross-site", None)]
)
def test_a_page_is_compressed_unless_another_site_asked_for_it(client_for, owner, asker, encoding):
    page = client_for(owner).get("/team/", headers=GZIP | {"Sec-Fetch-Site": asker})
    assert page.get("Content-Encoding") == encoding


def test_a_page_that_shows_a_new_token_is_not_compressed(client_for, owner):
    client = client_for(owner)
    client.post("/accounts/tokens/", {"name": "CI"}, "multipart")
    assert 'value="dn_' in client.get("/accounts/tokens/", headers=GZIP).text

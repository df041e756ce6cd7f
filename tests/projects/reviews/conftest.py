import pytest


@pytest.fixture
def firm(client_for, owner):
    return client_for(owner)


@pytest.fixture
def share(firm):
    def make(revision, **options):
        response = firm.post(f"/api/v1{revision.get_absolute_url()}links/", {"label": "Client"} | options)
        return response.json()["url"].removeprefix("http://testserver")

    return make


@pytest.fixture
def link(share, revision):
    return share(revision)

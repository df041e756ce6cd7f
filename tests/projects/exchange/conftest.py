import pytest

from tests.projects.exchange.tables import URL


@pytest.fixture
def send(client_for, editor):
    def post(text, kind="silencer", step="", **more):
        return client_for(editor).post(URL + step, {"kind": kind, "text": text, **more})

    return post

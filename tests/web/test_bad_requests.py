import json
import logging
import re

import pytest
from django.db import OperationalError, connection

from ductnoise.web.logs import RedactingFormatter
from projects.designs import load_design


@pytest.fixture
def put(client_for, owner, project):
    url = f"/api/v1/projects/{project.pk}/design/"
    return lambda body: client_for(owner).put(url, body, content_type="application/json")


@pytest.mark.parametrize("value", ["NaN", "-Infinity", "1e999", "1" + "0" * 400, r'"a\u0000"', r'"\ud800"'])
def test_what_cannot_be_stored_is_refused_by_part_and_field(put, design, project, value):
    response = put(json.dumps(design).replace('"length_m": 5', f'"length_m": {value}'))

    [fault] = response.json()["faults"]
    assert (response.status_code, fault["at"], fault["field"]) == (400, "duct", "length_m")
    assert load_design(project) == design


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        (b'{"format":\n oops}', "line 2, column 2"),
        (b"\xff\xfe{}", "UTF-8"),
        (b"null", "object"),
        (b"[]", "object"),
        (rb'{"\u0000": 1}', "NUL"),
        (b'{"format": "other/1"}', "format"),
        (b'{"format": "ductnoise/1", "rooms": [1]}', "Rooms"),
        (b'{"format": "ductnoise/1", "systems": [{"id": "SA", "elements": null}]}', "SA Elements"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_design_is_refused_in_words(put, body, complaint):
    response = put(body)
    assert response.status_code == 400
    assert complaint in response.json()["detail"]


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        (b"[" * 30 + b"]" * 30, "nested"),
        (b"[" * 100_000, "nested"),
        (b"[" + b"[]," * 600_000 + b"[]]", "600000"),
        (b'{"format": "ductnoise/1", "rooms": [' + b"{}," * 10_000 + b"{}]}", "10001"),
        (b"[" + b"0," * 1_000_001 + b"0]", "1000000 values"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_past_a_limit_is_a_413(put, body, complaint):
    response = put(body)
    assert (response.status_code, complaint in response.json()["detail"]) == (413, True)


def test_a_form_of_too_many_fields_is_a_413(client_for, owner):
    assert client_for(owner).post("/accounts/tokens/", {"name": ["a"] * 1001}, "multipart").status_code == 413


def test_a_refusal_calls_a_field_by_its_label_and_keeps_the_key_for_programs(
    client_for, owner, project, put, design
):
    def copy(query=""):
        return client_for(owner).post(f"/api/v1/projects/{project.pk}/copy/{query}", {"name": ""}).json()

    assert copy()["detail"] == "Name: This field may not be blank."
    assert copy()["faults"][0]["field"] == "name"
    assert not re.search("[A-Za-z]", copy("?lang=ja")["detail"])
    not_finite = put(json.dumps(design).replace('"length_m": 5', '"length_m": NaN'))
    assert not_finite.json()["detail"] == "duct Length: The number must be finite."


def test_a_fault_is_worded_in_the_readers_units(client_for, owner, design):
    design["rooms"][0]["height_m"] = -0.9144
    [fault] = client_for(owner).post("/api/v1/calculate/?units=us", design).json()["faults"]
    assert "3 ft" in fault["message"]


def test_a_body_over_the_limit_is_refused_unread(client_for, owner):
    response = client_for(owner).post("/api/v1/calculate/", {}, CONTENT_LENGTH=str(17 * 2**20))
    assert (response.status_code, "16 MB" in response.json()["detail"]) == (413, True)


def test_a_calculation_past_its_time_limit_is_stopped(client_for, owner, design, settings):
    settings.REQUEST_TIME_LIMIT_S = 0
    response = client_for(owner).post("/api/v1/analyse/", {"design": design, "receiver": "office"})
    assert (response.status_code, "stopped after 0 s" in response.json()["detail"]) == (413, True)


def test_a_nul_in_an_address_is_refused(client_for, owner):
    assert client_for(owner).get("/?q=%00").status_code == 400


def test_an_unknown_host_name_is_refused_with_the_remedy(client):
    response = client.get("/healthz", headers={"Host": "noise.example.com"})
    assert (response.status_code, "DUCTNOISE_URL" in response.text) == (400, True)


def test_a_lost_database_is_a_503(client, monkeypatch, db):
    def refuse():
        raise OperationalError("connection refused")

    monkeypatch.setattr("ductnoise.web.views.connection", type("Lost", (), {"cursor": staticmethod(refuse)}))
    assert client.get("/healthz").status_code == 503


def test_a_database_lost_before_the_session_is_read_is_a_503_too(client_for, owner):
    def refuse(*_query):
        raise OperationalError("connection refused")

    client = client_for(owner)
    with connection.execute_wrapper(refuse):
        assert [client.get(url).status_code for url in ["/", "/api/v1/me/"]] == [503, 503]


def test_the_log_says_who_asked_for_what(client_for, owner, caplog):
    client_for(owner).get("/api/v1/me/?secret=1")
    assert re.fullmatch(rf"GET /api/v1/me/ 200 \d+ ms, user {owner.pk}", caplog.messages[-1])


def test_pages_forbid_inline_script_and_indexing(client, db):
    headers = client.get("/accounts/login/").headers
    assert "script-src 'self';" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert "noindex" in headers["X-Robots-Tag"]
    assert headers["Referrer-Policy"] == "same-origin"


@pytest.mark.parametrize(
    "place", ["/review/", "/accounts/setup/", "/accounts/invitation/", "/accounts/reset/MQ/", "Bearer dn_"]
)
def test_logs_hold_no_token(place):
    record = logging.makeLogRecord({"msg": "GET %s/room/ 200", "args": (place + "aB3_-" * 8,)})
    assert RedactingFormatter().format(record) == f"GET {place}[hidden]/room/ 200"

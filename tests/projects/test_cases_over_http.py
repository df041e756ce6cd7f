"""Asking the API and `calc` for one operating case."""

import json
import subprocess
import sys

import pytest
from rest_framework.test import APIClient

from ductnoise.accounts.models import User
from tests.engine.test_results_by_case import day_and_night


@pytest.mark.django_db
def test_the_api_gives_the_governing_case_or_the_one_asked_for():
    client, design = APIClient(), day_and_night()
    client.force_authenticate(User.objects.create_user("reader@example.com", name="Reader"))

    def post(route, body):
        return client.post(f"/api/v1/{route}", body, format="json")

    assert list(post("calculate/", design).json()["cases"]) == ["design", "night", "shut"]
    assert post("calculate/?case=design", design).json()["receivers"]["office"]["margin_db"] == 3
    assert post("analyse/", {"design": design}).json()["receivers"]["office"]["case"] == "night"
    assert post("level-map/", {"design": design, "room": "office", "case": "design"}).json()["limit"] == 50
    for route in ("analyse/", "site-map/"):
        refused = post(route, {"design": design, "case": "dusk"})
        assert (refused.status_code, refused.json()["faults"][0]["code"]) == (400, "unknown_case")


def test_calc_shows_the_cases_and_checks_all_or_one():
    def calc(*words):
        command = [sys.executable, "-m", "ductnoise", "calc", "-", "--check", *words]
        return subprocess.run(
            command, input=json.dumps(day_and_night()), capture_output=True, encoding="utf-8"
        )

    every = calc()
    assert every.returncode == 1
    assert "47.0 dBA (+3.0)  37.0 dBA (-2.0)" in every.stdout
    one = calc("--case", "design", "--format", "csv")
    assert (one.returncode, one.stdout.splitlines()[1].endswith(",pass,design")) == (0, True)
    assert "only design, night, shut" in calc("--case", "dusk").stderr

import json
import re

import pytest
from django.utils import translation

from ductnoise.accounts.joining import found_team
from ductnoise.accounts.models import User
from ductnoise.engine import calculate
from projects.designs import load_design
from projects.examples import examples
from projects.models import Project


def test_a_firm_founded_in_japanese_gets_examples_named_in_japanese(db):
    with translation.override("ja"):
        team = found_team(User(name="音田", email="otoda@example.com", language="ja"), "音田音響", "UTC")

    designs = json.dumps(
        [load_design(each) for each in Project.objects.filter(team=team)], ensure_ascii=False
    )
    texts = re.findall(r'"(?:name|note|model)": "([^"]+)"', designs)
    assert "役員会議室" in texts
    assert [text for text in texts if re.search("[a-z]{2}", text)] == []


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize("name", ["vav-floor", "hotel", "hall"])
def test_a_job_with_real_equipment_passes_with_few_findings_and_no_fake_part(name, language):
    with translation.override(language):
        design = examples()[name]
    result = calculate(design)

    findings = result.analysis()["findings"]
    assert result.passes
    assert sum(finding["severity"] == "warning" for finding in findings) <= 2
    assert len(findings) <= 7
    assert all(room.get("criterion") or room.get("role") for room in design["rooms"])
    assert "custom" not in {part["kind"] for system in design["systems"] for part in system["elements"]}


def test_the_hotel_has_a_day_a_night_and_a_boost_with_a_neighbour():
    hotel = examples()["hotel"]
    assert [case["id"] for case in hotel["cases"]] == ["day", "night", "boost"]
    assert hotel["site"]["receivers"][0]["assessment"]["method"] == "bs4142"

import re

import pytest
from django.utils.html import strip_tags

from ductnoise.engine import calculate
from ductnoise.engine.report import frozen
from projects.examples import examples
from tests.projects.with_cases import PRIVATE, with_cases


@pytest.fixture
def project(make_project, design):
    return make_project(with_cases(design))


@pytest.fixture
def text_of(page_of):
    def read(project, query):
        body = page_of(project, query).partition("<main>")[2]
        return " ".join(strip_tags(re.sub("<", " <", body)).replace("&ensp;", " ").split())

    return read


def test_the_cases_are_listed_with_their_results(project, text_of):
    text = text_of(project, "sections=verdict,cases,criteria,between_rooms")

    assert "not met in 2 of 2 places" in text
    assert "Night SA Airflow 100 % 80 %" in text
    assert "Office Criterion NC-65 NC-15" in text
    assert "Room or boundary As drawn Night" in text
    assert "NC-65, 90 dBC Night: NC-15, 90 dBC" in text
    assert "Void" not in text


def test_the_assessment_has_a_column_for_each_period(project, text_of):
    text = text_of(project, "sections=assessment")

    assert "Specific sound level LAeq,T 46 dB 43 dB" in text
    assert "Rating level 49 dB 46 dB Background level LA90 50 dB 40 dB" in text
    assert "Excess over the background −1 dB +6 dB" in text
    assert re.search(r"Night Chiller 46\.0 50 43\.0 6\.0", text)  # to 40 − 3
    assert "only as quoted" in text


def test_sheets_are_of_the_governing_case_unless_all_are_asked_for(project, revision, text_of, client):
    for version in ("", f"revision={revision.pk}&"):
        governing, every = (
            text_of(project, f"{version}sections=sheets&cases={each}") for each in ("", "all")
        )
        assert (governing.count("Calculation sheet"), every.count("Calculation sheet")) == (3, 6)
        assert "Office – As drawn" in every
        assert "does not govern" not in governing
    assert (
        client.get(f"/api/v1/projects/{project.pk}/report/?cases=night").json()["faults"][0]["field"]
        == "cases"
    )


def test_a_revision_that_kept_only_the_governing_sheets_says_so(project, issue, text_of, monkeypatch):
    monkeypatch.setattr(frozen, "_MOST_FURTHER_SHEETS", 0)
    assert "Only those that govern are printed" in text_of(
        project, f"revision={issue(project).pk}&sections=sheets&cases=all"
    )


def test_a_revision_prints_as_its_draft_did_and_without_prices_or_notes(project, revision, text_of, pdf_of):
    query = "sections=cases,assessment,equipment,schedule,site"
    assert text_of(project, query) == text_of(project, f"{query}&revision={revision.pk}")
    whole = pdf_of(project, f"revision={revision.pk}&cases=all").text
    assert "They are of the case “Night”" in whole
    assert [word for word in PRIVATE if word in whole] == []


def test_a_silencer_has_a_row_for_each_duty(project, text_of):
    text = text_of(project, "sections=schedule")
    assert re.search("As drawn 900 Forward .* Night 720 Forward", text)  # 0.8 × 900


def test_a_box_is_scheduled_once_with_its_catalogue_nc_beside_the_rooms_rating(make_project, text_of):
    floor = examples()["vav-floor"]
    text = text_of(make_project(floor), "sections=equipment&units=us")
    boxes = [each for system in floor["systems"] for each in system["elements"] if each["kind"] == "vav"]

    assert {text.count(box.get("name", box["id"])) for box in boxes} == {1}
    assert re.search(r"Catalogue NC Discharge .{0,3}NC-\d+, radiated", text)
    assert "m³/h" not in text


def test_without_the_findings_the_method_names_each_assumption(make_project, text_of):
    project = make_project(examples()["vav-floor"])
    places = [
        place["name"]
        for finding in calculate(examples()["vav-floor"]).verdict()["findings"]
        if finding["severity"] == "assumption"
        for place in finding["places"]
    ]
    text = text_of(project, "sections=method")
    assert places
    assert [name for name in places if f"{name}:" not in text] == []


def test_a_level_difference_is_not_printed_as_a_sound_level(make_project, text_of):
    hotel = examples()["hotel"]
    (path,) = (each for each in hotel["paths"] if "target" in each)
    path["target"] = {"level_difference_db": 70}
    text = text_of(make_project(hotel), "sections=verdict,receivers,schematics")

    assert re.search(r"D ≥ 70 dB D = [\d.]+ dB – ", text)
    assert "Level and ranked sources" not in text.rpartition("D = ")[2]
    assert "Transfer boot" in text
    assert "Heat-recovery unit" in text


def test_a_room_that_nothing_reaches_is_given_no_rating(design, make_project, text_of):
    design["rooms"][0]["criterion"] = "NC-15"
    design["rooms"].append(design["rooms"][0] | {"id": "store", "name": "Store"})
    text = text_of(make_project(design), "sections=verdict")

    assert "not met at the one place assessed" in text
    assert "Store NC-15 – – " in text

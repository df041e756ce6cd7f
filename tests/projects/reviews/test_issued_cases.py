import re

import pytest
from django.utils.html import strip_tags

from ductnoise.engine.report import frozen
from projects.designs import copy_project, editing
from projects.revisions.cases import case_changes
from tests.projects.with_cases import PRIVATE, with_cases


@pytest.fixture
def project(make_project, design):
    return make_project(with_cases(design))


def text_of(response):
    assert response.status_code == 200
    return " ".join(strip_tags(response.text.replace("><", "> <")).split())


def test_the_verdict_counts_each_place_once_and_no_void(client, revision, link):
    text = text_of(client.get(link))

    assert (revision.rated_count, revision.failing_count, revision.silent_count) == (2, 2, 0)
    assert "Office Governing case: Night NC-15 90 dBC" in text
    assert "Rating level 46 dB" in text  # 46 − 3 for half the time, + 3 for its character
    assert "Room or receiver As drawn Night" in text
    assert "Void" not in text[: text.index("What each case changes")]
    assert "Office › Criterion: NC-65 → NC-15" in text


def test_a_rooms_page_is_of_its_governing_case_unless_another_is_asked_for(client, link):
    governing, drawn = (client.get(f"{link}room/?id=office{query}") for query in ("", "&case=design"))

    assert governing.context["room"]["criterion"] == "NC-15"
    assert "Shown in the case that governs: Night." in governing.text
    assert drawn.context["room"]["status"] == "pass"
    assert "The case that governs is “Night”." in drawn.text
    assert client.get(f"{link}room/?id=office&case=noon").status_code == 404


def test_a_large_revision_links_only_to_the_sheets_that_it_kept(client, issue, project, share, monkeypatch):
    monkeypatch.setattr(frozen, "_MOST_FURTHER_SHEETS", 0)
    link = share(issue(project))

    assert set(re.findall(r"id=office&amp;case=(\w+)", client.get(link).text)) == {"night"}


def test_no_price_or_note_of_a_case_reaches_the_client(client, link):
    pages = [client.get(link + page).text for page in ("", "room/?id=office", "room/?id=house")]
    assert [word for word in PRIVATE for page in pages if word in page] == []


def test_a_case_does_not_list_a_makers_table(design):
    slot = design["systems"][0]["elements"][1]["id"]
    options = [{"id": "a", "attenuation_db": [9] * 8, "cost": 98765}]
    (case,) = case_changes(design | {"cases": [{"id": "x", "set": {slot: {"options": options}}}]})

    assert [change["in_case"] for change in case["changes"]] == ["Other data"]


def test_results_are_compared_case_against_case(firm, owner, project, revision):
    copy_project(project, "As issued", owner)
    with editing(project) as draft:
        draft["cases"][0]["set"]["chiller"]["on_time_pct"] = 5
        draft["cases"].append({"id": "boost", "name": "Boost"})
    address = f"{project.get_absolute_url()}revisions/compare/"
    found = firm.get(f"/api/v1{address}?before={revision.pk}").json()
    house = {
        case["name"]: each for case in found["cases"] for each in case["receivers"] if each["id"] == "house"
    }

    assert house["As drawn"]["dba_change_db"] == 0
    assert house["Night"]["dba_change_db"] == 0  # on-time counts in the assessment alone
    assert (
        house["Night"]["after"]["margin_db"] - house["Night"]["before"]["margin_db"] == 10
    )  # a tenth of the time
    assert house["Boost"]["before"] is None
    (governing,) = (each for each in found["receivers"] if each["id"] == "house")
    assert (governing["before_case"], governing["after_case"]) == ("Night", "As drawn")
    assert governing["dba_change_db"] is None
    assert [case["differing"] for case in found["cases"]] == [0, 1, 2]
    text = text_of(firm.get(address))
    assert "Chiller › On-time 50 % 5 %" in text
    assert "Void" not in text
    options = firm.get(f"{project.get_absolute_url()}options/").context["boot"]
    assert [case["id"] for case in options["cases"]] == ["design", "night", "boost"]

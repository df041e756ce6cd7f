import re

import pytest

from catalog.models import KINDS

URL = "/api/v1/catalog/"


@pytest.mark.parametrize("altered", ["{}", "W/{}", "{}-zstd"])
def test_the_second_of_two_people_saving_an_entry_gets_a_conflict(client_for, editor, silencer, altered):
    client, url = client_for(editor), f"{URL}silencer/{silencer.id}/"
    as_opened = {"If-Match": altered.format(client.get(url)["ETag"])}
    saved = client.patch(url, {"note": "First"}, headers=as_opened)
    late = client.patch(url, {"note": "Second"}, headers=as_opened)
    assert (saved.status_code, late.status_code, late["ETag"]) == (200, 412, saved.json()["etag"])
    assert client.delete(url, headers=as_opened).status_code == 412
    assert client.patch(url, {"price": 1}).json()["note"] == "First"


def test_a_limit_is_stated_in_the_readers_units(client_for, editor, silencer):
    point = {"velocity_m_s": 60, "attenuation_db": [5] * 8}
    url = f"{URL}silencer/{silencer.id}/?units=us"
    faults = client_for(editor).patch(url, {"length_mm": 1, "test_points": [point]}).json()["faults"]
    assert [fault["message"] for fault in faults] == [
        "Enter a number from 0.39 in to 787.4 in.",  # 10 and 20,000 mm
        "Test point 1, Face velocity: Enter a number from -9,843 fpm to 9,843 fpm.",  # 50 m/s
    ]


@pytest.mark.parametrize("language", ["en", "ja"])
def test_built_in_entries_read_in_us_units(client_for, viewer, built_ins, language):
    client = client_for(viewer)
    for kind in KINDS:
        for entry in client.get(f"{URL}{kind}/?units=us&page_size=1000&lang={language}").json()["results"]:
            assert not re.search(r"\d ?(mm|m|kg/m.)(?![a-z])", f"{entry['title']} {entry['note']}")
    found = client.get(f"{URL}silencer/?units=us&q=3.9 in 35.4").json()["results"]
    assert [entry["title"] for entry in found] == ["Generic splitter, 3.9 in airways, 35.4 in long"]

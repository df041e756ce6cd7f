import pytest

from catalog.models import Box, Machine, Terminal
from tests.files.test_duties import HZ, RAGGED, bands, cells, one_under_the_other, table

URL = "/api/v1/import/"


@pytest.fixture
def post(client_for, editor):
    def send(route, kind, text, status=200, **answers):
        body = {"kind": kind, "text": text, "answers": answers}
        reply = client_for(editor).post(f"{URL}{route}/", body, content_type="application/json")
        assert reply.status_code == status, reply.content
        return reply.json()

    return send


def test_a_range_becomes_an_entry_for_each_size_and_a_later_table_adds_to_it(post):
    rows = one_under_the_other()
    discharge, radiated = table(*rows[: len(rows) // 2]), table(*rows[len(rows) // 2 :])
    assert post("catalog", "box", discharge, 400)["faults"][0]["field"] == "rated_by"
    assert post("catalog", "box", discharge, rated_by="ahri") == {"created": 2, "updated": 0, "unchanged": 0}
    first = post("catalog/preview", "box", radiated, rated_by="ahri")["entries"][0]["fields"][0]
    assert (first["label"], first["before"]) == ("Radiated Lw (340 m³/h, 125 Pa)", "–")
    assert post("catalog", "box", radiated, rated_by="ahri")["updated"] == 2
    entry = Box.objects.get(name="QB 8")
    assert (len(entry.ratings), entry.box_type, entry.rated_by) == (6, "single_duct", "ahri")
    assert all(row["discharge_lw_db"][1] - row["radiated_lw_db"][1] == 9 for row in entry.ratings)
    assert post("catalog", "box", table(*rows), rated_by="ahri")["unchanged"] == 2


def test_filled_gaps_make_an_estimate_and_a_table_without_a_name_replaces_nothing(post):
    post("catalog", "box", RAGGED, rated_by="iso", gaps="louder")
    post("catalog", "box", RAGGED, rated_by="iso", gaps="flows")
    filled, trimmed = Box.objects.order_by("name")
    assert (filled.estimate, trimmed.estimate) == (True, False)
    assert "Filled from" in filled.note
    assert "minimum pressure" in filled.note


def test_losses_are_still_read_row_by_row(post):
    post("catalog", "box", table("Insertion loss", ["Model", "m³/h", "Pa", *HZ], ["B", 300, 20, *cells(18)]))
    assert (Box.objects.get().attenuation_db, Box.objects.get().ratings) == (bands(18), None)


def test_machines_and_terminals_are_imported(post):
    coil = table(
        "Fan coil, model FC-1", ["Speed", "Casing", *HZ], ["Low", "", *cells(40)], ["High", "", *cells(50)]
    )
    post("catalog", "machine", coil, **{"spectrum.1.1": "casing"})
    assert [row["speed"] for row in Machine.objects.get(name="FC-1", machine_type="fan_coil").ratings] == [
        "Low",
        "High",
    ]
    post("catalog", "terminal", table(["Model", "m³/h", "NC"], ["D", 300, 20], ["D", 400, 28]))
    assert Terminal.objects.get(name="D").ratings == [
        {"flow_m3h": 300, "nc": 20},
        {"flow_m3h": 400, "nc": 28},
    ]


def test_a_paste_into_a_part_asks_only_about_the_table(post):
    assert [each["key"] for each in post("ratings", "box", RAGGED)["questions"]] == ["gaps"]
    reply = post("ratings", "box", RAGGED, gaps="flows")
    assert reply["products"][0]["ratings"][0] == {
        "flow_m3h": 600,
        "pressure_pa": 100,
        "discharge_lw_db": bands(56),
    }
    assert "Left out" in reply["warnings"][1]
    assert "No band headings" in post("ratings", "fan_coil", "1 2 3", 400)["detail"]

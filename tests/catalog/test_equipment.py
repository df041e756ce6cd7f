import hashlib
import math

import pytest

from catalog.upsert import CatalogError
from ductnoise import engine
from tests.catalog.equipment import DISCHARGE, FLOW_M3H, bands, grid, zone

URL = "/api/v1/catalog/"


@pytest.fixture
def editor_client(client_for, editor):
    return client_for(editor)


@pytest.fixture
def ask(editor_client):
    def post(route, design, status=200, **body):
        reply = editor_client.post(
            f"{URL}{route}/", {"design": design, **body}, content_type="application/json"
        )
        assert reply.status_code == status, reply.content
        return reply.json()

    return post


@pytest.fixture
def pick(ask):
    def into(design, part, entry):
        reply = ask("pick", design, part=part["id"], entry=str(entry.id))
        assert reply["missing_bands_hz"] == []
        part.clear()
        part.update(reply["part"])
        return part

    return into


def element(design, name):
    return next(each for each in design["systems"][0]["elements"] if each["id"] == name)


def noise(design, name):
    return engine.calculate(design).to_dict()["elements"][name]["generated_lw_db"]


def test_a_box_is_picked_with_its_grid_and_keeps_its_place(add_entry, pick, ask):
    design = zone()
    element(design, "V").update(generated_lw_db=[50] * 8, rated_flow_m3h=400)
    entry = add_entry("box", ratings=grid(), outlet_width_mm=200, outlet_height_mm=200)
    box = pick(design, element(design, "V"), entry)
    assert (box["pressure_drop_pa"], box["casing_room"], box["above"]) == (125, "void", "office")
    assert not box.keys() & {"generated_lw_db", "rated_flow_m3h", "width_mm"}
    assert noise(design, "V")[1:7] == pytest.approx(
        [71, 69, *DISCHARGE[2:]], abs=0.05
    )  # AHRI 885's 2 and 1 dB
    assert [use["state"] for use in ask("uses", design)["uses"]] == ["current"]
    add_entry("box", ratings=grid(3))
    assert element(ask("update", design, entry=str(entry.id))["design"], "V")["ratings"] == grid(3)


@pytest.mark.parametrize(
    ("kind", "values", "words"),
    [
        ("box", {"ratings": grid()[:3]}, "no row for 1,022 m³/h at 250 Pa"),
        (
            "box",
            {"ratings": [grid()[0] | {"pressure_pa": "x"}]},
            "Row 1, Pressure difference: Enter a number",
        ),
        ("box", {"ratings": [grid()[0] | {"radiated_lw_db": [9, None, *[9] * 6]}]}, "Radiated Lw: Give five"),
        ("box", {"ratings": [3]}, "at most 400 rows"),
        ("box", {"ratings": grid(), "includes_end_reflection": True}, "take the place of this"),
        ("box", {"ratings": grid(), "fan_discharge_lw_db": [50] * 8}, "Only a parallel box"),
        ("terminal", {"ratings": [{"flow_m3h": 300, "dba": 30}]}, "took off for the room"),
        ("terminal", {"ratings": [{"flow_m3h": 300}]}, "either an NC"),
        ("machine", {"machine_type": "fan_coil", "ratings": [{"intake_lw_db": [50] * 8}]}, "no place for"),
        (
            "machine",
            {"machine_type": "fan_coil", "ratings": [{"speed": "L", "casing_lw_db": [50] * 8}] * 2},
            "Row 2, Speed",
        ),
    ],
)
def test_what_could_not_be_calculated_is_refused(add_entry, kind, values, words):
    with pytest.raises(CatalogError, match=words):
        add_entry(kind, **values)


def test_a_new_pick_is_scaled_from_its_rated_airflow_and_an_old_copy_is_not(add_entry, pick, ask):
    design = zone()
    element(design, "V")["casing_lw_db"] = [30] * 8
    element(design, "D")["pressure_drop_pa"] = 20
    outlet = pick(
        design, element(design, "D"), add_entry("terminal", generated_lw_db=[40] * 8, flow_m3h=FLOW_M3H / 2)
    )
    assert outlet["rated_flow_m3h"] == outlet["catalog"]["flow_m3h"] == FLOW_M3H / 2
    assert outlet["pressure_drop_pa"] == 5  # a quarter at half the airflow, so still 20 Pa in the design
    assert noise(design, "D")[3] == pytest.approx(40 + 60 * math.log10(2), abs=0.05)
    assert ask("uses", design)["uses"][0]["cautions"] == []
    del outlet["rated_flow_m3h"]
    (use,) = ask("uses", design)["uses"]
    assert (use["state"], len(use["cautions"]), noise(design, "D")[3]) == ("current", 1, pytest.approx(40))


def test_a_terminal_takes_its_rating_nearest_to_its_airflow(add_entry, pick, ask):
    design = zone()
    rows = [
        {"flow_m3h": flow, "nc": nc, "pressure_drop_pa": nc} for flow, nc in ((300, 12), (500, 24), (700, 33))
    ]
    outlet = pick(design, element(design, "D"), add_entry("terminal", ratings=rows, diameter_mm=250))
    assert (outlet["rating"], outlet["rated_flow_m3h"], outlet["pressure_drop_pa"]) == ({"nc": 24}, 500, 24)
    outlet["flow_m3h"] = 680
    (use,) = ask("uses", design)["uses"]
    assert use["state"] == "current"
    assert "700 m³/h" in use["cautions"][0]
    assert pick(design, outlet, add_entry("terminal"))["rating"] == {"nc": 33}


def test_a_machine_goes_into_a_machine_of_its_type(add_entry, pick, ask, editor_client):
    rows = [
        {"speed": speed, "casing_lw_db": bands(DISCHARGE, gain)}
        for speed, gain in (("Low", -30), ("High", -20))
    ]
    entry = add_entry("machine", machine_type="fan_coil", mounting="exposed", ratings=rows)
    unit = {
        "id": "FCU",
        "kind": "fan_coil",
        "room": "office",
        "distance_m": 2,
        "speed": "High",
        "casing_lw_db": [1] * 8,
    }
    design = zone() | {"systems": [], "sources": [unit]}
    pick(design, unit, entry)
    high = engine.calculate(design).to_dict()["receivers"]["office"]["dba"]
    unit["speed"] = "Low"
    assert engine.calculate(design).to_dict()["receivers"]["office"]["dba"] == pytest.approx(
        high - 10, abs=0.1
    )
    unit["speed"] = "3"
    assert "speed" not in pick(design, unit, entry)
    unit["kind"] = "air_handler"
    ask("pick", design, 400, part="FCU", entry=str(entry.id))
    assert editor_client.get(f"{URL}machine/?machine_type=air_handler").json()["count"] == 0


def test_sizes_are_tried_in_every_case_beside_their_catalogue_nc(add_entry, pick, ask):
    design = zone()
    pick(design, element(design, "V"), add_entry("box", "Usual", ratings=grid()))
    add_entry("box", "Quiet", ratings=grid(-8))
    add_entry("box", "Loud", ratings=grid(8))
    add_entry("box", "Too large", ratings=grid(-8, flows=(2000, 4000)))
    add_entry("box", "Series", ratings=grid(-8), box_type="series")

    def verdicts():
        return {size["title"]: size["passes"] for size in ask("box-sizes", design, part="V")["sizes"]}

    box = ask("box-sizes", design, part="V", sizes=False)
    # Appendix E's deductions leave 46 41 27 13 1 12 and 46 41 37 32 24 16, the latter as AHRI 885 prints it.
    assert (box["discharge_nc"], box["radiated_nc"], box["sizes"]) == ("NC-30", "NC-32", [])
    assert [room["id"] for room in box["rooms"]] == ["office"]
    assert verdicts() == {"Quiet": True, "Usual": True, "Loud": False}
    design["cases"] = [{"id": "night", "name": "Night", "set": {"office": {"criterion": "NC-30"}}}]
    assert verdicts() == {"Quiet": True, "Usual": False, "Loud": False}
    assert ask("box-sizes", design, part="V")["rooms"][0]["case"] == "Night"
    add_entry("box", "Discharge only", ratings=[row | {"radiated_lw_db": None} for row in grid(-8)])
    assert verdicts()["Discharge only"] is None
    element(design, "S")["attenuation_db"] = "unknown"
    assert True not in verdicts().values()
    ask("box-sizes", design, 404, part="D")


def test_an_entry_of_the_first_release_keeps_its_digest(add_entry):
    stored = '{"attenuation_db": [5, 5, 5, 5, 5, 5, 5, 5], "includes_end_reflection": false}'
    assert add_entry("box", attenuation_db=[5] * 8).digest == hashlib.sha256(stored.encode()).hexdigest()[:16]

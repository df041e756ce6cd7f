import math

import pytest

from catalog.models import KINDS
from catalog.updates import renewed_design
from ductnoise.engine import calculate, calculate_draft

URL = "/api/v1/catalog/"
FLAT = [30] * 8


def part_of(design, name):
    parts = [*design["systems"][0]["elements"], *design["rooms"], *design["paths"], *design["sources"]]
    return next(part for part in parts if part["id"] == name)


@pytest.fixture
def building(design):
    elements = design["systems"][0]["elements"]
    elements[2]["passes"] = {"room": "plant", "sheet_mm": 0.8}
    elements[3:3] = [
        {"id": "vav", "kind": "vav"},
        {"id": "louvre", "kind": "louvre", "attenuation_db": [1] * 8},
    ]
    surfaces = [{"area_m2": 94, "absorption": 0.1}]
    design["rooms"].append({"id": "plant", "length_m": 5, "width_m": 4, "height_m": 3, "surfaces": surfaces})
    wall = {"id": "wall", "kind": "partition", "from": "plant", "to": "office"}
    design["paths"] = [wall | {"panels": [{"area_m2": 10, "tl_db": [20] * 8}]}]
    return design | {"sources": [{"id": "pump", "room": "plant", "lw_db": [70] * 8}]}


@pytest.fixture
def ask(client_for, viewer, building):
    client = client_for(viewer)
    return lambda route, **body: client.post(f"{URL}{route}/", {"design": building, **body})


@pytest.fixture
def pick(ask, building):
    def pick(entry, part, within="", **more):
        reply = ask("pick", entry=entry.id, part=part, within=within, **more).json()
        held = part_of(building, part)
        held.clear()
        held.update(reply["part"])
        return reply

    return pick


def states(ask):
    return [use["state"] for use in ask("uses").json()["uses"]]


@pytest.mark.parametrize(
    ("kind", "values", "part", "within"),
    [
        ("fan", {"outlet_lw_db": [70] * 8, "weighting": "A"}, "fan", ""),
        ("source", {"lw_db": [60] * 8}, "pump", ""),
        ("fan", {"casing_lw_db": [60] * 8}, "pump", ""),
        ("terminal", {"a": 50, "b": 45, "c_db": [-5] * 8, "diameter_mm": 250}, "outlet", ""),
        ("box", {"attenuation_db": [9] * 8, "includes_end_reflection": True}, "vav", ""),
        ("silencer", {"gap_mm": 100, "length_mm": 900}, "silencer", ""),
        ("louvre", {"attenuation_db": FLAT, "generated_lw_db": FLAT, "face_velocity_m_s": 2}, "louvre", ""),
        ("lining", {"absorption": [0.5] * 7 + [1.2]}, "duct", ""),
        ("duct_tl", {"tl_out_db": FLAT, "tl_in_db": [5] * 8}, "duct", "passes"),
        ("lagging", {"attenuation_db": [10] * 8}, "duct", "passes"),
        ("finish", {"absorption": [0.6] * 8}, "plant", "surfaces.0"),
        ("partition", {"tl_db": FLAT}, "wall", "panels.0"),
    ],
)
def test_each_kind_gives_a_valid_design_with_other_levels(
    ask, pick, add_entry, building, kind, values, part, within
):
    before = calculate(building).to_dict()["receivers"]
    pick(add_entry(kind, **values), part, within)
    assert calculate(building).to_dict()["receivers"] != before
    assert states(ask) == ["current"]


def test_a_built_in_fan_type_gives_the_engines_own_estimate(pick, built_ins, building):
    fan = part_of(building, "fan")
    del fan["lw_db"]
    fan.update(fan_type="ahu_standard", pressure_pa=400)
    expected = calculate(building).to_dict()["elements"]["fan"]["lw_out_db"]
    entry = KINDS["fan_type"].objects.get(key="ahu_standard")
    assert pick(entry, "fan")["missing_bands_hz"] == [8000]
    assert [fault.at for fault in calculate_draft(building).faults] == ["fan"]
    pick(entry, "fan", fill="nearest")
    assert "8000 Hz assumed" in fan["catalog"]["source"]
    assert calculate(building).to_dict()["elements"]["fan"]["lw_out_db"][:7] == pytest.approx(
        expected[:7], abs=1e-3
    )


@pytest.mark.parametrize(("airflow", "loss_db", "noise_db"), [("supply", 5, 40), ("return", 7, 44)])
def test_the_test_for_the_systems_direction_of_flow_is_used(
    pick, silencer, building, airflow, loss_db, noise_db
):
    building["systems"][0]["airflow"] = airflow
    part_of(building, "outlet")["flow_m3h"] = 5 * 0.4 * 0.3 * 3600
    pick(silencer, "silencer")
    result = calculate(building).to_dict()["elements"]["silencer"]
    assert (result["attenuation_db"][0], result["generated_lw_db"][0]) == pytest.approx((loss_db, noise_db))


def test_a_changed_entry_is_offered_with_its_effect_and_changes_nothing_by_itself(
    ask, pick, add_entry, building
):
    entry = add_entry("source", lw_db=[70] * 8)
    pick(entry, "pump")
    del part_of(building, "duct")["passes"]
    add_entry("source", name=entry.name, lw_db=[80] * 8)
    assert states(ask) == ["outdated"]
    offer = ask("update", entry=entry.id).json()
    assert offer["changes"][0]["fields"] == [{"field": "lw_db", "before": [70] * 8, "after": [80] * 8}]
    plant = next(effect for effect in offer["effects"] if effect["receiver"] == "plant")
    assert plant["after"]["dba"] - plant["before"]["dba"] == pytest.approx(10)
    building.update(offer["design"])
    assert states(ask) == ["current"]


def test_an_update_keeps_bands_that_the_entry_does_not_know(ask, pick, add_entry, building):
    entry = add_entry("partition", tl_db=[None, *FLAT[1:]])
    pick(entry, "wall", "panels.0")
    part_of(building, "wall")["panels"][0]["tl_db"][0] = 18
    assert states(ask) == ["current"]
    add_entry("partition", tl_db=[None] + [35] * 7)
    panel = ask("update", entry=entry.id).json()["design"]["paths"][0]["panels"][0]
    assert panel["tl_db"] == [18] + [35] * 7 and "63 Hz" in panel["catalog"]["source"]


def test_a_copy_that_was_edited_or_lost_its_entry_says_so(ask, pick, add_entry, building):
    entry = add_entry("terminal", generated_lw_db=FLAT, flow_m3h=300)
    pick(entry, "outlet")
    assert ask("uses").json()["uses"][0]["cautions"] == []  # the copy is scaled to its airflow
    part_of(building, "outlet")["generated_lw_db"][0] = 10
    assert states(ask) == ["edited"]
    entry.delete()
    assert states(ask) == ["unavailable"]


def test_another_firms_entry_or_one_of_the_wrong_kind_is_refused(ask, add_entry, outsider, silencer):
    theirs = add_entry("source", team=outsider.team, lw_db=FLAT)
    assert ask("pick", entry=theirs.id, part="pump").status_code == 404
    assert ask("update", entry=theirs.id).status_code == 404
    assert ask("pick", entry=silencer.id, part="pump").status_code == 400
    assert ask("pick", entry=silencer.id, part="nowhere").status_code == 400


def test_a_draft_may_hold_anything(ask, building, silencer):
    reference = {"id": str(silencer.id), "digest": silencer.digest}
    part_of(building, "silencer").update(
        catalog=reference, tests="soon", options=[1, {"catalog": {"id": []}}]
    )
    building["rooms"] = [None, {"id": "x", "surfaces": 3, "catalog": "old"}]
    assert states(ask) == ["edited", "unavailable"]


def found(design, code):
    return {w["at"]: w["message"] for w in calculate(design).to_dict()["warnings"] if w["code"] == code}


def test_an_estimate_is_still_called_one_in_the_design(ask, pick, add_entry, building):
    guess = add_entry("fan", "Guess", outlet_lw_db=[80] * 8, estimate=True)
    pick(guess, "fan")
    pick(add_entry("lagging", attenuation_db=FLAT, estimate=True), "duct", "passes")
    pick(add_entry("source", lw_db=FLAT), "pump")
    assert found(building, "catalog_estimate").keys() == {"fan", "duct"}
    fans = calculate(building).checklist()[0]
    assert (fans["status"], fans["places"][0]["message"]) == (
        "assumed",
        "Guess is an estimate, not tested data.",
    )

    guess.estimate = False
    guess.save()
    updated = ask("update", entry=guess.id).json()["design"]
    assert found(updated, "catalog_estimate").keys() == {"duct"}


def test_bands_that_were_filled_in_are_a_finding(pick, add_entry, building):
    pick(add_entry("partition", tl_db=[None, *[30] * 6, None]), "wall", "panels.0", fill="nearest")
    assert found(building, "catalog_bands_assumed") == {"wall": "Model 1 has no data at 63, 8000 Hz."}


def test_a_spectrum_is_checked_against_the_air_that_the_part_really_carries(pick, add_entry, building):
    outlet = part_of(building, "outlet")
    outlet["flow_m3h"] = 500
    pick(add_entry("terminal", generated_lw_db=FLAT, flow_m3h=490), "outlet")
    pick(add_entry("box", generated_lw_db=FLAT, flow_m3h=490), "vav")
    assert not found(building, "rated_flow_differs")
    outlet["count"] = 2
    assert not found(building, "rated_flow_differs")
    del part_of(building, "vav")["rated_flow_m3h"]  # as a copy made by 0.1.0, which is not scaled
    assert found(building, "rated_flow_differs") == {
        "vav": "Model 1 is rated at 490 m³/h, but carries 1,000 m³/h."
    }


def test_a_silencer_brings_the_face_area_it_was_tested_at(pick, add_entry, building):
    point = {"velocity_m_s": 3, "attenuation_db": FLAT, "generated_lw_db": FLAT}
    levels = []
    for area_m2 in (1, 0.1):
        pick(
            add_entry("silencer", name=f"{area_m2}", test_points=[point], test_area_m2=area_m2),
            "silencer",
            "",
        )
        levels.append(calculate(building).to_dict()["elements"]["silencer"]["generated_lw_db"][0])
    assert levels[1] - levels[0] == pytest.approx(10)  # 10 lg(S/S0)


def test_an_update_keeps_each_copys_edits_and_names_those_that_it_replaces(ask, pick, add_entry, building):
    entry = add_entry("box", attenuation_db=FLAT, generated_lw_db=FLAT, pressure_drop_pa=20)
    pick(entry, "silencer")
    pick(entry, "vav")
    part_of(building, "vav").update(pressure_drop_pa=35, attenuation_db=[12] * 8)
    add_entry("box", attenuation_db=[25] * 8)
    offer = ask("update", entry=entry.id).json()
    edits = {one["part"]: (one["edits_kept"], one["edits_lost"]) for one in offer["changes"]}
    assert edits == {"silencer": ([], []), "vav": (["pressure_drop_pa"], ["attenuation_db"])}
    vav = part_of(offer["design"], "vav")
    assert (vav["pressure_drop_pa"], vav["attenuation_db"]) == (35, [25] * 8)


def test_an_update_says_so_when_it_cannot_tell_edits_from_changes(ask, pick, add_entry, building):
    entry = add_entry("source", lw_db=FLAT)
    pick(entry, "pump")
    part_of(building, "pump").update(lw_db=[50] * 8, catalog={"id": str(entry.id), "digest": "0" * 16})
    [change] = ask("update", entry=entry.id).json()["changes"]
    assert (change["edits_lost"], change["fields"][0]["before"]) == (None, [50] * 8)


def test_every_outdated_copy_is_renewed_at_once(pick, silencer, add_entry, building, team):
    pick(silencer, "silencer")
    silencer.price = 950
    silencer.save()
    renewed, [renewal] = renewed_design(building, team, "en")
    assert renewal.fields == [{"field": "cost", "before": 800, "after": 950}]
    assert (part_of(renewed, "silencer")["cost"], part_of(building, "silencer")["cost"]) == (950, 800)
    assert renewed_design(renewed, team, "en") == (renewed, [])


def test_a_product_never_resizes_the_ductwork(ask, pick, add_entry, silencer, building):
    point = {"velocity_m_s": 5, "attenuation_db": FLAT, "pressure_drop_pa": 40}
    round_one = add_entry("silencer", "Round", diameter_mm=200, test_points=[point])
    part_of(building, "outlet")["flow_m3h"] = 5 * math.pi * 0.1**2 * 3600
    pick(silencer, "silencer")
    rectangular = calculate(building).analysis()

    pick(round_one, "silencer")
    elements = calculate(building).analysis()["elements"]
    assert elements["silencer"]["pressure_drop_pa"] == pytest.approx(
        40
    )  # its own face is at the tested 5 m/s
    assert elements["outlet"]["velocity_m_s"] == rectangular["elements"]["outlet"]["velocity_m_s"]
    assert states(ask) == ["current"]

    pick(silencer, "silencer")
    assert calculate(building).analysis() == rectangular


def test_an_entry_that_turns_round_takes_its_copys_rectangular_face_away(ask, pick, add_entry, building):
    entry = add_entry("silencer", attenuation_db=FLAT, width_mm=600, height_mm=300)
    pick(entry, "silencer")
    add_entry("silencer", diameter_mm=400)
    part = part_of(ask("update", entry=entry.id).json()["design"], "silencer")
    assert (part.get("face_mm"), part["face_diameter_mm"]) == (None, 400)

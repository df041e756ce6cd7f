import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from projects.exchange.catalog_rows import TARGETS
from tests.files.spectra.helpers import BANDS, FAN, FAN_CELLS, LOSS, LOSS_CELLS
from tests.projects.exchange.tables import SILENCERS, URL, stored


def test_a_preview_stores_nothing(send, team):
    preview = send(SILENCERS, step="preview/").json()
    assert [item["values"] for item in preview["items"]] == [LOSS, LOSS]
    assert [column["use"]["value"] for column in preview["tables"][0]["columns"]][:4] == [
        "name",
        "length_mm",
        "price",
        "63",
    ]
    assert (preview["counts"]["created"], stored(team)) == (2, {})


def test_self_noise_at_another_velocity_than_the_loss(send, team):
    text = f"Model,Item,{BANDS}\nS1,Loss at 5 m/s,{LOSS_CELLS}\nS1,Self-noise at 10 m/s,{FAN_CELLS}"
    assert send(text).status_code == 200
    assert stored(team)["S1"].test_points == [
        {"velocity_m_s": 5, "attenuation_db": LOSS},
        {"velocity_m_s": 10, "attenuation_db": LOSS, "generated_lw_db": FAN},
    ]


def test_a_models_self_noise_serves_each_of_its_lengths(send, team):
    text = (
        f"Insertion loss\nModel,Length (mm),{BANDS}\nS1,900,{LOSS_CELLS}\nS1,1500,{LOSS_CELLS}\n\n"
        f"Self-noise\nModel,Velocity (m/s),{BANDS}\nS1,5,{FAN_CELLS}\nS1,10,{FAN_CELLS}"
    )
    assert send(text).status_code == 200
    points = [{"velocity_m_s": v, "attenuation_db": LOSS, "generated_lw_db": FAN} for v in (5, 10)]
    assert {name: entry.test_points for name, entry in stored(team).items()} == {
        "S1 (L 900 mm)": points,
        "S1 (L 1500 mm)": points,
    }


def test_importing_again_updates_without_duplicating(send, team):
    assert send(SILENCERS).json() == {"created": 2, "updated": 0, "unchanged": 0}
    assert send(SILENCERS.replace("520", "560")).json() == {"created": 0, "updated": 1, "unchanged": 1}
    entry = stored(team)["S2"]
    assert (entry.price, entry.length_mm, entry.test_points) == (560, 1200, [{"attenuation_db": LOSS}])


def test_one_bad_row_stops_the_whole_import_until_it_is_left_out(send, team):
    text = SILENCERS + "S3,900,400,4,9,17,280,33,27,19,12"
    refusal = send(text)
    assert (refusal.status_code, refusal.json()["faults"][0]["at"], stored(team)) == (400, "S3", {})
    assert send(text, answers={f"item.{refusal.json()['faults'][0]['item']}": "skip"}).json()["created"] == 2


def test_an_open_question_stops_the_import(send, team):
    text = f"Sound pressure level at 1 m\nUnit,{BANDS}\nCU-1,{FAN_CELLS}"
    assert send(text, "source").json()["faults"][0]["field"] == "quantity.1.1"
    send(text, "source", answers={"quantity.1.1": "half", "distance.1.1": 1})
    entry = stored(team, "source")["CU-1"]
    assert entry.lw_db[0] == pytest.approx(82 + 7.98)  # 10 lg 2 pi
    assert entry.estimate and "Estimated from sound pressure" in entry.note


def test_a_missing_band_is_stored_as_missing_or_as_filled_by_a_named_rule(send, team):
    text = "Material,125,250,500,1k,2k,4k\nFelt,.1,.2,.4,.6,.7,.7"
    send(text, "finish")
    assert stored(team, "finish")["Felt"].absorption == [None, 0.1, 0.2, 0.4, 0.6, 0.7, 0.7, None]
    send(text, "finish", answers={"fill": "nearest"})
    entry = stored(team, "finish")["Felt"]
    assert (entry.absorption[0], entry.estimate) == (0.1, True)
    assert "63, 8000 Hz filled by rule" in entry.note


def test_a_fans_sides_make_one_entry_and_keep_their_weighting_for_the_sheet(send, team):
    send(f"LwA in dB(A)\nTag,Side,{BANDS}\nF1,Inlet,{FAN_CELLS}\nF1,Outlet,{FAN_CELLS}", "fan")
    [fan] = stored(team, "fan").values()
    assert (fan.weighting, fan.inlet_lw_db, fan.outlet_lw_db) == ("A", FAN, FAN)


def test_a_side_imported_later_keeps_the_other_and_takes_its_weighting(send, team):
    send(f"LwA in dB(A)\nTag,Side,{BANDS}\nF1,Inlet,{FAN_CELLS}", "fan")
    send(f"Tag,Side,{BANDS}\nF1,Outlet,{FAN_CELLS}", "fan")
    fan = stored(team, "fan")["F1"]
    assert (fan.weighting, fan.inlet_lw_db, fan.outlet_lw_db[0]) == ("A", FAN, 55.8)  # 82 - 26.2


def test_a_silencers_tests_at_several_velocities_make_one_entry(send, team):
    rows = "".join(f"S1,{fpm},{drop},{LOSS_CELLS}\n" for fpm, drop in ((-1000, 0.2), (0, 0), (1000, 0.2)))
    send(f"Model,Face velocity (fpm),Pressure drop (in. w.g.),{BANDS}\n{rows}")
    assert [point["velocity_m_s"] for point in stored(team)["S1"].test_points] == [-5.08, 0, 5.08]


@pytest.mark.parametrize("kind", TARGETS)
def test_every_kind_can_be_imported(send, team, kind):
    figure = ",40" if TARGETS[kind].read_as == "sources" else ",1"
    assert send(f"Name,{BANDS}\nA{figure * 8}", kind).status_code == 200
    assert list(stored(team, kind)) == ["A"]


def test_an_uploaded_file_is_the_source_of_its_entries(client_for, editor, team):
    file = SimpleUploadedFile("消音器.csv", f"型式,{BANDS}\n甲,{LOSS_CELLS}".encode("cp932"))
    fields = {
        "kind": "silencer",
        "file": file,
        "manufacturer": "Example",
        "answers": json.dumps({"fill": "none"}),
    }
    client_for(editor).post(URL, fields, format="multipart")
    assert (stored(team)["甲"].source, stored(team)["甲"].manufacturer) == ("消音器.csv", "Example")


def test_an_unreadable_file_is_refused_in_the_users_language(send):
    refusal = send("a,b\n1,2", step="preview/?lang=ja")
    assert refusal.status_code == 400
    assert "周波数" in refusal.json()["detail"]


def test_drops_at_several_velocities_become_test_points(send, team):
    drops = "Δp at 4 m/s (Pa),Δp at 6 m/s (Pa),Δp at 8 m/s (Pa)"
    rows = "\n".join(f"S1,{speed},{f'{loss},' * 8}16,37,66" for speed, loss in ((4, 20), (8, 18)))
    assert send(f"Model,Velocity (m/s),{BANDS},{drops}\n{rows}").status_code == 200
    assert stored(team)["S1"].test_points == [
        {"velocity_m_s": speed, "attenuation_db": [loss] * 8, "pressure_drop_pa": drop}
        for speed, loss, drop in ((4, 20, 16), (8, 18, 66), (6, 19, 37))
    ]


def test_self_noise_is_stored_for_the_products_own_face(send, team):
    text = (
        f"Model,Size (mm),Item,{BANDS}\nS1,1000x1000,Loss,{LOSS_CELLS}\nS1,1000x1000,Self-noise,{FAN_CELLS}\n"
        f"S2,-,Loss,{LOSS_CELLS}\nS2,-,Self-noise,{FAN_CELLS}\nSelf-noise is for a face of 0.1 m²"
    )
    assert send(text).status_code == 200
    sized, unsized = stored(team)["S1"], stored(team)["S2"]
    assert sized.test_points[0]["generated_lw_db"] == [level + 10 for level in FAN]  # ten times the area
    assert unsized.test_points[0]["generated_lw_db"] == FAN
    assert (sized.test_area_m2, unsized.test_area_m2) == (None, 0.1)


def test_drops_in_the_row_of_the_loss_reach_the_point_of_the_self_noise(send, team):
    text = (
        f"Model,Item,{BANDS},Δp at 3 m/s (Pa),Δp at 5 m/s (Pa)\n"
        f"S1,Loss,{LOSS_CELLS},10,25\nS1,Self-noise at 5 m/s,{FAN_CELLS}"
    )
    assert send(text).status_code == 200
    assert {p["velocity_m_s"]: p["pressure_drop_pa"] for p in stored(team)["S1"].test_points} == {
        3: 10,
        5: 25,
    }

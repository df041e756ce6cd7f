"""A table that is imported again finds its entries, and leaves them what people added."""

import pytest

from tests.files.spectra.helpers import BANDS, FAN, FAN_CELLS, LOSS, LOSS_CELLS
from tests.projects.exchange.tables import SILENCERS, stored

TESTED = f"Model,Velocity (m/s),Price,{BANDS}\nS1,5,400,{LOSS_CELLS}\n"
OTHER_CELLS = "3,6,12,20,22,18,12,9"


def by_hand(entry, **values):
    for name, value in values.items():
        setattr(entry, name, value)
    entry.save()


def counts(reply):
    return tuple(reply.json().values())


def test_what_was_added_by_hand_survives_the_same_table_and_a_changed_one(send, team):
    send(TESTED)
    point = {"velocity_m_s": 5, "attenuation_db": LOSS, "generated_lw_db": FAN, "pressure_drop_pa": 40}
    reverse = {"velocity_m_s": -5, "attenuation_db": [9] * 8}
    words = {"note": "Checked", "source": "Report 7", "estimate": True, "test_area_m2": 0.36}
    by_hand(stored(team)["S1"], test_points=[point, reverse], **words)
    assert counts(send(TESTED)) == (0, 0, 1)

    changed = TESTED.replace(LOSS_CELLS, OTHER_CELLS).replace("5,400", "5,450")
    [entry] = send(changed, step="preview/").json()["entries"]
    assert [(field["label"], field["after"]) for field in entry["fields"]] == [
        ("Price", "450"),
        ("Insertion loss (5 m/s)", "3, 6, 12, 20, 22, 18, 12, 9"),
    ]
    assert {"Self-noise (5 m/s)", "Insertion loss (-5 m/s)", "Note"} <= {
        one["label"] for one in entry["kept"]
    }
    send(changed)
    entry = stored(team)["S1"]
    assert entry.test_points == [point | {"attenuation_db": [3, 6, 12, 20, 22, 18, 12, 9]}, reverse]
    assert {name: getattr(entry, name) for name in words} == words


def test_an_entry_with_no_record_of_its_import_keeps_what_the_table_lacks(send, team):
    send(TESTED)
    point = {"velocity_m_s": 5, "attenuation_db": LOSS, "generated_lw_db": FAN}
    by_hand(stored(team)["S1"], test_points=[point], source="Report 7", estimate=True, imported=None)
    assert counts(send(TESTED)) == (0, 0, 1)


def test_a_band_typed_by_hand_outlasts_a_gap_and_a_rule_but_not_a_new_figure(send, team):
    text = "Material,125,250,500,1k,2k,4k\nFelt,.1,.2,.4,.6,.7,.7"
    send(text, "finish")
    by_hand(stored(team, "finish")["Felt"], absorption=[0.05, 0.1, 0.25, 0.4, 0.6, 0.7, 0.7, None])
    send(text.replace(".6", ".5"), "finish", answers={"fill": "nearest"})
    assert stored(team, "finish")["Felt"].absorption == [0.05, 0.1, 0.25, 0.4, 0.5, 0.7, 0.7, 0.7]
    send(text.replace(".2", ".3"), "finish")
    assert stored(team, "finish")["Felt"].absorption == [0.05, 0.1, 0.3, 0.4, 0.6, 0.7, 0.7, None]


def test_a_test_that_the_maker_withdrew_goes_and_is_listed(send, team):
    send(TESTED)
    retested = TESTED.replace("S1,5", "S1,6")
    [entry] = send(retested, step="preview/").json()["entries"]
    assert (entry["fields"][0]["label"], entry["fields"][0]["after"]) == ("Insertion loss (5 m/s)", "–")
    send(retested)
    assert [point["velocity_m_s"] for point in stored(team)["S1"].test_points] == [6]


@pytest.mark.parametrize("title", ["Model {}", "{}", "Rectangular silencer, model {}", "型式 {}"])
@pytest.mark.parametrize("rows", ["{bands}\n{cells}", "Length (mm),{bands}\n900,{cells}\n1500,{cells}"])
def test_pasted_tables_are_named_after_their_model(send, team, title, rows):
    for model, cells in (("RD-MV", LOSS_CELLS), ("RD-LV", OTHER_CELLS)):
        send(f"{title.format(model)}\n{rows.format(bands=BANDS, cells=cells)}")
    assert {name.split()[0] for name in stored(team)} == {"RD-MV", "RD-LV"}


@pytest.mark.parametrize(("more", "stem"), [({}, "Pasted text"), ({"data_source": "Brochure"}, "Brochure")])
def test_a_made_up_name_never_overwrites(send, team, more, stem):
    for cells in (LOSS_CELLS, OTHER_CELLS, LOSS_CELLS, OTHER_CELLS):
        send(f"{BANDS}\n{cells}", **more)
    entries = stored(team)
    assert entries.keys() == {stem, f"{stem} 2"}
    assert entries[stem].test_points == [{"attenuation_db": LOSS}]


def test_a_table_that_gains_or_loses_a_size_finds_its_entries(send, team):
    heading = f"Model,Length (mm),Width (mm),Height (mm),{BANDS}\n"
    rows = [f"S1,{size},{LOSS_CELLS}\n" for size in ("900,600,300", "1500,600,300", "900,800,300")]
    send(heading + rows[0])
    first = stored(team)["S1"].id
    assert counts(send(heading + "".join(rows[:2]))) == (1, 1, 0)
    assert counts(send(heading + "".join(rows))) == (1, 2, 0)
    assert counts(send(heading + rows[1])) == (0, 0, 1)
    assert stored(team)["S1 (L 900 mm, W 600 mm)"].id == first


def test_products_that_differ_only_in_a_bracket_stay_apart(send, team):
    for name, alpha in (("Wool (32K)", ",.5"), ("Wool (48K)", ",.6"), ("Wool", ",.7")):
        assert counts(send(f"Material,Thickness (mm),{BANDS}\n{name},50{alpha * 8}", "lining")) == (1, 0, 0)


def test_a_maker_in_another_case_and_a_renamed_entry_are_matched(send, team):
    send(SILENCERS, manufacturer="Acme Air")
    by_hand(stored(team)["S1"], name="S1, our standard")
    more = SILENCERS.replace("S2", "s2") + f"S3,900,400,{LOSS_CELLS}"
    assert counts(send(more, manufacturer="ＡＣＭＥ  air")) == (1, 0, 2)
    assert {entry.manufacturer for entry in stored(team).values()} == {"Acme Air"}


def test_names_and_remarks_are_in_the_importers_units_and_a_colleague_still_finds_them(send, team):
    text = f"Insertion loss at 1000 fpm\nModel,Length (in),{BANDS}\nS1,36,{LOSS_CELLS}\nS1,60,{LOSS_CELLS}"
    preview = send(text, step="preview/?units=us").json()
    assert any("velocity of 1,000 fpm" in one["message"] for one in preview["assumptions"])
    send(text, step="?units=us")
    assert stored(team).keys() == {"S1 (L 36 in)", "S1 (L 60 in)"}
    assert counts(send(text)) == (0, 0, 2)


def test_a_question_is_asked_and_answered_in_the_readers_units(send, team):
    text = f"Sound pressure level\nUnit,{BANDS}\nCU-1,{FAN_CELLS}"
    asked = send(text, "source", "preview/?units=us", answers={"quantity.1.1": "half"}).json()["questions"]
    assert asked[-1]["text"].endswith("in ft?")
    send(text, "source", "?units=us", answers={"quantity.1.1": "half", "distance.1.1": 10})
    assert stored(team, "source")["CU-1"].lw_db[0] == pytest.approx(82 + 17.66)  # 10 lg(2 pi 3.048²)


def test_a_refusal_names_the_field_by_its_label_and_a_limit_answers_413(send):
    [fault] = send(SILENCERS + "S3,900,400,4,9,17,280,33,27,19,12").json()["faults"]
    assert fault["message"].startswith("Test point 1, Insertion loss: At 500 Hz")
    assert send(f"Model,{BANDS}{',x' * 1100}\nS1,{LOSS_CELLS}").status_code == 413

"""Whose spectrum a row is, and what is asked where a table does not say what its levels are."""

import pytest

from tests.files.spectra.helpers import BANDS, FAN, FAN_CELLS, codes, read

HEADING = f"Sound power level dB\n,{BANDS}\n"


@pytest.mark.parametrize(
    "names",
    [
        ("Supply air outlet", "Fresh air inlet", "Return air inlet", "Exhaust air outlet"),
        ("Zuluft", "Außenluft", "Abluft", "Fortluft"),
        ("Soufflage", "Air neuf", "Reprise", "Rejet"),
        ("Aire de impulsión", "Aire exterior", "Aire de extracción", "Aire de expulsión"),
        ("給気", "外気", "還気", "排気"),
    ],
)
def test_an_air_handlers_openings_are_the_sides_of_two_fans(names):
    rows = "".join(f"{name},{FAN_CELLS}\n" for name in names)
    reading = read(f"Model: AHU-3\nAirflow 5400 m3/h\n{HEADING}{rows}")
    assert [(item.product, item.role, item.properties.get("flow_m3h")) for item in reading.items] == [
        ("AHU-3", "outlet", 5400),
        ("AHU-3", "inlet", 5400),
        ("AHU-3 (extract fan)", "inlet", None),
        ("AHU-3 (extract fan)", "outlet", None),
    ]


def test_a_list_of_fans_is_no_air_handler():
    reading = read(f"{HEADING}Supply fan,{FAN_CELLS}\nExhaust fan,{FAN_CELLS}\n")
    assert [(item.name, item.role) for item in reading.items] == [
        ("Supply fan", "sound_power"),
        ("Exhaust fan", "sound_power"),
    ]


@pytest.mark.parametrize("corner", ["", "Lw dB"])
def test_tables_side_by_side_keep_their_own_model_and_duty(corner):
    gap = "," * 10
    lines = [f"Model AF-1{gap}Model AF-2", f"Airflow 2000 m3/h{gap}Airflow 4000 m3/h"]
    lines += [f"{row},,{row}" for row in (f"{corner},{BANDS}", f"Inlet,{FAN_CELLS}", f"Outlet,{FAN_CELLS}")]
    found = [(item.product, item.properties["flow_m3h"]) for item in read("\n".join(lines)).items]
    assert found == [("AF-1", 2000)] * 2 + [("AF-2", 4000)] * 2


def test_a_measuring_distance_is_no_model():
    items = read(f"Radialventilator RV 315\n,{BANDS}\nLw Eintritt,{FAN_CELLS}\nLp 3 m,{FAN_CELLS}").items
    assert (items[0].product, items[1].role) == ("RV 315", "sound_pressure")


@pytest.mark.parametrize(
    "title", ["With 8 dB room absorption deducted", "Werte im Freifeld", "無響室での測定値"]
)
def test_words_that_hint_at_pressure_are_a_question(title):
    assert [each.key for each in read(f"{title}\nTag,{BANDS}\nF1,{FAN_CELLS}").open_questions] == [
        "quantity.1.1"
    ]


def test_unlabelled_levels_can_be_said_to_be_pressures():
    table = f"Tag,{BANDS}\nF1,{FAN_CELLS}"
    assert (codes(read(table).assumptions), read(table).questions) == (["power"], [])
    assert read(table, unlabelled="pressure").items[0].role == "sound_pressure"
    [item] = read(table, unlabelled="pressure", quantity__1__1="half", distance__1__1="1").items
    assert item.values == pytest.approx([level + 7.98 for level in FAN])  # 10 lg 2π


@pytest.mark.parametrize(
    ("losses", "warnings"), [("2,4,8,1,13,11,10,9", ["likely_misprint"]), ("2,1,4,8,13,11,10,9", [])]
)
def test_a_loss_that_has_lost_a_digit_is_queried(losses, warnings):
    assert codes(read(f"Model,{BANDS}\nL1,{losses}", "silencers").warnings) == warnings


@pytest.mark.parametrize(
    "title", ["Specific sound power level Kw, dB", "Sound power per metre of slot", "比騒音"]
)
def test_levels_for_a_unit_of_something_are_a_question(title):
    table = f"{title}\nTag,{BANDS}\nF1,{FAN_CELLS}"
    assert ([each.key for each in read(table).open_questions], read(table, low__1__1="skip").items) == (
        ["low.1.1"],
        [],
    )

"""A machine is one part that holds its data sheet."""

import pytest

from ductnoise.engine.solve.blame import Blame
from ductnoise.engine.solve.solution import solve_design
from tests.engine.builders import flat
from tests.engine.equipment import OCTAVE_LESS_DB, codes, driven, heard, in_case, near, refused, result

SOUND = {"supply_lw_db": flat(70), "return_lw_db": flat(65), "casing_lw_db": flat(50)}
SPEEDS = [
    {"speed": "low", "flow_m3h": 600, "supply_lw_db": flat(45), "casing_lw_db": flat(40)},
    {"speed": "high", "flow_m3h": 1000, "supply_lw_db": flat(55), "casing_lw_db": flat(50)},
]
TABLE = [
    {"flow_m3h": flow, "pressure_pa": pressure, **{field: flat(level) for field in SOUND}}
    for flow, pressure, level in ((500, 100, 60), (2000, 100, 70), (500, 400, 66), (2000, 400, 76))
]


def tabled(**fields):
    return driven("air_handler", "supply", "return", **{"ratings": TABLE, "pressure_pa": 400} | fields)


def fan_coil(**fields):
    return driven("fan_coil", "supply", **{"ratings": SPEEDS, "speed": "high"} | fields)


def levels(raw, case=None):
    return {name: found["lp_db"][0] for name, found in result(raw, case)["receivers"].items()}


def test_each_duct_takes_its_own_opening_and_the_machine_takes_the_blame():
    airs = ("supply", "return", "outdoor", "exhaust")
    raw = driven("heat_recovery_unit", *airs, **SOUND, intake_lw_db=flat(60), exhaust_lw_db=flat(75))
    assert levels(raw) == near({"supply": 70, "return": 65, "outdoor": 60, "exhaust": 75, "plant": 50})
    assert [source.id for source in Blame(solve_design(raw).solver).sources] == ["unit"]


def test_an_extract_duct_drawn_as_exhaust_air_is_queried():
    extract = driven("air_handler", "exhaust", exhaust_lw_db=flat(70), casing_lw_db=flat(50))
    assert "machine_opening_doubtful" in codes(extract)
    assert "machine_opening_doubtful" not in codes(driven("air_handler", "supply", "return", **SOUND))


def test_a_missing_band_repeats_its_neighbour_once_the_weighting_is_off():
    raw = driven("fan_coil", casing_lw_db=[None, *[50] * 6, None], weighting="A", mounting="exposed")
    assert heard(raw, "plant") == near([66.1, 66.1, 58.6, 53.2, 50, 48.8, 49, 49])
    assert "bands_repeated" in codes(raw)


def test_a_case_that_sets_the_speed_takes_that_row_and_its_airflow():
    raw = in_case(fan_coil(), set={"unit": {"speed": "low"}})
    assert levels(raw, "design") == near({"supply": 55, "plant": 50})
    assert levels(raw, "night") == near({"supply": 45, "plant": 40})
    assert result(raw, "night")["elements"]["supply-end"]["flow_m3h"] == near(600)


def test_a_speeds_row_follows_the_fan_law_when_only_the_airflow_changes():
    raw = in_case(fan_coil(), flow_ratio={"supply-system": 0.5})
    assert levels(raw, "night") == near({"supply": 55 + OCTAVE_LESS_DB, "plant": 50 + OCTAVE_LESS_DB})


def test_a_table_is_read_at_the_duty_of_each_case():
    # Half the air needs a quarter of the pressure, which is the table's first row.
    raw = in_case(tabled(), flow_ratio={"supply-system": 0.5, "return-system": 0.5})
    assert levels(raw, "design") == near({"supply": 71, "return": 71, "plant": 71})
    assert levels(raw, "night") == near({"supply": 60, "return": 60, "plant": 60})


def test_a_fan_that_leaves_the_others_behind_is_not_heard_as_if_in_step():
    # 50 lg 1.2 = 3.96 dB. The casing goes with the louder fan.
    raw = in_case(tabled(), flow_ratio={"return-system": 1.2})
    assert levels(raw, "night") == near({"supply": 71, "return": 74.96, "plant": 74.96})


@pytest.mark.parametrize("raw", [tabled(), fan_coil()], ids=["table", "speeds"])
def test_a_machine_that_is_off_or_moves_no_air_is_silent(raw):
    still = dict.fromkeys((system["id"] for system in raw["systems"]), 0)
    for case in ({"off": ["unit"]}, {"off": list(still)}, {"flow_ratio": still}):
        assert set(levels(in_case(raw, **case), "night").values()) == {None}


def test_a_rooftop_unit_is_heard_through_the_roof_and_outdoors():
    # 80 − 10 lg(4π 10²/2) = 52.0 dB.
    raw = driven(
        "rooftop_unit",
        "supply",
        **SOUND,
        roof_tl_db=flat(20),
        outdoor_lw_db=flat(80),
        site_position_m=[0, 0, 5],
    )
    raw["site"] = {"receivers": [{"id": "neighbour", "position_m": [10, 0, 5]}]}
    assert levels(raw) == near({"supply": 70, "plant": 30, "neighbour": 52.02})


@pytest.mark.parametrize(
    ("raw", "field"),
    [
        (fan_coil(speed="boost"), "speed"),
        (fan_coil(speed=None), "speed"),
        (fan_coil(ratings=[SPEEDS[1], SPEEDS[1]]), "ratings"),
        (tabled(ratings=TABLE[:3]), "ratings"),
        (tabled(pressure_pa=None), "pressure_pa"),
        (tabled(pressure_pa=1300), "pressure_pa"),
        (driven("air_handler", "supply", "return", supply_lw_db=flat(70)), "return_lw_db"),
        (driven("rooftop_unit", "supply", **SOUND), "roof"),
    ],
)
def test_a_data_sheet_that_cannot_be_read_is_refused_at_its_field(raw, field):
    assert refused(raw) == [("unit", field)]


def test_a_fan_must_name_a_machine_that_exists():
    raw = fan_coil()
    raw["systems"][0]["elements"][0]["machine"] = "unti"
    assert refused(raw) == [("supply-fan", "machine")]

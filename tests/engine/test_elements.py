"""Expected values are by hand, or the check values that are published with each method."""

import math

import pytest

from ductnoise.engine import DesignError, calculate
from tests.engine.builders import design, duct, fan, flat, part, plain_end, silencer, solve, terminal, warned

SQUARE = {"width_mm": 500, "height_mm": 500}
TESTS = [
    {"velocity_m_s": 5, "attenuation_db": flat(20), "generated_lw_db": flat(40), "pressure_drop_pa": 50},
    {"velocity_m_s": 10, "attenuation_db": flat(18)},
    {"velocity_m_s": 5, "direction": "reverse", "attenuation_db": flat(23), "generated_lw_db": flat(44)},
]


def at_6_m_s(element, **fields):
    return solve(fan(**SQUARE), element, plain_end(flow_m3h=5400), **fields)


def test_tested_data_are_scaled_to_the_actual_velocity_and_face():
    found = at_6_m_s(part("silencer", tests=TESTS, test_area_m2=0.125))["elements"]["silencer"]
    assert found["attenuation_db"] == pytest.approx(flat(19.6))
    assert found["generated_lw_db"] == pytest.approx(flat(40 + 55 * math.log10(1.2) + 10 * math.log10(2)))
    assert found["pressure_drop_pa"] == pytest.approx(72)


@pytest.mark.parametrize(
    ("airflow", "loss_db"), [("supply", 19.6), ("outdoor", 19.6), ("return", 23), ("exhaust", 23)]
)
def test_the_systems_airflow_chooses_the_direction_of_the_tests(airflow, loss_db):
    found = at_6_m_s(part("silencer", tests=TESTS), airflow=airflow)["elements"]["silencer"]
    assert found["attenuation_db"] == pytest.approx(flat(loss_db))


def test_tests_in_the_other_direction_alone_are_used_with_a_warning():
    assert "silencer" in warned(
        at_6_m_s(part("silencer", tests=TESTS[:2]), airflow="return"), "tested_other_way"
    )


def test_system_effect_multiplies_the_pressure_drop():
    beside_elbows = silencer(inlet_condition="inlet_mitred", outlet_condition="outlet_mitred")
    assert at_6_m_s(beside_elbows)["elements"]["silencer"]["pressure_drop_pa"] == pytest.approx(
        30 * 1.3 * 2.0
    )


def test_the_generic_splitter_is_labelled_an_estimate():
    # VDI 2081's example: 100 mm gaps, 2 m long, 1500 × 600 mm, 16000 m³/h.
    splitter = part("silencer", splitter_gap_mm=100, length_m=2, face_mm=[1500, 600])
    result = calculate(design(fan(), splitter, plain_end(flow_m3h=16000)))
    found = result.to_dict()["elements"]["silencer"]
    assert found["generated_lw_db"] == pytest.approx(
        [62.7, 58.3, 53.7, 49.4, 45.4, 41.9, 38.6, 35.6], abs=0.1
    )
    assert found["pressure_drop_pa"] == pytest.approx(145, abs=1)
    assert result.detail("office")["methods"]["splitter_loss"]["estimate"]


def test_a_slot_is_empty_until_an_option_is_chosen():
    options = [
        {"id": "a", "attenuation_db": flat(10), "cost": 1},
        {"id": "b", "attenuation_db": flat(25), "cost": 2},
    ]
    for chosen, out_db in ((None, 80), ("b", 55)):
        found = at_6_m_s(part("silencer", options=options, chosen=chosen))["elements"]["silencer"]
        assert found["lw_out_db"] == pytest.approx(flat(out_db))


def test_a_fan_takes_the_spectrum_of_the_side_that_its_system_is_on():
    sides = part("fan", outlet_lw_db=flat(85), inlet_lw_db=flat(78))
    for airflow, out_db in (("supply", 85), ("return", 78)):
        assert solve(sides, plain_end(), airflow=airflow)["elements"]["fan"]["lw_out_db"] == pytest.approx(
            flat(out_db)
        )


def test_the_lined_cap_holds_over_a_run_and_starts_again_after_an_elbow():
    def lined(name):
        return duct(3, id=name, lining_mm=25, flow_noise=False)

    bend = part("elbow", style="radiused", attenuation_db=flat(0), flow_noise=False)
    result = solve(
        fan(120, width_mm=300, height_mm=300), lined("a"), lined("b"), bend, lined("c"), plain_end()
    )
    assert [result["elements"][name]["lw_out_db"][4] for name in "abc"] == pytest.approx([80, 80, 40])


@pytest.mark.parametrize("between", [[], [part("transition", width_mm=300, height_mm=250)]])
def test_a_change_of_section_starts_a_new_lined_run_with_a_warning(between):
    # ASHRAE's table has 13.5 dB/m at 1 kHz for 300 × 300, so each duct alone would pass the 40 dB cap.
    first = duct(4, id="a", lining_mm=25)
    second = duct(4, id="b", lining_mm=25, width_mm=300, height_mm=250)
    result = solve(fan(width_mm=300, height_mm=300), first, *between, second, plain_end())
    assert [result["elements"][name]["attenuation_db"][4] for name in "ab"] == pytest.approx([40, 40])
    assert warned(result, "lining_over_40_db") == {"b": "80.0 dB at 1000 Hz, counted from a."}


@pytest.mark.parametrize(
    ("given", "left_db", "found"),
    [
        ({"lining_mm": 25, "attenuation_db": flat(30)}, 10, []),
        ({"lining_mm": 25, "attenuation_db": flat(45)}, 0, ["b"]),
        ({"attenuation_db": flat(30)}, 40, []),
    ],
)
def test_a_lined_ducts_given_loss_counts_towards_the_cap_of_its_run(given, left_db, found):
    run = duct(2, id="a", **given), duct(1, id="bare"), duct(4, id="b", lining_mm=25)
    result = solve(fan(width_mm=300, height_mm=300), *run, plain_end())
    assert result["elements"]["a"]["attenuation_db"] == given["attenuation_db"]
    assert result["elements"]["b"]["attenuation_db"][4] == pytest.approx(left_db)
    assert list(warned(result, "lining_over_40_db")) == found


@pytest.mark.filterwarnings("error")
def test_a_loss_of_thousands_of_decibels_prints_without_overflow():
    # 300 × 300 loses 1.16 dB/m at 63 Hz.
    result = calculate(design(fan(width_mm=300, height_mm=300), duct(5000), plain_end()))
    sections = next(result.details())["sheet"]
    rows = [row for section in sections for block in section["blocks"] for row in block["rows"]]
    longest = next(row for row in rows if row["method"] == "duct_rectangular")
    assert (longest["values"][0], longest["dba"]) == (pytest.approx(5800, rel=0.01), None)


def test_half_a_rectangular_section_is_one_fault():
    with pytest.raises(DesignError) as refusal:
        solve(fan(), duct(id="a", width_mm=500), plain_end())
    assert [(fault.at, fault.field) for fault in refusal.value.faults] == [("a", "height_mm")]


@pytest.mark.parametrize(("blades", "found"), [(6, ["fan"]), (7, [])])
def test_a_blade_tone_below_the_lowest_band_is_reported(blades, found):
    # At 400 rpm, 6 blades pass at 40 Hz and 7 at 47 Hz; the 63 Hz octave starts at 44 Hz.
    estimated = part("fan", fan_type="forward_curved", pressure_pa=400, blades=blades, rpm=400)
    assert list(warned(solve(estimated, plain_end()), "outside_range")) == found


def test_only_the_first_duct_of_a_run_carries_flow_noise():
    result = solve(fan(**SQUARE), duct(id="a"), duct(id="b"), plain_end(flow_m3h=7200))["elements"]
    assert result["a"]["generated_lw_db"] == pytest.approx(
        [41.2, 39.9, 37.7, 34.3, 29.5, 23.6, 16.9, 9.7], abs=0.1
    )
    assert result["b"]["generated_lw_db"] == [None] * 8


def test_the_straight_leg_gets_the_take_offs_noise_raised_by_the_ratio_of_diameters():
    legs = plain_end("side", diameter_mm=200, flow_m3h=600), plain_end("on", after="branch", flow_m3h=3000)
    result = solve(fan(-100, diameter_mm=400), part("branch", through="on"), *legs)["elements"]
    side, straight = result["side"]["lw_in_db"], result["on"]["lw_in_db"]
    assert straight == pytest.approx([level + 20 * math.log10(2) for level in side], abs=0.01)


def test_a_split_by_area_with_its_reflection():
    # Published check: 0.36 m² into legs of 0.09 and 0.18 m²: 4.77 dB, or 4.86 dB below the cut-on frequency.
    branch = part("branch", split="area", reflection=True, flow_noise=False)
    legs = (
        plain_end("small", width_mm=300, height_mm=300),
        plain_end("large", after="branch", width_mm=600, height_mm=300),
    )
    entering = solve(fan(width_mm=600, height_mm=600), branch, *legs)["elements"]["small"]["lw_in_db"]
    assert (80 - entering[0], 80 - entering[7]) == pytest.approx((4.86, 4.77), abs=0.01)


def test_the_worst_route_and_the_silencers_part_of_it():
    raw = design(
        fan(),
        silencer(pressure_drop_pa=40),
        part("branch"),
        silencer(id="second", pressure_drop_pa=25),
        terminal("a", pressure_drop_pa=10),
        terminal("b", after="branch", pressure_drop_pa=50),
    )
    raw["systems"][0]["max_silencer_drop_pa"] = 60
    result = calculate(raw).to_dict()
    assert result["systems"]["system"] == {
        "flow_m3h": 2000,
        "worst_route_drop_pa": 90,
        "worst_route_end": "b",
        "silencers_without_drop": [],
        "worst_route_silencer_drop_pa": 40,
        "max_silencer_drop_pa": 65,
    }
    assert "system" in warned(result, "pressure_budget_exceeded")


def test_a_chain_of_5000_elements_is_solved_and_printed():
    steps = [part("custom", f"c{k}", attenuation_db=flat(0.01)) for k in range(4998)]
    detail = calculate(design(fan(), *steps, plain_end())).detail("office")
    assert detail["lp_db"] == flat(30.0)
    assert len(detail["sheet"][0]["blocks"]) == 5001

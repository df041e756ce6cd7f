import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ductnoise.engine import DesignError
from ductnoise.engine.calculators import CALCULATORS, describe_calculators, run_calculator
from tests.acoustics.wave_cases import CASES

ROADSIDE = {
    "source_height_m": 0.3,
    "receiver_height_m": 1.2,
    "height_m": 3,
    "source_side_m": 5,
    "receiver_side_m": 25,
}
ROOM = {"length_m": 10, "width_m": 5, "height_m": 4}


def levels(*values):
    return {"levels": [{"level_db": value} for value in values]}


@pytest.mark.parametrize(
    ("key", "inputs", "answer"),
    [
        ("decibel_sum", levels(13, 37, 44, 45, 51, 58, 61, 54, 43), 63.7),  # the guide's example
        ("decibel_sum", {"levels": [{"level_db": 50, "count": 10}]}, 60),
        ("decibel_mean", levels(60, 70), 67.4),
        ("decibel_difference", {"total_db": 63, "part_db": 60}, 60),
        ("background_correction", {"measured_db": 55, "background_db": 50}, 53.3),
        ("background_correction", {"measured_db": 60, "background_db": 50}, 60),
        ("background_correction", {"measured_db": 53, "background_db": 50}, None),
        ("rating", {"lp_db": [50, 56, 40, 33, 28, 25, 22, 20]}, "NC-40"),
        ("rating", {"lp_db": [90] * 8}, ">NC-65"),
        ("reverberation_time", ROOM | {"absorption": 0.2}, 0.65),  # 32.2 / (220 ln 1.25 + 0.5)
        (
            "composite_tl",
            {"panels": [{"area_m2": 99, "tl_db": [50] * 8}, {"area_m2": 1, "tl_db": [0] * 8}]},
            20,
        ),
        (
            "over_partition",
            {"source_ceiling_db": [15] * 8, "length_m": 4, "height_m": 0.6},
            21.8,
        ),  # 30 − 10 lg 6.67
        ("over_partition", {"source_ceiling_db": [3] * 8, "length_m": 4, "height_m": 0.6}, 3),  # never a gain
        ("dr_grade", {"level_difference_db": [None, 32, 41, 50, 56, 59, 58, None]}, "Dr-45"),
        ("lr_grade", {"impact_level_db": [76, 63, 56, 50, None, None, None, None]}, "Lr-55"),
        ("distance_decay", {"level_db": 88, "distance_m": 10}, 60),
        ("distance_decay", {"level_db": 70, "measured_at_m": 1, "distance_m": 10}, 50),
        (
            "distance_decay",
            {"level_db": 70, "measured_at_m": 1, "distance_m": 2, "shape": "line", "length_m": 2000},
            67,
        ),
        (
            "distance_decay",
            {"level_db": 70, "distance_m": 1, "shape": "plane", "length_m": 2, "width_m": 2},
            60.1,
        ),
        ("barrier", ROADSIDE, 16.4),  # a path difference of 0.734 m gives N = 2.13
        ("isolator", {"rpm": 900, "natural_frequency_hz": 5, "damping_ratio": 0.0001}, 0.125),
    ],
)
def test_answers_by_hand(key, inputs, answer):
    assert run_calculator(key, inputs)["figures"][0]["value"] == pytest.approx(
        answer, abs=0.101 if key == "barrier" else 0
    )


def test_a_barrier_over_ground_gives_the_reference_insertion_loss_beside_maekawas():
    result = run_calculator(
        "barrier", ROADSIDE | {"source_ground_kpa_s_m2": 20_000, "receiver_ground_kpa_s_m2": 300}
    )
    insertion, diffraction, _ = (spectrum["values"] for spectrum in result["spectra"])
    assert insertion == pytest.approx(CASES["B3"]["expected"]["insertion_loss_dB"], abs=0.25)
    assert diffraction[-1] == 20


def test_an_isolator_near_resonance_is_said_to_amplify():
    result = run_calculator("isolator", {"rpm": 300, "static_deflection_mm": 10})
    assert result["figures"][1]["value"] is None
    assert "amplifies" in result["notes"][0]


@pytest.mark.parametrize(
    ("key", "inputs", "field"),
    [
        ("decibel_sum", levels(), "levels"),
        ("decibel_sum", levels("loud"), "levels.0.level_db"),
        ("decibel_sum", None, None),
        ("decibel_difference", {"total_db": 60, "part_db": 60}, "part_db"),
        ("rating", {"lp_db": [40] * 7}, "lp_db"),
        ("reverberation_time", ROOM, "absorption"),
        ("reverberation_time", ROOM | {"absorption": 0}, "absorption"),
        ("composite_tl", {"panels": [{"area_m2": 1}]}, "panels.0.tl_db"),
        ("dr_grade", {"level_difference_db": [None] * 8}, "level_difference_db"),
        ("distance_decay", {"level_db": 70, "distance_m": 0}, "distance_m"),
        ("distance_decay", {"level_db": 70, "distance_m": 5, "shape": "plane", "length_m": 2}, "width_m"),
        ("barrier", ROADSIDE | {"receiver_ground_kpa_s_m2": 300}, "source_ground_kpa_s_m2"),
        ("isolator", {"rpm": 900}, "static_deflection_mm"),
        ("isolator", {"rpm": 900, "natural_frequency_hz": 5, "dampng_ratio": 0.1}, "dampng_ratio"),
    ],
)
def test_bad_input_is_named(key, inputs, field):
    with pytest.raises(DesignError) as raised:
        run_calculator(key, inputs)
    assert [fault.field for fault in raised.value.faults] == [field]


@pytest.mark.parametrize("language", ["en", "ja"])
def test_every_example_works(language):
    described = describe_calculators(language)
    assert [each["key"] for each in described] == list(CALCULATORS)
    for each in described:
        assert set(each["example"]) <= {field["name"] for field in each["fields"]}
        assert run_calculator(each["key"], each["example"], language)["figures"][0]["value"] is not None


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.data())
def test_any_numbers_within_the_limits_give_finite_json_or_a_named_fault(data):
    calculator = data.draw(st.sampled_from(describe_calculators()))
    inputs = calculator["example"]
    for field in calculator["fields"]:
        if field["type"] == "number" and "ground" not in field["name"] and data.draw(st.booleans()):
            inputs[field["name"]] = data.draw(st.floats(field["min"], field["max"]))
    with contextlib.suppress(DesignError):
        assert json.dumps(run_calculator(calculator["key"], inputs), allow_nan=False)


def test_notes_say_what_was_done_to_the_inputs():
    weighted = run_calculator("rating", {"lp_db": [35] * 8, "weighting": "A"})
    unused = run_calculator("distance_decay", {"level_db": 85, "distance_m": 20, "length_m": 3}, "ja")

    assert "A-weighting was taken off" in weighted["notes"][0]
    assert "「長さ」" in unused["notes"][0]


def test_an_estimate_that_no_building_would_reach_says_so():
    # Each leaf of 200 kg/m² gives about 45 dB at 500 Hz by the mass law, and the two add.
    panel = {"area_m2": 10, "estimate": {"surface_mass_kg_m2": 200, "cavity_mm": 100}}

    assert any("above 75 dB" in note for note in run_calculator("composite_tl", {"panels": [panel]})["notes"])

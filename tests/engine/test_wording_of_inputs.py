"""What the engine says of a design's own figures, in each reader's units."""

import pytest

from ductnoise.engine import calculate, calculate_draft, describe_forms
from tests.engine.builders import design, fan, part, plain_end, room


def _messages(made, units):
    return [fault.to_dict("en", units)["message"] for fault in calculate_draft(made).faults]


@pytest.mark.parametrize(
    ("units", "expected"),
    [("us", "Must be at least 0 ft, not -3 ft."), ("si", "Must be at least 0 m, not -0.9144 m.")],
)
def test_a_limit_and_the_refused_value_are_in_the_readers_units(units, expected):
    made = design(fan(), part("duct", length_m=-0.9144), plain_end())
    assert _messages(made, units) == [expected]


def test_the_unit_is_found_within_a_list_of_objects_of_a_path():
    wall = {"id": "wall", "kind": "partition", "from": "hall", "to": "office"}
    wall["panels"] = [{"area_m2": -(0.3048**2), "tl_db": [30] * 8}]
    made = design(fan(), plain_end()) | {"paths": [wall], "rooms": [room("office"), room("hall")]}
    assert _messages(made, "us")[0].endswith("not -1 ft².")


def test_a_room_typed_in_feet_is_quoted_in_feet():
    size = {"length_m": 7.3152, "width_m": 4.8768, "height_m": 2.7432, "listeners_m": [[20, 1, 1]]}
    made = design(fan(), plain_end()) | {"rooms": [room("office", **size)]}
    assert "24 × 16 × 9 ft" in _messages(made, "us")[0]


def test_the_end_reflection_flag_warns_off_ahri_ratings():
    flag = next(
        f for f in describe_forms()["elements"]["vav"]["fields"] if f["name"] == "includes_end_reflection"
    )
    assert "include" not in flag["label"]
    assert "Leave it off for AHRI 880" in flag["help"]


def test_a_round_products_face_sets_its_velocity_and_is_not_inherited():
    silencer = part("silencer", attenuation_db=[10] * 8, face_diameter_mm=200)
    elements = calculate(
        design(fan(diameter_mm=400, width_mm=None, height_mm=None), silencer, plain_end("end", flow_m3h=360))
    ).to_dict()["elements"]
    # By hand: 0.1 m³/s through π × 0.1² m².
    assert elements["silencer"]["velocity_m_s"] == pytest.approx(3.183, abs=0.001)
    assert elements["end"]["diameter_mm"] == 400


def test_a_sentence_that_ends_in_inches_of_water_has_one_full_stop():
    made = design(fan(), part("duct", length_m=1, pressure_drop_pa=-249.089), plain_end())
    assert _messages(made, "us") == ["Must be at least 0 in. w.g., not -1 in. w.g."]

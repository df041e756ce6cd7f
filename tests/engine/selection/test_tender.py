"""The tender schedule, checked by calculating designs that are fitted with its figures."""

import copy
import json
from pathlib import Path

import pytest

import ductnoise
from ductnoise.engine import calculate
from ductnoise.engine.report.wording import worded
from ductnoise.engine.selection.tender import specify_tender
from tests.engine.selection.networks import (
    codes,
    one_system,
    option,
    outlet,
    random_building,
    random_building_in_cases,
    room,
    single,
    slot,
)

_OWN = ("options", "chosen", "space_mm", "rated_flow_m3h", "model", "generated_lw_db", "pressure_drop_pa")


def specified(design, request=None, **more):
    return worded(specify_tender(design, request, **more))


def with_figures(design, slots):
    design = copy.deepcopy(design)
    for element in (
        each for system in design["systems"] for each in system["elements"] if each["id"] in slots
    ):
        for key in (*_OWN, "attenuation_db"):
            element.pop(key, None)
        element.update({k: v for k, v in (slots[element["id"]] or {"space_mm": {}}).items() if v is not None})
    return design


def holds(design, slots):
    result = calculate(with_figures(design, slots))
    if not result.passes:
        return False
    found = result.to_dict()
    return all(
        case["systems"][system["id"]]["max_silencer_drop_pa"]
        <= system.get("max_silencer_drop_pa", 1e9) + 1e-6
        for case in found.get("cases", {"": found}).values()
        for system in design["systems"]
    )


def stepped(slots, name, key, band, by):
    slots = copy.deepcopy(slots)
    if band is None:
        slots[name][key] += by
    else:
        slots[name][key][band] += by
    return slots


def assert_tight(design, found, every=1):
    slots, steps = found["slots"], []
    assert found["feasible"], found["reasons"]
    assert holds(design, slots)
    capped = {name for note in found["notes"] if note["code"] == "noise_unlimited" for name in note["at"]}
    for name, line in slots.items():
        if line:
            steps += [(name, "attenuation_db", b, -1) for b in range(8) if line["attenuation_db"][b]]
            steps += [
                (name, "generated_lw_db", b, 1)
                for b in range(8)
                if name not in capped or line["generated_lw_db"][b] < 60
            ]
            steps += [(name, "pressure_drop_pa", None, 1)] * (line["pressure_drop_pa"] is not None)
            assert not holds(design, slots | {name: None})
    for step in steps[::every]:
        assert not holds(design, stepped(slots, *step)), step


@pytest.mark.parametrize("seed", [*range(6), 31])
def test_the_figures_pass_and_none_could_be_looser(seed):
    design = random_building(seed)
    assert_tight(design, specified(design))


@pytest.mark.parametrize("seed", [0, 1, 16])
def test_so_they_do_in_every_case_with_crosstalk_and_an_assessment(seed):
    design = random_building_in_cases(seed)
    assert_tight(design, specified(design), every=5)


@pytest.mark.parametrize("name", ["office", "hotel"])
def test_a_design_without_slots_has_its_fitted_silencers_specified(name):
    design = example(name)
    found = specified(design)
    assert found["types"]
    assert_tight(design, found, every=7)


def test_one_slot_by_hand():
    # NC-35 is 32 dB at 8 kHz, where levels round down from 32.05. Of 60 dB, a loss of 28 would leave the self-noise
    # under 13 dB; it is given a tenth, so the loss is 29, and 10 lg(10^3.205 - 10^3.1) = 25.4 dB is left for it.
    line = specified(single(option("a", 40, 100), max_silencer_drop_pa=75.5))["slots"]["S"]
    assert (line["attenuation_db"][7], line["generated_lw_db"][7], line["pressure_drop_pa"]) == (29, 25, 75)


def test_a_slot_that_is_not_needed_is_null_and_no_budget_sets_no_drop():
    assert specified(single(option("a", 40, 100), fan_db=30))["slots"] == {"S": None}
    found = specified(single(option("a", 40, 100)))
    assert found["slots"]["S"]["pressure_drop_pa"] is None
    assert "no_budget" in codes(found["notes"])


def test_the_drop_is_that_of_the_product_before_its_system_effect():
    design = one_system(slot("S", option("a", 40, 100), system_effect_factor=2), outlet("T", "office"))
    assert specified(design, {"default_budget_pa": 81})["slots"]["S"]["pressure_drop_pa"] == 40


def test_alike_slots_are_one_type():
    legs = [
        part for n in "ab" for part in (slot(f"S{n}", option("o", 40, 1), after="tee"), outlet(f"T{n}", n))
    ]
    found = specified(one_system({"id": "tee", "kind": "branch"}, *legs, rooms=[room("a"), room("b")]))
    assert [[place["slot"] for place in each["places"]] for each in found["types"]] == [["Sa", "Sb"]]


def test_a_line_that_nothing_meets_says_so_and_still_passes():
    design = single(option("a", 10, 100), fan_db=110)
    found = specified(design)
    assert found["types"][0]["met_by"] == "none"
    assert_tight(design, found, every=3)
    product = option("huge", 90, 1) | {"rated_flow_m3h": 1800}
    assert specified(design, catalog=[product])["types"][0]["met_by"] == "product"


def test_a_room_that_no_silencer_can_help_is_never_a_pass():
    found = specified(
        one_system(slot("S", option("a", 40, 1)), outlet("T", "office", generated_lw_db=[50] * 8))
    )
    assert found["feasible"] is False
    assert [(each["code"], each["at"]) for each in found["reasons"]] == [("fails_anyway", ["office"])]


def test_a_fitted_silencer_beside_a_slot_is_kept_and_its_unknown_drop_settles_nothing():
    fixed = {"id": "F", "kind": "silencer", "attenuation_db": [5] * 8}
    design = one_system(fixed, slot("S", option("a", 40, 1)), outlet("T", "office"), max_silencer_drop_pa=90)
    found = specified(design)
    assert (list(found["slots"]), found["feasible"]) == (["S"], None)
    assert found["slots"]["S"]["pressure_drop_pa"] is None
    assert list(specified(design, all_silencers=True)["slots"]) == ["F", "S"]


def test_a_neutral_spectrum_is_specified_although_no_option_gives_one():
    design = single(option("a", 40, 100), fan_db=75, rooms=[room("office", "RC-30(N)")])
    assert_tight(design, specified(design))


def example(name):
    return json.loads((Path(ductnoise.__file__).parent / "examples" / f"{name}.json").read_text("utf-8"))


def test_dropping_a_silencer_between_rooms_whose_crosstalk_is_unchecked_is_warned_of():
    found = specified(example("hotel"))
    dropped = [name for name, line in found["slots"].items() if not line and name.startswith("XA")]
    assert dropped
    assert (found["notes"][0]["code"], found["notes"][0]["at"]) == ("dropped_unchecked", dropped)
    assert "crosstalk" in found["summary"]
    assert "crosstalk" not in specified(single(option("a", 40, 100), fan_db=30))["summary"]


@pytest.mark.parametrize(("fan_db", "most_db"), [(80, 80), (50, 60)])
def test_self_noise_is_held_to_the_sound_entering_where_the_criterion_would_allow_more(fan_db, most_db):
    # RC limits 500 Hz to 2 kHz alone.
    design = single(option("a", 60, 100), fan_db=fan_db, rooms=[room("office", "RC-30")])
    found = specified(design)
    assert found["slots"]["S"]["generated_lw_db"][0] == most_db
    assert "noise_unlimited" in codes(found["notes"])
    assert max(max(each["generated_lw_db"]) for each in specified(example("hall"))["types"]) < 105

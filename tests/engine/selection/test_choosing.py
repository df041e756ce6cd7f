"""Flat spectra into NC-35, whose limit is 32 dB at 8 kHz, so that each answer can be worked by hand."""

import copy

import pytest

from ductnoise.engine import DesignError, calculate
from ductnoise.engine.selection import generic_splitters, select_silencers
from tests.engine.selection.networks import (
    ENERGY,
    codes,
    one_system,
    option,
    outlet,
    room,
    selected,
    single,
    slot,
)

TEST = {"velocity_m_s": 5, "attenuation_db": [30] * 8, "generated_lw_db": [20] * 8, "pressure_drop_pa": 40}


@pytest.mark.parametrize(
    ("large_cost", "choices"), [(500, ["large", None, None]), (700, [None, "small", "small"])]
)
def test_one_large_unit_or_two_small_ones_whichever_is_cheaper(large_cost, choices):
    legs = [
        part
        for name in "ab"
        for part in (slot(name * 2, option("small", 26, 300), after="tee"), outlet(name * 3, name))
    ]
    tee = {"id": "tee", "kind": "branch", "flow_noise": False}
    design = one_system(
        slot("main", option("large", 26, large_cost)), tee, *legs, rooms=[room("a"), room("b")]
    )
    original = copy.deepcopy(design)
    found = selected(design)
    assert list(found["choices"].values()) == choices
    assert (found["status"], found["cost"], found["gap_pct"]) == ("optimal", min(large_cost, 600), 0)
    assert design == original


def test_self_noise_and_pressure_drop_count_as_well_as_loss():
    options = [
        option("noisy", 40, 100, noise_db=35),
        option("tight", 40, 200, drop_pa=90),
        option("good", 30, 300),
    ]
    assert selected(single(*options, max_silencer_drop_pa=80))["choices"] == {"S": "good"}
    assert selected(single(*options, max_silencer_drop_pa=90))["choices"] == {"S": "tight"}
    assert selected(single(*options), default_budget_pa=80)["choices"] == {"S": "good"}


def test_a_fixed_silencer_takes_its_part_of_the_budget():
    fixed = {"id": "old", "kind": "silencer", "attenuation_db": [0] * 8, "pressure_drop_pa": 50}
    options = [option("tight", 30, 100, drop_pa=40), option("open", 30, 200, drop_pa=30)]
    design = one_system(fixed, slot("S", *options), outlet("T", "office"), max_silencer_drop_pa=80)
    assert selected(design)["choices"] == {"S": "open"}


@pytest.mark.parametrize(("margin_db", "choice"), [(0, "rounds-down"), (2, "ample")])
def test_levels_are_rounded_before_the_criterion_and_the_safety_margin(margin_db, choice):
    options = [
        option("rounds-up", 27.94, 1, noise_db=-50),
        option("rounds-down", 27.96, 2, noise_db=-50),
        option("ample", 30, 3),
    ]
    design = single(*options) | {"settings": {"safety_margin_db": margin_db}}
    assert selected(design)["choices"] == {"S": choice}


def test_a_locked_choice_stays_and_is_paid_for_while_an_unlocked_one_is_reconsidered():
    first = slot("first", option("cheap", 10, 10), option("dear", 10, 90), chosen="dear", locked=True)
    second = slot("second", option("cheap", 20, 20), option("dear", 20, 80), chosen="dear")
    found = selected(
        one_system(first, second, slot("third", option("free", 30, 0), locked=True), outlet("T", "office"))
    )
    assert (found["choices"], found["cost"]) == ({"first": "dear", "second": "cheap", "third": None}, 110)


def test_each_objective_has_its_own_answer_and_the_alternatives_trade_cost_for_pressure():
    # 0.5 m³/s at 50 % for 50,000 h at 0.2 is 10 a pascal: totals of 1100, 800 and 1000.
    options = [option("cheap", 30, 100, 100), option("between", 30, 400, 40), option("open", 30, 900, 10)]
    design = single(*options, option("worse", 30, 950, 10))
    assert selected(design, objective="pressure_drop")["choices"] == {"S": "open"}
    found = selected(design, objective="life_cycle", energy=ENERGY)
    assert (found["choices"], found["life_cycle_cost"]) == ({"S": "between"}, pytest.approx(800))
    found = selected(design, alternatives=True)
    assert [plan["choices"]["S"] for plan in (found, *found["alternatives"])] == ["cheap", "between", "open"]


def test_without_prices_volume_is_minimised_and_the_answer_says_so():
    options = [
        option(name, 30, None) | {"length_m": length} for name, length in [("long", 2), ("short", 1.5)]
    ]
    found = selected(single(*options))
    assert (found["cost_basis"], found["cost"]) == ("volume", pytest.approx(0.5 * 0.4 * 1.5))
    assert "cost_is_volume" in codes(found["notes"])


def test_an_option_without_a_price_is_not_taken_as_free():
    found = selected(single(option("unpriced", 30, None), option("priced", 30, 500)))
    assert found["choices"] == {"S": "priced"} and "cost_unknown" in codes(found["notes"])


def test_catalog_products_must_fit_the_space_and_are_scaled_to_the_flow():
    def product(name, cost, face=(500, 400), **fields):
        return {"id": name, "cost": cost, "face_mm": list(face), "length_m": 1, "tests": [TEST]} | fields

    catalog = [
        product("too-long", 1, length_m=2),
        product("too-wide", 2, (900, 400)),
        product("too-small", 3, (300, 300)),
        product("loss-only", 4, tests=[], attenuation_db=[40] * 8),
        product("round", 5, face_mm=None, diameter_mm=500),
        product("fits-turned", 6, (500, 800)),
    ]
    design = one_system(
        slot("S", space_mm={"width": 800, "height": 500, "length": 1500}), outlet("T", "office")
    )
    selection = select_silencers(design, catalog=catalog)
    found = selection.to_dict()
    # 0.5 m³/s over 0.4 m² is a quarter of the test's 5 m/s.
    assert [(row["option"], row["pressure_drop_pa"]) for row in found["schedule"]] == [
        ("fits-turned", 40 / 16)
    ]
    assert "thin_data_left_out" in codes(found["notes"])
    assert select_silencers(selection.design, catalog=catalog).design == selection.design


def test_proposed_slots_are_put_in_only_where_they_are_used():
    tee = {"id": "tee", "kind": "branch", "flow_noise": False}
    legs = [
        part
        for name in "ab"
        for part in (
            {"id": f"duct-{name}", "kind": "duct", "length_m": 2, "after": "tee"},
            outlet(name * 2, name, after=f"duct-{name}"),
        )
    ]
    design = one_system(tee, *legs, fan_db=50, rooms=[room("a"), room("b", "NC-60")])
    selection = select_silencers(design, {"propose_slots": True}, catalog=generic_splitters())
    found = selection.to_dict()
    (row,) = found["schedule"]
    assert row["estimate"] and {"estimate", "space_assumed", "cost_is_volume"} <= codes(found["notes"])
    assert len(selection.design["systems"][0]["elements"]) == len(design["systems"][0]["elements"]) + 1
    assert calculate(selection.design).passes and not calculate(design).passes


def test_a_design_without_slots_is_judged_as_it_stands():
    assert selected(one_system(outlet("T", "office"), fan_db=30))["cost"] == 0
    assert selected(one_system(outlet("T", "office")))["feasible"] is False
    assert selected({"format": "ductnoise/1", "name": "Empty"})["choices"] == {}


def test_progress_may_stop_the_search():
    def stop(share, message):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        select_silencers(single(option("A", 30, 1)), progress=stop)


@pytest.mark.parametrize(
    ("options", "wanted", "at", "field"),
    [
        ([option("A", 30, None)], {}, "S", "options.0.cost"),
        ([option("A", 30, 1)], {"objective": "life_cycle"}, None, "energy"),
        ([option("A", 30, 1)], {"energy": ENERGY | {"efficiency_pct": 0.6}}, None, "energy.efficiency_pct"),
        ([option("A", 30, 1)], {"leave_out": ["attic"]}, None, "leave_out"),
        ([option("A", 30, 1)], {"objektive": "cost"}, None, "objektive"),
        (
            [option("A", 30, None) | {"length_m": 1}],
            {"objective": "life_cycle", "energy": ENERGY},
            None,
            "objective",
        ),
    ],
)
def test_what_cannot_be_selected_for_is_refused_by_name(options, wanted, at, field):
    with pytest.raises(DesignError) as refusal:
        select_silencers(single(*options), wanted)
    assert [(fault.at, fault.field) for fault in refusal.value.faults] == [(at, field)]


def test_a_choice_says_which_silencers_it_takes_out():
    design = one_system(slot("S", option("a", 10, 100), chosen="a"), outlet("T", "office"), fan_db=30)
    assert [note["at"] for note in selected(design)["notes"] if note["code"] == "emptied"] == [["S"]]

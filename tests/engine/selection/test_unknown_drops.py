"""The fan is 28 dB too loud, so any 30 dB of loss passes."""

import numpy as np
import pytest

from ductnoise.engine.selection import specify_slot
from tests.engine.selection.networks import ENERGY, codes, one_system, option, outlet, selected, single, slot

FIXED = {"id": "old", "kind": "silencer", "attenuation_db": [0] * 8}


def unrated(name, loss_db, cost):
    return option(name, loss_db, cost, drop_pa=None)


@pytest.mark.parametrize(
    "wanted",
    [{"default_budget_pa": 5}, {"objective": "pressure_drop"}, {"objective": "life_cycle", "energy": ENERGY}],
)
def test_a_catalog_without_drops_gives_the_cheapest_that_is_quiet_enough_and_claims_no_more(wanted):
    catalog = [unrated("weak", 5, 10), unrated("dear", 30, 300), unrated("cheap", 30, 200)]
    found = selected(single(), catalog, alternatives=True, **wanted)
    assert (found["status"], found["choices"], found["alternatives"]) == ("feasible", {"S": "cheap"}, [])
    unknown = [found[key] for key in ("pressure_drop_pa", "life_cycle_cost", "gap_pct", "lower_bound")]
    assert [*unknown, found["systems"]["SA"]["silencer_drop_pa"]] == [None] * 5
    assert "not known" in found["summary"] and "drop_unknown" in codes(found["notes"])


def test_where_pressure_has_no_part_the_cheapest_is_optimal_and_its_drop_unknown():
    found = selected(single(unrated("cheap", 30, 100), option("rated", 30, 200)))
    assert (found["status"], found["choices"], found["pressure_drop_pa"]) == ("optimal", {"S": "cheap"}, None)


@pytest.mark.parametrize("wanted", [{"default_budget_pa": 50}, {"objective": "pressure_drop"}])
def test_an_option_that_states_its_drop_is_not_beaten_by_one_that_does_not(wanted):
    found = selected(single(unrated("cheap", 30, 100), option("rated", 30, 200, 40)), **wanted)
    assert (found["choices"], found["pressure_drop_pa"]) == ({"S": "rated"}, 40)
    assert "drop_unknown_left_out" in codes(found["notes"]) and "Others lack data" in found["summary"]


def test_an_unknown_drop_is_never_the_alternative_with_the_least():
    options = [option("cheap", 30, 100, 60), unrated("unrated", 30, 150), option("open", 30, 200, 20)]
    found = selected(single(*options), alternatives=True)
    assert [plan["choices"]["S"] for plan in (found, *found["alternatives"])] == ["cheap", "open"]


def test_only_the_slot_that_must_takes_an_unknown_drop():
    first = slot("first", unrated("unrated", 20, 100), option("rated", 5, 10))
    second = slot("second", unrated("unrated", 10, 10), option("rated", 10, 50))
    found = selected(one_system(first, second, outlet("T", "office")), default_budget_pa=50)
    assert (found["status"], found["choices"]) == ("feasible", {"first": "unrated", "second": "rated"})


def test_a_fixed_silencer_without_a_drop_leaves_the_budget_unconfirmed():
    design = one_system(
        FIXED, slot("S", option("A", 30, 100)), outlet("T", "office"), max_silencer_drop_pa=50
    )
    found = selected(design)
    assert (found["status"], found["systems"]["SA"]["silencer_drop_pa"]) == ("feasible", None)
    specified = specify_slot(design, "S")
    assert specified["allowed_drop_pa"] is None and "drop_unknown" in codes(specified["notes"])
    assert specified["candidates"][0]["passes"] is None


def test_known_drops_alone_can_break_a_budget_but_no_larger_one_is_promised():
    design = one_system(FIXED, slot("S", option("A", 30, 100, 60)), outlet("T", "office"))
    found = selected(design, default_budget_pa=50)
    assert found["status"] == "infeasible" and "at least 60 Pa" in found["reasons"][0]["message"]


def test_the_ranking_does_not_pass_an_unknown_drop_under_a_budget():
    design = single(unrated("unrated", 30, 1), option("over", 30, 2, 60), option("within", 30, 3, 40))
    ranked = specify_slot(design, "S", default_budget_pa=50)["candidates"]
    assert [(row["option"], row["within_budget"], row["passes"]) for row in ranked] == [
        ("within", True, True),
        ("unrated", None, None),
        ("over", False, False),
    ]
    assert specify_slot(design, "S")["candidates"][0]["passes"] is True


def test_one_drop_is_one_figure_throughout():
    found = selected(single(option("A", 30, 1, 46.46)))
    drops = found["schedule"][0]["pressure_drop_pa"], found["systems"]["SA"]["silencer_drop_pa"]
    assert {found["pressure_drop_pa"], *drops} == {46.46}


def test_the_answer_names_the_systems_whose_own_budget_prevailed():
    found = selected(single(option("A", 30, 1, 60), max_silencer_drop_pa=80), default_budget_pa=50)
    (note,) = (note for note in found["notes"] if note["code"] == "own_budget")
    assert note["at"] == ["SA"] and "50 Pa" in note["message"] and "SA (80 Pa)" in note["message"]


@pytest.mark.parametrize("seed", range(25))
def test_a_budget_is_confirmed_exactly_when_some_choice_of_known_drops_meets_it(seed):
    random = np.random.default_rng(seed)
    # (loss, price, drop) of three options for each of two slots in series.
    drawn = [
        [
            (int(random.choice([10, 20, 30])), int(random.integers(1, 99)), random.choice([None, 15, 30]))
            for _ in "abc"
        ]
        for _ in "12"
    ]
    slots = [
        slot(f"S{s}", *(option(f"o{k}", *row) for k, row in enumerate(rows))) for s, rows in enumerate(drawn)
    ]
    found = selected(one_system(*slots, outlet("T", "office")), default_budget_pa=40)
    first, second = ([(0, 0, 0), *rows] for rows in drawn)
    possible = [
        (a, b) for a in first for b in second if a[0] + b[0] >= 30 and (a[2] or 0) + (b[2] or 0) <= 40
    ]
    if certain := [a[1] + b[1] for a, b in possible if None not in (a[2], b[2])]:
        assert (found["status"], found["cost"]) == ("optimal", min(certain))
    else:
        assert (found["status"], found["pressure_drop_pa"]) == (
            "feasible" if possible else "infeasible",
            None,
        )


def test_an_answer_that_rests_on_unknown_self_noise_does_not_claim_a_proof():
    found = selected(single(option("a", 40, 100) | {"generated_lw_db": None}))
    assert "only if self-noise that is not known is negligible" in found["summary"]

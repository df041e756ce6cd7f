import numpy as np
import pytest

from ductnoise.engine import calculate
from ductnoise.engine.selection import (
    _balance,
    generic_round_silencers,
    generic_splitters,
    select_silencers,
    specify_slot,
)
from tests.engine.selection.networks import (
    codes,
    one_system,
    option,
    outlet,
    passing_combinations,
    room,
    selected,
    slot,
)

GENERIC = [*generic_splitters(), *generic_round_silencers()]
RC_50 = np.arange(70, 30, -5)  # the curve falls 5 dB an octave


def shaped(name, loss_db, cost):
    return option(name, 0, cost, noise_db=-20) | {"attenuation_db": [float(each) for each in loss_db]}


def neutral_fan(*slots, **criteria):
    design = one_system(*slots, outlet("T", "office"), rooms=[room("office", **criteria)])
    design["systems"][0]["elements"][0]["lw_db"] = RC_50.tolist()
    return design


RUMBLING, EVEN = shaped("rumbling", [0, 5, 15, 20, 20, 20, 20, 20], 100), shaped("even", [20] * 8, 300)


@pytest.mark.parametrize(
    "criteria, chosen",
    [
        ({"criterion": "RC-30"}, "rumbling"),
        ({"criterion": "RC-30", "criteria": ["55 dBC"]}, "even"),
        ({"criterion": "60 dBA", "criteria": ["40 dB LAeq"]}, "even"),
        ({"criterion": "RC-30(N)"}, "even"),
    ],
)
def test_every_criterion_of_a_room_holds(criteria, chosen):
    found = selected(neutral_fan(slot("S", RUMBLING, EVEN), **criteria))
    assert (found["status"], found["choices"]) == ("optimal", {"S": chosen})
    assert ("unbalanced" in codes(found["notes"])) == ("(N)" in criteria["criterion"])


def test_a_number_that_cannot_be_met_in_balance_is_no_answer():
    design = neutral_fan(slot("S", RUMBLING), criterion="RC-30(N)")
    found = selected(design)
    assert (found["status"], codes(found["reasons"])) == ("infeasible", {"unbalanced"})
    assert "office: RC-30(LF" in found["reasons"][0]["message"]
    (ranked,) = specify_slot(design, "S")["candidates"]
    assert (ranked["margin_db"], ranked["balanced"], ranked["passes"]) == (0, False, False)


@pytest.mark.parametrize("listed", [0, 10**6])
@pytest.mark.parametrize("seed", range(4))
def test_the_cheapest_balanced_choice_matches_calculating_every_combination(seed, listed, monkeypatch):
    monkeypatch.setattr(_balance, "_NUMBERS_AT_ONCE", listed)
    random = np.random.default_rng(seed)

    def options():
        slopes = random.uniform(-0.8, 1.6, 3)
        return [shaped(f"o{k}", 9 + s * np.arange(-4, 4), round(200 - 60 * s)) for k, s in enumerate(slopes)]

    design = neutral_fan(*(slot(name, *options()) for name in "ABC"), criterion="RC-33(N)")
    costs = [cost for cost, _, _ in passing_combinations(design)]
    found = selected(design)
    assert (found["status"], found["cost"]) == (("optimal", min(costs)) if costs else ("infeasible", None))


def two_rooms(*options, difference_db):
    """Each runout is a slot if there are options for it."""
    elements = [{"id": "tee", "kind": "branch", "flow_noise": False}]
    for name in "ab":
        elements.append(
            {"id": f"to-{name}", "kind": "duct", "after": "tee", "length_m": 1, "diameter_mm": 125}
        )
        elements += [slot(f"S{name}", *options)] if options else []
        elements.append(outlet(f"T{name}", name, flow_m3h=60))
    design = one_system(*elements, fan_db=10, rooms=[room("a", "NC-25"), room("b", "NC-45")])
    path = {
        "id": "talk",
        "kind": "crosstalk",
        "from": "a",
        "to": "b",
        "target": {"level_difference_db": [0] * 8},
    }
    design["paths"] = [path]
    heard_db = calculate(design).to_dict()["receivers"]["talk"]["lp_db"]
    # The test level is 100 dB, so the target asks for this much more than the bare ducts give.
    path["target"]["level_difference_db"] = [round(100 - level + difference_db, 1) for level in heard_db]
    return design


def test_a_crosstalk_target_is_met_without_failing_the_talkers_room():
    noisy = option("noisy", 10, 100, noise_db=30)
    design = two_rooms(noisy, option("quiet", 10, 300), difference_db=15)
    found = selected(design)
    assert (found["status"], found["choices"]) == ("optimal", {"Sa": "quiet", "Sb": "noisy"})
    (reason,) = selected(two_rooms(noisy, difference_db=15))["reasons"]
    assert (reason["code"], reason["at"]) == ("conflict", ["a", "talk"])


def test_the_specification_asks_for_the_loss_that_crosstalk_needs():
    found = specify_slot(two_rooms(option("a", 10, 100), option("b", 16, 200), difference_db=15), "Sb")
    assert found["required_loss_db"] == pytest.approx([15] * 8, abs=0.11)
    assert set(found["governed_by"]) == {"talk"}
    assert [(row["option"], row["passes"]) for row in found["candidates"]] == [("b", True), ("a", False)]


def test_round_attenuators_are_proposed_on_the_runouts():
    design = two_rooms(difference_db=6)
    assert codes(selected(design)["reasons"]) == {"no_slot_on_route"}
    selection = select_silencers(design, {"propose_slots": True}, catalog=GENERIC)
    found = selection.to_dict()
    assert found["status"] == "optimal" and calculate(selection.design).passes
    assert {row["proposed_after"] for row in found["schedule"]} <= {"to-a", "to-b"}
    assert all(row["option"].startswith("round_") and row["estimate"] for row in found["schedule"])
    assert any("lined round duct" in note["message"] for note in found["notes"])


@pytest.mark.parametrize(
    "section, catalog, offered",
    [
        ({"diameter_mm": 125}, GENERIC, {"round"}),
        ({"diameter_mm": 125}, generic_splitters(), set()),
        ({"diameter_mm": 250}, GENERIC, {"round"}),
        ({"diameter_mm": 250}, generic_splitters(), {"splitter"}),
        ({"diameter_mm": 500}, GENERIC, {"round", "splitter"}),
        ({"width_mm": 400, "height_mm": 300}, GENERIC, {"splitter"}),
    ],
)
def test_the_shape_of_the_duct_decides_what_is_offered(section, catalog, offered):
    design = one_system(slot("S", space_mm={"width": 900, "height": 900}, **section), outlet("T", "office"))
    found = specify_slot(design, "S", catalog=catalog)
    assert {row["option"].split("_")[0] for row in found["candidates"]} == offered


def test_a_round_silencers_lining_takes_space():
    design = one_system(slot("S", space_mm={"height": 310}, diameter_mm=200), outlet("T", "office"))
    found = specify_slot(design, "S", catalog=generic_round_silencers())
    assert {row["option"].split("_")[1] for row in found["candidates"]} == {"50"}


def test_a_product_given_at_one_airflow_is_scaled_and_carries_it():
    product = option("rated", 40, 100, drop_pa=10, noise_db=10) | {"rated_flow_m3h": 900}
    unrated = option("unrated", 40, 50)
    design = one_system(slot("S", space_mm={}), outlet("T", "office"))
    selection = select_silencers(design, catalog=[product, unrated])
    (row,) = selection.to_dict()["schedule"]
    # 1800 m³/h is twice its airflow: four times the drop, and 55 lg 2 more noise.
    assert (row["option"], row["pressure_drop_pa"], row["generated_lw_db"][0]) == ("rated", 40, 26.6)
    assert selection.design["systems"][0]["elements"][1]["options"][0]["rated_flow_m3h"] == 900

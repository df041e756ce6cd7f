"""Flat spectra in a room without a room effect, so NC-35 is a limit of 32 dB, and NC-25 one of 21 dB."""

import pytest

from ductnoise.engine import DesignError, calculate
from ductnoise.engine.selection import select_silencers, specify_slot
from tests.engine.selection.networks import codes, one_system, option, outlet, selected, single, slot

NIGHT = {"id": "night", "name": "Night", "set": {"office": {"criterion": "NC-25"}}}
# A fan that is set stays as it is, so only the silencer feels the airflow.
BOOST = {"id": "boost", "name": "Boost", "flow_ratio": {"SA": 2}, "set": {"fan": {"lw_db": [60] * 8}}}


def in_cases(design, *cases):
    return design | {"cases": list(cases)}


def test_the_strictest_case_decides_and_is_named():
    design = single(option("short", 30, 100), option("long", 41, 300))
    assert selected(design)["choices"] == {"S": "short"}
    selection = select_silencers(in_cases(design, NIGHT))
    found = selection.to_dict()
    assert (found["status"], found["choices"], found["tightest_case"]) == ("optimal", {"S": "long"}, "night")
    assert calculate(selection.design).passes


@pytest.mark.parametrize(
    "own, slots, chosen", [(None, None, "quiet"), (3600, None, "noisy"), (None, 3600, "noisy")]
)
def test_self_noise_is_taken_at_each_cases_airflow(own, slots, chosen):
    # Twice the rated airflow adds 55 lg 2 = 16.6 dB.
    noisy = option("noisy", 40, 100, noise_db=25) | {"rated_flow_m3h": own}
    design = one_system(
        slot("S", noisy, option("quiet", 40, 300), rated_flow_m3h=slots), outlet("T", "office")
    )
    assert selected(in_cases(design, BOOST))["choices"] == {"S": chosen}


def test_a_budget_holds_in_every_case():
    design = single(option("tight", 40, 100, 30), option("free", 40, 300, 20), max_silencer_drop_pa=100)
    found = selected(in_cases(design, BOOST))
    assert (found["choices"], found["pressure_drop_pa"]) == ({"S": "free"}, 20)
    assert found["systems"]["SA"] == {"silencer_drop_pa": 80, "budget_pa": 100, "case": "boost"}
    relaxed = BOOST | {"set": BOOST["set"] | {"SA": {"max_silencer_drop_pa": 120}}}
    assert selected(in_cases(design, relaxed))["choices"] == {"S": "tight"}


def test_a_budget_that_only_a_case_breaks_names_it():
    (reason,) = selected(in_cases(single(option("a", 40, 100, 30), max_silencer_drop_pa=100), BOOST))[
        "reasons"
    ]
    assert reason["cases"] == ["boost"]
    assert reason["message"] == "SA (Boost): the pressure budget of 100 Pa is too tight; 120 Pa would do."


def test_a_room_that_only_a_case_fails_names_it():
    (reason,) = selected(in_cases(single(option("a", 30, 100)), BOOST, NIGHT))["reasons"]
    assert (reason["code"], reason["cases"]) == ("too_little_loss", ["night"])
    assert reason["message"].startswith("office (Night) is at best 9.0 dB over NC-25")


def test_cases_that_need_different_silencers_are_named_together():
    design = single(option("short", 30, 100), option("long", 45, 300, noise_db=18))
    (reason,) = selected(in_cases(design, NIGHT, BOOST))["reasons"]
    assert reason["cases"] == ["night", "boost"]
    assert reason["message"].endswith("The cases that conflict: Night, Boost.")


def test_slots_are_proposed_for_a_room_that_fails_only_in_a_case():
    design = in_cases(one_system(outlet("T", "office"), fan_db=30), NIGHT)
    found = selected(design, [option("a", 15, 100)], propose_slots=True)
    assert [row["proposed_after"] for row in found["schedule"]] == ["fan"]


def test_a_case_may_not_put_another_silencer_in_an_open_slot():
    swap = {"id": "swap", "name": "Swap", "set": {"S": {"chosen": "long"}}}
    design = in_cases(single(option("short", 30, 100), option("long", 41, 300)), swap)
    for attempt in (lambda: selected(design), lambda: specify_slot(design, "S")):
        with pytest.raises(DesignError, match="“Swap” overrides this") as refusal:
            attempt()
        assert (refusal.value.faults[0].at, refusal.value.faults[0].field) == ("S", "chosen")


def test_a_locked_slot_is_as_each_case_has_it():
    kept = slot("K", option("on", 20, 50), chosen="on", locked=True)
    design = one_system(
        kept, slot("S", option("short", 10, 100), option("long", 30, 300)), outlet("T", "office")
    )
    found = selected(in_cases(design, {"id": "bypass", "set": {"K": {"chosen": None}}}))
    assert (found["choices"], found["cost"]) == ({"S": "long"}, 300)
    assert "overridden" in codes(found["notes"])


def test_an_assessment_counts_whole_decibels_and_on_time():
    design = one_system(
        slot("S", option("a", 5, 100), option("b", 11, 300)), outlet("T", "outside"), fan_db=80
    )
    design["systems"][0]["elements"][-1].update(position_m=[0, 0, 2], room_effect_db=None)
    fence = {"id": "fence", "position_m": [10, 0, 2]}
    design["site"] = {"receivers": [fence]}
    bare_dba = calculate(design).to_dict()["receivers"]["fence"]["dba"]
    # With 5 dB of loss and a quarter of the time, 11 dB lower, this is 0.4 dB over a whole number.
    design["systems"][0]["elements"][0]["lw_db"] = [80 + 51.42 - bare_dba] * 8
    fence["assessment"] = {"method": "bs4142", "background_dba": 40}
    assert selected(design)["choices"] == {"S": "b"}
    design["systems"][0]["on_time_pct"] = 25
    assert selected(design)["choices"] == {"S": "a"}


def test_the_specification_takes_each_figure_from_its_own_case():
    design = in_cases(
        single(option("a", 35, 100, 10), option("b", 45, 200, 30), max_silencer_drop_pa=100), NIGHT, BOOST
    )
    found = specify_slot(design, "S")
    # At 8 kHz the night allows 21.05 dB, of which nine tenths is 20.6 dB. Boost allows 22.05 dB of self-noise,
    # which is 16.6 dB less as drawn.
    assert (found["required_loss_db"][7], found["loss_cases"][7]) == (39.5, "night")
    assert (found["allowed_noise_lw_db"][7], found["noise_cases"][7]) == (5.4, "boost")
    assert (found["allowed_drop_pa"], found["drop_case"]) == (pytest.approx(25), "boost")
    ranks = {row["option"]: (row["governing_case"], row["within_budget"]) for row in found["candidates"]}
    assert ranks == {"a": ("night", True), "b": ("night", False)}
    assert not any(row["passes"] for row in found["candidates"])

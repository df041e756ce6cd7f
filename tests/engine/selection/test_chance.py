import itertools

import pytest

from ductnoise.engine import DesignError, calculate
from ductnoise.engine.selection import _confidence, select_silencers
from tests.engine.selection.networks import (
    codes,
    one_system,
    option,
    outlet,
    random_building,
    room,
    selected,
    single,
    slot,
    slots_of,
    with_choices,
)

# Only 8 kHz is in doubt, by 4 dB, and NC-35 is 32 dB there. So 60 dB needs 28 dB of loss to pass, 28 + 0.52 × 4 =
# 30.1 dB to pass in 70 % of the draws, and 28 + 1.28 × 4 = 33.1 dB in 90 %.
DOUBT = [0] * 7 + [4]
RANGE = [option(f"loss-{loss}", loss, 10 * loss, drop_pa=loss) for loss in (26, 28, 29, 31, 32, 34, 38)]


def doubted(building, **settings):
    building["systems"][0]["elements"][0]["uncertainty_db"] = DOUBT
    return building | {"settings": {"default_uncertainty": False, **settings}}


def chances(building):
    found = calculate(building).sampled()["receivers"]
    return {name: each["pass_probability"] for name, each in found.items() if each["chance"]}


@pytest.mark.parametrize(("chance_pct", "loss"), [(70, 31), (90, 34)])
def test_the_cheapest_that_reaches_the_chance_is_proven_and_its_price_is_told(chance_pct, loss):
    selection = select_silencers(doubted(single(*RANGE)), {"chance_pct": chance_pct})
    found = selection.to_dict()
    assert (found["status"], found["choices"]) == ("optimal", {"S": f"loss-{loss}"})
    confidence = found["confidence"]
    assert (confidence["value_without"], confidence["extra"]) == (280, 10 * loss - 280)
    assert f"costs {10 * loss - 280} more" in confidence["price"]
    assert confidence["receivers"]["office"]["pass_probability"] == chances(selection.design)["office"]


def test_no_optimum_is_claimed_without_the_proof(monkeypatch):
    monkeypatch.setattr(_confidence, "_MOST_CHOICES_TO_PROVE", 1)
    found = selected(doubted(single(*RANGE)), chance_pct=90)
    assert (found["status"], found["cost"], found["lower_bound"]) == ("feasible", 340, 280)
    assert "not proven optimal" in found["summary"]


def test_the_safety_margin_still_holds_but_is_not_added():
    assert selected(doubted(single(*RANGE), safety_margin_db=3), chance_pct=90)["cost"] == 340
    found = selected(doubted(single(*RANGE), safety_margin_db=10), chance_pct=90)
    assert found["cost"] == 380
    assert "safety_margin_kept" in codes(found["notes"])


def test_every_alternative_and_objective_reaches_the_chance():
    options = [*RANGE, option("wide", 35, 900, drop_pa=5), option("wide but short", 29, 500, drop_pa=2)]
    found = selected(doubted(single(*options)), chance_pct=90, alternatives=True)
    assert [plan["choices"]["S"] for plan in (found, *found["alternatives"])] == ["loss-34", "wide"]
    found = selected(doubted(single(*options)), chance_pct=90, objective="pressure_drop")
    assert (found["choices"], found["confidence"]["extra"]) == ({"S": "wide"}, 3)


def test_a_room_that_cannot_reach_its_chance_is_named_and_may_have_its_own():
    noisy = outlet("T2", "studio", after="tee", generated_lw_db=[31] * 8, uncertainty_db=DOUBT)
    tee = {"id": "tee", "kind": "branch", "flow_noise": False}
    elements = slot("S", *RANGE, option("long", 50, 800)), tee, outlet("T1", "office"), noisy
    building = doubted(one_system(*elements, rooms=[room("office"), room("studio")]))
    found = select_silencers(building, {"chance_pct": 90}).to_dict(designs=True)
    assert found["status"] == "infeasible"
    assert chances(found["confidence"]["closest"]["design"])["office"] >= 0.9
    assert [reason["at"] for reason in found["reasons"]] == [["studio", "T2"]]
    # 31 dB against 32 with 4 dB of doubt passes in 60 % of the draws.
    assert found["confidence"]["receivers"]["studio"]["reached_pct"] in (55, 60)
    assert selected(building, chance_pct=90, chances_pct={"studio": 55})["feasible"]


@pytest.mark.parametrize(("outlet_db", "status"), [(31, "infeasible"), (10, "unknown")])
def test_an_aim_that_perfect_silencers_would_miss_is_proven_out_of_reach(monkeypatch, outlet_db, status):
    # An outlet of 31 dB passes in 60 % of the draws by itself. One of 10 dB leaves it to the silencers.
    monkeypatch.setattr(_confidence, "_MOST_CHOICES_TO_PROVE", 0)
    end = outlet("T", "office", generated_lw_db=[outlet_db] * 8, uncertainty_db=DOUBT)
    options = option("weak", 29, 100), *[option("long", 50, 800)] * (outlet_db == 31)
    found = selected(doubted(one_system(slot("S", *options), end, rooms=[room("office")])), chance_pct=90)
    assert found["status"] == status
    assert ("perfect silencers" in found["reasons"][0]["message"]) == (status == "infeasible")


def test_what_fails_the_calculation_itself_is_explained_as_ever():
    found = selected(doubted(single(RANGE[0])), chance_pct=90)
    assert (found["status"], found["confidence"]) == ("infeasible", None)
    assert "too_little_loss" in codes(found["reasons"])


@pytest.mark.parametrize(
    "request_", [{"chance_pct": 0.9}, {"chance_pct": 100}, {"chances_pct": {"nowhere": 80}}]
)
def test_an_impossible_aim_is_refused(request_):
    with pytest.raises(DesignError):
        selected(single(*RANGE), **request_)


def test_it_agrees_with_sampling_every_combination():
    building = random_building(13)  # one in which the chance costs something
    for system in building["systems"]:
        system.pop("max_silencer_drop_pa", None)
    priced = sorted(
        itertools.product(*([None, *each["options"]] for each in slots_of(building))),
        key=lambda choices: sum(each["cost"] for each in choices if each),
    )
    for choices in priced:
        chosen = with_choices(building, choices)
        if calculate(chosen).passes and min(chances(chosen).values()) >= 0.6:
            break
    found = selected(building, chance_pct=60)
    assert found["confidence"]["extra"] > 0
    assert (found["status"], found["cost"]) == ("optimal", sum(each["cost"] for each in choices if each))

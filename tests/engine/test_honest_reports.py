"""What is not known, not reached or not earned is said to be so."""

import pytest

from ductnoise.engine import calculate
from tests.engine.builders import design, duct, fan, flat, part, plain_end, room, silencer, warned

LARGE, SMALL = {"width_mm": 800, "height_mm": 500}, {"width_mm": 400, "height_mm": 250}


def with_budget(budget_pa, *silencers):
    raw = design(fan(), *silencers, plain_end())
    raw["systems"][0]["max_silencer_drop_pa"] = budget_pa
    return calculate(raw).to_dict()


def losses_of(name, *elements):
    detail = calculate(design(fan(**LARGE), duct(id="first"), *elements, plain_end())).detail("office")
    (block,) = (block for block in detail["sheet"][0]["blocks"] if block["id"] == name)
    return {row["method"]: row["values"] for row in block["rows"] if row["role"] == "loss"}


def test_a_budget_is_not_held_by_a_silencer_whose_drop_is_not_known():
    result = with_budget(5, part("silencer", "S-1", attenuation_db=flat(10)))

    assert result["elements"]["S-1"]["pressure_drop_pa"] is None
    assert result["systems"]["system"]["silencers_without_drop"] == ["S-1"]
    assert warned(result, "pressure_budget_unchecked") == {
        "system": "The budget is 5 Pa, and no drop is known for S-1."
    }


def test_a_budget_that_the_known_drops_break_is_broken_by_at_least_that():
    result = with_budget(20, silencer(), part("silencer", "S-1", attenuation_db=flat(10)))
    assert warned(result, "pressure_budget_exceeded") == {
        "system": "At least 30 Pa on one route, against 20 Pa."
    }


def test_a_budget_that_holds_draws_no_finding():
    assert not any("budget" in warning["code"] for warning in with_budget(30, silencer())["warnings"])


def test_a_room_that_nothing_reaches_is_not_said_to_meet_its_criterion():
    analysis = calculate(design(fan(20), plain_end(), rooms=[room(), room("store")])).analysis("store")
    (finding,) = (finding for finding in analysis["findings"] if finding["code"] == "silent_receiver")

    assert [each["status"] for each in analysis["receivers"].values()] == ["pass", "silent"]
    assert (analysis["detail"]["margin_db"], analysis["detail"]["sentence"]) == (
        None,
        "No sound reaches it yet.",
    )
    assert finding["advice"].startswith("It is not assessed")


@pytest.mark.parametrize("element", [part("transition", "change", **SMALL), duct(id="change", **SMALL)])
def test_a_change_of_section_that_earns_nothing_has_a_row_of_zeros(element):
    assert losses_of("change", element)["no_reflection"] == flat(0)


def test_there_is_no_such_row_where_it_earns_a_loss_or_nothing_changes():
    assert list(losses_of("change", part("transition", "change", abrupt=True, **SMALL))) == ["area_change"]
    assert "no_reflection" not in losses_of("same", duct(id="same"))
    assert "no_reflection" not in losses_of("next", part("transition"), duct(id="next", **SMALL))

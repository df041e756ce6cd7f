"""Several criteria for a room, and a neighbour's assessment. All figures are by hand."""

import pytest

from ductnoise.acoustics import assessments
from ductnoise.engine import calculate
from tests.engine.builders import design, room
from tests.engine.equipment import as_power, codes, in_case, near, refused, result

AT_1_KHZ = 4
TEN_METRES_DB = 27.982  # 10 lg(4π 10²/2)


def tone(level):
    return [level if band == AT_1_KHZ else -100 for band in range(8)]


def judged(lp_db, **criteria):
    raw = design(rooms=[room(**criteria)], sources=[as_power(id="plant", room="office", lw_db=lp_db)])
    office = result(raw)["receivers"]["office"]
    return office["margin_db"], office["passes"]


@pytest.mark.parametrize(
    ("criteria", "verdict"),
    [
        ([], (6, True)),
        (["33 dB LAeq"], (3, True)),
        (["55 dBC", "28 dBA"], (-2, False)),
        (["29 dBC"], (-1, False)),
    ],
)
def test_all_criteria_must_hold_and_the_margin_is_the_least(criteria, verdict):
    assert judged(tone(30), criterion="NC-35", criteria=criteria) == verdict  # NC-35 is 36 dB at 1 kHz


def test_an_unbalanced_spectrum_fails_a_neutral_criterion_whatever_its_margin():
    neutral = [45, 40, 35, 30, 25, 20, 15, 10]
    assert judged(neutral, criterion="RC-30(N)") == (5, True)
    assert judged([70, *neutral[1:]], criterion="RC-30(N)") == (5, False)
    assert judged([70, *neutral[1:]], criterion="RC-30") == (5, True)


@pytest.mark.parametrize(
    ("levels_db", "durations", "mean_db"),
    [
        ([45, 38], [20, 40], 41.7),
        ([50, 42], [10, 6], 48.4),
        ([0, -999], [25, 35], -3.8),
        ([46, 45], [3, 13], 45.2),
    ],
)
def test_levels_are_averaged_over_time_on_energy(levels_db, durations, mean_db):
    assert assessments.time_average_db(levels_db, durations=durations) == near(mean_db)


def neighbour(level, assessment, on_time_pct=100, **fields):
    plant = {"id": "plant", "room": "outside", "position_m": [0, 0, 1], "on_time_pct": on_time_pct}
    receiver = {"id": "house", "position_m": [10, 0, 1], "assessment": assessment}
    return design(
        sources=[plant | {"lw_db": tone(level + TEN_METRES_DB)}], site={"receivers": [receiver]}, **fields
    )


def house(raw, case=None):
    return result(raw, case)["receivers"]["house"]


BS_4142 = {"method": "bs4142", "background_dba": 34, "character_db": 5}


def test_bs_4142_rounds_the_specific_level_and_then_adds_the_character():
    found = house(neighbour(38, BS_4142, 100 / 3))  # 33.2 dB over the period
    assert [found["assessment"][key] for key in ("specific_dba", "rating_dba", "excess_db")] == [33, 38, 4]
    assert (found["margin_db"], found["passes"]) == (-4, False)


@pytest.mark.parametrize(("level", "margin_db"), [(33.45, -1), (33.55, -2)])
def test_the_margin_is_the_excess_allowed_less_the_excess_and_the_safety_margin(level, margin_db):
    raw = neighbour(level, BS_4142 | {"allowed_excess_db": 5}, settings={"safety_margin_db": 2})
    assert house(raw)["margin_db"] == margin_db


def test_on_time_counts_in_an_assessment_and_nowhere_else():
    raw = neighbour(38, BS_4142, 10)
    raw["site"]["receivers"].append({"id": "fence", "position_m": [-10, 0, 1], "criterion": "40 dBA"})
    raw["sources"].append(as_power(id="pump", room="office", lw_db=tone(30), on_time_pct=10))
    assert {name: found["dba"] for name, found in result(raw)["receivers"].items()} == near(
        {"house": 38, "fence": 38, "office": 30}
    )
    assert house(raw)["assessment"]["specific_dba"] == 28


@pytest.mark.parametrize("limit", [{"criterion": "35 dBA"}, {"criteria": ["35 dBA"]}])
def test_a_limit_beside_an_assessment_holds_against_the_running_level(limit):
    raw = neighbour(38, BS_4142 | {"background_dba": 50}, 10)
    raw["site"]["receivers"][0] |= limit
    assert (house(raw)["margin_db"], house(raw)["passes"]) == (-3, False)
    assert house(raw)["assessment"]["specific_dba"] == 28
    assert calculate(raw).detail("house")["assessments"][0]["status"] == "pass"


def test_plant_that_never_runs_in_the_period_passes_its_assessment():
    raw = neighbour(60, BS_4142, 0)
    assert house(raw)["passes"]
    assert calculate(raw).detail("house")["assessments"][0]["status"] == "silent"


def test_an_unused_field_of_an_assessment_is_named_by_its_label():
    raw = neighbour(30, {"method": "japan", "zone": "2", "period": "day", "background_dba": 40})
    assert any("“Background level LA90”" in each["message"] for each in result(raw)["warnings"])


def test_night_has_its_own_background_and_on_time():
    night = {"house": {"assessment": BS_4142 | {"background_dba": 25}}, "plant": {"on_time_pct": 50}}
    raw = in_case(neighbour(28, BS_4142), set=night)
    assert [house(raw, case)["margin_db"] for case in ("design", "night")] == [1, -5]
    assert house(raw)["case"] == "night"


@pytest.mark.parametrize(
    ("area", "day", "margin_db"),
    [
        ("general_residential", "working_day", 55 - 47),  # the sensitive hours add 1.9 dB
        ("general_residential", "sunday", 55 - 49),  # and 3.6 dB
        ("general_residential", "night", 40 - 45),
        ("mixed", "working_day", 60 - 45),
    ],
)
def test_ta_laerm_weights_the_sensitive_hours_only_where_people_live(area, day, margin_db):
    assert house(neighbour(45, {"method": "ta_laerm", "area": area, "day": day}))["margin_db"] == margin_db


def test_the_japanese_zones_give_no_credit_for_on_time():
    raw = neighbour(57, {"method": "japan", "zone": "4", "period": "night"}, 10)
    assert house(raw)["margin_db"] == -2
    assert "zone_limit_assumed" in codes(raw)


@pytest.mark.parametrize(
    ("assessment", "field"),
    [
        ({"method": "bs4142"}, "background_dba"),
        ({"method": "ta_laerm", "day": "night"}, "area"),
        ({"method": "japan", "zone": "1"}, "period"),
    ],
)
def test_an_unfinished_assessment_is_refused_at_its_field(assessment, field):
    assert refused(neighbour(40, assessment)) == [("house", f"assessment.{field}")]


def test_a_facade_behind_the_receiver_doubles_the_energy_and_is_queried_under_bs_4142():
    raw = neighbour(38, BS_4142)
    raw["site"]["receivers"][0]["facade_reflection"] = True
    assert house(raw)["dba"] == near(41.01)
    assert "assessment_not_free_field" in codes(raw)

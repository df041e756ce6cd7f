"""What the records say of operating cases, several criteria, crosstalk targets, voids and equipment."""

import json
import random
from pathlib import Path

import pytest

from ductnoise.engine import DesignError, UnknownCase, calculate, calculate_draft
from ductnoise.engine.report.frozen import Frozen, freeze
from tests.engine.builders import design, duct, fan, flat, part, plain_end, room, silencer, terminal, warned


def example(name):
    return json.loads(Path(f"ductnoise/examples/{name}.json").read_text("utf-8"))


def frozen(result):
    rows = {(kind, key): json.loads(json.dumps(content)) for kind, key, content in freeze(result)}
    return Frozen(lambda kind, key: rows.get((kind, key)))


def day_and_night(**fields):
    """Flat spectra of 40 and 30 dB are 47.0 and 37.0 dBA."""
    night = {"fan": {"lw_db": flat(30)}, "office": {"criterion": "35 dBA"}}
    cases = [{"id": "night", "name": "Night", "set": night}, {"id": "shut", "off": ["system"]}]
    return design(fan(40), plain_end(), rooms=[room(criterion="50 dBA")], **{"cases": cases, **fields})


def test_the_quieter_case_governs_if_its_margin_is_the_least():
    result = calculate(day_and_night())
    found = result.to_dict()
    margins = {key: case["receivers"]["office"]["margin_db"] for key, case in found["cases"].items()}
    assert margins == {"design": 3.0, "night": -2.0, "shut": None}
    assert found["receivers"]["office"] == found["cases"]["night"]["receivers"]["office"]
    assert found["elements"]["fan"]["generated_lw_db"] == pytest.approx(flat(40))
    assert not result.passes
    assert result.in_case("design").passes
    assert not warned(found, "silent_receiver")
    assert result.detail("office")["sentence"].startswith("2 dB over 35 dBA")
    assert result.detail("office", case="design")["sentence"].startswith("3 dB under 50 dBA")
    assert result.level_map("office")["limit"] == 35


def test_one_case_alone():
    found = calculate_draft(day_and_night(), "shut").analysis("office")
    assert "cases" not in found
    assert (found["detail"]["case"], found["detail"]["status"]) == ("shut", "silent")
    assert found["elements"]["outlet"]["flow_m3h"] == 0
    with pytest.raises(UnknownCase):
        calculate_draft(day_and_night(), "dusk")


def test_a_design_without_cases_names_none():
    found = calculate(day_and_night(cases=[])).to_dict()
    assert "cases" not in found
    assert found["receivers"]["office"]["case"] is None


def test_a_fault_of_one_case_names_it_and_spares_the_others():
    raw = day_and_night(cases=[{"id": "night", "set": {"fun": {"lw_db": flat(30)}}}])
    with pytest.raises(DesignError):
        calculate(raw)
    found = calculate_draft(raw).analysis()
    assert [fault["case"] for fault in found["faults"]] == ["night"]
    assert found["receivers"]["office"]["status"] == "incomplete"
    assert found["cases"]["design"]["receivers"]["office"]["status"] == "pass"
    assert calculate_draft(raw, "design").faults == []


def test_cases_that_cannot_be_read_give_no_result_in_place_of_the_drawn_one():
    raw = day_and_night(cases=[{"id": "night", "flow_ratio": {"system": "half"}}])
    found = calculate_draft(raw, "night").analysis()
    assert found["faults"]
    assert found["receivers"]["office"]["status"] == "incomplete"


def test_a_finding_is_told_once_and_names_its_cases_unless_it_arises_in_all():
    # 1,000 m³/h in 300 × 300 mm is 3.1 m/s; the last duct of an NC-35 room may have 4.45 m/s.
    ratios = {"night": 0.5, "high": 1.5, "boost": 2}
    cases = [{"id": name, "flow_ratio": {"system": ratio}} for name, ratio in ratios.items()]
    raw = design(fan(40, width_mm=300, height_mm=300), duct(), plain_end(count=1), cases=cases)
    raw["rooms"][0]["ear_height_m"] = 1
    findings = {each["code"]: each["places"] for each in calculate(raw).verdict()["findings"]}
    (fast,) = findings["duct_velocity"]
    assert fast["cases"] == ["high", "boost"]
    assert fast["message"].startswith("boost: 6.2 m/s")
    assert fast["message"].endswith("Also in: high.")
    assert [(place["at"], place["cases"]) for place in findings["unused_field"]] == [("office", [])]


def test_each_of_several_criteria_has_its_margin():
    # By hand, a flat 40 dB is 47.0 dBA and 48.5 dBC.
    rooms = [room(criterion="50 dB LAeq", criteria=["48 dBC"])]
    result = calculate(design(fan(40), plain_end(), rooms=rooms))
    found = result.detail("office")
    assert [tuple(each.values()) for each in found["criteria"]] == [
        ("50 dB LAeq", "47.0 dB LAeq", 3.0, False),
        ("48 dBC", "48.5 dBC", -0.5, True),
    ]
    assert found["sentence"].startswith("0.5 dB over 48 dBC")
    grid = result.level_map("office")
    assert (grid["quantity"], grid["values"][0][0]) == ("dBC", 48.5)


def test_an_unbalanced_spectrum_fails_and_says_why():
    rumble = fan(lw_db=[70, 45, 40, 35, 30, 25, 20, 15])
    result = calculate(design(rumble, plain_end(), rooms=[room(criterion="RC-40(N)")]))
    found = result.detail("office")
    assert (found["status"], found["unbalanced"], found["margin_db"]) == ("fail", True, 10)
    assert found["sentence"].startswith("Fails because the spectrum is not neutral: RC-30(LF)")
    assert not result.passes
    assert not warned(result.to_dict(), "rc_not_neutral")


def test_a_crosstalk_target_is_a_receiver_rated_by_its_level_difference():
    size = {"diameter_mm": 200, "after": "tee", "flow_m3h": 100, "flow_noise": False}
    path = part("crosstalk", "talk", to="b", target={"level_difference_db": 60}, **{"from": "a"})
    ends = [terminal(f"to-{name}", room=name, **size) for name in "ab"]
    raw = design(
        fan(20, diameter_mm=200), part("branch", "tee"), *ends, rooms=[room("a"), room("b")], paths=[path]
    )
    result = calculate(raw)
    found, (pair,) = result.detail("talk"), result.to_dict()["between_rooms"]
    least_db = min(pair["level_difference_db"])
    assert (found["kind"], found["nc"], found["rating_label"]) == ("crosstalk", None, f"D = {least_db} dB")
    assert found["margin_db"] == pytest.approx(least_db - 60)
    assert "short of D ≥ 60 dB" in found["sentence"]


def test_a_shared_voids_ceiling_has_the_level_difference_that_it_has_alone():
    def pairs(**placed):
        sources = [{"id": name, "room": "void", "lw_db": flat(60), **placed} for name in ("one", "two")]
        paths = [part("ceiling", f"to-{to}", to=to, effect_db=flat(20), **{"from": "void"}) for to in "ab"]
        rooms = [room("void", criterion=None), room("a"), room("b")]
        result = calculate(design(rooms=rooms, sources=sources, paths=paths))
        assert result.verdict()["receivers"]["void"]["is_helper"]
        assert result.particulars()["between_rooms"] == []
        assert not warned(result.to_dict(), "no_criterion")
        return [
            (pair["is_helper"], pair["level_difference_db"]) for pair in result.to_dict()["between_rooms"]
        ]

    assert pairs(above="a") == pairs()


def test_the_silencer_schedule_gives_the_cases_that_differ():
    unit = silencer(generated_lw_db=flat(50), rated_flow_m3h=500)
    cases = [{"id": "same"}, {"id": "half", "flow_ratio": {"system": 0.5}}]
    (line,) = calculate(design(fan(diameter_mm=400), unit, plain_end(), cases=cases)).schedule()
    assert (line["pressure_drop_pa"], line["estimated"], line["governing_case"]) == (120, False, "design")
    assert list(line["cases"]) == ["half"]
    assert (line["cases"]["half"]["pressure_drop_pa"], line["cases"]["half"]["self_noise_lw_db"]) == (
        30,
        flat(50),
    )


def test_alike_fan_coils_share_a_line_with_a_duty_for_each_speed():
    speeds = [{"speed": name, "casing_lw_db": flat(level)} for name, level in (("low", 30), ("high", 45))]
    unit = {"room": "office", "mounting": "exposed", "speed": "high", "ratings": speeds, "distance_m": 2}
    cases = [
        {"id": "night", "set": {name: {"speed": "low"} for name in "ab"}},
        {"id": "empty", "off": ["a", "b"]},
    ]
    (line,) = calculate(
        design(sources=[part("fan_coil", name, **unit) for name in "ab"], cases=cases)
    ).equipment()
    assert (line["ids"], line["worst_room"]["case"]) == (["a", "b"], "design")
    assert [
        (d["cases"], d["speed"], d["is_off"], [s["lw_db"] for s in d["sound"]]) for d in line["duties"]
    ] == [
        (["design"], "high", False, [flat(45)]),
        (["night"], "low", False, [flat(30)]),
        (["empty"], None, True, []),
    ]


def test_a_box_has_its_catalogue_nc_beside_the_real_rating():
    # The worked example of AHRI 885's appendix E: this radiated power is NC-32.
    spectra = {"discharge_lw_db": flat(50), "radiated_lw_db": [None, 64, 60, 57, 58, 55, 52, None]}
    ratings = [{"flow_m3h": 1000, "pressure_pa": 250, **spectra}]
    box = part("vav", ratings=ratings, pressure_drop_pa=250, casing_room="office")
    result = calculate(design(fan(40, diameter_mm=300), box, plain_end()))
    ((duty,),) = (line["duties"] for line in result.equipment())
    assert duty["catalogue_nc"]["radiated"] == "NC-32"
    assert duty["sound"][1]["lw_db"][1:4] == [62, 59, 57]  # less the environmental adjustment
    assert result.analysis()["elements"]["vav"]["catalogue_nc"] == duty["catalogue_nc"]
    assert result.equipment()[0]["worst_room"]["rating_label"] == result.detail("office")["rating_label"]


@pytest.mark.parametrize("name", ["hotel", "vav-floor"])
def test_data_sheets_raise_no_false_findings(name):
    result = calculate(example(name))
    codes = {each["code"] for each in result.verdict()["findings"]}
    assert not codes & {
        "fan_estimated",
        "no_criterion",
        "neck_velocity",
        "rated_flow_differs",
        "unused_field",
    }
    statuses = {item["key"]: item["status"] for item in result.checklist()}
    assert statuses["A1"] == "given"
    assert "missing" not in (statuses["A8"], statuses["A9"], statuses["A10"], statuses["B5"])


def test_a_revision_answers_for_every_case():
    result = calculate(example("hotel"))
    kept = frozen(result)
    assert kept.records.has_all_sheets()
    assert kept.verdict("ja") == result.verdict("ja")
    assert kept.particulars("en", "us") == result.particulars("en", "us")
    document = list(kept.details(all_cases=True))
    assert document == list(result.details(all_cases=True))
    assert kept.detail("house", case="day") == result.detail("house", case="day")
    numbers = [section["number"] for detail in document for section in detail["sheet"]]
    assert numbers == list(range(1, len(numbers) + 1))
    for detail in document:
        total = next(row for row in detail["sheet"][-1]["blocks"][0]["rows"] if row["role"] == "total")
        assert total["values"] == detail["lp_db"]


def test_a_revision_with_too_many_sheets_keeps_the_governing_ones(monkeypatch):
    monkeypatch.setattr("ductnoise.engine.report.frozen._MOST_FURTHER_SHEETS", 1)
    kept = frozen(calculate(day_and_night()))
    assert not kept.records.has_all_sheets()
    assert [detail["case"] for detail in kept.details(all_cases=True)] == ["night"]
    with pytest.raises(KeyError):
        kept.detail("office", case="design")


def neighbour(assessment, *sources):
    """Each source is (its level in dBA at the receiver, its on-time)."""

    def raw(levels_db):
        plant = [
            {
                "id": f"s{k}",
                "room": "outside",
                "lw_db": flat(level),
                "position_m": [0, 0, 1],
                "on_time_pct": on,
            }
            for k, (level, (_, on)) in enumerate(zip(levels_db, sources, strict=True))
        ]
        receiver = {"id": "house", "position_m": [20, 0, 1], "assessment": assessment}
        return design(sources=plant, site={"receivers": [receiver]})

    trial = raw([80] * len(sources))
    trial["sources"] = [trial["sources"][0] | {"on_time_pct": 100}]
    loss_db = 80 - calculate(trial).to_dict()["receivers"]["house"]["dba"]
    return calculate(raw([level + loss_db for level, _ in sources])).detail("house")


def working(detail):
    (table,) = detail["assessments"]
    return {row["key"]: row["value"] for row in table["rows"]}


def test_bs_4142():
    # By hand: 38 dB for 5 of 15 minutes is 33.2 dB; with 5 dB for character, 38; the background is 34.
    found = neighbour({"method": "bs4142", "background_dba": 34, "character_db": 5}, (38, 100 / 3))
    assert found["assessment"] == {"specific_dba": 33, "rating_dba": 38, "excess_db": 4}
    assert list(working(found).values()) == [
        *("38.0 dB", "−4.8 dB", "33 dB", "+5 dB", "38 dB", "34 dB", "+4 dB"),
        *("Between low and adverse impact", "0 dB", "−4 dB"),
    ]
    (source,) = found["assessments"][0]["sources"]
    assert (source["dba"], source["on_time_pct"], source["reduction_db"]) == (38, 33.3, 4)
    assert "only as quoted" in found["assessments"][0]["note"]


def test_ta_laerm_adds_the_sensitive_hours():
    # Steady running adds 1.9 dB on a working day; the limit of a purely residential area is 50 dB.
    found = neighbour({"method": "ta_laerm", "area": "purely_residential", "day": "working_day"}, (49, 100))
    assert found["assessment"] == {"specific_dba": 49, "rating_dba": 51, "excess_db": 1}
    assert working(found)["sensitive_hours"] == "+1.9 dB"
    assert found["assessments"][0]["sources"][0]["reduction_db"] == 1.0  # 0.93, rounded up


def test_a_japanese_zone_gives_no_credit_for_on_time():
    found = neighbour({"method": "japan", "zone": "1", "period": "night"}, (43, 10))
    assert found["assessment"] == {"specific_dba": 43, "rating_dba": 43, "excess_db": 3}
    assert found["assessments"][0]["sources"][0]["on_time_pct"] is None


@pytest.mark.parametrize("seed", range(8))
def test_the_reductions_are_just_enough(seed):
    dice = random.Random(seed)
    sources = [(50, 100), *((dice.uniform(0, 50), dice.uniform(10, 100)) for _ in range(5))]
    assessment = {"method": "bs4142", "background_dba": dice.randint(20, 45), "character_db": 3}
    (table,) = neighbour(assessment, *sources)["assessments"]
    cuts_db = {each["source"]: each["reduction_db"] for each in table["sources"]}
    quieter = [(level - cuts_db.get(f"s{k}", 0), on) for k, (level, on) in enumerate(sources)]
    assert neighbour(assessment, *quieter)["margin_db"] == 0

import copy
import json
from importlib.resources import files

import pytest

from ductnoise.engine import calculate
from ductnoise.engine.report import treatment as module
from ductnoise.engine.report.treatment import treatment, without
from ductnoise.engine.report.treatment_trials import Trials
from ductnoise.engine.report.wording import worded
from ductnoise.engine.solve.solution import solve_design
from tests.engine.random_designs import random_design


def example(name):
    return json.loads((files("ductnoise") / "examples" / f"{name}.json").read_text("utf-8"))


def by_case(design):
    verdict = calculate(design).verdict()
    return {key: each["receivers"] for key, each in (verdict.get("cases") or {"design": verdict}).items()}


def test_before_is_the_design_with_its_treatment_taken_out_by_hand():
    design = example("office")
    bare = copy.deepcopy(design)
    for element in (each for system in bare["systems"] for each in system["elements"]):
        if element["kind"] == "silencer":
            element["attenuation_db"] = [0] * 8
            del element["generated_lw_db"]
        element.pop("lining_mm", None)
        if element.pop("lining_absorption", None):
            element["lining_mm"] = 0
    found = treatment(design)
    assert design == example("office")
    assert [each["id"] for each in found["measures"]] == [
        "SIL-1",
        "SIL-2",
        "CH-1",
        "SD-4",
        "SD-7",
        "RD-3",
        "RD-4",
    ]
    for key, expected in by_case(bare)["design"].items():
        assert found["untreated"]["design"][key]["lp_db"] == expected["lp_db"]


@pytest.mark.parametrize("name", ["office", "hall", "hotel", "vav-floor", "five-routes"])
def test_each_measure_is_needed_where_the_design_fails_when_calculated_without_it(name):
    design = example(name)
    treated = by_case(design)
    for measure in treatment(design)["measures"]:
        expected = {}
        for case, receivers in by_case(without(design, [measure])).items():
            for key, then in receivers.items():
                now = treated[case][key]
                if then["status"] == "fail" and (
                    now["passes"] or now["margin_db"] - then["margin_db"] > 0.49
                ):
                    expected.setdefault(case, []).append(key)
        assert measure["needed_by"] == expected, measure["id"]


def test_lagging_and_a_slot_are_taken_out_in_every_case():
    passes = {"room": "room", "sheet_mm": 0.8}
    option = {"id": "a", "attenuation_db": [10] * 8, "length_m": 1.2}
    elements = [
        {"id": "F", "kind": "fan", "width_mm": 600, "height_mm": 400, "lw_db": [95] * 8},
        {"id": "S", "kind": "silencer", "options": [option], "chosen": "a"},
        {
            "id": "D",
            "kind": "duct",
            "length_m": 5,
            "flow_noise": False,
            "passes": passes | {"lagging_db": [7] * 8},
        },
        {"id": "T", "kind": "terminal", "room": "far", "flow_m3h": 500, "flow_noise": False},
    ]
    size = {"length_m": 6, "width_m": 5, "height_m": 3, "absorption": 0.2}
    design = {
        "format": "ductnoise/1",
        "name": "Lagged",
        "systems": [{"id": "SA", "airflow": "supply", "elements": elements}],
        "rooms": [{"id": "room", "criterion": "NC-20", **size}, {"id": "far", **size}],
        "cases": [{"id": "night", "set": {"D": {"passes": passes | {"lagging_db": [3] * 8}}}}],
    }
    found, treated = treatment(design), by_case(design)
    for case, loss_db in (("design", 10 + 7), ("night", 10 + 3)):
        before, after = (each[case]["room"]["lp_db"][2] for each in (found["untreated"], treated))
        assert before - after == pytest.approx(loss_db, abs=0.15)
    silencer, lagging = worded(found["measures"], "en", "us")
    assert (silencer["where"], silencer["loss_db"]) == ("SA, after F", [10] * 8)
    assert "3.94 ft long" in silencer["what"] or "3.9 ft long" in silencer["what"]
    assert (lagging["kind"], lagging["needed_by"]) == ("lagging", {"design": ["room"], "night": ["room"]})


def test_what_there_was_no_time_to_try_is_unknown_and_not_unneeded(monkeypatch):
    monkeypatch.setattr(module, "_MOST_WORK", 1)
    first, *others = treatment(example("office"))["measures"]
    assert first["needed_by"] == {"design": ["boardroom"]}
    assert [each["needed_by"] for each in others] == [None] * 6


@pytest.mark.parametrize("name", ["office", "hall", "hotel", "vav-floor", "five-routes", *range(8)])
def test_a_trial_gives_the_levels_of_the_design_calculated_without_that_measure(name):
    design = example(name) if isinstance(name, str) else random_design(name)
    measures = [each for each in treatment(design)["measures"] if each["kind"] != "lagging"]
    treated, bare = solve_design(design), solve_design(without(design, measures))
    trials = Trials(treated, bare, {each["id"] for each in measures})
    for measure in measures:
        expected = solve_design(without(design, [measure])).verdicts.lp_db
        assert trials.without(measure["id"]).lp_db == pytest.approx(expected, abs=1e-6), measure["id"]


def test_a_silencer_between_rooms_without_a_crosstalk_target_is_marked():
    # The hotel checks 101 against 102 only, so every runout has an unchecked pair with 103.
    marked = {each["id"] for each in treatment(example("hotel"))["measures"] if each["crosstalk_unchecked"]}
    assert marked == {f"{side}-{room}" for side in ("XA-SA", "XA-EX", "RG") for room in (101, 102, 103)}

"""What keeps one design from taking minutes or gigabytes. benchmarks/limits.py tries the real sizes."""

import pytest

from benchmarks import heavy_designs
from ductnoise.engine import calculate, calculate_draft
from ductnoise.engine.build.paths import crosstalk
from ductnoise.engine.read import validation
from ductnoise.engine.read.faults import MAX_SUGGESTIONS
from ductnoise.engine.time_limit import OutOfTime, time_limit


def messages(design):
    return [str(fault.message) for fault in calculate_draft(design).faults]


@pytest.mark.parametrize(
    ("design", "complaint"),
    [
        (heavy_designs.windows(41, 2), "at most 40 different pairs of windows"),
        (heavy_designs.site(101, 100, 0), "at most 10,000 pairs of a source and a receiver"),
    ],
    ids=["windows", "site"],
)
def test_too_much_work_is_refused_before_it_starts(design, complaint):
    assert complaint in messages(design)[0]


def test_crosstalk_is_refused_from_the_path_that_passes_the_limit(monkeypatch):
    # 400 routes a path, of 23 elements on average: both terminals, and 21 branches.
    monkeypatch.setattr(crosstalk, "MAX_STEPS", 400 * 23)
    faults = calculate_draft(heavy_designs.crosstalk(3, 40)).faults
    assert [(fault.at, fault.code) for fault in faults] == [("x1", "too_many"), ("x2", "too_many")]


def test_a_flood_of_wrong_values_is_one_fault(design, monkeypatch):
    monkeypatch.setattr(validation, "_MAX_ERRORS", 5)
    design["rooms"][0]["listeners_m"] = [["", "", ""]] * 2
    assert messages(design) == ["More than 5 values are wrong or missing."]


def test_only_the_first_misspelt_rooms_get_a_suggestion(design):
    design["sources"] = [{"id": f"s{n}", "room": f"office{n}", "lw_db": [50] * 8} for n in range(60)]
    said = messages(design)
    assert (len(said), sum("Did you mean" in each for each in said)) == (60, MAX_SUGGESTIONS)


def test_a_time_limit_stops_only_the_calculations_within_it():
    design = heavy_designs.site(1, 1, 0)
    with time_limit(0), pytest.raises(OutOfTime):
        calculate(design)
    assert calculate(design).to_dict()["receivers"]["p0"]["dba"] > 0

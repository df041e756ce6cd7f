"""Measurements beside predictions. The check values are worked by hand from ISO/DIS 16032:2023 and ISO 1996-2."""

import math
import random

import numpy as np
import pytest

from ductnoise.acoustics import measuring
from ductnoise.engine import DesignError, calculate, calculate_draft
from ductnoise.engine.report.frozen import Frozen, freeze
from tests.engine.builders import design, fan, flat, plain_end, room, terminal

NC_35 = [60, 52, 45, 40, 36, 34, 33, 32]
QUIET = [level - 5 for level in NC_35]


def survey(*readings, **fields):
    return {"id": "survey", "readings_db": list(readings), **fields}


def office(*measurements, level=30, end=None, cases=(), settings=None, **fields):
    """The prediction is `level` in every band."""
    rooms = [room(measurements=list(measurements), **fields)]
    return design(fan(level), end or plain_end(), rooms=rooms, cases=list(cases), settings=settings or {})


def measured(*measurements, **fields):
    return calculate(office(*measurements, **fields)).commissioning()["measurements"][0]


def with_band(spectrum, band, level):
    return [level if k == band else each for k, each in enumerate(spectrum)]


def test_the_worked_example_is_averaged_corrected_and_standardised():
    readings, size = [flat(42), flat(39), flat(40)], {"length_m": 5, "width_m": 4, "height_m": 3}
    assert measured(survey(*readings))["lp_db"] == flat(40.5)
    given = {"background_db": flat(34), "reverberation_s": 0.8}
    assert measured(survey(*readings, **given))["rated_db"] == flat(39.4)
    # 8 kHz is never standardised.
    assert measured(survey(*readings, **given, standardise="time"))["rated_db"] == [*[37.4] * 7, 39.4]
    normalised = measured(survey(*readings, **given, standardise="absorption"), **size)
    assert normalised["rated_db"] == [*[40.2] * 7, 39.4]
    assert normalised["residual_db"] == flat(9.4)


@pytest.mark.parametrize(
    ("rule", "excess_db", "correction_db", "is_limit"),
    [
        ("iso16032", 4, 2.20, False),
        ("iso16032", 6, 1.26, False),
        ("iso16032", 9.9, 0.47, False),
        ("iso16032", 9.96, 0, False),
        ("iso16032", 3.96, 2.23, False),
        ("iso16032", 3.9, 2.2, True),
        ("iso16032", -5, 2.2, True),
        ("iso1996", 3, 0, True),
        ("iso1996", 3.1, 2.92, False),
        ("iso1996", 15, 0.14, False),
        ("jis_z8731", 3.9, 0, True),
        ("none", 1, 0, False),
    ],
)
def test_the_background_is_taken_off_by_the_rule_chosen(rule, excess_db, correction_db, is_limit):
    level, limit = measuring.without_background(50, background_db=50 - excess_db, rule=rule)
    assert (50 - level, limit) == (pytest.approx(correction_db, abs=0.006), is_limit)


@pytest.mark.parametrize(
    ("hz", "levels", "is_tone", "by_ansi"),
    [
        (1000, [40, 46, 41], True, True),
        (1000, [40, 46, 42], False, True),
        (250, [40, 47, 40], False, False),
        (250, [40.1, 48.1, 40.1], True, True),
        (125, [40, 54.9, 40], False, False),
        (125, [40, 55, 40], True, True),
    ],
)
def test_a_tone_exceeds_both_neighbours_or_by_ansi_their_mean(hz, levels, is_tone, by_ansi):
    thirds, at = [40] * 24, measuring.THIRDS_HZ.index(hz)
    thirds[at - 1 : at + 2] = levels
    assert [tone["band_hz"] for tone in measured(survey(thirds))["tones"]] == [hz] * is_tone
    assert [tone["band_hz"] for tone in measured(survey(thirds))["ansi_tones"]] == [hz] * by_ansi


def test_octaves_cannot_be_tested_for_tones_and_a_tone_without_the_plant_is_marked():
    assert measured(survey(flat(40)))["tones"] is None
    hum = with_band([20] * 24, 13, 30)
    assert measured(survey(hum, background_db=hum))["tones"][0]["in_background"]


@pytest.mark.parametrize(
    ("reading", "background", "status", "label"),
    [
        (NC_35, flat(0), "pass", "NC-35"),
        (with_band(QUIET, 2, 50), flat(0), "fail", "NC-40"),
        (with_band(QUIET, 2, 47.2), with_band(flat(0), 2, 46), "pass", "≤NC-35"),
        (with_band(QUIET, 2, 52.2), with_band(flat(0), 2, 51), "inconclusive", "≤NC-40"),
        (with_band(with_band(QUIET, 0, 64), 2, 56.2), with_band(flat(0), 2, 55), "fail", "≤NC-45"),
        (with_band(NC_35, 7, None), flat(0), "inconclusive", "≥NC-35"),
        (with_band(with_band(QUIET, 2, 50), 7, None), flat(0), "fail", "≥NC-40"),
    ],
)
def test_only_what_is_surely_the_plants_fails_and_what_is_unknown_never_passes(
    reading, background, status, label
):
    found = measured(survey(reading, background_db=background), settings={"safety_margin_db": 3})
    assert (found["status"], found["rating_label"]) == (status, label)


@pytest.mark.parametrize("criterion", ["NC-35", "NR-30", "RC-30", "RC-35(N)", "40 dBA", "58 dBC"])
def test_a_verdict_holds_whatever_lies_under_the_upper_limits(criterion):
    draw, statuses = random.Random(criterion), set()
    for _ in range(25):
        shift = draw.uniform(-12, 4)
        reading = [round(level + shift + draw.uniform(-2, 2), 1) for level in NC_35]
        background = [level - draw.choice([1, 6, 20, 20, 20, 20]) for level in reading]
        found = measured(survey(reading, background_db=background), criterion=criterion)
        true = [
            lp - draw.uniform(0, 30) * limit
            for lp, limit in zip(found["lp_db"], found["upper_limit"], strict=True)
        ]
        statuses.add(found["status"])
        assert found["status"] in ("inconclusive", measured(survey(true), criterion=criterion)["status"])
    assert len(statuses) > 1


def test_a_measurement_changes_no_prediction_and_meets_the_plant_alone():
    other_noise = {"background_lp_db": flat(30)}
    before = calculate(office(**other_noise)).to_dict()["receivers"]["office"]
    after = calculate(office(survey(flat(36)), **other_noise)).to_dict()["receivers"]["office"]
    assert after.pop("measurements")["survey"]["residual_db"] == pytest.approx(flat(6))
    assert after == before


def test_each_measurement_meets_the_prediction_and_the_criterion_of_its_own_case():
    night = {"id": "night", "set": {"fan": {"lw_db": flat(20)}, "office": {"criterion": "NC-20"}}}
    both = office(survey(flat(31)), survey(flat(31), id="late", case="night"), cases=[night])
    found = calculate(both).to_dict()["receivers"]["office"]["measurements"]
    assert [(round(each["residual_db"][0]), each["status"]) for each in found.values()] == [
        (1, "pass"),
        (11, "fail"),
    ]


def test_only_the_reverberant_part_is_carried_to_the_room_as_designed():
    # A = 4 × 0.2 × 60.3 m² and R = 60.3 m². At this distance Q/(4πr²) = 4/R, so half the energy is reverberant.
    distance_m = math.sqrt(2 * 60.3 / (16 * math.pi))
    end = terminal(end_reflection="none", flow_noise=False, distance_m=distance_m)
    designed_s = 0.161 * 194.4 / 48.24
    bare = survey(flat(40), reverberation_s=3 * designed_s, standardise="design")
    found = measured(bare, end=end)
    assert found["compared_db"] == flat(37.0)  # 0.5 + 0.5 × 3 is twice the energy
    far = measured(survey(flat(40), compare_with="reverberant"), end=end)
    assert np.subtract(found["predicted_db"], far["predicted_db"]) == pytest.approx(flat(3), abs=0.11)


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"case": "gone"}, "case"),
        ({"readings_db": []}, "readings_db"),
        ({"standardise": "time"}, "reverberation_s"),
        ({"positions": ["a", "b"]}, "positions"),
    ],
)
def test_an_unfinished_measurement_is_a_fault_that_leaves_the_prediction(fields, field):
    draft = calculate_draft(office(survey(flat(40)) | fields, survey(flat(31), id="good")))
    assert [(fault.at, fault.field) for fault in draft.faults] == [("office", f"measurements.0.{field}")]
    assert draft.analysis()["receivers"]["office"]["lp_db"] == flat(30)
    assert [each["id"] for each in draft.commissioning()["measurements"]] == ["good"]


@pytest.mark.parametrize(
    ("fields", "words"), [({"readings_db": [[40] * 7]}, "8 octaves"), ({"date": "2025-02-30"}, "not a date")]
)
def test_what_cannot_be_a_measurement_is_refused(fields, words):
    with pytest.raises(DesignError, match=words):
        calculate(office(survey(flat(40)) | fields))


def test_the_projects_error_leaves_out_upper_limits():
    masked = survey(flat(50), id="c", background_db=with_band(flat(0), 7, 49))
    errors = calculate(office(survey(flat(32)), survey(flat(38), id="b"), masked)).commissioning()["errors"]
    # Of 2, 8 and 20 the mean is 10 and the deviation √84; of 2 and 8, 5 and √18.
    assert errors == {"count": [*[3] * 7, 2], "mean_db": [*[10] * 7, 5], "spread_db": [*[9.2] * 7, 4.2]}


def test_a_residual_counts_beyond_twice_both_uncertainties():
    sure = office(survey([35, 35, 35, 35, 35, 34.4, 25, 30]), effect_uncertainty_db=0)
    sure["systems"][0]["elements"][0]["uncertainty_db"] = 2
    found = calculate(sure).commissioning()["measurements"][0]
    assert found["tolerance_db"] == [5.5, 5.5, 5.0, 4.7, 4.5, 4.5, 4.5, 4.5]  # 2 √(2² + u²)
    assert found["significant"][3:] == [True, True, False, True, False]


def test_scattered_readings_ask_for_more():
    assert any("asks for 6" in each for each in measured(survey(flat(40), flat(42), flat(44)))["remarks"])


def test_a_site_receiver_is_measured_and_a_revision_keeps_it():
    neighbour = {
        "id": "house",
        "position_m": [20, 0, 1.5],
        "criterion": "45 dBA",
        "measurements": [survey(flat(40))],
    }
    chiller = {"id": "chiller", "room": "outside", "lw_db": flat(70), "position_m": [0, 0, 1]}
    result = calculate(design(sources=[chiller], site={"receivers": [neighbour]}))
    found = result.commissioning("ja")
    assert (found["measurements"][0]["rating_label"], found["measurements"][0]["status"]) == (
        "47.0 dBA",
        "fail",
    )
    assert [each["id"] for each in found["unmeasured"]] == ["office"]
    rows = {(kind, key): content for kind, key, content in freeze(result)}
    assert Frozen(lambda *key: rows.get(key)).commissioning("ja") == found

"""A route's sheet, against hand calculations and against the engine's own result."""

import copy
import math

import numpy as np
import pytest

from ductnoise.engine import calculate
from ductnoise.engine.report.routes import route_sheets
from ductnoise.engine.report.routes_lines import heading, route_lines, shared_sheets
from ductnoise.engine.report.routes_tracing import power_of
from ductnoise.engine.report.wording import worded
from tests.engine.builders import design, fan, flat, part, plain_end, room, silencer
from tests.engine.random_designs import random_design
from tests.engine.random_equipment import random_equipped_design
from tests.engine.test_frozen import reader, stored

NC_35 = np.array([60, 52, 45, 40, 36, 34, 33, 32])


def sheets_of(raw, **options):
    return list(route_sheets(calculate(raw).records, **options))


def added(*levels):
    return 10 * math.log10(sum(10 ** (level / 10) for level in levels))


def near(level, within=0.05):
    return pytest.approx(flat(level) if np.isscalar(level) else list(level), abs=within)


def given(id, loss, noise=None):
    return part(
        "custom", id, attenuation_db=flat(loss), **({"generated_lw_db": flat(noise)} if noise else {})
    )


def noisy_line(**fields):
    """80 dB, a loss of 5 that makes 70, a silencer of 30 that makes 38, a loss of 3 that makes 31, and 10 in the room."""
    elements = [given("before", 5, 70), silencer(30, generated_lw_db=flat(38)), given("after", 3, 31)]
    radio = {"id": "radio", "room": "office", "lw_db": flat(30), "room_effect_db": flat(10)}
    return design(fan(80), *elements, plain_end(room_effect_db=flat(10)), sources=[radio], **fields)


def long_line(count=60):
    ducts = [part("duct", f"D-{k}", length_m=0.37) for k in range(count - 3)]
    start = fan(90, width_mm=500, height_mm=400)
    return design(start, *ducts[:20], silencer(40), *ducts[20:], plain_end(flow_m3h=5000))


def test_regenerated_noise_loses_only_what_follows_it():
    (sheet,) = sheets_of(noisy_line())
    assert [step["role"] for step in sheet["steps"]][:4] == ["source", "natural", "silencer", "natural"]
    assert sheet["natural_db"] == near(5 + 3)
    assert sheet["others_db"] == near(30 - 10)
    before, after = sheet["before"], sheet["after"]
    assert before["source_db"] == near(80 - 8 - 10)
    assert before["upstream_db"] == near(70 - 3 - 10)  # and no self-noise, since there is no silencer yet
    assert before["downstream_db"] == after["downstream_db"] == near(31 - 10)
    assert after["source_db"] == near(62 - 30)
    assert after["upstream_db"] == near(added(57 - 30, 38 - 3 - 10))
    assert after["total_db"] == near(added(32, 27, 25, 21, 20))
    assert sheet["required_db"] == near(np.maximum(added(62, 57, 21, 20) - NC_35, 0))
    left_db = 10 * np.log10(10 ** (NC_35 / 10) - 10**2.1 - 10**2)
    assert sheet["required_of_silencers_db"] == near(np.maximum(added(62, 57) - left_db, 0))


def test_no_silencer_is_enough_where_the_noise_after_it_exceeds_the_criterion():
    (sheet,) = sheets_of(design(fan(80), silencer(50), given("damper", 0, 42), plain_end()))
    assert [value is None for value in sheet["required_of_silencers_db"]] == list(NC_35 < 42)
    assert sheet["status"] == "fail"


def test_several_criteria_require_the_most_that_any_does():
    rooms = [room(criteria=["45 dBA", "RC-30"])]
    (sheet,) = sheets_of(design(fan(60), plain_end(), rooms=rooms, settings={"safety_margin_db": 2}))
    by_dba = 60 + 7 - 45  # a flat spectrum is 7.0 dB more in dBA
    by_rc = np.array([0, 0, 0, 30, 30, 30, 0, 0])
    assert sheet["required_db"] == near(np.maximum.reduce([60 - NC_35, by_rc, flat(by_dba)]) + 2, 0.1)
    assert [each["criterion"] for each in sheet["limits"]] == ["RC-30", "NC-35", "45 dBA"]


def test_alike_routes_are_one_sheet_and_the_governing_route_comes_first():
    outlets = [plain_end(f"outlet-{k}", after="branch", generated_lw_db=flat(30)) for k in range(4)]
    radio = {"id": "radio", "room": "office", "lw_db": flat(70), "room_effect_db": flat(0)}
    raw = design(fan(80), silencer(20), part("branch", flow_noise=False), *outlets, sources=[radio])
    first, ducts = sheets_of(raw)
    assert [(heading(first), first["governs"]), ducts["governs"]] == [("radio → office", True), False]
    assert ducts["alike"] == ["outlet-1", "outlet-2", "outlet-3"]
    assert (ducts["natural_db"], ducts["alike_db"]) == (near(6.02), near(6.02))  # a quarter each, four times
    assert ducts["before"]["source_db"] == near(80)
    assert ducts["after"]["downstream_db"] == near(36.02)
    assert (ducts["others_db"], first["others_db"]) == (near(70), near(added(60, 36.02), 0.1))


def test_receivers_with_the_same_figures_share_a_sheet():
    names = ["one", "two", "three"]
    outlets = [plain_end(f"to-{name}", after="branch", room=name) for name in names]
    rooms = [room("one"), room("two", criterion="NC-30"), room("three")]
    pages = shared_sheets(sheets_of(design(fan(), part("branch", flow_noise=False), *outlets, rooms=rooms)))
    assert [[each["name"] for each in (page.sheet, *page.same)] for page in pages] == [
        ["one", "three"],
        ["two"],
    ]


def test_a_route_through_a_wall_keeps_the_silencer_before_it():
    wall = part(
        "partition", "wall", **{"from": "plant", "to": "office"}, panels=[{"area_m2": 10, "tl_db": flat(15)}]
    )
    rooms = [room(), room("plant", criterion=None, role="plant")]
    raw = design(fan(100), silencer(20), plain_end(room="plant"), rooms=rooms, paths=[wall])
    (sheet,) = sheets_of(raw)
    assert heading(sheet) == "fan → plant → wall → office"
    assert sheet["before"]["total_db"] == near(np.array(sheet["after"]["total_db"]) + 20, 0.15)


def test_rounding_does_not_build_up_along_sixty_elements():
    raw = long_line()
    bare = copy.deepcopy(raw)
    bare["systems"][0]["elements"] = [
        each for each in raw["systems"][0]["elements"] if each["kind"] != "silencer"
    ]
    (sheet,) = sheets_of(raw)
    assert sheet["before"]["total_db"] == near(calculate(bare).to_dict()["receivers"]["office"]["lp_db"], 0.1)


def test_a_case_can_be_chosen():
    cases = [{"id": "boost", "set": {"fan": {"lw_db": flat(86)}}}]
    raw = design(fan(80), plain_end(), cases=cases)
    found = [
        [(sheet["case"], round(sheet["steps"][0]["noise_db"][0], 1)) for sheet in sheets_of(raw, **options)]
        for options in ({}, {"only_case": "design"}, {"all_cases": True})
    ]
    assert found == [[("boost", 86)], [("design", 80)], [("boost", 86), ("design", 80)]]


DESIGNS = {f"random {seed}": lambda seed=seed: random_design(seed) for seed in range(15)}
DESIGNS |= {f"equipped {seed}": lambda seed=seed: random_equipped_design(seed) for seed in range(8)}


@pytest.mark.parametrize("name", DESIGNS)
def test_every_sheet_adds_up_to_the_result_and_a_revision_gives_the_same(name):
    result = calculate(DESIGNS[name]())
    receivers, sheets = result.verdict()["receivers"], list(route_sheets(result.records))
    heard = {key for key, each in receivers.items() if each["status"] != "silent" and not each["is_helper"]}
    assert {sheet["receiver"] for sheet in sheets if sheet["governs"]} == heard
    for sheet in sheets:
        receiver, lines = receivers[sheet["receiver"]], list(route_lines(sheet))
        assert (lines[-1].values, sheet["status"]) == (near(receiver["lp_db"], 0.051), receiver["status"])
        parts = [sheet["after"][key] for key in ("source_db", "upstream_db", "downstream_db")]
        summed = sum(map(power_of, [*parts, sheet["others_db"], sheet["background_db"]]))
        np.testing.assert_allclose(summed, power_of(lines[-1].values), rtol=0.001)  # 0.004 dB
        by_letter = {each: [line.values for line in lines if line.letter == each] for each in "ABCDENP"}
        a, b, c, d, e, n, p = (
            np.array(rows, dtype=float).reshape(-1, 8).sum(axis=0) for rows in by_letter.values()
        )
        np.testing.assert_allclose(a - b - c + d, e, atol=1e-6)
        if by_letter["N"]:
            np.testing.assert_allclose(e - n, p, atol=1e-6)
    assert worded(list(route_sheets(reader(stored(result)).records)), "ja") == worded(sheets, "ja")


def test_an_assessment_requires_the_same_loss_on_the_sheet_as_in_its_table():
    # 41.4 dBA is 41 in whole decibels, and so 10 over a background of 31, although it is 10.4 above it.
    neighbour = {
        "id": "house",
        "position_m": [20, 0, 1.5],
        "assessment": {"method": "bs4142", "background_dba": 31},
    }

    def heard(lw_db):
        source = {"id": "pump", "room": "outside", "position_m": [0, 0, 1], "lw_db": flat(lw_db)}
        return calculate(
            {**design(fan(20), plain_end()), "sources": [source], "site": {"receivers": [neighbour]}}
        )

    result = heard(70 + 41.4 - heard(70).detail("house")["dba"])
    detail = result.detail("house")
    (sheet,) = (each for each in route_sheets(result.records) if each["receiver"] == "house")
    assert (detail["dba"], detail["margin_db"]) == (41.4, -10)
    assert detail["assessments"][0]["sources"][0]["reduction_db"] == 10
    assert sheet["required_db"] == detail["required_loss_db"] == flat(10)

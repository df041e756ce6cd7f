import copy
import json
from importlib.resources import files
from statistics import NormalDist

import numpy as np
import pytest

from ductnoise.acoustics.criteria import parse_criterion
from ductnoise.acoustics.levels import dba
from ductnoise.acoustics.uncertainty import BAND_CORRELATION, band_mixing, dba_deviation_db
from ductnoise.engine import DesignError, calculate, calculate_draft
from ductnoise.engine.build.default_uncertainty import _GIVEN, _LOSSES
from ductnoise.engine.report.uncertainty import chance_span
from ductnoise.engine.report.wording import worded
from ductnoise.engine.solve.cases import solve_cases
from ductnoise.engine.solve.doubts import Doubts
from ductnoise.engine.solve.draws import CaseDraws, Streams
from ductnoise.engine.solve.sampling import sample
from ductnoise.engine.workings import METHODS
from tests.engine.builders import design, duct, fan, flat, part, plain_end, room, silencer, storeys, terminal
from tests.engine.every_part import SETTINGS
from tests.engine.random_designs import random_design

SPECTRUM = np.array([58, 50, 44, 38, 33, 28, 24, 20])
ONLY_STATED = {"default_uncertainty": False}
NORMAL = NormalDist()
CHANCE = 0.04  # over three standard errors of 2,000 draws


def source(id="unit", level=40, **fields):
    return {"id": id, "room": "office", "lw_db": flat(level), "room_effect_db": flat(0), **fields}


def one_band(level):
    """Only 1 kHz, whose A-weighting is 0, so that a limit in dBA is a limit on one normal variable."""
    return [-100] * 4 + [level] + [-100] * 3


def in_one_band(*sources, criterion="40 dBA", **fields):
    return design(
        rooms=[room(criterion=criterion)], sources=list(sources), **{"settings": ONLY_STATED} | fields
    )


def how_sure(building, receiver="office"):
    return calculate(building).to_dict(uncertainty=True)["receivers"][receiver]["uncertainty"]


def deviations(building):
    return {(row["id"], row["field"]): row["deviation_db"] for row in calculate(building).sampled()["rows"]}


@pytest.mark.parametrize(
    ("correlation", "linear", "mean", "spread", "high", "nc_35", "nc_40"),
    [
        (0, 1.28, 42.18, 1.37, 44.48, 0.217, 0.908),
        (0.6, 2.14, 41.86, 2.15, 45.43, 0.392, 0.926),
        (1, 3.00, 41.36, 3.00, 46.29, 0.630, 0.977),
    ],
)
def test_three_decibels_in_every_band(correlation, linear, mean, spread, high, nc_35, nc_40):
    # Worked separately with a million draws, on ANSI's curves and without rounding.
    levels = (
        SPECTRUM + 3 * np.random.default_rng(0).standard_normal((100_000, 8)) @ band_mixing(correlation).T
    )
    totals = dba(levels)
    assert dba_deviation_db(SPECTRUM, 3, correlation=correlation) == pytest.approx(linear, abs=0.005)
    assert [totals.mean(), totals.std(), np.quantile(totals, 0.95)] == pytest.approx(
        [mean, spread, high], abs=0.06
    )
    for name, chance in (("NC-35", nc_35), ("NC-40", nc_40)):
        passes = (levels <= parse_criterion(name).curve_db("ansi")).all(axis=1)
        assert passes.mean() == pytest.approx(chance, abs=0.006)


def test_the_mixing_gives_the_stated_correlation():
    assert band_mixing() @ band_mixing().T == pytest.approx(BAND_CORRELATION)
    assert BAND_CORRELATION[1, 4] == pytest.approx(0.6**3)


@pytest.mark.parametrize(("criterion", "chance"), [("NC-35", 0.392), ("NC-40", 0.926)])
def test_a_room_that_passes_by_one_nc_passes_in_under_half_the_draws(criterion, chance):
    unit = source(lw_db=SPECTRUM.tolist(), uncertainty_db=3)
    found = how_sure(in_one_band(unit, criterion=criterion, settings=ONLY_STATED | {"nc_table": "ansi"}))
    assert found["pass_probability"] == pytest.approx(chance, abs=CHANCE)
    assert found["dba_95"] == pytest.approx(45.43, abs=0.35)
    assert found["lp_95_db"] == pytest.approx(SPECTRUM + 1.645 * 3, abs=0.5)
    assert found["lp_5_db"] == pytest.approx(SPECTRUM - 1.645 * 3, abs=0.5)


def test_the_chance_leaves_out_the_safety_margin():
    unit = source(lw_db=one_band(37), uncertainty_db=3)
    found = how_sure(in_one_band(unit, settings=ONLY_STATED | {"safety_margin_db": 5}))
    assert found["pass_probability"] == pytest.approx(NORMAL.cdf(3.05 / 3), abs=CHANCE)
    assert found["margin_95_db"] == pytest.approx(3 - 1.645 * 3, abs=0.5)


def test_a_draw_passes_only_if_every_case_does_and_errs_alike_in_each():
    def case(id, **levels):
        return {"id": id, "set": {name: {"lw_db": one_band(level)} for name, level in levels.items()}}

    units = [source(name, lw_db=one_band(-50), uncertainty_db=3) for name in "ab"]
    same_source = in_one_band(*units, cases=[case("day", a=40), case("night", a=40)])
    two_sources = in_one_band(*units, cases=[case("day", a=40), case("night", b=40)])
    assert how_sure(same_source)["pass_probability"] == pytest.approx(0.5, abs=CHANCE)
    found = how_sure(two_sources)
    assert found["pass_probability"] == pytest.approx(0.25, abs=CHANCE)
    assert found["cases"]["design"]["dba_95"] < 0 < found["cases"]["night"]["dba_95"]
    assert {each["names"] for each in found["origins"]} == {"a", "b"}


def test_a_draw_passes_only_if_every_listener_does():
    hall = room(length_m=100, width_m=100, absorption=0.99, listeners_m=[[10, 10, 1], [90, 90, 1]])
    units = [
        {"id": name, "room": "office", "lw_db": one_band(48), "position_m": [at, at, 2], "uncertainty_db": 3}
        for name, at in (("a", 10), ("b", 90))
    ]
    building = design(rooms=[hall | {"criterion": "40 dBA"}], sources=units, settings=ONLY_STATED)
    assert calculate(building).to_dict()["receivers"]["office"]["dba"] == pytest.approx(40, abs=0.1)
    assert how_sure(building)["pass_probability"] == pytest.approx(0.25, abs=CHANCE)


def test_on_time_counts_in_an_assessment_that_is_sampled():
    unit = {
        "id": "unit",
        "room": "outside",
        "position_m": [0, 0, 1],
        "lw_db": one_band(70),
        "uncertainty_db": 3,
    }
    assessment = {"method": "bs4142", "background_dba": 39, "allowed_excess_db": 0}
    site = {"receivers": [{"id": "house", "position_m": [10, 0, 1], "assessment": assessment}]}
    building = design(sources=[unit | {"on_time_pct": 25}], site=site, settings=ONLY_STATED)
    running = calculate(building).to_dict()["receivers"]["house"]["dba"]
    # A quarter of the time is 6 dB less, and anything below 39.5 rounds to the background.
    expected = NORMAL.cdf((39.5 - running + 6.02) / 3)
    assert how_sure(building, "house")["pass_probability"] == pytest.approx(expected, abs=CHANCE)


def test_parts_of_one_catalog_entry_err_together_and_others_do_not():
    def high_db(**fields):
        units = [source(f"unit-{k}", 30, **fields) for k in range(20)]
        return how_sure(design(rooms=[room(effect_uncertainty_db=0)], sources=units))["lp_95_db"][3]

    # Twenty of 30 dB are 43 dB, and a maker's figure has 2 dB at 500 Hz.
    assert high_db(catalog={"id": 7}) == pytest.approx(43 + 1.645 * 2, abs=0.35)
    assert high_db() < 44.6
    assert high_db(catalog={"id": 7}, uncertainty_db=2) < 44.6


def test_ducts_of_one_formula_err_together_by_a_share_of_their_loss():
    runs = [duct(2, id=f"run-{k}", lining_mm=25, flow_noise=False) for k in range(4)]
    building = design(
        fan(uncertainty_db=0, width_mm=600, height_mm=400),
        *runs,
        plain_end(),
        rooms=[room(effect_uncertainty_db=0)],
    )
    level_db = np.array(calculate(building).to_dict()["receivers"]["office"]["lp_db"])
    assert Doubts(solve_cases(building).drawn).deviation_db([0])[0] == pytest.approx(0.2 * (80 - level_db))


def test_a_drawn_loss_is_never_below_nothing():
    building = design(fan(), silencer(1, loss_uncertainty_db=10), plain_end(), settings=ONLY_STATED)
    assert how_sure(building)["lp_95_db"] == flat(80)


def test_defaults_follow_the_kind_and_whether_the_figure_is_the_makers():
    size = {"width_mm": 600, "height_mm": 400}
    made = deviations(
        design(fan(**size), silencer(generated_lw_db=flat(30)), terminal(generated_lw_db=flat(30)))
    )
    assert made["fan", "uncertainty_db"] == [3, 2, 2, 2, 2, 2, 2, 3.5]  # ISO 5136
    assert made["silencer", "loss_uncertainty_db"] == [1.5, 1, 1, 1, 2, 3, 3, 3]  # ISO 7235
    assert made["outlet", "uncertainty_db"] == [4, 3, 2, 2, 2, 2, 2, 3]
    assert made["office", "effect_uncertainty_db"] == [3, 2.5, 2, 1.5, 1.5, 1.5, 1.5, 1.5]
    estimated = deviations(
        design(
            part("fan", fan_type="forward_curved", pressure_pa=400, **size),
            silencer(catalog={"id": 1, "estimate": True}),
            terminal(rating={"nc": 25}),
        )
    )
    assert estimated["fan", "uncertainty_db"] == [6, 5, 5, 4, 4, 4, 4, 6]
    assert estimated["silencer", "loss_uncertainty_db"] == [1, 1.6, 3.9, 3.7, 3.3, 4.7, 5.7, 5.1]
    assert estimated["outlet", "uncertainty_db"] == [6, 5, 4, 4, 4, 4, 5, 6]


def test_a_slowed_fan_keeps_its_draw_and_its_deviation():
    solved = solve_cases(design(fan(), plain_end(), cases=[{"id": "slow", "flow_ratio": {"system": 0.7}}]))
    drawn, slow = (Doubts(each.running).inputs[0] for each in solved.cases.values())
    assert (slow.draw, slow.kind) == (drawn.draw, drawn.kind)


def test_the_defaults_name_methods_that_exist():
    assert {*_GIVEN, *_LOSSES} <= set(METHODS)


@pytest.mark.parametrize("name", [name for name in SETTINGS if "window" not in name])
def test_every_row_in_doubt_can_be_changed_in_the_field_that_it_names(name):
    building = copy.deepcopy(SETTINGS[name].design)
    before = Doubts(solve_cases(building).drawn).inputs
    site = building.get("site") or {}
    elements = [each for system in building["systems"] for each in system["elements"]]
    lists = (elements, building["rooms"], building.get("sources", []), building.get("paths", []))
    parts = {each["id"]: each for some in (*lists, site.get("receivers", [])) for each in some}
    for each in before:
        *within, field = each.stated_in.split(".")
        (parts[each.part.id][within[0]] if within else parts[each.part.id])[field] = 7
    solved = solve_cases(building)
    assert not solved.faults
    assert (Doubts(solved.drawn).u_db == 7).all()


def test_each_draw_is_what_the_calculation_gives_with_those_errors_round_loops_too():
    building = storeys(2, 2) | {"settings": ONLY_STATED}
    fans = [system["elements"][0] for system in building["systems"]]
    for each in fans:
        each["uncertainty_db"] = 6
    for wall in building["paths"]:
        wall["panels"][0]["tl_db"], wall["loss_uncertainty_db"] = flat(6), 1
    (drawn_db,) = CaseDraws(Doubts(solve_cases(building).drawn)).levels_db(3, seed=5)
    for draw in range(3):
        moved = copy.deepcopy(building)

        def error_db(key, draw=draw):
            return band_mixing() @ Streams([key], 5).next(3)[0, draw]

        for system in moved["systems"]:
            own = system["elements"][0]
            own["lw_db"] = (70 + 6 * error_db(f"stated noise of {own['id']}")).tolist()
        for wall in moved["paths"]:
            wall["panels"][0]["tl_db"] = (6 - error_db(f"loss of part {wall['id']}")).tolist()
        assert drawn_db[:, draw] == pytest.approx(solve_cases(moved).drawn.verdicts.lp_db, abs=0.02)


def test_a_share_is_the_change_in_the_level_when_that_input_moves():
    building = json.loads((files("ductnoise") / "examples" / "five-routes.json").read_text())
    solution = solve_cases(building).drawn
    doubts, receivers = Doubts(solution), range(len(solution.receivers))
    k = next(k for k, each in enumerate(doubts.inputs) if (each.part.id, each.role) == ("SIL-1", "loss"))
    own = next(each for system in building["systems"] for each in system["elements"] if each["id"] == "SIL-1")
    own["attenuation_db"] = [loss - 0.001 for loss in own["attenuation_db"]]
    rise_db = solve_cases(building).drawn.verdicts.lp_db - solution.verdicts.lp_db
    assert rise_db.max() > 1e-5
    assert doubts.shares(receivers)[k] == pytest.approx(rise_db / 0.001, abs=0.002)


@pytest.mark.parametrize("seed", range(12))
def test_without_any_doubt_every_draw_is_the_calculation(seed):
    building = random_design(seed)
    building["settings"] = building.get("settings", {}) | ONLY_STATED | {"safety_margin_db": 0}
    solved = solve_cases(building)
    sampled = sample(solved, draws=20)
    for name, chance in sampled.chances.items():
        r = solved.drawn.receiver_index[name]
        assert chance == solved.drawn.verdicts.passes(r)
        assert sampled.spreads["design"][name].high_db[:8] == pytest.approx(
            solved.drawn.verdicts.lp_db[r], abs=1e-4
        )


def test_an_unrelated_part_changes_no_draw():
    building = design(fan(50), silencer(), plain_end())
    wider = building | {"rooms": [room("store"), room()], "sources": [source(room="store")]}
    assert how_sure(wider) == how_sure(building)


def test_the_doubt_is_shared_out_by_variance():
    # In one band, 4 dB of the fan and 2 dB of the silencer add as 16 to 4.
    building = design(
        fan(lw_db=one_band(60), uncertainty_db=4),
        silencer(loss_uncertainty_db=2),
        plain_end(),
        rooms=[room(criterion="40 dBA")],
        settings=ONLY_STATED,
    )
    assert [(each["names"], each["share"]) for each in how_sure(building)["origins"]] == [
        ("fan", 0.8),
        ("silencer", 0.2),
    ]


def test_a_shared_draw_names_only_the_parts_that_the_room_hears():
    estimate = {"fan_type": "forward_curved", "pressure_pa": 400}
    building = design(part("fan", "own", **estimate), plain_end(), rooms=[room(), room("store")])
    other = [part("fan", "other", **estimate), plain_end("far", room="store")]
    building["systems"].append({"id": "second", "airflow": "supply", "elements": other})
    foremost = how_sure(building)["origins"][0]
    assert foremost["names"] == "own"
    assert foremost["advice"] == "Ask the maker for tested octave bands at this duty."


def test_what_has_no_result_has_no_chance():
    broken = {"id": "broken", "room": "store"}
    building = design(
        fan(30), plain_end(), rooms=[room(), room("store"), room("unreached")], sources=[broken]
    )
    found = calculate_draft(building).sampled()
    assert list(found["receivers"]) == ["office"]
    assert found["all_pass_probability"] is None
    assert calculate_draft({"format": "ductnoise/1", "name": "Empty"}).sampled()["receivers"] == {}


def test_it_is_given_only_when_asked_for_and_says_what_it_rests_on():
    result = calculate(design(fan(), plain_end()))
    assert "uncertainty" not in result.to_dict() | result.to_dict()["receivers"]["office"]
    assert "largely judgement" in result.to_dict(uncertainty=True)["uncertainty"]["note"]
    stated = calculate(design(fan(), plain_end(), settings=ONLY_STATED))
    assert "taken as exact" in worded(stated.sampled())["note"]


@pytest.mark.parametrize(
    ("chance", "text"),
    [(0, "under 5 %"), (0.35, "35–40 %"), (0.8995, "85–90 %"), (0.9, "90–95 %"), (1, "95 % or more")],
)
def test_a_chance_is_shown_as_a_span(chance, text):
    assert chance_span(chance).render("en") == text


@pytest.mark.parametrize("deviation", [-1, 21, [2] * 7, "3"])
def test_an_impossible_deviation_is_refused(deviation):
    with pytest.raises(DesignError) as refusal:
        calculate(design(fan(uncertainty_db=deviation), plain_end()))
    assert refusal.value.faults[0].at == "fan"

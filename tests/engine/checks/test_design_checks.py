"""Each check fires on one side of its threshold and not on the other. Limits are ASHRAE's and the guide's."""

import pytest

from ductnoise.engine import calculate, calculate_draft
from tests.engine.builders import (
    design,
    duct,
    fan,
    flat,
    part,
    plain_end,
    room,
    silencer,
    solve,
    terminal,
    warned,
)

SQUARE = {"width_mm": 500, "height_mm": 500}  # 900 m³/h is 1 m/s


def test_a_sound_design_has_no_findings():
    result = solve(
        fan(**SQUARE),
        duct(3, id="before"),
        silencer(30, generated_lw_db=flat(20)),
        duct(),
        terminal(flow_m3h=1800, terminal_type="square_diffuser", distance_m=2),
    )
    assert result["warnings"] == []


@pytest.mark.parametrize(("velocity", "found"), [(4.4, False), (4.6, True)])
def test_the_last_duct_to_a_terminal_may_have_half_a_mains_velocity(velocity, found):
    result = solve(fan(**SQUARE), duct(), duct(id="more"), plain_end(flow_m3h=900 * velocity))
    assert list(warned(result, "duct_velocity")) == ["duct"] * found


def test_a_main_is_held_to_the_strictest_room_that_it_serves():
    rooms = [room(criterion="NC-45"), room("studio", criterion="NC-25")]
    ends = [plain_end(flow_m3h=8000), plain_end("other", after="branch", room="studio", flow_m3h=1000)]
    message = warned(solve(fan(**SQUARE), duct(), part("branch"), *ends, rooms=rooms), "duct_velocity")[
        "duct"
    ]
    assert message == "10 m/s, against 8.6 m/s advised for a main duct that serves studio (NC-25)."


def test_a_duct_before_a_silencer_is_a_main_and_one_to_several_terminals_a_branch():
    elements = [fan(**SQUARE), duct(id="main"), silencer(), duct(), plain_end(flow_m3h=3600, count=2)]
    assert warned(solve(*elements), "duct_velocity") == {
        "duct": "8 m/s, against 7.1 m/s advised for a branch duct that serves office (NC-35)."
    }


def test_a_duct_through_a_room_is_held_to_that_rooms_criterion():
    rooms = [room(criterion="NC-45"), room("studio", criterion="NC-25")]
    result = solve(fan(**SQUARE), duct(passes={"room": "studio"}), plain_end(flow_m3h=4500), rooms=rooms)
    assert "against 4.8 m/s advised for a duct exposed in studio" in warned(result, "duct_velocity")["duct"]


@pytest.mark.parametrize(
    ("terminal_type", "airflow", "criterion", "limit"),
    [
        ("round_diffuser", "supply", "NC-35", 2.3),
        ("round_diffuser", "supply", "45 dBA", 3.0),
        ("linear_single", "supply", "NC-35", 3.9),
        ("linear_single", "supply", "NC-25", 1.8),
        ("bar_grille", "supply", "NC-35", 2.5),
        ("return_grille", "return", "NC-35", 3.0),
    ],
)
def test_a_neck_may_be_as_fast_as_its_table_says(terminal_type, airflow, criterion, limit):
    def found(velocity, **fields):
        end = terminal(flow_m3h=900 * velocity, terminal_type=terminal_type, **fields)
        return warned(
            solve(fan(**SQUARE), end, airflow=airflow, rooms=[room(criterion=criterion)]), "neck_velocity"
        )

    assert not found(limit) and found(limit + 0.1)
    assert not found(limit + 0.1, generated_lw_db=flat(30))


@pytest.mark.parametrize(
    ("width", "velocity", "found"), [(1000, 7.5, True), (950, 7.5, False), (1000, 7, False)]
)
def test_a_flat_duct_at_speed_is_reported_once(width, velocity, found):
    end = plain_end(flow_m3h=velocity * width * 0.9)
    result = solve(
        fan(width_mm=width, height_mm=250), duct(), part("elbow", style="square"), duct(id="on"), end
    )
    assert list(warned(result, "flat_duct")) == ["duct"] * found


@pytest.mark.parametrize(
    ("fan_db", "noise_db", "found"),
    [(60, 35, ["silencer"]), (70, 35, []), (40, 20, [])],
    ids=["governs", "fan governs", "ample margin"],
)
def test_self_noise_is_reported_where_it_sets_a_tight_rating(fan_db, noise_db, found):
    result = solve(fan(fan_db), silencer(30, generated_lw_db=flat(noise_db)), plain_end())
    assert list(warned(result, "self_noise_governs")) == found


def test_self_noise_is_blamed_on_the_unit_that_makes_it():
    first, second = (
        silencer(30, generated_lw_db=flat(60)),
        silencer(10, id="second", generated_lw_db=flat(40)),
    )
    # By hand: 50 dB of the first's noise is left, beside 40 dB of the second's and 40 dB of the fan's.
    assert warned(solve(fan(), first, second, plain_end()), "self_noise_governs") == {
        "silencer": "It is 83 % of what sets the rating of office."
    }


@pytest.mark.parametrize(("length_m", "found"), [(0.99, True), (1.0, False)])
def test_lined_elbows_need_two_diagonals_between_them(length_m, found):
    first, second = part("elbow", style="square", lined=True), silencer(form="elbow")
    result = solve(fan(width_mm=400, height_mm=300), first, duct(length_m), second, plain_end())
    assert list(warned(result, "lined_elbows_close")) == ["silencer"] * found


@pytest.mark.parametrize(
    ("length_m", "airflow", "fields", "found"),
    [
        (1.1, "supply", {}, True),
        (1.2, "supply", {}, False),
        (1.1, "supply", {"outlet_condition": "outlet_mitred"}, False),
        (1.1, "return", {"outlet_condition": "outlet_mitred"}, True),
        (1.1, "return", {"inlet_condition": "inlet_mitred"}, False),
        (1.1, "supply", {"system_effect_factor": 1.5}, False),
    ],
)
def test_a_silencer_needs_three_diameters_or_a_system_effect(length_m, airflow, fields, found):
    elements = [
        fan(diameter_mm=400),
        duct(id="long"),
        silencer(**fields),
        duct(length_m),
        part("elbow", style="radiused"),
    ]
    assert bool(warned(solve(*elements, plain_end(), airflow=airflow), "silencer_near_fitting")) == found


def test_a_silencer_between_two_fittings_is_told_of_both():
    result = solve(fan(**SQUARE), silencer(), part("elbow", style="radiused"), plain_end())
    assert [w["message"] for w in result["warnings"] if w["code"] == "silencer_near_fitting"] == [
        "There is no straight duct between it and fan.",
        "There is no straight duct between it and elbow.",
    ]


def test_more_than_50_db_from_one_unit_or_from_units_joined_together():
    def found(*elements):
        return warned(solve(fan(**SQUARE), *elements, plain_end()), "silencer_over_50_db")

    assert not found(silencer(50)) and found(silencer(51))
    assert found(silencer(30), silencer(30, id="b"), silencer(30, id="c")) == {
        "b": "60.0 dB at 63 Hz, counted from silencer."
    }
    assert not found(silencer(30), duct(2), silencer(30, id="b"))


def test_a_chamber_is_doubted_in_the_bands_longer_than_itself():
    def found(side_mm):
        box = {"inlet_m2": 0.3, "outlet_m2": 0.3, "distance_m": 1, "angle_deg": 30, "lining_absorption": 0.8}
        chamber = part("chamber", inside_mm=[side_mm, 1100, 700], **box)
        return warned(solve(fan(), chamber, plain_end()), "chamber_small")

    assert "at 63, 125 Hz" in found(1500)["chamber"]
    assert not found(5500)


def test_estimates_are_named():
    estimated = part("fan", fan_type="forward_curved", pressure_pa=400, **SQUARE)
    result = solve(estimated, part("silencer", splitter_gap_mm=100, length_m=1.5), plain_end())
    assert list(warned(result, "fan_estimated")) == ["fan"]
    assert list(warned(result, "silencer_estimated")) == ["silencer"]


@pytest.mark.parametrize(("criterion", "found"), [("NC-35", True), ("NC-40", False)])
def test_a_damper_may_be_taken_as_silent_only_for_a_noisy_room(criterion, found):
    result = solve(fan(), part("damper", flow_noise=False), plain_end(), rooms=[room(criterion=criterion)])
    assert bool(warned(result, "flow_noise_left_out")) == found


def test_an_outlets_type_on_a_return_is_queried():
    result = solve(fan(**SQUARE), terminal(terminal_type="round_diffuser"), airflow="return")
    assert list(warned(result, "terminal_type_direction")) == ["outlet"]


def test_a_corridor_needs_a_criterion_but_a_plant_room_does_not():
    rooms = [room(criterion=None), room("plant", criterion=None)]
    result = solve(fan(casing_lw_db=flat(70), casing_room="plant"), plain_end(), rooms=rooms)
    assert list(warned(result, "no_criterion")) == ["office"]


def test_repeats_are_one_finding_and_each_place_can_be_acknowledged():
    ends = [terminal(name, after="branch", flow_m3h=3000, terminal_type="nozzle") for name in "abc"]
    reason = [{"code": "neck_velocity", "at": "b", "reason": "Agreed with the client"}]
    result = calculate(design(fan(**SQUARE), part("branch"), *ends, acknowledgements=reason))
    (finding,) = (found for found in result.analysis()["findings"] if found["code"] == "neck_velocity")
    assert [place["acknowledged"] for place in finding["places"]] == [None, "Agreed with the client", None]
    assert finding["advice"]


def test_an_unfinished_system_is_not_checked():
    draft = design(fan(**SQUARE), silencer(60), duct("long"), plain_end(flow_m3h=20_000))
    assert calculate_draft(draft).to_dict()["warnings"] == []


def test_a_system_without_any_room_is_checked():
    ends = [silencer(60, generated_lw_db=flat(30)), part("offtake", flow_m3h=900)]
    result = calculate(design(fan(), *ends) | {"rooms": []}).to_dict()
    assert list(warned(result, "silencer_over_50_db")) == ["silencer"]


@pytest.mark.parametrize(("criterion", "found"), [("NC-35", False), ("NC-40", True), ("NC-25", True)])
def test_a_criterion_is_compared_with_the_span_for_the_rooms_use(criterion, found):
    result = solve(fan(), plain_end(), rooms=[room(criterion=criterion, use="jp_meeting_room")])
    assert bool(warned(result, "criterion_differs_from_use")) == found


@pytest.mark.parametrize(
    ("fields", "found"), [({}, False), ({"count": 4}, True), ({"count": 4, "diameter_mm": 250}, False)]
)
def test_a_neck_may_inherit_only_a_duct_with_its_own_airflow(fields, found):
    result = solve(fan(**SQUARE), duct(), terminal(terminal_type="square_diffuser", **fields))
    assert bool(warned(result, "neck_size_inherited")) == found


@pytest.mark.parametrize(("fields", "found"), [({}, ["outlet"]), ({"diameter_mm": 150}, [])])
def test_a_small_leg_needs_its_own_size(fields, found):
    rest = part("offtake", after="branch", flow_m3h=5000)
    result = solve(fan(**SQUARE), part("branch"), plain_end(flow_m3h=200, **fields), rest)
    assert list(warned(result, "leg_size_inherited")) == found

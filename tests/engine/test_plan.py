"""Outlines, routes and points on a plan give the figures that would otherwise be typed."""

import math
import random

import pytest

from ductnoise.engine import DesignError, calculate, calculate_draft
from ductnoise.engine.solve.cases import solve_cases
from tests.engine.builders import design, duct, fan, flat, part, room, solve, terminal, warned

L_SHAPE = [[14, 16], [23, 16], [23, 20], [19, 20], [19, 24], [14, 24]]  # 56 m², 34 m round
ROUTE = [[0, 0, 3], [3, 4, 3], [3, 4, 5]]  # 5 m along and 2 m up
SIZE = {"width_mm": 400, "height_mm": 300}


def traced(id="office", outline_m=L_SHAPE, **fields):
    return room(id, length_m=None, width_m=None, outline_m=outline_m, **fields)


def rectangle(x, y, length, width):
    return [[x, y], [x + length, y], [x + length, y + width], [x, y + width]]


def outlet(*position_m):
    return terminal(position_m=list(position_m), end_reflection="none", flow_noise=False)


def faults(built):
    with pytest.raises(DesignError) as raised:
        calculate(built)
    return [(fault.code, fault.at, fault.field) for fault in raised.value.faults]


def level(result, receiver="office"):
    return result["receivers"][receiver]["lp_db"]


def test_an_outline_gives_the_rooms_surface():
    # By hand: S = 2 × 56 + 34 × 2.7 = 203.8 m², A = 40.76 m², and 60 + 10 lg(4/A) = 49.92 dB.
    source = {"id": "unit", "room": "office", "lw_db": flat(60)}
    assert level(solve(rooms=[traced()], sources=[source])) == pytest.approx(flat(49.92), abs=0.01)


def test_an_outline_gives_the_rooms_volume():
    # By hand: A = 0.161 × 56 × 2.7/0.5 = 48.69 m², and 60 + 10 lg(4/A) = 49.15 dB.
    source = {"id": "unit", "room": "office", "lw_db": flat(60)}
    result = solve(rooms=[traced(absorption=None, reverberation_s=0.5)], sources=[source])
    assert level(result) == pytest.approx(flat(49.15), abs=0.05)


@pytest.mark.parametrize("seed", range(5))
def test_a_rectangle_traced_anywhere_and_turned_is_the_room_that_was_typed(seed):
    draw = random.Random(seed)
    length, width, angle = draw.uniform(4, 20), draw.uniform(4, 9), draw.uniform(0, 6.28)
    dx, dy = draw.uniform(-300, 300), draw.uniform(-300, 300)

    def moved(x, y):
        return [
            dx + x * math.cos(angle) - y * math.sin(angle),
            dy + x * math.sin(angle) + y * math.cos(angle),
        ]

    x, y = draw.uniform(0, length), draw.uniform(0, width)
    corners = [moved(*corner) for corner in rectangle(0, 0, length, width)][:: draw.choice([1, -1])]
    typed = solve(fan(**SIZE), outlet(x, y, 2.7), rooms=[room(length_m=length, width_m=width)])
    drawn = solve(fan(**SIZE), outlet(*moved(x, y), 2.7), rooms=[traced(outline_m=corners)])
    assert level(drawn) == pytest.approx(level(typed), abs=0.01)


def test_what_lies_in_the_notch_of_an_outline_is_outside_the_room():
    assert faults(design(fan(), outlet(22, 23, 2.7), rooms=[traced()])) == [
        ("invalid", "outlet", "position_m")
    ]
    listening = traced(listeners_m=[[22, 23, 1.2]])
    assert faults(design(rooms=[listening])) == [("invalid", "office", "listeners_m.0")]


def test_the_worst_point_is_never_sought_in_the_notch():
    # Two outlets face each other across the notch, and the loudest point between them is not in the room.
    ends = [
        outlet(19, 20.8, 2.7) | {"id": "a", "after": "branch"},
        outlet(19.8, 20, 2.7) | {"after": "branch"},
    ]
    result = calculate(design(fan(**SIZE), part("branch"), *ends, rooms=[traced()]))
    x, y, _ = result.detail("office")["listener"]["position_m"]
    assert x <= 19.01 or y <= 20.01


def test_the_level_map_covers_the_outline_and_not_the_notch():
    found = calculate(design(fan(), outlet(16, 18, 2.7), rooms=[traced()])).level_map("office")
    assert (found["x_m"][0], found["x_m"][-1], found["y_m"][0], found["y_m"][-1]) == (14, 23, 16, 24)
    assert found["values"][-1][-1] is None
    assert None not in found["values"][0]


@pytest.mark.parametrize(
    "corners", [[[0, 0], [4, 4], [4, 0], [0, 4]], [[0, 0], [1, 1], [2, 2]], rectangle(0, 0, 9000, 4000)]
)
def test_an_impossible_outline_is_refused_and_spoils_no_other_room(corners):
    result = calculate_draft(design(fan(), terminal(), rooms=[room(), traced("crossed", corners)]))
    assert [(fault.at, fault.field) for fault in result.faults] == [("crossed", "outline_m")]
    assert level(result.analysis()) is not None


def test_a_size_is_needed_where_nothing_is_traced():
    built = design(fan(), part("duct"), terminal(), rooms=[room(width_m=None)])
    assert faults(built) == [("missing", "duct", "length_m"), ("missing", "office", "width_m")]


def test_a_size_beside_an_outline_is_not_used_and_says_so():
    result = solve(fan(), terminal(), rooms=[room(outline_m=L_SHAPE)])
    assert level(result) == level(solve(fan(), terminal(), rooms=[traced()]))
    assert "office" in warned(result, "unused_field")


@pytest.mark.parametrize("kind", ["duct", "flex"])
def test_a_route_gives_the_length(kind):
    routed = solve(fan(diameter_mm=250), part(kind, route_m=ROUTE), terminal())
    assert level(routed) == level(solve(fan(diameter_mm=250), part(kind, length_m=7), terminal()))
    assert not warned(routed, "length_differs_from_plan")


def test_a_typed_length_wins_and_is_flagged():
    both = solve(fan(**SIZE), duct(2, route_m=ROUTE), terminal())
    assert level(both) == level(solve(fan(**SIZE), duct(2), terminal()))
    assert warned(both, "length_differs_from_plan") == {"duct": "2 m is typed; its route is 7 m long."}
    assert not warned(solve(fan(**SIZE), duct(7.05, route_m=ROUTE), terminal()), "length_differs_from_plan")


def test_a_case_keeps_the_routes_length_or_takes_that_of_its_own_route():
    cases = [{"id": "same"}, {"id": "short", "set": {"duct": {"route_m": ROUTE[:2]}}}]
    built = design(fan(**SIZE), part("duct", route_m=ROUTE), terminal(), cases=cases)
    found = calculate(built).to_dict()["cases"]
    for case, length_m in (("same", 7), ("short", 5)):
        assert level(found[case]) == level(solve(fan(**SIZE), duct(length_m), terminal()))
        alone = solve_cases(built, only=case).cases[case].running
        assert alone.network.elements[1].length_m == length_m


def test_a_case_cannot_remove_the_only_length():
    built = design(
        fan(**SIZE), duct(), terminal(), cases=[{"id": "night", "set": {"duct": {"length_m": None}}}]
    )
    assert faults(built) == [("missing", None, "cases.0.set.duct.length_m")]


def test_a_storey_must_exist_and_be_named_once():
    built = design(rooms=[traced(storey="L3")], storeys=[{"id": "L2"}, {"id": "L2"}])
    assert faults(built) == [("duplicate_id", None, "storeys.0.id"), ("unknown_storey", "office", "storey")]


def under_one_void(*elements, **fields):
    rooms = [traced(name, rectangle(x, 0, 4, 4)) for name, x in (("office", 0), ("near", 4), ("far", 13))]
    ceilings = [
        part("ceiling", f"over-{each['id']}", to=each["id"], effect_db=flat(20)) | {"from": "void"}
        for each in rooms
    ]
    void = room("void", length_m=20, height_m=0.9, criterion=None)
    return solve(*elements, rooms=[*rooms, void], paths=ceilings, **fields)


def test_a_source_takes_its_distances_in_a_void_from_the_plan():
    # The void's two mirrors, 0.9 m apart with α = 0.2, take off 3.1 dB at 1 m and 13.9 dB at 10 m.
    source = {"id": "unit", "room": "void", "lw_db": flat(70), "point_m": [3, 2, 3]}
    result = under_one_void(sources=[source])
    heard = [level(result, name)[0] for name in ("office", "near", "far")]
    assert heard == pytest.approx([50, 46.9, 36.1], abs=0.06)
    assert not warned(result, "shared_void")
    by_hand = under_one_void(sources=[source | {"void_distances_m": {"far": 3}}])
    assert level(by_hand, "far")[0] == pytest.approx(50 - 6.9, abs=0.06)


def test_a_duct_is_right_above_every_room_that_it_passes_over():
    passing = part("duct", route_m=[[1, 2, 3], [10, 2, 3]], passes={"room": "void", "sheet_mm": 0.6})
    result = under_one_void(fan(**SIZE), passing, part("offtake", flow_m3h=1000))
    office, near, far = (level(result, name)[0] for name in ("office", "near", "far"))
    assert (near, far) == pytest.approx((office, office - 6.9), abs=0.06)


def test_a_part_that_has_left_the_room_it_names_is_flagged():
    def passing(*route_m):
        through = part("duct", route_m=list(route_m), passes={"room": "office", "sheet_mm": 0.6})
        return solve(fan(**SIZE), through, part("offtake", flow_m3h=1000), rooms=[traced()])

    assert not warned(passing([10, 18, 2], [16, 18, 2]), "room_differs_from_plan")
    assert warned(passing([6, 18, 2], [11, 18, 2]), "room_differs_from_plan") == {
        "duct": "It is drawn 3 m from office."
    }
    moved = {"id": "unit", "room": "void", "above": "far", "lw_db": flat(70), "point_m": [3, 2, 3]}
    assert warned(under_one_void(sources=[moved]), "room_differs_from_plan") == {
        "unit": "It is drawn 10 m from far."
    }

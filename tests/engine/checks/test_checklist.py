import pytest

from ductnoise.engine import calculate_draft
from tests.engine.builders import design, duct, fan, flat, part, room, silencer, terminal

OUTLET = terminal(diameter_mm=400, generated_lw_db=flat(30), distance_m=2)


def checklist(*elements, **fields):
    return {item["key"]: item for item in calculate_draft(design(*elements, **fields)).checklist()}


def gaps(item):
    return [(place["at"], place["status"]) for place in item["places"]]


def test_makers_data_throughout_leave_nothing_missing_or_assumed():
    items = checklist(fan(), silencer(generated_lw_db=flat(30)), OUTLET, rooms=[room(absorption=flat(0.2))])
    assert list(items) == [f"A{n}" for n in range(1, 15)] + [f"B{n}" for n in range(1, 9)]
    assert [key for key in items if items[key]["status"] == "given"] == [
        "A1",
        "A6",
        "A9",
        "A10",
        "A11",
        "A12",
    ]
    assert not any(item["places"] for item in items.values())
    assert items["A5"]["status"] == "not_modelled" and items["B1"]["status"] == "not_applicable"


def test_estimates_are_assumed_and_absent_data_missing():
    estimated = part("fan", fan_type="forward_curved", pressure_pa=400, percent_of_peak_efficiency=90)
    rooms = [room(criterion=None, use="jp_library", absorption=None, absorption_preset="hard")]
    items = checklist(
        estimated, silencer(), part("vav"), terminal(diameter_mm=400, terminal_type="slot"), rooms=rooms
    )
    assert gaps(items["A1"]) == [("fan", "assumed")]
    assert gaps(items["A6"]) == [("silencer", "missing")]
    assert gaps(items["A8"]) == [("vav", "missing")]
    assert gaps(items["A9"]) == [("outlet", "assumed"), ("outlet", "missing")]
    assert [items[key]["status"] for key in ("A9", "A10", "A12")] == ["missing", "assumed", "assumed"]


def test_a_fault_stands_once_under_its_own_kind_of_data():
    items = checklist(fan(diameter_mm=400), duct(None), OUTLET, rooms=[room(height_m=None)])
    assert gaps(items["A4"]) == [("duct", "missing")] and "Length: " in items["A4"]["places"][0]["message"]
    assert gaps(items["A11"]) == [("office", "missing")]
    assert "-" not in items


def test_a_part_that_cannot_be_read_is_still_listed():
    assert gaps(checklist(fan(), OUTLET, sources=[{"id": "pump", "lw_db": flat(70)}])["-"]) == [
        ("pump", "missing")
    ]


def test_an_opening_outdoors_asks_for_receivers_and_limits():
    items = checklist(
        fan(), silencer(), OUTLET | {"room": "outside", "distance_m": None, "position_m": [0, 0, 3]}
    )
    assert [items[key]["status"] for key in ("B1", "B3", "B5")] == ["missing", "given", "missing"]
    assert gaps(items["B7"]) == [("silencer", "missing")] and not items["A6"]["places"]


def test_a_plant_room_a_void_and_their_walls_each_have_their_line():
    rooms = [room(), room("plant", criterion=None), room("void", criterion=None)]
    wall = {"kind": "partition", "to": "office", "panels": [{"area_m2": 10, "construction": "concrete_200"}]}
    paths = [wall | {"id": "wall", "from": "plant"}, wall | {"id": "lid", "from": "void"}]
    casing = fan(width_mm=400, height_mm=400, casing_lw_db=flat(70), casing_room="plant")
    items = checklist(casing, duct(passes={"room": "void"}), OUTLET, rooms=rooms, paths=paths)
    assert gaps(items["A2"]) == [("plant", "assumed")] and gaps(items["A13"]) == [("void", "assumed")]
    assert gaps(items["A3"]) == [("wall", "assumed"), ("lid", "assumed")]
    assert items["A5"]["status"] == items["A10"]["status"] == "given"


@pytest.mark.parametrize(
    "draft", [{}, {"systems": [{"elements": [7, {"kind": "fan"}]}], "rooms": [{}], "site": 3}]
)
def test_any_draft_has_a_checklist(draft):
    assert calculate_draft(draft).checklist("ja")[0]["status_label"] == "不足"


def test_a_fault_within_a_list_is_named_by_its_labels():
    faulty = silencer(tests=[{"velocity_m_s": 5, "attenuation_db": flat(-3)}])
    messages = [
        place["message"] for item in checklist(fan(), faulty, OUTLET).values() for place in item["places"]
    ]
    assert any(message.startswith("Test points 1 › Insertion loss: ") for message in messages)

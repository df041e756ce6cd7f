"""What is unknown, left out or assumed of equipment is said, and never passes for silence."""

import pytest

from ductnoise.engine import calculate, calculate_draft
from tests.engine.builders import flat, part, plain_end, room
from tests.engine.equipment import GRID, codes, driven, in_case, link, refused, result, zone

DISCHARGE_ONLY = [row | {"radiated_lw_db": None} for row in GRID]
FAN_ONLY = {"fan_discharge_lw_db": flat(55), "fan_radiated_lw_db": flat(50)}
GRILLE = link("grille", "void", "store", id="grille", width_mm=600, height_mm=300)


def said(raw, code):
    return [each["message"] for each in result(raw)["warnings"] if each["code"] == code]


@pytest.mark.parametrize(
    ("raw", "place", "reached"),
    [
        (zone(ratings=DISCHARGE_ONLY), ("box", "ratings.0.radiated_lw_db"), "store"),
        (zone(ratings=[], generated_lw_db=flat(50)), ("box", "casing_lw_db"), "store"),
        (driven("fan_coil", "supply", supply_lw_db=flat(50)), ("unit", "casing_lw_db"), "plant"),
        (driven("rooftop_unit", "supply", supply_lw_db=flat(50)), ("unit", "casing_lw_db"), "plant"),
    ],
)
def test_a_placed_casing_of_unknown_sound_leaves_its_room_incomplete(raw, place, reached):
    assert refused(raw) == [place]
    assert calculate_draft(raw).analysis()["receivers"][reached]["status"] == "incomplete"


def test_a_casing_without_sound_or_place_is_listed_as_left_out():
    assert "equipment_sound_left_out" in codes(zone(ratings=DISCHARGE_ONLY, casing_room=None))
    assert "equipment_sound_left_out" not in codes(zone())
    assert {"box_casing_unplaced", "equipment_sound_left_out"} & codes(zone(casing_room=None)) == {
        "box_casing_unplaced"
    }
    ducted = {"supply_lw_db": flat(70), "room": None}
    assert len(said(driven("air_handler", "supply", **ducted), "equipment_sound_left_out")) == 1
    roof, outdoors = said(driven("rooftop_unit", "supply", **ducted), "equipment_sound_left_out")
    assert "roof" in roof
    assert "outdoors" in outdoors


def test_a_parallel_box_is_warned_of_until_its_fan_runs_in_some_case():
    raw = zone(box_type="parallel", **FAN_ONLY)
    assert "box_fan_never_rated" in codes(raw)
    assert "box_fan_never_rated" in codes(in_case(raw, set={"box": {"pressure_drop_pa": 150}}))
    assert "box_fan_never_rated" not in codes(in_case(raw, set={"box": {"fan_running": True}}))
    assert "box_fan_never_rated" not in codes(zone(box_type="parallel", fan_running=True, **FAN_ONLY))


def _open_return():
    elements = [part("fan", "extract", lw_db=flat(60)), plain_end("open-end", room="void")]
    return {"systems": [*zone()["systems"], {"id": "back", "airflow": "return", "elements": elements}]}


@pytest.mark.parametrize(
    "raw",
    [
        zone() | {"sources": [{"id": "unit", "kind": "fan_coil", "room": "void", "casing_lw_db": flat(50)}]},
        zone() | _open_return(),
        zone(box_type="series"),
    ],
)
def test_air_drawn_from_a_void_needs_a_way_in(raw):
    assert "void_without_opening" in codes(raw)
    assert "void_without_opening" not in codes(raw | {"paths": [*raw["paths"], GRILLE]})
    assert "void_without_opening" not in codes(zone())


def test_each_typical_figure_of_a_void_is_an_assumption_until_it_is_changed():
    def assumed(ceiling="mineral_fibre_16_heavy", **changes):
        void = room("void", criterion=None, role="void") | {"height_m": 0.9, "absorption": 0.2} | changes
        paths = [link("ceiling", "void", "store", ceiling=ceiling)]
        return said(zone() | {"rooms": [room(), room("store"), void], "paths": paths}, "void_assumed")

    assert len(assumed()) == 3
    assert ["mineral fibre" in text for text in assumed(height_m=0.6, absorption=0.3)] == [True]
    assert assumed("gypsum_13", height_m=0.6, absorption=0.3) == []
    assert assumed(role=None) == []


def test_a_box_below_its_lowest_rated_pressure_may_not_deliver_its_air():
    for pressure_pa, is_starved in ((1, True), (500, False)):
        texts = [each["message"] for each in result(zone(pressure_drop_pa=pressure_pa))["warnings"]]
        assert any("may not deliver its air" in text for text in texts) == is_starved


def _scheduled(raw):
    (line,) = calculate(raw).equipment()
    return {each["key"]: (each["flow_m3h"], each["extrapolated"]) for each in line["duties"][0]["sound"]}


def test_the_schedule_has_each_openings_airflow_and_its_repeated_bands():
    sound = {"supply_lw_db": [None, *[70] * 7], "return_lw_db": flat(60), "casing_lw_db": [*[50] * 7, None]}
    raw = driven("air_handler", "supply", "return", **sound)
    raw["systems"][1]["elements"][1]["flow_m3h"] = 350
    assert _scheduled(raw) == {"supply": (1000, [0]), "return": (350, []), "casing": (None, [7])}
    assert _scheduled(zone()) == {"discharge": (800, [0, 7]), "radiated": (None, [0, 7])}


def test_a_machines_opening_is_not_called_a_fan():
    raw = driven("air_handler", "supply", supply_lw_db=flat(70), casing_lw_db=flat(50))
    blocks = [block for section in calculate(raw).detail("supply")["sheet"] for block in section["blocks"]]
    assert {block["kind_label"] for block in blocks if block["id"] == "supply-fan"} == {"Opening"}


def test_crosstalk_without_a_name_is_titled_by_its_rooms():
    elements = [
        part("fan", "fan", lw_db=flat(40), width_mm=400, height_mm=400),
        part("branch", "split"),
        plain_end("first", room="office"),
        plain_end("second", room="store", after="split"),
    ]
    path = link("crosstalk", "office", "store", id="talk", target={"voice": "normal"})
    raw = {
        **zone(),
        "rooms": [room(name="Office"), room("store", name="Store")],
        "systems": [{"id": "air", "airflow": "supply", "elements": elements}],
    }
    for fields, title in (({}, "Office → Store"), ({"name": "Privacy"}, "Privacy")):
        assert result(raw | {"paths": [path | fields]})["receivers"]["talk"]["name"] == title

"""VAV boxes by their ratings. The grid is invented, and each figure is by hand unless a source is named."""

import pytest

from ductnoise.acoustics import boxes
from tests.engine.builders import design, fan, flat, part, plain_end
from tests.engine.equipment import (
    GRID,
    box_row,
    codes,
    heard,
    in_case,
    made,
    near,
    plus,
    refused,
    result,
    zone,
)

ADJUSTMENT_DB = [0, -2, -1, 0, 0, 0, 0, 0]


def adjusted(level):
    return near(plus(flat(level), ADJUSTMENT_DB))


def test_the_middle_of_a_cell_on_log_axes_is_the_mean_of_its_corners():
    assert made(zone(), "box") == adjusted(58.5)
    assert heard(zone(), "store") == adjusted(58.5 - 10 - 20)
    assert "bands_repeated" in codes(zone())


@pytest.mark.parametrize(
    ("flow_m3h", "pressure_pa", "level", "warns"),
    [
        (400, 400, 56, False),
        (800, 100, 55, False),
        (200, 50, 50, True),
        (3200, 100, 65, True),
        (400, 800, 59, True),
    ],
)
def test_the_grid_is_held_below_and_continued_above(flow_m3h, pressure_pa, level, warns):
    raw = zone(flow_m3h, pressure_drop_pa=pressure_pa)
    assert made(raw, "box") == adjusted(level)
    assert ("outside_range" in codes(raw)) == warns


def test_one_rated_point_is_moved_by_the_fitted_slopes():
    raw = zone(ratings=[box_row(400, 100, 50)])
    slopes = [16 + 9, 16 + 9, 24 + 12, 29 + 15, 26 + 17, 24 + 19, 23 + 20, 23 + 20]
    assert made(raw, "box") == near(plus([50 + 0.30103 * slope for slope in slopes], ADJUSTMENT_DB))
    assert "box_scaled_from_one_point" in codes(raw)


def test_an_older_rating_gains_the_end_reflection_of_its_outlet_but_not_its_casing():
    raw = zone(rated_by="ahri_before_2012")
    assert made(raw, "box")[1:7] == near(
        plus([56.5, 57.5, 58.5, 58.5, 58.5, 58.5], [6.8, 2.9, 0.9, 0.3, 0.1, 0]), 0.06
    )
    assert heard(raw, "store") == adjusted(28.5)


def test_iso_ratings_are_not_adjusted():
    assert made(zone(rated_by="iso"), "box") == near(flat(58.5))


def test_end_reflection_is_still_deducted_downstream():
    raw = zone()
    raw["systems"][0]["elements"][1]["end_reflection"] = "flush"
    assert heard(raw)[1] == near(56.5 - 6.8, 0.06)


def test_the_fans_noise_passes_a_box_unadjusted():
    raw = zone()
    raw["systems"][0]["elements"].insert(0, fan(100))
    assert heard(raw) == near(flat(100))


def test_the_radiated_path_of_ahri_885s_table_8():
    printed = [None, 64, 60, 57, 58, 55, 52, None]
    raw = zone(ratings=[box_row(800, 200, 50) | {"radiated_lw_db": printed}])
    raw["paths"][0] |= {"effect_db": None, "ceiling": "mineral_fibre_16_heavy"}
    store = result(raw | {"settings": {"nc_table": "ansi"}})["receivers"]["store"]
    assert store["lp_db"][1:7] == near([46, 41, 37, 32, 24, 16])
    assert store["nc_label"] == "NC-32"


@pytest.mark.parametrize(
    ("lw_db", "flow_l_s", "nc"),
    [([73, 70, 67, 64, 54, 51], 142, 30.0), ([71, 70, 63, 61, 51, 48], 118, 31.2)],
)
def test_the_catalogue_nc_steps_between_the_classes_of_appendix_e(lw_db, flow_l_s, nc):
    assert boxes.catalogue_discharge_nc([0, *lw_db, 0], flow_m3h=3.6 * flow_l_s).tangent == near(nc, 0.06)


@pytest.mark.parametrize(
    ("box", "field"),
    [
        ({"ratings": GRID[:3]}, "ratings"),
        ({"ratings": [*GRID, GRID[0]]}, "ratings.0.flow_m3h"),
        ({"ratings": [*GRID[:3], GRID[3] | {"radiated_lw_db": None}]}, "ratings.3.radiated_lw_db"),
        (
            {"ratings": [GRID[0] | {"discharge_lw_db": [50, 50, 50, None, 50, 50, 50, 50]}]},
            "ratings.0.discharge_lw_db",
        ),
        ({"pressure_drop_pa": None}, "pressure_drop_pa"),
        ({"pressure_drop_pa": 1300}, "pressure_drop_pa"),
        ({"flow_m3h": 5000}, "ratings"),
        ({"generated_lw_db": flat(50)}, "generated_lw_db"),
        ({"includes_end_reflection": True}, "includes_end_reflection"),
        ({"casing_room": "nowhere"}, "casing_room"),
        ({"box_type": "series", "primary_flow_m3h": 900}, "primary_flow_m3h"),
    ],
)
def test_data_that_cannot_be_read_are_refused_at_their_field(box, field):
    assert refused(zone(**box)) == [("box", field)]


def test_at_part_load_a_box_keeps_its_pressure_and_is_read_again():
    raw = in_case(zone(), flow_ratio={"system": 0.5})
    assert made(raw, "box", "night") == adjusted(53)
    assert result(raw, "night")["elements"]["box"]["pressure_drop_pa"] == 200


@pytest.mark.parametrize(("ratio", "level"), [(0.5, 50), (2, 65.05)])
def test_a_boxs_given_noise_is_raised_but_never_lowered(ratio, level):
    raw = in_case(
        zone(ratings=[], generated_lw_db=flat(50), casing_lw_db=flat(50)), flow_ratio={"system": ratio}
    )
    assert made(raw, "box", "night") == near(flat(level))
    assert heard(raw, "store", "night") == near(flat(level - 20))


def test_a_series_box_delivers_the_same_air_however_little_is_primary():
    box = part("vav", "box", box_type="series", ratings=GRID, pressure_drop_pa=200, primary_flow_m3h=600)
    night = result(in_case(design(fan(), box, plain_end(flow_m3h=800)), flow_ratio={"system": 0.5}), "night")
    assert [night["elements"][name]["flow_m3h"] for name in ("fan", "outlet")] == [300, 800]
    assert night["elements"]["box"]["generated_lw_db"] == adjusted(58.5)


def test_a_parallel_box_adds_its_fan_to_its_primary_air_only_while_that_runs():
    fan_only = {"fan_discharge_lw_db": flat(53), "fan_radiated_lw_db": flat(43)}
    raw = in_case(
        zone(box_type="parallel", primary_flow_m3h=400, **fan_only), set={"box": {"fan_running": True}}
    )
    assert made(raw, "box") == adjusted(58.5)
    assert made(raw, "box", "night") == adjusted(56.01)
    assert heard(raw, "store", "night") == adjusted(26.01)

"""What a merge changes, and all that it leaves."""

import math
import random

import pytest
from pytest import approx

from ductnoise.engine import calculate
from ductnoise.files.design_workbook import write_design_workbook
from tests.files.merging.helpers import NOISE, changes, floor, merge, noticed, parts


def result(design):
    return calculate(design).to_dict()


def test_one_row_changes_one_field_and_removes_nothing():
    design = floor()
    network = merge("Tag,Length (m)\nDU-1,12", design)
    expected = floor()
    expected["systems"][0]["elements"][1]["length_m"] = 12
    assert (network.design, design) == (expected, floor())
    assert [(each.id, each.is_taken) for each in network.merged.missing] == [("DU-2", False), ("DU-3", False)]


def test_given_noise_stays_tied_to_its_airflow_all_the_way_to_the_fan():
    network = merge("Tag,Airflow (m3/h)\nSD-1,450")
    assert changes(network) == {
        "SD-1": {"flow_m3h": 450, "rated_flow_m3h": 300},
        "VAV-1": {"rated_flow_m3h": 500},
        "SIL-1": {"rated_flow_m3h": 750},
    }
    noise = result(network.design)["elements"]["SD-1"]["generated_lw_db"]
    assert noise == approx([level + 60 * math.log10(1.5) for level in NOISE], abs=0.06)
    assert noticed(network, "fan-duty-changed") == ["SF-1"]
    assert (
        parts(merge("Tag,Airflow (m3/h)\nSD-1,600", network.design).design)["SD-1"]["rated_flow_m3h"] == 300
    )


def test_a_scheduled_pressure_drop_does_not_move_the_duty_of_the_noise():
    text = "Tag,Airflow (m3/h),Pressure drop (Pa)\nSD-1,600,40"
    merged = merge(text).design
    assert (parts(merged)["SD-1"]["rated_flow_m3h"], parts(merged)["SD-1"]["pressure_drop_pa"]) == (300, 10)
    assert merge(text, merged).design == merged


def test_an_engineers_nc_is_read_only_if_the_user_says_so_and_then_holds_at_the_new_airflow():
    text = "Tag,Airflow (m3/h),NC\nSD-3,400,31"
    assert changes(merge(text))["D-7"] == {"flow_m3h": 400, "rated_flow_m3h": 250}
    assert changes(merge(text, **{"column.1.C": "rating.nc"}))["D-7"] == {
        "flow_m3h": 400,
        "rating": {"nc": 31},
    }


def test_a_boxs_airflow_changes_its_outlets_only_when_asked():
    network = merge("Tag,Max airflow (m3/h)\nVAV-1,1000")
    assert (changes(network), noticed(network, "flow-differs")) == ({}, ["VAV-1"])
    assert [question.key for question in network.dialogue.questions] == ["outlets"]
    scaled = merge("Tag,Max airflow (m3/h)\nVAV-1,1000", outlets="scale")
    assert result(scaled.design)["elements"]["VAV-1"]["flow_m3h"] == 1000
    assert scaled.design["cases"] == floor()["cases"]


def test_a_case_that_overrides_what_changes_is_named():
    assert noticed(merge("Tag,Airflow (m3/h)\nSD-2,300"), "case-overrides") == ["SD-2"]


def test_a_box_in_a_void_is_moved_over_its_room_and_not_into_it():
    assert changes(merge("VAV,Location\nVAV-1,102 Meeting\nVAV-2,Meeting")) == {"VAV-1": {"above": "R-102"}}


def test_a_section_is_written_only_where_the_duct_would_not_inherit_it():
    assert changes(merge("Tag,Size (mm),Length (m)\nDU-1,500x300,8\nDU-2,500x300,6.1")) == {}
    assert changes(merge("Tag,Size (mm)\nDU-1,ø450\nDU-2,500x300")) == {
        "DU-1": {"diameter_mm": 450},
        "DU-2": {"width_mm": 500, "height_mm": 300},
    }


def test_a_lining_can_be_taken_out_but_a_blank_leaves_it():
    assert changes(merge("Tag,Length (m),Lining (mm)\nDU-3,3,\nDU-1,8,None")) == {}
    assert changes(merge("Tag,Length (m),Lining (mm)\nDU-3,3,None")) == {"DU-3": {"lining_mm": 0}}


def test_a_new_outlet_joins_its_box_and_one_without_a_box_waits_to_be_asked_for():
    text = "Tag,Type,Room,Served by,m3/h,Neck (mm)\nSD-8,Pan diffuser,102,VAV-2,100,150\nSD-9,Pan diffuser,101,,100,150"
    network = merge(text)
    assert [(each.id, each.is_taken) for each in network.merged.new] == [("SD-8", True), ("SD-9", False)]
    assert result(network.design)["elements"]["VAV-2"]["flow_m3h"] == 350
    asked = merge(text, **{"add.SD-9": "yes", "add.SD-8": "no"})
    assert ("SD-8" in parts(asked.design), noticed(asked, "unconnected")) == (False, ["SD-9"])
    assert asked.design["systems"][0] == floor()["systems"][0]


def test_a_new_row_between_two_ducts_goes_between_them():
    merged = merge("Tag,Type,Style\nDU-1,duct,\nEL-1,elbow,square\nSIL-1,silencer,").design
    assert (parts(merged)["EL-1"]["after"], parts(merged)["SIL-1"]["after"]) == ("DU-1", "EL-1")
    assert result(merged)["elements"]["EL-1"]["flow_m3h"] == 750


def test_a_list_of_another_system_is_added_in_its_order():
    merged = merge("Tag,Type,System,Length (m)\nDU-1,duct,Supply 1,8\nEF-1,fan,EA,\nDU-9,duct,,4").design
    assert merged["systems"] == [
        *floor()["systems"],
        {
            "id": "EA",
            "elements": [{"id": "EF-1", "kind": "fan"}, {"id": "DU-9", "kind": "duct", "length_m": 4}],
        },
    ]


def test_a_silencer_that_the_engineer_does_not_list_stays_in_its_place():
    assert changes(merge("Tag,Type,Upstream\nDU-1,duct,SF-1\nDU-2,duct,DU-1")) == {}


def test_missing_tags_go_only_when_asked_and_take_their_overrides_with_them():
    merged = merge("Tag,Airflow (m3/h)\nSD-1,300\nSD-3,250", missing="remove").design
    assert ("SD-2" in parts(merged), merged["cases"][0]["set"]) == (False, {})
    assert result(merged)["elements"]["SF-1"]["flow_m3h"] == 550


def test_rows_that_disagree_change_nothing_unless_their_rooms_tell_them_apart():
    network = merge("Tag,Airflow (m3/h)\nSD-1,310\nSD-1,320")
    assert (changes(network), noticed(network, "tag-repeated")) == ({}, ["SD-1"])
    design = floor()
    parts(design)["SD-2"]["name"] = parts(design)["D-7"]["name"] = "A"
    found = changes(merge("Mark,Room,Airflow (m3/h)\nA,Office,210\nA,Meeting,260", design), design)
    assert (found["SD-2"]["flow_m3h"], found["D-7"]["flow_m3h"]) == (210, 260)
    assert noticed(merge("Mark,Airflow (m3/h)\nA,210", design), "tag-ambiguous") == ["A"]


@pytest.mark.parametrize("units", ["si", "us"])
def test_our_own_workbook_merges_too(units):
    edited = floor()
    parts(edited)["R-101"]["height_m"] = 3.3
    del (
        edited["sources"],
        edited["systems"][0]["elements"][10],
    )  # the second box, so that its outlet follows SD-2
    assert changes(merge(write_design_workbook(edited, "en", units))) == {"R-101": {"height_m": 3.3}}


def test_the_order_of_rows_is_nothing_and_merging_twice_is_merging_once():
    rng = random.Random(18)
    for _ in range(10):
        rows = [
            f"SD-{n},{rng.randrange(50, 400)},{rng.choice([6, 8, 10])},{rng.choice([101, 102])}"
            for n in (1, 2, 3)
        ]
        texts = ["\n".join(["Tag,CFM,Neck size (in),Room", *rng.sample(rows, 3)]) for _ in range(2)]
        merged = merge(texts[0]).checked().design
        assert merged == merge(texts[1]).design == merge(texts[1], merged).design != floor()

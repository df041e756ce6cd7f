"""A model on the plan, and its next export merged by GlobalId."""

import re

import pytest

from ductnoise.engine import calculate_draft
from ductnoise.files.ifc import read_ifc
from ductnoise.files.network import read_network
from tests.files.merging.helpers import NOISE, changes, merge, noticed, parts

pytestmark = pytest.mark.usefixtures("in_process")


def by_name(design):
    return {part["name"]: part for part in parts(design).values() if "name" in part}


def exported_again(model):
    """An exporter numbers its lines afresh each time."""
    return re.sub(rb"#(\d+)", lambda line: b"#%d" % (int(line[1]) + 7), model.data())


def test_storeys_outlines_routes_and_points_come_with_their_coordinates(build):
    model = build()
    upper = model.new("IfcBuildingStorey", Name="Level 2", ObjectPlacement=model.placement((0, 0, 4)))
    model.new("IfcBuildingStorey", Name="Level 1", Elevation=0.0)
    corners = [(10, 0), (18, 0), (18, 3), (13, 3), (13, 6), (10, 6)]
    model.new("IfcRelAggregates", RelatingObject=upper, RelatedObjects=[model.space("L", corners, 4, 7)])
    model.part("IfcFan", "fan", (20, 1, 7))
    model.duct("main", (11, 1, 7), (20, 1, 7), 0.2, taps=[(16, 1, 6.9)])
    model.terminal("near", (16, 1, 6.9), 50)
    model.terminal("far", (11, 1, 7), 50)
    design = read_network(model.data()).design
    assert design["storeys"] == [{"id": "Level 1", "elevation_m": 0}, {"id": "Level 2", "elevation_m": 4}]
    (room,), named = design["rooms"], by_name(design)
    assert (room["storey"], room["height_m"], "length_m" in room) == ("Level 2", 3, False)
    assert sorted(map(tuple, room["outline_m"])) == sorted(corners)
    routes = [part["route_m"] for part in parts(design).values() if "route_m" in part]
    assert routes == [[[20, 1, 7], [16, 1, 7]], [[16, 1, 7], [11, 1, 7]]]
    assert (named["fan"]["point_m"], named["near"]["position_m"]) == ([20, 1, 7], [16, 1, 2.9])
    assert not {"position_m", "outline_m", "route_m", "storey"} & {
        f.field for f in calculate_draft(design).faults
    }


def test_map_coordinates_are_brought_near_the_origin(build):
    model = build()
    model.part("IfcFan", "fan", (500_010, 4_000_020, 3))
    model.duct("duct", (500_010, 4_000_020, 3), (500_014, 4_000_020, 3), 0.2)
    network = read_network(model.data())
    assert by_name(network.design)["fan"]["point_m"] == [10, 20, 3]
    assert noticed(network, "origin-moved")


@pytest.mark.parametrize("outlines", [True, False])
def test_a_revised_model_changes_what_the_engineer_changed_and_keeps_the_users_work(build, outlines):
    model = build().branched()
    design = read_ifc(model.data(), outlines=outlines).design
    named = by_name(design)
    named["office outlet"] |= {"id": "SD-1", "generated_lw_db": NOISE}
    named["Mitred elbow"]["style"] = "square_vaned"
    named["north"]["kind"] = "flex"
    own = {"id": "SIL-9", "kind": "silencer", "after": named["east"]["after"], "attenuation_db": [9] * 8}
    design["systems"][0]["elements"].append(own)
    named["east"]["after"] = "SIL-9"
    assert merge(exported_again(model), design).design == design

    flow = model.file.by_type("IfcPropertySingleValue")[0]
    flow.NominalValue = model.file.createIfcVolumetricFlowRateMeasure(400)
    model.describe(model.named["main"], Width=model.length(0.6), Height=model.length(0.25))
    network = merge(exported_again(model), design)
    assert changes(network, design) == {
        "SD-1": {"flow_m3h": 1440, "rated_flow_m3h": 1080},
        named["fan"]["id"]: {"width_mm": 600},
        named["main"]["id"]: {"width_mm": 600},
    }
    assert not noticed(network, "no-sound-data")


def test_a_part_that_was_drawn_anew_is_added_and_the_old_one_goes_when_asked(build):
    model = build().branched()
    design = read_network(model.data()).design
    old = by_name(design)["north"]["id"]
    model.named["north"].GlobalId = "0" * 22
    kept = merge(model.data(), design)
    assert ([each.id for each in kept.merged.missing], old in parts(kept.design)) == ([old], True)
    assert noticed(kept, "no-longer-in-model") == [old]
    found = by_name(merge(model.data(), design, missing="remove").design)
    assert found["north"]["id"] != old
    assert (found["north"]["after"], found["ward outlet"]["after"]) == (
        found["damper"]["id"],
        found["north"]["id"],
    )

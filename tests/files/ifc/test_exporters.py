"""The ways in which schemas and exporters say the same thing."""

import math

import numpy as np
import pytest

from ductnoise.files.ifc import IfcError, read_ifc
from tests.files.ifc.test_networks import elements, named, noticed, size

pytestmark = pytest.mark.usefixtures("in_process")
OVAL_MM = pytest.approx([2000 * math.sqrt((0.3 * 0.3 + math.pi * 0.15**2) / math.pi)], rel=0.005)  # 600 × 300


@pytest.mark.parametrize("header", [b"IFC4X3", b"IFC4X3_ADD2", b"IFC4X3_ADD1", b"IFC4X3_TC1", b"IFC4X3_RC4"])
def test_ifc_4_3_and_its_name_for_a_ducts_shape(build, header):
    model = build("IFC4X3_ADD2").branched()
    sides = {"NominalDiameterOrWidth": model.length(0.6), "NominalHeight": model.length(0.3)}
    for name, shape in (("main", "FLATOVAL"), ("east", "ROUND"), ("north", "RECTANGULAR")):
        model.describe(model.named[name], CrossSectionShape=model.file.createIfcLabel(shape), **sides)
    result = read_ifc(model.data().replace(b"IFC4X3_ADD2", header))
    assert [size(named(result, name)) for name in ("main", "east", "north")] == [OVAL_MM, [600], [600, 300]]
    assert named(result, "main")["id"] in noticed(result, "flat-oval")


def test_a_flat_oval_is_known_by_its_solid(build):
    model = build()
    model.part("IfcFan", "fan", (0, 0, 0))
    angles = np.radians([*range(-90, 91, 10), *range(90, 271, 10)])
    points = [
        model.point((0.15 * (math.cos(a) + (1 if n < 19 else -1)), 0.15 * math.sin(a)))
        for n, a in enumerate(angles)
    ]
    profile = model.file.createIfcArbitraryClosedProfileDef(
        "AREA", None, model.file.createIfcPolyline([*points, points[0]])
    )
    model.extrude(model.part("IfcDuctSegment", "duct", (0, 0, 0), (4, 0, 0)), profile, (0, 0, 0), (4, 0, 0))
    assert size(named(read_ifc(model.data()), "duct")) == OVAL_MM


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_linings_as_coverings_and_as_flags(build, schema):
    model = build(schema).branched()
    for name, words in (
        ("main", "Duct Lining:Fibreglass"),
        ("east", "Duct Insulation:Wrap"),
        (None, "Liner"),
    ):
        model.describe(covering := model.new("IfcCovering", Name=words), Thickness=model.length(0.05))
        if name:
            model.new(
                "IfcRelCoversBldgElements",
                RelatingBuildingElement=model.named[name],
                RelatedCoverings=[covering],
            )
    for name in ("north", "Mitred elbow"):
        model.describe(model.named[name], HasLiner=model.file.createIfcBoolean(True))
    model.new("IfcWall")
    result = read_ifc(model.data())
    assert [named(result, name).get("lining_mm") for name in ("main", "east", "north")] == [50, None, None]
    assert named(result, "Mitred elbow")["lined"]
    assert noticed(result, "no-lining-thickness") == [named(result, "north")["id"]]
    assert noticed(result, "covering-not-read") == [named(result, "east")["id"]]
    assert noticed(result, "lining-unlinked") == [f"#{covering.id()}"]
    assert any("IfcWall × 1" in str(notice.message) for notice in result.notices)


@pytest.mark.parametrize(
    ("measure", "m3h"), [("IfcVolumetricFlowRateMeasure", 180), ("IfcMassFlowRateMeasure", None)]
)
def test_ifc2x3s_flow_properties(build, measure, m3h):
    model = build("IFC2X3")
    model.duct("duct", (0, 0, 0), (2, 0, 0), 0.2)
    flow = model.new("IfcFluidFlowProperties", FlowrateSingleValue=model.file.create_entity(measure, 50))
    outlet = model.terminal("outlet", (2, 0, 0))
    model.new("IfcRelDefinesByProperties", RelatedObjects=[outlet], RelatingPropertyDefinition=flow)
    result = read_ifc(model.data())
    assert (named(result, "outlet").get("flow_m3h"), bool(noticed(result, "flow-not-read"))) == (m3h, not m3h)


def test_a_spare_port_on_top_of_another_is_no_tap_and_no_leg(build):
    model = build()
    model.part("IfcFan", "fan", (0, 0, 0))
    model.part("IfcDuctSegment", "main", (0, 0, 0), (5, 0, 0), (5, 0, 0.001))
    model.part("IfcDuctFitting", "bend", (5, 0, 0), (5.2, 0.2, 0), (5.2, 0.2, 0.001))
    model.terminal("outlet", (5.2, 0.2, 0))
    found = [(e["kind"], e.get("length_m")) for e in elements(read_ifc(model.data()))]
    assert found == [("fan", None), ("duct", 5), ("elbow", None), ("terminal", None)]


def test_a_link_with_both_ports_under_one_part(build):
    model = build()
    duct, outlet = model.duct("duct", (0, 0, 0), (2, 0, 0), 0.2), model.terminal("outlet", (2, 0, 0))
    (nest,) = outlet.IsNestedBy
    nest.RelatingObject = duct
    with pytest.raises(IfcError, match="both ports of each link under one part"):
        read_ifc(model.data())
    nest.RelatedObjects[0].ObjectPlacement.PlacementRelTo = outlet.ObjectPlacement
    assert [e["kind"] for e in elements(read_ifc(model.data()))] == ["duct", "terminal"]


def test_a_lone_duct_whose_diameter_is_a_list(build):
    model = build("IFC2X3")
    model.describe(model.part("IfcDuctSegment", "duct"), Length=model.length(3.9))
    (group,) = model.file.by_type("IfcPropertySet")
    group.HasProperties += (
        model.file.createIfcPropertyListValue("NominalDiameterOrWidth", None, [model.length(0.8)]),
    )
    duct = named(read_ifc(model.data()), "duct")
    assert (size(duct), duct["length_m"]) == ([800], 3.9)

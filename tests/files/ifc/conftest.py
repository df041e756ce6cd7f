import ifcopenshell
import ifcopenshell.guid
import numpy as np
import pytest

from ductnoise.files.ifc import _extract, _loading

GENERIC_CLASSES = {
    "IfcFan": "IfcFlowMovingDevice",
    "IfcDuctSegment": "IfcFlowSegment",
    "IfcPipeSegment": "IfcFlowSegment",
    "IfcDuctFitting": "IfcFlowFitting",
    "IfcDamper": "IfcFlowController",
    "IfcDuctSilencer": "IfcFlowTreatmentDevice",
    "IfcAirTerminal": "IfcFlowTerminal",
    "IfcCoil": "IfcEnergyConversionDevice",
}


class Builder:
    """Writes a model from positions in metres. Ports at one position are linked."""

    def __init__(self, schema="IFC4", unit_m=0.001, link=True):
        self.file, self.unit_m, self.link = ifcopenshell.file(schema=schema), unit_m, link
        self.is_ifc4, self.open_ports, self.named = schema != "IFC2X3", {}, {}
        f = self.file
        metre = f.createIfcSIUnit(None, "LENGTHUNIT", None, "METRE")
        factor = f.createIfcMeasureWithUnit(f.createIfcLengthMeasure(unit_m), metre)
        exponents = f.createIfcDimensionalExponents(1, 0, 0, 0, 0, 0, 0)
        length = f.createIfcConversionBasedUnit(exponents, "LENGTHUNIT", "unit", factor)
        if unit_m == 0.001:
            length = f.createIfcSIUnit(None, "LENGTHUNIT", "MILLI", "METRE")
        cubed = f.createIfcDerivedUnitElement(f.createIfcSIUnit(None, "LENGTHUNIT", "DECI", "METRE"), 3)
        per_second = f.createIfcDerivedUnitElement(f.createIfcSIUnit(None, "TIMEUNIT", None, "SECOND"), -1)
        litres_per_second = f.createIfcDerivedUnit([cubed, per_second], "VOLUMETRICFLOWRATEUNIT")
        self.context = f.createIfcGeometricRepresentationContext(None, "Model", 3, 1e-5, self.frame())
        units = f.createIfcUnitAssignment([length, litres_per_second])
        self.new("IfcProject", Name="Clinic", UnitsInContext=units, RepresentationContexts=[self.context])

    def new(self, ifc_class, **attributes):
        return self.file.create_entity(ifc_class, GlobalId=ifcopenshell.guid.new(), **attributes)

    def point(self, at):
        return self.file.createIfcCartesianPoint([float(x / self.unit_m) for x in at])

    def frame(self, at=(0, 0, 0), z=(0, 0, 1)):
        x = np.cross((0, 0, 1), z) if z[0] or z[1] else (1, 0, 0)
        axes = [self.file.createIfcDirection([float(c) for c in v / np.linalg.norm(v)]) for v in (z, x)]
        return self.file.createIfcAxis2Placement3D(self.point(at), *axes)

    def placement(self, at=(0, 0, 0)):
        return self.file.createIfcLocalPlacement(None, self.frame(at))

    def extrude(self, product, profile, start, end):
        f, along = self.file, np.subtract(end, start)
        depth = float(np.linalg.norm(along) / self.unit_m)
        up = f.createIfcDirection([0.0, 0.0, 1.0])
        solid = f.createIfcExtrudedAreaSolid(profile, self.frame(start, along), up, depth)
        body = f.createIfcShapeRepresentation(self.context, "Body", "SweptSolid", [solid])
        product.Representation = f.createIfcProductDefinitionShape(None, None, [body])

    def describe(self, product, **values):
        items = [self.file.createIfcPropertySingleValue(name, None, value) for name, value in values.items()]
        group = self.new("IfcPropertySet", Name="Data", HasProperties=items)
        self.new("IfcRelDefinesByProperties", RelatedObjects=[product], RelatingPropertyDefinition=group)

    def length(self, metres):
        return self.file.createIfcPositiveLengthMeasure(metres / self.unit_m)

    def part(self, ifc_class, name, *ports):
        occurrence = ifc_class if self.is_ifc4 else GENERIC_CLASSES[ifc_class]
        element = self.named[name] = self.new(occurrence, Name=name, ObjectPlacement=self.placement())
        if not self.is_ifc4:
            self.new(
                "IfcRelDefinesByType", RelatedObjects=[element], RelatingType=self.new(f"{ifc_class}Type")
            )
        for at in ports:
            port = self.new("IfcDistributionPort", ObjectPlacement=self.placement(at))
            if self.is_ifc4:
                self.new("IfcRelNests", RelatingObject=element, RelatedObjects=[port])
            else:
                self.new("IfcRelConnectsPortToElement", RelatingPort=port, RelatedElement=element)
            if self.link and (other := self.open_ports.setdefault(at, port)) != port:
                self.new("IfcRelConnectsPorts", RelatingPort=port, RelatedPort=other)
        return element

    def duct(self, name, start, end, *sides_m, taps=()):
        """A duct whose size is in its geometry only."""
        f, duct = self.file, self.part("IfcDuctSegment", name, start, end, *taps)
        origin = f.createIfcAxis2Placement2D(self.point((0, 0)))
        sides = [side / self.unit_m for side in sides_m]
        if len(sides) == 2:
            self.extrude(duct, f.createIfcRectangleProfileDef("AREA", None, origin, *sides), start, end)
        elif sides:
            self.extrude(duct, f.createIfcCircleProfileDef("AREA", None, origin, sides[0] / 2), start, end)
        return duct

    def terminal(self, name, at, litres_per_second=None):
        terminal = self.part("IfcAirTerminal", name, at)
        if litres_per_second:
            self.describe(
                terminal, AirFlowRate=self.file.createIfcVolumetricFlowRateMeasure(litres_per_second)
            )
        return terminal

    def space(self, name, corners, floor_m, ceiling_m):
        space = self.new("IfcSpace", Name=name, ObjectPlacement=self.placement())
        points = [self.point(corner) for corner in corners]
        outline = self.file.createIfcPolyline([*points, points[0]])
        profile = self.file.createIfcArbitraryClosedProfileDef("AREA", None, outline)
        self.extrude(space, profile, (0, 0, floor_m), (0, 0, ceiling_m))
        return space

    def branched(self):
        """A fan, a silencer and a tee, with a leg to an office and a leg to a ward."""
        self.part("IfcFan", "fan", (0, 2, 3))
        main = self.duct("main", (0, 2, 3), (4, 2, 3), 0.5, 0.25)
        self.part("IfcDuctSilencer", "silencer", (4, 2, 3), (5, 2, 3))
        self.part("IfcDuctFitting", "tee", (5, 2, 3), (5.5, 2, 3), (5.25, 2.5, 3))
        self.duct("east", (5.5, 2, 3), (8, 2, 3), 0.4, 0.2)
        self.part("IfcDuctFitting", "Mitred elbow", (8, 2, 3), (8.2, 2, 2.9))
        self.duct("drop", (8.2, 2, 2.9), (8.2, 2, 2.7), 0.2, 0.4)
        self.terminal("office outlet", (8.2, 2, 2.7), 300)
        self.part("IfcDamper", "damper", (5.25, 2.5, 3), (5.25, 3, 3))
        self.duct("north", (5.25, 3, 3), (5.25, 6, 3), 0.2)
        ward_outlet = self.terminal("ward outlet", (5.25, 6, 3), 100)
        self.space("office", [(4, 0), (10, 0), (10, 4), (4, 4)], 0, 2.7)
        ward = self.space("ward", [(4, 4), (9, 4), (9, 8), (4, 8)], 0, 3)
        self.new("IfcRelContainedInSpatialStructure", RelatedElements=[ward_outlet], RelatingStructure=ward)
        self.new(
            "IfcRelAssignsToGroup", RelatedObjects=[main], RelatingGroup=self.new("IfcSystem", Name="SA-1")
        )
        return self

    def data(self):
        return self.file.to_string().encode()


@pytest.fixture
def build():
    return Builder


@pytest.fixture
def in_process(monkeypatch):
    """Spares a test the start of a child process."""
    monkeypatch.setattr(_loading, "_extract_apart", _extract.extract)

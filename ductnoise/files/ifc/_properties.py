"""An element's properties and quantities, in SI units."""

import math
import re
import unicodedata
from collections.abc import Iterator
from typing import Any, NamedTuple

from ifcopenshell.util.element import get_type
from ifcopenshell.util.unit import get_prefix_multiplier

from ductnoise.files._numbers import parse_number
from ductnoise.files._units import UNITS, unit_in
from ductnoise.units import MM_PER_INCH

from ._model import Flow, Section

Entity = Any

# Names as `_key` writes them, the most trusted first.
LENGTH = ("length", "nominallength", "netlength", "grosslength", "länge", "longueur", "длина", "長さ")
WIDTH = ("width", "nominalwidth", "nominaldiameterorwidth", "breite", "largeur", "ширина", "幅")
HEIGHT = ("height", "nominalheight", "höhe", "hauteur", "высота", "高さ")
LINING = ("liningthickness", "linerthickness", "内貼り厚さ")
THICKNESS = ("thickness", "totalthickness", "insulationthickness", "dicke", "épaisseur", "толщина", "厚さ")
_DIAMETER = ("diameter", "nominaldiameter", "durchmesser", "diamètre", "диаметр", "直径", "径")
_SIZE = ("size", "größe", "taille", "размер", "サイズ")
_FLOW = (
    *("airflowrate", "nominalairflowrate", "airflow", "flow", "flowrate", "volumetricflowrate"),
    *("designairflow", "volumenstrom", "luftmenge", "débit", "расход", "расходвоздуха", "風量"),
    *("flowratesinglevalue", "airflowraterange"),
)
_BARE_NUMBERS = ("IfcReal", "IfcInteger", "IfcNumericMeasure", "IfcCountMeasure")
_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}
_SIDE = r'(\d+(?:[.,]\d+)?)(mm|")?'
_SIZE_TEXT = re.compile(rf"[øφ⌀]{_SIDE}|{_SIDE}[øφ⌀]|{_SIDE}[x×/]{_SIDE}")


class _Value(NamedTuple):
    label: str
    content: object
    measure: str
    unit: Entity


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).lower())


def _unit_size(unit: Entity) -> float | None:
    """A unit in SI base units, or None for one that the model names without defining it."""
    if unit.is_a("IfcSIUnit"):
        return float(get_prefix_multiplier(unit.Prefix) ** _POWERS.get(unit.Name, 1))
    if unit.is_a("IfcConversionBasedUnit"):
        base = _unit_size(unit.ConversionFactor.UnitComponent)
        return base and base * float(unit.ConversionFactor.ValueComponent.wrappedValue)
    if unit.is_a("IfcDerivedUnit"):
        powers = [size**e.Exponent for e in unit.Elements if (size := _unit_size(e.Unit))]
        return float(math.prod(powers)) if len(powers) == len(unit.Elements) else None
    return None


class Units:
    """The project's units. IFC takes SI units where a project declares none."""

    def __init__(self, project: Entity) -> None:
        declared = project.UnitsInContext.Units if project and project.UnitsInContext else ()
        by_type = {getattr(unit, "UnitType", None): unit for unit in declared}
        length, flow = by_type.get("LENGTHUNIT"), by_type.get("VOLUMETRICFLOWRATEUNIT")
        self.declares_length = length is not None
        self.length_m = (_unit_size(length) if length else None) or 1.0
        self.flow_m3s = _unit_size(flow) if flow else 1.0


class Properties:
    """An element's values by name, whatever set holds them. Its own come before its type's."""

    def __init__(self, element: Entity, units: Units) -> None:
        self._units = units
        self._own: dict[str, list[_Value]] = {}
        self._of_type: dict[str, list[_Value]] = {}
        for relation in element.IsDefinedBy or ():
            if relation.is_a("IfcRelDefinesByProperties"):
                _collect(relation.RelatingPropertyDefinition, self._own)
        for definition in getattr(get_type(element), "HasPropertySets", None) or ():
            _collect(definition, self._of_type)

    def _named(self, names: tuple[str, ...]) -> Iterator[_Value]:
        for name in names:
            yield from self._own.get(name) or self._of_type.get(name) or []

    def text(self, *names: str) -> str:
        return " ".join(value.content for value in self._named(names) if isinstance(value.content, str))

    def truth(self, name: str) -> bool | None:
        return next(
            (value.content for value in self._named((name,)) if isinstance(value.content, bool)), None
        )

    def has(self, *names: str) -> bool:
        return any(self._named(names))

    def length_m(self, names: tuple[str, ...]) -> float | None:
        """The first positive length. Bare numbers are passed over: exporters write them in any unit."""
        for value in self._named(names):
            if value.measure.endswith("LengthMeasure") and (number := _positive(value)):
                size = _unit_size(value.unit) if value.unit else self._units.length_m
                if size:
                    return number * size
        return None

    def section(self, *, is_oval: bool = False) -> Section | None:
        width, height = self.length_m(WIDTH), self.length_m(HEIGHT)
        diameter = self.length_m(_DIAMETER)
        shape = self.text("crosssectionshape", "shape").upper()
        has_one_side = self.has("nominaldiameterorwidth") and not height and not re.search("RECT|OVAL", shape)
        if "ROUND" in shape or has_one_side:
            diameter = diameter or width
        elif width and height and not (diameter and width == height == diameter):
            is_oval = "OVAL" in shape or (is_oval and "RECTANGULAR" not in shape)
            return Section.flat_oval(width, height) if is_oval else Section(width, height)
        return Section(diameter) if diameter else None

    def connection_size(self) -> Section | None:
        """A size written as text, such as `300x200-300x200` or `ø200`, if it is the same at every end."""
        ends = set(unicodedata.normalize("NFKC", self.text(*_SIZE)).lower().replace(" ", "").split("-"))
        match = _SIZE_TEXT.fullmatch(ends.pop()) if len(ends) == 1 else None
        if not match:
            return None
        sides = []
        for digits, unit in re.findall(_SIDE, match[0]):
            number = float(digits.replace(",", "."))
            if not number or (not unit and number < 75):  # so small a number may be centimetres or inches
                return None
            sides.append(number * (MM_PER_INCH if unit == '"' else 1) / 1000)
        return Section(sides[0], sides[1] if len(sides) > 1 else None)

    def flows(self) -> list[Flow]:
        """Every positive airflow, those with a unit first. Exporters write 0 for "not set"."""
        found = []
        for value in self._named(_FLOW):
            if written := _flow_in_words(value):
                found.append(written)
            if not (number := _positive(value)) or value.measure == "IfcMassFlowRateMeasure":
                continue
            if value.unit:
                found.append(Flow(value.label, number, _unit_size(value.unit)))
            elif value.measure == "IfcVolumetricFlowRateMeasure":
                found.append(Flow(value.label, number, self._units.flow_m3s))
            elif value.measure in _BARE_NUMBERS or isinstance(value.content, str):
                found.append(Flow(value.label, number, None))
        return sorted(found, key=lambda flow: flow.unit_m3s is None)


def _flow_in_words(value: _Value) -> Flow | None:
    """Such as "120 L/s"."""
    number = parse_number(value.content) if isinstance(value.content, str) else None
    unit = unit_in(number.unit, like="m³/s") if number and not number.is_bound else None
    if not (number and unit and (figure := number.under(None)) and figure > 0):
        return None
    return Flow(value.label, figure, UNITS["flow_m3h"][unit].factor / 3600)


def _positive(value: _Value) -> float | None:
    content = value.content
    if isinstance(content, str) and re.fullmatch(r"\d+(\.\d+)?", content):
        content = float(content)
    return float(content) if isinstance(content, int | float) and 0 < content < 1e12 else None


def _collect(definition: Entity, into: dict[str, list[_Value]]) -> None:
    if definition is None:
        return
    if isinstance(definition, tuple) or definition.is_a("IfcPropertySetDefinitionSet"):
        for member in definition if isinstance(definition, tuple) else definition.wrappedValue:
            _collect(member, into)
        return
    if definition.is_a("IfcFluidFlowProperties") and (rate := definition.FlowrateSingleValue):  # IFC2x3 only
        into.setdefault("flowratesinglevalue", []).append(
            _Value("Flowrate", rate.wrappedValue, rate.is_a(), None)
        )
    for item in getattr(definition, "HasProperties", None) or getattr(definition, "Quantities", None) or ():
        if hasattr(item, "HasProperties"):  # a complex property
            _collect(item, into)
        elif (key := _key(item.Name or "")) and (value := _value_of(item)):
            into.setdefault(key, []).append(value)


def _only(values: list[Entity]) -> Entity:
    """The value of a list or a range whose members are all the same."""
    return values[0] if len({getattr(value, "wrappedValue", None) for value in values}) == 1 else None


def _value_of(item: Entity) -> _Value | None:
    kind = item.is_a()
    if kind == "IfcQuantityLength":
        return _Value(item.Name, item.LengthValue, "IfcLengthMeasure", item.Unit)
    if kind == "IfcPropertySingleValue":
        held = item.NominalValue
    elif kind == "IfcPropertyBoundedValue":
        held = getattr(item, "SetPointValue", None) or _only([item.LowerBoundValue, item.UpperBoundValue])
        if held is None:
            return _Value(item.Name, None, "", None)
    elif kind == "IfcPropertyListValue":
        held = _only(item.ListValues or [None])
    elif kind == "IfcPropertyEnumeratedValue":
        held = (item.EnumerationValues or [None])[0]
    else:
        return None
    if not hasattr(held, "wrappedValue"):
        return None
    return _Value(item.Name, held.wrappedValue, held.is_a(), getattr(item, "Unit", None))

"""Whether a duct or fitting is lined. Models say so by a thickness, by a flag, or by a covering of its own."""

from ifcopenshell.util.element import get_material, get_type

from ductnoise.i18n import Message

from . import _words
from ._model import Part
from ._properties import LINING, THICKNESS, Entity, Properties, Units
from ._result import Notices


def read_lining(element: Entity, part: Part, properties: Properties, units: Units, notices: Notices) -> None:
    flag = properties.truth("hasliner")
    part.lining_m = None if flag is False else properties.length_m(LINING)
    part.is_lined = bool(flag or part.lining_m)
    for relation in getattr(element, "HasCoverings", None) or ():
        for covering in relation.RelatedCoverings or ():
            if is_lining(covering):
                part.is_lined = True
                part.lining_m = part.lining_m or _thickness_m(covering, units)
            else:
                message = Message(
                    "These parts have insulation or another covering, which was not taken for a lining."
                )
                notices.add("covering-not-read", message, f"#{part.line}")


def is_lining(covering: Entity) -> bool:
    """IFC has no class for a duct's lining, and exporters use WRAPPING for it and for outer insulation alike."""
    names = (
        getattr(entity, name, None)
        for entity in (covering, get_type(covering))
        for name in ("Name", "ObjectType")
    )
    return bool(_words.LINING.search(" ".join(map(str, filter(None, names))).lower().replace("_", " ")))


def _thickness_m(covering: Entity, units: Units) -> float | None:
    layers = getattr(get_material(covering, should_skip_usage=True), "MaterialLayers", None) or ()
    in_layers_m = sum(layer.LayerThickness or 0 for layer in layers) * units.length_m
    return Properties(covering, units).length_m((*LINING, *THICKNESS)) or in_layers_m or None

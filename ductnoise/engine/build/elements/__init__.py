"""The physics of each kind of element that `read/elements` declares."""

from typing import Any

from ductnoise.engine.build.elements.base import ElementPhysics
from ductnoise.engine.build.elements.bends import ElbowPhysics, TransitionPhysics
from ductnoise.engine.build.elements.branch import BranchPhysics
from ductnoise.engine.build.elements.chamber import ChamberPhysics
from ductnoise.engine.build.elements.damper import DamperPhysics
from ductnoise.engine.build.elements.ducts import DuctPhysics, FlexPhysics
from ductnoise.engine.build.elements.ends import OfftakePhysics, TerminalPhysics
from ductnoise.engine.build.elements.fan import FanPhysics
from ductnoise.engine.build.elements.products import ProductPhysics
from ductnoise.engine.build.elements.silencer import AttenuatorPhysics, SilencerPhysics
from ductnoise.engine.build.elements.vav import VavPhysics

PHYSICS: dict[str, type[ElementPhysics[Any]]] = {
    "fan": FanPhysics,
    "chamber": ChamberPhysics,
    "silencer": SilencerPhysics,
    "duct": DuctPhysics,
    "flex": FlexPhysics,
    "elbow": ElbowPhysics,
    "transition": TransitionPhysics,
    "branch": BranchPhysics,
    "damper": DamperPhysics,
    "vav": VavPhysics,
    "louvre": AttenuatorPhysics,
    "custom": ProductPhysics,
    "terminal": TerminalPhysics,
    "offtake": OfftakePhysics,
}

"""The kinds of duct element. To add one, name it in `AnyElement` and its physics in `build/elements`."""

from typing import Annotated, get_args

from pydantic import Field

from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.elements.bends import Elbow, Transition
from ductnoise.engine.read.elements.branch import Branch
from ductnoise.engine.read.elements.chamber import Chamber
from ductnoise.engine.read.elements.damper import Damper
from ductnoise.engine.read.elements.ducts import Duct, Flex
from ductnoise.engine.read.elements.ends import Offtake, Terminal
from ductnoise.engine.read.elements.fan import Fan
from ductnoise.engine.read.elements.products import Custom
from ductnoise.engine.read.elements.silencer import Louvre, Silencer
from ductnoise.engine.read.elements.vav import Vav

AnyElement = Annotated[
    Fan
    | Chamber
    | Silencer
    | Duct
    | Flex
    | Elbow
    | Transition
    | Branch
    | Damper
    | Vav
    | Louvre
    | Custom
    | Terminal
    | Offtake,
    Field(discriminator="kind"),
]
KINDS: tuple[type[Element], ...] = get_args(get_args(AnyElement)[0])

"""The physics of elements known only by their maker's spectra."""

from typing import Any

from ductnoise.engine.build.batch import Batch
from ductnoise.engine.build.elements.base import ElementPhysics
from ductnoise.engine.read.elements.products import Vav
from ductnoise.engine.workings import NO_NOISE_DATA
from ductnoise.i18n import Message


class ProductPhysics(ElementPhysics[Any]):
    @classmethod
    def check(cls, batch: Batch[Any]) -> None:
        batch.effects.includes_end_reflection[batch.index] = batch.values("includes_end_reflection")


class VavPhysics(ProductPhysics):
    @classmethod
    def estimate_noise(cls, batch: Batch[Vav]) -> None:
        batch.warn(batch.equals("flow_noise", True), NO_NOISE_DATA, Message("The unit has no sound power."))

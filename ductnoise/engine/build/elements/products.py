"""The physics of elements known only by their maker's spectra."""

from typing import Any

from ductnoise.engine.build.batch import Batch
from ductnoise.engine.build.elements.base import ElementPhysics


class ProductPhysics(ElementPhysics[Any]):
    @classmethod
    def check(cls, batch: Batch[Any]) -> None:
        batch.effects.includes_end_reflection[batch.index] = batch.values("includes_end_reflection")

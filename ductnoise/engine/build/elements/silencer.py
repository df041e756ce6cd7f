"""Silencers, slots for them, and louvres."""

from typing import Any

import numpy as np

from ductnoise.engine.build.batch import Batch
from ductnoise.engine.build.elements.products import ProductPhysics
from ductnoise.engine.build.graph import Graph
from ductnoise.engine.build.paths.passes import connect_passes
from ductnoise.engine.read.elements.silencer import Silencer
from ductnoise.engine.resolve.performance import Performance, duty_at, performance
from ductnoise.engine.workings import DESIGN, NO_NOISE_DATA, Check, Method, Term
from ductnoise.i18n import N_, Message

EMPTY_SLOT = Method("empty_slot", N_("Empty slot: no silencer chosen"), "ΔL = 0", DESIGN)
NO_DROP_DATA = Check(
    "no_pressure_data",
    N_("A silencer's pressure drop is not known"),
    N_("It is left out of the system's total. Enter the maker's figure."),
)


class AttenuatorPhysics(ProductPhysics):
    @classmethod
    def check(cls, batch: Batch[Any]) -> None:
        super().check(batch)
        for i, part, sized in zip(batch.index.tolist(), batch.parts, batch.is_sized.tolist(), strict=True):
            for field, message in part.faults(sized=sized):
                batch.network.refuse(i, field, message)

    @classmethod
    def evaluate(cls, batch: Batch[Any]) -> None:
        for j, (i, part) in enumerate(zip(batch.index.tolist(), batch.parts, strict=True)):
            one: Batch[Any] = batch.of(batch.index[j : j + 1])
            if part.data is None:
                one.add_term(0, Term("loss", EMPTY_SLOT, np.zeros(8)))
                batch.effects.drop_pa[i] = 0
            else:
                _record(one, performance(part.data, duty_at(batch.network, i)))


def _record(one: Batch[Any], result: Performance) -> None:
    one.effects.face_velocity_m_s[int(one.index[0])] = result.velocity_m_s
    for term in (result.loss, result.noise):
        if term is not None:
            one.add_term(0, term)
    one.set_drop(result.drop_method, np.array([result.drop_pa]))
    for check, message in result.warnings:
        one.warn(True, check, message)
    if result.noise is None and one.parts[0].flow_noise and one.flow_m3h[0] > 0:
        one.warn(True, NO_NOISE_DATA, Message("Its self-noise is not given."))
    if np.isnan(result.drop_pa):
        one.warn(True, NO_DROP_DATA, Message("Its pressure drop is not given."))


class SilencerPhysics(AttenuatorPhysics):
    @classmethod
    def connect(cls, batch: Batch[Silencer], graph: Graph) -> None:
        for i, part in zip(batch.index.tolist(), batch.parts, strict=True):
            if part.passes is not None:
                # A slot's own length comes first, so that its casing is the same whichever option is chosen.
                connect_passes(graph, i, part.passes, part.length_m or (part.data or part).length_m)

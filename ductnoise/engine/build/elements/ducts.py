"""Straight ducts, rigid and flexible."""

from typing import Any

import numpy as np

from ductnoise.acoustics import ducts, pressure
from ductnoise.acoustics.bands import Flags, Floats
from ductnoise.engine.build.batch import Batch
from ductnoise.engine.build.elements.base import ElementPhysics
from ductnoise.engine.build.graph import Graph
from ductnoise.engine.build.paths.passes import connect_passes
from ductnoise.engine.read.elements.ducts import Duct, Flex
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.workings import (
    ASHRAE,
    FITTING_TABLES,
    GUIDE,
    REYNOLDS,
    UNUSED_FIELD,
    VDI,
    ZERO_QUANTITY,
    Input,
    Method,
)
from ductnoise.i18n import N_, Message

_BARE_FORMULA = (
    "x = 0.3048 P/S. ΔL/L = 55.8 x^−0.25 f^−0.85 (f ≤ 250 Hz, x ≥ 3); "
    "5.38 x^0.73 f^−0.58 (f ≤ 250 Hz, x < 3); 0.0656 x^0.8 (f ≥ 500 Hz)"
)
_BARE_RANGE = N_("x from 0.7 to 8: square ducts of 150 to 1800 mm.")
BARE = Method("duct_rectangular", N_("Bare rectangular duct"), _BARE_FORMULA, REYNOLDS, _BARE_RANGE)
WRAPPED = Method(
    "duct_wrapped",
    N_("Wrapped rectangular duct"),
    f"{_BARE_FORMULA}; × 2 (f ≤ 250 Hz)",
    REYNOLDS,
    _BARE_RANGE,
)
ROUND = Method("duct_round", N_("Bare round duct"), "ΔL = a(D, f) L", ASHRAE, N_("Diameters up to 1520 mm."))
LINED = Method(
    "duct_lined_rectangular",
    N_("Lined rectangular duct"),
    "ΔL = min(ΔLl + ΔLb, 40 − ΔLr); ΔLl = b x^c (t/25.4)^d L/0.3048, x = 0.3048 P/S",
    REYNOLDS,
    N_("x from 1.17 to 6; glass fibre 25 to 51 mm thick, of 24 to 48 kg/m³; at most 40 dB over one run."),
)
LINED_ROUND = Method(
    "duct_lined_round",
    N_("Lined round duct"),
    N_(
        "ΔL = min(ΔLl, 40 − ΔLr); ΔLl = (a0 + a1 t + a2 t² + a3 D + a4 D² + a5 D³) L/0.3048 (t and D in inches)"
    ),
    REYNOLDS,
    N_("Diameters of 150 to 1520 mm; lining of 25 to 76 mm; at most 40 dB over one run."),
)
SABINE = Method(
    "duct_lined_sabine",
    N_("Lined duct, from its absorption"),
    "ΔL = min(ΔLl, 40 − ΔLr); ΔLl = 1.05 α^1.4 (P/S) L",
    GUIDE,
    N_("Sabine's formula. It overstates the loss where the wavelength is shorter than the duct's width."),
    estimate=True,
)
FLEXIBLE = Method(
    "duct_flexible",
    N_("Flexible duct"),
    N_("ΔL = table(D, L, f)"),
    ASHRAE,
    N_("Insulated non-metallic duct laid straight, 100 to 400 mm; no credit beyond 3.7 m."),
)
FLOW_NOISE = Method(
    "duct_flow_noise",
    N_("Flow noise of the run"),
    "Lw = 5 + 50 lg U + 10 lg S − 26 lg(1.14 + 0.02 f/U)",
    VDI,
    N_("Counted once for each run of one size, whatever its length."),
    estimate=True,
)
FRICTION = Method(
    "duct_friction",
    N_("Pressure drop, from friction"),
    "Δp = λ (L/Dh) ρU²/2",
    FITTING_TABLES,
    N_("λ by Altshul and Tsal. The roughness of lined and flexible duct is an estimate."),
)


class StraightPhysics(ElementPhysics[Any]):
    @classmethod
    def evaluate(cls, batch: Batch[Any]) -> None:
        batch.warn(batch.column("length_m") == 0, ZERO_QUANTITY, Message("The length is 0."))
        super().evaluate(batch)


class DuctPhysics(StraightPhysics):
    estimates_flow_noise = True

    @classmethod
    def check(cls, batch: Batch[Duct]) -> None:
        unsized = batch.where(~batch.is_sized)
        unsized.require_section([part.needs_estimates or part.passes is not None for part in unsized.parts])
        twice = (batch.column("lining_mm") > 0) & batch.has("lining_absorption")
        batch.refuse(
            twice, "lining_absorption", Message("Give the lining's thickness or its absorption, not both.")
        )

    @classmethod
    def estimate_loss(cls, batch: Batch[Duct]) -> None:
        lined = _is_lined(batch)
        _bare_loss(batch.where(~lined))
        if lined.any():
            _lined_loss(batch.where(lined))

    @classmethod
    def estimate_noise(cls, batch: Batch[Duct]) -> None:
        first = batch.where([not _continues_run(batch.network, i) for i in batch.index.tolist()])
        lw_db = ducts.duct_flow_lw_db(velocity_m_s=first.velocity_m_s, area_m2=first.area_m2)
        first.add_noise(FLOW_NOISE, lw_db, first.flow_inputs)

    @classmethod
    def estimate_drop(cls, batch: Batch[Duct]) -> None:
        roughness = pressure.ROUGHNESS_MM
        _friction(batch, np.where(_is_lined(batch), roughness["lined"], roughness["steel"]))

    @classmethod
    def connect(cls, batch: Batch[Duct], graph: Graph) -> None:
        for i, part in zip(batch.index.tolist(), batch.parts, strict=True):
            if part.passes is not None:
                connect_passes(graph, i, part.passes, part.length_m)


class FlexPhysics(StraightPhysics):
    @classmethod
    def check(cls, batch: Batch[Flex]) -> None:
        batch.require_section(~batch.has("attenuation_db"))

    @classmethod
    def estimate_loss(cls, batch: Batch[Flex]) -> None:
        diameter_m, length_m = np.sqrt(4 * batch.area_m2 / np.pi), batch.column("length_m")
        inputs = [
            Input("D", N_("Diameter"), diameter_m * 1000, "mm"),
            Input("L", N_("Length"), length_m, "m"),
        ]
        loss_db = ducts.flexible_loss_db(diameter_m=diameter_m.round(9), length_m=length_m)
        batch.add_loss(FLEXIBLE, loss_db, inputs, extrapolated=[7])
        batch.warn_outside(ducts.FLEXIBLE_DIAMETER_RANGE_M, diameter_m, N_("Diameter"), "mm", 1000)
        batch.warn_outside(ducts.FLEXIBLE_LENGTH_RANGE_M, length_m, N_("Length"), "m")
        message = Message(
            "Flexible duct is round: the diameter of the same area is used. Give its own diameter."
        )
        batch.warn(~batch.is_round, UNUSED_FIELD, message)

    @classmethod
    def estimate_drop(cls, batch: Batch[Flex]) -> None:
        _friction(batch, pressure.ROUGHNESS_MM["flexible"])


def _is_lined(batch: Batch[Duct]) -> Flags:
    return (batch.column("lining_mm") > 0) | batch.has("lining_absorption")


def _friction(batch: Batch[Any], roughness_mm: Floats | float) -> None:
    drop_pa = pressure.duct_pressure_drop_pa(
        velocity_m_s=batch.velocity_m_s,
        area_m2=batch.area_m2,
        perimeter_m=batch.perimeter_m,
        length_m=batch.column("length_m"),
        roughness_mm=roughness_mm,
    )
    batch.set_drop(FRICTION, drop_pa)


def _continues_run(network: Network, i: int) -> bool:
    before = network.parents[i]
    return (
        before >= 0
        and isinstance(network.elements[before], Duct)
        and np.array_equal(network.section_mm[before], network.section_mm[i], equal_nan=True)
    )


def _geometry(batch: Batch[Any]) -> list[Input]:
    return [
        Input("P", N_("Perimeter"), batch.perimeter_m, "m"),
        Input("S", N_("Section area"), batch.area_m2, "m²"),
        Input("L", N_("Length"), batch.column("length_m"), "m"),
    ]


def _rectangle(batch: Batch[Any]) -> dict[str, Any]:
    return {"width_m": batch.width_m, "height_m": batch.height_m, "length_m": batch.column("length_m")}


def _shape_factor(batch: Batch[Any]) -> Floats:
    return ducts.shape_factor(width_m=batch.width_m, height_m=batch.height_m)


def _bare_loss(batch: Batch[Any]) -> None:
    wrapped = batch.equals("wrapped", True)
    batch.warn(wrapped & batch.is_round, UNUSED_FIELD, Message("Wrapping earns a round duct no attenuation."))
    for method, is_wrapped in ((BARE, False), (WRAPPED, True)):
        if len(some := batch.where(~batch.is_round & (wrapped == is_wrapped))):
            some.add_loss(
                method, ducts.rectangular_loss_db(**_rectangle(some), wrapped=is_wrapped), _geometry(some)
            )
            some.warn_outside(ducts.RECTANGULAR_SHAPE_RANGE, _shape_factor(some), N_("The shape factor x"))
    if len(some := batch.where(batch.is_round)):
        length_m = some.column("length_m")
        inputs = [
            Input("D", N_("Diameter"), some.width_m * 1000, "mm"),
            Input("L", N_("Length"), length_m, "m"),
        ]
        some.add_loss(
            ROUND, ducts.round_loss_db(diameter_m=some.width_m, length_m=length_m), inputs, extrapolated=[7]
        )
        some.warn_outside(ducts.ROUND_DIAMETER_RANGE_M, some.width_m, N_("Diameter"), "mm", 1000)


def _lined_loss(batch: Batch[Any]) -> None:
    by_absorption = batch.has("lining_absorption")
    groups = [
        (method, mask, *work(batch.where(mask)))
        for method, mask, work in (
            (SABINE, by_absorption, _sabine),
            (LINED_ROUND, ~by_absorption & batch.is_round, _lined_round),
            (LINED, ~by_absorption & ~batch.is_round, _lined_rectangle),
        )
        if mask.any()
    ]
    uncapped_db = np.empty((len(batch), 8))
    for _, mask, loss_db, _ in groups:
        uncapped_db[mask] = loss_db
    earlier_db = _earlier_in_run(batch, uncapped_db)
    capped_db = np.minimum(uncapped_db, ducts.MAX_LINED_LOSS_DB - earlier_db)
    for method, mask, _, inputs in groups:
        earlier = Input("ΔLr", N_("Lined loss earlier in this run"), earlier_db[mask], "dB")
        batch.where(mask).add_loss(method, capped_db[mask], [*inputs, earlier])


def _earlier_in_run(batch: Batch[Any], uncapped_db: Floats) -> Floats:
    """The loss already credited to lining upstream in each duct's run, whether estimated or given."""
    network = batch.network
    row_of = {i: row for row, i in enumerate(batch.index.tolist())}
    earlier_db = np.zeros_like(uncapped_db)
    later = {i for i in row_of if _continues_run(network, i)}
    for i in (i for i in network.order if i in later) if later else ():
        before = i
        while _continues_run(network, before):
            before = network.parents[before]
            if before in row_of:
                earlier_db[row_of[i]] += earlier_db[row_of[before]] + uncapped_db[row_of[before]]
                break
            if isinstance(part := network.elements[before], Duct) and part.is_lined:
                earlier_db[row_of[i]] += part.attenuation_db or 0
    return np.minimum(earlier_db, ducts.MAX_LINED_LOSS_DB)


def _lining_input(loss_db: Floats) -> Input:
    return Input("ΔLl", N_("Loss of the lining"), loss_db, "dB")


def _sabine(batch: Batch[Any]) -> tuple[Floats, list[Input]]:
    absorption = batch.spectra("lining_absorption")
    loss_db = ducts.sabine_lining_loss_db(
        perimeter_m=batch.perimeter_m,
        area_m2=batch.area_m2,
        length_m=batch.column("length_m"),
        absorption=absorption,
    )
    return loss_db, [
        *_geometry(batch),
        Input("α", N_("Lining absorption"), absorption),
        _lining_input(loss_db),
    ]


def _lined_round(batch: Batch[Any]) -> tuple[Floats, list[Input]]:
    length_m, lining_mm = batch.column("length_m"), batch.column("lining_mm")
    batch.warn_outside(ducts.LINED_ROUND_DIAMETER_RANGE_M, batch.width_m, N_("Diameter"), "mm", 1000)
    batch.warn_outside(ducts.ROUND_LINING_RANGE_MM, lining_mm, N_("Lining thickness"), "mm")
    loss_db = ducts.lined_round_loss_db(diameter_m=batch.width_m, length_m=length_m, lining_mm=lining_mm)
    return loss_db, [
        Input("D", N_("Diameter"), batch.width_m * 1000, "mm"),
        Input("t", N_("Lining thickness"), lining_mm, "mm"),
        Input("L", N_("Length"), length_m, "m"),
        _lining_input(loss_db),
    ]


def _lined_rectangle(batch: Batch[Any]) -> tuple[Floats, list[Input]]:
    lining_mm, rectangle = batch.column("lining_mm"), _rectangle(batch)
    batch.warn_outside(ducts.LINED_RECTANGULAR_SHAPE_RANGE, _shape_factor(batch), N_("The shape factor x"))
    batch.warn_outside(ducts.RECTANGULAR_LINING_RANGE_MM, lining_mm, N_("Lining thickness"), "mm")
    lining_db = ducts.rectangular_lining_loss_db(**rectangle, lining_mm=lining_mm)
    bare_db = ducts.rectangular_loss_db(**rectangle)
    return lining_db + bare_db, [
        *_geometry(batch),
        Input("t", N_("Lining thickness"), lining_mm, "mm"),
        _lining_input(lining_db),
        Input("ΔLb", N_("Loss of the bare duct"), bare_db, "dB"),
    ]

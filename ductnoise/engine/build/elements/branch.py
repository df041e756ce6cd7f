"""The branch: it divides the sound among its legs and adds the noise of the junction to each."""

import operator

import numpy as np

from ductnoise.acoustics import fittings, pressure
from ductnoise.acoustics.bands import Flags, Floats
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.build.batch import Batch
from ductnoise.engine.build.elements.base import FITTING_DROP, ElementPhysics, fitting_drop
from ductnoise.engine.build.elements.bends import add_reflection
from ductnoise.engine.build.elements.junction_noise import junction_noise
from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.elements.branch import JUNCTIONS, Branch
from ductnoise.engine.read.faults import quoted
from ductnoise.engine.workings import GUIDE, NO_SECTION, OUT_OF_RANGE, REYNOLDS, Input, Method, range_message
from ductnoise.i18n import N_, Message

FLOW_SPLIT = Method("split_by_flow", N_("Split by airflow"), "ΔL = −10 lg(Q/ΣQ)", GUIDE)
AREA_SPLIT = Method("split_by_area", N_("Split by area"), "ΔL = −10 lg(S/ΣS)", GUIDE)
MAIN_NOISE = Method(
    "junction_noise_in_main",
    N_("Noise of the other legs, into the main"),
    N_("Lw = ⊕ (Lwb + Δ); Δ = 20 lg(Dm/D) (take-off), 20 lg(Dm/D) + 3 (cross), 3 (tee)"),
    REYNOLDS,
    N_("Velocity ratios m of 1 to 4 and Strouhal numbers of 1 to 200; it reads high outside."),
)


class BranchPhysics(ElementPhysics[Branch]):
    estimates_flow_noise = True

    @classmethod
    def check(cls, batch: Batch[Branch]) -> None:
        network = batch.network
        for i, part in zip(batch.index.tolist(), batch.parts, strict=True):
            if part.through is not None and network.index.get(part.through) not in network.children[i]:
                message = Message("{name} is not a leg of this branch.", name=quoted(part.through))
                network.refuse(i, "through", message, "unknown_element")
        reflecting = batch.equals("reflection", True)
        batch.require_section(reflecting)
        legs, _ = _legs(batch.where(reflecting | batch.equals("split", "area")))
        legs.require_section(True)
        if network.operation.case is not None:
            legs, mains = _legs(batch.where(batch.equals("split", "flow")))
            opened = (network.drawn.inlet_m3h[legs.index] == 0) & (network.inlet_m3h[legs.index] > 0)
            message = Message(
                "The leg {leg} is drawn without air, so a split by airflow sends it no sound. "
                "Split by area, or draw it with air.",
                leg=legs.values("title"),
            )
            mains.refuse(opened, "split", message)

    @classmethod
    def evaluate(cls, batch: Batch[Branch]) -> None:
        for split, method in (("flow", FLOW_SPLIT), ("area", AREA_SPLIT)):
            if len(some := batch.where(batch.equals("split", split))):
                _split(some, method)
        if len(some := batch.where(batch.equals("reflection", True))):
            legs, mains = _legs(some)
            add_reflection(legs, mains, _over_legs(legs, _total_area_m2(legs)), "entry")
        super().evaluate(batch)

    @classmethod
    def take_given_noise(cls, batch: Batch[Branch]) -> None:
        legs, mains = _legs(batch)
        cls.add_given_noise(mains, legs, "entry")

    @classmethod
    def estimate_noise(cls, batch: Batch[Branch]) -> None:
        message = Message("The branch has no size, so the noise of the junction is not estimated.")
        batch.warn(~batch.is_sized, NO_SECTION, message)
        legs, mains = _legs(batch.where(batch.is_sized))
        straight = _is_straight(legs, mains)
        turning = ~straight & (legs.flow_m3h > 0) & (mains.flow_m3h > 0)
        turns, feeders = legs.where(turning), mains.where(turning)
        ratio = np.where(feeders.equals("junction", "tee"), 1.0, feeders.velocity_m_s / turns.velocity_m_s)
        noise = junction_noise(
            turns, ratio, feeders.column("radius_mm") / 1000, feeders.equals("turbulent", True)
        )
        turns.add_noise(noise.method, noise.values, noise.inputs, at="entry")
        heard = ~turns.equals("kind", "offtake") | feeders.has("through")
        message = Message(
            "Into {leg}: {message}",
            leg=turns.values("title"),
            message=[
                range_message(fittings.VELOCITY_RATIO_RANGE, m, N_("Velocity ratio, main to leg"))
                for m in ratio.round(2).tolist()
            ],
        )
        outside = fittings.VELOCITY_RATIO_RANGE.excludes(ratio.round(1))
        turns.warn(heard & outside, OUT_OF_RANGE, message, at=feeders.index)
        if straight.any():
            _noise_into_main(legs.where(straight), turns, feeders, noise.values)

    @classmethod
    def estimate_drop(cls, batch: Batch[Branch]) -> None:
        legs, mains = _legs(batch.where(batch.is_sized & (batch.flow_m3h > 0)))
        coefficient = np.where(
            _is_straight(legs, mains),
            pressure.through_leg_loss_coefficient(velocity_ratio=legs.velocity_m_s / mains.velocity_m_s),
            pressure.BRANCH_LEG_LOSS_COEFFICIENT,
        )
        legs.set_drop(FITTING_DROP, fitting_drop(mains, coefficient), at="entry")


def _legs(branches: Batch[Branch]) -> tuple[Batch[Element], Batch[Branch]]:
    """Every leg of the branches and, row for row, the branch that it leaves."""
    network = branches.network
    legs = np.array([leg for i in branches.index.tolist() for leg in network.children[i]], dtype=np.intp)
    return branches.of(legs), branches.of(network.parent[legs])


def _is_straight(legs: Batch[Element], mains: Batch[Branch]) -> Flags:
    return np.array(list(map(operator.eq, legs.values("id"), mains.values("through"))), dtype=bool)


def _total_area_m2(legs: Batch[Element]) -> Floats:
    return legs.area_m2 * legs.network.count[legs.index]


def _over_legs(legs: Batch[Element], values: Floats) -> Floats:
    """For each leg, the sum over all the legs of its branch."""
    parent = legs.network.parent[legs.index]
    return np.bincount(parent, values)[parent].astype(np.float64)


def _split(branches: Batch[Branch], method: Method) -> None:
    legs, _ = _legs(branches)
    # A nearly shut leg does not stop sound, so every case keeps the split as drawn.
    own = legs.network.drawn.inlet_m3h[legs.index] if method is FLOW_SPLIT else _total_area_m2(legs)
    total = _over_legs(legs, own)
    inputs = (
        [
            Input("Q", N_("Airflow of this leg"), own, "m³/h"),
            Input("ΣQ", N_("Airflow of all legs"), total, "m³/h"),
        ]
        if method is FLOW_SPLIT
        else [Input("S", N_("Area of this leg"), own, "m²"), Input("ΣS", N_("Area of all legs"), total, "m²")]
    )
    own = np.where(total > 0, own, 1.0)  # with no air at all, the legs share alike
    loss_db = fittings.split_loss_db(leg=own, total=_over_legs(legs, own))
    legs.add_loss(method, loss_db[:, np.newaxis], inputs, at="entry")


def _noise_into_main(
    straight: Batch[Element], turns: Batch[Element], feeders: Batch[Branch], lw_db: Floats
) -> None:
    network = straight.network
    gain_db = fittings.main_duct_gain_db(
        junction=feeders.values("junction"), main_area_m2=feeders.area_m2, branch_area_m2=turns.area_m2
    )
    legs_power, main_power = np.zeros((2, network.size, 8))
    power = to_power(lw_db) * network.count[turns.index, np.newaxis]
    np.add.at(legs_power, feeders.index, power)
    np.add.at(main_power, feeders.index, power * to_power(gain_db)[:, np.newaxis])
    mains: Batch[Branch] = straight.of(network.parent[straight.index])
    inputs = [
        Input("⊕ Lwb", N_("Noise of the other legs"), to_db(legs_power[mains.index]), "dB"),
        Input("Dm", N_("Equivalent diameter of the main"), np.sqrt(4 * mains.area_m2 / np.pi), "m"),
        Input("", N_("Junction"), [Message(JUNCTIONS[key]) for key in mains.values("junction")]),
    ]
    straight.add_noise(MAIN_NOISE, to_db(main_power[mains.index]), inputs, at="entry")

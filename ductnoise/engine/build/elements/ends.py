"""Where a route ends: a terminal in a room or outdoors, or an offtake for air that goes elsewhere."""

import numpy as np

from ductnoise.acoustics import fittings, pressure, sections, terminals
from ductnoise.acoustics.bands import Flags, Floats
from ductnoise.acoustics.duty import TERMINAL_EXPONENT
from ductnoise.acoustics.tables import load_table
from ductnoise.engine.build.batch import Batch
from ductnoise.engine.build.elements.base import FITTING_DROP, ElementPhysics, fitting_drop
from ductnoise.engine.build.elements.diffusers import add_poor_installation, add_rated_noise, check_ratings
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.read.elements.ends import Offtake, Terminal
from ductnoise.engine.workings import ASHRAE, GUIDE, NO_NOISE_DATA, NO_SECTION, ZERO_QUANTITY, Input, Method
from ductnoise.i18n import N_, Message

END_REFLECTION = Method(
    "end_reflection",
    N_("End reflection"),
    "ΔL = 10 lg[1 + (a c/(π f D))²]",
    ASHRAE,
    N_(
        "Diameters of 150 to 1830 mm, after a few diameters of straight duct. It never reduces the terminal's noise."
    ),
)
NO_END_REFLECTION = Method("end_reflection_none", N_("End reflection, not counted"), "ΔL = 0", GUIDE)
ALREADY_REFLECTED = Method(
    "end_reflection_included", N_("End reflection, already in the data upstream"), "ΔL = 0", GUIDE
)
TERMINAL_NOISE = Method(
    "terminal_noise",
    N_("Terminal noise, estimated"),
    "Lw = 10 lg S + a lg U + b + c",
    GUIDE,
    N_("Area and velocity are those of the neck. A maker's data are better."),
    estimate=True,
)
LIKE_TERMINALS = Method("split_among_terminals", N_("Split among like terminals"), "ΔL = 10 lg N", GUIDE)
_ZERO_FLOW = Message("The airflow is 0, so a split by airflow sends no sound this way.")


class TerminalPhysics(ElementPhysics[Terminal]):
    estimates_flow_noise = True
    flow_exponent = TERMINAL_EXPONENT

    @classmethod
    def check(cls, batch: Batch[Terminal]) -> None:
        if len(unsized := batch.where(~batch.is_sized)):
            typed = unsized.has("terminal_type") | unsized.has("coefficients")
            unsized.require_section(typed & unsized.equals("wants_flow_noise", True))
        check_ratings(_rated(batch))

    @classmethod
    def evaluate(cls, batch: Batch[Terminal]) -> None:
        batch.warn(batch.drawn_flow_m3h + batch.flow_m3h == 0, ZERO_QUANTITY, _ZERO_FLOW)
        if len(several := batch.where(batch.network.count[batch.index] > 1)):
            count = several.column("count")
            loss_db = fittings.split_loss_db(leg=1, total=count)[:, np.newaxis]
            several.add_loss(LIKE_TERMINALS, loss_db, [Input("N", N_("Count"), count)], at="entry")
        super().evaluate(batch)
        add_poor_installation(batch)

    @classmethod
    def estimate_wanted_noise(cls, batch: Batch[Terminal]) -> None:
        if (rated := batch.has("rating")).any():
            add_rated_noise(batch.where(rated))
        super().estimate_wanted_noise(batch.where(~rated))

    @classmethod
    def estimate_loss(cls, batch: Batch[Terminal]) -> None:
        wanted, included = ~batch.equals("end_reflection", "none"), _reflected_upstream(batch)
        message = Message("The terminal has no size, so no end reflection is deducted.")
        batch.warn(wanted & ~included & ~batch.is_sized, NO_SECTION, message)
        batch.where(included).add_loss(ALREADY_REFLECTED, 0)
        batch.where(~included & ~(wanted & batch.is_sized)).add_loss(NO_END_REFLECTION, 0)
        ends = batch.where(wanted & ~included & batch.is_sized)
        free = ends.equals("end_reflection", "free")
        diameter_m = sections.equivalent_diameter_m(area_m2=ends.area_m2)
        inputs = [
            Input("D", N_("Equivalent diameter"), diameter_m, "m"),
            Input("a", N_("0.7 flush, 1 in free space"), np.where(free, 1, 0.7)),
        ]
        ends.add_loss(
            END_REFLECTION, terminals.end_reflection_db(area_m2=ends.area_m2, free_space=free), inputs
        )
        ends.warn_outside(terminals.END_REFLECTION_DIAMETER_RANGE_M, diameter_m, N_("Diameter"), "mm", 1000)

    @classmethod
    def estimate_noise(cls, batch: Batch[Terminal]) -> None:
        own = batch.has("coefficients")
        typed = batch.has("terminal_type") & ~own
        message = Message("The terminal has neither a type nor a sound power.")
        batch.warn(~own & ~typed, NO_NOISE_DATA, message)
        if len(some := batch.where(typed)):
            table = load_table("terminal_types")
            rows = table.index(some.values("terminal_type"))
            _terminal_noise(some, table.column("a")[rows], table.column("b")[rows], table.spectra[rows])
        if len(some := batch.where(own)):
            a, b = some.column("coefficients.a"), some.column("coefficients.b")
            _terminal_noise(some, a, b, some.spectra("coefficients.c_db"))

    @classmethod
    def estimate_drop(cls, batch: Batch[Terminal]) -> None:
        batch.set_drop(FITTING_DROP, fitting_drop(batch, pressure.EXIT_LOSS_COEFFICIENT))

    @classmethod
    def connect(cls, batch: Batch[Terminal], graph: Graph) -> None:
        nodes = (graph.leaving(0) + batch.index).tolist()
        for node, part, room, count in zip(
            nodes, batch.parts, batch.values("room"), batch.values("count"), strict=True
        ):
            if graph.has_space(part, "room", room):
                graph.radiate(Arrival(node, part, room, part, count))


def _rated(batch: Batch[Terminal]) -> Batch[Terminal]:
    rated = batch.where(batch.has("rating"))
    return rated.where(~rated.has("generated_lw_db"))


def _terminal_noise(batch: Batch[Terminal], a: Floats, b: Floats, c_db: Floats) -> None:
    lw_db = terminals.lw_from_coefficients_db(
        a=a, b=b, c_db=c_db, velocity_m_s=batch.velocity_m_s, area_m2=batch.area_m2
    )
    inputs = [
        *batch.flow_inputs,
        Input("a", N_("Velocity coefficient a"), a),
        Input("b", N_("Constant b"), b, "dB"),
        Input("c", N_("Band corrections c"), c_db, "dB"),
    ]
    batch.add_noise(TERMINAL_NOISE, lw_db, inputs)


def _reflected_upstream(batch: Batch[Terminal]) -> Flags:
    included = batch.effects.includes_end_reflection
    if not included.any():
        return np.zeros(len(batch), dtype=bool)
    return batch.network.along_routes(included.astype(np.float64))[batch.index] > 0


class OfftakePhysics(ElementPhysics[Offtake]):
    @classmethod
    def evaluate(cls, batch: Batch[Offtake]) -> None:
        batch.warn(batch.drawn_flow_m3h + batch.flow_m3h == 0, ZERO_QUANTITY, _ZERO_FLOW)
        super().evaluate(batch)

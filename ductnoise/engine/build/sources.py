"""The sound power of a source in a room or outdoors."""

import numpy as np

from ductnoise.acoustics.bands import WEIGHTS_DB, Floats, floats
from ductnoise.acoustics.ceilings import TERMINAL_UNIT_ADJUSTMENT_DB
from ductnoise.acoustics.levels import to_db, unweighted_db
from ductnoise.acoustics.spreading import point_spreading_db
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.read.source import Source
from ductnoise.engine.resolve.makers_power import makers_power
from ductnoise.engine.workings import AHRI, DESIGN, ENERGY, MEMO, Check, Input, Method, Term, while_running
from ductnoise.i18n import N_, Message, Quantity

GIVEN_PRESSURE = Method("given_pressure", N_("Sound pressure, as given"), "", DESIGN)
FROM_POINT = Method(
    "power_from_pressure",
    N_("Sound power, from the pressure at a distance"),
    "Lw = Lp − 10 lg[Q/(4π r²)]",
    MEMO,
    N_("Measured without reverberation, at a distance that is large beside the machine."),
    estimate=True,
)
FROM_BOX = Method(
    "power_from_enveloping_box",
    N_("Sound power, from the pressure round the machine"),
    "Lw = Lp + 10 lg S; S = ab + 2h(a + b), a = L + 2r, b = W + 2r, h = H + r",
    ENERGY,
    N_("The mean pressure on a box round a machine on a hard floor, measured without reverberation."),
    estimate=True,
)
ADJUSTMENT = Method(
    "terminal_unit_adjustment",
    N_("Environmental adjustment of a terminal unit's rating"),
    "",
    AHRI,
    N_("Only for the rated power of an air terminal unit."),
)
TAKEN_AS_POINT = Check(
    "power_from_pressure",
    N_("A sound power is derived from a pressure, as for a point"),
    N_(
        "That understates a machine which is large beside the distance. Give its size, or the maker's sound power."
    ),
    "assumption",
)


def connect_source(graph: Graph, source: Source) -> None:
    if source.lw_db is not None and source.lp_db is None:
        terms = [makers_power(source.lw_db, source.weighting, N_("Sound power"))]
    elif source.lw_db is not None or source.lp_db is None:
        message = Message("Give either a sound power, or a sound pressure with its distance.")
        graph.refuse(source, "lw_db", message, "missing" if source.lw_db is None else "invalid")
        return
    elif source.measured_at_m is None:
        message = Message("A sound pressure says nothing of the power without its distance.")
        graph.refuse(source, "measured_at_m", message, "missing")
        return
    else:
        terms = _from_pressure(graph, source, floats(source.lp_db), source.measured_at_m)
    running = graph.effects.running
    change, share = running.following(source.id, running.fans_of_tag.get(source.equipment, ()))
    if not graph.network.operation.is_pinned(source.id, "lw_db", "lp_db"):
        terms[-1:] = change.applied(terms[-1])
    if graph.has_space(source, "room", source.room):
        node = graph.link(source, source.label, None, while_running(terms, share))
        if source.terminal_unit:
            node = graph.link(
                source, source.label, node, [Term("loss", ADJUSTMENT, TERMINAL_UNIT_ADJUSTMENT_DB)]
            )
        graph.radiate(Arrival(node, source, source.room, source))


def _from_pressure(graph: Graph, source: Source, stated_db: Floats, distance_m: float) -> list[Term]:
    lp_db = unweighted_db(stated_db, weighting=source.weighting)
    given = Term("info", GIVEN_PRESSURE, lp_db, quantity="Lp")
    if source.weighting != "Z":
        label = Message(
            "{label}, {weighting}-weighting removed",
            label=Message(N_("Sound pressure Lp")),
            weighting=source.weighting,
        )
        weights = [
            Input("Lp′", N_("Weighted bands, as given"), stated_db, "dB"),
            Input("W", N_("Frequency weighting"), WEIGHTS_DB[source.weighting], "dB"),
        ]
        given = Term("info", GIVEN_PRESSURE, lp_db, weights, label, quantity="Lp")
    distance = Input("r", N_("Measured at"), distance_m, "m")
    if source.machine_size_m is None:
        gain_db = point_spreading_db(distance_m, q=source.measured_q)
        message = Message(
            "{gain:.1f} dB is added for {distance}.", gain=float(gain_db), distance=Quantity(distance_m, "m")
        )
        graph.warn(TAKEN_AS_POINT, source, message)
        inputs = [distance, Input("Q", N_("Directivity Q when measured"), source.measured_q)]
        return [given, Term("generated", FROM_POINT, lp_db + gain_db, inputs)]
    a, b, h = np.add(source.machine_size_m, floats([2, 2, 1]) * distance_m)
    surface_m2 = a * b + 2 * h * (a + b)
    inputs = [
        distance,
        *(
            Input(s, N_("Size of the machine"), side, "m")
            for s, side in zip("LWH", source.machine_size_m, strict=True)
        ),
        Input("S", N_("Measurement surface"), surface_m2, "m²"),
    ]
    return [given, Term("generated", FROM_BOX, lp_db + to_db(surface_m2), inputs)]

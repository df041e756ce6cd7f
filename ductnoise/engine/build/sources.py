"""The sound power of a source in a room or outdoors."""

from dataclasses import replace

import numpy as np

from ductnoise.acoustics.bands import WEIGHTS_DB, floats
from ductnoise.acoustics.ceilings import TERMINAL_UNIT_ADJUSTMENT_DB
from ductnoise.acoustics.levels import to_db, unweighted_db
from ductnoise.acoustics.spreading import point_spreading_db
from ductnoise.acoustics.typical_spectra import OWN_SLOPES_DB, typical_shape_db
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.read.source import SHAPES, SOUND_FIELDS, Source
from ductnoise.engine.resolve.makers_power import makers_power
from ductnoise.engine.workings import (
    AHRI,
    DESIGN,
    ENERGY,
    GUIDE,
    MEMO,
    Check,
    Input,
    Method,
    Term,
    while_running,
)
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
_SHAPE_RANGE = N_("Single bands may be 10 dB out, and tones are not shown. The maker's bands are better.")
OWN_SHAPE = Method(
    "spectrum_by_slope",
    N_("Spectrum, from an overall level and a slope"),
    "L = LA + s",
    N_("Our own estimate"),
    _SHAPE_RANGE,
    estimate=True,
)
FAN_SHAPE = Method(
    "spectrum_by_fan_type",
    N_("Spectrum, from an overall level and a fan's shape"),
    "L = LA + s; s = Kw + BFI − ⊕(Kw + BFI + A)",
    GUIDE,
    _SHAPE_RANGE,
    estimate=True,
)
SHAPE_ASSUMED = Check(
    "spectrum_from_overall",
    N_("A source's spectrum is a typical one, fitted to its overall level"),
    N_("Enter the maker's octave bands if this source governs a receiver."),
    "assumption",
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
    ways = source.given(*SOUND_FIELDS)
    if len(ways) != 1:
        message = Message("Give either a sound power, or a sound pressure with its distance.")
        if len(ways) > 1 and ways[1].endswith("dba"):
            graph.refuse(
                source, ways[1], Message("Give its sound one way only: as bands, or as one overall level.")
            )
        else:
            graph.refuse(source, "lw_db", message, "invalid" if ways else "missing")
        return
    if source.lw_db is not None:
        terms = [makers_power(source.lw_db, source.weighting, N_("Sound power"))]
    elif source.lw_dba is not None:
        terms = [_shaped(graph, source, source.lw_dba, "lw_dba")]
    elif source.measured_at_m is None:
        message = Message("A sound pressure says nothing of the power without its distance.")
        graph.refuse(source, "measured_at_m", message, "missing")
        return
    elif source.lp_dba is not None:
        shaped = replace(_shaped(graph, source, source.lp_dba, "lp_dba"), role="info", quantity="Lp")
        terms = _from_pressure(graph, source, shaped, source.measured_at_m)
    else:
        terms = _from_pressure(graph, source, _given_pressure(source), source.measured_at_m)
    running = graph.effects.running
    change, share = running.following(source.id, running.fans_of_tag.get(source.equipment, ()))
    if not graph.network.operation.is_pinned(source.id, *SOUND_FIELDS):
        terms[-1:] = change.applied(terms[-1])
    if graph.has_space(source, "room", source.room):
        node = graph.link(source, source.label, None, while_running(terms, share))
        if source.terminal_unit:
            node = graph.link(
                source, source.label, node, [Term("loss", ADJUSTMENT, TERMINAL_UNIT_ADJUSTMENT_DB)]
            )
        graph.radiate(Arrival(node, source, source.room, source))


def _shaped(graph: Graph, source: Source, overall_dba: float, field: str) -> Term:
    shape, shape_db = Message(SHAPES[source.spectrum_shape]), typical_shape_db(source.spectrum_shape)
    level = N_("Overall sound power LwA") if field == "lw_dba" else N_("Overall sound pressure LpA")
    message = Message("{label} {level:g} dB. {shape}.", label=Message(level), level=overall_dba, shape=shape)
    graph.warn(SHAPE_ASSUMED, source, message, field)
    inputs = [
        Input("LA", level, overall_dba, "dB"),
        Input("", N_("Typical shape"), shape),
        Input("s", N_("Typical shape"), shape_db, "dB"),
    ]
    method = OWN_SHAPE if source.spectrum_shape in OWN_SLOPES_DB else FAN_SHAPE
    return Term("generated", method, overall_dba + shape_db, inputs)


def _given_pressure(source: Source) -> Term:
    stated_db = floats(source.lp_db or [])
    if source.weighting == "Z":
        return Term("info", GIVEN_PRESSURE, stated_db, quantity="Lp")
    label = Message(
        "{label}, {weighting}-weighting removed",
        label=Message(N_("Sound pressure Lp")),
        weighting=source.weighting,
    )
    weights = [
        Input("Lp′", N_("Weighted bands, as given"), stated_db, "dB"),
        Input("W", N_("Frequency weighting"), WEIGHTS_DB[source.weighting], "dB"),
    ]
    lp_db = unweighted_db(stated_db, weighting=source.weighting)
    return Term("info", GIVEN_PRESSURE, lp_db, weights, label, quantity="Lp")


def _from_pressure(graph: Graph, source: Source, given: Term, distance_m: float) -> list[Term]:
    lp_db = given.values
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

"""Return grilles, transfer grilles and transfer boots."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ductnoise.acoustics import ducts, fittings, terminals
from ductnoise.acoustics.bands import Floats, floats
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.acoustics.partitions import level_difference_db
from ductnoise.acoustics.spreading import point_spreading_db
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.build.paths.base import graded
from ductnoise.engine.build.room_effects import like_sources
from ductnoise.engine.read.elements.ends import Terminal
from ductnoise.engine.read.faults import quoted
from ductnoise.engine.read.machines import FanCoil
from ductnoise.engine.read.paths import Opening, Path, TransferBoot
from ductnoise.engine.workings import DESIGN, ENERGY, OUT_OF_RANGE, Check, Input, Method, Term, range_message
from ductnoise.i18n import N_, Message, Quantity

NEAR_M = 3.0
MAX_PAIRS = 20_000
INCIDENT = Method(
    "opening_incident",
    N_("Share that strikes the opening"),
    "ΔL = −10 lg(S/A1)",
    ENERGY,
    N_("The field is taken to be diffuse, which that of a ceiling void is not."),
)
DIRECT = Method(
    "opening_direct",
    N_("Direct sound that strikes the opening"),
    "ΔL = max(10 lg N, −10 lg[Q S/(4π r²)])",
    ENERGY,
    N_("Each opening is taken to face the duct's end, at this distance."),
    estimate=True,
)
OPEN_GRILLE = Method("open_grille", N_("Open grille, counted as a hole"), "ΔL = 0", ENERGY, estimate=True)
GIVEN_LOSS = Method("opening_given", N_("Attenuation, as given"), "", DESIGN)
BOOT = Method(
    "transfer_boot",
    N_("Attenuation of the boot"),
    "ΔL = min(40, ΔLd + n ΔLe + ΔLr)",
    N_("Our own estimate"),
    N_(
        "The formulas of a duct, of square elbows and of one flush end, added. It is checked against no measurement."
    ),
    estimate=True,
)
BOOT_ESTIMATED = Check(
    "boot_estimated",
    N_("A transfer boot's attenuation is estimated"),
    N_("Enter tested values if this path matters to a room."),
    "assumption",
)
NEAR_DUCT_END = Check(
    "grille_near_duct_end",
    N_("A grille lies near a duct's open end"),
    N_("Its direct sound is counted, roughly. Move the two apart, or put a lined boot on the grille."),
)
FAR_FROM_DUCT_END = Check(
    "grille_distance_assumed",
    N_("A grille is taken to be far from any duct's open end"),
    N_("Nearby, the direct sound makes it louder. Give the distance to the duct's end."),
    "assumption",
)


def opening_areas(paths: Sequence[Path]) -> dict[str, Floats]:
    """By room id, the ΣSτ of the openings that lead out of it."""
    areas_m2: dict[str, Floats] = {}
    for path in paths:
        if isinstance(path, Opening):
            passed_m2 = path.count * path.area_m2 * to_power(-_loss(path).values)
            areas_m2[path.from_] = areas_m2.get(path.from_, 0) + passed_m2
    return areas_m2


def connect_openings(graph: Graph, paths: Sequence[Opening]) -> None:
    open_ends: dict[str, list[Arrival]] = defaultdict(list)
    for arrival in graph.arrivals:
        part = arrival.part
        if isinstance(part, Terminal) or (isinstance(part, FanCoil) and part.mounting == "concealed"):
            open_ends[arrival.space].append(arrival)
    voids = {path.from_ for path in graph.design.paths if path.kind == "ceiling"}
    voids |= {room.id for room in graph.design.rooms if room.role == "void"}
    pairs_left = MAX_PAIRS
    for path in paths:
        loss = _loss(path)
        graph.radiate(Arrival(_diffuse_link(graph, path, loss), path, path.to, path, path.count))
        if loss.method is BOOT and isinstance(path, TransferBoot):
            for check, message in _boot_doubts(path):
                graph.warn(check, path, message)
        ends = open_ends[path.from_]
        if path.duct_end_distance_m is None:
            if ends and path.from_ in voids:
                message = Message("{name} opens into the same void.", name=ends[0].part.title)
                graph.warn(FAR_FROM_DUCT_END, path, message, "duct_end_distance_m")
            continue
        ends = [end for end in ends if path.duct_end in (None, end.part.id)]
        if (pairs_left := pairs_left - len(ends)) < 0:
            message = Message("Too many ducts end near openings. Name the end that is near this one.")
            graph.refuse(path, "duct_end", message, "too_many")
        else:
            _connect_direct(graph, path, path.duct_end_distance_m, ends, loss)


def _diffuse_link(graph: Graph, path: Opening, loss: Term) -> int:
    absorption = graph.spaces.absorption_input(path.from_, "A1")
    inputs = [Input("S", N_("Area"), path.area_m2, "m²"), absorption]
    incident = Term("loss", INCIDENT, to_db(absorption.value / path.area_m2), inputs)
    difference_db = level_difference_db(
        loss.values,
        area_m2=path.count * path.area_m2,
        receiving_absorption_m2=graph.spaces.absorption_input(path.to).value,
    )
    return graph.link(path, path.label, graph.room_node(path.from_), [incident, loss, graded(difference_db)])


def _connect_direct(
    graph: Graph, path: Opening, distance_m: float, ends: Sequence[Arrival], loss: Term
) -> None:
    if not ends and not graph.unfinished:  # else the end may be one that a fault keeps out of the graph
        message = Message("No such duct ends in {room}.", room=quoted(path.from_))
        graph.refuse(path, "duct_end" if path.duct_end else "duct_end_distance_m", message)
    for end in ends:
        q = (end.placement and end.placement.q) or 2.0
        share_db = max(
            float(to_db(path.count)), float(point_spreading_db(distance_m, q=q) - to_db(path.area_m2))
        )
        inputs = [
            Input("r", N_("Distance to the duct's end"), distance_m, "m"),
            Input("Q", N_("Directivity Q"), q),
            Input("S", N_("Area"), path.area_m2, "m²"),
            Input("N", N_("Count"), path.count),
        ]
        terms = [*like_sources(end.count), Term("loss", DIRECT, np.full(8, share_db), inputs), loss]
        label = Message("Direct sound, from {source}", source=end.part.title)
        graph.radiate(Arrival(graph.link(path, label, end.node, terms), path, path.to, path, path.count))
    if ends and distance_m <= NEAR_M:
        message = Message(
            "It is {distance} from {name}.", distance=Quantity(distance_m, "m"), name=ends[0].part.title
        )
        graph.warn(NEAR_DUCT_END, path, message, "duct_end_distance_m")


def _loss(path: Opening) -> Term:
    if path.attenuation_db is not None:
        return Term("loss", GIVEN_LOSS, floats(path.attenuation_db))
    if not isinstance(path, TransferBoot):
        return Term("loss", OPEN_GRILLE, np.zeros(8))
    height_m, lining_mm = path.height_mm / 1000, path.lining_mm or 0
    duct_db = ducts.lined_rectangular_loss_db(
        width_m=path.width_mm / 1000, height_m=height_m, length_m=path.length_m, lining_mm=lining_mm
    )
    elbow_db = fittings.elbow_loss_db(style="square", width_m=height_m, lined=lining_mm > 0)
    end_db = terminals.end_reflection_db(area_m2=path.area_m2)
    inputs = [
        Input("L", N_("Length"), path.length_m, "m"),
        Input("t", N_("Lining thickness"), lining_mm, "mm"),
        Input("ΔLd", N_("Loss of its length"), duct_db, "dB"),
        Input("n", N_("Square elbows"), path.elbows),
        Input("ΔLe", N_("Elbow attenuation"), elbow_db, "dB"),
        Input("ΔLr", N_("End reflection"), end_db, "dB"),
    ]
    total_db = np.minimum(duct_db + path.elbows * elbow_db + end_db, ducts.MAX_LINED_LOSS_DB)
    return Term("loss", BOOT, total_db, inputs)


def _boot_doubts(boot: TransferBoot) -> Iterator[tuple[Check, Message]]:
    yield BOOT_ESTIMATED, Message("It is added up from its length, its elbows and one open end.")
    if boot.lining_mm:
        shape = float(ducts.shape_factor(width_m=boot.width_mm / 1000, height_m=boot.height_mm / 1000))
        for valid, value, name, unit in (
            (ducts.RECTANGULAR_LINING_RANGE_MM, boot.lining_mm, N_("Lining thickness"), "mm"),
            (ducts.LINED_RECTANGULAR_SHAPE_RANGE, shape, N_("The shape factor x"), ""),
        ):
            if valid.excludes(value):
                yield OUT_OF_RANGE, range_message(valid, value, name, unit)

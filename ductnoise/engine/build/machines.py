"""A machine's casing, and what a rooftop unit sends through the roof and outdoors. Its ducts start at fans."""

from collections.abc import Iterator

import numpy as np

from ductnoise.acoustics.bands import floats
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.build.paths.panels import GIVEN_TL, TABLE_TL, table_term
from ductnoise.engine.build.running import Running
from ductnoise.engine.read.faults import Fault
from ductnoise.engine.read.fields import OUTSIDE, Part, field_label
from ductnoise.engine.read.machines import PORTS, FanCoil, Machine, RooftopUnit
from ductnoise.engine.read.site import Spread
from ductnoise.engine.resolve.machines import MachineDuty
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.workings import (
    BANDS_REPEATED,
    OUT_OF_RANGE,
    Check,
    Method,
    Term,
    band_list,
    while_running,
)
from ductnoise.i18n import N_, Message, Quantity

THROUGH_ROOF = Method(
    "through_roof",
    N_("Through the roof"),
    "ΔL = TL",
    N_("Our own estimate"),
    N_(
        "All the casing's power is taken to strike the roof within the curb, which errs on the loud side. "
        "Gaps round the ducts are not counted."
    ),
    estimate=True,
)
NOT_CONNECTED = Check(
    "machine_sound_unused",
    N_("Part of a machine's sound goes nowhere"),
    N_("It is not counted. Start a system at that opening, or say where the machine stands."),
)
OTHER_AIRFLOW = Check(
    "speed_flow_differs",
    N_("A machine's ducts carry another airflow than its speed gives"),
    N_("The speed's sound power is used as it stands. Choose another speed, or correct the airflows."),
)
OTHER_OPENING = Check(
    "machine_opening_doubtful",
    N_("A duct may take the sound of the wrong opening"),
    N_(
        "The system's kind of air chooses the opening. "
        "Ducts to rooms are supply or return air, and ducts to the outside are outdoor or exhaust air."
    ),
)
_SAME_FLOW = 0.15  # a data sheet's airflow is for one external pressure, which the ducts seldom match


def machine_faults(running: Running, network: Network) -> Iterator[Fault]:
    for name, duty in running.duties.items():
        faults = list(duty.faults())
        wanted = {PORTS[network.system(i).airflow] for i in running.fans_of_machine[name]}
        if not wanted and not faults and not duty.has("outdoor_lw_db"):
            wanted = {"casing_lw_db"}
        needed = Message("A value is needed, here or in the ratings.")
        faults = faults or [(field, needed) for field in sorted(wanted) if not duty.has(field)]
        yield from (Fault("invalid", name, field, message) for field, message in faults)


def connect_machine(graph: Graph, machine: Machine) -> None:
    """For a machine without `machine_faults`."""
    running = graph.effects.running
    duty, fans = running.duties[machine.id], running.fans_of_machine[machine.id]
    change, share = running.following(machine.id, fans)
    heard = {PORTS[graph.network.system(i).airflow] for i in fans}

    def radiated(field: str) -> int:
        heard.add(field)
        terms = running.machine_terms(machine.id, field, change)
        return graph.link(machine, machine.label, None, while_running(terms, share))

    if machine.room is not None and graph.has_space(machine, "room", machine.room):
        if not duty.has("casing_lw_db"):
            refuse_unknown_casing(graph, machine, "casing_lw_db", "room")
        elif not isinstance(machine, RooftopUnit):
            graph.radiate(Arrival(radiated("casing_lw_db"), machine, machine.room, machine))
        elif terms := _roof_terms(graph, machine):
            node = graph.link(machine, THROUGH_ROOF.title, radiated("casing_lw_db"), terms)
            graph.radiate(Arrival(node, machine, machine.room, machine))
    if isinstance(machine, RooftopUnit) and duty.has("outdoor_lw_db"):
        place = Spread(position_m=machine.site_position_m, extent=machine.extent, facing=machine.facing)
        graph.radiate(Arrival(radiated("outdoor_lw_db"), machine, OUTSIDE, place))
    _warn(graph, duty, heard, fans)
    _warn_of_sides(graph, machine, fans)


def refuse_unknown_casing(graph: Graph, part: Part, field: str, place_field: str) -> None:
    """A casing often governs the room that it is in or above, so silence would be a false pass."""
    message = Message(
        "The sound that its casing radiates is needed. If that is negligible, clear “{label}”.",
        label=field_label(part, place_field),
    )
    graph.refuse(part, field, message, "missing")


def _roof_terms(graph: Graph, unit: RooftopUnit) -> list[Term]:
    if unit.roof_tl_db is not None:
        roof = Term("info", GIVEN_TL, floats(unit.roof_tl_db))
    elif unit.roof is not None:
        roof = table_term(TABLE_TL, "transmission_loss", unit.roof, N_("Built-in construction"))
    else:
        graph.refuse(
            unit, "roof", Message("Choose the roof's construction, or give its transmission loss."), "missing"
        )
        return []
    return [roof, Term("loss", THROUGH_ROOF, roof.values, extrapolated=roof.extrapolated)]


def _warn_of_sides(graph: Graph, machine: Machine, fans: list[int]) -> None:
    for i in fans:
        air = graph.network.system(i).airflow
        if graph.network.forward[i] != (air in ("supply", "exhaust")):
            message = Message(
                "It takes “{label}”, but its air goes the other way.", label=field_label(machine, PORTS[air])
            )
            graph.warn(OTHER_OPENING, graph.network.system(i), message, "airflow")


def _warn(graph: Graph, duty: MachineDuty, heard: set[str], fans: list[int]) -> None:
    machine = duty.machine
    for message in duty.doubts():
        graph.warn(OUT_OF_RANGE, machine, message, "ratings")
    # A fan coil's data sheet lists every way of mounting it; only its own openings need a duct.
    expected = (*machine.ducted_spectra, "casing_lw_db") if isinstance(machine, FanCoil) else machine.spectra
    for field in expected:
        if field not in heard and duty.has(field):
            message = Message("“{label}” is not used.", label=field_label(machine, field))
            graph.warn(NOT_CONNECTED, machine, message, field)
    if repeated := [band for field in heard if duty.has(field) for band in duty.term(field).extrapolated]:
        message = Message("No data at {bands} Hz.", bands=band_list(np.isin(np.arange(8), repeated)))
        graph.warn(BANDS_REPEATED, machine, message)
    rated_m3h = duty.row.flow_m3h if duty.row and fans and graph.network.operation.case is None else None
    if rated_m3h and abs((duty.flow_m3h or 0) / rated_m3h - 1) > _SAME_FLOW:
        message = Message(
            "It is rated at {rated}, but its ducts carry {carried}.",
            rated=Quantity(rated_m3h, "m³/h"),
            carried=Quantity(duty.flow_m3h or 0, "m³/h"),
        )
        graph.warn(OTHER_AIRFLOW, machine, message, "speed")

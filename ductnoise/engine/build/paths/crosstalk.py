"""Sound from one room to another through the ducts that serve both."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice, pairwise

import numpy as np

from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.effects import Effects
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.build.paths.privacy import add_probe, talker_node
from ductnoise.engine.read.faults import quoted
from ductnoise.engine.read.paths import Crosstalk
from ductnoise.engine.read.placement import Placed
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.time_limit import check_time
from ductnoise.engine.workings import GUIDE, MEMO, Input, Method, Term
from ductnoise.i18n import N_, Message

MAX_PAIRS = 400
MAX_STEPS = 200_000  # elements passed, summed over the routes of every crosstalk path
INTO_OPENING = Method(
    "crosstalk_entry",
    N_("Share that enters the opening"),
    "ΔL = −10 lg(Sd/A1)",
    MEMO,
    N_("The source room's field is diffuse. A source close to the opening sends more into it."),
)
AT_JUNCTION = Method(
    "crosstalk_junction",
    N_("Division by area at the junction"),
    "ΔL = −10 lg(S/ΣS)",
    GUIDE,
    N_(
        "Among all the ducts of the junction but the one that the sound comes from, whichever way the air goes."
    ),
)


def connect_crosstalk(graph: Graph, paths: Sequence[Crosstalk]) -> None:
    terminals: dict[str | None, list[int]] = defaultdict(list)
    for i, fields in enumerate(graph.network.fields):
        terminals[fields.get("room")].append(i)
    steps_left = MAX_STEPS
    for path in paths:
        check_time()
        entries = _chosen(graph, path, "from_terminal", path.from_, terminals[path.from_])
        exits = _chosen(graph, path, "to_terminal", path.to, terminals[path.to])
        routes = []
        for pair in _pairs(graph, path, entries, exits):
            if steps_left >= 0:
                routes.append(_route(graph.network, *pair))
                steps_left -= len(routes[-1])
        if steps_left >= 0:
            _connect(graph, path, routes)
        else:
            message = Message("Crosstalk may pass at most {count:,} elements in all.", count=MAX_STEPS)
            graph.refuse(path, None, message, "too_many")


def _pairs(graph: Graph, path: Crosstalk, entries: list[int], exits: list[int]) -> list[tuple[int, int]]:
    network = graph.network
    exits_of: dict[int, list[int]] = defaultdict(list)
    for end in exits:
        exits_of[network.system_of[end]].append(end)
    joined = ((a, b) for a in entries for b in exits_of[network.system_of[a]])
    pairs = list(islice(joined, MAX_PAIRS + 1))
    if len(pairs) > MAX_PAIRS:
        message = Message("More than {count} pairs of terminals join these rooms. Name one.", count=MAX_PAIRS)
        graph.refuse(path, "from_terminal", message, "too_many")
        return []
    if any(network.systems[network.system_of[a]].id in graph.unfinished for a, _ in pairs) or (
        not pairs and graph.unfinished
    ):
        graph.unfinished.add(path.to)
        return []
    if not pairs and (entries or not path.from_terminal) and (exits or not path.to_terminal):
        graph.refuse(path, "to", Message("No system has a terminal in both of these rooms."))
    return pairs


def _connect(graph: Graph, path: Crosstalk, routes: list[list[int]]) -> None:
    network = graph.network
    doubtful = (route for route in routes if network.system_of[route[0]] in network.unsized_systems)
    unsized = [
        i for route in doubtful for i in _needing_size(network, route) if math.isnan(network.area_m2[i])
    ]
    if unsized:
        message = Message(
            "Crosstalk divides by area, but {name} has no size.",
            name=quoted(network.elements[unsized[0]].id),
        )
        graph.refuse(path, None, message, "missing")
        return
    arrivals = []
    for route, node in zip(routes, _follow(graph, path, routes, graph.room_node(path.from_)), strict=True):
        end = network.elements[route[-1]]
        place = end if isinstance(end, Placed) else None
        arrivals.append(Arrival(node, path, path.to, place, int(network.count[route[-1]])))
        graph.radiate(arrivals[-1])
    if routes and path.target is not None and (talker := talker_node(graph, path, path.target)) is not None:
        add_probe(graph, path, list(zip(arrivals, _follow(graph, path, routes, talker), strict=True)))


def _follow(graph: Graph, path: Crosstalk, routes: list[list[int]], start: int) -> list[int]:
    """Add the links of every route from a node, and return the node at the end of each."""
    shared: dict[tuple[int, ...], int] = {}
    return [_follow_one(graph, path, route, start, shared) for route in routes]


def _chosen(graph: Graph, path: Crosstalk, field: str, room: str, terminals: list[int]) -> list[int]:
    named: str | None = getattr(path, field)
    found = [i for i in terminals if named in (None, graph.network.elements[i].id)]
    if named is not None and not found and not graph.unfinished:
        message = Message("{name} is not a terminal of {room}.", name=quoted(named), room=quoted(room))
        graph.refuse(path, field, message, "unknown_element")
    return found


def _follow_one(
    graph: Graph, path: Crosstalk, route: list[int], node: int, nodes: dict[tuple[int, ...], int]
) -> int:
    """Add the links of one route. `nodes` holds those that earlier routes from the same opening share."""
    network, effects, entry = graph.network, graph.effects, route[0]
    label = Message("Crosstalk from {terminal}", terminal=network.elements[entry].title)
    for before, here, onward in zip([-1, *route], route, [*route[1:], -1], strict=False):
        if (key := (entry, here, onward)) not in nodes:
            part = network.elements[here]
            if here == entry:
                nodes[key] = graph.link(part, label, node, _entering(graph, path, here))
            else:
                loss_db = effects.loss_db[here]
                if (ratio := _division(network, before, here, onward)) != 1:
                    loss_db = loss_db + 10 * math.log10(ratio)
                explain = partial(_passing, effects, before, here, onward)
                nodes[key] = graph.link_unexplained(part, label, node, loss_db, explain)
                graph.retraced[nodes[key]] = here
        node = nodes[key]
    return node


def _entering(graph: Graph, path: Crosstalk, terminal: int) -> list[Term]:
    area_m2, absorption = (
        _area_m2(graph.network, terminal),
        graph.spaces.absorption_input(path.from_, "A1"),
    )
    inputs = [Input("Sd", N_("Area of the opening"), area_m2, "m²"), absorption]
    return [Term("loss", INTO_OPENING, np.maximum(to_db(absorption.value / area_m2), 0), inputs)]


def _route(network: Network, entry: int, end: int) -> list[int]:
    """Up the tree from one terminal to the branch that they share, and down to the other."""
    up, down = [entry, *network.upstream(entry)], [end, *network.upstream(end)]
    shared = len(set(up) & set(down))
    return up[: len(up) - shared + 1] + down[: len(down) - shared][::-1]


def _is_junction(network: Network, element: int) -> bool:
    return len(network.children[element]) > 1


def _needing_size(network: Network, route: list[int]) -> Iterator[int]:
    yield route[0]
    for before, here in pairwise(route):
        if _is_junction(network, here):
            yield from _ways_on(network, before, here)


def _ways_on(network: Network, before: int, junction: int) -> list[int]:
    """The ducts by which sound can leave a junction. The junction's own section is that of its main."""
    main = [] if network.parents[junction] == before else [junction]
    return [*main, *(leg for leg in network.children[junction] if leg != before)]


def _area_m2(network: Network, element: int) -> float:
    return network.total_area_m2[element]


def _junction_areas_m2(network: Network, before: int, junction: int, onward: int) -> tuple[float, float]:
    """That of the duct taken, and that of all the ways on."""
    taken_m2 = _area_m2(network, junction if onward == network.parents[junction] else onward)
    return taken_m2, sum(_area_m2(network, way) for way in _ways_on(network, before, junction))


def _division(network: Network, before: int, here: int, onward: int) -> float:
    """By how much the power is divided at an element: among like terminals, or at a junction."""
    if not _is_junction(network, here):
        return float(network.count[here])
    taken_m2, total_m2 = _junction_areas_m2(network, before, here, onward)
    return total_m2 / taken_m2


def _passing(effects: Effects, before: int, here: int, onward: int) -> list[Term]:
    """An element loses the same either way, and its own noise is already counted on the way from the fan."""
    network = effects.network
    terms = [term for term in effects.terms(here) if term.role == "loss"]
    divided_db = np.full(8, to_db(_division(network, before, here, onward)))
    if (count := network.count[here]) > 1:
        inputs = [Input("N", N_("Count"), count)]
        terms.insert(0, Term("loss", AT_JUNCTION, divided_db, inputs, N_("Split among like terminals")))
    if _is_junction(network, here):
        taken_m2, total_m2 = _junction_areas_m2(network, before, here, onward)
        inputs = [
            Input("S", N_("Area of the duct taken"), taken_m2, "m²"),
            Input("ΣS", N_("Area of all the ways on"), total_m2, "m²"),
        ]
        terms.append(Term("loss", AT_JUNCTION, divided_db, inputs))
    return terms

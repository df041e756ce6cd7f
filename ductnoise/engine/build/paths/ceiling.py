"""A suspended ceiling known by its effect on everything in the void above it, not by its transmission loss."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ductnoise.acoustics.levels import to_power
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.build.paths import voids
from ductnoise.engine.build.paths.panels import table_term
from ductnoise.engine.read.paths import Ceiling
from ductnoise.engine.workings import AHRI, DESIGN, Check, Method, Term
from ductnoise.i18n import N_, Message

MAX_PAIRS = 50_000
SPACE_EFFECT = Method(
    "ceiling_space_effect",
    N_("Ceiling and room effect together"),
    "Lp = Lw − ΔL",
    AHRI,
    N_(
        "An ordinary office under a wide, clear void. No room effect follows, and neither room's finishes count."
    ),
)
GIVEN_EFFECT = Method("ceiling_effect_given", N_("Ceiling and room effect, as given"), "Lp = Lw − ΔL", DESIGN)
ATTENUATION = Method(
    "ceiling_attenuation",
    N_("Attenuation by the ceiling"),
    "",
    N_("Siemens Application Guide 125-1929"),
    N_("From the power in the void to the power in the room. A room effect follows."),
)
COUNTED_TWICE = Check(
    "ceiling_counted_twice",
    N_("A ceiling may be counted twice"),
    N_("Model it as a partition or by its ceiling effect, not both."),
)


def connect_ceilings(graph: Graph, paths: Sequence[Ceiling]) -> None:
    """Call it last, since a ceiling may hear each arrival in its void separately."""
    covering = defaultdict(list)
    for other in graph.design.paths:
        if other.kind in ("partition", "ceiling"):
            covering[other.from_, other.to].append(other)
    under: dict[str, list[Ceiling]] = defaultdict(list)
    for path in paths:
        if twin := next((other for other in covering[path.from_, path.to] if other is not path), None):
            graph.warn(COUNTED_TWICE, path, Message("{name} joins the same two rooms.", name=twin.title))
        under[path.from_].append(path)
    arrivals: dict[str, list[Arrival]] = defaultdict(list)
    for arrival in graph.arrivals if under else ():
        arrivals[arrival.space].append(arrival)
    voids.check_places(
        graph, graph.arrivals, {void: {path.to for path in some} for void, some in under.items()}
    )
    under_a_ceiling, pairs_left = {path.to for path in paths}, MAX_PAIRS
    for void, ceilings in under.items():
        below, placed = {path.to for path in ceilings}, map(voids.place_in_void, arrivals[void])
        if len(below) > 1:
            voids.warn_of_shared_void(graph, void, arrivals[void], below)
        if not any(
            place and (place.void_distances_m or (place.above and len(below) > 1)) for place in placed
        ):
            for path in ceilings:
                _connect(graph, path)
        elif (pairs_left := pairs_left - len(ceilings) * len(arrivals[void])) < 0:
            message = Message(
                "Voids hold at most {count:,} pairs of a source and a ceiling. Divide this one.",
                count=MAX_PAIRS,
            )
            for path in ceilings:
                graph.refuse(path, "from", message, "too_many")
        elif void in under_a_ceiling:
            message = Message(
                "A void whose sources are above particular rooms cannot itself lie under a ceiling. Use a partition."
            )
            for path in ceilings:
                graph.refuse(path, "from", message)
        else:
            floors_m2 = sum(graph.spaces.rooms[graph.spaces.index[room]].floor_area_m2 for room in below)
            for path in ceilings:
                _connect(
                    graph,
                    path,
                    [
                        (each, voids.void_terms(graph.spaces, each, path, floors_m2))
                        for each in arrivals[void]
                    ],
                )


def _connect(
    graph: Graph, path: Ceiling, sources: Sequence[tuple[Arrival, list[Term]]] | None = None
) -> None:
    """The ceiling hears the whole void; or else each of its `sources`, after that one's terms."""
    ways = path.given("ceiling", "effect_db", "attenuation")
    if len(ways) != 1:
        message = Message("Give exactly one ceiling type, or your own values.")
        graph.refuse(path, ways[1] if ways else "ceiling", message)
        return
    losses, effect, passed, title = [], None, None, N_("Ceiling type")
    if path.attenuation is not None:
        losses = [table_term(ATTENUATION, "ceiling_attenuation", path.attenuation, title, "loss")]
    else:
        if path.ceiling is not None:
            effect = table_term(SPACE_EFFECT, "ceiling_space_effect", path.ceiling, title, "loss")
        else:
            effect = Term("loss", GIVEN_EFFECT, np.array(path.effect_db, dtype=np.float64))
        # The room's other paths are fed by the power that would keep up this level in it.
        passed = np.minimum(to_power(-effect.values) * graph.spaces.absorption_input(path.to).value / 4, 1)
    if sources is None:
        nodes = [graph.link(path, path.label, graph.room_node(path.from_), losses)]
    else:
        nodes = [
            graph.link(
                path,
                Message("Ceiling, from {source}", source=arrival.part.title),
                arrival.node,
                terms + losses,
            )
            for arrival, terms in sources
        ]
    for node in nodes:
        graph.radiate(Arrival(node, path, path.to, effect=effect, room_gain=passed))

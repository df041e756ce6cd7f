"""A suspended ceiling known by its effect on everything in the void above it, not by its transmission loss."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ductnoise.acoustics.levels import to_power
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.build.paths.panels import table_term
from ductnoise.engine.read.paths import Ceiling
from ductnoise.engine.workings import AHRI, DESIGN, Check, Method, Term
from ductnoise.i18n import N_, Message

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
SHARED_VOID = Check(
    "shared_void",
    N_("One void lies over several rooms"),
    N_("Each room hears everything in the void as if it were right above. Rooms further away hear less."),
)


def connect_ceilings(graph: Graph, paths: Sequence[Ceiling]) -> None:
    covering = defaultdict(list)
    for other in graph.design.paths:
        if other.kind in ("partition", "ceiling"):
            covering[other.from_, other.to].append(other)
    for path in paths:
        if twin := next((other for other in covering[path.from_, path.to] if other is not path), None):
            graph.warn(COUNTED_TWICE, path, Message("{name} joins the same two rooms.", name=twin.title))
        _connect(graph, path)
    rooms_below: dict[str, set[str]] = defaultdict(set)
    for path in paths:
        rooms_below[path.from_].add(path.to)
    for void, below in rooms_below.items():
        if len(below) > 1:
            message = Message("It has ceilings to {count} rooms.", count=len(below))
            graph.warn(SHARED_VOID, graph.spaces.rooms[graph.spaces.index[void]], message)


def _connect(graph: Graph, path: Ceiling) -> None:
    ways = path.given("ceiling", "effect_db", "attenuation")
    if len(ways) != 1:
        message = Message("Give exactly one ceiling type, or your own values.")
        graph.refuse(path, ways[1] if ways else "ceiling", message)
        return
    void, title = graph.room_node(path.from_), N_("Ceiling type")
    if path.attenuation is not None:
        loss = table_term(ATTENUATION, "ceiling_attenuation", path.attenuation, title, "loss")
        graph.radiate(Arrival(graph.link(path, path.label, void, [loss]), path, path.to))
        return
    if path.ceiling is not None:
        effect = table_term(SPACE_EFFECT, "ceiling_space_effect", path.ceiling, title, "loss")
    else:
        effect = Term("loss", GIVEN_EFFECT, np.array(path.effect_db, dtype=np.float64))
    # The room's other paths are fed by the power that would keep up this level in it.
    passed = np.minimum(to_power(-effect.values) * graph.spaces.absorption_input(path.to).value / 4, 1)
    node = graph.link(path, path.label, void, [])
    graph.radiate(Arrival(node, path, path.to, effect=effect, room_gain=passed))

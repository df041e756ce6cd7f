"""The building as one graph. Sources inject power at nodes and edges multiply it, band by band.

With n elements, node i is the power entering element i and node n + i the power leaving it. Then come the rooms,
whose nodes hold all the power that enters them, and one node for each link.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics.bands import Floats, Indexes
from ductnoise.acoustics.criteria import Criterion
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.build.assumed_bands import marked
from ductnoise.engine.build.effects import Effects
from ductnoise.engine.build.spaces import Spaces
from ductnoise.engine.read.design import Design
from ductnoise.engine.read.elements.fan import Fan
from ductnoise.engine.read.faults import MAX_SUGGESTIONS, Fault, quoted, with_suggestion
from ductnoise.engine.read.fields import OUTSIDE, Part
from ductnoise.engine.read.paths import Crosstalk
from ductnoise.engine.read.placement import Placed
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.time_limit import check_time
from ductnoise.engine.workings import Check, Input, Notice, Term, total_loss_db
from ductnoise.i18n import Message

_LINKS_BETWEEN_CHECKS = 8


@dataclass(slots=True)
class Link:
    """One block of a sheet outside the duct tree: a source, a wall, a duct's break-out.

    Its node holds the power at `start` less `loss_db`, plus whatever it generates.
    """

    node: int
    part: Part
    label: str | Message
    start: int | None
    loss_db: Floats
    explain: Callable[[], Sequence[Term]]  # must not refer to the graph, or that outlives its result
    facts: Sequence[Input] = ()

    @property
    def terms(self) -> Sequence[Term]:
        """The rows behind `loss_db`, and those of what it generates."""
        return marked(self.explain(), self.part)


@dataclass(slots=True)
class Arrival:
    """The power at a node radiating into a room, or outside."""

    node: int
    part: Part
    space: str
    placement: Placed | None = None
    count: int = 1
    effect: Term | None = None  # turns Lw into Lp in place of the room equation
    room_gain: Floats | None = None  # the part of the power that feeds the room's other paths, if not all


@dataclass(frozen=True)
class Probe:
    """A path held to criteria of its own. Its arrivals feed no room, and are heard as their twins are."""

    path: Crosstalk
    criteria: Sequence[Criterion]
    arrivals: Sequence[Arrival]
    twins: Sequence[int]  # for each arrival, the node of the one that the receiving room hears


@dataclass
class Graph:
    design: "Design"
    network: "Network"
    effects: Effects
    spaces: "Spaces"
    links: dict[int, Link] = field(default_factory=dict)
    arrivals: list[Arrival] = field(default_factory=list)
    probes: list[Probe] = field(default_factory=list)
    joins: dict[int, list[int]] = field(default_factory=dict)  # an element's node: the links that add to it
    retraced: dict[int, int] = field(default_factory=dict)  # a link: the element whose own loss it includes
    faults: list[Fault] = field(default_factory=list)
    unfinished: set[str] = field(default_factory=set)  # ids of rooms and systems, and "outside"
    notices: list[Callable[[], Iterable[Notice]]] = field(default_factory=list)
    _misspelt: dict[str, Message] = field(default_factory=dict)
    _generated: dict[int, Floats] = field(default_factory=dict)  # by a link, in picowatts

    def __post_init__(self) -> None:
        self._first_link = 2 * self.network.size + len(self.spaces.rooms)

    @property
    def size(self) -> int:
        return self._first_link + len(self.links)

    def entering(self, element: int) -> int:
        return element

    def leaving(self, element: int) -> int:
        return self.network.size + element

    def room_node(self, room_id: str) -> int:
        return 2 * self.network.size + self.spaces.index[room_id]

    def link(
        self,
        part: Part,
        label: str | Message,
        start: int | None,
        terms: Sequence[Term],
        facts: Sequence[Input] = (),
    ) -> int:
        """Add a node that follows `start` (None for a source) by the terms, and return it."""
        node = self.link_unexplained(part, label, start, total_loss_db(terms), lambda: terms, facts)
        for term in terms:
            if term.role == "generated":
                self._generated[node] = self._generated.get(node, 0) + to_power(term.values)
        return node

    def link_unexplained(
        self,
        part: Part,
        label: str | Message,
        start: int | None,
        loss_db: Floats,
        explain: Callable[[], Sequence[Term]],
        facts: Sequence[Input] = (),
    ) -> int:
        """As `link`, for kinds that come in thousands: their rows are written only if a sheet shows them."""
        node = self._first_link + len(self.links)
        if node % _LINKS_BETWEEN_CHECKS == 0:
            check_time()
        self.links[node] = Link(node, part, label, start, loss_db, explain, facts)
        return node

    def scale_noise(self, link: int, gain: Floats) -> None:
        """Multiply what a link generates."""
        if link in self._generated:
            self._generated[link] = self._generated[link] * gain

    def radiate(self, arrival: Arrival) -> None:
        self.arrivals.append(arrival)

    def join(self, link: int, node: int) -> None:
        """Add a link's power to that entering or leaving an element."""
        self.joins.setdefault(node, []).append(link)

    def refuse(self, part: Part, field: str | None, message: Message, code: str = "invalid") -> None:
        """Record a fault. Whatever the part feeds becomes incomplete."""
        self.faults.append(Fault(code, part.id, field, message))

    def warn(self, check: Check, part: Part, message: Message, field: str | None = None) -> None:
        self.notices.append(lambda: [Notice(check, part.id, message, field)])

    def has_space(self, part: Part, field: str, space: str, *, outside: bool = True) -> bool:
        """Whether a field names a room (or the outside). If not, the part is refused."""
        if space in self.spaces.index or (outside and space == OUTSIDE):
            return True
        self.refuse(part, field, self.no_such_room(space), "unknown_room")
        return False

    def no_such_room(self, name: str) -> Message:
        message = Message("There is no room {room}.", room=quoted(name))
        if name not in self._misspelt and len(self._misspelt) < MAX_SUGGESTIONS:
            self._misspelt[name] = with_suggestion(message, name, self.spaces.index)
        return self._misspelt.get(name, message)

    def edges(self) -> tuple[Indexes, Indexes, Floats]:
        """Every edge as (from, to, gain). Edge i, for i below n, is element i's own loss."""
        parent, n = self.network.parent, self.network.size
        elements, fed = np.arange(n), np.flatnonzero(parent >= 0)
        links = [link for link in self.links.values() if link.start is not None]
        joins = [(link, node) for node, joining in self.joins.items() for link in joining]
        groups: list[tuple[ArrayLike, ArrayLike, Floats]] = [
            (elements, n + elements, to_power(-self.effects.loss_db)),
            (n + parent[fed], fed, to_power(-self.effects.entry_loss_db[fed])),
            (
                [link.start or 0 for link in links],
                [link.node for link in links],
                to_power(-np.reshape([link.loss_db for link in links], (-1, 8))),
            ),
            ([link for link, _ in joins], [node for _, node in joins], np.ones((len(joins), 8))),
            self.edges_into_rooms(),
        ]
        starts, ends = (
            np.concatenate([np.asarray(group[k], dtype=np.intp) for group in groups]) for k in (0, 1)
        )
        return starts, ends, np.concatenate([gains for *_, gains in groups])

    def edges_into_rooms(self) -> tuple[list[int], list[int], Floats]:
        indoors = [arrival for arrival in self.arrivals if arrival.space != OUTSIDE]
        gains = np.outer([arrival.count for arrival in indoors], np.ones(8))
        for row, arrival in enumerate(indoors):
            if arrival.room_gain is not None:
                gains[row] = arrival.room_gain
        first, index = 2 * self.network.size, self.spaces.index
        return (
            [arrival.node for arrival in indoors],
            [first + index[arrival.space] for arrival in indoors],
            gains,
        )

    def injections(self) -> Floats:
        """The power that sources put in at each node, in picowatts."""
        n = self.network.size
        power = np.zeros((self.size, 8))
        power[:n] = self.effects.entry_noise
        power[n : 2 * n] = self.effects.noise
        for node, generated in self._generated.items():
            power[node] = generated
        return power

    def owner(self, node: int) -> Part:
        """The part to blame for what is injected at a node.

        Noise entering a leg is its branch's, and an opening's its machine's.
        """
        network, n = self.network, self.network.size
        if node < n:
            return network.elements[network.parent[node] if network.parent[node] >= 0 else node]
        part = self.part_at(node)
        return self.effects.running.machines.get(part.machine or "", part) if isinstance(part, Fan) else part

    def part_at(self, node: int) -> Part:
        n = self.network.size
        if node < 2 * n:
            return self.network.elements[node % n]
        return self.links[node].part if node in self.links else self.spaces.rooms[node - 2 * n]

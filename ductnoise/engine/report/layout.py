"""Which blocks a receiver's sheet prints, and in what sections."""

from collections.abc import Sequence

from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.report.blocks import Blocks
from ductnoise.engine.report.sheet import Layout, SectionLayout, block_keys
from ductnoise.engine.time_limit import check_time
from ductnoise.i18n import Message

_MOST_ROOMS_FOLLOWED = 3


class SheetPlanner:
    """Lays out the sheets of one receiver after another. What an earlier sheet printed, a later one refers to."""

    def __init__(self, blocks: Blocks, numbers: dict[str, int] | None = None) -> None:
        """The planners of one document share the `numbers` of its sections."""
        self._blocks, self._graph = blocks, blocks.solution.graph
        self._printed: dict[str, str] = {}  # a block's key: the key of its section
        self._numbers = {} if numbers is None else numbers
        self.nodes: set[int] = set()  # all that its sheets have followed

    def plan(self, r: int, hearing: Hearing, loud: Sequence[int]) -> Layout:
        """`loud` are the nodes that give receiver r a fair part of its sound, loudest first."""
        self._sections: list[SectionLayout] = []
        blocks, receiver = self._blocks, hearing.receiver.title
        rooms = [
            node
            for node in loud
            if blocks.is_room(node) and self._graph.part_at(node) is not hearing.receiver
        ]
        self._loud, self._followed = set(loud), rooms[:_MOST_ROOMS_FOLLOWED]
        for j in blocks.in_order(hearing.arrivals):
            arrival, key = hearing.arrivals[j], blocks.heard(r, hearing, j)
            title = Message("{part} to {receiver}", part=blocks.arrival_name(arrival), receiver=receiver)
            self._route(arrival.node, (key, title))
            self._printed[key] = key
        total = blocks.total(r, hearing)
        self._add_section(total, Message("Total at {receiver}", receiver=receiver), None, [total])
        blocks.rows.round()
        layout: Layout = {"sections": self._sections, "origins": {}}
        for key in block_keys(layout):
            for origin in blocks.ledger.origins[key]:
                if section := self._printed.get(origin):
                    layout["origins"][origin] = section, self._numbers[section]
        return layout

    def _before(self, node: int) -> int | None:
        network, n = self._graph.network, self._graph.network.size
        if node in self._graph.links:
            return self._graph.links[node].start
        if node >= n:
            return node - n
        return n + network.parents[node] if network.parents[node] >= 0 else None

    def _route(self, end: int, closing: tuple[str, Message] | None = None) -> None:
        """Print what is not yet printed of the way to a node. It breaks where another route joins."""
        chain: list[int] = []
        start: int | None = end
        while start is not None and start not in self.nodes and not self._blocks.is_room(start):
            chain.append(start)
            self.nodes.add(start)  # before it is printed, so that a loop refers to it and goes no further
            start = self._before(start)
        pieces: list[list[int]] = [[]]
        for node in reversed(chain):
            if node in self._graph.joins and pieces[-1] and self._blocks.traced_joins(node):
                pieces.append([])
            pieces[-1].append(node)
        for piece in pieces:
            if start is not None and self._blocks.is_room(start):
                self._room(start)
            for link in self._blocks.traced_joins(piece[0]) if piece else ():
                self._route(link)
            self._piece(start, piece, closing if piece is pieces[-1] else None)
            start = piece[-1] if piece else start

    def _piece(self, start: int | None, nodes: list[int], closing: tuple[str, Message] | None) -> None:
        """`closing` is the key of a last block, which names the section, and the section's title."""
        keys = [key for node in nodes if (key := self._blocks.of_node(node))]
        if closing is not None:
            section, title = closing
            keys.append(section)
        elif keys:
            section, title = self._blocks.key(f"to-{nodes[-1]}"), self._blocks.node_name(nodes[-1])
        else:
            section = self._printed.get(self._blocks.key(str(start)), "")
        if keys:
            self._add_section(
                section, title, None if start is None else self._blocks.carried_from(start), keys
            )
        self._printed.update(dict.fromkeys(map(self._blocks.key, nodes), section))

    def _room(self, node: int) -> None:
        """Only the loud routes into the few loudest other rooms are printed: each one's own sheet has them all."""
        if node in self.nodes:
            return
        self.nodes.add(node)
        self._printed[self._blocks.key(node)] = section = self._blocks.key(f"in-{node}")
        for arrival in self._blocks.entering_room(node) if node in self._followed else ():
            if arrival.node in self._loud:
                self._route(arrival.node)
        self._add_section(section, self._blocks.node_name(node), None, [self._blocks.of_node(node) or ""])

    def _add_section(self, key: str, title: Message, lead: str | None, blocks: list[str]) -> None:
        check_time()
        self._numbers[key] = number = len(self._numbers) + 1
        self._sections.append({"key": key, "number": number, "title": title, "lead": lead, "blocks": blocks})

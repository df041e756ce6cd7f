"""The calculation sheet: every route to a receiver, in the order that sound travels, each row printed once."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.levels import dba, to_db
from ductnoise.engine.build.graph import Arrival
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.plain import Json, tenths
from ductnoise.engine.read.fields import Part
from ductnoise.engine.read.room import Room
from ductnoise.engine.report.wording import inputs_json, method_json
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.time_limit import check_time
from ductnoise.engine.workings import ENERGY, GUIDE, Input, Method, Term
from ductnoise.i18n import N_, Message, render

RUNNING_LEVEL = Method("running_level", N_("Running level"), N_("Lw,out = (Lw,in − ΣΔL) ⊕ Lw,gen"), ENERGY)
PRESSURE_LEVEL = Method("pressure_level", N_("From power to pressure"), "Lp = Lw − ΣΔL", GUIDE)
ENERGY_SUM = Method("energy_sum", N_("Energy sum"), "L = 10 lg Σ 10^(Li/10)", ENERGY)
REQUIRED_LOSS = Method(
    "required_loss",
    N_("Loss still required"),
    N_("ΔL = max(0, Lp + M − Llimit)"),
    GUIDE,
    N_("For a limit in dBA or RC, the same cut in each band that counts; other spectra may meet it too."),
)
_WORTH_FOLLOWING = 0.01  # another room's own routes are printed if it gives within 20 dB of the total
_DEEPEST_ROOM = 12


class SheetWriter:
    """Writes the sheets of one receiver after another. What an earlier sheet printed, a later one refers to."""

    def __init__(self, solution: Solution, language: str) -> None:
        self._solution, self._language = solution, language
        self._graph, self._network, self._power = solution.graph, solution.network, solution.power
        self._printed: dict[int | str, str] = {}  # a node, or the key of an arrival: the key of its section
        self._numbers: dict[str, int] = {}

    def write(self, r: int, hearing: Hearing, reach: Floats) -> tuple[list[Json], Json]:
        """The sections of receiver r's sheet, and the methods that they use."""
        self._sections: list[Json] = []
        self._methods: dict[str, Method] = {}
        self._references: list[tuple[Json, int | str, Message]] = []
        self._receiver, self._depth = hearing.receiver, 0
        self._matters = reach * self._power > _WORTH_FOLLOWING * hearing.heard(self._power)
        totals = []
        for j in sorted(range(len(hearing.arrivals)), key=lambda j: self._listed_at(hearing.arrivals[j])):
            arrival, key = hearing.arrivals[j], f"heard-{r}-{j}"
            lp_db = to_db(self._power[arrival.node] * hearing.gains[j])
            rows = [self._term(term) for term in hearing.explain(j)]
            rows.append(self._row("level", "Lp", N_("Sound pressure from this route"), lp_db, PRESSURE_LEVEL))
            title = Message(
                "{part} to {receiver}", part=self._arrival_name(arrival), receiver=hearing.receiver.title
            )
            self._printed[key] = self._route(arrival.node, (key, title, self._block(hearing.receiver, rows)))
            totals.append(self._carried(key, self._arrival_name(arrival), lp_db, "Lp"))
        closing = self._block(
            hearing.receiver, [*totals, *self._verdict_rows(r, hearing)], self._place(hearing)
        )
        self._add_section(
            f"total-{r}", Message("Total at {receiver}", receiver=hearing.receiver.title), [closing]
        )
        self._round_rows()
        for row, target, name in self._references:
            self._resolve(row, target, name)
        return self._sections, {
            key: method_json(method, self._language) for key, method in self._methods.items()
        }

    def _round_rows(self) -> None:
        rows = [row for section in self._sections for block in section["blocks"] for row in block["rows"]]
        spectra = np.array([row["values"] for row in rows])
        # Only levels have a total. A loss has none, and one of thousands of decibels would overflow the sum.
        is_level = np.array([[bool(row["quantity"]) and row["role"] != "limit"] for row in rows])
        totals = dba(np.where(is_level, spectra, -np.inf))
        for row, values, total in zip(rows, tenths(spectra), tenths(totals), strict=True):
            row["values"], row["dba"] = values, total

    def _listed_at(self, arrival: Arrival) -> tuple[bool, int]:
        return arrival.node in self._graph.links, arrival.node

    def _is_room(self, node: int) -> bool:
        return node >= 2 * self._network.size and node not in self._graph.links

    def _before(self, node: int) -> int | None:
        n = self._network.size
        if node in self._graph.links:
            return self._graph.links[node].start
        if node >= n:
            return node - n
        return n + self._network.parents[node] if self._network.parents[node] >= 0 else None

    def _route(self, end: int, closing: tuple[str, Message, Json] | None = None) -> str:
        """Print what is not yet printed of the way to a node. It breaks where another route joins."""
        chain: list[int] = []
        start: int | None = end
        while start is not None and start not in self._printed and not self._is_room(start):
            chain.append(start)
            self._printed[start] = ""  # claimed, so that a loop refers to it and does not print it again
            start = self._before(start)
        pieces: list[list[int]] = [[]]
        for node in reversed(chain):
            if node in self._graph.joins and pieces[-1]:
                pieces.append([])
            pieces[-1].append(node)
        key = ""
        for piece in pieces:
            if start is not None and self._is_room(start):
                self._room(start)
            for link in self._graph.joins.get(piece[0], ()) if piece else ():
                self._route(link)
            key = self._piece(start, piece, closing if piece is pieces[-1] else None)
            start = piece[-1] if piece else start
        return key

    def _piece(self, start: int | None, nodes: list[int], closing: tuple[str, Message, Json] | None) -> str:
        blocks = [block for node in nodes if (block := self._node_block(node))]
        if closing is not None:
            key, title, last = closing
            blocks.append(last)
        elif blocks:
            key, title = f"to-{nodes[-1]}", self._node_name(nodes[-1])
        else:
            key = "" if start is None else self._printed.get(start, "")
        if blocks:
            if start is not None:
                carried = self._carried(start, self._node_name(start), to_db(self._power[start]), "Lw")
                blocks[0]["rows"].insert(0, carried)
            self._add_section(key, title, blocks)
        self._printed.update(dict.fromkeys(nodes, key))
        return key

    def _room(self, node: int) -> None:
        if node in self._printed:
            return
        self._printed[node] = f"in-{node}"
        room, listening = self._graph.part_at(node), self._solution.listening
        r = self._solution.spaces.index[room.id]
        follow = self._matters[node].any() and room is not self._receiver and self._depth < _DEEPEST_ROOM
        self._depth += 1
        rows = []
        for arrival in sorted(
            listening.arrivals[listening.first[r] : listening.first[r + 1]], key=self._listed_at
        ):
            if follow:
                self._route(arrival.node)
            gain = arrival.count if arrival.room_gain is None else arrival.room_gain
            name = self._arrival_name(arrival)
            if arrival.room_gain is not None:
                name = Message("{name}, the part that enters the room", name=name)
            elif arrival.count > 1:
                name = Message("{name}, all {count}", name=name, count=arrival.count)
            rows.append(self._carried(arrival.node, name, to_db(self._power[arrival.node] * gain), "Lw"))
        self._depth -= 1
        rows.append(
            self._row("total", "Lw", N_("All that enters the room"), to_db(self._power[node]), ENERGY_SUM)
        )
        self._add_section(f"in-{node}", self._node_name(node), [self._block(room, rows)])

    def _node_block(self, node: int) -> Json | None:
        network, n = self._network, self._network.size
        joined = [
            self._carried(link, self._node_name(link), to_db(self._power[link]), "Lw")
            for link in self._graph.joins.get(node, ())
        ]
        if link := self._graph.links.get(node):
            block = self._block(link.part, [self._term(term) for term in link.terms], link.facts)
            block["kind_label"] = render(link.label, self._language)
        elif node >= n:
            element = network.elements[node - n]
            rows = [self._term(term) for term in self._graph.effects.terms(node - n)] + joined
            if not rows and element.kind_key == "branch":
                return None
            block = self._block(element, rows, self._facts(node - n))
        else:
            rows = [self._term(term) for term in self._graph.effects.terms(node, "entry")] + joined
            if not rows:
                return None
            block = self._entry_block(node, rows)
        block["rows"].append(
            self._row("level", "Lw", N_("Sound power"), to_db(self._power[node]), RUNNING_LEVEL)
        )
        return block

    def _entry_block(self, i: int, rows: list[Json]) -> Json:
        network, before = self._network, self._network.parents[i]
        if before < 0 or network.elements[before].kind_key != "branch":
            return self._block(network.elements[i], rows)
        facts = self._facts(before)
        if self._graph.effects.entry_drop_pa[i] > 0:
            facts.append(
                Input("Δp", N_("Pressure drop into this leg"), self._graph.effects.entry_drop_pa[i], "Pa")
            )
        block = self._block(network.elements[before], rows, facts)
        block["name"] += f" → {network.elements[i].title}"
        return block

    def _facts(self, i: int) -> list[Input]:
        network = self._network
        element: Any = network.elements[i]
        width, height, diameter = network.section_mm[i]
        chosen = getattr(element, "data", None)
        model = getattr(chosen, "model", None) or (chosen.title if chosen not in (None, element) else None)
        facts = [
            Input("W", N_("Width"), width, "mm"),
            Input("H", N_("Height"), height, "mm"),
            Input("D", N_("Diameter"), diameter, "mm"),
            Input("L", N_("Length"), getattr(chosen or element, "length_m", None) or np.nan, "m"),
            Input("Q", N_("Airflow"), network.flow_m3h[i] / network.count[i], "m³/h"),
            Input(
                "U",
                N_("Velocity"),
                self._graph.effects.face_velocity_m_s.get(i, network.velocity_m_s[i]),
                "m/s",
            ),
            *self._graph.effects.drop_working(i),
        ]
        if (factor := getattr(element, "drop_factor", 1)) != 1:
            facts.append(Input("×", N_("System effect, included in the pressure drop"), factor))
        named = [Input("", N_("Model"), model)] if model else []
        return named + [fact for fact in facts if np.isfinite(fact.value)]

    def _place(self, hearing: Hearing) -> list[Input]:
        if hearing.position_m is None:
            return []
        label = N_("Worst point at ear height") if hearing.searched else N_("Listener position")
        return [Input(axis, label, value, "m") for axis, value in zip("xyz", hearing.position_m, strict=True)]

    def _verdict_rows(self, r: int, hearing: Hearing) -> list[Json]:
        verdicts, room = self._solution.verdicts, hearing.receiver
        rows = []
        if hearing.background is not None:
            rows.append(self._row("carried", "Lp", N_("Measured background"), to_db(hearing.background)))
        rows.append(self._row("total", "Lp", N_("Sound pressure level"), verdicts.lp_db[r], ENERGY_SUM))
        if isinstance(room, Room) and room.background_lp_db is not None and not room.add_background:
            rows.append(
                self._row("info", "Lp", N_("Measured background, not added"), np.array(room.background_lp_db))
            )
        if (limit_db := verdicts.limit_db(r)) is not None:
            label = Message("Criterion {criterion}", criterion=str(hearing.criterion))
            rows.append(self._row("limit", "Lp", label, limit_db))
        if (required_db := verdicts.required_loss_db(r, verdicts.lp_db[r])) is not None:
            inputs = [
                Input("", N_("Criterion"), str(hearing.criterion)),
                Input("M", N_("Safety margin"), verdicts.settings.safety_margin_db, "dB"),
            ]
            spare_db = verdicts.settings.safety_margin_db
            label = Message("Loss still required, with {spare:g} dB to spare", spare=spare_db)
            rows.append(
                self._row(
                    "required",
                    "",
                    label if spare_db else REQUIRED_LOSS.title,
                    required_db,
                    REQUIRED_LOSS,
                    inputs,
                )
            )
        return rows

    def _arrival_name(self, arrival: Arrival) -> Message:
        if arrival.node in self._graph.links:
            return self._node_name(arrival.node)
        return Message("{name}", name=arrival.part.title)

    def _node_name(self, node: int) -> Message:
        part = self._graph.part_at(node)
        if link := self._graph.links.get(node):
            label = link.label if isinstance(link.label, Message) else Message(link.label)
            return Message("{name} ({what})", name=part.title, what=label)
        if self._is_room(node):
            return Message("Sound power in {name}", name=part.title)
        if node < self._network.size or (
            part.kind_key == "branch" and not self._graph.effects.terms(node - self._network.size)
        ):
            return Message("Entering {name}", name=part.title)
        return Message("Leaving {name}", name=part.title)

    def _carried(self, target: int | str, name: Message, values: Floats, quantity: str) -> Json:
        row = self._row("carried", quantity, name, values)
        self._references.append((row, target, name))
        return row

    def _resolve(self, row: Json, target: int | str, name: Message) -> None:
        if (key := self._printed.get(target)) in self._numbers:
            label = Message("{name}, from part {number}", name=name, number=self._numbers[key or ""])
            row["refers_to"] = key
        else:
            label = Message("{name}, from the sheet of its room", name=name)
        row["label"] = label.render(self._language)

    def _add_section(self, key: str, title: Message, blocks: list[Json]) -> None:
        check_time()
        self._numbers[key] = number = len(self._numbers) + 1
        self._sections.append(
            {"key": key, "number": number, "title": title.render(self._language), "blocks": blocks}
        )

    def _block(self, part: Part, rows: list[Json], facts: Sequence[Input] = ()) -> Json:
        return {
            "id": part.id,
            "name": part.title,
            "kind": part.kind_key,
            "kind_label": render(part.label, self._language),
            "facts": inputs_json(facts, self._language),
            "rows": rows,
        }

    def _term(self, term: Term) -> Json:
        quantity = "Lw" if term.role == "generated" else term.quantity
        row = self._row(
            term.role, quantity, term.label or term.method.title, term.values, term.method, term.inputs
        )
        return row | {"extrapolated": list(term.extrapolated)}

    def _row(
        self,
        role: str,
        quantity: str,
        label: str | Message,
        values: Floats,
        method: Method | None = None,
        inputs: Sequence[Input] = (),
    ) -> Json:
        if method is not None:
            self._methods[method.key] = method
        return {
            "role": role,
            "quantity": quantity,
            "label": render(label, self._language),
            "values": values,  # rounded with all the others, in `_round_rows`
            "dba": None,
            "method": method and method.key,
            "inputs": inputs_json(inputs, self._language),
            "extrapolated": [],
            "refers_to": None,
        }

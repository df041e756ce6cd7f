"""The blocks of the sheets. Each is written once, however many sheets print it."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.graph import Arrival
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.read.elements.chamber import Chamber
from ductnoise.engine.read.fields import Part
from ductnoise.engine.read.room import Room
from ductnoise.engine.report.faintness import FAINT
from ductnoise.engine.report.rows import RowWriter, sheet_inputs
from ductnoise.engine.report.sheet import ENERGY_SUM, Block, Row
from ductnoise.engine.report.wording import phrase
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.workings import DESIGN, ENERGY, GUIDE, Input, Method, Term
from ductnoise.i18n import N_, Message

RUNNING_LEVEL = Method("running_level", N_("Running level"), N_("Lw,out = (Lw,in − ΣΔL) ⊕ Lw,gen"), ENERGY)
PRESSURE_LEVEL = Method("pressure_level", N_("From power to pressure"), "Lp = Lw − ΣΔL", GUIDE)
REQUIRED_LOSS = Method(
    "required_loss",
    N_("Loss still required"),
    N_("ΔL = max(0, Lp + M − Llimit)"),
    GUIDE,
    N_("For a limit in dBA or RC, the same cut in each band that counts; other spectra may meet it too."),
)
NO_REFLECTION = Method(
    "no_reflection",
    N_("Change of section: no reflection is counted"),
    "ΔL = 0",
    DESIGN,
    N_("A taper reflects next to nothing. Only a change of section that is marked as abrupt earns a loss."),
)
_DUCTWORK = ("duct", "flex", "elbow", "damper", "silencer")


class Ledger:
    """The blocks written so far, for one sheet or one document. Whoever stores `blocks` may empty it."""

    def __init__(self, *, fine: bool = False) -> None:
        self.rows = RowWriter(fine=fine)
        self.blocks: dict[str, Block] = {}
        #: For every block ever written, the blocks that its rows are carried from.
        self.origins: dict[str, tuple[str, ...]] = {}

    def add(self, key: str, block: Block) -> None:
        self.blocks[key] = block
        self.origins[key] = tuple(row["refers_to"] for row in block["rows"] if row["refers_to"])


class Blocks:
    """The methods write a block if need be, and give its key in the ledger. A node's block has its number.

    The blocks of several solutions may share a ledger, each with its own `scope` before its keys.
    """

    def __init__(self, solution: Solution, scope: str, ledger: Ledger) -> None:
        self.solution, self._scope, self.ledger, self.rows = solution, scope, ledger, ledger.rows
        self._graph, self._network, self._power = solution.graph, solution.network, solution.power
        self._without_rows: set[int] = set()

    def key(self, name: int | str) -> str:
        return f"{self._scope}{name}"

    def is_room(self, node: int) -> bool:
        return node >= 2 * self._network.size and node not in self._graph.links

    def in_order(self, arrivals: Sequence[Arrival]) -> list[int]:
        """Indexes of the arrivals as a sheet lists them: the ducts' outlets first."""
        links = self._graph.links
        return sorted(range(len(arrivals)), key=lambda j: (arrivals[j].node in links, arrivals[j].node))

    def entering_room(self, node: int) -> list[Arrival]:
        listening, r = self.solution.listening, self.solution.spaces.index[self._graph.part_at(node).id]
        arrivals = listening.arrivals[listening.first[r] : listening.first[r + 1]]
        return [arrivals[j] for j in self.in_order(arrivals)]

    def traced_joins(self, node: int) -> list[int]:
        """The links that join a duct at a node, but for those that are faint beside what it holds."""
        joins = self._graph.joins.get(node, ())
        return [link for link in joins if (self._power[link] >= FAINT * self._power[node]).any()]

    def of_node(self, node: int) -> str | None:
        """None where nothing happens to the sound."""
        key = self.key(node)
        if key not in self.ledger.origins and node not in self._without_rows:
            if block := self._room_block(node) if self.is_room(node) else self._node_block(node):
                self.ledger.add(key, block)
            else:
                self._without_rows.add(node)
        return key if key in self.ledger.origins else None

    def carried_from(self, node: int) -> str:
        """The single row that takes up a route at a node."""
        if (key := self.key(f"from-{node}")) not in self.ledger.origins:
            row = self.rows.carried(self.key(node), "Lw", self.node_name(node), self._lw_db[node])
            self.ledger.add(key, _block(self._graph.part_at(node), [row]))
        return key

    def heard(self, r: int, hearing: Hearing, j: int) -> str:
        """The step from arrival j's power to its pressure at receiver r."""
        if (key := self.key(f"heard-{r}-{j}")) not in self.ledger.origins:
            rows = [self.rows.term(term) for term in hearing.explain(j)]
            label = N_("Sound pressure from this route")
            rows.append(self.rows.row("level", "Lp", label, self._lp_db(hearing, j), PRESSURE_LEVEL))
            self.ledger.add(key, _block(hearing.receiver, rows))
        return key

    def total(self, r: int, hearing: Hearing) -> str:
        if (key := self.key(f"total-{r}")) not in self.ledger.origins:
            rows = [
                self.rows.carried(
                    self.heard(r, hearing, j),
                    "Lp",
                    self.arrival_name(hearing.arrivals[j]),
                    self._lp_db(hearing, j),
                )
                for j in self.in_order(hearing.arrivals)
            ]
            rows += self._verdict_rows(r, hearing)
            self.ledger.add(key, _block(hearing.receiver, rows, _place(hearing)))
        return key

    def arrival_name(self, arrival: Arrival) -> Message:
        if arrival.node in self._graph.links:
            return self.node_name(arrival.node)
        return Message("{name}", name=arrival.part.title)

    def node_name(self, node: int) -> Message:
        part = self._graph.part_at(node)
        if link := self._graph.links.get(node):
            return Message("{name} ({what})", name=part.title, what=phrase(link.label))
        if self.is_room(node):
            return Message("Sound power in {name}", name=part.title)
        if node < self._network.size or (
            part.kind_key == "branch" and not self._graph.effects.terms(node - self._network.size)
        ):
            return Message("Entering {name}", name=part.title)
        return Message("Leaving {name}", name=part.title)

    @cached_property
    def _lw_db(self) -> Floats:
        return to_db(self._power)

    def _lp_db(self, hearing: Hearing, j: int) -> Floats:
        return to_db(self._power[hearing.arrivals[j].node] * hearing.gains[j])

    def _room_block(self, node: int) -> Block:
        rows = []
        for arrival in self.entering_room(node):
            name, lw_db = self.arrival_name(arrival), self._lw_db[arrival.node]
            if arrival.room_gain is not None:
                name = Message("{name}, the part that enters the room", name=name)
                lw_db = to_db(self._power[arrival.node] * arrival.room_gain)
            elif arrival.count > 1:
                name = Message("{name}, all {count}", name=name, count=arrival.count)
                lw_db = to_db(self._power[arrival.node] * arrival.count)
            rows.append(self.rows.carried(self.key(arrival.node), "Lw", name, lw_db))
        rows.append(
            self.rows.row("total", "Lw", N_("All that enters the room"), self._lw_db[node], ENERGY_SUM)
        )
        return _block(self._graph.part_at(node), rows)

    def _node_block(self, node: int) -> Block | None:
        n = self._network.size
        if link := self._graph.links.get(node):
            block = _block(link.part, [self.rows.term(term) for term in link.terms], link.facts)
            block["kind_label"] = phrase(link.label)
        else:
            terms = self._own_terms(node - n) if node >= n else self._graph.effects.terms(node, "entry")
            rows = [*map(self.rows.term, terms), *self._joining_rows(node)]
            element = self._network.elements[node % n]
            if not rows and (node < n or element.kind_key == "branch"):
                return None
            block = (
                _block(element, rows, self._facts(node - n)) if node >= n else self._entry_block(node, rows)
            )
        block["rows"].append(
            self.rows.row("level", "Lw", N_("Sound power"), self._lw_db[node], RUNNING_LEVEL)
        )
        return block

    def _joining_rows(self, node: int) -> Iterator[Row]:
        traced = self.traced_joins(node)
        for link in self._graph.joins.get(node, ()):
            name = self.node_name(link)
            if link in traced:
                yield self.rows.carried(self.key(link), "Lw", name, self._lw_db[link])
            else:
                label = Message("{name}, too faint to be traced", name=name)
                yield self.rows.row("carried", "Lw", label, self._lw_db[link])

    def _own_terms(self, i: int) -> list[Term]:
        """With a row of zeros where the section changes and earns nothing, so that nobody thinks it forgotten."""
        network, terms = self._network, self._graph.effects.terms(i)
        kind, before = network.elements[i].kind_key, network.parents[i]
        if before < 0:
            return terms
        if kind == "transition":
            unearned = not any(term.role == "loss" for term in terms)
        else:
            in_ductwork = kind in _DUCTWORK and network.elements[before].kind_key in _DUCTWORK
            unearned = in_ductwork and abs(network.area_m2[i] - network.area_m2[before]) > 0
        return [Term("loss", NO_REFLECTION, np.zeros(8)), *terms] if unearned else terms

    def _entry_block(self, i: int, rows: list[Row]) -> Block:
        network, before = self._network, self._network.parents[i]
        if before < 0 or network.elements[before].kind_key != "branch":
            return _block(network.elements[i], rows)
        facts = self._facts(before)
        if (drop_pa := self._graph.effects.entry_drop_pa[i]) > 0:
            facts.append(Input("Δp", N_("Pressure drop into this leg"), drop_pa, "Pa"))
        block = _block(network.elements[before], rows, facts)
        block["name"] += f" → {network.elements[i].title}"
        return block

    def _facts(self, i: int) -> list[Input]:
        network, effects = self._network, self._graph.effects
        element: Any = network.elements[i]
        width, height, diameter = network.section_mm[i].tolist()
        chosen = getattr(element, "data", None)
        model = getattr(chosen, "model", None) or (chosen.title if chosen not in (None, element) else None)
        facts = [
            Input("W", N_("Width"), width, "mm"),
            Input("H", N_("Height"), height, "mm"),
            Input("D", N_("Diameter"), diameter, "mm"),
            Input("L", N_("Length"), getattr(chosen or element, "length_m", None) or math.nan, "m"),
            Input("Q", N_("Airflow"), network.flow_m3h[i] / network.count[i], "m³/h"),
            Input("U", N_("Velocity"), effects.face_velocity_m_s.get(i, network.velocity_m_s[i]), "m/s"),
            *effects.drop_working(i),
        ]
        boxes = network.count[network.children[i][0]] if _is_per_terminal(element, network.children[i]) else 1
        if boxes > 1:  # the section is that of the duct that feeds them all; the loss's row has the openings
            facts = [
                Input("n", N_("Count"), boxes),
                Input("Q", N_("Airflow"), network.flow_m3h[i] / boxes, "m³/h"),
                *effects.drop_working(i),
            ]
        if (factor := getattr(element, "drop_factor", 1)) != 1:
            facts.append(Input("×", N_("System effect, included in the pressure drop"), factor))
        named = [Input("", N_("Model"), model)] if model else []
        return named + [fact for fact in facts if math.isfinite(fact.value)]

    def _verdict_rows(self, r: int, hearing: Hearing) -> Iterator[Row]:
        verdicts, room, row = self.solution.verdicts, hearing.receiver, self.rows.row
        if hearing.background is not None:
            yield row("carried", "Lp", N_("Noise from other sources"), to_db(hearing.background))
        yield row("total", "Lp", N_("Sound pressure level"), verdicts.lp_db[r], ENERGY_SUM)
        if isinstance(room, Room) and room.background_lp_db is not None and not room.add_background:
            yield row(
                "info", "Lp", N_("Noise from other sources, not added"), np.array(room.background_lp_db)
            )
        if (limit_db := verdicts.limit_db(r)) is not None:
            yield row(
                "limit", "Lp", Message("Criterion {criterion}", criterion=str(verdicts.criteria[r])), limit_db
            )
        if (required_db := verdicts.required_loss_db(r, verdicts.lp_db[r])) is not None:
            spare_db = verdicts.settings.safety_margin_db
            inputs = [
                Input("", N_("Criterion"), str(verdicts.criteria[r])),
                Input("M", N_("Safety margin"), spare_db, "dB"),
            ]
            label = Message("Loss still required, with {spare:g} dB to spare", spare=spare_db)
            yield row(
                "required", "", label if spare_db else REQUIRED_LOSS.title, required_db, REQUIRED_LOSS, inputs
            )


def _is_per_terminal(element: Part, followers: Sequence[int]) -> bool:
    return isinstance(element, Chamber) and element.one_per_terminal and bool(followers)


def _block(part: Part, rows: list[Row], facts: Sequence[Input] = ()) -> Block:
    return {
        "id": part.id,
        "name": part.title,
        "kind": part.kind_key,
        "kind_label": phrase(part.own_label),
        "facts": sheet_inputs(facts),
        "rows": rows,
    }


def _place(hearing: Hearing) -> list[Input]:
    if hearing.position_m is None:
        return []
    label = N_("Worst point at ear height") if hearing.searched else N_("Listener position")
    return [Input(axis, label, value, "m") for axis, value in zip("xyz", hearing.position_m, strict=True)]

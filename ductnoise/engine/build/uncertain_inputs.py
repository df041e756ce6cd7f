"""The rows of a graph that are in doubt: how much, where each acts, and which of them err together."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build import default_uncertainty as defaults
from ductnoise.engine.build.default_uncertainty import JUDGEMENT, RowKind
from ductnoise.engine.build.graph import Arrival, Graph, Link
from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.fields import Part
from ductnoise.engine.read.paths import Ceiling, Crosstalk
from ductnoise.engine.time_limit import check_time
from ductnoise.engine.workings import Method, Term

__all__ = ["JUDGEMENT", "Role", "UncertainInput", "UncertainInputs"]

Role = Literal["noise", "casing", "loss", "split", "wall", "effect"]
_SPEED_CHANGES = ("fan_speed", "fan_pressure_control")
_UNBOUNDED = np.full(8, np.inf)


@dataclass(slots=True, eq=False)
class UncertainInput:
    """One noise or loss of one part."""

    part: Part
    role: Role
    kind: RowKind
    draw: str  # inputs with one draw err together, on every route and in every case
    stated_in: str  # the field in which the part may state its deviation
    stated: bool
    deviation_db: Floats
    nominal_db: Floats  # the loss or the sound power; zeros for a receiver's effect, which differs by source
    spare_db: Floats  # the most by which it can make things louder: a loss stays at 0 or more
    leg: Part | None = None  # of a split
    #: Where it acts: the nodes at which a noise is injected, or those to which a loss leads.
    nodes: list[int] = field(default_factory=list)

    @property
    def is_noise(self) -> bool:
        return self.role in ("noise", "casing")


class UncertainInputs:
    """Finds them in a graph. Without `with_defaults`, only a stated deviation is more than 0."""

    def __init__(self, graph: Graph, *, with_defaults: bool) -> None:
        self._graph, self._with_defaults = graph, with_defaults
        self._found: dict[tuple[str, str, str], UncertainInput] = {}
        self._injected = graph.injections()
        #: By the node of an arrival: the ceiling's effect that takes it into a room.
        self.ceilings: dict[int, UncertainInput] = {}
        own_losses = [self._of_element(i) for i in range(graph.network.size)]
        for link in graph.links.values():
            if link.node not in graph.retraced:
                self._of_link(link)
            elif loss := own_losses[graph.retraced[link.node]]:
                loss.nodes.append(link.node)
        for arrival in graph.arrivals:
            if isinstance(arrival.part, Ceiling) and arrival.effect is not None:
                self._of_ceiling(arrival, arrival.effect)

    @property
    def all(self) -> list[UncertainInput]:
        return list(self._found.values())

    def effect_of(self, receiver: Part, *, outdoors: bool = False) -> UncertainInput:
        """The step from a sound power to the pressure in a room or at a point of the site."""
        kind = defaults.OUTDOORS if outdoors else defaults.ROOM_EFFECT
        return self._add(receiver, "effect", kind, kind.key, receiver, "effect_uncertainty_db", np.zeros(8))

    def _of_element(self, i: int) -> UncertainInput | None:
        """Returns its own loss."""
        if i % 64 == 0:
            check_time()
        graph, network = self._graph, self._graph.network
        part, entering, leaving = network.elements[i], graph.entering(i), graph.leaving(i)
        if (parent := network.parents[i]) >= 0 and (entry := graph.effects.terms(i, "entry")):
            self._noise(network.elements[parent], "noise", entry, entering)
            if network.elements[parent].kind_key == "branch":
                self._loss(network.elements[parent], "split", entry, entering, leg=part)
        own = graph.effects.terms(i)
        self._noise(part, "noise", own, leaving)
        return self._loss(part, "loss", own, leaving)

    def _of_link(self, link: Link) -> None:
        part = link.part
        if link.start is None:
            if not isinstance(part, Crosstalk):  # a talker's level defines the test, so it is exact
                self._noise(part, "casing" if isinstance(part, Element) else "noise", link.terms, link.node)
        elif isinstance(part, Ceiling) and part.attenuation is None:
            return  # its effect is its loss, and comes with its arrival
        elif not isinstance(part, Element):
            self._loss(part, "loss", link.terms, link.node)
        elif getattr(part, "passes", None) is not None:
            self._loss(part, "wall", link.terms, link.node)

    def _of_ceiling(self, arrival: Arrival, effect: Term) -> None:
        path = arrival.part
        draw = f"effect of {path.id}" if defaults.is_given(effect.method) else effect.method.key
        self.ceilings[arrival.node] = self._add(
            path, "effect", defaults.CEILING_EFFECT, draw, path, "loss_uncertainty_db", effect.values
        )

    def _noise(self, part: Part, role: Role, terms: Sequence[Term], node: int) -> None:
        method = _origin(terms)
        if method is None or not self._injected[node].any():
            return
        if (
            getattr(part, "uncertainty_db", None) is None
            and role == "noise"
            and node >= self._graph.network.size
        ):
            part = self._graph.owner(node)  # a machine's, if the part is one of its fans
        entry = _catalog_entry(part)
        kind = defaults.noise_kind(part, method, estimated=bool(entry and entry.estimate))
        if getattr(part, "uncertainty_db", None) is not None:
            draw = f"stated noise of {part.id}"
        elif defaults.is_given(method):
            draw = f"noise of {_product(part)}"
        else:
            draw = method.key.removesuffix("_in_main")
        found = self._add(part, role, kind, draw, part, "uncertainty_db", to_db(self._injected[node]))
        found.nodes.append(node)

    def _loss(
        self, part: Part, role: Role, terms: Sequence[Term], node: int, leg: Part | None = None
    ) -> UncertainInput | None:
        holder: Any = vars(part)["passes"] if role == "wall" else part
        entry = _catalog_entry(holder)
        losses = [term for term in terms if term.role == "loss" and np.isfinite(term.values).all()]
        estimated = bool(entry and entry.estimate)
        for term in losses:
            kind = defaults.loss_kind(term.method, estimated=estimated)
            if kind is defaults.WALL or (kind is not None and role != "wall"):
                break
        else:
            if not losses or role == "wall" or getattr(holder, "loss_uncertainty_db", None) is None:
                return None
            term, kind = losses[-1], defaults.OTHER_LOSS
        if role != "wall" and defaults.is_given(term.method):
            draw = f"loss of {_product(part)}"
        elif role == "wall" and holder.given("breakout_difference_db", "tl_out_db"):
            draw = f"wall of {_product(holder, part)}"
        elif kind is defaults.OTHER_LOSS:
            draw = f"loss of {part.id}"
        else:
            draw = "duct wall" if role == "wall" else term.method.key
        which = leg.id if leg else term.method.key
        found = self._add(part, role, kind, draw, holder, "loss_uncertainty_db", term.values, which)
        found.leg = leg
        found.nodes.append(node)
        return found

    def _add(
        self,
        part: Part,
        role: Role,
        kind: RowKind,
        draw: str,
        holder: Any,
        name: str,
        nominal_db: Floats,
        which: str = "",
    ) -> UncertainInput:
        key = (part.id, role, which or kind.key)
        if key in self._found:
            return self._found[key]
        stated = getattr(holder, name, None)
        is_loss = role in ("loss", "split", "wall")
        spare_db = np.maximum(nominal_db, 0) if is_loss else _UNBOUNDED
        deviation_db = np.zeros(8)
        if stated is not None:
            deviation_db += stated
        elif self._with_defaults:
            deviation_db += kind.deviation_db or np.inf
            if kind.share_of_loss is not None:
                deviation_db = np.minimum(deviation_db, kind.share_of_loss * spare_db)
            deviation_db *= spare_db > 0  # a loss that cannot fall could only flatter the result
        self._found[key] = found = UncertainInput(
            part,
            role,
            kind,
            draw,
            name if holder is part else f"passes.{name}",
            stated is not None,
            deviation_db,
            nominal_db,
            spare_db,
        )
        return found


def _origin(terms: Sequence[Term]) -> Method | None:
    """The method behind a noise as it is drawn, whatever speed a case runs it at."""
    for k, term in enumerate(terms):
        if term.role == "generated":
            return terms[k - 1].method if k and term.method.key in _SPEED_CHANGES else term.method
    return None


def _catalog_entry(holder: Any) -> Any:
    """For a slot, that of the option chosen; for a partition of one panel, that panel's."""
    panels = getattr(holder, "panels", [])
    inner = panels[0] if len(panels) == 1 else getattr(holder, "data", None)
    return getattr(inner, "catalog", None) or getattr(holder, "catalog", None)


def _product(holder: Any, part: Part | None = None) -> str:
    """What a given figure is a figure of: a catalog entry, a tagged machine, or else this part alone."""
    if entry := _catalog_entry(holder):
        return f"entry {entry.id}"
    if tag := getattr(holder, "equipment", None):
        return f"machine {tag}"
    return f"part {(part or holder).id}"

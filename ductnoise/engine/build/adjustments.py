"""Changes that make one part's noise or loss follow what was measured. Each shows on the sheets."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats, floats
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.build.effects import Record, Step
from ductnoise.engine.build.graph import Graph, Link
from ductnoise.engine.read.elements.base import Element
from ductnoise.engine.read.faults import quoted
from ductnoise.engine.read.measurements import ADJUSTED_ROWS, Adjustment
from ductnoise.engine.workings import DESIGN, Check, Input, Method, Notice, Term, band_list
from ductnoise.i18n import N_, Message

ADJUSTED_LOSS = Method("adjusted_loss", N_("Adjustment to measurements"), "", DESIGN, estimate=True)
ADJUSTED = Check(
    "adjusted_to_measurements",
    N_("A noise or a loss is adjusted to fit measurements"),
    N_("Other causes may fit as well. Confirm this one on site before building on it."),
    "assumption",
)
IDLE_ADJUSTMENT = Check(
    "idle_adjustment",
    N_("An adjustment to measurements has no effect"),
    N_("Its part is gone, has no such noise or loss, or is a silencer that waits for a choice. Remove it."),
)


def adjust_duct_losses(graph: Graph) -> None:
    """Before the elements are connected, since break-out and crosstalk read these losses."""
    effects = graph.effects
    for adjustment in graph.design.adjustments:
        if (i := _element(graph, adjustment)) is not None and adjustment.row in ("loss", "split"):
            step: Step = "own" if adjustment.row == "loss" else "entry"
            loss_db = (effects.loss_db if step == "own" else effects.entry_loss_db)[i]
            term = _loss_term(adjustment, loss_db)
            loss_db += term.values
            effects.records.append(Record(step, np.array([i]), partial(_always, term)))


def adjust_the_rest(graph: Graph) -> None:
    """Noises, and the losses of paths and walls."""
    for adjustment in graph.design.adjustments:
        if adjustment.row in ("noise", "casing"):
            applies = _adjust_noise(graph, adjustment)
        elif (i := _element(graph, adjustment)) is not None and adjustment.row != "wall":
            applies = adjustment.row == "loss" or graph.network.parents[i] >= 0
        else:
            links = list(_first_links(graph, adjustment))
            for link in links:
                term = _loss_term(adjustment, link.loss_db)
                link.loss_db = link.loss_db + term.values
                link.explain = partial(_with_term, link.explain, term)
            applies = bool(links)
        graph.notices.append(partial(_notices, adjustment, applies))


def _element(graph: Graph, adjustment: Adjustment) -> int | None:
    """A slot is left alone: selection would then promise what the next product does not give."""
    i = graph.network.index.get(adjustment.at)
    is_slot = i is not None and getattr(graph.network.elements[i], "is_slot", False)
    return None if is_slot and adjustment.row != "split" else i


def _first_links(graph: Graph, adjustment: Adjustment) -> Iterator[Link]:
    """One link on each way through a path or a duct's wall, so that no sound is adjusted twice."""
    own = {
        node: link
        for node, link in graph.links.items()
        if link.part.id == adjustment.at and link.start is not None and node not in graph.retraced
    }
    for link in own.values():
        is_wall = isinstance(link.part, Element) and getattr(link.part, "passes", None) is not None
        row = "wall" if is_wall else None if isinstance(link.part, Element) else "loss"
        if link.start not in own and row == adjustment.row:
            yield link


def _loss_term(adjustment: Adjustment, loss_db: Floats) -> Term:
    """A loss stays at 0 or more."""
    return Term("loss", ADJUSTED_LOSS, np.maximum(adjustment.change_db, -np.maximum(loss_db, 0)) + 0.0)


def _adjust_noise(graph: Graph, adjustment: Adjustment) -> bool:
    """Whether the part has such a noise."""
    change_db, effects, network = floats(adjustment.change_db), graph.effects, graph.network
    links = [
        link
        for link in graph.links.values()
        if link.part.id == adjustment.at
        and link.start is None
        and isinstance(link.part, Element) == (adjustment.row == "casing")
    ]
    for link in links:
        graph.scale_noise(link.node, to_power(change_db))
        link.explain = partial(_louder_terms, link.explain, change_db)
    if adjustment.row == "casing":
        return bool(links)
    own = [] if (i := _element(graph, adjustment)) is None else [i]
    legs = [] if i is None else network.children[i]  # a leg's noise is its branch's
    own += effects.running.fans_of_machine.get(adjustment.at, [])
    effects.noise[own] *= to_power(change_db)
    effects.entry_noise[legs] *= to_power(change_db)
    for number, record in enumerate(effects.records):
        chosen = np.isin(record.elements, {"own": own, "entry": legs, "drop": []}[record.step])
        if chosen.any():
            effects.records[number] = record._replace(row=partial(_louder_row, record.row, chosen, change_db))
    return bool(links or own)


def _louder(term: Term, change_db: Floats) -> Term:
    if term.role != "generated":
        return term
    title = term.label or term.method.title
    return replace(
        term,
        values=term.values + change_db,
        inputs=[*term.inputs, Input("ΔL", N_("Adjustment to measurements"), change_db, "dB")],
        label=Message(
            "{row}, adjusted to measurements", row=title if isinstance(title, Message) else Message(title)
        ),
    )


def _louder_row(row: Callable[[int], Term], chosen: Flags, change_db: Floats, j: int) -> Term:
    return _louder(row(j), change_db) if chosen[j] else row(j)


def _louder_terms(explain: Callable[[], Sequence[Term]], change_db: Floats) -> list[Term]:
    return [_louder(term, change_db) for term in explain()]


def _with_term(explain: Callable[[], Sequence[Term]], term: Term) -> list[Term]:
    return [*explain(), term]


def _always(term: Term, _: Any) -> Term:
    return term


def _notices(adjustment: Adjustment, applies: bool) -> Iterator[Notice]:
    row = Message(ADJUSTED_ROWS[adjustment.row])
    if applies:
        bands = band_list(np.not_equal(adjustment.change_db, 0))
        yield Notice(ADJUSTED, adjustment.at, Message("{row}: changed at {bands} Hz.", row=row, bands=bands))
    else:
        message = Message("{row}: {name} has nothing to change.", row=row, name=quoted(adjustment.at))
        yield Notice(IDLE_ADJUSTMENT, adjustment.at, message)

"""What each element does to the sound and the air, with the working behind it."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from ductnoise.acoustics.bands import Indexes
from ductnoise.engine.build.assumed_bands import marked
from ductnoise.engine.build.running import Running
from ductnoise.engine.read.design import Design
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.workings import Input, Notice, Term

Step = Literal["entry", "own", "drop"]


class Record(NamedTuple):
    """Working that was done for many elements at once; `row` builds it for the j-th of them."""

    step: Step
    elements: Indexes
    row: Callable[[int], Any]


class Effects:
    """Arrays with a row for each element of the network, which the kinds fill in. An unknown drop is NaN."""

    def __init__(self, design: Design, network: Network) -> None:
        self.network, n = network, network.size
        self.settings, self.running = design.settings, Running(design, network)
        # Most are never read, so both are put off. Neither may refer back to this object, or it outlives its result.
        self.notices: list[Callable[[], Iterable[Notice]]] = []
        self.records: list[Record] = []
        self.loss_db = np.zeros((n, 8))
        self.noise = np.zeros((n, 8))  # picowatts
        self.drop_pa = np.full(n, np.nan)
        self.face_velocity_m_s: dict[int, float] = {}  # of silencers, whose face may differ from the section
        self.includes_end_reflection = np.zeros(n, dtype=bool)
        # What happens between the element upstream and this one: a branch's split, noise and pressure loss.
        self.entry_loss_db = np.zeros((n, 8))
        self.entry_noise = np.zeros((n, 8))
        self.entry_drop_pa = np.zeros(n)

    def terms(self, element: int, step: Step = "own") -> list[Term]:
        """An element's rows: losses before noise, as sound meets them."""
        terms: list[Term] = [record.row(j) for record, j in self._worked(element) if record.step == step]
        giver = element if step == "own" else self.network.parents[element]  # a leg's noise is its branch's
        return sorted(marked(terms, self.network.elements[giver]), key=lambda term: term.role == "generated")

    def drop_working(self, element: int) -> list[Input]:
        return [record.row(j) for record, j in self._worked(element) if record.step == "drop"]

    def _worked(self, element: int) -> list[tuple[Record, int]]:
        first, records, rows = self._by_element
        some = slice(first[element], first[element + 1])
        return [(self.records[k], j) for k, j in zip(records[some], rows[some], strict=True)]

    @cached_property
    def _by_element(self) -> tuple[list[int], list[int], list[int]]:
        """Every record's rows, sorted by element: where each element's begin, and each row's record and place."""
        sizes = np.array([len(record.elements) for record in self.records], dtype=np.intp)
        elements = np.concatenate([np.empty(0, np.intp), *(record.elements for record in self.records)])
        order = np.argsort(elements, kind="stable")
        records = np.repeat(np.arange(len(sizes)), sizes)[order]
        first = np.searchsorted(elements[order], np.arange(self.network.size + 1))
        return first.tolist(), records.tolist(), (order - (np.cumsum(sizes) - sizes)[records]).tolist()

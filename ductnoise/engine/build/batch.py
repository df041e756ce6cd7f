"""All the elements of one kind, worked on at once."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from operator import attrgetter, itemgetter
from typing import Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics.bands import Flags, Floats, Indexes, Range
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.build.effects import Effects, Record
from ductnoise.engine.workings import (
    OUT_OF_RANGE,
    Check,
    Input,
    Method,
    Notice,
    Term,
    range_message,
    scaling_warnings,
    while_running,
)
from ductnoise.i18n import N_, Message, Quantity

Kind = TypeVar("Kind", covariant=True)
Where = Literal["entry", "own"]


class Batch(Generic[Kind]):
    """Some elements of a network. An input or message value that is an array or list has one entry per element."""

    def __init__(self, effects: Effects, index: Indexes, read: dict[str, list[Any]] | None = None) -> None:
        """`read` keeps the fields that have been read of these elements, and may outlast the batch."""
        self._read = {} if read is None else read
        self.effects, self.network = effects, effects.network
        self.index = index

    def __len__(self) -> int:
        return len(self.index)

    @cached_property
    def parts(self) -> Sequence[Kind]:
        elements: list[Any] = self.network.elements
        return [elements[i] for i in self.index.tolist()]

    def of(self, index: Indexes) -> "Batch[Any]":
        """Other elements of the same network."""
        return Batch(self.effects, index)

    def where(self, mask: ArrayLike) -> "Batch[Kind]":
        chosen = np.asarray(mask, dtype=bool)
        return self if np.count_nonzero(chosen) == len(chosen) else self.of(self.index[chosen])

    def values(self, field: str) -> list[Any]:
        """A field, a property or a dotted path, for each element. The list is shared, so leave it unchanged."""
        if field not in self._read:
            if self._fields and field in self._fields[0]:
                self._read[field] = list(map(itemgetter(field), self._fields))
            else:
                self._read[field] = list(map(attrgetter(field), self.parts))
        return self._read[field]

    @cached_property
    def _fields(self) -> list[dict[str, Any]]:
        # Reading a model's dictionary is several times quicker than reading its attributes.
        return list(map(self.network.fields.__getitem__, self.index.tolist()))

    def column(self, field: str) -> Floats:
        """A field as numbers, NaN where it is not given."""
        values = self.values(field)
        if values.count(None) == len(values):  # the usual case, and numpy is slow to turn None into NaN
            return np.full(len(values), np.nan)
        return np.array(values, dtype=np.float64)

    def spectra(self, field: str) -> Floats:
        """A field that holds eight bands, or one number for all of them."""
        rows = [value if isinstance(value, list) else [value] * 8 for value in self.values(field)]
        return np.array(rows, dtype=np.float64).reshape(-1, 8)

    def has(self, field: str) -> Flags:
        return ~self.equals(field, None)

    def equals(self, field: str, wanted: object) -> Flags:
        values = self.values(field)
        if (matches := values.count(wanted)) in (0, len(values)):
            return np.full(len(values), matches > 0)
        return np.array([value == wanted for value in values], dtype=bool)

    @property
    def flow_m3h(self) -> Floats:
        return self.network.flow_m3h[self.index]

    @property
    def drawn_flow_m3h(self) -> Floats:
        return self.network.drawn.total_m3h[self.index]

    @cached_property
    def rated_flow_m3h(self) -> Floats:
        """The airflow, of one terminal, at which its given figures hold."""
        stated = self.column("rated_flow_m3h")
        return np.where(np.isnan(stated), self.network.drawn.each_m3h[self.index], stated)

    def flow_ratio(self, field: str) -> Floats:
        """Its airflow over that at which a given field holds. It is 1 for a value that the case sets."""
        each_m3h, rated_m3h = self.flow_m3h / self.network.count[self.index], self.rated_flow_m3h
        scaled = (rated_m3h > 0) & ~self.network.pinned(field)[self.index]
        return np.divide(each_m3h, rated_m3h, out=np.ones(len(self)), where=scaled).round(9)

    @property
    def velocity_m_s(self) -> Floats:
        return self.network.velocity_m_s[self.index]

    @property
    def area_m2(self) -> Floats:
        return self.network.area_m2[self.index]

    @property
    def perimeter_m(self) -> Floats:
        return self.network.perimeter_m[self.index]

    @property
    def is_round(self) -> Flags:
        return self.network.is_round[self.index]

    @property
    def is_sized(self) -> Flags:
        return ~np.isnan(self.area_m2)

    @property
    def width_m(self) -> Floats:
        """The width, or a round section's diameter."""
        return np.fmax(self.network.width_m[self.index], self.network.diameter_m[self.index])

    @property
    def height_m(self) -> Floats:
        """The height, or a round section's diameter."""
        return np.fmax(self.network.height_m[self.index], self.network.diameter_m[self.index])

    @property
    def flow_inputs(self) -> list[Input]:
        return [
            Input("U", N_("Velocity"), self.velocity_m_s, "m/s"),
            Input("S", N_("Section area"), self.area_m2, "m²"),
        ]

    def add_loss(
        self,
        method: Method,
        loss_db: ArrayLike,
        inputs: Sequence[Input] = (),
        *,
        at: Where = "own",
        extrapolated: Sequence[int] = (),
    ) -> None:
        values = np.broadcast_to(np.asarray(loss_db, dtype=np.float64), (len(self), 8))
        (self.effects.loss_db if at == "own" else self.effects.entry_loss_db)[self.index] += values
        self.record(at, Term("loss", method, values, inputs, None, extrapolated))

    def add_noise(
        self,
        method: Method,
        lw_db: Floats,
        inputs: Sequence[Input] = (),
        *,
        at: Where = "own",
        extrapolated: Sequence[int] = (),
    ) -> None:
        term = Term("generated", method, lw_db, inputs, None, extrapolated)
        (term,) = while_running([term], self.network.running_share[self.index])
        (self.effects.noise if at == "own" else self.effects.entry_noise)[self.index] += to_power(term.values)
        self.record(at, term)

    def add_terms(self, j: int, terms: Sequence[Term]) -> None:
        """Add rows to the j-th element alone, for as long as its system runs."""
        for term in while_running(terms, self.network.running_share[self.index[j]]):
            self.add_term(j, term)

    def add_term(self, j: int, term: Term) -> None:
        """Add one row to the j-th element alone, as it stands."""
        if term.role == "loss":
            self.effects.loss_db[self.index[j]] += term.values
        elif term.role == "generated":
            self.effects.noise[self.index[j]] += to_power(term.values)
        self.effects.records.append(Record("own", self.index[j : j + 1], lambda _: term))

    def set_drop(self, method: Method, drop_pa: Floats, *, at: Where = "own") -> None:
        (self.effects.drop_pa if at == "own" else self.effects.entry_drop_pa)[self.index] = drop_pa
        if at == "own":
            row = lambda j: Input("Δp", method.title, drop_pa[j], "Pa")  # noqa: E731
            self.effects.records.append(Record("drop", self.index, row))

    def record(self, at: Where, term: Term) -> None:
        """Keep a term, whose values have a row per element, for the sheets."""
        self.effects.records.append(Record(at, self.index, partial(row_of, term)))

    def refuse(self, mask: ArrayLike, field: str | None, message: Message, code: str = "invalid") -> None:
        for j in np.flatnonzero(mask).tolist():
            self.network.refuse(int(self.index[j]), field, _own_message(message, j), code)

    def require_section(self, mask: ArrayLike) -> None:
        """Refuse the elements whose method needs a size, and which neither state nor inherit one."""
        message = Message("A size is needed, here or upstream: a width and a height, or a diameter.")
        self.refuse(
            np.asarray(mask, dtype=bool) & ~self.is_sized & ~self.has("width_mm") & ~self.has("height_mm"),
            "width_mm",
            message,
            "missing",
        )

    def warn(
        self,
        mask: ArrayLike,
        check: Check,
        message: Message,
        *,
        at: Indexes | None = None,
        field: str | None = None,
    ) -> None:
        """Raise a finding on some elements, or on those that `at` gives for them. It is worded only when read."""
        places, elements = self.index if at is None else at, self.network.elements

        def notices() -> Iterator[Notice]:
            for j in np.flatnonzero(np.broadcast_to(mask, len(places))).tolist():
                yield Notice(check, elements[places[j]].id, _own_message(message, j), field)

        self.effects.notices.append(notices)

    def warn_of_scaling(self, ratio: Floats) -> None:
        """Of the elements whose given noise is used at this many times its rated airflow."""
        scaled, elements = np.flatnonzero(ratio != 1), self.network.elements
        rows = [values[scaled].tolist() for values in (self.index, ratio, self.rated_flow_m3h)]
        as_drawn = self.network.operation.case is None

        def notices() -> Iterator[Notice]:
            for i, times, rated_m3h in zip(*rows, strict=True):
                for check, message in scaling_warnings(times * rated_m3h, rated_m3h, as_drawn):
                    yield Notice(check, elements[i].id, message, "rated_flow_m3h")

        self.effects.notices.append(notices)

    def warn_outside(
        self, valid: Range, values: Floats, quantity: str, unit: str = "", scale: float = 1
    ) -> None:
        """Warn where an input is outside a formula's range; `scale` converts both to the unit shown."""
        message = range_message(valid, values, quantity, unit, scale)
        self.warn(valid.excludes(np.round(values, 9)), OUT_OF_RANGE, message)


def row_of(term: Term, j: int) -> Term:
    """One element's row of a term that holds a row for each."""
    inputs = [Input(symbol, label, _own(value, j), unit) for symbol, label, value, unit in term.inputs]
    return Term(term.role, term.method, term.values[j], inputs, term.label, term.extrapolated)


def _own(value: Any, j: int) -> Any:
    if isinstance(value, Quantity):
        return value._replace(value=_own(value.value, j))
    return value[j] if isinstance(value, list | np.ndarray) else value


def _own_message(message: Message, j: int) -> Message:
    return Message(message.template, **{name: _own(value, j) for name, value in message.values.items()})

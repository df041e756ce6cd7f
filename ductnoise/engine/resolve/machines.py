"""A machine's sound power at its duty, from its own spectra or its rating table."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ductnoise.engine.read.faults import quoted
from ductnoise.engine.read.fields import field_label
from ductnoise.engine.read.machines import SPECTRA, Machine
from ductnoise.engine.resolve.fan_speed import SpeedChange
from ductnoise.engine.resolve.makers_power import makers_power
from ductnoise.engine.resolve.operation import Operation
from ductnoise.engine.resolve.rating_grid import RatingGrid, filled
from ductnoise.engine.workings import Input, Method, Term
from ductnoise.i18n import N_, Message

MACHINE_RATING = Method(
    "machine_rating",
    N_("Sound power, from the machine's ratings"),
    N_("Lw = table(lg Q, lg Δp) − W"),
    N_("The maker's rating table"),
    N_(
        "Reading the table is our own rule: bilinear, held below it and continued above. "
        "A missing 63 Hz or 8 kHz repeats its neighbour."
    ),
)


class MachineDuty:
    """`flow_m3h` is that of its supply duct, or else of its first; `change` is that duct's from the design as drawn."""

    def __init__(
        self, machine: Machine, operation: Operation, flow_m3h: float | None, change: SpeedChange
    ) -> None:
        self.machine, self._operation = machine, operation
        self.flow_m3h = machine.flow_m3h if flow_m3h is None else flow_m3h
        self.row = machine.speed_row
        self.reads_table = self.row is None and machine.speed is None and bool(machine.ratings)
        pinned = operation.is_pinned(machine.id, "pressure_pa")
        self.pressure_pa = (machine.pressure_pa or 0) * (1 if pinned else change.pressure_ratio)

    @cached_property
    def grid(self) -> RatingGrid:
        return RatingGrid(self.machine.ratings)

    def faults(self) -> Iterator[tuple[str, Message]]:
        machine = self.machine
        for name, uses in Counter(row.speed for row in machine.ratings if row.speed).items():
            if uses > 1:
                yield "ratings", Message("The speed {name} has more than one row.", name=quoted(name))
        if machine.speed is not None and self.row is None:
            yield "speed", Message("The ratings have no speed {name}.", name=quoted(machine.speed))
        if not self.reads_table:
            return
        if machine.has_speeds:
            yield "speed", Message("Choose one of the rated speeds.")
        elif blank := [number for number, row in enumerate(machine.ratings) if row.flow_m3h is None]:
            yield f"ratings.{blank[0]}.flow_m3h", Message("A value is needed.")
        elif self.flow_m3h is None:
            yield "flow_m3h", Message("The ratings are read at this airflow.")
        else:
            yield from (
                (f"ratings.{field}".rstrip("."), message) for field, message in self.grid.faults(SPECTRA)
            )
            if len(self.grid.points["flow"]) < 2:
                yield "ratings", Message("A table needs two airflows or more.")
            if len(self.grid.points["pressure"]) > 1 and machine.pressure_pa is None:
                yield "pressure_pa", Message("The ratings are read at this pressure difference.")
            if far := self.grid.too_far("flow", self.flow_m3h):
                yield "ratings", far
            if far := self.grid.too_far("pressure", self.pressure_pa):
                yield "pressure_pa", far

    def doubts(self) -> Iterator[Message]:
        if self.reads_table and self.flow_m3h:
            by_pressure = len(self.grid.points["pressure"]) > 1 and self.grid.outside(
                "pressure", self.pressure_pa
            )
            yield from filter(None, [self.grid.outside("flow", self.flow_m3h), by_pressure or None])

    def has(self, field: str) -> bool:
        rated = self.row or (self.machine.ratings[0] if self.reads_table else None)
        return getattr(self.machine, field) is not None or getattr(rated, field, None) is not None

    def follows_fan_law(self, field: str) -> bool:
        """Not if the case gives the spectrum or the speed, or the table is read at the case's airflow."""
        if getattr(self.machine, field) is not None:
            return not self._operation.is_pinned(self.machine.id, field)
        return not self.reads_table and not self._operation.is_pinned(self.machine.id, "speed", "ratings")

    def term(self, field: str) -> Term:
        """For a spectrum that it `has`, of a machine without `faults`."""
        machine, inputs = self.machine, []
        given = getattr(machine, field)
        if given is None and self.row is not None:
            given = getattr(self.row, field)
            inputs = [Input("", N_("Speed setting"), self.row.speed)] if self.row.speed else []
        if given is not None:
            lw_db, missing = filled(given)
        else:
            lw_db, missing = self.grid.read(field, self.flow_m3h or 0, self.pressure_pa)
            inputs = [Input("Q", N_("Airflow"), self.flow_m3h, "m³/h")]
            inputs += (
                [Input("Δp", N_("External pressure"), self.pressure_pa, "Pa")] if self.pressure_pa else []
            )
        term = makers_power(lw_db, machine.weighting, field_label(machine, field))
        # The neighbour is repeated once the weighting is off: 63 Hz is 10 dB further down the A curve than 125 Hz.
        values, _ = filled(
            [None if gap else level for level, gap in zip(term.values.tolist(), missing, strict=True)]
        )
        return replace(
            term,
            method=term.method if given is not None else MACHINE_RATING,
            values=values,
            inputs=[*inputs, *term.inputs],
            extrapolated=np.flatnonzero(missing).tolist(),
        )

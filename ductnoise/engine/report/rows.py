"""The rows of a sheet, and the inputs shown beside them."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import Floats, floats
from ductnoise.acoustics.levels import dba
from ductnoise.acoustics.ratings import rounded_db
from ductnoise.engine.plain import significant, tenths
from ductnoise.engine.report.sheet import REMAINDER_DB, Row, RowRole, SheetInput
from ductnoise.engine.report.wording import MethodRecord, method_record, phrase
from ductnoise.engine.workings import Input, Level, Method, Term
from ductnoise.i18n import N_, Message


class RowWriter:
    """A row has no values until `round`, because rounding many at once is far quicker."""

    def __init__(self, *, fine: bool = False) -> None:
        """With `fine`, each is a `FineRow`."""
        self._is_fine = fine
        self.methods: dict[str, MethodRecord] = {}
        self._unrounded: list[tuple[Row, Floats]] = []

    def row(
        self,
        role: RowRole,
        quantity: Level,
        label: str | Message,
        values: Floats,
        method: Method | None = None,
        inputs: Sequence[Input] = (),
    ) -> Row:
        if method is not None and method.key not in self.methods:
            self.methods[method.key] = method_record(method)
        row: Row = {
            "role": role,
            "quantity": quantity,
            "label": phrase(label),
            "values": [],
            "dba": None,
            "method": method.key if method else None,
            "inputs": sheet_inputs(inputs),
            "extrapolated": [],
            "refers_to": None,
        }
        self._unrounded.append((row, values))
        return row

    def term(self, term: Term) -> Row:
        quantity = "Lw" if term.role == "generated" else term.quantity
        label = term.label or term.method.title
        row = self.row(term.role, quantity, label, term.values, term.method, term.inputs)
        row["extrapolated"] = list(term.extrapolated)
        return row

    def carried(self, block: str, quantity: Level, name: Message, values: Floats) -> Row:
        """A level that the block with this key works out."""
        row = self.row("carried", quantity, name, values)
        row["refers_to"] = block
        return row

    def round(self) -> None:
        if not self._unrounded:
            return
        rows, spectra = zip(*self._unrounded, strict=True)
        values = np.array(spectra)
        # Only levels have a total. A loss has none, and one of thousands of decibels would overflow the sum.
        is_level = np.array([[bool(row["quantity"]) and row["role"] != "limit"] for row in rows])
        totals = dba(np.where(is_level, values, -np.inf))
        for row, rounded, total in zip(rows, tenths(values), tenths(totals), strict=True):
            row["values"], row["dba"] = rounded, total
        if self._is_fine:
            with np.errstate(invalid="ignore"):  # silence less silence
                steps = np.nan_to_num((values - rounded_db(values)) / REMAINDER_DB, posinf=0, neginf=0)
            digits = steps.round().astype(np.int8).tobytes().hex()
            for k, row in enumerate(rows):
                row["remainders"] = digits[16 * k : 16 * k + 16]
        self._unrounded.clear()


def unrounded_db(row: Row, missing: float = -np.inf) -> Floats:
    """The values of a `FineRow` to `REMAINDER_DB`."""
    remainders = np.frombuffer(bytes.fromhex(str(row.get("remainders", "00" * 8))), dtype=np.int8)
    return floats(
        np.array([missing if value is None else value for value in row["values"]]) + REMAINDER_DB * remainders
    )


def sheet_inputs(inputs: Iterable[Input]) -> list[SheetInput]:
    return [
        {"symbol": symbol, "label": phrase(label), "value": _value(value, unit), "unit": unit}
        for symbol, label, value, unit in inputs
    ]


def _value(value: Any, unit: str) -> Any:
    if isinstance(value, float) and unit != "dB":
        return significant(value)
    if isinstance(value, bool | np.bool_):
        return phrase(N_("yes") if value else N_("no"))
    if value is None or isinstance(value, str | Message):
        return value
    if unit == "dB":
        return tenths(value)
    listed = np.asarray(value, dtype=np.float64).tolist()
    return list(map(significant, listed)) if isinstance(listed, list) else significant(listed)

"""The published tables in `data/`, read once.

A file is CSV under comment lines that give its `title`, `unit`, `source` and any `note`. A column named by a
number is an octave band in Hz, and an empty cell is unpublished, not zero. Rows that a user chooses among
have the columns `key`, `name` and `name_ja`; the Japanese names that the source does not give are model-made.
"""

import csv
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path
from types import MappingProxyType
from typing import TypeAlias

import numpy as np

from ductnoise.acoustics.bands import BAND_COUNT, BANDS_HZ, Flags, Floats, Indexes, frozen

Keys: TypeAlias = str | Sequence[str]
_DATA_DIR = Path(__file__).parent / "data"


def key_indexes(name: str, keys: Keys, known: Sequence[str]) -> Indexes:
    """Where one key, or each of a sequence, stands among those known; `ValueError` names a stranger.

    >>> key_indexes("style", ["b", "a"], ("a", "b")).tolist()
    [1, 0]
    """
    positions = {key: position for position, key in enumerate(known)}
    try:
        found = positions[keys] if isinstance(keys, str) else list(map(positions.__getitem__, keys))
    except KeyError as error:
        raise ValueError(f"{name} must be one of {', '.join(known)}, got {error.args[0]!r}") from None
    return np.asarray(found, dtype=np.intp)


class Table:
    """One data file. Its arrays are shared and read-only."""

    def __init__(self, name: str, text: str) -> None:
        lines = text.splitlines()
        about = dict(line[2:].split(": ", 1) for line in lines if line.startswith("# "))
        self.name = name
        self.title = about["title"]
        self.source = about["source"]
        self.unit = about.get("unit", "")
        self.note = about.get("note", "")
        records = csv.DictReader(line for line in lines if not line.startswith("#"))
        self.rows: tuple[Mapping[str, str], ...] = tuple(MappingProxyType(row) for row in records)
        self._columns: dict[str, Floats] = {}

    def __len__(self) -> int:
        return len(self.rows)

    def texts(self, column: str) -> tuple[str, ...]:
        """A column as it is written."""
        return tuple(row[column] for row in self.rows)

    def column(self, column: str) -> Floats:
        """A column of numbers, with NaN for an empty cell."""
        if column not in self._columns:
            self._columns[column] = frozen([float(cell or "nan") for cell in self.texts(column)])
        return self._columns[column]

    @cached_property
    def spectra(self) -> Floats:
        """The band columns, shaped (rows, 8), with NaN where nothing is published."""
        absent = np.full(len(self), np.nan)
        bands = [self.column(str(hz)) if str(hz) in self.rows[0] else absent for hz in BANDS_HZ]
        return frozen(np.stack(bands, axis=-1))

    @cached_property
    def unpublished(self) -> Flags:
        """Which cells of `spectra` are empty, and so extrapolated in `filled_spectra`."""
        empty: Flags = np.isnan(self.spectra)
        empty.flags.writeable = False
        return empty

    @cached_property
    def filled_spectra(self) -> Floats:
        """`spectra` with each empty band repeating the nearest published one."""
        bands = np.arange(BAND_COUNT)
        distance = np.abs(bands[:, np.newaxis] - bands) + BAND_COUNT * self.unpublished[:, np.newaxis, :]
        return frozen(np.take_along_axis(self.spectra, distance.argmin(axis=-1), axis=-1))

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """The `key` column."""
        return self.texts("key")

    def index(self, keys: Keys) -> Indexes:
        """The row number of a key, or of each of a sequence."""
        return key_indexes(self.name, keys, self.keys)

    def row(self, key: str) -> Mapping[str, str]:
        """The cells of the row with a key."""
        return self.rows[int(self.index(key))]

    def label(self, key: str, language: str = "en") -> str:
        """The name of the row with a key, in a language."""
        row = self.row(key)
        return row.get(f"name_{language}") or row["name"]

    def choices(self, language: str = "en") -> list[tuple[str, str]]:
        """Every (key, name), in the table's order."""
        return [(row["key"], row.get(f"name_{language}") or row["name"]) for row in self.rows]


def table_names() -> list[str]:
    """The names that `load_table` accepts."""
    return sorted(path.stem for path in _DATA_DIR.glob("[!.]*.csv"))


@cache
def load_table(name: str) -> Table:
    """The table in `data/<name>.csv`.

    >>> load_table("terminal_types").label("round_diffuser")
    'Round diffuser'
    """
    if name not in table_names():
        raise ValueError(f"there is no table named {name!r}")
    return Table(name, (_DATA_DIR / f"{name}.csv").read_text("utf-8"))

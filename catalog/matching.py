"""Which of a firm's entries each imported row is about."""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count
from typing import Any, Self

from catalog.fields import plain
from catalog.models import Entry

_SIZES = (
    *("length_mm", "width_mm", "height_mm", "diameter_mm", "thickness_mm", "sheet_mm"),
    *("flow_m3h", "pressure_pa", "face_velocity_m_s"),
)
# What the table reader adds to a name that several rows share, such as "L 900 mm" or "5 m/s".
_SIZE_MARK = re.compile(r"[lwhdt] [\d.]+ mm|-?[\d.]+ (m/s|m3/h|pa)")
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Row:
    """An entry's fields as a table gives them. `values` lacks those that the table does not state."""

    values: dict[str, Any]
    stem: str = ""  # the name as printed, before sizes or labels were added to set it apart
    si_name: str = ""  # the name with those sizes in SI, which is the same whoever imports the table
    is_unnamed: bool = False  # the table names no product, so the name is made up
    guessed_hz: frozenset[int] = frozenset()  # the bands that a rule filled
    data_sheet: dict[str, Any] | None = None  # where in which file it was read

    @property
    def identity(self) -> tuple[str, str]:
        return self.values["manufacturer"], self.values["name"]

    @property
    def known_as(self) -> str:
        return self.si_name or str(self.values["name"])

    def with_values(self, **values: Any) -> Self:
        return replace(self, values=self.values | values)


def _fold(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _known_as(entry: Entry) -> tuple[str, str]:
    """The folded maker and name under which an entry was imported. It may have been renamed since."""
    imported = entry.imported or {}
    return _fold(imported.get("manufacturer", entry.manufacturer)), _fold(imported.get("si_name", entry.name))


def match_rows(rows: list[Row], entries: list[Entry]) -> list[tuple[Row, Entry | None]]:
    """Each row, under the maker and name to store, with its entry if it has one. No entry serves two rows."""
    exact = {(entry.manufacturer, entry.name): entry for entry in entries}
    found = {
        i: exact[row.identity] for i, row in enumerate(rows) if row.identity in exact and not row.is_unnamed
    }
    for finder in (_ByName, _BySize, _ByFigures):
        if len(found) in (len(rows), len(entries)):
            break
        candidates_of = finder(entries)
        taken = {entry.id for entry in found.values()}
        pairs = [
            (index, entry)
            for index, row in enumerate(rows)
            if index not in found
            for entry in candidates_of(row)
            if entry.id not in taken
        ]
        found |= _unambiguous(pairs)
        left = [(i, entry) for i, entry in pairs if i not in found and _holds_figures(entry, rows[i])]
        found |= _unambiguous(left)
    makers = _Spellings(entry.manufacturer for entry in entries)
    return [
        (_named_as(row, found[index]), found[index])
        if index in found
        else (row.with_values(manufacturer=makers.usual(row.identity[0])), None)
        for index, row in enumerate(_with_free_names(rows, found.keys(), entries))
    ]


def _unambiguous(pairs: list[tuple[int, Entry]]) -> dict[int, Entry]:
    per_row, per_entry = Counter(index for index, _ in pairs), Counter(entry.id for _, entry in pairs)
    return {index: entry for index, entry in pairs if per_row[index] == per_entry[entry.id] == 1}


class _ByName:
    """The same maker and name, in any case or width of letter."""

    def __init__(self, entries: list[Entry]) -> None:
        self._entries: dict[tuple[str, str], list[Entry]] = defaultdict(list)
        for entry in entries:
            for key in {_known_as(entry), (_fold(entry.manufacturer), _fold(entry.name))}:
                self._entries[key].append(entry)

    def __call__(self, row: Row) -> list[Entry]:
        return [] if row.is_unnamed else self._entries.get((_fold(row.identity[0]), _fold(row.known_as)), [])


class _BySize:
    """The same model in the same size. "S1" becomes "S1 (L 900 mm)" when its table gains a second length."""

    def __init__(self, entries: list[Entry]) -> None:
        self._entries: dict[tuple[str, str], list[Entry]] = defaultdict(list)
        for entry in entries:
            maker, name = _known_as(entry)
            for stem in {name, name.rpartition(" (")[0]}:
                self._entries[maker, stem].append(entry)

    def __call__(self, row: Row) -> list[Entry]:
        if row.is_unnamed:
            return []
        stem = _fold(row.stem or row.known_as)
        marks = _marks(_fold(row.known_as), stem)
        return [
            entry
            for entry in self._entries.get((_fold(row.identity[0]), stem), [])
            if _agrees(entry, row, stem, marks)
        ]


def _marks(name: str, stem: str) -> set[str]:
    return set(filter(None, name.removeprefix(stem).removeprefix(" (").removesuffix(")").split(", ")))


def _agrees(entry: Entry, row: Row, stem: str, marks: set[str]) -> bool:
    # The table's own figures count, as a size may have been corrected by hand.
    sizes = [
        ((entry.imported or {}).get(name) or getattr(entry, name), row.values[name])
        for name in _SIZES
        if isinstance(row.values.get(name), int | float) and getattr(entry, name, None) is not None
    ]
    if not all(math.isclose(held, given, rel_tol=1e-4) for held, given in sizes):
        return False
    own_marks = _marks(_known_as(entry)[1], stem)
    if sizes:  # a label, as in "Glass wool (48K)", may be all that sets another product apart
        return all(_SIZE_MARK.fullmatch(mark) for mark in own_marks - marks)
    return (own_marks <= marks or marks <= own_marks) and _holds_figures(entry, row)


class _ByFigures:
    """A row without a name is an entry that was made from the very same figures, and no other."""

    def __init__(self, entries: list[Entry]) -> None:
        self._entries = [(entry, *_known_as(entry)) for entry in entries]

    def __call__(self, row: Row) -> list[Entry]:
        if not row.is_unnamed:
            return []
        maker, stem = _fold(row.identity[0]), _fold(row.stem)
        alike = (entry for entry, its_maker, name in self._entries if its_maker == maker and stem in name)
        return [entry for entry in alike if _holds_figures(entry, row)][:1]


def _holds_figures(entry: Entry, row: Row) -> bool:
    imported = entry.imported or {}
    return all(
        plain(row.values[name]) == plain(imported.get(name, getattr(entry, name)))
        for name in entry.value_names()
        if name in row.values
    )


class _Spellings:
    """A maker's name stays as the catalog already spells it."""

    def __init__(self, makers: Iterable[str]) -> None:
        self._in_use = set(makers)
        self._by_fold = {_fold(maker): maker for maker in sorted(self._in_use)}

    def usual(self, maker: str) -> str:
        return maker if maker in self._in_use else self._by_fold.setdefault(_fold(maker), maker)


def _named_as(row: Row, entry: Entry) -> Row:
    """An entry keeps its name, unless that is the bare model's and the table now sets its sizes apart."""
    if row.identity == (entry.manufacturer, entry.name):
        return row
    stem = _fold(row.stem or row.known_as)
    gains_marks = _marks(_fold(row.known_as), stem) > _marks(_known_as(entry)[1], stem)
    was_renamed = (entry.imported or {}).get("name", entry.name) != entry.name
    name = row.identity[1] if gains_marks and not was_renamed else entry.name
    return row.with_values(manufacturer=entry.manufacturer, name=name)


def _with_free_names(rows: list[Row], matched: Iterable[int], entries: list[Entry]) -> list[Row]:
    """A made-up name that the catalog has already gets a number."""
    unnamed = {index for index, row in enumerate(rows) if row.is_unnamed} - set(matched)
    if not unnamed:
        return rows
    stem = rows[min(unnamed)].stem
    names = {_fold(entry.name) for entry in entries}
    taken = names | {name.rpartition(" (")[0] for name in names}
    numbered = (f"{stem} {number}" if number > 1 else stem for number in count(1))
    free = next(name for name in numbered if _fold(name) not in taken)
    return [
        row.with_values(name=row.identity[1].replace(stem, free, 1)[:_LONGEST_NAME])
        if index in unnamed
        else row
        for index, row in enumerate(rows)
    ]

"""Which band columns make up each spectrum of a row, and what the headings say that it is."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ductnoise.files._grid import Sheet, cell_text
from ductnoise.files.spectra._bands import OCTAVES_HZ, Band
from ductnoise.files.spectra._layout import Table
from ductnoise.files.spectra._words import heading_use
from ductnoise.i18n import Message


@dataclass
class Group:
    columns: dict[float, int]  # by frequency
    label: str = ""  # all that the headings say of it
    caption: str = ""  # what sets it apart from the table's other spectra

    @property
    def in_thirds(self) -> bool:
        return bool(self.columns.keys() - OCTAVES_HZ)

    @cached_property
    def in_order(self) -> list[int]:
        return [column for _, column in sorted(self.columns.items())]

    @property
    def first(self) -> int:
        return min(self.columns.values())

    @property
    def last(self) -> int:
        return max(self.columns.values())

    def title(self, sheet: Sheet) -> Message:
        span = dict.fromkeys(map(sheet.column_label, (self.first, self.last)))
        return Message("Bands in {span}", span="–".join(span))


def find_groups(table: Table, bands: dict[int, Band]) -> list[Group]:
    labels = {column: _own_label(table, column, band) for column, band in bands.items()}
    by_label: dict[str, list[int]] = defaultdict(list)
    repeated = len({band.hz for band in bands.values()}) < len(bands)
    common = Counter(labels.values())
    for column in sorted(bands):
        # Without a repeated band there is one spectrum, however its headings vary: "Lw 63", "125", "8k Hz".
        apart = repeated or (bands[column].label and max(common.values()) > 2 and not _adjoins(column, bands))
        # "a_8000" belongs with "a_4000" although "a_6000", which is no octave, stands between them.
        apart = apart and (repeated or len(common) > 1)
        by_label[labels[column] if apart else ""].append(column)
    if repeated and 1 in common.values() and max(common.values()) > 2:
        by_label = {"": sorted(bands)}
    groups = [
        Group({bands[column].hz: column for column in run})
        for columns in by_label.values()
        for run in _runs(columns, bands)
    ]
    groups.sort(key=lambda group: group.first)
    for index, group in enumerate(groups):
        own = " ".join(dict.fromkeys(labels[column] for column in sorted(group.columns.values())))
        above = _label_above(table, group, groups[index - 1] if index else None)
        group.label = f"{above} {own}".strip()
    _write_captions(groups)
    return groups


def drop_strays(table: Table) -> dict[int, Band]:
    """The table's bands without headings that only resemble one, such as "50 Hz" for the supply or "Price 2000"."""
    bands = table.bands
    thirds = sum(band.hz not in OCTAVES_HZ for band in bands.values())
    in_thirds = thirds >= max(2, len(bands) - thirds)
    labels = Counter(band.label for band in bands.values())
    return {
        column: band
        for column, band in bands.items()
        if (in_thirds or band.hz in OCTAVES_HZ)
        and (not band.label or band.is_explicit or labels[band.label] > 1 or _continues(column, bands))
    }


def _adjoins(column: int, bands: dict[int, Band]) -> bool:
    return column - 1 in bands or column + 1 in bands


def _continues(column: int, bands: dict[int, Band]) -> bool:
    hz = bands[column].hz
    return any(0.45 < bands[other].hz / hz < 2.1 for other in (column - 1, column + 1) if other in bands)


def _own_label(table: Table, column: int, band: Band) -> str:
    below = (cell_text(row.at(column)) for row in table.below)
    words = [band.label, *(text for text in below if "hz" not in text.lower() and not text.isdigit())]
    return " ".join(filter(None, words))


def _runs(columns: list[int], bands: dict[int, Band]) -> list[list[int]]:
    centres = [bands[column].hz for column in columns]
    if len(set(centres)) == len(centres):
        return [columns]
    steps = [(after > before) - (after < before) for before, after in pairwise(centres)]
    rising = sum(steps) > 0
    in_order = steps.count(-1 if rising else 1) < max(Counter(centres).values()) and 0 not in steps
    runs: list[list[int]] = [[columns[0]]]
    if in_order:
        for column, step in zip(columns[1:], steps, strict=True):
            if (step > 0) != rising:
                runs.append([])
            runs[-1].append(column)
        return runs
    seen = Counter(centres[:1])
    for column, hz in zip(columns[1:], centres[1:], strict=True):
        if seen[hz] == len(runs):
            runs.append([])
        runs[seen[hz]].append(column)
        seen[hz] += 1
    return runs


def _label_above(table: Table, group: Group, previous: Group | None) -> str:
    texts: list[str] = []
    for row in reversed(table.above):
        over = [cell_text(row.at(column)) for column in sorted(group.columns.values())]
        if not any(over):  # a merged cell that began over an earlier column
            earlier = range(
                group.first - 1, (min(table.bands) if previous else max(group.first - 1, 1)) - 1, -1
            )
            over = [next((cell_text(row.at(c)) for c in earlier if row.at(c) != "" and table.heading(c)), "")]
            if heading_use(over[0]) == "total":  # it heads that column alone
                continue
        texts += dict.fromkeys(filter(None, over))
    return " ".join(texts)


def _write_captions(groups: list[Group]) -> None:
    words = [group.label.split() for group in groups]
    shared = set(words[0]).intersection(*words[1:]) if words else set()
    for group, own in zip(groups, words, strict=True):
        group.caption = " ".join(word for word in own if word not in shared)

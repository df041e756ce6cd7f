"""Telling apart the items that share a name, in the same way each time that a file is read."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Item, NameOrigin, Reading
from ductnoise.i18n import Message
from ductnoise.units import display_unit, format_value, with_unit

_LONGEST_NAME = 170  # leaves room in the catalog's 200 characters for a distinction
# Each property with its symbol and unit, and its format in SI. Stored names hold these, so they must not change.
_DISTINCTIONS = {
    "model": ("", "", ""),
    "length_mm": ("L", "mm", "g"),
    "width_mm": ("W", "mm", "g"),
    "height_mm": ("H", "mm", "g"),
    "diameter_mm": ("D", "mm", "g"),
    "thickness_mm": ("t", "mm", "g"),
    "velocity_m_s": ("", "m/s", ".3g"),
    "flow_m3h": ("", "m³/h", ".0f"),
    "pressure_pa": ("", "Pa", ".0f"),
}


class _Mark(NamedTuple):
    """What is added to a name, in SI and in the reader's units."""

    si: str
    shown: str


_Suffix = tuple[_Mark, ...]


@dataclass(slots=True)
class Named:
    item: Item
    labels: list[str]  # the texts that could set it apart, the best first


def _property(key: str, units: str, named: Named) -> _Mark:
    value, (symbol, unit, style) = named.item.properties.get(key, ""), _DISTINCTIONS[key]
    if isinstance(value, str):
        return _Mark(value, value)
    si = f"{symbol} {value:{style}} {unit}".strip()
    if display_unit(unit, units).label == unit:
        return _Mark(si, si)
    figure = format_value(value, unit, units, figures=3).replace(",", "")  # commas part the marks
    return _Mark(si, f"{symbol} {with_unit(figure, unit, units)}".strip())


def _label(index: int, named: Named) -> _Mark:
    text = named.labels[index][:60] if index < len(named.labels) else ""
    return _Mark(text, text)


def _clashes(group: list[Named], suffixes: Iterable[_Suffix]) -> int:
    pairs = zip(group, suffixes, strict=True)
    return len(group) - len({(named.item.role, *(mark.si for mark in suffix)) for named, suffix in pairs})


def make_names_unique(found: list[Named], log: Log) -> None:
    """Afterwards a name has at most one item of each role, and those items describe one product."""
    by_name: dict[tuple[object, str], list[Named]] = defaultdict(list)
    for named in found:
        named.item.name = named.item.name[:_LONGEST_NAME].rstrip()
        by_name[named.item.properties.get("manufacturer"), named.item.name].append(named)
    for group in by_name.values():
        if len({named.item.role for named in group}) < len(group):
            log.assume(
                "repeated_names",
                Message(
                    "Rows that share a name are told apart by their sizes or labels, or else by a number."
                ),
            )
            _distinguish(group, log.reading)
    seen: Counter[tuple[object, str, str]] = Counter()
    for named in found:
        item = named.item
        maker, name = item.properties.get("manufacturer"), item.name
        seen[maker, name, item.role] += 1
        while (count := seen[maker, name, item.role]) > 1:
            item.name = f"{name} ({count})"
            if (maker, item.name) not in by_name:
                stem, si_name = log.reading.origins.get(name, (name, name))
                log.reading.origins[item.name] = NameOrigin(stem, f"{si_name} ({count})")
                break
            seen[maker, name, item.role] += 1


def _distinguish(group: list[Named], reading: Reading) -> None:
    ways: list[Callable[[Named], _Mark]] = [partial(_property, key, reading.units) for key in _DISTINCTIONS]
    ways += [partial(_label, index) for index in range(max(len(named.labels) for named in group))]
    suffixes: list[_Suffix] = [() for _ in group]
    products: list[_Suffix] = []
    for way in ways:
        longer = [(*suffix, way(named)) for named, suffix in zip(group, suffixes, strict=True)]
        if _clashes(group, longer) < _clashes(group, suffixes):
            by_velocity = way is ways[list(_DISTINCTIONS).index("velocity_m_s")]
            products, suffixes = suffixes if by_velocity else [], longer
    for index, named in enumerate(group):
        item = named.item
        item.product = ""
        # With a quantity, rows are a job's silencers at their duties, and not a maker's tests.
        if products and not _clashes(group, suffixes) and "quantity" not in item.properties:
            item.product = _suffixed(item.name, products[index], reading)
        item.name = _suffixed(item.name, suffixes[index], reading)


def _suffixed(name: str, suffix: _Suffix, reading: Reading) -> str:
    def joined(marks: Iterable[str]) -> str:
        text = ", ".join(filter(None, marks))
        return f"{name} ({text[: 190 - len(name)]})" if text else name

    shown = joined(mark.shown for mark in suffix)
    reading.origins[shown] = NameOrigin(name, joined(mark.si for mark in suffix))
    return shown

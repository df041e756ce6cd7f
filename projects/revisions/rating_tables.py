"""A maker's rating table in a few words, where its rows would be too many to read."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from projects.revisions.values import plain_text

Row = dict[str, Any]
_DUTY_UNITS = {"flow_m3h": "m³/h", "pressure_pa": "Pa"}


def is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, dict) for row in value)


def _duty(row: Row) -> Row:
    return {key: row.get(key) for key in (("speed",) if row.get("speed") else _DUTY_UNITS)}


def by_duty(rows: list[Row]) -> dict[tuple[str, int], Row]:
    """A draft may repeat a duty, so each is counted too."""
    seen: Counter[str] = Counter()
    found = {}
    for row in rows:
        duty = repr([float(value) if _is_number(value) else value for value in _duty(row).values()])
        seen[duty] += 1
        found[duty, seen[duty]] = row
    return found


def duty_text(row: Row) -> str:
    """Such as "high", or "800 m³/h, 125 Pa"."""
    given = ((key, value) for key, value in _duty(row).items() if value is not None)
    return ", ".join(plain_text(value, _DUTY_UNITS.get(key, "")) for key, value in given)


def summary(rows: list[Row]) -> str:
    """How many rows it has, and the duties that they cover."""
    covered = [", ".join(str(row["speed"]) for row in rows if row.get("speed"))]
    for key, unit in _DUTY_UNITS.items():
        if values := [row[key] for row in rows if _is_number(row.get(key))]:
            ends = dict.fromkeys(plain_text(value, unit) for value in (min(values), max(values)))
            covered.append(" – ".join(ends))
    return "; ".join(filter(None, [_("Rows: %(count)d") % {"count": len(rows)}, *covered]))


def change_text(old: list[Row], new: list[Row]) -> str:
    was, now = by_duty(old), by_duty(new)
    changed = [(was[duty], row) for duty, row in now.items() if was.get(duty, row) != row]
    counts = {"changed": len(changed), "added": len(now.keys() - was), "removed": len(was.keys() - now)}
    text = _("Rows changed: %(changed)d, added: %(added)d, removed: %(removed)d.") % counts
    if rises := [rise for pair in changed for rise in _rises_db(*pair) if rise]:
        ends = dict.fromkeys(f"{rise:+.3g}".replace("-", "−") for rise in (min(rises), max(rises)))
        text += " " + _("Levels move by %(range)s dB.") % {"range": " … ".join(ends)}
    return text


def _rises_db(old: Row, new: Row) -> Iterator[float]:
    for key, levels in new.items():
        if key.endswith("_db") and isinstance(levels, list) and isinstance(old.get(key), list):
            pairs = zip(old[key], levels, strict=False)
            yield from (now - was for was, now in pairs if _is_number(was) and _is_number(now))


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and abs(value) < 1e15

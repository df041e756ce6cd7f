"""What differs between two designs, and what that does to each receiver."""

from collections.abc import Iterable, Iterator
from typing import Any, Literal

from typing_extensions import TypedDict

from ductnoise import engine
from ductnoise.engine.read.walk import SITE_LISTS, TOP_LISTS
from ductnoise.engine.report.summaries import Receiver
from ductnoise.web.language import current_language, current_units
from projects.designs import Design, load_design
from projects.models import Project, Revision
from projects.parts import Part, name_of, parts_by_id, parts_of, upstream_ids
from projects.revisions.captions import CATALOG_LINKS, Caption, Captions, Record

_Parts = dict[str | None, tuple[str, Part]]


class FieldChange(Caption):
    field: str
    """Its keys in the design file, joined by dots."""
    before: Any
    after: Any


class PartChange(TypedDict):
    id: str | None
    """Null for the design's own fields."""
    name: str
    kind_label: str
    change: Literal["added", "removed", "changed"]
    fields: list[FieldChange]


class ReceiverChange(TypedDict):
    id: str
    name: str
    before: Receiver | None
    after: Receiver | None
    dba_change_db: float | None
    """After less before; null if either is unknown or silent."""
    lp_change_db: list[float | None]


class Comparison(TypedDict):
    changes: list[PartChange]
    receivers: list[ReceiverChange]


def compare(before: Revision | Project, after: Revision | Project) -> Comparison:
    """A project stands for its draft. A revision's results are the ones it was issued with."""
    (old_design, old), (new_design, new) = _read(before), _read(after)
    return {
        "changes": design_changes(old_design, new_design, [*old["findings"], *new["findings"]]),
        "receivers": receiver_changes(old["receivers"], new["receivers"]),
    }


def _read(version: Revision | Project) -> tuple[Design, Record]:
    if isinstance(version, Revision):
        return version.design, version.verdict(current_language(), current_units())
    design = load_design(version)
    return design, engine.calculate_draft(design).verdict(current_language(), current_units())


def design_changes(before: Design, after: Design, findings: Iterable[Record] = ()) -> list[PartChange]:
    """Each part that differs. `findings` are those that an acknowledgement may name."""
    old, new = _comparable(before), _comparable(after)
    captions = Captions({key: name_of(part) for key, (_collection, part) in (old | new).items()}, findings)
    changes: list[PartChange] = []
    for key in dict.fromkeys([*new, *old]):
        if old.get(key) == new.get(key):
            continue
        collection, part = new.get(key) or old[key]
        form = captions.form(collection, part)
        change: Literal["added", "removed", "changed"]
        change = "added" if key not in old else "removed" if key not in new else "changed"
        differences = _differences(old.get(key, ("", {}))[1], new.get(key, ("", {}))[1])
        fields: list[FieldChange] = [
            {"field": ".".join(path), "before": was, "after": now, **captions.of(form, path, was, now)}
            for path, was, now in differences
            if path != ("id",) and (change == "changed" or path != ("kind",))
        ]
        if fields or change != "changed":
            name, label = name_of(part), form["label"]
            changes.append({"id": key, "name": name, "kind_label": label, "change": change, "fields": fields})
    return changes


def _comparable(design: Design) -> _Parts:
    """Each part without the parts it holds. An element says what it follows, so that a reorder shows."""
    own = {key: value for key, value in design.items() if key not in TOP_LISTS}
    if isinstance(own.get("site"), dict):
        own["site"] = {k: v for k, v in own["site"].items() if k not in SITE_LISTS}
    parts: _Parts = {None: ("design", own)}
    for key, (collection, part) in parts_by_id(design).items():
        parts[key] = collection, {name: value for name, value in part.items() if name != "elements"}
    for system in parts_of(design, "systems"):
        elements = system.get("elements", [])
        for element, upstream in zip(elements, upstream_ids(elements), strict=True):
            if isinstance(element.get("id"), str):
                parts[element["id"]][1].update(after=upstream, system=system.get("id"))
    return parts


def _members(value: Any) -> Record | None:
    """The named members of an object or of a list of objects; None for a value that is shown whole."""
    if isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
        keys = [str(item.get("id", number)) for number, item in enumerate(value, 1)]
        unique = keys if len(set(keys)) == len(keys) else map(str, range(1, len(keys) + 1))
        return dict(zip(unique, value, strict=True))
    return value if isinstance(value, dict) else None


def _differences(
    old: Any, new: Any, path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], Any, Any]]:
    if old == new:
        return
    if path and path[-1] in CATALOG_LINKS:
        # The copied values are listed; of the link, only its name matters.
        names = [link.get("name") if isinstance(link, dict) else link for link in (old, new)]
        if names[0] != names[1]:
            yield path, names[0], names[1]
        return
    was, now = _members(old), _members(new)
    if (was or now) and (was is not None or old in (None, [])) and (now is not None or new in (None, [])):
        was, now = was or {}, now or {}
        for key in dict.fromkeys([*now, *was]):
            yield from _differences(was.get(key), now.get(key), (*path, key))
    else:
        yield path, old, new


def receiver_changes(before: Record, after: Record) -> list[ReceiverChange]:
    changes: list[ReceiverChange] = []
    for key in dict.fromkeys([*after, *before]):
        old, new = before.get(key), after.get(key)
        was, now = _levels(old), _levels(new)
        changes.append(
            {
                "id": key,
                "name": (new or before[key])["name"],
                "before": old,
                "after": new,
                "dba_change_db": _rise(was["dba"], now["dba"]),
                "lp_change_db": [_rise(*pair) for pair in zip(was["lp_db"], now["lp_db"], strict=True)],
            }
        )
    return changes


def _levels(receiver: Record | None) -> Record:
    return receiver or {"dba": None, "lp_db": [None] * 8}


def _rise(before: float | None, after: float | None) -> float | None:
    return None if before is None or after is None else after - before

"""Entries from a whole design: our own workbook, or the draft of an IFC model."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ductnoise.engine.read.design import FORMAT
from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.read.walk import items, raw_parts
from ductnoise.files.ifc import Notices
from ductnoise.files.merging._ducts import Ducts
from ductnoise.files.merging._entry import Entry, Json
from ductnoise.files.merging._tags import Found, Tags

_GLOBAL_ID = re.compile(r"IFC #\d+ ([\w$]{22})(?![\w$])", re.A)
#: What a model only suggests, or the user is asked to correct.
_ASSUMED = ("name", "note", "style", "equipment", "airflow", "fan_side")


def is_draft_design(design: object) -> bool:
    """A draft may be wrong in any detail, but its lists of parts must hold objects."""
    return (
        isinstance(design, dict)
        and design.get("format") == FORMAT
        and all(isinstance(part, dict) for _, part in raw_parts(design))
    )


def entries_of(design: Json) -> Iterator[Entry]:
    tags = Tags(design)
    upstream = Ducts(design, tags, Notices()).after
    for found in tags.by_id.values():
        fields = {name: value for name, value in found.part.items() if name not in ("id", "kind", "elements")}
        if found.collection == "elements":
            fields["after"] = upstream.get(found.id)
        system = None if found.system is None else str(found.system.get("id"))
        # With rows left out of a workbook, the row above need not be the element upstream.
        weak = () if "after" in found.part else ("after",)
        yield Entry(
            found.id,
            found.collection,
            fields,
            found.kind,
            states_kind=True,
            system=system,
            in_sequence=True,
            is_literal=True,
            weak=weak,
        )


def with_storeys_of(draft: Json, design: Json, entries: list[Entry]) -> Json:
    """The design with the draft's storeys, and the entries' rooms on them. A storey keeps its sheet."""
    storeys = [dict(storey) for storey in items(design, "storeys") if isinstance(storey, dict)]
    ids = {}
    for storey in (each for each in items(draft, "storeys") if isinstance(each, dict) and "id" in each):
        names = {storey["id"], storey.get("name")} - {None}
        if own := next(
            (each for each in storeys if each.get("id") in names or each.get("name") in names), None
        ):
            if (elevation_m := storey.get("elevation_m", 0)) != own.get("elevation_m", 0):
                own["elevation_m"] = elevation_m
        else:
            storeys.append(own := storey)
        ids[storey["id"]] = own.get("id")
    for entry in (entry for entry in entries if entry.fields.get("storey") in ids):
        entry.fields["storey"] = ids[entry.fields["storey"]]
    return design | {"storeys": storeys} if ids else design


def global_id(part: Json) -> str | None:
    match = _GLOBAL_ID.search(note) if isinstance(note := part.get("note"), str) else None
    return match and match[1]


def boxed_spaces(design: Json) -> set[str]:
    """The spaces that the design holds as boxes. An outline would move the origin of every position in them."""
    rooms = [room for room in items(design, "rooms") if "length_m" in room and "outline_m" not in room]
    return set(filter(None, map(global_id, rooms)))


def as_revision(entries: list[Entry], tags: Tags) -> tuple[list[Entry], dict[str, str]]:
    """A model's entries under the design's own ids, and those ids by the draft's.

    The line numbers in a draft's ids change with each export. The GlobalIds in its notes do not.
    """
    ids = _matched_ids(entries, tags)
    taken = {*tags.by_id, *(entry.tag for entry in entries)}
    for entry in (entry for entry in entries if entry.tag not in ids):
        name, number = entry.tag, 1
        while name in tags.by_id or (name != entry.tag and name in taken):
            name = f"{entry.tag}-{(number := number + 1)}"
        taken.add(ids.setdefault(entry.tag, name))
    revised = []
    for entry in entries:
        fields = entry.fields | {
            key: ids[entry.fields[key]] for key in ("after", "room") if entry.fields.get(key) in ids
        }
        if "equipment" in fields:
            fields["equipment"] = ids.get(fields["equipment"], fields["equipment"])
        weak = (*_ASSUMED, *(("room", "position_m") if fields.get("room") == OUTSIDE else ()))
        system = ids.get(entry.system or "")
        revised.append(
            replace(entry, tag=ids[entry.tag], fields=fields, system=system, states_kind=False, weak=weak)
        )
    return revised, ids


def _matched_ids(entries: list[Entry], tags: Tags) -> dict[str, str]:
    """One part of the model may be several of the design: a tapped duct, or a fan at the head of each of its systems."""
    free: dict[str | None, list[Found]] = defaultdict(list)
    for found in tags.by_id.values():
        free[global_id(found.part)].append(found)
    free.pop(None, None)
    ids: dict[str, str] = {}

    def match(entry: Entry, *, kind: bool, system: bool) -> None:
        for found in free.get(global_id(entry.fields), []) if entry.tag not in ids else []:
            is_in_system = (found.system or {}).get("id") == ids.get(entry.system or "")
            if (
                found.collection == entry.collection
                and (not kind or found.kind == entry.kind)
                and (not system or is_in_system)
            ):
                free[global_id(entry.fields)].remove(found)
                ids[entry.tag] = found.id
                return

    for entry in (entry for entry in entries if entry.kind != "fan"):
        match(entry, kind=True, system=False)
    homes = ((entry.system, tags.by_id[ids[entry.tag]].system) for entry in entries if entry.tag in ids)
    votes = Counter((new, str(old.get("id"))) for new, old in homes if new and old)
    for (new, old), _ in votes.most_common():
        if new not in ids and old not in ids.values():
            ids[new] = old
    for kind, system in ((True, True), (False, True), (False, False)):  # the user may have changed a kind
        for entry in entries:
            match(entry, kind=kind, system=system)
    return ids

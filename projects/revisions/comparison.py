"""What differs between two designs, and what that does to each receiver."""

from collections.abc import Iterable, Iterator
from typing import Any, Literal

from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from ductnoise import engine
from ductnoise.engine.read.cases import AS_DRAWN
from ductnoise.engine.read.walk import SITE_LISTS, TOP_LISTS, items
from ductnoise.engine.report.commissioning import ComparedMeasurement
from ductnoise.engine.report.summaries import Receiver, ReceiverVerdict
from ductnoise.web.language import current_language, current_units
from projects.commissioning.reading import issued_commissioning
from projects.designs import Design, load_design
from projects.models import Project, Revision
from projects.parts import Part, name_of, parts_by_id, parts_of, upstream_ids
from projects.revisions.captions import Caption, Captions
from projects.revisions.cases import case_names
from projects.revisions.differences import Difference, Record, differences
from projects.revisions.tally import is_level_difference

_Parts = dict[str | None, tuple[str, Part]]
_APART = ("cases", "storeys")  # from the parts, because one of these may share an id with a part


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
    is_helper: bool
    """On every side that has it, it is a void or the like without a criterion."""
    before: Receiver | ReceiverVerdict | None
    after: Receiver | ReceiverVerdict | None
    before_case: str | None
    """The name of the case that governs; null without cases, and within one case."""
    after_case: str | None
    dba_change_db: float | None
    """After less before; null if either is unknown or silent, or if they are of different cases."""
    lp_change_db: list[float | None]


class CaseChange(TypedDict):
    id: str
    name: str
    receivers: list[ReceiverChange]
    differing: int
    """How many of them have another level or verdict, helper spaces apart."""


class Effects(TypedDict):
    receivers: list[ReceiverChange]
    """On each side, in the case that governs."""
    cases: list[CaseChange]
    """Case against case, by id; empty if neither side has any."""


class MeasurementChange(TypedDict):
    before: ComparedMeasurement | None
    after: ComparedMeasurement | None


class Comparison(Effects):
    changes: list[PartChange]
    measurements: list[MeasurementChange]
    """Matched by receiver and id."""


def compare(before: Revision | Project, after: Revision | Project) -> Comparison:
    """A project stands for its draft. A revision's results are the ones it was issued with."""
    (old_design, old, old_measured), (new_design, new, new_measured) = _read(before), _read(after)
    return {
        "changes": design_changes(old_design, new_design, [*old["findings"], *new["findings"]]),
        **effects(old, new),
        "measurements": [
            {"before": old_measured.get(key), "after": new_measured.get(key)}
            for key in dict.fromkeys([*new_measured, *old_measured])
        ],
    }


def _read(version: Revision | Project) -> tuple[Design, Record, dict[tuple[str, str], Any]]:
    """Its design, its verdict, and its measurements by receiver and id."""
    wording = current_language(), current_units()
    if isinstance(version, Revision):
        design, verdict, found = version.design, version.verdict(*wording), issued_commissioning(version)
    else:
        result = engine.calculate_draft(design := load_design(version))
        verdict, found = result.verdict(*wording), result.commissioning(*wording)
    return (
        design,
        verdict,
        {(each["receiver"], each["id"]): each for each in found["measurements"]} if found else {},
    )


def design_changes(before: Design, after: Design, findings: Iterable[Record] = ()) -> list[PartChange]:
    """Each part that differs, then each case and storey. `findings` are those that an acknowledgement may name."""
    cases, storeys = ([_listed(side, collection) for side in (before, after)] for collection in _APART)
    names = {
        refers: {str(key): name_of(part) for key, (_, part) in (old | new).items()}
        for refers, (old, new) in (("case", cases), ("storey", storeys))
    }
    captions = Captions(parts_by_id(before) | parts_by_id(after), findings, names)
    return [
        *_part_changes(_comparable(before), _comparable(after), captions),
        *_part_changes(cases[0], cases[1], captions),
        *_part_changes(storeys[0], storeys[1], captions),
    ]


def _part_changes(old: _Parts, new: _Parts, captions: Captions) -> Iterator[PartChange]:
    for key in dict.fromkeys([*new, *old]):
        if old.get(key) == new.get(key):
            continue
        collection, part = new.get(key) or old[key]
        form = captions.form(collection, part)
        change: Literal["added", "removed", "changed"]
        change = "added" if key not in old else "removed" if key not in new else "changed"
        was, now = (dict(side.get(key, ("", {}))[1]) for side in (old, new))
        both = {"measurements": [*items(now, "measurements"), *items(was, "measurements")]}
        overrides = list(_override_changes(was, now, captions)) if collection == "cases" else []
        fields = [
            _field_change(difference, captions.of(form, difference, both))
            for difference in differences(was, now)
            if not _is_id(difference.path) and (change == "changed" or difference.path != ("kind",))
        ] + overrides
        if fields or change != "changed":
            name, label = name_of(part), form["label"]
            yield {"id": key, "name": name, "kind_label": label, "change": change, "fields": fields}


def _is_id(path: tuple[str, ...]) -> bool:
    return path == ("id",) or path[::2] == ("measurements", "id")


def _field_change(difference: Difference, caption: Caption, *above: str) -> FieldChange:
    field = ".".join([*above, *difference.path])
    return {"field": field, "before": difference.before, "after": difference.after, **caption}


def _override_changes(old: Part, new: Part, captions: Captions) -> Iterator[FieldChange]:
    """Takes the overrides out of two versions of a case. A null differs from no override: it removes the field."""
    sides = [case.get("set") or {} for case in (old, new)]
    if not all(isinstance(each, dict) and all(isinstance(f, dict) for f in each.values()) for each in sides):
        return
    old["set"] = new["set"] = None
    for key in dict.fromkeys([*sides[1], *sides[0]]):
        was, now, form = sides[0].get(key, {}), sides[1].get(key, {}), captions.form_of(key)
        for name in dict.fromkeys([*now, *was]):
            found = list(differences(was.get(name), now.get(name), (name,)))
            if not found and (name in was) != (name in now):
                found = [Difference((name,), None, None)]
            for difference in found:
                caption = captions.of(form, difference)
                caption["label"] = f"{captions.name(key)} › {caption['label']}"
                caption["before_text"] = _override_text(was, name, caption["before_text"])
                caption["after_text"] = _override_text(now, name, caption["after_text"])
                yield _field_change(difference, caption, "set", key)


def _override_text(overrides: Record, name: str, text: str) -> str:
    return _("As drawn") if name not in overrides else _("Not set") if overrides[name] is None else text


def _listed(design: Design, collection: str) -> _Parts:
    found: _Parts = {}
    for number, case in enumerate(items(design, collection), 1):
        if isinstance(case, dict):
            key, off = str(case.get("id", number)), case.get("off")
            in_order = {"off": sorted(off, key=str)} if isinstance(off, list) else {}
            found[f"{key} ({number})" if key in found else key] = collection, case | in_order
    return found


def _comparable(design: Design) -> _Parts:
    """Each part without the parts it holds. An element says what it follows, so that a reorder shows."""
    own = {key: value for key, value in design.items() if key not in (*TOP_LISTS, *_APART)}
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


def effects(before: Record, after: Record) -> Effects:
    """From two of the engine's verdicts. A design without cases has only the case as drawn."""
    old, new = (side.get("cases") or {AS_DRAWN: {"receivers": side["receivers"]}} for side in (before, after))
    names = case_names(before) | case_names(after)
    return {
        "receivers": _receiver_changes(before, after),
        "cases": [
            {"id": key, "name": name, "receivers": receivers, "differing": sum(map(_differs, receivers))}
            for key, name in names.items()
            for receivers in [_receiver_changes(old.get(key, {}), new.get(key, {}))]
        ],
    }


def _differs(change: ReceiverChange) -> bool:
    sides = [
        side and (side["lp_db"], side["margin_db"], side["status"])
        for side in (change["before"], change["after"])
    ]
    return not change["is_helper"] and (sides[0] != sides[1] or any(change["lp_change_db"]))


def _receiver_changes(one: Record, other: Record) -> list[ReceiverChange]:
    before, after = one.get("receivers", {}), other.get("receivers", {})
    old_names, new_names = case_names(one), case_names(other)
    changes: list[ReceiverChange] = []
    for key in dict.fromkeys([*after, *before]):
        old, new = before.get(key), after.get(key)
        # Night set against day would read as a change that nobody made.
        is_one_case = len({side["case"] or AS_DRAWN for side in (old, new) if side}) == 1
        is_nominal = {is_level_difference(side) for side in (old, new) if side}
        was, now = _levels(old), _levels(new if is_one_case and len(is_nominal) == 1 else None)
        changes.append(
            {
                "id": key,
                "name": (new or before[key])["name"],
                "is_helper": all(side["is_helper"] for side in (old, new) if side),
                "before": _without_nominal_levels(old),
                "after": _without_nominal_levels(new),
                "before_case": old and old_names.get(old["case"]),
                "after_case": new and new_names.get(new["case"]),
                "dba_change_db": None if True in is_nominal else _rise(was["dba"], now["dba"]),
                "lp_change_db": [_rise(*pair) for pair in zip(was["lp_db"], now["lp_db"], strict=True)],
            }
        )
    return changes


def _without_nominal_levels(receiver: Any) -> Any:
    """A target for a level difference is worked from a test level that nobody hears. Only its changes are real."""
    return receiver | _levels(None) if receiver and is_level_difference(receiver) else receiver


def _levels(receiver: Record | None) -> Record:
    return receiver or {"dba": None, "lp_db": [None] * 8}


def _rise(before: float | None, after: float | None) -> float | None:
    return None if before is None or after is None else after - before

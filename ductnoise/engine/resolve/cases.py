"""From a design and one of its cases to the plain design that runs in it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any, NamedTuple

from pydantic import ValidationError

from ductnoise.engine.read.cases import AS_DRAWN, Case
from ductnoise.engine.read.design import Design, System
from ductnoise.engine.read.elements.fan import Fan
from ductnoise.engine.read.faults import (
    MAX_SUGGESTIONS,
    Fault,
    from_validation,
    missing_error,
    quoted,
    with_suggestion,
)
from ductnoise.engine.read.fields import Part
from ductnoise.engine.read.machines import Machine
from ductnoise.engine.read.source import Source
from ductnoise.engine.read.walk import SITE_LISTS, TOP_LISTS, items
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.resolve.operation import Operation
from ductnoise.engine.time_limit import check_time
from ductnoise.i18n import N_, Message

_FIXED_FIELDS = ("id", "kind", "elements", "measurements")
_id_of = attrgetter("id")


class Resolved(NamedTuple):
    design: Design
    operation: Operation
    faults: list[Fault]  # of the case itself; with any, nothing in it has a result


def resolve_case(design: Design, drawn: Network, number: int, unread: set[str | None]) -> Resolved:
    """The design in its case of that number. `unread` are the ids of parts that have faults of their own."""
    case = design.cases[number]
    parts = {part.id: part for part in design.parts()} if case.set else {}
    found = list(_naming_faults(design, number, parts, unread))
    changed: dict[str, Part] = {}
    for name, fields in case.set.items():
        if name in parts and name not in unread:
            changed[name], faults = _overridden(parts[name], fields)
            found += [replace(fault, field=f"set.{name}.{fault.field or ''}".rstrip(".")) for fault in faults]
        check_time()
    plain = _with_parts(design, changed)
    off, ratios = set(case.off), dict(case.flow_ratio)
    for system, machine in _driven_systems(plain):
        if machine.id in off:
            off.add(system.id)
        elif (ratio := _speed_flow_ratio(parts.get(machine.id, machine), machine)) is not None:
            ratios.setdefault(system.id, ratio)
    ratios |= dict.fromkeys(off, 0.0)
    operation = Operation(case, ratios, off, case.set, drawn.drawn)
    faults = [replace(fault, field=f"cases.{number}.{fault.field}") for fault in found]
    return Resolved(plain, operation, faults)


def raw_in_case(raw: Any, case: Case | None) -> Any:
    """The file with a case's overrides laid over its parts, valid or not. It shows where a faulty part is heard."""
    if case is None or not case.set:
        return raw

    def laid_over(holder: Any, keys: Sequence[str]) -> Any:
        if not isinstance(holder, dict):
            return holder
        lists = {
            key: [part_in_case(part) for part in items(holder, key)] for key in keys if items(holder, key)
        }
        return holder | lists

    def part_in_case(part: Any) -> Any:
        name = part.get("id") if isinstance(part, dict) else None
        fields = case.set.get(name, {}) if isinstance(name, str) else {}
        changes = {key: value for key, value in fields.items() if key not in _FIXED_FIELDS}
        return part | changes if changes else part

    top = laid_over(raw, TOP_LISTS)
    systems = [laid_over(system, ["elements"]) for system in items(top, "systems")]
    return top | {"systems": systems, "site": laid_over(raw.get("site"), SITE_LISTS)}


def on_times(design: Design) -> dict[str, float]:
    """The systems and sources that run for only part of an assessment's period, with that share."""
    parts: list[System | Source | Machine] = [*design.systems, *design.sources]
    shares = {part.id: part.on_time_pct / 100 for part in parts if part.on_time_pct < 100}
    if shares:
        for system, machine in _driven_systems(design):
            if machine.id in shares:
                shares.setdefault(system.id, shares[machine.id])
    return shares


def _driven_systems(design: Design) -> Iterator[tuple[System, Machine]]:
    if machines := {source.id: source for source in design.sources if isinstance(source, Machine)}:
        for system in design.systems:
            for part in system.elements:
                if isinstance(part, Fan) and part.machine in machines:
                    yield system, machines[part.machine]


def _speed_flow_ratio(drawn: Part, running: Machine) -> float | None:
    """Another speed brings its own airflow with it."""
    before, now = drawn.speed_row if isinstance(drawn, Machine) else None, running.speed_row
    return now.flow_m3h / before.flow_m3h if before and now and before.flow_m3h and now.flow_m3h else None


def _naming_faults(
    design: Design, number: int, parts: dict[str, Part], unread: set[str | None]
) -> Iterator[Fault]:
    case = design.cases[number]
    if case.id == AS_DRAWN:
        yield Fault(
            "reserved_id", None, "id", Message("This id means the design as drawn. Give the case another.")
        )
    elif any(other.id == case.id for other in design.cases[:number]):
        yield Fault(
            "duplicate_id", None, "id", Message("The id {name} is used more than once.", name=quoted(case.id))
        )
    systems = {system.id for system in design.systems}
    switchable = systems | {source.id for source in design.sources}
    no_system = N_("There is no system {name}.")
    lists = (
        ("flow_ratio", case.flow_ratio, systems, no_system),
        ("pressure_share", case.pressure_share, systems, no_system),
        ("off", case.off, switchable, N_("There is no system, machine or source {name}.")),
        ("set", case.set, parts.keys(), N_("There is no part {name}.")),
    )
    for field, names, known, template in lists:
        unknown = [name for name in names if name not in known and name not in unread]
        for count, name in enumerate(unknown):
            message = Message(template, name=quoted(name))
            if count < MAX_SUGGESTIONS:
                message = with_suggestion(message, name, known)
            yield Fault("unknown_part", None, f"{field}.{name}", message)


def _overridden(part: Part, fields: dict[str, Any]) -> tuple[Part, list[Fault]]:
    """The part with whole fields replaced; or as it was, with the reasons why it cannot be."""
    model = type(part)
    if fixed := [name for name in _FIXED_FIELDS if name in fields]:
        return part, [Fault("invalid", None, name, Message("A case cannot change this.")) for name in fixed]
    known = {info.alias or name for name, info in model.model_fields.items()}
    stated = part.model_dump(by_alias=True, exclude_unset=True, exclude={"elements"})
    # An unknown key is kept even if it is null, so that it is refused.
    merged = {
        name: value for name, value in (stated | fields).items() if value is not None or name not in known
    }
    if lacking := model.lacking(merged):
        return part, [from_validation(missing_error((name,)), None, (name,), {}) for name in lacking]
    try:
        return model.model_validate(merged | ({"elements": []} if isinstance(part, System) else {})), []
    except ValidationError as error:
        errors = error.errors(include_url=False)[:MAX_SUGGESTIONS]
        return part, [from_validation(each, None, each["loc"], model.model_fields) for each in errors]


def _with_parts(design: Design, changed: dict[str, Part]) -> Design:
    if not changed:
        return design

    def swapped(holder: Any, *keys: str) -> dict[str, list[Any]]:
        lists = {key: getattr(holder, key) for key in keys}
        # A list without a change stays the same object, by which later stages know it.
        return {
            key: parts
            if changed.keys().isdisjoint(map(_id_of, parts))
            else [changed.get(part.id, part) for part in parts]
            for key, parts in lists.items()
        }

    lists: dict[str, Any] = swapped(design, *TOP_LISTS)
    lists["systems"] = [
        head.model_copy(update=swapped(system, "elements"))
        for head, system in zip(lists["systems"], design.systems, strict=True)
    ]
    lists["site"] = design.site and design.site.model_copy(update=swapped(design.site, *SITE_LISTS))
    return design.model_copy(update=lists)

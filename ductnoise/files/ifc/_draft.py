"""Assemble the draft design file."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from ductnoise.i18n import Message

from ._elements import ElementWriter, Row
from ._flows import Flows
from ._model import Model
from ._plan import Plan
from ._result import IfcError, IfcImport, Notices
from ._rooms import place_terminals, write_room
from ._sides import settle_fan_sides
from ._trees import Tree, find_trees


def draft_design(model: Model, name: str, flow_unit: str | None, boxed: Collection[str] | None) -> IfcImport:
    notices = model.notices
    trees = [tree for tree in find_trees(model) if len(tree.parts) > 1] or _lone_ducts(model)
    if not trees:
        raise _no_network(model)
    for space in model.spaces.values():
        space.outline = None if boxed is None or space.guid in boxed else space.outline
    plan = Plan(model)
    writer = ElementWriter(notices, plan)
    written = [writer.write(tree) for tree in trees]
    systems = [_system(tree, rows, notices) for tree, rows in zip(trees, written, strict=True)]
    rooms = [write_room(space, plan, notices) for space in model.spaces.values()]
    place_terminals(written, model, plan)
    settle_fan_sides(systems, written, notices)
    rows = [row for system in written for row in system]
    flows = Flows(rows)
    flows.write(flow_unit, notices)
    options = flows.options()
    ids = {f"#{abs(row.part.line)}": row.id for row in reversed(rows)}
    return IfcImport(
        design={
            "format": "ductnoise/1",
            "name": name or model.name or "IFC",
            "storeys": plan.storeys(),
            "rooms": rooms,
            "systems": systems,
        },
        notices=[replace(n, at=tuple(ids.get(at, at) for at in n.at)) for n in notices.collected()],
        flow_unit=flow_unit,
        needs_flow_unit=flows.has_bare_numbers and flow_unit is None,
        suggested_flow_unit=flows.suggestion(options, model.from_revit),
        flow_options=options,
        velocities=flows.velocities(flow_unit),
    )


def _lone_ducts(model: Model) -> list[Tree]:
    """A model of nothing but ducts with stated sizes gives those, though nothing joins them."""
    parts = list(model.parts.values())
    if not all(part.role == "duct" and part.length_m and part.section for part in parts):
        return []
    model.notices.forget("unconnected")
    message = Message("Nothing in the model joins its ducts, so each became a system of its own.")
    model.notices.add("ducts-apart", message)
    return [Tree(part, {part.line: []}, [part]) for part in parts]


def _system(tree: Tree, rows: list[Row], notices: Notices) -> dict[str, Any]:
    members = [part for part in tree.parts if part.role != "fan"]
    first = members[0].line
    system: dict[str, Any] = {"id": f"system-{first}" if first > 0 else f"system-{-first}-2"}
    if names := Counter(part.system_name for part in members if part.system_name):
        system["name"] = names.most_common(1)[0][0]
    if airflows := Counter(part.airflow for part in members if part.airflow):
        system["airflow"] = airflows.most_common(1)[0][0]
    else:
        message = Message(
            "The model does not say whether these systems are supply, return, exhaust or outdoor air."
        )
        notices.add("no-airflow-kind", message, system["id"])
    if tree.root.role != "fan":
        message = Message(
            "No fan is connected, so the system starts at this end. Check that, and add the fan."
        )
        notices.add("no-fan", message, rows[0].id)
    return system | {"elements": [row.fields for row in rows]}


def _no_network(model: Model) -> IfcError:
    if any(notice.code == "linked-to-itself" for notice in model.notices.collected()):
        message = Message(
            "No duct network could be read: the model lists both ports of each link under one part, so the links "
            "join nothing. Export it again with each port on its own part."
        )
        return IfcError("no-network", message)
    roles = Counter(part.role for part in model.parts.values() if not part.role_is_assumed)
    message = Message(
        "No duct network could be read: no air-side parts are connected by ports "
        "(ducts: {ducts}, terminals: {terminals}, fans: {fans}). "
        "Export the model with its ports and connections.",
        ducts=roles["duct"],
        terminals=roles["terminal"],
        fans=roles["fan"],
    )
    return IfcError("no-network", message)

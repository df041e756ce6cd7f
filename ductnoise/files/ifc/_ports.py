"""Whose each port is, and which parts the ports join."""

from collections import defaultdict
from itertools import combinations

import numpy as np
from scipy.spatial import KDTree

from ductnoise.i18n import Message

from ._model import Array, Part, Port
from ._properties import Entity
from ._result import Notices

_TOUCHING_M = 0.005


def ports_by_element(file: Entity, notices: Notices) -> dict[int, dict[int, Entity]]:
    pairs = [(r.RelatedElement, r.RelatingPort) for r in file.by_type("IfcRelConnectsPortToElement")]
    pairs += [(r.RelatingObject, o) for r in file.by_type("IfcRelNests") for o in r.RelatedObjects or ()]
    found: dict[int, dict[int, Entity]] = defaultdict(dict)
    for element, port in pairs:
        if not (element and port and element.is_a("IfcElement") and port.is_a("IfcPort")):
            continue
        if getattr(port, "PredefinedType", None) not in ("PIPE", "CABLE", "CABLECARRIER", "WIRELESS"):
            found[element.id()][port.id()] = port
    owners = {port: line for line, ports in found.items() for port in ports}
    for relation in file.by_type("IfcRelConnectsPorts"):
        ends = [
            port for port in (relation.RelatingPort, relation.RelatedPort) if port and port.id() in owners
        ]
        if len(ends) != 2 or (line := owners[ends[0].id()]) != owners[ends[1].id()]:
            continue
        # Some exporters list both ports of a link under one part. A port is still placed relative to its own.
        strays = [(port, own) for port in ends if (own := _placed_on(port)) not in (None, line)]
        if len(strays) == 1 and (own := strays[0][1]):
            port = strays[0][0]
            found[own][port.id()] = found[line].pop(port.id())
            owners[port.id()] = own
            message = Message(
                "These parts hold both ports of a link. One was given to the part that it is placed on."
            )
            notices.add("port-moved", message, f"#{line}")
        else:
            message = Message("These parts hold both ports of a link, which therefore joins nothing.")
            notices.add("linked-to-itself", message, f"#{line}")
    return found


def _placed_on(port: Entity) -> int | None:
    parent = getattr(port.ObjectPlacement, "PlacementRelTo", None)
    products = [each.id() for each in getattr(parent, "PlacesObject", None) or () if each.is_a("IfcElement")]
    return products[0] if len(products) == 1 else None


def distinct_positions(ports: list[Port]) -> list[Array]:
    found: list[Array] = []
    for position in (port.position for port in ports if port.position is not None):
        if all(np.linalg.norm(position - other) > _TOUCHING_M for other in found):
            found.append(position)
    return found


def farthest_pair(positions: list[Array]) -> list[Array]:
    return list(
        max(combinations(positions[:100], 2), key=lambda pair: np.linalg.norm(pair[0] - pair[1]), default=())
    )


def link(file: Entity, ports: dict[int, tuple[Part, Port]], notices: Notices) -> None:
    free = dict(ports)
    for relation in file.by_type("IfcRelConnectsPorts"):
        ends = [port.id() for port in (relation.RelatingPort, relation.RelatedPort) if port]
        for end in ends:
            free.pop(end, None)
        if len(ends) == 2 and all(end in ports for end in ends):
            _join(ports[ends[0]], ports[ends[1]])
    for part in {part.line: part for part, _ in free.values()}.values():
        _drop_doubles(part)
    loose = [(part, port) for part, port in free.values() if port.position is not None and port in part.ports]
    if not loose:
        return
    points = np.array([port.position for _, port in loose])
    distances, nearest = map(np.array, KDTree(points).query(points, 3, distance_upper_bound=_TOUCHING_M))
    # Three ports in one spot are ambiguous, and usually mean that the exporter placed none.
    for index in np.flatnonzero(np.isfinite(distances[:, 1]) & np.isinf(distances[:, 2])):
        first, second = (loose[i] for i in nearest[index, :2])
        if _join(first, second):
            message = Message("Ports that touch were joined, although the model does not link them.")
            notices.add("joined-by-position", message, f"#{first[0].line}", f"#{second[0].line}")


def _drop_doubles(part: Part) -> None:
    """A spare port on top of another is no tap and no open leg. Where all coincide, their positions say nothing."""
    if len(distinct_positions(part.ports)) < 2:
        return
    kept = list(part.links.values())
    for port in (port for port in part.ports if port not in kept):
        if port.position is None or len(distinct_positions([*kept, port])) > len(distinct_positions(kept)):
            kept.append(port)
    part.ports = [port for port in part.ports if port in kept]


def _join(first: tuple[Part, Port], second: tuple[Part, Port]) -> bool:
    (one, its_port), (other, other_port) = first, second
    if one is other:
        return False
    if other.line in one.links:
        # A repeated link's ports must not pass for taps or open legs.
        for part, port, used in (
            (one, its_port, one.links[other.line]),
            (other, other_port, other.links[one.line]),
        ):
            part.ports = [kept for kept in part.ports if kept is not port or kept is used]
        return False
    one.links[other.line], other.links[one.line] = its_port, other_port
    return True

"""Which receivers a draft's faults leave without a result."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from ductnoise.engine.build.graph import Graph
from ductnoise.engine.build.paths.voids import place_in_void
from ductnoise.engine.read.faults import Fault
from ductnoise.engine.read.fields import OUTSIDE, Part
from ductnoise.engine.read.machines import Machine, RooftopUnit
from ductnoise.engine.read.paths import Path
from ductnoise.engine.read.walk import items, name_of, raw_parts

_FEEDING_KEYS = ("room", "to", "casing_room")
_HARMLESS_FIELDS = ("name", "note", "acknowledgements")
EVERYTHING = ""


class Withheld:
    """`causes` maps each room, system and "outside" that lacks a result to the id of the fault behind it."""

    def __init__(self, raw: Any, graph: Graph, faults: Sequence[Fault]) -> None:
        self.causes: dict[str, str] = {}
        self.lost_receivers: dict[str, str] = {}  # site receivers too faulty to be read: id and name
        self._graph = graph
        if not (faults and isinstance(raw, dict)):
            return
        for fault in faults:
            if fault.at is None and (key := (fault.field or "").partition(".")[0]) not in _HARMLESS_FIELDS:
                self.causes[OUTSIDE if key == "site" else EVERYTHING] = fault.field or ""
        self._start_from(raw, {fault.at for fault in faults})
        self._through_fans(raw)
        self._through_voids(raw, {fault.at for fault in faults})
        self._spread(raw)

    def cause(self, receiver: Part) -> str | None:
        heard_in = (
            receiver.to
            if isinstance(receiver, Path)
            else receiver.id
            if receiver.kind_key == "room"
            else OUTSIDE
        )
        places = (EVERYTHING, receiver.id, heard_in)
        return next((self.causes[place] for place in places if place in self.causes), None)

    def spares_outdoors(self) -> bool:
        return EVERYTHING not in self.causes and OUTSIDE not in self.causes

    def spares(self, receiver: Part) -> bool:
        return not self.causes or self.cause(receiver) is None

    def _start_from(self, raw: dict[str, Any], faulty: set[str | None]) -> None:
        faulty_systems = set()
        for place, part in raw_parts(raw):
            name = name_of(place, part)
            if place[:2] == ("site", "receivers"):
                title = part.get("name") if isinstance(part, dict) else None
                self.lost_receivers[name] = title if isinstance(title, str) and title.isprintable() else name
            if isinstance(part, dict) and isinstance(part.get("machine"), str) and part["machine"] in faulty:
                name = part["machine"]
            if name not in faulty or place[:2] in faulty_systems:
                continue
            if place[0] == "systems":
                faulty_systems.add(place[:2])  # its later faults would only list the same rooms again
            whole = raw["systems"][place[1]] if place[0] == "systems" else part
            fed = [
                name_of(place[:2], whole) if place[0] == "systems" else name,
                *(s for _, s in _spaces(whole)),
            ]
            is_outdoors = place[:2] == ("site", "barriers") or (
                isinstance(part, dict) and part.get("kind") == "rooftop_unit"
            )
            for space in (*fed, *([OUTSIDE] if is_outdoors else [])):
                self.causes.setdefault(space, name)
        for space in self._graph.unfinished:
            self.causes.setdefault(space, next(iter(self.causes.values()), space))

    def _through_fans(self, raw: dict[str, Any]) -> None:
        """An unfinished system's airflow is not known. Nor is the sound of what is read at it, or follows it in a case."""
        running, network = self._graph.effects.running, self._graph.network
        in_case = network.operation.case is not None
        leaders: dict[tuple[str, str], str] = {}
        for s, system in enumerate(items(raw, "systems")):
            cause = self.causes.get(name_of(("systems", s), system))
            for part in items(system, "elements") if cause else ():
                for key in ("machine", "equipment"):
                    if cause and isinstance(part, dict) and isinstance(part.get(key), str):
                        leaders[key, part[key]] = cause
        # An assessment takes a follower's on-time from its fan, as a case takes its speed.
        follows = in_case or bool(network.operation.on_time)
        for source in self._graph.design.sources if leaders else ():
            if not isinstance(source, Machine):
                cause, fed = (
                    leaders.get(("equipment", source.equipment or "")) if follows else None,
                    [source.room],
                )
            else:
                reads_table = running.duties[source.id].reads_table
                cause = leaders.get(("machine", source.id)) if follows or reads_table else None
                fed = [network.system(i).id for i in running.fans_of_machine[source.id] if reads_table]
                fed += filter(None, [source.room, OUTSIDE if isinstance(source, RooftopUnit) else None])
            for space in fed if cause else ():
                self.causes.setdefault(space, cause or "")

    def _through_voids(self, raw: dict[str, Any], faulty: set[str | None]) -> None:
        """What is above one room is shared by the floor areas of all, so each room and ceiling under that void counts."""
        graph = self._graph
        shared = {each.space for each in graph.arrivals if (place := place_in_void(each)) and place.above}
        for number, path in enumerate(items(raw, "paths") if shared else ()):
            if isinstance(path, dict) and path.get("kind") == "ceiling" and isinstance(path.get("from"), str):
                names = (name_of(("paths", number), path), *(room for _, room in _spaces(path)))
                if path["from"] in shared and (
                    cause := next((name for name in names if name in faulty), None)
                ):
                    self.causes.setdefault(path["from"], cause)

    def _spread(self, raw: dict[str, Any]) -> None:
        graph, network = self._graph, self._graph.network
        feeds: dict[int | str, list[int | str]] = defaultdict(list)
        starts, ends, _ = graph.edges()
        for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
            feeds[start].append(end)
        for room in graph.spaces.rooms:
            feeds[room.id].append(graph.room_node(room.id))
        for arrival in graph.arrivals:
            feeds[arrival.node].append(arrival.space)
        for i in network.layers[0].tolist() if network.layers else ():
            feeds[network.systems[network.system_of[i]].id].append(graph.entering(i))
        for path in items(raw, "paths"):
            if (
                isinstance(path, dict)
                and isinstance(path.get("from"), str)
                and isinstance(path.get("to"), str)
            ):
                feeds[path["from"]].append(path["to"])
        reached: dict[int | str, str] = dict(self.causes.items())
        waiting = list(reached)
        while waiting:
            place = waiting.pop()
            for fed in feeds[place]:
                if fed not in reached:
                    reached[fed] = reached[place]
                    waiting.append(fed)
        self.causes = {place: cause for place, cause in reached.items() if isinstance(place, str)}


def _spaces(part: Any, keys: Sequence[str] = _FEEDING_KEYS) -> Iterator[tuple[str, str]]:
    """Each (field, room) that a raw part, or any element of a raw system, sends sound into."""
    if not isinstance(part, dict):
        return
    yield from ((key, part[key]) for key in keys if isinstance(part.get(key), str) and part[key])
    yield from ((f"passes.{key}", room) for key, room in _spaces(_without_nesting(part.get("passes"))))
    for element in items(part, "elements"):
        yield from _spaces({**element, "elements": None} if isinstance(element, dict) else None)


def _without_nesting(passes: Any) -> dict[str, Any] | None:
    return {key: passes.get(key) for key in _FEEDING_KEYS} if isinstance(passes, dict) else None


def unknown_rooms(raw: Any, graph: Graph) -> Iterator[Fault]:
    """Misspelt rooms in the parts that other faults kept out of the graph."""
    # From the file, since a design refused whole for its size has no rooms in the graph.
    known = {OUTSIDE, *(name_of(("rooms", i), room) for i, room in enumerate(items(raw, "rooms")))}
    for place, part in raw_parts(raw) if isinstance(raw, dict) else ():
        if place[-2] in ("elements", "sources", "paths"):
            for field, room in _spaces(part, (*_FEEDING_KEYS, "from")):
                if room not in known:
                    yield Fault("unknown_room", name_of(place, part), field, graph.no_such_room(room))

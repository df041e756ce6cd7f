"""Write a tree of parts as a system's elements."""

import math
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from ductnoise.i18n import Message

from . import _words
from ._model import Array, Part, Port, Section
from ._plan import Plan
from ._result import Notices
from ._trees import Tree

_STRAIGHT_DEG = 10
_FULL_BEND_DEG = 60
_SHORTEST_SILENCER_M = 0.01  # as the design file has it


@dataclass
class Row:
    """An element of the draft, with its part and the section in force, stated or inherited."""

    fields: dict[str, Any]
    part: Part
    before: "Row | None"
    section: Section | None

    @property
    def id(self) -> str:
        return str(self.fields["id"])

    @property
    def kind(self) -> str:
        return str(self.fields["kind"])


def identity(prefix: str, line: int, name: str, guid: str) -> dict[str, Any]:
    """The fields by which a user finds a part again in the model."""
    named = {"name": name} if name else {}
    return {"id": f"{prefix}-{abs(line)}", **named, "note": f"IFC #{abs(line)} {guid[:22]}".strip()}


class ElementWriter:
    def __init__(self, notices: Notices, plan: Plan) -> None:
        self._notices, self._plan = notices, plan
        self._uses: dict[str, int] = {}
        self._rows: list[Row] = []

    def write(self, tree: Tree) -> list[Row]:
        """The tree's elements, each after the one it follows and each run listed in one piece."""
        self._rows = []
        stack: list[tuple[Part, Part | None, Row | None]] = [(tree.root, None, None)]
        while stack:
            part, upstream, before = stack.pop()
            followers = tree.followers[part.line]
            exits = self._part(part, upstream, before, followers, part.line in tree.cut_at)
            stack += [(follower, part, exits[follower.line]) for follower in reversed(followers)]
        return self._rows

    def _add(self, kind: str, part: Part, before: Row | None, section: Section | None = None) -> Row:
        fields = identity(kind, part.line, part.name, part.guid) | {"kind": kind}
        uses = self._uses[fields["id"]] = self._uses.get(fields["id"], 0) + 1
        if uses > 1:
            fields["id"] += f"-{uses}"
        if before:
            fields["after"] = before.id
        if section:
            fields |= section.fields()
        if section and section.is_for_oval:
            message = Message(
                "Flat oval sections were read as round ones of the same area. Their break-out differs."
            )
            self._notices.add("flat-oval", message, fields["id"])
        if kind not in ("duct", "offtake") and (point := self._point(kind, part, before)):
            fields["point_m"] = point
        if part.is_lined and kind not in ("duct", "elbow", "offtake", "silencer") and part.role != "duct":
            self._notices.add(
                "lining-not-read", Message("The lining of these parts is given no attenuation."), fields["id"]
            )
        self._rows.append(Row(fields, part, before, section or (before.section if before else None)))
        return self._rows[-1]

    def _point(self, kind: str, part: Part, before: Row | None) -> list[float] | None:
        if kind == "branch" and part.role == "duct":  # a tap, at the end of the piece before it
            return before.fields.get("route_m", [before.fields.get("point_m")])[-1] if before else None
        return self._plan.point_of(part)

    def _part(
        self, part: Part, upstream: Part | None, before: Row | None, followers: list[Part], is_cut: bool
    ) -> dict[int, Row]:
        """Write one part. Gives the element that each follower comes after."""
        legs = len(followers) + is_cut
        if part.role == "duct":
            if not is_cut and (exits := self._tapped_duct(part, upstream, before, followers)):
                return exits
            row = self._duct(part, before, part.length_m, _ends_in_order(part, upstream, followers))
        elif part.role == "terminal" and legs:
            row = self._add("branch", part, before)
            self._plain("terminal", part, upstream, row, [])
        elif part.role == "fitting" and legs > 1:
            entry = part.links[upstream.line].section if upstream else None
            row = self._add("branch", part, before, entry)
        elif part.role == "fitting":
            row = self._fitting(part, upstream, before, followers)
        else:
            row = self._plain(
                "custom" if part.role == "other" else part.role, part, upstream, before, followers
            )
        if part.role_is_assumed:
            message = Message("The model does not classify these parts. Their kind was assumed; check it.")
            self._notices.add("kind-assumed", message, row.id)
        if legs > 1 and row.kind != "branch":
            row = self._add("branch", part, row)
        has_open_leg = row.kind == "branch" and part.role == "fitting" and _spare_ports(part, upstream)
        if is_cut or has_open_leg or (not legs and row.kind != "terminal"):
            self._open_end(part, row)
        return {follower.line: row for follower in followers}

    def _open_end(self, part: Part, before: Row) -> None:
        message = Message(
            "The ductwork ends here without a terminal. Give the airflow that leaves, or add the terminal."
        )
        self._notices.add("open-end", message, self._add("offtake", part, before).id)

    def _duct(self, part: Part, before: Row | None, length_m: float | None, ends: list[Array]) -> Row:
        row = self._add("duct", part, before, part.section)
        if (route := list(map(self._plan.point, ends))) and route[0] != route[1]:
            row.fields["route_m"] = route
        if length_m is None:
            self._notices.add("no-length", Message("The length of these ducts could not be read."), row.id)
        else:
            row.fields["length_m"] = round(length_m, 4)
        if part.section is None:
            self._no_section(row)
        if part.lining_m:
            row.fields["lining_mm"] = round(part.lining_m * 1000, 1)
        elif part.is_lined:
            message = Message(
                "These ducts are lined, but the model gives no thickness. They count as bare until you give it."
            )
            self._notices.add("no-lining-thickness", message, row.id)
        if _words.FLEXIBLE.search(part.words):
            message = Message(
                "Flexible ducts were read as plain ducts. Change their kind if they are of the acoustic type."
            )
            self._notices.add("flexible", message, row.id)
        return row

    def _tapped_duct(
        self, part: Part, upstream: Part | None, before: Row | None, followers: list[Part]
    ) -> dict[int, Row]:
        """Cut a duct at its taps, so that each gets only the length before it. Empty if it has none."""
        if len(part.ports) < 3 or not followers:
            return {}
        stations = _stations(part, upstream, followers)
        if stations is None:
            message = Message(
                "The taps on these ducts could not be located, so the length before them is left blank."
            )
            row = self._duct(part, before, None, part.ends)
            self._notices.add("taps-unplaced", message, row.id)
            row = self._add("branch", part, row) if len(followers) > 1 else row
            return {follower.line: row for follower in followers}
        if _spare_ports(part, upstream):
            message = Message("These ducts have a port that leads nowhere. No air was taken to leave by it.")
            self._notices.add("open-port", message, f"#{part.line}")
        if min(stations.values()) < 0 < max(stations.values()):
            before = self._add("branch", part, before, part.section)
        exits: dict[int, Row] = {}
        for backward in (False, True):
            side = sorted((abs(at), line) for line, at in stations.items() if (at < 0) == backward)
            last, reached_m = before, 0.0
            for at_m, together in groupby(side, key=lambda station: station[0]):
                lines = [line for _, line in together]
                row = self._duct(
                    part,
                    last,
                    at_m - reached_m,
                    _piece(part, part.links[lines[0]], at_m - reached_m, upstream),
                )
                if len(lines) > 1 or at_m < side[-1][0]:
                    row = self._add("branch", part, row)
                exits |= dict.fromkeys(lines, row)
                last, reached_m = row, at_m
        return exits

    def _fitting(self, part: Part, upstream: Part | None, before: Row | None, followers: list[Part]) -> Row:
        neighbours = [neighbour for neighbour in (upstream, *followers) if neighbour]
        angle_deg, normal = _turn(part, neighbours)
        is_named_bend = bool(_words.BEND.search(part.words))
        if angle_deg < _STRAIGHT_DEG and is_named_bend:
            angle_deg = 90  # some exporters give every port the same direction
            message = Message("The angle of these bends could not be read. A right angle was assumed.")
            self._notices.add("bend-angle-assumed", message, f"#{part.line}")
        if angle_deg < _FULL_BEND_DEG or "junction" in part.words or len(part.ports) > 2:
            leaving = part.links[followers[0].line].section if followers else None
            leaving = leaving or _section_ahead(followers) or part.section
            resizes = leaving and before and before.section and leaving.fields() != before.section.fields()
            row = self._add("transition" if resizes else "custom", part, before, leaving)
            message = Message("Transitions, couplings, taps and bends under 60° are given no attenuation.")
            self._notices.add("no-loss-fitting", message, row.id)
            if followers and len(part.ports) > 2 and _spare_ports(part, upstream):
                row = self._add("branch", part, row)
            return row
        row = self._add("elbow", part, before, _elbow_section(part, neighbours, normal))
        if part.is_lined:
            row.fields["lined"] = True
        if style := _words.named_elbow_style(part.words):
            row.fields["style"] = style
            message = Message("The style of these elbows was taken from their names.")
            self._notices.add("elbow-style-assumed", message, row.id)
        else:
            message = Message("The model does not say whether these elbows are square, vaned or radiused.")
            self._notices.add("no-elbow-style", message, row.id)
        return row

    def _plain(
        self, kind: str, part: Part, upstream: Part | None, before: Row | None, followers: list[Part]
    ) -> Row:
        follows_duct = upstream is not None and upstream.role == "duct" and len(upstream.ports) < 3
        section = part.section or (None if follows_duct else _section_ahead(followers))
        if kind == "fan":
            section = _section_ahead(followers) or part.section
        row = self._add(kind, part, before, section)
        if section is None and not follows_duct and kind in ("terminal", "damper"):
            self._no_section(row)
        if kind == "fan":
            row.fields["equipment"] = f"fan-{part.line}"
        if kind == "silencer" and part.length_m and part.length_m >= _SHORTEST_SILENCER_M:
            row.fields["length_m"] = round(part.length_m, 4)
        elif kind == "silencer":
            self._notices.add(
                "no-length", Message("The length of these silencers could not be read."), row.id
            )
        if kind == "custom":
            message = Message("Filters, coils and other equipment are given no attenuation and no noise.")
            self._notices.add("no-loss-equipment", message, row.id)
        elif kind == "damper":
            message = Message("Give the blade type and the pressure drop of these dampers.")
            self._notices.add("no-damper-data", message, row.id)
        else:
            message = Message("Sound data are not read from IFC. Enter them, or pick from the catalog.")
            self._notices.add("no-sound-data", message, row.id)
        return row

    def _no_section(self, row: Row) -> None:
        message = Message(
            "The size of these parts could not be read. Until you give it, the size upstream applies."
        )
        self._notices.add("no-size", message, row.id)


def _spare_ports(part: Part, upstream: Part | None) -> bool:
    """Whether a part has an unlinked port, other than the one by which sound enters a root."""
    return len(part.ports) > len(part.links) + (upstream is None)


def _section_ahead(followers: list[Part]) -> Section | None:
    return followers[0].section if len(followers) == 1 else None


def _entry(part: Part, upstream: Part | None) -> Port | None:
    """The port by which sound enters."""
    spare = (port for port in part.ports if port not in part.links.values())
    return part.links[upstream.line] if upstream else next(spare, None)


def _ends_in_order(part: Part, upstream: Part | None, followers: list[Part]) -> list[Array]:
    port = part.links[(upstream or followers[0]).line] if upstream or followers else None
    if port is None or (at := port.position) is None:
        return part.ends
    return sorted(part.ends, key=lambda end: float(np.linalg.norm(end - at)), reverse=upstream is None)


def _piece(part: Part, tap: Port, length_m: float, upstream: Part | None) -> list[Array]:
    """The ends of the length of centre line that leads up to a tap."""
    entry = _entry(part, upstream)
    if not part.ends or part.axis is None or tap.position is None or entry is None or entry.position is None:
        return []
    end = part.ends[0] + part.axis * float((tap.position - part.ends[0]) @ part.axis)
    return [end - part.axis * np.sign((tap.position - entry.position) @ part.axis) * length_m, end]


def _stations(part: Part, upstream: Part | None, followers: list[Part]) -> dict[int, float] | None:
    """Each follower's signed distance along a duct from where the sound enters, to the millimetre."""
    entry = _entry(part, upstream)
    if part.axis is None or entry is None or entry.position is None:
        return None
    stations = {}
    for follower in followers:
        position = part.links[follower.line].position
        if position is None:
            return None
        stations[follower.line] = round(float((position - entry.position) @ part.axis), 3)
    sign = 1 if max(stations.values()) > 0 else -1  # so that taps at the entry count as forward
    return {line: sign * at_m + 0.0 for line, at_m in stations.items()}


def _turn(part: Part, neighbours: list[Part]) -> tuple[float, Array | None]:
    """A fitting's angle of turn, up to 90°, and the normal of its plane: by its ducts, else by its ports."""
    directions = [n.axis for n in neighbours if n.axis is not None and len(n.ports) < 3]
    if len(directions) != 2 or any(_words.FLEXIBLE.search(n.words) for n in neighbours):
        directions = [port.direction for port in part.ports if port.direction is not None]
    if len(directions) != 2:
        return 0, None
    normal = np.cross(directions[0], directions[1])
    return math.degrees(math.asin(min(1, float(np.linalg.norm(normal))))), normal


def _elbow_section(part: Part, neighbours: list[Part], normal: Array | None) -> Section | None:
    """An elbow turns in the plane of its width, so one that rises has the level duct's sides swapped."""
    for duct in neighbours:
        if duct.section and duct.axis is not None and abs(duct.axis[2]) < 0.5:
            rises = normal is not None and abs(normal[2]) < 0.5 * np.linalg.norm(normal)
            if rises and duct.section.height_m:
                return Section(duct.section.height_m, duct.section.width_m)
            return duct.section
    return part.section or next((n.section for n in neighbours if n.role == "duct"), None)

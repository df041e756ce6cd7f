"""Where the file's elements join the ducts."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from ductnoise.engine.read.walk import items
from ductnoise.files.ifc import Notices
from ductnoise.files.merging._designs import global_id
from ductnoise.files.merging._ducts import ENDS, Ducts
from ductnoise.files.merging._entry import Entry, Json, within
from ductnoise.files.merging._tags import Found, Tags
from ductnoise.i18n import Message

_UNCONNECTED = "unconnected"
_FIRST_SYSTEM = "system-1"


@dataclass
class Joining:
    design: Json
    tags: Tags
    ducts: Ducts
    notices: Notices
    parts: dict[Entry, Found]  # each entry's, matched or added
    added: set[Found]
    original: Tags  # the design before the merge

    @cached_property
    def _had_ducts(self) -> bool:
        return any(found.collection == "elements" for found in self.original.by_id.values())

    def is_of_new_system(self, entry: Entry) -> bool:
        """Whether the file draws its system from the start, so that it needs no place in the design's own."""
        names_one = entry.in_sequence and entry.system and not self.original.find(entry.system, ("systems",))
        return (
            entry.is_literal
            or not self._had_ducts
            or bool(names_one and entry.system not in self._known_systems)
        )

    @cached_property
    def _known_systems(self) -> set[str | None]:
        """The file's names for the systems that the design has, which may differ from the design's."""
        return {entry.system for entry, found in self.parts.items() if found not in self.added}

    def runs_between(self, entries: list[Entry]) -> dict[Entry, tuple[Found, Found]]:
        """New rows of a list of ducts that stand between two parts of which one follows the other."""
        rows = [entry for entry in entries if entry.in_sequence and "after" not in entry.fields]
        runs = [
            list(run)
            for _, run in groupby(rows, lambda e: e in self.parts and self.parts[e] not in self.added)
        ]
        found: dict[Entry, tuple[Found, Found]] = {}
        for earlier, run, later in zip(runs, runs[1:], runs[2:], strict=False):
            above, below = self.parts.get(earlier[-1]), self.parts.get(later[0])
            is_in_line = all(entry.kind not in (*ENDS, "branch") for entry in run) and above not in self.added
            if above and below and is_in_line and self.ducts.after.get(below.id) == above.id:
                found |= dict.fromkeys(run, (above, below))
        return found

    def element_tagged(self, tag: str) -> Found | None:
        """The element that a tag names, or by which a machine of that tag supplies its ducts."""
        fitting = self.tags.find(tag, ("elements", "sources"))
        if machines := [found.id for found in fitting if found.collection == "sources"]:
            openings = [found for found in self.tags.by_id.values() if found.part.get("machine") in machines]
            fitting = [found for found in openings if (found.system or {}).get("airflow") == "supply"]
        return fitting[0] if len(fitting) == 1 else None

    def connect(self, entries: list[Entry]) -> None:
        between, listed = self.runs_between(entries), {self.parts[entry].id for entry in entries}
        last: dict[int, str] = {}  # by system: the row that a list of ducts has reached
        named = {
            entry: self.element_tagged(after)
            for entry in entries
            if isinstance(after := entry.fields.get("after"), str)
        }
        for entry in self._upstream_first(entries, named):
            found, upstream, after = self.parts[entry], named.get(entry), entry.fields.get("after")
            if found not in self.added:
                self._reconnect(entry, upstream, listed)
            elif found.system is not None:
                continue
            elif upstream and upstream.system is not None:
                leg = upstream.id if entry.in_sequence else self.ducts.leg_from(upstream)
                self.ducts.put(found, upstream.system, leg, is_stated=True)
            elif entry in between:
                below = between[entry][1]
                self.ducts.put(found, below.system or {}, self.ducts.after[below.id])
                self.ducts.put(below, below.system or {}, found.id)
            else:
                system = self._system_for(entry)
                if entry.in_sequence and self.is_of_new_system(entry):
                    above = after if entry.is_literal or after else last.get(id(system))
                    self.ducts.put(found, system, above, is_stated=bool(after))
                else:
                    self.ducts.put(found, system, self._root_branch(system))
                    message = Message("The file does not say where these parts join the ducts. Connect them.")
                    self.notices.add("unconnected", message, found.id)
            last[id(found.system)] = found.id

    def _upstream_first(self, entries: list[Entry], named: dict[Entry, Found | None]) -> list[Entry]:
        """In the file's order, except that a row waits for a later one which it comes after."""
        rows = {self.parts[entry]: entry for entry in reversed(entries)}
        ordered: dict[Entry, None] = {}
        for entry in entries:
            chain: dict[Entry, None] = {}
            link: Entry | None = entry
            while link and link not in ordered and link not in chain:
                chain[link] = None
                link = rows.get(upstream) if (upstream := named.get(link)) else None
            ordered |= dict.fromkeys(reversed(chain))
        return list(ordered)

    def _reconnect(self, entry: Entry, upstream: Found | None, listed: set[str]) -> None:
        found = self.parts[entry]
        if upstream is None or upstream.system is None or upstream is found:
            return
        if "after" in entry.weak and (upstream not in self.added or upstream.kind in ENDS):
            return
        # What the file does not list, such as a silencer that the user put in, may stand between the two.
        above = (name for name in self.ducts.upstream(found.id) if name in listed or name == upstream.id)
        if entry.in_sequence and next(above, None) != upstream.id:
            self.ducts.put(found, upstream.system, self._end_of_own_parts(found, upstream, listed))
        elif not entry.in_sequence and upstream.id not in above:
            message = Message("The file has these parts served by something else. They were not moved.")
            self.notices.add("served-otherwise", message, found.id)

    def _end_of_own_parts(self, found: Found, upstream: Found, listed: set[str]) -> str:
        """Where an element is to join: the user's own parts just before it move with it."""
        own: list[Found] = []
        for name in self.ducts.upstream(found.id):
            part = self.tags.by_id.get(name)
            if part is None or name in listed or global_id(part.part) or len(self.ducts.followers(name)) > 1:
                break
            if part.kind not in ("silencer", "custom", "damper"):
                break
            own.append(part)
        last = upstream.id
        for part in reversed(own):
            self.ducts.put(part, upstream.system or {}, last)
            last = part.id
        return last

    def _system_for(self, entry: Entry) -> Json:
        """The system of a new element that follows no other."""
        name = (entry.system or _FIRST_SYSTEM) if self.is_of_new_system(entry) else _UNCONNECTED
        while (found := self.tags.by_id.get(name)) and found.collection != "systems":
            name += "-air"
        if found is None:
            self.tags.add(found := Found("systems", {"id": name}))
            within(self.design, "systems", list).append(found.part)
            message = Message(
                "The system “{id}” is not listed, so it was added. State its kind of air.", id=name
            )
            self.notices.add("system-made", message)
        return found.part

    def _root_branch(self, system: Json) -> str:
        first = next(iter(items(system, "elements")), None)
        if first is None or not isinstance(first.get("id"), str):
            return self.ducts.new_branch(system, None, f"{system['id']}-BR")
        return self.ducts.leg_from(self.tags.by_id[first["id"]])

"""Merging entries into a design."""

import copy
from collections import Counter, defaultdict
from dataclasses import dataclass

from ductnoise.engine.read.walk import SITE_LISTS, items
from ductnoise.files.dialogue import Dialogue
from ductnoise.files.merging._designs import global_id
from ductnoise.files.merging._ducts import Ducts
from ductnoise.files.merging._duty import AsDrawn, check_sound_data, settle_carried_flows, tie_to_duty
from ductnoise.files.merging._entry import SECTION, Entry, Json, within
from ductnoise.files.merging._fields import FieldWriter
from ductnoise.files.merging._joining import Joining
from ductnoise.files.merging._tags import Found, Tags
from ductnoise.i18n import Message


@dataclass(frozen=True)
class Listed:
    """A part that only the file has, or only the design, and whether it is added or removed."""

    id: str
    name: str
    collection: str
    kind: str | None
    is_taken: bool


@dataclass(frozen=True)
class Merged:
    design: Json
    matched: int
    new: list[Listed]
    missing: list[Listed]


def merge_entries(
    design: Json, entries: list[Entry], dialogue: Dialogue, *, is_model: bool = False
) -> Merged:
    """A copy of the design with what the entries say. Nothing else changes, unless an answer asks for it."""
    return _Merge(design, dialogue).run(entries, is_model)


class _Merge:
    def __init__(self, design: Json, dialogue: Dialogue) -> None:
        self.original, self.design = Tags(design), copy.deepcopy(design)
        self.before = AsDrawn.of(design)
        self.dialogue, self.notices = dialogue, dialogue.notices
        self.tags = Tags(self.design)
        self.ducts = Ducts(self.design, self.tags, self.notices)
        self.parts: dict[Entry, Found] = {}
        self.added: set[Found] = set()
        self.joining = Joining(
            self.design, self.tags, self.ducts, self.notices, self.parts, self.added, self.original
        )
        self.unclear: set[Entry] = set()
        self.named: set[Found] = set()  # all that the file may mean

    def run(self, entries: list[Entry], is_model: bool) -> Merged:
        self._match(entries)
        matched = len(self.parts)
        missing = self._missing(entries, is_model)
        new = self._add(
            [entry for entry in entries if entry not in self.parts and entry not in self.unclear], entries
        )
        writer = FieldWriter(self.design, self.tags, self.notices)
        # Rooms come first, so that the others find a new one by its name.
        for entry in sorted(self.parts, key=lambda entry: entry.collection != "rooms"):
            self._check_kind(entry)
            writer.write(self.parts[entry], entry, is_new=self.parts[entry] in self.added)
        self.joining.connect(
            [entry for entry in entries if entry in self.parts and self.parts[entry].collection == "elements"]
        )
        for listed in (each for each in missing if each.is_taken):
            self._remove(self.tags.by_id[listed.id])
        self.ducts.write()
        if is_model and (kept := [each.id for each in missing if not each.is_taken]):
            message = Message(
                "These parts are no longer in the model. Until they are removed they are still calculated, "
                "and a duct among them may count twice."
            )
            self.notices.add("no-longer-in-model", message, *kept)
        given = {
            found.id
            for entry, found in self.parts.items()
            if entry.fields.keys() & {"flow_m3h", "total_flow"}
        }
        settle_carried_flows(writer.carried_m3h, given, self.design, self.tags, self.ducts, self.dialogue)
        if not self.original.is_empty:
            self._keep_what_was_not_said()
        return Merged(self.design, matched, new, missing)

    def _match(self, entries: list[Entry]) -> None:
        claims: dict[Found, list[Entry]] = defaultdict(list)
        exact = {entry.tag for entry in entries}
        repeated = Counter((entry.collection, entry.tag) for entry in entries)
        for entry in entries:
            candidates = self._candidates(entry, exact)
            if len(candidates) > 1 or repeated[entry.collection, entry.tag] > 1:
                # A tag may name a type of diffuser, which is told apart by its room.
                alike = list(dict.fromkeys([*candidates, *self.tags.named(entry.tag)]))
                rooms = [room.id for room in self.tags.find(str(entry.fields.get("room", "")), ("rooms",))]
                here = [found for found in alike if found.part.get("room") in rooms]
                candidates = here if rooms and entry.kind == "terminal" else candidates
            self.named.update(candidates)
            if len(candidates) == 1:
                claims[candidates[0]].append(entry)
            elif candidates:
                message = Message(
                    "These tags fit several parts, which stay as they are. Give each its own name."
                )
                self.notices.add("tag-ambiguous", message, entry.tag)
                self.unclear.add(entry)
        for found, rows in claims.items():
            values = [(name, repr(value)) for row in rows for name, value in row.fields.items()]
            if len(set(values)) > len(dict(values)):
                message = Message(
                    "These tags have several rows that disagree, so their parts stay as they are."
                )
                self.notices.add("tag-repeated", message, rows[0].tag)
                self.unclear.update(rows)
                continue
            self.parts |= dict.fromkeys(rows, found)
            if rows[0].tag not in (found.id, found.part.get("name")):
                message = Message(
                    "These tags are written otherwise in the design. Check that they are the same parts."
                )
                self.notices.add("tag-alike", message, f"{rows[0].tag} → {found.id}")

    def _candidates(self, entry: Entry, exact: set[str]) -> list[Found]:
        if entry.is_literal:
            found = self.tags.by_id.get(entry.tag)
            return [found] if found and found.collection == entry.collection else []
        fitting = self.tags.find(
            entry.tag, ("rooms",) if entry.collection == "rooms" else ("elements", "sources")
        )
        # A machine's openings bear its name, and a part that another row names exactly is that row's.
        fitting = [found for found in fitting if found.id == entry.tag or found.id not in exact]
        return [found for found in fitting if "machine" not in found.part] or fitting

    def _missing(self, entries: list[Entry], is_model: bool) -> list[Listed]:
        """Only parts of the kinds that the file lists can be missing from it."""
        kinds = {(found.collection, found.kind) for found in self.named}
        kinds |= {(entry.collection, entry.kind) for entry in entries if entry not in self.parts}
        absent = [
            found
            for found in self.tags.by_id.values()
            if found not in self.named
            and (global_id(found.part) if is_model else (found.collection, found.kind) in kinds)
        ]
        usual = self._answer("missing", ("keep", "remove")) == "remove"
        return [
            Listed(found.id, str(found.part.get("name") or ""), found.collection, found.kind, is_taken)
            for found in absent
            for is_taken in [self._is_wanted(f"remove.{found.id}", usual)]
        ]

    def _answer(self, key: str, options: tuple[str, ...]) -> str | None:
        return self.dialogue.choose(key, "", {option: option for option in options}, None).value

    def _is_wanted(self, key: str, usual: bool) -> bool:
        return {"yes": True, "no": False}.get(self._answer(key, ("yes", "no")) or "", usual)

    def _add(self, unmatched: list[Entry], entries: list[Entry]) -> list[Listed]:
        """By default, an element is added only if the file says where it goes."""
        answer, between = self._answer("new", ("add", "skip")), self.joining.runs_between(entries)
        listed, placed = [], set[str]()
        for entry in unmatched:
            after = entry.fields.get("after")
            has_place = (
                entry in between
                or after in placed
                or (isinstance(after, str) and self.joining.element_tagged(after))
            )
            usual = bool(has_place or entry.collection != "elements" or self.joining.is_of_new_system(entry))
            is_taken = self._is_wanted(f"add.{entry.tag}", answer == "add" if answer else usual)
            listed.append(
                Listed(entry.tag, str(entry.fields.get("name", "")), entry.collection, entry.kind, is_taken)
            )
            if is_taken:
                placed.add(entry.tag)
                self._create(entry)
        return listed

    def _create(self, entry: Entry) -> None:
        part: Json = {"id": self.tags.free_id(entry.tag), **({"kind": entry.kind} if entry.kind else {})}
        if (name := entry.fields.get("name", entry.tag)) != part["id"] or "name" in entry.fields:
            part["name"] = name
        found = self.parts[entry] = Found(entry.collection, part)
        self.tags.add(found)
        self.added.add(found)
        if entry.collection != "elements":
            holder = within(self.design, "site", dict) if entry.collection in SITE_LISTS else self.design
            within(holder, entry.collection, list).append(part)

    def _check_kind(self, entry: Entry) -> None:
        if entry.states_kind and entry.kind != self.parts[entry].kind:
            message = Message("The file gives these parts another kind. They keep the one that they have.")
            self.notices.add("kind-differs", message, self.parts[entry].id)

    def _remove(self, found: Found) -> None:
        if found.collection == "elements":
            self.ducts.remove(found)
            if found.system and not found.system["elements"]:
                self._remove(self.tags.by_id[found.system["id"]])
        else:
            holder = self.design["site"] if found.collection in SITE_LISTS else self.design
            holder[found.collection] = [part for part in holder[found.collection] if part is not found.part]
        for case in items(self.design, "cases"):
            for name in ("set", "flow_ratio", "pressure_share") if isinstance(case, dict) else ():
                if isinstance(case.get(name), dict):
                    case[name].pop(found.id, None)
            if found.id in items(case, "off"):
                case["off"].remove(found.id)

    def _keep_what_was_not_said(self) -> None:
        stated: dict[str, Json] = defaultdict(dict)
        for entry, found in self.parts.items():
            stated[found.id] |= entry.fields
            self._keep_sections_beyond(entry, found)
            self._say_if_overridden(found)
            if found not in self.added:
                check_sound_data(self.original.by_id[found.id].part, found.part, self.notices)
        after = AsDrawn.of(self.design)
        for name, old in self.original.by_id.items():
            if name not in after.flow_m3h or name not in self.before.flow_m3h:
                continue
            part = self.tags.by_id[name].part
            tie_to_duty(
                old.part, part, stated[name], self.before.flow_m3h[name], after.flow_m3h[name], self.notices
            )
            inherited = after.section.get(self.ducts.after.get(name) or "", {})
            if not old.part.keys() & set(SECTION) and _is_same_section(part, inherited):
                for key in SECTION:
                    part.pop(key, None)

    def _keep_sections_beyond(self, entry: Entry, found: Found) -> None:
        """The size of a box's inlet does not resize the ducts that took their section from it."""
        if found.kind == "vav" and not entry.is_literal and found not in self.added:
            for follower in map(self.tags.by_id.__getitem__, self.ducts.followers(found.id)):
                if not follower.part.keys() & set(SECTION):
                    follower.part |= self.before.section.get(follower.id, {})

    def _say_if_overridden(self, found: Found) -> None:
        old = self.original.by_id[found.id].part if found.id in self.original.by_id else found.part
        for case in items(self.design, "cases"):
            own = (
                case["set"].get(found.id)
                if isinstance(case, dict) and isinstance(case.get("set"), dict)
                else None
            )
            if isinstance(own, dict) and any(old.get(name) != found.part.get(name) for name in own):
                message = Message(
                    "The case {case} has its own values for what changes in these parts, and keeps them.",
                    case=case.get("name") or case.get("id"),
                )
                self.notices.add("case-overrides", message, found.id)


def _is_same_section(part: Json, section: Json) -> bool:
    own = {key: part[key] for key in SECTION if key in part}
    return own.keys() == section.keys() and all(abs(own[key] / section[key] - 1) < 0.005 for key in own)

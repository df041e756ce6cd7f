"""Changing who follows whom in the duct trees."""

from collections import defaultdict
from collections.abc import Iterator

from ductnoise.engine.read.walk import items
from ductnoise.files.ifc import Notices
from ductnoise.files.merging._entry import Json
from ductnoise.files.merging._tags import Found, Tags
from ductnoise.i18n import Message

ENDS = ("terminal", "offtake")


class Ducts:
    """Holds each element's place apart from the design, where an element's `after` may depend on its order."""

    def __init__(self, design: Json, tags: Tags, notices: Notices) -> None:
        self._design, self._tags, self._notices = design, tags, notices
        self.after: dict[str, str | None] = {}
        self._followers: dict[str | None, dict[str, None]] = defaultdict(dict)
        self._stated: set[str] = set()  # elements that write their `after` even if the order says it
        self._changed: dict[int, Json] = {}  # the systems to write
        for system in items(design, "systems"):
            before = None
            for element in items(system, "elements"):
                if isinstance(name := element.get("id"), str) and tags.by_id[name].part is element:
                    stated = element.get("after")
                    self._link(name, stated if isinstance(stated, str) else before)
                    self._stated |= {name} if isinstance(stated, str) else set()
                    before = name

    def _link(self, name: str, upstream: str | None) -> None:
        self._followers[self.after.get(name)].pop(name, None)
        self.after[name] = upstream
        self._followers[upstream][name] = None

    def followers(self, name: str) -> list[str]:
        return list(self._followers[name])

    def upstream(self, name: str) -> Iterator[str]:
        """Nearest first. A draft may hold a loop."""
        seen = {name}
        while (above := self.after.get(name)) is not None and above not in seen:
            seen.add(name := above)
            yield name

    def ends_beyond(self, name: str) -> list[Found]:
        reached = {name: None}
        waiting = [name]
        while waiting:
            fresh = [each for each in self._followers[waiting.pop()] if each not in reached]
            reached |= dict.fromkeys(fresh)
            waiting += fresh
        return [self._tags.by_id[each] for each in reached if self._tags.by_id[each].kind in ENDS]

    def put(self, found: Found, system: Json, upstream: str | None, *, is_stated: bool = False) -> None:
        """Place a new element, or move one."""
        if found.system is not system:
            self._take_out(found)
            system.setdefault("elements", []).append(found.part)
            found.system = system
        self._changed[id(system)] = system
        self._link(found.id, upstream)
        self._stated |= {found.id} if is_stated else set()

    def _take_out(self, found: Found) -> None:
        if found.system is not None:
            found.system["elements"] = [each for each in found.system["elements"] if each is not found.part]
            self._changed[id(found.system)] = found.system

    def remove(self, found: Found) -> None:
        """What followed it follows the one that was before it."""
        for follower in self.followers(found.id):
            self._link(follower, self.after[found.id])
        self._followers[self.after.pop(found.id)].pop(found.id, None)
        self._take_out(found)

    def new_branch(self, system: Json, upstream: str | None, tag: str) -> str:
        branch = Found("elements", {"id": self._tags.free_id(tag), "kind": "branch"})
        self._tags.add(branch)
        self.put(branch, system, upstream)
        return branch.id

    def leg_from(self, upstream: Found) -> str:
        """What one more leg beyond an element comes after: the next branch, which is made if there is none."""
        name, passed = upstream.id, set()
        while self._tags.by_id[name].kind not in ("branch", *ENDS) and name not in passed:
            if not (followers := self.followers(name)):
                return (
                    name
                    if name == upstream.id
                    else self.new_branch(upstream.system or {}, name, f"{upstream.id}-BR")
                )
            passed.add(name)
            name = followers[0]
        if self._tags.by_id[name].kind == "branch" or name == upstream.id:
            return name
        # Without a branch the run leads to one end, and we do not know where the new leg leaves it.
        assert upstream.system is not None
        followers, branch = (
            self.followers(upstream.id),
            self.new_branch(upstream.system, upstream.id, f"{upstream.id}-BR"),
        )
        for follower in followers:
            self._link(follower, branch)
        self._notices.add("branch-added", Message("A branch was added for the new parts."), branch)
        return branch

    def write(self) -> None:
        for system in self._changed.values():
            before = None
            roots_first = sorted(
                system.get("elements", []), key=lambda e: self.after.get(str(e.get("id")), "") is not None
            )
            system["elements"] = roots_first  # only the first element can follow nothing
            for element in roots_first:
                if (name := str(element.get("id"))) not in self.after:
                    continue
                if (upstream := self.after[name]) is None or (
                    upstream == before and name not in self._stated
                ):
                    element.pop("after", None)
                else:
                    element["after"] = upstream
                before = name

"""The fields in which two versions of one part differ."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ductnoise.files.citations import cited_in
from ductnoise.web.language import current_language
from projects.revisions import rating_tables

CATALOG_LINKS = {"catalog", "lagging_catalog"}
_MOST_RATINGS_LISTED = 6  # with more, a table is one difference

Record = dict[str, Any]


class Difference(NamedTuple):
    path: tuple[str, ...]  # keys, in which an item of a list is named by its id or its number
    before: Any
    after: Any
    row: Record | None = None  # of a rating table, if the path leads through one


def differences(old: Any, new: Any, path: tuple[str, ...] = ()) -> Iterator[Difference]:
    if old == new:
        return
    if path and path[-1] in CATALOG_LINKS:
        # The copied values are listed; of the link, only its name and its data sheet matter.
        names = [_link_text(link) for link in (old, new)]
        if names[0] != names[1]:
            yield Difference(path, names[0], names[1])
        return
    was, now = _members(old), _members(new)
    if not (was or now) or (was is None and old not in (None, [])) or (now is None and new not in (None, [])):
        yield Difference(path, old, new)
    elif path[-1:] == ("ratings",) and not any(isinstance(each, dict) for each in (old, new)):
        yield from _rating_differences(old, new, path)
    else:
        was, now = was or {}, now or {}
        for key in dict.fromkeys([*now, *was]):
            yield from differences(was.get(key), now.get(key), (*path, key))


def _link_text(link: Any) -> Any:
    name, cited = link.get("name") if isinstance(link, dict) else link, cited_in(link, current_language())
    return f"{name or ''} ({cited})".strip() if cited else name


def _members(value: Any) -> Record | None:
    """The named members of an object or of a list of objects; None for a value that is shown whole."""
    if isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
        keys = [str(item.get("id", number)) for number, item in enumerate(value, 1)]
        unique = keys if len(set(keys)) == len(keys) else map(str, range(1, len(keys) + 1))
        return dict(zip(unique, value, strict=True))
    return value if isinstance(value, dict) else None


def _rating_differences(
    old: list[Record] | None, new: list[Record] | None, path: tuple[str, ...]
) -> list[Difference]:
    """Rows are matched by their duty, so a table that was only sorted has not changed."""
    was, now = rating_tables.by_duty(old or []), rating_tables.by_duty(new or [])
    found = [
        difference._replace(row=row)
        for number, (duty, row) in enumerate(now.items(), 1)
        for difference in differences(was.get(duty), row, (*path, str(number)))
    ]
    is_brief = was.keys() == now.keys() and len(found) <= _MOST_RATINGS_LISTED
    return found if is_brief else [Difference(path, old, new)]

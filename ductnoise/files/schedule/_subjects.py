"""What a table lists, and which of its columns holds the tags."""

import re
from collections import Counter

from ductnoise.files._grid import fold
from ductnoise.files._units import unit_in
from ductnoise.files.design_workbook import (
    field_key,
    synonyms,
)
from ductnoise.files.merging import Found, Tags
from ductnoise.files.schedule import _words
from ductnoise.files.schedule._tables import Table
from ductnoise.files.schedule._words import RULES, SUBJECTS, bare

IGNORE = "ignore"
_SUBJECT_OF_KIND = {subject.kind: name for name, subject in SUBJECTS.items()}


def kind_named(text: str) -> str | None:
    return str(synonyms("elements", "kind").get(fold(text).rstrip("."), "")) or None


def _readings(levels: tuple[str, ...]) -> list[str]:
    return [bare(" ".join(levels)), bare(levels[-1])] if levels else []


def _first(table: Table, pattern: re.Pattern[str]) -> int | None:
    fits = (i for i, levels in enumerate(table.headings) if any(map(pattern.fullmatch, _readings(levels))))
    return next(fits, None)


def tag_column(table: Table, tags: Tags) -> int | None:
    def known(index: int) -> int:
        return len({text for text in table.texts(index) if tags.find(text)})

    ranked = []
    for index, levels in enumerate(table.headings):
        ranks = [rank for words in _readings(levels) if (rank := _words.tag_rank(words)) is not None]
        names_a_room = _words.ROOM_NUMBER.fullmatch(bare(" ".join(levels)))
        if ranks and not names_a_room and not all(map(kind_named, table.texts(index))):
            ranked.append((min(ranks), -known(index), index))
    rank, matches, best = min(ranked, default=(len(_words.TAG_HEADINGS), 0, None))
    if rank < len(_words.TAG_HEADINGS) - 1 or matches:
        return best
    # A bare "No." may only count the rows.
    if _describes_rooms(table):
        if (numbered := _first(table, _words.ROOM_NUMBER)) is not None:
            return numbered
        named = _first(table, _words.ROOM_NAME)
        if named is not None and (best is None or known(named)):
            return named
    unnamed = [
        i for i, levels in enumerate(table.headings) if _words.rule_for(levels, "ducts") is None or i == 0
    ]
    found = max(unnamed, key=known, default=None)
    return found if found is not None and known(found) else best


def _describes_rooms(table: Table) -> bool:
    rules = (_words.rule_for(levels, "rooms") for levels in table.headings)
    uses = {RULES[rule].use for rule in rules if rule is not None}
    return bool(uses & {"area", "height_m", "criterion", "reverberation_s"}) or _titled(table) == "rooms"


def _titled(table: Table) -> str | None:
    for text in map(bare, (table.title, table.sheet.name)):
        found = [name for name, subject in SUBJECTS.items() if re.search(subject.words, text)]
        last = [
            name for name in found if re.search(f"({SUBJECTS[name].words}) ?({_words.TITLE.pattern})", text)
        ]
        if found:
            return "rooms" if last == ["rooms"] else found[0]
    return None


def subject_of(table: Table, tag_index: int | None, tags: Tags) -> str:
    rules = [_words.rule_for(levels, "ducts") for levels in table.headings]
    uses = {RULES[rule].use: index for index, rule in enumerate(rules) if rule is not None}
    kinds = set(map(kind_named, table.texts(uses["kind"]))) if "kind" in uses else set()
    keys = [key for levels in table.headings for text in levels if (key := field_key(text))]
    if kinds & {"duct", "flex", "elbow", "branch"}:
        return "ducts"
    if tag_index is None:
        return "ducts" if len(uses) + len(keys) >= 3 else IGNORE
    texts, heading = table.texts(tag_index), bare(" ".join(table.headings[tag_index]))
    if _words.ROOM_NUMBER.fullmatch(heading) or _words.ROOM_NAME.fullmatch(heading):
        return "rooms"
    matched = {_listed_as(found) for text in texts for found in tags.find(text)[:1]}
    titled = _titled(table)
    if len(matched) == 1 and (titled is None or titled in matched or "rooms" not in {*matched, titled}):
        return matched.pop()
    if titled:
        return titled
    if matched or (kinds and None not in kinds):
        return "ducts"
    prefixes = Counter(match[0] for text in texts if (match := re.match("[a-z]+", fold(text))))
    prefix = prefixes.most_common(1)[0][0] if prefixes else ""
    for name, subject in SUBJECTS.items():
        if re.search(subject.words, heading) or re.fullmatch(subject.prefixes, prefix):
            return name
    sections = uses.keys() & {"size", "diameter_mm", "lining_mm", "after"}
    if not sections and "length_m" not in uses and "flow_m3h" in uses:
        return "terminals"
    if not sections and not kinds and _is_room_list(table):
        return "rooms"
    return "ducts" if uses.keys() - {"name"} or keys else IGNORE


def _listed_as(found: Found) -> str:
    if found.collection == "rooms":
        return "rooms"
    return _SUBJECT_OF_KIND.get(
        found.kind or "", "air_handlers" if found.collection == "sources" else "ducts"
    )


def _is_room_list(table: Table) -> bool:
    """Lengths, widths and heights alone may be those of ducts, but a duct's sides are not in metres or feet."""
    for levels in table.headings:
        rule = _words.rule_for(levels, "rooms")
        use = "" if rule is None else RULES[rule].use
        in_room_units = unit_in(" ".join(levels), like="m") in ("m", "ft")
        if use in ("area", "criterion", "reverberation_s") or (use == "height_m" and in_room_units):
            return True
    return False

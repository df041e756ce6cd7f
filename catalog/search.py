"""Finding entries."""

import unicodedata
import uuid
from collections.abc import Iterable
from contextlib import suppress
from functools import reduce
from operator import or_

from django.db.models import F, Q, QuerySet

from catalog.models import KINDS, Entry
from ductnoise.accounts.models import Team
from ductnoise.web.language import current_language, current_units

_NAMES = ("name", "name_ja", "manufacturer")
_MAX_WORDS = 12
_IDS_PER_QUERY = 500


def matching(entries: QuerySet[Entry], words: str) -> QuerySet[Entry]:
    """Those that hold every word, whether it is typed at full or at half width."""
    # In US units, a built-in entry is shown under another title than is stored.
    built_in = entries.filter(team=None) if words.strip() and current_units() == "us" else []
    titles = {entry.id: entry.title(current_language()).casefold() for entry in built_in}
    for word in words.split()[:_MAX_WORDS]:
        as_shown = Q(id__in=[key for key, title in titles.items() if word.casefold() in title])
        # Built-in entries share their table's source and note, so a word found there would match them all.
        described = Q(team__isnull=False) & _holding(word, ("source", "note"))
        entries = entries.filter(_holding(word, _NAMES) | described | as_shown)
    return entries


def _holding(word: str, names: Iterable[str]) -> Q:
    spellings = {word, unicodedata.normalize("NFKC", word)}
    return reduce(or_, (Q(**{f"{name}__icontains": each}) for name in names for each in spellings))


def ordered(entries: QuerySet[Entry], by: str = "") -> QuerySet[Entry]:
    """By a field (descending after a minus); then the firm's own by name, then built-ins as tabulated."""
    first = []
    if by:
        column = F(by.lstrip("-"))
        first = [column.desc(nulls_last=True) if by.startswith("-") else column.asc(nulls_last=True)]
    return entries.order_by(*first, "position", "manufacturer", "name", "id")


def entries_by_id(team: Team, ids: Iterable[object]) -> dict[str, Entry]:
    """The entries of any kind that the firm can see. Whatever is not an entry's id is passed over."""
    wanted = set()
    for each in ids:
        with suppress(ValueError):
            wanted.add(uuid.UUID(str(each)))
    keys = list(wanted)
    return {
        str(entry.id): entry
        for start in range(0, len(keys), _IDS_PER_QUERY)
        for model in KINDS.values()
        for entry in model.visible_to(team).filter(id__in=keys[start : start + _IDS_PER_QUERY])
    }

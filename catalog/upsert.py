"""Adding and updating many of a firm's entries at once."""

import copy
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any, Literal, NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.fields import TEST_POINT_LIMITS, plain
from catalog.matching import Row, match_rows
from catalog.merging import lay_over
from catalog.models import KINDS, Entry, PastValues
from ductnoise.accounts.models import Team

_NOT_FROM_USERS = {"id", "team", "key", "position", "name_ja", "updated_at", "imported", "data_sheet"}


@dataclass(frozen=True)
class Outcome:
    """What an import makes of one row."""

    entry: Entry
    stored: Entry | None  # the entry before the import
    given: dict[str, Any]

    @cached_property
    def change(self) -> Literal["created", "updated", "unchanged"]:
        if self.stored is None:
            return "created"
        pairs = (
            (getattr(self.stored, name), getattr(self.entry, name)) for name in self.entry.writable_names()
        )
        return "unchanged" if all(old == new or plain(old) == plain(new) for old, new in pairs) else "updated"


class Upserted(NamedTuple):
    created: int
    updated: int
    unchanged: int

    @classmethod
    def of(cls, outcomes: list[Outcome]) -> "Upserted":
        counts = Counter[str](outcome.change for outcome in outcomes)
        return cls(*(counts[change] for change in cls._fields))


class CatalogError(ValueError):
    """Rows that cannot be stored. `faults` lists (row index, field, message)."""

    def __init__(self, faults: list[tuple[int, str, str]]) -> None:
        super().__init__(" ".join(f"{row + 1} {field}: {message}" for row, field, message in faults[:5]))
        self.faults = faults


def faults_of(entry: Entry) -> Iterator[tuple[str, str]]:
    """Every (field, message) that keeps an entry from being stored. It makes no query."""
    try:
        for field in entry._meta.fields:
            value = getattr(entry, field.attname)
            if value in ("", [], {}) and field.null:  # Django would store these without validating them
                setattr(entry, field.attname, None)
            elif value is None and field.blank and not field.null:
                setattr(entry, field.attname, field.get_default())
        entry.clean_fields(exclude=_NOT_FROM_USERS)
        entry.clean()
    except ValidationError as error:
        yield from ((name, text) for name, texts in error.message_dict.items() for text in texts)


def store(model: type[Entry], entries: list[Entry]) -> None:
    """Insert entries, or overwrite those with the same id."""
    names = [field.name for field in model._meta.fields if not field.primary_key]
    model.objects.bulk_create(
        entries, batch_size=500, update_conflicts=True, unique_fields=["id"], update_fields=names
    )


def upsert_entries(
    team: Team, kind: str, rows: Iterable[Mapping[str, Any]], *, dry_run: bool = False
) -> Upserted:
    """`import_rows` for rows that are only an entry's fields.

    A silencer tested once may give its test point's fields directly, with `face_velocity_m_s` for the velocity.
    """
    given = [Row(_with_test_point(row) if kind == "silencer" else dict(row)) for row in rows]
    return Upserted.of(import_rows(team, kind, given, dry_run=dry_run))


def import_rows(
    team: Team, kind: str, rows: list[Row], *, usual_source: str = "", dry_run: bool = False
) -> list[Outcome]:
    """Store every row or none. A row that matches one of the firm's entries is merged into it."""
    model = KINDS[kind]
    names = set(model.writable_names())
    faults = [
        (index, name, _("Entries of this kind have no such field."))
        for index, row in enumerate(rows)
        for name in row.values.keys() - names
    ]
    rows = [_tidied(row, names) for row in rows]
    seen: dict[tuple[str, str], int] = {}
    outcomes = []
    with transaction.atomic():
        lock_catalog(team)
        for index, (row, stored) in enumerate(match_rows(rows, list(model.objects.filter(team=team)))):
            if seen.setdefault(row.identity, index) != index:
                faults.append((index, "name", _("An earlier row has the same name.")))
            entry = copy.copy(stored) if stored else model(team=team)
            given = lay_over(entry, row, usual_source)
            faults += [(index, *fault) for fault in faults_of(entry)]
            entry.imported = _record(entry, stored, rows[index], given)
            outcomes.append(Outcome(entry, stored, given))
        if faults:
            raise CatalogError(faults)
        if not dry_run:
            _store_outcomes(model, outcomes)
    return outcomes


def _tidied(row: Row, names: set[str]) -> Row:
    identity = {name: str(row.values.get(name) or "").strip() for name in ("manufacturer", "name")}
    return replace(row, values={name: v for name, v in row.values.items() if name in names} | identity)


def _record(entry: Entry, stored: Entry | None, row: Row, given: dict[str, Any]) -> dict[str, Any]:
    """What this and earlier tables gave. `name` is the last that an import gave, and not one typed since."""
    earlier = entry.imported or {}
    name = earlier.get("name", entry.name) if stored and stored.name == entry.name else entry.name
    return earlier | given | {"manufacturer": row.identity[0], "name": name, "si_name": row.known_as}


def _store_outcomes(model: type[Entry], outcomes: list[Outcome]) -> None:
    now, written, past = timezone.now(), [], []
    for outcome in outcomes:
        entry, stored = outcome.entry, outcome.stored
        if outcome.change != "unchanged":
            entry.updated_at = now
            past += [stored] if stored and stored.digest != entry.digest else []
        is_recorded = stored and (stored.imported, stored.data_sheet) == (entry.imported, entry.data_sheet)
        if outcome.change != "unchanged" or not is_recorded:
            written.append(entry)
    PastValues.keep(past)
    store(model, written)


def copy_entry(entry: Entry, team: Team, language: str) -> Entry:
    """The firm's own copy, under a name that is free."""
    model = type(entry)
    values = {name: getattr(entry, name) for name in model.writable_names()} | entry.texts(language)
    stem = (entry.title(language) if entry.built_in else entry.name)[:180]
    with transaction.atomic():
        lock_catalog(team)
        taken = set(model.objects.filter(team=team, name__startswith=stem).values_list("name", flat=True))
        names = (_("%(name)s (copy %(number)d)") % {"name": stem, "number": number} for number in count(1))
        values["name"] = next(name for name in names if name not in taken)
        return model.objects.create(team=team, data_sheet=entry.data_sheet, **values)


def lock_catalog(team: Team) -> None:
    """Until the transaction ends. Two requests at once would create one name twice, or undo each other."""
    Team.objects.select_for_update().only("id").get(pk=team.pk)


def _with_test_point(given: Mapping[str, Any]) -> dict[str, Any]:
    row = dict(given)
    if row.get("attenuation_db") and not row.get("test_points"):
        row["velocity_m_s"] = row.pop("face_velocity_m_s", None)
        row["test_points"] = [plain({name: row.pop(name, None) for name in TEST_POINT_LIMITS})]
    return row

"""What every kind of entry has. An entry without a firm is built in."""

import hashlib
import json
import uuid
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, Self

from django.core.exceptions import ValidationError
from django.core.validators import ProhibitNullCharactersValidator
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.fields import plain, quantity
from catalog.ratings import is_table
from catalog.wording import in_current_units
from ductnoise.accounts.models import Team
from ductnoise.i18n import translate

_TEXT = [ProhibitNullCharactersValidator()]
Complaints = Iterator[tuple[str, str]]


def _digest(values: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(plain(values), sort_keys=True).encode()).hexdigest()[:16]


class Entry(models.Model):
    """What every kind has. The fields that a subclass adds are the entry's values."""

    kind: ClassVar[str]

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    team = models.ForeignKey(Team, models.CASCADE, null=True, related_name="+", verbose_name=_("Firm"))
    key = models.CharField(max_length=100, blank=True, editable=False)  # a built-in's row in its data file
    position = models.PositiveIntegerField(default=0, editable=False)  # a built-in's place in the list
    name = models.CharField(_("Name"), max_length=200, validators=_TEXT)
    name_ja = models.CharField(max_length=200, blank=True, editable=False)
    manufacturer = models.CharField(_("Manufacturer"), max_length=200, blank=True, validators=_TEXT)
    source = models.CharField(
        _("Source of the data"),
        max_length=500,
        validators=_TEXT,
        help_text=_("The catalogue, test report or file that a checker can look it up in."),
    )
    note = models.CharField(_("Note"), max_length=2000, blank=True, validators=_TEXT)
    estimate = models.BooleanField(_("An estimate, not tested data"), default=False)
    updated_at = models.DateTimeField(default=timezone.now, editable=False)
    # What the table gave at the last import, by which the next one knows what was changed by hand.
    imported = models.JSONField(null=True, blank=True, editable=False)
    # The file that the figures were imported from, as the design file cites it: file, file_name and pages.
    data_sheet = models.JSONField(null=True, blank=True, editable=False)

    objects: ClassVar[models.Manager[Self]] = models.Manager()

    class Meta:
        abstract = True
        constraints = [
            models.UniqueConstraint(
                fields=["team", "manufacturer", "name"], name="%(app_label)s_%(class)s_unique_name"
            )
        ]

    def __str__(self) -> str:
        return self.title("en")

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.updated_at = timezone.now()
        stored = None if self._state.adding else type(self).objects.filter(pk=self.pk).first()
        if stored and stored.digest != self.digest:
            PastValues.keep([stored])
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        PastValues.objects.filter(entry=self.id).delete()
        return super().delete(*args, **kwargs)

    @classmethod
    def value_names(cls) -> list[str]:
        return [field.name for field in cls._meta.fields[len(Entry._meta.fields) :]]

    @classmethod
    def writable_names(cls) -> list[str]:
        return ["name", "manufacturer", "source", "note", "estimate", *cls.value_names()]

    @classmethod
    def visible_to(cls, team: Team) -> "models.QuerySet[Self]":
        return cls.objects.filter(Q(team=None) | Q(team=team))

    @property
    def built_in(self) -> bool:
        return self.team_id is None

    @property
    def digest(self) -> str:
        """Changes when a value does, and not with a name or a note."""
        return _digest({name: getattr(self, name) for name in self.value_names()})

    @property
    def etag(self) -> str:
        """Changes with anything that a user can write."""
        return f'"{_digest(self.written_values())}"'

    def written_values(self) -> dict[str, Any]:
        return {name: plain(getattr(self, name)) for name in self.writable_names()}

    def as_it_was(self, digest: str) -> Self | None:
        """The entry with the values that had a digest, if they are known."""
        if digest == self.digest:
            return self
        past = PastValues.objects.filter(entry=self.id, digest=digest).first() if digest.isalnum() else None
        return type(self)(team_id=self.team_id, **self.written_values() | past.values) if past else None

    def title(self, language: str) -> str:
        name = self.name_ja if language == "ja" and self.name_ja else self.name
        return in_current_units(name) if self.built_in else f"{self.manufacturer} {name}".strip()

    def texts(self, language: str) -> dict[str, str]:
        """The source and the note. A built-in's are translated; a firm's stay as it wrote them."""
        if not self.built_in:
            return {"source": self.source, "note": self.note}
        note = in_current_units(translate(self.note, language))
        return {"source": translate(self.source, language), "note": note}

    def clean(self) -> None:
        if (ratings := getattr(self, "ratings", None)) is not None and not is_table(ratings):
            return  # the field's own check refuses it, and the admin cleans an entry all the same
        if complaints := dict(self.complaints()):
            raise ValidationError(complaints)

    def complaints(self) -> Complaints:
        """Values that contradict each other, as (field, message)."""
        return iter(())

    def _one_of(self, *names: str) -> Complaints:
        if not any(getattr(self, name) for name in names):
            yield names[0], gettext("Give at least one spectrum.")

    def _not_with_ratings(self, *names: str) -> Complaints:
        for name in names:
            if getattr(self, name):
                yield name, gettext("The ratings take the place of this. Clear one or the other.")

    def _together(self, *names: str) -> Complaints:
        absent = [name for name in names if getattr(self, name) is None]
        for name in absent if len(absent) < len(names) else ():
            yield name, gettext("This is needed with the values given beside it.")


class PastValues(models.Model):
    """An entry's values before they changed. They show which of a copy's differences are the engineer's edits."""

    team = models.ForeignKey(Team, models.CASCADE, null=True, related_name="+")
    entry = models.UUIDField()
    digest = models.CharField(max_length=16)
    values = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["entry", "digest"], name="catalog_past_values_once")]

    def __str__(self) -> str:
        return f"{self.entry} {self.digest}"

    @classmethod
    def keep(cls, entries: Iterable[Entry]) -> None:
        rows = [
            cls(
                team_id=entry.team_id,
                entry=entry.id,
                digest=entry.digest,
                values={name: getattr(entry, name) for name in entry.value_names()},
            )
            for entry in entries
        ]
        PastValues.objects.bulk_create(rows, batch_size=500, ignore_conflicts=True)


class SizedEntry(Entry):
    width_mm = quantity(_("Width"), 10, 20_000, "mm")
    height_mm = quantity(_("Height"), 10, 20_000, "mm")
    diameter_mm = quantity(_("Diameter"), 10, 20_000, "mm")

    class Meta(Entry.Meta):
        abstract = True

    def complaints(self) -> Complaints:
        yield from self._together("width_mm", "height_mm")
        if self.diameter_mm and self.width_mm:
            yield "diameter_mm", gettext("Give a diameter, or a width and a height, but not both.")

"""What has been issued. A revision answers from what it stored and never calls the engine."""

import json
import zlib
from collections.abc import Iterator
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ductnoise.accounts.models import User
from projects.models.fields import to_json
from projects.models.network import Project


class Revision(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="revisions")
    letter = models.CharField(_("Revision"), max_length=8)
    purpose = models.CharField(_("Purpose"), max_length=200)
    prepared_by = models.CharField(_("Prepared by"), max_length=150)
    checked_by = models.CharField(_("Checked by"), max_length=150, blank=True)
    issued_at = models.DateTimeField(default=timezone.now)
    issued_on = models.DateField()  # in the firm's time zone of that day
    issued_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    engine_version = models.CharField(max_length=50)
    draft_version = models.PositiveIntegerField()
    # Its `Tally`, for the lists that do not open its records.
    rated_count = models.PositiveIntegerField()
    failing_count = models.PositiveIntegerField()
    silent_count = models.PositiveIntegerField(default=0)
    # The form of its snapshots.
    records_version = models.PositiveSmallIntegerField(default=1, editable=False)
    project_name = models.CharField(max_length=200)
    project_number = models.CharField(max_length=50, blank=True)
    client = models.CharField(max_length=200, blank=True)
    firm_name = models.CharField(max_length=200)
    letterhead = models.TextField(blank=True)
    logo = models.BinaryField(blank=True, default=b"")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "letter"], name="revision_letter")]

    def __str__(self) -> str:
        return f"{self.project_name} {self.letter}"

    def save(self, *args: Any, **options: Any) -> None:
        if not self._state.adding:
            raise ValueError("An issued revision never changes.")
        super().save(*args, **options)

    def get_absolute_url(self) -> str:
        return reverse("revisions:detail", args=[self.project_id, self.pk])

    def stored(self, kind: str, language: str = "", receiver: str = "") -> Any:
        """One snapshot's content, or None."""
        snapshot = self.snapshots.filter(kind=kind, language=language, receiver=receiver).first()
        return snapshot.value if snapshot else None

    @property
    def design(self) -> dict[str, Any]:
        return dict(self.stored("design"))

    def to_dict(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        return dict(self.stored("result", language))

    def analysis(
        self, receiver: str | None = None, language: str = "en", units: str = "si"
    ) -> dict[str, Any]:
        detail = self.stored("detail", language, receiver) if receiver else None
        return {**self.stored("analysis", language), "detail": detail}

    def verdict(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        """The `receivers` and `findings` of its analysis."""
        return self.analysis(None, language, units)

    def detail(self, receiver: str, language: str = "en", units: str = "si") -> dict[str, Any] | None:
        """One receiver in full, with a sheet that refers to no other."""
        detail: dict[str, Any] | None = self.stored("detail", language, receiver)
        return detail

    def details(self, language: str = "en", units: str = "si") -> Iterator[dict[str, Any]]:
        """Every receiver in full, as for one document: a later sheet refers to the rows of an earlier one."""
        return (
            each.value for each in self.snapshots.filter(kind="document", language=language).order_by("pk")
        )

    def particulars(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        """What its submittal needs beyond the results."""
        return dict(self.stored("submittal", language))

    def level_map(self, room: str) -> dict[str, Any] | None:
        level_map: dict[str, Any] | None = self.stored("level_map", receiver=room)
        return level_map


class Snapshot(models.Model):
    """One answer of the engine, as compressed JSON."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="snapshots", db_index=False)
    kind = models.CharField(max_length=16)
    language = models.CharField(max_length=8, blank=True)
    receiver = models.TextField(blank=True)
    content = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["revision", "kind", "language", "receiver"], name="snapshot_key")
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.language} {self.receiver}"

    @property
    def value(self) -> Any:
        return json.loads(zlib.decompress(self.content))

    @classmethod
    def of(cls, kind: str, value: Any, language: str = "", receiver: str = "") -> "Snapshot":
        content = zlib.compress(to_json(value).encode(), 3)
        return cls(kind=kind, language=language, receiver=receiver, content=content)

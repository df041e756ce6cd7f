"""What has been issued. A revision answers from what it stored and is never calculated again."""

import json
import zlib
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from pydantic_core import to_json

from ductnoise.accounts.models import User
from projects.models.network import Project

if TYPE_CHECKING:
    from ductnoise.engine.report.records import Records
    from projects.revisions.first_version import WordedReport
    from projects.revisions.snapshots import StoredReport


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
    # The form of its snapshots; see `projects.revisions.snapshots`.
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

    def stored(self, kind: str, receiver: str = "", language: str = "") -> Any:
        """One snapshot's content, or None."""
        found = self.snapshots.filter(kind=kind, language=language, receiver=receiver)[:1]
        return found[0].value if found else None

    @property
    def design(self) -> dict[str, Any]:
        return dict(self.stored("design"))

    @cached_property
    def _report(self) -> "StoredReport | WordedReport":
        from projects.revisions.snapshots import report_of  # late, so that management commands start quickly

        return report_of(self)

    @property
    def records(self) -> "Records | None":
        """Not yet worded. A revision of 0.1.0 has none."""
        return getattr(self._report, "records", None)

    # These answer as the engine's `Result` did when it was issued.

    def to_dict(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        return self._report.to_dict(language, units)

    def analysis(
        self, receiver: str | None = None, language: str = "en", units: str = "si"
    ) -> dict[str, Any]:
        return self._report.analysis(receiver, language, units)

    def verdict(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        return self._report.verdict(language, units)

    def detail(
        self, receiver: str, language: str = "en", units: str = "si", *, case: str | None = None
    ) -> dict[str, Any]:
        return self._report.detail(receiver, language, units, case=case)

    def details(
        self, language: str = "en", units: str = "si", *, all_cases: bool = False
    ) -> Iterator[dict[str, Any]]:
        return self._report.details(language, units, all_cases=all_cases)

    @property
    def has_all_sheets(self) -> bool:
        """Whether it kept the sheets of the cases that do not govern. A large revision does not."""
        return self._report.has_all_sheets()

    def treatment(self, language: str = "en", units: str = "si") -> dict[str, Any] | None:
        """Its measures and the levels without them; None if it was issued before those were worked out."""
        return self._report.treatment(language, units)

    def uncertainty(self, language: str = "en", units: str = "si") -> dict[str, Any] | None:
        """How sure its results are; None unless its design asked for that to be reported."""
        found: dict[str, Any] | None = self._report.extra("uncertainty", language, units)
        return found

    def level_map(self, room: str) -> dict[str, Any] | None:
        return self._report.level_map(room)

    def particulars(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        """With the statement of method that it was calculated by."""
        return self._report.particulars(language, units)


class Snapshot(models.Model):
    """A row of a revision's records, as compressed JSON. Only those of the first version have a language."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="snapshots", db_index=False)
    kind = models.CharField(max_length=16)
    language = models.CharField(max_length=8, blank=True)
    receiver = models.TextField(blank=True)  # or whatever else tells the rows of one kind apart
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
        # The standard library's encoder takes several times as long over so many numbers.
        content = zlib.compress(to_json(value, inf_nan_mode="null"), 3)
        return cls(kind=kind, language=language, receiver=receiver, content=content)

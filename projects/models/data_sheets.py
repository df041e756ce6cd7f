"""Makers' data sheets. An entry or a part names one by its SHA-256."""

from django.db import models
from django.utils import timezone

from ductnoise.accounts.models import Team
from projects.models.network import Project


class _WithoutFiles(models.Manager["DataSheet"]):
    def get_queryset(self) -> models.QuerySet["DataSheet"]:
        return super().get_queryset().defer("content")


class DataSheet(models.Model):
    """A firm has each file once. `projects.data_sheets.store` says for how long."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="data_sheets", db_index=False)
    digest = models.CharField(max_length=64)
    projects = models.ManyToManyField(Project, related_name="data_sheets")
    file_name = models.CharField(max_length=255)
    is_pdf = models.BooleanField()
    used_at = models.DateTimeField(default=timezone.now)
    content = models.BinaryField()  # last, because SQLite reads through a long value to reach the next column

    objects = _WithoutFiles()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["team", "digest"], name="data_sheet_digest")]

    def __str__(self) -> str:
        return self.file_name

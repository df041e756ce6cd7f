"""The drawing that lies under a site plan."""

from django.db import models

from projects.models.drawings import Drawing  # noqa: F401
from projects.models.network import Project


class SiteDrawing(models.Model):
    """A design names it by its digest, in `site.drawing.file`. A replaced one stays, for undo and history."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="site_drawings", db_index=False)
    digest = models.CharField(max_length=64)
    png = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "digest"], name="site_drawing_digest")]

    def __str__(self) -> str:
        return self.digest

"""The engineer's drawings, and the picture under a site plan. A design names each by its SHA-256."""

from django.db import models
from django.utils import timezone

from ductnoise.accounts.models import Team
from projects.models.fields import ExactJSONField
from projects.models.network import Project
from projects.models.revisions import Revision


class _WithoutFiles(models.Manager["Drawing"]):
    def get_queryset(self) -> models.QuerySet["Drawing"]:
        return super().get_queryset().defer("pdf", "content")


class Drawing(models.Model):
    """A firm has each file once. It is kept while a project or a revision holds it; see `projects.plans.store`."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="drawings", db_index=False)
    digest = models.CharField(max_length=64)
    projects = models.ManyToManyField(Project, related_name="drawings")
    revisions = models.ManyToManyField(Revision, related_name="drawings")
    file_name = models.CharField(max_length=255, blank=True)
    kind = models.CharField(max_length=8)
    is_site_picture = models.BooleanField(default=False)  # a PNG that we encoded ourselves
    uploaded_at = models.DateTimeField(default=timezone.now)
    page_count = models.PositiveIntegerField(default=0)  # 0 until it has been read
    sizes = ExactJSONField(default=list, editable=False)
    # Last, because SQLite reads through a long value to reach the columns after it.
    pdf = models.BinaryField(default=b"")  # of a DXF or an image
    content = models.BinaryField()

    objects = _WithoutFiles()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["team", "digest"], name="drawing_digest")]

    def __str__(self) -> str:
        return self.file_name or self.digest


class KeptPage(models.Model):
    """A page's text, scales and lines, as `ductnoise.files.plans` read them."""

    drawing = models.ForeignKey(Drawing, models.CASCADE, related_name="pages", db_index=False)
    number = models.PositiveIntegerField()
    record = ExactJSONField(editable=False)
    lines = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["drawing", "number"], name="kept_page_number")]

    def __str__(self) -> str:
        return f"{self.drawing_id} {self.number}"

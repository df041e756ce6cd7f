"""Work too long for a request. The table is the queue; see `projects.jobs`."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from ductnoise.accounts.models import User
from projects.models.fields import ExactJSONField
from projects.models.network import Project


class Job(models.Model):
    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    project = models.ForeignKey(Project, models.CASCADE, related_name="jobs")
    created_by = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    function = models.CharField(max_length=200, editable=False)
    arguments = ExactJSONField(default=dict, editable=False)
    # Names work whose result can be used again, such as one revision's PDF.
    key = models.CharField(max_length=200, blank=True)
    language = models.CharField(max_length=8)
    units = models.CharField(max_length=8, default="si")
    time_limit_s = models.PositiveIntegerField()
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    progress = models.FloatField(default=0)
    message = models.TextField(blank=True)
    result = ExactJSONField(default=dict, editable=False)
    file = models.BinaryField(default=b"")
    filename = models.CharField(max_length=255, blank=True)
    content_type = models.CharField(max_length=100, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.function} ({self.state})"

    def get_absolute_url(self) -> str:
        return reverse("api:job", args=[self.pk])

    @property
    def is_finished(self) -> bool:
        return self.state not in {self.State.QUEUED, self.State.RUNNING}

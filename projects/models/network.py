"""A project and its network as rows. `projects.designs` reads and writes them."""

from datetime import datetime, timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ductnoise.accounts.models import Team, User
from projects.models.fields import ExactJSONField

RECOVERY_PERIOD = timedelta(days=30)


class Project(models.Model):
    team = models.ForeignKey(Team, models.CASCADE, related_name="projects")
    name = models.CharField(_("Project name"), max_length=200)
    client = models.CharField(_("Client"), max_length=200, blank=True)
    number = models.CharField(_("Job number"), max_length=50, blank=True)
    option_of = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="options")
    # The design file with its lists of parts emptied.
    header = ExactJSONField(default=dict, editable=False)
    version = models.PositiveIntegerField(default=0, editable=False)
    # The version that each of the latest writers saved last, by the name that the writer gave itself.
    writers = ExactJSONField(default=dict, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    updated_at = models.DateTimeField(default=timezone.now, editable=False)
    updated_by = models.ForeignKey(User, models.SET_NULL, null=True, editable=False, related_name="+")
    deleted_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-updated_at", "-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("projects:editor", args=[self.pk])

    @property
    def etag(self) -> str:
        return f'"{self.version}"'

    @property
    def recoverable_until(self) -> datetime | None:
        return self.deleted_at + RECOVERY_PERIOD if self.deleted_at else None

    def family(self) -> models.QuerySet["Project"]:
        """This design and its other options, oldest first."""
        first = self.option_of_id or self.pk
        related = models.Q(pk=first) | models.Q(option_of=first)
        return Project.objects.filter(related, team=self.team_id, deleted_at=None).order_by("pk")


class ReplacedDesign(models.Model):
    """What a project held before its design was last replaced as a whole, so that this can be undone."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    design = ExactJSONField()
    cause = models.CharField(max_length=20)
    # The version that took its place, and who saved that.
    version = models.PositiveIntegerField()
    replaced_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return f"{self.project} ({self.cause})"


class PartRow(models.Model):
    """`data` is the part as the design file has it. The other columns repeat some of it, for look-up."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="%(class)ss", db_index=False)
    position = models.PositiveIntegerField()
    key = models.CharField(max_length=200, blank=True)
    name = models.CharField(max_length=200, blank=True)
    kind = models.CharField(max_length=200, blank=True)
    data = ExactJSONField()

    objects = models.Manager()

    class Meta:
        abstract = True
        ordering = ["project_id", "position"]
        constraints = [models.UniqueConstraint(fields=["project", "position"], name="%(class)s_position")]

    def __str__(self) -> str:
        return self.name or self.key


class System(PartRow):
    pass


class Element(PartRow):
    """Positions run through the whole project, system after system."""

    system = models.ForeignKey(System, models.CASCADE, related_name="elements")


class Room(PartRow):
    pass


class Source(PartRow):
    pass


class Path(PartRow):
    pass

"""What a consultant writes in a report, and a firm's standard wording."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ductnoise.accounts.models import Team, User
from projects.models.network import Project
from projects.models.revisions import Revision


class Section(models.Model):
    """A section of a project's report. Without a project, it is one of the firm's templates."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="+")
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="sections")
    title = models.CharField(_("Heading"), max_length=200)
    body = models.TextField(_("Text"), max_length=20_000, blank=True)
    leads = models.BooleanField(_("Print it before the recommendations"), default=False)
    position = models.PositiveIntegerField(default=0)
    version = models.PositiveIntegerField(default=1)  # of its title and body
    updated_at = models.DateTimeField(default=timezone.now)
    updated_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["-leads", "position", "id"]

    def __str__(self) -> str:
        return self.title


class Picture(models.Model):
    """Kept under its digest and never changed, so that a revision's stays as it was."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="+")
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="pictures")
    key = models.CharField(max_length=16)
    png = models.BinaryField()

    def __str__(self) -> str:
        return self.key


class Baseline(models.Model):
    """What a report calls "before", if that is not the design without its treatment."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    revision = models.ForeignKey(Revision, models.CASCADE, null=True, related_name="+")
    option = models.ForeignKey(Project, models.CASCADE, null=True, related_name="+")

    def __str__(self) -> str:
        return str(self.revision or self.option)

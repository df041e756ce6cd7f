"""How a firm has said that its engineers' schedules are to be read."""

from django.db import models

from ductnoise.accounts.models import Team


class ScheduleMapping(models.Model):
    team = models.OneToOneField(Team, models.CASCADE, primary_key=True, related_name="+")
    answers = models.JSONField(default=list)  # pairs of a topic and its answer, the newest last

    def __str__(self) -> str:
        return str(self.team)

"""What one request leaves for the worker or for the next request. Neither table is in a backup."""

from django.db import models
from django.utils import timezone


class Email(models.Model):
    """The table is the queue; see `ductnoise.web.mail`."""

    class State(models.TextChoices):
        WAITING = "waiting"
        SENDING = "sending"
        SENT = "sent"
        FAILED = "failed"
        NO_SERVER = "no_server"

    # The row whose page shows the outcome, such as "accounts.invitation 12".
    about = models.CharField(max_length=100, blank=True, db_index=True)
    template = models.CharField(max_length=100)
    # The recipient, subject and text. Emptied as soon as the email has been sent or given up.
    sealed = models.TextField(blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    changed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.template} ({self.state})"


class Submission(models.Model):
    """A form that has been posted; see `ductnoise.web.once`."""

    digest = models.CharField(max_length=64, primary_key=True)
    sealed_answer = models.TextField(blank=True)  # empty while its view is still at work
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.digest

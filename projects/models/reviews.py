"""A client's review of a revision: the link, the discussion and the record."""

import secrets
from base64 import urlsafe_b64encode

from django.conf import settings
from django.db import models
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _

from ductnoise.accounts.models import Membership, Units, User, digest_of
from projects.models.revisions import Revision

MAX_COMMENT_LENGTH = 4000


def _new_seed() -> str:
    return secrets.token_hex(32)


class ReviewLink(models.Model):
    """Its token is made from `seed` and the secret key, so a copy of the database alone opens nothing."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="links")
    label = models.CharField(_("Who it is for"), max_length=150)
    email = models.EmailField(_("Their email"), blank=True)
    language = models.CharField(_("Language"), max_length=8, choices=settings.LANGUAGES, default="en")
    units = models.CharField(_("Units"), max_length=8, choices=Units, default=Units.SI)
    seed = models.CharField(max_length=64, default=_new_seed, editable=False)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    password_hash = models.CharField(max_length=200, blank=True, editable=False)
    expires_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.label

    @property
    def token(self) -> str:
        code = salted_hmac("review-link", self.seed, algorithm="sha256").digest()
        return urlsafe_b64encode(code).decode().rstrip("=")

    @property
    def path(self) -> str | None:
        """None once the secret key has changed: the link still opens, but we cannot show it again."""
        return reverse("review:verdict", args=[self.token]) if digest_of(self.token) == self.digest else None

    @property
    def is_active(self) -> bool:
        return self.revoked_at is None and (self.expires_at is None or self.expires_at > timezone.now())


@receiver(post_delete, sender=Membership)
def _revoke_links_of_a_former_member(instance: Membership, **_signal: object) -> None:
    """A link that was sent to a member ends with their membership. Those that they made for clients stay."""
    links = ReviewLink.objects.filter(revision__project__team=instance.team_id, revoked_at=None)
    links.filter(email__iexact=instance.user.email).update(revoked_at=timezone.now())


class Visit(models.Model):
    link = models.ForeignKey(ReviewLink, models.CASCADE, related_name="visits")
    page = models.CharField(max_length=8)  # "verdict", "room" or "pdf"
    subject_name = models.TextField(blank=True)
    member = models.CharField(max_length=254, blank=True)  # set if it was someone of the firm
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.page} {self.subject_name}"


class Decision(models.Model):
    """Never edited: a change of mind is a later decision."""

    class Outcome(models.TextChoices):
        APPROVED = "approved", _("Approved")
        CHANGES_REQUESTED = "changes_requested", _("Changes requested")

    link = models.ForeignKey(ReviewLink, models.CASCADE, related_name="decisions")
    outcome = models.CharField(max_length=20, choices=Outcome)
    name = models.CharField(_("Your name"), max_length=150)
    note = models.TextField(max_length=MAX_COMMENT_LENGTH, blank=True)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.name}: {self.outcome}"


class Thread(models.Model):
    """A discussion of one part, or of the whole design if `subject` is empty."""

    link = models.ForeignKey(ReviewLink, models.CASCADE, related_name="threads")
    subject = models.TextField(blank=True)
    subject_name = models.TextField(blank=True)
    resolved_at = models.DateTimeField(null=True, blank=True)
    resolved_by = models.CharField(max_length=150, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.subject_name


class Comment(models.Model):
    thread = models.ForeignKey(Thread, models.CASCADE, related_name="comments")
    author = models.CharField(max_length=150)
    from_firm = models.BooleanField(default=False)
    # The link that a client wrote through, to tell them of an answer.
    link = models.ForeignKey(ReviewLink, models.SET_NULL, null=True, blank=True, related_name="+")
    text = models.TextField(max_length=MAX_COMMENT_LENGTH)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text[:50]

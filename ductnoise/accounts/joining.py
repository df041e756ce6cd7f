"""How someone comes to be in a firm, and leaves it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import IntegrityError, transaction
from django.db.models import Q
from django.db.models.signals import post_delete, post_save
from django.dispatch import Signal, receiver
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from ductnoise.accounts.models import ApiToken, Invitation, Membership, Role, Team, User, digest_of
from ductnoise.web.errors import Refusal

# Sent with `team` and `user`. The projects app answers it with the examples.
team_founded = Signal()


def first_account_path() -> str | None:
    if User.objects.exists():
        return None
    _invitation, secret = Invitation.issue(role=Role.OWNER)
    return reverse("accounts:setup", args=[secret])


def find_invitation(secret: str, *, first_account: bool) -> Invitation:
    unexpired = Invitation.objects.filter(expires_at__gt=timezone.now(), team__isnull=first_account)
    invitation = unexpired.exclude(invited_by__is_active=False).filter(digest=digest_of(secret)).first()
    if invitation is None or (first_account and User.objects.exists()):
        raise _spent()
    return invitation


def _spent() -> Refusal:
    return Refusal(_("This link has been used, has expired or was withdrawn."), status=404)


@contextmanager
def _unless_taken(reason: str) -> Iterator[None]:
    """The forms have checked already, but another request may have been quicker."""
    try:
        yield
    except IntegrityError:
        raise Refusal(reason, status=409) from None


def _join(user: User, team: Team, role: str) -> None:
    with _unless_taken(_("There is already an account with this email. Sign in instead.")):
        user.save()
    with _unless_taken(_("You already belong to a firm.")):
        Membership.objects.create(team=team, user=user, role=role)


@transaction.atomic
def found_team(user: User, name: str, time_zone: str) -> Team:
    team = Team.objects.create(name=name, time_zone=time_zone)
    _join(user, team, Role.OWNER)
    team_founded.send(Team, team=team, user=user)
    return team


@transaction.atomic
def create_first_account(user: User, firm_name: str, time_zone: str) -> None:
    """It also administers the installation."""
    _use_up(Invitation.objects.filter(team=None).delete()[0])
    user.is_staff = user.is_superuser = True
    found_team(user, firm_name, time_zone)


@transaction.atomic
def accept(invitation: Invitation, user: User) -> None:
    """It also ends the firm's other invitations to the same person."""
    team = Team.objects.select_for_update(no_key=True).only("pk").get(pk=invitation.team_id or 0)
    _use_up(invitation.delete()[0])
    _join(user, team, invitation.role)
    addressed = Q(email__iexact=user.email) | Q(email__iexact=invitation.email or user.email)
    team.invitations.filter(addressed).delete()


def _use_up(deleted_count: int) -> None:
    if not deleted_count:  # someone else was quicker
        raise _spent()


@transaction.atomic
def change_role(membership: Membership, role: str | None) -> None:
    """None removes the member, whose projects stay with the firm."""
    owners = Membership.objects.select_for_update().filter(team=membership.team_id, role=Role.OWNER)
    if role != Role.OWNER and list(owners.values_list("pk", flat=True)) == [membership.pk]:
        raise Refusal(_("A firm needs an owner. Make someone else an owner first."))
    if role is None:
        membership.delete()
    else:
        membership.role = role
        membership.save(update_fields=["role"])


# These two answer signals, so that they also hold for changes made in the admin.
@receiver(post_save, sender=Membership)
def _end_a_former_owners_invitations(instance: Membership, **_signal: object) -> None:
    """Or they could come back through a link of their own."""
    made = Invitation.objects.filter(invited_by=instance.user_id)
    (made.exclude(team=instance.team_id) if instance.role == Role.OWNER else made).delete()


@receiver(post_delete, sender=Membership)
def _end_a_former_members_access(instance: Membership, **_signal: object) -> None:
    addressed = Q(team=instance.team_id, email__iexact=instance.user.email)
    Invitation.objects.filter(addressed | Q(invited_by=instance.user_id)).delete()
    ApiToken.objects.filter(user=instance.user_id).delete()

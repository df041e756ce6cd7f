"""Making, opening and revoking review links."""

from datetime import datetime, timedelta

from django.conf import settings
from django.contrib.auth.hashers import check_password, make_password
from django.http import HttpRequest
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from ductnoise.accounts.models import User, digest_of
from ductnoise.accounts.permissions import user_of
from ductnoise.accounts.rate_limits import RateLimit
from ductnoise.web import mail
from ductnoise.web.errors import Refusal
from ductnoise.web.language import activate_units
from ductnoise.web.storage import skipped_without_space
from projects.models import ReviewLink, Revision, Visit

WRONG_PASSWORDS_PER_LINK = RateLimit("review-password", tries=10, minutes=15)
_SAME_VISIT = timedelta(minutes=10)


def create_link(
    request: HttpRequest,
    revision: Revision,
    *,
    password: str = "",
    expires_at: datetime | None = None,
    units: str = "",
    **details: str,
) -> ReviewLink:
    """`details` are label, email and language. The link is emailed; its password never is."""
    link = ReviewLink(revision=revision, created_by=user_of(request), expires_at=expires_at, **details)
    link.units = units or user_of(request).units
    link.digest = digest_of(link.token)
    link.password_hash = make_password(password) if password else ""
    link.save()
    context = {"link": link, "revision": revision, "url": mail.absolute_url(request, str(link.path))}
    mail.send(link.email, "review_link", context, link.language, about=link)
    return link


def revoke(link: ReviewLink) -> None:
    """The link's row stays, as part of the record."""
    ReviewLink.objects.filter(pk=link.pk, revoked_at=None).update(revoked_at=timezone.now())


def open_link(request: HttpRequest, token: str) -> ReviewLink:
    """The rest of the request is answered in the link's language and units, and so is a link that has ended."""
    links = ReviewLink.objects.select_related("revision__project__team")
    link = links.defer("revision__project__header").filter(digest=digest_of(token)).first()
    if link and not request.user.is_authenticated and settings.LANGUAGE_COOKIE_NAME not in request.COOKIES:
        translation.activate(link.language)
    if link is None or not link.is_active or link.revision.project.deleted_at:
        raise Refusal(_("This link has expired or was withdrawn. Ask its sender for a new one."), status=404)
    activate_units(link.units)
    timezone.activate(link.revision.project.team.time_zone)
    return link


def is_unlocked(request: HttpRequest, link: ReviewLink) -> bool:
    return not link.password_hash or request.session.get(f"review-{link.pk}") == link.digest


def unlock(request: HttpRequest, link: ReviewLink, password: str) -> bool:
    attempt = WRONG_PASSWORDS_PER_LINK.count(link.pk)
    if not check_password(password, link.password_hash):
        return False
    attempt.delete()
    request.session.cycle_key()
    request.session[f"review-{link.pk}"] = link.digest
    return True


def record_visit(request: HttpRequest, link: ReviewLink, page: str, subject_name: str = "") -> None:
    """A member's own look is marked, so that it is not taken for the client's."""
    user = request.user
    is_member = isinstance(user, User) and user.team and user.team.pk == link.revision.project.team_id
    visit = {
        "link": link,
        "page": page,
        "subject_name": subject_name,
        "member": str(user) if is_member else "",
    }
    if (
        request.method == "GET"
        and not Visit.objects.filter(at__gt=timezone.now() - _SAME_VISIT, **visit).exists()
    ):
        with skipped_without_space():
            Visit.objects.create(**visit)

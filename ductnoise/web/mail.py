"""Email, where SMTP is configured. A request only queues it, and nothing depends on it arriving."""

import logging
from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils import timezone, translation

from ductnoise.web.models import Email
from ductnoise.web.sealing import seal, unseal

GIVEN_UP_AFTER = {Email.State.WAITING: timedelta(hours=1), Email.State.SENDING: timedelta(minutes=2)}
OUTCOME_KEPT_FOR = timedelta(days=90)

_log = logging.getLogger("ductnoise.mail")


def absolute_url(request: HttpRequest, path: str) -> str:
    return f"{settings.PUBLIC_URL}{path}" if settings.PUBLIC_URL else request.build_absolute_uri(path)


def send(
    recipient: str, template: str, context: Mapping[str, object], language: str, *, about: Model | None = None
) -> bool:
    """Queue templates/email/<template>.txt, whose first line is the subject. Says whether it was queued.

    A page shows what became of it with `{% email_status about %}`.
    """
    if recipient and settings.EMAIL_HOST:
        sealed = _compose(recipient, template, context, language)
        Email.objects.create(about=_name_of(about), template=template, sealed=sealed)
        return True
    if recipient and about:
        Email.objects.create(about=_name_of(about), template=template, state=Email.State.NO_SERVER)
    return False


def pretend_to_send(template: str, context: Mapping[str, object], language: str) -> None:
    """As much work as `send`, for a page whose timing must not tell whether there was anyone to write to."""
    if settings.EMAIL_HOST:
        _compose("", template, context, language)
        Email.objects.create(template=template, state=Email.State.FAILED)


def latest_about(about: Model) -> Email | None:
    email = Email.objects.filter(about=_name_of(about)).defer("sealed").last()
    patience = email and GIVEN_UP_AFTER.get(Email.State(email.state))
    if email and patience and email.changed_at < timezone.now() - patience:
        email.state = Email.State.FAILED  # no worker is running, or it would have said so
    return email


def send_waiting() -> None:
    """For a worker. Any number of them may share the table."""
    fresh = timezone.now() - GIVEN_UP_AFTER[Email.State.WAITING]
    waiting = Email.objects.filter(state=Email.State.WAITING, changed_at__gte=fresh)
    while email := waiting.first():
        row = Email.objects.filter(pk=email.pk)
        if waiting.filter(pk=email.pk).update(state=Email.State.SENDING, changed_at=timezone.now()):
            _end(row, Email.State.SENT if _deliver(email) else Email.State.FAILED)


def give_up_overdue() -> None:
    """One whose worker died while sending is not tried again, since it may have gone."""
    now = timezone.now()
    for state, patience in GIVEN_UP_AFTER.items():
        if (overdue := Email.objects.filter(state=state, changed_at__lt=now - patience)).exists():
            _end(overdue, Email.State.FAILED)


def purge_outcomes() -> None:
    ended = Email.objects.exclude(state__in=GIVEN_UP_AFTER)
    (ended.filter(about="") | ended.filter(changed_at__lt=timezone.now() - OUTCOME_KEPT_FOR)).delete()


def _name_of(about: Model | None) -> str:
    return f"{about._meta.label_lower} {about.pk}" if about else ""


def _compose(recipient: str, template: str, context: Mapping[str, object], language: str) -> str:
    with translation.override(language):
        subject, _, body = render_to_string(f"email/{template}.txt", context).strip().partition("\n")
    return seal(
        {"to": [recipient], "subject": " ".join(subject.split()), "body": body.strip() + "\n"}, "email"
    )


def _deliver(email: Email) -> bool:
    server = get_connection()
    try:
        if (message := unseal(email.sealed, "email")) is None:
            raise ValueError("it was queued under another secret key")
        server.open()
        server.send_messages([EmailMessage(**message)])
    except (OSError, ValueError) as error:
        _log.error("The email %r could not be sent: %s", email.template, error)
        return False
    finally:
        with suppress(OSError):  # a server that takes the email and then hangs up has still taken it
            server.close()
    return True


def _end(emails: QuerySet[Email], state: Email.State) -> None:
    emails.update(state=state, sealed="", changed_at=timezone.now())

"""The email queue, and what a page says of it."""

import re
import socket
from datetime import timedelta

import pytest
from django.utils import timezone

from ductnoise.web import mail
from ductnoise.web.models import Email


@pytest.fixture
def invite(client_for, owner, settings):
    settings.EMAIL_HOST = "127.0.0.1"
    values = {"role": "editor", "email": "aki@example.com"}
    return lambda: client_for(owner).post("/team/invitations/", values, "multipart", follow=True).text


@pytest.fixture
def team_page(client_for, owner):
    return lambda: client_for(owner).get("/team/").text


def test_an_email_waits_unreadable_and_is_wiped_once_sent(invite, team_page, mailoutbox):
    page = invite()
    secret, row = re.search(r"/invitation/([\w-]{20,})", page)[1], str(Email.objects.values().get())
    assert ("waiting to be sent" in page, len(mailoutbox)) == (True, 0)
    assert secret not in row and "aki@" not in row

    mail.send_waiting()
    mail.send_waiting()
    [message] = mailoutbox
    assert secret in message.body
    assert "The email was sent." in team_page()
    assert Email.objects.get().sealed == ""


@pytest.mark.parametrize("server", ["refuses", "hangs"])
def test_the_page_says_that_an_email_was_not_sent(invite, team_page, settings, server):
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if server == "hangs":
            port.listen()
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_PORT, settings.EMAIL_TIMEOUT = port.getsockname()[1], 0.1
        invite()
        mail.send_waiting()
    assert "The email was not sent." in team_page()
    assert Email.objects.get().sealed == ""


def test_an_email_that_no_worker_took_is_given_up(invite, team_page, mailoutbox):
    invite()
    Email.objects.update(changed_at=timezone.now() - timedelta(minutes=61))
    assert "The email was not sent." in team_page()
    mail.send_waiting()
    mail.give_up_overdue()
    assert (mailoutbox, Email.objects.get().sealed) == ([], "")


def test_without_smtp_the_page_says_so(invite, settings):
    settings.EMAIL_HOST = ""
    assert "This server sends no email." in invite()

"""A form counts once however often it is posted, and a secret that it made is shown once.

Django masks the CSRF token afresh for every page, so the same token with the same values is the same
submission. The first is carried out. If it ended in a redirect, each repeat gets that redirect and its cookies,
because a browser discards the first answer on a double click. Any other answer is taken to have changed nothing.
"""

import json
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.middleware.csrf import CSRF_TOKEN_LENGTH
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from ductnoise.web.errors import Refusal
from ductnoise.web.forms import is_page_form
from ductnoise.web.middleware import Handler
from ductnoise.web.models import Submission
from ductnoise.web.sealing import seal, unseal

REMEMBERED_FOR = timedelta(minutes=10)
# A repeat waits for the first to end. It holds a thread meanwhile, so only two at a time may wait long.
_LONG_WAIT_S, _SHORT_WAIT_S = 30, 3
_long_waits = threading.BoundedSemaphore(2)
SHOWN_COOKIE = "shown_once"
_SHOWN_WITHIN = timedelta(minutes=2)
# In a request's META:
_CLAIMED = "ductnoise.submission"
_FIRST_COOKIES = "ductnoise.first_cookies"


def redirect_showing(request: HttpRequest, path: str, **values: object) -> HttpResponse:
    """Redirect to a page that gets the values from `shown_once`, this once."""
    response = HttpResponseRedirect(path)
    response.set_cookie(
        SHOWN_COOKIE,
        seal(values, f"shown to {request.user.pk}"),
        max_age=_SHOWN_WITHIN,
        path=path.partition("#")[0],
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    return response


def shown_once(request: HttpRequest) -> dict[str, Any]:
    sealed = request.COOKIES.get(SHOWN_COOKIE, "")
    return unseal(sealed, f"shown to {request.user.pk}", _SHOWN_WITHIN) or {}


class AnswerRepeats:
    """Comes after the CSRF check."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_view(
        self, request: HttpRequest, view: Callable[..., object], *_: object
    ) -> HttpResponse | None:
        if is_page_form(request) and len(request.POST.get("csrfmiddlewaretoken", "")) == CSRF_TOKEN_LENGTH:
            with suppress(DatabaseError):  # the view will say what is wrong, if it needs the database
                return _claim_or_repeat(request)
        return None


def remember_answers(get_response: Handler) -> Handler:
    """Comes before the session's middleware, so that it sees every cookie and the session has been saved."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if digest := request.META.get(_CLAIMED):
            with suppress(DatabaseError):
                _remember(digest, response)
        if SHOWN_COOKIE in request.COOKIES and request.method == "GET":
            response.delete_cookie(SHOWN_COOKIE, path=request.path)
        for cookie in request.META.get(_FIRST_COOKIES, []):
            response.cookies.pop(cookie.partition("=")[0], None)
            response.cookies.load(cookie)
        return response

    return middleware


def purge_submissions() -> None:
    Submission.objects.filter(created_at__lt=timezone.now() - REMEMBERED_FOR).delete()


def _claim_or_repeat(request: HttpRequest) -> HttpResponse | None:
    files = [(field, file.name, file.size) for field, listed in request.FILES.lists() for file in listed]
    content = json.dumps([request.get_full_path(), list(request.POST.lists()), files])
    digest = salted_hmac("submission", content, algorithm="sha256").hexdigest()
    purge_submissions()
    waits_long = _long_waits.acquire(blocking=False)
    try:
        return _wait_for_the_first(request, digest, _LONG_WAIT_S if waits_long else _SHORT_WAIT_S)
    finally:
        if waits_long:
            _long_waits.release()


def _wait_for_the_first(request: HttpRequest, digest: str, seconds: float) -> HttpResponse | None:
    """None if this request is the first, or the first has changed nothing."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        submission, is_first = Submission.objects.get_or_create(digest=digest)
        if is_first:
            request.META[_CLAIMED] = digest
            return None
        if answer := unseal(submission.sealed_answer, digest):
            request.META[_FIRST_COOKIES] = answer["cookies"]
            return HttpResponseRedirect(answer["location"])
        time.sleep(0.1)
    busy = _("This form has been sent already, and is still being dealt with. Reload the page in a moment.")
    return Refusal(busy, status=409).response(request)


def _remember(digest: str, response: HttpResponse) -> None:
    submission = Submission.objects.filter(digest=digest)
    if isinstance(response, HttpResponseRedirect):
        cookies = [cookie.OutputString() for cookie in response.cookies.values()]
        submission.update(sealed_answer=seal({"location": response.url, "cookies": cookies}, digest))
    else:
        submission.delete()

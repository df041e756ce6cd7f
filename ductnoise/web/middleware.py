"""Rules that hold for every request."""

import logging
import time
from collections.abc import Callable

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.utils.encoding import escape_uri_path
from django.utils.translation import gettext as _

from ductnoise.engine.time_limit import time_limit
from ductnoise.web.errors import Refusal, as_refusal
from ductnoise.web.forms import is_page_form, unify_line_breaks

Handler = Callable[[HttpRequest], HttpResponse]

CONTENT_SECURITY_POLICY = (
    "default-src 'self'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
USER_ID = "ductnoise.user_id"  # in a request's META, once known; the log must not itself query for it
DATABASE_LOST = (OperationalError, InterfaceError)
_POLLED_ROUTES = {"health", "api:latest"}

_log = logging.getLogger("ductnoise.requests")


def log_requests(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        start = time.perf_counter()
        response = get_response(request)
        route = request.resolver_match.view_name if request.resolver_match else ""
        _log.log(
            logging.DEBUG if route in _POLLED_ROUTES and response.status_code == 200 else logging.INFO,
            "%s %s %d %.0f ms, user %s",
            request.method,
            escape_uri_path(request.path),
            response.status_code,
            (time.perf_counter() - start) * 1000,
            request.META.get(USER_ID, "-"),
        )
        return response

    return middleware


def protective_headers(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        response.setdefault("X-Robots-Tag", "noindex, nofollow, noarchive")
        response.setdefault("Cache-Control", "private, no-store")
        return response

    return middleware


class RequestLimits:
    """Refuses what is too large or cannot be stored before a view reads it, and words a view's refusal."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        is_upload = request.content_type == "multipart/form-data"
        limit = settings.MAX_UPLOAD_BYTES if is_upload else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and int(length) > limit:
            too_large = _("The request is larger than the limit of %(size)d MB.") % {"size": limit // 2**20}
            return Refusal(too_large, status=413).response(request)
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return Refusal(_("The address holds a NUL character.")).response(request)
        with time_limit(settings.REQUEST_TIME_LIMIT_S):
            return self.get_response(request)

    def process_view(self, request: HttpRequest, *_view: object) -> None:
        if is_page_form(request):
            unify_line_breaks(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, DATABASE_LOST):
            return database_failed(request, error)
        refusal = as_refusal(error)
        return refusal.response(request) if refusal else None


def database_failed(request: HttpRequest, error: Exception) -> HttpResponse:
    if refusal := as_refusal(error):
        return refusal.response(request)
    _log.error("The database did not answer: %s", " ".join(str(error).split()))
    return Refusal(_("The database is not answering. Try again in a moment."), status=503).response(request)

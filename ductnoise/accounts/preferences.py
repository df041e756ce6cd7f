"""Answering in the user's language and units, and the firm's time zone."""

from django.http import HttpRequest, HttpResponse
from django.utils import timezone, translation

from ductnoise.accounts.models import User
from ductnoise.i18n import LANGUAGES
from ductnoise.units import UNIT_SYSTEMS
from ductnoise.web.language import activate_units, override_units
from ductnoise.web.middleware import DATABASE_LOST, USER_ID, Handler, database_failed


def activate(request: HttpRequest, user: object) -> None:
    """On the API `?lang=` and `?units=` override the user's. A visitor keeps the browser's language."""
    if isinstance(user, User):
        request.META[USER_ID] = user.pk
        translation.activate(user.language)
        activate_units(user.units)
        if user.team:
            timezone.activate(user.team.time_zone)
    if request.path.startswith("/api/") and request.GET.get("lang") in LANGUAGES:
        translation.activate(request.GET["lang"])
    if request.path.startswith("/api/") and request.GET.get("units") in UNIT_SYSTEMS:
        activate_units(request.GET["units"])


def middleware(get_response: Handler) -> Handler:
    def respond(request: HttpRequest) -> HttpResponse:
        timezone.deactivate()
        with override_units():
            try:
                activate(request, request.user)  # the first query of a request that has a session
            except DATABASE_LOST as error:
                return database_failed(request, error)
            return get_response(request)

    return respond

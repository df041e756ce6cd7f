"""One shape for every refusal: {detail, faults} to a program, a page to a person."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.core.exceptions import (
    DisallowedHost,
    PermissionDenied,
    RequestDataTooBig,
    TooManyFieldsSent,
    TooManyFilesSent,
)
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from rest_framework import exceptions
from rest_framework.response import Response

from ductnoise.web.field_labels import label_of
from ductnoise.web.language import current_language, current_units
from ductnoise.web.storage import ran_out_of_space

Fault = dict[str, Any]

_PAST_A_LIMIT = {"too_many", "too_deep", "too_large"}


def fault(code: str, message: str, *, at: str | None = None, field: str | None = None) -> Fault:
    return {"code": code, "at": at, "field": field, "message": message}


def describe(fault: Fault) -> str:
    """For a person: the field goes by its label, which the fault may bring as `label`."""
    label = fault.get("label") or (fault["field"] and label_of(fault["field"]))
    place = " ".join(filter(None, [fault["at"], label]))
    return f"{place}: {fault['message']}" if place else str(fault["message"])


class Refusal(Exception):
    """Raise it from any view, page or API, with a translated sentence.

    The status is 400 unless given, or 413 if a fault's code is "too_many", "too_deep" or "too_large".
    """

    def __init__(
        self,
        detail: str,
        *,
        status: int | None = None,
        faults: Iterable[Fault] = (),
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(detail)
        self.detail = detail
        self.faults = list(faults)
        self.status = status or (413 if any(each["code"] in _PAST_A_LIMIT for each in self.faults) else 400)
        self.headers = dict(headers or {})

    @classmethod
    def of(cls, faults: list[Fault], *, status: int | None = None) -> "Refusal":
        return cls(" ".join(describe(each) for each in faults[:5]), faults=faults, status=status)

    @property
    def body(self) -> dict[str, Any]:
        return {"detail": self.detail, "faults": self.faults} if self.faults else {"detail": self.detail}

    def response(self, request: HttpRequest) -> HttpResponse:
        if request.path.startswith("/api/") or request.headers.get("Accept") == "application/json":
            return JsonResponse(self.body, status=self.status, headers=self.headers)
        faults = [line for line in map(describe, self.faults[:50]) if line not in self.detail]
        context = {"status": self.status, "detail": self.detail, "faults": faults}
        # The server's own failures are rendered without the request, so that the page needs no database.
        page = render_to_string("error.html", context, request if self.status < 500 else None)
        response = HttpResponse(page, status=self.status, headers=self.headers)
        if self.status == 503 and request.method == "GET" and "Retry-After" in self.headers:
            response["Refresh"] = self.headers["Retry-After"]
        return response


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        unknown = _("The server does not answer to this name. Set DUCTNOISE_URL or DUCTNOISE_ALLOWED_HOSTS.")
        return HttpResponse(unknown, status=400, content_type="text/plain; charset=utf-8")
    return (as_refusal(exception) or Refusal(_("The request could not be understood."))).response(request)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _denied(exception).response(request)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _missing().response(request)


def server_error(request: HttpRequest) -> HttpResponse:
    """A middleware's error comes here too, such as that of a session or an upload that found no space."""
    return (_no_space() if ran_out_of_space(sys.exception()) else unexpected()).response(request)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return Refusal(_("The form has expired. Go back, reload the page and try again."), status=403).response(
        request
    )


def unexpected() -> Refusal:
    return Refusal(_("Something went wrong on the server. The fault has been logged."), status=500)


def _no_space() -> Refusal:
    full = _(
        "The server has no space left on its disk, so nothing can be saved. Ask whoever runs it to free some."
    )
    return Refusal(full, status=507)


def _denied(error: Exception) -> Refusal:
    return Refusal(str(error) or _("Your role in the firm does not allow this."), status=403)


def _missing() -> Refusal:
    return Refusal(_("There is nothing at this address, or it is not yours to see."), status=404)


def _field_faults(detail: Any, path: tuple[str, ...] = ()) -> Iterator[Fault]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _field_faults(inner, path if name == "non_field_errors" else (*path, str(name)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _field_faults(inner, path if isinstance(inner, str) else (*path, str(index)))
    else:
        yield fault(getattr(detail, "code", None) or "invalid", str(detail), field=".".join(path) or None)


def _labelled(detail: Any) -> list[Fault]:
    fields = getattr(getattr(detail, "serializer", None), "fields", {})
    faults = list(_field_faults(detail))
    for each in faults:
        if path := each["field"]:
            each["label"] = label_of(path, fields.get(path.partition(".")[0]))
    return faults


def as_refusal(error: Exception) -> Refusal | None:
    """What to tell the user, or None if the error is not theirs."""
    from ductnoise.engine import DesignError  # late, so that management commands start quickly
    from ductnoise.engine.time_limit import OutOfTime

    if isinstance(error, OutOfTime):
        stopped = _(
            "The calculation was stopped after %(seconds)d s. Divide the design, or use the command line."
        )
        return Refusal(stopped % {"seconds": error.seconds}, status=413)
    if isinstance(error, DesignError):
        faults = [each.to_dict(current_language(), current_units()) for each in error.faults]
        return Refusal(_("The design has faults that must be put right first."), faults=faults)
    if isinstance(error, exceptions.ValidationError):
        return Refusal.of(_labelled(error.detail))
    if isinstance(error, Http404):
        return _missing()
    if isinstance(error, PermissionDenied):
        return _denied(error)
    if isinstance(error, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return Refusal(_("The form holds too much text, or too many fields or files."), status=413)
    if isinstance(error, MemoryError):
        return Refusal(_("The server ran out of memory. Try again, or divide the design."), status=503)
    if isinstance(error, Refusal):
        return error
    return _no_space() if ran_out_of_space(error) else None


def api_exception_handler(error: Exception, context: dict[str, Any]) -> Response | None:
    from rest_framework.views import exception_handler  # it loads the classes that import this module

    if refusal := as_refusal(error):
        return Response(refusal.body, status=refusal.status, headers=refusal.headers)
    return exception_handler(error, context)

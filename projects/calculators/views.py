"""The quick calculators, as a page and as an API. Nothing here is stored."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view, permission_classes
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise.engine.calculators import CALCULATORS, describe_calculators, run_calculator
from ductnoise.engine.calculators.records import CalculatorAnswer, CalculatorDescription
from ductnoise.web.errors import Refusal
from ductnoise.web.language import current_language, current_units
from projects.api.openapi import schema_of


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    boot = {
        "calculators": describe_calculators(current_language(), current_units()),
        "units": current_units(),
    }
    return render(request, "projects/calculators.html", {"boot": boot})


@extend_schema(responses={200: schema_of(list[CalculatorDescription])}, tags=["calculators"])
@api_view(["GET"])
@permission_classes([IsAuthenticated])
def index(request: Request) -> Response:
    """Every calculator with its fields, its method and inputs that work."""
    return Response(describe_calculators(current_language(), current_units()))


def endpoint(key: str) -> Callable[..., Any]:
    """A view for one calculator, so that the API's schema gives each its own inputs."""

    @extend_schema(
        request=CALCULATORS[key], responses={200: schema_of(CalculatorAnswer)}, tags=["calculators"]
    )
    @api_view(["POST"])
    @permission_classes([IsAuthenticated])
    def run(request: Request) -> Response:
        """Answers with `figures` (the first is the answer), `spectra`, `notes` and `method`."""
        if not isinstance(request.data, dict):
            raise Refusal(_("A JSON object is expected."))
        return Response(run_calculator(key, request.data, current_language(), current_units()))

    return run

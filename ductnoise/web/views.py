"""The health check, and the API's description."""

from functools import cache
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import translation
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiJsonRenderer2, OpenApiYamlRenderer
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise.web.middleware import CONTENT_SECURITY_POLICY
from ductnoise.web.storage import has_space


@login_not_required
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")
    if not has_space():
        return JsonResponse({"status": "no_space", "detail": "The database's disk is full."}, status=503)
    return JsonResponse({"status": "ok"})


@cache
def _description() -> Any:
    """It takes a second to work out, anyone may ask, and it changes only with the code."""
    with translation.override("en"):
        return SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]


class Schema(SpectacularAPIView):
    renderer_classes = [OpenApiJsonRenderer2, OpenApiJsonRenderer, OpenApiYamlRenderer]

    @extend_schema(exclude=True)
    def get(self, request: Request, *arguments: Any, **options: Any) -> Response:
        return Response(_description())


class BrowsableAPI(SpectacularSwaggerSplitView):
    template_name = "api_docs.html"

    def finalize_response(self, *arguments: Any, **options: Any) -> Any:
        response = super().finalize_response(*arguments, **options)
        # Swagger UI styles its elements inline. Its scripts stay under the usual rule.
        response["Content-Security-Policy"] = CONTENT_SECURITY_POLICY.replace(
            "style-src 'self'", "style-src 'self' 'unsafe-inline'"
        )
        return response

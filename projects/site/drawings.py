"""Storing and serving the drawing under a site plan. Only its pixels are kept."""

import io
from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from PIL import Image
from rest_framework import serializers
from rest_framework.decorators import api_view, parser_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise.accounts.logos import as_png
from ductnoise.web.api import validated
from ductnoise.web.downloads import download
from ductnoise.web.errors import Refusal, fault
from projects.access import get_project
from projects.plans import store

_STORED_SIZE_PX = (3000, 3000)


class DrawingUploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(help_text="A PNG or JPEG image.")


class StoredDrawingSerializer(serializers.Serializer[Any]):
    file = serializers.CharField(help_text="The value for the design's `site.drawing.file`.")
    width_px = serializers.IntegerField()
    height_px = serializers.IntegerField()


@extend_schema(request=DrawingUploadSerializer, responses={201: StoredDrawingSerializer}, tags=["site"])
@api_view(["POST"])
@parser_classes([MultiPartParser])
def upload(request: Request, project_id: int) -> Response:
    """Store a drawing with the project. The design itself is not changed."""
    project = get_project(request, project_id, edit=True)
    try:
        png = as_png(validated(DrawingUploadSerializer, request)["file"], _STORED_SIZE_PX)
    except ValidationError as error:
        message = error.messages[0]
        faults = [fault(error.code or "invalid", message, field="file")]
        raise Refusal(message, faults=faults) from None
    digest = store.add(project, png, kind="image", is_site_picture=True).digest
    with Image.open(io.BytesIO(png)) as image:
        return Response({"file": digest, "width_px": image.width, "height_px": image.height}, status=201)


@extend_schema(responses={(200, "image/png"): OpenApiTypes.BINARY}, tags=["site"])
@api_view(["GET"])
def image(request: Request, project_id: int, digest: str) -> HttpResponse:
    """A site drawing of any of the firm's projects, so that copies and options show their original's."""
    png = store.site_picture(get_project(request, project_id), digest)
    if not png:
        raise Http404
    response = download(png, "site-drawing.png", "image/png", inline=True)
    response["Cache-Control"] = "private, max-age=600"
    return response

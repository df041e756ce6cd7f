"""Uploading a data sheet, opening it, and the pictures of its pages. Only the firm's members have any."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, parser_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise.accounts.permissions import team_of
from ductnoise.files.limits import MAX_FILE_BYTES
from ductnoise.files.plans.reading import paint_page
from ductnoise.files.plans.records import Document
from ductnoise.web.api import validated
from ductnoise.web.downloads import download
from ductnoise.web.errors import Refusal
from projects.data_sheets import store
from projects.data_sheets.given import name_of
from projects.exchange._requests import content_of, refusing_unreadable_files
from projects.plans.api import KEPT_BY_THE_BROWSER

_TAGS = ["import and export"]
_PAGE_PX = 2000  # along the longer side


class DataSheetUploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(allow_empty_file=True, help_text="PDF, DOCX, XLSX, XLS, ODS, CSV or text.")


class UploadedDataSheetSerializer(serializers.Serializer[Any]):
    file = serializers.CharField(help_text="Its SHA-256, which an import takes as `data_sheet`.")
    file_name = serializers.CharField()


@extend_schema(request=DataSheetUploadSerializer, responses={201: UploadedDataSheetSerializer}, tags=_TAGS)
@api_view(["POST"])
@parser_classes([MultiPartParser])
def upload(request: Request) -> Response:
    """Keep a file for a day, and beyond that while a catalog entry or a project cites it."""
    team, given = team_of(request, edit=True), validated(DataSheetUploadSerializer, request)["file"]
    with refusing_unreadable_files():
        sheet = store.add(team, content_of(given, MAX_FILE_BYTES), name_of(given.name))
    return Response({"file": sheet.digest, "file_name": name_of(given.name)}, status=201)


@extend_schema(
    operation_id="data_sheets_file",
    responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    tags=_TAGS,
)
@api_view(["GET"])
def file(request: Request, digest: str) -> HttpResponse:
    """The file as it was uploaded."""
    sheet = store.find(team_of(request), digest)
    content_type = "application/pdf" if sheet.is_pdf else "application/octet-stream"
    return download(store.content_of(sheet), sheet.file_name, content_type, inline=sheet.is_pdf)


@extend_schema(responses={(200, "image/png"): OpenApiTypes.BINARY}, tags=_TAGS)
@api_view(["GET"])
def page(request: Request, digest: str, number: int) -> HttpResponse:
    """A page of a PDF, 2,000 pixels along its longer side."""
    sheet = store.find(team_of(request), digest)
    document = Document(sheet.digest, lambda: store.content_of(sheet))
    with refusing_unreadable_files():
        png = paint_page(document, number, _PAGE_PX) if sheet.is_pdf else None
    if png is None:
        raise Refusal(_("The data sheet has no page %(number)d.") % {"number": number}, status=404)
    return HttpResponse(png, content_type="image/png", headers={"Cache-Control": KEPT_BY_THE_BROWSER})

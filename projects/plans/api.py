"""Uploading drawings, and what the plan view asks of each page."""

import gzip
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.cache import patch_vary_headers
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from ductnoise.accounts.permissions import user_of
from ductnoise.drawings.text import printable
from ductnoise.files.limits import check_file_size
from ductnoise.files.plans import limits, reading
from ductnoise.files.plans.records import NOTES, DrawingPage, PageSize
from ductnoise.i18n import translate
from ductnoise.web.api import validated
from ductnoise.web.downloads import download
from ductnoise.web.errors import Refusal
from ductnoise.web.language import current_language
from projects.access import get_project
from projects.api.jobs import JobSerializer, job_response
from projects.api.openapi import schema_of
from projects.designs import load_design
from projects.jobs import enqueue
from projects.models import Project
from projects.models.drawings import Drawing
from projects.plans import jobs, store

KEPT_BY_THE_BROWSER = "private, max-age=86400, immutable"  # the address holds the file's digest
_TAGS = ["plans"]


class PlanUploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(help_text="A PDF set, a DXF, or a PNG or JPEG image.")


def get_drawing(project: Project, digest: str) -> Drawing:
    if drawing := store.readable(project).filter(digest=digest).first():
        return drawing
    raise Refusal(_("This project does not have that drawing. Upload its file again."), status=404)


def size_of(drawing: Drawing, number: int) -> PageSize:
    if not 1 <= number <= drawing.page_count:
        raise Refusal(_("The drawing has no page %(number)d.") % {"number": number}, status=404)
    size: PageSize = drawing.sizes[number - 1]
    return size


class DrawingList(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        operation_id="projects_drawings_list", responses={200: schema_of(list[jobs.PlanDrawing])}, tags=_TAGS
    )
    def get(self, request: Request, project_id: int) -> Response:
        """The project's drawings, the newest first."""
        held = get_project(request, project_id).drawings.filter(page_count__gt=0)
        return Response([jobs.described(each) for each in held.order_by("-uploaded_at", "-pk")])

    @extend_schema(request=PlanUploadSerializer, responses={202: JobSerializer}, tags=_TAGS)
    def post(self, request: Request, project_id: int) -> Response:
        """Keep a drawing and read it in a job, whose result describes it. The design is not changed."""
        project = get_project(request, project_id, edit=True)
        file = validated(PlanUploadSerializer, request)["file"]
        with jobs.refusing_unreadable():
            check_file_size(file.size, limits.MAX_BYTES)
            content = file.read()
            kind = reading.kind_of(content)
        drawing = store.add(project, content, kind=kind, file_name=printable(file.name))
        arguments = {"project_id": project.pk, "drawing_id": drawing.pk}
        return job_response(enqueue(jobs.read_drawing, arguments, project=project, user=user_of(request)))


class DrawingDetail(APIView):
    @extend_schema(responses={200: schema_of(jobs.PlanDrawing)}, tags=_TAGS)
    def get(self, request: Request, project_id: int, digest: str) -> Response:
        """A drawing and the sizes of its pages."""
        return Response(jobs.described(get_drawing(get_project(request, project_id), digest)))

    @extend_schema(responses={204: None}, tags=_TAGS)
    def delete(self, request: Request, project_id: int, digest: str) -> Response:
        """Remove a drawing that the draft does not use. Revisions and other projects keep theirs."""
        project = get_project(request, project_id, edit=True)
        drawing = get_object_or_404(project.drawings, digest=digest)
        if digest in store.digests_in(load_design(project)):
            raise Refusal(
                _("The design still uses this drawing. Replace or remove its sheets first."), status=409
            )
        store.release(project, drawing)
        return Response(status=204)


@extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY}, tags=_TAGS)
@api_view(["GET"])
def file(request: Request, project_id: int, digest: str) -> HttpResponse:
    """The file as it was uploaded."""
    drawing = get_drawing(get_project(request, project_id), digest)
    return download(bytes(drawing.content), str(drawing), "application/octet-stream")


@extend_schema(responses={200: schema_of(DrawingPage), 202: JobSerializer}, tags=_TAGS)
@api_view(["GET"])
def page(request: Request, project_id: int, digest: str, number: int) -> Response:
    """A page's text and stated scales. If the answer is a job, ask again when that is done."""
    project = get_project(request, project_id)
    drawing = get_drawing(project, digest)
    size_of(drawing, number)
    if kept := drawing.pages.defer("lines").filter(number=number).first():
        notes = [translate(NOTES[note], current_language()) for note in kept.record["notes"]]
        return Response(kept.record | {"notes": notes})
    arguments, key = {"drawing_id": drawing.pk, "number": number}, f"page-{drawing.pk}-{number}"
    return job_response(enqueue(jobs.read_page, arguments, project=project, user=user_of(request), key=key))


@extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY}, tags=_TAGS)
@api_view(["GET"])
def lines(request: Request, project_id: int, digest: str, number: int) -> HttpResponse:
    """The lines of a page that has been read, the longest first: u1, v1, u2, v2 as little-endian 32-bit floats."""
    drawing = get_drawing(get_project(request, project_id), digest)
    size_of(drawing, number)
    packed = bytes(get_object_or_404(drawing.pages.only("lines", "drawing"), number=number).lines)
    headers = {"Content-Type": "application/octet-stream", "Cache-Control": KEPT_BY_THE_BROWSER}
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        response = HttpResponse(packed, headers=headers | {"Content-Encoding": "gzip"})
    else:
        response = HttpResponse(gzip.decompress(packed), headers=headers)
    patch_vary_headers(response, ["Accept-Encoding"])
    return response


@extend_schema(responses={(200, "image/png"): OpenApiTypes.BINARY}, tags=_TAGS)
@api_view(["GET"])
def tile(
    request: Request, project_id: int, digest: str, number: int, level: int, column: int, row: int
) -> HttpResponse:
    """512 pixels square. The page's longer side spans 2^level tiles, counted from its lower left corner."""
    drawing = get_drawing(get_project(request, project_id), digest)
    window = reading.tile(size_of(drawing, number), level, column, row)
    if window is None:
        raise Http404
    with jobs.refusing_unreadable():
        png = reading.paint(store.document_of(drawing), window)
    return HttpResponse(png, content_type="image/png", headers={"Cache-Control": KEPT_BY_THE_BROWSER})

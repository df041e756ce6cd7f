"""The report's sections, their pictures and the firm's templates over the API."""

import io

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from ductnoise.accounts.logos import MAX_BYTES
from ductnoise.accounts.permissions import team_of, user_of
from ductnoise.web.api import validated
from ductnoise.web.errors import Refusal, fault
from projects.access import get_project, get_revision
from projects.models import Project, Section
from projects.writing import editing, writings
from projects.writing.editing import Shelf

_TAGS = ["report text"]


class ReportSectionSerializer(serializers.ModelSerializer[Section]):
    class Meta:
        model = Section
        fields = ["id", "title", "body", "leads", "version", "updated_at"]
        read_only_fields = ["version", "updated_at"]


class ReportSectionChangeSerializer(serializers.ModelSerializer[Section]):
    version = serializers.IntegerField(min_value=0, max_value=2**31 - 1, help_text="The one last read.")

    class Meta:
        model = Section
        fields = ["title", "body", "leads", "version"]


class IssuedSectionSerializer(serializers.ModelSerializer[Section]):
    class Meta:
        model = Section
        fields = ["title", "body", "leads"]


class ReportOutlineSerializer(serializers.Serializer[None]):
    order = serializers.ListField(
        child=serializers.IntegerField(), required=False, help_text="Every section's id."
    )
    before = serializers.CharField(
        required=False, allow_blank=True, help_text="`revision:ID`, `option:ID`, or empty for no treatment."
    )


class ReportPictureSerializer(serializers.Serializer[None]):
    markdown = serializers.CharField()


def _shelf(request: Request, project_id: int | None) -> Shelf:
    edit = request.method not in ("GET", "HEAD")
    if project_id is None:
        return Shelf(team_of(request, edit=edit))
    project = get_project(request, project_id, edit=edit)
    return Shelf(project.team, project)


@extend_schema(tags=_TAGS)
class SectionList(APIView):
    @extend_schema(responses=ReportSectionSerializer(many=True))
    def get(self, request: Request, project_id: int | None = None) -> Response:
        """In the order printed."""
        return Response(ReportSectionSerializer(_shelf(request, project_id).sections, many=True).data)

    @extend_schema(request=ReportSectionSerializer, responses={201: ReportSectionSerializer})
    def post(self, request: Request, project_id: int | None = None) -> Response:
        section = _shelf(request, project_id).add(
            user_of(request), **validated(ReportSectionSerializer, request)
        )
        return Response(ReportSectionSerializer(section).data, status=201)


@extend_schema(tags=_TAGS)
class SectionDetail(APIView):
    @extend_schema(request=ReportSectionChangeSerializer, responses=ReportSectionSerializer)
    def put(self, request: Request, section_id: int, project_id: int | None = None) -> Response:
        """412 if its `version` is no longer the current one."""
        shelf = _shelf(request, project_id)
        section = get_object_or_404(shelf.sections, pk=section_id)
        shelf.change(section, user_of(request), **validated(ReportSectionChangeSerializer, request))
        return Response(ReportSectionSerializer(section).data)

    @extend_schema(
        parameters=[OpenApiParameter("version", int, description="412 if it is no longer the current one.")],
        responses={204: None},
    )
    def delete(self, request: Request, section_id: int, project_id: int | None = None) -> Response:
        shelf = _shelf(request, project_id)
        section = get_object_or_404(shelf.sections, pk=section_id)
        if request.query_params.get("version", str(section.version)) != str(section.version):
            raise editing.Stale
        shelf.remove(section, section.version)
        return Response(status=204)


@extend_schema(tags=_TAGS, request=ReportOutlineSerializer, responses=ReportOutlineSerializer)
class ReportOutline(APIView):
    def get(self, request: Request, project_id: int) -> Response:
        """The order of the sections, and what the report calls "before"."""
        return _outline(get_project(request, project_id))

    def patch(self, request: Request, project_id: int) -> Response:
        project = get_project(request, project_id, edit=True)
        asked, known = validated(ReportOutlineSerializer, request), editing.baselines(project)
        if asked.get("before") and asked["before"] not in known:
            raise Refusal.of([fault("invalid_choice", _("That design is no longer here."), field="before")])
        if "order" in asked:
            Shelf(project.team, project).reorder(asked["order"])
        if "before" in asked:
            editing.choose_baseline(project, known.get(asked["before"]))
        return _outline(project)


def _outline(project: Project) -> Response:
    order = list(project.sections.values_list("pk", flat=True))
    return Response({"order": order, "before": editing.baseline_name(writings.chosen_baseline(project))})


@extend_schema(
    tags=_TAGS,
    request={"image/png": OpenApiTypes.BINARY, "image/jpeg": OpenApiTypes.BINARY},
    responses={201: ReportPictureSerializer},
)
@api_view(["POST"])
def pictures(request: Request, project_id: int) -> Response:
    """The body is the image. The answer is the Markdown that shows it in a section."""
    shelf = _shelf(request, project_id)
    content = request.stream.read(MAX_BYTES + 1) if request.stream else b""
    return Response({"markdown": shelf.add_picture(io.BytesIO(content))}, status=201)


@extend_schema(tags=_TAGS, responses=IssuedSectionSerializer(many=True))
@api_view(["GET"])
def issued(request: Request, project_id: int, revision_id: int) -> Response:
    """The sections as they were issued."""
    return Response(writings.sections_of(get_revision(request, project_id, revision_id)))

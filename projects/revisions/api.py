"""Revisions over the API."""

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from ductnoise.accounts.permissions import user_of
from ductnoise.web.api import validated
from ductnoise.web.language import current_language, current_units
from projects.access import get_project, get_revision, get_version
from projects.api.openapi import ANALYSIS, DESIGN, IF_MATCH, RESULT, schema_of
from projects.api.projects import RECEIVER, ProjectSerializer, project_response
from projects.models import Revision
from projects.revisions import comparison, issuing
from projects.uncertainty.comparison import UncertaintyComparison, compare_uncertainty

_TAGS = ["revisions"]
_SIDES = [
    OpenApiParameter(side, description="A revision's id; the draft if absent.")
    for side in ["before", "after"]
]


class RevisionSerializer(serializers.ModelSerializer[Revision]):
    url = serializers.CharField(source="get_absolute_url", read_only=True)

    class Meta:
        model = Revision
        read_only_fields = ["issued_at", "issued_on", "engine_version", "rated_count", "failing_count"]
        read_only_fields += ["silent_count"]
        fields = ["id", "url", "letter", "purpose", "prepared_by", "checked_by", *read_only_fields]


@extend_schema(tags=_TAGS)
class RevisionList(APIView):
    @extend_schema(responses=RevisionSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        """Oldest first."""
        return Response(
            RevisionSerializer(get_project(request, project_id).revisions.defer("logo"), many=True).data
        )

    @extend_schema(request=RevisionSerializer, parameters=[IF_MATCH], responses={201: RevisionSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Freeze the draft and its results. A draft with faults is refused."""
        project = get_project(request, project_id, edit=True)
        asked = validated(RevisionSerializer, request)
        revision = issuing.issue_revision(
            project, user_of(request), if_match=request.headers.get("If-Match"), **asked
        )
        return Response(RevisionSerializer(revision).data, status=201)


@extend_schema(responses=RevisionSerializer, tags=_TAGS)
@api_view(["GET"])
def detail(request: Request, project_id: int, revision_id: int) -> Response:
    return Response(RevisionSerializer(get_revision(request, project_id, revision_id)).data)


@extend_schema(responses={200: DESIGN}, tags=_TAGS)
@api_view(["GET"])
def design(request: Request, project_id: int, revision_id: int) -> Response:
    return Response(get_revision(request, project_id, revision_id).design)


@extend_schema(responses={200: RESULT}, tags=_TAGS)
@api_view(["GET"])
def result(request: Request, project_id: int, revision_id: int) -> Response:
    """The result as it was issued."""
    return Response(
        get_revision(request, project_id, revision_id).to_dict(current_language(), current_units())
    )


@extend_schema(parameters=[RECEIVER], responses={200: ANALYSIS}, tags=_TAGS)
@api_view(["GET"])
def analysis(request: Request, project_id: int, revision_id: int) -> Response:
    """The analysis as it was issued."""
    revision = get_revision(request, project_id, revision_id)
    return Response(
        revision.analysis(request.query_params.get("receiver"), current_language(), current_units())
    )


@extend_schema(request=None, parameters=[IF_MATCH], responses=ProjectSerializer, tags=_TAGS)
@api_view(["POST"])
def restore(request: Request, project_id: int, revision_id: int) -> Response:
    """Make it the draft. A draft that was never issued is kept as a design option."""
    revision = get_revision(request, project_id, revision_id, edit=True)
    issuing.restore_revision(revision, user_of(request), request.headers.get("If-Match"))
    return project_response(revision.project)


class VersionComparison(comparison.Comparison):
    uncertainty: UncertaintyComparison | None
    """Null unless a side reports how sure its results are."""


@extend_schema(parameters=_SIDES, responses={200: schema_of(VersionComparison)}, tags=_TAGS)
@api_view(["GET"])
def compare(request: Request, project_id: int) -> Response:
    """The inputs that differ (`changes`) and the effect on each receiver (`receivers`), and by case (`cases`)."""
    project = get_project(request, project_id)
    before, after = (get_version(project, request.query_params.get(side)) for side in ["before", "after"])
    return Response({**comparison.compare(before, after), "uncertainty": compare_uncertainty(before, after)})

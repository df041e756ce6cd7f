"""What has happened to a project since a client last read it."""

from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise.accounts.permissions import user_of
from projects import designs
from projects.access import get_project
from projects.api.openapi import DraftField
from projects.models.network import ReplacedDesign

_PARAMETERS = [
    OpenApiParameter("since", description="The ETag last read."),
    OpenApiParameter("writer", description="What the client sent as `Ductnoise-Writer` when it saved."),
]


class LatestSerializer(serializers.Serializer[Any]):
    etag = serializers.CharField()
    deleted = serializers.BooleanField(help_text="Whether the project is deleted. It can still be recovered.")
    design = DraftField(required=False, help_text="Left out if it has not changed `since`.")
    written = serializers.BooleanField(help_text="Whether `writer` has saved `since`.")
    replaced = serializers.BooleanField(help_text="Whether the last change was your own import or restore.")


class ReplacedSerializer(serializers.Serializer[ReplacedDesign]):
    design = DraftField()
    cause = serializers.CharField(help_text="`import` or `restore`.")
    version = serializers.IntegerField(help_text="The number in the ETag of the design that took its place.")


@extend_schema(parameters=_PARAMETERS, responses=LatestSerializer)
@api_view(["GET"])
def latest(request: Request, project_id: int) -> Response:
    """The design, if it has changed. It answers at once and is cheap enough to ask every few seconds."""
    try:
        project = get_project(request, project_id)
    except Http404:
        project = get_project(request, project_id, deleted=True)
    since = designs.version_in(request.query_params.get("since", "")) or 0
    news: dict[str, Any] = {}
    if since != project.version:
        news["design"] = designs.load_design(project)
        # Read after the design, so that no save which the design holds is missed.
        project.refresh_from_db(fields=["writers"])
    last_written = project.writers.get(request.query_params.get("writer"), 0)
    own = ReplacedDesign.objects.filter(
        project=project, version=project.version, replaced_by=user_of(request)
    )
    return Response(
        {
            "etag": project.etag,
            "deleted": project.deleted_at is not None,
            "written": since < last_written <= project.version,
            "replaced": own.exists(),
        }
        | news
    )


@extend_schema(responses=ReplacedSerializer)
@api_view(["GET"])
def replaced(request: Request, project_id: int) -> Response:
    """The design as it was before the last import or restore replaced it. Save it again to undo that."""
    kept = get_object_or_404(ReplacedDesign, project=get_project(request, project_id))
    return Response(ReplacedSerializer(kept).data)

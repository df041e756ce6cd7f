"""The routes of uncertainty."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes, renderer_classes
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise.accounts.permissions import user_of
from ductnoise.engine.report.uncertainty_records import Uncertainty
from ductnoise.web import gate
from ductnoise.web.api import validated
from ductnoise.web.errors import Refusal
from ductnoise.web.language import current_language, current_units
from projects.access import get_project, get_revision
from projects.api.calculation import RecordRenderer
from projects.api.jobs import JobSerializer, job_response
from projects.api.openapi import DraftField, schema_of
from projects.designs import check_storable, load_design
from projects.uncertainty.sampling import is_quick, sampled_at_once, sampling_job

_UNCERTAINTY = schema_of(Uncertainty)
# A lane of its own: in those of the analysis an asker has one turn, so the rating would wait behind the sampling.
_LANE = gate.Lane(turns=1, places=1)


class SamplingSerializer(serializers.Serializer[Any]):
    design = DraftField(default=None, help_text="A draft to sample in place of the stored design.")


@extend_schema_field({"anyOf": [_UNCERTAINTY, {"type": "object", "description": "Until it is done."}]})
class _ResultField(serializers.JSONField):
    pass


class SamplingJobSerializer(JobSerializer):
    result = _ResultField(read_only=True)


@extend_schema(
    request=SamplingSerializer,
    responses={200: _UNCERTAINTY, 202: SamplingJobSerializer},
    tags=["calculation"],
)
@api_view(["POST"])
@permission_classes([IsAuthenticated])
@renderer_classes([RecordRenderer])
def sample(request: Request, project_id: int) -> Response:
    """How sure each receiver's result is. A large design is sampled by a job. Nothing is changed."""
    project, user = get_project(request, project_id), user_of(request)
    sent = validated(SamplingSerializer, request)["design"]
    design = load_design(project) if sent is None else check_storable(sent)
    if is_quick(design):
        with _LANE.turn(f"user {user.pk}"):
            if found := sampled_at_once(design):
                return Response(found)
    return job_response(sampling_job(project, user, design))


@extend_schema(responses={200: _UNCERTAINTY}, tags=["revisions"])
@api_view(["GET"])
def issued(request: Request, project_id: int, revision_id: int) -> Response:
    """How sure the results were when they were issued, if the design asked for that to be reported."""
    revision = get_revision(request, project_id, revision_id)
    if (found := revision.uncertainty(current_language(), current_units())) is None:
        lacking = _("Revision %(letter)s was issued without these figures.")
        raise Refusal(lacking % {"letter": revision.letter}, status=404)
    return Response(found)

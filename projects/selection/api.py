"""The routes of selection."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from typing_extensions import TypedDict

from ductnoise.accounts.permissions import team_of, user_of
from ductnoise.engine import calculate
from ductnoise.engine.read.forms import FormField
from ductnoise.engine.selection import check_request, describe_request, specify_slot
from ductnoise.engine.selection.records import SelectionResult, SlotSpecification
from ductnoise.web.api import validated
from ductnoise.web.language import current_language, current_units
from projects.access import get_project
from projects.api.jobs import JobSerializer, job_response
from projects.api.openapi import schema_of
from projects.designs import load_design
from projects.jobs import enqueue
from projects.selection import job
from projects.selection.offer import Offer

_OVERRUN_S = 120  # the search stops itself; this is for reading, confirming and explaining


class _CatalogChoice(serializers.Serializer[Any]):
    catalog = serializers.ChoiceField(
        ["auto", "own", "generic", "all", "none"],
        default="auto",
        help_text="Whose silencers to try. `auto` is the firm's own if it has any, else the generic range.",
    )


class SelectionSerializer(_CatalogChoice):
    request = serializers.DictField(default=dict, help_text="Its fields are listed at /api/v1/selection/.")


class SlotSerializer(_CatalogChoice):
    design = serializers.DictField()
    slot = serializers.CharField(trim_whitespace=False)
    default_budget_pa = serializers.FloatField(default=None, allow_null=True, min_value=0)
    max_length_mm = serializers.FloatField(default=None, allow_null=True)


class SelectionForm(TypedDict):
    fields: list[FormField]
    catalogs: dict[str, str]


class SelectionJobResult(SelectionResult):
    etag: str
    """Of the design that was searched."""


@extend_schema_field(
    {"anyOf": [schema_of(SelectionJobResult), {"type": "object", "description": "Until it is done."}]}
)
class _ResultField(serializers.JSONField):
    pass


class SelectionJobSerializer(JobSerializer):
    result = _ResultField(read_only=True)


@extend_schema(responses={200: schema_of(SelectionForm)})
@api_view(["GET"])
def request_fields(request: Request) -> Response:
    """The fields of a selection request, and the choices of catalog."""
    catalogs = {
        "auto": _("Your firm's, or generic if it has none"),
        "own": _("Your firm's silencers"),
        "generic": _("Generic splitters and round silencers (estimates)"),
        "all": _("Your firm's and generic"),
        "none": _("Only the slots' own options"),
    }
    return Response({"fields": describe_request(current_language(), current_units()), "catalogs": catalogs})


@extend_schema(request=SelectionSerializer, responses={202: SelectionJobSerializer})
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def start(request: Request, project_id: int) -> Response:
    """Select silencers for the stored design. To accept the job's result, PUT its `design` with its `etag`."""
    project = get_project(request, project_id, edit=True)
    data = validated(SelectionSerializer, request)
    wanted, design = check_request(data["request"]), load_design(project)
    calculate(design)
    arguments = {"design": design, "request": wanted, "origin": data["catalog"]}
    started = enqueue(
        job.select,
        arguments | {"team_id": project.team_id, "etag": project.etag},
        project=project,
        user=user_of(request),
        time_limit_s=int(wanted["time_limit_s"]) + _OVERRUN_S,
    )
    return job_response(started)


@extend_schema(request=SlotSerializer, responses={200: schema_of(SlotSpecification)})
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def slot(request: Request) -> Response:
    """One slot's performance specification, and its candidates ranked with their margins."""
    data = validated(SlotSerializer, request)
    calculate(data["design"])
    offer = Offer(team_of(request), data["catalog"], data["design"])
    found = specify_slot(
        data["design"],
        data["slot"],
        catalog=offer.catalog,
        current=offer.current,
        default_budget_pa=data["default_budget_pa"],
        max_length_mm=data["max_length_mm"],
        language=current_language(),
        units=current_units(),
    )
    offer.annotate(found["notes"], found["candidates"])
    return Response(found)

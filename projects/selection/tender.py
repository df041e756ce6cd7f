"""The routes and the job of the tender schedule. A finished job is what downloads and offers refer to."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import api_view, parser_classes, permission_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.settings import api_settings

from catalog.usage import silencer_catalog
from ductnoise.accounts.models import Team
from ductnoise.accounts.permissions import user_of
from ductnoise.engine import calculate
from ductnoise.engine.report.wording import worded
from ductnoise.engine.selection import check_request
from ductnoise.engine.selection.tender import specify_tender
from ductnoise.engine.selection.tender.records import JudgedOffers, TenderSchedule
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.limits import check_file_size
from ductnoise.files.printed import CSV_TYPE, XLSX_TYPE
from ductnoise.files.tender import judge_table, offer_form, schedule_file, schedule_table
from ductnoise.web.api import validated
from ductnoise.web.downloads import download
from ductnoise.web.errors import Refusal
from ductnoise.web.language import current_language, current_units
from projects.access import get_job, get_project
from projects.api.jobs import JobSerializer, job_response
from projects.api.openapi import schema_of
from projects.designs import load_design
from projects.jobs import Run, enqueue
from projects.models import Job, Revision

_TABLES = {"schedule": schedule_table, "offer-form": offer_form}
_TYPES = {"xlsx": XLSX_TYPE, "csv": CSV_TYPE}


class TenderSerializer(serializers.Serializer[Any]):
    request = serializers.DictField(
        default=dict, help_text="`default_budget_pa`, `max_length_mm` and `leave_out`, as for a selection."
    )
    all_silencers = serializers.BooleanField(
        default=False, help_text="Specify fitted silencers even though the design has open slots."
    )
    revision = serializers.CharField(
        default="", allow_blank=True, help_text="A letter: the schedule as frozen with that revision."
    )


class OffersSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(
        default="", allow_blank=True, trim_whitespace=False, help_text="A pasted table."
    )
    file = serializers.FileField(required=False, allow_empty_file=True, help_text="XLSX, CSV, TSV or text.")


@extend_schema_field(
    {"anyOf": [schema_of(TenderSchedule), {"type": "object", "description": "Until it is done."}]}
)
class _ScheduleField(serializers.JSONField):
    pass


class TenderJobSerializer(JobSerializer):
    result = _ScheduleField(read_only=True)


def specify(
    run: Run,
    *,
    team_id: int,
    design: dict[str, Any],
    request: dict[str, Any],
    all_silencers: bool,
    revision_id: int | None,
) -> dict[str, Any]:
    """Jobs that wait through an upgrade name this function and its arguments."""
    language, units, message = current_language(), current_units(), _("Specifying the slots together")
    if revision_id is not None:
        if frozen := Revision.objects.get(pk=revision_id).particulars(language, units).get("tender"):
            return dict(frozen)
        raise Refusal(_("This revision was issued without a tender schedule."))
    catalog, _incomplete = silencer_catalog(Team.objects.get(pk=team_id), "own", language)
    schedule = specify_tender(
        design, request, catalog=catalog, all_silencers=all_silencers, pulse=lambda: run.progress(0, message)
    )
    return dict(worded(schedule, language, units))


@extend_schema(request=TenderSerializer, responses={202: TenderJobSerializer})
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def start(request: Request, project_id: int) -> Response:
    """Specify all the slots of the stored design together, naming no product."""
    project, data = get_project(request, project_id, edit=True), validated(TenderSerializer, request)
    arguments = {"team_id": project.team_id, "all_silencers": data["all_silencers"]}
    if data["revision"]:
        revision = get_object_or_404(project.revisions, letter=data["revision"])
        arguments |= {"design": revision.design, "request": {}, "revision_id": revision.pk}
    else:
        design = load_design(project)
        calculate(design)
        arguments |= {"design": design, "request": check_request(data["request"]), "revision_id": None}
    return job_response(enqueue(specify, arguments, project=project, user=user_of(request)))


def finished_job(request: Request, job_id: int) -> Job:
    job = get_job(request, job_id)
    if job.function != f"{__name__}.{specify.__name__}" or job.state != Job.State.DONE:
        raise Refusal(_("This job has no tender schedule."), status=409)
    return job


@extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
@api_view(["GET"])
def file(request: Request, job_id: int, filename: str) -> HttpResponse:
    """`schedule` or `offer-form`, ending in `.xlsx` or `.csv`, in the language and units that the job had."""
    stem, _dot, ending = filename.partition(".")
    if stem not in _TABLES or ending not in _TYPES:
        raise Http404
    job = finished_job(request, job_id)
    table = _TABLES[stem](job.result, job.project.name, job.language, job.units)
    content = schedule_file(table, ending, job.language, job.units)
    return download(content, f"{job.project.name} - {table.title}.{ending}", _TYPES[ending])


@extend_schema(request=OffersSerializer, responses={200: schema_of(JudgedOffers)})
@api_view(["POST"])
@parser_classes([*api_settings.DEFAULT_PARSER_CLASSES, MultiPartParser])  # type: ignore[list-item]
@permission_classes([IsAuthenticated])
def offers(request: Request, job_id: int) -> Response:
    """Judge a table of offered silencers against the job's schedule, and by calculating its design with them."""
    job, data = finished_job(request, job_id), validated(OffersSerializer, request)
    language, units = current_language(), current_units()
    try:
        if upload := data.get("file"):
            check_file_size(upload.size)
        content = upload.read() if upload else data["text"]
        design, wanted = job.arguments["design"], job.arguments["request"]
        return Response(judge_table(design, job.result, content, wanted, language=language, units=units))
    except UnreadableFile as error:
        raise Refusal(error.render(language, units)) from None

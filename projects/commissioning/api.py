"""Measurements over the API. They are stored in the design, so only adopting an explanation writes anything."""

from pathlib import PurePath
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, parser_classes, permission_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.settings import api_settings
from typing_extensions import TypedDict

from ductnoise import engine
from ductnoise.accounts.permissions import user_of
from ductnoise.engine.report.commissioning import Commissioning
from ductnoise.engine.report.findings import FaultRecord
from ductnoise.files.limits import MAX_FILE_BYTES
from ductnoise.files.meters import read_meter
from ductnoise.web.api import validated
from ductnoise.web.errors import Refusal, fault
from ductnoise.web.language import current_language, current_units
from projects import designs
from projects.access import get_project, get_revision
from projects.api.openapi import IF_MATCH, OBJECT, DraftField, schema_of
from projects.api.projects import ProjectSerializer, project_response
from projects.commissioning.reading import issued_commissioning
from projects.exchange._requests import AnswersField, content_of, refusing_unreadable_files

_TAGS = ["measurements"]
_PARSERS: list[Any] = [MultiPartParser, *api_settings.DEFAULT_PARSER_CLASSES]


class CommissioningReply(TypedDict):
    commissioning: Commissioning | None
    """Null if there is no finished measurement."""
    faults: list[FaultRecord]
    """Of the measurements. One with a fault is left out."""


class MeasuredDesignSerializer(serializers.Serializer[Any]):
    design = DraftField()


class AdoptSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(trim_whitespace=False, help_text="That of one of the explanations.")
    name = serializers.CharField(max_length=200, help_text="Of the new design option.")


class MeterFileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(required=False, allow_empty_file=True, help_text="Text, CSV or a workbook.")
    text = serializers.CharField(required=False, trim_whitespace=False, help_text="In place of a file.")
    answers = AnswersField(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("file" in attrs) == ("text" in attrs):
            raise serializers.ValidationError(_("Give a file or pasted text, but not both."))
        return attrs


def _reply(design: designs.Design) -> Response:
    result, wording = engine.calculate_draft(design), (current_language(), current_units())
    faults = [
        each.to_dict(*wording) for each in result.faults if (each.field or "").startswith("measurements")
    ]
    return Response({"commissioning": result.commissioning(*wording), "faults": faults})


@extend_schema(request=MeasuredDesignSerializer, responses={200: schema_of(CommissioningReply)}, tags=_TAGS)
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def of_design(request: Request) -> Response:
    """A draft's measurements beside its predictions, with what might explain the difference. Nothing is stored."""
    return _reply(designs.check_storable(validated(MeasuredDesignSerializer, request)["design"]))


@extend_schema(responses={200: schema_of(CommissioningReply)}, tags=_TAGS)
@api_view(["GET"])
def of_project(request: Request, project_id: int) -> Response:
    """The stored design's measurements beside its predictions."""
    return _reply(designs.load_design(get_project(request, project_id)))


@extend_schema(responses={200: schema_of(CommissioningReply)}, tags=_TAGS)
@api_view(["GET"])
def of_revision(request: Request, project_id: int, revision_id: int) -> Response:
    """The measurements as they were issued."""
    revision = get_revision(request, project_id, revision_id)
    return Response({"commissioning": issued_commissioning(revision), "faults": []})


@extend_schema(request=AdoptSerializer, parameters=[IF_MATCH], responses={201: ProjectSerializer}, tags=_TAGS)
@api_view(["POST"])
def adopt(request: Request, project_id: int) -> Response:
    """Copy the project as a design option in which one explanation is true. The project itself stays as it is."""
    project = get_project(request, project_id, edit=True)
    asked, design = validated(AdoptSerializer, request), designs.load_design(project)
    designs.check_version(project, request.headers.get("If-Match"))
    if (option := engine.calculate(design).adopting(design, asked["key"])) is None:
        raise Refusal.of(
            [fault("unknown_explanation", _("There is no such explanation to adopt."), field="key")]
        )
    return project_response(
        designs.copy_project(project, asked["name"], user_of(request), design=option), 201
    )


@extend_schema(request=MeterFileSerializer, responses={200: OBJECT}, tags=_TAGS)
@api_view(["POST"])
@parser_classes(_PARSERS)
@permission_classes([IsAuthenticated])
def read_meter_file(request: Request) -> Response:
    """The measurements in a meter's file, as `ductnoise import --as measurement` prints them. Nothing is stored."""
    asked = validated(MeterFileSerializer, request)
    with refusing_unreadable_files():
        upload = asked.get("file")
        content = asked["text"] if upload is None else content_of(upload, MAX_FILE_BYTES)
        name = "" if upload is None else PurePath(upload.name).stem
        reading = read_meter(content, answers=asked.get("answers"), name=name, units=current_units())
    return Response(reading.to_dict(current_language()))

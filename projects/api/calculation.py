"""The engine over HTTP. Nothing here is stored."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic_core import to_json
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes, renderer_classes
from rest_framework.permissions import IsAuthenticated
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise import engine
from ductnoise.engine.apart import Question
from ductnoise.engine.read.forms import Forms
from ductnoise.engine.report.level_map import LevelMap
from ductnoise.web.api import validated
from ductnoise.web.errors import Refusal, fault
from ductnoise.web.language import current_language, current_units
from projects.api.analyser import Analyser
from projects.api.openapi import ANALYSIS, DESIGN, RESULT, DraftField, json_body, schema_of
from projects.designs import check_storable
from projects.jobs.admission import LARGE_DESIGN_BYTES


class RecordRenderer(JSONRenderer):
    """Writes a large result several times as fast as the standard library does."""

    def render(
        self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None
    ) -> bytes:
        if renderer_context["response"].exception:  # a refusal may quote what is not valid Unicode
            return bytes(super().render(data, accepted_media_type, renderer_context))
        return to_json(data, inf_nan_mode="null")


class DraftSerializer(serializers.Serializer[Any]):
    design = DraftField()
    case = serializers.CharField(
        default=None,
        allow_null=True,
        trim_whitespace=False,
        help_text="Only this operating case is calculated; `design` is the design as drawn.",
    )


class AnalyseSerializer(DraftSerializer):
    receiver = serializers.CharField(default=None, allow_null=True, allow_blank=True, trim_whitespace=False)


class LevelMapSerializer(DraftSerializer):
    room = serializers.CharField(trim_whitespace=False, help_text="A room's id.")


ANALYSER = Analyser()  # `ductnoise serve` starts it
CASE = OpenApiParameter("case", description="Give the result in this operating case alone.")
UNCERTAINTY = OpenApiParameter(
    "uncertainty", bool, description="Sample the design, to say how sure each result is."
)


def calculated_draft(design: Any, case: str | None) -> engine.Result:
    try:
        return engine.calculate_draft(design, case)
    except engine.UnknownCase:
        raise _no_such_case() from None


def result_response(request: Request, design: Any) -> Response:
    """The result of a valid design, in the case that the query names, if any."""
    result = engine.calculate(design)
    if (case := request.query_params.get("case")) is not None:
        try:
            result = result.in_case(case)
        except engine.UnknownCase:
            raise _no_such_case() from None
    sampled = request.query_params.get("uncertainty", "").lower() in ("true", "1")
    return Response(result.to_dict(current_language(), current_units(), uncertainty=sampled))


def _no_such_case() -> Refusal:
    return Refusal.of([fault("unknown_case", _("The design has no such case."), field="case")])


def no_level_map() -> Refusal:
    return Refusal.of([fault("no_level_map", _("No level map can be drawn for this place."), field="room")])


@extend_schema(
    request=json_body(DESIGN), parameters=[CASE, UNCERTAINTY], responses={200: RESULT}, tags=["calculation"]
)
@api_view(["POST"])
@permission_classes([IsAuthenticated])
@renderer_classes([RecordRenderer])
def calculate(request: Request) -> Response:
    """Calculate a design file. One with faults is refused with all of them."""
    return result_response(request, request.data)


@extend_schema(request=AnalyseSerializer, responses={200: ANALYSIS}, tags=["calculation"])
@api_view(["POST"])
@permission_classes([IsAuthenticated])
@renderer_classes([RecordRenderer])
def analyse(request: Request) -> HttpResponse:
    """Calculate what can be calculated of a draft, and explain one receiver."""
    asked = validated(AnalyseSerializer, request)
    design = check_storable(asked["design"])
    question = Question(design, asked["case"], asked["receiver"] or None, current_language(), current_units())
    # The heap that a large design needs should not be held by two processes.
    is_large = int(request.META["CONTENT_LENGTH"]) > LARGE_DESIGN_BYTES
    try:
        reply = question.answer() if is_large else ANALYSER.answer(question)
    except engine.UnknownCase:
        raise _no_such_case() from None
    return HttpResponse(reply, content_type="application/json")


@extend_schema(request=LevelMapSerializer, responses={200: schema_of(LevelMap)}, tags=["calculation"])
@api_view(["POST"])
@permission_classes([IsAuthenticated])
@renderer_classes([RecordRenderer])
def level_map(request: Request) -> Response:
    """The rating on a grid over a room's floor."""
    asked = validated(LevelMapSerializer, request)
    grid = calculated_draft(check_storable(asked["design"]), asked["case"]).level_map(asked["room"])
    if grid is None:
        raise no_level_map()
    return Response(grid)


@extend_schema(responses={200: schema_of(Forms)}, tags=["calculation"])
@api_view(["GET"])
@permission_classes([IsAuthenticated])
@renderer_classes([RecordRenderer])
def forms(request: Request) -> Response:
    """The fields of every kind of part, with labels, units and limits."""
    return Response(engine.describe_forms(current_language(), current_units()))

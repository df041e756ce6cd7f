"""A receiver's sounds, and any one of them as a WAV file."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise.engine.report.sounds import CaseSounds, reference_sound
from ductnoise.engine.report.wording import worded
from ductnoise.engine.solve.tones import MOST_TONES
from ductnoise.files.wav import noise_wav
from ductnoise.web.api import validated
from ductnoise.web.downloads import download
from ductnoise.web.errors import Refusal
from ductnoise.web.language import current_language, current_units
from ductnoise.web.strict_json import loads
from projects.access import get_project, get_revision
from projects.api.openapi import DraftField, schema_of
from projects.designs import check_storable, load_design
from projects.listening import programme
from projects.models import ReviewLink
from projects.reviews.pages import through_link


class ListenSerializer(serializers.Serializer[Any]):
    receiver = serializers.CharField(trim_whitespace=False)
    design = DraftField(default=None, help_text="A draft to play in place of the stored design.")


class PlayedToneSerializer(serializers.Serializer[Any]):
    frequency_hz = serializers.FloatField(min_value=1, max_value=20_000)
    lp_db = serializers.FloatField(min_value=-10_000, max_value=400)


class PlayedSerializer(serializers.Serializer[Any]):
    lp_db = serializers.ListField(
        child=serializers.FloatField(min_value=-10_000, max_value=400, allow_null=True),
        min_length=8,
        max_length=8,
    )
    tones = serializers.ListField(child=PlayedToneSerializer(), default=list, max_length=MOST_TONES)


def _programme(cases: list[CaseSounds], wav_url: str) -> Any:
    record: programme.Programme = {"cases": cases, "reference": reference_sound(), "wav_url": wav_url}
    return worded(record, current_language(), current_units())


def _wav(played: dict[str, Any]) -> HttpResponse:
    tones = [(tone["frequency_hz"], tone["lp_db"]) for tone in played["tones"]]
    return download(noise_wav(played["lp_db"], tones), "sound.wav", "audio/wav")


@extend_schema(
    request=ListenSerializer, responses={200: schema_of(programme.Programme)}, tags=["calculation"]
)
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def of_draft(request: Request, project_id: int) -> Response:
    """What a receiver can be played as, in each case: as designed, without silencers, at its criterion, as options."""
    project, asked = get_project(request, project_id), validated(ListenSerializer, request)
    design = load_design(project) if asked["design"] is None else check_storable(asked["design"])
    return Response(
        _programme(programme.of_draft(project, design, asked["receiver"]), reverse("listening:wav"))
    )


@extend_schema(
    request=PlayedSerializer, responses={(200, "audio/wav"): OpenApiTypes.BINARY}, tags=["calculation"]
)
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def wav(request: Request) -> HttpResponse:
    """Eight seconds of noise with this spectrum, which loop without a seam. Its 32-bit samples are pascals."""
    return _wav(validated(PlayedSerializer, request))


@require_safe
def of_issued(request: HttpRequest, project_id: int, revision_id: int) -> HttpResponse:
    cases = programme.of_issued(get_revision(request, project_id, revision_id), request.GET.get("id", ""))
    return JsonResponse(_programme(cases, reverse("listening:wav")))


@through_link
@require_safe
def of_link(request: HttpRequest, link: ReviewLink, token: str) -> HttpResponse:
    cases = programme.of_issued(link.revision, request.GET.get("id", ""))
    return JsonResponse(_programme(cases, reverse("listening:link-wav", args=[token])))


@through_link
@require_POST
def link_wav(request: HttpRequest, link: ReviewLink, token: str) -> HttpResponse:
    played = PlayedSerializer(data=loads(request.body) if request.content_type == "application/json" else {})
    if not played.is_valid():
        raise Refusal(_("This sound cannot be played."))
    return _wav(played.validated_data)

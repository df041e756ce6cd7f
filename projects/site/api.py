"""Maps, sections and charts of sound that travels outdoors or between rooms. Nothing here is stored."""

from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise.engine import outdoors, paths
from ductnoise.engine.read.cases import AS_DRAWN
from ductnoise.engine.report.between_rooms import RoomPair, WindowChart
from ductnoise.engine.report.site_pictures import SiteMap, SiteSection
from ductnoise.web.api import validated
from ductnoise.web.errors import Refusal
from ductnoise.web.language import current_language, current_units
from projects.api.calculation import DraftSerializer, calculated_draft
from projects.api.openapi import schema_of
from projects.designs import check_storable

_FARTHEST_M = 1e6


def _id(help_text: str) -> serializers.CharField:
    return serializers.CharField(trim_whitespace=False, help_text=help_text)


class SiteMapSerializer(DraftSerializer):
    height_m = serializers.FloatField(default=1.5, min_value=0, max_value=1000)
    bounds_m = serializers.ListField(
        child=serializers.FloatField(min_value=-_FARTHEST_M, max_value=_FARTHEST_M),
        min_length=4,
        max_length=4,
        default=None,
        allow_null=True,
        help_text="West, south, east and north. Without it the map covers all that is placed.",
    )

    def validate_bounds_m(self, bounds: list[float] | None) -> tuple[float, ...] | None:
        if bounds is None:
            return None
        west, south, east, north = bounds
        if not (west < east and south < north):
            raise serializers.ValidationError(_("Give the west, south, east and north edges, in that order."))
        return tuple(bounds)


class SiteSectionSerializer(DraftSerializer):
    receiver = _id("A receiver on the site.")

    def get_fields(self) -> dict[str, Any]:
        # Every DRF field has an attribute named `source`, so this one cannot be declared like the others.
        return super().get_fields() | {"source": _id("Any part that sends sound outdoors.")}


class RoomPathsSerializer(DraftSerializer):
    room = _id("The receiving room.")


class WindowChartSerializer(DraftSerializer):
    path = _id("A path of the kind `open_windows`.")


def _answer(asked: dict[str, Any], draw: Callable[..., object], *arguments: object) -> Response:
    result = calculated_draft(check_storable(asked["design"]), asked["case"] or AS_DRAWN)
    try:
        drawn = draw(result, *arguments, language=current_language(), units=current_units())
    except LookupError:
        drawn = None
    if drawn is None:
        raise Refusal(_("This cannot be drawn yet: a part that it needs is missing or unfinished."))
    return Response(drawn)


@extend_schema(request=SiteMapSerializer, responses={200: schema_of(SiteMap)}, tags=["site"])
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def site_map(request: Request) -> Response:
    """The A-weighted level on a grid over the site; `values[j][i]` holds at `x_m[i]`, `y_m[j]`."""
    asked = validated(SiteMapSerializer, request)
    return _answer(asked, outdoors.site_map, asked["height_m"], asked["bounds_m"])


@extend_schema(request=SiteSectionSerializer, responses={200: schema_of(SiteSection)}, tags=["site"])
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def site_section(request: Request) -> Response:
    """The vertical section through a source and a receiver, with each loss between them."""
    asked = validated(SiteSectionSerializer, request)
    return _answer(asked, outdoors.site_section, asked["source"], asked["receiver"])


@extend_schema(request=RoomPathsSerializer, responses={200: schema_of(list[RoomPair])}, tags=["site"])
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def room_paths(request: Request) -> Response:
    """The level difference and Dr grade from each neighbouring room, by each path and by all together."""
    asked = validated(RoomPathsSerializer, request)
    return _answer(asked, paths.room_paths, asked["room"])


@extend_schema(request=WindowChartSerializer, responses={200: schema_of(WindowChart)}, tags=["site"])
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def window_chart(request: Request) -> Response:
    """The level difference through two open windows against the distance between them."""
    asked = validated(WindowChartSerializer, request)
    return _answer(asked, paths.window_chart, asked["path"])

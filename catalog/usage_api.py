"""/api/v1/catalog/: entries in designs. Each takes a design and returns a proposal; none stores anything."""

from typing import Any

from django.http import Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from catalog import usage
from catalog.box_sizes import box_in_place
from catalog.models import Entry
from catalog.search import entries_by_id
from catalog.updates import update_offer
from ductnoise.accounts.permissions import team_of
from ductnoise.files.spectra.filling import FILL_RULES
from ductnoise.i18n import render
from ductnoise.web.api import validated
from ductnoise.web.language import current_language


class CatalogUsesSerializer(serializers.Serializer[Any]):
    design = serializers.DictField(help_text="A design file, which may be a draft.")


class CatalogUpdateSerializer(CatalogUsesSerializer):
    entry = serializers.UUIDField()


class CatalogPickSerializer(CatalogUpdateSerializer):
    part = serializers.CharField(trim_whitespace=False)
    within = serializers.CharField(
        default="",
        allow_blank=True,
        help_text="`passes`; an item such as `panels.0`; or `options`, `surfaces` or `panels` to add one.",
    )
    fill = serializers.ChoiceField(list(FILL_RULES), default="none", help_text="The rule for missing bands.")


class BoxSizesSerializer(CatalogUsesSerializer):
    part = serializers.CharField(trim_whitespace=False, help_text="A VAV unit's id.")
    sizes = serializers.BooleanField(default=True, help_text="Whether to try the catalog's other sizes too.")


def _entry(request: Request, data: dict[str, Any]) -> Entry:
    for entry in entries_by_id(team_of(request), [data["entry"]]).values():
        return entry
    raise Http404


@extend_schema(request=CatalogPickSerializer, responses=OpenApiTypes.OBJECT)
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def pick(request: Request) -> Response:
    """One part of a design with an entry's values copied into it."""
    data, language = validated(CatalogPickSerializer, request), current_language()
    found = usage.use_entry(
        data["design"], data["part"], data["within"], _entry(request, data), data["fill"], language
    )
    return Response(found | {"fill_rules": {key: render(rule, language) for key, rule in FILL_RULES.items()}})


@extend_schema(request=CatalogUsesSerializer, responses=OpenApiTypes.OBJECT)
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def uses(request: Request) -> Response:
    """Where a design holds copies of entries, and whether each still matches its entry."""
    design = validated(CatalogUsesSerializer, request)["design"]
    return Response({"uses": usage.uses_in(design, team_of(request), current_language())})


@extend_schema(request=CatalogUpdateSerializer, responses=OpenApiTypes.OBJECT)
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def update(request: Request) -> Response:
    """The design as it would be with an entry's present values, and the effect on each receiver."""
    data = validated(CatalogUpdateSerializer, request)
    return Response(update_offer(data["design"], _entry(request, data), current_language()))


@extend_schema(request=BoxSizesSerializer, responses=OpenApiTypes.OBJECT)
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def box_sizes(request: Request) -> Response:
    """A box's catalogue NC and its rooms' ratings in their governing cases, and the same for other `sizes`."""
    data, team = validated(BoxSizesSerializer, request), team_of(request)
    return Response(
        box_in_place(data["design"], data["part"], team, current_language(), with_sizes=data["sizes"])
    )

"""The firm's remembered mapping of schedules' columns."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise.accounts.models import Team
from ductnoise.accounts.permissions import team_of
from ductnoise.files.dialogue import LONGEST_TOPIC
from ductnoise.web.api import validated
from projects.models.schedules import ScheduleMapping

MOST_REMEMBERED = 2000


class MappingSerializer(serializers.Serializer[Any]):
    mapping = serializers.DictField(
        child=serializers.CharField(max_length=100),
        help_text="Answers by topic, as in a preview's `mapping`.",
    )

    def validate_mapping(self, mapping: dict[str, str]) -> dict[str, str]:
        if any(len(topic) > LONGEST_TOPIC or "\0" in topic for topic in mapping):
            raise serializers.ValidationError(_("Give an object of keys and their answers."))
        return mapping


def remembered_by(team: Team) -> dict[str, str]:
    return dict(ScheduleMapping.objects.filter(team=team).values_list("answers", flat=True).first() or [])


def remember(team: Team, learnt: Mapping[str, str]) -> None:
    if not learnt:
        return
    with transaction.atomic():
        kept, _is_new = ScheduleMapping.objects.select_for_update().get_or_create(team=team)
        older = [pair for pair in kept.answers if pair[0] not in learnt]
        kept.answers = [*older, *learnt.items()][-MOST_REMEMBERED:]
        kept.save()


@extend_schema(methods=["GET"], responses=MappingSerializer, tags=["import and export"])
@extend_schema(
    methods=["PATCH"], request=MappingSerializer, responses=MappingSerializer, tags=["import and export"]
)
@extend_schema(methods=["DELETE"], responses={204: None}, tags=["import and export"])
@api_view(["GET", "PATCH", "DELETE"])
def firms_mapping(request: Request) -> Response:
    """The answers on schedules' columns that the firm's imports use again. Importing adds to them; DELETE forgets all."""
    team = team_of(request, edit=True)
    if request.method == "DELETE":
        ScheduleMapping.objects.filter(team=team).delete()
        return Response(status=204)
    if request.method == "PATCH":
        remember(team, validated(MappingSerializer, request)["mapping"])
    return Response({"mapping": remembered_by(team)})

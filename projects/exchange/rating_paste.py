"""Reading a maker's rating table that is pasted into a part. Nothing here is stored."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from catalog.fields import plain
from ductnoise.engine.read.machines import MACHINE_KINDS
from ductnoise.files.duties import read_duties
from ductnoise.files.spectra import Remark
from ductnoise.web.api import validated
from ductnoise.web.language import current_language, current_units
from projects.api.openapi import OBJECT
from projects.exchange._requests import AnswersField, refusing_unreadable_files

_MAX_CHARACTERS = 200_000
# The part has these already, so the table is not asked for them.
_OF_THE_PART = {"type": "single_duct", "rated_by": "ahri"}


class RatingPasteSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(trim_whitespace=False, max_length=_MAX_CHARACTERS)
    kind = serializers.ChoiceField(["box", *(kind.key() for kind in MACHINE_KINDS)])
    answers = AnswersField(default=dict)


@extend_schema(request=RatingPasteSerializer, responses={200: OBJECT}, tags=["import and export"])
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def read_ratings(request: Request) -> Response:
    """The `products` in a table of duty points, each with its `ratings`; `questions`, `warnings` and `assumptions`."""
    asked, language, units = validated(RatingPasteSerializer, request), current_language(), current_units()
    is_box = asked["kind"] == "box"
    answers = asked["answers"] | (_OF_THE_PART if is_box else {"type": asked["kind"]})
    with refusing_unreadable_files():
        found = read_duties(
            asked["text"], "box" if is_box else "machine", answers=answers, name="", units=units
        )
    reading = found.reading
    asking = [question.text for question in reading.questions]

    def texts(remarks: list[Remark]) -> list[str]:
        shown = [each.to_dict(language, units) for each in remarks if each.message not in asking]
        return [": ".join(filter(None, (each["at"], each["message"]))) for each in shown]

    return Response(
        {
            "products": [
                {"name": each.name, "ratings": plain(each.values["ratings"])} for each in found.products
            ],
            "questions": [
                each.to_dict(language, units) for each in reading.questions if each.key not in _OF_THE_PART
            ],
            "warnings": texts([each for each in reading.warnings if each.code != "unused_answer"]),
            "assumptions": texts(reading.assumptions),
        }
    )

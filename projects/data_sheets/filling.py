"""What a data sheet would make of one part of a design. The design is not stored."""

import copy
import re
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, parser_classes
from rest_framework.request import Request
from rest_framework.response import Response

from catalog.filling import MACHINES, READ_AS, bands_lacking, entry_from, fill_offer
from catalog.matching import Row
from catalog.models import KINDS
from catalog.places import Place, find_place
from catalog.upsert import faults_of
from ductnoise.accounts.permissions import team_of
from ductnoise.files.spectra import Choice, Item, Reading
from ductnoise.files.spectra.filling import FILL_RULES
from ductnoise.i18n import Message
from ductnoise.web.api import validated
from ductnoise.web.errors import Refusal
from ductnoise.web.language import current_language
from projects.api.openapi import OBJECT
from projects.data_sheets.given import GivenTableSerializer
from projects.exchange._requests import FORM_OR_JSON
from projects.exchange.catalog_changes import label_of
from projects.exchange.catalog_reading import ReadTable, read_table

Json = dict[str, Any]


class PartFillSerializer(GivenTableSerializer):
    design = serializers.JSONField(help_text="A design file, which may be a draft.")
    part = serializers.CharField(trim_whitespace=False)
    within = serializers.CharField(default="", allow_blank=True, help_text="`options` adds one to a slot.")
    product = serializers.CharField(
        default="",
        allow_blank=True,
        help_text="The `key` of one of `products`. By default the only one, or the one that has the part's tag.",
    )

    def validate_design(self, design: object) -> object:
        return serializers.DictField().run_validation(design)


@extend_schema(request=PartFillSerializer, responses={200: OBJECT}, tags=["import and export"])
@api_view(["POST"])
@parser_classes(FORM_OR_JSON)
def fill(request: Request) -> Response:
    """The table as a catalog import previews it, its `products`, and the `offer` of the chosen `product`.

    `offer` is null while a question is open, or the product has `faults`. It has the `part` with the figures and
    their citation, the `fields` that change, `cautions`, and the `effects` on the receivers.
    """
    team, asked = team_of(request, edit=True), validated(PartFillSerializer, request)
    place = find_place(copy.deepcopy(asked["design"]), asked["part"], asked["within"])
    if place is None or place.target not in READ_AS or place.holder.get("machine"):
        raise Refusal(_("A data sheet cannot fill this part."))
    answers = dict(asked.get("answers") or {})
    rule = answers.pop("fill", None)  # the part notes which bands were assumed, as when an entry is picked
    of_the_part = {"type": place.target} if place.target in MACHINES else {}
    found = read_table(
        request, asked | {"answers": answers | of_the_part}, READ_AS[place.target], to_show=True
    )
    reading = found.reading
    for choices in (reading.choices, reading.questions):
        choices[:] = [each for each in choices if each.key not in ("fill", *of_the_part)]
    row = _chosen(found, asked["product"], place)
    about: Json = {"product": None, "offer": None, "faults": []}
    if row:
        about["product"] = row[1][0].key
        _leave_other_pages(reading, row[1])
        about |= _offer(found, *row, asked, place, rule, team.pk)
    products = [
        {"key": items[0].key, "name": _title(each), "items": [item.key for item in items]}
        for each, items in found.rows
    ]
    return Response(found.preview(asked.get("source_rows", 0)) | about | {"products": products})


def _title(row: Row) -> str:
    return " ".join(row.identity).strip()


def _words(text: object) -> str:
    return " ".join(re.findall(r"\w+", text.casefold())) if isinstance(text, str) else ""


def _chosen(found: ReadTable, key: str, place: Place) -> tuple[Row, list[Item]] | None:
    rows = found.rows
    if key:
        rows = [each for each in rows if each[1][0].key == key]
    elif len(rows) > 1:
        tags = {_words(place.holder.get(name)) for name in ("id", "name", "equipment", "model")} - {""}
        rows = [each for each in rows if tags & {_words(each[0].identity[1]), _words(_title(each[0]))}]
    return rows[0] if len(rows) == 1 else None


def _leave_other_pages(reading: Reading, items: list[Item]) -> None:
    """A long data sheet's other products need no answers."""
    own = reading.questions_about(items)
    asked_elsewhere = {id(each.text) for each in reading.questions} - {id(each.text) for each in own}
    reading.questions[:] = own
    reading.warnings[:] = [each for each in reading.warnings if id(each.message) not in asked_elsewhere]


def _offer(
    found: ReadTable, row: Row, items: list[Item], asked: Json, place: Place, rule: str | None, team_id: int
) -> Json:
    language, reading = current_language(), found.reading
    entry = entry_from(found.kind, row, team_id, found.usual_source)
    if faults := [
        {"at": _title(row), "item": items[0].key, "label": label_of(KINDS[found.kind], name), "message": text}
        for name, text in faults_of(entry)
    ]:
        return {"faults": faults}
    if lacking := bands_lacking(entry, place, language):
        text = Message(
            "{name} has no figures at {bands} Hz. What should the design hold there?",
            name=_title(row),
            bands=", ".join(map(str, lacking)),
        )
        question = Choice(
            "fill", text, {key: FILL_RULES[key] for key in FILL_RULES if key != "none"}, None, True
        )
        reading.questions.append(replace(question, value=rule if rule in question.options else None))
    if reading.open_questions:
        return {}
    rule = rule if lacking and rule else "none"
    return {"offer": fill_offer(asked["design"], asked["part"], asked["within"], entry, rule, language)}

"""Importing a table of spectra into the firm's catalog. The entries cite the file, which is kept."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.decorators import api_view, parser_classes
from rest_framework.request import Request
from rest_framework.response import Response

from catalog.models import KINDS
from catalog.upsert import CatalogError, Outcome, Upserted, import_rows
from ductnoise.accounts.permissions import team_of
from ductnoise.files.spectra import Remark
from ductnoise.i18n import Message
from ductnoise.web.api import validated
from ductnoise.web.errors import Fault, Refusal, fault
from ductnoise.web.language import current_language
from projects.api.openapi import OBJECT
from projects.data_sheets.given import GivenTableSerializer
from projects.exchange._requests import FORM_OR_JSON
from projects.exchange.catalog_changes import described, label_of
from projects.exchange.catalog_reading import ReadTable, read_table
from projects.exchange.catalog_rows import IMPORTED_KINDS

_FAULTS_TO_LIST = 200
_COUNTS = inline_serializer(
    "ImportCounts", {name: serializers.IntegerField() for name in ("created", "updated", "unchanged")}
)


class CatalogImportSerializer(GivenTableSerializer):
    kind = serializers.ChoiceField(IMPORTED_KINDS, help_text="The kind of catalog entry to make.")
    data_source = serializers.CharField(
        required=False, allow_blank=True, max_length=500, help_text="By default the file's name."
    )
    manufacturer = serializers.CharField(required=False, allow_blank=True, max_length=200)


def _store(request: Request, found: ReadTable, *, dry_run: bool) -> tuple[list[Outcome], list[Fault]]:
    team, rows = team_of(request, edit=True), [row for row, _items in found.rows]
    try:
        return import_rows(team, found.kind, rows, usual_source=found.usual_source, dry_run=dry_run), []
    except CatalogError as error:
        return [], [_fault(found, *each) for each in error.faults[:_FAULTS_TO_LIST]]


def _fault(found: ReadTable, index: int, name: str, message: str) -> Fault:
    row, items = found.rows[index]
    more = {"item": items[0].key, "label": label_of(KINDS[found.kind], name)}
    return fault("invalid", message, at=row.values["name"], field=name) | more


def _asked(request: Request) -> dict[str, Any]:
    team_of(request, edit=True)
    return validated(CatalogImportSerializer, request)


@extend_schema(request=CatalogImportSerializer, responses={200: OBJECT}, tags=["import and export"])
@api_view(["POST"])
@parser_classes(FORM_OR_JSON)
def preview(request: Request) -> Response:
    """What would be imported: `items`, `tables` with each column's use, `choices`, `questions`, `warnings`,
    `assumptions`, `skipped`, the catalog's `faults`, the `counts` of new, changed and unchanged entries,
    and the `entries` themselves, each with the `fields` that change and those that are `kept`."""
    asked = _asked(request)
    found = read_table(request, asked, asked["kind"], to_show="source_rows" in asked)
    if any(row.is_unnamed for row, _items in found.rows):
        message = Message("The table names no product, so it replaces no entry. Type the model as its name.")
        found.reading.warnings.append(Remark("no_product_name", "", message))
    outcomes, faults = _store(request, found, dry_run=True)
    counts = None if faults else Upserted.of(outcomes)._asdict()
    about = {"counts": counts, "faults": faults, "entries": [described(outcome) for outcome in outcomes]}
    return Response(found.preview(asked.get("source_rows")) | about)


@extend_schema(request=CatalogImportSerializer, responses=_COUNTS, tags=["import and export"])
@api_view(["POST"])
@parser_classes(FORM_OR_JSON)
def commit(request: Request) -> Response:
    """Store every entry or none. An entry of the same maker and model is updated, and keeps its hand edits."""
    asked = _asked(request)
    found = read_table(request, asked, asked["kind"])
    language, units = current_language(), found.reading.units
    if questions := [question.to_dict(language, units) for question in found.reading.open_questions]:
        faults = [fault("question", question["text"], field=question["key"]) for question in questions]
        raise Refusal(_("Answer the questions first. Nothing was imported."), faults=faults)
    if not found.rows:
        raise Refusal(_("No spectrum could be read."))
    with transaction.atomic():
        outcomes, faults = _store(request, found, dry_run=False)
        if faults:
            raise Refusal(_("The file has faults. Nothing was imported."), faults=faults)
        found.given.keep(team_of(request))
    return Response(Upserted.of(outcomes)._asdict())

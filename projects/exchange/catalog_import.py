"""Importing a table of spectra into the firm's catalog. Nothing is kept between the preview and the import."""

from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.decorators import api_view, parser_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.settings import api_settings

from catalog.matching import Row
from catalog.models import KINDS
from catalog.upsert import CatalogError, Outcome, Upserted, import_rows
from ductnoise.accounts.permissions import team_of
from ductnoise.files.limits import MAX_FILE_BYTES
from ductnoise.files.spectra import Item, Reading, Remark, read_spectra
from ductnoise.i18n import Message
from ductnoise.web.api import validated
from ductnoise.web.errors import Fault, Refusal, fault
from ductnoise.web.language import current_language
from projects.api.openapi import OBJECT
from projects.exchange._requests import AnswersField, content_of, refusing_unreadable_files, table_units
from projects.exchange.catalog_changes import described, label_of
from projects.exchange.catalog_duties import rated_rows, rating_tables
from projects.exchange.catalog_rows import IMPORTED_KINDS, TARGETS, RowMaker

_PARSERS: list[Any] = [MultiPartParser, *api_settings.DEFAULT_PARSER_CLASSES]
_FAULTS_TO_LIST = 200
_COUNTS = inline_serializer(
    "ImportCounts", {name: serializers.IntegerField() for name in ("created", "updated", "unchanged")}
)


class CatalogImportSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(IMPORTED_KINDS, help_text="The kind of catalog entry to make.")
    file = serializers.FileField(required=False, allow_empty_file=True, help_text="PDF, DOCX, XLSX, XLS, ODS, CSV, TSV or text.")
    text = serializers.CharField(
        required=False, trim_whitespace=False, help_text="Pasted text, in place of a file."
    )
    answers = AnswersField(required=False)
    data_source = serializers.CharField(
        required=False, allow_blank=True, max_length=500, help_text="By default the file's name."
    )
    manufacturer = serializers.CharField(required=False, allow_blank=True, max_length=200)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("file" in attrs) == ("text" in attrs):
            raise serializers.ValidationError(_("Give a file or pasted text, but not both."))
        return attrs


@dataclass
class _Import:
    kind: str
    reading: Reading
    rows: list[tuple[Row, Item]]
    usual_source: str

    def store(self, request: Request, *, dry_run: bool) -> tuple[list[Outcome], list[Fault]]:
        team, rows = team_of(request, edit=True), [row for row, _item in self.rows]
        try:
            return import_rows(team, self.kind, rows, usual_source=self.usual_source, dry_run=dry_run), []
        except CatalogError as error:
            return [], [self._fault(*each) for each in error.faults[:_FAULTS_TO_LIST]]

    def _fault(self, index: int, name: str, message: str) -> Fault:
        row, item = self.rows[index]
        more = {"item": item.key, "label": label_of(KINDS[self.kind], name)}
        return fault("invalid", message, at=row.values["name"], field=name) | more


def _read(request: Request) -> _Import:
    team_of(request, edit=True)
    asked = validated(CatalogImportSerializer, request)
    upload, kind, source = asked.get("file"), asked["kind"], asked.get("data_source", "")
    usual_source = upload.name if upload else _("Pasted text")
    answers, maker, language = asked.get("answers") or {}, asked.get("manufacturer", ""), current_language()
    naming = {"name": source or PurePath(usual_source).stem, "units": table_units(request)}
    with refusing_unreadable_files():
        content = content_of(upload, MAX_FILE_BYTES) if upload else asked["text"]
        rated, layout = rating_tables(content, kind, answers, **naming)
        reading = (
            rated.reading
            if rated
            else read_spectra(content, TARGETS[kind].read_as, answers=answers, **naming)
        )
    reading.file_name = upload.name if upload else ""
    reading.choices[:0] = [layout] if layout else []
    if rated:
        rows = rated_rows(
            rated, kind, {"manufacturer": maker, "source": source}, language, is_pasted=not upload
        )
    else:
        rows = RowMaker(kind, reading, source, maker, language, not upload).rows()
    if any(row.is_unnamed for row, _item in rows):
        message = Message("The table names no product, so it replaces no entry. Type the model as its name.")
        reading.warnings.append(Remark("no_product_name", "", message))
    return _Import(kind, reading, rows, usual_source)


@extend_schema(request=CatalogImportSerializer, responses={200: OBJECT}, tags=["import and export"])
@api_view(["POST"])
@parser_classes(_PARSERS)
def preview(request: Request) -> Response:
    """What would be imported: `items`, `tables` with each column's use, `choices`, `questions`, `warnings`,
    `assumptions`, `skipped`, the catalog's `faults`, the `counts` of new, changed and unchanged entries,
    and the `entries` themselves, each with the `fields` that change and those that are `kept`."""
    found = _read(request)
    outcomes, faults = found.store(request, dry_run=True)
    counts = None if faults else Upserted.of(outcomes)._asdict()
    about = {"counts": counts, "faults": faults, "entries": [described(outcome) for outcome in outcomes]}
    return Response(found.reading.to_dict(current_language()) | about)


@extend_schema(request=CatalogImportSerializer, responses=_COUNTS, tags=["import and export"])
@api_view(["POST"])
@parser_classes(_PARSERS)
def commit(request: Request) -> Response:
    """Store every entry or none. An entry of the same maker and model is updated, and keeps its hand edits."""
    found = _read(request)
    language, units = current_language(), found.reading.units
    if questions := [question.to_dict(language, units) for question in found.reading.open_questions]:
        faults = [fault("question", question["text"], field=question["key"]) for question in questions]
        raise Refusal(_("Answer the questions first. Nothing was imported."), faults=faults)
    if not found.rows:
        raise Refusal(_("No spectrum could be read."))
    outcomes, faults = found.store(request, dry_run=False)
    if faults:
        raise Refusal(_("The file has faults. Nothing was imported."), faults=faults)
    return Response(Upserted.of(outcomes)._asdict())

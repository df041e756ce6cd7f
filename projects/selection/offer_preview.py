"""A contractor's table as it was read, and its verdict once the reader has nothing left to ask."""

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view, parser_classes, permission_classes
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise.accounts.permissions import team_of
from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.spectra import Reading, source_sheets
from ductnoise.files.spectra._model import ROLES_OF_KIND
from ductnoise.files.tender import judge_reading, read_offers
from ductnoise.web.api import validated
from ductnoise.web.language import current_language, current_units
from projects.api.openapi import OBJECT
from projects.data_sheets.given import GivenTable, GivenTableSerializer
from projects.data_sheets.source import source_of
from projects.exchange._requests import FORM_OR_JSON, refusing_unreadable_files
from projects.selection.tender import finished_job


@extend_schema(request=GivenTableSerializer, responses={200: OBJECT})
@api_view(["POST"])
@parser_classes(FORM_OR_JSON)
@permission_classes([IsAuthenticated])
def preview(request: Request, job_id: int) -> Response:
    """The table as a catalog import previews it, and `judged`, which is null while a question is open."""
    job, asked = finished_job(request, job_id), validated(GivenTableSerializer, request)
    language, units, answers = current_language(), current_units(), asked.get("answers") or {}
    reading, judged, unread = None, None, []
    with refusing_unreadable_files():
        content = GivenTable.of(asked, team_of(request)).content
        try:
            reading = read_offers(content, answers, units, job.result)
            if not reading.open_questions:
                design, wanted = job.arguments["design"], job.arguments["request"]
                judged = judge_reading(design, job.result, reading, wanted, language)
        except FileTooLarge:
            raise
        except UnreadableFile as refusal:
            unread = [message.render(language, units) for message in refusal.messages]
        reading = reading or Reading(units=units, sheets=source_sheets(content, answers))
    source = source_of(reading.sheets, asked.get("source_rows", 0), ROLES_OF_KIND["silencers"])
    return Response(reading.to_dict(language) | {"source": source, "unread": unread, "judged": judged})

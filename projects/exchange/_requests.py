"""What the import and export endpoints share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.settings import api_settings

from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.limits import check_file_size
from ductnoise.web.errors import Refusal, fault
from ductnoise.web.language import current_language, current_units

FORM_OR_JSON: list[Any] = [MultiPartParser, *api_settings.DEFAULT_PARSER_CLASSES]


class AnswersField(serializers.JSONField):
    def __init__(self, **more: Any) -> None:
        more.setdefault("help_text", "The value for any of the preview's choices and questions, by key.")
        super().__init__(**more)

    def to_internal_value(self, data: Any) -> dict[str, str]:
        answers = super().to_internal_value(data)
        if not isinstance(answers, dict) or not all(
            isinstance(v, str | int | float) for v in answers.values()
        ):
            raise serializers.ValidationError(_("Give an object of keys and their answers."))
        return {key: str(value) for key, value in answers.items()}


@contextmanager
def refusing_unreadable_files() -> Iterator[None]:
    try:
        yield
    except UnreadableFile as error:
        texts = [message.render(current_language(), current_units()) for message in error.messages]
        detail = texts[0] if len(texts) == 1 else _("The file has faults. Nothing was imported.")
        status = 413 if isinstance(error, FileTooLarge) else 400
        raise Refusal(detail, status=status, faults=[fault("unreadable", text) for text in texts]) from error


def table_units(request: Request) -> str:
    """The units of a file or an imported name. A program with a token gets SI unless it asks for others."""
    return current_units() if request.auth is None or "units" in request.query_params else "si"


def content_of(upload: UploadedFile, limit: int) -> bytes:
    check_file_size(upload.size or 0, limit)
    return bytes(upload.read())

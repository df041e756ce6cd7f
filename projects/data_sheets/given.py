"""A table as a request gives it: a file, a data sheet that was uploaded before, or pasted text."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from ductnoise.accounts.models import Team
from ductnoise.drawings.text import printable
from ductnoise.files.limits import MAX_FILE_BYTES
from projects.data_sheets import store
from projects.exchange._requests import AnswersField, content_of

MOST_PAGES_CITED = 50
MOST_ROWS_SHOWN = 5000


def name_of(file_name: str | None) -> str:
    return printable(file_name or "").strip()[:255] or _("Data sheet")


class GivenTableSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(
        required=False, allow_empty_file=True, help_text="PDF, DOCX, XLSX, XLS, ODS, CSV, TSV or text."
    )
    text = serializers.CharField(
        required=False, trim_whitespace=False, help_text="Pasted text, in place of a file."
    )
    data_sheet = serializers.CharField(
        required=False, max_length=64, help_text="The SHA-256 of an uploaded data sheet, in place of a file."
    )
    file_name = serializers.CharField(
        required=False, max_length=255, help_text="The name under which to cite `data_sheet`."
    )
    answers = AnswersField(required=False)
    source_rows = serializers.IntegerField(
        required=False,
        min_value=0,
        max_value=MOST_ROWS_SHOWN,
        help_text="Adds `source` to a preview: the file's pages, or this many rows of each of its sheets.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if len(attrs.keys() & {"file", "text", "data_sheet"}) != 1:
            raise serializers.ValidationError(_("Give a file or pasted text, but not both."))
        return attrs


@dataclass
class GivenTable:
    content: bytes | str
    file_name: str = ""  # none for pasted text

    @classmethod
    def of(cls, asked: Mapping[str, Any], team: Team) -> "GivenTable":
        if "file" in asked:
            return cls(content_of(asked["file"], MAX_FILE_BYTES), name_of(asked["file"].name))
        if "data_sheet" in asked:
            sheet = store.find(team, asked["data_sheet"])
            return cls(store.content_of(sheet), name_of(asked.get("file_name", sheet.file_name)))
        return cls(asked["text"])

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest() if isinstance(self.content, bytes) else ""

    def citation(self, pages: Iterable[int]) -> dict[str, Any] | None:
        """As the design file's `data_sheet` has it."""
        cited = sorted({*pages} - {0})[:MOST_PAGES_CITED]
        return {"file": self.digest, "file_name": self.file_name, "pages": cited} if self.digest else None

    def keep(self, team: Team) -> None:
        if isinstance(self.content, bytes):
            store.add(team, self.content, self.file_name)

"""From a given table to rows of the catalog, which an import stores and a part is filled from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

from django.utils.translation import gettext as _
from rest_framework.request import Request

from catalog.matching import Row
from ductnoise.accounts.permissions import team_of
from ductnoise.files.duties._words import SPECTRA
from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.spectra import Item, Reading, read_spectra, source_sheets
from ductnoise.files.spectra._levels import UNLABELLED
from ductnoise.files.spectra._model import ROLES_OF_KIND
from ductnoise.web.language import current_language
from projects.data_sheets.given import GivenTable
from projects.data_sheets.source import source_of
from projects.exchange._requests import refusing_unreadable_files, table_units
from projects.exchange.catalog_duties import rated_rows, rating_tables
from projects.exchange.catalog_rows import TARGETS, RowMaker


@dataclass
class ReadTable:
    kind: str
    given: GivenTable
    reading: Reading
    rows: list[tuple[Row, list[Item]]]  # each with the spectra that went into it
    is_rated: bool
    refusal: UnreadableFile | None = None  # of a file that can be shown, though nothing in it was read

    @property
    def usual_source(self) -> str:
        return self.given.file_name or _("Pasted text")

    def preview(self, source_rows: int | None) -> dict[str, Any]:
        shown = self.reading.to_dict(current_language())
        if source_rows is None:
            return shown
        roles = SPECTRA.get(self.kind, ()) if self.is_rated else ROLES_OF_KIND[TARGETS[self.kind].read_as]
        messages = self.refusal.messages if self.refusal else ()
        return shown | {
            "source": source_of(self.reading.sheets, source_rows, roles),
            "unread": [message.render(current_language(), self.reading.units) for message in messages],
        }


def read_table(request: Request, asked: Mapping[str, Any], kind: str, *, to_show: bool = False) -> ReadTable:
    """`asked` is from a `GivenTableSerializer`. With `to_show`, a file without a table is not refused."""
    with refusing_unreadable_files():
        given = GivenTable.of(asked, team_of(request, edit=True))
        try:
            found = _read(given, kind, asked, table_units(request))
            if to_show:
                _ask_of_unlabelled_levels(found.reading, asked.get("answers") or {})
            return found
        except UnreadableFile as refusal:
            if not to_show or isinstance(refusal, FileTooLarge):
                raise
            sheets = source_sheets(given.content, asked.get("answers") or {})
            reading = Reading(units=table_units(request), sheets=sheets, file_name=given.file_name)
            return ReadTable(kind, given, reading, [], kind not in TARGETS, refusal)


def _ask_of_unlabelled_levels(reading: Reading, answers: Mapping[str, str]) -> None:
    """A user who is shown the file is asked what programs have always had assumed."""
    for choice in [each for each in reading.choices if each.key == UNLABELLED]:
        reading.choices.remove(choice)
        reading.questions.insert(0, replace(choice, value=answers.get(UNLABELLED) or None, is_question=True))
        reading.assumptions[:] = [each for each in reading.assumptions if each.code != "power"]


def _read(given: GivenTable, kind: str, asked: Mapping[str, Any], units: str) -> ReadTable:
    source, maker, language = asked.get("data_source", ""), asked.get("manufacturer", ""), current_language()
    answers, is_pasted = dict(asked.get("answers") or {}), not given.file_name
    naming = {"name": source or PurePath(given.file_name or _("Pasted text")).stem, "units": units}
    rated, layout = rating_tables(given.content, kind, answers, **naming)
    if rated:
        reading, about = rated.reading, {"manufacturer": maker, "source": source}
        rows = rated_rows(rated, kind, about, language, is_pasted=is_pasted)
    else:
        reading = read_spectra(given.content, TARGETS[kind].read_as, answers=answers, **naming)
        rows = RowMaker(kind, reading, source, maker, language, is_pasted).rows()
    reading.file_name = given.file_name
    reading.choices[:0] = [layout] if layout else []
    cited = [
        (replace(row, data_sheet=given.citation(item.origin.page for item in items if item.origin)), items)
        for row, items in rows
    ]
    return ReadTable(kind, given, reading, cited, bool(rated))

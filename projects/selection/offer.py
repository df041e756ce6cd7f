"""What a firm's catalog brings to a selection."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from catalog.models import Silencer
from catalog.search import entries_by_id
from catalog.updates import renewed_design
from catalog.usage import NO_ENTRY, silencer_catalog
from ductnoise.accounts.models import Team
from ductnoise.engine.plain import Json
from ductnoise.engine.read.walk import items, raw_parts
from ductnoise.web.language import current_language, current_units
from ductnoise.wording import convert_figures

_MOST_NAMED = 6


class Offer:
    """`catalog` and `current` are as `select_silencers` takes them. The design must be valid."""

    def __init__(self, team: Team, origin: str, design: Json) -> None:
        language = current_language()
        self.catalog, self._incomplete = silencer_catalog(team, origin, language)
        self._built_in = {entry.title(language) for entry in Silencer.objects.filter(team=None)}
        self.current: dict[tuple[str, str | None], Json] = {}
        self._edits_lost: list[str] = []
        renewed, renewals = renewed_design(design, team, language)
        silencers = {
            part["id"]: part for _place, part in raw_parts(renewed) if part.get("kind") == "silencer"
        }
        copied = [
            option.get("catalog") or {} for part in silencers.values() for option in items(part, "options")
        ]
        names = {each["id"]: each.get("name") or each["id"] for each in copied if each.get("id")}
        present = entries_by_id(team, names)
        self._gone = [
            name
            for entry, name in names.items()
            if entry not in present and not str(entry).startswith(NO_ENTRY)
        ]
        for renewal in renewals:
            silencer = silencers.get(renewal.part)
            if silencer and renewal.within.startswith("options."):
                option = silencer["options"][int(renewal.within.removeprefix("options."))]
                self.current[renewal.part, option["id"]] = option
                if renewal.edits_lost and not silencer.get("locked"):
                    self._edits_lost.append(renewal.name)
            elif silencer and not renewal.within and not silencer.get("options"):
                self.current[renewal.part, None] = silencer

    def annotate(self, notes: list[Json], candidates: list[Json]) -> None:
        """Add to a worded result what only the catalog knows, and put its built-in names in the reader's units."""
        for note in notes:
            for name in self._built_in:
                if name in note["message"]:
                    note["message"] = note["message"].replace(name, convert_figures(name, current_units()))
        notes += [{"code": code, "at": [], "message": message} for code, message in self._remarks()]
        for candidate in candidates:
            if candidate["name"] in self._built_in:
                candidate["name"] = convert_figures(candidate["name"], current_units())

    def _remarks(self) -> Iterator[tuple[str, str]]:
        if self._incomplete:
            message = _("Catalog entries not tried because bands are missing: %(count)d, such as %(names)s.")
            yield "missing_bands", message % _some_of(self._incomplete)
        if self._gone:
            message = _("No longer in the catalog, so judged by the figures that were copied: %(names)s.")
            yield "not_in_catalog", message % _some_of(self._gone)
        if self._edits_lost:
            message = _("The catalog's new figures replace some that were edited by hand, as in %(names)s.")
            yield "edits_replaced", message % _some_of(self._edits_lost)


def _some_of(names: list[str]) -> dict[str, Any]:
    return {"count": len(names), "names": ", ".join(names[:_MOST_NAMED])}

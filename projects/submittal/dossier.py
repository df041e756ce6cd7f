"""All that a submittal says. It is plain data, so that a revision's comes from storage and not the engine."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from ductnoise.acoustics.bands import A_WEIGHTS_DB
from ductnoise.engine import Result
from ductnoise.engine.outdoors import site_map, site_section
from ductnoise.engine.paths import room_paths
from ductnoise.engine.report.outline import design_outline
from ductnoise.engine.report.schedule import silencer_schedule
from projects.submittal._basis import basis
from projects.submittal.options import Options

Json = dict[str, Any]

_SITE_MAP_SIZE = 60


@dataclass(frozen=True)
class Issue:
    """A line of the revision table."""

    letter: str
    issued_on: date
    purpose: str
    prepared_by: str
    checked_by: str


@dataclass(frozen=True)
class TitleBlock:
    name: str
    dated: date
    engine_version: str
    letter: str = ""  # none on a draft
    number: str = ""
    client: str = ""
    firm: str = ""
    letterhead: str = ""
    logo: bytes = b""
    issues: Sequence[Issue] = ()


@dataclass(frozen=True)
class Dossier:
    """In one language. `analysis`, `details` and `level_map` are as an engine `Result` gives them."""

    title: TitleBlock
    analysis: Json
    details: Sequence[Json]
    particulars: Json
    level_map: Callable[[str], Json | None]
    site_drawing: bytes = b""

    @classmethod
    def of(cls, result: Result, title: TitleBlock, options: Options, site_drawing: bytes = b"") -> "Dossier":
        language = options.language
        analysis, details = result.analysis(None, language), list(result.details(language))
        return cls(title, analysis, details, particulars(result, language), result.level_map, site_drawing)


def particulars(result: Result, language: str) -> Json:
    """What a submittal needs beyond the results. Revisions store it: keys may be added, but never changed."""
    outline = design_outline(result, language)
    if site := outline["site"]:
        site["level_map"] = level_map = site_map(result, size=_SITE_MAP_SIZE, language=language)
        site["bounds_m"] = [level_map[axis][end] for end in (0, -1) for axis in ("x_m", "y_m")]
        site["sections"] = _site_sections(result, site, language)
    return outline | {
        "basis": basis(outline, language),
        "a_weights_db": A_WEIGHTS_DB.tolist(),
        "between_rooms": [pair for room in outline["rooms"] for pair in room_paths(result, room, language)],
        "schedule": silencer_schedule(result, language),
    }


def _site_sections(result: Result, site: Json, language: str) -> Json:
    """For each site receiver, the section from whatever sends it the most."""
    sections = {}
    for receiver in (item["id"] for item in site["items"] if item["symbol"] == "receiver"):
        if arrivals := result.detail(receiver, language)["arrivals"]:
            sections[receiver] = site_section(result, arrivals[0]["id"], receiver, language)
    return sections

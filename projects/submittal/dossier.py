"""All that a submittal says. It is plain data, so that a revision's comes from storage and not the engine."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from ductnoise.acoustics.bands import A_WEIGHTS_DB
from ductnoise.engine import Result
from ductnoise.engine.outdoors import site_map, site_section
from ductnoise.engine.paths import room_paths
from ductnoise.engine.report.wording import worded
from projects.submittal._basis import statement_of_method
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
    """In one language. `analysis`, `details` and `level_map` are as an engine `Result` gives them.

    Its figures are in SI. Those inside its sentences and captions are in `text_units`.
    """

    title: TitleBlock
    analysis: Json
    details: Sequence[Json]
    particulars: Json
    level_map: Callable[[str], Json | None]
    site_drawing: bytes = b""
    text_units: str = "si"

    @classmethod
    def of(cls, result: Result, title: TitleBlock, options: Options, site_drawing: bytes = b"") -> "Dossier":
        wording = options.language, options.units
        analysis, details = result.analysis(None, *wording), list(result.details(*wording))
        return cls(
            title,
            analysis,
            details,
            particulars(result, *wording),
            result.level_map,
            site_drawing,
            options.units,
        )


def particulars(result: Result, language: str, units: str = "si") -> Json:
    """What a submittal needs beyond the results. Revisions store it: keys may be added, but never changed."""
    outline = result.outline(language, units)
    if site := outline["site"]:
        site["level_map"] = level_map = site_map(result, size=_SITE_MAP_SIZE, language=language, units=units)
        site["bounds_m"] = [level_map[axis][end] for end in (0, -1) for axis in ("x_m", "y_m")]
        site["sections"] = _site_sections(result, site, language)
    method: Json = worded(statement_of_method(outline), language, units)
    return (
        outline
        | method
        | {
            "a_weights_db": A_WEIGHTS_DB.tolist(),
            "between_rooms": [
                pair for room in outline["rooms"] for pair in room_paths(result, room, language, units)
            ],
            "schedule": result.schedule(language, units),
        }
    )


def _site_sections(result: Result, site: Json, language: str) -> Json:
    """For each site receiver, the section from whatever sends it the most."""
    sections = {}
    for receiver in (item["id"] for item in site["items"] if item["symbol"] == "receiver"):
        if arrivals := result.detail(receiver, language)["arrivals"]:
            sections[receiver] = site_section(result, arrivals[0]["id"], receiver, language)
    return sections

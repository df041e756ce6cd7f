"""The silencer schedule, and what it says of each system's pressure drop."""

from collections.abc import Sequence

from projects.submittal.dossier import Json

# A revision issued by 0.1.0 has no `estimated`, only this note.
_FIRST_RELEASES_NOTES = {
    "Estimated for a generic splitter, not from a maker's tests.",
    "一般的なスプリッタ形としての推定値で、メーカーの試験値ではありません。",
}


def is_estimated(line: Json) -> bool:
    return bool(line.get("estimated", not _FIRST_RELEASES_NOTES.isdisjoint(line["notes"])))


def doubts_about_drop(system: Json, schedule: Sequence[Json]) -> Json:
    """The names of the system's silencers `without_drop`, and whether it `has_estimates`."""
    ids = {element["id"] for element in system["elements"]}
    lines = [line for line in schedule if line["kind"] == "silencer" and line["ids"][0] in ids]
    return {
        "without_drop": [tag for line in lines if line["pressure_drop_pa"] is None for tag in line["tags"]],
        "has_estimates": any(map(is_estimated, lines)),
    }

"""A project's writing as a report takes it: from the draft, or as a revision froze it."""

from typing import Any

from ductnoise import engine
from projects import designs
from projects.models import Baseline, Project, Revision, Snapshot
from projects.submittal.account import Writing, baseline
from projects.submittal.dossier import png_url
from projects.submittal.prose import picture_keys

Json = dict[str, Any]

_SNAPSHOT = "writing"


def chosen_baseline(project: Project) -> Revision | Project | None:
    chosen = Baseline.objects.filter(project=project, option__deleted_at=None).first()
    return (chosen.revision or chosen.option) if chosen else None


def text_of(project: Project) -> Json:
    """All that the draft's writing depends on, as JSON for a job to keep."""
    before, text = chosen_baseline(project), dict[str, Any]()
    if isinstance(before, Revision):
        text["revision_id"] = before.pk
    elif before:
        text["option"] = designs.load_design(before) | {"name": before.name}
    return text | {"sections": sections_of(project)}


def sections_of(version: Project | Revision) -> list[Json]:
    if isinstance(version, Revision):
        return list((version.stored(_SNAPSHOT) or {}).get("sections", ()))
    return [dict(each) for each in version.sections.values("title", "body", "leads")]


def of_draft(project: Project, text: Json | None = None) -> Writing:
    text = text or text_of(project)
    return Writing(text["sections"], _before(project, text), _embedded(project, text["sections"]))


def snapshot_of(project: Project, text: Json | None) -> Snapshot:
    """A job that was queued before reports had text has none."""
    text = text or {"sections": []}
    return Snapshot.of(_SNAPSHOT, {"sections": text["sections"], "before": _before(project, text)})


def of_revision(revision: Revision, pictures_at: str = "") -> Writing:
    """Its pictures are held in their addresses, unless they are served under `pictures_at`."""
    stored = revision.stored(_SNAPSHOT) or {"sections": [], "before": None}
    sections = stored["sections"]
    if pictures_at:
        pictures = {key: f"{pictures_at}?id={key}" for key in picture_keys(sections)}
    else:
        pictures = _embedded(revision.project, sections)
    return Writing(sections, stored["before"], pictures)


def issued_picture(revision: Revision, key: str) -> bytes | None:
    """Only one that the revision's own text shows."""
    if key not in picture_keys(sections_of(revision)):
        return None
    found = revision.project.pictures.filter(key=key).first()
    return bytes(found.png) if found else None


def _embedded(project: Project, sections: list[Json]) -> dict[str, str]:
    found = project.pictures.filter(key__in=picture_keys(sections))
    return {picture.key: png_url(bytes(picture.png)) for picture in found}


def _before(project: Project, text: Json) -> Json | None:
    if "revision_id" in text:
        revision = project.revisions.get(pk=text["revision_id"])
        return baseline("revision", revision.letter, revision.verdict())
    if "option" in text:
        return baseline("option", text["option"]["name"], engine.calculate_draft(text["option"]).verdict())
    return None

"""Freezing the draft as a revision, and making a revision the draft again."""

import re
from collections.abc import Iterator

from django.conf import settings
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ductnoise import __version__, engine
from ductnoise.accounts.models import User
from ductnoise.engine.collection import collection_paused
from ductnoise.engine.time_limit import time_limit
from ductnoise.i18n import LANGUAGES
from ductnoise.web.errors import Refusal, fault
from projects import designs
from projects.models import Project, Revision, Snapshot
from projects.revisions.tally import Tally
from projects.submittal.dossier import particulars

_SITE = "outside"
_TIME_LIMITS_TO_ISSUE = 8  # every receiver's sheet is written four times


def next_letter(project: Project) -> str:
    last = project.revisions.values_list("letter", flat=True).last()
    return _successor(last) if last else "A"


def _successor(letter: str) -> str:
    """A is followed by B, Z by AA, and P09 by P10."""
    if numbered := re.fullmatch(r"(.*?)([0-9]+)", letter):
        return numbered[1] + str(int(numbered[2]) + 1).zfill(len(numbered[2]))
    if not re.fullmatch("[A-Z]*", letter):
        return ""
    if not letter:
        return "A"
    return _successor(letter[:-1]) + "A" if letter[-1] == "Z" else letter[:-1] + chr(ord(letter[-1]) + 1)


def _snapshots(design: designs.Design, result: engine.Result) -> Iterator[Snapshot]:
    yield Snapshot.of("design", design)
    for language in LANGUAGES:
        yield Snapshot.of("result", result.to_dict(language), language)
        yield Snapshot.of("analysis", result.analysis(None, language), language)
        yield Snapshot.of("submittal", particulars(result, language), language)
        for detail in result.details(language):
            receiver = detail["id"]
            yield Snapshot.of("document", detail, language, receiver)
            yield Snapshot.of("detail", detail | result.own_sheet(receiver, language), language, receiver)
    for place in [
        *(room["id"] for room in design.get("rooms", [])),
        *([_SITE] if design.get("site") else []),
    ]:
        yield Snapshot.of("level_map", result.level_map(place), receiver=place)


def issue_revision(
    project: Project, user: User, *, letter: str, if_match: str | None = None, **title_block: str
) -> Revision:
    """`title_block` is purpose, prepared_by and checked_by. A draft with faults raises `DesignError`."""
    taken = Refusal.of(
        [fault("taken", _("This project already has a revision of that name."), field="letter")]
    )
    if project.revisions.filter(letter__iexact=letter).exists():
        raise taken
    design = designs.load_design(project)
    designs.check_version(project, if_match)
    result = engine.calculate(design)
    tally = Tally.of(result.to_dict()["receivers"].values())
    # Before the transaction, which on SQLite holds up every save.
    with time_limit(_TIME_LIMITS_TO_ISSUE * settings.REQUEST_TIME_LIMIT_S), collection_paused():
        snapshots = list(_snapshots(design, result))
    revision = Revision(
        project=project,
        letter=letter,
        issued_on=timezone.localdate(),
        issued_by=user,
        engine_version=__version__,
        draft_version=project.version,
        rated_count=tally.rated,
        failing_count=tally.failing,
        silent_count=tally.silent,
        project_name=project.name,
        project_number=project.number,
        client=project.client,
        firm_name=project.team.name,
        letterhead=project.team.letterhead,
        logo=project.team.logo,
        **title_block,
    )
    try:
        with transaction.atomic():
            revision.save()
            for snapshot in snapshots:
                snapshot.revision = revision
            Snapshot.objects.bulk_create(snapshots, batch_size=100)
    except IntegrityError:
        raise taken from None
    return revision


def restore_revision(revision: Revision, user: User, if_match: str | None = None) -> Project | None:
    """A draft that was never issued is not lost: it is kept as a design option, which is returned."""
    project, restored, kept = revision.project, revision.design, None
    with designs.editing(project, user, if_match) as draft:
        if not any(draft == each.design for each in project.revisions.defer("logo").reverse()):
            name = _("%(name)s (draft before restoring %(letter)s)")
            kept = designs.copy_project(
                project, name % {"name": project.name[:150], "letter": revision.letter}, user
            )
        draft.clear()
        draft.update(restored)
    return kept

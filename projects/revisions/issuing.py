"""Freezing the draft as a revision, and making a revision the draft again."""

import re
import time
import unicodedata
from collections.abc import Callable, Iterable
from typing import Any
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ductnoise import __version__, engine
from ductnoise.accounts.models import User
from ductnoise.engine.report.frozen import RECORDS_VERSION
from ductnoise.engine.time_limit import time_limit
from ductnoise.web.errors import Refusal, fault
from projects import designs, jobs
from projects.models import Job, Project, Revision, Snapshot
from projects.plans import store as drawings
from projects.revisions.snapshots import snapshots_of
from projects.revisions.tally import Tally
from projects.writing import writings

LONGEST_AT_ONCE_S = 2.0
_NEARLY_DONE = 0.75  # past this share of the work, finishing is quicker than starting again in a job
_TIME_LIMITS_TO_ISSUE = 8  # a program that issues through the API waits for its revision, however large
_JOB_KEY = "issue-"


class _TooLong(Exception):
    """Issuing is taking longer than a page should wait."""


def next_letter(project: Project) -> str:
    letters = [*_letters(project), *being_issued(project)]
    return _successor(letters[-1]) if letters else "A"


def _successor(letter: str) -> str:
    """A is followed by B, Z by AA, and P09 by P10."""
    if numbered := re.fullmatch(r"(.*?)([0-9]+)", letter):
        return numbered[1] + str(int(numbered[2]) + 1).zfill(len(numbered[2]))
    if not re.fullmatch("[A-Z]*", letter):
        return ""
    if not letter:
        return "A"
    return _successor(letter[:-1]) + "A" if letter[-1] == "Z" else letter[:-1] + chr(ord(letter[-1]) + 1)


def _plain(letter: str) -> str:
    """B, b and Ｂ are one name."""
    return unicodedata.normalize("NFKC", letter).casefold()


def _refuse_if_taken(letter: str, taken: Iterable[str]) -> None:
    if _plain(letter) in map(_plain, taken):
        message = _("This project already has a revision of that name.")
        raise Refusal.of([fault("taken", message, field="letter")])


def _letters(project: Project) -> Iterable[str]:
    return project.revisions.values_list("letter", flat=True)


def being_issued(project: Project) -> dict[str, Job]:
    """The unfinished jobs, by the letter that each will issue."""
    unfinished = project.jobs.filter(key__startswith=_JOB_KEY, finished_at=None).defer("file", "arguments")
    return {job.key.removeprefix(_JOB_KEY): job for job in unfinished}


def issue_revision(
    project: Project, user: User, *, letter: str, if_match: str | None = None, **title_block: str
) -> Revision:
    """`title_block` is purpose, prepared_by and checked_by. A draft with faults raises `DesignError`."""
    design, fields = _draft_to_issue(project, user, letter, if_match)
    with time_limit(_TIME_LIMITS_TO_ISSUE * settings.REQUEST_TIME_LIMIT_S):
        return _issue(project, design, fields | title_block, writings.text_of(project), lambda _done: None)


def issue_or_enqueue(
    project: Project, user: User, *, letter: str, if_match: str | None = None, **title_block: str
) -> Revision | Job:
    """As `issue_revision`, but a design that proves to be a long one is left to a job."""
    design, fields = _draft_to_issue(project, user, letter, if_match)
    fields |= title_block
    text = writings.text_of(project)
    # Processor time, so that a busy server does not send every small design through the queue.
    deadline = time.thread_time() + LONGEST_AT_ONCE_S

    def give_up_if_long(done: float) -> None:
        if done < _NEARLY_DONE and time.thread_time() > deadline:
            raise _TooLong

    try:
        return _issue(project, design, fields, text, give_up_if_long)
    except _TooLong:
        arguments = {"project_id": project.pk, "design": design, "fields": fields, "text": text}
        return jobs.enqueue(issue_in_job, arguments, project=project, user=user, key=_JOB_KEY + letter)


def issue_in_job(
    run: jobs.Run,
    project_id: int,
    design: designs.Design,
    fields: dict[str, Any],
    text: dict[str, Any] | None = None,
) -> dict[str, Any]:
    """It issues the draft as it was when asked for, whatever has been saved since."""
    project, message = Project.objects.get(pk=project_id), _("Freezing every sheet…")

    def report(done: float) -> None:
        run.progress(done, message)
        if done == 1 and not run.beat():  # `progress` skips a report that comes soon after another
            raise Refusal(_("The job was cancelled."))

    # An earlier attempt may have stored it and then lost its worker.
    revision = project.revisions.filter(**fields).first() or _issue(project, design, fields, text, report)
    return {"url": revision.get_absolute_url()}


def _draft_to_issue(
    project: Project, user: User, letter: str, if_match: str | None
) -> tuple[designs.Design, dict[str, Any]]:
    """The draft, and the fields of its revision that are settled at the moment of asking."""
    _refuse_if_taken(letter, [*_letters(project), *being_issued(project)])
    design = designs.load_design(project)
    designs.check_version(project, if_match)
    return design, {
        "letter": letter,
        "issued_by_id": user.pk,
        "draft_version": project.version,
        "project_name": project.name,
        "project_number": project.number,
        "client": project.client,
    }


def _issue(
    project: Project,
    design: designs.Design,
    fields: dict[str, Any],
    text: dict[str, Any] | None,
    progress: Callable[[float], None],
) -> Revision:
    result = engine.calculate(design)
    progress(0)
    tally = Tally.of(result.records.verdict()["receivers"].values())
    # Before the transaction, which on SQLite holds up every save.
    snapshots = list(snapshots_of(design, result, progress))
    snapshots.append(writings.snapshot_of(project, text))
    progress(1)
    revision = Revision(
        project=project,
        issued_on=timezone.localdate(timezone=ZoneInfo(project.team.time_zone)),
        engine_version=__version__,
        records_version=RECORDS_VERSION,
        rated_count=tally.rated,
        failing_count=tally.failing,
        silent_count=tally.silent,
        firm_name=project.team.name,
        letterhead=project.team.letterhead,
        logo=project.team.logo,
        **fields,
    )
    with transaction.atomic():
        # A lock and not a constraint, because 0.1.0 let both "B" and "b" in, and they stay.
        Project.objects.select_for_update(no_key=True).values_list("pk").get(pk=project.pk)
        _refuse_if_taken(revision.letter, _letters(project))
        revision.save()
        drawings.hold(revision, design)
        for snapshot in snapshots:
            snapshot.revision = revision
        Snapshot.objects.bulk_create(snapshots, batch_size=100)
    return revision


def _is_same(draft: designs.Design, issued: designs.Design) -> bool:
    """The name is the project's, and no part of what is issued or restored."""
    return draft | {"name": ""} == issued | {"name": ""}


def is_edited_since(project: Project, revision: Revision) -> bool:
    """An edit that was undone, or a restore, leaves the draft as it was."""
    return project.version != revision.draft_version and not _is_same(
        designs.load_design(project), revision.design
    )


def restore_revision(revision: Revision, user: User, if_match: str | None = None) -> Project | None:
    """The project keeps its name. A draft that was never issued is kept as a design option, which is returned."""
    project, restored, kept = revision.project, revision.design, None
    with designs.editing(project, user, if_match, replacing="restore") as draft:
        if not any(_is_same(draft, each.design) for each in project.revisions.defer("logo").reverse()):
            name = _("%(name)s (draft before restoring %(letter)s)")
            kept = designs.copy_project(
                project, name % {"name": project.name[:150], "letter": revision.letter}, user
            )
        name_now = draft.get("name") or project.name
        draft.clear()
        draft.update(restored, name=name_now)
    return kept

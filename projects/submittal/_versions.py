"""The dossier of a project's draft or of a revision, from the database."""

from typing import Any
from zoneinfo import ZoneInfo

from django.utils import timezone

from ductnoise import __version__, engine
from projects import designs
from projects.models import Project, Revision
from projects.plans.chapter import with_plans
from projects.plans.store import site_picture
from projects.plans.versions import finder
from projects.submittal.account import Writing, account_of
from projects.submittal.dossier import Dossier, Issue, Json, TitleBlock, routes_of
from projects.submittal.options import Options
from projects.writing import writings

Version = Project | Revision


def project_of(version: Version) -> Project:
    return version.project if isinstance(version, Revision) else version


def design_of(version: Version) -> designs.Design:
    return version.design if isinstance(version, Revision) else designs.load_design(version)


def dossier_of(
    version: Version, design: designs.Design, options: Options, text: Json | None = None
) -> Dossier:
    """A draft with faults raises `DesignError`. A revision's is read from what it stored.

    `text` is a draft's `text_of`, as it was when the document was asked for.
    """
    return with_plans(_without_plans(version, design, options, text), design, finder(version), options)


def _without_plans(version: Version, design: designs.Design, options: Options, text: Json | None) -> Dossier:
    title, drawing = title_block(version), _site_drawing(project_of(version), design)
    if isinstance(version, Project):
        writing = writings.of_draft(version, text) if options.has_report else None
        return Dossier.of(engine.calculate(design), title, options, drawing, writing)
    wording = options.language, options.units
    writing = writings.of_revision(version) if options.has_report else Writing()
    return Dossier(
        title,
        version.analysis(None, *wording),
        list(version.details(*wording, all_cases=options.prints_all_cases)),
        version.particulars(*wording),
        version.level_map,
        drawing,
        text_units="si" if version.records_version == 1 else options.units,  # 0.1.0 stored finished sentences
        design=design if design.get("cases") else {},
        has_all_sheets=version.has_all_sheets,
        account=account_of(version, version.treatment(*wording), writing, options)
        if options.has_report
        else {},
        writing=writing,
        routes=routes_of(version.records, options),
    )


def report_dossier(revision: Revision, options: Options) -> Dossier:
    """Only what the report's own sections and the site need, for a page that serves the pictures itself."""
    wording, design = (options.language, options.units), revision.design
    writing = writings.of_revision(revision, pictures_at="picture/")
    return Dossier(
        title_block(revision),
        revision.verdict(*wording),
        [],
        revision.particulars(*wording) if design.get("site") else {"site": None},
        revision.level_map,
        _site_drawing(revision.project, design),
        account=account_of(revision, revision.treatment(*wording), writing, options),
        writing=writing,
    )


def title_block(version: Version) -> TitleBlock:
    revisions = project_of(version).revisions.defer("logo")
    if isinstance(version, Revision):
        revisions = revisions.filter(pk__lte=version.pk)
    issues = [Issue(r.letter, r.issued_on, r.purpose, r.prepared_by, r.checked_by) for r in revisions]
    if isinstance(version, Revision):
        return TitleBlock(
            name=version.project_name,
            dated=version.issued_on,
            engine_version=version.engine_version,
            letter=version.letter,
            number=version.project_number,
            client=version.client,
            firm=version.firm_name,
            letterhead=version.letterhead,
            logo=bytes(version.logo),
            issues=issues,
        )
    return TitleBlock(
        name=version.name,
        dated=timezone.localdate(timezone=ZoneInfo(version.team.time_zone)),
        engine_version=__version__,
        number=version.number,
        client=version.client,
        firm=version.team.name,
        letterhead=version.team.letterhead,
        logo=bytes(version.team.logo),
        issues=issues,
    )


def _site_drawing(project: Project, design: Any) -> bytes:
    """A drawing is stored under its digest and never replaced, so a revision's stays as it was."""
    try:
        digest = str(design["site"]["drawing"]["file"])
    except (KeyError, TypeError):
        return b""
    return site_picture(project, digest)

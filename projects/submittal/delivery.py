"""A submittal for whoever asks. Every PDF is made by a job, which all who want the same one share."""

import hashlib
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import asdict, dataclass, replace
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from ductnoise import __version__, engine
from ductnoise.accounts.models import User
from ductnoise.engine.read.walk import items
from ductnoise.web import gate
from ductnoise.web.errors import Refusal
from ductnoise.web.language import current_units
from projects import designs, jobs
from projects.models import Job, KeptPdf, Project, Revision
from projects.parts import parts_of
from projects.plans.versions import drawings_at_hand
from projects.submittal._apart import make_pdf_apart
from projects.submittal._routes import make_route_workbook
from projects.submittal._versions import Version, design_of, dossier_of, project_of, title_block
from projects.submittal._waiting import attend, is_in_a_request
from projects.submittal.dossier import Dossier, Json
from projects.submittal.options import MEDIA_TYPES, PRESETS, USUAL_SECTIONS, Options, usual_paper
from projects.submittal.pango import can_make_pdf, how_to_install_pango
from projects.submittal.pdf import letters_without_font, make_pdf
from projects.submittal.printable import printable_page
from projects.writing import writings

MOST_PAGES_AT_ONCE = 60  # nobody waits in a request for a longer one
KEPT_PER_REVISION = 12
FINISHED_JOBS_PER_PROJECT = 30
_ELEMENTS_PER_PAGE = 8
_KEY = "submittal-"


def pdf_for_api(version: Version, options: Options, user: User) -> bytes | Job:
    """A long submittal is always given as a job, even a finished one; a short one only when the server is busy."""
    order = _Order.of(version, options)
    return order.pdf(user, wait=True) if order.is_short else order.job(user)


def pdf_for_page(request: HttpRequest, version: Version, options: Options, user: User | None) -> bytes | Job:
    """For an address outside the API, where an unfinished job leads to a page that shows its progress.

    A program would save that page as the PDF. It waits for a short submittal, or is told to ask again.
    """
    order, is_person = _Order.of(version, options), "text/html" in request.headers.get("Accept", "")
    made = order.pdf(user, wait=not is_person)
    if isinstance(made, Job) and order.is_short and not is_person:
        raise Refusal(
            _("The PDF is being made. Ask again in a moment."), status=503, headers={"Retry-After": "2"}
        )
    return made


@dataclass(frozen=True)
class _Order:
    """One PDF that is wanted. `key` names all that it depends on."""

    version: Version
    design: designs.Design
    options: Options
    key: str
    text: Json | None  # what is written in a draft's report

    @classmethod
    def of(
        cls,
        version: Version,
        options: Options,
        design: designs.Design | None = None,
        text: Json | None = None,
    ) -> "_Order":
        if options.ending == "pdf" and not can_make_pdf():
            missing = _("This server cannot make PDFs until Pango is installed: %(command)s")
            raise Refusal(missing % {"command": "; ".join(how_to_install_pango().values())}, status=503)
        design = design or design_of(version)
        if isinstance(version, Project) and options.has_report:
            text = text or writings.text_of(version)
        subject = version.pk if isinstance(version, Revision) else (design, title_block(version), text)
        # An upgrade, or installing a font that was missing, makes it another PDF.
        content = repr((subject, options, __version__, unprintable_letters(version, design)))
        content += "".join(drawings_at_hand(version, design))
        return cls(version, design, options, _KEY + hashlib.sha256(content.encode()).hexdigest(), text)

    @property
    def is_short(self) -> bool:
        design, wants = self.design, self.options.wants
        elements = len(parts_of(design, "elements")) + len(parts_of(design, "paths"))
        receivers = len(parts_of(design, "rooms")) + len(parts_of(design, "receivers"))
        pages = receivers if wants("receivers") or wants("sheets") else receivers / 20
        pages += elements / _ELEMENTS_PER_PAGE * (1 if wants("sheets") else 0.2)
        pages += receivers * wants("route_sheets")
        has_all = self.options.prints_all_cases or (self.options.all_cases and wants("route_sheets"))
        cases = 1 + len(items(design, "cases")) if has_all else 1
        return cases * pages <= MOST_PAGES_AT_ONCE

    def kept(self) -> bytes | None:
        found = self.version.pdfs.filter(key=self.key).first() if isinstance(self.version, Revision) else None
        return bytes(found.content) if found else None

    def job(self, user: User | None) -> Job:
        project = project_of(self.version)
        arguments: dict[str, Any] = {"project_id": project.pk, "options": asdict(self.options)}
        if isinstance(self.version, Revision):
            arguments |= {"revision_id": self.version.pk, "design": {}}
        else:
            arguments |= {"revision_id": None, "design": self.design, "text": self.text}
            if not project.jobs.filter(key=self.key).exists():
                with nullcontext() if self.is_short else gate.LARGE.turn(f"submittal {project.pk}"):
                    engine.calculate(self.design)  # so that faults are told now, and not by the job
        return jobs.enqueue(write_pdf, arguments, project=project, user=user, key=self.key)

    def pdf(self, user: User | None, *, wait: bool) -> bytes | Job:
        """The PDF, or else the unfinished job that is making it."""
        if kept := self.kept():
            return kept
        job = self.job(user)
        if wait and self.is_short:
            attend(job)
        if job.state == Job.State.FAILED:
            faults = job.result.get("faults", ())
            raise Refusal(job.message, status=400 if faults else 500, faults=faults)
        if job.state == Job.State.CANCELLED:
            raise Refusal(_("The job was cancelled."), status=409)
        if job.state != Job.State.DONE:
            return job
        job.refresh_from_db(fields=["file"])
        return bytes(job.file)


def write_pdf(
    run: jobs.Run,
    project_id: int,
    revision_id: int | None,
    design: designs.Design,
    options: dict[str, Any],
    text: Json | None = None,
) -> jobs.File:
    """The job. It prints the draft as it was when asked for, whatever has been saved since.

    Queued jobs name this function and its arguments, and outlive an upgrade.
    """
    run.progress(0, _("Calculating"))
    project = Project.objects.get(pk=project_id)
    version: Version = project if revision_id is None else project.revisions.get(pk=revision_id)
    chosen = replace(Options(**options), sections=tuple(options["sections"]))
    order = _Order.of(version, chosen, design, text)
    message = _("Laying out the pages")  # in the user's language, which need not be the submittal's

    def progress(done: float) -> None:
        run.beat()  # a request that stands in for the worker has nobody to do this for it
        run.progress(0.05 + 0.95 * done, message)

    make: Callable[[Dossier, Options, Callable[[float], None]], bytes]
    make = make_pdf_apart if is_in_a_request.get() else make_pdf
    if chosen.ending == "docx":
        from projects.submittal.word import make_word  # late, so that a server starts without its imports

        make = make_word
    elif chosen.ending == "xlsx":
        make = make_route_workbook
    content = order.kept() or make(dossier_of(version, order.design, chosen, order.text), chosen, progress)
    if isinstance(version, Revision):
        _keep(version, order.key, content)
    _forget_old_jobs(project)
    return jobs.File(content, file_name(version, chosen.ending), MEDIA_TYPES[chosen.ending])


def page_of(version: Version, options: Options, links: dict[str, str]) -> HttpResponse:
    """The submittal as a page to print. `links` are those of `printable_page`."""
    return printable_page(dossier_of(version, design_of(version), options), options, links)


def client_pdf(revision: Revision, language: str, request: HttpRequest, ending: str = "pdf") -> bytes | Job:
    """For a review link: the calculation or the client report, without the designer's notes. No submittal holds a price."""
    preset = "routes" if ending == "xlsx" else request.GET.get("preset", "")
    return pdf_for_page(request, revision, replace(_for_client(language, preset), ending=ending), None)


def client_page(revision: Revision, language: str, preset: str = "") -> HttpResponse:
    """The same as a printable page, for a server without Pango."""
    return page_of(revision, _for_client(language, preset), {})


def unprintable_letters(version: Version, design: designs.Design) -> str:
    """The letters of its names and text that this server would print as boxes."""
    title = replace(title_block(version), logo=b"")
    return letters_without_font(repr((design, title, writings.sections_of(version))))


def file_name(version: Version, ending: str = "pdf") -> str:
    if isinstance(version, Revision):
        return f"{version.project_name[:100]} {version.letter}.{ending}"
    return f"{version.name[:100]} {_('DRAFT')}.{ending}"


def _for_client(language: str, preset: str) -> Options:
    sections = {"client": PRESETS["client"][1], "routes": ("route_sheets",)}.get(preset, USUAL_SECTIONS)
    return Options(language, usual_paper(current_units()), sections, units=current_units())


@transaction.atomic
def _keep(revision: Revision, key: str, content: bytes) -> None:
    KeptPdf.objects.bulk_create([KeptPdf(revision=revision, key=key, content=content)], ignore_conflicts=True)
    oldest = revision.pdfs.order_by("-pk").values_list("pk", flat=True)[KEPT_PER_REVISION:]
    revision.pdfs.filter(pk__in=list(oldest)).delete()


def _forget_old_jobs(project: Project) -> None:
    """Each holds a PDF, and a draft can be printed after every edit."""
    finished = project.jobs.filter(key__startswith=_KEY, state=Job.State.DONE).order_by("-finished_at", "-pk")
    oldest = finished.values_list("pk", flat=True)[FINISHED_JOBS_PER_PROJECT - 1 :]
    project.jobs.filter(pk__in=list(oldest)).only("pk").delete()

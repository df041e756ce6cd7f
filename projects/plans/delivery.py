"""The marked-up plans' PDF for whoever asks. A job makes it, which all who want the same one share."""

import hashlib
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise import __version__
from ductnoise.accounts.models import User
from ductnoise.accounts.permissions import user_of
from ductnoise.drawings.plan_pages import Wording
from ductnoise.drawings.traced import traced_parts
from ductnoise.engine.read.cases import AS_DRAWN
from ductnoise.engine.read.walk import items
from ductnoise.web.api import validated
from ductnoise.web.errors import Refusal, fault
from ductnoise.web.language import current_language, current_units
from projects import jobs
from projects.access import get_project, get_revision, get_version
from projects.api.jobs import JobSerializer, job_response
from projects.designs import Design
from projects.models import Job, Project, Revision
from projects.plans.jobs import refusing_unreadable
from projects.plans.marked_pdf import make_marked_pdf
from projects.plans.versions import Version, drawings_at_hand, plans_of
from projects.submittal._versions import design_of, project_of, title_block
from projects.submittal.pango import can_make_pdf, how_to_install_pango

_KEY = "marked-up-"
_FINISHED_JOBS_PER_PROJECT = 10  # each holds a PDF as large as its sheets


class MarkedUpSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField(default=None, allow_null=True, help_text="By default the draft.")
    case = serializers.CharField(
        default="",
        allow_blank=True,
        allow_null=True,
        trim_whitespace=False,
        help_text="By default each room's governing case.",
    )
    storey = serializers.CharField(
        default="",
        allow_blank=True,
        allow_null=True,
        trim_whitespace=False,
        help_text="By default all that have something traced.",
    )


@extend_schema(request=MarkedUpSerializer, responses={202: JobSerializer}, tags=["plans"])
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def marked_up(request: Request, project_id: int) -> Response:
    """Make a PDF of the marked-up plans at their original scale, in a job."""
    project = get_project(request, project_id)
    asked = validated(MarkedUpSerializer, request)
    version = get_version(project, None if asked["revision"] is None else str(asked["revision"]))
    return job_response(order(version, user_of(request), asked["case"] or "", asked["storey"] or ""))


@require_safe
def revision_pdf(request: HttpRequest, project_id: int, revision_id: int) -> HttpResponse:
    job = order(get_revision(request, project_id, revision_id), user_of(request), request.GET.get("case", ""))
    return jobs.file_response(job) if job.state == Job.State.DONE else redirect("projects:job", job.pk)


def order(version: Version, user: User | None, case: str = "", storey: str = "") -> Job:
    """In the language and units of the request. The job may be done already."""
    design, project = design_of(version), project_of(version)
    cases = [each.get("id") for each in items(design, "cases") if isinstance(each, dict)]
    if case and case not in [AS_DRAWN, *cases]:
        raise Refusal.of([fault("invalid", _("The design has no case with that id."), field="case")])
    if not any(parts for key, parts in traced_parts(design).items() if storey in {"", key}):
        raise _nothing_traced()
    if not can_make_pdf():
        missing = _("This server cannot make PDFs until Pango is installed: %(command)s")
        raise Refusal(missing % {"command": "; ".join(how_to_install_pango().values())}, status=503)
    arguments: dict[str, Any] = {"project_id": project.pk, "case": case, "storey": storey}
    arguments |= {"revision_id": version.pk} if isinstance(version, Revision) else {"design": design}
    about = title_block(version), drawings_at_hand(version, design), current_language(), current_units()
    key = _KEY + hashlib.sha256(repr((arguments, about, __version__)).encode()).hexdigest()
    return jobs.enqueue(write_pdf, arguments, project=project, user=user, key=key)


def _nothing_traced() -> Refusal:
    return Refusal(_("Nothing is traced on this plan yet, so there is nothing to mark up."))


def write_pdf(
    run: jobs.Run,
    project_id: int,
    case: str,
    storey: str,
    revision_id: int | None = None,
    design: Design | None = None,
) -> jobs.File:
    """The job. It marks up the draft as it was when asked for, whatever has been saved since."""
    message = _("Marking up the plans…")
    run.progress(0, message)
    project = Project.objects.get(pk=project_id)
    version: Version = project if revision_id is None else project.revisions.get(pk=revision_id)
    say, title = Wording(current_language(), current_units()), title_block(version)
    plans = [
        each for each in plans_of(version, design or design_of(version), say, case) if storey in {"", each.id}
    ]
    if not plans:
        raise _nothing_traced()
    with refusing_unreadable():
        content = make_marked_pdf(plans, title, say, lambda done: run.progress(done, message))
    finished = project.jobs.filter(key__startswith=_KEY, state=Job.State.DONE).order_by("-pk")
    oldest = finished.values_list("pk", flat=True)[_FINISHED_JOBS_PER_PROJECT - 1 :]
    project.jobs.filter(pk__in=list(oldest)).only("pk").delete()
    name = f"{title.name[:100]} {title.letter or _('DRAFT')} {_('Marked-up plans')}.pdf"
    return jobs.File(content, name, "application/pdf")

"""The firm's pages about revisions."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from ductnoise import __version__
from ductnoise.accounts.permissions import user_of
from ductnoise.engine import DesignError
from ductnoise.web import mail
from ductnoise.web.errors import Refusal, as_refusal, describe
from ductnoise.web.forms import form_for
from projects.access import get_project, get_revision, get_version
from projects.models import Comment, Job, Revision, Visit
from projects.pages.project import design_download
from projects.reviews import discussion, links
from projects.reviews.forms import LinkForm
from projects.reviews.standing import standing_of, standings
from projects.revisions import comparison, issuing, reading
from projects.uncertainty.comparison import compare_uncertainty

_VISITS_SHOWN = 100


class IssueForm(forms.ModelForm):  # type: ignore[type-arg]
    if_match = forms.CharField(required=False, widget=forms.HiddenInput)

    class Meta:
        model = Revision
        fields = ["letter", "purpose", "prepared_by", "checked_by"]


def revision_list(request: HttpRequest, project_id: int) -> HttpResponse:
    project, user = get_project(request, project_id, edit=request.method == "POST"), user_of(request)
    initial = {"letter": issuing.next_letter(project), "prepared_by": user.name, "if_match": project.etag}
    form, faults = form_for(request, IssueForm, initial=initial), []
    if form.is_valid():
        try:
            issued = issuing.issue_or_enqueue(project, user, **form.cleaned_data)
            return redirect("projects:job", issued.pk) if isinstance(issued, Job) else redirect(issued)
        except (Refusal, DesignError) as error:
            refusal = as_refusal(error)
            assert refusal is not None
            if isinstance(error, DesignError):
                faults = [describe(each) for each in refusal.faults[:20]]
            form.add_error(
                None, refusal.detail if faults or not refusal.faults else refusal.faults[0]["message"]
            )
            form.data = request.POST.dict() | {"if_match": project.etag}  # they have now been told
    revisions = list(project.revisions.defer("logo").reverse())
    standing = standings(revision.pk for revision in revisions)
    context = {
        "project": project,
        "revisions": revisions,
        "rows": [(revision, standing[revision.pk]) for revision in revisions],
        "is_edited": revisions and issuing.is_edited_since(project, revisions[0]),
        "being_issued": list(issuing.being_issued(project).items()),
        "form": form,
        "faults": faults,
    }
    return render(request, "revisions/list.html", context)


def detail(request: HttpRequest, project_id: int, revision_id: int) -> HttpResponse:
    """A POST creates a review link."""
    revision = get_revision(request, project_id, revision_id, edit=request.method == "POST")
    user = user_of(request)
    initial = {"label": revision.client, "language": user.language, "units": user.units}
    form = form_for(request, LinkForm, initial=initial)
    if form.is_valid():
        link = links.create_link(request, revision, **form.cleaned_data)
        return redirect(f"{revision.get_absolute_url()}#link-{link.pk}")
    context = reading.verdict(revision) | {
        "project": revision.project,
        "form": form,
        "links": [
            (link, link.path and mail.absolute_url(request, link.path)) for link in revision.links.all()
        ],
        "threads": discussion.threads_on(revision),
        "standing": standing_of(revision.pk),
        "visits": Visit.objects.filter(link__revision=revision).select_related("link")[:_VISITS_SHOWN],
    }
    return render(request, "revisions/detail.html", context)


@require_safe
def room(request: HttpRequest, project_id: int, revision_id: int) -> HttpResponse:
    revision = get_revision(request, project_id, revision_id)
    context = reading.room(revision, request.GET.get("id", ""), request.GET.get("case"))
    return render(request, "revisions/room.html", context | {"project": revision.project})


@require_safe
def design_file(request: HttpRequest, project_id: int, revision_id: int) -> HttpResponse:
    revision = get_revision(request, project_id, revision_id)
    return design_download(revision.design, str(revision))


@require_POST
def restore(request: HttpRequest, project_id: int, revision_id: int) -> HttpResponse:
    revision = get_revision(request, project_id, revision_id, edit=True)
    kept = issuing.restore_revision(revision, user_of(request))
    messages.success(request, _("Revision %(letter)s is now the draft.") % {"letter": revision.letter})
    if kept:
        messages.info(
            request, _("The draft that it replaced has been kept as “%(name)s”.") % {"name": kept.name}
        )
    return redirect("revisions:list", project_id)


@require_POST
def revoke_link(request: HttpRequest, project_id: int, revision_id: int, link_id: int) -> HttpResponse:
    revision = get_revision(request, project_id, revision_id, edit=True)
    links.revoke(get_object_or_404(revision.links, pk=link_id))
    return redirect(f"{revision.get_absolute_url()}#link-{link_id}")


@require_POST
def delete_comment(request: HttpRequest, project_id: int, revision_id: int, comment_id: int) -> HttpResponse:
    revision = get_revision(request, project_id, revision_id, edit=True)
    comments = Comment.objects.filter(thread__link__revision__project=project_id)
    if comment := comments.filter(pk=comment_id).first():  # a colleague may have been first
        discussion.delete_comment(comment)
    return redirect(f"{revision.get_absolute_url()}#comments")


@require_safe
def compare(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request, project_id)
    before, after = (get_version(project, request.GET.get(side)) for side in ["before", "after"])
    if not request.GET:
        before = project.revisions.last() or project
    engines = {getattr(version, "engine_version", __version__) for version in [before, after]}
    context = {
        "project": project,
        "before": before,
        "after": after,
        "engines_differ": len(engines) > 1,
        "revisions": project.revisions.defer("logo").reverse(),
        "uncertainty": compare_uncertainty(before, after),
    }
    return render(request, "revisions/compare.html", context | comparison.compare(before, after))

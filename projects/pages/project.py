"""One project: creating it, its editor, its details and its file."""

import json
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from ductnoise import engine
from ductnoise.accounts.permissions import team_of, user_of
from ductnoise.web.downloads import download
from ductnoise.web.forms import form_for
from ductnoise.web.language import current_language, current_units
from projects import designs, jobs
from projects.access import get_job, get_project
from projects.examples import template_choices
from projects.models import Job
from projects.pages.forms import CopyForm, DetailsForm, NewProjectForm


def boot_for(request: HttpRequest, **more: Any) -> dict[str, Any]:
    """What a page's script starts from."""
    language = current_language()
    return {
        "forms": engine.describe_forms(language, current_units()),
        "language": language,
        "units": current_units(),
        "csrf_token": get_token(request),
    } | more


@require_safe
def editor(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request, project_id)
    design = designs.load_design(project)
    identity = {"id": project.pk, "name": project.name}
    boot = boot_for(
        request, project=identity, design=design, etag=project.etag, can_edit=user_of(request).can_edit
    )
    return render(request, "projects/editor.html", {"project": project, "boot": boot})


@require_safe
def new_project(request: HttpRequest) -> HttpResponse:
    team_of(request, edit=True)
    templates = [{"key": key, "name": name} for key, name in template_choices()]
    return render(request, "projects/new.html", {"boot": boot_for(request, templates=templates)})


def create(request: HttpRequest) -> HttpResponse:
    team, form = team_of(request, edit=True), form_for(request, NewProjectForm)
    if form.is_valid():
        details = {name: form.cleaned_data[name] for name in ["client", "number"]}
        return redirect(designs.create_project(team, form.design(), user_of(request), **details))
    return render(request, "projects/create.html", {"form": form})


def details(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request, project_id, edit=request.method == "POST")
    form = form_for(
        request, DetailsForm, initial={name: getattr(project, name) for name in DetailsForm.Meta.fields}
    )
    if form.is_valid():
        designs.change_details(project, user_of(request), **form.cleaned_data)
        messages.success(request, _("The details have been saved."))
        return redirect("projects:details", project.pk)
    return render(request, "projects/details.html", {"project": project, "form": form})


@require_POST
def copy(request: HttpRequest, project_id: int) -> HttpResponse:
    project, form = get_project(request, project_id, edit=True), CopyForm(request.POST)
    if not form.is_valid():
        messages.error(request, _("Give the option a name."))
        return redirect("options:compare", project.pk)
    return redirect(designs.copy_project(project, form.cleaned_data["option_name"], user_of(request)))


def design_download(design: designs.Design, name: str) -> HttpResponse:
    return download(
        json.dumps(design, ensure_ascii=False, indent=1).encode(), f"{name}.json", "application/json"
    )


@require_safe
def design_file(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request, project_id)
    return design_download(designs.load_design(project), project.name)


@require_POST
def delete(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request, project_id, edit=True)
    designs.delete_project(project)
    deleted = _("“%(name)s” has been deleted. It can be recovered for 30 days.")
    messages.success(request, deleted % {"name": project.name})
    return redirect("projects:list")


@require_POST
def recover(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request, project_id, edit=True, deleted=True)
    designs.recover_project(project)
    messages.success(request, _("“%(name)s” has been recovered.") % {"name": project.name})
    return redirect("projects:list")


def job(request: HttpRequest, job_id: int) -> HttpResponse:
    job = get_job(request, job_id, cancel=request.method == "POST")
    if request.method == "POST":
        jobs.cancel(job)
        return redirect("projects:job", job.pk)
    if job.state == Job.State.DONE and "url" in job.result:  # it has made something that has a page
        return redirect(job.result["url"])
    return render(request, "projects/job.html", {"job": job, "project": job.project})

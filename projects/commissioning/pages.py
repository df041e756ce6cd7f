"""The page on which measurements are entered on site. It saves as the editor does, and fits a phone."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from ductnoise.accounts.permissions import user_of
from projects.access import get_project
from projects.designs import load_design
from projects.pages.project import boot_for


@require_safe
def measurements(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request, project_id)
    design, identity = load_design(project), {"id": project.pk, "name": project.name}
    boot = boot_for(
        request, project=identity, design=design, etag=project.etag, can_edit=user_of(request).can_edit
    )
    return render(request, "commissioning/page.html", {"project": project, "boot": boot})

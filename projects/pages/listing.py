"""The firm's projects, and the deleted ones."""

from django.core.paginator import Paginator
from django.db.models import Count, OuterRef, Q, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from ductnoise.accounts.permissions import user_of
from projects.access import projects_of
from projects.models import Revision, Thread
from projects.reviews.standing import standings

_PAGE_SIZE = 50


@require_safe
def project_list(request: HttpRequest) -> HttpResponse:
    if user_of(request).team is None:
        return redirect("accounts:no-firm")
    query = request.GET.get("q", "").strip()[:200]
    latest = Revision.objects.filter(project=OuterRef("pk")).order_by("-pk")
    open_threads = Thread.objects.filter(link__revision__project=OuterRef("pk"), resolved_at=None).order_by()
    projects = (
        projects_of(request)
        .filter(Q(name__icontains=query) | Q(client__icontains=query) | Q(number__icontains=query))
        .select_related("updated_by", "option_of")
        .defer("option_of__header")
        .annotate(
            revision_id=Subquery(latest.values("pk")[:1]),
            revision_letter=Subquery(latest.values("letter")[:1]),
            open_count=Subquery(
                open_threads.values("link__revision__project").annotate(n=Count("pk")).values("n")
            ),
        )
    )
    page = Paginator(projects, _PAGE_SIZE).get_page(request.GET.get("page"))
    standing = standings(project.revision_id for project in page if project.revision_id)
    rows = [(project, standing.get(project.revision_id)) for project in page]
    context = {
        "page": page,
        "rows": rows,
        "query": query,
        "has_deleted": projects_of(request, deleted=True).exists(),
    }
    return render(request, "projects/list.html", context)


@require_safe
def deleted_projects(request: HttpRequest) -> HttpResponse:
    projects = projects_of(request, deleted=True).order_by("-deleted_at")
    return render(request, "projects/deleted.html", {"projects": projects})

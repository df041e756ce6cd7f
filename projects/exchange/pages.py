"""The pages on which files come in and go out."""

from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from catalog.models import KINDS
from ductnoise.accounts.permissions import team_of, user_of
from projects.access import get_project
from projects.designs import load_design
from projects.exchange.catalog_rows import IMPORTED_KINDS
from projects.parts import name_of, parts_of


def _boot(request: HttpRequest, **more: object) -> dict[str, object]:
    return {"csrf_token": get_token(request), "units": user_of(request).units, **more}


@require_safe
def catalog_import(request: HttpRequest) -> HttpResponse:
    team_of(request, edit=True)
    kinds = [
        {
            "kind": kind,
            "label": str(KINDS[kind]._meta.verbose_name_plural),
            "url": reverse("catalog:list", args=[kind]),
        }
        for kind in IMPORTED_KINDS
    ]
    kind = request.GET.get("kind")
    boot = _boot(request, kinds=kinds, kind=kind if kind in IMPORTED_KINDS else "silencer")
    return render(request, "exchange/catalog.html", {"boot": boot})


@require_safe
def network_import(request: HttpRequest) -> HttpResponse:
    team_of(request, edit=True)
    return render(request, "exchange/network.html", {"boot": _boot(request)})


@require_safe
def project_files(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request, project_id)
    design = load_design(project)

    def named(*collections: str) -> list[tuple[str, str]]:
        parts = [part for collection in collections for part in parts_of(design, collection)]
        return [(part["id"], name_of(part)) for part in parts if isinstance(part.get("id"), str)]

    boot = _boot(request, project=str(project.pk))
    context = {
        "project": project,
        "boot": boot,
        "receivers": named("rooms", "receivers"),
        "systems": named("systems"),
        "has_cases": bool(design.get("cases")),
        "has_assessments": any(part.get("assessment") for part in parts_of(design, "receivers")),
        "has_equipment": any(part.get("kind") for part in parts_of(design, "sources"))
        or any(part.get("kind") == "vav" for part in parts_of(design, "elements")),
    }
    return render(request, "exchange/project.html", context)

"""What is still missing or assumed in a project's draft."""

from collections import Counter
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response
from typing_extensions import TypedDict

from ductnoise.engine import calculate_draft
from ductnoise.engine.report.checklist import ChecklistItem
from ductnoise.web.language import current_language, current_units
from projects.access import get_project
from projects.api.openapi import schema_of
from projects.designs import load_design
from projects.models import Project

_BADGES = {
    "missing": "fail",
    "assumed": "estimate",
    "not_modelled": "info",
    "given": "pass",
    "not_applicable": "",
}
_NAMES_IN_VIEW = 12


class Checklist(TypedDict):
    items: list[ChecklistItem]


def _items(project: Project) -> list[dict[str, Any]]:
    return calculate_draft(load_design(project)).checklist(current_language(), current_units())


@extend_schema(responses={200: schema_of(Checklist)}, tags=["projects"])
@api_view(["GET"])
def checklist(request: Request, project_id: int) -> Response:
    """The data that the calculation needs, and where the draft lacks or assumes them."""
    return Response({"items": _items(get_project(request, project_id))})


def _by_message(places: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Places with one message stand together, those that lack something first."""
    groups: dict[str, list[dict[str, Any]]] = {}
    for place in sorted(places, key=lambda place: place["status"] != "missing"):
        groups.setdefault(place["message"], []).append(place)
    return [
        {"message": message, "first": found[:_NAMES_IN_VIEW], "more": found[_NAMES_IN_VIEW:]}
        for message, found in groups.items()
    ]


@require_safe
def page(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request, project_id)
    items: list[dict[str, Any]] = [
        item | {"badge": _BADGES[item["status"]], "gaps": _by_message(item["places"])}
        for item in _items(project)
    ]
    counts = Counter((item["badge"], item["status_label"]) for item in items)
    order = list(_BADGES.values())
    totals = [
        (*status, counts[status]) for status in sorted(counts, key=lambda status: order.index(status[0]))
    ]
    return render(request, "projects/checklist.html", {"project": project, "items": items, "totals": totals})

"""The page on which two design options are compared, room by room."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from ductnoise import engine
from ductnoise.web.language import current_language, current_units
from projects.access import get_project
from projects.designs import Design, load_design
from projects.models import Project
from projects.pages.forms import CopyForm
from projects.parts import name_of, parts_of
from projects.revisions.comparison import design_changes, effects
from projects.uncertainty.comparison import compare_uncertainty


@require_safe
def compare(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request, project_id)
    family = list(project.family())
    context: dict[str, Any] = {"project": project, "form": CopyForm()}
    if len(family) > 1:
        named = {str(option.pk): option for option in family}
        a = named.get(request.GET.get("a", ""), family[0])
        newest_other = next(option for option in reversed(family) if option != a)
        b = named.get(request.GET.get("b", ""), newest_other if a == project else project)
        context |= _comparison(a, b) | {"uncertainty": compare_uncertainty(a, b)}
        context["boot"] |= {
            "options": [{"id": option.pk, "name": option.name} for option in family],
            "units": current_units(),
        }
    return render(request, "projects/options.html", context)


def _comparison(a: Project, b: Project) -> dict[str, Any]:
    # Options always differ in name, which is no news.
    first, second = (load_design(option) | {"name": a.name} for option in (a, b))
    before, after = (
        engine.calculate_draft(d).analysis(None, current_language(), current_units()) for d in (first, second)
    )
    boot = {
        "both": [_side(a, first, before), _side(b, second, after)],
        **effects(before, after),
    }
    return {"boot": boot, "changes": design_changes(first, second, [*before["findings"], *after["findings"]])}


def _side(option: Project, design: Design, analysis: dict[str, Any]) -> dict[str, Any]:
    names = {system.get("id"): name_of(system) for system in parts_of(design, "systems")}
    systems = {key: state | {"name": names.get(key, key)} for key, state in analysis["systems"].items()}
    return {"id": option.pk, "name": option.name, "systems": systems}

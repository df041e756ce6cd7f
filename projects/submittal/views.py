"""Choosing, printing and downloading a submittal, as pages and over the API."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import api_view, renderer_classes
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request

from ductnoise.accounts.models import Units
from ductnoise.accounts.permissions import user_of
from ductnoise.engine.read.cases import AS_DRAWN
from ductnoise.engine.read.walk import items
from ductnoise.i18n import LANGUAGES, translate
from ductnoise.units import UNIT_SYSTEMS
from ductnoise.web.downloads import download
from ductnoise.web.errors import Fault, Refusal, fault
from ductnoise.web.language import current_language, current_units
from projects.access import get_project, get_version
from projects.api.jobs import JobSerializer, job_response
from projects.models import Job, Project
from projects.submittal import delivery
from projects.submittal._versions import Version, design_of
from projects.submittal.options import (
    MEDIA_TYPES,
    PAPERS,
    PRESETS,
    SECTIONS,
    SHEET_CASES,
    USUAL_SECTIONS,
    Options,
    usual_paper,
)
from projects.submittal.pango import can_make_pdf, how_to_install_pango

_PDF, _WORD = MEDIA_TYPES["pdf"], MEDIA_TYPES["docx"]


class _Choices(forms.Form):
    """Only shown: the addresses that it leads to read their own query."""

    revision = forms.ChoiceField(required=False)
    lang = forms.ChoiceField(choices=[("en", "English"), ("ja", "日本語")])
    units = forms.ChoiceField(choices=Units.choices)
    paper = forms.ChoiceField(choices=list(PAPERS.items()))

    def __init__(self, project: Project, initial: dict[str, object]) -> None:
        super().__init__(initial=initial)
        issued = [
            (str(each.pk), f"{each.letter} – {each.purpose}") for each in project.revisions.defer("logo")
        ]
        self.fields["revision"] = forms.ChoiceField(
            choices=[("", _("Draft design")), *reversed(issued)], required=False
        )
        labels = {
            "revision": _("Revision"),
            "lang": _("Language of the submittal"),
            "units": _("Units"),
            "paper": _("Paper"),
        }
        for name, label in labels.items():
            self.fields[name].label = label


def _options(request: HttpRequest, version: Version, ending: str = "pdf", preset: str = "") -> Options:
    """`preset` gives the sections if the query names neither those nor a preset."""
    query = request.GET
    preset, case = query.get("preset") or preset, query.get("case", "")
    usual = PRESETS[preset][1] if preset in PRESETS else USUAL_SECTIONS
    sections = [name for names in query.getlist("sections") for name in names.split(",") if name]
    units = query.get("units") or current_units()
    asked = {
        "lang": ([query.get("lang") or current_language()], LANGUAGES),
        "paper": ([query.get("paper") or usual_paper(units)], PAPERS),
        "units": ([units], UNIT_SYSTEMS),
        "sections": (sections if "sections" in query else list(usual), SECTIONS),
        "notes": ([query.get("notes") or "0"], ("0", "1")),
        "cases": ([query.get("cases") or SHEET_CASES[0]], SHEET_CASES),
    }
    if ending == "xlsx":
        asked["sections"] = (["route_sheets"], SECTIONS)
    checked: dict[str, Any] = {"preset": ([preset], PRESETS)} if preset else {}
    checked |= {"case": ([case], _cases(version))} if case else {}
    faults = [
        fault("invalid_choice", _("Choose from: %(choices)s.") % {"choices": ", ".join(known)}, field=name)
        for name, (given, known) in (asked | checked).items()
        if not given or set(given) - set(known)
    ]
    if faults:
        raise _refusal(request, faults)
    (language,), (paper,), (units,), sections, (notes,), (cases,) = (
        given for given, _known in asked.values()
    )
    in_order = tuple(name for name in SECTIONS if name in sections)
    return Options(language, paper, in_order, notes == "1", units, cases == "all", case, ending)


def _cases(version: Version) -> dict[str, str]:
    """The names by id. A draft's cases may be faulty."""
    given = (each for each in items(design_of(version), "cases") if isinstance(each, dict) and "id" in each)
    return {AS_DRAWN: _("As drawn")} | {
        str(each["id"]): str(each.get("name") or each["id"]) for each in given
    }


def _refusal(request: HttpRequest, faults: list[Fault]) -> Refusal:
    """A program is told the query's own words. A person has only ever seen the sections' titles."""
    if request.path.startswith("/api/") or [each["field"] for each in faults] != ["sections"]:
        return Refusal.of(faults)
    return Refusal(_("Choose at least one of the sections listed on the Submittal page."))


def _version(request: HttpRequest, project_id: int) -> Version:
    return get_version(get_project(request, project_id), request.GET.get("revision"))


def _address(request: HttpRequest, name: str, project_id: int) -> str:
    return reverse(f"submittal:{name}", args=[project_id], query=request.GET)


@require_safe
def choose(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request, project_id)
    version = get_version(project, request.GET.get("revision"))
    if preset := request.GET.get("tick"):  # its button keeps the form's other choices
        kept = {name: value for name, value in request.GET.items() if name not in ("tick", "sections")}
        return redirect(reverse("submittal:choose", args=[project_id], query=kept | {"preset": preset}))
    options = _options(request, version, preset="client")
    initial: dict[str, object] = {
        "revision": request.GET.get("revision", ""),
        "lang": options.language,
        "units": options.units,
        "paper": options.paper,
    }
    design = design_of(version)
    context = {
        "project": project,
        "has_cases": bool(design.get("cases")),
        "form": _Choices(project, initial),
        "options": options,
        "sections": [(name, translate(title, current_language())) for name, title in SECTIONS.items()],
        "presets": [
            (translate(title, current_language()), name, set(sections) == set(options.sections))
            for name, (title, sections) in PRESETS.items()
        ],
        "cases": _cases(version),
        "has_pango": can_make_pdf(),
        "unprintable": delivery.unprintable_letters(version, design),
        "install": how_to_install_pango(),
    }
    return render(request, "submittal/choose.html", context)


@require_safe
def page(request: HttpRequest, project_id: int) -> HttpResponse:
    version = _version(request, project_id)
    options = _options(request, version)
    links = {"pdf": _address(request, "pdf", project_id), "back": _address(request, "choose", project_id)}
    return delivery.page_of(version, options, links)


@require_safe
def pdf(request: HttpRequest, project_id: int, ending: str = "pdf") -> HttpResponse:
    version = _version(request, project_id)
    options = _options(request, version, ending)
    if ending == "pdf" and not can_make_pdf():
        return redirect(_address(request, "page", project_id))
    made = delivery.pdf_for_page(request, version, options, user_of(request))
    if isinstance(made, Job):
        return redirect("projects:job", made.pk)
    return download(made, delivery.file_name(version, ending), MEDIA_TYPES[ending])


class _AlsoForPdf(JSONRenderer):
    """Lets in a client that accepts only PDF."""

    media_type = _PDF


def _for_api(request: Request, project_id: int, ending: str) -> HttpResponse:
    version = _version(request, project_id)
    options = _options(request, version, ending)
    request.accepted_renderer, request.accepted_media_type = JSONRenderer(), JSONRenderer.media_type
    made = delivery.pdf_for_api(version, options, user_of(request))
    if isinstance(made, Job):
        return job_response(made)
    return download(made, delivery.file_name(version, ending), MEDIA_TYPES[ending])


class _AlsoForWord(JSONRenderer):
    media_type = _WORD


class _AlsoForExcel(JSONRenderer):
    media_type = MEDIA_TYPES["xlsx"]


_QUERY = [
    OpenApiParameter("revision", int, description="A revision's id; the draft if absent."),
    OpenApiParameter("lang", enum=LANGUAGES),
    OpenApiParameter("units", enum=UNIT_SYSTEMS, description="Your own if absent."),
    OpenApiParameter("paper", enum=list(PAPERS)),
    OpenApiParameter("sections", enum=list(SECTIONS), many=True, description="The calculation's if absent."),
    OpenApiParameter("notes", int, enum=[0, 1], description="1 prints the designer's own notes."),
    OpenApiParameter("cases", enum=SHEET_CASES, description="The cases whose charts and sheets are printed."),
    OpenApiParameter("preset", enum=list(PRESETS), description="A set of sections, if `sections` is absent."),
    OpenApiParameter(
        "case", description="The one operating case of the report's own sections and the route sheets."
    ),
]


@extend_schema(
    tags=["submittal"],
    parameters=_QUERY,
    responses={(200, _PDF): OpenApiTypes.BINARY, (202, "application/json"): JobSerializer},
)
@api_view(["GET"])
@renderer_classes([JSONRenderer, _AlsoForPdf])
def api(request: Request, project_id: int) -> HttpResponse:
    """The submittal as a PDF. A long one, or any while the server is busy, is answered with 202 and a job,
    whose file it is."""
    return _for_api(request, project_id, "pdf")


@extend_schema(
    tags=["submittal"],
    parameters=_QUERY,
    responses={(200, _WORD): OpenApiTypes.BINARY, (202, "application/json"): JobSerializer},
)
@api_view(["GET"])
@renderer_classes([JSONRenderer, _AlsoForWord])
def api_word(request: Request, project_id: int) -> HttpResponse:
    """The same as a Word document."""
    return _for_api(request, project_id, "docx")


@extend_schema(
    tags=["submittal"],
    parameters=[each for each in _QUERY if each.name in ("revision", "lang", "units", "cases", "case")],
    responses={(200, MEDIA_TYPES["xlsx"]): OpenApiTypes.BINARY, (202, "application/json"): JobSerializer},
)
@api_view(["GET"])
@renderer_classes([JSONRenderer, _AlsoForExcel])
def api_route_workbook(request: Request, project_id: int) -> HttpResponse:
    """The route sheets as a workbook with live formulas. A long one is answered with a job, as a PDF is."""
    return _for_api(request, project_id, "xlsx")

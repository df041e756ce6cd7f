"""Choosing, printing and downloading a submittal, as pages and over the API."""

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
from projects.submittal.options import PAPERS, SECTIONS, SHEET_CASES, Options, usual_paper
from projects.submittal.pango import can_make_pdf, how_to_install_pango

_PDF = "application/pdf"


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


def _options(request: HttpRequest) -> Options:
    query = request.GET
    sections = [name for names in query.getlist("sections") for name in names.split(",") if name]
    units = query.get("units") or current_units()
    asked = {
        "lang": ([query.get("lang") or current_language()], LANGUAGES),
        "paper": ([query.get("paper") or usual_paper(units)], PAPERS),
        "units": ([units], UNIT_SYSTEMS),
        "sections": (sections if "sections" in query else list(SECTIONS), SECTIONS),
        "notes": ([query.get("notes") or "0"], ("0", "1")),
        "cases": ([query.get("cases") or SHEET_CASES[0]], SHEET_CASES),
    }
    faults = [
        fault("invalid_choice", _("Choose from: %(choices)s.") % {"choices": ", ".join(known)}, field=name)
        for name, (given, known) in asked.items()
        if not given or set(given) - set(known)
    ]
    if faults:
        raise _refusal(request, faults)
    (language,), (paper,), (units,), sections, (notes,), (cases,) = (
        given for given, _known in asked.values()
    )
    in_order = tuple(name for name in SECTIONS if name in sections)
    return Options(language, paper, in_order, notes == "1", units, cases == "all")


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
    project, options = get_project(request, project_id), _options(request)
    initial: dict[str, object] = {
        "revision": request.GET.get("revision", ""),
        "lang": options.language,
        "units": options.units,
        "paper": options.paper,
    }
    version = get_version(project, request.GET.get("revision"))
    design = design_of(version)
    context = {
        "project": project,
        "has_cases": bool(design.get("cases")),
        "form": _Choices(project, initial),
        "options": options,
        "sections": [(name, translate(title, current_language())) for name, title in SECTIONS.items()],
        "has_pango": can_make_pdf(),
        "unprintable": delivery.unprintable_letters(version, design),
        "install": how_to_install_pango(),
    }
    return render(request, "submittal/choose.html", context)


@require_safe
def page(request: HttpRequest, project_id: int) -> HttpResponse:
    version, options = _version(request, project_id), _options(request)
    links = {"pdf": _address(request, "pdf", project_id), "back": _address(request, "choose", project_id)}
    return delivery.page_of(version, options, links)


@require_safe
def pdf(request: HttpRequest, project_id: int) -> HttpResponse:
    version, options = _version(request, project_id), _options(request)
    if not can_make_pdf():
        return redirect(_address(request, "page", project_id))
    made = delivery.pdf_for_page(request, version, options, user_of(request))
    if isinstance(made, Job):
        return redirect("projects:job", made.pk)
    return download(made, delivery.file_name(version), _PDF)


class _AlsoForPdf(JSONRenderer):
    """Lets in a client that accepts only PDF."""

    media_type = _PDF


@extend_schema(
    tags=["submittal"],
    parameters=[
        OpenApiParameter("revision", int, description="A revision's id; the draft if absent."),
        OpenApiParameter("lang", enum=LANGUAGES),
        OpenApiParameter("units", enum=UNIT_SYSTEMS, description="Your own if absent."),
        OpenApiParameter("paper", enum=list(PAPERS)),
        OpenApiParameter("sections", enum=list(SECTIONS), many=True, description="All if absent."),
        OpenApiParameter("notes", int, enum=[0, 1], description="1 prints the designer's own notes."),
        OpenApiParameter(
            "cases", enum=SHEET_CASES, description="The cases whose charts and sheets are printed."
        ),
    ],
    responses={(200, _PDF): OpenApiTypes.BINARY, (202, "application/json"): JobSerializer},
)
@api_view(["GET"])
@renderer_classes([JSONRenderer, _AlsoForPdf])
def api(request: Request, project_id: int) -> HttpResponse:
    """The submittal as a PDF. A long one, or any while the server is busy, is answered with 202 and a job,
    whose file it is."""
    version, options = _version(request, project_id), _options(request)
    request.accepted_renderer, request.accepted_media_type = JSONRenderer(), JSONRenderer.media_type
    made = delivery.pdf_for_api(version, options, user_of(request))
    if isinstance(made, Job):
        return job_response(made)
    return download(made, delivery.file_name(version), _PDF)

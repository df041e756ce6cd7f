"""Writing the report: its outline, one section or template, and an issued revision's pictures."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods, require_safe

from ductnoise.accounts.permissions import user_of
from ductnoise.web.errors import Refusal
from ductnoise.web.forms import form_for
from projects import designs
from projects.access import get_project, get_revision
from projects.models import Project, Revision, Section
from projects.parts import name_of, parts_of
from projects.submittal.prose import unknown_markers
from projects.writing import editing, writings
from projects.writing.editing import Shelf, Stale


class _SectionForm(forms.Form):
    title = forms.CharField(label=gettext_lazy("Heading"), max_length=200)
    body = forms.CharField(
        label=gettext_lazy("Text"), max_length=20_000, required=False, widget=forms.Textarea({"rows": 18})
    )
    picture = forms.FileField(
        label=gettext_lazy("Add a picture"),
        help_text=gettext_lazy("PNG or JPEG. It is added at the end of the text when you save."),
        required=False,
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )
    version = forms.IntegerField(required=False, min_value=0, max_value=2**31 - 1, widget=forms.HiddenInput)


def _number(text: str | None) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 10 else 0


@require_http_methods(["GET", "HEAD", "POST"])
def outline(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request, project_id, edit=request.method == "POST")
    if request.method == "POST":
        try:
            _act(request, project)
        except Refusal as refusal:
            messages.error(request, refusal.detail)
        return redirect("writing:outline", project.pk)
    sections = list(project.sections.select_related("updated_by"))
    context = {
        "project": project,
        "leading": [each for each in sections if each.leads],
        "closing": [each for each in sections if not each.leads],
        "templates": Shelf(project.team).sections.order_by("title", "pk"),
        "baselines": [
            (
                name,
                _("Revision %(letter)s") % {"letter": each.letter}
                if isinstance(each, Revision)
                else each.name,
            )
            for name, each in editing.baselines(project).items()
        ],
        "before": editing.baseline_name(writings.chosen_baseline(project)),
    }
    return render(request, "writing/outline.html", context)


def _act(request: HttpRequest, project: Project) -> None:
    action, own, firms = request.POST.get("action"), Shelf(project.team, project), Shelf(project.team)
    if action == "before":
        name, known = request.POST.get("before", ""), editing.baselines(project)
        if name and name not in known:
            raise Refusal(_("That design is no longer here."))
        editing.choose_baseline(project, known.get(name))
        messages.success(request, _("The report now compares with your choice."))
        return
    shelf = firms if action in ("use", "forget") else own
    section = shelf.sections.filter(pk=_number(request.POST.get("section"))).first()
    if section is None:
        raise Refusal(_("Someone has deleted this section."))
    if action in ("up", "down"):
        own.move(section, -1 if action == "up" else 1)
    elif action in ("delete", "forget"):
        shelf.remove(section, _number(request.POST.get("version")))
    elif action in ("use", "keep"):
        (own if action == "use" else firms).add(
            user_of(request), title=section.title, body=section.body, leads=section.leads
        )


@require_http_methods(["GET", "HEAD", "POST"])
def section(request: HttpRequest, project_id: int, *, is_template: bool = False) -> HttpResponse:
    """The one that `?id=` names, or a new one. Refused text is always shown again."""
    project = get_project(request, project_id, edit=True)
    shelf = Shelf(project.team, None if is_template else project)
    asked = _number(request.GET.get("id"))
    if asked and request.method != "POST":
        get_object_or_404(shelf.sections, pk=asked)
    current = shelf.sections.filter(pk=asked).first()
    initial = {name: getattr(current, name) for name in ("title", "body", "version")} if current else {}
    form, theirs = form_for(request, _SectionForm, initial=initial), None
    status = 400 if form.is_bound else 200
    if form.is_valid():
        try:
            saved = _save(request, shelf, current, form)
        except Refusal as refusal:
            form.add_error(None, refusal.detail)
            status = refusal.status
            if isinstance(refusal, Stale) and (theirs := shelf.sections.filter(pk=asked).first()):
                form.data = {**request.POST.dict(), **form.cleaned_data, "version": theirs.version}
        else:
            if asked and not current:
                messages.info(
                    request, _("Someone had deleted this section. Your text has been saved as a new one.")
                )
            if unknown := unknown_markers(saved.body)[:5]:
                doubt = _(
                    "%(markers)s will be printed as typed. Check the spelling, "
                    "and give a table or chart a paragraph of its own."
                )
                messages.warning(request, doubt % {"markers": ", ".join(unknown)})
            stays = bool(form.cleaned_data["picture"])
            return redirect(
                f"{request.path}?id={saved.pk}" if stays else reverse("writing:outline", args=[project.pk])
            )
    design = designs.load_design(project)
    places = [*parts_of(design, "rooms"), *parts_of(design, "receivers")]
    context = {
        "project": project,
        "form": form,
        "theirs": theirs,
        "is_template": is_template,
        "example": name_of(places[0]) if places else None,
    }
    return render(request, "writing/section.html", context, status=status)


def _save(request: HttpRequest, shelf: Shelf, current: Section | None, form: _SectionForm) -> Section:
    said: dict[str, Any] = form.cleaned_data
    if said["picture"]:
        said["body"] = f"{said['body']}\n\n{shelf.add_picture(said['picture'])}".strip()
    if current is None:
        return shelf.add(user_of(request), title=said["title"], body=said["body"])
    shelf.change(current, user_of(request), said["version"] or 0, title=said["title"], body=said["body"])
    return current


def picture_response(revision: Revision, request: HttpRequest) -> HttpResponse:
    if (png := writings.issued_picture(revision, request.GET.get("id", ""))) is None:
        raise Http404
    return HttpResponse(png, content_type="image/png")


@require_safe
def issued_picture(request: HttpRequest, project_id: int, revision_id: int) -> HttpResponse:
    return picture_response(get_revision(request, project_id, revision_id), request)

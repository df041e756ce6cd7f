"""The client's pages. They read the link's own revision and nothing else."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ductnoise.accounts.rate_limits import RateLimit
from ductnoise.web.downloads import download
from ductnoise.web.errors import Refusal
from ductnoise.web.forms import form_for
from ductnoise.web.language import current_language
from ductnoise.web.storage import skipped_without_space
from projects.jobs import file_response
from projects.models import Job, ReviewLink, Thread
from projects.plans.delivery import order as order_marked_up
from projects.reviews import discussion, links
from projects.reviews.forms import CommentForm, DecisionForm, UnlockForm
from projects.reviews.standing import standing_of
from projects.revisions import reading
from projects.submittal.delivery import client_page, client_pdf
from projects.submittal.options import MEDIA_TYPES
from projects.submittal.pango import can_make_pdf
from projects.writing.pages import picture_response

POSTS_PER_LINK = RateLimit("review-post", tries=30, minutes=10)
PDFS_PER_LINK = RateLimit("review-pdf", tries=200, minutes=10)  # enough for a meeting that shares one link
_NAME = "review-name"


def through_link(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """The view gets the link for its token, once any password has been given."""

    @login_not_required
    @wraps(view)
    def guarded(request: HttpRequest, token: str) -> HttpResponse:
        link = links.open_link(request, token)
        return (
            view(request, link, token) if links.is_unlocked(request, link) else _ask_password(request, link)
        )

    return guarded


def _ask_password(request: HttpRequest, link: ReviewLink) -> HttpResponse:
    form = form_for(request, UnlockForm)
    if form.is_valid():
        if links.unlock(request, link, form.cleaned_data["password"]):
            return redirect(request.get_full_path())
        form.add_error("password", _("That is not the password."))
    return render(request, "reviews/unlock.html", {"form": form})


def _page(
    request: HttpRequest, link: ReviewLink, token: str, template: str, context: dict[str, Any]
) -> HttpResponse:
    """Both pages take the client's forms, and show a refused one again with its text."""
    is_decision = "outcome" in request.POST
    form = form_for(request, DecisionForm if is_decision else CommentForm)
    status = 400 if form.is_bound else 200
    if form.is_valid():
        try:
            POSTS_PER_LINK.count(link.pk)
            anchor = (_decide if is_decision else _comment)(request, link, form.cleaned_data)
        except Refusal as refusal:
            form.add_error(None, refusal.detail)
            status = refusal.status
        else:
            request.session[_NAME] = form.cleaned_data["name"]
            return redirect(f"{request.get_full_path()}{anchor}")
    context |= {
        "token": token,
        "refused": form if form.is_bound else None,
        "refused_box": _box_of(request, context["threads"]) if form.is_bound else None,
        "reviewer": request.POST.get("name") or request.session.get(_NAME, ""),
        "is_superseded": link.revision.project.revisions.filter(pk__gt=link.revision_id).exists(),
    }
    return render(request, template, context, status=status)


def _box_of(request: HttpRequest, threads: Iterable[Thread]) -> int | str:
    """Where a refused text is shown again. A reply to a thread that is gone can be sent as a new comment."""
    if "outcome" in request.POST:
        return "decision"
    return next((each.pk for each in threads if str(each.pk) == request.POST.get("thread")), "comment")


def _decide(request: HttpRequest, link: ReviewLink, said: dict[str, Any]) -> str:
    discussion.decide(request, link, **said)
    messages.success(request, _("Thank you. Your decision has been recorded."))
    return "#main"  # or the browser would keep the page's fragment, and scroll past the message


def _comment(request: HttpRequest, link: ReviewLink, said: dict[str, Any]) -> str:
    if said["thread"] is None:
        thread = discussion.start_thread(request, link, said["subject"], said["name"], said["text"])
    elif found := discussion.threads_on(link.revision).filter(pk=said["thread"]).first():
        thread = found
        discussion.reply_as_client(request, link, thread, said["name"], said["text"])
    else:
        raise Refusal(
            _("That thread is no longer here. You can send your reply as a new comment."), status=404
        )
    return f"#thread-{thread.pk}"


@through_link
def verdict(request: HttpRequest, link: ReviewLink, token: str) -> HttpResponse:
    links.record_visit(request, link, "verdict")
    context = reading.verdict(link.revision)
    context["subjects"] = {"": _("The whole design")} | {
        each["id"]: each["name"] for each in context["receivers"]
    }
    context["threads"] = discussion.threads_on(link.revision)
    context["standing"] = standing_of(link.revision_id)
    return _page(request, link, token, "reviews/verdict.html", context)


@through_link
def room(request: HttpRequest, link: ReviewLink, token: str) -> HttpResponse:
    context = reading.room(link.revision, request.GET.get("id", ""), request.GET.get("case"))
    links.record_visit(request, link, "room", context["room"]["name"])
    context["threads"] = [
        each for each in discussion.threads_on(link.revision) if each.subject in context["subjects"]
    ]
    return _page(request, link, token, "reviews/room.html", context)


@through_link
@require_safe
def logo(request: HttpRequest, link: ReviewLink, token: str) -> HttpResponse:
    if not link.revision.logo:
        raise Http404
    return HttpResponse(bytes(link.revision.logo), content_type="image/png")


@through_link
@require_safe
def picture(request: HttpRequest, link: ReviewLink, token: str) -> HttpResponse:
    return picture_response(link.revision, request)


@through_link
@require_safe
def pdf(request: HttpRequest, link: ReviewLink, token: str) -> HttpResponse:
    return _document(request, link, token, "pdf")


@through_link
@require_safe
def route_workbook(request: HttpRequest, link: ReviewLink, token: str) -> HttpResponse:
    return _document(request, link, token, "xlsx")


@through_link
@require_safe
def plans(request: HttpRequest, link: ReviewLink, token: str) -> HttpResponse:
    _count_download(request, link)
    job = order_marked_up(link.revision, None, request.GET.get("case", ""))
    if job.state == Job.State.DONE:
        return file_response(job)
    return _wait_for(job, request, link, token, "plans")


def _count_download(request: HttpRequest, link: ReviewLink) -> None:
    with skipped_without_space():
        PDFS_PER_LINK.count(link.pk)
    links.record_visit(request, link, "pdf")


def _document(request: HttpRequest, link: ReviewLink, token: str, ending: str) -> HttpResponse:
    _count_download(request, link)
    if ending == "pdf" and not can_make_pdf():
        return client_page(link.revision, current_language(), request.GET.get("preset", ""))
    made = client_pdf(link.revision, current_language(), request, ending)
    if not isinstance(made, Job):
        return download(made, f"{link.revision}.{ending}", MEDIA_TYPES[ending])
    return _wait_for(made, request, link, token, ending)


def _wait_for(job: Job, request: HttpRequest, link: ReviewLink, token: str, ending: str) -> HttpResponse:
    # The session, not the address, names the job: the holder must not reach the firm's other jobs.
    request.session[f"review-job-{link.pk}"] = job.pk
    query = request.GET.dict() | ({} if ending == "pdf" else {"ending": ending})
    return redirect(reverse("review:pdf-job", args=[token], query=query))


@through_link
@require_safe
def pdf_job(request: HttpRequest, link: ReviewLink, token: str) -> HttpResponse:
    job = get_object_or_404(
        Job.objects.defer("file", "arguments"), pk=request.session.get(f"review-job-{link.pk}")
    )
    if request.headers.get("Accept") == "application/json":
        return JsonResponse({"state": job.state, "progress": job.progress, "message": job.message})
    context = {"job": job, "revision": link.revision, "token": token}
    return render(
        request, "reviews/pdf_job.html", context | {"status_url": reverse("review:pdf-job", args=[token])}
    )

"""Comments and decisions, and who is told of them."""

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from ductnoise.accounts.models import User
from ductnoise.accounts.permissions import user_of
from ductnoise.web import mail
from ductnoise.web.errors import Refusal
from projects.models import Comment, ReviewLink, Revision, Thread
from projects.parts import name_of, parts_by_id


def threads_of(project_id: int) -> QuerySet[Thread]:
    threads = Thread.objects.filter(link__revision__project=project_id)
    return threads.annotate(letter=F("link__revision__letter")).prefetch_related("comments")


def threads_on(revision: Revision) -> QuerySet[Thread]:
    """Its own threads, and the earlier ones that were still open when it was issued or are open now."""
    carried = Q(resolved_at=None) | Q(resolved_at__gt=revision.issued_at)
    return threads_of(revision.project_id).filter(
        Q(link__revision=revision) | (Q(link__revision__lt=revision.pk) & carried)
    )


def start_thread(request: HttpRequest, link: ReviewLink, subject: str, author: str, text: str) -> Thread:
    parts = parts_by_id(link.revision.design)
    if subject and subject not in parts:
        raise Refusal(_("This revision has no such room or element."))
    with transaction.atomic():
        thread = link.threads.create(
            subject=subject, subject_name=name_of(parts[subject][1]) if subject else ""
        )
        comment = thread.comments.create(author=author, text=text, link=link)
    _tell_the_firm(request, link, "review_comment", comment=comment)
    return thread


def reply_as_client(request: HttpRequest, link: ReviewLink, thread: Thread, author: str, text: str) -> None:
    """It opens a resolved thread again, or the firm would never see it."""
    with transaction.atomic():
        comment = thread.comments.create(author=author, text=text, link=link)
        set_resolved(thread, None)
    _tell_the_firm(request, link, "review_comment", comment=comment)


def reply_as_firm(request: HttpRequest, thread: Thread, text: str) -> Comment:
    comment = thread.comments.create(author=str(user_of(request)), text=text, from_firm=True)
    for link in _links_to_tell(thread):
        url = link.path and mail.absolute_url(request, f"{link.path}#thread-{thread.pk}")
        context = {"comment": comment, "revision": link.revision, "url": url}
        mail.send(link.email, "review_comment", context, link.language)
    return comment


def _links_to_tell(thread: Thread) -> list[ReviewLink]:
    """For each address that wrote in it, the latest live link to that address whose pages show the thread."""
    writers = ReviewLink.objects.filter(pk__in=thread.comments.values("link")).exclude(email="")
    addresses = {link.email.casefold() for link in writers}
    candidates = ReviewLink.objects.filter(revision__project=thread.link.revision.project_id)
    latest = {
        link.email.casefold(): link
        for link in candidates.select_related("revision").order_by("revision", "pk")
        if link.email.casefold() in addresses
        and link.is_active
        and threads_on(link.revision).filter(pk=thread.pk).exists()
    }
    return list(latest.values())


def delete_comment(comment: Comment) -> None:
    """A thread goes with its last comment."""
    with transaction.atomic():
        comment.delete()
        Thread.objects.filter(pk=comment.thread_id, comments=None).delete()


def set_resolved(thread: Thread, by: User | None) -> None:
    """None opens it again."""
    if by is None or thread.resolved_at is None:
        thread.resolved_at, thread.resolved_by = (timezone.now(), str(by)) if by else (None, "")
        thread.save(update_fields=["resolved_at", "resolved_by"])


def decide(request: HttpRequest, link: ReviewLink, outcome: str, name: str, note: str) -> None:
    decision = link.decisions.create(outcome=outcome, name=name, note=note)
    _tell_the_firm(request, link, "review_decision", decision=decision)


def _tell_the_firm(request: HttpRequest, link: ReviewLink, template: str, **context: object) -> None:
    """Whoever made the link or issued the revision; the owners if both have left."""
    revision = link.revision
    members = User.objects.filter(membership__team=revision.project.team_id, is_active=True)
    involved = members.filter(pk__in=[pk for pk in [link.created_by_id, revision.issued_by_id] if pk])
    context |= {"revision": revision, "url": mail.absolute_url(request, revision.get_absolute_url())}
    for user in involved or members.filter(membership__role="owner"):
        mail.send(user.email, template, context, user.language)

"""The firm's side of a review, over the API."""

from datetime import datetime
from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from ductnoise.accounts.permissions import user_of
from ductnoise.web import mail
from ductnoise.web.api import validated
from projects.access import get_project, get_revision
from projects.models import Comment, Decision, ReviewLink, Thread, Visit
from projects.reviews import discussion, links

_TAGS = ["reviews"]


class DecisionSerializer(serializers.ModelSerializer[Decision]):
    class Meta:
        model = Decision
        fields = ["outcome", "name", "note", "at"]


class VisitSerializer(serializers.ModelSerializer[Visit]):
    class Meta:
        model = Visit
        fields = ["page", "subject_name", "member", "at"]


class LinkSerializer(serializers.ModelSerializer[ReviewLink]):
    url = serializers.SerializerMethodField(help_text="Null for a viewer, and once the link has ended.")
    password = serializers.CharField(write_only=True, required=False, max_length=200, trim_whitespace=False)
    is_active = serializers.BooleanField(read_only=True)
    email_state = serializers.SerializerMethodField(
        help_text="What became of the email that carries it: waiting, sending, sent, failed or no_server."
    )
    decisions = DecisionSerializer(many=True, read_only=True)
    visits = VisitSerializer(many=True, read_only=True)

    class Meta:
        model = ReviewLink
        fields = ["id", "url", "label", "email", "language", "units", "password", "expires_at"]
        fields += ["is_active", "email_state", "decisions", "visits"]
        extra_kwargs = {"units": {"help_text": "Those of whoever makes the link, if absent."}}

    def get_url(self, link: ReviewLink) -> str | None:
        request = self.context["request"]
        may_share = user_of(request).can_edit and link.is_active
        return mail.absolute_url(request, link.path) if may_share and link.path else None

    def get_email_state(self, link: ReviewLink) -> str | None:
        email = mail.latest_about(link)
        return email.state if email else None

    def validate_expires_at(self, moment: datetime | None) -> datetime | None:
        if moment and moment <= timezone.now():
            raise serializers.ValidationError(_("Choose today or a later day."))
        return moment


class CommentSerializer(serializers.ModelSerializer[Comment]):
    class Meta:
        model = Comment
        read_only_fields = ["author", "from_firm", "at"]
        fields = ["id", "text", *read_only_fields]


class ThreadSerializer(serializers.ModelSerializer[Thread]):
    letter = serializers.CharField(read_only=True, help_text="The revision that it was raised on.")
    comments = CommentSerializer(many=True, read_only=True)

    class Meta:
        model = Thread
        fields = ["id", "subject", "subject_name", "letter", "resolved_at", "resolved_by", "comments"]


class ResolutionSerializer(serializers.Serializer[Any]):
    resolved = serializers.BooleanField()


@extend_schema(tags=_TAGS)
class LinkList(APIView):
    @extend_schema(responses=LinkSerializer(many=True))
    def get(self, request: Request, project_id: int, revision_id: int) -> Response:
        """A revision's review links, each with its record of views and decisions."""
        found = get_revision(request, project_id, revision_id).links.prefetch_related("decisions", "visits")
        return Response(LinkSerializer(found, many=True, context={"request": request}).data)

    @extend_schema(request=LinkSerializer, responses={201: LinkSerializer})
    def post(self, request: Request, project_id: int, revision_id: int) -> Response:
        revision = get_revision(request, project_id, revision_id, edit=True)
        link = links.create_link(request, revision, **validated(LinkSerializer, request))
        return Response(LinkSerializer(link, context={"request": request}).data, status=201)


@extend_schema(responses={204: None}, tags=_TAGS)
@api_view(["DELETE"])
def revoke_link(request: Request, project_id: int, revision_id: int, link_id: int) -> Response:
    """The link stops working. Its comments and record stay."""
    links.revoke(
        get_object_or_404(get_revision(request, project_id, revision_id, edit=True).links, pk=link_id)
    )
    return Response(status=204)


@extend_schema(responses=ThreadSerializer(many=True), tags=_TAGS)
@api_view(["GET"])
def threads(request: Request, project_id: int) -> Response:
    """Every thread on any revision of the project."""
    return Response(
        ThreadSerializer(discussion.threads_of(get_project(request, project_id).pk), many=True).data
    )


def _thread(request: Request, project_id: int, thread_id: int) -> Thread:
    return get_object_or_404(
        discussion.threads_of(get_project(request, project_id, edit=True).pk), pk=thread_id
    )


@extend_schema(request=CommentSerializer, responses={201: CommentSerializer}, tags=_TAGS)
@api_view(["POST"])
def answer(request: Request, project_id: int, thread_id: int) -> Response:
    """The client can read the answer at once."""
    thread = _thread(request, project_id, thread_id)
    comment = discussion.reply_as_firm(request, thread, validated(CommentSerializer, request)["text"])
    return Response(CommentSerializer(comment).data, status=201)


@extend_schema(responses={204: None}, tags=_TAGS)
@api_view(["DELETE"])
def delete_comment(request: Request, project_id: int, thread_id: int, comment_id: int) -> Response:
    """A client's or the firm's. A thread goes with its last comment."""
    thread = _thread(request, project_id, thread_id)
    discussion.delete_comment(get_object_or_404(thread.comments, pk=comment_id))
    return Response(status=204)


@extend_schema(request=ResolutionSerializer, responses=ThreadSerializer, tags=_TAGS)
@api_view(["PUT"])
def resolve(request: Request, project_id: int, thread_id: int) -> Response:
    """Resolve a thread, or open it again."""
    thread = _thread(request, project_id, thread_id)
    discussion.set_resolved(
        thread, user_of(request) if validated(ResolutionSerializer, request)["resolved"] else None
    )
    return Response(ThreadSerializer(thread).data)

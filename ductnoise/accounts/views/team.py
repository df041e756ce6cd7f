"""A firm's members, invitations and letterhead."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from ductnoise.accounts import joining
from ductnoise.accounts.forms import InvitationForm, RoleForm, TeamForm
from ductnoise.accounts.models import Invitation, Membership, Role
from ductnoise.accounts.permissions import team_of, user_of
from ductnoise.accounts.reset_links import may_reset, reset_path
from ductnoise.web import mail
from ductnoise.web.forms import form_for
from ductnoise.web.once import redirect_showing, shown_once


def _members_page(request: HttpRequest, **context: object) -> HttpResponse:
    team = team_of(request)
    defaults = {
        "team": team,
        "page_path": reverse("accounts:team"),
        "roles": Role.choices,
        "form": InvitationForm(),
        "memberships": team.memberships.select_related("user").order_by("pk"),
        "invitations": team.invitations.filter(expires_at__gt=timezone.now()).order_by("pk"),
    }
    return render(request, "accounts/team.html", defaults | context)


def _membership(request: HttpRequest, membership_id: int) -> Membership:
    membership = get_object_or_404(team_of(request).memberships, pk=membership_id)
    team_of(request, manage=True)
    return membership


@require_safe
def members(request: HttpRequest) -> HttpResponse:
    shown = shown_once(request)
    invited = team_of(request).invitations.filter(pk=shown.get("invitation_id", 0)).first()
    return _members_page(request, invited=invited, **shown)


@require_POST
def invite(request: HttpRequest) -> HttpResponse:
    team, user, form = team_of(request, manage=True), user_of(request), InvitationForm(request.POST)
    if not form.is_valid():
        return _members_page(request, form=form)
    invitation, secret = Invitation.issue(team=team, invited_by=user, **form.cleaned_data)
    url = mail.absolute_url(request, reverse("accounts:invitation", args=[secret]))
    context = {"invitation": invitation, "url": url}
    mail.send(invitation.email, "invitation", context, user.language, about=invitation)
    return redirect_showing(
        request, reverse("accounts:team"), invitation_url=url, invitation_id=invitation.pk
    )


@require_POST
def withdraw_invitation(request: HttpRequest, invitation_id: int) -> HttpResponse:
    invitation = get_object_or_404(team_of(request).invitations, pk=invitation_id)
    team_of(request, manage=True)
    invitation.delete()
    return redirect("accounts:team")


@require_POST
def change_role(request: HttpRequest, membership_id: int) -> HttpResponse:
    membership, form = _membership(request, membership_id), RoleForm(request.POST)
    if form.is_valid():
        joining.change_role(membership, form.cleaned_data["role"])
        messages.success(request, _("The role has been changed."))
    return redirect("accounts:team")


@require_POST
def remove_member(request: HttpRequest, membership_id: int) -> HttpResponse:
    membership = _membership(request, membership_id)
    joining.change_role(membership, None)
    if membership.user.is_staff:
        still = _("%(name)s still administers this server, and can reach every firm's data at /admin/.")
        messages.warning(request, still % {"name": membership.user})
    return redirect("/" if membership.user == request.user else "accounts:team")


@require_POST
def leave(request: HttpRequest) -> HttpResponse:
    joining.change_role(team_of(request).memberships.get(user=user_of(request)), None)
    return redirect("accounts:no-firm")


@require_POST
def make_reset_link(request: HttpRequest, membership_id: int) -> HttpResponse:
    member, maker = _membership(request, membership_id).user, user_of(request).membership
    if not may_reset(maker, member):
        raise PermissionDenied
    url = mail.absolute_url(request, reset_path(member, maker))
    return redirect_showing(request, reverse("accounts:team"), reset_url=url, reset_for=str(member))


def letterhead(request: HttpRequest) -> HttpResponse:
    form = form_for(request, TeamForm, instance=team_of(request, manage=True))
    if form.is_valid():
        form.save()
        messages.success(request, _("Your settings have been saved."))
        return redirect("accounts:letterhead")
    return render(request, "accounts/letterhead.html", {"form": form})


@require_safe
def logo(request: HttpRequest) -> HttpResponse:
    if not (content := team_of(request).logo):
        raise Http404
    return HttpResponse(bytes(content), content_type="image/png")

"""Changing a password, and resetting one by a link from an email or from the firm's owner."""

from django.conf import settings
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _

from ductnoise.accounts.forms import ChangePasswordForm, NewPasswordForm, ResetRequestForm
from ductnoise.accounts.models import User
from ductnoise.accounts.rate_limits import RateLimit, client_address
from ductnoise.accounts.reset_links import ResetTokens, reset_path
from ductnoise.web import mail
from ductnoise.web.forms import form_for

RESETS_PER_ADDRESS = RateLimit("reset-address", tries=20, minutes=60)
RESETS_PER_EMAIL = RateLimit("reset-email", tries=3, minutes=60)


class ChangePassword(SuccessMessageMixin, auth_views.PasswordChangeView):  # type: ignore[type-arg]
    template_name = "accounts/password.html"
    form_class = ChangePasswordForm
    success_url = reverse_lazy("accounts:profile")
    success_message = _("Your password has been changed.")


class ChooseNewPassword(SuccessMessageMixin, auth_views.PasswordResetConfirmView):  # type: ignore[type-arg]
    template_name = "accounts/reset_confirm.html"
    form_class = NewPasswordForm
    token_generator = ResetTokens()
    success_url = reverse_lazy("accounts:login")
    success_message = _("Your password has been changed.")


@login_not_required
def request_reset(request: HttpRequest) -> HttpResponse:
    """The answer is the same, and takes as long, whether or not the account exists."""
    form = form_for(request, ResetRequestForm)
    if form.is_valid():
        email = form.cleaned_data["email"].lower()
        RESETS_PER_ADDRESS.count(client_address(request))
        RESETS_PER_EMAIL.count(email)
        user = User.objects.filter(email=email, is_active=True).first()
        link = {"url": mail.absolute_url(request, reset_path(user or User(email=email)))}
        if user:
            mail.send(user.email, "password_reset", link, user.language)
        else:
            mail.pretend_to_send("password_reset", link, settings.LANGUAGE_CODE)
        return redirect(f"{request.path}?sent")
    context = {"form": form, "sent": "sent" in request.GET, "can_email": bool(settings.EMAIL_HOST)}
    return render(request, "accounts/reset.html", context)

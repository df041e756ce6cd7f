"""A user's own settings and API tokens."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views import i18n
from django.views.decorators.http import require_POST
from rest_framework import generics, serializers
from rest_framework.permissions import IsAuthenticated

from ductnoise.accounts.forms import ProfileForm, TokenForm
from ductnoise.accounts.models import ApiToken, Role, User
from ductnoise.accounts.permissions import user_of
from ductnoise.i18n import LANGUAGES
from ductnoise.web.forms import form_for
from ductnoise.web.once import redirect_showing, shown_once


def profile(request: HttpRequest) -> HttpResponse:
    form = form_for(request, ProfileForm, instance=user_of(request))
    if form.is_valid():
        translation.activate(form.save().language)
        messages.success(request, _("Your settings have been saved."))
        return redirect("accounts:profile")
    return render(request, "accounts/profile.html", {"form": form})


@login_not_required
@require_POST
def set_language(request: HttpRequest) -> HttpResponse:
    if request.user.is_authenticated and request.POST.get("language") in LANGUAGES:
        User.objects.filter(pk=request.user.pk).update(language=request.POST["language"])
    return i18n.set_language(request)


def tokens(request: HttpRequest) -> HttpResponse:
    user, form = user_of(request), form_for(request, TokenForm)
    if form.is_valid():
        _token, secret = ApiToken.issue(user, form.cleaned_data["name"])
        return redirect_showing(request, request.path, secret=secret)
    context = {"form": form, "tokens": user.api_tokens.order_by("-pk")} | shown_once(request)
    return render(request, "accounts/tokens.html", context)


@require_POST
def revoke_token(request: HttpRequest, token_id: int) -> HttpResponse:
    get_object_or_404(user_of(request).api_tokens, pk=token_id).delete()
    messages.success(request, _("The token has been revoked."))
    return redirect("accounts:tokens")


class MeSerializer(serializers.ModelSerializer[User]):
    firm = serializers.CharField(source="team.name", read_only=True, allow_null=True)
    role = serializers.ChoiceField(Role.choices, read_only=True, allow_null=True)

    class Meta:
        model = User
        fields = ["email", "name", "language", "units", "firm", "role"]
        read_only_fields = ["email"]


class Me(generics.RetrieveUpdateAPIView[User]):
    """The signed-in user and their preferences."""

    serializer_class = MeSerializer
    permission_classes = [IsAuthenticated]
    http_method_names = ["get", "patch"]

    def get_object(self) -> Any:
        return self.request.user

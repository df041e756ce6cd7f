"""Who is asking: by password, or by API token."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from ductnoise.accounts import preferences
from ductnoise.accounts.models import ApiToken, User, digest_of
from ductnoise.accounts.rate_limits import RateLimit, client_address
from ductnoise.web.storage import skipped_without_space

FAILED_LOGINS_PER_ACCOUNT = RateLimit("login-account", tries=10, minutes=15)
FAILED_LOGINS_PER_ADDRESS = RateLimit("login-address", tries=50, minutes=15)
_LAST_USE_PRECISION = timedelta(minutes=5)


class PasswordBackend(ModelBackend):
    """The limits are here and not in a view, so that they also guard the admin's form."""

    def authenticate(
        self,
        request: HttpRequest | None,
        username: str | None = None,
        password: str | None = None,
        **extra: Any,
    ) -> User | None:
        attempts = [
            FAILED_LOGINS_PER_ADDRESS.count(client_address(request) if request else ""),
            FAILED_LOGINS_PER_ACCOUNT.count((username or "").lower()),
        ]
        user = super().authenticate(request, username, password, **extra)
        if user:
            for attempt in attempts:
                attempt.delete()
        return user

    def get_user(self, user_id: int) -> User | None:
        return User.objects.with_team().filter(pk=user_id, is_active=True).first()


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() not in {"bearer", "token"}:
            return None
        tokens = ApiToken.objects.select_related("user__membership__team").defer(
            "user__membership__team__logo"
        )
        token = tokens.filter(digest=digest_of(secret.strip()), user__is_active=True).first()
        if token is None:
            raise AuthenticationFailed(_("The API token is unknown or has been revoked."))
        now = timezone.now()
        if token.last_used_at is None or now - token.last_used_at > _LAST_USE_PRECISION:
            with skipped_without_space():
                ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)
        preferences.activate(request, token.user)
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"

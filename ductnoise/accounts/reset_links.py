"""Links that let someone choose a new password."""

from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from ductnoise.accounts.models import Membership, Role, User

_MAKER_SEPARATOR = "_"


class _Tokens(PasswordResetTokenGenerator):
    def __init__(self, scope: str) -> None:
        super().__init__()
        self.key_salt = f"password reset, {scope}"


class ResetTokens(PasswordResetTokenGenerator):
    """An owner's token names their membership, and holds only while they could make it again."""

    def check_token(self, user: User | None, token: str | None) -> bool:
        maker_id, is_an_owners, code = (token or "").rpartition(_MAKER_SEPARATOR)
        if user is None or not is_an_owners:
            return _tokens(user, None).check_token(user, code)
        maker = Membership.objects.filter(pk=int(maker_id[:18]) if maker_id.isdecimal() else 0).first()
        return maker is not None and may_reset(maker, user) and _tokens(user, maker).check_token(user, code)


def may_reset(maker: Membership, user: User) -> bool:
    """Never an administrator's password, which would hand a firm's owner the whole installation."""
    is_colleague = user.team == maker.team and user != maker.user
    return maker.role == Role.OWNER and maker.user.is_active and is_colleague and not user.is_staff


def reset_path(user: User, maker: Membership | None = None) -> str:
    """Without a `maker`, it is for an email to the user."""
    token = _tokens(user, maker).make_token(user)
    if maker:
        token = f"{maker.pk}{_MAKER_SEPARATOR}{token}"
    return reverse("accounts:reset-confirm", args=[urlsafe_base64_encode(str(user.pk).encode()), token])


def _tokens(user: User | None, maker: Membership | None) -> _Tokens:
    return _Tokens(f"by member {maker.pk} for member {user.membership.pk}" if user and maker else "by email")

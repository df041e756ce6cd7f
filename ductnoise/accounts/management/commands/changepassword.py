from typing import Any

from django.contrib.auth.management.commands import changepassword


class Command(changepassword.Command):
    """Django's, but the email may be typed in any case."""

    def handle(self, *arguments: Any, **options: Any) -> str | None:
        return super().handle(*arguments, **options | {"username": (options["username"] or "").lower()})

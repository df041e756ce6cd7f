"""The language and units of the request or job in hand."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.utils.translation import get_language

from ductnoise.i18n import LANGUAGES
from ductnoise.units import UNIT_SYSTEMS

_units = ContextVar("units", default=UNIT_SYSTEMS[0])


def current_language() -> str:
    """One of `ductnoise.i18n.LANGUAGES`."""
    language = get_language()
    return language if language in LANGUAGES else LANGUAGES[0]


def current_units() -> str:
    """One of `ductnoise.units.UNIT_SYSTEMS`."""
    return _units.get()


def activate_units(units: str) -> None:
    """For the rest of the request, or of the enclosing `override_units`."""
    _units.set(units)


@contextmanager
def override_units(units: str = UNIT_SYSTEMS[0]) -> Iterator[None]:
    token = _units.set(units)
    try:
        yield
    finally:
        _units.reset(token)

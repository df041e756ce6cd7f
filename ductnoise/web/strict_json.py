"""JSON from outside, refused unless every database and encoder can hold it."""

import json
import re
import sys
from collections.abc import Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework.parsers import JSONParser

from ductnoise.web.errors import Refusal, fault

MAX_DEPTH = 24
MAX_CONTAINERS = 600_000  # an empty list is 3 bytes of JSON and 64 in memory
MAX_VALUES = 1_000_000  # each could become a validation error of several hundred bytes

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_LARGEST = sys.float_info.max


class _Unusable(Exception):
    """Gathers its place as it passes up through the containers."""

    def __init__(self, code: str, message: str) -> None:
        self.code = code
        self.message = message
        self.path: list[str] = []
        self.at: str | None = None


def _check_text(text: str) -> None:
    if _UNSTORABLE.search(text):
        raise _Unusable(
            "bad_character", _("The text holds a NUL or another character that cannot be stored.")
        )


def _check(container: dict[str, Any] | list[Any], depth: int, has_escapes: bool) -> None:
    if depth > MAX_DEPTH:
        raise _Unusable("too_deep", _("The data is nested more than %(limit)d deep.") % {"limit": MAX_DEPTH})
    key: object = ""
    try:
        if has_escapes and isinstance(container, dict):
            _check_text("".join(container))
        for key, value in container.items() if isinstance(container, dict) else enumerate(container):  # noqa: B007
            kind = type(value)
            if kind is float or kind is int:
                if not -_LARGEST <= value <= _LARGEST:
                    raise _Unusable("not_finite", _("The number must be finite."))
            elif kind is str:
                if has_escapes:
                    _check_text(value)
            elif kind is dict or kind is list:
                _check(value, depth + 1, has_escapes)
    except _Unusable as error:
        if error.at is None:
            error.path.insert(0, str(key))
            name = container.get("id") if isinstance(container, dict) else None
            if isinstance(name, str) and not _UNSTORABLE.search(name):
                error.at = name
        raise


def loads(content: bytes) -> Any:
    """The JSON object in `content`. Raises `Refusal`, naming the part and the field."""
    too_deep = _("The data is nested more than %(limit)d deep.") % {"limit": MAX_DEPTH}
    if content.count(b"[") + content.count(b"{") > MAX_CONTAINERS:
        raise Refusal(
            _("The data has more than %(limit)d lists and objects.") % {"limit": MAX_CONTAINERS}, status=413
        )
    if content.count(b",") > MAX_VALUES:
        raise Refusal(_("The data has more than %(limit)d values.") % {"limit": MAX_VALUES}, status=413)
    try:
        data = json.loads(content.decode("utf-8-sig"))
    except json.JSONDecodeError as error:
        place = {"line": error.lineno, "column": error.colno}
        raise Refusal(_("This is not valid JSON: see line %(line)d, column %(column)d.") % place) from None
    except ValueError:
        raise Refusal(_("This is not valid JSON in UTF-8.")) from None
    except RecursionError:
        raise Refusal(too_deep, status=413) from None
    if not isinstance(data, dict | list):
        raise Refusal(_("A JSON object is expected."))
    try:
        _check(data, 1, b"\\u" in content)  # only an escape can spell what cannot be stored
    except _Unusable as error:
        field = ".".join(filter(None, error.path)) or None
        raise Refusal.of([fault(error.code, error.message, at=error.at, field=field)]) from None
    return data


class StrictJSONParser(JSONParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        return loads(stream.read())

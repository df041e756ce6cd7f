"""What a person calls a field that a request names by its key."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework.fields import Field

from ductnoise.web.language import current_language

# The fields of requests, and the lists of a design. A serializer's own `label` comes first.
_LABELS = {
    "answers": _("Answers"),
    "bounds_m": _("Bounds of the map"),
    "catalog": _("Catalog"),
    "checked_by": _("Checked by"),
    "client": _("Client"),
    "data_source": _("Source of the data"),
    "default_budget_pa": _("Pressure budget"),
    "design": _("Design"),
    "elements": _("Elements"),
    "email": _("Email"),
    "entry": _("Catalog entry"),
    "expires_at": _("Expiry"),
    "file": _("File"),
    "fill": _("Rule for missing bands"),
    "flow_unit": _("Unit of airflow"),
    "format": _("Format"),
    "kind": _("Kind"),
    "language": _("Language"),
    "letter": _("Revision"),
    "manufacturer": _("Manufacturer"),
    "name": _("Name"),
    "number": _("Project number"),
    "order": _("Sort order"),
    "origin": _("Origin"),
    "test_points": _("Test points"),
    "part": _("Part"),
    "password": _("Password"),
    "path": _("Path"),
    "paths": _("Paths"),
    "prepared_by": _("Prepared by"),
    "purpose": _("Purpose"),
    "q": _("Search"),
    "quantity": _("Quantity"),
    "receiver": _("Receiver"),
    "request": _("Request"),
    "resolved": _("Resolved"),
    "room": _("Room"),
    "rooms": _("Rooms"),
    "slot": _("Slot"),
    "source": _("Source"),
    "sources": _("Sources"),
    "system": _("System"),
    "systems": _("Systems"),
    "template": _("Example"),
    "text": _("Text"),
    "units": _("Units"),
    "weighting": _("Weighting"),
}


def label_of(path: str, field: "Field[Any, Any, Any, Any] | None" = None) -> str:
    """`path` is dotted, as in `options.0.length_m`, and `field` is the serializer's for its first key."""
    first, *rest = path.split(".")
    has_own_label = field is not None and field.label != first.replace("_", " ").capitalize()
    text = str(field.label) if field is not None and has_own_label else _label_of_key(first)
    for key in rest:
        text += f" {int(key) + 1}" if key.isdecimal() and len(key) < 9 else f" › {_label_of_key(key)}"
    return text


def _label_of_key(key: str) -> str:
    """A key that we do not know is the sender's own, and is shown as sent."""
    return str(_LABELS.get(key) or _labels_in_designs(current_language()).get(key, key))


@cache
def _labels_in_designs(language: str) -> dict[str, str]:
    """Where kinds of part word one key differently, the commonest wording."""
    from ductnoise.engine import describe_forms  # late, so that management commands start quickly

    found: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for field in _fields_in(describe_forms(language)):
        found[field["name"]][field["label"]] += 1
    return {key: labels.most_common(1)[0][0] for key, labels in found.items()}


def _fields_in(description: object) -> Iterator[dict[str, Any]]:
    if isinstance(description, dict):
        if isinstance(description.get("name"), str) and isinstance(description.get("label"), str):
            yield description
        description = list(description.values())
    if isinstance(description, list):
        for inner in description:
            yield from _fields_in(inner)

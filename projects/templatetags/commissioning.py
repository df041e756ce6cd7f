"""An issued revision's measurements, on the firm's pages and the client's. Explanations stay with the firm."""

from typing import Any

from django import template

from ductnoise.web.language import current_language
from projects.commissioning.reading import issued_commissioning
from projects.commissioning.showing import charted, tally_sentence
from projects.models import Revision

register = template.Library()


@register.inclusion_tag("commissioning/verdicts.html")
def measured_verdicts(revision: Revision) -> dict[str, Any]:
    if (found := issued_commissioning(revision)) is None:
        return {}
    statuses = {each["status"] for each in found["measurements"]}
    tone = "fail" if "fail" in statuses else "warning" if "inconclusive" in statuses else "info"
    return found | {"sentence": tally_sentence(found["measurements"]), "tone": tone}


@register.inclusion_tag("commissioning/room.html")
def measured_in_room(revision: Revision, receiver: str) -> dict[str, Any]:
    found = issued_commissioning(revision) or {"measurements": []}
    own = [
        charted(each, current_language()) for each in found["measurements"] if each["receiver"] == receiver
    ]
    return {"measurements": own, "caution": found.get("caution")}

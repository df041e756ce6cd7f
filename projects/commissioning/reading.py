"""What an issued revision says of its measurements."""

from typing import Any

from ductnoise.engine.report.wording import worded
from ductnoise.web.language import current_language, current_units
from projects.models import Revision

Json = dict[str, Any]


def issued_commissioning(revision: Revision) -> Json | None:
    """As the engine gave it then, in the reader's language and units. A revision of 0.1.0 has none."""
    found: Json | None = worded(
        revision.records and revision.records.commissioning(), current_language(), current_units()
    )
    return found

"""Each receiver's chance of passing in two versions. Both are sampled on the same draws."""

from typing import Any

from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from ductnoise.engine.report.uncertainty_records import ReceiverUncertainty
from ductnoise.web.language import current_language, current_units
from projects.designs import load_design
from projects.models import Project, Revision
from projects.uncertainty.sampling import is_reported, sampled_at_once, sampled_earlier


class ChanceChange(TypedDict):
    id: str
    name: str
    before: ReceiverUncertainty | None
    after: ReceiverUncertainty | None


class UncertaintyComparison(TypedDict):
    receivers: list[ChanceChange]
    notes: list[str]
    """Show them with the figures. They also say why a side has none."""


def compare_uncertainty(
    before: Revision | Project, after: Revision | Project
) -> UncertaintyComparison | None:
    """None unless a side reports it. A project stands for its draft, which is sampled if the other side was."""
    versions = before, after
    designs = [load_design(each) if isinstance(each, Project) else None for each in versions]
    sides: list[dict[str, Any] | None] = [
        each.uncertainty(current_language(), current_units()) if isinstance(each, Revision) else None
        for each in versions
    ]
    if not any(sides) and not any(map(is_reported, filter(None, designs))):
        return None
    notes = []
    for k, (version, design) in enumerate(zip(versions, designs, strict=True)):
        if isinstance(version, Project) and design is not None:
            sides[k] = sampled_earlier(version, design) or sampled_at_once(design)
            lacking = _(
                "“%(name)s” is too large to sample here. Sample it under “How sure” in the editor first."
            )
            notes += [] if sides[k] else [lacking % {"name": version.name}]
        elif isinstance(version, Revision) and not sides[k]:
            notes.append(
                _("Revision %(letter)s was issued without these figures.") % {"letter": version.letter}
            )
    old, new = (dict(side["receivers"] if side else ()) for side in sides)
    return {
        "receivers": [
            {
                "id": key,
                "name": (new.get(key) or old[key])["name"],
                "before": old.get(key),
                "after": new.get(key),
            }
            for key in dict.fromkeys([*new, *old])
            if not all(side[key]["is_helper"] for side in (old, new) if key in side)
        ],
        "notes": list(dict.fromkeys([*notes, *(side["note"] for side in sides if side)])),
    }

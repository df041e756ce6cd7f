"""The background job. Jobs that wait through an upgrade name `select` and its arguments."""

from typing import Any

from ductnoise.accounts.models import Team
from ductnoise.engine.selection import select_silencers
from ductnoise.web.language import current_language, current_units
from projects.jobs import Run
from projects.selection.offer import Offer


def select(
    run: Run, *, team_id: int, design: dict[str, Any], request: dict[str, Any], origin: str, etag: str
) -> dict[str, Any]:
    language, units = current_language(), current_units()
    offer = Offer(Team.objects.get(pk=team_id), origin, design)
    selection = select_silencers(
        design,
        request,
        catalog=offer.catalog,
        current=offer.current,
        progress=lambda share, text: run.progress(share, text.render(language, units)),
    )
    found = selection.to_dict(language, units, designs=True)
    closest = found["confidence"] and found["confidence"]["closest"]
    for plan in filter(None, [found, closest, *found["alternatives"]]):
        offer.annotate(plan["notes"], plan["schedule"])
    return found | {"etag": etag}

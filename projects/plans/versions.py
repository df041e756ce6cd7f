"""The marked-up plans of a project's draft or of a revision, on the drawings that the database holds."""

from collections.abc import Sequence

from ductnoise import engine
from ductnoise.drawings.plan_pages import Wording
from ductnoise.files.plans.records import Document, PageSize
from projects.designs import Design
from projects.models import Project, Revision
from projects.plans import store
from projects.plans.marking import FindDrawing, StoreyPlan, has_plans, storey_plans

Version = Project | Revision


def finder(version: Version) -> FindDrawing:
    def find(digest: str) -> tuple[Document, Sequence[PageSize]] | None:
        drawing = store.readable(version).filter(digest=digest).first()
        return (store.document_of(drawing), drawing.sizes) if drawing else None

    return find


def drawings_at_hand(version: Version, design: Design) -> list[str]:
    """A document that was made without a drawing must be made again once it is uploaded."""
    digests = list(store.digests_in(design))[:1000]
    return sorted(store.readable(version).filter(digest__in=digests).values_list("digest", flat=True))


def plans_of(version: Version, design: Design, say: Wording, case: str = "") -> list[StoreyPlan]:
    """A draft with faults raises `DesignError`. A revision's results are those that it stored."""
    if not has_plans(design):
        return []
    results = version if isinstance(version, Revision) else engine.calculate(design)
    return storey_plans(design, results.verdict(*say), results.particulars(*say), finder(version), say, case)

"""A revision's marked-up plan on its page, and on its review links: one storey at a time."""

import hashlib
from typing import Any

from django.http import HttpRequest

from ductnoise.drawings.plan_pages import Wording
from ductnoise.engine.read.cases import AS_DRAWN
from ductnoise.engine.read.walk import items
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.plans.records import Document, Window
from ductnoise.i18n import Message
from ductnoise.web import gate
from ductnoise.web.errors import Refusal
from ductnoise.web.language import current_language, current_units
from ductnoise.web.storage import skipped_without_space
from projects.models import KeptPdf, Revision
from projects.plans.figures import figure_of, paint_backdrop
from projects.plans.versions import plans_of
from projects.revisions.cases import case_names
from projects.submittal.pango import can_make_pdf


def plan_on_screen(revision: Revision, request: HttpRequest) -> dict[str, Any] | None:
    """The query may name a `storey` and a `case`."""
    design, say = revision.design, Wording(current_language(), current_units())
    cases = [each["id"] for each in items(design, "cases")]
    case = request.GET.get("case", "")
    case = case if cases and case in [AS_DRAWN, *cases] else ""
    plans = plans_of(revision, design, say, case)
    if not plans:
        return None
    shown = next((each for each in plans if each.id == request.GET.get("storey")), plans[0])
    return figure_of(shown, say, lambda *asked: _backdrop(revision, *asked)) | {
        "storeys": [{"id": each.id, "name": each.name} for each in plans],
        "storey": shown.id,
        "cases": case_names(revision.verdict(*say)) if cases else {},
        "case": case,
        "has_pdf": can_make_pdf(),
    }


def _backdrop(revision: Revision, document: Document, window: Window) -> bytes:
    """Painted once and kept with the revision's PDFs. Those who ask meanwhile wait their turn, and then find it."""
    key = "plan-" + hashlib.sha256(repr((document.digest, window)).encode()).hexdigest()
    kept = revision.pdfs.filter(key=key).values_list("content", flat=True)
    if png := kept.first():
        return bytes(png)
    try:
        with gate.PAINTING.turn(f"revision {revision.pk}"):
            png = bytes(kept.first() or paint_backdrop(document, window))
            with skipped_without_space():
                KeptPdf.objects.bulk_create(
                    [KeptPdf(revision=revision, key=key, content=png)], ignore_conflicts=True
                )
    except Refusal:
        raise UnreadableFile(
            Message("The server is busy, so the drawing is left out. Reload the page to see it.")
        ) from None
    return png

"""The jobs that read drawings. What they store follows from the file alone, so a second attempt does no harm."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.plans import reading
from ductnoise.files.plans.records import Kind, PageSize, ReadPage
from ductnoise.web.errors import Refusal, fault
from ductnoise.web.language import current_language, current_units
from projects.jobs import Run
from projects.models import Project
from projects.models.drawings import Drawing
from projects.plans import store
from projects.plans.shipped import lettering_font


class PlanDrawing(TypedDict):
    drawing: str
    """The file's SHA-256, for a storey's `sheet.drawing`."""
    file_name: str
    kind: Kind
    pages: list[PageSize]


def described(drawing: Drawing) -> PlanDrawing:
    kind: Any = drawing.kind
    return PlanDrawing(drawing=drawing.digest, file_name=drawing.file_name, kind=kind, pages=drawing.sizes)


@contextmanager
def refusing_unreadable() -> Iterator[None]:
    try:
        yield
    except UnreadableFile as error:
        message = error.render(current_language(), current_units())
        code = "too_large" if isinstance(error, FileTooLarge) else "invalid"
        raise Refusal(message, faults=[fault(code, message, field="file")]) from error


def read_drawing(run: Run, project_id: int, drawing_id: int) -> dict[str, Any]:
    drawing = get_object_or_404(Drawing, pk=drawing_id)
    if not drawing.page_count:
        run.progress(0.1, _("Reading the drawing…"))
        try:
            with refusing_unreadable():
                read = reading.read_drawing(bytes(drawing.content), lettering_font())
        except Refusal:
            store.release(Project.objects.get(pk=project_id), drawing)
            raise
        with transaction.atomic():
            drawing.pdf, drawing.sizes, drawing.page_count = read.pdf, read.pages, len(read.pages)
            drawing.save(update_fields=["pdf", "sizes", "page_count"])
            for page in read.read:
                _keep(drawing, page)
    return dict(described(drawing))


def read_page(run: Run, drawing_id: int, number: int) -> dict[str, Any]:
    drawing = get_object_or_404(Drawing, pk=drawing_id)
    run.progress(0.1, _("Reading the drawing…"))
    with refusing_unreadable():
        _keep(drawing, reading.read_page(store.document_of(drawing), drawing.sizes[number - 1]))
    return {"page": number}


def _keep(drawing: Drawing, page: ReadPage) -> None:
    drawing.pages.get_or_create(number=page.record["page"], defaults=page._asdict())

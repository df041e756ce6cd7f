"""Who holds which drawing.

A project holds what was uploaded to it and what its design has named, so a copy needs no copy of the file and an
undo finds the drawing still there. A revision holds what it was issued on. A drawing that nobody holds is removed.
"""

import hashlib
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ductnoise.accounts.models import Team
from ductnoise.files.plans.records import Document
from ductnoise.web.errors import Refusal
from projects.models import Project, Revision
from projects.models.drawings import Drawing
from projects.plans import shipped

MOST_DRAWINGS = 50  # uploaded to one project
_UNREAD_KEPT_FOR = timedelta(days=1)


def digests_in(design: Mapping[str, Any]) -> set[str]:
    """A draft may be wrong in any detail."""
    storeys = design.get("storeys")
    named = [_at(storey, "sheet", "drawing") for storey in storeys] if isinstance(storeys, list) else []
    named.append(_at(design, "site", "drawing", "file"))
    return {each for each in named if isinstance(each, str) and each.isascii() and each.isalnum()}


def _at(value: object, *keys: str) -> object:
    for key in keys:
        value = value.get(key) if isinstance(value, Mapping) else None
    return value


def _take_turn(team_id: int) -> None:
    """Until the transaction ends, so that no drawing is removed while someone takes hold of it."""
    Team.objects.select_for_update(no_key=True).values_list("pk").get(pk=team_id)


def add(project: Project, content: bytes, **fields: Any) -> Drawing:
    """`fields` are kind, and file_name or is_site_picture."""
    digest = hashlib.sha256(content).hexdigest()
    with transaction.atomic():
        _take_turn(project.team_id)
        if project.drawings.exclude(digest=digest).count() >= MOST_DRAWINGS:
            full = _("A project can hold at most %(count)d drawings.") % {"count": MOST_DRAWINGS}
            raise Refusal(full, status=413)
        fields["uploaded_at"] = timezone.now()
        drawing, _is_new = Drawing.objects.update_or_create(
            fields, fields | {"content": content}, team_id=project.team_id, digest=digest
        )
        drawing.projects.add(project)
    return drawing


def hold(holder: Project | Revision, design: Mapping[str, Any]) -> None:
    """Keep for it those of the firm's drawings, or the examples', that the design names. Call it in a transaction."""
    digests = digests_in(design)
    if digests and (new := digests - set(holder.drawings.values_list("digest", flat=True))):
        team_id = (holder if isinstance(holder, Project) else holder.project).team_id
        _take_turn(team_id)
        for digest in new & shipped.shipped_drawings().keys():
            path = shipped.shipped_drawings()[digest]
            fields = {"kind": "pdf", "file_name": path.name, "sizes": shipped.SIZES, "page_count": 1}
            Drawing.objects.get_or_create(
                fields | {"content": path.read_bytes}, team_id=team_id, digest=digest
            )
        holder.drawings.add(*Drawing.objects.filter(team=team_id, digest__in=list(new)[:1000]))


def release(project: Project, drawing: Drawing) -> None:
    with transaction.atomic():
        _take_turn(project.team_id)
        drawing.projects.remove(project)
        _unheld().filter(pk=drawing.pk).delete()


def purge_drawings() -> None:
    """Those of projects that are gone, and uploads whose reading was cancelled."""
    long_ago = timezone.now() - _UNREAD_KEPT_FOR
    Drawing.objects.filter(page_count=0, is_site_picture=False, uploaded_at__lt=long_ago).delete()
    for team_id in set(_unheld().values_list("team", flat=True)):
        with transaction.atomic():
            _take_turn(team_id)
            _unheld().filter(team=team_id).delete()


def _unheld() -> QuerySet[Drawing]:
    return Drawing.objects.filter(projects=None, revisions=None)


def readable(version: Project | Revision) -> QuerySet[Drawing]:
    """A revision has only its own. A draft has all the firm's, since it may name one before it is saved."""
    drawings = (
        version.drawings if isinstance(version, Revision) else Drawing.objects.filter(team=version.team_id)
    )
    return drawings.filter(page_count__gt=0)


def document_of(drawing: Drawing) -> Document:
    def load() -> bytes:
        column = "content" if drawing.kind == "pdf" else "pdf"
        return bytes(Drawing.objects.values_list(column, flat=True).get(pk=drawing.pk))

    return Document(drawing.digest, load)


def site_picture(project: Project, digest: str) -> bytes:
    """As PNG, or empty if the firm has none of that digest."""
    pictures = Drawing.objects.filter(team=project.team_id, digest=digest, is_site_picture=True)
    return bytes(pictures.values_list("content", flat=True).first() or b"")

"""Which data sheets a firm keeps.

A project holds every sheet that its design has ever named, so its revisions, its copies and an undo all find the
file. A catalog entry holds the one that it cites. A sheet that nobody holds goes a day after its upload.
"""

import hashlib
import json
import re
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.models import KINDS
from ductnoise.accounts.models import Team
from ductnoise.files._documents import is_pdf
from ductnoise.web.errors import Refusal
from projects.models import Project
from projects.models.data_sheets import DataSheet

MOST_UNHELD = 50  # for one firm; the oldest make room
_UNHELD_KEPT_FOR = timedelta(days=1)
_NAMED = re.compile(r'"file": "([0-9a-f]{64})"')
_BATCH = 500


def _take_turn(team_id: int) -> None:
    """Until the transaction ends, so that no sheet is removed while someone takes hold of it."""
    Team.objects.select_for_update(no_key=True).values_list("pk").get(pk=team_id)


def add(team: Team, content: bytes, file_name: str) -> DataSheet:
    digest, fresh = hashlib.sha256(content).hexdigest(), {"used_at": timezone.now()}
    new = fresh | {"file_name": file_name, "is_pdf": is_pdf(content), "content": content}
    with transaction.atomic():
        _take_turn(team.pk)
        sheet, _is_new = DataSheet.objects.update_or_create(fresh, new, team=team, digest=digest)
        _remove(_unheld(team.pk, DataSheet.objects.order_by("-used_at"))[MOST_UNHELD:])
    return sheet


def find(team: Team, digest: str) -> DataSheet:
    if digest.isalnum() and (sheet := DataSheet.objects.filter(team=team, digest=digest).first()):
        return sheet
    raise Refusal(_("Your firm does not have this data sheet. Upload its file again."), status=404)


def content_of(sheet: DataSheet) -> bytes:
    return bytes(DataSheet.objects.values_list("content", flat=True).get(pk=sheet.pk))


def hold(project: Project, design: Mapping[str, Any]) -> None:
    """Keep for it those of the firm's sheets that the design names. Call it in a transaction."""
    free = DataSheet.objects.filter(team=project.team_id).exclude(projects=project)
    if not (ids := dict(free.values_list("digest", "pk"))):
        return
    # A reference may be anywhere: in a part, an option, a panel or a case's overrides.
    if named := [ids[digest] for digest in set(_NAMED.findall(json.dumps(design))) if digest in ids]:
        _take_turn(project.team_id)
        for start in range(0, len(named), _BATCH):
            project.data_sheets.add(*DataSheet.objects.filter(pk__in=named[start : start + _BATCH]))


def purge_data_sheets() -> None:
    old = DataSheet.objects.filter(used_at__lt=timezone.now() - _UNHELD_KEPT_FOR)
    for team_id in set(old.filter(projects=None).values_list("team", flat=True)):
        with transaction.atomic():
            _take_turn(team_id)
            _remove(_unheld(team_id, old))


def _unheld(team_id: int, among: QuerySet[DataSheet]) -> list[int]:
    cited = {
        sheet["file"]
        for model in KINDS.values()
        for sheet in model.objects.filter(team=team_id, data_sheet__isnull=False).values_list(
            "data_sheet", flat=True
        )
        if sheet
    }
    sheets = among.filter(team=team_id, projects=None).values_list("pk", "digest")
    return [pk for pk, digest in sheets if digest not in cited]


def _remove(ids: list[int]) -> None:
    for start in range(0, len(ids), _BATCH):
        DataSheet.objects.filter(pk__in=ids[start : start + _BATCH]).delete()

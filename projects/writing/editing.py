"""Changing a report's sections or a firm's templates. Nobody overwrites text that they have not seen."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F, Max, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ductnoise.accounts.logos import as_png
from ductnoise.accounts.models import Team, User
from ductnoise.web.errors import Refusal, fault
from projects.models import Baseline, Picture, Project, Revision, Section
from projects.submittal import prose

MOST_SECTIONS, MOST_TEMPLATES, MOST_PICTURES = 40, 200, 100
_MOST_FIGURES = 60  # in a whole report
_PICTURE_SIZE = (1400, 1400)


class Stale(Refusal):
    def __init__(self) -> None:
        super().__init__(_("Someone has changed this section since you opened it."), status=412)


@dataclass(frozen=True)
class Shelf:
    """A project's sections, or without a project the firm's templates."""

    team: Team
    project: Project | None = None

    @property
    def sections(self) -> QuerySet[Section]:
        return Section.objects.filter(team=self.team, project=self.project)

    @property
    def pictures(self) -> QuerySet[Picture]:
        return Picture.objects.filter(team=self.team, project=self.project)

    @transaction.atomic
    def add(self, user: User | None, *, title: str, body: str = "", leads: bool = False) -> Section:
        most = MOST_SECTIONS if self.project else MOST_TEMPLATES
        if self.sections.count() >= most:
            raise Refusal(_("There can be at most %(most)d sections.") % {"most": most}, status=413)
        self._accept(body, None)
        last = self.sections.aggregate(last=Max("position"))["last"] or 0
        fields = {"title": title, "body": body, "leads": leads, "position": last + 1, "updated_by": user}
        return Section.objects.create(team=self.team, project=self.project, **fields)

    @transaction.atomic
    def change(self, section: Section, user: User, version: int, **fields: Any) -> None:
        """`version` is the one that the user read. If it is no longer current: `Stale`."""
        self._accept(fields.get("body", section.body), section.pk)
        fields |= {"version": F("version") + 1, "updated_at": timezone.now(), "updated_by": user}
        if not self.sections.filter(pk=section.pk, version=version).update(**fields):
            raise Stale
        section.refresh_from_db()

    def remove(self, section: Section, version: int) -> None:
        if not self.sections.filter(pk=section.pk, version=version).delete()[0]:
            raise Stale

    @transaction.atomic
    def move(self, section: Section, step: int) -> None:
        """One place up (-1) or down (1). The drafted recommendations count as a place, which it may pass."""
        rows = list(self.sections.select_for_update())
        order = [*(s for s in rows if s.leads), None, *(s for s in rows if not s.leads)]
        if section in order and 0 <= (at := order.index(section)) + step < len(order):
            order[at], order[at + step] = order[at + step], order[at]
            for position, each in enumerate(order):
                if each:
                    each.position, each.leads = position, position < order.index(None)
            Section.objects.bulk_update(rows, ["position", "leads"])

    @transaction.atomic
    def reorder(self, ids: Sequence[int]) -> None:
        rows = list(self.sections.select_for_update())
        if sorted(ids) != sorted(each.pk for each in rows):
            raise Refusal(_("List every section once. Someone may have added or deleted one."), status=409)
        for each in rows:
            each.position = ids.index(each.pk)
        Section.objects.bulk_update(rows, ["position"])

    def add_picture(self, upload: IO[bytes]) -> str:
        """Returns the Markdown that shows it."""
        try:
            png = as_png(upload, _PICTURE_SIZE)
        except ValidationError as error:
            raise Refusal.of([fault(error.code or "invalid", error.messages[0])]) from None
        key = hashlib.sha256(png).hexdigest()[:16]
        self._keep(key, png)
        return f"![](picture:{key})"

    def _keep(self, key: str, png: bytes) -> None:
        if not self.pictures.filter(key=key).exists():
            if self.pictures.count() >= MOST_PICTURES:
                message = _("There can be at most %(most)d pictures.") % {"most": MOST_PICTURES}
                raise Refusal(message, status=413)
            Picture.objects.create(team=self.team, project=self.project, key=key, png=png)

    def _accept(self, body: str, replacing: int | None) -> None:
        """Text that was copied from elsewhere in the firm brings its pictures."""
        others = (
            self.sections.exclude(pk=replacing or 0).values_list("body", flat=True) if self.project else ()
        )
        if sum(map(prose.figure_count, [body, *others])) > _MOST_FIGURES:
            message = _("A report can show at most %(most)d pictures, live tables and charts.")
            raise Refusal(message % {"most": _MOST_FIGURES}, status=413)
        for key in prose.picture_keys([{"body": body}]) - set(self.pictures.values_list("key", flat=True)):
            if found := Picture.objects.filter(team=self.team, key=key).first():
                self._keep(key, bytes(found.png))


def choose_baseline(project: Project, before: Revision | Project | None) -> None:
    if before is None:
        Baseline.objects.filter(project=project).delete()
    else:
        chosen = {
            "revision": None,
            "option": None,
            "revision" if isinstance(before, Revision) else "option": before,
        }
        Baseline.objects.update_or_create(project=project, defaults=chosen)


def baselines(project: Project) -> dict[str, Revision | Project]:
    """What may be chosen as "before", by the name that forms and the API give it."""
    revisions = {f"revision:{each.pk}": each for each in project.revisions.defer("logo")}
    options = {f"option:{each.pk}": each for each in project.family().exclude(pk=project.pk).defer("header")}
    return {**revisions, **options}


def baseline_name(before: Revision | Project | None) -> str:
    return f"{'revision' if isinstance(before, Revision) else 'option'}:{before.pk}" if before else ""

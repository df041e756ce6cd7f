"""Opening, saving, copying and deleting projects. Every change to a design passes through `save_design`."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ductnoise.accounts.models import Team, User
from ductnoise.engine.read.walk import TOP_LISTS
from ductnoise.web.errors import Fault, Refusal, fault
from projects import _rows
from projects._rows import Design
from projects.data_sheets import store as data_sheets
from projects.models import Project
from projects.models.network import RECOVERY_PERIOD, ReplacedDesign
from projects.plans import store as drawings

__all__ = [
    "Design",
    "blank_design",
    "change_details",
    "check_storable",
    "check_version",
    "copy_project",
    "create_project",
    "delete_project",
    "editing",
    "load_design",
    "purge_deleted_projects",
    "recover_project",
    "save_design",
    "version_in",
]

FORMAT = "ductnoise/1"
MAX_PARTS = {"elements": 50_000, "systems": 10_000, "rooms": 10_000, "sources": 10_000, "paths": 10_000}
_WRITERS_REMEMBERED = 100
# A proxy that compresses a response alters its tag: "4" comes back as W/"4", "4-zstd", "4;gzip" or "4"-gzip.
_TAG = re.compile(r'(?:W/)?"?([0-9]{1,10})(?:[-"+.:;_].*)?')

Replacing = Literal["import", "restore"]


def blank_design(name: str) -> Design:
    return {"format": FORMAT, "name": name, "systems": [], "rooms": []}


def _is_list_of_objects(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(part, dict) for part in value)


def _shape_faults(design: Design) -> Iterator[Fault]:
    if design.get("format") != FORMAT:
        yield fault("format", _("The format must be “%(format)s”.") % {"format": FORMAT}, field="format")
    lists = [(None, name, design.get(name, [])) for name in TOP_LISTS]
    if _is_list_of_objects(systems := design.get("systems")):
        lists += [(system.get("id"), "elements", system.get("elements", [])) for system in systems or []]
    counts = dict.fromkeys(MAX_PARTS, 0)
    for owner, name, parts in lists:
        if _is_list_of_objects(parts):
            counts[name] += len(parts)
        else:
            at = owner if isinstance(owner, str) else None
            yield fault("not_a_list", _("A list of objects is expected."), at=at, field=name)
    for name, limit in MAX_PARTS.items():
        if counts[name] > limit:
            message = _("There are %(count)d; the limit is %(limit)d.") % {
                "count": counts[name],
                "limit": limit,
            }
            yield fault("too_many", message, field=name)


def check_storable(design: object) -> Design:
    """A draft may be wrong in any detail, but it must have a design's outline."""
    if not isinstance(design, dict):
        raise Refusal(_("A JSON object is expected."))
    if faults := list(_shape_faults(design))[:20]:
        raise Refusal.of(faults, status=413 if all(each["code"] == "too_many" for each in faults) else 400)
    return design


def load_design(project: Project) -> Design:
    """Also brings `project.version` and `project.etag` up to the design returned."""
    design, project.version = _rows.read(project.pk)
    return design


def _hold(project: Project, if_match: str | None) -> None:
    """Take the project's row until the transaction ends, and refuse a stale version."""
    rows = Project.objects.select_for_update(no_key=True).filter(pk=project.pk)
    project.version, project.name, project.writers = rows.values_list("version", "name", "writers").get()
    check_version(project, if_match)


def version_in(etag: str) -> int | None:
    """The version that one of our ETags names, even after a proxy has altered the tag."""
    match = _TAG.fullmatch(etag.strip())
    return int(match[1]) if match else None


def check_version(project: Project, if_match: str | None) -> None:
    tags = (if_match or "*").split(",")
    if not any(tag.strip() == "*" or version_in(tag) == project.version for tag in tags):
        stale = _("Someone has changed this project since you opened it.")
        raise Refusal(stale, status=412, headers={"ETag": project.etag})


def save_design(
    project: Project,
    design: object,
    user: User | None = None,
    if_match: str | None = None,
    *,
    replacing: Replacing | None = None,
    writer: str = "",
) -> None:
    """All or nothing. Raises `Refusal`: 400 for what cannot be stored, 412 if `if_match` is stale.

    With `replacing`, the design that goes is kept, so that the replacement can be undone.
    A `writer` that never gets its answer can later find in `project.writers` whether the save arrived.
    """
    design = check_storable(design)
    with transaction.atomic():
        _hold(project, if_match)
        if replacing:
            _keep_replaced(project, replacing, user)
        name = design.get("name")
        if isinstance(name, str) and name.strip():
            project.name = name.strip()[:200]
        project.header = _rows.header_of(design)
        project.version += 1
        if writer:
            by_age = sorted((project.writers | {writer: project.version}).items(), key=lambda pair: pair[1])
            project.writers = dict(by_age[-_WRITERS_REMEMBERED:])
        project.updated_at, project.updated_by = timezone.now(), user
        project.save(update_fields=["name", "header", "version", "writers", "updated_at", "updated_by"])
        _rows.write(project.pk, design)
        drawings.hold(project, design)
        data_sheets.hold(project, design)


def _keep_replaced(project: Project, cause: Replacing, user: User | None) -> None:
    design = load_design(project)
    ReplacedDesign(
        project=project, design=design, cause=cause, version=project.version + 1, replaced_by=user
    ).save()


@contextmanager
def editing(
    project: Project,
    user: User | None = None,
    if_match: str | None = None,
    *,
    replacing: Replacing | None = None,
) -> Iterator[Design]:
    """Change the yielded design in place. It is saved at the end, and nobody else saves meanwhile."""
    with transaction.atomic():
        _hold(project, if_match)
        design = load_design(project)
        yield design
        save_design(project, design, user, replacing=replacing)


def create_project(team: Team, design: object, user: User | None = None, **details: Any) -> Project:
    """`details` are the project's own fields: client, number, option_of."""
    with transaction.atomic():
        project = Project.objects.create(team=team, name=_("Untitled project"), **details)
        save_design(project, design, user)
    return project


def change_details(project: Project, user: User, name: str | None = None, **details: str) -> None:
    """`details` are client and number. The name is the design's, so a new one is a new version."""
    with transaction.atomic():
        if name not in {None, project.name}:
            with editing(project, user) as design:
                design["name"] = name
        for field, value in details.items():
            setattr(project, field, value)
        project.save(update_fields=list(details))


def copy_project(
    project: Project, name: str, user: User | None = None, *, design: Design | None = None
) -> Project:
    """A design option: a copy that is listed and compared with its original. `design` replaces the one copied."""
    return create_project(
        project.team,
        (design or load_design(project)) | {"name": name},
        user,
        client=project.client,
        number=project.number,
        option_of_id=project.option_of_id or project.pk,
    )


def delete_project(project: Project) -> None:
    project.deleted_at = timezone.now()
    project.save(update_fields=["deleted_at"])


def recover_project(project: Project) -> None:
    project.deleted_at = None
    project.save(update_fields=["deleted_at"])


def purge_deleted_projects() -> None:
    Project.objects.filter(deleted_at__lt=timezone.now() - RECOVERY_PERIOD).delete()

"""Importing a schedule or an IFC model, as a new project, merged into a project, or in place of its design."""

from dataclasses import asdict, replace
from pathlib import PurePath
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, parser_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise import engine
from ductnoise.accounts.permissions import team_of, user_of
from ductnoise.files.design_file import DesignFileError, parse_design_file
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.ifc import FLOW_UNITS, MAX_IFC_BYTES
from ductnoise.files.network import Network, read_network
from ductnoise.web.api import validated
from ductnoise.web.errors import Refusal
from ductnoise.web.field_labels import label_of
from ductnoise.web.language import current_language, current_units
from projects.access import get_project
from projects.api.openapi import IF_MATCH, OBJECT
from projects.designs import Design, check_storable, check_version, create_project, load_design, save_design
from projects.exchange._requests import AnswersField, content_of, refusing_unreadable_files
from projects.exchange.mappings import remember, remembered_by
from projects.models import Project
from projects.parts import parts_of
from projects.revisions.comparison import design_changes, effects

_TAGS = ["import and export"]
_DECLARED = "declared"
_MAX_DESIGN_BYTES = 50_000_000


class NetworkImportSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(
        allow_empty_file=True, help_text="A schedule (XLSX, XLS, ODS, CSV, PDF or DOCX) or an IFC model."
    )
    name = serializers.CharField(
        required=False, allow_blank=True, max_length=200, help_text="The design's name."
    )
    flow_unit = serializers.ChoiceField(
        [_DECLARED, *FLOW_UNITS],
        required=False,
        help_text="The unit of an IFC model's airflows. Importing needs it, as confirmation of the preview's velocities.",
    )
    answers = AnswersField(required=False, binary=True)


class MergePreviewSerializer(NetworkImportSerializer):
    design = serializers.FileField(
        required=False,
        help_text="A design file to merge into, in place of the project's. The reply then holds the result.",
    )


def _read(
    request: Request, project: Project | None, *, must_confirm: bool, into: Design | None = None
) -> Network:
    asked = validated(NetworkImportSerializer, request)
    upload, unit = asked["file"], asked.get("flow_unit")
    with refusing_unreadable_files():
        network = read_network(
            content_of(upload, MAX_IFC_BYTES),
            name=project.name if project else PurePath(upload.name).stem,
            flow_unit=None if unit == _DECLARED else unit,
            into=into,
            answers=asked.get("answers"),
            remembered=remembered_by(team_of(request, edit=True)),
        )
        # Whoever can send answers is shown the columns, to mend what cannot be read.
        if must_confirm or (into is None and "answers" not in asked):
            network.checked()
    if must_confirm and network.model and network.model.flow_options and unit is None:
        raise Refusal(
            _("Check the velocities in the preview and confirm the airflow unit. Nothing was imported.")
        )
    named = {"name": asked["name"]} if asked.get("name") else {}
    return replace(network, design=check_storable(network.design | named))


def _preview(network: Network, faults: list[engine.Fault] | None = None) -> dict[str, Any]:
    faults = engine.calculate_draft(network.design).faults if faults is None else faults
    design, language, units = network.design, current_language(), current_units()
    model = network.model.to_dict(language, units) if network.model else {}
    return {
        "name": str(design.get("name", "")),
        "counts": {
            name: len(parts_of(design, name)) for name in ("systems", "elements", "rooms", "sources", "paths")
        },
        "notices": [
            {"code": n.code, "at": n.at, "message": n.message.render(language, units)}
            for n in network.notices
        ],
        "faults": [
            {**fault.to_dict(language, units), "label": label_of(fault.field) if fault.field else ""}
            for fault in faults
        ],
        "flow_options": [
            option | {"unit": option["unit"] or _DECLARED} for option in model.get("flow_options", [])
        ],
        "suggested_flow_unit": model.get("suggested_flow_unit"),
        "velocities": model.get("velocities", []),
        "tables": [table.to_dict(language, units) for table in network.dialogue.tables],
        "questions": [question.to_dict(language, units) for question in network.dialogue.questions],
        "problems": [problem.render(language, units) for problem in network.problems],
        "mapping": network.dialogue.learnt,
        "is_whole_design": network.is_whole,
    }


def _changes(before: Design, after: Design) -> list[dict[str, Any]]:
    return [
        {
            **change,
            "fields": [
                {"label": f["label"], "before": f["before_text"], "after": f["after_text"]}
                for f in change["fields"]
            ],
        }
        for change in design_changes(before, after)
    ]


def _comparison(before: Design, network: Network) -> dict[str, Any]:
    """The preview, with each change and its effect. Of the faults it has only those that are new."""
    old, new = engine.calculate_draft(before), engine.calculate_draft(network.design)
    known = {(fault.code, fault.at, fault.field) for fault in old.faults} if network.merged else set()
    faults = [fault for fault in new.faults if (fault.code, fault.at, fault.field) not in known]
    verdicts = (result.verdict(current_language(), current_units()) for result in (old, new))
    return _preview(network, faults) | {"changes": _changes(before, network.design), **effects(*verdicts)}


def _save(request: Request, project: Project, network: Network, if_match: str | None) -> Response:
    save_design(project, network.design, user_of(request), if_match, replacing="import")
    remember(project.team, network.dialogue.learnt)
    return Response({"id": project.pk, "url": project.get_absolute_url()}, headers={"ETag": project.etag})


@extend_schema(request=NetworkImportSerializer, responses={200: OBJECT}, tags=_TAGS)
@api_view(["POST"])
@parser_classes([MultiPartParser])
def preview_new(request: Request) -> Response:
    """What the file holds, what was not read, what the draft still lacks, and an IFC model's velocities."""
    return Response(_preview(_read(request, None, must_confirm=False)))


@extend_schema(request=NetworkImportSerializer, responses={201: OBJECT}, tags=_TAGS)
@api_view(["POST"])
@parser_classes([MultiPartParser])
def create(request: Request) -> Response:
    """Make a project from the file."""
    network = _read(request, None, must_confirm=True)
    project = create_project(team_of(request, edit=True), network.design, user_of(request))
    remember(project.team, network.dialogue.learnt)
    return Response({"id": project.pk, "url": project.get_absolute_url()}, status=201)


@extend_schema(request=NetworkImportSerializer, responses={200: OBJECT}, tags=_TAGS)
@api_view(["POST"])
@parser_classes([MultiPartParser])
def preview_replacement(request: Request, project_id: int) -> Response:
    """The preview, with every change that the file would make to the project and the `etag` it was compared with."""
    project = get_project(request, project_id, edit=True)
    network = _read(request, project, must_confirm=False)
    return Response(_comparison(load_design(project), network) | {"etag": project.etag})


@extend_schema(request=NetworkImportSerializer, parameters=[IF_MATCH], responses={200: OBJECT}, tags=_TAGS)
@api_view(["POST"])
@parser_classes([MultiPartParser])
def replace_design(request: Request, project_id: int) -> Response:
    """Replace the project's draft design with the file's. The design that goes is kept under `replaced/`."""
    project = get_project(request, project_id, edit=True)
    return _save(
        request, project, _read(request, project, must_confirm=True), request.headers.get("If-Match")
    )


def _design_sent(request: Request) -> Design | None:
    if (upload := validated(MergePreviewSerializer, request).get("design")) is None:
        return None
    with refusing_unreadable_files():
        try:
            return check_storable(parse_design_file(content_of(upload, _MAX_DESIGN_BYTES)))
        except DesignFileError as error:
            raise UnreadableFile(error.message) from error


@extend_schema(request=MergePreviewSerializer, responses={200: OBJECT}, tags=_TAGS)
@api_view(["POST"])
@parser_classes([MultiPartParser])
def preview_merge(request: Request, project_id: int) -> Response:
    """What merging the file by tag would change, its effect on every receiver, and the `new` and `missing` tags."""
    project = get_project(request, project_id, edit=True)
    sent = _design_sent(request)
    before = sent or load_design(project)
    network = _read(request, project, must_confirm=False, into=before)
    assert network.merged is not None
    tags = {
        "matched": network.merged.matched,
        "new": [asdict(listed) for listed in network.merged.new],
        "missing": [asdict(listed) for listed in network.merged.missing],
    }
    return Response(
        _comparison(before, network) | tags | ({"design": network.design} if sent else {"etag": project.etag})
    )


@extend_schema(request=NetworkImportSerializer, parameters=[IF_MATCH], responses={200: OBJECT}, tags=_TAGS)
@api_view(["POST"])
@parser_classes([MultiPartParser])
def merge(request: Request, project_id: int) -> Response:
    """Merge the file into the project's draft design by tag. The design as it was is kept under `replaced/`."""
    project = get_project(request, project_id, edit=True)
    before = load_design(project)
    check_version(project, request.headers.get("If-Match"))
    as_read = project.etag  # an edit that is saved while the file is being read must not be lost
    return _save(request, project, _read(request, project, must_confirm=True, into=before), as_read)

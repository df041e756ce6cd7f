"""Importing a duct schedule or an IFC model, as a new project or in place of a project's design."""

from dataclasses import replace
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
from ductnoise.files.ifc import FLOW_UNITS, MAX_IFC_BYTES
from ductnoise.files.network import Network, read_network
from ductnoise.web.api import validated
from ductnoise.web.errors import Refusal
from ductnoise.web.field_labels import label_of
from ductnoise.web.language import current_language, current_units
from projects.access import get_project
from projects.api.openapi import IF_MATCH, OBJECT
from projects.designs import check_storable, create_project, load_design, save_design
from projects.exchange._requests import content_of, refusing_unreadable_files
from projects.models import Project
from projects.parts import parts_of
from projects.revisions.comparison import design_changes

_TAGS = ["import and export"]
_DECLARED = "declared"


class NetworkImportSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(
        allow_empty_file=True, help_text="A duct schedule (XLSX or CSV) or an IFC model."
    )
    name = serializers.CharField(
        required=False, allow_blank=True, max_length=200, help_text="The design's name."
    )
    flow_unit = serializers.ChoiceField(
        [_DECLARED, *FLOW_UNITS],
        required=False,
        help_text="The unit of an IFC model's airflows. Importing needs it, as confirmation of the preview's velocities.",
    )


def _read(request: Request, project: Project | None, *, must_confirm: bool) -> Network:
    asked = validated(NetworkImportSerializer, request)
    upload, unit = asked["file"], asked.get("flow_unit")
    name = project.name if project else PurePath(upload.name).stem
    with refusing_unreadable_files():
        content = content_of(upload, MAX_IFC_BYTES)
        network = read_network(content, name=name, flow_unit=None if unit == _DECLARED else unit)
    if must_confirm and network.model and network.model.flow_options and unit is None:
        raise Refusal(
            _("Check the velocities in the preview and confirm the airflow unit. Nothing was imported.")
        )
    named = {"name": asked["name"]} if asked.get("name") else {}
    return replace(network, design=check_storable(network.design | named))


def _preview(network: Network) -> dict[str, Any]:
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
            for fault in engine.calculate_draft(design).faults
        ],
        "flow_options": [
            option | {"unit": option["unit"] or _DECLARED} for option in model.get("flow_options", [])
        ],
        "suggested_flow_unit": model.get("suggested_flow_unit"),
        "velocities": model.get("velocities", []),
    }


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
    design = _read(request, None, must_confirm=True).design
    project = create_project(team_of(request, edit=True), design, user_of(request))
    return Response({"id": project.pk, "url": project.get_absolute_url()}, status=201)


@extend_schema(request=NetworkImportSerializer, responses={200: OBJECT}, tags=_TAGS)
@api_view(["POST"])
@parser_classes([MultiPartParser])
def preview_replacement(request: Request, project_id: int) -> Response:
    """The preview, with every change that the file would make to the project and the `etag` it was compared with."""
    project = get_project(request, project_id, edit=True)
    network = _read(request, project, must_confirm=False)
    changes = [
        {
            **change,
            "fields": [
                {"label": f["label"], "before": f["before_text"], "after": f["after_text"]}
                for f in change["fields"]
            ],
        }
        for change in design_changes(load_design(project), network.design)
    ]
    return Response(_preview(network) | {"changes": changes, "etag": project.etag})


@extend_schema(request=NetworkImportSerializer, parameters=[IF_MATCH], responses={200: OBJECT}, tags=_TAGS)
@api_view(["POST"])
@parser_classes([MultiPartParser])
def replace_design(request: Request, project_id: int) -> Response:
    """Replace the project's draft design with the file's. The design that goes is kept under `replaced/`."""
    project = get_project(request, project_id, edit=True)
    design = _read(request, project, must_confirm=True).design
    save_design(project, design, user_of(request), request.headers.get("If-Match"), replacing="import")
    return Response({"id": project.pk, "url": project.get_absolute_url()}, headers={"ETag": project.etag})

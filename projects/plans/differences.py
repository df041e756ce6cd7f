"""Next week's drawing: what differs from a storey's present sheet, and which traced parts that touches."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from pydantic import ValidationError
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise.accounts.permissions import user_of
from ductnoise.drawings.placement import Placement
from ductnoise.drawings.traced import Traced, storeys_of, traced_parts
from ductnoise.engine.read.plan import Sheet
from ductnoise.files.plans import reading
from ductnoise.files.plans.records import Comparison, Document, Placed
from ductnoise.web.api import validated
from ductnoise.web.errors import Refusal, fault
from projects.access import get_project
from projects.api.jobs import JobSerializer, job_response
from projects.api.openapi import DraftField
from projects.designs import Design, check_storable, load_design
from projects.jobs import Run, enqueue
from projects.models import Project
from projects.plans import store
from projects.plans.api import get_drawing, size_of
from projects.plans.jobs import refusing_unreadable
from projects.submittal.dossier import png_url

# How near a change must come. A room is traced on its walls, and a duct or an outlet by its middle.
_REACH_M = {"outline": 0.15, "route": 0.4, "point": 0.4}


class DifferencesSerializer(serializers.Serializer[Any]):
    design = DraftField(required=False, help_text="By default the saved draft.")
    storey = serializers.CharField(trim_whitespace=False, help_text="Its present sheet is the old one.")
    sheet = serializers.DictField(help_text="The new sheet, as a storey would have it.")
    align = serializers.BooleanField(
        default=False, help_text="Correct its origin if the drawing has moved on its page."
    )


@extend_schema(request=DifferencesSerializer, responses={202: JobSerializer}, tags=["plans"])
@api_view(["POST"])
def differences(request: Request, project_id: int) -> Response:
    """Compare a storey's sheet with another in a job. The design is not changed."""
    project = get_project(request, project_id, edit=True)
    asked = validated(DifferencesSerializer, request)
    design = check_storable(asked.pop("design")) if "design" in asked else load_design(project)
    _sheets(project, design, asked["storey"], asked["sheet"])  # so that a refusal comes now
    arguments = {"project_id": project.pk, "design": design, **asked}
    return job_response(enqueue(compare_sheets, arguments, project=project, user=user_of(request)))


def compare_sheets(
    run: Run, project_id: int, design: Design, storey: str, sheet: dict[str, Any], align: bool
) -> dict[str, Any]:
    run.progress(0.1, _("Comparing the drawings…"))
    (old_document, old), (new_document, new) = _sheets(
        Project.objects.get(pk=project_id), design, storey, sheet
    )
    parts = traced_parts(design)[storey]
    align_m = [point for part in parts for point in part.points_m] if align else None
    with refusing_unreadable():
        found = reading.compare(old_document, new_document, (old, new), align_m)
    shift_m = np.array([*found.placement.origin, 1]) @ new.placement.to_storey
    return {
        "sheet": sheet
        if found.placement == new.placement
        else sheet | {"origin": list(found.placement.origin)},
        "shift_m": (shift_m[:2].round(3) + 0).tolist(),
        "regions": found.regions,
        "parts": touched(parts, found),
        "overlay": png_url(found.overlay),
    }


def _sheets(
    project: Project, design: Design, storey: str, sheet: dict[str, Any]
) -> list[tuple[Document, Placed]]:
    old = next((each.sheet for each in storeys_of(design) if each.id == storey), None)
    if old is None:
        raise Refusal.of([fault("invalid", _("No storey with that id has a sheet."), field="storey")])
    try:
        new = Sheet.model_validate(sheet)
    except ValidationError:
        message = _("Give the drawing, page, scale and origin, as a storey's sheet has them.")
        raise Refusal.of([fault("invalid", message, field="sheet")]) from None
    found = []
    for each in (old, new):
        drawing, placement = get_drawing(project, each.drawing), Placement.of(each)
        if placement is None:
            raise Refusal(_("Set the scale of both sheets before they are compared."))
        found.append((store.document_of(drawing), Placed(size_of(drawing, each.page), placement)))
    return found


def touched(parts: list[Traced], found: Comparison) -> list[dict[str, Any]]:
    """Each part that a change comes near, with the indexes of those regions. A room counts with all its floor."""
    import shapely  # slow to import

    region_of = [index for index, cells in enumerate(found.cells) for _cell in cells]
    tree = shapely.STRtree([shapely.box(*cell) for cells in found.cells for cell in cells])  # type: ignore[call-overload]
    regions: dict[str, set[int]] = {}
    for part in parts:
        points = found.placement.on_sheet(part.points_m)
        shapes: dict[str, Any] = {
            "outline": shapely.Polygon,
            "route": shapely.LineString,
            "point": shapely.MultiPoint,
        }
        shape = shapely.make_valid(shapes[part.shape](points))
        near = tree.query(shape, "dwithin", _REACH_M[part.shape] / found.placement.metres_per_unit)
        regions.setdefault(part.id, set()).update(region_of[cell] for cell in near)
    return [{"id": key, "regions": sorted(indexes)} for key, indexes in regions.items() if indexes]

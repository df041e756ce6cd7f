"""A project's downloads, the workbook's template and the design file's schema."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import api_view, permission_classes
from rest_framework.permissions import AllowAny
from rest_framework.request import Request

from ductnoise import engine
from ductnoise.accounts.permissions import user_of
from ductnoise.drawings import spectrum_chart, system_schematics
from ductnoise.engine.read.walk import items
from ductnoise.engine.solve.sampling import Progress
from ductnoise.files.design_workbook import design_template, write_design_workbook
from ductnoise.files.printed import CSV_TYPE, XLSX_TYPE, as_csv, as_xlsx
from ductnoise.files.results import ResultTables
from ductnoise.files.results.products import ProductTables
from ductnoise.files.results.uncertainty import UncertaintyTables
from ductnoise.units import UNIT_SYSTEMS
from ductnoise.web.downloads import download
from ductnoise.web.errors import Refusal
from ductnoise.web.language import current_language
from projects.access import get_project
from projects.api.jobs import JobSerializer, job_response
from projects.designs import Design, load_design
from projects.exchange._requests import table_units
from projects.exchange._svg import stacked
from projects.jobs import File, Run, enqueue
from projects.parts import parts_of
from projects.uncertainty.sampling import is_quick, is_reported

_TAGS = ["import and export"]
_TYPES = {"xlsx": XLSX_TYPE, "csv": CSV_TYPE, "svg": "image/svg+xml", "json": "application/json"}
_ELEMENTS_WITHOUT_A_JOB = 400  # every sheet of a larger design takes too long for a request
_UNITS = OpenApiParameter("units", enum=list(UNIT_SYSTEMS), description="With a token, SI unless given.")


@dataclass
class _Source:
    design: Design
    name: str
    part: str | None  # the id of the receiver or system asked for
    units: str
    all_cases: bool = False
    progress: Progress = lambda share: None

    @cached_property
    def result(self) -> engine.Result:
        return engine.calculate_draft(self.design)

    @cached_property
    def tables(self) -> ResultTables:
        return ResultTables(self.result, self.name, current_language(), self.units)

    @property
    def receiver(self) -> str | None:
        if self.part is not None and self.part not in self.result.to_dict()["receivers"]:
            raise Refusal(_("There is no room or receiver with this id."), status=404)
        return self.part

    def file(self, filename: str) -> File:
        stem, _dot, suffix = filename.partition(".")
        title = " ".join(filter(None, [self.name[:100], (self.part or "")[:60], stem]))
        return File(_MAKERS[filename](self), f"{title}.{suffix}", _TYPES[suffix])


def _json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False, indent=1).encode(errors="backslashreplace")


def _rooms(source: _Source) -> bytes:
    tables = source.tables.rooms()
    if is_reported(source.design):
        how_sure = UncertaintyTables(source.result, source.name, current_language(), source.units)
        tables += how_sure.tables(source.result.sampled(source.progress))
    return as_xlsx(tables, current_language(), source.name, source.units)


def _sheets(source: _Source) -> bytes:
    tables = source.tables.sheets(source.receiver, all_cases=source.all_cases)
    tables += ProductTables(source.result, source.name, current_language(), source.units).tables()
    return as_xlsx(tables, current_language(), source.name, source.units)


def _chart(source: _Source) -> bytes:
    if source.receiver is None:
        raise Refusal(_("Name a room or receiver."))
    detail = source.result.detail(source.part or "", current_language(), source.units)
    if detail["status"] in ("incomplete", "silent"):
        raise Refusal(detail["sentence"])
    return stacked([spectrum_chart(detail)], detail["name"])


def _schematic(source: _Source) -> bytes:
    systems = source.result.outline(current_language(), source.units)["systems"]
    system = next((one for one in systems if one["id"] == source.part and one["elements"]), None)
    if system is None or source.part not in source.result.to_dict()["systems"]:
        raise Refusal(_("There is no finished system with this id."), status=404)
    return stacked(system_schematics(system, current_language()), system["name"])


_MAKERS: dict[str, Callable[[_Source], bytes]] = {
    "rooms.xlsx": _rooms,
    "rooms.csv": lambda s: as_csv(s.tables.rooms()[0], s.units),
    "cases.csv": lambda s: as_csv(s.tables.cases(), s.units),
    "assessments.xlsx": lambda s: as_xlsx(s.tables.assessments(), current_language(), s.name, s.units),
    "assessments.csv": lambda s: as_csv(s.tables.assessments()[0], s.units),
    "sheets.xlsx": _sheets,
    "sheets.csv": lambda s: as_csv(s.tables.flat_sheets(s.receiver, all_cases=s.all_cases), s.units),
    "silencers.xlsx": lambda s: as_xlsx([s.tables.silencers()], current_language(), s.name, s.units),
    "silencers.csv": lambda s: as_csv(s.tables.silencers(), s.units),
    "equipment.xlsx": lambda s: as_xlsx([s.tables.equipment()], current_language(), s.name, s.units),
    "equipment.csv": lambda s: as_csv(s.tables.equipment(), s.units),
    "chart.svg": _chart,
    "schematic.svg": _schematic,
    "schedule.xlsx": lambda s: write_design_workbook(s.design, current_language(), s.units),
    "design.json": lambda s: _json(s.design),
}


def make_file(
    run: Run, *, design: Design, name: str, filename: str, units: str = "si", all_cases: bool = False
) -> File:
    return _Source(design, name, None, units, all_cases, run.progress).file(filename)


@extend_schema(
    parameters=[
        OpenApiParameter("filename", location="path", enum=list(_MAKERS)),
        OpenApiParameter(
            "receiver", description="For the chart, and to limit the sheets to one room or receiver."
        ),
        OpenApiParameter("system", description="For the schematic."),
        OpenApiParameter(
            "cases", enum=["all"], description="Sheets for every case, not only the governing one."
        ),
        _UNITS,
    ],
    responses={(200, "application/octet-stream"): OpenApiTypes.BINARY, 202: JobSerializer},
    tags=_TAGS,
)
@api_view(["GET"])
def export(request: Request, project_id: int, filename: str) -> HttpResponseBase:
    """A file made from the draft design. A job makes all the sheets of a large design, or samples it."""
    project = get_project(request, project_id)
    if filename not in _MAKERS:
        raise Http404
    stem = filename.partition(".")[0]
    parameter = {"sheets": "receiver", "chart": "receiver", "schematic": "system"}.get(stem, "")
    source = _Source(
        load_design(project),
        project.name,
        request.query_params.get(parameter) or None,
        table_units(request),
        request.query_params.get("cases") == "all",
    )
    samples_long = filename == "rooms.xlsx" and is_reported(source.design) and not is_quick(source.design)
    if samples_long or (
        stem == "sheets"
        and not source.part
        and len(parts_of(source.design, "elements"))
        * (1 + source.all_cases * len(items(source.design, "cases")))
        > _ELEMENTS_WITHOUT_A_JOB
    ):
        arguments = {
            "design": source.design,
            "name": source.name,
            "filename": filename,
            "units": source.units,
            "all_cases": source.all_cases,
        }
        key = f"{filename} {current_language()} {source.units} {source.all_cases} {project.etag}"
        job = enqueue(make_file, arguments, project=project, user=user_of(request), key=key)
        from_a_page = "text/html" in request.headers.get("Accept", "")
        return redirect("projects:job", job.pk) if from_a_page else job_response(job)
    file = source.file(filename)
    return download(file.content, file.filename, file.content_type)


@extend_schema(parameters=[_UNITS], responses={(200, XLSX_TYPE): OpenApiTypes.BINARY}, tags=_TAGS)
@api_view(["GET"])
def template(request: Request) -> HttpResponse:
    """A duct and room schedule to fill in."""
    return download(
        design_template(current_language(), table_units(request)), "ductnoise schedule.xlsx", XLSX_TYPE
    )


@extend_schema(responses=OpenApiTypes.OBJECT, tags=_TAGS)
@api_view(["GET"])
@permission_classes([AllowAny])  # editors and validators fetch it without signing in
def design_schema(request: Request) -> HttpResponse:
    """The JSON Schema of the design file."""
    return download(_json(engine.design_json_schema()), "ductnoise-design.schema.json", _TYPES["json"])

"""What the generator cannot read from the views: the engine's own schemas, errors and the token."""

import json
from types import GenericAlias
from typing import Any, get_args, get_origin

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.utils import OpenApiParameter, extend_schema_field
from pydantic import ConfigDict, TypeAdapter
from pydantic.json_schema import GenerateJsonSchema
from rest_framework import serializers

from ductnoise.engine import design_json_schema
from ductnoise.engine.report.records import Analysis, Results

Schema = dict[str, Any]


def _ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def _object(description: str = "", /, **properties: Schema) -> Schema:
    described = {"description": description} if description else {}
    return {"type": "object", **described, "properties": properties, "required": list(properties)}


def _or_null(kind: str) -> Schema:
    return {"type": [kind, "null"]}


def list_of(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def json_body(schema: Schema) -> dict[str, Schema]:
    return {"application/json": schema}


_RECORDS: dict[str, type] = {}


def schema_of(record: Any) -> Schema:
    """The schema of a TypedDict, or of a list of one. The browser's types are generated from it too."""
    if get_origin(record) is list:
        return list_of(schema_of(*get_args(record)))
    if _RECORDS.setdefault(record.__name__, record) is not record:
        raise TypeError(f"Two records are named {record.__name__}.")
    return _ref(record.__name__)


def record_schemas() -> dict[str, Schema]:
    """By name: the records that the loaded views answer with, and all that they hold."""
    together: Any = GenericAlias(tuple, tuple(_RECORDS.values()))
    adapter: TypeAdapter[Any] = TypeAdapter(together, config=ConfigDict(use_attribute_docstrings=True))
    described = adapter.json_schema(ref_template="#/components/schemas/{model}", schema_generator=_Untitled)
    # Pydantic tells two classes of one name apart by their modules, which would be no stable name.
    if twins := [name for name in described["$defs"] if "__" in name]:
        raise TypeError(f"Records share a name: {twins}")
    return dict(described["$defs"])


class _Untitled(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


DESIGN, DRAFT, PART = map(_ref, ["Design", "Draft", "Part"])
RESULT, ANALYSIS = schema_of(Results), schema_of(Analysis)
OBJECT: Schema = {"type": "object"}
IF_MATCH = OpenApiParameter(
    "If-Match", location="header", description="The ETag last read. If the design has changed since: 412."
)

_TEXT = {"type": "string"}
_FAULT = _object(code=_TEXT, at=_or_null("string"), field=_or_null("string"), message=_TEXT)
_FAULT["properties"]["label"] = _TEXT | {"description": "Of a request's own field."}
# What the browsable page offers to send. Left to itself it invents a design that is refused.
_EXAMPLE = {
    "format": "ductnoise/1",
    "name": "Small office",
    "systems": [
        {
            "id": "SA",
            "airflow": "supply",
            "elements": [
                {"id": "fan", "kind": "fan", "lw_db": [75, 74, 70, 67, 64, 60, 56, 50], "diameter_mm": 250},
                {"id": "main", "kind": "duct", "length_m": 6, "lining_mm": 25},
                {
                    "id": "outlet",
                    "kind": "terminal",
                    "room": "office",
                    "flow_m3h": 400,
                    "terminal_type": "round_diffuser",
                    "distance_m": 1.5,
                },
            ],
        }
    ],
    "rooms": [
        {
            "id": "office",
            "length_m": 6,
            "width_m": 5,
            "height_m": 2.7,
            "absorption": 0.2,
            "criterion": "NC-35",
        }
    ],
}
_COMPONENTS = {
    "Draft": _object(
        "A design file that may omit fields or hold wrong values.", format={"const": "ductnoise/1", **_TEXT}
    )
    | {"examples": [_EXAMPLE]},
    "Part": _object("A system, element, room, source or path, as the design file has it.") | {"required": []},
    "Error": _object(detail=_TEXT, faults=list_of(_FAULT)) | {"required": ["detail"]},
}


@extend_schema_field(DRAFT)
class DraftField(serializers.Field):  # type: ignore[type-arg]
    """Passed through: DRF's own fields take longer over a large design than the engine does."""

    def to_internal_value(self, data: Any) -> Any:
        return data

    def to_representation(self, value: Any) -> Any:
        return value


class TokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "ductnoise.accounts.authentication.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> Schema:
        return {"type": "http", "scheme": "bearer"}


def add_shared_schemas(result: Schema, **_context: Any) -> Schema:
    """A post-processing hook of drf-spectacular."""
    design = json.loads(json.dumps(design_json_schema()).replace("#/$defs/", "#/components/schemas/Design."))
    schemas = result["components"].setdefault("schemas", {})
    schemas |= {f"Design.{name}": schema for name, schema in design.pop("$defs", {}).items()}
    schemas |= {"Design": design | {"examples": [_EXAMPLE]}, **_COMPONENTS}
    records = record_schemas()
    if taken := sorted(records.keys() & schemas.keys()):
        raise TypeError(f"Records have the names of serializers: {taken}")
    schemas |= records
    refusal = {"description": "Refused; `detail` says why.", "content": json_body({"schema": _ref("Error")})}
    for operations in result["paths"].values():
        for operation in operations.values():
            operation["responses"].setdefault("4XX", refusal)
    return result

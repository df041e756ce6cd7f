"""The editor's forms and the JSON Schema, both read off the declarations."""

import copy
import inspect
from functools import cache
from types import UnionType
from typing import Annotated, Any, Literal, Union, cast, get_args, get_origin

from annotated_types import MaxLen, MinLen
from pydantic.fields import FieldInfo
from typing_extensions import TypedDict

from ductnoise.engine.read.design import Design, Settings, System
from ductnoise.engine.read.elements import KINDS
from ductnoise.engine.read.fields import Declaration, Model, When
from ductnoise.engine.read.machines import MACHINE_KINDS
from ductnoise.engine.read.measurements import Measurement
from ductnoise.engine.read.paths import PATH_KINDS
from ductnoise.engine.read.plan import Storey
from ductnoise.engine.read.room import Room
from ductnoise.engine.read.site import SITE_PARTS
from ductnoise.engine.read.source import Source
from ductnoise.i18n import LANGUAGES, N_, render, translate

Widget = Literal[
    "text",
    "number",
    "integer",
    "boolean",
    "choice",
    "criterion",
    "criteria",
    "reference",
    "spectrum",
    "number_or_spectrum",
    "number_by_room",
    "vector",
    "object",
    "list",
]
_SCALARS: dict[type, Widget] = {float: "number", int: "integer", bool: "boolean", str: "text"}


class Choice(TypedDict):
    value: str
    label: str


class ShownWhen(TypedDict):
    """`field` is a sibling, or else a field of the part. Unset, it counts as its default."""

    field: str
    values: list[str]  # none: while it is empty; "*": while it holds anything


class FormPreset(TypedDict):
    """A named starting point: a new part of the form's kind with these fields."""

    key: str
    label: str
    search_words: list[str]
    fields: dict[str, Any]


class FormField(TypedDict):
    """One field of a form. Its default and its limits are in the stored unit, which `unit` names."""

    name: str
    label: str
    help: str
    type: Widget
    unit: str
    required: bool
    derived_from: str | None  # a sibling field: while that is filled, this one is not required
    default: Any
    min: float | None
    max: float | None
    choices: list[Choice]
    refers: str | None  # what a reference names: room, room_or_outside, element, terminal or option
    components: list[str]  # the labels of a vector's numbers
    group: str  # the heading it stands under; a form's first group has none
    advanced: bool
    when: ShownWhen | None  # otherwise it is shown only if it holds a value
    fields: "list[FormField]"  # of an object, or of each object in a list
    item: Literal["object", "vector"] | None  # what a list holds


class Form(TypedDict):
    kind: str
    label: str
    id_prefix: str
    symbol: str
    search_words: list[str]
    ends_route: bool
    catalog: list[str]  # the kinds of catalog entry that can fill it
    fields: list[FormField]
    presets: list[FormPreset]


class Forms(TypedDict):
    elements: dict[str, Form]
    paths: dict[str, Form]
    machines: dict[str, Form]  # sources that have a kind
    parts: dict[str, Form]  # system, room, source, settings, storey, measurement, site, receiver and barrier


def design_json_schema() -> dict[str, Any]:
    """The JSON Schema of a valid design file."""
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Design.model_json_schema()}


def describe_forms(language: str = "en", units: str = "si") -> dict[str, Any]:
    """Every kind of part with its fields: label, unit, limits, choices and help, as `Forms` describes."""
    return dict(copy.deepcopy(_forms(language, units)))


@cache
def _forms(language: str, units: str) -> Forms:
    def by_kind(models: Any) -> dict[str, Form]:
        return {model.key(): _form(model.key(), model, language, units) for model in models}

    parts: dict[str, type[Model]] = {
        "system": System,
        "room": Room,
        "source": Source,
        "settings": Settings,
        "storey": Storey,
        "measurement": Measurement,
        **SITE_PARTS,
    }
    return {
        "elements": by_kind(KINDS),
        "paths": by_kind(PATH_KINDS),
        "machines": by_kind(MACHINE_KINDS),
        "parts": {kind: _form(kind, model, language, units) for kind, model in parts.items()},
    }


def _form(kind: str, model: type[Model], language: str, units: str) -> Form:
    return {
        "kind": kind,
        "label": translate(getattr(model, "label", N_("Settings")), language),
        "id_prefix": getattr(model, "id_prefix", "") or kind,
        "symbol": kind,
        "search_words": _search_words(getattr(model, "label", ""), getattr(model, "search_words", "")),
        "ends_route": getattr(model, "ends_route", False),
        "catalog": list(getattr(model, "catalog_kinds", ())),
        "fields": describe_fields(model, language, units),
        "presets": [
            {
                "key": preset.key,
                "label": render(preset.label, language, units),
                "search_words": _search_words(preset.search_words),
                "fields": dict(preset.fields),
            }
            for preset in getattr(model, "presets", ())
        ],
    }


def _search_words(*texts: str) -> list[str]:
    """Of every language, since the trade mixes them."""
    words = (word for text in texts for each in LANGUAGES for word in translate(text, each).split(", "))
    return list(dict.fromkeys(filter(None, words)))


def describe_fields(
    model: type[Model], language: str, units: str = "si", holder: type[Model] = Model
) -> list[FormField]:
    """What the `holder` of a nested model hides, such as a machine of its rows of ratings, is hidden there too."""
    hidden, when = model.hidden_fields() | holder.hidden_fields(), model.shown_when
    if set(holder.shown_when) <= set(model.model_fields):
        when = {**holder.shown_when, **when}
    declared = [
        (name, info, info.json_schema_extra)
        for name, info in model.model_fields.items()
        if isinstance(info.json_schema_extra, Declaration)
        and info.json_schema_extra.widget != "none"
        and name not in hidden
    ]
    # Inherited fields come first in a model; in a form the kind's own do, after the id, name and a path's ends.
    own = [name for cls in model.__mro__ for name in inspect.get_annotations(cls)]
    own[:0] = ["id", "name", "from_", "to"]
    declared.sort(key=lambda field: own.index(field[0]))
    groups = list(
        dict.fromkeys(
            ["", *(d.group for *_, d in declared if not d.advanced), *(d.group for *_, d in declared)]
        )
    )
    declared.sort(key=lambda field: (groups.index(field[2].group), field[2].advanced))
    return [
        _field(model, info.alias or name, info, declaration, when.get(name), language, units)
        for name, info, declaration in declared
    ]


def _field(
    model: type[Model],
    name: str,
    info: FieldInfo,
    declared: Declaration,
    when: When | None,
    language: str,
    units: str,
) -> FormField:
    kind, inner, limits = _shape(info.annotation, info.metadata)
    if kind == "vector" and not declared.components:
        kind = "list"
    default = None if info.is_required() else info.get_default(call_default_factory=True)
    return {
        "name": name,
        "label": translate(declared.label, language),
        "help": render(declared.help, language, units),
        "type": cast(Widget, declared.widget)
        or ("choice" if declared.choices else "reference" if declared.refers else kind),
        "unit": declared.unit,
        "required": info.is_required() or name in model.derived_from,
        "derived_from": model.derived_from.get(name),
        "default": None if isinstance(default, Model) else default,
        "min": _limit(limits, "ge", "gt"),
        "max": _limit(limits, "le", "lt"),
        "choices": [
            {"value": value, "label": render(label, language, units)}
            for value, label in (declared.choices() if declared.choices else {}).items()
        ],
        "refers": declared.refers,
        "components": [translate(label, language) for label in declared.components],
        "group": translate(declared.group, language),
        "advanced": declared.advanced,
        "when": {"field": when.field, "values": list(when.values)} if when else None,
        "fields": describe_fields(inner, language, units, model) if inner else [],
        "item": ("object" if inner else "vector") if kind == "list" and not declared.widget else None,
    }


def _limit(rules: list[Any], *names: str) -> float | None:
    return next((getattr(rule, name) for rule in rules for name in names if hasattr(rule, name)), None)


def _shape(annotation: Any, rules: list[Any]) -> tuple[Widget, type[Model] | None, list[Any]]:
    """A type's widget, the model within it if any, and the limits on its numbers."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        more = [rule for extra in arguments[1:] for rule in getattr(extra, "metadata", [extra])]
        return _shape(arguments[0], [*rules, *more])
    if origin in (Union, UnionType):
        members = [member for member in arguments if member is not type(None)]
        kind, inner, limits = _shape(members[0], rules)
        return "number_or_spectrum" if len(members) > 1 and kind == "number" else kind, inner, limits
    if origin is dict:
        return "object", None, _shape(arguments[1], [])[2]
    if origin is list:
        kind, inner, limits = _shape(arguments[0], [])
        if kind != "number":
            return "list", inner, limits
        return "spectrum" if MinLen(8) in rules and MaxLen(8) in rules else "vector", None, limits
    if isinstance(annotation, type) and issubclass(annotation, Model):
        return "object", annotation, []
    return _SCALARS.get(annotation, "text"), None, rules

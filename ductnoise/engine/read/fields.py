"""How a field of the design file is declared: once, for validation, the JSON Schema, forms and the manual."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, get_args

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Discriminator, Field, Tag
from pydantic.fields import FieldInfo
from pydantic_core import CoreSchema, PydanticCustomError, core_schema

from ductnoise.acoustics.criteria import parse_criterion
from ductnoise.acoustics.tables import load_table
from ductnoise.i18n import N_, Message, Named, translate

Choices = Mapping[str, str | Message]
OUTSIDE = "outside"
_FEWEST_BANDS = 5
REQUIRED: Any = ...
WEIGHTINGS = {"Z": N_("Unweighted (Z)"), "A": N_("A-weighted"), "C": N_("C-weighted")}
XYZ = (N_("x"), N_("y"), N_("Height"))


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _number_or_bands(value: object) -> str:
    return "<bands>" if isinstance(value, list) else "<number>"


def _without_gaps(levels: list[float | None]) -> list[float | None]:
    given = [band for band, level in enumerate(levels) if level is not None]
    if len(given) < _FEWEST_BANDS or given[-1] - given[0] >= len(given):
        raise PydanticCustomError("band_gap", "bands are missing")
    return levels


_Coefficient = Annotated[float, Field(ge=0, le=1)]
_Eight = Field(min_length=8, max_length=8)
Levels = Annotated[list[Annotated[float, Field(ge=-100, le=200)]], _Eight]
#: A maker's spectrum, which may stop short at either end.
RatedLevels = Annotated[
    list[Annotated[float, Field(ge=-100, le=200)] | None], _Eight, AfterValidator(_without_gaps)
]
Losses = Annotated[list[Annotated[float, Field(ge=0, le=150)]], _Eight]
Decibels = Annotated[list[Annotated[float, Field(ge=-100, le=150)]], _Eight]
Areas = Annotated[list[Annotated[float, Field(ge=0, le=100_000)]], _Eight]
Absorption = Annotated[
    Annotated[_Coefficient, Tag("<number>")] | Annotated[list[_Coefficient], _Eight, Tag("<bands>")],
    Discriminator(_number_or_bands),
]
_Seconds = Annotated[float, Field(ge=0.05, le=30)]
Seconds = Annotated[
    Annotated[_Seconds, Tag("<number>")] | Annotated[list[_Seconds], _Eight, Tag("<bands>")],
    Discriminator(_number_or_bands),
]
_Difference = Annotated[float, Field(ge=0, le=120)]
Differences = Annotated[
    Annotated[_Difference, Tag("<number>")] | Annotated[list[_Difference], _Eight, Tag("<bands>")],
    Discriminator(_number_or_bands),
]
Position = Annotated[list[Annotated[float, Field(ge=-1e5, le=1e5)]], Field(min_length=3, max_length=3)]
_Bands = Annotated[list[Literal[63, 125, 250, 500, 1000, 2000, 4000, 8000]], Field(max_length=8)]
Whole = Annotated[int, BeforeValidator(_whole)]
Id = Annotated[str, Field(min_length=1, max_length=200, pattern=r"^[^\x00-\x1f\x7f]*$")]
Text = Annotated[str, Field(max_length=2000, pattern=r"^[^\x00]*$")]


@dataclass(frozen=True)
class Declaration:
    """What forms need to know of a field beyond its type. Pydantic calls it to finish the JSON Schema."""

    label: str
    unit: str
    help: str
    group: str
    advanced: bool
    choices: Callable[[], Choices] | None
    refers: str | None
    components: tuple[str, ...]
    widget: str | None

    def __call__(self, schema: dict[str, Any]) -> None:
        if self.unit:
            schema["x-unit"] = self.unit


def declare(
    label: str,
    unit: str = "",
    *,
    default: Any = None,
    ge: float | None = None,
    le: float | None = None,
    help: str = "",
    group: str = "",
    advanced: bool = False,
    choices: Choices | Callable[[], Choices] | None = None,
    refers: str | None = None,
    components: tuple[str, ...] = (),
    widget: str | None = None,
    max_items: int | None = None,
) -> Any:
    """Declare a field. It is optional unless its default is `REQUIRED`; texts are marked with `N_`."""
    offered = (lambda: choices) if isinstance(choices, Mapping) else choices
    start: dict[str, Any] = (
        {"default_factory": type(default)} if default in ([], {}) else {"default": default}
    )
    info: FieldInfo = Field(
        **start,
        title=translate(label, "en"),
        description=translate(help, "en") or None,
        ge=ge,
        le=le,
        max_length=max_items,
        json_schema_extra=Declaration(
            label, unit, help, group, advanced, offered, refers, components, widget
        ),
    )
    if offered:
        info.metadata.append(_OneOf(offered))
    return info


@dataclass(frozen=True)
class _OneOf:
    """Makes a text field a choice. The choices are read when the validator is first built."""

    choices: Callable[[], Choices]

    def __get_pydantic_core_schema__(self, source: Any, handler: object) -> CoreSchema:
        schema = core_schema.literal_schema(list(self.choices()))
        return core_schema.nullable_schema(schema) if type(None) in get_args(source) else schema


class When(NamedTuple):
    """A form shows a field only while another field has one of these values, or is `EMPTY` or `FILLED`."""

    field: str
    values: tuple[str, ...]


EMPTY: tuple[str, ...] = ()
FILLED = ("*",)


class Preset(NamedTuple):
    """A named starting point for a new part of some kind. Its texts are marked with `N_`."""

    key: str
    label: str | Message
    search_words: str
    fields: Mapping[str, Any]


class Model(BaseModel):
    """Any object of the design file. Unknown keys, text for numbers, NaN and infinity are refused."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True, defer_build=True)

    shown_when: ClassVar[Mapping[str, When]] = {}
    #: Fields that are required, unless the other field named here holds what they follow from.
    derived_from: ClassVar[Mapping[str, str]] = {}

    @classmethod
    def lacking(cls, raw: Mapping[str, Any]) -> list[str]:
        """Those of `derived_from` that an object of the file neither gives nor has the source of."""
        return [
            name
            for name, source in cls.derived_from.items()
            if raw.get(name) is None and raw.get(source) is None
        ]

    @classmethod
    def hidden_fields(cls) -> set[str]:
        """Inherited fields that mean nothing to this kind, and that its form leaves out."""
        return set()

    def given(self, *names: str) -> list[str]:
        """Those of the named fields that hold something other than their default."""
        stated = self.__pydantic_fields_set__
        if stated.isdisjoint(names):
            return []
        values, defaults = vars(self), _defaults(type(self))
        return [name for name in names if name in stated and values[name] != defaults[name]]


@cache
def _defaults(model: type[Model]) -> dict[str, Any]:
    return {name: info.get_default(call_default_factory=True) for name, info in model.model_fields.items()}


class DataSheet(Model):
    """The maker's file that values were read from. `file` is its SHA-256, and only a PDF has `pages`."""

    file: str = Field(pattern="^[0-9a-f]{64}$")
    file_name: Text
    pages: list[Annotated[Whole, Field(ge=1, le=100_000)]] = Field(default_factory=list, max_length=50)


class CatalogReference(Model):
    """Which catalog entry or data sheet a part's values were copied from. The calculation uses the copy alone."""

    id: Id | int
    name: Text = ""
    digest: Text = ""
    source: Text = ""
    estimate: bool = False
    assumed_hz: list[Annotated[int, Field(ge=63, le=8000)]] = Field(default_factory=list, max_length=8)
    flow_m3h: float | None = Field(default=None, ge=0, le=1e7)  # at which its spectra hold
    data_sheet: DataSheet | None = None


class Part(Model):
    """Anything with an id."""

    label: ClassVar[str]
    id_prefix: ClassVar[str] = ""  # of the ids that the editor gives out; by default the kind's key
    search_words: ClassVar[str] = ""  # other names for the kind, separated by commas, marked with `N_`
    catalog_kinds: ClassVar[tuple[str, ...]] = ()
    presets: ClassVar[tuple[Preset, ...]] = ()

    id: Id = declare(N_("Id"), default=REQUIRED)
    name: Text | None = declare(N_("Name"))
    note: Text | None = declare(N_("Note"), advanced=True)
    catalog: CatalogReference | None = None
    assumed_bands_hz: dict[Id, _Bands] | None = declare(
        N_("Bands filled in"),
        "Hz",
        max_items=400,
        help=N_("By field: the bands of a given spectrum that its maker left out."),
        widget="none",
    )

    @classmethod
    @cache
    def key(cls) -> str:
        """The kind's name in the file, and that of its symbol."""
        named = get_args(cls.model_fields["kind"].annotation) if "kind" in cls.model_fields else ()
        return str(named[0]) if named else cls.__name__.lower()

    @property
    def title(self) -> str:
        return self.name or self.id

    @property
    def own_label(self) -> str:
        """What this one is called, where that is not the label of its kind."""
        return self.label

    @property
    def kind_key(self) -> str:
        return vars(self).get("kind") or type(self).__name__.lower()

    def unused(self) -> Iterator[str]:
        """Fields that are set but cannot change the result, given the others. Each draws a warning."""
        return iter(())


@cache
def table_choices(table: str, **having: str) -> Callable[[], Choices]:
    """The rows of a built-in table, or those with the given cells, as a field's choices."""

    @cache
    def choices() -> Choices:
        rows = (row for row in load_table(table).rows if having.items() <= row.items())
        return {row["key"]: Named(row["name"], row["name_ja"]) for row in rows}

    return choices


@lru_cache(maxsize=256)
def _criterion(text: str) -> str:
    try:
        parse_criterion(text)
    except ValueError:
        raise PydanticCustomError("criterion", "not a criterion") from None
    return text


CriterionText = Annotated[str, Field(max_length=40), AfterValidator(_criterion)]
parsed_criterion = lru_cache(maxsize=256)(parse_criterion)


def declare_further_criteria() -> Any:
    return declare(
        N_("Further criteria"),
        default=[],
        max_items=8,
        help=N_("All must hold."),
        widget="criteria",
        advanced=True,
    )


def field_label(model: Model, field: str) -> Message | str:
    """The name that a form gives a field, at the end of a dotted path too, or else its key."""
    fields, label = type(model).model_fields, None
    for step in field.split("."):
        if info := fields.get(step):
            label = info.json_schema_extra.label if isinstance(info.json_schema_extra, Declaration) else None
            fields = next((inner.model_fields for inner in _models_in(info.annotation)), {})
    return Message(label) if label else field


def unused_message(model: Model, field: str, within: str = "") -> Message:
    """Names a field by its label, for the form's user, and by its key, for the file's."""
    label = field_label(model, field)
    return Message(
        "“{label}” ({field}) is not used, given the other values.", label=label, field=within + field
    )


def unit_at(fields: Mapping[str, FieldInfo], path: Sequence[int | str]) -> str:
    """The unit of the value at a path of keys and indexes, within a model that has these fields."""
    unit = ""
    for step in path:
        if isinstance(step, str) and (info := fields.get(step)):
            unit = info.json_schema_extra.unit if isinstance(info.json_schema_extra, Declaration) else ""
            fields = next((model.model_fields for model in _models_in(info.annotation)), {})
    return unit


def _models_in(annotation: Any) -> Iterator[type[Model]]:
    if isinstance(annotation, type) and issubclass(annotation, Model):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)

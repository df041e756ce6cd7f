"""The workbook's sheets and columns, derived from the engine's forms so that new fields follow."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.engine import describe_forms
from ductnoise.engine.read.cases import Case
from ductnoise.engine.read.forms import describe_fields
from ductnoise.engine.read.measurements import Adjustment, Measurement
from ductnoise.files.design_workbook._cases import Airflows, Folding, Overrides
from ductnoise.i18n import N_, translate

Json = dict[str, Any]
Path = tuple[str, ...]
OTHER = "other"  # the column for whatever has no column of its own, as JSON
CITED = "data_sheet"  # the column that words the citation in `other`, and is not read
EXACT = "exact"  # the hidden column that restores figures which were rounded in other units
USUAL_KEYS = (
    "id",
    "kind",
    "name",
    "after",
    "length_m",
    "width_mm",
    "height_mm",
    "diameter_mm",
    "flow_m3h",
    "room",
)
_OF_PARTS = ("systems", "elements", "rooms", "sources", "paths", "receivers", "barriers")
_TITLES = {
    "elements.ratings": N_("Box ratings"),
    "sources.ratings": N_("Machine ratings"),
    "rooms.measurements": N_("Measurements"),
    "receivers.measurements": N_("Measurements on the site"),
}
_TYPES = {"list": "points", "boolean": "boolean", "criteria": "texts", "number_by_room": "by_room"}
_AXES = ("x", "y", "z")


@dataclass
class Column:
    """One cell of a part: a whole value, or the `index`th of `length` numbers."""

    key: str
    label: str
    path: Path
    type: str  # number, text, boolean, choice, points, texts or by_room
    unit: str = ""
    help: str = ""
    index: int | None = None
    length: int = 0
    choices: dict[str | int, str] = field(default_factory=dict)
    kinds: list[str] = field(default_factory=list)  # the labels of the kinds that have it


@dataclass
class Layout:
    """A sheet: a row for each part in one list of each part of the sheet above it."""

    key: str
    title: str
    path: Path
    columns: dict[str, Column] = field(default_factory=dict)
    children: list["Layout"] = field(default_factory=list)
    owner: Column | None = None  # the id of the part that a row belongs to
    folding: Folding | None = None  # in place of a list at `path`

    def walk(self) -> Iterator["Layout"]:
        yield self
        for child in self.children:
            yield from child.walk()


def _text(name: str, label: str, language: str) -> Json:
    return {"name": name, "label": translate(label, language), "type": "text"}


@cache
def design_layout(language: str, units: str = "si") -> Layout:
    forms = describe_forms(language, units)
    parts = forms["parts"]

    def listed(path: Path, title: str, kinds: Json) -> Layout:
        layout = Layout(path[-1], translate(title, language), path)
        if len(kinds) > 1:
            labels: dict[str | int, str] = {kind: form["label"] for kind, form in kinds.items() if kind}
            layout.columns["kind"] = Column(
                "kind", translate(N_("Kind"), language), ("kind",), "choice", choices=labels
            )
        for form in kinds.values():
            _add_fields(
                layout, form["fields"], (), "", form.get("label", "") if len(kinds) > 1 else "", language
            )
        first = USUAL_KEYS if layout.key == "elements" else ("id",)
        layout.columns = {
            key: layout.columns[key] for key in (*first, *layout.columns) if key in layout.columns
        }
        return layout

    design = Layout("design", translate(N_("Design"), language), ())
    _add_fields(
        design,
        [_text("name", N_("Name"), language), _text("note", N_("Note"), language)],
        (),
        "",
        "",
        language,
    )
    for name in ("settings", "site"):
        own = [one for one in parts[name]["fields"] if one["name"] not in ("receivers", "barriers")]
        _add_fields(design, own, (name,), "", "", language)
    systems = listed(("systems",), N_("Systems"), {"": parts["system"]})
    elements = listed(("elements",), N_("Ducts and fittings"), forms["elements"])
    elements.owner = Column("system", parts["system"]["label"], (), "text")
    systems.children.append(elements)
    accepted = [("code", N_("Code")), ("at", N_("Part")), ("reason", N_("Reason"))]
    design.children += [
        systems,
        listed(("rooms",), N_("Rooms"), {"": parts["room"]}),
        listed(("sources",), N_("Sources", "noise"), {"": parts["source"], **forms["machines"]}),
        listed(("paths",), N_("Paths"), forms["paths"]),
        listed(("site", "receivers"), N_("Site receivers"), {"": parts["receiver"]}),
        listed(("site", "barriers"), N_("Barriers"), {"": parts["barrier"]}),
        listed(
            ("acknowledgements",),
            N_("Acknowledgements"),
            {"": {"fields": [_text(*one, language) for one in accepted]}},
        ),
    ]
    design.children.sort(key=lambda child: len(child.path) > 1 or child.key == "acknowledgements")
    design.children[-1:-1] = [
        _cases(design, language, units),
        listed(("storeys",), N_("Storeys"), {"": parts["storey"]}),
        listed(
            ("adjustments",),
            N_("Adjustments to measurements"),
            {"": {"fields": describe_fields(Adjustment, language, units)}},
        ),
    ]
    measured: list[Any] = describe_fields(Measurement, language, units)
    for layout in (child for child in design.children if child.key in ("rooms", "receivers")):
        _add_fields(_child(layout, ("measurements",), "", language), measured, (), "", "", language)
    return design


def _cases(design: Layout, language: str, units: str) -> Layout:
    """An override stands in the same column as on its part's own sheet, so it has that column's unit."""
    fields: Json = {one["name"]: one for one in describe_fields(Case, language, units)}
    owner = Column("case", translate(N_("Case"), language), (), "text")
    cases = Layout("cases", translate(N_("Cases"), language), ("cases",))
    _add_fields(
        cases, [fields["id"], fields["name"], fields["off"] | {"type": "criteria"}], (), "", "", language
    )
    airflows = Layout(
        "cases.airflows", translate(N_("Airflows by case"), language), (), owner=owner, folding=Airflows()
    )
    ratios = [fields[name] | {"type": "number", "help": ""} for name in ("flow_ratio", "pressure_share")]
    _add_fields(airflows, [_text("system", N_("System"), language), *ratios], (), "", "", language)
    overrides = Layout(
        "cases.set", translate(N_("Overrides by case"), language), (), owner=owner, folding=Overrides()
    )
    removed = _text("removed", N_("Fields taken away"), language) | {"type": "criteria"}
    _add_fields(overrides, [_text("part", N_("Part"), language), removed], (), "", "", language)
    for layout in (each for each in design.walk() if each.key in _OF_PARTS):
        for column in (each for each in layout.columns.values() if each.key not in ("id", "kind", "case")):
            _add_column(
                overrides, replace(column, path=("set", *column.path), choices=dict(column.choices), kinds=[])
            )
    cases.children += [airflows, overrides]
    return cases


def _add_column(layout: Layout, column: Column) -> Column:
    """Kinds share a column by name. A fan's blades are a number, and a damper's a choice."""
    known = layout.columns.setdefault(column.key, column)
    known.choices |= column.choices
    if column.type == "number" or (column.type, known.type) == ("text", "choice"):
        known.type = column.type
    return known


def _add_fields(
    layout: Layout, fields: list[Json], prefix: Path, group: str, kind: str, language: str
) -> None:
    for one in fields:
        path = (*prefix, one["name"])
        label = f"{group}: {one['label']}" if group else one["label"]
        if one["type"] == "object":
            _add_fields(layout, one["fields"], path, label, kind, language)
        elif one.get("item") == "object":
            if layout.owner is None or layout.key == "elements":  # deeper ids are not unique in the design
                _add_fields(_child(layout, path, one["label"], language), one["fields"], (), "", "", language)
        else:
            for column in _columns(one, path, label):
                _add_column(layout, column).kinds += [kind] if kind else []


def _child(layout: Layout, path: Path, title: str, language: str) -> Layout:
    key = ".".join((layout.key, *path))
    if not any(child.key == key for child in layout.children):
        owner = Column("of", translate(N_("Belongs to"), language), (), "text")
        title = translate(_TITLES[key], language) if key in _TITLES else title
        layout.children.append(Layout(key, title, path, owner=owner if layout.path else None))
    return next(child for child in layout.children if child.key == key)


def _columns(one: Json, path: Path, label: str) -> Iterator[Column]:
    key, kind, unit, help_text = ".".join(path), one["type"], one.get("unit", ""), one.get("help", "")
    if kind in ("number", "integer", "number_or_spectrum"):
        yield Column(key, label, path, "number", unit, help_text)
    if kind in ("spectrum", "number_or_spectrum"):
        for index, hz in enumerate(BANDS_HZ):
            yield Column(
                f"{key}.{hz}", f"{label} {hz} Hz", path, "number", unit, help_text, index, len(BANDS_HZ)
            )
    elif kind == "vector":
        components = one["components"]
        for index, component in enumerate(components):
            name = _AXES[index] if key.endswith(("position_m", "point_m", "start_m", "end_m")) else index + 1
            yield Column(
                f"{key}.{name}",
                f"{label}: {component}",
                path,
                "number",
                unit,
                help_text,
                index,
                len(components),
            )
    elif kind == "choice":
        yield Column(
            key,
            label,
            path,
            "choice",
            unit,
            help_text,
            choices={c["value"]: c["label"] for c in one["choices"]},
        )
    elif kind not in ("number", "integer"):
        yield Column(key, label, path, _TYPES.get(kind, "text"), unit, help_text)
